"""Kinds of argument: how a cell value becomes what a rule takes, and how the working shows it."""

import math
from collections.abc import Iterable
from typing import Any

from timberfix.errors import OutOfRange, Unreadable
from timberfix.functions import typed
from timberfix.rules import maths
from timberfix.rules.designations import Designations
from timberfix.rules.lookup import Index, quoted, unknown
from timberfix.rules.timber import CLASSES, DENSEST, SPECIES, Timber
from timberfix.rules.working import Working
from timberfix.tables import Release, Row
from timberfix.tables.table import name_key

Shown = tuple[float | str | bool, str]
"""A value for the working, and a remark on where it came from."""


class Kind:
    """Any text. `read` is never given a blank or an error value."""

    unit = ""
    numeric = False
    """Whether a number is one of the things it takes."""
    accepts = "text"
    whole = False
    """Whether a range is one value, rather than a case for each cell."""

    def read(self, value: Any, name: str, w: Working) -> Any:
        """What the rule takes, or a refusal that names the argument."""
        if isinstance(value, str):
            return value
        if isinstance(value, int | float):
            return str(value).upper() if isinstance(value, bool) else f"{_real(value, name):g}"
        raise Unreadable(f"{name} must be text, not a {type(value).__name__}")

    def show(self, read: Any, value: Any) -> Shown:
        """What `read` gave for `value`, for the working."""
        return read, ""

    def live(self, cell: float, name: str, w: Working) -> float:
        """For a `numeric` kind: the number that `read` gives, as an expression of a cell that may change."""
        raise NotImplementedError

    def traced(self, read: Any, symbol: float) -> Any:
        """What `read` gave, with the symbol of the number that `show` gave in its place."""
        return symbol if type(read) in (float, int) else read

    def options(self, tables: Release) -> list[str]:
        """The words that it takes, for a drop-down list."""
        return []


class Block(Kind):
    """A range that is taken whole."""

    accepts = "a range"
    whole = True


TEXT = Kind()


