"""`recalc --live`. EC5_YIELD_MOMENT is 0.3 · f_u · d^2.6 (EN 1995-1-1 eq. 8.14), so each result follows by hand."""

import re
import zipfile

import pytest

from tests.books.live.exporting import Live, computed, exit_status
from tests.books.xlsx.making import ADD_IN, F, fixed_array, make_book, shared, spill
from timberfix.books.live import contents
from timberfix.books.recalc import recalculate
from timberfix.books.xlsx import Workbook
from timberfix.errors import FileError, OutOfRange
from timberfix.functions import find

M = "EC5_YIELD_MOMENT"
BRACKET = dict(
    zip((f"A{n}" for n in range(1, 11)), ("LBSHEVO7100", "softwood", 385, 8, 2, 6, 0, 1, "medium", 2), strict=True)
)
ARGUMENTS = ",".join(f"A{n}" for n in range(1, 13))


def moment(d, f_u=600):
    return pytest.approx(0.3 * f_u * d**2.6)


def test_a_call_inside_a_formula_follows_the_users_cells_and_the_add_in_is_gone(tmp_path):
    live = Live(tmp_path, {"A1": 6, "A2": 600, "B1": f"=2*[1]!{M}(A1,A2)/2", "B2": "=B1+0"}, links=[ADD_IN])
    assert live.sheets == ["Calc", "Workings", f"1 {M}"]
    assert (live.saved["Calc!B2"], live.after(A1=8, A2=800)["Calc!B2"]) == (moment(6), moment(8, 800))
    assert not [name for name in zipfile.ZipFile(live.path).namelist() if re.search("external|calcChain", name)]
    assert (live.report.live, live.report.kept) == (1, [])


@pytest.mark.parametrize(
    ("formula", "book"),
    [
        (f"={M}(A1*2-A1,600)", {}),
        (f"={M}( (A1) , 600 )", {}),
        (f"={M}(MAX(A1:A2),600)", {}),
        (f"={M}('It''s'!A1,600)", {}),
        (f"={M}(A1+ROW()-1,600)", {}),
        (f"={M}(OFFSET(A2,-1,0),600)", {}),
        (f"={M}(d,f_u)", {"names": [("d", "Calc!$A$1"), ("f_u", "600", 0)]}),
        ("=M_y", {"names": [("M_y", f"{M}(Calc!$A$1,600)")]}),
        (f"=_xlfn.LET(_xlpm.d,A1,_xlpm.m,{M}(_xlpm.d,600),_xlpm.m)", {}),
        (f'={M}(EC5_SPACING(A1,"C24",0,TRUE,"a2")/3,600)', {}),
        (f'={M}(MIN(EC5_SPACING(A1,"C24",0,TRUE))/3,600)', {}),
        (f"=MAX({M}(A1:A2,600))", {}),
        (f"=SUMPRODUCT({M}(A1:A2*1,600)*(A1:A2>5))", {}),
        (f'=TIMBER_CALL("{M}",{{"d";"f_u"}},C1:C2)', {}),
    ],
)
def test_arguments_of_every_form_stay_live(tmp_path, formula, book):
    live = Live(
        tmp_path, {"A1": 6, "A2": 4, "C1": "=A1", "C2": 600, "B1": formula}, {"It's": {"A1": "=Calc!A1"}}, **book
    )
    assert not live.report.kept
    assert (live.saved["Calc!B1"], live.after(A1=7)["Calc!B1"]) == (moment(6), moment(7))


@pytest.mark.parametrize(
    ("formula", "book"),
    [
        (f'={M}(INDIRECT("A1"),600)', {}),
        (f"={M}(A1:A2*1,600)", {}),
        (f"=_xlfn.LAMBDA(_xlpm.d,{M}(_xlpm.d,600))(A1)", {}),
        ("=M_y(A1)", {"names": [("M_y", f"_xlfn.LAMBDA(_xlpm.d,{M}(_xlpm.d,600))")]}),
        (f"={M}(left,600)", {"names": [("left", "Calc!XFD1")]}),
    ],
)
def test_a_formula_whose_arguments_cannot_move_is_never_out_of_date(tmp_path, formula, book):
    live = Live(tmp_path, {"A1": 6, "A2": 4, "B1": formula}, **book)
    assert live.after()["Calc!B1"] == moment(6)
    assert live.after(A1=7)["Calc!B1"] == ("#NUM!" if live.report.kept else moment(7))
    assert [one.users for one in live.report.kept] == [("Calc!B1",)] * ("left" not in formula)


