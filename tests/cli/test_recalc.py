"""`timberfix recalc`, as a user runs it."""

from pathlib import Path

import pytest

from tests.books.recalc.running import SIXTY, SPACINGS
from tests.books.xlsx.making import ADD_IN, F, make_book, read_cells, spill
from timberfix.tables import editing, load

WITHDRAWAL = 'KKF_WITHDRAWAL("KKF580",0.42,90)'


@pytest.fixture
def book(tmp_path):
    cells = {"A1": F(f"[1]!{SIXTY}", 50), "A2": F('IF(A1<=55,"OK","FAIL")', "OK")}
    return make_book(tmp_path / "job.xlsx", {"Deck": cells}, links=[ADD_IN])


@pytest.fixture
def office(tmp_path):
    """A sealed release, not installed, in which that screw's W90 is 120 lbf/in in place of 119."""
    folder = tmp_path / "office"
    editing.start("office-1", load(), folder)
    table = folder / "kkf" / "withdrawal.csv"
    table.write_bytes(table.read_bytes().replace(b"5,0.42,119", b"5,0.42,120"))
    return editing.seal(str(folder))


def pinned(folder, pin):
    return make_book(
        folder / "pinned.xlsx", {"Deck": {"A1": F(WITHDRAWAL, 1)}}, names=[("TIMBERFIX_TABLES", f'"{pin}"')]
    )


def test_each_change_is_listed_and_written(cli, book, tmp_path):
    before = book.read_bytes()
    ran = cli("recalc", book, "-o", tmp_path / "out.xlsx")
    assert ran.status == 0
    assert ran.out.splitlines()[:4] == [
        "Changed:",
        "  Deck!A1  50 -> 60",
        '  Deck!A2  "OK" -> "FAIL"',
        f"1 Timberfix formula, tables {load().name}: 2 values changed, 0 errors, 0 not computed.",
    ]
    assert read_cells(tmp_path / "out.xlsx") == {"A1": 60, "A2": "FAIL"}
    assert book.read_bytes() == before


def test_without_an_output_nothing_is_written(cli, book, tmp_path):
    before = book.read_bytes()
    ran = cli("recalc", book)
    assert (ran.status, book.read_bytes(), list(tmp_path.iterdir())) == (0, before, [book])
    assert "50 -> 60" in ran.out
    assert "Nothing was written" in ran.out


def test_in_place(cli, book):
    assert cli("recalc", book, "--in-place", "--bare-names").status == 0
    assert (read_cells(book)["A1"], read_cells(book, formulas=True)["A1"]) == (60, f"={SIXTY}")


def test_values(cli, book, tmp_path):
    assert cli("recalc", book, "--values", "-o", f"{tmp_path}/checker/").status == 0
    assert read_cells(tmp_path / "checker" / "job.xlsx", formulas=True)["A1"] == 60


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        (["-o", "job.xlsx"], "--in-place"),
        (["-o", "."], "--in-place"),
        (["-o", "out.xlsm"], "must end in .xlsx"),
        (["-o", "out.xlsx", "--in-place"], "not both"),
        (["--values", "--in-place"], "only writes a copy"),
        (["--bare-names"], "add -o"),
        (["--tables", "1999.1", "-o", "out.xlsx"], "not installed"),
        (["other/job.xlsx", "-o", "out"], "both be written"),
        (["more.xlsx", "-o", "out.xlsx"], "must be a folder"),
        (["*.xlsm"], "no workbook"),
    ],
)
def test_refusals_write_nothing(cli, book, tmp_path, monkeypatch, arguments, why):
    monkeypatch.chdir(tmp_path)
    before = book.read_bytes()
    ran = cli("recalc", "job.xlsx", *arguments)
    assert (ran.status, book.read_bytes(), list(tmp_path.iterdir())) == (2, before, [book])
    assert why in ran.err


@pytest.mark.parametrize(
    ("formula", "line"),
    [
        ('=KKF_WITHDRAWAL("KKF999",0.42,90)', "Errors:\n  Deck!A1  #N/A  "),
        (f"=MYMACRO({SIXTY})", "Not computed:\n  Deck!A1  it uses MYMACRO"),
    ],
)
def test_a_fault_is_listed_with_status_1(cli, tmp_path, formula, line):
    ran = cli("recalc", make_book(tmp_path / "job.xlsx", {"Deck": {"A1": formula}}), "-o", tmp_path / "out.xlsx")
    assert ran.status == 1
    assert line in ran.out
    assert read_cells(tmp_path / "out.xlsx") == {"A1": "#N/A"}


def test_show_prints_results_that_have_not_changed(cli, tmp_path):
    cells = {"A1": f"=[1]!{WITHDRAWAL}", "A2": spill(SPACINGS, "A2")}
    cells |= {"A3": spill('TIMBER_EXPLAIN("KKF_WITHDRAWAL","KKF580",0.42,90)', "A3")}
    book = make_book(tmp_path / "job.xlsx", {"Deck": cells}, links=[ADD_IN])
    cli("recalc", book, "--in-place")
    lines = [" ".join(line.split()) for line in cli("recalc", book, "--show").out.splitlines()]
    assert lines[0] == "Results on Deck:"
    assert lines[1].startswith(f"A1 ={WITHDRAWAL} -> 210.8")
    assert lines[2] == f"A2:F2 ={SPACINGS} -> 60, 25, 75, 50, 25, 25"
    assert lines[4] == "Symbol Formula Value Unit Clause"
    assert "Changed:" not in lines


