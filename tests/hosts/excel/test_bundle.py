"""Making and unpacking a bundle, with made-up packages. tests/hosts/wine runs a real one."""

import json
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import timberfix
from tests.hosts.excel.stand_in import scratch_windows
from tests.hosts.wine import office
from timberfix import tables
from timberfix.errors import TimberfixError
from timberfix.hosts.excel import doctor
from timberfix.hosts.excel.bundle import packing, setup, switching, wheels
from timberfix.hosts.excel.installation import install
from timberfix.hosts.findings import Finding
from timberfix.tables import editing


def zipped(path, files):
    path.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return path


def python_zip(path, minor=13, machine=b"\x64\x86"):
    program = b"MZ".ljust(60, b"\0") + (64).to_bytes(4, "little") + b"PE\0\0" + machine
    others = {f"python3{minor}._pth": "#import site", f"python3{minor}.zip": "", "LICENSE.txt": "The PSF's licence"}
    return zipped(path, {"python.exe": program, **others})


def wheel(folder, name, version="1.0", tag="py3-none-any", requires=(), files=(), licence=True):
    info = f"{name}-{version}.dist-info"
    described = "".join([f"Name: {name}\nVersion: {version}\n", *(f"Requires-Dist: {one}\n" for one in requires)])
    contents = {f"{info}/METADATA": described, **dict.fromkeys(files, "")}
    contents |= {f"{info}/licenses/LICENSE": f"The licence of {name}"} if licence else {}
    return zipped(folder / f"{name}-{version}-{tag}.whl", contents)


@pytest.fixture
def bundle(cli, tmp_path, monkeypatch):
    """Runs the command, for a Timberfix that needs only xlwings."""
    monkeypatch.setattr(packing.metadata, "requires", lambda _: ["xlwings", "pandas", "pytest; extra == 'dev'"])
    files = ["xlwings/main.py", "xlwings/pro/a.py", "xlwings-1.0.dist-info/licenses/LICENSE_PRO.txt"]
    wheel(tmp_path / "wheels", "xlwings", requires=["pywin32; platform_system == 'Windows'"], files=files)
    files = ["pywin32_system32/pythoncom313.dll", "pywin32-1.0.data/platlib/win32/a.pyd"]
    wheel(tmp_path / "wheels", "pywin32", files=files)
    usual = ["--python-zip", python_zip(tmp_path / "python.zip"), "--wheels", tmp_path / "wheels"]
    return lambda *options: cli("addin", "bundle", *usual, "-o", tmp_path / "out.zip", *options)


@pytest.fixture
def unzipped(bundle, tmp_path):
    office.release(tmp_path / "Büro")
    ran = bundle("--tables", tmp_path / "Büro", "--tables", tmp_path / "Büro", "--tables", "2026.1")
    assert ran.status == 0, ran.err
    zipfile.ZipFile(tmp_path / "out.zip").extractall(tmp_path / "unzipped")
    return tmp_path / "unzipped"


def test_it_has_the_batch_files_the_offices_tables_and_each_licence(unzipped, tmp_path):
    top = ["Install.cmd", "Licences", "README.txt", "Uninstall.cmd", "program"]
    assert sorted(path.name for path in unzipped.iterdir()) == top
    for name in ("Install.cmd", "Uninstall.cmd", "README.txt"):
        text = (unzipped / name).read_bytes()
        assert text.count(b"\n") == text.count(b"\r\n") > 10
    licences = {path.stem: path.read_text() for path in (unzipped / "Licences").iterdir()}
    assert sorted(licences) == ["Python-3.13", "pywin32-1.0", "xlwings-1.0"]
    assert "The licence of xlwings" in licences["xlwings-1.0"]
    (carried,) = (unzipped / "program/tables").iterdir()
    assert tables.load(carried).digest == tables.load(tmp_path / "Büro").digest


def test_it_unpacks_to_a_python_with_timberfix_and_without_xlwings_pro(unzipped, tmp_path):
    wheel(unzipped / "program/packages", "left_by_an_older_bundle", files=["stale.py"])
    setup.unpack(unzipped / "program", tmp_path / "app")
    files = {path.relative_to(tmp_path / "app").as_posix() for path in (tmp_path / "app").rglob("*")}
    packages = {name.removeprefix("Lib/site-packages/") for name in files}
    assert {"python.exe", "pythoncom313.dll", setup.CONTENTS} <= files
    assert {"xlwings/main.py", "win32/a.pyd", "timberfix/_data/tables/2026.1/manifest.json"} <= packages
    assert {"timberfix/cli/main.py", "timberfix/_data/addin/excel/tfEngine.bas"} <= packages
    assert not [name for name in packages if "xlwings/pro" in name or "_PRO" in name or "stale" in name]
    assert "import site" not in (tmp_path / "app/python313._pth").read_text()


