from functools import cache

import pytest
from pyopenvba import vba

from tests.hosts.excel import com
from tests.hosts.excel.simulated import Excel
from timberfix.hosts.excel import xlam
from timberfix.hosts.excel.runtime import Runtime

_compressed = cache(vba.compress)


@pytest.fixture(scope="module", autouse=True)
def each_module_is_compressed_once():
    """The tests build dozens of add-ins that differ in one short module."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(vba, "compress", _compressed)
        yield


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "timberfix.xlam"
    xlam.build(path, Runtime.elsewhere(r"C:\Users\Łucja O'Neil\𝒜 & co\Scripts\python.exe"))
    return path


@pytest.fixture(scope="module")
def xlwings_server():
    with com.xlwings_server() as server:
        yield server


@pytest.fixture
def server(xlwings_server):
    com.restart_python()
    return xlwings_server


@pytest.fixture
def excel(addin, server):
    return Excel(addin, server)


@pytest.fixture(scope="module")
def shared_excel(addin, xlwings_server):
    return Excel(addin, xlwings_server)