def test_show_names_results_by_their_labels_and_show_all_by_their_formulas(cli, tmp_path):
    cells = {"A1": "Spacing", "B1": "a1", "C1": F(SIXTY, 60), "D1": "mm", "E1": F('IF(C1<=70,"OK","FAIL")', "OK")}
    cells["F1"] = F('IF(C1<=70," ","see below")', " ")
    book = make_book(tmp_path / "job.xlsx", {"Deck": cells})
    brief, full = (cli("recalc", book, flag).out.splitlines() for flag in ("--show", "--show-all"))
    assert brief[:2] == ["Results on Deck:", '  C1    Spacing  60 mm  "OK"']
    assert "--show-all" in brief[2]
    assert full[:2] == ["Results on Deck:", f"  C1    ={SIXTY}  ->  60"]


def test_the_example_workbook_is_shown_in_a_screenful(cli, tmp_path):
    book = tmp_path / "calc.xlsx"
    assert cli("recalc", Path(__file__).parents[2] / "workbooks" / "calc.xlsx", "-o", book).status == 0
    brief, full = (cli("recalc", book, flag).out for flag in ("--show", "--show-all"))
    assert len(brief.splitlines()) <= 45
    assert brief.count("Utilisation in shear and tension") == 2
    assert ["TIMBER_EXPLAIN" in brief, "TIMBER_EXPLAIN" in full] == [False, True]


def test_what_is_open_shows_with_the_verdict_and_in_the_summary(cli, tmp_path):
    cells = {"A1": "Joist", "B1": '=KKF_CHECK("KKF580",0.42,1.5,4,300,0,"ten years")'}
    ran = cli("recalc", make_book(tmp_path / "job.xlsx", {"Deck": cells}), "--show")
    assert ran.status == 0
    assert ran.out.splitlines()[1].endswith("(something is open)")
    assert "(TIMBER_OPEN says why):\n  Deck!B1  " in ran.out
    assert "0 not computed. Something is left open in 1 check.\n" in ran.out


@pytest.mark.parametrize("name", ["_xldudf_TIMBER_KKF_WITHDRAWAL", "OLD.KKF_WITHDRAWAL", "[1]!myKkf_Withdrawal"])
@pytest.mark.parametrize("saved", [None, 210.8])
def test_a_function_whose_name_ends_in_one_of_ours_is_named(cli, tmp_path, name, saved):
    cells = {"A1": F(f'{name}("KKF580",0.42,90)', saved), "A2": F("A1*2", saved and 421.6)}
    ran = cli("recalc", make_book(tmp_path / "job.xlsx", {"Deck": cells}))
    assert ran.status == 1
    assert f"Not computed:\n  Deck!A1  it calls {name.removeprefix('[1]!')}, " in ran.out
    assert "write KKF_WITHDRAWAL\n  Deck!A2  it depends on Deck!A1" in ran.out


def test_a_small_change_is_shown_with_enough_digits(cli, tmp_path):
    assert (
        "60.00000001 -> 60" in cli("recalc", make_book(tmp_path / "a.xlsx", {"S": {"A1": F(SIXTY, 60.00000001)}})).out
    )


def test_text_from_a_workbook_cannot_steer_the_terminal(cli, tmp_path):
    ran = cli("recalc", make_book(tmp_path / "a.xlsx", {"S": {"A1": F(SIXTY, "[red]_x001B_[2J\n")}}))
    assert '"[red]\\x1b[2J\\n" -> 60' in ran.out


def test_one_bad_book_does_not_stop_a_folder(cli, book, tmp_path):
    for name in ("bad.xlsx", "old.xls", "~$job.xlsx", "notes.txt"):
        (tmp_path / name).write_bytes(b"nothing")
    ran = cli("recalc", tmp_path, "-o", tmp_path / "out")
    assert ran.status == 1
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["job.xlsx"]
    assert ["bad.xlsx" in ran.err, "old.xls" in ran.err, len(ran.err.splitlines())] == [True, True, 2]
    assert ran.out.endswith("3 workbooks: 1 without a fault, 0 with faults, 2 refused.\n")


def test_a_pattern_that_the_shell_left_alone(cli, book, tmp_path):
    assert cli("recalc", tmp_path / "*.xlsx", "-o", tmp_path / "out").status == 0
    assert read_cells(tmp_path / "out" / "job.xlsx")["A1"] == 60


def test_the_pin_is_honoured(cli, tmp_path, office):
    editing.install(office)
    ran = cli("recalc", pinned(tmp_path, "office-1"), "--in-place")
    assert "tables office-1" in ran.out
    assert read_cells(tmp_path / "pinned.xlsx")["A1"] == pytest.approx(120 * 45 / 25.4)


@pytest.mark.parametrize("pin", ["office-1", "office", "{folder}"])
def test_a_pin_is_never_substituted_and_never_a_path(cli, tmp_path, office, monkeypatch, pin):
    monkeypatch.chdir(tmp_path)
    ran = cli("recalc", pinned(tmp_path, pin.format(folder=office.folder)), "-o", "out.xlsx")
    assert (ran.status, (tmp_path / "out.xlsx").exists()) == (2, False)
    assert "TIMBERFIX_TABLES" in ran.err
    assert "not installed" in ran.err


def test_tables_wins_over_the_pin_and_says_so(cli, tmp_path, office):
    book = pinned(tmp_path, "2026.1")
    cli("recalc", book, "--in-place")
    ran = cli("recalc", book, "--tables", office.folder)
    assert ran.status == 0
    assert "210.827 -> 212.598" in ran.out  # 119 and 120 lbf/in over 45 mm.
    assert "tables office-1 were used as asked, in place of 2026.1" in ran.out
