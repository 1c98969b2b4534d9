"""What a cell's number format says about its number: that it is a date, or that it has a unit."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from timberfix.books.schedule.read.table import IS_A_DATE, Measured, Raw, Unusable
from timberfix.books.xlsx import Workbook
from timberfix.books.xlsx.styles import styles_part

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_PIECE = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|[Ee][+-]|.)', re.IGNORECASE | re.DOTALL)
_SCALED = re.compile(r"[0#?],+(?![0#?,])")


def number_readers(book: Workbook) -> dict[int, Callable[[float], Raw]]:
    """For each cell style that changes what a number means, what to make of the number."""
    part = styles_part(book)
    if part is None:
        return {}
    root = book.package.tree(part)
    codes = {str(number): "d" for number in _BUILT_IN_DATES}
    codes |= {one.get("numFmtId"): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/{*}numFmt")}
    readers = {number: _reader(code, book.date1904) for number, code in codes.items()}
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {style: reader for style, xf in styles if (reader := readers.get(xf.get("numFmtId")))}


def _reader(code: str, date1904: bool) -> Callable[[float], Raw] | None:
    """Only the first section counts: the one for positive numbers."""
    pieces = _PIECE.findall(code)
    pieces = pieces[: next((place for place, piece in enumerate(pieces) if piece[2] == ";"), None)]
    symbols = "".join(symbol for _, _, symbol in pieces if len(symbol) == 1)
    if re.search("[dmyhs]", symbols, re.IGNORECASE) and not re.match("[^a-zA-Z]*[0#?]", symbols):
        return partial(date_cell, epoch=datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30))
    if _SCALED.search(symbols):
        why = "is formatted to show thousands, so it is not the number that it shows; change the number format"
        return lambda number: Unusable(f"{number:.15g}", why)
    # Excel puts a unit in quotes, but other programs leave its letters bare.
    bare = re.compile(r"[^\W\d_]|[°'″/²³]").fullmatch
    unit = "".join(quoted + escaped + (symbol if bare(symbol) else "") for quoted, escaped, symbol in pieces).strip(
        " \u00a0()[]+-,./"
    )
    return partial(Measured, unit=unit) if unit else None


def date_cell(serial: float, epoch: datetime) -> Unusable:
    try:
        text = (epoch + timedelta(days=serial)).isoformat(" ", "minutes").removesuffix(" 00:00")
    except OverflowError:
        text = f"{serial:.15g}"
    return Unusable(text, f"is the date {text}, {IS_A_DATE}")
