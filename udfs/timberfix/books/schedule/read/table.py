"""A sheet's cells, whatever file they came from. A column keeps a value that repeats only once."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from timberfix.errors import Unreadable
from timberfix.functions import CellError, typed

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Progress = Callable[[str, float], None]
"""Is told the name of a stage, and the share of it that is done."""

MAX_CELLS = 40_000_000
TOP_ROWS = 200
"""The first headings must be among this many rows."""
IS_A_DATE = "which is what Excel makes of 3/4 or 1.5 in some cells; format the cell as a number and type it again"


@dataclass(frozen=True, slots=True)
class Measured:
    """A number whose cell format shows a unit."""

    number: float
    unit: str


@dataclass(frozen=True, slots=True)
class Unusable:
    """A cell that can be shown, as `text`, but is no argument. `why` completes a sentence that starts with its name."""

    text: str
    why: str


@dataclass(frozen=True, slots=True)
class Shared:
    """The value of a cell that is merged over several rows."""

    value: "Raw"


Raw = str | float | CellError | Measured | Unusable | Shared
"""A cell. A blank is the empty text, and TRUE and FALSE are text."""


def text_of(cell: Raw) -> str:
    """A cell as it reads, without the spaces round it."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, Measured):
        return f"{cell.number:.15g} {cell.unit}"
    if isinstance(cell, Shared):
        return text_of(cell.value)
    return cell.code if isinstance(cell, CellError) else cell.text


def plain_number(text: str) -> float | None:
    """The number in a text, whichever decimal mark it has."""
    for decimal in ".,":
        try:
            return typed.number(text, "", decimal)
        except Unreadable:
            continue
    return None


def objects(values: Iterable[Any]) -> NDArray[np.object_]:
    return np.fromiter(values, object)


def ordering(keys: Ints) -> Ints:
    """The places in the order of their keys. Equal keys keep their order."""
    is_small = len(keys) and keys.min() >= 0 and keys.max() < 2**16  # Such keys are sorted in linear time.
    return np.argsort(keys.astype(np.uint16) if is_small else keys, kind="stable")


def groups(keys: Ints) -> list[Ints]:
    """The places of each distinct key."""
    order = ordering(keys)
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []


def distinct(columns: list[Any]) -> tuple[Ints, Ints]:
    """The first row with each distinct set of codes, and each row's place among those."""
    key, span = np.zeros(len(columns[0]), np.int64), 1
    for codes in columns:
        size = int(codes.max(initial=0)) + 1
        if span * size >= 2**62:
            key, span = np.unique(key, return_inverse=True)[1], len(key)
        if size > 1:
            key, span = key * size + codes, span * size
    if span > 4 * len(key):
        _, firsts, which = np.unique(key, return_index=True, return_inverse=True)
        return firsts, which
    firsts = np.full(span, len(key))  # With so few possible keys, a table of them is quicker than sorting.
    np.minimum.at(firsts, key, np.arange(len(key)))
    used = firsts < len(key)
    return firsts[used], (np.cumsum(used) - 1)[key]


class Column(NamedTuple):
    """Row `i` holds `values[codes[i]]`."""

    codes: Ints
    values: NDArray[np.object_]

    @classmethod
    def of(cls, cells: Iterable[Any]) -> "Column":
        pool = Pool()
        return pool.column(pool.codes(cells))

    @classmethod
    def constant(cls, value: Any, height: int) -> "Column":
        return cls(np.broadcast_to(np.int32(0), height), objects([value]))

    def at(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def take(self, rows: Ints) -> "Column":
        """Some of the rows, with only the values that they hold."""
        if len(self.values) == 1:
            return Column(np.broadcast_to(np.int32(0), len(rows)), self.values[: len(rows)])
        codes = self.codes[rows]
        used = np.zeros(len(self.values), bool)
        used[codes] = True
        return Column((np.cumsum(used, dtype=np.int32) - 1)[codes], self.values[used])

    def map(self, function: Callable[[Any], Any]) -> "Column":
        return Column(self.codes, objects(map(function, self.values)))

    def where(self, test: Callable[[Any], Any]) -> Flags:
        """The rows whose value passes a test, which runs once for each distinct value."""
        return np.fromiter(map(test, self.values), bool, len(self.values))[self.codes]

    def overlaid(self, rows: Ints, other: "Column") -> "Column":
        """This column, with `other` in place of the given rows."""
        codes = self.codes.copy()
        codes[rows] = other.codes + len(self.values)
        return Column(codes, np.concatenate([self.values, other.values]))


def joined(columns: Iterable[Column]) -> Column:
    """One column after another, in which equal values share a code."""
    pool = Pool()
    return pool.column(np.concatenate([pool.codes(column.values)[column.codes] for column in columns]))


class Pool:
    """Numbers values in the order in which they are met. The empty text is 0."""

    def __init__(self) -> None:
        self._codes: defaultdict[Any, int] = defaultdict(count().__next__)
        self.code: Callable[[Any], int] = self._codes.__getitem__
        self.code("")

    def __len__(self) -> int:
        return len(self._codes)

    def codes(self, values: Iterable[Any]) -> Ints:
        return np.fromiter(map(self.code, values), np.int32)

    def column(self, codes: Ints) -> Column:
        return Column(codes, objects(self._codes))


class Note(NamedTuple):
    """Text outside a table's cells. It may belong to the row with this `number`, or stand in another `place`."""

    text: str
    number: int = 0
    place: str = ""


@dataclass
class Table:
    """Rows and columns count from 0. `numbers` gives each row's number as the user's spreadsheet shows it."""

    name: str
    columns: list[Column]
    numbers: Ints
    separator: str = ""
    """Of a CSV file, whose rows had `lengths` cells."""
    lengths: Ints | None = None
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    formulas: dict[int, set[int]] = field(default_factory=dict)
    """For each column that has formulas, the numbers of their rows."""
    notes: list[Note] = field(default_factory=list)

    @property
    def height(self) -> int:
        return len(self.numbers)

    def __post_init__(self) -> None:
        self.used = [place for place, column in enumerate(self.columns) if column.values[:2].tolist() != [""]]
        """The columns that are not empty."""

    def texts(self, row: int) -> dict[int, str]:
        """The text of each filled cell of a row, by column."""
        return {place: text for place in self.used if (text := text_of(self.columns[place].at(row)))}
