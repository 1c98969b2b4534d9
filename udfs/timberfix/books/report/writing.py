"""From a schedule's file to the report's."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Unpack

from timberfix.books import pdf
from timberfix.books.report import connection, front
from timberfix.books.report.assembly import Assembly, Bookmark
from timberfix.books.report.front import Heading
from timberfix.books.report.scope import Report, Scope, refuse_bad_request
from timberfix.books.schedule import Options, Row, shown_utilisation
from timberfix.files import whole_file
from timberfix.tables import Release
from timberfix.version import __version__

_CALCULATIONS_AT_ONCE, _INVALID_AT_ONCE = 10, 100


def write_report(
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
    """Check a schedule and write its report, whole or not at all. The same arguments give the same bytes.

    `marks` and `failures` limit it to some rows. `progress` is told how many of how many connections are typeset.
    `options` are those of `check_schedule`. With `strict`, a row that leaves something open counts among the failures.
    """
    source, target, heading = Path(schedule), Path(output), heading or Heading()
    refuse_bad_request(source, target, ".pdf", heading, paper, options)
    scope = Scope(source, tables, marks, failures, encoding, options)
    rows, assembly = scope.rows, Assembly(front.running(heading, source, scope.tables), paper)
    pages = _add_rows(assembly, rows, scope.tables, progress)

    data = scope.front(heading) | {"summary": front.summary(rows, pages)}
    unprintable = _unprintable(
        [
            data,
            [[row.mark, row.code, row.notes, *row.others.items(), *(case.name for case in row.cases)] for row in rows],
        ]
    )
    data["unprintable"] = unprintable
    metadata = {
        "/Title": ": ".join(filter(None, ["Calculation report", heading.job])),
        "/Author": heading.author,
        "/Creator": f"Timberfix {__version__}",
    }
    document = assembly.finish(data, _bookmarks(rows, pages), {key: _encodable(text) for key, text in metadata.items()})
    with whole_file(target) as scratch:
        document.write(scratch)
    return scope.outcome(len(document.pages), unprintable)


def _add_rows(
    assembly: Assembly, rows: list[Row], tables: Release, progress: Callable[[int, int], None] | None
) -> list[int]:
    """Typeset the invalid rows, then the calculations, and give the page on which each row starts."""
    pages: dict[int, int] = {}
    invalid = [at for at, row in enumerate(rows) if row.status == "INVALID"]
    for start in range(0, len(invalid), _INVALID_AT_ONCE):
        data = {at: connection.invalid(rows[at], tables) for at in invalid[start : start + _INVALID_AT_ONCE]}
        pages.update(zip(data, assembly.append("invalid", {"rows": list(data.values())}), strict=True))
    valid = [(at, row.check) for at, row in enumerate(rows) if row.check and at not in pages]
    for start in range(0, len(valid), _CALCULATIONS_AT_ONCE):
        some = valid[start : start + _CALCULATIONS_AT_ONCE]
        data = {at: connection.calculation(rows[at], check, tables) for at, check in some}
        pages.update(zip(data, assembly.append("calculations", {"rows": list(data.values())}), strict=True))
        if progress:
            progress(len(pages), len(rows))
    return [pages[at] for at in range(len(rows))]


def _bookmarks(rows: list[Row], pages: list[int]) -> list[Bookmark]:
    groups: dict[str, list[Bookmark]] = {"Invalid rows": [], "Calculations": []}
    for row, page in zip(rows, pages, strict=True):
        label = f"{connection.title(row)}: {row.status} {shown_utilisation(row.utilisation)}".strip()
        groups["Invalid rows" if row.status == "INVALID" else "Calculations"].append(Bookmark(_encodable(label), page))
    return [Bookmark(name, marks[0].page, marks) for name, marks in groups.items() if marks]


def _encodable(text: str) -> str:
    """A command line that is not UTF-8 leaves surrogates."""
    return text.encode(errors="replace").decode()


def _unprintable(texts: object) -> str:
    codes = [pdf.code_point(character) for character in pdf.unprintable(texts)]
    if not codes:
        return ""
    listed = ", ".join(codes[:12]) + (f" and {len(codes) - 12} more" if len(codes) > 12 else "")
    return (
        f"No installed font has {listed}, so each is printed as its code in square brackets. "
        "Install a font for that script, or take the character out, and make the report again."
    )