def test_doctor_names_an_installed_file_that_has_gone(unzipped, tmp_path, monkeypatch):
    setup.unpack(unzipped / "program", app := tmp_path / "app")
    monkeypatch.setattr(sys, "prefix", str(app))
    pc = scratch_windows(tmp_path)
    assert "Files" not in [finding.subject for finding in doctor.examine(*pc)]
    (app / "pythoncom313.dll").unlink()
    shutil.rmtree(app / "Lib/site-packages/xlwings")
    (fault,) = (finding for finding in doctor.examine(*pc) if finding.subject == "Files")
    assert (fault.ok, fault.detail) == (False, f"missing from {app}: pythoncom313.dll, and 1 more")


def test_a_package_cannot_write_outside_its_folder(unzipped, tmp_path):
    zipped(unzipped / "program/packages/timberfix.zip", {"../../../outside.py": ""})
    with pytest.raises(setup.Stop, match="outside its folder"):
        setup.unpack(unzipped / "program", tmp_path / "app")


def test_nothing_that_timberfix_imports_needs_a_package_that_is_left_out():
    source = "".join(path.read_text("utf-8") for path in Path(timberfix.__file__).parent.rglob("*.py"))
    imported = set(re.findall(r"(?m)^ *(?:from (?=\S+ import )|import (?=\S+(?: as \w+)?(?:  #.*)?$))([\w.]+)", source))
    foreign = [name for name in imported if name.split(".")[0] not in {"timberfix", *sys.stdlib_module_names}]
    assert {"rich.progress", "typer", "numpy"} <= set(foreign)
    script = f"import sys; sys.modules.update(dict.fromkeys({[*wheels.UNUSED.values()]})); import {', '.join(foreign)}"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("name", ["python/python.exe", "packages/timberfix.zip", "tables/1/kkf/screws.csv"])
def test_a_missing_or_changed_file_is_found_before_anything_is_installed(unzipped, name):
    program = unzipped / "program"
    assert setup.verified(program)
    (program / name).write_bytes((program / name).read_bytes() + b" ")
    with pytest.raises(setup.Stop, match="is damaged"):
        setup.verified(program)
    (program / name).unlink()
    with pytest.raises(setup.Stop, match="is missing"):
        setup.verified(program)


def test_without_a_python_it_says_which_to_get(cli, tmp_path):
    ran = cli("addin", "bundle", "-o", tmp_path / "out.zip")
    assert ran.status == 2
    assert "embed-amd64.zip" in ran.err


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda path: None, "cannot read"),
        (lambda path: path.write_bytes(b"MZ the ordinary installer"), "not a zip file"),
        (lambda path: zipped(path, {"Python-3.13.2/README.rst": ""}), "not an embeddable Python"),
        (lambda path: python_zip(path, minor=10), "is Python 3.10"),
        (lambda path: python_zip(path, machine=b"\x4c\x01"), "not for 64-bit"),
        (lambda path: python_zip(path, machine=b"\x64\xaa"), "not for 64-bit"),
    ],
)
def test_another_file_is_refused_and_an_earlier_bundle_kept(bundle, tmp_path, make, reason):
    make(tmp_path / "other.zip")
    (tmp_path / "out.zip").write_text("earlier")
    ran = bundle("--python-zip", tmp_path / "other.zip")
    assert (ran.status, (tmp_path / "out.zip").read_text()) == (2, "earlier")
    assert reason in ran.err
    assert "embed-amd64.zip" in ran.err


def test_it_refuses_to_overwrite_the_python_or_to_carry_a_draft_or_a_package_with_no_licence(bundle, tmp_path):
    assert "new .zip file" in bundle("-o", tmp_path / "python.zip").err
    editing.start("draft", tables.load(), tmp_path / "draft")
    assert "seal" in bundle("--tables", tmp_path / "draft").err
    wheel(tmp_path / "wheels", "pywin32", "2.0", licence=False)
    assert "has no licence file" in bundle().err
    assert not (tmp_path / "out.zip").exists()


