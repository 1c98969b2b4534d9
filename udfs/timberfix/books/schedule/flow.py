"""From a file to a checked schedule: read it, understand it, check it."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, Unpack

from timberfix import tables as releases
from timberfix.books.collector import uncollected
from timberfix.books.schedule.check.load_cases import Forces
from timberfix.books.schedule.check.results import Schedule
from timberfix.books.schedule.check.sheet import CheckedSheet, Job, no_progress
from timberfix.books.schedule.read.csv_file import MAX_BYTES, CsvFile, HeadingsTest, read_csv
from timberfix.books.schedule.read.frame import frame_table
from timberfix.books.schedule.read.table import TOP_ROWS, Progress, Table, text_of
from timberfix.books.schedule.read.xlsx_file import SUMMARY_NAME, XlsxFile, read_xlsx
from timberfix.books.schedule.understand import answers as answered
from timberfix.books.schedule.understand import cells, headings, statements
from timberfix.books.schedule.understand.answers import SCOPE, Answers
from timberfix.books.schedule.understand.forces import find_forces, names_forces
from timberfix.books.schedule.understand.layout import (
    Block,
    Layout,
    find_layout,
    first_product,
    is_of_choices,
    layout_by_codes,
)
from timberfix.books.schedule.understand.questions import Option, Question, Unsettled, ignoring, listing
from timberfix.errors import FileError
from timberfix.files import WORKBOOKS, same_file
from timberfix.tables import Release

Tables = Release | str | os.PathLike[str] | None

_CONTAINERS = (b"PK\x03\x04", bytes.fromhex("d0cf11e0"))
_EARLIER_CASES = "earlier load cases"


class Options(TypedDict, total=False):
    """The command line's options of the same names. `columns` and `durations` may be texts such as "Qty=n"."""

    strict: bool
    columns: Mapping[str, str] | Iterable[str] | None
    ignore: Iterable[str] | None
    answers: str | os.PathLike[str] | None
    loads: Any
    """A file, or a DataFrame."""
    durations: Mapping[str, str] | Iterable[str] | None


def release_of(tables: Tables) -> Release:
    return tables if isinstance(tables, Release) else releases.load(tables)


def in_force(pin: str | None) -> Release:
    """The release that serves when none is asked for."""
    return releases.load_installed(pin) if pin else releases.load()


def check_file(
    path: str | os.PathLike[str],
    tables: Tables = None,
    *,
    encoding: str | None = None,
    suggest: bool = True,
    progress: Progress = no_progress,
    **options: Unpack[Options],
) -> Schedule:
    """Read and check a CSV, .xlsx or .xlsm schedule. `tables` wins over a workbook's pin."""
    chosen, answers = None if tables is None else release_of(tables), answers_of(options)
    with uncollected():
        file = _read(Path(path), encoding, lambda row: headings.names_a_schedule(map(answers.parse, row)), progress)
        pin, loads = None, options.get("loads")
        if isinstance(file, XlsxFile):
            pin, answers = file.book.pin(), answers_of(options, file.answers)
        is_own = isinstance(loads, str | os.PathLike) and same_file(Path(loads), Path(path))
        forces = file.tables if is_own else loads_of(loads, answers, encoding, progress)
    try:
        schedule = check_tables(
            file.tables, Job(chosen or in_force(pin), answers, forces, suggest, progress, str(path))
        )
    except Unsettled as error:
        raise Unsettled(f"cannot check {path}: {error}", error.questions) from None
    schedule.source, schedule.pin, schedule.strict = file, pin, options.get("strict", False)
    if pin and chosen and pin.casefold() != chosen.name.casefold():
        schedule.warnings.append(f"The workbook pins table release {pin}; {chosen.name} was asked for, and is used.")
    if isinstance(file, XlsxFile):
        schedule.warnings += file.warnings
    return schedule


def answers_of(options: Options, remembered: Iterable[str] = ()) -> Answers:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"there is no option {min(unknown)!r}")
    ignore, file = options.get("ignore") or (), options.get("answers")
    given = answered.pairs(options.get("columns"))
    given += [(str(text), answered.IGNORE) for text in ([ignore] if isinstance(ignore, str) else ignore)]
    given += [(answered.DURATION_OF + case, duration) for case, duration in answered.pairs(options.get("durations"))]
    office = answered.in_file(Path(file)) if file else ()
    return Answers(given, answered.in_lines(remembered, f'the sheet "{SUMMARY_NAME}"'), office)


