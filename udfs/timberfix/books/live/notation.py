"""Symbols and formulas as an engineer writes them, with Greek letters and subscripts."""

import re
from functools import lru_cache

from timberfix.books.live.measuring import Rich
from timberfix.books.report.formulas import symbol

_SIGNS = {" * ": " · ", " - ": " − ", "<=": "≤", "<>": "≠", "sqrt(": "√(", "^2": "²", "^3": "³"}
_NO_LIMIT = re.compile(r"(?<![\w.])1000000000(?![\w.])")
_SIGN = re.compile(r" [*-] |<[=>]|\bsqrt\(|\^[23](?![\d.])")
_ALLOWED_FOR = re.compile(r"\d+\.\d*(?:99999|00000)\d+")
"""A limit less its allowance for round-off, such as 4.999999995."""
_NAME = re.compile(r'("[^"]*"|(?<![\w.])[A-Za-z]\w*+(?!\())', re.ASCII)
_TYPESET = re.compile(r'attach\((?:(\w)|overline\((\w)\)), br: "(.*)"\)|(\w)|overline\((\w)\)')


@lru_cache(4096)
def written(formula: str) -> Rich:
    """A step's symbol or formula. Each symbol is spelt as the PDF report spells it."""
    runs, formula = [("", False)], _ALLOWED_FOR.sub(lambda number: f"{float(number[0]):.8g}", formula)
    formula = _NO_LIMIT.sub("∞", formula)
    for place, part in enumerate(_NAME.split(_SIGN.sub(lambda sign: _SIGNS[sign[0]], formula))):
        found = _TYPESET.fullmatch(symbol(part)) if place % 2 and part[0] != '"' else None
        if found:
            part = found[1] or found[4] or f"{found[2] or found[5]}\u0304"
        runs[-1] = runs[-1][0] + part, False
        if found and found[3]:
            runs += [(found[3], True), ("", False)]
    return Rich(run for run in runs if run[0])
