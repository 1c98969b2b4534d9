"""The tab that is printed: its grid, its cells' styles and its page breaks.

The grid is the same for all tables: the row's first cell, its description and its marks, then pairs of a value and its
marks. Widths are in pixels and heights in points.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break, RowBreak

from timberfix.books.sheets import style, text
from timberfix.books.sheets.expressions import Addresses, Input, Stub
from timberfix.books.sheets.layout import Block, Layout
from timberfix.books.sheets.model import Echo, Label
from timberfix.functions.cells import literal

TAB = "Sheet"
STUB, ABOUT, ROW_MARKS, FIRST_PAIR = 1, 2, 3, 4
ROW, LINE = 12.75, 11.25
"""The height of a table's row, and of one line of a text that wraps."""
LETTER_WIDTH = 5.9
"""A generous mean width of a character at 9 points."""
_PAGE_WIDTH = 690
_WIDEST, _LETTER_HEIGHT, _A4_HEIGHT = 720, 712, 762
"""What lies within the margins. Page breaks are set for Letter, the shorter and wider paper, so they suit both."""
_SMALLEST_SCALE = 0.76
_LEAST_PAIRS = 7


@cache  # openpyxl finds a style that it has seen far sooner if it is the same object.
def font(size: float = 9, colour: str = "000000", **more: Any) -> Font:
    return Font(name="Calibri", size=size, color=colour, **more)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def address(row: int, column: int) -> str:
    return f"${get_column_letter(column)}${row}"


def span(rows: range, column: int, last_column: int = 0) -> str:
    first, last = address(rows[0], column), address(rows[-1], last_column or column)
    return first if first == last else f"{first}:{last}"


def least(cells: Sequence[str]) -> str:
    """A link to one cell, or the least of several. An error in any of them comes through."""
    return cells[0] if len(cells) == 1 else f"MIN({','.join(cells)})"


def put_text(cell: Any, value: object) -> None:
    """A constant. Text stays text, even if it starts with `=`."""
    cell.value = value
    if isinstance(value, str):
        cell.data_type = "s"


def put_run(tab: Any, rows: range, column: int, formula: str) -> None:
    """One formula for a run of rows: as an array formula, it is one call into the add-in.

    Keep it within 255 characters, or the Excel add-in cannot enter it again to bind its calls.
    """
    whole = span(rows, column).replace("$", "")
    tab.cell(rows[0], column).value = ArrayFormula(whole, f"={formula}") if len(rows) > 1 else f"={formula}"


def lines(words: str, width: float, letter: float = LETTER_WIDTH) -> int:
    """How many lines a text needs."""
    count = 0
    for paragraph in words.split("\n"):
        used = math.inf
        for word in paragraph.split(" "):
            used += (len(word) + 1) * letter
            if used > width + letter:
                count += math.ceil(len(word) * letter / width) or 1
                used = (len(word) + 1) * letter
    return count