def test_wheels_are_chosen_for_windows_and_its_python_not_for_this_system(tmp_path, monkeypatch):
    others = ["mac; sys_platform == 'darwin'", "linux; os_name == 'posix'", "old; python_version < '3.13'"]
    wheel(tmp_path, "a", requires=["b[more]>=2", "C_c<2; sys_platform == 'win32'", *others])
    wheel(tmp_path, "b", "2.0", requires=["d; extra == 'more'", "e; extra == 'less'"])
    for version, tag in [("1.0", "cp39-abi3-win_amd64"), ("1.1", "cp312-cp312-win_amd64"), ("2.0", "py3-none-any")]:
        wheel(tmp_path, "c_c", version, tag)
    wheel(tmp_path, "c_c", "1.2", "cp313-cp313-manylinux2014_x86_64")
    asked = []
    monkeypatch.setattr(wheels, "download", lambda lacking, *_: asked.append(lacking) or wheel(tmp_path, "d"))
    found = wheels.gather(["a", "c-c"], (3, 13), tmp_path)
    assert [one.path.name.split("-")[:2] for one in found] == [["a", "1.0"], ["b", "2.0"], ["c_c", "1.0"], ["d", "1.0"]]
    assert asked == [["d"]]


def test_a_failed_download_is_one_line(tmp_path, monkeypatch):
    refusal = subprocess.CompletedProcess([], 1, "", "WARNING: Retrying\nERROR: No matching distribution found for a\n")
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: refusal)
    with pytest.raises(TimberfixError, match=r"No matching distribution found for a\. .* --wheels"):
        wheels.gather(["a"], (3, 13), tmp_path)


def test_the_options_of_install_cmd(tmp_path):
    assert setup.options([]) == (False, None)
    assert setup.options(["/QUIET", "/Folder", f'{tmp_path}"']) == (True, tmp_path)
    for wrong in (["/silent"], ["/folder"], ["/folder", "a", "b"]):
        with pytest.raises(setup.Stop, match="/quiet"):
            setup.options(wrong)


@pytest.mark.parametrize(("quiet", "typed", "moves"), [(False, "y", True), (False, "", False), (True, "y", False)])
def test_a_profile_that_has_no_short_name_is_offered_another_folder(tmp_path, monkeypatch, quiet, typed, moves):
    monkeypatch.setattr(setup, "plain_name", lambda path: None if "Ł" in path else path)
    monkeypatch.setattr("builtins.input", lambda _: typed)
    monkeypatch.setenv("SYSTEMDRIVE", str(tmp_path / "C"))
    (tmp_path / "C").mkdir()
    if moves:
        assert setup._startable(tmp_path / "Łucja", quiet).name == "Timberfix"
    else:
        with pytest.raises(setup.Stop, match="/folder"):
            setup._startable(tmp_path / "Łucja", quiet)
    assert not (tmp_path / "Łucja").exists()


@pytest.fixture
def upgrade(tmp_path, monkeypatch):
    """Switches from version 0.1. Gives the exit status, and the version that the add-in then has."""
    windows, new = scratch_windows(tmp_path)
    install(windows, new._replace(timberfix="0.1"))
    monkeypatch.setattr(doctor, "examine", lambda *_: [])

    def switch(old_calls=True, new_calls=True, new_starts=True):
        calls = {"0.1": old_calls, new.timberfix: new_calls}
        monkeypatch.setattr(doctor, "call", lambda runtime: Finding(calls[runtime.timberfix], "Call", ""))
        monkeypatch.setattr(doctor, "start", lambda _: Finding(new_starts, "Start", ""))
        status = switching.switch(windows, new, tmp_path / "carried")
        return status, "old" if doctor.installed_runtime(windows).timberfix == "0.1" else "new"

    return switch


@pytest.mark.parametrize(
    ("pc", "outcome"),
    [
        ({"new_calls": False}, (setup.NOT_INSTALLED, "old")),
        ({"new_calls": False, "old_calls": False}, (setup.READY, "new")),
        ({"new_calls": False, "old_calls": False, "new_starts": False}, (setup.NOT_INSTALLED, "old")),
    ],
)
def test_an_upgrade_never_trades_a_version_that_answers_for_one_that_does_not(upgrade, pc, outcome):
    assert upgrade(**pc) == outcome


def test_another_release_of_the_same_name_is_kept_and_is_a_fault(upgrade, tmp_path, capsys):
    editing.start(office.NAME, tables.load(), tmp_path / "mine")
    mine = editing.seal(str(tmp_path / "mine"))
    office.release(tmp_path / "carried" / "1")
    editing.install(mine)
    assert upgrade() == (setup.FAULT, "new")
    assert f"FAULT  Tables: another release named {office.NAME}" in capsys.readouterr().out
    assert tables.load(office.NAME).digest == mine.digest


def test_the_list_of_checksums_covers_every_file(unzipped):
    program = unzipped / "program"
    files = {path.relative_to(program).as_posix() for path in program.rglob("*") if path.is_file()}
    assert files == {setup.CONTENTS, *json.loads((program / setup.CONTENTS).read_bytes())["sha256"]}
