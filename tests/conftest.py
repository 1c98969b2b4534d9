import gc
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from timberfix.cli.main import main

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", parent=settings.get_profile("quick"), max_examples=3000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

SLOW = ("tests/hosts/wine/", "tests/workbooks/", "tests/hosts/", "tests/books/")
"""These run first, in this order, so that no worker is left alone with a long file at the end."""


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [*map(item.nodeid.startswith, SLOW), True].index(True))


def pytest_collection_finish():
    """The cycle collector need not walk all the modules and tests again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    """With `--dist loadfile`, the Wine tests count as one file, so that one worker sets Wine up for them all."""
    from xdist.scheduler import LoadFileScheduling

    class Scheduling(LoadFileScheduling):
        def _split_scope(self, nodeid):
            return "wine" if nodeid.startswith("tests/hosts/wine/") else super()._split_scope(nodeid)

    return Scheduling(config, log) if config.getvalue("dist") == "loadfile" else None


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Runs `timberfix ARGUMENTS…` in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Ran(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(autouse=True)
def installed_tables(tmp_path_factory, monkeypatch):
    """The folder of installed office releases: a scratch path, so no test sees the user's own."""
    folder = tmp_path_factory.getbasetemp() / "installed" / os.urandom(6).hex()
    monkeypatch.setenv("TIMBERFIX_TABLES_DIR", str(folder))
    return folder
