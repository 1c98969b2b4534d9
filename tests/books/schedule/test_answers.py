"""The user says what a column means: on the command line, in Python, in an office's file, or once for a workbook."""

import json

import openpyxl
import pandas as pd
import pytest

import timberfix
from tests.books.schedule.support import D2, changed, outcome, save, save_csv, table

CZECH = changed(D2, {"Smyk [lbf]": 320, "Kusů": 24}, ["V [lbf]"])
ANSWERS = ("--column", "smyk=V", "--ignore", "Kusů")
PASSES = (0, ["D2 OK 0.792"])


def test_in_python():
    with pytest.raises(timberfix.Unreadable, match=r'--column "Smyk \[lbf\]=V"'):
        timberfix.check_schedule(pd.DataFrame([CZECH]))
    asking = timberfix.check_schedule(pd.DataFrame([CZECH]), columns={"Smyk": "V"})
    assert (asking["status"][0], asking.attrs["ok"], len(asking.attrs["questions"])) == ("INVALID", False, 1)
    checked = timberfix.check_schedule(pd.DataFrame([CZECH]), columns={"Smyk": "V"}, ignore="Kusů")
    assert (round(checked["utilisation"][0], 3), checked.attrs["ok"]) == (0.792, True)
    with pytest.raises(TypeError, match="colums"):
        timberfix.check_schedule(pd.DataFrame([CZECH]), colums={"Smyk": "V"})


def test_a_frames_group_is_not_lost():
    labels = [("Unfactored", name) if name[:2] in ("V ", "T ") else (name, "") for name in D2]
    frame = pd.DataFrame([[*D2.values(), "LRFD"]], columns=pd.MultiIndex.from_tuples([*labels, ("method", "")]))
    with pytest.raises(timberfix.Unreadable, match="not design loads"):
        timberfix.check_schedule(frame)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_offices_file(cli, tmp_path, encoding):
    path, office = save_csv(tmp_path / "job.csv", table(CZECH)), tmp_path / "office.txt"
    office.write_text("# Ours\n\nSmyk = shear\r\nKusů = IGNORE\n# of bolts = n\n", encoding=encoding)
    assert outcome(cli, path, "--answers", office) == PASSES
    assert outcome(cli, path, "--answers", office, "--column", "Smyk [lbf]=V [daN]") == (1, ["D2 FAIL 1.781"])
    assert cli("report", path, "--answers", office, "-o", tmp_path / "job.pdf", "--failures").status == 0


def test_a_checked_workbook_remembers(cli, tmp_path):
    path = save(tmp_path / "job.xlsx", table(CZECH))
    cli("check", path, *ANSWERS, "--ignore", "Colour", "--in-place")
    for _ in range(2):
        assert outcome(cli, path, "--in-place") == PASSES
    assert "Answers used: smyk = V; Kusů = ignore." in cli("check", path).out
    cli("check", path, "--column", "Smyk [lbf]=V [N]", "--in-place")
    assert outcome(cli, path) == (0, ["D2 OK 0.178"])
    book = openpyxl.load_workbook(path)
    summary = book["Timberfix summary"]
    assert [row[0] for row in summary.values][-2:] == ["Smyk [lbf] = V [N]", "Kusů = ignore"]
    summary.delete_rows(summary.max_row)
    book.save(path)
    assert outcome(cli, path) == (1, ["D2 INVALID"])


def test_an_answer_that_matches_nothing_is_named(cli, tmp_path):
    assert (
        "match nothing: Smik = V" in cli("check", save_csv(tmp_path / "job.csv", table(D2)), "--column", "Smik=V").out
    )


def test_two_loads_are_never_combined_by_a_guess(cli, tmp_path):
    path = save_csv(tmp_path / "job.csv", table(changed(D2, {"Dead": 192, "Live": 256}, ["V [lbf]"])))
    assert "both give V" in cli("check", path, "--column", "Dead=V", "--column", "Live=V").err
    assert outcome(cli, path, "--column", "Dead=Vy", "--column", "Live=Vz") == PASSES


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--column", "Smyk"], 'as in "Qty=n"'),
        (["--column", "Smyk=shaer"], "is not known"),
        (["--column", "Smyk=N"], "needs its sign"),
        (["--column", "Smyk=V [stone]"], "not a known unit"),
        (["--column", "Smyk=V", "--ignore", "smyk"], "two meanings"),
        (["--column", "all rows: temprature=110"], "nearest: temperature"),
        (["--answers", "missing.txt"], "cannot read the answers"),
        (["--answers", "job.csv"], "cannot read the answers"),
        (["--loads", "missing.csv"], "cannot read missing.csv"),
        (["--questions", "job.csv"], "a name of their own"),
    ],
)
def test_a_bad_option(cli, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    before = save_csv(tmp_path / "job.csv", table(CZECH)).read_bytes()
    status, _, err = cli("check", "job.csv", *options)
    assert (status, (tmp_path / "job.csv").read_bytes()) == (2, before)
    assert message in " ".join(err.split())


@pytest.mark.parametrize("command", [["check"], ["report", "--failures", "-o", "job.pdf"]])
def test_questions_for_a_program(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    save(tmp_path / "job.xlsx", table(CZECH))

    def ask(*options):
        status = cli(*command, "job.xlsx", "--questions", "asked.json", *options).status
        return status, json.loads((tmp_path / "asked.json").read_text(encoding="utf-8"))

    status, (first, *_) = ask()
    assert (status, first["sheet"], first["heading"]) == (2, "Job", "V")
    assert first["answers"][0] == {"label": "Smyk [lbf] is V", "arguments": ["--column", "Smyk [lbf]=V"]}
    assert ask(*ANSWERS) == (0, [])


def test_a_file_names_no_option(cli, tmp_path):
    path = save(tmp_path / "job.xlsx", table(CZECH, {"Mark": "B1", "Code": "LBSHEVO580"}))
    out = cli("check", path, "--column", "Smyk=V", "--in-place").out
    texts = " ".join(str(cell) for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
    assert ('--ignore "Kusů"' in out, '--column "all rows: t_plate=VALUE"' in out) == (True, True)
    assert ("answer this question" in texts, "--" in texts) == (True, False)
