"""A workbook read into memory: its saved values, and a job for each formula."""

import math
import re
from collections import defaultdict
from typing import Any

from timberfix.books.recalc.formulas.compiler import Compiler, Template
from timberfix.books.recalc.formulas.forms import Mode
from timberfix.books.recalc.formulas.frame import Frame, Values
from timberfix.books.recalc.formulas.operands import NO_NUMBER, PADDING, Unfaithful
from timberfix.books.recalc.formulas.skeleton import formula_at, skeleton
from timberfix.books.xlsx import Area, Cell, ErrorValue, Formula, Grid, Value, Workbook, cell_name
from timberfix.rules.limits import Limit

MAX_CELLS = 5_000_000
MAX_FORMULAS = 1_100_000
MAX_FORMULA_LENGTH = 16_384
"""Twice Excel's limit, since a file spells some names more fully than Excel shows them."""
_SHAPES_KEPT = 10_000
_PREFIX = re.compile(rb"<([\w.-]+:|)sheetData")

Place = tuple[int, int]
Columns = dict[int, dict[int, Any]]
"""Something for each cell, by column and then by row."""


class Job:
    """One formula, and what has become of it."""

    __slots__ = (
        "affected", "area", "changed", "circular", "column", "constants", "done", "end", "extent", "failure", "held",
        "kept", "kind", "open", "page", "remark", "row", "shape", "start", "template",
    )  # fmt: skip

    def __init__(self, page: "Page", cell: Cell, shape: str, template: Template, constants: tuple[Any, ...]) -> None:
        self.page, self.row, self.column, self.start, self.end = page, cell.row, cell.column, cell.start, cell.end
        self.shape, self.template, self.constants = shape, template, constants
        self.kind = "plain"
        """Or "array" if it was entered over a fixed area, "spill", or "dataTable"."""
        self.area: Area | None = None
        """What it fills in the file, unless it is plain."""
        self.held: dict[Place, None] | None = None
        """The cells that it fills or has filled, unless it is plain."""
        self.affected = False
        """It is ours, or it reads what is ours or what was stale."""
        self.reset()

    def reset(self) -> None:
        self.done = self.changed = self.circular = False
        self.kept = False
        """Its saved value stands unchecked."""
        self.extent = self.area
        """What it fills now."""
        self.failure: str | None = None
        """Why it was not computed."""
        self.open: tuple[Limit, ...] = ()
        """What the checks that it calls leave open."""
        self.remark: tuple[str, str] | None = None
        """A kind of note, and its detail."""

    def frame(self, cells: Values) -> Frame:
        return Frame(cells, self.page.index, self.row, self.column, self.constants)

    def result(self, frame: Frame) -> Any:
        """A value for a plain formula, and an array for any other."""
        if self.kind == "dataTable":
            raise Unfaithful("it is a what-if data table")
        result = self.template.code(frame)
        if self.kind != "plain":
            return [[_settled(value) for value in row] for row in frame.array(result)]
        if type(result) is float and math.isfinite(result):
            return result + 0.0
        result = frame.intersected(result)
        if type(result) is list and self.template.ours and len(result) * len(result[0]) > 1:
            if frame.ranged:  # Filled down, it would show the first row's result in every row.
                return ErrorValue("#VALUE!", "a range gives several results here; enter it as an array formula")
            self.remark = "cut", ""
        return _settled(result[0][0] if type(result) is list else result)

    def places(self) -> Any:
        return ((self.row, self.column),) if self.held is None else self.held

    @property
    def filled(self) -> Area:
        """Its `extent`, or the one cell of a plain formula."""
        return self.extent or Area(self.row, self.column, self.row, self.column)

    @property
    def saved(self) -> Value:
        return self.page.saved_value(self.row, self.column)

    @property
    def formula(self) -> str:
        return formula_at(self.shape, self.row, self.column)

    def __str__(self) -> str:
        return f"{self.page.name}!{cell_name(self.row, self.column)}"


def _settled(value: Any) -> Any:
    """A result as a cell holds it: a blank becomes 0, 0 has no sign, and padding is an error like any other."""
    if value is PADDING:
        return ErrorValue(value.code, value.reason)
    if type(value) is float:
        return value + 0.0 if math.isfinite(value) else NO_NUMBER
    return 0.0 if value is None else value


class Page:
    """One sheet."""

    def __init__(self, index: int, name: str, grid: Grid | None) -> None:
        self.index, self.name, self.grid = index, name, grid
        self.saved: Columns = defaultdict(dict)
        self.owners: Columns = defaultdict(dict)
        """The job that gives a cell its value."""
        self.current: Columns = {}
        """The values so far, with a job where that is yet to run or has failed."""
        self.jobs: list[Job] = []

    def saved_value(self, row: int, column: int) -> Value:
        return self.saved[column].get(row) if column in self.saved else None

    def owner(self, row: int, column: int) -> Job | None:
        return self.owners[column].get(row) if column in self.owners else None

    def give(self, job: Job, row: int, column: int) -> None:
        """Make a cell part of an array formula."""
        former = self.owner(row, column)
        if former and former.held:
            del former.held[row, column]
        self.owners[column][row] = job
        job.held = job.held or {}
        job.held[row, column] = None

    def reset(self) -> None:
        """Forget all that has been computed."""
        self.current = dict(self.saved)
        for column, owners in self.owners.items():
            self.current[column] = self.saved.get(column, {}) | owners
        for job in self.jobs:
            job.reset()


