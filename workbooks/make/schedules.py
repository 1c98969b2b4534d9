"""The schedule templates, laid out from the `_CHECK` functions' declarations, and the example schedules."""

import csv
from pathlib import Path
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from timberfix import tables
from timberfix.books.xlsx.styles import COLOURS, UTILISATION_FORMAT
from timberfix.functions import Arg, Check, checks
from workbooks.make.calc_sheet import A4, BLACK, BOLD, GREY, INK, LETTER, RULE, WHITE, Book, fill

HEADING_ROW, ROWS = 4, 60
TEMPLATES = {"KKF": "kkf", "LBSH": "lbsh", "JOINT": "joint"}
"""By the last word of a family's name. The other checks share the connectors' template. Each has a sheet."""
LIVE = {"Live utilisation": 11, "Live status": 10, "Live open": 34, "Live notes": 110}

DECK = """\
Mark,Location,Code,G,t_side [in],t_main [in],n,V [lbf],T [lbf],Duration
P1,Porch boards to joists,KKF570,Southern Pine,1,7 1/4,2,45,110,ten minutes
P2,Porch step to stringer,KKF590,Hem-Fir,1 1/2,5 1/2,4,290,0,ten years
P3,Rim cover board,KKF570,SPF,3/4,3,3,120,90,two months
P4,Bench seat to frame,KKF680,Douglas Fir-Larch,1 1/2,3 1/2,4,410,0,ten years
P5,Pergola slat,KKF4550,Western Cedars,3/4,3 1/2,2,170,0,ten years
P6,Skirt panel cleat,KKF550,SPF,1 1/2,3 1/2,2,60,0,permanent
"""
BRACKETS = """\
Carport: steel brackets on timber
Mark;Location;Code;Timber;rho;t_plate [mm];t_main [mm];n;rows;a1 [mm];V [kN];T [kN];Service class;Duration
S1;Tie to post;LBSHEVO7120;softwood;GL28h;8;160;6;2;90;13,5;6,0;2;short
S2;Purlin cleat;LBSHEVO5100;softwood;C24;3;120;4;2;60;4,2;2,4;2;short
S3;Brace foot;LBSHEVO780;oak;D30;6;140;4;2;85;11,0;0;2;medium
S4;Hanger plate;LBSHEVO780;softwood;GL24h;8;200;4;2;80;13,8;4,5;2;medium
S5;Gutter bracket;LBSHEVO5120;softwood;C24;4;100;2;1;60;0,8;1,1;2;short
"""
EXAMPLES = {"deck-schedule.csv": DECK, "bracket-schedule.csv": BRACKETS}

_JOIST = {"rho": "GL24h", "service_class": 1, "duration": "medium", "grain": "end", "f_ub": "8.8"}
_JOIST |= {
    "b": 120,
    "h": 240,
    "h_e": 120,
    "d_washer": 58,
    "d_hole": 17,
    "rho_header": "GL24h",
    "b_header": 140,
    "alpha": 90,
}
_POST = {"rho": "C24", "service_class": 2, "duration": "short", "f_ub": "8.8", "f_y": 240, "L_cr": 150, "lever": 80}
_POST |= {"b": 140, "h": 140}
CONNECTORS = [
    ("J1", "Floor joist to header", {"code": "IF 406", "n": 1, "V": 4.5, "T": 2, **_JOIST}),
    ("J2", "Trimmer to header", {"code": "IF 406", "n": 1, "V": 2, "T": 19, **_JOIST}),
    ("P1", "Porch post", {"code": "STF 400", "V": 0.6, "T": 3, "N_c": 25, **_POST}),
    ("P2", "Carport post", {"code": "STZ 700", "V": 1.2, "T": 2, "N_c": 40, **_POST, "connector": "ZF 40"}),
    (
        "T1",
        "Wind tie",
        {"code": "IFS", "rho": "C24", "n": 1, "V": 3.5, "T": 6, "service_class": 2, "duration": "short"},
    ),
]


def make(folder: Path) -> None:
    for name, text in EXAMPLES.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    write_connectors(folder / "connector-schedule.csv")
    groups: dict[str, list[Check]] = {}
    for check in checks():
        groups.setdefault(TEMPLATES.get(family(check).rpartition("_")[2], "connector"), []).append(check)
    for name, group in groups.items():
        book = Book(f"{name.upper() if name.upper() == family(group[0]) else name.title()} schedule")
        for check in group:
            add_sheet(book, check)
        book.save(folder / f"{name}-schedule-template.xlsx")


def family(check: Check) -> str:
    return check.name.removesuffix("_CHECK")


def is_american(check: Check) -> bool:
    return any(arg.unit == "lbf" for arg in check.args)


def heading(arg: Arg) -> str:
    return f"{arg.name} [{arg.unit}]" if arg.unit else arg.name


def write_connectors(target: Path) -> None:
    """Several families in one table: each row fills the columns that its own check takes."""
    metric = {arg.name: arg for check in checks() if not is_american(check) for arg in check.args}
    first = ["code", "rho", "n", "V", "T", "N_c"]
    names = list(dict.fromkeys([*first, *(name for _, _, given in CONNECTORS for name in given)]))
    with target.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(["Mark", "Location", *(heading(metric[name]) for name in names)])
        writer.writerows([mark, place, *map(given.get, names)] for mark, place, given in CONNECTORS)


