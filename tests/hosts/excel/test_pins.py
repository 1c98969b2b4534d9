"""A workbook's pinned release, and tables that change while Excel is open."""

from pathlib import Path

import pytest

from tests.hosts.excel.simulated import NA
from timberfix import tables
from timberfix.tables import PIN_NAME, editing

DENSITY = '=TIMBER_PROPERTY("C24","rho_k")'


@pytest.fixture
def excel(excel):
    return excel.skip_describing()


@pytest.fixture
def office(tmp_path):
    """Installs the release "office", in which C24 has the density given."""

    def install(density):
        folder = tmp_path / f"draft{density}"
        editing.start("office", tables.load(), folder)
        classes = folder / "materials" / "classes.csv"
        lines = classes.read_text("utf-8").splitlines()
        edited = [line.replace(",350,", f",{density},") if line.startswith("C24,") else line for line in lines]
        classes.write_text("\n".join(edited), "utf-8")
        return Path(editing.install(editing.seal(str(folder))))

    return install


def test_each_cell_uses_its_own_workbooks_release_not_the_active_ones(excel, office):
    office(360)
    excel.name(PIN_NAME, '="office"')
    unpinned = excel.app.add_workbook()
    assert excel.enter("A1", DENSITY, unpinned) == 350
    assert excel.enter("A1", DENSITY) == 360
    excel.book.Activate()
    assert excel.enter("A2", DENSITY, unpinned) == 350


@pytest.mark.parametrize(
    ("name", "refers_to", "density"),
    [
        (PIN_NAME.lower(), '="OFFICE"', 360),
        (PIN_NAME, "=Sheet1!$C$1", 360),
        (f"Sheet1!{PIN_NAME}", '="office"', 360),
        (PIN_NAME, "=2026.1", 350),
        (PIN_NAME, "=Sheet1!$D$1", 350),
        (f"OLD_{PIN_NAME}", '="office"', 350),
    ],
)
def test_ways_to_write_a_pin(excel, office, name, refers_to, density):
    office(360)
    excel.put("C1", [["office", 2026.1]])
    excel.name(name, refers_to)
    assert excel.enter("A1", DENSITY) == density


@pytest.mark.parametrize(
    ("refers_to", "reason"),
    [
        ('="2031.1"', "'2031.1' is not installed"),
        (f'="{tables.load().folder}"', "is not installed"),
        ('=""', "must be a release's name"),
        ("=Sheet1!$Z$9", "must be a release's name"),
        ("=Sheet1!$C$1:$C$2", "must be a release's name"),
        ("=#REF!", "must be a release's name"),
    ],
)
def test_a_pin_that_names_no_installed_release_is_an_error_and_explain_says_why(excel, refers_to, reason):
    excel.put("C1", [["2026.1"], ["2026.1"]])
    assert excel.enter("A1", DENSITY) == 350
    excel.name(PIN_NAME, refers_to)
    assert excel.enter("A1", DENSITY) == NA
    excel.click("OnExplain")
    assert reason in excel.messages[-1]


def test_two_definitions_must_agree(excel, office):
    office(360)
    excel.name(PIN_NAME, '="office"')
    excel.name(f"Sheet1!{PIN_NAME}", '="Office"')
    assert excel.enter("A1", DENSITY) == 360
    excel.name(f"Sheet1!{PIN_NAME}", '="2026.1"')
    assert excel.enter("A1", DENSITY) == NA


@pytest.mark.parametrize(
    "event", ["AfterCalculate", "SheetChange", "SheetSelectionChange", "WorkbookBeforeSave", "WorkbookBeforePrint"]
)
def test_changing_the_pin_recalculates_at_the_next_event_and_only_then(excel, office, event):
    office(360)
    excel.put("C1", [["2026.1"]])
    excel.name(PIN_NAME, "=Sheet1!$C$1")
    assert excel.enter("A1", DENSITY) == 350
    excel.event(event)
    assert excel.full_calculations == 0

    excel.put("C1", [["office"]])
    assert excel.value("A1") == 350  # Excel knows of no dependency.
    excel.event(event)
    assert excel.value("A1") == 360
    excel.event(event)
    assert excel.full_calculations == 1


@pytest.mark.parametrize("other_names", [0, 501])
def test_a_pin_added_after_save_as_or_deleted_is_noticed(excel, office, other_names):
    office(360)
    for number in range(other_names):
        excel.name(f"junk_{number}", "=1")
    assert excel.enter("A1", DENSITY) == 350
    excel.book.name = "Job.xlsx"
    excel.event("WorkbookAfterSave")
    excel.name(PIN_NAME, '="office"')
    excel.event("SheetSelectionChange")
    assert excel.value("A1") == 360
    excel.book.names_.vba_get("Item", [PIN_NAME]).vba_get("Delete")
    excel.event("SheetSelectionChange")
    assert excel.value("A1") == 350


def test_tables_installed_or_damaged_while_excel_is_open_empty_the_cache_and_recalculate(excel, office):
    def a_moment_later():
        excel.seconds += 2
        excel.event("SheetSelectionChange")
        return excel.value("A1")

    excel.name(PIN_NAME, '="office"')
    assert excel.enter("A1", DENSITY) == NA
    classes = office(360) / "materials" / "classes.csv"
    assert a_moment_later() == a_moment_later() == 360
    assert excel.full_calculations == 1
    classes.write_bytes(classes.read_bytes().replace(b",360,", b",365,"))
    assert a_moment_later() == NA


def test_clicks_call_python_only_while_a_workbook_that_uses_timberfix_is_open(excel):
    def calls_at_a_click():
        excel.dll.calls.clear()
        excel.seconds += 2
        excel.event("SheetSelectionChange")
        return excel.dll.calls

    excel.enter("A1", DENSITY)
    ours, excel.book = excel.book, excel.app.add_workbook()
    excel.event("WorkbookAfterSave")
    assert calls_at_a_click() == ["tables_token"]
    ours.name = "Renamed.xlsx"
    assert calls_at_a_click() == ["tables_token"]
    ours.Close(False)
    assert calls_at_a_click() == []


def test_a_call_does_not_read_every_name(excel, monkeypatch):
    for number in range(40):
        excel.name(f"junk_{number}", "=1")
    excel.name(PIN_NAME, '="2026.1"')
    excel.enter("A1", DENSITY)
    spec, read = excel.book.names_.vba_get("Item", [PIN_NAME]).vba_member("name"), []
    monkeypatch.setattr(spec, "getter", lambda name, original=spec.getter: read.append(name) or original(name))
    assert [excel.enter(f"B{row}", DENSITY) for row in range(1, 11)] == [350] * 10
    assert read == []
    excel.event("SheetSelectionChange")
    assert len(read) >= 41


@pytest.mark.parametrize("name", [PIN_NAME, f"Sheet1!{PIN_NAME}"])
def test_a_pin_that_a_macro_edits_counts_at_the_next_call_without_any_event(excel, name):
    excel.name(name, '="2026.1"')
    assert excel.enter("A1", DENSITY) == 350
    excel.name(name, '="2031.1"')
    assert excel.enter("A2", DENSITY) == NA
