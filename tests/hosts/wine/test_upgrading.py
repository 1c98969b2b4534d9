"""Install.cmd and Uninstall.cmd over an installed Timberfix. The last test removes it, so this file sorts last."""

import hashlib
import json
import os
import shutil
import zipfile

import pytest

from tests.hosts.wine import chain, office
from tests.hosts.wine.pc import read_line
from timberfix.hosts.excel.bundle.setup import CONTENTS
from timberfix.version import __version__

APPS_ENTRY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Timberfix"
EXCEL_OPTIONS = r"HKCU\Software\Microsoft\Office\16.0\Excel\Options"
OURS = "packages/timberfix.zip"


@pytest.fixture
def copy(pc, request):
    """Another unzipped bundle. Its files are links: replace them, and do not write in them."""
    folder = pc.bundle.with_name(f"R&D 李 {request.node.name[5:25]}")
    return shutil.copytree(pc.bundle, folder, copy_function=os.link)


@pytest.fixture
def unchanged(pc):
    """Holds a test to leaving the add-in and every installed file as they were."""

    def state():
        files = (path for path in pc.home.rglob("*") if "__pycache__" not in path.parts)
        return pc.addin.read_bytes(), sorted(files), sorted(pc.addin.parent.iterdir())

    before = state()
    yield
    assert state() == before


def replace(path, data):
    path.unlink()
    path.write_bytes(data)


def reissue(bundle, version, keep=lambda name: True):
    """Makes a bundle that of another version."""
    program = bundle / "program"
    with zipfile.ZipFile(program / OURS) as old:
        files = {name: old.read(name) for name in old.namelist()}
    files["timberfix/version.py"] = files["timberfix/version.py"].replace(__version__.encode(), version.encode())
    (program / OURS).unlink()
    with zipfile.ZipFile(program / OURS, "w") as new:
        for name, data in files.items():
            new.writestr(name, data)
    checksums = json.loads((program / CONTENTS).read_bytes())["sha256"]
    checksums[OURS] = hashlib.sha256((program / OURS).read_bytes()).hexdigest()
    kept = {name: checksum for name, checksum in checksums.items() if keep(name)}
    replace(program / CONTENTS, json.dumps({"version": version, "sha256": kept}).encode())


def alone(pc, name):
    """A batch file as Explorer runs it from inside the zip: a copy, with nothing beside it."""
    folder = pc.profile / "Temp" / "Temp1_Timberfix (1).zip"
    folder.mkdir(parents=True, exist_ok=True)
    return shutil.copyfile(pc.bundle / name, folder / name)


def computes(pc):
    with chain.excel_process(pc) as process:
        return chain.real_excel(pc, process).enter("A1", '=EC5_KMOD(1,"short")') == 0.9


def test_the_bundle_is_at_most_100_mb_and_has_each_packages_licence(pc):
    installed = {path.name.partition("-")[0].lower() for path in pc.python.parent.glob("Lib/*/*.dist-info")}
    licensed = {path.stem.rpartition("-")[0].lower().replace("-", "_") for path in (pc.bundle / "Licences").iterdir()}
    assert (pc.folder / "bundle.zip").stat().st_size <= 100_000_000
    assert licensed == installed - {"timberfix"} | {"python"}
    assert not list(pc.python.parent.glob("Lib/*/xlwings/pro"))


def test_from_inside_the_zip_it_says_to_unzip_and_waits(pc, unchanged):
    status, said = pc.run(alone(pc, "Install.cmd"), typed="\n")
    assert status == 2
    assert "Extract All" in said
    assert "any key" in said


def test_with_excel_open_nothing_is_installed_or_removed(pc, unchanged):
    with chain.excel_process(pc) as process:
        assert process.ask("hold", pc.windows_path(pc.addin))
        for name in ("Install.cmd", "Uninstall.cmd"):
            status, said = pc.run(pc.bundle / name, "/quiet")
            assert status == 3, said
            assert "Close every Excel window" in said
            assert "any key" not in said


def test_a_damaged_download_is_named(pc, copy, unchanged):
    replace(copy / "program" / OURS, (copy / "program" / OURS).read_bytes()[:-1000])
    status, said = pc.run(copy / "Install.cmd", "/quiet")
    assert status == 2
    assert "timberfix.zip is damaged" in said


def test_an_upgrade_whose_python_fails_leaves_the_old_version_working(pc, copy, unchanged):
    reissue(copy, "98.0", keep=lambda name: name == OURS or not name.startswith("packages/"))
    status, said = pc.run(copy / "Install.cmd", "/quiet")
    assert status == 2
    assert "No module named" in said
    assert "Any version that you had is as it was" in said
    assert computes(pc)


def test_an_upgrade_and_then_removal_keep_the_tables_and_whatever_is_running(pc, copy):
    old, tables = pc.python, sorted(pc.tables.rglob("*"))
    reissue(copy, "99.0")
    with pc.running("-c", "print(flush=True); input(); import timberfix; print('whole')", python=old) as job:
        read_line(job)
        status, said = pc.run(copy / "Install.cmd", "/quiet")
        assert status == 0, said
        assert "timberfix.xlam, version 99.0" in said
        assert "ok     Call" in said
        shutil.rmtree(copy)
        assert pc.timberfix("--version") == (0, "Timberfix 99.0\n")
        assert "99.0" in pc.run("reg", "query", APPS_ENTRY, "/v", "DisplayVersion").out

        assert pc.run("reg", "add", EXCEL_OPTIONS, "/v", "OPEN", "/d", "timberfix.xlam", "/f").status == 0
        status, said = pc.run(alone(pc, "Uninstall.cmd"), "/quiet")
        assert (status, pc.addin.exists(), pc.python) == (3, False, old), said
        assert (said.count("\n"), "still running" in said) == (1, True), said
        assert pc.run("reg", "query", EXCEL_OPTIONS, "/v", "OPEN").status != 0
        job.stdin.write(b"\n")
        job.stdin.flush()
        assert read_line(job).strip() == b"whole"

    shutil.rmtree(old.parent / "Lib")  # Wine's rmdir is slow, and has been shown once.
    status, said = pc.run(pc.home / "Uninstall.cmd", "/quiet")  # As Windows' list of installed apps does.
    assert (status, list(pc.home.glob("*"))) == (0, []), said
    assert pc.run("reg", "query", APPS_ENTRY).status != 0
    assert sorted(pc.tables.rglob("*")) == tables
    assert (pc.tables / office.NAME).is_dir()
    assert pc.run(pc.bundle / "Uninstall.cmd", "/quiet").status == 0
