"""What Install.cmd runs, as a script in the bundle's bare Python: it may import only the standard library.

Each install gets a new folder. The add-in, one file that names that folder, is replaced last, and only then do the
older folders go. So wherever an install stops, the add-in that Excel loads has a whole Python.
"""

import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

CONTENTS = "timberfix-bundle.json"
"""The version and each file's checksum. Beside an installed Python, it marks that as a bundle's."""
READY, FAULT, NOT_INSTALLED, IN_USE = range(4)
"""The exit statuses."""

_APPS_ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Timberfix"
_INSTALLED = "timberfix-files.txt"
_OUR_FOLDERS = "timberfix-app-*"  # Uninstall.cmd has the same.
_SECOND_HALF = "timberfix.hosts.excel.bundle.switching"
_USAGE = "the options are: Install.cmd [/quiet] [/folder FOLDER]"


class Stop(Exception):
    """Why nothing was installed."""

    def __init__(self, reason: str, status: int = NOT_INSTALLED) -> None:
        super().__init__(reason)
        self.status = status


def main(arguments: list[str]) -> int:
    """Install, and give the exit status."""
    print_any_letters()
    try:
        return _install(Path(__file__).absolute().parent, *options(arguments))
    except (Stop, OSError) as error:
        print(f"\nTimberfix was NOT installed: {error}.\nAny version that you had is as it was.")
        return error.status if isinstance(error, Stop) else NOT_INSTALLED


def print_any_letters() -> None:
    """A console takes any letter already. A log gets UTF-8, where the code page would lose a user's name."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)


def options(arguments: list[str]) -> tuple[bool, Path | None]:
    """Whether to ask nothing, and the folder that was chosen."""
    quiet = [argument.lower() for argument in arguments[:1]] == ["/quiet"]
    match arguments[quiet:]:
        case []:
            return quiet, None
        case [option, folder] if option.lower() == "/folder":
            return quiet, Path(folder.rstrip('"')).absolute()  # "C:\Timberfix\" arrives with its last quote.
    raise Stop(_USAGE)


def _install(source: Path, quiet: bool, chosen: Path | None) -> int:
    version = verified(source)
    usual = Path(os.environ["LOCALAPPDATA"], "Programs", "Timberfix")
    if "systemprofile" in usual.parts:
        raise Stop("it is installed for one user, so run this as that user, not as SYSTEM")
    addin = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "timberfix.xlam")
    earlier = _recorded_home()
    with _alone(Path(os.environ["TEMP"], "timberfix-install.lock")):
        before = _unused_addin(addin)
        home = _startable(chosen or earlier or usual, quiet)
        folder = home / _OUR_FOLDERS.replace("*", os.urandom(3).hex())
        print(f"Installing Timberfix {version} in {home}. This takes about a minute.")
        try:
            unpack(source, folder)
            command = [str(folder / "python.exe"), "-m", _SECOND_HALF, str(source / "tables")]
            status = subprocess.run(command, cwd=folder).returncode
        finally:
            switched = addin.exists() and addin.read_bytes() != before
            if not switched:
                _remove(folder)
        if not switched:
            raise Stop("see the reason above", IN_USE if status == IN_USE else NOT_INSTALLED)
        try:
            _record(home, folder, version)
            _clear([home, earlier or home], folder)
        except OSError as error:
            print(f"FAULT  Set-up could not finish: {error}\n       Remedy: run Install.cmd again")
            status = FAULT
    if status != READY:
        print(f"\nTimberfix {version} is installed, but something needs mending: see each FAULT above.")
        print("If you cannot mend it, show this window and README.txt to whoever manages your PC.")
        return FAULT
    print(f"\nTimberfix {version} is installed. You can delete the folder that you unzipped.")
    print("Next: start Excel (close it first if it is open), open the Timberfix tab, and choose Self-check.")
    return READY


def verified(source: Path) -> str:
    """The bundle's version, once each of its files is found as it was packed."""
    again = "Get the zip file again, and unzip all of it"
    try:
        contents = json.loads((source / CONTENTS).read_bytes())
        for name, checksum in contents["sha256"].items():
            if hashlib.sha256((source / name).read_bytes()).hexdigest() != checksum:
                raise Stop(f"{source / name} is damaged. {again}")
        return str(contents["version"])
    except FileNotFoundError as error:
        raise Stop(f"{error.filename} is missing. {again}") from error
    except (ValueError, KeyError) as error:
        raise Stop(f"{source / CONTENTS} is damaged. {again}") from error


def unpack(source: Path, folder: Path) -> None:
    """Lay out the Python and its packages. Only bytes are copied, so no file keeps the mark of a download."""
    made, names = set(), []
    for name, data in _laid_out(source):
        target = folder / name
        if target.parent not in made:
            made.add(target.parent)
            target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(data)
        names.append(name)
    (folder / _INSTALLED).write_text("\n".join(names), "utf-8")
    for name in ("Uninstall.cmd", CONTENTS):
        shutil.copyfile(source / name, folder / name)


