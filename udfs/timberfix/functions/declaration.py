"""What is declared of a worksheet function, and how a declared function is called."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from timberfix.errors import InputError, NotAvailable, OutOfRange, TimberfixError, Unreadable
from timberfix.functions import ranges
from timberfix.functions.cells import Cell, CellError, Result, is_blank, literal
from timberfix.functions.explanation import Explanation
from timberfix.functions.kinds import Kind
from timberfix.rules.limits import in_one_line
from timberfix.rules.working import Noting, Working
from timberfix.tables import Release

if TYPE_CHECKING:
    from timberfix.rules.recording import Recording

Body = Callable[..., Any]
Values = dict[str, Any]
"""Arguments by name, as their kinds read them."""
Declared = TypeVar("Declared", bound="Function")
Bundle = TypeVar("Bundle")
_RANGES = frozenset((list, tuple))


class Arg(NamedTuple):
    """One argument. `default` is the cell value that a blank stands for; `aliases` are other column headings."""

    name: str
    kind: Kind
    meaning: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    default: Cell = None

    @property
    def unit(self) -> str:
        """The unit in which a number is taken."""
        return self.kind.unit

    @property
    def by_cell(self) -> bool:
        """Whether it is required and a range in it is a case for each cell, so that a host may walk the range."""
        return self.required and not self.kind.whole

    @property
    def help(self) -> str:
        """The meaning with the unit and the default, as Insert Function shows it."""
        unit = f" [{self.unit}]" if self.unit else ""
        default = "" if self.default is None else f" Default: {literal(self.default)}."
        return f"{'' if self.required else 'Optional. '}{self.meaning}{unit}.{default}"

    def optional(self, default: Cell = None, meaning: str | None = None) -> "Arg":
        """The same argument, which may be left out."""
        return self._replace(required=False, default=default, meaning=meaning or self.meaning)


class Example(NamedTuple):
    """A call and its first cells, from a published figure or a hand calculation that `source` names.

    An expected text that ends in `…` gives only the start.
    """

    args: tuple[Any, ...]
    expected: float | str | tuple[float | str, ...]
    tolerance: float
    source: str
    function: str = ""

    @property
    def formula(self) -> str:
        """The call as it is typed in a cell."""
        return f"={self.function}({','.join(map(literal, self.args))})"

    def matches(self, result: Any) -> bool:
        """Whether a cell value, or a grid of them, starts with what is expected."""
        cells = [cell for row in result for cell in row] if ranges.is_range(result) else [result]
        expected = self.expected if isinstance(self.expected, tuple) else (self.expected,)
        return len(cells) >= len(expected) and all(
            isinstance(cell, str) and (cell == wanted or (wanted.endswith("…") and cell.startswith(wanted[:-1])))
            if isinstance(wanted, str)
            else type(cell) in (int, float) and abs(cell - wanted) <= self.tolerance
            for cell, wanted in zip(cells, expected, strict=False)
        )


class Function:
    """A worksheet function. Used as a decorator, it takes its body and joins `DECLARED`.

    The body gets a `Working`, then each argument as its kind read it, or with `by_name` one dict of them all. A
    function with `parts` gives a dict of them, of which its argument `which` may pick one; `units` has those that are
    not in `unit`. `cases` are changes to the example's arguments that reach its other equations; `tables diff` and the
    tests sample them.
    """

    variadic = False

    def __init__(
        self,
        name: str,
        category: str,
        summary: str,
        args: Sequence[Arg],
        *,
        unit: str,
        basis: str,
        limits: str,
        example: Example,
        parts: tuple[str, ...] = (),
        units: Mapping[str, str] | None = None,
        by_name: bool = False,
        cases: Sequence[Values] = (),
    ) -> None:
        self.name, self.category, self.summary, self.args = name, category, summary, tuple(args)
        self.unit, self.basis, self.limits, self.parts = unit, basis, limits, parts
        self.example = example._replace(function=name)
        self.names = tuple(arg.name for arg in args)
        self.cases, self._units = cases, units or {}
        self._by_name = by_name
        self._which = self.names.index("which") if parts else -1
        self._readers = tuple((arg.name, arg.kind.read, arg.required, arg.default) for arg in args)

    def __call__(self: Declared, body: Body) -> Declared:
        self._body = body
        DECLARED[self.name] = self
        return self

    def call(self, args: Sequence[Any], tables: Release) -> Result:
        """Cell values or ranges in; a cell value or a grid out. Bad input gives an error value."""
        if not _RANGES.isdisjoint(map(type, args)):
            args = [ranges.single(arg) for arg in args]
            if any(map(ranges.is_range, args)):
                return self._over_ranges(args, tables)
        value = self._cell(tables.derived(Working), args)
        return [list(value)] if type(value) is tuple else value

    def evaluate(self, values: Sequence[Any], tables: Release) -> Any:
        """The result for single cell values: a number, a text or a tuple of `parts`. Raises the refusal."""
        return self._run(Working(tables), values)

    def worked(self, w: Working, values: Sequence[Any]) -> Any:
        """`evaluate`, reporting to a working of the caller's."""
        return self._run(w, values)

    def explain(self, values: Sequence[Any], tables: Release, *, live: bool = False) -> Explanation:
        """The working for single cell values. A `live` one holds for other numbers too, within its guards."""
        from timberfix.functions import explaining

        return explaining.explained(self, values, tables, live=live)

    def remarked(self, values: Sequence[Any], tables: Release) -> Explanation:
        """`explain` for a caller that needs no steps, which is many times quicker unless an office's data are cited."""
        from timberfix.functions import explaining

        return explaining.remarked(self, values, tables)

    def notes(self, values: Sequence[Any], tables: Release) -> str:
        """What is open and the notes on a result, or the reason for its error, in one line."""
        w = Noting(tables)
        try:
            self._run(w, values)
        except TimberfixError as refusal:
            return str(refusal)
        return " ".join([*[f"Open: {in_one_line(w.open)}"] * bool(w.open), *w.notes])

    def open(self, values: Sequence[Any], tables: Release) -> str:
        """What a result leaves open, in one line. Raises the refusal."""
        w = Noting(tables)
        self._run(w, values)
        return in_one_line(w.open)

    def unlabelled(self, args: Sequence[Any]) -> tuple["Function", list[Any]]:
        """The same call with its arguments in order, where they are given as names and values."""
        return self, list(args)

    def subject(self, args: Sequence[Any]) -> tuple["Function", list[Any]]:
        """The call that this one makes or is about; for most functions, itself."""
        return self.unlabelled(args)

    def spills(self, args: Sequence[Any]) -> bool:
        """Whether each case fills a row of `parts`, because `which` picks none."""
        return bool(self.parts) and (len(args) <= self._which or is_blank(args[self._which]))

    def unit_of(self, part: str, values: Sequence[Any]) -> str:
        """The unit of one of its `parts`, or with "" of the single value that these arguments give."""
        if self._units and not part:
            part = self.args[self._which].kind.read(values[self._which], "which", Working(None))  # type: ignore[arg-type]
        return self._units.get(part, self.unit)

    def _cell(self, w: Working, values: Sequence[Any]) -> Any:
        try:
            return self._run(w, values)
        except TimberfixError as refusal:
            return CellError.of(refusal)

    def _run(self, w: Working, values: Sequence[Any]) -> Any:
        read = self._read(w, values)
        if self.parts:
            which = read.pop(self._which)
            found = self._body(w, *read)
            return found[which] if which else tuple(found[part] for part in self.parts)
        value = self._body(w, dict(zip(self.names, read, strict=True))) if self._by_name else self._body(w, *read)
        if type(value) is float and not math.isfinite(value):
            raise OutOfRange(f"{self.name} has no finite value for these arguments")
        return value

    def _read(self, w: Working, values: Sequence[Any]) -> list[Any]:
        if len(values) > len(self._readers):
            if all(map(is_blank, values[len(self._readers) :])):
                return self._read(w, values[: len(self._readers)])
            raise Unreadable(f"{self.name} takes at most {len(self._readers)} arguments, not {len(values)}")
        read = []
        try:
            for (name, reader, required, default), value in zip_longest(self._readers, values):
                if value is None or (isinstance(value, str) and (value.isspace() or not value)):
                    if required:
                        raise NotAvailable(f"{name} is blank, and {self.name} has no default for it")
                    read.append(None if default is None else reader(default, name, w))
                else:
                    read.append(reader(value, name, w))
        except TimberfixError:
            self._pass_errors_through(values)
            raise
        return self._shown(cast("Recording", w), values, read) if w.records else read

    def _pass_errors_through(self, values: Sequence[Any]) -> None:
        """No kind reads an error value, so this runs whenever there is one, and wins over any other fault."""
        for name, value in zip(self.names, values, strict=False):
            if isinstance(value, CellError):
                because = f": {value.reason}" if value.reason else ""
                raise InputError(f"{name} is {value.code}{because}", value.code) from None

    def _shown(self, w: "Recording", values: Sequence[Any], read: Sequence[Any]) -> list[Any]:
        """Report the arguments, and give them back with each number as its symbol."""
        traced = []
        for arg, value, taken in zip_longest(self.args, values, read):
            if taken is not None:
                role = "default" if is_blank(value) else "input"
                shown, remark = arg.kind.show(taken, arg.default if role == "default" else value)
                if w.live and arg.kind.numeric and isinstance(value, int | float):
                    shown, remark = arg.kind.live(w.variable(arg.name, float(value)), arg.name, w), ""
                symbol = w.given(arg.name, shown, arg.unit, remark, role)
                taken = taken if isinstance(shown, str | bool) else arg.kind.traced(taken, symbol)
            traced.append(taken)
        return traced

    def _over_ranges(self, args: Sequence[Any], tables: Release) -> Result:
        try:
            height, width = ranges.shape(args, self.names)
        except TimberfixError as refusal:
            return CellError.of(refusal)
        spills = self.spills(args)
        if spills and width > 1:
            return CellError("#VALUE!", f"{self.name} fills a row for each case: give columns, or pick one with which")
        grid = ranges.each(partial(self._cell, Working(tables)), args, height, width)
        if spills:
            return [list(row) if type(row) is tuple else [row] * len(self.parts) for (row,) in grid]
        if self.parts:
            blank = CellError("#N/A", "which is blank in this cell of its range")
            return [[blank if type(cell) is tuple else cell for cell in row] for row in grid]
        return grid


DECLARED: dict[str, Function] = {}


def bundle(kind: type[Bundle], values: Values) -> Bundle:
    """The named tuple `kind`, from the arguments that its fields name; None for those that a function lacks."""
    return kind(*map(values.get, kind._fields))  # type: ignore[attr-defined]
