"""Looks for the usual reasons why the Excel add-in does not work."""

import json
import os
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from pyopenvba.exceptions import PyOpenVBAError  # type: ignore[import-untyped, unused-ignore]

from timberfix.errors import TableError
from timberfix.functions import registry
from timberfix.hosts.excel import defender, vba, xlam
from timberfix.hosts.excel.bundle.setup import CONTENTS, missing_files, plain_name
from timberfix.hosts.excel.runtime import SERVER_ARGUMENTS, Runtime
from timberfix.hosts.excel.windows import NO_EXCEL_HERE, Windows
from timberfix.hosts.findings import Finding
from timberfix.tables import catalogue

_BUNDLED = os.path.isfile(os.path.join(sys.prefix, CONTENTS))
_INSTALL = "close Excel and run " + ("Install.cmd again" if _BUNDLED else '"timberfix addin install"')
_REINSTALL = _INSTALL if _BUNDLED else f"install Timberfix again in that Python, then {_INSTALL}"
_FOR_IT = '"For IT" in ' + ("README.txt, beside Install.cmd" if _BUNDLED else "docs/install.md")
_ASK_IT = f'show {_FOR_IT}, to whoever manages this PC. Meanwhile "timberfix recalc" computes saved workbooks'
_LONGEST_WAIT = 180  # Seconds. The DLL itself tries for a minute or two.
_UNREADABLE = (OSError, PyOpenVBAError, zipfile.BadZipFile, zlib.error, KeyError, ValueError)


def not_windows() -> Finding:
    """Why there is no Excel add-in on this system."""
    subject = "Excel for Mac" if sys.platform == "darwin" else "Excel"
    return Finding(False, subject, "xlwings has worksheet functions only in Excel for Windows", NO_EXCEL_HERE)


def examine(windows: Windows, current: Runtime, called: Finding | None = None) -> list[Finding]:
    """Check Excel's set-up, the files and tables, the add-in, and the Python that it is tied to. Changes nothing.

    `called` is what a `call` into this Python has just given, so that it need not be made again.
    """
    return [*_office(windows), *_defender(windows, current), *_files(), *_releases(), *_addin(windows, current, called)]


def installed_runtime(windows: Windows) -> Runtime | None:
    """The Python that the installed add-in runs, if there is an add-in that can be read."""
    try:
        return vba.recorded_runtime(str(xlam.contents(windows.addin.read_bytes())[vba.SETUP_MODULE]))
    except _UNREADABLE:
        return None


def _finding(subject: str, well: str, fault: str | None, remedy: str) -> Finding:
    return Finding(False, subject, fault, remedy) if fault else Finding(True, subject, well)


def _office(windows: Windows) -> Iterator[Finding]:
    yield _finding(
        "Office",
        "not the Microsoft Store edition",
        "Excel is the Microsoft Store edition, which cannot reach Python" if windows.is_store_office() else None,
        "uninstall it, and install Office with the installer from your Microsoft account",
    )
    yield _finding(
        "Trust Center",
        "no setting found that blocks the add-in",
        "; ".join(windows.blocking_settings()),
        "change this under File > Options > Trust Center, or ask whoever manages this PC",
    )
    yield _finding(
        "Disabled Items",
        "Excel has not disabled the add-in",
        "Excel has disabled the add-in, as it does after a crash" if windows.disabled_entries() else None,
        f"{_INSTALL}, or enable it under File > Options > Add-ins > Manage: Disabled Items",
    )
    for copy in windows.other_copies():
        yield Finding(False, "Second copy", f"Excel's Add-ins list also loads {copy}", _INSTALL)


def _defender(windows: Windows, current: Runtime) -> Iterator[Finding]:
    faults = [
        f"its rule against {what} ({rule}) is on, and no exclusion of {file} can be seen from here"
        for rule, what, file in (
            (defender.CHILD_PROCESSES, "Office starting programs", current.python),
            (defender.WIN32_CALLS, "Win32 calls from macros", str(windows.addin)),
        )
        if defender.blocks(windows, rule, file)
    ]
    remedy = f"unless Self-check passes in Excel, {_ASK_IT}"
    yield _finding("Defender", "no rule found that blocks the add-in", "; ".join(faults), remedy)


def _files() -> Iterator[Finding]:
    """One call does not use every package, and a virus scanner may have taken a file that only a job needs."""
    if missing := missing_files(Path(sys.prefix)):
        others = f", and {len(missing) - 1} more" * (len(missing) > 1)
        remedy = f"{_INSTALL}. If it goes again, ask whoever manages this PC's virus scanner"
        yield Finding(False, "Files", f"missing from {sys.prefix}: {missing[0]}{others}", remedy)


def _releases() -> Iterator[Finding]:
    for name, folder in catalogue.installed().items():
        try:
            catalogue.load_installed(name)
        except TableError as error:
            ours = name in catalogue.shipped()
            remedy = _REINSTALL if ours else f"move {folder} elsewhere, and install a sound copy of that release"
            yield Finding(False, "Tables", f"a workbook that uses {name} gives #N/A, because {error}", remedy)


