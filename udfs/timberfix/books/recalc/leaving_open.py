"""Calls a `_CHECK` function and learns, in the same run, which limits it leaves open."""

from collections.abc import Sequence
from typing import Any

from timberfix.errors import TimberfixError
from timberfix.functions import CellError, Check, ranges
from timberfix.rules.limits import Limit
from timberfix.rules.working import Watching
from timberfix.tables import Release


def checked(check: Check, args: Sequence[Any], tables: Release) -> tuple[Any, tuple[Limit, ...]]:
    """What `Check.call` gives, and the limits that any of its cells leaves open."""
    limits: dict[Limit, None] = {}

    def cell(values: Sequence[Any]) -> Any:
        w = Watching(tables)
        result = check._cell(w, values)
        if type(result) is not CellError:
            limits.update(w.limits)
        return result

    if list not in map(type, args):
        return cell(args), tuple(limits)
    try:
        size = ranges.shape(args, check.names)
    except TimberfixError as refusal:
        return CellError.of(refusal), ()
    grid = ranges.each(cell, args, *size)
    return grid[0][0] if size == (1, 1) else grid, tuple(limits)
