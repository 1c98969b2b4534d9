"""Builds timberfix.xlam without Excel."""

import io
import re
import tempfile
import zipfile
from html import escape
from pathlib import Path

from lxml import etree
from lxml.builder import ElementMaker
from pyopenvba import ExcelFile  # type: ignore[import-untyped, unused-ignore]
from pyopenvba.cfb import CFB  # type: ignore[import-untyped, unused-ignore]

from timberfix.files import whole_file
from timberfix.functions import registry
from timberfix.hosts.excel import vba
from timberfix.hosts.excel.page import letters
from timberfix.hosts.excel.runtime import Runtime
from timberfix.hosts.excel.signatures import Signature, signatures
from timberfix.hosts.excel.templates import has_template
from timberfix.locations import shipped

RIBBON_PART = "customUI/customUI14.xml"
PROJECT_PART = "xl/vbaProject.bin"
HELP_PART = "xl/worksheets/sheet1.xml"

_SHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RIBBON = "http://schemas.microsoft.com/office/2009/07/customui"
_RIBBON_RELATION = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"
_PROPERTIES = "http://schemas.openxmlformats.org/package/2006/metadata/core-properties"
_DUBLIN_CORE = "http://purl.org/dc/elements/1.1/"
_HEADER = re.compile(r"\A(Attribute VB_.*\n)+")
_HELP_SHEET = b"_IntelliSense_"
# [MS-OVBA] 2.3.4.1: version 0xFFFF and no cache, so that every Excel compiles the source. pyOpenVBA keeps the
# version of the Excel that made its template, with a cache of zeros.
_SOURCE_ONLY = bytes.fromhex("cc61 ffff 00 0100")


def build(target: Path, runtime: Runtime) -> None:
    """Write the add-in, tied to one Python."""
    contents = package(runtime)
    with whole_file(target) as scratch:
        scratch.write_bytes(contents)


def package(runtime: Runtime) -> bytes:
    """The add-in's bytes: an empty add-in as Excel saves one, with our VBA, ribbon and help."""
    declared = signatures()
    parts = _with_vba(vba.modules(declared, runtime))
    parts[HELP_PART] = _help_sheet(declared)
    parts[RIBBON_PART] = _ribbon()
    parts["docProps/core.xml"] = _properties(runtime)
    for name in ("xl/workbook.xml", "docProps/app.xml"):
        parts[name] = parts[name].replace(b"Sheet1", _HELP_SHEET)
    # The extensions ask for the features and the compatibility version of the newest Excel.
    parts["xl/workbook.xml"] = re.sub(rb"<extLst>.*</extLst>", b"", parts["xl/workbook.xml"])
    relations = etree.fromstring(parts["_rels/.rels"])
    etree.SubElement(relations, f"{{{_RELATIONS}}}Relationship", Id="rIdUI", Type=_RIBBON_RELATION, Target=RIBBON_PART)
    parts["_rels/.rels"] = _xml(relations)

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def contents(addin: bytes) -> dict[str, str | bytes]:
    """What decides a built add-in's behaviour: each VBA module, the ribbon and the help."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, vba.ADDIN_FILE)
        copy.write_bytes(addin)
        with ExcelFile(copy) as book, zipfile.ZipFile(copy) as archive:
            return {**book.vba_modules(), **{part: archive.read(part) for part in (RIBBON_PART, HELP_PART)}}


def is_current(built: dict[str, str | bytes], runtime: Runtime) -> bool:
    """Whether those `contents` are what this Timberfix would build for that Python. It is quicker than building."""
    declared = signatures()
    ours: dict[str, str | bytes] = {RIBBON_PART: _ribbon(), HELP_PART: _help_sheet(declared)}
    ours |= vba.modules(declared, runtime)
    return _without_headers(built) == _without_headers(ours)


def _without_headers(parts: dict[str, str | bytes]) -> dict[str, str | bytes]:
    """pyOpenVBA adds attributes to the workbook's module, and keeps an empty module for the sheet."""
    bare = {name: _HEADER.sub("", part) if isinstance(part, str) else part for name, part in parts.items()}
    return {name: part for name, part in bare.items() if part.strip()}


def _with_vba(modules: dict[str, str]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, vba.ADDIN_FILE)
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for name, source in modules.items():
                if name in project.module_names():
                    book.set_module(name, source)
                else:
                    project.add_module(name, source)
            for module in project.modules:
                module.dirty = True  # Written again, and so without the template's compiled code.
            book.save()
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
    storage = CFB.from_bytes(parts[PROJECT_PART])
    storage.write_stream_in_storage("VBA", "_VBA_PROJECT", _SOURCE_ONLY)
    return parts | {PROJECT_PART: storage.to_bytes()}


def _help_sheet(declared: list[Signature]) -> bytes:
    """The sheet that Excel-DNA IntelliSense reads, and tfStart.bas too."""
    rows = [["FunctionInfo", "1.0"]]
    for one in declared:
        arguments = (text for parameter in one.parameters for text in (parameter.name, parameter.help))
        rows.append([one.name, one.description, "", *arguments])
    data = []
    for number, row in enumerate(rows, 1):
        cells = (
            f'<c r="{letters(column)}{number}" t="inlineStr"><is><t>{escape(text, quote=False)}</t></is></c>'
            for column, text in enumerate(row, 1)
            if text
        )
        data += [f'<row r="{number}">', *cells, "</row>"]
    sheet = (
        f'<worksheet xmlns="{_SHEET}"><sheetPr codeName="Sheet1"/><sheetData>{"".join(data)}</sheetData></worksheet>'
    )
    return _xml(etree.fromstring(sheet))


def _ribbon() -> bytes:
    ribbon = etree.fromstring(Path(shipped("addin"), "excel", "customUI14.xml").read_bytes())
    templates = ribbon.find(".//*[@id='timberfixTemplates']")
    make = ElementMaker(namespace=_RIBBON)
    menus: dict[str, etree._Element] = {}
    for function in filter(has_template, registry().values()):
        if function.category not in menus:
            label = function.category.replace("&", "&&")  # One ampersand marks an access key.
            menus[function.category] = make.menu(id=f"timberfixMenu{len(menus)}", label=label)
            templates.append(menus[function.category])
        name = function.name
        button = {"id": f"timberfix_{name}", "label": name, "tag": name, "supertip": function.summary}
        menus[function.category].append(make.button(button, onAction="tfRibbon.OnTemplate"))
    etree.cleanup_namespaces(ribbon)
    return _xml(ribbon)


def _properties(runtime: Runtime) -> bytes:
    spaces = {"cp": _PROPERTIES, "dc": _DUBLIN_CORE}
    make = ElementMaker(namespace=_DUBLIN_CORE, nsmap=spaces)
    properties = etree.Element(f"{{{_PROPERTIES}}}coreProperties", nsmap=spaces)
    properties.append(make.title("Timberfix"))
    properties.append(make.description(f"Traceable formulas for timber connections, version {runtime.timberfix}"))
    return _xml(properties)


def _xml(root: etree._Element) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True))
