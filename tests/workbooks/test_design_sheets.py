"""The default sheets in workbooks/sheets: they are current, equal the functions, and hold what the sources print."""

import os
import re
import subprocess
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
import pypdf
import pytest

from tests.books.sheets.expected import expected, is_product_data
from tests.books.sheets.reading import Book, near
from tests.support.libreoffice import Office, office, require, saved_values
from timberfix.books.sheets import catalogue, text
from timberfix.books.sheets.model import SIXTEENTHS
from timberfix.hosts.libreoffice.installation import program
from timberfix.tables import DEFAULT_RELEASE
from workbooks.make import sheets

FOLDER = Path(__file__).parents[2] / "workbooks" / "sheets"
NAMES = sorted(catalogue.known())
STALE = "workbooks/sheets is out of date: run python workbooks/make sheets"


@cache
def saved(name):
    return Book(FOLDER / f"{name}.xlsx")


def pages(path):
    return [page.extract_text() for page in pypdf.PdfReader(path).pages]


def words_of(note):
    return set(re.findall(r"[a-z]{4,}", note))


def test_the_sheets_are_current(tmp_path):
    sheets.make(tmp_path)
    fresh = tmp_path / "sheets"
    assert sorted(path.name for path in fresh.iterdir()) == sorted(path.name for path in FOLDER.iterdir()), STALE
    for name in NAMES:
        assert pages(fresh / f"{name}.pdf") == pages(FOLDER / f"{name}.pdf"), STALE
        new, old = (saved_values(folder / f"{name}.xlsx") for folder in (fresh, FOLDER))
        assert new == near(old), STALE
        assert formulas(fresh / f"{name}.xlsx") == formulas(FOLDER / f"{name}.xlsx"), STALE


def formulas(path):
    with zipfile.ZipFile(path) as book:
        tabs = sorted(name for name in book.namelist() if re.fullmatch(r"xl/worksheets/\w+\.xml", name))
        return [formula for tab in tabs for formula in re.findall(r"<f[ >].*?</f>", book.read(tab).decode())]


@pytest.mark.parametrize("name", NAMES)
def test_saved_values_and_marks_equal_the_functions(name):
    book = saved(name)
    assert len(book.figures) >= 14
    for figure in book.figures:
        wanted = expected(name, figure)
        assert figure.value == near(wanted.value), figure
        assert figure.dash == isinstance(wanted.value, str), figure
        footnotes = book.notes(figure)
        for note in wanted.notes:
            assert any(words_of(note) <= words_of(footnote) for footnote in footnotes), (figure, note)
        if not (figure.dash or is_product_data(figure)):
            assert len(footnotes) == len(wanted.notes), figure


def test_values_and_marks_recomputed_in_libreoffice_equal_the_saved_ones(tmp_path):
    paths = [FOLDER / f"{name}.xlsx" for name in NAMES]
    for name, values in zip(NAMES, office().recompute(paths, tmp_path), strict=True):
        assert values["Sheet"] == near(saved(name).values), name


def test_a_sheet_reads_in_a_libreoffice_without_the_add_in(tmp_path):
    require()
    options = ["--headless", "--convert-to", "pdf", "--outdir", tmp_path, FOLDER / "kkf-withdrawal.xlsx"]
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    profile = Office(tmp_path / "office").variables
    subprocess.run([program("soffice"), *options], env=inherited | profile, check=True, timeout=600)
    page = pages(tmp_path / "kkf-withdrawal.pdf")[0]
    assert re.search(r"KKF580\s+5\.0\s+80\s+50\s+182\s+211\s+236\s+259", page)
    assert "#" not in page


@pytest.mark.parametrize("name", NAMES)
def test_the_pdf_prints_the_workbooks_figures_in_their_order(name):
    printed, at = re.sub(r"\s", "", "".join(pages(FOLDER / f"{name}.pdf"))), 0
    for figure in saved(name).figures:
        digits = SIXTEENTHS if "/" in figure.number_format else len(figure.number_format.partition(".")[2])
        shown = "–" if figure.dash else text.figure(figure.value, digits).replace(" ", "")
        at = printed.index(shown, at) + len(shown)
    assert "Source:" in printed
    assert f"tables{DEFAULT_RELEASE}" in printed


@pytest.mark.parametrize("name", NAMES)
def test_a_sheet_suits_excel_2019(name):
    """Few calls, no spills, no array formula that VBA could not enter, and no recalculation on opening."""
    found = formulas(FOLDER / f"{name}.xlsx")
    calls = [formula for formula in found if re.search(r"[A-Z\d]_[A-Z]+\(", formula)]
    assert 0 < len(calls) <= 250
    assert not any("_xlfn" in formula for formula in found)
    book = openpyxl.load_workbook(FOLDER / f"{name}.xlsx")
    assert all(len(cell.value.text) <= 240 for tab in book for row in tab for cell in row if hasattr(cell.value, "ref"))
    assert b"fullCalcOnLoad" not in zipfile.ZipFile(FOLDER / f"{name}.xlsx").read("xl/workbook.xml")
    assert not book.defined_names


@pytest.mark.parametrize(
    ("name", "where", "printed", "tolerance"),
    [
        ("kkf-withdrawal", ("Thread", "KKF580", "α = 90°"), (182, 211, 236, 259), 0.5),
        ("kkf-withdrawal", ("Thread", "KKF6120", "α = 0°"), (84, 96, 109, 120), 0.5),
        ("lbsh-capacities", ("oak, ρk = 550, ε = 0°", "LBSHEVO5100", "Tension [kN]"), (3.26, 11.5), 0.005),
        ("lbsh-capacities", ("softwood, ρk = 385, ε = 90°", "LBSHEVO7100", "8 mm"), (5.78,), 0.005),
        ("lbsh-distances", ("Not predrilled", None, "α = 0°", "d = 5 mm"), (53, 25, 100, 75, 35, 35), 0),
        ("lbsh-distances", ("Predrilled", None, "α = 0°", "d = 5 mm"), (18, 11, 60, 35, 15, 15), 0),
        ("lbsh-distances", ("Effective", None, "10 d"), (1.80, 2.54, 3.25, 3.93), 0.005),
        ("din1052-widths", ("loaded edge", 8, "α = 90°"), (80, 96, 56), 0),
        ("idefix", ("Tension", "IF 406", "C24"), (29.0, 36.9), 0.1),
        ("ifs", ("Tie", "C24", "45°"), (11.4,), 0.05),
        ("zafix", ("C24", None, "160 mm"), (11.5, 16.9), 0.05),
        ("postbase", ("Bending", "STF 400", "Mk"), (0.318,), 1e-12),
        ("ar", ("width", None, "L = 60"), (95, 117, 117), 0),
    ],
)
def test_the_defaults_can_be_laid_beside_the_sources(name, where, printed, tolerance):
    assert [figure.value for figure in saved(name).all(*where)] == pytest.approx(printed, abs=tolerance)


def test_kkf_marks_follow_the_data_sheets_two_footnotes():
    """It marks KKF440 as too short at any angle, KKF445 only when inclined, and not KKF580. All have one more."""
    book = saved("kkf-withdrawal")
    marks = {
        code: [len(book.one("Thread", code, f"α = {angle}°", "G 0.42").marks) for angle in (90, 45)]
        for code in ("KKF440", "KKF445", "KKF580")
    }
    assert marks == {"KKF440": [2, 2], "KKF445": [1, 2], "KKF580": [1, 1]}
