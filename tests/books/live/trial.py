"""Changes the inputs of live workbooks in real LibreOffice with no add-in, and compares each result with Python's.

    python -m tests.books.live.trial [--changes N] [--seed N] [PREFIX...]

Every declared case of every function is exported. Each then gets changes of up to three numbers by up to half, values
on the limits that a search finds and just past them, and blanks, text and errors. The exit status is 1 for any wrong
result, or if more than one valid change in ten is refused.
"""

import argparse
import json
import math
import random
import re
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from tests.books.xlsx.making import fixed_array, make_book
from tests.support.calls import RELEASE, RULES
from tests.support.changes import changed
from tests.support.libreoffice import Office
from timberfix.books.recalc import recalculate
from timberfix.books.xlsx import Workbook, cell_name
from timberfix.functions import CellError, sampling
from timberfix.functions.kinds import Count

CHANGE, LIMIT, OTHER = "changed by up to half", "on or just past a limit", "blank, text or error"
SAME, BOTH_REFUSE, REFUSED, WRONG = OUTCOMES = "as Python", "both refuse", "only the sheet refuses", "wrong"
ERROR = CellError("#DIV/0!")
_IN_A_BOOK = 60
_SCRIPT = """
import json
from com.sun.star.beans import PropertyValue

def put(cell, value):
    if value is None or isinstance(value, (bool, dict)):
        cell.setFormula("" if value is None else "=1/0" if value == {{}} else "=%s()" % str(value).upper())
    elif isinstance(value, str):
        cell.setString(value)
    else:
        cell.setValue(value)

def read(cell):
    if cell.getError():
        return {{"error": cell.getString()}}
    return cell.getValue() if cell.FormulaResultType2 == 1 else cell.getString()

def run(desktop, context):
    with open({plan!r}, encoding="utf-8") as file:
        books = json.load(file)
    found = []
    for url, trials in books:
        document = desktop.loadComponentFromURL(url, "_blank", 0, (PropertyValue(Name="Hidden", Value=True),))
        document.calculateAll()
        document.lockControllers()
        document.addActionLock()
        given, results = document.Sheets.getByName("In"), document.Sheets.getByName("Out")
        for row, width, working, changes in trials:
            for column, new, _ in changes:
                put(given.getCellByPosition(column, row), new)
            cells = [results.getCellByPosition(column, row) for column in range(2 + width)]
            sheet = document.Sheets.getByName(working)
            found.append([read(cell) for cell in (*map(sheet.getCellRangeByName, ("B6", "H6")), *cells)])
            for column, _, old in changes:
                put(given.getCellByPosition(column, row), old)
        document.close(True)
    return found
"""


class Trial(NamedTuple):
    function: object
    exported: tuple
    kind: str
    args: list


def refuses(function, args):
    return isinstance(function.call(args, RELEASE), CellError)


def _state(function, args):
    """What changes at a limit: whether the call is refused, and whether something is open."""
    return refuses(function, args) or (bool(function.open(args, RELEASE)),)


def _numbers(function, args):
    return [n for n, value in enumerate(args) if type(value) in (int, float) and function.args[n].kind.numeric]


def _with(args, place, value):
    return [*args[:place], value, *args[place + 1 :]]


