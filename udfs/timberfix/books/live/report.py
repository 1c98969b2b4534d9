"""A schedule's calculation report as a live workbook: a summary that links to a sheet for each connection."""

import math
import os
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Unpack

from timberfix.books import pdf
from timberfix.books.live import looks
from timberfix.books.live.calculation import BUT_OPEN, UNDECIDED, Calculation, traced
from timberfix.books.live.contents import HOW_TO_USE, MOST_WORKINGS, footer, refuse_too_many
from timberfix.books.live.layout import WIDTHS, widths
from timberfix.books.live.looks import ASIDE, FAINT, LINE, LINK, PARAGRAPH, TITLE
from timberfix.books.live.measuring import A4, LETTER
from timberfix.books.live.tabs import Operand, Tab, add_tabs, free_name, qualified
from timberfix.books.report import Heading, Report
from timberfix.books.report.connection import Data, title
from timberfix.books.report.figures import one_line
from timberfix.books.report.scope import Scope, refuse_bad_request
from timberfix.books.report.selection import worst_first
from timberfix.books.schedule import Options, Row
from timberfix.books.xlsx import Area, Workbook
from timberfix.books.xlsx.blank import write_blank
from timberfix.errors import TimberfixError
from timberfix.functions import Check
from timberfix.tables import Release

_SUMMARY = "Summary"
_LABELS = {"job": "Job", "number": "Number", "author": "Made by", "checker": "Checked by", "date": "Date"}


def write_live_report(
    schedule: str | os.PathLike[str],
    output: str | os.PathLike[str],
    tables: Release | str | None = None,
    *,
    heading: Heading | None = None,
    marks: Sequence[str] = (),
    failures: bool = False,
    paper: str = "a4",
    encoding: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Unpack[Options],
) -> Report:
    """As `write_report`, but to an .xlsx file whose steps are formulas. The outcome's `pages` counts its sheets."""
    source, target, heading = Path(schedule), Path(output), heading or Heading()
    refuse_bad_request(source, target, ".xlsx", heading, paper, options)
    scope = Scope(source, tables, marks, failures, encoding, options)
    rows, size = scope.rows, A4 if pdf.paper_name(paper) == pdf.paper_name("A4") else LETTER
    valid = {at: row.check for at, row in enumerate(rows) if row.check and row.status != "INVALID"}
    refuse_too_many(len(valid), MOST_WORKINGS, "connections", "choose some with --failures or --mark, or write a PDF")
    consulted, taken = scope.tables, {_SUMMARY.lower()}
    made: dict[int, Calculation] = {}
    for at, check in valid.items():
        tab = Tab(free_name(f"{len(made) + 1} {title(rows[at])}", taken), WIDTHS, size, footer(consulted))
        made[at] = _calculation(tab, rows[at], check, heading, consulted)
        if progress:
            progress(len(made), len(valid))

    data = scope.front(heading)
    summary = Tab(_SUMMARY, (12, 18, 11, 17, 58), size, footer(consulted))
    _heading(summary, heading, data)
    _connections(summary, rows, made)
    _basis(summary, data)
    with tempfile.TemporaryDirectory() as folder:
        write_blank(Path(folder, "blank.xlsx"), _SUMMARY)
        book = Workbook(Path(folder, "blank.xlsx"))
    add_tabs(book, [summary, *(calculation.tab for calculation in made.values())])
    book.package.save(target)
    return scope.outcome(len(made) + 1)


def _calculation(tab: Tab, row: Row, check: Check, heading: Heading, tables: Release) -> Calculation:
    sources = [Operand(value, origin="default" if value is None else "schedule") for value in row.values]
    found = traced(check, sources, tables)
    if found.error or row.utilisation is None or not math.isclose(found.value, row.utilisation, rel_tol=1e-9):
        raise TimberfixError(f"{row.place}: the working does not give the schedule's result, so no report is written")
    tab.widths = widths(found)
    tab.heading(f"{title(row)}: {one_line(row.code, 40)}", _SUMMARY)
    job = [f"{label}: {text}" for name, label in _LABELS.items() if (text := one_line(getattr(heading, name), 60))]
    others = [f"{one_line(name, 40)}: {one_line(text, 120)}" for name, text in row.others.items()]
    tab.paragraph(" · ".join([*job, f"Schedule: {row.place}", *[f"Case: {row.case}"] * bool(row.case), *others]), FAINT)
    about = check.summary.partition(" It passes")[0]
    tab.paragraph(f"{check.name}. {about} The yellow cells may be changed.", FAINT)
    caveat = (
        f"Only the load case that governed at export is worked here: check all {len(row.cases)} again in Timberfix."
    )
    return Calculation(tab, check, found, sources, caveat=caveat if len(row.cases) > 1 else "")


