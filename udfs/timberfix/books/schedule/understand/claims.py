"""What a piece of running text says that may change a verdict. It is read alike wherever it stands."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from timberfix.books.schedule.understand import figures, words

NOT_DESIGN, LOAD = "not design", "load"
"""Claims that no value of an argument bears out."""
_SENTENCE_END = re.compile(r"[;\n]|(?<!\d [Nn]o)(?<!\d[Nn]o)(?<!\b[Mm]in)(?<!\b[Mm]ind)\.(?:\s|$)")
_EACH = re.compile(
    r"\b(?:loads?|forces?|shear|tension|V|T|Last(?:en)?|Kraft|Kräfte|charges?|efforts?)\b[^.;:]{0,20}?(?<!not )"
    r"\b(?:per|each|je|pro|par) (?:screw|fastener|connector|Schraube|Verbinder|vis)\b",
    re.IGNORECASE,
)

_FALLBACK = re.compile(r"\b(?:min|minimum|at least|unless|u ?n ?o|mind|mindestens|wenn nicht|sauf|au moins)\b")


class Claim(NamedTuple):
    """`subject` is `NOT_DESIGN`, `LOAD`, an argument or a factor. A row that has its `value` bears it out."""

    sentence: str
    subject: str
    why: str
    value: str = ""
    is_fallback: bool = False
    """Whether a row may have a value of its own, as after `unless noted`."""
    is_case: bool = False
    """Whether it is a word in the name of a load case."""


def sentences(text: str) -> list[str]:
    return [" ".join(sentence.split()) for sentence in _SENTENCE_END.split(text) if sentence.strip()]


@lru_cache(maxsize=4096)
def claims(text: str) -> tuple[Claim, ...]:
    return tuple(Claim(sentence, *said) for sentence in sentences(text) for said in _said(sentence))


def _said(sentence: str) -> Iterator[tuple[Any, ...]]:
    text, has_value = words.spaced(sentence), figures.ANY_VALUE.search(sentence)
    if words.NOT_DESIGN.search(text):
        yield NOT_DESIGN, "says that the loads are not design loads; give the factored loads", ""
    elif words.SCALES.search(text):
        yield LOAD, "changes the loads; give them as they are to be checked", ""
    if _EACH.search(sentence):
        yield LOAD, "gives the loads for each fastener, but they must be those on all n fasteners together", ""
    elif has_value and figures.gives_a_load(sentence) and not words.RESISTANCE.search(text):
        yield LOAD, "gives a load, but only the columns of loads count", ""
    if classes := words.SERVICE_CLASS.findall(text):
        if (least := min(classes)) > "1":
            yield "service_class", f"says service class {least}", least
    elif words.WET.search(text):
        yield "wet", "says that the timber is wet", "yes"
    if words.ALL_PERMANENT.search(text) and not words.VARIABLE.search(text):
        yield "duration", "says that the loads are permanent", "permanent"
    if words.END_GRAIN.search(text):
        yield "end_grain", "says that the fasteners are in end grain", "yes"
    if "toe" in text and words.TOE_NAILED.search(text):
        yield "toe_nail", "says that the fasteners are toe-nailed", "yes"
    if words.FIRE.search(text):
        yield LOAD, "asks for a resistance to fire, which is not checked", ""
    if "lrfd" in text and "asd" not in text:
        yield "method", "says LRFD", "LRFD"
    if figures.lowers_the_count(sentence):
        yield LOAD, "may mean that fewer than n fasteners carry the loads", ""
    for name, value in dict.fromkeys(figures.values(sentence) if has_value else ()):
        yield name, f"says {name} = {value}", value, bool(_FALLBACK.search(text))
