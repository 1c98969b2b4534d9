"""Finds the schedule on a sheet: its headings, its connections, and the rows that are neither."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from itertools import takewhile

import numpy as np

from timberfix.books.schedule.read.table import TOP_ROWS, Ints, Note, Raw, Table, plain_number, text_of
from timberfix.books.schedule.understand import cells, headings, result_headings, words
from timberfix.books.schedule.understand.answers import IGNORE, MARK, Answers
from timberfix.books.schedule.understand.heading_rows import Band, band_at
from timberfix.books.schedule.understand.headings import Heading
from timberfix.books.schedule.understand.products import family_of
from timberfix.books.xlsx import column_letters
from timberfix.functions import checks
from timberfix.tables import Release

_TOTAL = re.compile(
    r"\W*(?:(?:grand|sub|zwischen|gesamt)[ -]?)?(?:totals?|totale|totaal|sum|summen?|somme|gesamt|insgesamt)\b|[Σ∑]"
    r"|.*\b(?:sub-?)?totals?\W*$|(?:max(?:imum)?|min(?:imum)?|average)\W*$",
    re.IGNORECASE,
)
_UNITS_HEADING = re.compile(r"(?<![a-z])(?:units?|einheit(?:en)?|uom)\b", re.IGNORECASE)
_UNDECIDED = re.compile(r"t\.?b\.?[acd]\.?|\?+", re.IGNORECASE)
_ADDIN_CHOICES = "Timberfix choices"
_DIGITS = re.compile(r"\d+")
_checks = cache(checks)


@dataclass
class Block:
    """The connections that stand under one set of headings, however often it is repeated."""

    table: Table
    headings: dict[int, Heading]
    """One for each column that has a heading or a filled cell."""
    titles: list[str]
    """The text round it, which may state units or settings. A colon parts the cells of a row."""
    first: int
    code: int | None = None
    mark: int | None = None
    passed: set[int] = field(default_factory=set)
    """The columns of which nothing is asked: those headed like the code, such as `Product`, that hold no code."""
    labels: set[int] = field(default_factory=set)
    """The columns that name or number the rows."""
    rows: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    decimal: str = "."
    """The mark that is surely decimal in a number such as `1,500`; empty if neither is."""
    sections: dict[int, str] = field(default_factory=dict)
    """Those of the titles that stand under the headings, by row."""
    notes: list[Note] = field(default_factory=list)
    """What other sheets say."""

    @cached_property
    def overlong(self) -> Ints:
        """A separator inside a cell without quotes shifts the cells after it, and the row comes out too long."""
        if (lengths := self.table.lengths) is None:
            return self.rows[:0]
        width = max(lengths[self.first], 1 + max(at for at, one in self.headings.items() if one.text))
        rows = self.rows[lengths[self.rows] > width]
        if len(rows) == len(self.rows):  # Some programs end every row with a separator.
            extra = [column.take(rows).where(text_of) for column in self.table.columns[width:]]
            rows = rows[np.any(extra, axis=0)] if extra else rows
        return rows

    def settle_headings(self, rows: Ints, answers: Answers, without: Collection[int] = (), scope: str = "") -> None:
        """Give a heading to each filled column that has none, and to each heading the user's meaning."""
        found = dict(self.headings)
        for column in set(self.table.used) - {*found, *without}:
            if self.table.columns[column].take(rows).where(text_of).any():
                found[column] = Heading("", "")
        times = Counter(heading.text for heading in found.values())
        self.headings = {
            at: answers.applied(
                one._replace(letter=column_letters(at + 1), is_namesake=times[one.text] > 1, scope=scope),
                partial(cells.largest, self.table.columns[at], rows),
            )
            for at, one in sorted(found.items())
        }


@dataclass
class Layout:
    """`skipped` gives the rows that were passed over, by what they are. `results` are an earlier check's columns."""

    blocks: list[Block]
    heading_rows: list[int]
    titles: list[str]
    skipped: dict[str, list[int]]
    results: dict[str, int]
    decimal_marks: set[str]


def find_layout(table: Table, tables: Release, answers: Answers) -> Layout | None:
    """The layout of a sheet; None if it has no schedule's headings."""
    for row in range(min(table.height, TOP_ROWS)):
        if band := band_at(table, row, table.texts, answers.parse):
            return _Survey(table, tables, answers, row, band).layout()
    return None


