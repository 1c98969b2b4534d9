"""Turns a column's cells into an argument's values: numbers as they were typed, in the function's own unit."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from timberfix.books.schedule.read.table import (
    IS_A_DATE,
    Column,
    Flags,
    Ints,
    Measured,
    Raw,
    Shared,
    Unusable,
    objects,
    plain_number,
    text_of,
)
from timberfix.books.schedule.understand import headings, products, words
from timberfix.books.schedule.understand.headings import Heading
from timberfix.books.schedule.understand.questions import Option, Question, naming
from timberfix.errors import TimberfixError, Unreadable
from timberfix.functions import Arg, CellError, typed, units
from timberfix.functions.kinds import Count, Load
from timberfix.rules.lookup import quoted
from timberfix.rules.working import Working
from timberfix.tables import Release

_MONTHS = "jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]"
_DATE = re.compile(
    rf"\d\d?[-. /]+(?:{_MONTHS})\w*(?:[-. /]+\d+)?|(?:{_MONTHS})\w*[-. /]+\d+|\d\d?([-./])\d\d?\1\d{{4}}"
    r"|\d\d?/\d\d?/\d\d|\d{4}-\d\d-\d\d.*",
    re.IGNORECASE,
)
_NOT_DIGITS = {mark: re.compile(rf"[^0-9{mark}\0eE+-]") for mark in ".,"}
_DASHES = ("-", "–", "—")
_NOT_APPLICABLE = ("", *_DASHES, "n/a", "na")
_CELLS_AT_ONCE = 1000
_FIGURE = re.compile(
    r"[~≈<>≤≥±(]?\s*([+−-]?\s*(?:\d[\d.,' ]*|[.,]\d+)(?:[eE][+-]?\d+)?)\)?(?:\s*/\s*[\d.,-]+|\s*[^\W\d]{1,8}\.?)?\*?"
)
_ANY_DIGIT = str.maketrans("0123456789", "3" * 10)
_SLASHED = re.compile(r"\d\s*/\s*\d")
_IN_BRACKETS = re.compile(r"\((\d+)\)")
_NOMINAL = re.compile(r"(5/4|[1-4]) ?[x×](?: ?\d\d?)?", re.IGNORECASE)
_DRESSED = {"1": 0.75, "5/4": 1.0, "2": 1.5, "3": 2.5, "4": 3.5}
"""The thickness in inches of dry lumber of a nominal size."""
_SURELY_DECIMAL = {
    mark: re.compile(rf"\0 *[+-]?(?:0?[{mark}]\d+|[\d{other}]*\d[{mark}](?:\d\d?|\d{{4,}}))[^\d.,\0]*\0")
    for mark, other in ((".", ","), (",", "."))
}


@dataclass
class Source:
    """A column that gives an argument. `doubt` is why a number without a unit of its own cannot be read from it.

    A shear's component has an `axis`. Of an axial force only the values with this `sign` count.
    """

    column: int
    heading: Heading
    unit: str = ""
    doubt: Question | None = None
    axis: str = ""
    sign: int = 0

    def in_units(self, arg: Arg, choices: Iterable[str]) -> tuple[Option, ...]:
        """The answers that would give the column each of these units."""
        meaning = self.heading.meaning or (f"V{axis}" if (axis := headings.axis(self.heading.key)) else arg.name)
        return tuple(
            naming(f"It is in {unit or 'no unit'}", (self.heading.label, f"{meaning} [{unit or '-'}]"))
            for unit in choices
        )


class Fault(CellError):
    """A cell that cannot be an argument. The reason is a whole message."""

    def __init__(self, reason: str) -> None:
        super().__init__("#VALUE!", reason)


class HeadingFault(Fault):
    """One that is cured in the headings."""

    def __init__(self, question: Question) -> None:
        super().__init__(question.note)
        self.question = question


def decimal_marks(columns: Iterable[Column]) -> set[str]:
    """The marks that are certainly decimal somewhere: those in `8,0` and `0.420`, but not that in `1,500`."""
    found = set()
    for column in columns:
        try:
            text = "\0".join(["", *column.values.tolist(), ""])
        except TypeError:
            text = "\0".join(["", *(value for value in column.values if type(value) is str), ""])
        found |= {mark for mark, pattern in _SURELY_DECIMAL.items() if mark in text and pattern.search(text)}
    return found


def read_column(cells: Column, arg: Arg, source: Source, decimal: str, tables: Release) -> Column:
    """Each cell as the cell value that the function takes: None for a blank, a `Fault` for what cannot be read."""
    reader = _Reader(arg, source, decimal, tables)
    values = _read_column(cells, reader)
    if source.sign:
        return values.map(lambda value: max(0.0, source.sign * value) if type(value) is float else value)
    return values


def _read_column(cells: Column, reader: "_Reader") -> Column:
    decimal = reader.decimal
    if not isinstance(reader.arg.kind, Load) or reader.source.doubt:
        return cells.map(reader.value)
    starts = range(0, len(cells.values), _CELLS_AT_ONCE)
    numbers = np.concatenate([_in_bulk(cells.values[at : at + _CELLS_AT_ONCE].tolist(), decimal) for at in starts])
    others = np.flatnonzero(~np.isfinite(numbers))
    values = reader.converted(numbers).astype(object)
    values[others] = objects(map(reader.value, cells.values[others]))
    return Column(cells.codes, values)


def _in_bulk(cells: list[Any], decimal: str) -> Any:
    """The cells that are numbers or plain digits, with NaN for the rest. Loads may differ on every row."""
    if not decimal or set(map(type, cells)) != {str}:
        return np.array([cell if type(cell) is float else np.nan for cell in cells])
    text = "\0".join(cells)
    if not _NOT_DIGITS[decimal].search(text):
        try:
            return np.array(text.replace(",", ".").split("\0") if decimal == "," else cells, float)
        except ValueError:
            pass
    simple = re.compile(rf"-?[0-9]+(?:[{decimal}][0-9]*)?").fullmatch
    return np.array([float(cell.replace(",", ".")) if simple(cell) else np.nan for cell in cells])


def holds_something(cell: Raw) -> bool:
    return isinstance(cell, Unusable) or text_of(cell).casefold() not in _NOT_APPLICABLE


def may_matter(cell: Raw) -> bool:
    return holds_something(cell) and not words.AS_BY_DEFAULT.fullmatch(words.spaced(text_of(cell)))


def number_in(cell: Raw) -> float | None:
    """The number in a cell that is one, with or without a word after it."""
    if isinstance(cell, float):
        return cell
    found = _FIGURE.fullmatch(text_of(cell))
    try:
        return float(found[1].replace(",", ".")) if found else None
    except ValueError:
        return plain_number(found[1]) if found else None


def largest(column: Column, rows: Ints) -> float:
    """The size of the largest number in some rows, to the digits that an answer keeps."""
    values = column.take(rows).values.tolist()
    sizes = np.abs(_in_bulk(values, "."))
    others = (abs(number_in(values[place]) or 0) for place in np.flatnonzero(np.isnan(sizes)))
    return float(f"{min(max([np.nanmax(sizes, initial=0), *others]), 1e300):.15g}")


def holds_a_load(cell: Raw) -> bool:
    return holds_something(cell) and number_in(cell) != 0


def holds_a_figure(cell: Raw) -> bool:
    """A number other than 0, or what may hide one."""
    if isinstance(cell, Unusable):
        return "formula" in cell.why or "thousands" in cell.why
    return isinstance(cell, CellError) or bool(number_in(cell)) or shows_a_force(cell)


def holds_a_digit(cell: Raw) -> bool:
    return holds_a_figure(cell) or bool(re.search("[1-9]", text_of(cell)))


def has_sign(sign: int, cell: Raw) -> bool:
    return text_of(cell).startswith(("-", "−")) == (sign < 0) and holds_a_load(cell)


def shows_a_force(cell: Raw) -> bool:
    return type(cell) is not float and bool(words.FORCE_IN_CELL.fullmatch(text_of(cell)))


class Worded:
    """A column, for tests of its words. Marks and loads differ on every row, but mostly in their digits.

    So a test first runs on the texts with 3 for every digit, and must pass such a one if it passes the text itself.
    """

    def __init__(self, column: Column) -> None:
        self.column, texts = column, column.values.tolist()
        try:
            whole = "\0".join(texts)
        except TypeError:
            texts = ["" if type(cell) is float else text_of(cell) for cell in texts]
            whole = "\0".join(texts)
        shapes = whole.translate(_ANY_DIGIT).split("\0")
        self._shapes = set(shapes if len(shapes) == len(texts) else (text.translate(_ANY_DIGIT) for text in texts))

    def alike(self, test: Callable[[Raw], Any]) -> dict[str, list[int]]:
        """The places of the values that may pass, by their text with 3 for every digit."""
        found: dict[str, list[int]] = {shape.strip(): [] for shape in self._shapes if test(shape)}
        for place, cell in enumerate(self.column.values if found else ()):
            if (shape := text_of(cell).translate(_ANY_DIGIT)) in found:
                found[shape].append(place)
        return found

    def passing(self, test: Callable[[Raw], Any]) -> Flags:
        """Which of the column's distinct values pass."""
        flags = np.zeros(len(self.column.values), bool)
        for places in self.alike(test).values():
            flags[places] = [bool(test(cell)) for cell in self.column.values[places]]
        return flags


