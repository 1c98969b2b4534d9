"""The working behind one result."""

from typing import TYPE_CHECKING, Any, NamedTuple

from timberfix.functions.cells import CellError, Grid
from timberfix.rules.limits import Open
from timberfix.rules.working import FORMULA, INFERRED, PUBLISHED, Action, Step

if TYPE_CHECKING:
    from timberfix.rules.expressions import Node
    from timberfix.rules.geometry.joint import Joint
    from timberfix.rules.recording import Remark
    from timberfix.rules.tracing import Guard

HEADINGS = ("Symbol", "Formula", "Value", "Unit", "Clause")
MEANING_OF_BASIS = {
    PUBLISHED: "the model reproduces figures printed in the source",
    FORMULA: "the source or the code prints the equation, but no figure to compare with",
    INFERRED: "a step is not printed and had to be deduced; a note says which",
}
_IN_PLACE_OF_A_FORMULA = {"input": "(input)", "default": "(default)", "datum": "(table)", "result": "(result)"}


class Explanation(NamedTuple):
    """A result with its steps, or the error with the steps that led up to it."""

    function: str
    value: Any
    error: CellError | None
    steps: tuple[Step, ...]
    governing: str
    basis: str
    notes: tuple[str, ...]
    unchecked: tuple[str, ...]
    tables: str
    open: tuple[Open, ...] = ()
    guards: tuple["Guard", ...] = ()
    """In a live working, what must hold for its expressions to give the function's result, in the order met."""
    remarks: tuple["Remark", ...] = ()
    """The notes, open rules and omissions as expressions; in a live working, also those that may come to stand."""
    untraced: tuple["Node", ...] = ()
    """Values whose expression a rule lost, as by `math.sqrt`. They are guarded as unchanged."""
    joint: "Joint | None" = None
    """The geometry of a screwed, bolted or nailed joint, in bare numbers; also where a distance was refused."""
    actions: tuple[Action, ...] = ()
    """A check's loads, and the forces that follow from them, each beside its capacity."""
    codes: tuple[str, ...] = ()
    """For each guard, the error that the function gives where it fails; empty if it may give a result."""

    def rows(self) -> Grid:
        """The grid that TIMBER_EXPLAIN gives: headings, a step a row, then the remarks."""
        steps = [
            [step.symbol, step.formula or _IN_PLACE_OF_A_FORMULA[step.role], step.value, step.unit, step.clause]
            for step in self.steps
        ]
        if self.error:
            return [list(HEADINGS), _remark(f"Error {self.error.code}", self.error.reason), *steps]
        remarks = [
            *([("Governing", self.governing)] if self.governing else []),
            *(("Open", text) for text in dict.fromkeys(one.text for one in self.open)),
            ("Basis", f"{self.basis}: {MEANING_OF_BASIS[self.basis]}"),
            ("Tables", self.tables),
            *(("Note", note) for note in self.notes),
            *(("Not checked", subject) for subject in self.unchecked),
        ]
        return [list(HEADINGS), *steps, *(_remark(*remark) for remark in remarks)]


def _remark(label: str, text: str) -> list[str]:
    return [label, text, "", "", ""]