def layout_by_codes(table: Table, tables: Release, answers: Answers) -> Layout | None:
    """The same for headings that are not known: they are the fullest row of text just above the first product."""
    first = first_product(table, tables) or 0
    above = {row: table.texts(row) for row in range(max(first - 3, 0), first)}
    sizes = {row: len(texts) for row, texts in above.items() if not any(map(plain_number, texts.values()))}
    row = max(sizes, key=sizes.__getitem__, default=0)
    band = band_at(table, row, table.texts, answers.parse, sure=True) if sizes.get(row, 0) > 2 else None
    return _Survey(table, tables, answers, row, band).layout() if band else None


def is_of_choices(table: Table) -> bool:
    """Whether a sheet holds a template's lists."""
    if table.name == _ADDIN_CHOICES:
        return True
    return bool(table.height) and all(text.startswith("Choices for") for text in table.texts(0).values() or [""])


def first_product(table: Table, tables: Release) -> int | None:
    """The first row with a product's code and a number. A template's lists of choices do not count."""
    if not table.height or is_of_choices(table):
        return None
    coded, figured = np.zeros((2, table.height), bool)
    for column in (table.columns[place] for place in table.used):
        coded |= column.where(lambda cell: type(cell) is not float and _is_product(tables, cell))
    rows = np.flatnonzero(coded)
    for column in (table.columns[place].take(rows) for place in table.used):
        figured[rows] |= column.where(cells.holds_a_figure)
    return int(figured.argmax()) if figured.any() else None


def settle_decimal(table: Table, blocks: list[Block]) -> set[str]:
    """Tell the blocks which mark is decimal, and give those that are so anywhere."""
    marks = cells.decimal_marks(
        table.columns[column].take(block.rows)
        for block in blocks
        for column, heading in block.headings.items()
        if heading.key in headings.vocabulary()
    )
    by_commas = table.separator in ("", ",")
    for block in blocks:
        block.decimal = "," * (marks == {","} and not by_commas) if "," in marks else "." * bool(marks or by_commas)
    return marks


def _is_product(tables: Release, cell: Raw) -> bool:
    """`Screw` may be a code, but by itself it is more likely a heading."""
    return family_of(cell, tables) is not None and headings.parse(text_of(cell)).key not in headings.vocabulary()


