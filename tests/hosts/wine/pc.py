"""A Windows PC under Wine, in code page 1252, whose user's name is outside it. It has no Python but the bundle's.

Whatever works round a gap in Wine is here or in `parts`, never in the bundle.
"""

import os
import select
import shutil
import subprocess
import tempfile
import zipfile
from contextlib import ExitStack, contextmanager
from functools import cache, cached_property
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from tests.hosts.wine import parts
from timberfix.hosts.excel.bundle import packing

USER = "Łucja Żak"
PATIENCE = 900
"""Seconds for any one step. The slowest takes 30 on an idle core."""

# Wine starts explorer.exe for the first program that asks for the desktop, and it would keep that program's pipes open.
_DESKTOP = "import ctypes, sys; ctypes.windll.user32.GetDesktopWindow(); print(flush=True); sys.stdin.read()"


class Ran(NamedTuple):
    status: int
    out: str


def lacking():
    """The programs that are needed and not installed."""
    return [name for name in ("wine", "wineserver", parts.COMPILER) if not shutil.which(name)]


@contextmanager
def booted():
    """A new PC. Afterwards its programs are ended and its folder is removed."""
    with tempfile.TemporaryDirectory(prefix="timberfix-wine-") as folder, ExitStack() as stack:
        pc = PC(Path(folder).resolve(), stack)
        stack.callback(pc.quietly, "wineserver", "--wait")
        stack.callback(pc.quietly, "wineserver", "--kill")
        pc.boot()
        yield pc


class PC:
    """Paths are this system's, except where `windows_path` gives one."""

    def __init__(self, folder, stack):
        self.folder, self._stack = folder, stack
        self.drive = folder / "prefix" / "drive_c"
        self.profile = self.drive / "users" / USER
        self.home = self.profile / "AppData/Local/Programs/Timberfix"
        self.addin = self.profile / "AppData/Roaming/Microsoft/Excel/XLSTART/timberfix.xlam"
        self.tables = self.profile / "AppData/Roaming/timberfix-tables"
        self.documents = self.profile / "Documents"
        self.python_zip = parts.python_zip(folder / "python-embed.zip")
        self.tool = self.drive / "tool" / "python.exe"  # A bare Python for the tests' own programs.
        self.releases = []  # For the bundle to carry.
        self._environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "USER": USER,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(folder / "prefix"),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,wbemprox,winedbg.exe,winemenubuilder.exe=",
        }

    def boot(self):
        # COM hangs in the session that made the prefix, so that one must end first.
        for command in (
            (*_wine(), "wineboot", "--init"),
            (*_wine(), "winecfg", "-v", "win10"),
            ("wineserver", "--kill"),
            ("wineserver", "--wait"),
        ):
            assert self.quietly(*command) == 0, f"{command} failed"
        # Python asks about the volume of each file, and this driver's answers would take a third of the time.
        self._environment["WINEDLLOVERRIDES"] += ";mountmgr.sys="
        random_numbers = self.drive / "windows/system32/bcryptprimitives.dll"
        if not random_numbers.exists():
            shutil.copyfile(parts.random_numbers_dll(), random_numbers)
        with zipfile.ZipFile(self.python_zip) as archive:
            archive.extractall(self.tool.parent)
        self.tool.with_name("batch.cmd").write_bytes(b'@"%BATCH%" %*\r\n')
        assert read_line(self._stack.enter_context(self.running("-c", _DESKTOP))), "Windows Python does not start"

    @cached_property
    def bundle(self):
        """The bundle, unzipped where a user might."""
        packing.build(self.folder / "bundle.zip", self.python_zip, self.releases, parts.wheel_folder())
        folder = self.profile / "Downloads" / "Timberfix (1) Иван"
        with zipfile.ZipFile(self.folder / "bundle.zip") as archive:
            archive.extractall(folder)
        return folder

    def install(self):
        """Installs the bundle, unless it is installed."""
        if not self.addin.exists():
            self.first_install = self.run(self.bundle / "Install.cmd", "/quiet")
            assert self.first_install.status == 0, self.first_install.out

    @property
    def python(self):
        """The installed Python."""
        (python,) = self.home.glob("*/python.exe")
        return python

    def timberfix(self, *arguments):
        return self.run(self.home / "timberfix.cmd", *arguments)

    def run(self, program, *arguments, typed=""):
        """Runs a program or a batch file to its end, from Documents. Only the installer writes UTF-8 to its pipe."""
        encoding = "utf-8" if Path(program).name == "Install.cmd" else "cp1252"
        environment = dict(self._environment)
        if str(program).endswith(".cmd"):  # Wine's `cmd /c` drops the quotes round a path with a bracket.
            environment["BATCH"], program = self.windows_path(program), "cmd"
            arguments = ("/c", self.tool.with_name("batch.cmd"), *arguments)
        ran = subprocess.run(
            self._command(program, *arguments),
            input=typed.encode("cp1252"),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=self.documents,
            env=environment,
            timeout=PATIENCE,
        )
        return Ran(ran.returncode, ran.stdout.decode(encoding, "replace").replace("\r\n", "\n"))

    @contextmanager
    def running(self, *arguments, python=None):
        """A Python that is spoken to through pipes, and ends when its input does."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        command = self._command(python or self.tool, *arguments)
        process = subprocess.Popen(command, **pipes, cwd=self.documents, env=self._environment)
        try:
            yield process
        finally:
            try:
                process.stdin.close()
                process.wait(60)
            except (OSError, subprocess.TimeoutExpired):
                process.kill()
                process.wait()
            process.stdout.close()

    def quietly(self, *command):
        silent = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        return subprocess.run(command, **silent, cwd=self.folder, env=self._environment, timeout=PATIENCE).returncode

    def windows_path(self, path):
        path = Path(path).absolute()
        inside = path.is_relative_to(self.drive)
        return str(PureWindowsPath("C:/", path.relative_to(self.drive)) if inside else PureWindowsPath("Z:", path))

    def host_path(self, windows_path):
        """The file that a Windows path names. It must be the long name, in the right case."""
        path = PureWindowsPath(windows_path)
        return Path(self.drive if path.drive.upper() == "C:" else "/", *path.parts[1:])

    def _command(self, *words):
        return [*_wine(), *(self.windows_path(word) if isinstance(word, Path) else str(word) for word in words)]


@cache
def _wine():
    """Debian's Wine has no preloader, so a heap at a random address can land where Windows has its shared data."""
    fixed = ["setarch", "--addr-no-randomize"]
    allowed = shutil.which("setarch") and subprocess.run([*fixed, "true"], capture_output=True).returncode == 0
    return [*fixed, "wine"] if allowed else ["wine"]


def read_line(process):
    """The next line from a program that answers one line at a time."""
    if not select.select([process.stdout], [], [], PATIENCE)[0]:
        raise TimeoutError(f"no answer from {process.args}")
    return process.stdout.readline()
