import sys
import zipfile
from pathlib import Path

import pytest

from tests.hosts.excel.stand_in import DISABLED, EXCEL, disabled_item, scratch_windows
from tests.hosts.wine import office
from timberfix.hosts.excel import doctor, xlam
from timberfix.hosts.excel.defender import CHILD_PROCESSES, WIN32_CALLS, blocks
from timberfix.hosts.excel.installation import install
from timberfix.hosts.findings import Finding
from timberfix.tables import editing

APP_PATH = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
PACKAGES = (
    r"HKCU\Software\Classes\Local Settings\Software\Microsoft\Windows\CurrentVersion\AppModel\Repository\Packages"
)
POLICY = r"HKCU\Software\Policies\Microsoft\Office\16.0\Excel\Security"
ASR = r"Windows Defender\Windows Defender Exploit Guard\ASR"
GROUP_ASR, LOCAL_ASR = rf"HKLM\Software\Policies\Microsoft\{ASR}", rf"HKLM\Software\Microsoft\{ASR}"
MANAGED = r"HKLM\Software\Policies\Microsoft\Windows Defender\Policy Manager"
STORE_PACKAGE = "Microsoft.Office.Desktop.Excel_16051.13001.20384.0_x86__8wekyb3d8bbwe"


@pytest.fixture
def pc(tmp_path):
    windows, runtime = scratch_windows(tmp_path)
    install(windows, runtime)
    return windows, runtime


@pytest.fixture
def faults(monkeypatch):
    """The faults by subject, without the time it takes to start Python."""
    monkeypatch.setattr(doctor, "start", lambda _: Finding(True, "Start", ""))

    def examine(windows, runtime):
        found = [finding for finding in doctor.examine(windows, runtime) if not finding.ok]
        assert all(finding.remedy for finding in found)
        return {finding.subject: f"{finding.detail} -> {finding.remedy}" for finding in found}

    return examine


def test_a_sound_installation_has_no_fault_and_its_python_really_starts(pc):
    findings = doctor.examine(*pc)
    assert all(finding.ok for finding in findings)
    assert "loads the functions" in findings[-1].detail