def _addin(windows: Windows, current: Runtime, called: Finding | None) -> Iterator[Finding]:
    try:
        installed = xlam.contents(windows.addin.read_bytes())
        tied = vba.recorded_runtime(str(installed[vba.SETUP_MODULE]))
    except FileNotFoundError:
        yield Finding(False, "Add-in", f"not installed: there is no {windows.addin}", _INSTALL)
        return
    except _UNREADABLE as error:
        yield Finding(False, "Add-in", f"{windows.addin} cannot be read: {error}", _INSTALL)
        return

    fault = None
    if tied.timberfix != current.timberfix:
        fault = f"built by Timberfix {tied.timberfix}, but this is {current.timberfix}"
    elif not xlam.is_current(installed, tied):
        fault = "its functions or VBA are not those of this Timberfix"
    yield _finding("Add-in", f"{windows.addin}, version {tied.timberfix}", fault, _INSTALL)
    yield _finding(
        "xlwings",
        f"version {tied.xlwings}",
        None if tied.xlwings == current.xlwings else f"the add-in is for {tied.xlwings}, but this is {current.xlwings}",
        _INSTALL,
    )
    missing = [str(dll) for dll in tied.dlls() if not dll.is_file()]
    repair = f'run: "{current.python}" -m pip install --force-reinstall --no-deps xlwings=={current.xlwings}'
    yield _finding(
        "xlwings DLL",
        f"in {tied.dll_folder}",
        f"missing: {', '.join(missing)}" if missing else None,
        repair if tied.dlls() == current.dlls() and not _BUNDLED else _INSTALL,
    )
    yield from _interpreter(tied, current, called)


def _interpreter(tied: Runtime, current: Runtime, called: Finding | None) -> Iterator[Finding]:
    python = tied.python
    if not os.path.isfile(python):
        yield Finding(False, "Interpreter", f"{python} has been moved or removed", _INSTALL)
    elif os.path.normcase(python) != os.path.normcase(plain_name(current.python) or current.python):
        yield Finding(False, "Interpreter", f"the add-in runs {python}, but this is {current.python}", _INSTALL)
    elif any("\\windowsapps\\" in path.lower() for path in (current.python, sys.base_prefix)):
        remedy = "install Python from python.org, and Timberfix in it"
        yield Finding(False, "Interpreter", "this is the Microsoft Store's Python, which Excel cannot reach", remedy)
    elif plain_name(python) is None:
        detail = f"{python} has letters outside this PC's code page, so xlwings cannot start it"
        yield Finding(False, "Interpreter", detail, r"install Timberfix in a folder such as C:\Timberfix")
    else:
        yield Finding(True, "Interpreter", current.python)
        called = called or (call(tied) if sys.platform == "win32" else None)
        if not (called and called.ok):
            yield start(python)
        if called:
            yield called


def start(python: str) -> Finding:
    """Start Python with the arguments that Excel gives it. The DLL would not pass on why it stops."""
    try:
        return Finding(True, "Start", _last_line(python, *SERVER_ARGUMENTS, "--check"))
    except OSError as error:
        return Finding(False, "Start", str(error), _REINSTALL)


def call(runtime: Runtime) -> Finding:
    """Compute one example as Excel would: xlwings' DLL starts Python, and COM carries the call."""
    function = registry()["KKF_WITHDRAWAL"]
    dll = runtime.dlls()[sys.maxsize > 2**32]
    probe = ("-E", "-P", "-m", "timberfix.hosts.excel.probe", str(dll), runtime.command(), function.name)
    try:
        answer = json.loads(_last_line(sys.executable, *probe, json.dumps(function.example.args)))
    except (OSError, ValueError) as error:
        answer = {"failure": str(error)}
    if answer.get("confined"):
        detail = "this window runs in a job object that forbids breakaway, so xlwings' DLL may not start Python"
        remedy = f"run this again from Explorer. If it stays, and Excel fails too, {_ASK_IT}"
        return Finding(False, "Call", detail, remedy)
    if "failure" in answer:
        return Finding(False, "Call", f"no answer through xlwings' DLL and COM: {answer['failure']}", _ASK_IT)
    if not function.example.matches([[answer["value"]]]):
        return Finding(False, "Call", f"the example of {function.name} gives {answer['value']!r}", _INSTALL)
    return Finding(True, "Call", f"{function.name} gives its documented result through xlwings' DLL and COM")


def _last_line(*command: str) -> str:
    """What a Python prints last. Raises OSError with the reason if it fails."""
    try:
        ran = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=_LONGEST_WAIT)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise OSError(f"Python does not start: {error}") from error
    last_line = (ran.stderr if ran.returncode else ran.stdout).strip().rpartition("\n")[2]
    if ran.returncode:
        raise OSError(f"Python stops with: {last_line or f'exit status {ran.returncode}'}")
    return last_line
