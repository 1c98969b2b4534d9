"""The `timberfix` command: gathers the commands, and turns a refusal into one line and exit status 2."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from functools import cache
from typing import Annotated, Any

import typer

from timberfix.cli import commands
from timberfix.cli.common import COULD_NOT_RUN, console
from timberfix.errors import TimberfixError
from timberfix.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


def _print_version(asked: bool) -> None:
    if asked:
        console().print(f"Timberfix {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Traceable formulas for timber connections.

    Exit status: 0 all is well; 1 it ran, and something failed or was invalid; 2 it could not run.
    """


for _module in pkgutil.iter_modules(commands.__path__):
    importlib.import_module(f"{commands.__name__}.{_module.name}").register(app)


@cache
def _command() -> Any:
    """Built once, for a process that runs several commands."""
    return typer.main.get_command(app)


def _start_and_end_quickly() -> None:
    """For a process that is the command's own."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start a thread for each core, and none is used.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # Under typer, it would search every package.
    atexit.register(gc.freeze)  # No last collection.


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit with its status."""
    if arguments is None:
        _start_and_end_quickly()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A Windows code page has no Greek letters.
    try:
        _command()(arguments, prog_name="timberfix")
    except (TimberfixError, OSError) as error:
        console(stderr=True).print(f"timberfix: {error}")
        sys.exit(COULD_NOT_RUN)
    except MemoryError as error:
        error.__traceback__ = None  # Its frames hold what filled the memory.
        console(stderr=True).print("timberfix: there is not enough memory; close other programs, or split the input")
        sys.exit(COULD_NOT_RUN)
    except Exception:
        # Python's own status for a crash is 1, which here would read as "it ran".
        sys.excepthook(*sys.exc_info())
        sys.exit(COULD_NOT_RUN)
