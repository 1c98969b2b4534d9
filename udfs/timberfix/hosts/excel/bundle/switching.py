"""The second half of Install.cmd, run in the new Python: tries it, points the add-in at it, and runs `doctor`."""

import importlib
import sys
from collections.abc import Iterator
from pathlib import Path

from timberfix import tables
from timberfix.errors import FileError, TimberfixError
from timberfix.hosts.excel import doctor, installation
from timberfix.hosts.excel.bundle.setup import FAULT, IN_USE, NOT_INSTALLED, READY, print_any_letters
from timberfix.hosts.excel.runtime import Runtime
from timberfix.hosts.excel.windows import Windows
from timberfix.hosts.findings import Finding, lines
from timberfix.tables import editing

# The compiled libraries that only the commands use, which a virus scanner or an old processor can stop.
_COMPILED = ("formualizer", "numpy", "python_calamine", "typst")


def switch(windows: Windows, runtime: Runtime, releases: Path) -> int:
    """Make this Python the add-in's, unless that would lose something that works. Gives the exit status."""
    called = doctor.call(installation.startable(runtime))
    faults = [finding for finding in _trial(windows, runtime, called) if not finding.ok]
    if faults:
        print(*lines(faults), sep="\n")
        return NOT_INSTALLED
    try:
        print(*installation.install(windows, runtime)[:-1], sep="\n")
    except FileError as error:
        print(error)
        return IN_USE
    findings = [*map(_install_release, sorted(releases.glob("*"))), *doctor.examine(windows, runtime, called)]
    print(*lines(findings), sep="\n")
    return READY if all(finding.ok for finding in findings) else FAULT


def _trial(windows: Windows, runtime: Runtime, called: Finding) -> Iterator[Finding]:
    for name in _COMPILED:
        try:
            importlib.import_module(name)
        except ImportError as error:
            yield Finding(False, "Library", f"{name} does not load: {error}", "ask whoever manages this PC")
    if called.ok:
        return
    old = doctor.installed_runtime(windows)
    # Where this PC blocks the old version's call too, the new one is no worse, and its commands still work.
    if old and doctor.call(old).ok:
        yield called
    yield doctor.start(runtime.python)


def _install_release(folder: Path) -> Finding:
    try:
        release = tables.load(folder)
        return Finding(True, "Tables", f"release {release.name} is in {editing.install(release)}")
    except (TimberfixError, OSError) as error:
        return Finding(False, "Tables", str(error), "ask whoever made this bundle which release your office uses")


if __name__ == "__main__":
    print_any_letters()
    sys.exit(switch(Windows.here(), Runtime.current(), Path(sys.argv[1])))
