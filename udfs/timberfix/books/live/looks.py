"""The styles of the added sheets, which go after the workbook's own."""

from typing import NamedTuple

from lxml import etree

from timberfix.books.xlsx import Workbook
from timberfix.books.xlsx.new_parts import child
from timberfix.books.xlsx.styles import COLOURS, UTILISATION_FORMAT, Styles

TYPEFACE, INK, GREY = "Calibri", "FF1F3A4D", "FF555555"


class Look(NamedTuple):
    """A cell's style. Text that is not aligned otherwise is on the left, and wraps only with `wrap`."""

    size: float = 10
    bold: bool = False
    colour: str = "FF000000"
    fill: str = ""
    number: str = ""
    align: str = "left"
    wrap: bool = False
    rule: bool = False
    locked: bool = True
    vertical: str = "center"
    indent: bool = False


class Highlight(NamedTuple):
    """What a conditional format changes."""

    colour: str
    fill: str = ""
    strike: bool = False


PLAIN, FAINT, TITLE = Look(), Look(9, colour=GREY), Look(15, True, INK)
WARNING = Look(11, True, "FFC00000")
BAND = Look(bold=True, colour="FFFFFFFF", fill=INK)
LINE = Look(rule=True, wrap=True)
ASIDE = LINE._replace(size=9, colour=GREY)
LINK = ASIDE._replace(colour="FF0B5CAD")
PARAGRAPH = LINE._replace(size=9, vertical="top")
GIVEN = LINE._replace(align="right")
LINKED = GIVEN._replace(fill="FFE7EEF5")
TYPED = GIVEN._replace(fill="FFFFF2CC", locked=False)
COMPUTED = GIVEN._replace(number="[>=1000]0;[>=10]0.00;0.000", wrap=False)
WHOLE = COMPUTED._replace(number="0")
FORCE = COMPUTED._replace(number='[>=10000000]"no limit";[>=10]0.00;0.000')
"""For kN. A rule gives 1e9 for a resistance that does not apply."""
UTILISATION = COMPUTED._replace(number=UTILISATION_FORMAT)
STRUCK = Highlight("FFA0A0A0", strike=True)
STALE = Highlight("FFC00000", "FFFFE0B2", strike=True)
FAILING, REFUSED = (Highlight(*COLOURS[status][::-1]) for status in ("FAIL", "INVALID"))

_AFTER_HIGHLIGHTS = ("tableStyles", "colors", "extLst")


class Looks(Styles):
    """Gives each look and highlight its number in one workbook."""

    def __init__(self, book: Workbook) -> None:
        super().__init__(book)
        self._looks: dict[Look, int] = {}
        self._highlights: dict[Highlight, int] = {}

    def look(self, look: Look) -> int:
        if look not in self._looks:
            self._looks[look] = self._added(look)
        return self._looks[look]

    def _added(self, look: Look) -> int:
        font, fill, border = (child(self._group(f"{name}s"), name) for name in ("font", "fill", "border"))
        if look.bold:
            child(font, "b")
        child(font, "sz", val=f"{look.size:g}")
        child(font, "color", rgb=look.colour)
        child(font, "name", val=TYPEFACE)
        pattern = child(fill, "patternFill", patternType="solid" if look.fill else "none")
        if look.fill:
            child(pattern, "fgColor", rgb=look.fill)
        if look.rule:
            child(child(border, "bottom", style="hair"), "color", rgb="FFB0B0B0")
        ids = {"numFmtId": self._format(look.number), "fontId": self._settle(font), "fillId": self._settle(fill)}
        ids |= {"borderId": self._settle(border), "xfId": 0}
        ids |= {f"apply{name}": 1 for name in ("NumberFormat", "Font", "Fill", "Border", "Alignment", "Protection")}
        style = child(self._group("cellXfs"), "xf", **{name: str(number) for name, number in ids.items()})
        alignment = child(style, "alignment", horizontal=look.align, vertical=look.vertical)
        alignment.set("wrapText", str(int(look.wrap)))
        if look.align == "right" or look.indent:
            alignment.set("indent", "1")
        child(style, "protection", locked=str(int(look.locked)))
        return self._settle(style)

    def highlight(self, highlight: Highlight) -> int:
        if highlight not in self._highlights:
            group = self._root.find("{*}dxfs")
            if group is None:
                group = child(self._root, "dxfs")
                self._root.insert(
                    sum(etree.QName(one).localname not in _AFTER_HIGHLIGHTS for one in self._root) - 1, group
                )
            entry = child(group, "dxf")
            font = child(entry, "font")
            if highlight.strike:
                child(font, "strike")
            child(font, "color", rgb=highlight.colour)
            if highlight.fill:
                child(child(child(entry, "fill"), "patternFill"), "bgColor", rgb=highlight.fill)
            self._highlights[highlight] = self._settle(entry)
        return self._highlights[highlight]
