"""Gathers the finished jobs into a report."""

from collections import defaultdict
from collections.abc import Sequence

from timberfix.books.recalc.excel.logic import ON_PURPOSE
from timberfix.books.recalc.formulas.operands import PADDING
from timberfix.books.recalc.model import Job
from timberfix.books.recalc.report import Change, Error, LeftOpen, NotComputed, Recalculation, Result
from timberfix.books.recalc.respelling import Respeller
from timberfix.books.recalc.sameness import same
from timberfix.books.xlsx import ErrorValue, cell_name

_NAMED = 8
_NOTES = {
    "stale": "the saved value was out of date, and was renewed",
    "kept": "the saved value was used unchecked",
    "left": "left as it was, since it does not depend on a Timberfix result",
    "cut": "only the first of several results is shown, since this is not an array formula",
    "short": "the array formula's range is too small for its whole result",
}


def gather(report: Recalculation, jobs: list[Job]) -> None:
    """Add the changes, errors, failures and notes of these jobs."""
    remarks: dict[tuple[str, str], list[Job]] = defaultdict(list)
    for job in jobs:
        report.formulas += job.template.ours
        if job.failure and job.affected:
            report.not_computed.append(NotComputed(job.page.name, _address(job), job.failure))
        elif job.failure:
            remarks["left", job.failure].append(job)
        elif job.done:
            _gather_cells(report, job)
            if job.open:
                report.open.append(LeftOpen(job.page.name, _address(job), job.open))
            if job.remark and job.remark[0] in _NOTES:
                remarks[job.remark].append(job)
    for (kind, detail), which in remarks.items():
        report.notes.append(f"{first_few(which)}: {_NOTES[kind]}" + (f" ({detail})" if detail else ""))


def first_few(cells: Sequence[object]) -> str:
    """The names of the first cells, and how many more there are."""
    return ", ".join(map(str, cells[:_NAMED])) + (f" and {len(cells) - _NAMED:,} more" if len(cells) > _NAMED else "")


def _address(job: Job) -> str:
    return str(job.filled)


def _gather_cells(report: Recalculation, job: Job) -> None:
    page = job.page
    for row, column in sorted(job.held) if job.held else job.places():
        value = page.current[column][row]
        saved = page.saved_value(row, column) if job.changed else value
        if not same(saved, value, ours=job.template.ours) and not (saved in (None, "") and value in (None, "")):
            report.changes.append(Change(page.name, cell_name(row, column), saved, value))
        # A fixed range that is larger than its result is padded with #N/A, which is no fault.
        if type(value) is ErrorValue and job.affected and value is not ON_PURPOSE and value is not PADDING:
            reason = value.reason or "a cell that it reads holds this error"
            report.errors.append(Error(page.name, cell_name(row, column), value.code, reason))


def result(job: Job, respeller: Respeller) -> Result:
    """One of our formulas, under its bare name, with its values."""
    top, left, bottom, right = job.filled
    rows = range(0) if job.failure else range(top, bottom + 1)
    values = [[job.page.current[column].get(row) for column in range(left, right + 1)] for row in rows]
    return Result(job.page.name, _address(job), "=" + respeller.bare(job.formula), values)
