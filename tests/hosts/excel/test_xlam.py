"""The built file, and what the build refuses."""

import copy
import re
import struct
import zipfile

import pytest
from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.vba import parse_vba_project
from python_calamine import CalamineWorkbook
from pyvbaanalysis import DEFAULT_COMPILER_CONSTANTS, ConditionalCompilationEnvironment, analyze_office_file
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS

from tests.hosts.excel.simulated import Excel
from timberfix.errors import TimberfixError
from timberfix.functions import Arg, find, most_arguments, registry
from timberfix.functions.declaration import DECLARED
from timberfix.functions.kinds import TEXT
from timberfix.hosts.excel import xlam
from timberfix.hosts.excel.runtime import Runtime
from timberfix.hosts.excel.signatures import signature, signatures
from timberfix.hosts.excel.templates import has_template

# The part of Microsoft's customui14.xsd that the ribbon uses: each element's attributes and children.
CONTROL = {"id", "label", "imageMso", "screentip", "supertip", "tag"}
SCHEMA = {
    "customUI": (set(), {"ribbon"}),
    "ribbon": (set(), {"tabs"}),
    "tabs": (set(), {"tab"}),
    "tab": ({"id", "label"}, {"group"}),
    "group": ({"id", "label"}, {"button", "menu"}),
    "menu": (CONTROL, {"button", "menu"}),
    "button": (CONTROL | {"onAction"}, set()),
}


def declared(name="NEW_FUNCTION", arguments=("x",), summary="Gives its arguments.", meaning="Text"):
    function = copy.copy(find("TIMBER_PROPERTY"))
    function.__init__(
        name,
        "New & later",
        summary,
        [Arg(argument, TEXT, meaning).optional() for argument in arguments],
        unit="",
        basis=function.basis,
        limits="",
        example=function.example,
    )
    function._body = lambda _, *values: "".join(filter(None, values))
    return function


def problems(path, only=None, **constants):
    environment = ConditionalCompilationEnvironment(compiler_constants={**DEFAULT_COMPILER_CONSTANTS, **constants})
    found = analyze_office_file(path, only=only, conditional_compilation=environment)
    return [f"{module}: {problem.message}" for module, listed in found.items() for problem in listed]


def build_with_only(path, monkeypatch, *names):
    """An add-in with few wrappers. They are most of its VBA, and so of the time that analysis takes."""
    monkeypatch.setattr(xlam, "signatures", lambda: [one for one in signatures() if one.name in names])
    xlam.build(path, Runtime.current())
    return path


def test_static_analysis_is_clean(addin):
    assert problems(addin, Win64=True) == []


def test_static_analysis_is_clean_for_32_bit_excel(tmp_path, monkeypatch):
    addin = build_with_only(tmp_path / "timberfix.xlam", monkeypatch, "EC5_KMOD")
    conditional = [name for name, part in xlam.contents(addin.read_bytes()).items() if "#If" in str(part)]
    assert conditional == ["tfEngine"]
    assert problems(addin, conditional, Win64=False) == []


def test_the_project_is_sound_and_within_vbas_limits(addin):
    with ExcelFile(addin) as book:
        assert book.validate() == []
        modules = book.vba_modules()
    for name, source in modules.items():
        assert source.isascii()
        assert "\n" not in source.replace("\r\n", "")
        assert "@XLWINGS@" not in source
        assert "Option Explicit" in source or name == "Sheet1"
        assert max(map(len, re.split(r"\r\nEnd (?:Sub|Function)", source))) < 16_000
    visible = {name: source for name, source in modules.items() if "Option Private Module" not in source}
    assert [name for name, source in visible.items() if "Public Function" in source] == ["tfFunctions"]
    assert {"tfJobs", "tfRibbon", "tfStart"} <= set(visible), "Office calls these by name"
    assert re.findall(r"Public Function (\w+)", modules["tfFunctions"]) == list(registry())


def test_the_project_holds_source_only_as_ms_ovba_asks_of_a_writer(addin):
    with zipfile.ZipFile(addin) as archive:
        storage = CFB.from_bytes(archive.read(xlam.PROJECT_PART))
    # The specification's example 3.1.1.
    assert struct.unpack("<HHBH", storage.get_stream_in_storage("VBA", "_VBA_PROJECT")) == (0x61CC, 0xFFFF, 0, 1)
    assert {module.text_offset for module in parse_vba_project(storage).modules} == {0}
    assert not [name for name in storage.list_streams() if name.startswith("__SRP_")]


def test_the_package_is_an_add_in_with_no_author_and_no_loose_part(addin):
    with zipfile.ZipFile(addin) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert b"addin.macroEnabled.main+xml" in parts["[Content_Types].xml"]
    assert b"creator" not in parts["docProps/core.xml"]
    targets = {
        folder + relation.get("Target")
        for folder, part in (("", "_rels/.rels"), ("xl/", "xl/_rels/workbook.xml.rels"))
        for relation in etree.fromstring(parts[part])
    }
    assert targets == {name for name in parts if not name.endswith((".rels", "].xml"))}