class Page:
    """`row` is the next free row, and `inputs` the cell of each input."""

    def __init__(self, tab: Any, layout: Layout) -> None:
        self.tab, self.row, self._paper = tab, 1, layout.sheet.paper
        self.inputs: dict[Input, str] = {}
        self.widths = _widths(layout.blocks)
        self.last = len(self.widths)
        self._filled = 0.0
        tab.title = TAB
        for column, width in enumerate(self.widths, 1):
            tab.column_dimensions[get_column_letter(column)].width = width / 7

    def width(self, first: int = 1, last: int = 0) -> float:
        return sum(self.widths[first - 1 : last or self.last])

    def take(self, heights: Sequence[float], gap: float = 0) -> int:
        """The first of some new rows that stay on one page."""
        needed, room = sum(heights) + gap, 0.93 * _LETTER_HEIGHT * max(1, self.width() / _WIDEST)
        if self._filled and self._filled + needed > room:
            self.tab.row_breaks.append(Break(id=self.row - 1))
            self._filled = 0
        self._filled += needed
        for height in (gap, *heights) if gap else heights:
            self.tab.row_dimensions[self.row].height = height
            self.row += 1
        return self.row - len(heights)

    def at(self, stubs: str = "", tab: str = "") -> Addresses:
        """The inputs' addresses as `tab` needs them, with `stubs` for the rows' first cells."""

        def find(cell: Input | Stub) -> str:
            return stubs if isinstance(cell, Stub) else f"{f'{TAB}!' if tab else ''}{self.inputs[cell]}"

        return find

    def cell(self, row: int, first: int, last: int, face: Font, align: str = "left", depth: int = 1) -> Any:
        """A cell that reaches from one column to another."""
        if last > first or depth > 1:
            self.tab.merge_cells(start_row=row, start_column=first, end_row=row + depth - 1, end_column=last)
        cell = self.tab.cell(row, first)
        cell.font, cell.alignment = face, Alignment(horizontal=align, vertical="center", wrap_text=True)
        return cell

    def label(self, cell: Any, label: Label, marks: str = "") -> None:
        """A label as a formula if it follows the inputs or has live `marks`; else as text, with its subscripts."""
        if marks or any(isinstance(part, Echo) for part in text.parts(label)):
            cell.value = f"={self.label_formula(label)}{f'&{marks}' if marks else ''}"
        elif any(low for _, low in text.runs(label)):
            face = {"rFont": "Calibri", "sz": cell.font.sz, "b": cell.font.b, "color": cell.font.color}
            cell.value = CellRichText(
                [
                    TextBlock(InlineFont(vertAlign="subscript" if low else None, **face), words)
                    for words, low in text.runs(label)
                ]
            )
        else:
            put_text(cell, text.plain(label))

    def label_formula(self, label: Label, tab: str = "") -> str:
        def fixed(words: str) -> str:
            return "&CHAR(10)&".join(map(literal, text.plain(words).split("\n"))).removesuffix('&""')

        terms = []
        for part in text.parts(label):
            if isinstance(part, str):
                terms.append(fixed(part))
            else:
                cell = self.at(tab=tab)(part.input)
                number = "&".join(term for term in (fixed(part.before), cell, fixed(part.after)) if term != '""')
                terms.append(f'{cell}&""' if number == cell else f'IF(ISNUMBER({cell}),{number},{cell}&"")')
        return "&".join(terms)

    def finish(self) -> None:
        tab = self.tab
        tab.sheet_view.showGridLines = False
        tab.print_area, tab.print_title_rows = span(range(1, self.row), 1, self.last), "1:2"
        tab.sheet_properties.pageSetUpPr.fitToPage = True
        is_a4 = self._paper.strip().lower() == "a4"
        tab.page_setup.paperSize = tab.PAPERSIZE_A4 if is_a4 else tab.PAPERSIZE_LETTER
        tab.page_setup.fitToHeight, tab.page_setup.orientation = 0, "portrait"
        height = sum(tab.row_dimensions[row].height for row in range(1, self.row))
        if height * _SMALLEST_SCALE <= (_A4_HEIGHT if is_a4 else _LETTER_HEIGHT):
            tab.page_setup.fitToHeight, tab.row_breaks = 1, RowBreak()
        tab.print_options.horizontalCentered = True
        margins = tab.page_margins
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.6, 0.3
        tab.oddFooter.right.text = "Page &P of &N"
        for part in (tab.oddFooter.left, tab.oddFooter.right):
            part.size, part.color = 8, style.GREY


def _widths(blocks: Sequence[Block]) -> list[float]:
    """Each column as wide as its contents need, and then the values' columns widened to fill the page."""
    heads = [
        text.typed(head.value if isinstance(head, Input) else head) for block in blocks for head in block.table.rows
    ]
    abouts = [about for block in blocks for about in block.table.about.values()]
    stub = max(len(words) for words in (*heads, *(block.table.stub for block in blocks))) * 6.8 + 8
    shared = [numbers for block in blocks for scope, numbers in block.shared.items() if scope.kind == "row"]
    fixed = [stub, max(map(len, abouts), default=0) * 5.2 + 2, max(map(_marks_width, shared), default=2)]

    pairs = max(_LEAST_PAIRS, *(len(block.columns) for block in blocks))
    values, marks = [26.0] * pairs, [6.0] * pairs
    for block in blocks:
        skipped = len(block.table.data)
        for row in block.whole.rows:
            for pair, (column, outcome) in enumerate(
                zip(block.columns, block.data[row] + block.results[row], strict=True)
            ):
                if isinstance(outcome.value, float):
                    # A fraction is padded to its full length, and an input may add a digit.
                    length = 7.5 if column.digits < 0 else len(text.figure(outcome.value, column.digits)) + 0.5
                    values[pair] = max(values[pair], length * 6.2 + 7)
                if pair >= skipped:
                    place = row, pair - skipped
                    marks[pair] = max(marks[pair], 17, _marks_width(block.marks(place)) + 9 * block.is_refused(place))
        for head in block.heads():
            if len(head.columns) == 1:
                pair, longest = head.columns[0], max(map(len, text.plain(head.label).split() or [""]))
                values[pair] = max(values[pair], min(longest, 9) * LETTER_WIDTH + 6 - marks[pair])
    spare = max(0, _PAGE_WIDTH - sum((*fixed, *values, *marks)))
    results = range(min(len(block.table.data) for block in blocks), pairs)
    for pair in results:
        values[pair] += spare / len(results) * 0.55
        marks[pair] += spare / len(results) * 0.45
    return [*fixed, *(width for pair in zip(values, marks, strict=True) for width in pair)]


def _marks_width(numbers: Sequence[int]) -> float:
    return sum(3 + 4.2 * len(str(number)) for number in numbers) + 6
