"""A table of forces gives each connection its cases, and the worst counts.

Six LBSHEVO580 in oak carry 14.5 / 0.802 = 18.08 kN for a short time. With k_mod = 0.6 in place of 0.9 that is 12.05 kN.
"""

import re

import openpyxl
import pandas as pd
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import timberfix
from tests.books.schedule.support import B1, BRACKETS, D2, book_of, changed, read_csv, record, save_csv, table
from timberfix.books.schedule import Unsettled, check_file, shown_utilisation

LOADS = ["V [kN]", "T [kN]", "Duration"]
OAK, BRACKET = changed(record(BRACKETS, 2), without=LOADS), changed(B1, without=LOADS)
CASES = "Mark|Case|V [kN]|T [kN]|Duration\nB2|G+W|14.5|0|short\nb2 |1.35G|11|0|permanent\nB2|G+S|5|0|medium"


@pytest.fixture
def job(tmp_path):
    def files(forces, *records, name="forces.csv"):
        return save_csv(tmp_path / "job.csv", table(*(records or [OAK]))), book_of(tmp_path / name, forces)

    return files


def worst(path, loads, **options):
    rows = check_file(path, loads=loads, **options)
    return [f"{row.status} {shown_utilisation(row.utilisation)} {row.case}".strip() for row in rows]


@pytest.mark.parametrize("name", ["forces.csv", "forces.xlsx"])
def test_a_smaller_permanent_load_governs(cli, job, tmp_path, name):
    path, loads = job(CASES, name=name)
    assert cli("check", path, "--loads", loads, "-o", tmp_path / "out.csv").status == 0
    found = dict(zip(*read_csv(tmp_path / "out.csv"), strict=True))
    assert (found["utilisation"], found["case"]) == ("0.913", "1.35G")
    assert float(found["V_R [kN]"]) == pytest.approx(12.05, abs=0.01)
    cli("check", tmp_path / "out.csv", "--loads", loads, "-o", tmp_path / "again.csv")
    assert read_csv(tmp_path / "again.csv") == read_csv(tmp_path / "out.csv")


def test_a_mark_with_no_forces(cli, job):
    path, loads = job(CASES, OAK, BRACKET)
    status, out, _ = cli("check", path, "--loads", loads)
    assert status == 1
    assert re.search("B1 +INVALID +the table of forces has no row", out)


@pytest.mark.parametrize(("mark", "status_then"), [("B7", 0), ("", 1)])
def test_forces_with_no_connection(cli, job, tmp_path, mark, status_then):
    path, loads = job(f"{CASES}\n{mark}|G+W|99|0|short")
    status, out, _ = cli("check", path, "--loads", loads)
    assert status == 1
    assert f"no connection for 1 row of the forces, from row 5: Mark {mark or '(blank)'}" in out
    assert cli("check", path, "--loads", loads, "--ignore", "other marks").status == status_then


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("B2|x||0|short", "forces, row 5: V is blank"),
        ("B2|x|1|0|", "duration is blank"),
        ("B2|x|1|0|soon", 'duration "soon"'),
        ("B2|x|1|-4|short", "negative"),
        ("B2|SLS 1|1|0|short", "not design loads"),
        ("B2|x|1|0|short|7", "more cells"),
    ],
)
def test_one_bad_case_spoils_its_connection(job, line, reason):
    path, loads = job(f"{CASES}\n{line}\nB1|G+W|8|5|medium", OAK, BRACKET)
    bad, good = check_file(path, loads=loads)
    assert (bad.status, bad.suggestion, round(good.utilisation, 3)) == ("INVALID", "", 0.693)
    assert reason in bad.notes


@pytest.mark.parametrize("heading", ["Fy [kN]", "My [kNm]", "Service class", "t_plate [mm]", "n", "Síla"])
def test_the_one_rule_holds_for_the_forces_too(job, heading):
    path, loads = job(f"Mark|V|T|Duration|{heading}\nB2|14.5|0|short|3")
    schedule = check_file(path, loads=loads)
    assert (schedule.counts["INVALID"], [one.heading for one in schedule.questions]) == (1, [f"forces: {heading}"])
    assert worst(path, loads, ignore=[f"forces: {heading}"]) == ["OK 0.802 row 2"]