def test_shared_formulas_and_table_rows_each_get_their_own_working(tmp_path):
    cells = {"A1": "d", "B1": "M", "A2": 4, "A3": 5, "C2": shared(f"{M}(A2,600)", "C2:C3"), "C3": shared()}
    cells |= dict.fromkeys(("B2", "B3"), f"={M}(T[[#This Row],[d]],600)")
    inner = f"<calculatedColumnFormula>{M}(T[[#This Row],[d]],600)</calculatedColumnFormula>"
    source = make_book(tmp_path / "in.xlsx", {"Calc": cells}, tables=[("T", "A1:B3", ["d", "M"], 0, inner)])
    assert recalculate(source, tmp_path / "live.xlsx", live=True).live == 2
    found = computed(tmp_path / "live.xlsx", {"A3": 8})
    assert [found[f"Calc!{cell}"] for cell in ("B2", "C2", "B3", "C3")] == [moment(4)] * 2 + [moment(8)] * 2
    assert M.encode() not in Workbook(tmp_path / "live.xlsx").package.read("xl/tables/table1.xml")


def test_a_link_that_is_copied_beside_other_inputs_gives_no_number(tmp_path):
    live = Live(tmp_path, {"A1": 6, "A2": 8, "B1": f"={M}(A1,600)"})
    filled_down = "=" + re.sub(r"\bA1\b", "A2", live.formulas["Calc!B1"]).replace("&", "&amp;")
    found = live.after(B2=filled_down)
    assert (found["Calc!B1"], found["Calc!B2"]) == (moment(6), "#NUM!")


def test_a_row_of_results_fills_its_cells_and_its_parts_share_one_working(tmp_path):
    call = 'EC5_SPACING(A1,"C24",0,TRUE'  # EN 1995-1-1 Table 8.2, predrilled: 5d, 3d, 12d, 7d, 3d, 3d.
    cells = {"A1": 5, "B1": spill(f"{call})", "B1:G1"), "B2": fixed_array(f"{call})", "B2:C2"), "D3": f"={call})"}
    live = Live(tmp_path, cells | {"B4": f'={call},"a3t")', "D5": f"={call})*2", "B6": "=SUM(_xlfn.ANCHORARRAY(B1))"})
    found = live.after(A1=4)
    assert [found[f"Calc!{cell}"] for cell in ("B1", "G1", "C2", "D3", "B4", "D5", "B6")] == [
        20,
        12,
        12,
        20,
        48,
        40,
        132,
    ]
    assert live.report.live == 1


def test_a_labelled_block_converts_its_units_and_guards_its_names(tmp_path):
    cells = {"A1": "d [cm]", "B1": "f_u", "A2": 0.6, "B2": 600, "A3": 0.4, "B3": 600}
    live = Live(tmp_path, cells | {"E2": fixed_array(f'TIMBER_CALL("{M}",A1:C1,A2:C3)', "E2:E3")})
    found = live.after(A3=0.8)
    assert (found["Calc!E2"], found["Calc!E3"]) == (moment(6), moment(8))
    for change in ({"A1": "d [mm]"}, {"C1": "d"}, {"C2": 1}, {"A2": "six"}):
        assert live.after(change)["Calc!E2"] == "#NUM!"


@pytest.mark.parametrize("blank", [None, '=IF(A9=0,"",A9)'])
def test_an_optional_load_that_was_blank_may_start_in_its_labels_unit(tmp_path, blank):
    check = find("EC5_JOINT_CHECK")
    given = [pair for pair in zip(check.names, check.example.args, strict=False) if pair[1] is not None]
    rows = [*given, ("M [N·m]", blank)]
    cells = {f"{column}{row}": one for row, pair in enumerate(rows, 1) for column, one in zip("BC", pair, strict=True)}
    cells = {cell: value for cell, value in cells.items() if value is not None}
    live = Live(tmp_path, cells | {"D1": f'=TIMBER_CALL("{check.name}",B1:B{len(rows)},C1:C{len(rows)})'})
    change = {"A9": 50} if blank else {f"C{len(rows)}": 50}
    assert live.after(change)["Calc!D1"] == pytest.approx(live.with_add_in(**change)["Calc!D1"])
    assert live.saved["Calc!D1"] != live.with_add_in(**change)["Calc!D1"]