def loads_of(loads: Any, answers: Answers, encoding: str | None, progress: Progress) -> list[Table] | None:
    if loads is None or not isinstance(loads, str | os.PathLike):
        return None if loads is None else [frame_table(loads)[0]]
    return _read(
        Path(loads), encoding, lambda row: names_forces([answers.parse(text, SCOPE) for text in row]), progress
    ).tables


def _read(path: Path, encoding: str | None, are_headings: HeadingsTest, progress: Progress) -> CsvFile | XlsxFile:
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise FileError(f"cannot read {path}: it is not an ordinary file")
        with path.open("rb") as stream:
            is_container = stream.read(4) in _CONTAINERS
        if is_container or path.suffix.lower() in WORKBOOKS:
            return read_xlsx(path, progress)
        if size > MAX_BYTES:
            raise FileError(f"cannot read {path}: it is {size // 10**6} MB, and the limit is {MAX_BYTES // 10**6} MB")
        return read_csv(path, encoding, are_headings, progress)
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror or error}") from error


def check_tables(found: list[Table], job: Job) -> Schedule:
    """Check every table that has a schedule's headings. Refuses if faults in them leave no row to check."""
    schedule = Schedule([], job.tables, job=job)
    wanted = [table for table in found if not job.answers.dismiss(f"sheet {table.name}")]
    layouts = _layouts(wanted, job)
    others = [table for table in wanted if table.name not in layouts]
    if job.loads is not None:
        job.answers.reserve(one for at in layouts.values() for block in at.blocks for one in block.headings.values())
    forces = None if job.loads is None else list(_forces(others if job.loads is found else job.loads, job, schedule))
    if forces == []:
        raise Unsettled("the file of forces has no table with a column of marks and columns such as V and T, or Vy")
    schedule.forces = forces or []
    schedule.passed_over = [
        one for one in others if all(one.name != other.block.table.name for other in schedule.forces)
    ]
    notes = [note for one in schedule.passed_over if not is_of_choices(one) for note in statements.on_sheet(one)]
    for block in (block for layout in layouts.values() for block in layout.blocks):
        block.notes = notes
    for table in (one for one in wanted if one.name in layouts):
        with job.answers.on(table.name):
            schedule.sheets.append(CheckedSheet(table, layouts[table.name], job, forces))
    schedule.unchecked += _unchecked(schedule, job)
    if any(sheet.heading_faults.any() for sheet in schedule.sheets) and all(
        sheet.heading_faults[sheet.family >= 0].all() for sheet in schedule.sheets
    ):
        raise Unsettled("\n".join([*listing(schedule.questions), *schedule.readings]), schedule.questions)
    return schedule


def _layouts(found: list[Table], job: Job) -> dict[str, Layout]:
    def by(find: Callable[[Table, Release, Answers], Layout | None]) -> Iterator[tuple[str, Layout]]:
        for table in found:
            with job.answers.on(table.name):
                layout = find(table, job.tables, job.answers)
            if layout:
                yield table.name, layout

    layouts = dict(by(find_layout))
    if job.loads is not None:  # A sheet of forces beside the schedule has V, T and a duration too.
        layouts = {name: one for name, one in layouts.items() if one.blocks[0].code is not None} or layouts
    else:
        coded = [block for one in layouts.values() for block in one.blocks if block.code is not None]
        layouts = {name: one for name, one in layouts.items() if not _is_of_forces(one, coded, job)}
    layouts = layouts or dict(by(layout_by_codes))
    if not layouts:
        raise Unsettled(_no_headings(found))
    return layouts


def _is_of_forces(layout: Layout, coded: list[Block], job: Job) -> bool:
    """Whether a sheet that is headed like a schedule names no product, and gives forces for another's connections."""
    table = layout.blocks[0].table
    if any(one.code is not None for one in layout.blocks) or first_product(table, job.tables) is not None:
        return False
    if not (block := find_forces(table, job.answers)):
        return False
    forces = Forces(block, job.answers, is_one_of_several=False)
    return any(len(forces.join(replace(one, labels=set())).cases) for one in coded)


def _forces(found: list[Table], job: Job, schedule: Schedule) -> Iterator[Forces]:
    blocks = [(one, find_forces(one, job.answers)) for one in found if not job.answers.dismiss(f"sheet {one.name}")]
    for table, block in blocks:
        if block:
            yield Forces(block, job.answers, is_one_of_several=sum(bool(one) for _, one in blocks) > 1)
        elif found is job.loads and any(table.columns[at].where(cells.holds_a_figure).any() for at in table.used):
            schedule.unchecked.append(
                _sheet_question(table, "it is among the forces, but no headings of forces were found")
            )