def test_the_schedules_own_loads_are_one_more_case(cli, job, tmp_path):
    path, loads = job(CASES, OAK | {"V [kN]": 12, "T [kN]": 0, "Duration": "permanent"})
    assert worst(path, loads) == ["OK 0.996 schedule"]
    cli("check", path, "--loads", loads, "--in-place")
    for _ in range(2):
        status, out, _ = cli("check", path, "--in-place")
        assert (status, "--loads FILE" in out) == (1, True)
    assert cli("check", path, "--ignore", "earlier load cases").status == 0


def test_durations_from_answers_or_the_schedule(job):
    forces = "Mark|Case|V|T\nB2|CO2|14.5|0\nB2|CO1 dead|11|0"
    with pytest.raises(Unsettled, match="--duration"):
        worst(*job(forces))
    assert worst(*job(forces), durations={"co1*": "permanent", "*": "short"}) == ["OK 0.913 CO1 dead"]
    assert worst(*job(forces), durations={"CO1*": "permanent"}) == ["INVALID  CO2"]
    assert worst(*job(forces, OAK | {"Duration": "short"})) == ["INVALID"]
    assert worst(*job(forces.replace(" dead", ""), OAK | {"Duration": "short"})) == ["OK 0.802 CO2"]


RFEM = (
    "Member|Node|Location|Forces [kN]|||Moments [kNm]|||\nNo.|No.|x [m]|N|Vy|Vz|MT|My|Mz|Cross-Section\n"
    "12|7|0|{}|0|0|0|1 - T-Rectangle 120/240\n|8|4.2|{}|0|0|0|"
)
EXPORTS = {
    "RFEM": (
        RFEM.format("1|1|1", "1|1|1") + "\n== CO2\n" + RFEM.format("1|1|1", "5|-4.8|6.4"),
        {"Member": 12},
        {"N": "+T"},
        "CO2",
    ),
    "Robot": (
        "Bar/Node/Case|FX (kN)|FY (kN)|FZ (kN)|MX (kNm)|MY (kNm)|MZ (kNm)\n"
        " 12/ 7/ 4 (C)|-1|1|1|0|0|0\n 12/ 7/ ULS/5|-5|4.8|-6.4|-0.00|0|0",
        {"Bar": 12, "Node": 7},
        {"FX": "-T", "FY": "Vy", "FZ": "Vz"},
        "ULS/5",
    ),
    "SAP2000": (
        "TABLE:  Element Forces - Frames\n"
        "Frame|Station|OutputCase|CaseType|StepType|P|V2|V3|T|M2|M3|FrameElem|ElemStation\n"
        "Text|m|Text|Text|Text|N|N|N|N-m|N-m|N-m|Text|m\n"
        "B1|0|COMB1|Combination||100|100|100|0|0|0|B1-1|0\nB1|4.2|COMB2|Combination|Max|5000|4800|6400|0|0|0|B1-1|4.2",
        {},
        {"P": "+T"},
        "COMB2",
    ),
    "ETABS": (
        "TABLE:  Element Forces - Beams\n"
        "Story|Beam|Unique Name|Output Case|Case Type|Step Type|Station|P|V2|V3|T|M2|M3|Element|Elem Station|Location\n"
        "||||||m|kN|kN|kN|kN-m|kN-m|kN-m||m|\nStory2|B4|31|ULS1|Combination||0.2|5|4.8|6.4|0|0|0|31|0.2|",
        {"Story": "Story2", "Beam": "B4"},
        {"P": "+T"},
        "ULS1",
    ),
}


@pytest.mark.parametrize(
    ("program", "kind"),
    [(name, kind) for name in EXPORTS for kind in ("csv", "xlsx") if (name, kind) != ("RFEM", "csv")],
)
def test_an_export(job, program, kind):
    text, place, columns, case = EXPORTS[program]
    path, loads = job(text, BRACKET | place, name=f"forces.{kind}")
    options = {"durations": {"*": "medium"}}
    with pytest.raises(Unsettled, match=r"=\+T"):
        worst(path, loads, **options)
    assert worst(path, loads, columns=columns, **options) == [f"OK 0.693 {case}"]
    assert check_file(path, loads=loads, columns=columns, **options).ok


