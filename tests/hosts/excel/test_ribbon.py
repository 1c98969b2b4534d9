"""The ribbon's commands, from the callback to the cells that it writes."""

import pytest

from tests.hosts.excel.simulated import NUM
from timberfix.functions import Check, call, find, registry
from timberfix.hosts.excel import reference
from timberfix.hosts.excel.page import letters
from timberfix.hosts.excel.templates import has_template


def explain(excel, address):
    excel.book.Activate()
    excel.range(address).vba_get("Select")
    return excel.click("OnExplain")


def text_of(rows):
    return "\n".join(" | ".join(str(cell) for cell in row if cell is not None) for row in rows)


def test_explain_shows_the_working_of_each_call_in_a_formula_in_a_new_workbook(excel):
    excel.put("A1", [["KKF580", 0.42, 45]])
    excel.name("gravity", "=Sheet1!$B$1")
    excel.enter("D2", '=EC5_KMOD(1,"long")')
    excel.enter("D1", '=MIN(KKF_WITHDRAWAL(A1,gravity,2*C1),1000*EC5_KMOD(1,"short"))')
    rows = explain(excel, "D1")
    assert [row[1] for row in rows if row[0] == "Call"] == ['KKF_WITHDRAWAL("KKF580",0.42,90)', 'EC5_KMOD(1,"short")']
    for step in call("TIMBER_EXPLAIN", ["KKF_WITHDRAWAL", "KKF580", 0.42, 90]):
        assert [None if cell == "" else cell for cell in step] in rows
    assert excel.app.workbook is not excel.book


def test_explain_says_why_one_cell_of_a_spill_is_an_error(excel):
    excel.put("A1", [[0.42], [420]])
    excel.enter("C1", '=KKF_WITHDRAWAL("KKF580",A1:A2,90)')
    assert excel.value("C2") == NUM
    shown = text_of(explain(excel, "C2"))
    assert "row 2, column 1" in shown
    assert f"Error #NUM! | {call('KKF_WITHDRAWAL', ['KKF580', 420, 90]).reason}" in shown


def test_explain_says_why_ranges_after_an_at_sign_are_refused(excel):
    excel.enter("A1", '=@KKF_WITHDRAWAL("KKF580",0.42,{0;90})')
    assert "Remove the @" in str(excel.click("OnExplain"))


def test_explain_says_when_ranges_do_not_fit(excel):
    excel.enter("A1", '=KKF_WITHDRAWAL("KKF580",{0.42;0.5},{0;45;90})')
    assert "do not fit" in text_of(explain(excel, "A1"))


def test_explain_on_notes_explains_the_call_that_they_are_about(excel):
    excel.enter("A1", '=TIMBER_NOTES("EC5_KMOD",1,"short")')
    assert 'Call | EC5_KMOD(1,"short")' in text_of(explain(excel, "A1"))


def test_explain_puts_what_is_open_before_the_working(excel):
    excel.enter("A1", '=KKF_CHECK("KKF580",0.42,1.5,4,300,0,"ten years")')
    rows = explain(excel, "A1")
    labels = [row[0] for row in rows]
    assert "t_main is not given" in text_of(rows[labels.index("Open") : labels.index("Symbol")])
    assert "Open" not in labels[labels.index("Symbol") :]


@pytest.mark.parametrize(
    "formula",
    ["TIMBER_CALL({})", "TIMBER_NOTES({})", 'TIMBER_OPEN("TIMBER_CALL",{})'],
)
def test_explain_follows_arguments_given_by_name_to_the_selected_case(excel, formula):
    excel.put("A1", [["alpha", "G", "code"], [90, 0.42, "KKF580"], [45, 0.5, "KKF580"]])
    excel.enter("E2", "=" + formula.format('"KKF_WITHDRAWAL",A1:C1,A2:C3'))
    assert 'Call | KKF_WITHDRAWAL("KKF580",0.5,45)' in text_of(explain(excel, "E3"))


def test_explain_names_an_unknown_argument_name(excel):
    excel.enter("A1", '=TIMBER_CALL("EC5_KMOD",{"service_class","colour"},{1,"short"})')
    shown = text_of(explain(excel, "A1"))
    assert "colour" in shown
    assert "Remove the @" not in shown


def test_explain_on_a_range_of_function_names_explains_the_selected_case(excel):
    excel.enter("A1", '=TIMBER_NOTES({"EC5_KMOD";"EC5_KMOD"},{1;2},"short")')
    assert 'Call | EC5_KMOD(2,"short")' in text_of(explain(excel, "A2"))


