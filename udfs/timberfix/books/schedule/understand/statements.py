"""The one rule, for text: what a title, a note or a comment says is borne out by a row, or dismissed, or stops it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from timberfix.books.schedule.read.table import Ints, Note, Pool, Raw, Table, groups, text_of
from timberfix.books.schedule.understand import cells, words
from timberfix.books.schedule.understand.answers import ALL_ROWS, SCOPE, Answers
from timberfix.books.schedule.understand.cells import Worded
from timberfix.books.schedule.understand.claims import LOAD, NOT_DESIGN, Claim, claims
from timberfix.books.schedule.understand.headings import Heading
from timberfix.books.schedule.understand.layout import Block
from timberfix.books.schedule.understand.questions import Option, Question, ignoring, naming
from timberfix.books.schedule.understand.rows import Rows
from timberfix.functions import Arg

_GUID = re.compile(r"(?=.*\d)[\w${}-]{22,38}")
_AS_THEY_STAND = "That does not hold for these rows: check them as they stand"
_METHODS = {"ASD", "LRFD"}
_QUOTED = 5
"""So many of one column's or one sheet's sentences get a question of their own."""
_DISMISSIBLE = 100
"""So many of a column's can be dismissed one by one, and the rest only with the column."""


class Statement(NamedTuple):
    """A claim about some `rows`. It stands in `place`, and is also dismissed with its `whole` text."""

    claim: Claim
    rows: Any = True
    whole: str = ""
    place: str = ""


def on_sheet(table: Table) -> Iterator[Note]:
    """What is said on a sheet that is no schedule, which may be said of any schedule in the workbook."""
    for column in (table.columns[at] for at in table.used):
        texts = [text_of(cell) for cell in column.values[Worded(column).passing(_says)]]
        choices = _METHODS if set(texts) >= _METHODS else ()  # The list behind a drop-down says nothing.
        yield from (Note(text, place=f"sheet {table.name}") for text in texts if text not in choices)
    yield from (Note(note.text, place=f"sheet {table.name}") for note in table.notes)


def _says(cell: Raw) -> bool:
    return bool(claims(text_of(cell)))


def in_text(
    block: Block, rows: Ints, loads: list[Heading], spare: Mapping[int, Worded], checked: Rows
) -> Iterator[Statement]:
    """What is said of these rows: round the table, over the columns of `loads`, and in the `spare` columns."""
    titles, over = block.titles, [heading.group for heading in block.headings.values() if heading.group]
    if all(words.DESIGN.search(words.spaced(heading.group)) for heading in loads):  # Another group has its own columns.
        titles = [": ".join(cell for cell in title.split(": ") if cell not in over) for title in titles]
    for heading in loads:
        if word := heading.group if words.below_design(heading.group) else words.below_design(heading.text):
            yield Statement(_below_design(word))
    for title in dict.fromkeys(titles):
        yield from (Statement(claim, _section(block, rows, title, claim), title) for claim in claims(title))
    for group in dict.fromkeys(over):
        yield from (Statement(claim, whole=group) for claim in claims(group) if claim.subject != NOT_DESIGN)
    numbers = block.table.numbers
    for note in (Note(block.table.name), *block.table.notes, *block.notes):
        if found := claims(note.text):
            theirs = numbers[rows] == note.number if note.number in numbers[block.rows] else True
            yield from (Statement(claim, theirs, note.text, note.place) for claim in found)
    for column in (at for at in spare if not words.OUR_OWN.search(words.spaced(block.headings[at].bare))):
        yield from _in_column(spare[column], block.headings[column], column in block.labels, checked)


def _below_design(word: str) -> Claim:
    return Claim(word, NOT_DESIGN, "says that the loads are not design loads; give the factored loads")


def _section(block: Block, rows: Ints, title: str, claim: Claim) -> Any:
    """A condition between the connections holds for those under it, down to the next word on the same subject."""
    starts = [row for row, text in block.sections.items() if text == title]
    if not claim.value or len(starts) != 1 or starts[0] > block.rows[-1]:
        return True
    ends = (row for row, text in block.sections.items() if row > starts[0] and _is_on(claim.subject, text))
    return (rows > starts[0]) & (rows < min(ends, default=block.table.height))


def _is_on(subject: str, text: str) -> bool:
    if subject in ("service_class", "wet"):
        return bool(words.CLIMATE.search(words.spaced(text)))
    return any(claim.subject == subject for claim in claims(text))