def test_titles_and_the_components_of_the_worst_case(job):
    titles = "Design forces|Job 114\nDate|2026\nHall|North side\n"
    path, loads = job(f"{titles}Mark|Case|Vy [kN]|Vz [kN]|T [kN]|Duration\nB2|a|1|1|0|short\nB2|b|8.7|-11.6|0|short")
    (row,) = check_file(path, loads=loads)
    assert (row.case, round(row.utilisation, 3)) == ("b", 0.802)
    assert row.others == {"Vy [kN]": "8.7", "Vz [kN]": "-11.6"}


def test_a_compression_is_used_or_dismissed(job):
    forces = "Mark|N [kN]|V [kN]|Duration\nB2|-30|14.5|short"
    assert worst(*job(forces), columns=["N=+T"]) == ["INVALID"]
    assert worst(*job(forces), columns=["N=+T"], ignore=["axial compression"]) == ["INVALID"]
    assert worst(*job(forces), columns=["N=+T"], ignore=["forces: axial compression"]) == ["OK 0.802 row 2"]
    check = timberfix.functions.find("POSTBASE_CHECK")
    post = {"Mark": "B2"} | dict(zip(check.names, check.example.args, strict=False))
    path, loads = job(forces, changed(post, without=["V", "T", "N_c", "duration"]))
    for sign, expected in (("+T", {"T": 0, "N_c": 30}), ("-T", {"T": 30, "N_c": 0})):
        (row,) = check_file(path, loads=loads, columns={"N": sign})
        assert row.cases[0].loads == {"V": 14.5} | expected


def test_a_joint_takes_its_moment_from_the_forces(job):
    check = timberfix.functions.find("EC5_JOINT_CHECK")
    given = dict(zip(check.names, check.example.args, strict=False)) | next(one for one in check.cases if one.get("M"))
    forces = f"Mark|V|T|My [kNcm]|Duration\nJ|{given['V']}|0|{-100 * given['M']}|short\nJ|1|0|0|short"
    path, loads = job(forces, changed(given, {"Mark": "J"}, [*check.loads, "duration"]))
    assert 'My [kNcm]=M"' in str(check_file(path, loads=loads).questions[0])
    (row,) = check_file(path, loads=loads, columns={"My": "M"})
    assert row.utilisation == pytest.approx(timberfix.ec5_joint_check(**given | {"T": 0, "duration": "short"}))


def test_forces_on_a_sheet_of_the_same_workbook(cli, tmp_path):
    rows = "\n".join("|".join(map(str, row)) for row in table(OAK))
    path = book_of(tmp_path / "job.xlsx", f"{rows}\n== Forces\n{CASES}")
    assert cli("check", path, "--loads", path, "--in-place").status == 0
    assert "1.35G" in [cell.value for cell in openpyxl.load_workbook(path)["Job"][2]]


def test_a_complete_sheet_of_forces_is_no_second_schedule(tmp_path):
    rows = "\n".join("|".join(map(str, row)) for row in table(record(BRACKETS, 2)))
    path = book_of(tmp_path / "job.xlsx", f"{rows}\n== Forces\n{CASES}")
    schedule = check_file(path)
    assert [row.status for row in schedule] == ["INVALID"]
    assert [one.answers[0].arguments for one in schedule.questions] == [("--loads", str(path))]


@pytest.mark.parametrize("meaning", ["ignore", "Vy"])
def test_an_answer_for_the_schedule_leaves_its_namesake_among_the_forces(job, meaning):
    path, loads = job("Mark|V|T|Duration|Extra\nB2|14.5|0|short|90", OAK | {"Extra": 0})
    schedule = check_file(path, loads=loads, columns={"Extra": meaning})
    assert (schedule.counts["OK"], [one.heading for one in schedule.questions]) == (0, ["forces: Extra"])
    assert worst(path, loads, columns={"Extra": meaning}, ignore=["forces: Extra"]) == ["OK 0.802 row 2"]


