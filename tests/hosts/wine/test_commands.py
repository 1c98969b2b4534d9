"""The bundle's `timberfix` command gives on Windows what this one gives here."""

import shutil
from pathlib import Path

import openpyxl
import pypdf
import pytest

from tests.hosts.wine import office
from timberfix.hosts.excel.defender import CHILD_PROCESSES

EXAMPLES = Path(__file__).parents[3] / "workbooks"

# Starts doctor in a job object that forbids breakaway, on a PC with Defender's rule, and then takes the rule away.
LOCKED_DOWN = rf"""
import sys, winreg, win32api, win32job
from timberfix.cli.main import main
rules = r"Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
key = winreg.CreateKey(winreg.HKEY_LOCAL_MACHINE, rules)
winreg.SetValueEx(key, "{CHILD_PROCESSES.upper()}", 0, winreg.REG_SZ, "1")
job = win32job.CreateJobObject(None, "")
win32job.AssignProcessToJobObject(job, win32api.GetCurrentProcess())
try:
    main(["addin", "doctor"])
finally:
    winreg.DeleteKey(winreg.HKEY_LOCAL_MACHINE, rules)
"""


@pytest.fixture
def both(pc, cli, tmp_path, monkeypatch, request):
    """Runs a command on each system. Gives the exit status, and the two folders that it wrote in."""

    def run(command, example, *options):
        name = f"Zoë Łódź {request.node.name[5:15]}"
        if example:
            for folder in (pc.documents, tmp_path):
                shutil.copyfile(EXAMPLES / example, folder / example)
        arguments = [command, *filter(None, [example]), *(option.replace("OUT", name) for option in options)]
        monkeypatch.chdir(tmp_path)
        there, here = pc.timberfix(*arguments), cli(*arguments)
        assert there.status == here.status, there.out
        return there.status, pc.documents / name, tmp_path / name

    return run


def cells(book):
    """The saved values. The two C libraries may differ in a last digit."""
    return {
        (sheet.title, cell.coordinate): f"{cell.value:.11g}" if isinstance(cell.value, float) else cell.value
        for sheet in openpyxl.load_workbook(book, data_only=True)
        for row in sheet
        for cell in row
        if cell.value is not None
    }


def pages(pdf):
    return [page.extract_text() for page in pypdf.PdfReader(pdf).pages]


def test_check(both):
    status, there, here = both("check", "deck-schedule.csv", "-o", "OUT/checked.csv")
    lines = (there / "checked.csv").read_text("utf-8-sig").splitlines()
    assert status == 1  # The example has rows that fail.
    assert lines == (here / "checked.csv").read_text("utf-8-sig").splitlines()
    assert any("FAIL" in line for line in lines)


def test_recalc(both):
    status, there, here = both("recalc", "calc.xlsx", "-o", "OUT/calc.xlsx")
    assert status == 0
    assert cells(there / "calc.xlsx") == cells(here / "calc.xlsx") != {}


def test_report(both):
    _, there, here = both("report", "deck-schedule.csv", "-o", "OUT/report.pdf", "--failures", "--date", "today")
    assert pages(there / "report.pdf") == pages(here / "report.pdf")
    assert "FAIL" in "".join(pages(there / "report.pdf"))


def test_sheets(both):
    status, there, here = both("sheets", None, "ifs", "-o", "OUT")
    (book,), (pdf,) = here.glob("*.xlsx"), here.glob("*.pdf")
    assert status == 0
    assert cells(there / book.name) == cells(book) != {}
    assert pages(there / pdf.name) == pages(pdf)


def test_installing_runs_doctor_and_says_what_to_do_next(pc):
    said = pc.first_install.out
    assert "FAULT" not in said
    assert "ok     Call: KKF_WITHDRAWAL gives its documented result through xlwings' DLL and COM" in said
    assert f"ok     Tables: release {office.NAME} is in {pc.windows_path(pc.tables)}" in said
    assert said.rstrip().endswith("choose Self-check.")


def test_doctor_finds_defenders_rule_and_a_job_that_stops_the_dll(pc):
    script = pc.folder / "locked_down.py"
    script.write_text(LOCKED_DOWN)
    status, said = pc.run(pc.python, script)
    defender, call = (line for line in said.splitlines() if line.startswith("FAULT"))
    assert status == 1
    assert CHILD_PROCESSES in defender
    assert "forbids breakaway" in call
    assert "README.txt" in said