def _in_column(worded: Worded, heading: Heading, names_rows: bool, checked: Rows) -> Iterator[Statement]:
    """In the name of a load case, the one word is what is dismissed."""
    is_label = words.CASE_KEY.fullmatch(heading.key) or words.BASIS_KEY.fullmatch(heading.key)
    has_initials = names_rows or words.PEOPLE.search(words.spaced(heading.bare))

    def said(cell: Raw) -> tuple[Claim, ...]:
        text = text_of(cell)
        if is_label:
            return (_below_design(word)._replace(is_case=True),) if (word := words.below_design(text)) else ()
        is_a_name = (has_initials and len(text) < 4) or _GUID.fullmatch(text)
        if is_a_name or cells.shows_a_force(cell):
            return ()
        return claims(f"{heading.bare}: {text}" if words.GRADE_KEY.fullmatch(heading.key) else text)

    found = worded.column
    places: dict[Claim, list[int]] = {}
    for place in _in_doubt(worded, said, checked).tolist():
        for claim in said(found.values[place]):
            if not checked.bear_out(claim).all():
                places.setdefault(claim, []).append(place)
    rest: dict[Claim, list[int]] = {}
    for count, (claim, some) in enumerate(places.items()):
        if count < _DISMISSIBLE:
            yield Statement(claim, np.isin(found.codes, some), place="" if is_label else heading.label)
        else:
            rest.setdefault(claim._replace(sentence=""), []).extend(some)
    yield from (Statement(claim, np.isin(found.codes, some), place=heading.label) for claim, some in rest.items())


def _in_doubt(worded: Worded, said: Callable[[Raw], tuple[Claim, ...]], checked: Rows) -> Ints:
    """The places of the texts that some row does not bear out. Of those that claim the same, only one is read."""
    column, pool = worded.column, Pool()
    kinds = np.zeros(len(column.values), np.int32)
    for shape, places in worded.alike(said).items():
        spans = _telling(shape, said) if len(places) > 1 else [slice(None)]
        texts = map(text_of, column.values[places])
        kinds[places] = pool.codes((shape, *(text[span] for span in spans)) for text in texts)
    rows = np.flatnonzero(kinds[column.codes]) if len(pool) > 1 else np.zeros(0, int)
    doubted = np.zeros(len(column.values), bool)
    for theirs in (rows[places] for places in groups(kinds[column.codes[rows]])):
        for claim in said(column.at(theirs[0])):
            is_borne = np.broadcast_to(checked.bear_out(claim), len(column.codes))[theirs]
            doubted[column.codes[theirs[~is_borne]]] = True
    return np.flatnonzero(doubted)


def _telling(shape: str, said: Callable[[Raw], tuple[Claim, ...]]) -> list[slice]:
    """The figures that decide what texts of one shape claim. A claim that quotes no figure may rest on any."""

    def values(text: str) -> set[tuple[str, str]]:
        return {(claim.subject, claim.value) for claim in said(text)}

    own = values(shape)
    if any(subject in (LOAD, NOT_DESIGN, "service_class") for subject, _ in own):
        return [slice(None)]
    spans = (slice(*found.span()) for found in re.finditer("3+", shape))
    return [at for at in spans if values(shape[: at.start] + shape[at].replace("3", "7") + shape[at.stop :]) != own]


def unheeded(
    found: Iterable[Statement], rows: Rows, absent: list[Arg], answers: Answers
) -> Iterator[tuple[Any, Question, bool]]:
    """The rows that do not bear a statement out, the question, and whether it is said of all rows."""
    asked: Counter[str] = Counter()
    covered, scope = set(), SCOPE * rows.are_cases
    for claim, theirs, whole, place in found:
        if (place, claim.subject, claim.value) in covered:
            continue
        flags = theirs & ~rows.bear_out(claim)
        if not flags.any() or answers.dismiss_text(scope, claim.sentence, whole):
            continue
        asked[place] += 1
        all_of_it = [ignoring(place, f"Nothing in {place} bears on the check")] * bool(place)
        if place and (asked[place] > _QUOTED or not claim.sentence):
            covered.update([(place, claim.subject, claim.value)] * (theirs is True))
            yield flags, Question(place, f'more text in "{place}" may change the verdict', tuple(all_of_it)), False
            continue
        is_everywhere = theirs is True and not place
        options = [*_for_all_rows(claim, absent if is_everywhere and not scope else [])]
        options.append(ignoring(scope + claim.sentence, _AS_THEY_STAND))
        if claim.is_case and rows.are_cases:
            options.insert(0, ignoring(f"cases {claim.sentence}", "Leave these cases out"))
        why = f'"{claim.sentence}"{f" in {place}" * bool(place)} {claim.why}'
        why += ", but the row's columns do not" * bool(claim.value)
        yield flags, Question(claim.sentence, why, (*options, *all_of_it)), is_everywhere


def _for_all_rows(claim: Claim, absent: list[Arg]) -> Iterator[Option]:
    """The answer that carries a claim out, where no column gives its argument."""
    same = {("service_class", "3"): ("wet", "yes"), ("wet", "yes"): ("service_class", "3")}
    same["end_grain", "yes"] = ("epsilon", "0")
    names, own = [arg.name for arg in absent], (claim.subject, claim.value)
    for name, value in [one for one in (own, same.get(own, own)) if one[0] in names][:1]:
        yield for_all_rows(name, value)


def for_all_rows(name: str, value: str) -> Option:
    return naming(f"Every row has {name} = {value}", (ALL_ROWS + name, value))


def stated_value(block: Block, name: str) -> str:
    """The value that a title gives an argument; empty if none does."""
    found = (claim.value for title in block.titles for claim in claims(title) if claim.subject == name)
    return next(found, "")
