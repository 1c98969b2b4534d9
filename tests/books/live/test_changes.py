"""What a checker does to a live copy, in real LibreOffice. EC5_DESIGN is k_mod · R_k / γM: 0.8 · R_k / 1.3 here."""

import pytest

from tests.books.live.exporting import Live
from tests.books.xlsx.making import fixed_array
from tests.support import libreoffice

_SCRIPT = """
from com.sun.star.beans import PropertyValue
from com.sun.star.table import TableSortField
import uno

def run(desktop, context):
    found, book = {{}}, None
    for name, steps in {plan!r}.items():
        if book is None:
            book = desktop.loadComponentFromURL({url!r}, "_blank", 0, (PropertyValue(Name="Hidden", Value=True),))
            book.lockControllers()
        typed = {{}}
        sheet = book.Sheets.getByName("Calc")
        at = sheet.getCellRangeByName
        for step, value in steps.items():
            if step == "fill":
                at(value).fillAuto(0, 1)
            elif step == "sort":
                fields = uno.Any("[]com.sun.star.table.TableSortField", (TableSortField(Field=0, IsAscending=False),))
                at(value).sort((PropertyValue(Name="SortFields", Value=fields),))
            elif step == "insert":
                book.Sheets.getByName(value[0]).Rows.insertByIndex(value[1] - 1, 1)
            else:
                typed[step] = at(step).getFormula()
                at(step).setFormula(str(value))
        found[name] = cells = {{}}
        for row in range(1, 24):
            for column in "EFGH":
                cell = at(column + str(row))
                is_number = not cell.getError() and cell.FormulaResultType2 == 1
                cells[column + str(row)] = cell.getValue() if is_number else cell.getString()
        cells["notice"] = book.Sheets.getByName("Workings").getCellRangeByName("A3").getString()
        working = book.Sheets.getByIndex(3).getCellRangeByName("A1:H16")
        cells["texts"] = [one for row in working.getDataArray() for one in row]
        formats = at("F5").ConditionalFormat
        cells["format"] = [formats.getByIndex(n).getFormula1() for n in range(formats.getCount())]
        cells["prompt"] = at("E8").Validation.ShowInputMessage and at("E8").Validation.InputMessage
        at("Z1").setFormula("=IF(Export_again;1;0)")
        cells["flag"] = at("Z1").getValue()
        for step, old in typed.items():
            at(step).setFormula(old)
        if "sort" in steps or "insert" in steps:
            book.close(True)
            book = None
    return found
"""
CELLS = {"A1": 1, "B1": 13, "C1": 6, "A2": 2, "B2": 5, "C2": 26, "A5": 13, "B5": "medium", "A9": 5, "A12": 13}
for row in (1, 2):
    CELLS |= {
        f"E{row}": f'=EC5_DESIGN(MAX(B{row}:C{row}),1,"medium")',
        f"F{row}": f'=IFERROR(EC5_DESIGN(SQRT(SUMSQ(B{row}:C{row})),1,"medium"),0)',
        f"H{row}": '=EC5_DESIGN(INDIRECT("B"&ROW()),1,"medium")',
    }
CELLS |= {"B20": 13, "C20": 6, "G20": fixed_array('MAX(EC5_DESIGN(B20:C20*1,1,"medium"))', "G20")}
CELLS |= {
    "E5": '=IFERROR(EC5_DESIGN(A5,1,B5,C5),"")',
    "E6": '=IFERROR(EC5_DESIGN(A6,A1,B5),"")',
    "F5": '=IF(COUNTIF(E5:E6,">9")=0,"ALL OK","FAIL")',
    "G5": '=IF(ISNA(EC5_DESIGN(A5,1,B5,C5)),"empty","filled")',
    "H5": "=IFERROR(R_d,0)",
    "E7": '=EC5_DESIGN(IFERROR(EC5_DESIGN(A5,1,B5,C5),1),1,"medium")',
    "E8": "=EC5_DESIGN(A5,1,B5,C5)",
    "E9": '=IF(A9>7,EC5_DESIGN(A9-7,1,"medium"),0)',
    "E12": '=EC5_DESIGN(INDIRECT("Data!A1"),1,"medium")',
    "A16": 3,
    "E16": '=TIMBER_NOTES("NDS_GROUP_ACTION",A16,1,4,1400000,10,1400000,5)',
    "A14": True,
    "B14": 4.5,
    "G14": fixed_array('EC5_SPACING(B14,"C24",0,A14)', "G14:H14"),
    "E13": '=EC5_DESIGN(ROW(),1,"medium")',
}
PLAN = {
    "nothing": {},
    "numbers": {"C1": 39, "A1": 2, "A9": 4, "C5": 1.6, "C20": 26},
    "duration": {"B5": "permanent"},
    "new row": {"A6": 26},
    "underflow": {"A16": 1000},
    "blank": {"A5": ""},
    "limit": {"A5": -1},
    "true": {"A5": "=TRUE()"},
    "filled": {"B3": 39, "C3": 1, "fill": "E2:H3"},
    "array filled": {"B21": 39, "C21": 1, "fill": "G20:G21"},
    "sorted": {"sort": "A1:H2"},
    "row in data": {"insert": ("Data", 1)},
    "row on top": {"insert": ("Calc", 1)},
}
STALE = "#NUM!"