def add_sheet(book: Book, check: Check) -> None:
    """The required arguments, the live verdict, and then the optional arguments."""
    required, optional = ([arg for arg in check.args if arg.required is wanted] for wanted in (True, False))
    utilisation, status, left_open, notes = LIVE
    columns: list[Arg | str] = ["Mark", "Location", *required, utilisation, status, left_open, *optional, notes]
    names = [column if isinstance(column, str) else column.name for column in columns]
    letters = {name: get_column_letter(place) for place, name in enumerate(names, 1)}
    widths = [({"Mark": 10, "Location": 22} | LIVE)[one] if isinstance(one, str) else width(one) for one in columns]
    hint = (
        "One connection a row. Dark headings are required and grey ones optional. Select a cell to see what it takes."
    )
    paper = LETTER if is_american(check) else A4
    sheet = book.page(family(check), f"{family(check)} schedule", hint, widths, paper)
    sheet.move_range("A1:A2", cols=1)  # The first column is repeated on each printed page.
    last = HEADING_ROW + ROWS
    for name, column in zip(names, columns, strict=True):
        cell = sheet[f"{letters[name]}{HEADING_ROW}"]
        cell.value, cell.font = column if isinstance(column, str) else heading(column), WHITE
        cell.fill = fill(GREY if column in optional else "2E6B4F" if column in LIVE else INK)
        cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
        if not isinstance(column, str):
            add_help(book, sheet, column, f"{letters[name]}{HEADING_ROW + 1}:{letters[name]}{last}")
    for row in range(HEADING_ROW + 1, last + 1):
        add_row(sheet, check, letters, row)
    for name, value in zip(("Mark", *check.names), ("Example", *check.example.args), strict=False):
        sheet[f"{letters[name]}{HEADING_ROW + 1}"] = value
    for word, (background, ink) in COLOURS.items():
        rule = FormulaRule(
            [f'${letters[status]}{HEADING_ROW + 1}="{word}"'], fill=fill(background), font=Font(color=ink)
        )
        sheet.conditional_formatting.add(f"{letters[utilisation]}{HEADING_ROW + 1}:{letters[status]}{last}", rule)
    sheet.row_dimensions[HEADING_ROW].height = 30
    sheet.freeze_panes = f"B{HEADING_ROW + 1}"
    sheet.auto_filter.ref = f"A{HEADING_ROW}:{letters[notes]}{last}"
    sheet.print_title_rows, sheet.print_title_cols = f"{HEADING_ROW}:{HEADING_ROW}", "A:A"
    sheet.page_setup.orientation, sheet.page_setup.fitToWidth = "landscape", -(-sum(widths) // 165)


def width(arg: Arg) -> int:
    """Enough for the heading's name, and for most of the names in its list."""
    longest = max(map(len, arg.kind.options(tables.load())), default=0)
    return max(8, len(arg.name) + 3, len(arg.unit) + 3, min(longest, 18) + 2)


def add_help(book: Book, sheet: Any, arg: Arg, area: str) -> None:
    """The argument's help as the cells' prompt, and its list, which only offers: other spellings and numbers work."""
    options = arg.kind.options(tables.load())
    validation = DataValidation(allow_blank=True, showInputMessage=True, promptTitle=arg.name, prompt=arg.help[:255])
    if options:
        validation.type, validation.formula1 = "list", book.listed(f"Choices for {arg.name}", options)
    validation.add(area)
    sheet.add_data_validation(validation)


def add_row(sheet: Any, check: Check, letters: dict[str, str], row: int) -> None:
    at = {name: f"{letter}{row}" for name, letter in letters.items()}
    utilisation, status, left_open, notes = (at[name] for name in LIVE)
    for name, address in at.items():
        sheet[address].font, sheet[address].border = BLACK, RULE
        sheet[address].alignment = Alignment(horizontal="left", vertical="top", wrap_text=address in (left_open, notes))
        if name in LIVE:
            sheet[address].fill = fill("F1F5F2")
    for arg in check.args:
        if arg.unit in ("in", "mm"):  # In a General cell, Excel may take 3/4 or 1.5 for a date.
            sheet[at[arg.name]].number_format = "0.0##"
    arguments = ",".join(at[name] for name in check.names)
    required = [at[arg.name] for arg in check.args if arg.required]
    unused = f"COUNTA({required[0]}:{required[-1]})=0"
    sheet[utilisation] = f'=IF({unused},"",{check.name}({arguments}))'
    sheet[status] = f'=IF({unused},"",IF(ISNUMBER({utilisation}),IF({utilisation}<=1,"OK","FAIL"),"INVALID"))'
    sheet[left_open] = f'=IF(ISNUMBER({utilisation}),TIMBER_OPEN("{check.name}",{arguments}),"")'
    sheet[notes] = f'=IF({unused},"",TIMBER_NOTES("{check.name}",{arguments}))'
    sheet[utilisation].number_format, sheet[status].font = UTILISATION_FORMAT, BOLD
