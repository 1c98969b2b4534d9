"""The conditions under which a result holds, and the cells that only serve others, right of what is printed."""

import re
from typing import NamedTuple

from timberfix.books.live.formulas import literal
from timberfix.books.live.looks import FAINT, PLAIN
from timberfix.books.live.tabs import Operand, Tab, absolute
from timberfix.books.xlsx import Area, ErrorValue, cell_name
from timberfix.functions.cells import is_blank

ONE_CELL = re.compile(r"'(?:[^']|'')+'![$A-Z]+[0-9]+")
_SUBJECT, _HOLDS, _REASON, _NOW, _THEN, _CODE, _NAME, _VALUE = 10, 11, 12, 13, 14, 15, 17, 18
_UNKNOWN = "not known"
_COLUMNS = {
    _SUBJECT: ("Guard (not printed)", 44),
    _HOLDS: ("Holds", 8),
    _REASON: ("If it does not", 44),
    _NOW: ("Now", 14),
    _THEN: ("As exported", 14),
    _CODE: ("Timberfix then gives", 20),
    _NAME: ("Auxiliary cell", 22),
    _VALUE: ("Value", 40),
}


class Verdict(NamedTuple):
    """The cells that say whether all guards hold, why not, and which error then stands for the result.

    `stale` says that the function itself may well give a result, and only this copy cannot.
    """

    holds: str
    why: str
    error: str
    stale: str

    def gated(self, content: Operand) -> Operand:
        """The same while the guards hold, and an error otherwise."""
        formula = literal(content.value) if content.formula is None else content.formula
        return Operand(content.value, f"IF({self.holds},{formula},{self.error})")

    def outside(self, tab: Tab) -> "Verdict":
        """As another sheet refers to it."""
        return Verdict(*(str(tab.outside(Operand(None, cell)).formula) for cell in self))


def linked(source: Operand, blank: float | str = "") -> Operand:
    """What a cell needs to repeat a source. A plain link would make 0 of a blank."""
    value = blank if source.value in (None, "") else source.value
    if source.formula is None:
        return Operand(value)
    tested = source.formula if ONE_CELL.fullmatch(source.formula) else f"({source.formula})"
    return Operand(value, f'IF({tested}="",{literal(blank)},{source.formula})', source.array)


def aside(tab: Tab, name: str, content: Operand) -> str:
    """Put something in an auxiliary cell, and give its address."""
    _head(tab)
    row = tab.filled[_VALUE] + 1
    tab.put(row, _NAME, name, FAINT)
    tab.put(row, _VALUE, content, FAINT)
    tab.put(row, _VALUE + 1, " ", FAINT)  # It keeps a long text from running on.
    return cell_name(row, _VALUE)


def _head(tab: Tab) -> None:
    if not tab.filled[_VALUE]:
        for column, (heading, width) in _COLUMNS.items():
            tab.put(1, column, heading, PLAIN._replace(bold=True))
            tab.other_widths[column] = width


class Guards:
    """The guards of one result, in the order in which they are said."""

    def __init__(self, tab: Tab) -> None:
        _head(tab)
        self._tab, self._top = tab, tab.filled[_HOLDS] + 1
        self._error: ErrorValue | None = None
        self._required: dict[str, Operand] = {}

    def required(self, name: str, cell: Operand) -> None:
        """While this is blank the function gives #N/A, whatever else has changed."""
        self._required[name] = cell

    def require(self, subject: str, condition: str, reason: str, code: str = "") -> None:
        """Add a guard. `condition` is a formula that is never an error, and `reason` one that gives a text.

        `code` is the error that the function itself gives if this is the first to fail.
        """
        tab = self._tab
        row = tab.filled[_HOLDS] + 1
        tab.put(row, _SUBJECT, subject, FAINT)
        holds = tab.put(row, _HOLDS, Operand(True, condition), FAINT)
        tab.put(row, _REASON, Operand("", f'IF({holds},"",{reason})'), FAINT)
        tab.put(row, _CODE, code or _UNKNOWN, FAINT)

    def unchanged(self, name: str, now: Operand, reason: str = "") -> None:
        """Require that a formula keeps its value. `=` alone ignores letter case, and takes a blank for 0."""
        row, value = self._tab.filled[_HOLDS] + 1, now.value
        cell, then = self._tab.put(row, _NOW, now, FAINT), self._tab.put(row, _THEN, value, FAINT)
        if is_blank(value):
            same, change = f'TRIM({cell})=""', "filled in"
        elif isinstance(value, ErrorValue):
            self._error = self._error or value
            same, change = f"ERROR.TYPE({cell})=ERROR.TYPE({then})", "changed"
        else:
            same, change = f"EXACT({cell},{then})" if isinstance(value, str) else f"{cell}={then}", "changed"
        said = self._tab.following(reason or f"{name} was {change}: export again")
        self.require(f"{name} is as exported", f"IFERROR({same},FALSE)", said.formula or literal(said.value))

    def close(self, inputs: Area | None = None) -> Verdict:
        """Sum up. An error among the `inputs`, or among the values that must not change, is passed on as it is."""
        tab = self._tab
        if tab.filled[_HOLDS] < self._top:
            self.require("nothing can change it", "TRUE", '""')
        conditions, reasons, now, codes = (
            absolute(Area(self._top, column, tab.filled[_HOLDS], column)) for column in (_HOLDS, _REASON, _NOW, _CODE)
        )
        holds = aside(tab, "all guards hold", Operand(True, f"AND({conditions})"))
        why, code = (f"INDEX({column},MATCH(FALSE,{conditions},0))" for column in (reasons, codes))
        if self._required:
            blank = aside(tab, "a required input that is blank", self._first_blank())
            why, code = f'IF({blank}="",{why},{blank}&" is blank")', f'IF({blank}="",{code},"#N/A")'
        why = aside(tab, "the first that fails", Operand("", f'IF({holds},"",{why})'))
        code = aside(tab, "what Timberfix gives", Operand("", f'IF({holds},"",{code})'))
        given = f"SUM({inputs},{now})" if inputs else f"SUM({now})"
        error = f'IF(ISERROR({given}),{given},IF({code}="#N/A",#N/A,IF({code}="#VALUE!",#VALUE!,#NUM!)))'
        error = aside(tab, "the result if one fails", Operand(self._error or ErrorValue("#NUM!"), error))
        stale = Operand(False, f'AND({code}="{_UNKNOWN}",NOT(ISERROR({given})))')
        return Verdict(holds, why, error, aside(tab, "it must be exported again", stale))

    def _first_blank(self) -> Operand:
        value, formula = "", '""'
        for name, cell in reversed(self._required.items()):
            value = name if is_blank(cell.value) else value
            formula = f'IF(TRIM({cell.formula})="",{literal(name)},{formula})'
        return Operand(value, f'IFERROR({formula},"")', any(cell.array for cell in self._required.values()))
