"""Where each step of a working stands, so that a long one prints on two pages and the sheet still has them all."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from timberfix.books.live.looks import ASIDE, LINE
from timberfix.books.live.measuring import height
from timberfix.books.live.notation import written
from timberfix.books.live.tabs import Tab
from timberfix.functions.explanation import Explanation
from timberfix.rules import expressions
from timberfix.rules.expressions import Node
from timberfix.rules.working import Step

WIDTHS = (12, 9.5, 8, 26, 13, 13, 8, 37)
"""A row has a symbol, a text across four columns, a value, a unit and a clause; or two table values, with no text."""
_WIDE, _MANY_STEPS = (12, 9.5, 8, 31, 13, 13, 8, 44), 150
"""A long working prints smaller in any case, so its texts may have more room."""
TEXT, VALUE, CLAUSE = 2, 6, 8


def widths(found: Explanation) -> Sequence[float]:
    return _WIDE if len(found.steps) > _MANY_STEPS else WIDTHS


def across(symbol: Any, text: Any, *rest: Any) -> list[Any]:
    """A row's five cells, as `Tab.line` and `Tab.band` take them."""
    return [symbol, text, *[...] * (VALUE - TEXT - 1), *rest]


class Layout(NamedTuple):
    """The `idle` steps stand below the print. None of them counts while the `conditions` keep their values."""

    printed: Sequence[Step]
    idle: Sequence[Step] = ()
    conditions: Sequence[Node] = ()


def arranged(steps: Sequence[Step], found: Explanation, tab: Tab, more: float) -> Layout:
    """All steps print if they fit on two pages, with what is on the sheet and `more` points."""
    formula, clause = sum(tab.widths[TEXT - 1 : VALUE - 1]), tab.widths[CLAUSE - 1]
    for step in steps:
        more += max(height(written(step.formula), formula, LINE.size), height(step.clause, clause, ASIDE.size))
    if more <= tab.room(2):
        return Layout(steps)
    idle, conditions = _idle(steps, found)
    return Layout([step for step in steps if step not in idle], idle, conditions)


def _idle(steps: Sequence[Step], found: Explanation) -> tuple[list[Step], list[Node]]:
    """The steps that serve only a branch which is not taken, and the conditions that decide this."""
    used = {symbol for step in steps if step.expression for symbol in expressions.symbols(step.expression)}
    waiting = [step.node for step in steps if step.node and step.node not in used]
    waiting += [step.expression for step in found.steps if step.role == "result" and step.expression]
    waiting += [guard[0] for guard in found.guards]
    counting: set[Node] = set()
    passed: list[tuple[Node, Node]] = []
    while waiting:
        if (node := waiting.pop()) in counting:
            continue
        counting.add(node)
        if node.op == "if":
            condition, taken, other = _branches(node)
            waiting += condition, taken
            passed.append((condition, other))
        elif node.op == "/" and node.args[0].op == "if" and _is_nothing(_branches(node.args[0])[1]):
            waiting.append(node.args[0])  # A force that does not act needs no resistance.
            passed.append((node.args[0].args[0], node.args[1]))
        else:
            waiting += node.args
    idle = [step for step in steps if step.node not in counting]
    nodes = {step.node for step in idle}
    deciding = (condition for condition, other in passed if not nodes.isdisjoint(expressions.symbols(other)))
    return idle, list(dict.fromkeys(deciding))


def _branches(choice: Node) -> tuple[Node, Node, Node]:
    """The condition, the branch that is taken, and the other."""
    condition, one, other = choice.args
    return (condition, one, other) if condition.value else (condition, other, one)


def _is_nothing(node: Node) -> bool:
    return not node.live and node.value == 0
