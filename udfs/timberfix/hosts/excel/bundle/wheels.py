"""Gathers the Windows wheels of everything that Timberfix needs, on any system.

pip would judge each requirement's conditions by the system that it runs on, so they are followed here.
"""

import subprocess
import sys
import zipfile
from collections.abc import Iterable
from email import message_from_bytes
from email.message import Message
from pathlib import Path
from typing import NamedTuple

from packaging import tags
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import InvalidWheelFilename, canonicalize_name, parse_wheel_filename
from packaging.version import Version

from timberfix.errors import FileError, TimberfixError

UNUSED = {"pandas": "pandas", "pygments": "pygments", "markdown-it-py": "markdown_it"}
"""Required packages that no command or cell imports, with their modules. They would be a third of the files."""

_PLATFORM = "win_amd64"


class Wheel(NamedTuple):
    """A wheel's file and metadata."""

    path: Path
    metadata: Message


def gather(requirements: Iterable[str], python: tuple[int, int], folder: Path) -> list[Wheel]:
    """The wheels that meet the requirements and their own. Those that the folder lacks are downloaded into it."""
    wanted: dict[str, SpecifierSet] = {}
    extras: dict[str, set[str]] = {}

    def want(lines: Iterable[str], asked: Iterable[str] = ()) -> None:
        for one in map(Requirement, lines):
            name = canonicalize_name(one.name)
            if name in UNUSED:
                continue
            if one.marker is None or any(one.marker.evaluate(_windows(python, extra)) for extra in ("", *asked)):
                wanted[name] = wanted.get(name, SpecifierSet()) & one.specifier
                extras[name] = extras.get(name, set()) | one.extras

    want(requirements)
    while True:
        before = dict(wanted), dict(extras)
        lacking = [
            f"{name}{versions}" for name, versions in wanted.items() if not _best(name, versions, python, folder)
        ]
        if lacking:
            download(lacking, python, folder)
        wheels = {name: _read(name, versions, python, folder) for name, versions in wanted.items()}
        for name, wheel in wheels.items():
            want(wheel.metadata.get_all("Requires-Dist", []), extras[name])
        if (wanted, extras) == before:
            return [wheels[name] for name in sorted(wheels)]


def download(requirements: list[str], python: tuple[int, int], folder: Path) -> None:
    """Have pip fetch one Windows wheel for each requirement, from wherever it is set up to look."""
    target = ["--platform", _PLATFORM, "--python-version", "{}.{}".format(*python), "--only-binary", ":all:"]
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", *target, "--dest", str(folder)]
    ran = subprocess.run([*command, *requirements], capture_output=True, text=True, errors="replace")
    if ran.returncode:
        lines = ran.stderr.strip().splitlines()
        said = [line for line in lines if line.startswith("ERROR")] or lines
        raise TimberfixError(
            f"pip could not download {', '.join(requirements)} for Python {python[0]}.{python[1]} on Windows: "
            f"{said[-1] if said else 'it gave no reason'}. Without a network, give a folder that has them with --wheels"
        )


def _windows(python: tuple[int, int], extra: str) -> dict[str, str]:
    version = "{}.{}".format(*python)
    return {
        "extra": extra,
        "implementation_name": "cpython",
        "implementation_version": f"{version}.0",
        "os_name": "nt",
        "platform_machine": "AMD64",
        "platform_python_implementation": "CPython",
        "platform_release": "10",
        "platform_system": "Windows",
        "python_full_version": f"{version}.0",
        "python_version": version,
        "sys_platform": "win32",
    }


def _best(name: str, versions: SpecifierSet, python: tuple[int, int], folder: Path) -> Path | None:
    abi = "cp{}{}".format(*python)
    fitting = {*tags.cpython_tags(python, [abi], [_PLATFORM]), *tags.compatible_tags(python, abi, [_PLATFORM])}
    found: list[tuple[Version, Path]] = []
    for path in folder.glob("*.whl"):
        try:
            its_name, version, _, its_tags = parse_wheel_filename(path.name)
        except InvalidWheelFilename:
            continue
        if its_name == name and version in versions and its_tags & fitting:
            found.append((version, path))
    return max(found)[1] if found else None


def _read(name: str, versions: SpecifierSet, python: tuple[int, int], folder: Path) -> Wheel:
    path = _best(name, versions, python, folder)
    if path is None:
        raise TimberfixError(f"pip gave no Windows wheel for {name}{versions}")
    try:
        with zipfile.ZipFile(path) as archive:
            (entry,) = (one for one in archive.namelist() if one.partition(".dist-info/")[2] == "METADATA")
            return Wheel(path, message_from_bytes(archive.read(entry)))
    except (zipfile.BadZipFile, ValueError) as error:
        raise FileError(f"{path} is damaged; delete it, and it will be downloaded again") from error
