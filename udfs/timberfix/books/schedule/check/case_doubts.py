"""The one rule, for what only shows when load cases meet their connection."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from timberfix.books.schedule.check.load_cases import Forces
from timberfix.books.schedule.read.table import Column, Floats, Ints
from timberfix.books.schedule.understand import words
from timberfix.books.schedule.understand.answers import Answers, literally
from timberfix.books.schedule.understand.binding import Binding
from timberfix.books.schedule.understand.questions import Option, Question, ignoring, ignoring_all
from timberfix.books.schedule.understand.reading import Reading
from timberfix.books.schedule.understand.rows import Rows

Doubts = Iterator[tuple[Any, Question]]
"""The rows to stop, and the question."""

_DIRECTION = "direction of V"
_SAME_DIRECTION = 5.0
"""Degrees."""
_ASKED_AT_ONCE = 3


def single_actions(forces: Forces, names: Column, reading: Reading) -> Doubts:
    """Cases that are named like one action, and so may be neither factored nor summed.

    The permanent load alone is a combination beside sums such as `D+L`, and so is a lone action under `V_Ed`.
    """
    binding, answers = reading.binding, reading.binding.answers
    spaced = {name: words.spaced(name) for name in names.values}
    single = [name for name, text in spaced.items() if words.SINGLE_ACTION.fullmatch(text)]
    if any("+" in name for name in spaced):
        single = [name for name in single if not _is_permanent(spaced[name])]
    elif forces.numbers_single_cases and all(map(str.isdigit, spaced)):
        single = list(spaced)
    loads = [source.heading for name in binding.check.loads for source in binding.sources[name]]
    is_alone = len(spaced) == 1 and not forces.is_one_of_several
    if is_alone and all(words.DESIGN_LOAD.search(words.spaced(f"{one.group} {one.text}")) for one in loads):
        return
    if single := [name for name in single if not answers.dismiss(f"case {name}")]:
        listed = ", ".join(f'"{name}"' for name in single[:8]) + ", …" * (len(single) > 8)
        what = "single load cases" if len(single) > 1 else "a single load case"
        why = f"{listed} may be {what}, and nothing is factored or summed here; give the combinations"
        option = ignoring_all([f"case {name}" for name in single], "Each is a whole design combination")
        yield names.where(set(single).__contains__), Question("case", why, (option,))


def _is_permanent(spaced: str) -> bool:
    return bool(words.PERMANENT.search(spaced)) and not words.VARIABLE.search(spaced)


def permanent_by_name(names: Column, is_assumed: Any, rows: Rows, answers: Answers) -> Doubts:
    """Cases that are permanent by their names, and have a shorter duration: one meant for any case, or their own."""
    shorter = ~rows.permanent & rows.where("duration", lambda _: True)
    for code in np.unique(names.codes[shorter]).tolist():
        if not _is_permanent(text := words.spaced(name := names.values[code])):
            continue
        why, theirs = f'the case "{name}" is permanent by its name, but not as checked', shorter & (names.codes == code)
        if (flags := theirs & is_assumed).any() and not answers.names_case(name):
            assumed = rows.values["duration"].at(int(flags.argmax()))
            yield flags, Question(name, why, _durations(name, ("permanent", assumed)))
        flags, label = theirs & ~is_assumed, f"the name of case {name}"
        if flags.any() and words.ONLY_PERMANENT.fullmatch(text) and not answers.dismiss(label):
            yield flags, Question(name, why, (ignoring(label, "Its own duration is right"),))


def without_duration(names: Column, durations: Column, binding: Binding) -> Iterator[Question]:
    """The first few cases to which nothing gives a duration."""
    kind = binding.check.args[binding.check.names.index("duration")].kind
    codes = np.unique(names.codes[durations.where(lambda value: value is None)])
    for name in list(dict.fromkeys(names.values[codes]))[:_ASKED_AT_ONCE]:
        yield Question(name, f'the case "{name}" has no duration', _durations(name, kind.options(binding.tables)))


def _durations(case: str, choices: Iterable[str]) -> tuple[Option, ...]:
    return tuple(Option(f"Its duration is {one}", ("--duration", f"{literally(case)}={one}")) for one in choices)


def loads_left_out(own: Reading, theirs: Reading, owners: Ints) -> Doubts:
    """A load that only the schedule gives may act together with each case."""
    for name, sizes in own.loads.items():
        flags, label = sizes[owners] > 0, f"{name} in the cases"
        is_absent = not theirs.binding.sources[name] and name not in theirs.binding.missing
        if is_absent and flags.any() and not own.binding.answers.dismiss(label):
            why = f"the schedule gives {name}, but the cases have none; if it acts with them, give them a column {name}"
            yield flags, Question(name, why, (ignoring(label, f"The schedule's {name} acts alone, as one more case"),))


def turning_shear(directions: Floats, owners: Ints, rows: Rows, answers: Answers) -> Doubts:
    """One `alpha` cannot hold for shears in several directions, and 0 hardly does for one that is oblique."""
    least, most = np.full((2, int(owners.max(initial=0)) + 1), np.nan)
    np.fmin.at(least, owners, directions)
    np.fmax.at(most, owners, directions)
    flags = ((most - least)[owners] > _SAME_DIRECTION) & rows.where("alpha", lambda _: True)
    flags |= (abs(directions - 45) < 45 - _SAME_DIRECTION) & rows.where("alpha", lambda alpha: alpha == 0)
    if flags.any() and not answers.dismiss(_DIRECTION):
        why = "the components of V point in a direction that alpha may not fit; give each load its own alpha"
        yield flags, Question("alpha", why, (ignoring(_DIRECTION, "The given alpha holds for every load"),))
