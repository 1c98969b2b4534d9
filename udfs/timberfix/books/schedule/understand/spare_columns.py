"""The one rule, for a column that gives no argument: unless it is plainly harmless, a filled cell stops its row."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from timberfix.books.schedule.read.table import Raw, text_of
from timberfix.books.schedule.understand import cells, figures, headings, words
from timberfix.books.schedule.understand.headings import Heading
from timberfix.books.schedule.understand.questions import Option, Question, ignoring, naming
from timberfix.functions import Arg, Check, units

_CONDITIONS = ("wet", "temperature", "service_class")
_ALSO_LOADS = ("D", "L", "H")
"""Dead, live and horizontal loads, as well as other families' dimensions."""
_DRY_CLASS = re.compile(r"\D*[12]")
_WEIGHTY = re.compile(r".*(spacing|angle|factor|thickness)")
_NO_FORCE = re.compile(r"[%€$£]|[cm]?m[23²³]|(?:sq|cu)\.? ?\w+|h|hrs?")


class Doubt(NamedTuple):
    """A row stops if its cell `matters`, unless it fills one of the arguments that the column is `meant` for."""

    question: Question
    matters: Callable[[Raw], bool]
    meant: tuple[Arg, ...] = ()


class Spare(NamedTuple):
    """`is_noted` if the user may well take the column to be part of the check."""

    doubts: list[Doubt]
    is_noted: bool = False


def sort(
    heading: Heading,
    check: Check,
    optional: list[Arg],
    foreign: list[Arg],
    *,
    names_rows: bool,
    could_give: Callable[[Arg], bool],
) -> Spare:
    """What a column may be. `optional` are the arguments that it may name, and `foreign` those of other checks."""
    text, label = words.spaced(heading.bare), heading.label

    def doubt(why: str, matters: Callable[[Raw], bool], *options: Option, meant: tuple[Arg, ...] = ()) -> list[Doubt]:
        return [Doubt(Question(label, f'"{label}" {why}', (*options, ignoring(label))), matters, meant)]

    load = f"may hold a load that {check.name} does not check"
    if headings.is_resistance(heading):
        load = "holds a force, though it looks like a resistance and not a load"
    elif "method" not in check.names and headings.is_below_design(heading):
        load = "holds a characteristic or service load, and only design loads are checked"
    as_load = force_options(heading, check)
    in_cells = doubt(load, cells.shows_a_force, *as_load)
    if headings.has_force_unit(heading) or any(headings.is_action(arg) for arg in foreign):
        return Spare(doubt(load, cells.holds_a_load, *as_load))
    if heading.meaning or words.CASE_KEY.fullmatch(heading.key) or words.BASIS_KEY.fullmatch(heading.key):
        return Spare(in_cells, bool(foreign))
    if meant := _meant(heading, optional, is_foreign=bool(foreign)):
        why = f"may stand for {' or '.join(arg.name for arg in meant)} of {check.name}"
        options = [naming(f"It is {arg.name}", (label, arg.name)) for arg in meant if could_give(arg)]
        if not options:
            why += f', but not with these cells; add a column "{meant[0].name}" ({meant[0].help})'
        return Spare(doubt(why, cells.may_matter, *options, meant=meant) + in_cells, True)
    for key, matters in ((words.SCALING_KEY, cells.holds_a_load), (words.MULTIPLIER_KEY, _is_a_factor)):
        if key.fullmatch(heading.key):
            return Spare(doubt(f"may change the loads, and {check.name} does not take it", matters))
    has_unit = any(map(_is_no_force, heading.units))
    is_symbol = headings.is_force_symbol(heading) or heading.name in _ALSO_LOADS
    if is_symbol and not has_unit and heading.key not in words.MARK_KEYS:
        if not foreign or heading.name in _ALSO_LOADS:
            return Spare(doubt(load, cells.holds_a_load, *as_load))
        return Spare(doubt(load, lambda cell: (cells.number_in(cell) or 0) > 1.2, *as_load), True)  # No gravity.
    condition = f"may be a condition of service that {check.name} does not take"
    if conditions := [arg.name for arg in foreign if arg.name in _CONDITIONS]:
        option = naming(f"It is {conditions[0]}, for the products that take it", (label, conditions[0]))
        is_class = conditions[0] == "service_class"
        return Spare(doubt(condition, _is_wet_class if is_class else cells.may_matter, option), True)
    if foreign or heading.key in words.VAGUE_COUNT_KEYS or heading.name == "t":
        return Spare(in_cells, True)
    has_symbol = any(map(words.FORCE_SYMBOL.fullmatch, words.split(heading.bare)))
    if words.BOOKKEEPING.search(text) or counts_connections(heading):
        may_be_force = (words.FORCE.search(text) or has_symbol) and not words.ABOUT_A_FORCE.search(text)
        return Spare(doubt(load, cells.holds_a_figure, *as_load) if may_be_force else in_cells)
    if words.CONDITION.search(text):
        return Spare(doubt(condition, cells.may_matter), True)
    if words.MASS.search(text) and not words.FORCE.search(text) and "/" not in "".join(heading.units):
        why = f"holds {figures.HEAVY} kg or more, which may be a load that {check.name} does not check"
        return Spare(doubt(why, partial(_is_heavy, "".join(heading.units[:1]))) + in_cells)
    if has_unit or (_WEIGHTY.fullmatch(heading.key) and "factor" not in heading.key):
        return Spare(in_cells, bool(_WEIGHTY.fullmatch(heading.key)))
    as_count = [naming("It is the number of fasteners", (label, "n"))] * ("n" in check.names)
    if words.FORCE.search(text) and not names_rows:
        in_words = doubt(f"says something of the loads that {check.name} does not take", _is_a_word)
        return Spare(doubt(load, cells.holds_a_digit, *as_load) + in_words)
    if words.FORCE.search(text) or has_symbol:
        return Spare(doubt(load, cells.holds_a_digit, *as_load))
    if words.COUNT.search(text):
        return Spare(doubt("may count the fasteners", cells.holds_a_digit, *as_count))
    if names_rows or words.HARMLESS.search(text):
        return Spare(in_cells)
    unknown = doubt("is not known, and may be a force or a count", cells.holds_a_figure, *as_load, *as_count)
    return Spare(unknown + doubt(condition, cells.shows_a_condition))


