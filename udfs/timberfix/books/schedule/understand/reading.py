"""Reads one family's rows as its arguments, and stops each row about which something is in doubt."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from timberfix.books.schedule.read.table import Column, Flags, Floats, Ints, Pool, distinct, objects
from timberfix.books.schedule.understand import cells, headings, statements
from timberfix.books.schedule.understand.binding import Binding
from timberfix.books.schedule.understand.cells import Fault, HeadingFault, Source, read_column
from timberfix.books.schedule.understand.questions import Question, ignoring, naming
from timberfix.books.schedule.understand.rows import Rows
from timberfix.errors import TimberfixError
from timberfix.functions import Arg
from timberfix.functions.kinds import Load

_OVERLONG = "the row has more cells than there are headings; is there a separator in a cell without quotes?"


def _smaller(arg: Arg, sources: list[Source]) -> str:
    return f"{sources[0].heading.scope}the smaller {arg.name}"


class Refusals:
    """Why rows cannot be checked. A row keeps its first reason, but every question is kept.

    `by_headings` are the rows that no cell of their own could cure.
    """

    def __init__(self, height: int) -> None:
        self._pool, self._codes = Pool(), np.zeros(height, np.int32)
        self.by_headings = np.zeros(height, bool)
        self.questions: dict[Question, None] = {}

    @property
    def reasons(self) -> Column:
        return self._pool.column(self._codes)

    @property
    def refused(self) -> Flags:
        return np.not_equal(self._codes, 0)

    def add(self, rows: Ints, reasons: Column, by_headings: Any = False) -> None:
        codes = self._pool.codes(reasons.values)[reasons.codes]
        new = (self._codes[rows] == 0) & (codes != 0)
        self.by_headings[rows[new & by_headings]] = True
        self._codes[rows[new]] = codes[new]

    def stop(self, rows: Ints, reason: str | Question, *, by_headings: bool = False) -> None:
        if len(rows):
            self.add(rows, Column.constant(reason if isinstance(reason, str) else reason.note, len(rows)), by_headings)
            if isinstance(reason, Question):
                self.questions[reason] = None


class Reading:
    """`values` are the cell values of each argument that has a column, and `loads` the sizes of every load.

    Unless it `needs_loads`, a row may leave its loads out; `loaded` are the rows that do not.
    """

    def __init__(self, binding: Binding, *, needs_loads: bool = True) -> None:
        self.binding, self._block, self._height = binding, binding.block, len(binding.rows)
        self.refusals = Refusals(self._height)
        self._all = np.arange(self._height)
        check = binding.check
        self._stop(np.isin(binding.rows, self._block.overlong), _OVERLONG)
        self.loaded = np.full(self._height, needs_loads)
        for arg in check.args if not needs_loads else ():
            for source in binding.sources[arg.name] if headings.is_action(arg) else ():
                self.loaded |= self.cells(source.column).where(cells.holds_a_load)
        for name, question in binding.missing.items():
            self._stop(self.loaded if name in check.loads else True, question, by_headings=True)
        for question in binding.faults:
            self._stop(True, question, by_headings=True)
        self.values: dict[str, Column] = {}
        self.loads: dict[str, Floats] = {}
        self.directions: Floats | None = None
        """Of a shear that has two components: degrees from the first, and NaN where there is no shear."""
        for arg in check.args:
            if isinstance(arg.kind, Load):
                self._read_load(arg, arg.kind)
            elif binding.sources[arg.name]:
                self.values[arg.name] = self._with_constant(arg, self._argument(arg, binding.sources[arg.name]))
                self._stop_faults(self.values[arg.name], True)
            elif text := binding.constants.get(arg.name):
                self.values[arg.name] = self._constant(arg, text, self._height)
                self._stop_faults(self.values[arg.name], True)
        self._stop_doubts()

    def cells(self, column: int) -> Column:
        return self._block.table.columns[column].take(self.binding.rows)

    def _constant(self, arg: Arg, text: str, height: int) -> Column:
        typed = Column.of([text]).take(np.zeros(height, int))
        return read_column(typed, arg, Source(-1, headings.parse(arg.name)), ".", self.binding.tables)

    def _with_constant(self, arg: Arg, values: Column) -> Column:
        """The user's value for all rows serves the blank cells of a schedule's column too."""
        binding = self.binding
        if len(binding.args) == len(binding.check.args) and any(value is None for value in values.values.tolist()):
            blank = np.flatnonzero(values.where(lambda value: value is None))
            if len(blank) and (text := binding.answers.constant(arg.name)):
                return values.overlaid(blank, self._constant(arg, text, len(blank))).take(self._all)
        return values

    def _stop(self, flags: Any, reason: str | Question, *, by_headings: bool = False) -> None:
        self.refusals.stop(self._all[np.broadcast_to(flags, self._height)], reason, by_headings=by_headings)

    def stop_each(self, doubts: Iterable[tuple[Any, Question]]) -> None:
        for flags, question in doubts:
            self._stop(flags, question)

    def heed_text(self, rows: Rows) -> None:
        """Stop the rows that do not bear out what is said of them."""
        binding = self.binding
        for flags, question, is_general in statements.unheeded(
            binding.said(rows), rows, binding.absent, binding.answers
        ):
            self._stop(flags, question, by_headings=is_general)

    def _stop_doubts(self) -> None:
        binding = self.binding
        is_asking = any(question in self.refusals.questions for question in binding.missing.values())
        for column, doubts in binding.doubts.items():
            for question, matters, meant in doubts if not (is_asking and column in binding.offered) else ():
                worded = binding.worded(column)
                if matters is cells.shows_a_force:
                    flags = worded.passing(matters)[worded.column.codes]
                else:
                    flags = worded.column.where(matters)
                for values in (self.values[arg.name] for arg in meant if arg.name in self.values):
                    flags &= values.where(lambda value: value is None)
                self._stop(flags, question, by_headings=bool(meant))

    def _stop_faults(self, values: Column, where: Any) -> None:
        faults = [value for value in values.values if isinstance(value, Fault)]
        if faults:
            rows = self._all[np.broadcast_to(where, self._height)]
            values = values.take(rows)
            reasons = values.map(lambda value: value.reason if isinstance(value, Fault) else "")
            self.refusals.add(rows, reasons, values.where(lambda value: isinstance(value, HeadingFault)))
            self.refusals.questions |= {one.question: None for one in values.values if isinstance(one, HeadingFault)}

    def _argument(self, arg: Arg, sources: list[Source]) -> Column:
        """An argument's values. Two columns may give it, such as V [kN] and V [lbf], if no row has two values."""
        tables = self.binding.tables
        columns = [read_column(self.cells(one.column), arg, one, self._block.decimal, tables) for one in sources]
        if len(columns) == 1:
            return columns[0]
        filled = [self.cells(source.column).where(cells.holds_something) for source in sources]
        values = columns[0]
        for column, places in zip(columns[1:], map(np.flatnonzero, filled[1:]), strict=True):
            values = values.overlaid(places, column.take(places))
        twice = np.flatnonzero(np.sum(filled, axis=0) > 1)
        if len({source.heading.bare for source in sources}) == len(sources) and not isinstance(arg.kind, Load):
            firsts, which = distinct([column.codes[twice] for column in columns])
            same = [cells.agree(arg, [column.at(row) for column in columns], tables) for row in twice[firsts]]
            twice = twice[~np.array(same, bool)[which]]
        labels = [source.heading.label for source in sources]
        options = [ignoring(label, f"{label} has no bearing on the check") for label in labels]
        if isinstance(arg.kind, Load):
            options.insert(0, ignoring(_smaller(arg, sources), "They never act together: check the larger"))
        if arg.name == "V":
            options.append(naming("They are its components", *zip(labels[:2], ("Vy", "Vz"), strict=True)))
        names = " and ".join(f'"{label}"' for label in labels)
        why = f"the columns {names} both give {arg.name}"
        fault = HeadingFault(Question(labels[0], why, tuple(options)))
        return values.overlaid(twice, Column.constant(fault, len(twice))).take(self._all)

    def _read_load(self, arg: Arg, kind: Load) -> None:
        """Components along different axes give their resultant."""
        sources = self.binding.sources[arg.name]
        axes = dict.fromkeys(source.axis for source in sources)
        parts = [self._load(arg, kind, [source for source in sources if source.axis == axis]) for axis in axes]
        sizes = [self._sizes(arg, kind, values) for values in parts]
        if not parts:
            self.loads[arg.name] = np.zeros(self._height)
            if arg.name in self.binding.constants:
                self.values[arg.name] = Column.of([0.0]).take(0 * self._all)
        elif len(parts) == 1:
            self.values[arg.name], self.loads[arg.name] = parts[0], sizes[0]
        else:
            self.loads[arg.name] = resultant = np.hypot.reduce(sizes)
            self.values[arg.name] = self._column(resultant)
            self.directions = np.where(resultant > 0, np.degrees(np.arctan2(sizes[1], sizes[0])), np.nan)

    def _column(self, sizes: Floats) -> Column:
        return Column(self._all, objects(None if size != size else size for size in sizes.tolist()))

    def _load(self, arg: Arg, kind: Load, sources: list[Source]) -> Column:
        if len(sources) < 2 or not self.binding.answers.dismiss(_smaller(arg, sources)):
            return self._argument(arg, sources)
        sizes = []
        for source in sources:
            values, blank = self._argument(arg, [source]), ~self.cells(source.column).where(cells.holds_something)
            filled = values.overlaid(np.flatnonzero(blank), Column.constant(0.0, int(blank.sum()))).take(self._all)
            sizes.append(np.where(blank, np.nan, self._sizes(arg, kind, filled)))
        return self._column(np.fmax.reduce(sizes))

    def _sizes(self, arg: Arg, kind: Load, values: Column) -> Floats:
        """Whatever is not plainly a number in range goes through the function's own reading."""
        sizes = np.array([value if type(value) is float else np.nan for value in values.values.tolist()])
        odd = np.flatnonzero(~((sizes >= kind.low) & (sizes <= kind.high)))
        faults = np.full(len(sizes), None)
        for place in odd.tolist():
            value = values.values[place]
            try:
                sizes[place] = cells.read_load(arg, value, self.binding.tables)
            except TimberfixError as refusal:
                faults[place] = value if isinstance(value, Fault) else Fault(str(refusal))
        if len(odd):
            self._stop_faults(Column(values.codes, faults), self.loaded)
        return np.take(np.abs(sizes), values.codes)