def _sheet_question(table: Table, why: str) -> Question:
    label = f"sheet {table.name}"
    return Question(label, why, (ignoring(label, "It holds nothing that needs this check"),), table.name)


def _unchecked(schedule: Schedule, job: Job) -> Iterator[Question]:
    """What belongs to no row, and must not be passed over."""
    for table in schedule.passed_over:
        if (row := first_product(table, job.tables)) is not None:
            above = ", ".join(f'"{text}"' for text in list(table.texts(row - 1).values())[:20]) if row else ""
            why = f"it was not checked, but has a product's code in row {table.numbers[row]}"
            hint = '--column "HEADING=ARGUMENT"  (What each heading means)' * bool(above)
            why += f"; too few of its headings are known: {above}" * bool(above)
            yield _sheet_question(table, why)._replace(hint=hint)
        else:
            yield from _unread_forces(table, schedule, job)
    for forces in schedule.forces:
        yield from forces.unclaimed()
    for sheet in schedule.sheets if job.loads is None else ():
        column = sheet.layout.results.get("case")
        had_cases = column is not None and sheet.table.columns[column].take(sheet.rows).where(text_of).any()
        if had_cases and not job.answers.dismiss(_EARLIER_CASES):
            sheet.keeps_cases = True
            why = "it was last checked with a table of forces; give that again"
            option = ignoring(_EARLIER_CASES, "The schedule's own loads are all there is now")
            sheet.withhold(question := Question("case", why, (option,), sheet.table.name, "--loads FILE"))
            yield question
    yield from _stretched_answers(schedule, job.answers)
    yield from _idle_answers(schedule, job)


def _unread_forces(table: Table, schedule: Schedule, job: Job) -> Iterator[Question]:
    """A sheet of forces that names the schedule's connections, and was not given as its loads."""
    if not (block := find_forces(table, job.answers)):
        return
    forces = Forces(block, job.answers, is_one_of_several=False)
    question = _sheet_question(table, "it gives forces for the schedule's connections, and they were not checked")
    if job.loads is None:
        option = Option("They are the load cases", ("--loads", job.path))
        question = question._replace(answers=(option, *question.answers))
    for sheet in schedule.sheets:
        for one in sheet.layout.blocks:
            if len(places := forces.join(one).connections):
                sheet.withhold(question._replace(why=f'sheet "{table.name}": {question.why}'), one.rows[places])
                yield question


def _stretched_answers(schedule: Schedule, answers: Answers) -> Iterator[Question]:
    """An answer that served where its author may not have looked: on a new sheet, or in both tables."""
    for sheet in schedule.sheets:
        if recalled := answers.unconfirmed(name := sheet.table.name):
            why = f"the workbook remembers {'; '.join(map(' = '.join, recalled))} from before it had this sheet"
            option = ignoring(answered.new_sheet(name), "They hold for this sheet too")
            question = Question(f"sheet {name}", f"{why}; reword any heading that they do not fit", (option,), name)
            sheet.withhold(question)
            yield question
    for text in answers.dismissed_twice():
        why = f'"{text}" is dismissed for the schedule, but it also stands among the forces'
        question = Question(text, why, (ignoring(SCOPE + text, "It does not hold for the forces either"),))
        for sheet in schedule.sheets:
            sheet.withhold(question)
        yield question


def _idle_answers(schedule: Schedule, job: Job) -> Iterator[Question]:
    """A misspelt answer leaves undone what it was to do. Without its duration, a case has had another."""
    for text, meaning in job.answers.idle(has_cases=job.loads is not None):
        is_duration = text.startswith(answered.DURATION_OF)
        if not job.answers.dismiss(label := f"unused {text}") and (schedule.counts["OK"] or not schedule.questions):
            what = "gives no load case its duration" if is_duration else "matches nothing"
            why = f'the answer "{text} = {meaning}" {what}; correct it'
            question = Question(text, why, (ignoring(label, "It is not needed here"),))
            for sheet in schedule.sheets if is_duration else ():
                sheet.withhold(question)
            yield question


def _no_headings(found: list[Table]) -> str:
    rows = (table.texts(row).values() for table in found for row in range(min(table.height, TOP_ROWS)))
    known = ([text for text in row if headings.parse(text).key in headings.vocabulary()] for row in rows)
    best = max(known, key=len, default=None)
    if best is None:
        return "it is empty"
    seen = f"; only {', '.join(best)} were recognised" if len(best) > 1 else ""
    return (
        f"none of the first {TOP_ROWS} rows has a schedule's headings, "
        f"which are the arguments of a _CHECK function, such as code, n, V and T{seen}"
    )
