"""Makes a working cite the office's source for the values that are the office's own.

No rule knows of this. The call is worked again with some of the office's changes undone, halving the set each time:
a change is used if undoing it alters the working. So a limit, or a point of an interpolation, counts as a datum does.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from timberfix.errors import TableError
from timberfix.functions.explanation import Explanation
from timberfix.rules.working import FORMULA, PUBLISHED, Step
from timberfix.tables import Release, Row, office
from timberfix.tables.entries import key_of
from timberfix.tables.office import Change
from timberfix.tables.table import shown
from timberfix.tables.trial import Trial

_Work = Callable[[Release], Explanation]
_SYMBOL = re.compile(r"\b[A-Za-z]\w*")
_NUDGE = 1 - 1e-10
"""Enough to show in a formula's twelve digits, and too little to cross a limit."""


def citing(work: _Work, tables: Release) -> Explanation:
    """The working that `work` gives with these tables, with the office's values cited."""
    found = work(tables)
    return found if isinstance(tables, Trial) else _cited(found, tables, work)


def _cited(found: Explanation, tables: Release, work: _Work) -> Explanation:
    try:
        changes = office.of(tables)
    except TableError as error:
        return _noted(found, [f"Office data: {error}, so any value may be the office's and not the cited source's."])
    if not changes:
        return found
    trials = tables.derived(_Trials)
    used = [changes[at] for at in _used(found, range(len(changes)), trials, work)]
    cited: dict[int, list[str]] = {}
    for change in used:
        at = changes.index(change)
        other = _tried(work, trials.undone(range(at, at + 1))) if change.old else None
        if other is None or other.error:
            other = _tried(work, trials.nudged(at))
        for place in {*_holding(found.steps, change), *_first_to_differ(found.steps, other.steps if other else ())}:
            cited.setdefault(place, []).append(_source(tables, change, found.steps[place].symbol))
    labels = {change.label for change in used}
    steps = tuple(_citing(step, cited[at], labels) if at in cited else step for at, step in enumerate(found.steps))
    return _noted(found._replace(steps=steps), [_note(tables, change) for change in used])


def _noted(found: Explanation, notes: list[str]) -> Explanation:
    basis = FORMULA if notes and found.basis == PUBLISHED else found.basis
    return found._replace(basis=basis, notes=(*notes, *found.notes))


class _Trials:
    """The releases that differ from an office's by some of its changes, each made once."""

    def __init__(self, tables: Release) -> None:
        self._tables, self._changes = tables, office.of(tables)
        self._made: dict[range | int, Release] = {}

    def undone(self, group: range) -> Release:
        if group not in self._made:
            self._made[group] = self._with([(self._changes[at], self._changes[at].old) for at in group])
        return self._made[group]

    def nudged(self, at: int) -> Release:
        """With the change's numbers a trifle less, other than those by which rows are found."""
        if at not in self._made:
            change = self._changes[at]
            rules = self._tables.manifest["tables"][change.table]
            fixed = {*rules["key"], *rules.get("refers", ()), *rules.get("whole", ())}
            cells = {name: x * _NUDGE for name, x in change.cells.items() if type(x) is float and name not in fixed}
            self._made[at] = self._with([(change, change.new and change.new | cells)])
        return self._made[at]

    def _with(self, replacements: list[tuple[Change, Row | None]]) -> Release:
        tables: dict[str, dict[object, Row | None]] = {}
        for change, row in replacements:
            if change.table not in tables:
                rules = self._tables.manifest["tables"][change.table]
                rows = Release.table(self._tables, change.table).rows
                tables[change.table] = {key_of(one, rules): one for one in rows}
            tables[change.table][change.key] = row
        return Trial(self._tables, {name: list(filter(None, rows.values())) for name, rows in tables.items()})


def _tried(work: _Work, trial: Release) -> Explanation | None:
    """None if a rule trips over a row that is gone, as when a screw stays and its diameter does not."""
    try:
        return work(trial)
    except (LookupError, ArithmeticError, TypeError, ValueError, StopIteration):
        return None


def _used(found: Explanation, group: range, trials: _Trials, work: _Work) -> list[int]:
    other = _tried(work, trials.undone(group))
    if other and _substance(other) == _substance(found):
        return []
    half = len(group) // 2
    within = [at for part in (group[:half], group[half:]) for at in _used(found, part, trials, work)] if half else []
    return within or list(group)  # If neither half matters alone, they matter together.


def _substance(found: Explanation) -> object:
    steps = [(step.symbol, step.formula, step.value, step.clause) for step in found.steps]
    return found.value, found.error and found.error.reason, steps, found.notes, [one.text for one in found.open]


def _holding(steps: Sequence[Step], change: Change) -> Iterator[int]:
    """The steps that show one of the office's cells, or only convert its unit.

    It must be the very object, or stand under the column's name, since an equal number may be chance.
    """
    cells = {name: cell for name, cell in change.cells.items() if type(cell) is float or cell == change.label}
    for place, step in enumerate(steps):
        if step.role == "result" or _SYMBOL.search(step.formula):
            continue
        converted = step.symbol in cells and shown(cells[step.symbol]) in step.formula.split()
        if converted or any(step.value is cell for cell in cells.values()):
            yield place


def _first_to_differ(steps: Sequence[Step], others: Sequence[Step]) -> Iterator[int]:
    """The steps that differ from their counterparts, but not because a symbol in their formula does."""
    counterparts = dict(_numbered(others))
    moved: set[str] = set()
    for place, (name, step) in enumerate(_numbered(steps)):
        other = counterparts.get(name)
        if other and (step.formula, step.value) == (other.formula, other.value):
            continue
        if other and step.role != "result":
            symbols = _SYMBOL.findall(step.formula)
            other_numbers = step.formula != other.formula and symbols == _SYMBOL.findall(other.formula)
            if other_numbers or moved.isdisjoint(symbols):
                yield place
        moved.add(step.symbol)


def _numbered(steps: Sequence[Step]) -> Iterator[tuple[tuple[str, int], Step]]:
    seen: Counter[str] = Counter()
    for step in steps:
        seen[step.symbol] += 1
        yield (step.symbol, seen[step.symbol]), step


def _citing(step: Step, sources: list[str], labels: set[str]) -> Step:
    """A value loses the shipped citation. An equation keeps it, since only its numbers are the office's."""
    text = f"office data: {'; '.join(dict.fromkeys(sources))}"
    if not _SYMBOL.search(step.formula):
        name = step.clause.rpartition(", ")[0] if step.role == "input" else step.clause.partition(", ")[0]
        return step._replace(clause=f"{name}, {text}" if name and (step.role == "input" or name in labels) else text)
    clause, least, mode = step.clause.partition("; least: ")
    return step._replace(clause=f"{clause}, with {text}{least}{mode}".removeprefix(", "))


def _source(tables: Release, change: Change, column: str = "") -> str:
    sources = office.sources(tables, change)
    if column in sources:
        return sources[column]
    texts = [] if column in change.cells else list(dict.fromkeys(sources.values()))
    if office.unsourced(tables, change):
        where = "see its manifest" if office.remark_on(tables, change.table) else "source not stated"
        texts.append(f"release {tables.name}, {where}")
    return "; ".join(texts)


def _note(tables: Release, change: Change) -> str:
    remark = office.unsourced(tables, change) and office.remark_on(tables, change.table)
    said = f", which says “{remark}”" if remark else ""
    return f"Office data: {change} ({_source(tables, change)}{said})."
