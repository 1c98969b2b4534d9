"""What a workbook shows after its input cells have been changed."""

import openpyxl
import pytest

from tests.books.sheets.reading import near
from tests.support.libreoffice import office
from timberfix.books.recalc import recalculate
from timberfix.functions import call

G, AXIS = "Specific gravity", "Screw axis"
ALWAYS = "Assumed, and not the worst case: the whole thread is in the main member."


def told(sheet, figure):
    return " ".join(sheet.notes(figure))


def test_values_headings_and_marks_follow_the_inputs(book, tmp_path):
    saved = book("kkf-withdrawal", timber="0.6", angle="0", side="1")
    assert len(saved.one("Thread", "KKF580", "G 0.6").marks) == 3  # Also, W90 is held and four screws are needed.
    sheet = saved.changed(tmp_path / "new.xlsx", (G, 0, "SPF"), (AXIS, 0, 90))
    figure = sheet.one("Thread", "KKF580", "α = 90°", "SPF")
    assert figure.value == pytest.approx(119 * 45 / 25.4)
    assert sheet.notes(figure) == [ALWAYS]
    assert set(saved.notes(saved.one("Thread", "KKF580", "G 0.6"))) & set(sheet.footnotes.values()) == {ALWAYS}


def test_a_new_note_becomes_a_footnote(book, tmp_path):
    sheet = book("kkf-withdrawal", timber="0.42", angle="90", side="1").changed(tmp_path / "new.xlsx", (G, 0, 0.45))
    for code in ("KKF580", "KKF440"):
        notes = sheet.notes(sheet.one("Thread", code, "G 0.45"))
        assert call("TIMBER_NOTES", ["KKF_WITHDRAWAL", "KKF580", 0.45, 90]).removeprefix(f"{ALWAYS} ") in notes
        assert len(notes) == (3 if code == "KKF440" else 2)


def test_a_shared_mark_goes_to_the_cells_when_only_some_keep_it(book, tmp_path):
    saved = book("kkf-withdrawal", timber="0.6,0.7", angle="90", side="1")
    sheet = saved.changed(tmp_path / "new.xlsx", (G, 1, 0.55))
    assert len(saved.one("Thread", "KKF580", "G 0.7").marks) == 2
    assert sheet.one("Thread", "KKF580", "G 0.6").marks == saved.one("Thread", "KKF580", "G 0.6").marks
    assert sheet.notes(sheet.one("Thread", "KKF580", "G 0.55")) == [ALWAYS]


def test_dashes_come_and_go_with_their_reasons(book, tmp_path):
    saved = book("din1052-distances", timber="C24", angle="0", diameter="8,10")
    sheet = saved.changed(tmp_path / "new.xlsx", ("Diameter", 0, 3), ("Diameter", 1, 5))
    refused, valued = (sheet.one("Not predrilled", "a1", head) for head in ("d = 3", "d = 5"))
    assert saved.one("Not predrilled", "a1", "d = 10").dash
    assert (valued.value, valued.dash) == (60, False)
    assert (refused.value, refused.dash) == ("#NUM!", True)
    assert call("DIN1052_SPACING", [3, "C24", 0, False]).reason in told(sheet, refused)


def test_reasons_beyond_the_room_for_them_get_a_star(book, tmp_path):
    saved = book("kkf-lateral", timber="0.42", side="0.25", plate="0.25")
    sheet = saved.changed(tmp_path / "new.xlsx", ("Wood side", 0, 2))
    refused = [figure for figure in sheet.all("Wood to wood") if figure.dash]
    assert len(refused) > 10
    assert all(sheet.notes(figure) for figure in refused)
    assert "*" in refused[-1].marks


def test_a_blank_input_is_not_zero(book, tmp_path):
    sheet = book("ifs", angle="45").changed(tmp_path / "a.xlsx", ("Tie", 0, None))
    assert {figure.value for figure in sheet.figures} == {"#N/A"}
    sheet = book("din1052-widths", diameter="8").changed(tmp_path / "b.xlsx", ("Diameter, d", 0, None))
    assert {figure.value for figure in sheet.figures} == {"#N/A"}


def test_a_factor_from_the_users_copy_of_the_eta_fills_its_row(book, tmp_path):
    saved = book("dwd", timber="C24", angle="0")
    assert saved.one("Capacity", "E.3.4", "DWD 40").dash
    sheet = saved.changed(tmp_path / "new.xlsx", ("Factor of eq. 32", 0, 2))
    assert sheet.one("Capacity", "E.3.4", "DWD 40").value == pytest.approx(2 * 11.4 * 6 * 93 / 1000)


@pytest.mark.parametrize("design", [False, True])
def test_a_link_to_a_dash_cannot_pass_a_check(book, tmp_path, design):
    sheet = book("lbsh-capacities", design, timber="beech LVL", angle="0", plate="8")
    linked = openpyxl.load_workbook(sheet.path)
    own = linked.create_sheet("Own")
    for row, head in enumerate(("8 mm", "Rax,d" if design else "Rax,k"), 1):
        own.cell(row, 1, f'=IF(Sheet!{sheet.one("LVL", "LBSHEVO7100", head).address}>=5,"OK","FAIL")')
    linked.save(tmp_path / "linked.xlsx")
    errors = recalculate(tmp_path / "linked.xlsx").errors
    assert [(error.cell, error.code) for error in errors if error.sheet == "Own"] == [("A1", "#NUM!"), ("A2", "#NUM!")]


def test_changed_and_design_sheets_compute_alike_in_libreoffice(book, tmp_path):
    cases = [
        (book("kkf-withdrawal", True, timber="0.42,0.6", angle="90,0", side="1"), [(G, 0, 0.3), (AXIS, 0, 30)]),
        (book("lbsh-capacities", True, timber="oak", plate="2,8"), [("Load duration", 0, "instantaneous")]),
        (book("idefix", True, timber="C24"), [("Width of its", 0, 130), ("Bolt", 0, "grade 8.8")]),
        (book("ifs", True), [("Service class", 0, 3), ("Tie", 0, None)]),
        (book("dwd", True, timber="C24"), [("Angle factor", 0, 0.5), ("Load to grain", 0, None)]),
        (book("zafix", True), [("Strength class", 1, "D30")]),
        (book("ar", True), [("Screw length", 0, 80)]),
        (book("kkf-lateral", True, timber="0.42", side="1", plate="0.25"), [("Load duration", 0, "never")]),
    ]
    ours = [sheet.changed(tmp_path / f"{n}.xlsx", *changes) for n, (sheet, changes) in enumerate(cases)]
    for sheet, values in zip(ours, office().recompute([sheet.path for sheet in ours], tmp_path), strict=True):
        assert values["Sheet"] == near(sheet.values), sheet.path
