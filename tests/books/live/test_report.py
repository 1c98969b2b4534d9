"""`report -o X.xlsx`."""

from pathlib import Path

import openpyxl
import pytest

from tests.books.live.exporting import computed, exit_status, formulas, saved
from tests.books.xlsx.making import make_book
from timberfix import lbsh_check
from timberfix.books.live import report
from timberfix.books.live.report import write_live_report
from timberfix.books.report import Heading
from timberfix.errors import FileError, OutOfRange
from workbooks.make import live

HEADINGS = "Mark,code,timber,rho,t_plate,n,V [kN],T [kN],service_class,duration"
ROW = "{},LBSHEVO7100,softwood,385,8,2,{},0,1,medium"


def schedule(folder, *rows, headings=HEADINGS):
    path = folder / "s.csv"
    path.write_text("\n".join([headings, *rows]), encoding="utf-8")
    return path


def beside(values, sheet, label, column):
    """The address of a cell in the first row that starts with `label`."""
    return next(
        cell.replace("!A", f"!{column}")
        for cell, value in values.items()
        if cell.startswith(f"{sheet}!A") and value == label
    )


def test_the_summary_follows_each_connections_sheet(tmp_path):
    source = schedule(tmp_path, ROW.format("A", 3), ROW.format("B", 30), ROW.format("C", "much"))
    written = write_live_report(source, out := tmp_path / "r.xlsx")
    assert (written.pages, written.counts, written.ok) == (3, {"OK": 1, "FAIL": 1, "INVALID": 1}, False)
    before = saved(out)
    count, result, status = (beside(before, "Summary", *where) for where in (("Now", "B"), ("A", "C"), ("A", "D")))
    assert before[count] == computed(out)[count] == "0 OK, 1 OK with something open, 1 FAIL, 1 INVALID"
    after = computed(out, {beside(before, "1 A", "T", "F"): 20})
    assert after[result] == pytest.approx(lbsh_check("LBSHEVO7100", "softwood", 385, 8, 2, 3, 20, 1, "medium"))
    assert (after[status], after[count]) == ("FAIL", "0 OK, 0 OK with something open, 2 FAIL, 1 INVALID")
    after = computed(out, {beside(before, "1 A", "T", "F"): -1})
    assert (after[result], after[status]) == ("#NUM!", "INVALID")
    assert after[beside(before, "Summary", "A", "E")].startswith("T must be 0 or more")


def test_only_inputs_are_shaded_and_unlocked_and_the_guards_are_not_printed(tmp_path):
    write_live_report(schedule(tmp_path, ROW.format("A", 3)), tmp_path / "r.xlsx", paper="Letter")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    sheet = book["1 A"]
    unlocked = [cell for row in sheet for cell in row if not cell.protection.locked]
    assert {sheet.cell(cell.row, 1).value for cell in unlocked} >= {"ρ", "tplate", "n", "V", "T"}
    assert all(cell.fill.fgColor.rgb == "FFFFF2CC" and cell.data_type == "n" for cell in unlocked)
    assert (sheet.protection.sheet, sheet.protection.password, sheet.page_setup.paperSize) == (True, None, 1)
    assert sheet.print_area.startswith("'1 A'!$A$1:$H$")
    assert [cell.hyperlink.location for row in book["Summary"] for cell in row if cell.hyperlink] == ["'1 A'!A1"]


def test_a_users_text_stays_text_and_any_mark_names_a_sheet(tmp_path):
    marks = ["=1+1", "a/b:'c'", "a/b:'c'x" + "😀" * 40]
    source = schedule(tmp_path, *(ROW.format(mark, 3) for mark in marks))
    write_live_report(source, out := tmp_path / "r.xlsx", heading=Heading(job="=2+2 & <b>"))
    assert openpyxl.load_workbook(out).sheetnames == ["Summary", "1 =1+1", "2 a b c", "3 a b c x" + "😀" * 11]
    assert {"=1+1", "=2+2 & <b>"} <= set(computed(out).values())
    assert not {"1+1", "=1+1"} & set(formulas(out).values())


def test_other_load_cases_are_open_once_an_input_changes(tmp_path):
    (tmp_path / "loads.csv").write_text("Mark,Case,V [kN],T [kN]\nA,ULS 2,4,0\n")
    write_live_report(schedule(tmp_path, ROW.format("A", 3)), out := tmp_path / "r.xlsx", loads=tmp_path / "loads.csv")
    before = saved(out)
    remark = beside(before, "Summary", "A", "E")
    assert "load case" not in computed(out)[remark]
    after = computed(out, {beside(before, "1 A", "tplate", "F"): 6})
    assert "check all 2 again" in after[remark]
    assert after[beside(before, "Summary", "A", "D")] == "Not known: other load cases"
    assert after[beside(before, "Summary", "Now", "B")].startswith("0 OK, 0 OK with something open, 0 FAIL")
    assert [after[beside(before, "1 A", name, "H")] for name in ("tplate", "V")] == [
        "CHANGED from 8 (schedule)",
        "schedule",
    ]
    assert computed(out, {beside(before, "1 A", "V", "F"): 40})[beside(before, "Summary", "A", "D")] == "FAIL"


def test_what_cannot_be_written_is_refused(tmp_path, monkeypatch):
    source = schedule(tmp_path, ROW.format("A", 3), ROW.format("B", 3))
    with pytest.raises(FileError, match="is the schedule itself"):
        write_live_report(source, source)
    with pytest.raises(FileError, match="is the table of forces itself"):
        write_live_report(source, tmp_path / "r.xlsx", loads=make_book(tmp_path / "r.xlsx", {"Forces": {"A1": "Mark"}}))
    with pytest.raises(OutOfRange, match="room for 300"):
        write_live_report(source, tmp_path / "r.xlsx", heading=Heading(job="x" * 301))
    monkeypatch.setattr(report, "MOST_WORKINGS", 1)
    with pytest.raises(OutOfRange, match=r"at most 1 connections.*--mark"):
        write_live_report(source, tmp_path / "r.xlsx")
    assert write_live_report(source, tmp_path / "r.xlsx", marks=["B"]).pages == 2


def test_the_command_takes_the_form_from_the_name(tmp_path, capsys):
    assert exit_status("report", schedule(tmp_path, ROW.format("A", 3)), "-o", tmp_path / "r.XLSX") == 0
    assert "2 sheets" in " ".join(capsys.readouterr().out.split())


def test_the_shipped_example_is_current(tmp_path):
    live.make(tmp_path)
    shipped = Path(__file__).parents[3] / "workbooks" / "live-report.xlsx"
    assert formulas(shipped) == formulas(tmp_path / shipped.name), "run: python workbooks/make live"
    assert saved(shipped) == pytest.approx(saved(tmp_path / shipped.name)), "run: python workbooks/make live"
