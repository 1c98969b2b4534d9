"""One table on the printed tab."""

from functools import cache

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, Side

from timberfix.books.sheets import style, text
from timberfix.books.sheets.expressions import Input, unless_blank
from timberfix.books.sheets.layout import Block
from timberfix.books.sheets.model import SIXTEENTHS, Symbol
from timberfix.books.sheets.workbook import page as grid
from timberfix.books.sheets.workbook.page import ABOUT, FIRST_PAIR, ROW_MARKS, STUB, Page, fill, font, span
from timberfix.books.sheets.workbook.working import TableWorking, Working

_STRONG, _MEDIUM, _FAINT = Side("thin", style.INK), Side("thin", style.GREY), Side("hair", style.RULE)
_LEFT, _RIGHT = (Alignment(horizontal=side, vertical="center", shrink_to_fit=True) for side in ("left", "right"))
_FIGURE, _DATUM, _MARK = font(), font(colour=style.GREY), font(colour=style.ASSUMED)


def write(page: Page, block: Block, working: Working) -> None:
    table = block.table
    title = page.take((16, *_head_heights(page, block), *[grid.ROW] * len(table.rows)), gap=5)
    rows = range(page.row - len(table.rows), page.row)
    first_result, last = _pairs(range(len(table.data), len(block.columns)))
    formulas = TableWorking(working, page, block, rows)

    caption = page.cell(title, 1, page.last, font(10.5, style.INK, bold=True))
    page.label(caption, table.title, formulas.shared_marks(block.whole))
    grid.put_text(page.cell(title + 1, STUB, ROW_MARKS, font(colour=style.INK), depth=block.levels), table.stub)
    for head in block.heads():
        cell = page.cell(title + 1 + head.level, *_pairs(head.columns), font(colour=style.INK), "center", head.depth)
        page.label(cell, head.label, formulas.shared_marks(head.scope))
    for index, row in enumerate(rows):
        _stub(page, block, row, index, formulas)
        _figures(page, block, row, index, formulas)
    _rule(page, block, range(title + 1, rows.stop), last)

    # The cell keeps its error, so that a link to it cannot pass a check. The dash beside it is what is seen.
    results = span(rows, first_result, last).replace("$", "")
    hidden = FormulaRule(formula=[f"ISERROR({results.partition(':')[0]})"], font=Font(color="FFFFFF"))
    page.tab.conditional_formatting.add(results, hidden)


def _pairs(columns: range) -> tuple[int, int]:
    return FIRST_PAIR + 2 * columns.start, FIRST_PAIR + 2 * columns.stop - 1


def _head_heights(page: Page, block: Block) -> list[float]:
    needed = [1] * block.levels
    for head in sorted(block.heads(), key=lambda head: head.depth):
        numbers = block.shared.get(head.scope, []) if head.scope else []
        words = f"{text.plain(head.label)} {'n' * len(numbers)}".strip()
        count = grid.lines(words, page.width(*_pairs(head.columns)) - 3, 5.6)
        needed[head.level + head.depth - 1] += max(0, count - sum(needed[head.level : head.level + head.depth]))
    return [count * 12 + 1.5 for count in needed]


def _stub(page: Page, block: Block, row: int, index: int, formulas: TableWorking) -> None:
    head, cell = block.table.rows[index], page.tab.cell(row, STUB)
    cell.font, cell.alignment = font(colour=style.INK, bold=True), _LEFT
    if isinstance(head, Input):
        cell.value = f"={unless_blank(page.inputs[head])}"
    elif isinstance(head, Symbol):
        page.label(cell, head)
    else:
        grid.put_text(cell, head)
    about = page.tab.cell(row, ABOUT, block.table.about.get(str(head)))
    about.font, about.alignment = font(8, style.GREY), _LEFT
    if shared := formulas.shared_marks(block.row(index)):
        marks = page.tab.cell(row, ROW_MARKS, f"={shared}")
        marks.font, marks.alignment = _MARK, _LEFT


def _figures(page: Page, block: Block, row: int, index: int, formulas: TableWorking) -> None:
    for pair, column in enumerate(block.columns):
        result = pair - len(block.table.data)
        cell = page.tab.cell(row, FIRST_PAIR + 2 * pair, f"={formulas.value(index, pair)}")
        cell.font, cell.alignment = _FIGURE if result >= 0 else _DATUM, _RIGHT
        cell.number_format = "#  ??/??" if column.digits == SIXTEENTHS else f"{0:.{column.digits}f}"
        if result >= 0:
            marks = page.tab.cell(row, cell.column + 1, f"={formulas.marks((index, result))}")
            marks.font, marks.alignment = _MARK, _LEFT


def _rule(page: Page, block: Block, rows: range, last: int) -> None:
    divided, shaded = {FIRST_PAIR + 2 * pair for pair in block.dividers()}, fill(style.HEAD)
    for index, row in enumerate(rows, -block.levels):
        top = _STRONG if index in (0, -block.levels) else Side()
        if index > 0:
            top = _MEDIUM if block.starts_group(index) else _FAINT
        bottom = _STRONG if row == rows[-1] else Side()
        plain, divider = _borders(top, bottom)
        for column in range(1, last + 1):
            cell = page.tab.cell(row, column)
            cell.border = divider if column in divided else plain
            if index < 0:
                cell.fill = shaded


@cache
def _borders(top: Side, bottom: Side) -> list[Border]:
    """A plain cell's, and that of a cell with a divider on its left."""
    return [Border(left=left, top=top, bottom=bottom) for left in (Side(), Side("thin", style.RULE))]