def shows_a_condition(cell: Raw) -> bool:
    text = words.spaced(text_of(cell))
    return text.count(" ") < 3 and bool(words.CONDITION_IN_CELL.search(text) or words.SETTING_IN_CELL.fullmatch(text))


def is_a_thickness(cell: Raw) -> bool:
    """As `2x` or `1-1/2"` is, and no specific gravity could be."""
    text = text_of(cell)
    return bool(
        _NOMINAL.fullmatch(text) or re.fullmatch(r'\d[\d ./-]*(?:/\d+|"|″|in|mm)|[1-9]\d*(?:\.[2-9]\d*)?', text)
    )


def could_be(arg: Arg, unit: str, text: str, tables: Release) -> bool:
    """Whether a cell under a heading with this unit would be read as an argument."""
    number = plain_number(text)
    try:
        arg.kind.read(
            text if number is None else units.convert(number, unit or arg.unit, arg.unit), "", Working(tables)
        )
    except TimberfixError:
        return False
    return True


def read_load(arg: Arg, value: Any, tables: Release) -> float:
    if value is None and not arg.required:
        value = arg.default or 0.0
    if value is None:
        raise TimberfixError(f"{arg.name} is blank; enter 0 where there is no such load")
    if isinstance(value, CellError):
        raise TimberfixError(f"{arg.name} is {value.code}")
    return float(arg.kind.read(value, arg.name, Working(tables)))


