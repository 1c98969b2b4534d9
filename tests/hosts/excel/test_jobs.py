"""The ribbon's jobs, from the button through the real command line to the result that opens.

The command runs in this process, except in the tests that ask for `child`, and in tests/hosts/wine.
"""

import os
import re
import tempfile
from contextlib import chdir
from pathlib import Path

import pytest
from lxml import etree
from pyopenvba.interpreter._values import VBAInt, error
from pypdf import PdfReader

from tests.hosts.excel import com
from tests.hosts.excel.simulated import to_variant
from timberfix.books.sheets import catalogue
from timberfix.hosts.excel import xlam
from timberfix.hosts.excel.jobs import asking, commands, folders, process, wording
from timberfix.hosts.excel.jobs.dialogue import Order
from timberfix.tables import PIN_NAME

HEADINGS = ["mark", "code", "G", "t_side", "n", "V", "T", "duration"]
JOIST = ["J1", "KKF580", 0.42, 1.5, 4, 100, 0, "ten years"]
YES = VBAInt(6, "Integer")


@pytest.fixture
def child(excel, monkeypatch):
    monkeypatch.setattr(commands, "run", process.run)


@pytest.fixture
def excel(excel, cli, tmp_path, monkeypatch):
    """With a schedule in its workbook."""

    def run(title, arguments, folder):
        yield Order("wait", title)
        with chdir(folder):
            status, output, errors = cli(*arguments)
        return process.finished(status, [output], errors.splitlines(keepends=True))

    monkeypatch.setattr(commands, "run", run)
    for name in ("temp", "Zoë's documents"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    excel.documents = str(tmp_path / "Zoë's documents")
    for address, row in (("A1:H1", HEADINGS), ("A2:H2", JOIST)):
        excel.range(address).vba_set("Value2", to_variant(row))
    yield excel
    assert not list(tmp_path.glob("temp/timberfix-job-*"))
    assert excel.model.status_bar is False


def results(excel):
    return sorted(path.name for path in Path(excel.documents).glob("Timberfix/*"))


def checked(excel):
    """The first connection of the result that is in front."""
    assert excel.app.workbook is not excel.book
    headings, row, *_ = excel.app.sheet("Sheet1", workbook=excel.app.workbook).rows()
    return dict(zip(headings, row, strict=True))


def test_check_takes_the_workbook_as_it_stands_shows_progress_and_leaves_its_file(excel, child, tmp_path):
    file = tmp_path / "-Łódź #2.xlsx"
    excel.book.SaveAs(str(file))
    saved = file.read_bytes()
    excel.put("F2", [[9000]])
    excel.book.path, excel.model.calculation = "https://example.org/Documents", -4135
    message = excel.job("check")
    assert (checked(excel)["V"], checked(excel)["status"]) == (9000, "FAIL")
    (name,) = results(excel)
    assert re.fullmatch(r"-Łódź _2 checked \d{4}-\d\d-\d\d \d{4}\.xlsx", name)
    assert all(text in message for text in ("1 FAIL", "calculate manually", name))
    assert "timberfix-job-" not in message
    assert (excel.app.workbook.opened_with, excel.model.security) == (
        2,
        1,
    )  # Its macros run only if the user lets them.
    assert excel.statuses[0].startswith("Timberfix, check: ")
    assert (file.read_bytes(), excel.book.name, excel.book.saved) == (saved, file.name, False)
    assert excel.app.sheet("Sheet1", workbook=excel.book).rows()[0] == HEADINGS


def test_a_template_is_checked_without_a_question(excel):
    excel.range("A1:H2").vba_get("ClearContents")
    excel.click("OnTemplate", "KKF_CHECK")
    assert "1 connection: 1 OK" in excel.job("check")
    assert len(excel.messages) == 1


def answering(excel, *labels):
    """Answers the questions in turn: by a choice's number, or with the label itself if no choice has it."""

    def answer(prompt, *_):
        label = labels[len(prompts)]
        prompts.append(prompt)
        choice = re.search(rf"(?m)^(\d+) .*{label}", prompt)
        return choice[1] if choice else label

    prompts, excel.vba.ask_for_input = [], answer
    return prompts


@pytest.mark.parametrize(("label", "status"), [("component of the shear", "FAIL"), ("unsettled", "INVALID")])
def test_a_doubtful_column_is_asked_about_and_the_answer_used(excel, label, status):
    excel.put("I1", [["Vx2 force"], [9000]])
    prompts = answering(excel, "what?", label)
    excel.job("check")
    assert prompts == [prompts[0]] * 2
    assert '"Vx2 force"' in prompts[0]
    assert checked(excel)["status"] == status
    book = excel.app.workbook
    assert not re.search("--[a-z]", str([excel.app.sheet(one.name, workbook=book).rows() for one in book.sheets_]))


def test_a_question_names_every_sheet_and_offers_no_answer_from_other_files():
    def doubt(sheet, heading):
        answers = [{"label": "No bearing", "arguments": ["--ignore", heading]}]
        return {"sheet": sheet, "why": f'"{heading}" is not known', "answers": answers}

    doubts = [doubt("Roof", "Extra"), doubt("Wall", "Other"), doubt("Floor", "extra [kN]")]
    covered = asking.covered(doubts[0], doubts)
    question = asking.meaning("a/job.xlsx", covered)
    prompt = next(question).text
    assert ("Roof, Floor" in prompt, "extra [kN]" in prompt, "Wall" in prompt) == (True, True, False)
    with pytest.raises(StopIteration):
        question.send("1")
    assert [next(asking.meaning(file, covered)).setting for file in ("a/job.xlsx", "b/job.xlsx")] == ["1", ""]


def test_a_schedule_without_durations_is_asked_for_one_in_words(excel):
    excel.put("H1", [[None], [None]])
    prompts = answering(excel, "unsettled", "ten years")
    message = excel.job("check")
    assert "answer its questions" in message
    assert "--" not in message + prompts[0]
    excel.job("check")
    assert checked(excel)["status"] == "OK"


def test_the_commands_options_are_put_into_words():
    said = "row 2  INVALID  give that again with --loads\nchoose some with --failures or --mark\nneed --design"
    assert "--" not in wording.without_options(said)
    assert wording.without_options("too many calls; use --values, or export a part") == "too many calls; export a part"
    assert wording.without_options('no G is given\n    --column "HEADING=G"  (Another heading)\n') == "no G is given"


def test_the_workbook_itself_may_be_chosen_for_its_load_cases(tmp_path):
    steps = asking.load_cases(str(tmp_path / "job.xlsx"), tmp_path / "copy.xlsx")
    next(steps)
    with pytest.raises(StopIteration) as end:
        steps.send(str(tmp_path / "job.xlsx"))
    assert end.value.value == [f"--loads={tmp_path / 'copy.xlsx'}"]


def test_a_report_of_one_mark_warns_of_a_failure_that_it_leaves_out(excel):
    excel.put("A3", [["J2", *JOIST[1:5], 9000, *JOIST[6:]]])
    assert excel.job("report pdf", "mark = J1").startswith("Left out of the report: 1 FAIL or INVALID row.")


def test_check_with_load_cases_gives_each_connection_its_worst(excel, tmp_path):
    excel.put("F1", [[None] * 3] * 2)
    excel.chosen_file = str(tmp_path / "forces é.csv")
    Path(excel.chosen_file).write_text("mark,case,V,T,duration\nJ1,light,50,0,ten years\nJ1,heavy,9000,0,ten years\n")
    excel.job("check loads")
    assert (checked(excel)["case"], checked(excel)["status"]) == ("heavy", "FAIL")


def test_load_cases_that_are_open_and_not_saved_are_refused(excel, tmp_path):
    forces = excel.app.add_workbook()
    forces.SaveAs(excel_file := str(tmp_path / "forces.xlsx"))
    forces.saved, excel.chosen_file = False, excel_file
    excel.book.Activate()
    assert "forces.xlsx is open with changes" in excel.job("check loads")


def test_report_asks_for_its_heading_and_shows_the_pdf(excel):
    excel.country = 1.0
    excel.job("report pdf", "Deck", "Job = -o Łódź & co; number = 17; checker =; failures = no")
    assert '"Deck" is not of the form name = value' in excel.messages[1]
    (pdf,) = excel.shown
    page = PdfReader(pdf).pages[0]
    assert all(text in page.extract_text() for text in ("-o Łódź & co", "17", "J1"))
    assert float(page.mediabox.width) == 8.5 * 72
    assert results(excel) == [pdf.name]


def test_report_as_a_live_workbook_opens(excel):
    excel.job("report xlsx")
    assert results(excel) == [excel.app.workbook.name]
    assert "J1" in str(excel.front())


def test_the_copy_for_a_checker_has_the_value_and_no_call(excel):
    excel.put("A4", [[0.42]])
    formula = '=KKF_WITHDRAWAL("KKF580",A4,90)'
    excel.enter("B4", formula)
    excel.job("live")
    assert results(excel) == [excel.app.workbook.name]
    copied = excel.app.workbook.sheet_named("Sheet1").vba_get("Range", ["B4"])
    assert copied.vba_get("Value2") == pytest.approx(210.8, abs=0.05)
    assert "KKF_WITHDRAWAL(" not in copied.vba_get("Formula")
    assert excel.range("B4").vba_get("Formula2") == formula


def test_design_sheets_take_the_options_and_the_pin_and_open_unchanged(excel):
    excel.name(PIN_NAME, '="2026.1"')
    excel.job("sheets ifs", "timber = GL28h; design = yes; service class = 1")
    (folder,) = Path(excel.documents).glob("Timberfix/*")
    assert sorted(file.name for file in folder.iterdir()) == ["ifs-design.pdf", "ifs-design.xlsx"]
    assert all(text in PdfReader(folder / "ifs-design.pdf").pages[0].extract_text() for text in ("GL28h", "2026.1"))
    excel.book = excel.app.workbook
    excel.event("WorkbookOpen")
    assert excel.computed() > 0
    assert excel.app.workbook.name == "ifs-design.xlsx"


def test_the_menu_has_every_family_of_sheets(addin):
    ribbon = etree.fromstring(xlam.contents(addin.read_bytes())[xlam.RIBBON_PART])
    families = {f"sheets {name.partition('-')[0]}" for name in catalogue.known()}
    assert set(ribbon.xpath("//*[@id='timberfixSheets']/*/@tag")) == families


def test_a_csv_file_is_checked_as_a_workbook(excel):
    excel.book.name, excel.book.file_format = "deck.csv", VBAInt(6, "Long")
    excel.job("check")
    assert checked(excel)["status"] == "OK"
    assert [book.name[:12] for book in excel.app.workbooks()] == ["timberfix.xl", "deck.csv", "deck checked"]


def test_the_commands_refusal_is_passed_on(excel, child):
    excel.put("A1", [[None] * 8, ["no schedule", *[None] * 7]])
    message = excel.job("check")
    assert message.startswith("There is no result.")
    assert " Book" in message
    assert results(excel) == []


def test_what_cannot_be_copied_is_refused(excel, monkeypatch):
    def refuse(*_):
        raise error(1004, "The disk is full.")

    monkeypatch.setattr(excel.book.vba_member("savecopyas"), "getter", refuse)
    assert excel.job("live") == "Excel says: The disk is full."
    excel.book.file_format = VBAInt(56, "Long")
    assert "as an Excel Workbook (.xlsx or .xlsm) first" in excel.job("check")


@pytest.mark.parametrize("tag", ["check loads", "report pdf", "sheets kkf"])
def test_cancel_ends_a_job_without_a_word(excel, tag):
    excel.job(tag, "")
    assert [kind for kind, *_ in excel.app.dialogs if kind == "MsgBox"] == []
    assert (results(excel), excel.statuses) == ([], [])


def test_pressing_again_offers_to_stop_the_job(excel, child):
    excel.click("OnJob", "check")
    assert "Stop it?" in excel.job("check", YES)
    assert (results(excel), len(excel.messages)) == ([], 1)


def test_a_job_whose_python_ended_says_so(excel, child):
    excel.click("OnJob", "check")
    excel.dll.server.CallUDF(com.UDFS, "stop_job", ())
    excel.idle()
    assert "Python ended during the job" in excel.messages[0]


def test_no_result_replaces_another_and_one_is_kept_even_without_a_documents_folder(excel, tmp_path):
    kept = []
    for documents in (excel.documents, excel.documents, "https://example.org/Documents", str(tmp_path / "gone")):
        (tmp_path / "a.pdf").write_text(str(len(kept)))
        kept.append(folders.keep(tmp_path / "a.pdf", documents))
    assert [path.read_text() for path in kept] == ["0", "1", "2", "3"]
    assert kept[2].parent == kept[3].parent == tmp_path / "temp" / "Timberfix"


def test_scratch_files_left_a_day_ago_are_cleared(excel, tmp_path):
    (left := tmp_path / "temp" / "timberfix-job-old").mkdir()
    os.utime(left, (0, 0))
    with folders.scratch() as running, folders.scratch():
        assert (left.exists(), running.exists()) == (False, True)
