"""The sheet that records a check: the table release, the counts, and the rows that need attention."""

import textwrap
from collections.abc import Sequence
from itertools import count

from timberfix.books.schedule.changes import Comparison
from timberfix.books.schedule.check.results import Schedule
from timberfix.books.schedule.read.xlsx_file import ANSWERS_TITLE, SUMMARY_NAME, SUMMARY_TITLE, XlsxFile
from timberfix.books.schedule.understand.questions import listing
from timberfix.books.xlsx import cell_xml
from timberfix.books.xlsx.new_parts import add_sheet, namespace
from timberfix.books.xlsx.styles import UTILISATION_FORMAT, Styles
from timberfix.version import __version__

_MOST_ROWS = 500
_WIDTHS = (24, 16, 11, 11, 80)
_LINE_HEIGHT = 15

Cell = tuple[str | float | None, int]


def write_summary(schedule: Schedule, file: XlsxFile, styles: Styles, comparisons: Sequence[Comparison]) -> None:
    """Add the summary, or write over that of an earlier check."""
    page = _Page(styles)
    page.heading(SUMMARY_TITLE)
    page.line("Schedule", file.path.name)
    page.line("Table release", schedule.tables.name)
    page.line("Release digest", schedule.tables.digest)
    page.line("Program", f"Timberfix {__version__}")
    page.rows += [[], [("Connections", page.bold), (float(len(schedule)), page.bold_left)]]
    for status, number in schedule.counts.items():
        page.rows.append([(status, page.coloured(status if number else "")), (float(number), page.left)])
    if schedule.open_rows:
        page.heading(f"{schedule.open_headline}:")
        for subject, number in schedule.open_causes.items():
            page.rows.append([(subject, page.wrapped), (float(number), page.left)])
    page.rows.append([])
    for remark in (*listing(schedule.questions, options=False), *schedule.remarks):
        page.paragraph(remark)
    for status, last in (("FAIL", "Governing mode, and what would pass"), ("INVALID", "Reason")):
        rows = schedule.worst(status, _MOST_ROWS)
        if rows:
            page.heading("Place", "Mark", "Status", "Utilisation", last)
        for row in rows:
            why = row.why
            page.entry(row.place, row.mark, status, row.utilisation, why)
        page.more(schedule.counts[status] - len(rows))
    for comparison in comparisons:
        page.rows.append([])
        for sentence in (comparison.headline, *comparison.remarks):
            page.paragraph(sentence)
        if comparison.changes:
            page.heading("Place", "Mark", "Status", "Utilisation", "Before")
        for place, mark, before, after in comparison.changes[:_MOST_ROWS]:
            status, utilisation = after or ("removed", None)
            page.entry(place, mark, status, utilisation, str(before or "not there"))
        page.more(len(comparison.changes) - _MOST_ROWS)
    if lines := schedule.job.answers.to_remember():
        page.heading(ANSWERS_TITLE)
        page.rows += [[(line, 0)] for line in lines]
    xml = page.xml(namespace(file.book))
    if file.summary:
        file.book.package.write(file.summary.part, xml)
    else:
        names = (SUMMARY_NAME if number == 1 else f"{SUMMARY_NAME} {number}" for number in count(1))
        add_sheet(file.book, next(name for name in names if file.book.sheet_index(name) is None), xml)


class _Page:
    def __init__(self, styles: Styles) -> None:
        self.rows: list[list[Cell]] = []
        self.bold, self.wrapped = styles.style(bold=True), styles.style(align="wrap")
        self.left, self.bold_left = styles.style(align="left"), styles.style(bold=True, align="left")
        self._ratio = styles.style(number=UTILISATION_FORMAT, align="wrap")
        self._colours = {status: styles.style(status=status, align="wrap") for status in ("FAIL", "INVALID")}
        self._paragraphs: list[int] = []

    def coloured(self, status: str) -> int:
        return self._colours.get(status, self.wrapped)

    def heading(self, *texts: str) -> None:
        self.rows += [[]] * bool(self.rows) + [[(text, self.bold) for text in texts]]

    def line(self, name: str, value: str) -> None:
        self.rows.append([(name, 0), (value, 0)])

    def paragraph(self, text: str) -> None:
        self.rows.append([(text, self.wrapped)])
        self._paragraphs.append(len(self.rows))

    def entry(self, place: str, mark: str, status: str, utilisation: float | None, why: str) -> None:
        styles = (self.wrapped, self.wrapped, self.coloured(status), self._ratio, self.wrapped)
        self.rows.append(list(zip((place, mark, status, utilisation, why), styles, strict=True)))

    def more(self, number: int) -> None:
        if number > 0:
            self.paragraph(f"… and {number:,} more.")

    def xml(self, namespace: str) -> bytes:
        widths = "".join(f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(_WIDTHS, 1))
        head = (
            f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet xmlns="{namespace}">'
            '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
            '<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
            f"<cols>{widths}</cols><sheetData>"
        )
        merged = "".join(f'<mergeCell ref="A{number}:E{number}"/>' for number in self._paragraphs)
        tail = f"<mergeCells>{merged}</mergeCells>" if merged else ""
        tail = f'</sheetData>{tail}<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>'
        return b"".join([head.encode(), *(self._row(*pair) for pair in enumerate(self.rows, 1)), tail.encode()])

    def _row(self, number: int, cells: list[Cell]) -> bytes:
        height = b""
        if number in self._paragraphs:  # A merged cell does not grow by itself.
            lines = len(textwrap.wrap(str(cells[0][0]), sum(_WIDTHS)))
            height = b' ht="%d" customHeight="1"' % (_LINE_HEIGHT * min(lines, 25))
        inside = (cell_xml(number, column, value, style=style) for column, (value, style) in enumerate(cells, 1))
        return b'<row r="%d"%b>%b</row>' % (number, height, b"".join(inside))
