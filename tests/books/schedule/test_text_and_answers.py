"""The one rule for text, wherever it stands, and for answers that no longer fit.

Six LBSHEVO580 in oak carry 18.08 kN for a short time: 14.5 kN gives 0.802. With k_mod = 0.6 they carry 12.05 kN.
"""

import numpy as np
import openpyxl
import pytest
from openpyxl.comments import Comment

import timberfix
from tests.books.schedule.offices import DECK, EU, OAK, US
from tests.books.schedule.support import book_of, outcome, save_csv, save_xlsx, table
from timberfix.books.schedule import Unsettled, check_file
from timberfix.books.schedule.read.table import Column
from timberfix.books.schedule.understand import cells, claims

HEADINGS, ROW = f"Mark|{EU}|n|V [kN]|T [kN]", f"B2|{OAK}|6|14.5|0"
JOB, UNLOADED = f"{HEADINGS}\n{ROW}", f"Mark|{EU}|n\nB2|{OAK}|6"
PASSES = (0, ["B2 OK 0.802"])


def asked(path, **options):
    """The questions of a schedule in which no row may read OK."""
    try:
        schedule = check_file(path, suggest=False, **options)
    except Unsettled as error:
        return error.questions
    assert not schedule.counts["OK"]
    return schedule.questions


def placed(path, place, text):
    def edit(sheet):
        if place == "note":
            sheet["K2"].comment = Comment(text, "AB")
        elif place == "footer":
            sheet.oddFooter.center.text, sheet.oddFooter.center.size = text, 9
        else:
            sheet.title = text

    texts = {
        "title": f"{text}\n{JOB}",
        "footnote": f"{JOB}\n\n{text}",
        "section": f"{HEADINGS}\n{text}\n{ROW}",
        "comment": f"{HEADINGS}|Remarks\n{ROW}|{text}",
        "cover": f"{JOB}\n== Cover\nJob|114\n{text}",
    }
    if place in texts:
        return book_of(path, texts[place])
    return save_xlsx(path, [line.split("|") for line in JOB.split("\n")], edit)


SAYINGS = ["Unfactored reactions", "Also 9 kN of uplift", "Service class 3", "Loads are permanent", "Into end grain"]
PLACES = ["title", "footnote", "section", "comment", "cover", "note", "footer", "tab"]


@pytest.mark.parametrize("place", PLACES)
def test_text_is_read_alike_wherever_it_stands(tmp_path, place):
    for text in SAYINGS:
        path = placed(tmp_path / "job.xlsx", place, text)
        (question,) = asked(path)
        assert ("--ignore", text) in [answer.arguments for answer in question.answers]
    assert check_file(path, ignore=text).ok


@pytest.mark.parametrize(
    "text",
    ["Increase loads by 10%", "Shear per screw", "M = 1,5 kNm", "300 ft-lb", "Timber is wet", "NKL 2", "Gk + Qk"],
)
def test_what_a_title_may_say(tmp_path, text):
    assert asked(placed(tmp_path / "job.csv", "title", text))


def test_harmless_text(tmp_path):
    texts = (
        "Service class 1. Floor load 2.5 kN/m². Add 10% waste. Permanent and imposed loads. Not into end grain. "
        "Beam to SC3. Wet room. Permanent bracing by others. For SLS deflections see calc 4. Grid 3N"
    )
    text = f"{texts}\n{HEADINGS}|Remarks|Checked by|Firma|Live notes\n{ROW}|{texts}|ELS|Holzbau Huber|at most 3 kN"
    assert check_file(book_of(tmp_path / "job.csv", text)).ok


def test_a_section_holds_for_the_rows_under_it(tmp_path):
    outside = ROW.replace("|1|short", "|3|short")
    text = f"{HEADINGS}\n{ROW}\nCanopy, service class 3\n{outside}\n{ROW}\nHall, service class 1\n{ROW}"
    rows = check_file(book_of(tmp_path / "job.csv", text), suggest=False)
    assert [row.status == "INVALID" for row in rows] == [False, False, True, False]


def test_many_comments_make_few_questions(tmp_path):
    text = "\n".join([f"{HEADINGS}|Remarks", *(f"{ROW}|was {size} kN" for size in range(1, 300))])
    path = book_of(tmp_path / "job.csv", text)
    assert len(asked(path)) == 6
    assert check_file(path, ignore="Remarks").ok


