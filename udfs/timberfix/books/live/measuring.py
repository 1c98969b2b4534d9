"""The room that a text takes in a cell, and that a page has. Heights are in points, and widths in a column's units."""

import re
from functools import lru_cache

A4, LETTER = 9, 1
MARGINS = {"left": 0.6, "right": 0.4, "top": 0.4, "bottom": 0.6, "header": 0.3, "footer": 0.3}
"""In inches."""
SMALL_SCALE = 0.68
"""The scale at which a layout must fit."""
_POINTS_IN_A_UNIT, _PADDING, _SUBSCRIPT = 5.25, 6, 0.68
_LETTERS = (" .,:;·'il|jI", 0.25), ('()[]-frt²³"', 0.35), ("/scz", 0.43), ("mwMW%…∞", 0.86), ("ABDGHNOQRUV", 0.66)
_WIDTHS = {letter: width for letters, width in _LETTERS for letter in letters}
"""In ems of the sheets' typeface, rounded up."""
_USUAL, _IDEOGRAPH = 0.52, 1.0
_WORD = re.compile(" *[^ ]+")


class Rich(tuple[tuple[str, bool], ...]):
    """A text in runs, each with whether it is a subscript."""


def page_height(paper: int) -> float:
    """Within the margins. Any paper but Letter is taken for A4."""
    return 72 * ((11 if paper == LETTER else 11.69) - MARGINS["top"] - MARGINS["bottom"])


@lru_cache(4096)
def height(text: str | Rich, width: float, size: float) -> float:
    """Of a row in which a text wraps. A spreadsheet does not fit a row to a merged cell or to a formula's new text."""
    words: list[float] = []
    for run, low in text if isinstance(text, Rich) else [(text, False)]:
        for word in _WORD.findall(run) + [" "] * run.endswith(" "):
            ems = sum(_WIDTHS.get(letter, _USUAL if letter < "\u2e80" else _IDEOGRAPH) for letter in word)
            joined = words.pop() if words and word[0] != " " else 0
            words.append(joined + ems * (_SUBSCRIPT if low else 1))
    room, lines, used = (width * _POINTS_IN_A_UNIT - _PADDING) / size, 1, 0.0
    for ems in words:
        if used and used + ems > room:
            lines, used = lines + 1, 0
        more, used = divmod(used + ems, room)
        lines += int(more)
    return 1.22 * size * lines + 0.3
