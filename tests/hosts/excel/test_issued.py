"""Opening a workbook never changes a saved value in silence. The k_mod values are those of EN 1995-1-1 Table 3.1."""

import zipfile
from xml.sax.saxutils import escape

import openpyxl
import pytest

from tests.hosts.excel.simulated import NA
from timberfix.functions import CellError
from timberfix.hosts.excel.opening import saved
from timberfix.tables import PIN_NAME

SHORT, LONG = 'EC5_KMOD(1,"short")', 'EC5_KMOD(1,"long")'


def cell_xml(address, formula, value):
    kind = {str: "e" if str(value).startswith("#") else "str", bool: "b"}.get(type(value), "n")
    stored = "" if value is None else f"<v>{escape(str(int(value) if kind == 'b' else value))}</v>"
    return f'<row r="{address[1:]}"><c r="{address}" t="{kind}"><f>{escape(formula)}</f>{stored}</c></row>'


def issue(path, cells, change=lambda book: None):
    """Writes a workbook whose cells, one a row, are address: (formula, saved value)."""
    book = openpyxl.Workbook()
    change(book)
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    rows = "".join(cell_xml(address, *cell) for address, cell in cells.items())
    sheet = parts["xl/worksheets/sheet1.xml"].decode().replace("<sheetData/>", "<sheetData></sheetData>")
    parts["xl/worksheets/sheet1.xml"] = sheet.replace("<sheetData>", f"<sheetData>{rows}")
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


@pytest.fixture
def excel(excel):
    return excel.skip_describing()


@pytest.fixture(params=["folder", "OneDrive"])
def opened(request, excel, tmp_path):
    """Opens a workbook. One on OneDrive has a web address for its path, and AutoSave."""

    def open_it(cells, change=lambda book: None, meanwhile=lambda: None):
        excel.open(issue(tmp_path / "job.xlsx", cells, change))
        excel.book.links = [excel.addin.vba_get("FullName")]
        if request.param == "OneDrive":
            excel.book.path, excel.book.autosave = "https://example.org/Documents", True
        meanwhile()
        excel.event("WorkbookOpen")

    open_it.in_cloud = request.param == "OneDrive"
    return open_it


def listed(excel):
    assert excel.app.workbook is not excel.book
    return [row[1:4] for row in excel.front() if row[0] in ("Sheet", "Sheet1") and row[1] != "Cell"]


def test_each_value_that_differs_is_listed_greatest_first_and_then_what_follows_from_it(excel, opened):
    cells = {
        "A1": (SHORT, 0.89),
        "A2": (LONG, 0.7),
        "A3": (f"2*{LONG}", 1),
        "A4": ('EC5_KMOD(1,"never")', 0.5),
        "A5": (SHORT, "#NUM!"),
        "A6": ('IF(A3<=1,"OK","FAIL")', "OK"),
    }
    opened(cells)
    assert listed(excel) == [
        ["A4", 0.5, "#N/A"],
        ["A5", "#NUM!", 0.9],
        ["A3", 1, 1.4],
        ["A1", 0.89, 0.9],
        ["A6", "OK", "FAIL"],
    ]
    assert excel.front()[0][0] == "job.xlsx: 4 Timberfix values differ from what was saved"
    assert excel.book.vba_get("AutoSaveOn") is False
    assert ("AutoSave is now off" in str(excel.front())) == opened.in_cloud


def test_if_nothing_differs_nothing_is_said_and_there_is_nothing_to_save(excel, opened):
    cells = {
        "A1": (SHORT, 0.900000000000001),
        "A2": ('EC5_KMOD(1,"never")', "#N/A"),
        "A3": (f"{LONG}<1", True),
        "A4": (f'IF({LONG}<1,"","x")', ""),
        "A5": ("TODAY()", 45000),
        "A6": ('"EC5_KMOD("&TODAY()', "old"),
    }
    opened(cells)
    assert excel.computed() == 3
    assert (excel.app.workbook, excel.messages, excel.book.saved) == (excel.book, [], True)
    assert excel.book.vba_get("AutoSaveOn") == opened.in_cloud


def test_autosave_is_off_while_the_workbook_is_relinked_and_computed(excel, opened, monkeypatch):
    states, compute = [], excel.call_from_cell
    monkeypatch.setattr(
        excel, "call_from_cell", lambda *call: states.append(excel.book.vba_get("AutoSaveOn")) or compute(*call)
    )
    opened({"A1": (SHORT, 0.9)})
    assert set(states) == {False}


def test_a_call_in_a_defined_name_and_a_protected_sheet_count_too(excel, opened):
    def change(book):
        for name, formula in (("twice", "2*k_short"), ("k_short", SHORT)):
            book.defined_names[name] = openpyxl.workbook.defined_name.DefinedName(name, attr_text=formula)
        book.active.protection.enable()

    opened({"A1": ("twice", 1.6)}, change)
    assert listed(excel) == [["A1", 1.6, 1.8]]


def test_a_value_that_excel_replaced_while_opening_is_found_in_the_file_or_the_doubt_is_told(excel, opened):
    opened({"A1": (SHORT, 0.8)}, meanwhile=excel.calculate_full)
    if opened.in_cloud:
        (message,) = excel.messages
        assert "cannot tell whether" in message
        assert "AutoSave is now off" in message
    else:
        assert listed(excel) == [["A1", 0.8, 0.9]]


def test_each_cell_of_a_spilled_result_is_compared(excel):
    excel.enter("A1", '=EC5_SPACING(5,"C24",0,FALSE)')
    excel.event("WorkbookBeforeClose")
    excel.model.calculation = -4135
    excel.name(PIN_NAME, '="from another office"')
    excel.event("WorkbookOpen")
    assert (excel.value("A1"), excel.messages) == (NA, [])
    distances = zip("BCDEF", (25, 75, 50, 25, 25), strict=True)
    assert listed(excel) == [["A1", 60, "#N/A"], *([f"{column}1", mm, "(empty)"] for column, mm in distances)]


def test_opening_workbooks_computes_each_once_and_no_other(excel, tmp_path):
    for service_class in (1, 2, 3):
        excel.open(issue(tmp_path / f"{service_class}.xlsx", {"A1": (f'EC5_KMOD({service_class},"long")', None)}))
        excel.vba.run("EmptyCache")
        excel.event("WorkbookOpen")
        assert excel.app.workbook is excel.book
    assert (excel.computed(), excel.full_calculations, excel.messages) == (3, 0, [])


def test_without_python_the_saved_values_stay_and_are_compared_once_it_starts(excel, opened):
    excel.dll.start_failure = "Python process exited"
    opened({"A1": (SHORT, 0.8)})
    assert (excel.value("A1"), len(excel.messages)) == (0.8, 1)
    excel.dll.start_failure = ""
    excel.click("OnRecalculate")
    assert listed(excel) == [["A1", 0.8, 0.9]]


def test_saved_values_are_read_as_excel_and_others_store_them(tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet("Łączniki & co").append(["shared", 1.5, True, "#REF!", "=1+1", "a_x000D_b"])
    book.save(tmp_path / "book.xlsx")
    places = [("Łączniki & co", 1, column) for column in range(1, 8)]
    values = list(saved.in_file(str(tmp_path / "book.xlsx"), places).values())
    assert [one.code if isinstance(one, CellError) else one for one in values] == ["shared", 1.5, True, "#REF!", "a\rb"]
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    assert saved.in_file(str(tmp_path / "old.xls"), places) is None