@pytest.mark.parametrize(
    ("keys", "subject"),
    [
        ({rf"HKCU\{APP_PATH}": {"": rf"C:\Program Files\WindowsApps\{STORE_PACKAGE}\Office16\EXCEL.exe"}}, "Office"),
        ({rf"{PACKAGES}\{STORE_PACKAGE}": {}}, "Office"),
        ({DISABLED: {"1F": disabled_item(r"C:\Users\Zoë\XLSTART\timberfix.xlam")}}, "Disabled Items"),
        ({rf"{EXCEL}\Options": {"OPEN": '"timberfix.xlam"'}}, "Second copy"),
        ({rf"{EXCEL}\Security": {"DisableAllAddins": 1}}, "Trust Center"),
        ({POLICY: {"requireaddinsig": 1}}, "Trust Center"),
        ({POLICY: {"requireaddinsig": 0}, rf"{EXCEL}\Security": {"RequireAddinSig": 1}}, None),
        ({rf"{PACKAGES}\Microsoft.MicrosoftOfficeHub_18": {}, DISABLED: {"2E": disabled_item(r"c:\a.xlam")}}, None),
        ({rf"HKLM\{APP_PATH}": {"": r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"}}, None),
        ({rf"{GROUP_ASR}\Rules": {CHILD_PROCESSES.upper(): "1"}}, "Defender"),
        ({rf"{LOCAL_ASR}\Rules": {WIN32_CALLS: 6}}, "Defender"),
        ({MANAGED: {"ASRRules": f"be9ba2d9-53ea-4cdc-84e5-9b1eeee46550=2|{CHILD_PROCESSES}=1"}}, "Defender"),
        ({rf"{GROUP_ASR}\Rules": {CHILD_PROCESSES: "2"}, rf"{LOCAL_ASR}\Rules": {CHILD_PROCESSES: 1}}, None),
    ],
)
def test_what_the_registry_says(tmp_path, faults, keys, subject):
    windows, runtime = scratch_windows(tmp_path)
    windows.winreg.keys = keys
    assert list(faults(windows, runtime)) == [*filter(None, [subject]), "Add-in"]  # It is not installed.


def test_an_interpreter_that_has_moved_or_is_another(pc, faults, tmp_path):
    windows, runtime = pc
    old = tmp_path / "Łódź" / "python.exe"
    install(windows, runtime._replace(python=str(old)))
    assert f"{old} has been moved" in faults(*pc)["Interpreter"]
    old.parent.mkdir()
    old.touch()
    assert f"the add-in runs {old}" in faults(*pc)["Interpreter"]
    install(*pc)
    assert faults(*pc) == {}


def test_the_microsoft_stores_python(pc, faults, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12")
    assert "python.org" in faults(*pc)["Interpreter"]


def test_xlwings_upgraded_since_the_add_in_was_built(pc, faults):
    windows, runtime = pc
    install(windows, runtime._replace(xlwings="0.30.0"))
    found = faults(*pc)
    assert "0.30.0" in found["xlwings"]
    assert "xlwings64-0.30.0.dll" in found["xlwings DLL"]
    assert all("timberfix addin install" in fault for fault in found.values())


def test_a_missing_dll(pc, faults):
    pc[1].dlls()[1].unlink()
    assert "--force-reinstall" in faults(*pc)["xlwings DLL"]


def test_an_add_in_from_another_version_or_without_a_later_function(pc, faults, monkeypatch):
    windows, runtime = pc
    install(windows, runtime._replace(timberfix="0.1"))
    assert "built by Timberfix 0.1" in faults(*pc)["Add-in"]
    fewer = xlam.signatures()[:-1]
    with monkeypatch.context() as patch:
        patch.setattr(xlam, "signatures", lambda: fewer)
        install(*pc)
    assert "its functions" in faults(*pc)["Add-in"]


def test_an_add_in_that_is_missing_or_damaged(pc, faults):
    addin = pc[0].addin
    whole = addin.read_bytes()
    for damaged in (b"", whole[: len(whole) // 2], whole[:6000] + bytes(4000) + whole[10000:]):
        addin.write_bytes(damaged)
        assert "cannot be read" in faults(*pc)["Add-in"]
    zipfile.ZipFile(addin, "w").close()
    assert "cannot be read" in faults(*pc)["Add-in"]
    addin.unlink()
    assert "not installed" in faults(*pc)["Add-in"]


def test_an_add_in_with_other_vba_or_a_further_module(pc):
    built = xlam.contents(pc[0].addin.read_bytes())
    assert xlam.is_current(built, pc[1])
    for name in ("ThisWorkbook", "Sheet1", "tfJobs", "Module1"):
        assert not xlam.is_current(built | {name: built.get(name, "") + "Sub A()\r\nEnd Sub\r\n"}, pc[1])


def test_an_offices_release_that_has_been_edited(pc, faults, tmp_path):
    table = Path(editing.install(office.release(tmp_path / "office")), "kkf", "withdrawal.csv")
    assert faults(*pc) == {}
    table.write_bytes(table.read_bytes().replace(b"4,0.42,90", b"4,0.42,900"))
    assert all(text in faults(*pc)["Tables"] for text in (office.NAME, "#N/A", "withdrawal.csv"))


def test_a_python_that_stops_is_quoted(pc, monkeypatch):
    monkeypatch.setattr(doctor, "SERVER_ARGUMENTS", ("-S", "-I", "-c", "import xlwings"))
    last = doctor.examine(*pc)[-1]
    assert not last.ok
    assert "No module named 'xlwings'" in last.detail


@pytest.mark.parametrize(
    ("exclusion", "covers"),
    [
        (r"C:\Users\*\AppData\Local\Programs\Timberfix", True),
        ("c:\\users\\zoë [2]\\appdata\\local\\programs\\timberfix\\", True),
        (r"C:\Users\*\AppData\Local\Programs\Timberfix\*\python.exe", True),
        (r"C:\*\Programs\Timberfix", False),
        (r"C:\Users\*\AppData\Local\Programs\Timber", False),
        (r"%LOCALAPPDATA%\Programs\Timberfix", False),  # Defender reads it as the system's own.
    ],
)
def test_an_exclusion_lifts_defenders_rule_only_for_what_it_covers(tmp_path, exclusion, covers):
    windows, _ = scratch_windows(tmp_path)
    python = r"C:\Users\Zoë [2]\AppData\Local\Programs\Timberfix\timberfix-app-1\python.exe"
    for excluded in (
        {rf"{GROUP_ASR}\ASROnlyExclusions": {exclusion: "0"}},
        {MANAGED: {"ASROnlyExclusions": exclusion}},
    ):
        windows.winreg.keys = {rf"{GROUP_ASR}\Rules": {CHILD_PROCESSES: "1"}, **excluded}
        assert blocks(windows, CHILD_PROCESSES, python) != covers


@pytest.mark.parametrize(
    ("printed", "said"),
    [
        ('{"value": 1.0}', "gives 1.0"),
        ('{"failure": "Access denied", "confined": false}', "Access denied"),
        ("", "no ans"),
    ],
)
def test_a_call_that_fails_or_gives_another_number_is_a_fault(tmp_path, monkeypatch, printed, said):
    monkeypatch.setattr(doctor, "_last_line", lambda *_: printed)
    finding = doctor.call(scratch_windows(tmp_path)[1])
    assert not finding.ok
    assert said in finding.detail
