"""Joins tables of forces to a schedule's connections."""

import unicodedata
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from timberfix.books.schedule.read.table import Column, Ints, Pool, distinct, objects, text_of
from timberfix.books.schedule.understand import cells, headings, words
from timberfix.books.schedule.understand.answers import FORCES_OF, MARK, Answers
from timberfix.books.schedule.understand.binding import Binding
from timberfix.books.schedule.understand.forces import heads_a_force, place_of
from timberfix.books.schedule.understand.layout import Block
from timberfix.books.schedule.understand.questions import Option, Question, ignoring_all, naming
from timberfix.books.wording import counted

OTHER_MARKS = "other marks"
"""The answer that dismisses all named forces with no connection, in the one run."""
_NAMED = 8
_USUAL_UNITS = ("kN", "N", "kips", "lbf", "kN·m", "kip-ft", "kip-in")


class Pairs(NamedTuple):
    """For each case its connection's place in the schedule's block, and its own in the block of forces."""

    connections: Ints
    cases: Ints


class Forces:
    """One table of forces. `is_one_of_several` tells that its sheet's name may be its load case's."""

    def __init__(self, block: Block, answers: Answers, *, is_one_of_several: bool) -> None:
        self.block, self._answers, self.is_one_of_several = block, answers, is_one_of_several
        self._keys: list[int] = []
        self.remarks: dict[str, None] = {}
        self._leave_out_cases()
        self._claimed = np.zeros(len(block.rows), bool)
        found = block.headings
        self._places = {place_of(heading): column for column, heading in reversed(found.items()) if heading.name}
        self._places.pop("", None)
        told = [column for column, heading in found.items() if heading.meaning == MARK]
        marks = [column for key in words.MARK_KEYS for column, heading in found.items() if heading.key == key]
        places = [self._places[place] for place in words.PLACE_KEYS if place in self._places and place != "story"]
        self._marks = told or [*marks[:1], *places] or [min(found)]
        block.mark, block.labels = self._marks[0], {*self._marks, *self._places.values()}

    def _leave_out_cases(self) -> None:
        """Those that are no design loads by their names, if the user says so."""
        block = self.block
        for column, heading in block.headings.items():
            if words.CASE_KEY.fullmatch(heading.key) or words.BASIS_KEY.fullmatch(heading.key):
                said = _cells(block, column).map(words.below_design)
                out = said.where(lambda word: word and self._answers.dismiss(f"cases {word}"))
                if out.any():
                    block.rows = block.rows[~out]
                    self.remarks[f'Left out by their "{heading.text}": {counted(int(out.sum()), "row")}.'] = None

    @cached_property
    def names(self) -> Column:
        """Each case's name: from its column, or else its sheet or its row."""
        block, table = self.block, self.block.table
        columns = [at for at, one in block.headings.items() if words.CASE_KEY.fullmatch(one.key)]
        columns.sort(key=lambda at: not block.headings[at].meaning)
        names = table.columns[columns[0]].take(block.rows).map(text_of) if columns else None
        names = names or Column.constant("", len(block.rows))
        blank = np.flatnonzero(~names.where(bool))
        if self.is_one_of_several:
            return names.overlaid(blank, Column.constant(table.name, len(blank)))
        return names.overlaid(blank, Column.of(f"row {number}" for number in table.numbers[block.rows[blank]].tolist()))

    @property
    def numbers_single_cases(self) -> bool:
        """Whether a bare number is a single load case: Robot's `Bar/Node/Case` marks a combination with `(C)`."""
        return any(words.CASE_KEY.fullmatch(one.key) and "/" in one.group for one in self.block.headings.values())

    def join(self, schedule: Block) -> Pairs:
        """The first way of matching rows that matches any."""
        for theirs, ours in self._ways(schedule):
            pool = Pool()
            wanted = _keys([_cells(schedule, column) for column in theirs], pool)
            given = _keys([self._cells(column) for column in ours], pool)
            order = np.argsort(given, kind="stable")
            starts, ends = given[order].searchsorted(wanted), given[order].searchsorted(wanted, "right")
            counts = np.where(wanted > 0, ends - starts, 0)
            if counts.any():
                connections = np.repeat(np.arange(len(wanted)), counts)
                cases = order[np.arange(counts.sum()) + np.repeat(starts - np.cumsum(counts) + counts, counts)]
                self._claimed[cases], self._keys = True, ours
                self.block.labels |= set(ours)
                schedule.labels |= set(theirs)
                pairs = zip(theirs, ours, strict=True)
                by = (f'"{self.block.headings[b].text}" to "{schedule.headings[a].label}"' for a, b in pairs)
                self.remarks[f"Forces were matched by {' and '.join(by)}."] = None
                return Pairs(connections, cases)
        return Pairs(*np.zeros((2, 0), np.int64))

    def _ways(self, schedule: Block) -> Iterator[tuple[list[int], list[int]]]:
        """Columns of the schedule, and those of the forces that must agree with them."""
        first = self.block.headings[self._marks[0]]
        if first.key in words.MARK_KEYS:
            namesakes = [at for at, one in schedule.headings.items() if one.bare.casefold() == first.bare.casefold()]
            yield from (([at], self._marks[:1]) for at in (*namesakes, schedule.mark) if at is not None)
        places = {place_of(heading): column for column, heading in reversed(schedule.headings.items()) if heading.name}
        shared = [place for place in self._places if place in places]
        if shared and shared != ["story"]:
            yield [places[place] for place in shared], [self._places[place] for place in shared]
        if schedule.mark is not None:
            yield [schedule.mark], self._marks[:1]

    def _cells(self, column: int) -> Column:
        """RFEM gives a member's number on its first row only, and the user may say the same of a mark."""
        found, heading = _cells(self.block, column), self.block.headings[column]
        filled = found.where(bool)
        if filled.all() or not (place_of(heading) == "member" or self._answers.dismiss(f"gaps in {heading.text}")):
            return found
        self.remarks[f'A blank "{heading.text}" was taken to be the one above it.'] = None
        return Column(found.codes[np.maximum.accumulate(np.arange(len(filled)) * filled)], found.values)

    def unclaimed(self) -> Iterator[Question]:
        """Forces that belong to no connection, once every block of the schedule has been joined."""
        rows, block = np.flatnonzero(~self._claimed), self.block
        if not len(rows):
            return
        if (row := self._further_headings(block.rows[rows])) is not None:
            why = f"row {block.table.numbers[row]} of the forces has other headings or units than the first"
            yield Question("forces", f"{why}; make them alike, or give each table a sheet", (), block.table.name)
            return
        keys = self._keys or self._marks[:1]
        heading, columns = block.headings[keys[0]], [self._cells(column).take(rows) for column in keys]
        firsts, which = distinct([column.codes for column in columns])
        marks = Column(which, objects("/".join(column.at(row) for column in columns) for row in firsts.tolist()))
        named = [mark for mark in marks.values[np.argsort(firsts)] if mark.strip("/")]
        if self._answers.dismiss_once(OTHER_MARKS, (FORCES_OF + mark for mark in named)):
            left = []
        else:
            left = [mark for mark in named if not self._answers.dismiss(FORCES_OF + mark, quietly=True)]
        asked = set(left)
        if dropped := [mark for mark in named if mark not in asked]:
            self.remarks[f"Forces left out, as checked elsewhere: {heading.text} {', '.join(dropped)}."] = None

        def question(theirs: Ints, listed: str, options: list[Option]) -> Question:
            why = f"the schedule has no connection for {counted(len(theirs), 'row')} of the forces, from row "
            why += f"{block.table.numbers[block.rows[theirs[0]]]}: {heading.text} {listed}"
            return Question(heading.label, why, tuple(options), block.table.name)

        if left:
            others = [one.label for at, one in block.headings.items() if at in block.labels and at not in keys]
            options = [naming(f"{other} holds the marks", (other, MARK)) for other in others if not self._keys]
            texts = [FORCES_OF + mark for mark in left] if len(left) <= _NAMED else [OTHER_MARKS]
            options.append(ignoring_all(texts, "They are checked elsewhere"))
            listed = ", ".join(left[:_NAMED] + ["…"] * (len(left) > _NAMED))
            yield question(rows[marks.where(asked.__contains__)], listed, options)
        if len(blank := rows[marks.where(lambda mark: not mark.strip("/"))]):
            above = ignoring_all((f"gaps in {block.headings[at].text}" for at in keys), "A blank is the one above it")
            yield question(blank, "(blank)", [above] * bool(blank[0]))

    def _further_headings(self, rows: Ints) -> int | None:
        found = np.zeros(len(rows), bool)
        for column in (at for at, one in self.block.headings.items() if headings.is_force(one)):
            theirs = self.block.table.columns[column].take(rows)
            found |= cells.Worded(theirs).passing(heads_a_force)[theirs.codes]
        return int(rows[found.argmax()]) if found.any() else None


