"""Expressions as formulas: Excel's own rules and limits, for every function."""

import math
import re

import pytest

from tests.books.live import trial
from tests.books.live.exporting import Live, computed, formulas, saved
from tests.books.xlsx.making import make_book
from timberfix.books.live.formulas import Formulas
from timberfix.books.live.notation import written
from timberfix.books.live.phrases import every, phrases
from timberfix.books.recalc import calls
from timberfix.books.recalc.formulas.skeleton import TEXT
from timberfix.books.xlsx import Workbook
from timberfix.functions import catalogue, checks, declaration, registry, sampling
from timberfix.functions.declaration import Arg, Example, Function
from timberfix.functions.kinds import Quantity
from timberfix.rules import maths
from timberfix.rules.expressions import INPUT, OPERATIONS, Node
from timberfix.rules.limits import Limit
from timberfix.rules.tracing import Trace, Traced

# All were in Excel 2007.
FUNCTIONS = (
    "ABS ADDRESS AND ATAN2 COLUMN COLUMNS COS DEGREES ERROR.TYPE EXACT FIND FIXED IF IFERROR INDEX INT ISERROR "
    "ISLOGICAL ISNUMBER LEFT LEN LOG10 MATCH MAX MIN MOD NOT OR PI RADIANS ROUND ROUNDUP ROW ROWS SIN SQRT SUM TRIM"
)


def depth(some):
    return max((bool(one.function) + max(map(depth, one.parts), default=0) for one in some), default=0)


def assert_excel_takes(formula):
    whole = phrases(formula)
    assert len(formula) <= 8192
    assert depth(whole) <= 64
    assert all(len(text) <= 257 for text in re.findall(TEXT, formula))
    assert all(len(one.parts) <= 255 and one.function in ["", *FUNCTIONS.split()] for one in every(whole))


def in_a_sheet(folder, rule, exported, now):
    """What the formula of `rule(x)`, traced at one value, gives at another."""
    cells, trace = {"A1": now}, Trace()

    def aside(name, content):
        cells[f"C{len(cells)}"] = content.value if content.formula is None else f"={content.formula}"
        assert_excel_takes(content.formula or "")
        return f"C{len(cells) - 1}"

    writer = Formulas(aside)
    writer.cells["x"] = "A1"
    formula = writer.operand(rule(Traced(Node(INPUT, (), exported, True, "x"), trace)).node).formula
    assert_excel_takes(formula)
    return computed(make_book(folder / "one.xlsx", {"S": cells | {"B1": f"={formula}"}}))["S!B1"]


def chain(x):
    y = x
    for n in range(100):
        y = maths.choose(x < n, y + 1, y)
    return y


CASES = [
    (lambda x: -(x**2), 3, -9),
    (lambda x: (-x) ** 2, 3, 9),
    (lambda x: 2 ** (x**2), 3, 512),
    (lambda x: x**-1 - (x - -2) / (x * 5), 2, 0.1),
    (lambda x: abs(x % 180) + x // 7, -10, 168),
    (lambda x: round(x, 1), 2.26, 2.3),
    (maths.cos, 90, 0),
    (lambda x: maths.sqrt(x) * maths.sin(x * 7.5), 4, 1),
    (lambda x: maths.angle_of(x, x * math.sqrt(3)), 1, 60),
    (lambda x: maths.angle_of(x, x) + x / maths.divisor(x), 0, 0),
    (lambda x: maths.choose((x == 0) | (1 / x <= 1), 1.0, 2.0), 0, 1),
    (lambda x: maths.choose((x != 0) & (1 / x < 1), 1.0, 2.0), 0, 2),
    (lambda x: maths.max(*[x + n for n in range(300)]) + maths.min(x, 0.0), 1, 300),
    (chain, 89.5, 99.5),
    (lambda x: maths.choose(maths.choose(x < 1, "mode a", "mode A") == "mode a", 1.0, 2.0), 5, 2),
    (
        lambda x: maths.words('"{:g}" {:.1f} {:.0%} {:.2g} {}', x, x, x, x, "y" * 300),
        1 / 3,
        '"0.333333" 0.3 33% 0.33 ' + "y" * 300,
    ),
]


@pytest.mark.parametrize(("rule", "x", "expected"), CASES)
def test_a_formula_means_what_its_expression_does(tmp_path, rule, x, expected):
    found = in_a_sheet(tmp_path, rule, 0.5, x)
    assert found == expected or math.isclose(found, expected, rel_tol=1e-14)


def test_those_cases_hold_every_operation():
    waiting = [rule(Traced(Node(INPUT, (), 0.5, True, "x"), Trace())).node for rule, _, _ in CASES]
    seen = set()
    while waiting:
        seen.add(node := waiting.pop())
        waiting += set(node.args) - seen
    assert {node.op for node in seen} >= set(OPERATIONS)


def test_symbols_get_greek_letters_and_subscripts():
    assert written("k_mod * sqrt(rho^2) / gamma_M - n") == (
        ("k", False), ("mod", True), (" · √(ρ²) / γ", False), ("M", True), (" − n", False),
    )  # fmt: skip
    assert written("if(4.999999995 <= d, 1.5, 2)") == (("if(5 ≤ d, 1.5, 2)", False),)


def alike(old, new):
    if type(old) is type(new) is float:
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-12)
    return old == new or (type(old) is type(new) is str and trial.wording(old) == trial.wording(new))


def test_every_check_is_within_excels_limits_and_two_pages_and_saves_what_its_formulas_give(tmp_path):
    examples = [(function, sampling.cases(function)[0]) for function in checks()]
    trial.export([one for one in examples if not trial.refuses(*one)], book := tmp_path / "all.xlsx")
    for formula in set(formulas(book).values()):
        assert_excel_takes(formula)
    opened = Workbook(book)
    assert all(b'fitToHeight="2"' in opened.package.read(sheet.part) for sheet in opened.sheets[3:])
    before, after = saved(book), computed(book)
    # A step that counts only for other inputs may have no value, and a message rounds its figures as a sheet can.
    assert not {
        cell: (old, after.get(cell))
        for cell, old in before.items()
        if old != "#NUM!" and not alike(old, after.get(cell))
    }


def test_a_new_family_is_live_with_no_further_work(tmp_path, monkeypatch):
    declared = registry()
    for module in (declaration, catalogue):
        monkeypatch.setattr(module, "DECLARED", declared)
    depth_limit = Limit("depth", "ABC 1")
    arguments = [Arg("t", Quantity("mm", 1, 500), "Depth")]

    @Function(
        "ABC_PEG", "ABC", "A peg.", arguments, unit="N", basis="formula", limits="", example=Example((20,), 200, 0, "")
    )
    def peg(w, t):
        w.require(depth_limit, maths.at_least(t, 12.5), "t must be at least {:g} mm", 12.5)
        modes = [w.failure("F_a", 10 * t, "N", "ABC 2", "bearing"), w.failure("F_b", 300, "N", "ABC 3", "bending")]
        return w.governed(w.least("F", modes, "N", "ABC 4"))

    assert "ABC_PEG" in calls.registry()
    live = Live(tmp_path, {"A1": 20, "B1": "=ABC_PEG(A1)"})
    shown = [
        [found[cell] for cell in ("Calc!B1", "1 ABC_PEG!B6", "1 ABC_PEG!H6")]
        for found in (live.after(A1=t) for t in (12.5, 40, 12.49))
    ]
    assert shown == [
        [125, "bearing", "Valid"],
        [300, "bending", "Valid"],
        ["#NUM!", "", "t must be at least 12.5 mm (ABC 1)"],
    ]
