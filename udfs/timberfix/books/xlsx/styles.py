"""Adds cell styles to a workbook, after its own, and only those that it does not have yet."""

from copy import deepcopy
from typing import Any

from lxml import etree

from timberfix.books.xlsx import Workbook
from timberfix.books.xlsx.new_parts import add_part, child, namespace

UTILISATION_FORMAT = '[>=1.001]0.000;[>1]"1.001";0.000'
"""Three decimals, at which a failure never reads 1.000."""
COLOURS = {"FAIL": ("FFFFC7CE", "FF9C0006"), "INVALID": ("FFFFEB9C", "FF7F4F00")}
"""The fill and the text."""

_BARE = """<styleSheet xmlns="{}"><fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/></cellXfs></styleSheet>"""
_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_FONT_ORDER = " b condense extend outline shadow vertAlign sz color name family charset scheme "
_FIRST_CUSTOM_FORMAT = 164


def styles_part(book: Workbook) -> str | None:
    links = book.package.relationships(book.part)
    return next((link.target for link in links if link.kind == "styles" and link.target in book.package), None)


class Styles:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        bare = _BARE.format(namespace(book)).encode()
        self._part = styles_part(book) or add_part(book, "styles", "styles", bare)[0]
        self._root = book.package.tree(self._part)
        for default in list(etree.fromstring(bare)):
            group = self._group(etree.QName(default).localname)
            group.extend([] if len(group) else default)

    def _group(self, name: str) -> Any:
        group = self._root.find(f"{{*}}{name}")
        if group is None:
            group = child(self._root, name)
            before = _ORDER[: _ORDER.index(name)]
            self._root.insert(sum(etree.QName(other).localname in before for other in self._root), group)
        return group

    def _copy(self, name: str, place: int) -> Any:
        """A copy of one entry, at the end of its group until it is settled."""
        group = self._group(name)
        group.append(deepcopy(group[place if 0 <= place < len(group) else 0]))
        return group[-1]

    @staticmethod
    def _settle(entry: Any) -> int:
        """The place of the first entry that is equal to this last one, which is dropped if there is another."""
        group, wanted = entry.getparent(), _content(entry)
        place = next(place for place, other in enumerate(group) if _content(other) == wanted)
        if place < len(group) - 1:
            group.remove(entry)
        group.set("count", str(len(group)))
        return place

    def style(self, like: int = 0, *, number: str = "", status: str = "", bold: bool = False, align: str = "") -> int:
        """A style with the typeface and borders of the style `like`. `status` colours it."""
        model = self._copy("cellXfs", like)
        font_id, border_id = (model.get(name, "0") for name in ("fontId", "borderId"))
        font = self._copy("fonts", int(font_id) if font_id.isdigit() else 0)
        font[:] = [part for part in font if etree.QName(part).localname not in ("b", "i", "strike", "u", "color")]
        if bold or status in COLOURS:
            child(font, "b")
        fill_id = 0
        if status in COLOURS:
            child(font, "color", rgb=COLOURS[status][1])
            fill = child(self._group("fills"), "fill")
            child(child(fill, "patternFill", patternType="solid"), "fgColor", rgb=COLOURS[status][0])
            fill_id = self._settle(fill)
        font[:] = sorted(font, key=lambda part: _FONT_ORDER.find(f" {etree.QName(part).localname} "))
        model.clear()
        ids = {"numFmtId": self._format(number), "fontId": self._settle(font), "fillId": fill_id, "borderId": border_id}
        model.attrib.update({name: str(value) for name, value in ids.items()})
        model.attrib.update({f"apply{name}": "1" for name in ("NumberFormat", "Font", "Fill", "Border", "Alignment")})
        if align == "wrap":
            child(model, "alignment", horizontal="left", vertical="top", wrapText="1")
        elif align:
            child(model, "alignment", horizontal=align)
        return self._settle(model)

    def _format(self, code: str) -> int:
        if not code:
            return 0
        group = self._group("numFmts")
        for entry in group:
            if entry.get("formatCode") == code:
                return int(entry.get("numFmtId"))
        used = [entry.get("numFmtId", "") for entry in self._root.iter("{*}numFmt")]
        number = max([_FIRST_CUSTOM_FORMAT - 1, *(int(text) for text in used if text.isdigit())]) + 1
        child(group, "numFmt", numFmtId=str(number), formatCode=code)
        group.set("count", str(len(group)))
        return number

    def save(self) -> None:
        self._book.package.write_tree(self._part, self._root)


def _content(element: Any) -> object:
    return element.tag, dict(element.attrib), [_content(part) for part in element]