def test_each_case_is_asked_for_its_duration_and_an_answer_serves_only_that_case(job):
    path, loads = job("Mark|Case|V|T\nB2|1.35*G|11|0\nB2|1.35*Q+1*G|14.5|0")
    with pytest.raises(Unsettled) as refusal:
        check_file(path, loads=loads)
    first = next(one for one in refusal.value.questions if one.heading == "1.35*G").answers[0].arguments[1]
    (question,) = check_file(path, loads=loads, durations=[first]).questions
    assert worst(path, loads, durations=[first, question.answers[3].arguments[1]]) == ["OK 0.913 1.35*G"]


def test_the_users_own_column_case_is_kept():
    forces = pd.DataFrame({"Pos.": ["B2"] * 2, "LC": [1, 2], "V": [14.5, 11], "T": 0, "KLED": ["kurz", "ständig"]})
    once = timberfix.check_schedule(pd.DataFrame([OAK | {"case": "oak box"}]), loads=forces)
    assert (once["case"][0], once["case (Timberfix)"][0]) == ("oak box", "2")
    pd.testing.assert_frame_equal(timberfix.check_schedule(once, loads=forces), once)


def test_the_report_has_the_worst_case_in_full_and_the_others_in_a_table(cli, job, tmp_path):
    path, loads = job(f"{CASES}\nB7|G+W|1|0|short")
    assert cli("report", path, "--loads", loads, "-o", tmp_path / "job.pdf").status == 1
    text = " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "job.pdf").pages).split())
    for words in ("forces.csv", "no connection for 1 row", "Load case 1.35G", "G+W 2 short 14.5 0 0.802"):
        assert words in text


CASE = st.tuples(st.integers(0, 2), st.integers(0, 900), st.integers(0, 900), st.sampled_from(["dead", "live", "wind"]))


@settings(max_examples=settings().max_examples // 2)
@given(st.lists(CASE, min_size=1, max_size=8))
def test_the_worst_case_counts_and_a_suggestion_passes_them_all(cases):
    def utilisation(mark, code=D2["Code"], n=D2["n"]):
        theirs = [case[1:] for case in cases if case[0] == mark]
        found = [timberfix.kkf_check(code, "SPF", 1.5, n, *case, errors="nan") for case in theirs]
        return max(value if value == value else float("inf") for value in found)

    marks = sorted({case[0] for case in cases})
    schedule = pd.DataFrame([changed(D2, {"Mark": mark}, ["V [lbf]", "T [lbf]", "Duration"]) for mark in marks])
    checked = timberfix.check_schedule(schedule, loads=pd.DataFrame(cases, columns=["Mark", "V", "T", "Duration"]))
    for mark, row in zip(marks, checked.itertuples(), strict=True):
        assert row.utilisation == pytest.approx(utilisation(mark), rel=1e-12)
        assert bool(row.suggestion) == (row.status == "FAIL")
        for code in re.findall(r"KKF\d+", row.suggestion):
            assert utilisation(mark, code=code) <= 1
        for n in map(int, re.findall(r"n = (\d+)", row.suggestion)):
            assert utilisation(mark, n=n) <= 1 < utilisation(mark, n=n - 1)


def test_an_export_without_units_is_not_read_in_the_functions(cli, job):
    """D2 carries 320 / 0.792 = 404 lbf, so 0.3 and 0.4 kips, which make 500 lbf, fail."""
    deck = changed(D2, without=["V [lbf]", "T [lbf]"])
    path, loads = job("Mark|Case|V2|V3|T [lbf]\nD2|D+L|0.3|0.4|0", deck)
    with pytest.raises(Unsettled) as asked:
        check_file(path, loads=loads)
    told = [one.arguments for question in asked.value.questions for one in question.answers if "kips" in one.label]
    status, out, _ = cli("check", path, "--loads", loads, *(word for arguments in told for word in arguments))
    assert status == 1
    assert float(re.search(r"D2 +FAIL +(\S+)", out)[1]) == pytest.approx(500 / 404, abs=0.002)