@pytest.fixture(scope="module")
def bracket(tmp_path_factory):
    about = f'("LBSH_CHECK",{ARGUMENTS})'
    cells = {"B1": f"=LBSH_CHECK({ARGUMENTS})", "B2": f"=TIMBER_NOTES{about}", "B3": f"=TIMBER_OPEN{about}"}
    cells |= {"B4": f'=VLOOKUP("Governing",TIMBER_EXPLAIN{about},2,FALSE)'}
    cells |= {"B5": f'=VLOOKUP("F_axRk",TIMBER_EXPLAIN{about},3,FALSE)'}
    return Live(tmp_path_factory.mktemp("bracket"), BRACKET | cells)


def test_notes_open_rules_and_the_explanation_follow_the_inputs(bracket):
    assert bracket.report.live == 1
    for change in ({}, {"A6": 0, "A7": 5, "A3": 460, "A4": 3}):
        found, expected = bracket.after(change), bracket.with_add_in(**change)
        assert [found[f"Calc!B{n}"] for n in range(1, 6)] == pytest.approx(
            [expected[f"Calc!B{n}"] for n in range(1, 6)]
        )
    assert found["Calc!B4"].startswith("tension")
    assert found["1 LBSH_CHECK!H6"] == "OK, but something is open"


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"A1": "LBSHEVO780"}, "code was changed: export again"),
        ({"A9": "MEDIUM"}, "duration was changed: export again"),
        ({"A11": 0}, "was filled in: export again"),
        ({"A6": "6"}, "V must be a number"),
        ({"A5": 2.5}, "n must be a whole number"),
        ({"A4": 59}, "l_ef = 41 mm is less than the minimum of 42 mm (EN 1995-1-1 8.7.2)"),
    ],
)
def test_what_leaves_the_working_is_refused_with_its_reason(bracket, change, reason):
    found = bracket.after(change)
    assert [found[f"Calc!B{n}"] for n in (1, 3, 4, 5)] == ["#NUM!"] * 4
    assert reason in found["1 LBSH_CHECK!H6"]
    assert found["Calc!B2"] == found["1 LBSH_CHECK!H6"]


def test_a_minimum_is_rounded_up_and_a_blank_says_what_it_needs(tmp_path):
    names = find("LBSH_CHECK").names
    given = dict(zip(names, ('"LBSHEVO7100"', '"softwood"', 385, 8, 2, "A1", 0, 1, '"medium"'), strict=False))
    given |= {"predrill": "TRUE", "alpha": 20, "a3t": "A2"}
    call = ",".join(str(given.get(name, "")) for name in names)
    live = Live(tmp_path, {"A1": 6, "A2": 100, "B1": f'=TIMBER_NOTES("LBSH_CHECK",{call})'})
    # EN 1995-1-1 Table 8.2, predrilled: (7 + 5 cos 20°) · 7 mm = 81.88924 mm.
    assert "a3t = 81.8892 mm is less than the minimum of 81.89 mm" in live.after(A2=81.8892)["Calc!B1"]
    assert [live.after({cell: None})["Calc!B1"] for cell in ("A1", "A2")] == [
        "V is blank",
        "a3t was made blank: export again",
    ]


def test_an_error_passes_through_and_a_table_value_cannot_be_typed_over(bracket):
    assert bracket.after(A6="=1/0")["Calc!B1"] == "#DIV/0!"
    [cell] = [cell for cell, value in bracket.saved.items() if value == 21500 and re.match("1 LBSH_CHECK![BF]", cell)]
    assert bracket.after({cell: 30000})["Calc!B2"] == "M_y was typed over: undo that"


def test_what_cannot_be_live_is_kept_guarded_and_listed(tmp_path):
    cells = {"A1": "C24", "A2": 0.1, "B1": '=TIMBER_PROPERTY(A1,"rho_k")', "B2": f"={M}(A2,600)", "A3": 600}
    cells |= {"B3": f'=TIMBER_NOTES("{M}",A2,600)', "B4": "=TIMBER_VERSION()"}
    live = Live(tmp_path, cells | {"B5": '=INDEX(TIMBER_TABLE("lbsh/screws"),2,1)'})
    same, other = live.after(), live.after(A1="C30", A2=6)
    assert [same[f"Calc!B{n}"] for n in (1, 2, 5)] == [350, "#NUM!", "LBSHEVO580"]
    assert [same[f"Calc!B{n}"] for n in (3, 4)] == [live.saved[f"Calc!B{n}"] for n in (3, 4)]
    assert [other[f"Calc!B{n}"] for n in (1, 2, 3)] == ["#NUM!", "#NUM!", "Calc!A2 was changed: export again"]
    assert (live.report.live, len(live.report.kept), live.report.ok) == (0, 5, False)