def test_explain_keeps_a_users_text_as_text(excel):
    excel.put("A1", [["=1+1"]])
    excel.book.active_sheet.vba_set("Name", "=2+2")
    excel.enter("B1", "=KKF_WITHDRAWAL(A1,0.42,90)")
    assert "=1+1" in text_of(explain(excel, "B1"))
    assert not any(cell.formula for cell in excel.app.workbook.active_sheet.cells_.values())


def test_explain_on_another_cell_says_what_to_select(excel):
    excel.enter("A1", "=1+1")
    explain(excel, "A1")
    assert "made no Timberfix call" in excel.messages[0]
    assert excel.app.workbook is excel.book


def test_explain_shows_a_python_exception(excel, monkeypatch):
    monkeypatch.setattr(find("EC5_KMOD"), "_body", lambda *_: 1 / 0)
    excel.enter("A1", '=EC5_KMOD(1,"short")')
    explain(excel, "A1")
    assert "ZeroDivisionError" in excel.messages[0]


def test_the_self_check_runs_every_example(excel):
    rows = excel.click("OnSelfCheck")
    assert [row for row in rows[5:] if row[0] != "pass"] == []
    assert rows[1][0] == f"All {len(rows) - 5} checks pass"
    assert all(function.example.formula[1:] in text_of(rows) for function in registry().values())


def test_the_self_check_fails_on_a_wrong_number_an_error_and_text(excel, monkeypatch):
    few = {name: find(name) for name in ("EC5_KMOD", "EC5_NEF", "NDS_BEARING", "KKF_WITHDRAWAL")}
    monkeypatch.setattr(reference, "registry", lambda: few)
    for name, body in (("EC5_KMOD", lambda *_: 0.123), ("EC5_NEF", lambda *_: 1 / 0), ("NDS_BEARING", lambda *_: "x")):
        monkeypatch.setattr(find(name), "_body", body)
    rows = excel.click("OnSelfCheck")
    assert rows[1][0] == "3 checks FAIL"


def test_help_lists_every_function_and_argument(excel):
    shown = text_of(excel.click("OnHelp"))
    for function in registry().values():
        assert all(text in shown for text in (function.example.formula, *(arg.help for arg in function.args)))


@pytest.mark.parametrize("function", [*filter(has_template, registry().values())], ids=lambda function: function.name)
def test_each_template_computes_its_example(shared_excel, function):
    shared_excel.book.vba_get("Close", [False])
    shared_excel.book = shared_excel.app.add_workbook()
    rows = shared_excel.click("OnTemplate", function.name)
    assert shared_excel.messages == []
    if isinstance(function, Check):
        result = dict(zip(rows[4], rows[5], strict=True))
        assert function.example.matches(result["Live utilisation"])
        assert result["Live status"] == ("OK" if function.example.expected <= 1 else "FAIL")
    else:
        results = [row[1] for row in rows[4:] if row[0] in (function.parts or ("Result",))][
            -len(function.parts or "1") :
        ]
        picked = function.parts and len(function.example.args) > function.names.index("which")
        assert function.example.matches([results]) or (picked and any(map(function.example.matches, results)))


def test_a_template_is_a_new_sheet_with_units_and_drop_down_lists(excel):
    excel.put("A1", [["mine"]])
    for _ in range(2):
        rows = excel.click("OnTemplate", "LBSH_CHECK")
    assert {"t_plate [mm]", "V [kN]"} < set(rows[4])
    assert excel.app.sheet("Sheet1", workbook=excel.book).rows() == [["mine"]]
    sheet, address = excel.lists["$B$6:$B$206"].removeprefix("=").split("!")
    assert ["LBSHEVO7100"] in excel.app.sheet(sheet.strip("'"), workbook=excel.book).value(address)
    excel.put("B6", [["no such screw"]])
    assert "INVALID" in excel.value("A6:BZ6", excel.book)[0]


def test_a_templates_open_column_follows_its_inputs(excel):
    headings = excel.click("OnTemplate", "KKF_CHECK")[4]
    t_main, left_open = (f"{letters(headings.index(heading) + 1)}6" for heading in ("t_main [in]", "Live open"))
    assert headings.index("Live open") == headings.index("Live status") + 1
    for given in (None, 3.5):
        excel.put(t_main, [[given]])
        assert ("t_main is not given" in excel.value(left_open, excel.book)) == (given is None)
