"""`timberfix check`: check every connection of a schedule."""

import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timberfix.cli import schedule_options as shared
from timberfix.cli.common import FAILED, TablesOption, console
from timberfix.errors import FileError, TimberfixError
from timberfix.files import same_file

if TYPE_CHECKING:
    from timberfix.books.schedule import Row, Schedule
    from timberfix.books.schedule.changes import Comparison

_WORST = 10
_WIDEST_CELL = 40
_QUIET_SECONDS = 1.0
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def register(app: typer.Typer) -> None:
    app.command("check")(check)


def check(
    path: Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A .csv, .xlsx or .xlsm file.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="A copy with the results. Default: write nothing."),
    ] = None,
    in_place: Annotated[bool, typer.Option("--in-place", help="Write the results into the schedule itself.")] = False,
    against: Annotated[
        Path | None,
        typer.Option("--against", metavar="OLD", help="List the rows that changed since this schedule or result."),
    ] = None,
    tables: TablesOption = None,
    encoding: Annotated[
        str | None, typer.Option("--encoding", metavar="NAME", help="A CSV file's code page, such as cp1250.")
    ] = None,
    strict: shared.Strict = False,
    columns: shared.Columns = None,
    ignore: shared.Ignore = None,
    answers: shared.AnswersFile = None,
    loads: shared.Loads = None,
    durations: shared.Durations = None,
    questions: shared.QuestionsFile = None,
) -> None:
    """Check every connection of a schedule: its utilisation, status, governing mode and notes."""
    from timberfix.books.collector import uncollected
    from timberfix.books.schedule import Options, changes, check_file
    from timberfix.books.schedule.write.result import verify_target, write_result

    if in_place and output:
        raise TimberfixError("give either -o or --in-place, not both")
    if output and same_file(path, output):
        raise FileError(f"{output} is the schedule itself; give another name, or use --in-place")
    shared.refuse_overwriting(output, against=against, loads=loads, answers=answers)
    if output:
        verify_target(path, output)
    target = path if in_place else output
    options = Options(columns=columns, ignore=ignore, answers=answers, loads=loads, durations=durations, strict=strict)
    asking = shared.asking(questions, path, output, against, loads, answers)
    with asking as asked, uncollected(), _progress() as progress:
        schedule = check_file(path, tables, encoding=encoding, progress=progress, **options)
        asked += schedule.questions
        if not len(schedule):
            raise FileError(f"cannot check {path}: there is no connection under its headings")
        comparisons = []
        if against:
            old = check_file(against, schedule.tables, encoding=encoding, suggest=False, progress=progress, **options)
            comparisons.append(changes.against(schedule, old))
        if tables and (moved := changes.with_release_in_force(schedule)):
            comparisons.append(moved)
        if target:
            write_result(schedule, target, comparisons, progress)
    lines = [*_summary(schedule, path), *(line for comparison in comparisons for line in _changes(comparison))]
    lines += ["", f"Wrote {target}" if target else "Nothing was written: add -o to save the results."]
    # The console takes longer over a long list than the check does.
    sys.stdout.writelines(f"{_CONTROLS.sub(' ', line).rstrip()}\n" for line in lines)
    raise typer.Exit(0 if schedule.ok else FAILED)


@contextmanager
def _progress() -> Iterator[Callable[[str, float], None]]:
    """Shows nothing for a short run. A long one gets a bar on a terminal, and a line for each stage in a log."""
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    errors, started = console(stderr=True), time.monotonic()
    bar = Progress(TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), console=errors, transient=True)
    task, shown = bar.add_task("", total=1), ""

    def report(stage: str, share: float) -> None:
        nonlocal shown
        if time.monotonic() - started < _QUIET_SECONDS:
            return
        if errors.is_terminal:
            bar.update(task, description=stage, completed=share)
            bar.start()
        elif stage != shown:
            errors.print(f"{stage}...")
        shown = stage

    try:
        yield report
    finally:
        if shown and errors.is_terminal:
            bar.stop()


def _summary(schedule: "Schedule", path: Path) -> Iterator[str]:
    from timberfix.books.schedule.understand.questions import listing
    from timberfix.books.wording import counted

    counts = schedule.counts
    verdicts = ", ".join(f"{number:,} {status}" for status, number in counts.items())
    yield f"{path.name}: {counted(len(schedule), 'connection')}: {verdicts}"
    pinned = ", pinned by the workbook" if (schedule.pin or "").casefold() == schedule.tables.name.casefold() else ""
    yield f"Table release {schedule.tables.name} (digest {schedule.tables.digest}){pinned}"
    failing, invalid = schedule.worst("FAIL", _WORST), schedule.worst("INVALID", _WORST)
    passing = schedule.worst("OK", max(0, _WORST // 2 - len(failing)))
    rows = [*failing, *passing, *invalid]
    yield ""
    yield from _aligned([_cells(row) for row in rows])
    unlisted = {status: number - sum(row.status == status for row in rows) for status, number in counts.items()}
    if any(unlisted.values()):
        yield "Not listed: " + ", ".join(f"{number:,} {status}" for status, number in unlisted.items() if number)
    if schedule.open_rows:
        yield from ("", f"{schedule.open_headline}{', which --strict does not accept' if schedule.strict else ''}:")
        yield from (f"{number:>7,}  {subject}" for subject, number in schedule.open_causes.items())
    if remarks := schedule.remarks:
        yield from ("", *remarks)
    if questions := listing(schedule.questions):
        yield from ("", "To settle:", *questions)


def _cells(row: "Row") -> tuple[str, ...]:
    from timberfix.books.schedule import shown_utilisation
    from timberfix.books.schedule.understand.questions import ASK_AGAIN

    why = row.why.removesuffix(ASK_AGAIN)  # The answers are listed once, further down.
    status = "OK, open" if row.status == "OK" and row.open else row.status
    return row.place, row.mark, status, shown_utilisation(row.utilisation), why


def _changes(comparison: "Comparison") -> Iterator[str]:
    yield from ("", comparison.headline)
    yield from _aligned(
        [
            (place, mark, f"{before} -> {after}" if before and after else f"added: {after}" if after else "removed")
            for place, mark, before, after in comparison.changes
        ]
    )
    yield from comparison.remarks


def _aligned(rows: list[tuple[str, ...]]) -> Iterator[str]:
    widths = [min(max(map(len, column)), _WIDEST_CELL) for column in zip(*rows, strict=True)]
    return ("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width) for row in rows)