def at_a_limit(function, args, place, far):
    """The value on the nearest limit towards `far`, and those just either side of it."""
    near, start = float(args[place]), _state(function, args)
    whole = isinstance(function.args[place].kind, Count)
    if _state(function, _with(args, place, far)) == start:
        return []
    while abs(far - near) > (1 if whole else 1e-11 * max(1, abs(near))):
        middle = float((near + far) // 2) if whole else (near + far) / 2
        near, far = (middle, far) if _state(function, _with(args, place, middle)) == start else (near, middle)
    limit = round(float(f"{near:.8g}"), 9)
    step = 1e-6 * max(1, abs(limit))
    return [near, far, near + 0.5] if whole else [limit, limit - step, limit + step]


def _odd(function, args, rng):
    place = rng.randrange(len(args))
    value, options = args[place], function.args[place].kind.options(RELEASE)
    other_case = [value.swapcase()] if isinstance(value, str) else []
    return _with(args, place, rng.choice([None, "text", " ", "2", 0, 1, ERROR, *other_case, *options[:2]]))


def trials(function, args, rng, changes, limits):
    """`limits` is how many numbers are run to their limits, or None for all."""
    yield Trial(function, args, CHANGE, list(args))
    numbers = _numbers(function, args)
    for _ in range(changes if numbers else 0):
        yield Trial(function, args, CHANGE, changed(function, args, rng))
    for place in rng.sample(numbers, len(numbers))[:limits]:
        for far in (-1.0, 2e7):
            for value in at_a_limit(function, args, place, far):
                yield Trial(function, args, LIMIT, _with(args, place, value))
    for _ in range(max(2, changes // 3)):
        yield Trial(function, args, OTHER, _odd(function, args, rng))


def _width(function, args):
    return len(function.parts) if function.spills(args) else 1


def export(calls, path):
    """A live book with a call's arguments in a row of In, and in that row of Out its notes, open rules and result."""
    given, results = {}, {}
    for row, (function, args) in enumerate(calls, 1):
        given |= {cell_name(row, column): value for column, value in enumerate(args, 1) if value is not None}
        cells = ",".join(f"In!{cell_name(row, column)}" for column in range(1, len(args) + 1))
        results[f"A{row}"] = f'=TIMBER_NOTES("{function.name}",{cells})'
        results[f"B{row}"] = f'=TIMBER_OPEN("{function.name}",{cells})'
        area = f"C{row}:{cell_name(row, 2 + _width(function, args))}"
        results[f"C{row}"] = fixed_array(f"{function.name}({cells})", area)
    recalculate(make_book(path.with_stem("source"), {"In": given, "Out": results}), path, RELEASE, live=True)
    return [sheet.name for sheet in Workbook(path).sheets[3:]]


def wording(text):
    """A sheet rounds a figure in a message as it can."""
    return set(re.sub(r"-?[\d.]*\d([eE][+-]?\d+)?", "#", text).split())


def judge(trial, found):
    """The outcome, and what to say of it."""
    function, args = trial.function, trial.args
    governing, status, notes, left_open, *cells = found
    expected = function.call(args, RELEASE)
    errors = {cell["error"] for cell in [left_open, *cells] if isinstance(cell, dict)}
    if errors:
        stale = "export again" in str(status)
        code = (
            ERROR.code if ERROR in args else expected.code if isinstance(expected, CellError) and not stale else "#NUM!"
        )
        said = isinstance(status, str) and status and status == notes
        if errors != {code} or not said or not all(isinstance(cell, dict) for cell in [left_open, *cells]):
            return WRONG, f"refused with {found}"
        if not stale and not isinstance(expected, CellError):
            return WRONG, f"{status!r} does not say to export again, and Python gives {expected}"
        return (BOTH_REFUSE if isinstance(expected, CellError) else REFUSED), status
    if isinstance(expected, CellError):
        return WRONG, f"{cells} where Python refuses: {expected.reason}"
    expected = expected[0] if isinstance(expected, list) else [expected]
    if len(cells) != len(expected) or not all(
        one == other if isinstance(other, str) else math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
        for one, other in zip(cells, expected, strict=True)
    ):
        return WRONG, f"{cells} for {expected}"
    if wording(left_open) != wording(function.open(args, RELEASE)):
        return WRONG, f"open {left_open!r} for {function.open(args, RELEASE)!r}"
    if missing := wording(function.notes(args, RELEASE)) - wording(notes):
        return WRONG, f"notes {notes!r} lack {missing}"
    if governing != (mode := function.explain(args, RELEASE).governing) and not _is_a_tie(trial, governing):
        return WRONG, f"governed by {governing!r} for {mode!r}"
    return SAME, ""


def _is_a_tie(trial, governing):
    """Whether the mode that the sheet names governs after a change in the last digits."""
    function, args = trial.function, trial.args
    nearby = (
        _with(args, place, args[place] * scale) for place in _numbers(function, args) for scale in (1 - 1e-9, 1 + 1e-9)
    )
    return any(function.explain(one, RELEASE).governing == governing for one in nearby)


def run(calls, folder, *, changes, limits=None, seed=1):
    """Each trial with its outcome and what to say of it."""
    rng, plan, planned = random.Random(seed), [], []
    calls = [(function, args) for function, args in calls if not refuses(function, args)]
    for start in range(0, len(calls), _IN_A_BOOK):
        some, book, steps = calls[start : start + _IN_A_BOOK], Path(folder, f"live-{start}.xlsx"), []
        for row, ((function, args), working) in enumerate(zip(some, export(some, book), strict=False)):
            for trial in trials(function, args, rng, changes, limits):
                pairs = enumerate(zip(trial.args, args, strict=True))
                steps.append(
                    [row, _width(function, args), working, [[n, *pair] for n, pair in pairs if pair[0] is not pair[1]]]
                )
                planned.append(trial)
        plan.append([book.as_uri(), steps])
    Path(folder, "plan.json").write_text(json.dumps(plan, default=lambda error: {}), encoding="utf-8")
    found = Office(Path(folder, "office")).script(_SCRIPT.format(plan=str(Path(folder, "plan.json"))))
    return [(trial, *judge(trial, cells)) for trial, cells in zip(planned, found, strict=True)]


def refused_share(outcomes):
    """Of the changes that Python accepts, in functions with a numeric result."""
    counts = Counter(
        outcome for trial, outcome, _ in outcomes if trial.kind == CHANGE and "_SELECT" not in trial.function.name
        and trial.args != list(trial.exported)
    )  # fmt: skip
    return counts[REFUSED] / max(1, counts[REFUSED] + counts[SAME])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("prefixes", nargs="*", default=[""])
    parser.add_argument("--changes", type=int, default=10, help="for each declared case")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    functions = [function for function in RULES if function.name.startswith(tuple(options.prefixes))]
    calls = [(function, args) for function in functions for args in dict.fromkeys(sampling.cases(function))]
    with tempfile.TemporaryDirectory() as folder:
        outcomes = run(calls, folder, changes=options.changes, limits=4, seed=options.seed)
    by_function = defaultdict(list)
    for trial, outcome, said in outcomes:
        by_function[trial.function.name].append((trial, outcome, said))
        if outcome == WRONG:
            moved = {
                n: (old, new)
                for n, old, new in zip(trial.function.names, trial.exported, trial.args, strict=True)
                if old != new
            }
            print(f"WRONG {trial.function.name}{trial.exported} with {moved}: {said}")
    for name, some in by_function.items():
        if refused_share(some) > 0.05:
            reasons = Counter(said for trial, outcome, said in some if (trial.kind, outcome) == (CHANGE, REFUSED))
            print(
                f"{name} refuses {refused_share(some):.0%} of valid changes, most often: {reasons.most_common(1)[0][0]}"
            )
    print(f"{len(outcomes):,} trials on {len(calls)} calls of {len(functions)} functions")
    for kind in (CHANGE, LIMIT, OTHER):
        counts = Counter(outcome for trial, outcome, _ in outcomes if trial.kind == kind)
        print(f"  {kind}: " + ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in OUTCOMES))
    print(f"{refused_share(outcomes):.1%} of valid changes to numeric functions are refused")
    sys.exit(any(outcome == WRONG for _, outcome, _ in outcomes) or refused_share(outcomes) > 0.1)


if __name__ == "__main__":
    main()