class _Survey:
    def __init__(self, table: Table, tables: Release, answers: Answers, first: int, band: Band) -> None:
        self.table, self.tables, self.answers, self.first = table, tables, answers, first
        self.is_product: Callable[[Raw], bool] = partial(_is_product, tables)
        self.skipped: dict[str, list[int]] = {}
        self.heading_rows = self._heading_rows(band)
        self.results = result_headings.earlier_results(table, self.heading_rows)
        if table.numbers[0] < 0 < first:  # A frame's results are in its labels, even if those are only a title.
            self.results = result_headings.earlier_results(table, [0])

    def layout(self) -> Layout:
        blocks: dict[object, Block] = {}
        spans: dict[object, list[Ints]] = {}
        above = [row for row in range(self.first) if self._texts(row)]
        titles = [" ".join(self._texts(row).values()) for row in above]
        lines = [": ".join(self._texts(row).values()) for row in above]
        for row, end in zip(self.heading_rows, [*self.heading_rows[1:], self.table.height], strict=True):
            found, start = band_at(self.table, row, self._texts, self.answers.parse, sure=True) or Band({}, row + 1)
            if start < end or row == self.heading_rows[-1]:
                key = tuple(found.items())
                before = self._texts(row - 1) if row > self.first else {}
                blocks.setdefault(key, Block(self.table, found, [*lines, ": ".join(before.values())], row))
                spans.setdefault(key, []).append(np.arange(start, end))
        for place, (block, rows) in enumerate(zip(blocks.values(), spans.values(), strict=True)):
            self._fill(block, np.concatenate(rows), [] if place else above)
        titles = [title for row, title in zip(above, titles, strict=True) if row in self.skipped.get("title", ())]
        if len(self.heading_rows) > 1:
            self.skipped["further heading"] = self.heading_rows[1:]
        marks = settle_decimal(self.table, list(blocks.values()))
        return Layout(list(blocks.values()), self.heading_rows, titles, self.skipped, self.results, marks)

    def _texts(self, row: int) -> dict[int, str]:
        ours = self.results.values()
        return {column: text for column, text in self.table.texts(row).items() if column not in ours}

    def _heading_rows(self, band: Band) -> list[int]:
        """Only a row without a product's code can be a heading, so a long schedule is not read row by row."""
        table, found, end = self.table, [self.first], band.end
        rows = np.arange(end, table.height)
        if (code := self._code_column(band.headings, rows)) is not None:
            rows = rows[~table.columns[code].take(rows).where(self.is_product)]
        for row in self._filled(rows, set()).tolist():
            is_text = row >= end and sum(text[0].isdigit() for text in table.texts(row).values()) < 3
            if is_text and (further := band_at(table, row, table.texts, self.answers.parse)):
                found.append(row)
                end = further.end
        return found

    def _filled(self, rows: Ints, without: set[int]) -> Ints:
        filled = np.zeros(len(rows), bool)
        for place in set(self.table.used) - without:
            filled |= self.table.columns[place].take(rows).where(text_of)
        return rows[filled]

    def _code_column(self, found: dict[int, Heading], rows: Ints) -> int | None:
        """The column headed as the code; failing that, the only one that holds products' codes."""
        keys = {key for check in _checks() for key in headings.spellings(check.args[0])}
        named = [column for column, heading in found.items() if heading.key in keys]
        if len(named) == 1:
            return named[0]
        sample = rows[:TOP_ROWS]
        holding = [
            column
            for column in named or self.table.used
            if (column not in found or found[column].meaning != IGNORE)
            and any(self.is_product(self.table.columns[column].at(row)) for row in sample)
        ]
        if named:
            return (holding or named)[0]
        return holding[0] if len(holding) == 1 else None

    def _fill(self, block: Block, rows: Ints, above: list[int]) -> None:
        block.settle_headings(rows, self.answers, self.results.values())
        block.code = self._code_column(block.headings, rows)
        block.mark = _mark_column(block)
        coded = np.zeros(len(rows), bool)
        if block.code is not None:
            coded = self.table.columns[block.code].take(rows).where(self.is_product)
        block.passed = {
            column
            for column, heading in block.headings.items()
            if column != block.code
            and heading.key in headings.spellings(_checks()[0].args[0])
            and not self.table.columns[column].take(rows).where(self.is_product).any()
        }
        sorter = _Sorter(self.table, self.tables, block, rows[coded])
        kept = []
        for row in [*above, *self._filled(rows[~coded], set(self.results.values())).tolist()]:
            texts = self._texts(row)
            if row < self.first:  # Sorting a sheet can put connections above their headings.
                is_connection = len(texts) > 4 and block.code in texts and self.is_product(texts[block.code])
                kind = None if is_connection else "title"
            else:
                kind = sorter.kind(row, texts)
            if kind == "text" or (kind == "total" and words.NOT_DESIGN.search(words.spaced(" ".join(texts.values())))):
                block.sections[row] = ": ".join(texts.values())
                block.titles.append(block.sections[row])
            if kind:
                self.skipped.setdefault(kind, []).append(row)
            else:
                kept.append(row)
        block.rows = np.sort(np.concatenate([rows[coded], np.array(kept, np.int64)]))
        block.labels = {at for at in (block.mark, min(block.headings)) if at is not None and _labels_rows(block, at)}
        block.titles += [f"[{unit}]" for unit in self._units_among_rows(block, kept)]

    def _units_among_rows(self, block: Block, uncoded: list[int]) -> Iterator[str]:
        """What may be units in a column of their own, or in a row of their own away from the headings."""
        found = block.headings
        for column in sorted(set(self.table.used) - {block.mark, *self.results.values()}):
            if column not in found or found[column].key not in headings.vocabulary():
                texts = filter(None, map(text_of, self.table.columns[column].take(block.rows).values))
                if column in found and found[column].meaning == IGNORE:
                    continue
                if column in found and _UNITS_HEADING.search(found[column].text):
                    yield from texts
                else:
                    yield from takewhile(partial(headings.takes, found.get(column - 1)), texts)
        for row in (*uncoded, *self.skipped.get("text", ())):
            yield from (text for column, text in self._texts(row).items() if headings.takes(found.get(column), text))


