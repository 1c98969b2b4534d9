"""The values that a sentence gives to what a check uses: `V=18`, `only 2 screws fit`, `a1 reduced to 40`.

A figure counts only beside the name of what it measures, so `see detail 4` and `shear wall 3` say nothing.
"""

import re
from collections.abc import Iterator
from functools import cache

from timberfix.books.schedule.read.table import plain_number
from timberfix.books.schedule.understand import headings, words
from timberfix.functions import checks, units

HEAVY = 25
"""In kg. What weighs this much is more than a connection's own parts, and may hang from it."""
FACTORS = {"k_mod": r"(?i:k_? ?mod)", "C_D": r"C_?[Dd]", "C_M": r"C_?[Mm]", "gamma_F": r"(?:γ|(?i:gamma))[_ ]?[FfGQ]"}
"""Factors that are no arguments, but follow from them."""

_FIGURE = r"\d+(?:[.,]\d+)?(?![.,]?\d)"
_ALONE = r"(?<![\w.,/#-])"
_BECOMES = r"(?:is|are|now|only|of|up to|(?:reduced|increased|changed|raised) to|ist|jetzt|nur|est de|seulement)"
_IS = rf"(?:\s*[=:≈][=:\s]*|(?: {_BECOMES})+ )"
_NO_FORCE = r"(?!\s*(?:[cm]?m\b|m[23²³]|in\b|ft\b|[\"'°%/x×]|mph|km|ps[fi]|plf|[kM]?Pa|k?N ?/|[hs]\b|min\b|\d))"
_SIZE = rf"[+−±-]?(?!0\d)(?=[\d.,]*[1-9]){_FIGURE}{_NO_FORCE}"
_LOAD = re.compile(
    rf"(?<![\w/])(?:[VTNFPM]\s*[=≈]\s*|[VT]{_IS}|[VTNFM][_,]?(?:(?:[vtxyz]|ax),?)?(?:E?d|u|[xyz]|max)(?:{_IS}| )"
    rf"|(?i:shear|tension|uplift|reaction|querkraft|zugkraft|cisaillement|traction)(?:{_IS}| )"
    rf"|(?i:load|force|moment|last|kraft|effort){_IS}){_SIZE}"
)
_MASS = re.compile(rf"{_ALONE}(\d[\d.,]*) ?(kg|t|tonnes?|tons?)\b(?! ?[/&]| CO)")
_ECCENTRIC = re.compile(rf"(?i:\b(?:eccentric|exzentri|excentr|ausmitte)\w*)(?:{_IS}| by | )(?=[\d.,]*[1-9])")
_NUMBERS = {
    word: str(number)
    for number, names in enumerate(("one eine une", "two zwei deux", "three drei trois", "four vier quatre"), 1)
    for word in names.split()
} | {"five": "5", "six": "6", "eight": "8"}
ANY_VALUE = re.compile(rf"[\d=:]|\b(?i:{'|'.join(_NUMBERS)}) ")
"""Most sentences have none, and need no closer look."""
_COUNT = rf"{_ALONE}(\d{{1,3}}|{'|'.join(_NUMBERS)})"
_FASTENERS = r"(?:screw|fastener|bolt|nail|dowel|connector|fixing|boulon)s?|schrauben?|bolzen|dübel|nägel|vis|pointes"
_FEWER = re.compile(
    rf"{_COUNT}\)?(?: of (?:the )?\d+)? ?(?:(?:no|nr|pcs|stk|x|×)\.? ?)?(?:M\d+ )?(?:{_FASTENERS})\b"
    rf"(?! (?:per|each|je|pro|par) (?:row|reihe|file)| (?:head|type|size|length|hole))"
    rf"|\bonly {_COUNT} (?:fit|will fit|installed|possible)|{_COUNT} of (?:the )?\d+ (?:fit|installed)",
    re.IGNORECASE,
)
_SHARED = re.compile(
    rf"\b(?:n|(?i:{_FASTENERS}))\b(?i:.{{0,30}}\b(?:totals?|shared|split|gesamt|insgesamt)\b.{{0,20}}\b(?:both|two|beide|deux)"
    r"|(?: are| were)? (?:omitted|missing|left out|entfallen|fehlen|manquantes))"
)
_GRADE = re.compile(
    rf"(?:(?i:\b(?:timber|grade|class|material|holz|bois)){_IS}?|\dx\d+) ?\b((?:C|D|GL) ?\d\d[hc]?)\b"
    r"|\b((?:C|D|GL) ?\d\d[hc]?) (?i:timber|glulam)"
)
_PRODUCT = re.compile(r"(?i:\b(?:use|used|now|to|by|with|no\.?|x)) ([A-Z]{2,} ?\d{2,}\w*)")
_MOISTURE = re.compile(rf"(?i:\b(?:mc|moisture(?: content)?|holzfeuchte))(?:{_IS}| ?> ?| )?({_FIGURE}) ?%")
_FACTOR = {name: re.compile(rf"(?<!\w){pattern}(?:{_IS}| )(\d(?:[.,]\d+)?)\b") for name, pattern in FACTORS.items()}
_QUANTITY = re.compile(rf"({_FIGURE}(?:[ -]\d+/\d+|/\d+)?)(?![x×]\d)(?: ?(?!in \w)([^\s\d,;:()][^\s,;:()]*))?")
_WORDS = re.compile(r"[^;:(),.]+")
_PAST = re.compile(r"(?i:\b(?:was|were|previously|formerly|not|instead of|war|waren|statt|au lieu de)) $")
_NO_COUNT = re.compile(r"(?i:\b(?:rows? of|level|rev|type|detail|class|grade|no\.?|sheet|phase|zone|size)) $")