def agree(arg: Arg, values: list[Any], tables: Release) -> bool:
    """Whether several cells mean the same, as a species and its specific gravity do."""
    try:
        first, *others = (arg.kind.read(value, arg.name, Working(tables)) for value in values if value is not None)
    except TimberfixError:
        return False
    return all(other == first for other in others)


class _Reader:
    def __init__(self, arg: Arg, source: Source, decimal: str, tables: Release) -> None:
        self.arg, self.source, self.decimal, self.tables = arg, source, decimal, tables

    def converted(self, number: Any) -> Any:
        return units.convert(number, self.source.unit, self.arg.unit) if self.source.unit else number

    def value(self, cell: Raw) -> Any:
        name = self.arg.name
        if name == "duration" and self.source.heading.key == "cd" and (factor := number_in(cell)):
            return self._duration(factor)
        if isinstance(cell, str):
            text = cell.strip()
            if text.casefold() in words.DITTO:
                return Fault(f"{name} {words.IS_A_DITTO}")
            if name == "wet":
                text = words.IS_WET.get(text.casefold(), text)
            if name == "code":
                return products.code_of(text, self.tables)
            if text in _DASHES and not self.arg.required and self.arg.unit != "°":
                return None  # Not for an angle: some number formats show 0 as a dash.
            return None if not text else self._typed(text) if self.arg.kind.numeric else text
        if isinstance(cell, float):
            return HeadingFault(self.source.doubt) if self.source.doubt else self.converted(cell)
        if isinstance(cell, Shared):
            if isinstance(self.arg.kind, Load) and cell.value != 0:
                return Fault(f"{name} is merged over several rows, so it may be for each or for all; unmerge it")
            return self.value(cell.value)
        if isinstance(cell, Measured):
            return self._measured(cell)
        return Fault(f"{name} {cell.why}") if isinstance(cell, Unusable) else cell

    def _duration(self, factor: float) -> Any:
        rows = self.tables.rows("nds/durations")
        found = next((row["duration"] for row in rows if row["C_D"] == factor), None)
        return found or Fault(f"C_D = {factor:g} is not the factor of a duration in the tables")

    def _measured(self, cell: Measured) -> Any:
        arg, stated = self.arg, self.source.unit
        shown = f"{arg.name} is formatted to show {quoted(cell.unit)}"
        if not arg.unit and (headings.fits(cell.unit) or not units.is_unit(cell.unit)):
            return cell.number  # As in `4 screws` or `SC 2`.
        if not headings.fits(cell.unit, arg.unit):
            return Fault(f"{shown}, which is not a unit for it; change the cell's number format")
        if stated and not headings.same_unit(cell.unit, stated):
            return Fault(f"{shown}, but its heading says {stated}; change one of them")
        return units.convert(cell.number, cell.unit, arg.unit)

    def _typed(self, text: str) -> Any:
        """A number, or the text as it is where it may be a name such as C24."""
        if _DATE.fullmatch(text):
            return Fault(f"{self.arg.name} is the date {quoted(text)}, {IS_A_DATE}")
        if text[0].isalpha():
            return text
        if headings.is_action(self.arg) and _SLASHED.search(text):
            return Fault(f"{self.arg.name} {quoted(text)} may be two loads or a fraction; give one number")
        if isinstance(self.arg.kind, Count) and (count := _IN_BRACKETS.fullmatch(text)):
            return float(count[1])
        if (self.arg.name, self.arg.unit) == ("t_side", "in") and (size := _NOMINAL.fullmatch(text)):
            return _DRESSED[size[1]]
        try:
            return self.value(typed.number(text, "", self.decimal))
        except Unreadable:
            pass
        try:
            return typed.number(text, self.arg.unit, self.decimal)
        except Unreadable as error:
            return Fault(f"{self.arg.name} {error}")
