"""What prints, and where the rest stands."""

import re

import pytest

from tests.books.live.exporting import Live
from timberfix import ec5_joint_check
from timberfix.books.live.measuring import Rich, height
from timberfix.books.xlsx import Workbook
from timberfix.functions import find

JOINT = {"code": "M12 8.8", "layout": "timber double", "rho": "C24", "t_side": 60, "t_main": 100}
JOINT |= {"n": 6, "V": 30, "T": 2, "service_class": 1}
JOINT |= {"duration": "medium", "rows": 2, "a1": 100, "a2": 70, "alpha": 20, "alpha_side": 10}
JOINT |= {"rho_side": "C30", "M": 0, "d_washer": 40}
JOINT |= {end + side: 120 for end in ("a3t", "a3c", "a4t", "a4c") for side in ("", "_side")}
SHEET = "1 EC5_JOINT_CHECK"


@pytest.fixture(scope="module")
def joint(tmp_path_factory):
    cells = {name: f"A{row}" for row, name in enumerate(JOINT, 1)}
    call = ",".join(cells.get(name, "") for name in find("EC5_JOINT_CHECK").names)
    given = {cells[name]: value for name, value in JOINT.items()}
    return Live(tmp_path_factory.mktemp("joint"), given | {"B1": f"=EC5_JOINT_CHECK({call})"}), cells


def row_of(values, start):
    pairs = ((re.fullmatch(rf"{SHEET}!A(\d+)", cell), str(value)) for cell, value in values.items())
    return next(int(cell[1]) for cell, value in pairs if cell and value.startswith(start))


def test_a_detailed_joint_prints_on_two_pages_and_its_idle_steps_stand_below(joint):
    live, _ = joint
    book = Workbook(live.path)
    assert b'fitToHeight="2"' in book.package.read(book.sheets[2].part)
    [last] = [int(name.text.rpartition("$")[2]) for name in book.names if name.text.startswith(f"'{SHEET}'!$A$1:")]
    assert row_of(live.saved, "Fv,Rk") < row_of(live.saved, "Limits") == last == row_of(live.saved, "Not printed") - 2
    notice = live.saved[f"{SHEET}!A{row_of(live.saved, 'The steps that')}"]
    first, final = map(int, re.findall(r"\d+", notice))
    assert first == last + 3 <= row_of(live.saved, "Fmax") <= final
    assert [f"{SHEET}!F{row}" in live.formulas for row in (final, final + 1)] == [True, False]


@pytest.mark.parametrize(("change", "warns"), [({"V": 40}, False), ({"M": 2}, True)])
def test_the_print_warns_once_an_idle_step_counts(joint, change, warns):
    live, cells = joint
    after = live.after({cells[name]: value for name, value in change.items()})
    assert after["Calc!B1"] == pytest.approx(ec5_joint_check(**JOINT | change))
    assert ("print them too" in after[f"{SHEET}!A{row_of(live.saved, 'The steps that')}"]) == warns


def test_a_criterion_is_named(joint):
    saved = joint[0].saved
    pairs = {saved.get(f"{SHEET}!B{row}"): saved.get(f"{SHEET}!H{row}") for row in range(1, 200)}
    assert pairs["V / Vsplit"] == "shear: splitting; EN 1995-1-1 eq. 8.2"


def test_a_row_grows_with_its_text_and_subscripts_take_less():
    line = height("", 10, 10)
    assert height("0" * 8, 10, 10) == line == height(Rich([("0", False), ("0" * 10, True)]), 10, 10)
    assert [round(height(text, 10, 10) / line) for text in ("0" * 11, "00000 00000 00000", "木" * 8)] == [2, 3, 2]
