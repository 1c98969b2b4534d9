"""Checks the connections of one sheet."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from timberfix.books.schedule.check.family import Family
from timberfix.books.schedule.check.load_cases import Forces, Pairs, bind_forces
from timberfix.books.schedule.read.table import Column, Floats, Ints, Pool, Progress, Table, groups
from timberfix.books.schedule.understand import headings, result_headings
from timberfix.books.schedule.understand.answers import Answers
from timberfix.books.schedule.understand.binding import Binding, doubt_shared_columns
from timberfix.books.schedule.understand.layout import Block, Layout
from timberfix.books.schedule.understand.products import family_of, why_unknown
from timberfix.books.schedule.understand.questions import Question, naming
from timberfix.functions import Arg, units
from timberfix.rules.interaction import passes
from timberfix.rules.limits import in_one_line
from timberfix.tables import Release

STATUSES = ("", "OK", "FAIL", "INVALID")
OK, FAIL, INVALID = 1, 2, 3


def no_progress(stage: str, share: float) -> None:
    """For a caller that shows none."""


@dataclass
class Job:
    """What a schedule is checked with. `loads` are the sheets of a file of forces."""

    tables: Release
    answers: Answers = field(default_factory=Answers)
    loads: list[Table] | None = None
    suggest: bool = True
    progress: Progress = no_progress
    path: str = ""


class CheckedSheet:
    """A sheet and its results. Each array has an entry for every row of the table; texts are codes in `texts`."""

    def __init__(self, table: Table, layout: Layout, job: Job, forces: list[Forces] | None) -> None:
        self.table, self.layout, self.has_cases = table, layout, forces is not None
        self._job, self._forces, self._done, self._pool = job, forces, 0.0, Pool()
        self.utilisation = np.full(table.height, np.nan)
        self.status, self.governing, self.notes, self.suggestion, self.case, self.family, self.block = np.zeros(
            (7, table.height), np.int32
        )
        self.family -= 1
        self.open = Column.constant((), table.height)
        """A tuple of what each row leaves open."""
        self.families: list[Family] = []
        self.capacities: dict[str, Floats] = {}
        self.questions: list[Question] = []
        self.keeps_cases = False
        """Whether an earlier check's column `case` stays, so that the next check asks for the forces too."""
        self.heading_faults = np.zeros(table.height, bool)
        """The rows that are INVALID because of the headings."""
        for number, block in enumerate(layout.blocks):
            self.block[block.rows], self.status[block.rows] = number, INVALID
            self._check_block(block)
        self.rows = np.flatnonzero(self.status)
        self.texts = self._pool.column(self.notes).values

    @property
    def open_texts(self) -> Column:
        return self.open.map(in_one_line)

    def withhold(self, question: Question, rows: Ints | None = None) -> None:
        """Take back each OK among some rows, or among all, for a doubt that shows only after the check."""
        rows = self.rows if rows is None else rows
        rows = rows[self.status[rows] == OK]
        self.status[rows], self.governing[rows], self.notes[rows] = INVALID, 0, self._pool.code(question.note)
        for sizes in (self.utilisation, *self.capacities.values()):
            sizes[rows] = np.nan
        self.open = self.open.overlaid(rows, Column.constant((), len(rows)))
        self.texts = self._pool.column(self.notes).values

    def _coded(self, texts: Column) -> Ints:
        return self._pool.codes(texts.values)[texts.codes]

    def _check_block(self, block: Block) -> None:
        tables = self._job.tables
        joins = [(forces, forces.join(block)) for forces in self._forces or ()]
        if block.code is None:
            self._refuse_uncoded(block)
            return
        codes = self.table.columns[block.code].take(block.rows)
        families = Column.of(family_of(cell, tables) for cell in codes.values)
        bound = []
        for places in groups(families.codes[codes.codes]):
            rows = block.rows[places]
            if check := families.at(codes.codes[places[0]]):
                own = Binding(check, block, rows, tables, self._job.answers, elsewhere=["duration"] * self.has_cases)
                theirs = [(forces, _among(pairs, places)) for forces, pairs in joins]
                bound.append((own, [bind_forces(own, *pair) for pair in theirs if len(pair[1].cases)]))
            else:
                self.notes[rows] = self._coded(codes.take(places).map(lambda cell: why_unknown(cell, tables)))
        doubt_shared_columns([own for own, _ in bound])
        for forces, _ in joins:
            doubt_shared_columns([one.binding for _, theirs in bound for one in theirs if one.forces is forces])
        for own, joined in bound:
            self._check_family(Family(own, joined if self.has_cases else None))

    def _refuse_uncoded(self, block: Block) -> None:
        tables, rows = self._job.tables, block.rows[:200]
        labels = [
            heading.label
            for column, heading in block.headings.items()
            if self.table.columns[column].take(rows).where(lambda cell: family_of(cell, tables) is not None).any()
        ]
        options = tuple(naming(f"{label} is the code", (label, "code")) for label in labels)
        question = Question("code", 'no column gives the product code; head it "code"', options, self.table.name)
        self.questions += [question] * bool(len(rows))
        self.notes[block.rows], self.heading_faults[block.rows] = self._pool.code(question.note), True

    def _check_family(self, family: Family) -> None:
        self.family[family.rows] = len(self.families)
        self.families.append(family)
        self.questions += family.questions
        self.notes[family.rows] = self._coded(family.refusals.reasons)
        self.heading_faults[family.rows] = family.refusals.by_headings
        rows = family.rows[family.judge(self._advance, suggest=self._job.suggest)]
        if not len(rows):
            return
        valid, texts = ~np.isnan(family.utilisation), self._coded(family.texts)
        self.utilisation[rows] = family.utilisation
        self.status[rows] = np.where(valid, np.where(passes(family.utilisation), OK, FAIL), INVALID)
        self.governing[rows] = np.where(valid, texts, 0)
        self.notes[rows] = np.where(valid, self._coded(family.notes), texts)
        self.suggestion[rows], self.case[rows] = self._coded(family.suggestion), self._coded(family.case)
        self.open = self.open.overlaid(rows[valid], family.open.take(np.flatnonzero(valid)))
        for arg in family.binding.check.args:
            if arg.name in family.capacities and (arg.required or not np.isnan(family.capacities[arg.name]).all()):
                self._keep_capacity(family, arg, family.capacities[arg.name][valid], rows[valid])

    def _advance(self, more: float) -> None:
        self._done += more
        self._job.progress("Checking", self._done / self.table.height)

    def _keep_capacity(self, family: Family, arg: Arg, sizes: Any, rows: Ints) -> None:
        """In the unit of its load's column, so that the two can be compared."""
        stated = {source.unit or arg.unit for binding in family.bindings for source in binding.sources[arg.name]}
        unit = min(stated) if len(stated) == 1 and not headings.same_unit(min(stated), arg.unit) else arg.unit
        label = result_headings.capacity(arg.name, unit)
        if label not in self.capacities:
            self.capacities[label] = np.full(self.table.height, np.nan)
        self.capacities[label][rows] = units.convert(sizes, arg.unit, unit)


def _among(pairs: Pairs, places: Ints) -> Pairs:
    """The pairs of some of a block's rows, which are counted anew."""
    theirs = np.isin(pairs.connections, places)
    return Pairs(np.searchsorted(places, pairs.connections[theirs]), pairs.cases[theirs])