def test_a_search_for_a_product_is_kept_with_its_working(tmp_path):
    example = find("LBSH_SELECT").example
    cells = {f"A{n}": value for n, value in enumerate(example.args, 1) if value is not None}
    live = Live(tmp_path, cells | {"B1": f"=LBSH_SELECT({','.join(f'A{n + 1}' for n in range(len(example.args)))})"})
    assert (live.after()["Calc!B1"], live.after(A3=9)["Calc!B1"]) == (example.expected, "#NUM!")
    assert [one.function for one in live.report.kept] == ["LBSH_SELECT"]


def test_a_call_in_a_formatting_rule_is_dropped_with_a_note(tmp_path):
    rule = f'<cfRule type="expression" priority="1"><formula>{M}(A1,600)&gt;A2</formula></cfRule>'
    live = Live(tmp_path, {"A1": 6}, tail=f'<conditionalFormatting sqref="A1:A9">{rule}</conditionalFormatting>')
    assert b"<formula>NA()&gt;A2<" in Workbook(live.path).package.read("xl/worksheets/sheet1.xml")
    assert "rule of Calc" in live.report.notes[0]


@pytest.mark.parametrize("own", ["", "C1", "C:C", "A9 C1:D2"])
def test_a_prompt_leads_to_the_reason_unless_the_cell_has_a_validation(tmp_path, own):
    tail = f'<dataValidations count="1"><dataValidation type="whole" sqref="{own}"/></dataValidations>' * bool(own)
    cells = {"A1": 6, "B1": f"={M}(6,600)", "B2": f"={M}(A1,600)", "B3": "=B2", "C1": f"={M}(A1,600)+{M}(6,600)"}
    live = Live(tmp_path, cells, tail=tail + '<pageSetup paperSize="9"/>')
    root = Workbook(live.path).package.tree("xl/worksheets/sheet1.xml")
    order = [one.tag.partition("}")[2] for one in root][-3:]
    assert order == ["conditionalFormatting", "dataValidations", "pageSetup"]
    prompts = {rule.get("sqref"): rule.get("prompt") for rule in root[-2]}
    assert (set(prompts), root[-2].get("count")) == ({"B1", "B2", own or "C1"}, "3")
    assert bool(prompts[own or "C1"]) == (not own)
    row = re.search(r"the sheet Workings says why in row (\d+)\.", prompts["B2"])[1]
    assert live.after(A1="six")[f"Workings!E{row}"].startswith("d must be a number")


def test_a_call_inside_a_function_that_only_excel_knows_is_linked(tmp_path):
    live = Live(tmp_path, {"A1": 6, "B1": F(f"MYMACRO({M}(A1,600))", 1), "B2": F(f"{M}(MYMACRO(A1),600)", 1)})
    assert live.formulas["Calc!B1"].endswith(f",MYMACRO('1 {M}'!$F$6),#NUM!)")
    assert (live.formulas["Calc!B2"], len(live.report.not_computed)) == ("#N/A", 2)


def test_other_sheets_stay_byte_for_byte_and_keep_their_names(tmp_path):
    live = Live(tmp_path, {"B1": f"={M}(6,600)"}, {"workings": {"A1": "mine", "A2": F("1+1", 2)}})
    assert live.sheets[:3] == ["Calc", "workings", "Workings (2)"]
    before, after = (Workbook(path).package.read("xl/worksheets/sheet2.xml") for path in (live.source, live.path))
    assert before == after


def test_too_many_calls_are_refused_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(contents, "MOST_WORKINGS", 2)
    with pytest.raises(OutOfRange, match="at most 2 workings"):
        Live(tmp_path, {f"B{d}": f"={M}({d},600)" for d in (4, 5, 6)})
    with pytest.raises(OutOfRange, match="at most 5,000 calls"):
        Live(tmp_path, {"B1": f"=MAX({M}(A1:A6000,600))"})
    assert not (tmp_path / "live.xlsx").exists()


def test_the_command_only_writes_a_copy(tmp_path, capsys):
    source = make_book(tmp_path / "in.xlsx", {"Calc": {"B1": f"={M}(6,600)", "B2": "=TIMBER_VERSION()"}})
    with pytest.raises(FileError, match="only writes a copy"):
        recalculate(source, source, live=True, overwrite=True)
    assert exit_status("recalc", source, "--live") == 2
    assert exit_status("recalc", source, "--live", "-o", tmp_path / "out.xlsx") == 0
    said = capsys.readouterr().out
    assert said.startswith("The copy needs no add-in: 1 live working; 1 call kept as exported.")
    assert "Calc!B2  TIMBER_VERSION: it only reads the tables" in said
