"""The verdicts of many rows at once.

Rows of one shape share a traced call, whose expressions are worked out on arrays. A few rows, and those that a guard
turns away from every traced call, are called one by one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count

import numpy as np

from timberfix.books.schedule.compute.arrays import Arrays, Texts
from timberfix.books.schedule.compute.cases import ROUND_OFF, Loads, Verdicts
from timberfix.books.schedule.compute.connections import Connections, Shape
from timberfix.books.schedule.compute.paths import Path
from timberfix.books.schedule.read.table import Flags, Ints, distinct, groups, ordering
from timberfix.errors import TimberfixError
from timberfix.functions import Check
from timberfix.rules.interaction import Resistance
from timberfix.rules.limits import Limit, Open
from timberfix.rules.recording import Remark
from timberfix.rules.working import Noting
from timberfix.tables import Release

WORTH_TRACING = 48
"""Fewer rows than this are called sooner one by one than their way is traced."""
_WORTH_ARRAYS = 0.25
"""The same for a way that is traced already, as a share of that."""
_MOST_PATHS = 24
_ROWS_AT_ONCE, _VALUES_AT_ONCE = 32_768, 12_000_000


class Family:
    """One check, with what has been traced of it."""

    def __init__(self, check: Check, tables: Release) -> None:
        self.check, self.tables = check, tables
        self.paths: dict[tuple[str, Shape], list[Path]] = defaultdict(list)
        self.places: dict[Limit, int] = defaultdict(count().__next__)
        """Numbers the limits that are found open."""


class _Single(Noting):
    resistance: Resistance

    def resisted(self, found: Resistance) -> None:
        self.resistance = found


class Trial:
    """Each row's `utilisation`, NaN where it is refused, and the `limits` that it leaves open, a bit for each."""

    def __init__(self, family: Family, connections: Connections, which: Ints, loads: Loads) -> None:
        self._family, self._connections, self._which, self._loads = family, connections, which, loads
        self._pool = Texts()
        self.utilisation = np.full(len(which), np.nan)
        self.limits = np.zeros(len(which), np.uint64)

    def run(self, advance: Callable[[int], None] = lambda _: None) -> "Trial":
        """Rows that come in the order of their connections are the quickest."""
        codes, shapes, _ = self._connections
        alike = distinct([codes.codes, shapes.codes])[1]
        with np.errstate(all="ignore"):
            for rows in groups(alike[self._which]):
                rows = rows[ordering(self._which[rows])]
                place = self._which[rows[0]]
                paths = self._family.paths[codes.at(place), shapes.at(place)]
                while len(rows):
                    most = min(_ROWS_AT_ONCE, _VALUES_AT_ONCE // max((path.size for path in paths), default=3000))
                    self._of_one_shape(rows[:most], paths)
                    advance(len(rows[:most]))
                    rows = rows[most:]
        for row in np.flatnonzero(np.abs(self.utilisation - 1) < ROUND_OFF).tolist():
            self._call(row)
        return self

    def _of_one_shape(self, rows: Ints, paths: list[Path]) -> None:
        for path in list(paths):
            if len(rows) >= WORTH_TRACING * _WORTH_ARRAYS:
                rows = self._along(path, rows)
        in_vain = 0
        while len(rows) >= WORTH_TRACING and in_vain < 4:
            path = Path(self._family.check, self._arguments(rows[len(rows) // 2]), self._family.tables)
            before, rows = len(rows), self._along(path, rows)
            in_vain += before - len(rows) < WORTH_TRACING
            paths.insert(len(paths) * path.refused, path)
            del paths[_MOST_PATHS:]
        for row in rows.tolist():
            self._call(row)

    def _along(self, path: Path, rows: Ints) -> Ints:
        """Settle the rows that take a path or that it shows to be refused, and give the others."""
        which = self._which[rows]
        starts = np.diff(which, prepend=-1) != 0
        numbers = {name: values[which[starts]] for name, values in self._connections.numbers.items()}
        loads = {name: sizes[rows] for name, sizes in self._loads.items()}
        arrays = Arrays(numbers, np.cumsum(starts) - 1, loads, self._pool)
        following, refused, by_load = path.sorted(arrays)
        if following.any():
            following &= np.isfinite(arrays.by_row(path.result))
            self._keep(path, arrays, np.flatnonzero(following), rows[following])
        if refused.any():
            self._refuse(rows[refused], by_load[refused] | self._family.check.directed)
        return rows[~(following | refused)]

    def _keep(self, path: Path, arrays: Arrays, places: Ints, rows: Ints) -> None:
        self.utilisation[rows] = np.broadcast_to(arrays.by_row(path.result), len(arrays.which))[places]
        limits = np.zeros(len(arrays.which), np.uint64)
        for remark in path.open:
            if remark.limit and np.any(arrays(remark.when)):
                limits |= arrays.by_row(remark.when) * self._bit(remark.limit)
        self.limits[rows] = limits[places]

    def _bit(self, limit: Limit) -> np.uint64:
        return np.uint64(1 << self._family.places[limit] % 64)

    def _refuse(self, rows: Ints, by_load: Flags) -> None:
        """Only a verdict needs the reason."""

    def _arguments(self, row: int) -> list[object]:
        loads = {name: float(sizes[row]) for name, sizes in self._loads.items()}
        return self._connections.arguments(self._family.check, self._which[row], loads)

    def _call(self, row: int) -> _Single | TimberfixError:
        w = _Single(self._family.tables)
        try:
            self.utilisation[row] = self._family.check.worked(w, self._arguments(row))
        except TimberfixError as refusal:
            return refusal
        self.limits[row] = sum({self._bit(one.limit) for one in w.open})
        return w


class Judging(Trial):
    """A trial that also finds all that a row's verdict says."""

    def __init__(self, family: Family, connections: Connections, which: Ints, loads: Loads) -> None:
        super().__init__(family, connections, which, loads)
        self._texts, self._notes, self._open = np.zeros((3, len(which)), np.int32)
        self._capacities = {name: np.full(len(which), np.nan) for name in loads}

    def verdicts(self) -> Verdicts:
        texts, notes, left_open = (self._pool.column(codes) for codes in (self._texts, self._notes, self._open))
        everything = np.arange(len(self._which))
        texts, notes, left_open = (column.take(everything) for column in (texts, notes, left_open))
        return Verdicts(self.utilisation, texts, notes, left_open.map(tuple), self._capacities)

    def _keep(self, path: Path, arrays: Arrays, places: Ints, rows: Ints) -> None:
        super()._keep(path, arrays, places, rows)
        self._texts[rows] = arrays.texts(path.governing, places)
        for name, capacity in path.capacities.items():
            self._capacities[name][rows] = np.broadcast_to(arrays.by_row(capacity), len(arrays.which))[places]
        which, notes = self._standing(path.notes, arrays, places)
        self._notes[rows] = self._pool.codes(" ".join(dict.fromkeys(text for _, text in one)) for one in notes)[which]
        which, rules = self._standing(path.open, arrays, places)
        opens = (tuple(dict.fromkeys(Open(rule.limit, text) for rule, text in one if rule.limit)) for one in rules)
        self._open[rows] = self._pool.codes(opens)[which]

    def _standing(
        self, remarks: list[Remark], arrays: Arrays, places: Ints
    ) -> tuple[Ints, Iterator[list[tuple[Remark, str]]]]:
        """Each row's place among the distinct sets of remarks that stand, and those sets."""
        found: dict[Remark, Ints] = {}
        for remark in remarks:
            if np.any(arrays(remark.when)):
                stands = np.broadcast_to(arrays.by_row(remark.when), len(arrays.which))[places]
                found[remark] = np.zeros(len(places), np.int32)
                found[remark][stands] = arrays.texts(remark.text, places[stands])
        firsts, which = distinct([np.zeros(len(places), np.int32), *found.values()])
        text, sets = self._pool.value, zip(firsts, *(codes[firsts].tolist() for codes in found.values()), strict=True)
        return which, (
            [(one, text(code)) for one, code in zip(found, codes, strict=True) if code] for _, *codes in sets
        )

    def _refuse(self, rows: Ints, by_load: Flags) -> None:
        acting = (sizes[rows] != 0 for sizes in self._loads.values())
        firsts, which = distinct([self._which[rows], (rows + 1) * by_load, *acting])
        called = np.array([isinstance(self._call(row), _Single) for row in rows[firsts].tolist()])
        self._texts[rows] = self._texts[rows[firsts]][which]
        for row in rows[called[which]].tolist():  # An array's last bit put it over a limit that it meets.
            self._call(row)

    def _call(self, row: int) -> _Single | TimberfixError:
        found, code = super()._call(row), self._pool.code
        if isinstance(found, TimberfixError):
            self._texts[row] = code(str(found))
            return found
        self._texts[row], self._notes[row] = code(found.governing), code(" ".join(found.notes))
        self._open[row] = code(tuple(found.open))
        for name, capacity in found.resistance.capacities.items():
            self._capacities[name][row] = capacity
        return found