def _mark_column(block: Block) -> int | None:
    """The column headed as the mark; failing that the one that the user names, or the first if it is their own."""
    found = {column: heading for column, heading in block.headings.items() if column != block.code and heading.text}
    keys = {heading.key: column for column, heading in reversed(found.items()) if not heading.meaning}
    told = [column for column, heading in found.items() if heading.meaning == MARK]
    plain = [keys[key] for key in words.MARK_KEYS if key in keys and key not in headings.vocabulary()]
    if told or plain:
        return keys.get(MARK, (told or plain)[0])
    first = min(column for column, heading in block.headings.items() if heading.text or column == block.code)
    is_own = first in found and found[first].key not in headings.vocabulary() and not headings.is_force(found[first])
    return first if is_own else None


def _labels_rows(block: Block, column: int) -> bool:
    """Whether a column is the mark by its heading, or its cells are no figures or only count the rows."""
    if block.headings[column].key in words.MARK_KEYS:
        return True
    found = block.table.columns[column].take(block.rows[:TOP_ROWS])
    numbers = [cells.number_in(cell) for cell in found.values[found.codes]]
    is_mark = column == block.mark and len(set(numbers)) == len(numbers) > 2
    if all(number is not None and number.is_integer() for number in numbers):
        return is_mark or (numbers[:1] in ([0], [1]) and bool((np.diff(np.array(numbers)) == 1).all()))
    return column == block.mark and None in numbers


class _Sorter:
    """Tells text and totals from a connection whose code is blank or unknown. In doubt it is a connection."""

    def __init__(self, table: Table, tables: Release, block: Block, coded: Ints) -> None:
        self.table, self.block, self.coded = table, block, coded
        self.arguments = {place for place, one in block.headings.items() if one.key in headings.vocabulary()}
        loads = [arg for check in _checks() for arg in check.args if arg.name in check.loads]
        keys = {key for arg in loads for key in headings.spellings(arg)}
        self.loads = {place for place, one in block.headings.items() if one.key in keys}
        codes = (code for check in _checks() for code in check.codes(tables))
        self.code_shapes = {_shape(code) for code in codes}

    def kind(self, row: int, texts: dict[int, str]) -> str | None:
        given = {column: text for column, text in texts.items() if column in self.arguments}
        numbers = {column: number for column, text in given.items() if (number := plain_number(text)) is not None}
        words = [text for column, text in given.items() if column not in numbers and any(map(str.isalpha, text))]
        if self.block.code in texts and _shape(texts[self.block.code]) in self.code_shapes:
            return None
        if any(map(_UNDECIDED.fullmatch, given.values())):
            return None
        label = [text for column, text in texts.items() if column < min(numbers, default=column + 1)] or texts.values()
        if all(map(_TOTAL.match, words)) and any(map(_TOTAL.match, label)):
            return None if self._is_marked(texts) else "total"
        if row > self._foot and not self.loads.intersection(numbers) and len(numbers) < 2 and len(given) < 5:
            return None if self._is_marked(texts) else "text"
        if numbers:
            is_sum = len(numbers) == len(texts) and all(self._sums(row, *cell) for cell in numbers.items())
            return "total" if is_sum else None
        return None if len(words) > 2 or self._is_marked(texts) else "text"

    def _is_marked(self, texts: dict[int, str]) -> bool:
        """Whether the row has a mark like those of the connections, such as D7 among D1 to D6."""
        shape = _shape(texts[self.block.mark]) if self.block.mark in texts else ""
        return "0" in shape and shape != "0" and shape in self._mark_shapes

    @cached_property
    def _foot(self) -> float:
        """The last row before the gap under the connections, beyond which legends and signatures stand."""
        table = self.table
        for row in range(self.coded[-1], table.height - 1) if len(self.coded) else ():
            if table.numbers[row + 1] > table.numbers[row] + 1 or not table.texts(row + 1):
                return row
        return math.inf

    @cached_property
    def _mark_shapes(self) -> set[str]:
        assert self.block.mark is not None
        some = self.coded[:: 1 + len(self.coded) // 2000]
        return {_shape(text_of(self.table.columns[self.block.mark].at(row))) for row in some}

    def _sums(self, row: int, column: int, total: float) -> bool:
        """Whether the first row after the connections holds their sum."""
        if len(self.coded) < 2 or not 0 < row - self.coded[-1] <= 3:
            return False
        cells = self.table.columns[column].take(np.arange(self.coded[0], row))
        parts = np.array([plain_number(text_of(cell)) or 0.0 for cell in cells.values])[cells.codes]
        return math.isclose(parts.sum(), total, rel_tol=1e-6) and np.count_nonzero(parts) != 1


def _shape(text: str) -> str:
    return _DIGITS.sub("0", headings.squeezed(text).casefold())