def _laid_out(source: Path) -> Iterator[tuple[str, bytes]]:
    for name in json.loads((source / CONTENTS).read_bytes())["sha256"]:  # Not what an older bundle left beside them.
        if name.startswith("python/"):
            yield Path(name).name, (source / name).read_bytes()
        elif name.startswith("packages/"):
            with zipfile.ZipFile(source / name) as archive:
                for entry in archive.infolist():
                    if not entry.is_dir():
                        yield _place(entry.filename), archive.read(entry)


def _place(packed: str) -> str:
    if {"", ".."} & set(packed.split("/")) or re.search(r"[\\:]", packed):
        raise Stop(f"a package has a file that would land outside its folder: {packed}")
    if packed.startswith("pywin32_system32/") and packed.endswith(".dll"):  # The .pth file that finds them is not read.
        return Path(packed).name
    return "Lib/site-packages/" + re.sub(r"^[^/]+\.data/(pure|plat)lib/", "", packed)


def missing_files(folder: Path) -> list[str]:
    """What `unpack` wrote in a folder and is no longer there."""
    if not (folder / _INSTALLED).exists():
        return []
    listed: dict[str, set[str]] = {}
    missing = []
    for name in (folder / _INSTALLED).read_text("utf-8").splitlines():
        parent, _, file = name.rpartition("/")
        if parent not in listed:
            listed[parent] = set()
            with suppress(OSError):
                listed[parent] = set(os.listdir(folder / parent))
        if file not in listed[parent]:
            missing.append(name)
    return missing


def plain_name(path: str) -> str | None:
    """A name for an existing path in the PC's code page, in which xlwings starts Python: itself, or its short name."""
    if sys.platform != "win32":
        return path
    else:
        import ctypes

        short = ctypes.create_unicode_buffer(32768)
        ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short))
        for name in (path, short.value or path):
            with suppress(UnicodeEncodeError):
                name.encode("mbcs")
                return name
        return None


def _startable(home: Path, quiet: bool) -> Path:
    home.mkdir(parents=True, exist_ok=True)
    if plain_name(str(home)):
        return home
    with suppress(OSError):
        home.rmdir()
    other = Path(os.environ.get("SYSTEMDRIVE", "C:") + "\\", "Timberfix")
    reason = f"Excel cannot start a program in {home}, because this PC's code page lacks some of those letters"
    with suppress(EOFError):
        if not quiet and input(f"{reason}.\nInstall in {other} instead? Type Y or N: ").strip().lower()[:1] == "y":
            return _startable(other, quiet=True)
    raise Stop(f"{reason}. Choose another folder, as in: Install.cmd /folder {other}")


def _unused_addin(addin: Path) -> bytes | None:
    try:
        with addin.open("rb+") as file:
            return file.read()
    except FileNotFoundError:
        return None
    except PermissionError as error:
        if not os.access(addin, os.W_OK):
            raise Stop(f"{addin} is marked read-only. Clear that in its Properties") from error
        raise Stop("Excel is using it. Close every Excel window, then run Install.cmd again", IN_USE) from error


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """A second install at the same time would clear away the first one's folder."""
    with lock.open("ab") as file:
        if sys.platform == "win32":
            import msvcrt

            try:
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            except OSError as error:
                raise Stop("Install.cmd is already running in another window", IN_USE) from error
        yield


def _recorded_home() -> Path | None:
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _APPS_ENTRY) as key:
            home = Path(winreg.QueryValueEx(key, "InstallLocation")[0])
            return home if home.is_dir() else None
    return None


def _record(home: Path, folder: Path, version: str) -> None:
    """Write the `timberfix` command, and the entry in Windows' list of installed apps."""
    (home / "timberfix.cmd").write_text(f'@"%~dp0{folder.name}\\python.exe" -m timberfix %*\n', "ascii")
    os.replace(folder / "Uninstall.cmd", home / "Uninstall.cmd")
    if sys.platform == "win32":
        import winreg

        uninstall = f'"{home / "Uninstall.cmd"}"'
        texts = {"DisplayName": "Timberfix", "DisplayVersion": version, "InstallLocation": str(home)}
        texts |= {"UninstallString": uninstall, "QuietUninstallString": f"{uninstall} /quiet"}
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _APPS_ENTRY) as key:
            for name, text in texts.items():
                winreg.SetValueEx(key, name, 0, winreg.REG_SZ, text)
            for name in ("NoModify", "NoRepair"):
                winreg.SetValueEx(key, name, 0, winreg.REG_DWORD, 1)


def _clear(homes: list[Path], kept: Path) -> None:
    for home in homes:
        for folder in home.glob(_OUR_FOLDERS):
            if not folder.samefile(kept):
                _remove(folder)
        if home.exists() and not home.samefile(kept.parent) and not any(home.glob(_OUR_FOLDERS)):
            for name in ("timberfix.cmd", "Uninstall.cmd"):
                (home / name).unlink(missing_ok=True)
            with suppress(OSError):
                home.rmdir()


def _remove(folder: Path) -> None:
    """Windows refuses to delete a program that is running. Its folder then stays whole, until the next install."""
    with suppress(OSError):
        (folder / "python.exe").unlink(missing_ok=True)
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
