"""The committed example calculations."""

import zipfile
from itertools import zip_longest
from pathlib import Path

import openpyxl
import pytest
from lxml import etree
from openpyxl.worksheet.formula import ArrayFormula

from tests.support.libreoffice import office, saved_values
from timberfix.books.recalc import recalculate
from workbooks.make import calc, connectors

FOLDER = Path(__file__).parents[2] / "workbooks"
MAKERS = {"calc.xlsx": calc, "connectors.xlsx": connectors}
SHEETS = [
    ("calc.xlsx", "Deck"),
    ("calc.xlsx", "Bracket"),
    ("calc.xlsx", "Splice"),
    ("connectors.xlsx", "Joist"),
    ("connectors.xlsx", "Post base"),
]
VERDICT = "E1"


def entered(path):
    """Each sheet's constants, formulas and drop-down lists."""
    return {
        sheet.title: (
            {cell.coordinate: getattr(cell.value, "__dict__", cell.value) for row in sheet for cell in row},
            [(str(rule.sqref), rule.formula1) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in openpyxl.load_workbook(path)
    }


def nearly(values):
    return {
        sheet: {at: value if isinstance(value, str) else pytest.approx(value, rel=1e-10) for at, value in cells.items()}
        for sheet, cells in values.items()
    }


def cell_of(values, symbol):
    return next("C" + at[1:] for at, value in values.items() if at[0] == "B" and value == symbol)


def edited(name, changes, folder):
    """The values of a book after changing some cells, given by sheet and address."""
    book = openpyxl.load_workbook(FOLDER / name)
    for (sheet, at), value in changes.items():
        book[sheet][at] = value
    book.save(folder / "edited.xlsx")
    assert not recalculate(folder / "edited.xlsx", folder / "recomputed.xlsx").not_computed
    return saved_values(folder / "recomputed.xlsx")


@pytest.mark.parametrize("name", MAKERS)
def test_the_committed_book_is_current(name, tmp_path):
    MAKERS[name].make(tmp_path)
    assert entered(FOLDER / name) == entered(tmp_path / name), "run: python workbooks/make"
    assert saved_values(FOLDER / name) == nearly(saved_values(tmp_path / name)), "run: python workbooks/make"


def test_libreoffice_computes_the_saved_values(tmp_path):
    books = [FOLDER / name for name in MAKERS]
    for book, values in zip(books, office().recompute(books, tmp_path), strict=True):
        saved = saved_values(book)
        for cells in saved.values():  # Calc is handed an array's yes or no as text.
            cells.update({at: str(value).upper() for at, value in cells.items() if isinstance(value, bool)})
        assert values == nearly(saved)


@pytest.mark.parametrize(("name", "sheet"), SHEETS)
def test_each_sheet_passes_and_shows_its_whole_working(name, sheet):
    values = saved_values(FOLDER / name)
    working = values[f"{sheet} working"]
    assert values[sheet][VERDICT] == "OK"
    assert not [value for value in [*values[sheet].values(), *working.values()] if str(value).startswith("#")]
    assert "A3" not in working and "Not checked" in working.values()
    assert "none" in values[sheet].values() and "Open" not in working.values()
    assert values[sheet][cell_of(values[sheet], "u")] in working.values()


@pytest.mark.parametrize("name", MAKERS)
def test_nothing_that_is_shown_is_computed_again_on_opening(name):
    """Excel goes by the workbook's marks. LibreOffice computes each array formula, error and empty text again."""
    with zipfile.ZipFile(FOLDER / name) as parts:
        marks = etree.fromstring(parts.read("xl/workbook.xml")).find("{*}calcPr")
    assert (marks.get("fullCalcOnLoad"), marks.get("calcId")) == (None, "191029")
    saved = saved_values(FOLDER / name)
    for sheet in openpyxl.load_workbook(FOLDER / name):
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            if isinstance(cell.value, ArrayFormula):
                assert sheet.sheet_state == "hidden"
                assert len(cell.value.text) <= 255, "Excel's add-in could not rebind it"
            elif "TIMBER_" in cell.value or (sheet.title.endswith("working") and cell.row > 3):
                assert cell.coordinate in saved[sheet.title]


def test_each_least_distance_is_the_one_that_its_symbol_names():
    books = [openpyxl.load_workbook(FOLDER / name)[sheet] for name, sheet in SHEETS]
    rows = [row for sheet in books for row in sheet.values if str(row[1]).endswith(",min")]
    assert len(rows) == 13
    assert all(f'"{symbol.removesuffix(",min")}")' in formula for _, symbol, formula, *_ in rows)


def test_the_bracket_against_a_hand_calculation():
    # F_d = 1.35 × 2.5 + 1.5 × 4 = 9.375 kN at 32°: V = 7.950, T = 4.968.
    # R_ax,k = 11.7 × 7 × 94 × (385/350)^0.8 = 8.309 kN; T_R = 4^0.9 × 8.309 × 0.8/1.3 = 17.80.
    # f_h = 17.61; mode a 4.635, mode e 3.744 + 8.309/4 = 5.821; at 6 mm, 4.635 + 1.186 × 2.5/3.5 = 5.482 kN.
    # k_ef at 80/7 d = 0.9036; V_R = 2 × 2^0.9036 × 5.482 × 0.8/1.3 = 12.62.
    values = saved_values(FOLDER / "calc.xlsx")["Bracket"]
    assert values[cell_of(values, "u")] == pytest.approx(((7.950 / 12.62) ** 2 + (4.968 / 17.80) ** 2) ** 0.5, abs=1e-3)


def test_the_splice_against_a_hand_calculation():
    # f_h = 0.082 × 0.88 × 385 = 27.78; M_y = 0.3 × 800 × 12^2.6 = 153,491; modes g and h 20.00, j 9.470, k 11.63 kN.
    # The washer's 12.6 kN / 4 is more than a quarter of mode j, so F_v,Rk = 1.25 × 9.470 = 11.837 kN a plane.
    # n_ef = 3^0.9 × (96/156)^0.25 = 2.381; V_R = 2 × 2.381 × 2 × 11.837 × 0.8/1.3 = 69.37; V = 56.25 kN.
    values = saved_values(FOLDER / "calc.xlsx")["Splice"]
    assert values[cell_of(values, "u")] == pytest.approx(56.25 / 69.37, abs=1e-3)
    assert openpyxl.load_workbook(FOLDER / "calc.xlsx")["Splice"][cell_of(values, "u")].value.startswith("=TIMBER_CALL")


def test_a_check_that_leaves_a_rule_open_does_not_read_ok(tmp_path):
    saved = saved_values(FOLDER / "calc.xlsx")["Splice"]
    values = edited("calc.xlsx", {("Splice", cell_of(saved, "rho")): 385}, tmp_path)["Splice"]
    assert values[VERDICT] == "OPEN"
    assert any("f_t0k" in str(value) for at, value in values.items() if at[0] == "F")


def spoilt(sheet, saved):
    numbers = [str(rule.sqref) for rule in sheet.data_validations.dataValidation if rule.type == "decimal"]
    changes = [(cell_of(saved, "code"), "no such"), (numbers[0], "=1/0"), (numbers[-1], "some")]
    # A blank load is the dangerous one: the ordinary formulas take it for 0.
    changes += [(cell_of(saved, load), None) for load in ("p", "Q_k", "q_k", "s_k") if load in saved.values()]
    return [((sheet.title, at), value) for at, value in changes]


@pytest.mark.parametrize("name", MAKERS)
def test_no_spoilt_input_reads_ok(name, tmp_path):
    """No calculation reads another's sheet, so each recalculation serves them all."""
    saved, book = saved_values(FOLDER / name), openpyxl.load_workbook(FOLDER / name)
    for changes in zip_longest(*(spoilt(book[sheet], saved[sheet]) for own, sheet in SHEETS if own == name)):
        changes = dict(filter(None, changes))
        values = edited(name, changes, tmp_path)
        for sheet, at in changes:
            assert values[sheet][VERDICT] in ("INVALID", "FAIL"), (sheet, at)


def test_an_overload_fails_and_a_refusal_shows_its_reason(tmp_path):
    saved = saved_values(FOLDER / "calc.xlsx")["Bracket"]
    assert edited("calc.xlsx", {("Bracket", cell_of(saved, "Q_k")): 9}, tmp_path)["Bracket"][VERDICT] == "FAIL"
    working = edited("calc.xlsx", {("Bracket", cell_of(saved, "a1")): 20}, tmp_path)["Bracket working"]
    assert any("a1 = 20" in str(value) for value in working.values())
