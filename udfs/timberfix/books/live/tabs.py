"""A sheet that is added to a workbook: its cells with their formulas and values, and how it prints."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import EllipsisType
from typing import Any, NamedTuple
from xml.sax.saxutils import quoteattr

from lxml import etree

from timberfix.books.live.looks import BAND, LINK, PLAIN, TITLE, TYPEFACE, Highlight, Look, Looks
from timberfix.books.live.measuring import MARGINS, SMALL_SCALE, Rich, height, page_height
from timberfix.books.xlsx import Area, Workbook, cell_name, cell_xml, column_letters, encode_text
from timberfix.books.xlsx.new_parts import add_sheet, child, namespace

_LONGEST_NAME, _TALLEST_ROW = 31, 409
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\"\x00-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})")
_GAP, _LOST_AT_A_BREAK, _SQUEEZED = 4, 25, 170
"""In points. A sheet that is too long by up to `_SQUEEZED` still prints on two pages, a little smaller."""
_ADDRESS = "[A-Z]{1,3}[0-9]+"
_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")


class Operand(NamedTuple):
    """A value, and the formula that gives it unless it is typed. `origin` says in words where it comes from."""

    value: Any
    formula: str | None = None
    array: bool = False
    origin: str = ""


def qualified(sheet: str) -> str:
    """`'Deck'!`."""
    return "'" + sheet.replace("'", "''") + "'!"


def absolute(area: Area | str) -> str:
    """`$B$4` or `$B$4:$D$9`."""
    return re.sub("([A-Z]+)", r"$\1$", str(area))


def free_name(wanted: str, taken: set[str]) -> str:
    """A name that a sheet may have and that none has yet. It joins `taken`, which is in lower case."""
    stem = " ".join(_NOT_IN_A_NAME.sub(" ", wanted).split())
    name, number = "", 0
    while not name or name.lower() in taken:
        number += 1
        suffix = f" ({number})" * (number > 1)
        room = 2 * (_LONGEST_NAME - len(suffix))
        name = stem.encode("utf-16-le")[:room].decode("utf-16-le", "ignore").rstrip() + suffix
    taken.add(name.lower())
    return name


class Tab:
    """An added sheet. The columns of `widths` are printed, down to `row`; the guards stand to their right."""

    def __init__(self, name: str, widths: Sequence[float], paper: int, footer: str, sheets: Sequence[str] = ()) -> None:
        self._sheets: Mapping[str, str] = {spelt: one for one in sheets for spelt in (one.replace("'", ""), one)}
        self.titles = 0
        """The row of headings that later pages repeat."""
        self.name, self.widths, self._paper, self._footer = name, widths, paper, footer
        self.row = 0
        """The last row that is printed."""
        self.filled: dict[int, int] = defaultdict(int)
        """The last row in use in each column."""
        self.other_widths: dict[int, float] = {}
        self._cells: dict[int, dict[int, tuple[Operand, Look]]] = defaultdict(dict)
        self._heights: dict[int, float] = {}
        self._merged: list[Area] = []
        self._highlights: list[tuple[Area, str, Highlight]] = []
        self._links: list[tuple[str, str]] = []

    def following(self, text: str) -> Operand:
        """A text whose addresses on the book's own `sheets`, such as Deck!B4, follow their cells when those move."""
        if not self._sheets or "!" not in text:
            return Operand(text)
        names = "|".join(map(re.escape, sorted(self._sheets, key=len, reverse=True)))
        pieces, done = [], 0
        for found in re.finditer(rf"(?<!\w)({names})!({_ADDRESS})(?::({_ADDRESS}))?(?![\w(])", text):
            for group in (2, 3) if found[3] else (2,):
                cell = qualified(self._sheets[found[1]]) + absolute(found[group])
                pieces += [_quoted(text[done : found.start(group)]), f"ADDRESS(ROW({cell}),COLUMN({cell}),4)"]
                done = found.end(group)
        if not pieces:
            return Operand(text)
        pieces += [_quoted(text[done:])] * (done < len(text))
        return Operand(text, f'IFERROR({"&".join(pieces)},"a cell that was deleted")')

    def put(self, row: int, column: int, content: Any, look: Look = PLAIN) -> str:
        """Fill a cell with a value or an `Operand`, and give its address."""
        content = content if isinstance(content, Operand) else Operand(content)
        # An empty text would cut off a long one in the cell before it.
        self._cells[row][column] = Operand(None) if content[:2] == ("", None) else content, look
        self.filled[column] = max(self.filled[column], row)
        return cell_name(row, column)

    def line(self, *cells: tuple[Any, Look] | EllipsisType, gap: bool = False) -> int:
        """Print one more row, as tall as its texts need. `...` gives its column to the cell before it."""
        if gap:
            self.row += 1
            self._heights[self.row] = _GAP
        self.row += 1
        self.fill(self.row, *cells)
        return self.row

    def fill(self, row: int, *cells: tuple[Any, Look] | EllipsisType) -> None:
        """As `line`, for a row that was left free."""
        filled = [(column, cell) for column, cell in enumerate(cells, 1) if cell is not ...]
        for (left, (content, look)), (after, _) in zip(filled, [*filled[1:], (len(cells) + 1, None)], strict=True):
            for column in range(left, after):
                self.put(row, column, content if column == left else None, look)
            self.merge(Area(row, left, row, after - 1))
            shown = content.value if isinstance(content, Operand) else content
            wraps = look.wrap and isinstance(shown, str | Rich)
            self.fit(row, shown if wraps else "", sum(self.widths[left - 1 : after - 1]), look)

    def heading(self, title: str, back: str) -> None:
        """The first row: a title, and a link to the sheet that lists this one."""
        self.line((title, TITLE))
        self.put(1, len(self.widths), f"Back to {back}", LINK._replace(align="right", rule=False))
        self.link(1, len(self.widths), qualified(back) + "A1")

    def band(self, *headings: str | EllipsisType, right: int = 0) -> None:
        """A row of headings after a gap. The one in column `right` stands over numbers."""
        texts = [None if text is ... else text for text in headings] + [None] * (len(self.widths) - len(headings))
        self.line(
            *((text, BAND._replace(align="right") if n == right else BAND) for n, text in enumerate(texts, 1)), gap=True
        )

    def across(self, row: int, left: int, content: Any, look: Look, longest: str | None = None) -> None:
        """A text from a column to the last printed one, with room for the `longest` that it may become."""
        for column in range(left, len(self.widths) + 1):
            self.put(row, column, content if column == left else None, look)
        self.merge(Area(row, left, row, len(self.widths)))
        self.fit(row, str(content) if longest is None else longest, sum(self.widths[left - 1 :]), look)

    def paragraph(self, text: str, look: Look) -> int:
        """Print one more row with a text across it."""
        self.row += 1
        self.across(self.row, 1, text, look._replace(wrap=True))
        return self.row

    def fit(self, row: int, text: str | Rich, width: float, look: Look) -> None:
        self.at_least(row, height(text, width, look.size))

    def room(self, pages: int) -> float:
        """The height that is left on so many pages, when printed small."""
        used = sum(points for row, points in self._heights.items() if row <= self.row)
        return pages * page_height(self._paper) / SMALL_SCALE - _LOST_AT_A_BREAK * (pages - 1) - used

    def at_least(self, row: int, points: float) -> None:
        self._heights[row] = min(_TALLEST_ROW, max(points, self._heights.get(row, 0)))

    def merge(self, area: Area) -> None:
        if area.height * area.width > 1:
            self._merged.append(area)

    def highlight(self, area: Area, when: str, highlight: Highlight) -> None:
        self._highlights.append((area, when, highlight))

    def link(self, row: int, column: int, target: str) -> None:
        """Make a click on a cell go to `target`, such as `'Deck'!B4`."""
        self._links.append((cell_name(row, column), target))

    def outside(self, cell: Operand) -> Operand:
        """One of this sheet's cells, given by its address, as another sheet refers to it."""
        return Operand(cell.value, qualified(self.name) + absolute(cell.formula or ""))

    def xml(self, space: str, looks: Looks) -> bytes:
        """The worksheet. It is protected without a password, against slips and not against its reader."""
        widths = sorted((dict(enumerate(self.widths, 1)) | self.other_widths).items())
        head = (
            f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet xmlns="{space}">'
            '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
            '<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
            + _listed("cols", [f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>' for n, width in widths])
        )
        rules = (
            f'<conditionalFormatting sqref="{area}"><cfRule type="expression" dxfId="{looks.highlight(highlight)}" '
            f'priority="{n}"><formula>{encode_text(when).decode()}</formula></cfRule></conditionalFormatting>'
            for n, (area, when, highlight) in enumerate(self._highlights, 1)
        )
        footer = f"&L&8 {self._footer.replace('&', '&&')}&R&8&A, page &P of &N"
        margins = " ".join(f'{side}="{inches}"' for side, inches in MARGINS.items())
        tail = (
            '<sheetProtection sheet="1" formatCells="0" formatColumns="0" formatRows="0"/>'
            + _listed("mergeCells", [f'<mergeCell ref="{area}"/>' for area in self._merged])
            + "".join(rules)
            + _listed("hyperlinks", [f'<hyperlink ref="{at}" location={quoteattr(to)}/>' for at, to in self._links])
            + f"<pageMargins {margins}/>"
            + f'<pageSetup paperSize="{self._paper}" fitToHeight="{self._most_pages()}"/>'
            + f"<headerFooter><oddFooter>{encode_text(footer).decode()}</oddFooter></headerFooter></worksheet>"
        )
        return b"%b<sheetData>%b</sheetData>%b" % (head.encode(), b"".join(self._rows(looks)), tail.encode())

    def _most_pages(self) -> int:
        """Two if it would run only a little onto a third page, and so prints a little smaller; else 0, for any."""
        return 2 if self.room(2) >= -_SQUEEZED else 0

    def _rows(self, looks: Looks) -> Iterator[bytes]:
        for row in sorted({*self._cells, *self._heights}):
            tall = b' ht="%.1f" customHeight="1"' % self._heights[row] if row in self._heights else b""
            yield b'<row r="%d"%b>' % (row, tall)
            for column, (content, look) in sorted(self._cells.get(row, {}).items()):
                yield _cell(row, column, content, look, looks.look(look))
            yield b"</row>"


def _quoted(text: str) -> str:
    return "&".join('"' + text[at : at + 120].replace('"', '""') + '"' for at in range(0, len(text), 120))


def _listed(tag: str, entries: list[str]) -> str:
    return f"<{tag}>{''.join(entries)}</{tag}>" if entries else ""


def _cell(row: int, column: int, content: Operand, look: Look, style: int) -> bytes:
    if isinstance(content.value, Rich):
        font = f'<sz val="{look.size:g}"/><color rgb="{look.colour}"/><rFont val="{TYPEFACE}"/>'.encode()
        runs = (
            b'<r><rPr>%b%b%b</rPr><t xml:space="preserve">%b</t></r>'
            % (b"<b/>" * look.bold, b'<vertAlign val="subscript"/>' * low, font, encode_text(text))
            for text, low in content.value
        )
        return b'<c r="%b" s="%d" t="inlineStr"><is>%b</is></c>' % (
            cell_name(row, column).encode(),
            style,
            b"".join(runs),
        )
    formula = None
    if content.formula is not None:
        kind = b' t="array" ref="%b"' % cell_name(row, column).encode() if content.array else b""
        kind += b' ca="1"' * (content.value is None)  # It has no saved value, and is computed on opening.
        formula = b"<f%b>%b</f>" % (kind, encode_text(content.formula))
    return cell_xml(row, column, content.value, style=style, formula=formula)


def add_tabs(book: Workbook, tabs: Iterable[Tab], hidden: Mapping[str, str] | None = None) -> None:
    """Add sheets after the workbook's own. One that has the name of a sheet of the book takes its place.

    `hidden` are names to define, with their formulas.
    """
    looks, space, places = Looks(book), namespace(book), {}
    count = len(book.sheets)
    for tab in tabs:
        place = book.sheet_index(tab.name)
        if place is None:
            place, count = count, count + 1
            add_sheet(book, tab.name, tab.xml(space, looks))
        else:
            book.package.write(book.sheets[place].part, tab.xml(space, looks))
        places[place] = tab
    looks.save()
    root = book.package.tree(book.part)
    if root.find("{*}bookViews") is None:  # The view of each added sheet refers to it.
        root.find("{*}sheets").addprevious(views := child(root, "bookViews"))
        child(views, "workbookView")
    names = root.find("{*}definedNames")
    if names is None:
        last = [element for element in root if etree.QName(element).localname in _BEFORE_NAMES][-1]
        last.addnext(names := child(root, "definedNames"))
    for place, tab in places.items():
        area = child(names, "definedName", name="_xlnm.Print_Area", localSheetId=str(place))
        area.text = f"{qualified(tab.name)}$A$1:${column_letters(len(tab.widths))}${tab.row}"
        if tab.titles:
            titles = child(names, "definedName", name="_xlnm.Print_Titles", localSheetId=str(place))
            titles.text = f"{qualified(tab.name)}${tab.titles}:${tab.titles}"
    for name, formula in (hidden or {}).items():
        child(names, "definedName", name=name, hidden="1").text = formula
    book.package.write_tree(book.part, root)