def test_marks_and_loads_are_not_tested_one_by_one():
    seen = []
    values = np.array([*(f"C{number}" for number in range(1000)), 1.5, "0 kN", "7 kN"], object)
    flags = cells.Worded(Column(np.arange(len(values)), values)).passing(
        lambda cell: seen.append(cell) or cells.shows_a_force(cell)
    )
    assert (values[flags].tolist(), len(seen) < 10) == (["7 kN"], True)


def test_one_value_for_all_rows(cli, tmp_path):
    text = f"Service class 2\n{JOB}".replace("|Service class", "").replace("|1|short", "|short")
    path = book_of(tmp_path / "job.csv", text.replace("|T [kN]", "").removesuffix("|0"))
    options = {question.answers[0].arguments for question in asked(path)}
    assert options == {("--column", "all rows: service_class=2"), ("--column", "all rows: T=0")}
    assert outcome(cli, path, *sum(options, ())) == PASSES  # k_mod is that of class 1.
    assert cli("check", path, "--column", "all rows: T=2").status == 2
    path = book_of(tmp_path / "deck.csv", f"Wet service\nMark|{US}|n|V|T\nA|{DECK}|4|320|0")
    assert "dry conditions" in cli("check", path, *asked(path)[0].answers[0].arguments).out


@pytest.mark.parametrize("column", ["Odolnost|R30", "Trvání|permanent", "Šikmo|Y", "Seismic|yes", "Loads|Service"])
def test_a_word_that_sets_something(tmp_path, column):
    heading, cell = column.split("|")
    assert asked(book_of(tmp_path / "job.csv", f"{HEADINGS}|{heading}\n{ROW}|{cell}"))[0].heading == heading


def test_a_slash_in_a_load_is_no_fraction(tmp_path):
    (row,) = check_file(book_of(tmp_path / "job.csv", JOB.replace("14.5", "8/15")))
    assert (row.status, "two loads" in row.notes) == ("INVALID", True)


def test_options_that_would_mislead(cli, tmp_path):
    def options(text):
        path = book_of(tmp_path / "job.csv", text)
        return path, [answer.arguments for answer in asked(path)[0].answers]

    assert options(JOB.replace("V [kN]", "Shear (k)"))[1][0] == ("--column", "Shear (k)=V [kips]")
    assert options(f"{HEADINGS}|End grain\n{ROW}|yes")[1] == [("--ignore", "End grain")]
    path, (larger, *_) = options(f"{HEADINGS}|Shear [N]\n{ROW.replace('14.5', '3')}|14500")
    assert outcome(cli, path, *larger) == PASSES


def edited(path, **changes):
    book = openpyxl.load_workbook(path)
    for address, value in changes.items():
        book["Job"][address] = value
    book.save(path)
    return path


def test_a_remembered_unit_does_not_beat_a_new_one(cli, tmp_path):
    path = book_of(tmp_path / "job.xlsx", JOB.replace("V [kN]", "Smyk"))
    assert outcome(cli, path, "--column", "Smyk=V [kN]", "--in-place") == PASSES
    for heading in ("Smyk (k)", "Smyk [kips]"):
        (question,) = asked(edited(path, K1=heading))
        assert question.answers[0].arguments == ("--column", f"{heading}=V [kips]")
    assert outcome(cli, path, *question.answers[1].arguments, "--in-place") == PASSES == outcome(cli, path)


def test_a_force_is_dismissed_up_to_its_size(cli, tmp_path):
    path = book_of(tmp_path / "job.xlsx", f"{HEADINGS}|M [kNm]\n{ROW}|-0.01")
    assert outcome(cli, path, "--ignore", "M", "--in-place") == PASSES == outcome(cli, path, "--in-place")
    assert "dismissed up to 0.01" in cli("check", edited(path, M2=25), "--in-place").out
    assert asked(path)
    assert outcome(cli, path, "--ignore", "M [kNm]", "--in-place") == PASSES == outcome(cli, path)


@pytest.fixture
def job(tmp_path):
    return lambda forces: (book_of(tmp_path / "job.xlsx", UNLOADED), book_of(tmp_path / "forces.csv", forces))