def _line(tab: Tab, label: str, text: str, look: looks.Look = PARAGRAPH, *, gap: bool = False) -> None:
    tab.across(tab.line((label, look._replace(bold=True, locked=True)), gap=gap), 2, text, look)


def _heading(tab: Tab, heading: Heading, data: Data) -> None:
    tab.line(("Calculation report", TITLE))
    tab.paragraph(f"{HOW_TO_USE} Change the inputs on each connection's sheet.", FAINT)
    for name, label in _LABELS.items():
        _line(tab, label, getattr(heading, name), LINE._replace(locked=False), gap=name == "job")
    for text in filter(None, [data["scope"]]):
        _line(tab, "Not complete", text)
    for text in data["unchecked"]:
        _line(tab, "Not checked", text)


def _connections(tab: Tab, rows: Sequence[Row], made: dict[int, Calculation]) -> None:
    """The rows, the worst at export first, under a count that follows them."""
    counted = tab.line(("Now", LINE._replace(bold=True)))
    tab.band("Mark", "Code", "Utilisation", "Status", "Governed by, and what is open", right=3)
    tab.titles, top, statuses = tab.row, tab.row + 1, []
    for at in worst_first(rows):
        row, calculation = rows[at], made.get(at)
        if calculation is None:
            statuses.append("INVALID")
            cells = (None, LINE), ("INVALID", LINE), (one_line(f"{row.place}: {row.why}", 600), ASIDE)
            tab.line((title(row), LINE), (one_line(row.code, 40), LINE), *cells)
            continue
        status, governing, left_open = calculation.status, calculation.governing, calculation.open
        statuses.append(status.value)
        holds, why = calculation.verdict[:2]
        remark = Operand(
            governing.value + f". Open: {left_open.value}" * bool(left_open.value),
            f'IF({holds},{governing.formula}&IF({left_open.formula}="","",". Open: "&{left_open.formula}),{why})',
        )
        line = tab.line(
            (title(row), LINK._replace(size=10)),
            (one_line(row.code, 40), LINE),
            (calculation.results[0], looks.UTILISATION),
            (Operand(status.value, f'IF({holds},{status.formula},"INVALID")'), LINE),
            (remark, LINE),
        )
        tab.fit(line, remark.value + " x" * 30, tab.widths[-1], LINE)  # With room for more to open.
        tab.at_least(line, 27)
        tab.link(line, 1, qualified(calculation.tab.name) + "A1")
    listed = Area(top, 3, max(top, tab.row), 4)
    tab.highlight(listed, f'$D{top}="FAIL"', looks.FAILING)
    tab.highlight(listed, f'$D{top}="INVALID"', looks.REFUSED)
    words = {"OK": "OK", f"OK{BUT_OPEN}": "OK with something open", "FAIL": "FAIL", "INVALID": "INVALID"}
    if any(len(rows[at].cases) > 1 for at in made):
        words[UNDECIDED] = "not known"
        tab.highlight(listed, f'$D{top}="{UNDECIDED}"', looks.REFUSED)
    column = listed._replace(left=4)
    count = Operand(
        ", ".join(f"{statuses.count(status)} {word}" for status, word in words.items()),
        '&", "&'.join(f'SUMPRODUCT(--({column}="{status}"))&" {word}"' for status, word in words.items()),
    )
    tab.across(counted, 2, count, LINE._replace(bold=True), count.value)


def _basis(tab: Tab, data: Data) -> None:
    tab.band("Basis")
    _line(tab, "Schedule", " · ".join([f"{data['file']}, SHA-256 {data['checksum']}…", *data["titles"]]))
    if data["loads"]:
        _line(tab, "Forces", f"{data['loads']['file']}, SHA-256 {data['loads']['checksum']}…")
    _line(tab, "Program", f"Timberfix {data['version']}, tables {data['release']}, digest {data['digest']}")
    for source in data["sources"]:
        _line(tab, "Source", ". ".join(filter(None, (text.rstrip(".") for text in source.values()))) + ".")
    for remark in data["remarks"]:
        _line(tab, "Remark", remark)