def test_the_ribbon_is_valid_and_each_callback_exists(addin):
    built = xlam.contents(addin.read_bytes())
    ribbon = etree.fromstring(built[xlam.RIBBON_PART])
    for element in ribbon.iter():
        name = etree.QName(element)
        attributes, children = SCHEMA[name.localname]
        in_group = element.getparent() is not None and element.getparent().tag.endswith("}group")
        assert name.namespace == "http://schemas.microsoft.com/office/2009/07/customui"
        assert set(element.attrib) <= attributes | ({"size"} if in_group else set())
        assert {etree.QName(child).localname for child in element} <= children
        assert all(0 < len(text) <= 1024 for text in element.attrib.values())
    ids = ribbon.xpath("//@id")
    assert len(set(ids)) == len(ids)
    assert all(re.fullmatch(r"[A-Za-z]\w*", one) for one in ids)
    for callback in ribbon.xpath("//@onAction"):
        module, procedure = callback.split(".")
        assert f"Public Sub {procedure}(ByVal control As Object)" in built[module]
    assert sorted(ribbon.xpath("//*[@onAction='tfRibbon.OnTemplate']/@tag")) == [
        name for name, one in registry().items() if has_template(one)
    ]


def test_the_intellisense_sheet_has_excel_dnas_layout(addin):
    heading, *rows = CalamineWorkbook.from_path(addin).get_sheet_by_name("_IntelliSense_").to_python()
    assert heading[:2] == ["FunctionInfo", "1.0"]
    assert [row[0] for row in rows] == list(registry())
    row = next(row for row in rows if row[0] == "EC5_SPACING")
    assert (row[2], row[3], row[5]) == ("", "d", "rho")
    assert "[mm]" in row[4]


def test_a_function_declared_later_needs_no_further_work(tmp_path, server, monkeypatch):
    names = ["d", "D", "type", "Len", "lambda", "caller", "a1", *(f"argument_{number}" for number in range(52))]
    monkeypatch.setitem(DECLARED, "NEW_FUNCTION", declared(arguments=names))
    about = ("TIMBER_NOTES", "TIMBER_OPEN", "TIMBER_VERSION")
    build_with_only(tmp_path / "timberfix.xlam", monkeypatch, "NEW_FUNCTION", *about)
    assert problems(tmp_path / "timberfix.xlam", ["tfFunctions"]) == []
    excel = Excel(tmp_path / "timberfix.xlam", server)
    assert excel.enter("A1", '=NEW_FUNCTION("a","b",,"c"' + "," * 55 + '"z")') == "abcz"
    assert len(signature(find("TIMBER_NOTES")).parameters) == most_arguments() + 1 == 60
    assert ["argument_51", "(input)", "z"] in [row[:3] for row in excel.click("OnExplain")]
    rows = excel.click("OnTemplate", "NEW_FUNCTION")
    assert {row[0]: row[1] for row in rows}["Result"] == "GL24hrho_k"
    excel.event("WorkbookActivate")
    assert [len(excel.described[f"'timberfix.xlam'!{name}"][2]) for name in ("NEW_FUNCTION", "TIMBER_OPEN")] == [59, 60]
    assert excel.messages == []


@pytest.mark.parametrize("name", ["EC5", "SUM", "R1C1_X", "C2_X", "KKF.X", "_X", "VB_X", "É_X", "PIN_NAME", "X_" * 130])
def test_a_name_that_excel_or_vba_would_reject_is_refused(name):
    with pytest.raises(TimberfixError, match="would reject"):
        signature(declared(name))


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ({"arguments": ["a b"]}, "argument name 'a b'"),
        ({"arguments": ["α"]}, "argument name 'α'"),
        ({"arguments": [f"x{number}" for number in range(61)]}, "VBA allows 60"),
        ({"summary": "x" * 256}, "256 characters"),
        ({"summary": "α" * 52}, "260 characters"),
        ({"summary": ""}, "0 characters"),
        ({"meaning": "x" * 255}, "help for x in NEW_FUNCTION"),
        ({"summary": "two\nlines"}, "cannot show"),
        ({"summary": "木"}, "cannot show"),
    ],
)
def test_the_build_refuses_arguments_or_help_and_writes_nothing(tmp_path, monkeypatch, fault, reason):
    monkeypatch.setitem(DECLARED, "NEW_FUNCTION", declared(**fault))
    with pytest.raises(TimberfixError, match=reason):
        xlam.build(tmp_path / "timberfix.xlam", Runtime.current())
    assert not list(tmp_path.iterdir())


def test_every_word_that_vba_reserves_is_avoided():
    words = [word for word in RESERVED_IDENTIFIERS if not word.startswith("vb_")]
    assert all(signature(declared(arguments=[word])).parameters[0].name == f"{word}_" for word in words)


def test_symbols_outside_the_code_page_are_spelt_out():
    assert signature(declared(summary="α ≤ 15°, λ, Δ, N/mm²")).description == "alpha <= 15°, lambda, Delta, N/mm²"