class Joined(NamedTuple):
    """The cases of one family in one table of forces."""

    forces: Forces
    pairs: Pairs
    binding: Binding


def bind_forces(own: Binding, forces: Forces, pairs: Pairs) -> Joined:
    """A table of forces gives what may differ from one load case to the next, and the schedule gives the rest."""
    check = own.check
    args = [arg for arg in check.args if headings.is_action(arg) or arg.name in ("duration", "alpha")]
    given = [name for name, sources in own.sources.items() if sources and name not in check.loads]
    given += ["duration"] * bool(own.answers.durations)
    given += [name for name in own.constants if name not in check.loads]
    stated = [source.unit for name in check.loads for source in own.sources[name] if source.unit]
    rows = forces.block.rows[pairs.cases]
    binding = Binding(check, forces.block, rows, own.tables, own.answers, args, given, stated)
    _doubt_units(binding, forces)
    if question := binding.missing.get("duration"):
        binding.missing["duration"] = question._replace(hint='--duration "CASE=DURATION"  (Each case has its own)')
    return Joined(forces, pairs, binding)


def _doubt_units(binding: Binding, forces: Forces) -> None:
    """An analysis program writes in its model's units, which need not be the function's."""
    sources = [(arg, one) for arg in binding.args if headings.is_action(arg) for one in binding.sources[arg.name]]
    is_export = any(one.axis or one.sign for _, one in sources)
    for arg, one in sources:
        if one.unit or one.doubt:
            continue
        if is_export:
            likely = dict.fromkeys([arg.unit, *(unit for unit in _USUAL_UNITS if headings.fits(unit, arg.unit))])
            why = f'heading "{one.heading.label}" has no unit, and an analysis program may write any'
            one.doubt = Question(one.heading.label, why, one.in_units(arg, likely))
        else:
            forces.remarks[f'The forces give no unit for "{one.heading.text}"; {arg.unit} was taken.'] = None


def _cells(block: Block, column: int) -> Column:
    return block.table.columns[column].take(block.rows).map(text_of)


def _key(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def _keys(columns: list[Column], pool: Pool) -> Ints:
    """A code for each row's key, which is 0 if a part of it is blank."""
    firsts, which = distinct([column.codes for column in columns])
    keys = zip(*(column.map(_key).values[column.codes[firsts]] for column in columns), strict=True)
    return pool.codes(key if all(key) else "" for key in keys)[which]