def read_pages(book: Workbook, compiler: Compiler) -> list[Page]:
    """Every sheet, with its formulas compiled. Raises FileError for a book that is too large."""
    for name in book.names:
        if len(name.text) > MAX_FORMULA_LENGTH:
            raise book.package.damaged(f"the name {name.name} has a longer formula than Excel allows")
    _check_size(book)
    pages = [
        Page(index, sheet.name, book.grid(sheet) if sheet.kind == "worksheet" else None)
        for index, sheet in enumerate(book.sheets)
    ]
    reader = _Reader(book, compiler)
    for page in pages:
        reader.read(page)
    return pages


def _check_size(book: Workbook) -> None:
    """Count tags before any XML is checked, which for too large a book would take long."""
    cells = formulas = 0
    for sheet in book.sheets:
        xml = book.package.read(sheet.part) if sheet.kind == "worksheet" else b""
        tag = b"<" + (found[1] if (found := _PREFIX.search(xml)) else b"")
        cells += xml.count(tag + b"c ") + xml.count(tag + b"c>")
        formulas += xml.count(tag + b"f ") + xml.count(tag + b"f>")
        for count, limit, what in ((cells, MAX_CELLS, "cells"), (formulas, MAX_FORMULAS, "formulas")):
            if count > limit:
                raise book.package.refusal(f"it has more than {limit:,} {what}, which is the limit for recalculating")


class _Reader:
    def __init__(self, book: Workbook, compiler: Compiler) -> None:
        self._book, self._compiler, self._array_cells = book, compiler, 0
        self._compiled: dict[tuple[str, int, Mode], tuple[str, Template, tuple[Any, ...]]] = {}

    def read(self, page: Page) -> None:
        saved, shared = page.saved, {}
        followers: list[tuple[Cell, str | None]] = []
        for cell in page.grid.cells() if page.grid else ():
            row, column, value, formula = cell[:4]
            if value is not None:
                saved[column][row] = value
            if formula is None:
                continue
            if len(formula.text) > MAX_FORMULA_LENGTH:
                raise self._damaged(page, cell, "has a longer formula than Excel allows")
            if formula.kind == "shared" and not formula.text:
                followers.append((cell, formula.group))
            elif formula.kind in ("array", "dataTable"):
                self._add_array(page, cell, formula)
            else:
                shape = self._add(page, cell, skeleton(formula.text, row, column), Mode.PLAIN).shape
                if formula.kind == "shared":
                    shared[formula.group] = shape
        for cell, group in followers:
            if group not in shared:
                raise self._damaged(page, cell, "shares a formula that is missing")
            self._add(page, cell, shared[group], Mode.PLAIN)
        page.jobs.sort(key=lambda job: job.start)
        for job in page.jobs:
            for row, column in job.area.cells() if job.area else ():
                if page.owner(row, column) in (None, job):
                    page.give(job, row, column)

    def _damaged(self, page: Page, cell: Cell, detail: str) -> Exception:
        return self._book.package.damaged(f"{page.name}!{cell_name(cell.row, cell.column)} {detail}")

    def _add(self, page: Page, cell: Cell, shape: str, mode: Mode) -> Job:
        key = shape, page.index, mode
        compiled = self._compiled.get(key)
        if compiled is None:
            if len(self._compiled) > _SHAPES_KEPT:
                self._compiled.clear()
            compiled = self._compiled[key] = (shape, *self._compiler.compile(*key))
        owners = page.owners[cell.column]
        if cell.row in owners:
            raise self._damaged(page, cell, "has two formulas")
        job = owners[cell.row] = Job(page, cell, *compiled)
        page.jobs.append(job)
        return job

    def _add_array(self, page: Page, cell: Cell, formula: Formula) -> None:
        area = formula.area or Area(cell.row, cell.column, cell.row, cell.column)
        self._array_cells += area.height * area.width
        if self._array_cells > MAX_CELLS:
            raise self._book.package.refusal(f"its array formulas fill more than {MAX_CELLS:,} cells, the limit")
        if area[:2] != (cell.row, cell.column):
            raise self._damaged(page, cell, f"is not at the top left of its array {area}")
        text = _data_table_reads(area) if formula.kind == "dataTable" else formula.text
        job = self._add(page, cell, skeleton(text, cell.row, cell.column), Mode.ARRAY)
        job.kind = "spill" if formula.dynamic and formula.kind == "array" else formula.kind
        job.area = job.extent = area


def _data_table_reads(area: Area) -> str:
    """A what-if table has no formula text, but it depends on the row above it and the column to its left."""
    top, left = max(area.top - 1, 1), max(area.left - 1, 1)
    return f"TABLE({Area(top, left, top, area.right)},{Area(top, left, area.bottom, left)})"
