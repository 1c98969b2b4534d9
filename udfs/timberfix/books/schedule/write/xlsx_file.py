"""Writes a workbook back, whole, with the results beside its rows and a summary sheet."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from timberfix.books.schedule.changes import Comparison
from timberfix.books.schedule.check.results import Schedule
from timberfix.books.schedule.check.sheet import STATUSES, CheckedSheet
from timberfix.books.schedule.read.table import Column, Ints, Progress
from timberfix.books.schedule.read.xlsx_file import XlsxFile
from timberfix.books.schedule.write import sheet_ranges
from timberfix.books.schedule.write.result_columns import Result, distinct_numbers, result_columns, written_rows
from timberfix.books.schedule.write.summary_sheet import write_summary
from timberfix.books.xlsx import MAX_COLUMNS, Grid, Workbook, column_letters
from timberfix.books.xlsx.new_parts import child
from timberfix.books.xlsx.styles import UTILISATION_FORMAT, Styles
from timberfix.errors import FileError


def write_xlsx(
    schedule: Schedule, file: XlsxFile, target: Path, comparisons: Sequence[Comparison], progress: Progress
) -> None:
    styles = Styles(file.book)
    for sheet in schedule.sheets:
        _write_sheet(sheet, file, styles, schedule.warnings, progress)
    write_summary(schedule, file, styles, comparisons)
    styles.save()
    if _results_are_used(schedule, file):
        _calculate_on_opening(file.book)
    file.book.package.save(target)


def _write_sheet(sheet: CheckedSheet, file: XlsxFile, styles: Styles, warnings: list[str], progress: Progress) -> None:
    book, table, grid = file.book, sheet.table, file.grids[sheet.table.name]
    index = book.sheet_index(table.name)
    assert index is not None
    heading_numbers = table.numbers[sheet.layout.heading_rows].tolist()
    connections = table.numbers[sheet.rows]
    lists = [one for one in book.tables if one.sheet == index and sheet_ranges.holds(one.area, connections)]
    # An Excel table may start at a lower row of the headings, and its own headings must be in their cells.
    heading_numbers += [one.area.top for one in lists if one.header_rows and one.area.top not in connections]
    results = result_columns(sheet, _first_free(sheet, grid), any_case=bool(lists))
    new = [result for result in results if result.is_new]
    if new and new[-1].column >= MAX_COLUMNS:
        raise FileError(f'sheet "{table.name}" has no free columns on its right for the results')
    rows = written_rows(sheet)
    heading_style = _last_style(grid, heading_numbers[0], max(sheet.layout.blocks[0].headings) + 1)
    body_style = _last_style(grid, table.numbers[rows[0]], (sheet.layout.blocks[0].code or 0) + 1) if len(rows) else 0
    cells: dict[tuple[int, int], bytes] = {}
    for done, result in enumerate(results):
        column = result.column + 1
        cells |= _cells(sheet, grid, result, rows, styles, body_style)
        for number in table.formulas.get(result.column, ()):
            cells.pop((number, column), None)
        for number in set(heading_numbers) - (set() if result.is_new else {heading_numbers[0]}):
            cells[number, column] = grid.cell_xml(number, column, result.heading, heading_style)
        progress("Writing", done / len(results))
    xml = grid.with_cells(cells)
    if new:
        start, end = xml.index(b"<%bsheetData" % grid.prefix), xml.rindex(b"</%bsheetData" % grid.prefix)
        start = xml.index(b">", start)
        head = sheet_ranges.widened_head(xml[:start], grid, new)
        tail = sheet_ranges.widened_tail(xml[end:], grid, new, connections)
        xml = b"".join([head, memoryview(xml)[start:end], tail])
        for one in lists:
            if (one.header_rows and one.area.top in connections) or not sheet_ranges.widen_table(book, one, new):
                warnings.append(f"The results stand outside the table {one.name}: check again after sorting it.")
    book.package.write(book.sheets[index].part, xml)


def _first_free(sheet: CheckedSheet, grid: Grid) -> int:
    """The first column that has nothing in or right of it, from the headings down."""
    table = sheet.table
    top = min([sheet.layout.heading_rows[0], *sheet.rows[:1].tolist()])
    filled = [place + 1 for place in table.used if table.columns[place].codes[top:].any()]
    computed = [place + 1 for place, numbers in table.formulas.items() if max(numbers) >= table.numbers[top]]
    merged = [area.right for area in grid.merged() if area.bottom >= table.numbers[top]]
    return max(*filled, *computed, *merged)


def _last_style(grid: Grid, row: int, column: int) -> int:
    """The style of a row's last stored cell up to a column."""
    start = grid.xml.index(b'<%brow r="%d"' % (grid.prefix, row), grid.start)
    end = grid.xml.index(b"</%brow" % grid.prefix, start)
    return [0, *(cell.style for cell in grid.cells(start, end) if cell.column <= column)][-1]


def _cells(
    sheet: CheckedSheet, grid: Grid, result: Result, rows: Ints, styles: Styles, like: int
) -> dict[tuple[int, int], bytes]:
    """A column's cells. All that follows a cell's address is made once for each distinct value and style."""
    is_text = isinstance(result.content, Column)
    values = result.content.take(rows) if isinstance(result.content, Column) else distinct_numbers(result.content[rows])
    number = "" if is_text else UTILISATION_FORMAT if result.label == "utilisation" else _capacity_format(values)
    align = "" if is_text and result.label != "status" else "center"
    is_coloured = result.label in ("utilisation", "status")
    style_of = [styles.style(like, number=number, status=one if is_coloured else "", align=align) for one in STATUSES]
    pairs = values.codes.astype(np.int64) * len(STATUSES) + sheet.status[rows] * is_coloured
    distinct, codes = np.unique(pairs, return_inverse=True)
    opening = b'<%bc r="' % grid.prefix
    tails = [
        grid.cell_xml(1, 1, None if value == "" else value, style_of[status])[len(opening) + 2 :]
        for value, status in zip(values.values[distinct // len(STATUSES)], distinct % len(STATUSES), strict=True)
    ]
    column = result.column + 1
    template = opening + column_letters(column).encode() + b"%d%b"
    numbers = sheet.table.numbers[rows].tolist()
    return {(row, column): template % (row, tails[code]) for row, code in zip(numbers, codes.tolist(), strict=True)}


def _capacity_format(values: Column) -> str:
    return "0" if all(value == "" or value >= 100 for value in values.values) else "0.00"


def _results_are_used(schedule: Schedule, file: XlsxFile) -> bool:
    """Whether a formula of the user's may refer to a result column that was written over."""
    earlier = [item for sheet in schedule.sheets for item in sheet.layout.results.items()]
    if not earlier:
        return False
    letters = "|".join({column_letters(column + 1) for _, column in earlier})
    names = "|".join({re.escape(label.partition(" ")[0]) for label, _ in earlier})
    reference = rf"<~f(?:\s[^>]*)?(?<!/)>[^<]*(?:(?<![A-Z])(?:{letters})(?:\$?\d|:)|\[(?:{names}))".encode()
    return any(file.grids[one.name].pattern(reference).search(file.grids[one.name].xml) for one in file.tables)


def _calculate_on_opening(book: Workbook) -> None:
    root = book.package.tree(book.part)
    settings = root.find("{*}calcPr")
    if settings is None:
        settings = child(root, "calcPr")
        before = ("{*}sheets", "{*}functionGroups", "{*}externalReferences", "{*}definedNames")
        list(root.iterchildren(*before))[-1].addnext(settings)
    settings.set("fullCalcOnLoad", "1")
    book.package.write_tree(book.part, root)
