"""The `timberfix` command as a child process, so that Excel waits neither for its imports nor for its work."""

import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import NamedTuple

from timberfix.hosts.excel.jobs.dialogue import Order, Steps

_PATIENCE_SECONDS = 0.05
"""How long Excel is held each time it asks."""


class Finished(NamedTuple):
    status: int
    output: str
    errors: str


def run(title: str, arguments: list[str], folder: Path) -> Steps[Finished]:
    """Run a command in `folder`, and show its stage and the time taken in the status bar."""
    isolation = ["-E"] if sys.flags.ignore_environment else []
    output: list[str] = []
    errors: list[str] = []
    started = time.monotonic()
    with subprocess.Popen(
        [sys.executable, *isolation, "-P", "-X", "utf8", "-m", "timberfix", *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as child:
        pipes = ((output, child.stdout), (errors, child.stderr))
        readers = [threading.Thread(target=lines.extend, args=(pipe,), daemon=True) for lines, pipe in pipes]
        for reader in readers:
            reader.start()
        try:
            while child.poll() is None:
                stage = next((f"{line.strip()} " for line in reversed(errors) if _is_stage(line)), "")
                seconds = time.monotonic() - started
                yield Order(
                    "wait", f"Timberfix, {title}: {stage:.100}{seconds:.0f} s. To stop, press its button again."
                )
                time.sleep(_PATIENCE_SECONDS)
        finally:
            child.kill()
            for reader in readers:
                reader.join()
    return finished(child.returncode, output, errors)


def finished(status: int, output: list[str], errors: list[str]) -> Finished:
    """What a command printed, without its stages."""
    return Finished(status, "".join(output), "".join(line for line in errors if not _is_stage(line)))


def _is_stage(line: str) -> bool:
    return line.endswith("...\n") and not line.startswith(("timberfix:", "Usage:"))