def _real(value: Any, name: str, unit: str = "") -> float:
    if isinstance(value, str):
        try:
            value = typed.number(value, unit)
        except Unreadable as error:
            raise Unreadable(f"{name} {error}") from None
    elif isinstance(value, bool) or not hasattr(value, "__float__"):
        what = str(value).upper() if isinstance(value, bool) else f"a {type(value).__name__}"
        raise Unreadable(f"{name} must be a number, not {what}")
    try:
        number = float(value)
    except (OverflowError, TypeError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise OutOfRange(f"{name} is not a finite number")
    return number


class Quantity(Kind):
    """A number between limits that catch a slip of the unit. A source's own limits are the rules' affair."""

    numeric = True

    def __init__(self, unit: str, low: float, high: float) -> None:
        self.unit, self.low, self.high = unit, low, high
        self.accepts = f"{low:.10g} to {high:.10g} {unit}".strip()

    def read(self, value: Any, name: str, w: Working) -> Any:
        if type(value) is not float:
            value = _real(value, name, self.unit)
        if self.low <= value <= self.high:
            return value
        raise self._outside(_real(value, name), name)

    def live(self, cell: float, name: str, w: Working) -> float:
        w.insist((cell >= self.low) & (cell <= self.high), OutOfRange, "{} must be {}", name, self._demand())
        return cell

    def _demand(self) -> str:
        return self.accepts

    def _outside(self, value: float, name: str) -> OutOfRange:
        hint = "; is it in another unit?" if value > 0 else ""
        return OutOfRange(f"{name} = {value:g} is outside the plausible range of {self.accepts}{hint}")

    def show(self, read: Any, value: Any) -> Shown:
        return read, f"given as {value}" if isinstance(value, str) else ""


class Count(Quantity):
    """A whole number."""

    def __init__(self, high: int) -> None:
        super().__init__("", 1, high)
        self._listed = [str(n) for n in range(1, high + 1)] if high <= 3 else []
        self.accepts = ", ".join(self._listed) or f"a whole number from 1 to {high}"

    def read(self, value: Any, name: str, w: Working) -> float:
        count: float = super().read(value, name, w)
        if abs(count - round(count)) > 1e-9:
            raise self._outside(count, name)
        return float(round(count))

    def live(self, cell: float, name: str, w: Working) -> float:
        count = round(super().live(cell, name, w), 0)
        w.insist(abs(cell - count) <= 1e-9, OutOfRange, "{} must be a whole number", name)
        return count

    def _demand(self) -> str:
        return " or ".join(self.accepts.rsplit(", ", 1))

    def _outside(self, value: float, name: str) -> OutOfRange:
        return OutOfRange(f"{name} = {value:g} is not {'one of ' if self._listed else ''}{self.accepts}")

    def options(self, tables: Release) -> list[str]:
        return self._listed


class ServiceClass(Count):
    """1, 2 or 3, also as `SC2` or `NKL 2`."""

    def __init__(self) -> None:
        super().__init__(3)

    def read(self, value: Any, name: str, w: Working) -> float:
        if isinstance(value, str):
            value = name_key(value) if value.strip()[:1].isalpha() else value
            for prefix in ("serviceclass", "class", "sc", "nkl"):
                value = value.removeprefix(prefix) or value
        return super().read(value, name, w)


class Load(Quantity):
    """A design force or moment. A `signed` one loses its sign; any other may not be negative."""

    def __init__(self, unit: str, high: float, *, signed: bool) -> None:
        super().__init__(unit, -high if signed else 0, high)
        self.signed = signed

    def read(self, value: Any, name: str, w: Working) -> float:
        return abs(float(super().read(value, name, w)))

    def live(self, cell: float, name: str, w: Working) -> float:
        return abs(super().live(cell, name, w)) if self.signed else super().live(cell, name, w)

    def _demand(self) -> str:
        return self.accepts if self.signed else f"0 or more (and at most {self.high:,.0f} {self.unit})"

    def _outside(self, value: float, name: str) -> OutOfRange:
        if value < 0 and not self.signed:
            return OutOfRange(f"{name} = {value:g} is negative, which may mean uplift or compression; enter 0 or more")
        return super()._outside(value, name)

    def show(self, read: Any, value: Any) -> Shown:
        return read, "" if read == value else f"given as {value}"


class Angle(Kind):
    """Any angle in degrees, folded into 0° to 90°."""

    unit = "°"
    numeric = True
    accepts = "any angle in degrees"
    _RADIANS = (
        *((math.pi * twelfths / 12, 6e-4) for twelfths in (1, 2, 3, 4, 5, 8, 9, 10, 18, 24)),
        (math.pi / 2, 2e-3),
        (math.pi, 2e-3),
    )

    def read(self, value: Any, name: str, w: Working) -> float:
        degrees: float = value if type(value) is float and math.isfinite(value) else _real(value, name, "°")
        if degrees in (0, 90):
            return abs(degrees)
        return self.live(degrees, name, w)

    def live(self, cell: float, name: str, w: Working) -> float:
        turned = abs(cell) % 180
        folded = round(maths.min(turned, 180 - turned), 9)
        if w.may(folded < 7):
            clear = maths.min(*[abs(folded - radians) - margin for radians, margin in self._RADIANS]) >= 0
            w.insist(clear, OutOfRange, "{} = {:g} looks like radians; enter degrees", name, cell)
        return folded

    def show(self, read: Any, value: Any) -> Shown:
        return read, "" if read == value else f"given as {value}"


class Flag(Kind):
    """Yes or no."""

    accepts = "TRUE or FALSE, 1 or 0, yes or no, ja or nein"

    def read(self, value: Any, name: str, w: Working) -> bool:
        flag = typed.yes_or_no(value)
        if flag is None:
            raise Unreadable(f"{name} {quoted(str(value))} is not yes or no; use TRUE or FALSE")
        return flag

    def options(self, tables: Release) -> list[str]:
        return ["yes", "no"]


class Choice(Kind):
    """One of a few words. `others` gives other spellings, each with the word that it stands for."""

    def __init__(self, words: Iterable[str], others: dict[str, str] | None = None) -> None:
        self._words = list(words)
        spellings = {word: word for word in self._words} | (others or {})
        self._by_key = {self._key(spelling): word for spelling, word in spellings.items()}
        self.accepts = ", ".join(self._words)

    @staticmethod
    def _key(word: str) -> str:
        return name_key(word).replace(",", "").replace(".", "")

    def read(self, value: Any, name: str, w: Working) -> str:
        text = super().read(value, name, w)
        word = self._by_key.get(self._key(text))
        if word is None:
            raise unknown(name, text, self._words)
        return word

    def options(self, tables: Release) -> list[str]:
        return list(self._words)


class Named(Kind):
    """The name of a table's row, such as a product code. The rule gets the row."""

    def __init__(self, index: Index) -> None:
        self.index = index
        forms = f"{index.forms}, or " if isinstance(index, Designations) else ""
        self.accepts = f"{forms}a name in {index.table}"

    def read(self, value: Any, name: str, w: Working) -> Row:
        return self.index.find(w.tables, value if type(value) is str else super().read(value, name, w), name)

    def show(self, read: Any, value: Any) -> Shown:
        return read[self.index.column], ""

    def options(self, tables: Release) -> list[str]:
        return self.index.names(tables)


def _is_name(value: object) -> bool:
    return isinstance(value, str) and value.strip()[:1].isalpha()


class Density(Quantity):
    """A characteristic density, or a strength class."""

    def __init__(self) -> None:
        super().__init__("kg/m³", 250, DENSEST)

    def read(self, value: Any, name: str, w: Working) -> Timber:
        if type(value) is float and self.low <= value <= self.high:
            return Timber(value)
        if isinstance(value, str):
            grade = CLASSES.find(w.tables, value, name) if _is_name(value) else CLASSES.get(w.tables, value)
            if grade:
                return Timber(grade["rho_k"], grade)
        return Timber(super().read(value, name, w))

    def show(self, read: Any, value: Any) -> Shown:
        if read.grade:
            return read.rho, f"{read.grade['class']}, {read.grade['standard']}"
        return super().show(read.rho, value)

    def traced(self, read: Any, symbol: float) -> Any:
        return read._replace(rho=symbol)

    def options(self, tables: Release) -> list[str]:
        return CLASSES.names(tables)


class OfClass(Quantity):
    """A property of timber, or a strength class that has it in `column`."""

    def __init__(self, column: str, unit: str, low: float, high: float) -> None:
        super().__init__(unit, low, high)
        self._column = column

    def read(self, value: Any, name: str, w: Working) -> Any:
        if _is_name(value):
            grade = CLASSES.find(w.tables, value, name)
            return Timber(grade["rho_k"], grade).datum(Working(w.tables), self._column, self.unit, None)
        return super().read(value, name, w)

    def options(self, tables: Release) -> list[str]:
        return CLASSES.names(tables)


class Gravity(Quantity):
    """A specific gravity, or a species. `word` is one more name that it takes, and passes on as it is."""

    def __init__(self, word: str | None = None) -> None:
        super().__init__("", 0.25, 1.2)
        self._word = word

    def read(self, value: Any, name: str, w: Working) -> Any:
        if isinstance(value, str):
            if name_key(value) == self._word:
                return self._word
            if _is_name(value) and not SPECIES.get(w.tables, value):
                raise unknown(name, value, self.options(w.tables), f"{SPECIES.table}.csv of release {w.tables.name}")
            value = (SPECIES.get(w.tables, value) or {"G": value})["G"]
        return super().read(value, name, w)

    def show(self, read: Any, value: Any) -> Shown:
        if isinstance(read, str):
            return read, ""
        return (read, f"{value.strip()}, NDS Table 12.3.3A") if _is_name(value) else super().show(read, value)

    def options(self, tables: Release) -> list[str]:
        return [*filter(None, [self._word]), *SPECIES.names(tables)]
