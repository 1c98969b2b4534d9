"""Runs a function so as to give its working. A cell needs none of this, and its first call does not wait for it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from timberfix.errors import TimberfixError
from timberfix.functions import provenance
from timberfix.functions.cells import CellError
from timberfix.functions.declaration import Function
from timberfix.functions.explanation import Explanation
from timberfix.rules.expressions import SYMBOL, Node
from timberfix.rules.recording import Live, Recording
from timberfix.rules.tracing import value_of
from timberfix.rules.working import Noting, Step
from timberfix.tables import Release


def explained(function: Function, values: Sequence[Any], tables: Release, *, live: bool) -> Explanation:
    """See `Function.explain`."""
    return provenance.citing(partial(_with_steps, function, values, Live if live else Recording), tables)


def remarked(function: Function, values: Sequence[Any], tables: Release) -> Explanation:
    """See `Function.remarked`."""
    if tables.manifest.get("based_on"):
        return explained(function, values, tables, live=False)
    return _without_steps(function, values, Noting(tables, function.basis))


def _without_steps(function: Function, values: Sequence[Any], w: Noting) -> Explanation:
    value, error = None, None
    try:
        value = function.worked(w, values)
    except TimberfixError as refusal:
        error = CellError.of(refusal)
    release, left_open = f"release {w.tables.name}, digest {w.tables.digest}", () if error else tuple(w.open)
    remarks = w.governing, w.basis, tuple(w.notes), tuple(w.omissions), release, left_open
    return Explanation(function.name, value, error, (), *remarks)


def _with_steps(function: Function, values: Sequence[Any], kind: type[Recording], tables: Release) -> Explanation:
    w = kind(tables, function.basis)
    found = _without_steps(function, values, w)
    for symbol, part in () if found.error else _results(function, found.value):
        inner = w.trace.node(part)
        node = Node(SYMBOL, (inner,), value_of(part), inner.live, symbol)
        unit = function.unit_of(symbol.partition(".")[2], values)
        w.steps.append(Step(symbol, "", node.value, unit, w.governing, "result", node, w.governing_node))
    return found._replace(
        value=tuple(map(value_of, found.value)) if isinstance(found.value, tuple) else value_of(found.value),
        steps=tuple(w.steps),
        guards=tuple(w.trace.guards.values()),
        remarks=tuple(w.remarks),
        untraced=tuple(w.trace.untraced),
        joint=w.geometry,
        actions=tuple(w.actions.values()),
        codes=tuple(w.trace.codes.get(holds, "") for holds in w.trace.guards),
    )


def _results(function: Function, value: Any) -> list[tuple[str, Any]]:
    if isinstance(value, tuple):
        return [(f"{function.name}.{part}", cell) for part, cell in zip(function.parts, value, strict=True)]
    return [] if isinstance(value, list) else [(function.name, value)]
