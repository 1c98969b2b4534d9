"""The connections of one block that one function checks: their load cases, and the worst of each."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from timberfix.books.schedule.check import case_doubts
from timberfix.books.schedule.check.load_cases import Forces, Joined, Pairs
from timberfix.books.schedule.compute import Cases, judge
from timberfix.books.schedule.read.table import Column, Floats, Ints, distinct, joined, text_of
from timberfix.books.schedule.understand import cells
from timberfix.books.schedule.understand.answers import SCOPE
from timberfix.books.schedule.understand.binding import Binding
from timberfix.books.schedule.understand.reading import Reading, Refusals
from timberfix.books.schedule.understand.rows import Rows

OWN_CASE = "schedule"
"""The name of the loads in the schedule's own row, beside those of a table of forces."""


class Case(NamedTuple):
    """One load case of a connection, from row `number` of its table. `loads` are in the function's units."""

    name: str
    number: int
    duration: str
    loads: dict[str, float]
    utilisation: float | None
    governing: str


class _Part(NamedTuple):
    """Load cases. `owners` are places among the family's rows; each case is in `rows` of the binding in `origins`."""

    owners: Ints
    names: Column
    origins: Ints
    rows: Ints
    values: list[Column]
    loads: list[Floats]


class Family:
    """Each attribute has an entry for each of `rows`, and is that of the row's worst case."""

    def __init__(self, binding: Binding, forces: list[Joined] | None) -> None:
        self.binding, self.rows, self._has_forces = binding, binding.rows, forces is not None
        self._own = own = Reading(binding, needs_loads=forces is None)
        self._height, check = len(self.rows), binding.check
        self._blank = Column.constant(None, self._height)
        rows = Rows(check, own.values, binding.tables)
        own.heed_text(rows)
        if own.directions is not None:
            own.stop_each(case_doubts.turning_shear(own.directions, np.arange(self._height), rows, binding.answers))
        self._directions: list[tuple[Floats, Ints]] = []
        self.refusals: Refusals = own.refusals
        self.questions = [one._replace(sheet=binding.block.table.name) for one in own.refusals.questions]
        self.bindings = [binding]
        self._worst: dict[int, int] = {}
        values = [own.values.get(name, self._blank) for name in check.names]
        names = Column.constant(OWN_CASE * self._has_forces, self._height)
        self._cases = _Part(
            np.arange(self._height), names, np.zeros(self._height, int), self.rows, values, list(own.loads.values())
        )
        self.arguments = values
        if forces is not None:
            parts = [self._from(*one) for one in forces]
            self._refuse_unloaded(parts)
            self._refuse_turning(rows)
            self._cases = _merged([*parts, _take(self._cases, np.flatnonzero(own.loaded))])

    def _from(self, forces: Forces, pairs: Pairs, binding: Binding) -> _Part:
        check, block = binding.check, forces.block
        reading, owners, names = Reading(binding), pairs.connections, forces.names.take(pairs.cases)
        shared = {name: column for name, column in self._own.values.items() if name not in check.loads}
        values = {name: shared.get(name, self._blank).take(owners) for name in check.names}
        for name, column in reading.values.items():
            if name in shared and name != "duration":  # A blank cell leaves the schedule's value.
                filled = np.flatnonzero(column.where(lambda value: value is not None))
                values[name] = values[name].overlaid(filled, column.take(filled))
            else:
                values[name] = column
        are_own = "duration" in reading.values
        is_assumed = values["duration"].where(lambda value: value is None) | (not are_own)
        values["duration"] = self._durations(forces, names, values["duration"], is_assumed, are_own)
        rows = Rows(check, values, binding.tables, are_cases=True)
        reading.heed_text(rows)
        reading.stop_each(case_doubts.single_actions(forces, names, reading))
        reading.stop_each(case_doubts.permanent_by_name(names, is_assumed, rows, binding.answers))
        reading.stop_each(case_doubts.loads_left_out(self._own, reading, owners))
        if reading.directions is not None:
            has_alpha = reading.values.get("alpha", Column.constant(None, len(owners))).where(lambda a: a is not None)
            self._directions.append((np.where(has_alpha, np.nan, reading.directions), owners))
        if not are_own:  # The check itself refuses these cases.
            reading.refusals.questions |= dict.fromkeys(
                case_doubts.without_duration(names, values["duration"], binding)
            )
        numbers = block.table.numbers[binding.rows]
        self._take_refusals(reading.refusals, owners, numbers, block.table.name)
        self.bindings.append(binding)
        return _Part(
            owners,
            names,
            np.full(len(owners), len(self.bindings) - 1),
            binding.rows,
            list(values.values()),
            list(reading.loads.values()),
        )

    def _durations(self, forces: Forces, names: Column, values: Column, is_assumed: Any, are_own: bool) -> Column:
        """A case's own cell counts first, then the user's answer. The schedule's serves a table with no such column."""
        rows = np.flatnonzero(is_assumed)
        told = names.take(rows).map(self.binding.answers.duration)
        is_told = told.where(bool)
        if not are_own and not is_told.all():
            forces.remarks["Load cases with no duration of their own have the one in the schedule."] = None
        return values.overlaid(rows[is_told], told.take(np.flatnonzero(is_told)))

    def _take_refusals(self, theirs: Refusals, owners: Ints, numbers: Ints, sheet: str) -> None:
        self.questions += [
            one._replace(why=one.why if SCOPE in one.why else SCOPE + one.why, sheet=sheet) for one in theirs.questions
        ]
        refused = np.flatnonzero(theirs.refused)
        firsts, reasons = refused[np.unique(owners[refused], return_index=True)[1]], theirs.reasons
        place = f"forces, {sheet}, row" if sheet else "forces, row"
        texts = Column.of(f"{place} {numbers[row]}: {reasons.at(row)}" for row in firsts.tolist())
        self.refusals.add(owners[firsts], texts, theirs.by_headings[firsts])

    def _refuse_turning(self, rows: Rows) -> None:
        if not self._directions or "alpha" not in rows.values:
            return
        directions, owners = map(np.concatenate, zip(*self._directions, strict=True))
        cases = replace(rows, values={"alpha": rows.values["alpha"].take(owners)})
        for flags, question in case_doubts.turning_shear(directions, owners, cases, self.binding.answers):
            self.refusals.stop(np.unique(owners[flags]), question)
            self.questions.append(question._replace(sheet=self.binding.block.table.name))

    def _refuse_unloaded(self, parts: list[_Part]) -> None:
        unloaded = np.ones(self._height, bool)
        for part in parts:
            unloaded[part.owners] = False
        self.refusals.stop(np.flatnonzero(unloaded), "the table of forces has no row for this connection")

    def judge(self, advance: Callable[[float], None], *, suggest: bool) -> Ints:
        """Compute every case of the rows that are not refused, and give those rows' places."""
        check = self.binding.check
        refused = self.refusals.refused
        self._cases = part = (
            _take(self._cases, np.flatnonzero(~refused[self._cases.owners])) if refused.any() else self._cases
        )
        if not len(part.owners):
            return part.owners
        blank = Column.constant(None, len(part.owners))
        arguments = [blank if name in check.loads else one for name, one in zip(check.names, part.values, strict=True)]
        cases = Cases(check, arguments, dict(zip(check.loads, part.loads, strict=True)), part.owners)
        share = self._height / len(part.owners)
        self._found, advice = judge(cases, self.binding.tables, lambda more: advance(more * share), suggest=suggest)
        starts = np.flatnonzero(np.diff(part.owners, prepend=-1))
        worst, places = starts, part.owners[starts]
        if self._has_forces:
            worst = np.lexsort((-np.nan_to_num(self._found.utilisation, nan=np.inf), part.owners))[starts]
            self.arguments = [
                one.overlaid(places, two.take(worst)) for one, two in zip(self.arguments, part.values, strict=True)
            ]
        found, self._worst = (
            self._found,
            dict(zip(places.tolist(), worst.tolist(), strict=True)) if self._has_forces else {},
        )
        self.utilisation, self.texts = found.utilisation[worst], found.texts.take(worst)
        self.case, self.suggestion = part.names.take(worst), advice.take(worst)
        self.capacities = {name: sizes[worst] for name, sizes in found.capacities.items()}
        self.open = _united(found.open, part.owners) if self._has_forces else found.open
        self.notes = self._notes(found.notes.take(worst), places)
        return places

    def _notes(self, notes: Column, places: Ints) -> Column:
        unused = {
            text: self._own.cells(column).where(cells.holds_something)[places]
            for column, text in self.binding.unused.items()
        }
        firsts, which = distinct([notes.codes, *unused.values()])
        texts = []
        for row in firsts.tolist():
            names = ", ".join(text for text, flags in unused.items() if flags[row])
            texts.append(
                f"Not used by {self.binding.check.name}: {names}. {notes.at(row)}".rstrip() if names else notes.at(row)
            )
        return Column.of(texts).take(which)

    def components(self, place: int) -> dict[str, str]:
        """The cells of a table of forces from which a row's worst case takes its shear's components and axial force."""
        if place not in self._worst:
            return {}
        binding, row = self.bindings[self._cases.origins[self._worst[place]]], self._cases.rows[self._worst[place]]
        sources = (one for some in binding.sources.values() for one in some if one.axis or one.sign)
        return {one.heading.text: text_of(binding.block.table.columns[one.column].at(row)) for one in sources}

    def cases(self, place: int) -> Iterator[Case]:
        """A row's load cases in their order, if it has them from a table of forces."""
        part, check = self._cases, self.binding.check
        durations = dict(zip(check.names, part.values, strict=True)).get("duration")
        for row in range(*np.searchsorted(part.owners, [place, place + 1])) if self._has_forces else ():
            utilisation = float(self._found.utilisation[row])
            yield Case(
                part.names.at(row),
                int(self.bindings[part.origins[row]].block.table.numbers[part.rows[row]]),
                text_of(durations.at(row) or "") if durations else "",
                {name: float(sizes[row]) for name, sizes in zip(check.loads, part.loads, strict=True)},
                None if np.isnan(utilisation) else utilisation,
                self._found.texts.at(row),
            )


def _take(part: _Part, rows: Ints) -> _Part:
    values, loads = [column.take(rows) for column in part.values], [sizes[rows] for sizes in part.loads]
    return _Part(part.owners[rows], part.names.take(rows), part.origins[rows], part.rows[rows], values, loads)


def _merged(parts: list[_Part]) -> _Part:
    """All the cases, by connection. Equal values share a code, so that each connection is still computed once."""
    owners, names, origins, rows, values, loads = zip(*parts, strict=True)
    columns = [joined(same) for same in zip(*values, strict=True)]
    sizes = [np.concatenate(same) for same in zip(*loads, strict=True)]
    whole = _Part(np.concatenate(owners), joined(names), np.concatenate(origins), np.concatenate(rows), columns, sizes)
    return _take(whole, np.argsort(whole.owners, kind="stable"))


def _united(left_open: Column, owners: Ints) -> Column:
    """For each connection, what any of its cases leaves open."""
    found: dict[int, dict[object, None]] = {}
    for row in np.sort(distinct([owners, left_open.codes])[0]).tolist():
        found.setdefault(int(owners[row]), {}).update(dict.fromkeys(left_open.at(row)))
    return Column.of(map(tuple, found.values())).map(tuple)
