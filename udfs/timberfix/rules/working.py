"""The working: each rule reports its steps here as it computes them.

A rule takes a `Working` first. The plain one holds the tables and ignores the steps, and `Noting` keeps the remarks.
`recording.Recording` hands back numbers that carry their expression, so one piece of code serves cells, batches,
explanations and live workbooks. A rule computes on with what a step gives back.
"""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from timberfix.errors import OutOfRange, TimberfixError
from timberfix.rules.expressions import Node
from timberfix.rules.limits import Limit, Open, under
from timberfix.tables import Release, Row

if TYPE_CHECKING:
    from timberfix.rules.geometry.joint import Joint
    from timberfix.rules.interaction import Resistance

PUBLISHED, FORMULA, INFERRED = BASES = ("published", "formula", "inferred")

Capacity = tuple[float, str]
"""A resistance, and the failure mode that gives it."""


class Step(NamedTuple):
    """One row of the working. `role` is input, default, datum, step, mode or result.

    `node` is the symbol that later expressions use. `governing` names the mode, where the step is the least of several.
    """

    symbol: str
    formula: str
    value: float | str | bool
    unit: str
    clause: str
    role: str
    node: Node | None = None
    governing: Node | None = None

    @property
    def expression(self) -> Node | None:
        """What the symbol stands for, unless it is a bare value."""
        return self.node.args[0] if self.node and self.node.args else None


class Action(NamedTuple):
    """A load, or a force that follows from the loads, beside the design capacity that it is held against."""

    mode: str
    load: str
    size: float
    symbol: str
    capacity: float
    unit: str


class Working:
    """The tables in use. It keeps nothing, which is all that a cell needs."""

    __slots__ = ("tables",)
    records = False
    """Whether steps are kept."""
    pi: float = math.pi

    def __init__(self, tables: Release) -> None:
        self.tables = tables

    def let(self, symbol: str, value: float, unit: str, clause: str) -> float:
        """Report a computed value."""
        return value

    def failure(self, symbol: str, value: float, unit: str, clause: str, mode: str) -> Capacity:
        """Report the resistance in one failure mode."""
        return value, mode

    def least(self, symbol: str, modes: Iterable[Capacity] | dict[str, Capacity], unit: str, clause: str) -> Capacity:
        """Report the least of several resistances."""
        return min(modes.values() if isinstance(modes, dict) else modes)

    def datum(self, symbol: str, value: float, unit: str, clause: str) -> float:
        """Report a value read from a table."""
        return value

    def data(self, row: Row, clause: str, units: dict[str, str]) -> Row:
        """Report several cells of a table's row, under the names of their columns."""
        return row

    def default(self, symbol: str, value: float, unit: str, clause: str) -> float:
        """Report the value that stands in for an omitted argument."""
        return value

    def number(self, value: float) -> float:
        """A constant that a formula is to show, as in `sqrt(w.number(2))`, where Python would work it out first."""
        return value

    def may(self, condition: bool) -> bool:
        """Whether a condition holds or, in a live workbook, can come to hold.

        It lets a call skip what does not concern it. The skipped code must give the right result either way.
        """
        return condition

    def governed(self, capacity: Capacity) -> float:
        """Report the mode that governs the result, and give its resistance."""
        return capacity[0]

    def joint(self, joint: "Joint") -> None:
        """Report the geometry, before any distance is refused. A later report replaces it."""

    def resisted(self, found: "Resistance") -> None:
        """Report a check's resistance, just before its verdict."""

    def compared(self, action: Action) -> None:
        """Report one row of a check's table of actions. A load's own unit may be left empty."""

    def require(self, limit: Limit, holds: bool, reason: str, *values: object) -> None:
        """Refuse the call unless the limit holds. Here and below, `values` fill the text's `{}` when it is needed."""
        if not holds:
            raise OutOfRange(f"{reason.format(*values)} ({limit.clause})")

    def insist(self, holds: bool, error: type[TimberfixError], reason: str, *values: object) -> None:
        """Refuse the call for a reason that is no limit of a source, such as a slip of the unit."""
        if not holds:
            raise error(reason.format(*values))

    def applied(self, limit: Limit) -> None:
        """Report a limit that is met by capping or reducing a value."""

    def leave_open(self, limit: Limit, text: str, *values: object, when: bool = True) -> None:
        """Report a limit that lacks an input, or that is not met unless a document which we lack relaxes it."""

    def concern(self, load: str) -> None:
        """Tie what follows to one load, or with "" to none. `Resistance.concerning` calls this."""

    def loaded(self, loads: Mapping[str, float]) -> None:
        """Drop what is open only under a load that does not act."""

    def note(self, text: str, *values: object, when: bool = True) -> None:
        """Report a caveat."""

    def infer(self, text: str, *values: object, when: bool = True) -> None:
        """Report a step that the source does not print."""

    def unchecked(self, *subjects: str, when: bool = True) -> None:
        """Report what is outside the scope, and so left to the engineer."""

    def unconfirmed(self, *, when: bool = True) -> None:
        """Report that no printed figure confirms this use of the equations."""

    def named(self, **symbols: str) -> "Working":
        """A view in which the symbols that a shared rule defines take the caller's names, such as `f_h="f_h1"`."""
        return self

    def suffixed(self, suffix: str) -> "Working":
        """A view in which each symbol that a shared rule defines ends in `suffix`, such as `_side`."""
        return self

    def step(self, symbol: str, formula: str, value: float, unit: str, clause: str, *numbers: float) -> float:
        """`let`, for families written with each formula typed out as well. `numbers` fill its `{}`."""
        return value

    def mode(self, symbol: str, formula: str, value: float, unit: str, clause: str, *numbers: float) -> float:
        """`failure`, for the same families."""
        return value