def gives_a_load(sentence: str) -> bool:
    """Whether it has a force with or without its unit, an eccentricity, or a mass that may be a load."""
    masses = (is_heavy(plain_number(size) or 0, unit) for size, unit in _MASS.findall(sentence))
    return any(one.search(sentence) for one in (words.FORCE_IN_TEXT, _LOAD, _ECCENTRIC)) or any(masses)


def is_heavy(size: float, unit: str) -> bool:
    """A mass with no unit, or an unknown one, is taken to be in kg."""
    return abs(size) * (1000 if unit.lower().startswith("t") else 0.001 if unit == "g" else 1) >= HEAVY


def lowers_the_count(sentence: str) -> bool:
    """Whether it says that n is for two connections together, or that some are missing."""
    return bool(_SHARED.search(sentence))


def values(sentence: str) -> Iterator[tuple[str, str]]:
    """Each argument or factor with the value that it is given, unless that is what it was."""
    for name, pattern in (
        ("n", _FEWER),
        ("rho", _GRADE),
        ("code", _PRODUCT),
        ("moisture", _MOISTURE),
        *_FACTOR.items(),
    ):
        for found in pattern.finditer(sentence):
            before = sentence[: found.start()]
            if not _PAST.search(before) and not (name == "n" and _NO_COUNT.search(before)):
                value = next(filter(None, found.groups()))
                yield name, _NUMBERS.get(value.lower(), value)
    pattern, names = _arguments()
    for found in pattern.finditer(sentence):
        typed, is_said = found[1], found[2].strip() not in ("", "of")
        if quantity := _QUANTITY.match(sentence, found.end()):
            unit = quantity[2] if quantity[2] and units.is_unit(quantity[2]) else ""
            is_said |= (bool(unit) or not typed.isalpha()) and not sentence[quantity.end() :].startswith((" lo", " wi"))
            value = f"{quantity[1]} {unit}".strip()
        else:
            value = rest[0].strip() if (rest := _WORDS.match(sentence, found.end())) else ""
        if value and is_said and not _PAST.search(sentence[: found.start()]):
            key = headings.squeezed(typed).casefold()
            yield from ((name, value) for name in names.get(key) or names.get(key[:-1] * key.endswith("s")) or [typed])


@cache
def _arguments() -> tuple[re.Pattern[str], dict[str, dict[str, None]]]:
    """Finds an argument's name and what joins it to a value. Letter case counts in a symbol.

    Any digit serves for those in a name, because `Worded` tests a text with other digits first.
    """
    names: dict[str, dict[str, None]] = {}
    spellings = {}
    for arg in (arg for check in checks() for arg in check.args[1:] if not headings.is_action(arg)):
        for name in (one for one in (arg.name, *arg.aliases) if one.casefold() not in words.VAGUE_COUNT_KEYS):
            if arg.name not in ("service_class", "wet", "end_grain"):  # These have their own phrases.
                names.setdefault(key := headings.squeezed(name).casefold(), {})[arg.name] = None
                spelt = re.sub(r"\d", r"\\d", re.escape(name)).replace("_", "[_ ]?")
                spellings[name] = spelt if len(key) < 3 else f"(?i:{spelt}s?)"
    longest_first = "|".join(spellings[name] for name in sorted(spellings, key=len, reverse=True))
    return re.compile(rf"(?<!\w)({longest_first})({_IS}| (?=\d))"), names
