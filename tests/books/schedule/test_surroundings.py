"""What stands round the columns: further rows of headings, titles, legends, and columns in plain words."""

import pytest

from tests.books.schedule.support import B1, D2, DECK, KN_PER_LBF, changed, result, save, save_csv, table, verdicts
from timberfix.books.schedule import check_file
from timberfix.errors import FileError

KINDS = pytest.mark.parametrize("name", ["job.csv", "job.xlsx"])
NAMES = ["Mark", "Code", "G", "t_side", "n", "V", "T", "Duration"]
IN_KN = [*DECK[2][:5], 320 * KN_PER_LBF, *DECK[2][6:]]
UNITS = [*[None] * 5, "kN", "kN", None]
GROUPS = ["Mark", "Screw", "Wood", None, "n", "Loads (kN)", None, "Duration"]
BANDS = {
    "groups above": [[None, None, "Wood", None, None, "Loads [kN]", None, None], NAMES],
    "most names below": [GROUPS, [None, "Code", "G", "t_side", None, "V", "T", None]],
    "some names below": [[*NAMES[:5], "Loads [kN]", None, "Duration"], [*[None] * 5, "V", "T", None]],
    "names, then units": [[*NAMES[:5], "Loads", None, "Duration"], [*[None] * 5, "V", "T", None], UNITS],
    "units after a gap": [NAMES, [], UNITS],
    "descriptions, then units": [NAMES, [None, "screw", "gravity", "board", "number", "shear", "tension"], UNITS],
    "two languages": [NAMES, ["Pos.", "Schraube", "Dichte", "Brett", "Anzahl", "Querkraft [kN]", "Zug [kN]", "KLED"]],
}


@KINDS
@pytest.mark.parametrize("band", BANDS)
def test_headings_in_several_rows(tmp_path, name, band):
    path = save(tmp_path / name, [*BANDS[band], IN_KN])
    assert verdicts(path) == verdicts(result(result(path))) == ["D2 OK 0.792"]


@pytest.mark.parametrize(
    "band", [[[*[None] * 8, "a1"], [*NAMES, "[in]"]], [[*NAMES, "Geometry"], [*[None] * 8, "a1"]]], ids=["up", "down"]
)
def test_an_optional_heading_in_another_row_counts(tmp_path, band):
    (row,) = check_file(save_csv(tmp_path / "job.csv", [*band, [*DECK[2], 0.1]]))
    assert "a1 = 0.1 in is less than the minimum" in row.notes


def test_a_section_named_like_an_argument_is_no_heading(tmp_path):
    assert verdicts(save_csv(tmp_path / "job.csv", [NAMES, ["Shear"], DECK[2]])) == ["D2 OK 0.792"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[*NAMES[:6], None, *NAMES[6:]], [*IN_KN[:6], "kN", *IN_KN[6:]]], "says kN"),
        ([NAMES, DECK[1], UNITS, IN_KN], "says kN"),
        ([["Forces in kilonewtons"], NAMES, IN_KN], "says kN"),
        ([["Loads per screw"], *DECK], "those on all n fasteners"),
        ([["Deck (LRFD)"], *DECK], "method=LRFD"),
        ([*DECK, [], ["Wet", "yes"]], "wet=yes"),
        ([["γM = 1,5; k_mod from the table"], *table(B1)], "gamma_M=1,5"),
    ],
)
def test_what_the_sheet_says_elsewhere_is_not_ignored(tmp_path, rows, message):
    with pytest.raises(FileError, match=message):
        check_file(save_csv(tmp_path / "job.csv", rows))


@KINDS
def test_a_legend_and_harmless_titles(tmp_path, name):
    titles = [["Method", "ASD"], ["Loads are totals, not per screw"]]
    legend = [[], ["Legend"], [None, "n", "number of screws"], ["a1: spacing along the grain"], ["Rev", 2, "May"]]
    path = save(tmp_path / name, [*titles, NAMES, DECK[2], ["Max", *[None] * 4, 320, 0], *legend])
    assert verdicts(path) == ["D2 OK 0.792"]


@pytest.mark.parametrize(
    "row", [["Stair", "TBC"], ["Stair", *[None] * 4, 500, 0, None, "total load"], ["Stair", "HBS", *[None] * 3, 500]]
)
def test_an_unfinished_row_after_a_gap_is_no_legend(tmp_path, row):
    assert verdicts(save_csv(tmp_path / "job.csv", [[*NAMES, "Note"], DECK[2], [], row]))[1:] == ["Stair INVALID"]


@pytest.mark.parametrize(
    ("row", "heading", "cell", "meant"),
    [
        (D2, "Spacing [in]", 1, "a1 or a2"),
        (D2, "Edge distance", 1, "a4t or a4c"),
        (D2, "Grain", "end", "end_grain"),
        (D2, "Moisture", "wet", "wet"),
        (D2, "ASD/LRFD", "LRFD", "method"),
        (D2, "Side member species", "SPF", "side"),
        (B1, "End grain", "yes", "epsilon"),
        (B1, "Angle to grain", 45, "alpha or epsilon"),
        (B1, "Partial factor", 1.5, "gamma_M"),
    ],
)
def test_an_optional_argument_in_plain_words(tmp_path, row, heading, cell, meant):
    blanks = {meant.split()[0]: None}
    for others in ({}, blanks):
        filled, blank = check_file(save_csv(tmp_path / "job.csv", table(row | others | {heading: cell}, row)))
        assert (filled.status, blank.status) == ("INVALID", "OK")
        assert f"may stand for {meant}" in filled.notes


@pytest.mark.parametrize("heading", ["Mz", "My [kNm]", "Torsion"])
def test_a_moment_is_not_passed_over(tmp_path, heading):
    (row,) = check_file(save_csv(tmp_path / "job.csv", table(changed(B1, {heading: 2}))))
    assert "a load that LBSH_CHECK does not check" in row.notes


@pytest.mark.parametrize(
    ("heading", "cell", "is_noted"),
    [
        ("Qty", 12, True),
        ("Joist spacing", 16, True),
        ("Moisture", "dry", True),
        ("Product", "Decking screw", False),
        ("Length [mm]", 100, False),
        ("Load case", "D+L", False),
        ("Checked", "N", False),
        ("Specific gravity", 0.42, False),
        ("a1", "–", False),
    ],
)
def test_an_ordinary_column_is_not_refused(tmp_path, heading, cell, is_noted):
    (row,) = check_file(save_csv(tmp_path / "job.csv", [[*NAMES, heading], [*DECK[2], cell]]))
    assert (row.status, round(row.utilisation, 3)) == ("OK", 0.792)
    assert row.notes.startswith(f"Not used by KKF_CHECK: {heading}.") == is_noted


@pytest.mark.parametrize("other", [{"Specific gravity": 0.5}, {"Product": "KKF580"}])
def test_two_columns_that_disagree_are_refused(tmp_path, other):
    with pytest.raises(FileError, match="both give"):
        check_file(save_csv(tmp_path / "job.csv", table(D2 | other)))


def test_a_dash_may_be_an_angle_of_zero(tmp_path):
    assert verdicts(save_csv(tmp_path / "job.csv", table(B1 | {"epsilon": "-"}))) == ["B1 INVALID"]


def test_a_column_without_a_heading_is_named(tmp_path):
    schedule = check_file(save(tmp_path / "job.xlsx", [NAMES, [*DECK[2], "see 7"]]))
    assert "I (no heading)" in schedule.remarks[0]