def counts_connections(heading: Heading) -> bool:
    text = words.spaced(heading.bare)
    return bool(words.CONNECTIONS.search(text)) and not words.FORCE.search(text) and "screws" not in text


def may_count(heading: Heading) -> bool:
    """Whether a heading may be that of a count, of fasteners or of connections."""
    text = words.spaced(heading.bare)
    return bool(words.COUNT.search(text) or counts_connections(heading)) and not words.BOOKKEEPING.search(text)


def force_options(heading: Heading, check: Check) -> list[Option]:
    """The loads that a column could be, beside those that other columns give."""
    label = heading.label
    if headings.is_resistance(heading) or ("method" not in check.names and headings.is_below_design(heading)):
        return []
    if headings.is_moment(heading):
        return [naming("It is the moment M", (label, "M"))] * ("M" in check.names)
    shear = [naming("It is a further component of the shear", (label, "Vz" if heading.key[-1:] == "z" else "Vy"))]
    if headings.axis(heading.key):
        return shear
    return shear * (not words.AXIAL_KEY.fullmatch(heading.key)) + axial_options(label)


def axial_options(label: str) -> list[Option]:
    return [
        naming(f"{label} is the axial force, and tension is {sign}", (label, meaning))
        for sign, meaning in (("positive", "+T"), ("negative", "-T"))
    ]


def _meant(heading: Heading, optional: list[Arg], *, is_foreign: bool) -> tuple[Arg, ...]:
    """The optional arguments that a heading may stand for, in plain words or misspelt."""
    names = " ".join(names for key, names in words.SUBJECT_KEYS.items() if re.fullmatch(key, heading.key)).split()
    found = tuple(arg for arg in optional if arg.name in names)
    if found or is_foreign or words.BOOKKEEPING.fullmatch(heading.key) or words.HARMLESS.fullmatch(heading.key):
        return found
    return tuple(arg for arg in optional if headings.nearly(heading, arg))


def _is_no_force(unit: str) -> bool:
    return bool(_NO_FORCE.fullmatch(unit)) or (units.is_unit(unit) and not headings.fits(unit) and unit[0] != "°")


def _is_a_factor(cell: Raw) -> bool:
    return cells.holds_a_figure(cell) and cells.number_in(cell) != 1


def _is_heavy(unit: str, cell: Raw) -> bool:
    own = re.search(r"[^\W\d]+$", text_of(cell))
    return figures.is_heavy(cells.number_in(cell) or 0, own[0] if own else unit)


def _is_a_word(cell: Raw) -> bool:
    return cells.may_matter(cell) and cells.number_in(cell) != 0 and not cells.holds_a_digit(cell)


def _is_wet_class(cell: Raw) -> bool:
    return cells.holds_something(cell) and not _DRY_CLASS.fullmatch(text_of(cell))