@pytest.mark.parametrize(
    "forces",
    [
        "Mark|Case|V|T\nB2|LC2 - Imposed|14.5|0",
        "Mark|Case|V|T\nB2|Snow|14.5|0",
        "Mark|Case|V|T|Duration\nB2|dead|5|0|permanent\nB2|snow|14.5|0|short",
        "Mark|Case|V|T|Duration\nB2|G|5|0|permanent\nB2|Q|14.5|0|short",
        "Mark|Case|V|T|Duration\nB2|1.35G|5|0|permanent\nB2|1.5*S|14.5|0|short",
        "Bar/Node/Case|V|T\nB2/7/1|5|0\nB2/7/2|14.5|0",
    ],
)
def test_single_load_cases_are_no_combinations(cli, job, forces):
    path, loads = job(forces)
    (question,) = asked(path, loads=loads)
    assert outcome(cli, path, "--loads", loads, *question.answers[0].arguments) == PASSES
    is_alone = forces.count("B2") == 1
    assert check_file(path, loads=job(forces.replace("|V|T", "|V_Ed|T_Ed"))[1]).ok == is_alone


def test_the_permanent_load_beside_sums(cli, job):
    forces = "Mark|Case|V|T|Duration\nB2|Dead|5|0|permanent\nB2|Dead + Snow|14.5|0|short"
    path, loads = job(forces)
    assert check_file(path, loads=loads).ok
    (question,) = asked(path, loads=book_of(loads, forces.replace("permanent", "short")))
    assert outcome(cli, path, "--loads", loads, *question.answers[0].arguments) == PASSES


@pytest.mark.parametrize("second", ["Mark|Case|T [kN]|V [kN]", "Text|Text|kip|kip"])
def test_a_second_table_of_forces_with_other_headings(job, second):
    path, loads = job(f"Mark|Case|V [kN]|T [kN]\nB2|CO1|5|0\n{second}\nB2|CO2|5|0")
    (question,) = check_file(path, loads=loads, ignore="other marks").questions
    assert ("row 3 of the forces has other headings" in question.why, question.answers) == (True, ())


def test_a_sentence_is_dismissed_in_one_table_at_a_time(cli, job):
    path, loads = job("Unfactored loads\nMark|Case|V|T\nB2|CO1|14.5|0")
    assert "kN was taken." in " ".join(check_file(path, loads=loads, ignore="Unfactored loads").remarks)
    book_of(path, f"Unfactored loads\n{UNLOADED}")
    (question,) = asked(path, loads=loads, ignore="Unfactored loads")
    assert question.answers[0].arguments == ("--ignore", "forces: Unfactored loads")
    assert asked(path, loads=loads, ignore="forces: Unfactored loads")
    assert check_file(path, loads=loads, ignore=["Unfactored loads", "forces: Unfactored loads"]).ok


def test_remembered_answers_are_confirmed_for_a_new_sheet(cli, tmp_path):
    path = book_of(tmp_path / "job.xlsx", JOB.replace("V [kN]", "Smyk"))
    cli("check", path, "--column", "Smyk=V [kN]", "--in-place")
    book = openpyxl.load_workbook(path)
    book.copy_worksheet(book["Job"]).title = "Roof"
    book.save(path)
    for _ in range(2):
        assert outcome(cli, path, "--in-place") == (1, ["B2 INVALID", "B2 OK 0.802"])
    assert check_file(path, columns={"Smyk": "V [kN]"}).ok
    (question,) = check_file(path).questions
    assert cli("check", path, *question.answers[0].arguments, "--in-place").status == 0
    book = openpyxl.load_workbook(path)
    assert check_file(path).ok
    for cell, *_ in book["Timberfix summary"].rows:  # As an earlier release left it.
        if str(cell.value).startswith("that sheet"):
            cell.value = None
    book.save(path)
    assert check_file(path).ok


def test_a_case_that_is_permanent_by_its_name(cli, job):
    path, loads = job("Mark|Case|V|T\nB2|1.35*G|11|0\nB2|1.35G + 1.5Q|14.5|0")
    (question,) = asked(path, loads=loads, durations={"*": "short"})
    found = [outcome(cli, path, "--loads", loads, "--duration", "*=short", *one.arguments) for one in question.answers]
    assert found == [(0, ["B2 OK 0.913"]), PASSES]


