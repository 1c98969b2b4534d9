"""The working that keeps every step, with its expression, and for a live workbook the guards and changing remarks."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from timberfix.errors import OutOfRange, TimberfixError
from timberfix.rules import expressions, maths, tracing
from timberfix.rules.expressions import INPUT, PI, SYMBOL, Node
from timberfix.rules.geometry.joint import Joint, plain
from timberfix.rules.limits import Limit
from timberfix.rules.tracing import Trace, Traced, value_of
from timberfix.rules.working import INFERRED, PUBLISHED, Action, Capacity, Noting, Step, Working
from timberfix.tables import Release, Row

NOTE, OPEN, UNCHECKED = "Note", "Open", "Not checked"


class Remark(NamedTuple):
    """A text that stands `when` its condition holds. `kind` is its label; an open one has its `limit`."""

    kind: str
    text: Node
    when: Node
    limit: Limit | None = None


class Recording(Noting):
    """Keeps every step too. A view from `named` shares all of its state but `tables` and the renaming."""

    __slots__ = ("_rename",)
    records = True
    live = False

    def __init__(self, tables: Release, basis: str = PUBLISHED) -> None:
        super().__init__(tables, basis)
        self.steps: list[Step] = []
        self.trace = Trace()
        self.remarks: dict[Remark, None] = {}
        self.inputs: dict[str, Any] = {}
        """Each numeric argument's symbol."""
        self.governing_node = self.trace.node("")
        self.geometry: Joint | None = None
        self.actions: dict[str, Action] = {}
        self.pi = self._traced(Node(PI, (), Working.pi, name=PI))
        self._reached: Any = True
        """Whether a block that concerns one load gets this far, as it may not while that load is 0."""
        self._defined: dict[tuple[str, Node], Any] = {}
        self._taken: set[str] = set()
        self._rename: Callable[[str], str] = str

    def _traced(self, node: Node) -> Any:
        return Traced(node, self.trace)

    def variable(self, name: str, value: float) -> Any:
        """A cell's value that may change, so that all that follows from it is live."""
        return self._traced(Node(INPUT, (), value, True, name))

    def given(self, name: str, value: Any, unit: str, clause: str, role: str) -> Any:
        """Report an argument. A number comes back as its symbol."""
        if isinstance(value, str | bool):
            self.steps.append(Step(name, "", value, "", clause, role))
            self._taken.add(name)
            return value
        self.inputs[name] = self._define(name, value, unit, clause, role)
        return self.inputs[name]

    def _define(self, symbol: str, value: Any, unit: str, clause: str, role: str) -> Any:
        """Keep a step, unless it repeats one. A symbol that is taken gets a number."""
        symbol, definition = self._rename(symbol), self.trace.node(value)
        if definition.op == SYMBOL and definition.name == symbol:
            return value
        if (symbol, definition) not in self._defined:
            name, number = symbol, 1
            while name in self._taken:
                number += 1
                name = f"{symbol}_{number}"
            self._taken.add(name)
            computed = type(value) is Traced
            node = Node(SYMBOL, (definition,) * computed, value_of(value), definition.live, name)
            formula = expressions.text(definition) if computed and role != "input" else ""
            role = "step" if formula and role == "datum" else role
            self.steps.append(Step(name, formula, node.value, unit, clause, role, node))
            self.trace.units[node] = unit
            self._defined[symbol, definition] = self._traced(node)
        return self._defined[symbol, definition]

    def let(self, symbol: str, value: float, unit: str, clause: str) -> Any:
        return self._define(symbol, self.number(value), unit, clause, "step")

    def failure(self, symbol: str, value: float, unit: str, clause: str, mode: str) -> Capacity:
        return self._define(symbol, self.number(value), unit, clause, "mode"), mode

    def least(self, symbol: str, modes: Iterable[Capacity] | dict[str, Capacity], unit: str, clause: str) -> Capacity:
        rivals = list(modes.values() if isinstance(modes, dict) else modes)
        before = len(self.steps)
        least = self.let(symbol, maths.min(*[value for value, _ in rivals]), unit, clause)
        mode = maths.name_of(least, sorted(rivals, key=lambda rival: value_of(rival[1])))  # Ties go as in a cell.
        if len(self.steps) > before:
            named = f"{clause}; least: {value_of(mode)}"
            self.steps[-1] = self.steps[-1]._replace(clause=named, governing=self.trace.node(mode))
        return least, mode

    def datum(self, symbol: str, value: float, unit: str, clause: str) -> Any:
        return self._define(symbol, value, unit, clause, "datum")

    def data(self, row: Row, clause: str, units: dict[str, str]) -> Row:
        given = (column for column in units if row[column] is not None)
        return row | {column: self.datum(column, row[column], units[column], clause) for column in given}

    def default(self, symbol: str, value: float, unit: str, clause: str) -> Any:
        return self._define(symbol, value, unit, clause, "default")

    def number(self, value: float) -> Any:
        return self._traced(self.trace.node(value))

    def may(self, condition: bool) -> bool:
        return self.trace.node(condition).live or bool(condition)

    def governed(self, capacity: Capacity) -> float:
        self.governing_node = self.trace.node(capacity[1])
        return super().governed((capacity[0], value_of(capacity[1])))

    def joint(self, joint: Joint) -> None:
        loads = {name: self.inputs[name] for name in ("V", "T", "M") if name in self.inputs}
        self.geometry = plain(joint._replace(**loads))

    def compared(self, action: Action) -> None:
        unit = action.unit or self.trace.units.get(self.trace.node(action.size), "")
        self.actions[action.symbol] = plain(action._replace(unit=unit))

    def require(self, limit: Limit, holds: bool, reason: str, *values: object) -> None:
        self.insist(holds, OutOfRange, reason + " ({})", *values, limit.clause)

    def insist(self, holds: bool, error: type[TimberfixError], reason: str, *values: object) -> None:
        if not value_of(holds):
            raise error(reason.format(*map(value_of, values)))
        if self.trace.node(holds).live:
            if self.load in self.inputs:
                self._reached = self._reached & holds
                holds, reason = holds | (self.inputs[self.load] == 0), f"{self.load} cannot be carried: {reason}"
            self.trace.guard(holds, self.trace.apply("words", reason, *values), tracing.LIMIT)
            self.trace.codes.setdefault(self.trace.node(holds), error.code)

    def _remark(self, kind: str, text: str, values: tuple[Any, ...], when: Any, limit: Limit | None = None) -> None:
        if kind != OPEN:
            when = when & self._reached
        if self.may(when):
            words = self.trace.apply("words", text, *values) if values else text
            self.remarks[Remark(kind, self.trace.node(words), self.trace.node(when), limit)] = None

    def leave_open(self, limit: Limit, text: str, *values: Any, when: bool = True) -> None:
        acting = when & (self.inputs[self.load] != 0) if self.load in self.inputs else when
        self._remark(OPEN, text + " ({}).", (*values, limit.clause), acting, limit)
        super().leave_open(limit, text, *map(value_of, values), when=value_of(when))

    def concern(self, load: str) -> None:
        self.load, self._reached = load, True

    def loaded(self, loads: Mapping[str, float]) -> None:
        super().loaded({name: value_of(size) for name, size in loads.items()})

    def note(self, text: str, *values: Any, when: bool = True) -> None:
        self._remark(NOTE, text, values, when)
        super().note(text, *map(value_of, values), when=value_of(when))

    def infer(self, text: str, *values: Any, when: bool = True) -> None:
        self.note(f"Inferred: {text}", *values, when=when)
        if value_of(when):
            self.basis = INFERRED

    def unchecked(self, *subjects: str, when: bool = True) -> None:
        for subject in subjects:
            self._remark(UNCHECKED, subject, (), when)
        super().unchecked(*subjects, when=value_of(when))

    def unconfirmed(self, *, when: bool = True) -> None:
        super().unconfirmed(when=value_of(when))

    def named(self, **symbols: str) -> Working:
        return self._view(lambda symbol: symbols.get(symbol, symbol))

    def suffixed(self, suffix: str) -> Working:
        return self._view(lambda symbol: symbol + suffix)

    def _view(self, rename: Callable[[str], str]) -> Working:
        view, outer = object.__new__(type(self)), self._rename
        view.__dict__, view.tables, view._rename = self.__dict__, self.tables, lambda symbol: outer(rename(symbol))
        return view

    def step(self, symbol: str, formula: str, value: float, unit: str, clause: str, *numbers: float) -> float:
        return self._typed(symbol, formula, value, unit, clause, numbers, "step")

    def mode(self, symbol: str, formula: str, value: float, unit: str, clause: str, *numbers: float) -> float:
        return self._typed(symbol, formula, value, unit, clause, numbers, "mode")

    def _typed(
        self, symbol: str, formula: str, value: float, unit: str, clause: str, numbers: tuple[float, ...], role: str
    ) -> float:
        """A step that is shown with the formula that was typed for it."""
        before = len(self.steps)
        found: float = self._define(symbol, self.number(value), unit, clause, role)
        if len(self.steps) > before:
            typed = formula.format(*(f"({n:.12g})" if n < 0 else f"{n:.12g}" for n in map(value_of, numbers)))
            self.steps[-1] = self.steps[-1]._replace(formula=typed)
        return found


class Live(Recording):
    """A working in which the arguments that are given as numbers may change."""

    __slots__ = ()
    live = True
