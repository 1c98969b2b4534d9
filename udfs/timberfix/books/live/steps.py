"""The rows of a working's table values and formulas."""

import re
from functools import lru_cache
from typing import Any

from timberfix.books.live import looks
from timberfix.books.live.formulas import Formulas, literal
from timberfix.books.live.guards import Guards, aside
from timberfix.books.live.layout import CLAUSE, TEXT, VALUE, Layout, across
from timberfix.books.live.looks import ASIDE, GIVEN, LINE
from timberfix.books.live.notation import written
from timberfix.books.live.tabs import Operand, Tab, absolute
from timberfix.books.xlsx import Area, cell_name
from timberfix.rules.expressions import SYMBOL, Node
from timberfix.rules.working import Step

_UTILISATION = re.compile(r"u(_\d.*)?")
_LEAST = "; least: "


class Steps:
    """`governing` is the expression that names a check's governing mode."""

    def __init__(self, tab: Tab, formulas: Formulas, governing: Node | None) -> None:
        self.tab, self._formulas, self._criteria = tab, formulas, _criteria(governing)
        self.cells: dict[str, tuple[Step, Operand, Operand]] = {}
        """Each step by its symbol, with the cells of its value and its clause."""

    def shown(self, step: Step, value: Operand, clause: Operand) -> None:
        """Note where a step stands."""
        value = self.tab.outside(value) if step.node else Operand(step.value)
        self.cells[step.symbol] = step, value, self.tab.outside(clause) if clause.formula else clause

    def data(self, data: list[Step], guards: Guards) -> None:
        """Print the table values, two to a row."""
        tab = self.tab
        if data:
            tab.band("Table values and defaults")
        for at in range(0, len(data), 2):
            cells: list[Any] = []
            for step, column in zip(data[at:], (TEXT, VALUE), strict=False):
                cell = cell_name(tab.row + 1, column)
                if step.node:
                    self._formulas.cells[step.node] = cell
                source = ": ".join(filter(None, ["default" * (step.role == "default"), step.clause]))
                symbol = written(step.symbol), LINE._replace(indent=column == VALUE)
                cells += symbol, (step.value, GIVEN), (step.unit, LINE), (source, ASIDE)
                self.shown(step, Operand(step.value, cell), Operand(step.clause))
                guards.unchanged(step.symbol, Operand(step.value, cell), f"{step.symbol} was typed over: undo that")
            tab.line(*cells)

    def formulas(self, layout: Layout, remarks: int) -> list[Area]:
        """Print the formulas, put the idle ones below the rows of `remarks`, and give the cells of both."""
        tab = self.tab
        if not layout.printed:
            return []
        tab.band(*across("Symbol", "Formula", "Value", "Unit", "Clause"), right=VALUE)
        tab.titles = tab.row
        printed = Area(tab.row + 1, TEXT, tab.row + len(layout.printed), VALUE)
        below = printed.bottom + remarks + 6  # After a notice, two bands and their gaps.
        idle = Area(below, TEXT, below + len(layout.idle) - 1, VALUE)
        rows = dict(enumerate(layout.printed, printed.top)) | dict(enumerate(layout.idle, idle.top))
        self._formulas.cells |= {step.node: cell_name(row, VALUE) for row, step in rows.items() if step.node}
        for row, step in rows.items():
            self._step(row, step)
        if not layout.idle:
            tab.row = printed.bottom
            return [printed]
        tab.row = idle.top - 3
        tab.band(*across("Not printed", "Steps that did not count at export", "Value", "Unit", "Clause"), right=VALUE)
        tab.row = printed.bottom
        self._notice(layout, idle)
        return [printed, idle]

    def _step(self, row: int, step: Step) -> None:
        value = self._formulas.operand(step.expression) if step.expression else Operand(step.value)
        if step.governing and step.governing.live:
            stem, mode = step.clause.rpartition(_LEAST)[0], self._formulas.part(step.governing)
            shown = Operand(step.clause, f"IFERROR({literal(stem + _LEAST)}&{mode},{literal(stem)})")
            clause = Operand(step.clause, cell_name(row, CLAUSE))
        else:
            shown, clause = self._named(step), Operand(step.clause)
        symbol, formula = (written(step.symbol), LINE), (written(step.formula), LINE)
        self.tab.fill(row, *across(symbol, formula, (value, _look(step)), (step.unit, LINE), (shown, ASIDE)))
        self.shown(step, Operand(step.value, cell_name(row, VALUE)), clause)

    def _named(self, step: Step) -> Operand:
        """A step's clause; that of a criterion comes after the name under which it would govern."""
        name, after = self._criteria.get(step.node), f"; {step.clause}"
        if not name or not step.expression or step.expression.op != "/":  # An interaction has no one name.
            return Operand(step.clause)
        formula = f"IFERROR({self._formulas.part(name)}&{literal(after)},{literal(step.clause)})"
        return Operand(name.value + after, formula if name.live else None)

    def _notice(self, layout: Layout, idle: Area) -> None:
        """A printed line that says where the idle steps are, and warns once one of them may count."""
        tab, where = self.tab, f"rows {idle.top} to {idle.bottom}"
        same = [f"{self._formulas.condition(one)}={literal(bool(one.value))}" for one in layout.conditions]
        same = [aside(tab, "a branch is as exported", Operand(True, one)) for one in same]
        holds = aside(tab, "no step below the print counts", Operand(True, f"AND({','.join(same or ['TRUE'])})"))
        quiet = f"The steps that do not count for these inputs are not printed. They stand in {where} of this sheet."
        loud = f"This print may lack steps that now count. Select {where} of this sheet, and print them too."
        tab.row += 1
        tab.across(tab.row, 1, Operand(quiet, f"IF({holds},{literal(quiet)},{literal(loud)})"), ASIDE, quiet)
        tab.highlight(Area(tab.row, 1, tab.row, CLAUSE), f"NOT({absolute(holds)})", looks.REFUSED)


def _criteria(governing: Node | None) -> dict[Node | None, Node]:
    """The name of each utilisation, from the choice among them of the one that governs."""
    names: dict[Node | None, Node] = {}
    choice, rivals = governing.args[1] if governing and governing.op == "if" else None, []
    while choice and choice.op == "if" and choice.args[0].op == "=":
        test, name, choice = choice.args
        rival, worst = test.args
        if worst.name != "u":
            break
        names[rival], rivals = name, list(worst.args[0].args)
        if len(names) == len(rivals) - 1:
            return names | {rivals[-1]: choice}
    return names


def _look(step: Step) -> looks.Look:
    if _UTILISATION.fullmatch(step.symbol):
        return looks.UTILISATION
    if step.unit == "kN":
        return looks.FORCE
    if step.unit or not step.expression:
        return looks.COMPUTED
    if step.expression.op == "/" and step.symbol.startswith("n_") and all(map(_is_whole, step.expression.args)):
        return looks.GIVEN  # Such as the fasteners in a row: decimals show only if there are any.
    return looks.WHOLE if _is_whole(step.expression) else looks.COMPUTED


@lru_cache(1024)
def _is_whole(node: Node) -> bool:
    """Whether it is a whole number for all inputs."""
    if node.op == "floor" or (node.op == "round" and node.args[1].value == 0):
        return True
    if not node.live:
        return type(node.value) in (int, float) and node.value % 1 == 0
    return node.op in (SYMBOL, "+", "-", "*", "min", "max", "if") and all(map(_is_whole, node.args[node.op == "if" :]))