def test_a_duration_that_no_case_takes(cli, job):
    path, loads = job("Mark|Case|V|T\nB2|CO1|11|0\nB2|CO2|14.5|0")
    options = ("--loads", loads, "--duration", "C01=permanent", "--duration", "*=short")
    (question,) = asked(path, loads=loads, durations=options[3::2])
    assert outcome(cli, path, *options, *question.answers[0].arguments) == PASSES
    assert cli("check", path, "--loads", loads, "--duration", "CO1=permanent", "--in-place").status == 0
    assert asked(path, loads=book_of(loads, "Mark|Case|V|T\nB2|LK1|11|0"))
    path, loads = job("Mark|Case|V|T|Duration\nB2|CO1|14.5|0|short")
    status, out, _ = cli("check", path, "--loads", loads, "--duration", "*=permanent")
    assert (status, "Answers used" in out) == (1, False)


def test_only_named_marks_are_remembered(cli, job):
    forces = "Mark|Case|V|T\nB2|a|5|0\nB-2|a|5|0"
    path, loads = job(forces)
    assert "elsewhere: Mark B-2." in cli("check", path, "--loads", loads, "--ignore", "other marks", "--in-place").out
    assert check_file(path, loads=loads).ok
    book_of(loads, forces.replace("B-2", "B.2"))
    assert not check_file(path, loads=loads).ok
    (question,) = check_file(path, loads=book_of(loads, "Mark|Case|V|T\nB2|a|5|0\n|b|14.5|0")).questions
    assert outcome(cli, path, "--loads", loads, *question.answers[0].arguments) == PASSES


def test_service_cases_can_be_left_out(cli, job):
    path, loads = job("Mark|Case|V|T\nB2|ULS 1|14.5|0\nB2|SLS1|99|0")
    assert outcome(cli, path, "--loads", loads, *asked(path, loads=loads)[0].answers[0].arguments) == PASSES


def test_a_sheet_of_forces_is_not_overlooked(cli, tmp_path):
    path = book_of(tmp_path / "job.xlsx", f"{JOB.replace('14.5', '1')}\n== Forces\nMark|Case|V|T\nB2|CO1|14.5|0")
    assert outcome(cli, path, *asked(path)[0].answers[0].arguments) == PASSES


def test_forces_without_the_schedules_unit(tmp_path):
    path = book_of(tmp_path / "job.csv", f"Mark|{EU}|n|V [kips]|T [kips]\nB2|{OAK}|6||")
    assert "says kips" in asked(path, loads=book_of(tmp_path / "forces.csv", "Mark|V|T\nB2|5|0"))[0].why


@pytest.mark.parametrize(
    ("own", "forces", "heading"),
    [
        ({"alpha": 0}, "Vy [kN]|Vz [kN]|T [kN]\nJ|2|0|0\nJ|0|1|0", "alpha"),
        ({"alpha": 0}, "Vy [kN]|Vz [kN]|T [kN]\nJ|1|1|0", "alpha"),
        ({"V": 0, "T": 0, "M": 0.1}, "V|T\nJ|1|0", "M"),
    ],
)
def test_what_the_schedule_gives_must_fit_each_case(tmp_path, own, forces, heading):
    check = timberfix.functions.find("EC5_JOINT_CHECK")
    given = dict(zip(check.names, check.example.args, strict=False)) | next(one for one in check.cases if one.get("M"))
    joint = {"Mark": "J"} | {name: value for name, value in given.items() if name not in check.loads} | own
    path, loads = save_csv(tmp_path / "job.csv", table(joint)), book_of(tmp_path / "forces.csv", f"Mark|{forces}")
    (question,) = asked(path, loads=loads)
    assert question.heading == heading
    assert not check_file(path, loads=loads, ignore=question.answers[0].arguments[1]).questions


REMARKS = {
    "a count": "only 2 screws fit; use 3 no. screws; nur zwei Schrauben; 4 of 6 installed; n = 5",
    "a shared count": "n is the total for both ends; screws omitted",
    "a load": "V=18; T: 9,5; N_Ed 40; shear now 18; 500 kg hoist; 1.2 t; eccentricity 50 mm; loads per metre",
    "an argument": "a1 reduced to 40; a4t=15; plates 2 mm thick; timber is D30; changed to LBSHEVO760; gamma_M = 1.5",
    "a value out of range": "a1 = 2; plate 0.5 mm; n = 0",
    "a condition": "kmod = 0.8; MC 25%; fire R60; γF = 1,0; toe-screwed; Duration: long",
}