class Watching(Working):
    """Keeps only the limits that are open, for a caller that would be slowed by wording them and the notes."""

    __slots__ = ("_found", "_load", "limits")

    def __init__(self, tables: Release) -> None:
        self.tables, self._load = tables, ""
        self._found: list[Open] = []
        self.limits: dict[Limit, None] = {}
        """Those that a check leaves open under its loads."""

    def leave_open(self, limit: Limit, text: str, *values: object, when: bool = True) -> None:
        if when:
            self._found.append(Open(limit, "", self._load))

    def concern(self, load: str) -> None:
        self._load = load

    def loaded(self, loads: Mapping[str, float]) -> None:
        self.limits = {one.limit: None for one in under(self._found, loads)}


class Noting(Working):
    """Keeps the notes, the basis, what is open and what is outside the scope."""

    def __init__(self, tables: Release, basis: str = PUBLISHED) -> None:
        super().__init__(tables)
        self.basis = basis
        self.governing = ""
        self.notes: dict[str, None] = {}
        self.omissions: dict[str, None] = {}
        self.open: dict[Open, None] = {}
        self.load = ""

    def governed(self, capacity: Capacity) -> float:
        value, self.governing = capacity
        return value

    def leave_open(self, limit: Limit, text: str, *values: Any, when: bool = True) -> None:
        if when:
            self.open[Open(limit, f"{text.format(*values)} ({limit.clause}).", self.load)] = None

    def concern(self, load: str) -> None:
        self.load = load

    def loaded(self, loads: Mapping[str, float]) -> None:
        self.open = dict.fromkeys(under(self.open, loads))

    def note(self, text: str, *values: Any, when: bool = True) -> None:
        if when:
            self.notes[text.format(*values) if values else text] = None

    def infer(self, text: str, *values: Any, when: bool = True) -> None:
        if when:
            self.basis = INFERRED
            self.note(f"Inferred: {text}", *values)

    def unchecked(self, *subjects: str, when: bool = True) -> None:
        if when:
            self.omissions.update(dict.fromkeys(subjects))

    def unconfirmed(self, *, when: bool = True) -> None:
        if when:
            self.basis = max(self.basis, FORMULA, key=BASES.index)
