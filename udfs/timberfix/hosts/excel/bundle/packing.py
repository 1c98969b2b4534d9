"""Writes the bundle. It holds few files, because Explorer takes minutes to unzip thousands."""

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from timberfix import locations
from timberfix.errors import FileError, TableError
from timberfix.files import whole_file
from timberfix.hosts.excel.bundle import setup, wheels
from timberfix.tables import catalogue, manifest
from timberfix.tables.release import Release
from timberfix.version import __version__

WHICH_PYTHON = (
    'get the "Windows embeddable package (64-bit)" of Python 3.13 from '
    "https://www.python.org/downloads/windows/ (python-3.13.N-embed-amd64.zip), and give it with --python-zip"
)
LARGEST = 100_000_000
"""The bytes that a bundle is meant to stay under."""

_LEFT_OUT = re.compile(
    r"xlwings/(pro/|xlwingslib)|xlwings-.*/LICENSE_PRO"  # Not under the BSD licence, and not free for firms.
    r"|numpy/((.*/)?tests/|.*\.(pyi|pxd|h|lib)$)"  # These and the next are many, and never used.
    r"|(adodbapi|isapi|pythonwin|win32comext|win32(com)?/([Dd]emos|test|HTML))/|PyWin32\.chm"
)
_LICENCE = re.compile(r"(^|/)(licen[cs]es?/|(licen[cs]e|copying|notice)[^/]*$(?<!\.py))", re.IGNORECASE)
# Without `import site`, nothing that the user has installed for another Python can get in.
_SEARCH_PATH = (".", r"Lib\site-packages", r"Lib\site-packages\win32", r"Lib\site-packages\win32\lib")
_EFFORT = 2  # With zlib's usual 6, building takes half as long again, to save 2 MB.
_AMD64 = b"PE\0\0\x64\x86"

Files = dict[str, bytes]


def build(target: Path, python_zip: Path, releases: list[Release], wheel_folder: Path) -> None:
    """Write the bundle, from python.org's embeddable Python and the office's table releases."""
    version, python = _python(python_zip)
    program = {f"python/{name}": data for name, data in python.items()} | _tables(releases)
    licences = {"Python-{}.{}".format(*version): python["LICENSE.txt"]}
    for wheel in wheels.gather(metadata.requires("timberfix") or (), version, wheel_folder):
        label = f"{wheel.metadata['Name']}-{wheel.metadata['Version']}"
        program[f"packages/{label}.zip"], licences[label] = _package(wheel)
    program["packages/timberfix.zip"] = _zipped(_timberfix())
    program["setup.py"] = Path(setup.__file__).read_bytes()
    program["Uninstall.cmd"] = _for_windows("Uninstall.cmd")
    checksums = {name: hashlib.sha256(data).hexdigest() for name, data in program.items()}
    program[setup.CONTENTS] = json.dumps({"version": __version__, "sha256": checksums}, indent=1).encode()

    files = {name: _for_windows(name) for name in ("Install.cmd", "Uninstall.cmd", "README.txt")}
    files |= {f"Licences/{label}.txt": text for label, text in licences.items()}
    files |= {f"program/{name}": data for name, data in program.items()}
    with whole_file(target) as scratch:
        scratch.write_bytes(_zipped(files.items()))


def _python(path: Path) -> tuple[tuple[int, int], Files]:
    try:
        with zipfile.ZipFile(path) as archive:
            files = {name: archive.read(name) for name in archive.namelist() if not re.search(r"[/\\:]", name)}
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}; {WHICH_PYTHON}") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise FileError(f"{path} is not a zip file, or is damaged; {WHICH_PYTHON}") from error
    minor = next((int(found[1]) for name in files if (found := re.fullmatch(r"python3(\d+)\._pth", name))), None)
    if minor is None or not {"python.exe", "LICENSE.txt", f"python3{minor}.zip"} <= set(files):
        raise FileError(f"{path} is not an embeddable Python; {WHICH_PYTHON}")
    if minor < 11:
        raise FileError(f"{path} is Python 3.{minor}, and Timberfix needs 3.11 or later; {WHICH_PYTHON}")
    header = int.from_bytes(files["python.exe"][60:64], "little")
    if not files["python.exe"].startswith(_AMD64, header):
        raise FileError(f"{path} is not for 64-bit Intel or AMD, which serves 32-bit Excel too; {WHICH_PYTHON}")
    files[f"python3{minor}._pth"] = "\r\n".join([f"python3{minor}.zip", *_SEARCH_PATH, ""]).encode()
    return (3, minor), files


def _tables(releases: list[Release]) -> Files:
    files: Files = {}
    digests: dict[str, str] = {}
    for release in releases:
        if release.name in catalogue.shipped():
            continue
        if digests.setdefault(release.name.casefold(), release.digest) != release.digest:
            raise TableError(f"two different table releases are named {release.name}")
        folder = f"tables/{list(digests).index(release.name.casefold()) + 1}"
        files[f"{folder}/{manifest.FILE}"] = Path(release.folder, manifest.FILE).read_bytes()
        for table in release.manifest["tables"]:
            files[Path(manifest.path_of(folder, table)).as_posix()] = manifest.read_bytes(release.folder, table)
    return files


def _package(wheel: wheels.Wheel) -> tuple[bytes, bytes]:
    """A wheel without what is left out, and the licences of the rest as one text."""
    with zipfile.ZipFile(wheel.path) as archive:
        names = archive.namelist()
        kept = [name for name in names if not _LEFT_OUT.match(name)]
        licences = [name for name in kept if _LICENCE.search(name) and not name.endswith("/")]
        if not licences:
            raise FileError(f"{wheel.path} has no licence file, so it cannot be passed on")
        text = b"\r\n\r\n".join(f"==== {name} ====\r\n\r\n".encode() + archive.read(name) for name in licences)
        if kept == names:
            return wheel.path.read_bytes(), text
        return _zipped((name, archive.read(name)) for name in kept), text


def _timberfix() -> Iterator[tuple[str, bytes]]:
    """This Timberfix as its wheel lays it out, whether it runs from one or from a checkout."""
    folders = {f"timberfix/_data/{name}": Path(locations.shipped(name)) for name in ("tables", "addin")}
    for inside, folder in {"timberfix": Path(locations.__file__).parent, **folders}.items():
        for path in sorted(folder.rglob("*")):
            relative = path.relative_to(folder)
            if path.is_file() and not {"__pycache__", "_data"} & set(relative.parts):
                yield f"{inside}/{relative.as_posix()}", path.read_bytes()
    described = metadata.distribution("timberfix").read_text("METADATA") or ""
    yield f"timberfix-{__version__}.dist-info/METADATA", described.encode()


def _for_windows(name: str) -> bytes:
    """One of the files in addin/windows, with the line ends without which cmd.exe loses its labels."""
    text = Path(locations.shipped("addin"), "windows", name).read_text("ascii")
    return text.replace("@VERSION@", __version__).replace("\n", "\r\n").encode("ascii")


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            is_packed = name.startswith("program/packages/")
            archive.writestr(entry, data, zipfile.ZIP_STORED if is_packed else zipfile.ZIP_DEFLATED, _EFFORT)
    return packed.getvalue()
