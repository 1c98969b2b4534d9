"""Reads a design sheet's workbook as a person does: each figure with its title, its headings, its row and its marks."""

import re
from typing import NamedTuple

import openpyxl
import pytest

from tests.support.libreoffice import saved_values
from timberfix.books.recalc import recalculate
from timberfix.books.sheets import style

_MARK = re.compile(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾|\*")


class Figure(NamedTuple):
    address: str
    title: str
    heads: tuple
    row: object
    value: object
    dash: bool
    marks: frozenset
    """Its own, and those of its row, its headings and its title."""
    number_format: str


def near(value):
    """A cell's value, or a tab's, to compare with: a number may differ by round-off."""
    if isinstance(value, dict):
        return {key: near(one) for key, one in value.items()}
    return value if isinstance(value, str) else pytest.approx(value, rel=1e-12)


def _clean(words):
    return " ".join(_MARK.sub("", str(words)).split())


class Book:
    """`values` are those of the printed tab: the saved ones."""

    def __init__(self, path):
        self.path, self._tab = path, openpyxl.load_workbook(path)["Sheet"]
        self.values = saved_values(path)["Sheet"]
        self._anchors = {
            cell: merged.start_cell.coordinate for merged in self._tab.merged_cells for cell in merged.cells
        }
        self.figures = [self._figure(cell) for row in self._tab for cell in row if self._is_figure(cell)]
        lines = (line for row in self._tab for line in str(self.values.get(row[0].coordinate, "")).split("\n"))
        self.footnotes = {found[0]: line[found.end() :].strip() for line in lines if (found := _MARK.match(line))}

    @staticmethod
    def _is_figure(cell):
        return bool(re.match(r"=(MIN\()?Working!B", str(cell.value)))

    def _shown(self, row, column):
        return self.values.get(self._anchors.get((row, column), self._tab.cell(row, column).coordinate), "")

    def _figure(self, cell):
        row = cell.row
        while self._is_figure(self._tab.cell(row, cell.column)):
            row -= 1
        heads = []
        while str(self._tab[self._anchors.get((row, 1), f"A{row}")].fill.fgColor.rgb).endswith(style.HEAD):
            heads.insert(0, self._shown(row, cell.column))
            row -= 1
        title, beside = self._shown(row, 1), self._shown(cell.row, cell.column + 1)
        marks = _MARK.findall(" ".join(map(str, (title, *heads, self._shown(cell.row, 3), beside))))
        return Figure(
            cell.coordinate,
            _clean(title),
            tuple(dict.fromkeys(map(_clean, heads))),
            self._shown(cell.row, 1),
            self.values.get(cell.coordinate),
            style.DASH in beside,
            frozenset(marks),
            cell.number_format,
        )

    def all(self, title, row=None, *heads):
        return [
            figure
            for figure in self.figures
            if title in figure.title and row in (None, figure.row) and set(heads) <= set(figure.heads)
        ]

    def one(self, title, row, *heads):
        (figure,) = self.all(title, row, *heads)
        return figure

    def notes(self, figure):
        return [self.footnotes[mark] for mark in sorted(figure.marks)]

    def inputs(self, label):
        """The addresses of the input cells on the line whose label starts so."""
        (row,) = (row for row in self._tab if str(row[0].value).startswith(label) and self._entries(row))
        return self._entries(row)

    @staticmethod
    def _entries(row):
        return [cell.coordinate for cell in row if str(cell.fill.fgColor.rgb).endswith(style.ENTRY)]

    def edited(self, target, *changes):
        """A copy with no saved values, in which each (label, place, value) has been entered."""
        book = openpyxl.load_workbook(self.path)
        for label, place, value in changes:
            book["Sheet"][self.inputs(label)[place]] = value
        book.save(target)
        return target

    def changed(self, target, *changes):
        """That copy, recalculated."""
        assert not recalculate(self.edited(target, *changes), target, overwrite=True).not_computed
        return Book(target)