@pytest.mark.parametrize("kind", REMARKS)
def test_a_figure_beside_what_it_measures(tmp_path, kind):
    texts = REMARKS[kind].split("; ")
    path = book_of(tmp_path / "job.csv", "\n".join([f"{HEADINGS}|Remarks", *(f"{ROW}|{text}" for text in texts)]))
    assert asked(path)
    assert check_file(path, ignore=texts).ok
    assert asked(placed(path, "footnote", texts[0]))[0].heading == texts[0]


def test_figures_that_the_row_bears_out_or_that_measure_nothing(tmp_path):
    texts = (
        "6 screws; 200 screws ordered; was 4 screws; min. 2 screws; 2 rows of 3 screws; Level 2 screws; M12 bolts; "
        "a1 = 6 cm; plate 2.5 mm; plate 200 mm long; timber D40; grade D70; timber C24 unless noted; use LBSHEVO580; "
        "γM = 1.3; kmod = 0.9; γG = 1.35; MC 12%; CD = 0.9; predrill: no; L=3450; V = 115 mph; "
        "T: 020 7946 0000; T = 20 °C; γM2 = 1,25; "
        "shear wall 3; as V2; T=0; 4 kg; 420 kg/m³; load: 2.5 kN/m²; column C16; issued to ABC123; Wet: no"
    )
    rows = (f"{ROW}|{text}|0.4|1" for text in texts.split("; "))
    schedule = check_file(book_of(tmp_path / "job.csv", "\n".join([f"{HEADINGS}|Remarks|Weight [kg]|Factor", *rows])))
    assert [question.why for question in schedule.questions] == []
    assert schedule.ok


@pytest.mark.parametrize(("text", "stops"), [("CD = 0.9", True), ("CD = 1", False), ("CM 0.7", True), ("LRFD", True)])
def test_a_factor_of_the_nds_in_a_remark(tmp_path, text, stops):
    assert check_file(book_of(tmp_path / "job.csv", f"Mark|{US}|n|V|T|Notes\nA|{DECK}|4|320|0|{text}")).ok != stops


@pytest.mark.parametrize(
    "column", ["Weight|1200 kg", "Masse [t]|0,3", "Factor|1.5", "Grade|C16", "Width|45", "Rev V|18"]
)
def test_a_column_that_only_looks_harmless(tmp_path, column):
    heading, cell = column.split("|")
    path = book_of(tmp_path / "job.csv", f"{HEADINGS}|{heading}\n{ROW}|{cell}")
    assert asked(path)
    assert check_file(path, ignore=heading).ok


def test_an_offices_value_serves_blank_cells(cli, tmp_path):
    path = book_of(tmp_path / "job.csv", f"{HEADINGS}|gamma_M\n{ROW}|\n{ROW}|1.3")
    (office := tmp_path / "office.txt").write_text("all rows: gamma_M = 1.95")
    assert outcome(cli, path, "--answers", office) == (1, ["B2 FAIL 1.203", "B2 OK 0.802"])  # 0.802 · 1.95 / 1.3


def test_a_list_of_methods_says_nothing(tmp_path):
    text = f"Mark|{US}|n|V|T\nA|{DECK}|4|320|0\n== Lists\nMethod\nLRFD"
    assert asked(book_of(tmp_path / "job.xlsx", text))
    assert check_file(book_of(tmp_path / "job.xlsx", f"{text}\nASD")).ok


def test_remarks_that_differ_in_idle_figures_are_read_once(tmp_path):
    texts = [f"{ROW}|detail {number}, {5 if number == 555 else 6} screws" for number in range(100, 600)]
    claims.claims.cache_clear()
    schedule = check_file(book_of(tmp_path / "job.csv", "\n".join([f"{HEADINGS}|Remarks", *texts])))
    assert ([one.heading for one in schedule.questions], schedule.counts["OK"]) == (["detail 555, 5 screws"], 499)
    assert claims.claims.cache_info().misses < 20