@pytest.fixture(scope="module")
def after(tmp_path_factory):
    libreoffice.require()
    folder = tmp_path_factory.mktemp("changes")
    names = [("R_d", "EC5_DESIGN(Calc!$A$5,1,Calc!$B$5)")]
    live = Live(folder, CELLS, {"Data": {"A1": 13}}, names=names)
    found = libreoffice.Office(folder / "office").script(_SCRIPT.format(plan=PLAN, url=live.path.as_uri()))
    return lambda name, cells: [found[name][cell] for cell in cells.split()]


def test_numbers_are_followed_and_raise_no_alarm(after):
    assert after("nothing", "E1 E2 H1 G20 E5 E6 F5 G5 H5 E9 E12 E13 flag") == pytest.approx(
        [8, 16, 8, 8, 8, "", "ALL OK", "filled", 8, 0, 8, 8, 0]
    )
    assert after("numbers", "E1 G20 E6 E9 flag notice") == pytest.approx([24, 16, "", 0, 0, ""])


def test_a_link_holds_however_the_program_spells_a_flag_or_a_fraction(after):
    assert after("nothing", "G14 H14") == [22.5, 13.5]  # EN 1995-1-1 Table 8.2, predrilled: 5d and 3d.


def test_a_link_shows_where_to_read_its_reason(after):
    assert "the sheet Workings says why in row" in after("limit", "prompt")[0]


def test_a_number_too_small_for_the_sheet_asks_for_a_new_export(after):
    assert after("underflow", "E16")[0].endswith("export again")


def test_a_blank_partial_factor_may_be_filled_in(after):
    assert after("numbers", "E5") == pytest.approx([6.5])


def test_a_link_that_is_filled_down_or_sorted_gives_no_number_whatever_its_arguments(after):
    assert after("filled", "E3 F3 H3") + after("array filled", "G21") == [STALE] * 4
    assert after("sorted", "E1 F1 H1 E2 F2 H2") == [STALE] * 6


def test_no_handler_of_the_users_hides_that_the_copy_is_stale(after):
    assert after("duration", "E5 G5 H5 E7 E6") == [STALE] * 4 + [""]
    assert after("new row", "E5 E6") == pytest.approx([8, STALE])
    for change in ("duration", "new row"):
        flag, notice, formats = after(change, "flag notice format")
        assert (flag, formats) == (1, ["Export_again"])
        assert "export again" in notice


def test_a_handler_acts_where_the_function_itself_refuses(after):
    assert after("blank", "E5 G5 H5 E8 flag") == ["", "empty", 0, "#N/A", 0]
    assert after("limit", "E5 G5 H5 E8 flag") == ["", "filled", 0, "#NUM!", 0]
    assert after("true", "E5 G5 H5 E8 flag") == ["", "filled", 0, "#VALUE!", 0]


def test_an_inserted_row_moves_the_addresses_and_ends_what_depends_on_its_place(after):
    assert after("row in data", "E12") + after("row on top", "E14 H2") == [STALE] * 3
    result, texts = after("row on top", "E2 texts")
    assert result == pytest.approx(8)
    assert "MAX(Calc!B2:C2)" in texts
    assert texts[16].startswith("Used in Calc!E2.")
