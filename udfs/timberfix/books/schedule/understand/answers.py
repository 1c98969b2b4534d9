"""What the user has said that columns mean: on the command line, in the workbook, or in an office's file."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from timberfix.books.schedule.understand import headings
from timberfix.books.schedule.understand.headings import Heading
from timberfix.books.schedule.understand.questions import UNQUOTABLE
from timberfix.errors import FileError, Unreadable
from timberfix.functions import checks, units
from timberfix.rules.lookup import quoted, unknown
from timberfix.tables.delimited import decode

IGNORE, MARK, CASE = "ignore", "mark", "case"
SIGNS = {"+T": 1, "-T": -1}
"""An axial force, by the sign that a tension has."""
DURATION_OF = "duration of "
"""Starts an answer that gives load cases their duration."""
ALL_ROWS = "all rows: "
"""Starts an answer that gives an argument one value, where no cell gives it. A load can only be 0."""
FORCES_OF = "forces of "
"""Starts the dismissal of a mark that only the table of forces has."""
SCOPE = "forces: "
"""Starts an answer that concerns the table of forces alone."""

Pairs = Iterable[tuple[str, str]]
_Layer = dict[str, tuple[str, str]]
_BOUNDED = re.compile(r"ignore up to (\d+(?:\.\d+)?(?:e[+-]\d+)?)")
_LONGEST_FILE = 1_000_000
_SEEN = re.compile("that sheet .+ is new")


class Answers:
    """Headings with their meanings. Those `given` win over the `remembered`, and these over the `office`'s."""

    def __init__(self, given: Pairs = (), remembered: Pairs = (), office: Pairs = ()) -> None:
        remembered, office = list(remembered), list(office)
        bounds = ((text, _BOUNDED.fullmatch(meaning)) for text, meaning in (*office, *remembered))
        self._bounds = {_key(text): float(found[1]) for text, found in bounds if found}
        self._outgrown: dict[str, None] = {}
        self._given, self._remembered, self._office = map(_layer, (given, remembered, office))
        self._layers = self._given, self._remembered, self._office
        self.used: dict[str, str] = {}
        self._overruled: dict[tuple[str, str], None] = {}
        self._fitting: set[str] = set()
        self._quiet: set[str] = set()
        self._reserved: set[str] = set()
        self._sheet: str | None = None
        self._recalled: dict[str, dict[tuple[str, str], None]] = {}
        """For each sheet of the schedule, the answers that only the workbook's memory gave it."""
        self._seen: list[str] = []
        self._texts: dict[str, set[str]] = {}
        """For each answer that dismissed a text, the scopes in which it did."""

    @contextmanager
    def on(self, sheet: str) -> Iterator[None]:
        """While a sheet of the schedule is read or checked."""
        self._sheet = sheet
        try:
            yield
        finally:
            self._sheet = None

    def _use(self, pair: tuple[str, str]) -> None:
        self.used[pair[0]], key = pair[1], _key(pair[0])
        is_repeated = any(layer.get(key, ("", ""))[1] == pair[1] for layer in (self._given, self._office))
        if self._sheet is not None and not is_repeated:
            self._recalled.setdefault(self._sheet, {})[pair] = None

    def unconfirmed(self, sheet: str) -> list[tuple[str, str]]:
        """The remembered answers that served a sheet for which they were not given. Otherwise the sheet is noted.

        A workbook that has noted no sheet is from an earlier release, and its answers are for all that it has.
        """
        notes_sheets = any(_SEEN.fullmatch(text) for text, _ in self._remembered.values())
        if notes_sheets and not self.dismiss(new_sheet(sheet), quietly=True) and sheet in self._recalled:
            return list(self._recalled[sheet])
        self._seen.append(new_sheet(sheet))
        return []

    def dismiss_text(self, scope: str, *texts: str) -> bool:
        """Whether the user has dismissed a text that stands in the schedule, or in the `scope` of the forces."""
        if scope and self.dismiss(*(scope + text for text in texts if text)):
            return True
        if (found := self._find(texts)) and self.dismiss(*texts):
            self._texts.setdefault(found[0], set()).add(scope)
            return True
        return False

    def dismissed_twice(self) -> list[str]:
        """The texts that one answer dismissed in both the schedule and the forces."""
        return [text for text, scopes in self._texts.items() if len(scopes) > 1]

    def reserve(self, found: Iterable[Heading]) -> None:
        """Keep the answers for a schedule's columns from their namesakes among the forces, unless they name rows."""
        self._reserved |= {_key(label) for one in found if one.meaning not in (MARK, CASE) for label in one.labels}

    def _find(self, texts: Iterable[str]) -> tuple[str, str] | None:
        keys = [_key(text) for text in texts] if any(self._layers) else []
        found = [layer[key] for layer in self._layers for key in keys if key in layer]
        self._overruled |= {other: None for other in found[1:] if other[1] != found[0][1]}
        return found[0] if found else None

    def parse(self, text: str, scope: str = "") -> Heading:
        """A heading as far as its own cell tells, so that a row in any language is known to be the headings."""
        heading = headings.parse(text)._replace(scope=scope) if scope else headings.parse(text)
        keys = [_key(one) for one in heading.labels] if any(self._layers) else []
        meaning = next((layer[key][1] for layer in self._layers for key in keys if key in layer), IGNORE)
        return heading if meaning == IGNORE else heading._replace(name=_name(meaning))

    def applied(self, heading: Heading, largest: Callable[[], float]) -> Heading:
        """A whole heading, with the user's meaning. Forces are dismissed up to the `largest` that the user saw."""
        labels = [label for label in heading.labels if not (heading.scope and _key(label) in self._reserved)]
        if not (found := self._find(labels)):
            return heading
        if found[1] == IGNORE and headings.is_force(heading) and not headings.is_resistance(heading):
            key = _key(found[0])
            if key in self._given:
                self._bounds[key] = max(largest(), self._bounds.get(key, 0.0))
            elif key in self._bounds and largest() > self._bounds[key]:
                self._outgrown[f'"{heading.label}" was dismissed up to {self._bounds[key]:g}, and now holds more.'] = (
                    None
                )
                return heading
        self._use(found)
        word, unit = _parts(meaning := found[1])
        name = "" if word == IGNORE else _name(meaning)
        is_for_it = found in self._given.values() and _key(found[0]) == _key(heading.label)
        seen = headings.parse(found[0]).units  # An answer's unit overrules only a unit that its author saw.
        unseen = [one for one in heading.stated if not is_for_it and one not in seen and headings.may_be_unit(one)]
        return heading._replace(name=name, meaning=word, units=(*unseen, unit) if unit else heading.units)

    def constant(self, name: str) -> str | None:
        """The value that the user gave an argument for all rows."""
        if found := self._find([ALL_ROWS + name]):
            self._use(found)
        return found[1] if found else None

    def dismiss_once(self, text: str, named: Iterable[str]) -> bool:
        """Whether this run's options dismiss a whole kind of thing. A workbook remembers only those `named`."""
        if (found := self._given.get(_key(text))) and found[1] == IGNORE:
            self._quiet.add(found[0])
            self._remembered |= {_key(one): (one, IGNORE) for one in named}
        return bool(found and found[1] == IGNORE)

    def dismiss(self, *texts: str, quietly: bool = False) -> bool:
        """Whether the user has dismissed a text, a sheet or the like. If `quietly`, the caller reports it."""
        found = self._find(texts)
        if found and found[1] == IGNORE:
            self._use(found)
            self._quiet.update([found[0]] * quietly)
        return bool(found and found[1] == IGNORE)

    @property
    def durations(self) -> list[tuple[str, str]]:
        return [pair for layer in self._layers for pair in layer.values() if pair[0].startswith(DURATION_OF)]

    def _fits(self, case: str) -> list[tuple[str, str]]:
        """The answers for a case: that with its very name, and then each pattern in which `*` stands for any text."""
        name = _key(DURATION_OF + literally(case))
        found = [
            one for one in self.durations if re.fullmatch(".*".join(map(re.escape, _key(one[0]).split("*"))), name)
        ]
        self._fitting.update(text for text, _ in found)
        return sorted(found, key=lambda one: literally(_key(one[0])) != name)

    def duration(self, case: str) -> str | None:
        for text, duration in self._fits(case):
            self.used[text] = duration
            return duration
        return None

    def names_case(self, case: str) -> bool:
        """Whether a case has its duration from an answer that is not for just any case."""
        return any(text != f"{DURATION_OF}*" for text, _ in self._fits(case)[:1])

    def to_remember(self) -> list[str]:
        """The lines that a workbook keeps, in the order in which they count."""
        kept: _Layer = {}
        for layer in self._layers:
            for key, pair in layer.items():
                if self.used.get(pair[0]) == pair[1] or (layer is self._remembered and pair not in self._overruled):
                    kept.setdefault(key, pair)
        sheets = {_key(text): (text, IGNORE) for text in self._seen}
        if any(not _SEEN.fullmatch(text) for text, _ in kept.values()):
            kept = sheets | kept
        bounds = {key: f" up to {size:.15g}" for key, size in self._bounds.items()}
        return [
            f"{text} = {meaning}{bounds.get(key, '') * (meaning == IGNORE)}" for key, (text, meaning) in kept.items()
        ]

    def remarks(self) -> Iterator[str]:
        if used := [pair for pair in self.used.items() if pair[0] not in self._quiet]:
            yield f"Answers used: {'; '.join(map(' = '.join, used))}."
        yield from self._outgrown
        if self._overruled:
            yield f"Answers overruled by those: {'; '.join(map(' = '.join, self._overruled))}."
        idle = [pair for pair in self._given.values() if self._is_idle(pair)]
        if idle:
            yield f"Answers that match nothing: {'; '.join(map(' = '.join, idle))}."

    def _is_idle(self, pair: tuple[str, str]) -> bool:
        return pair[0] not in self.used and pair[0] not in self._quiet and pair not in self._overruled

    def idle(self, *, has_cases: bool) -> list[tuple[str, str]]:
        """The answers that were meant to be used and were not. `*` may be left with no case by the others."""
        found = [pair for pair in self._given.values() if pair[1] != IGNORE and self._is_idle(pair)]
        if has_cases:
            kept = (pair for key, pair in self._remembered.items() if key not in self._given)
            found += [pair for pair in kept if pair[0].startswith(DURATION_OF) and pair[0] not in self._fitting]
        is_served = any(text.startswith(DURATION_OF) for text in self.used)
        return [
            pair for pair in found if pair[0] != f"{DURATION_OF}*" or (not is_served and pair in self._given.values())
        ]


def new_sheet(name: str) -> str:
    """What is dismissed to let a workbook's answers hold for one of its sheets."""
    return f"that sheet {name} is new"


def literally(case: str) -> str:
    """A case's name as an answer for that case alone: the `*` of `1.35*G` would stand for any text."""
    return case.translate(UNQUOTABLE).replace("*", "×")


def pairs(items: Mapping[str, str] | Iterable[str] | None) -> list[tuple[str, str]]:
    """From a mapping, or from texts such as `Qty=n`."""
    if isinstance(items, Mapping):
        return [(str(heading), str(meaning)) for heading, meaning in items.items()]
    found = []
    for text in [items] if isinstance(items, str) else items or ():
        heading, _, meaning = text.rpartition("=")
        if not heading.strip() or not meaning.strip():
            raise Unreadable(f'{quoted(text)} must be a name, "=" and what it means, as in "Qty=n"')
        found.append((heading.strip(), meaning.strip()))
    return found


def in_lines(lines: Iterable[str], source: str) -> list[tuple[str, str]]:
    """A line is `HEADING = MEANING`. One that starts with `#` and has no `=` is a comment."""
    try:
        found = pairs(line for line in map(str.strip, lines) if line and ("=" in line or line[0] != "#"))
        _layer(found)
    except Unreadable as error:
        raise FileError(f"cannot read the answers in {source}: {error}") from None
    return found


def in_file(path: Path) -> list[tuple[str, str]]:
    try:
        if path.stat().st_size > _LONGEST_FILE or not path.is_file():
            raise FileError("it is not a short text file")
        text, _ = decode(path.read_bytes(), None)
    except (OSError, FileError) as error:
        raise FileError(f"cannot read the answers in {path}: {getattr(error, 'strerror', error)}") from None
    return in_lines(text.splitlines(), str(path))


def _layer(found: Pairs) -> _Layer:
    layer: _Layer = {}
    for heading, meaning in found:
        pair = " ".join(heading.split()), meaning if heading.startswith((DURATION_OF, ALL_ROWS)) else _settled(meaning)
        if (heading := pair[0]).startswith(ALL_ROWS):
            name, names = heading.removeprefix(ALL_ROWS), dict.fromkeys(name for one in checks() for name in one.names)
            if name not in names:
                raise Unreadable(str(unknown("the argument", name, list(names))))
            if meaning != "0" and any(name in one.loads for one in checks()):
                raise Unreadable(f"{quoted(heading)} can only be 0; give a load in a column")
        if layer.setdefault(_key(heading), pair)[1] != pair[1]:
            raise Unreadable(f"{quoted(heading)} is given two meanings, {layer[_key(heading)][1]} and {pair[1]}")
    return layer


def _key(text: str) -> str:
    """Letter case counts only in a single letter, where N is not n."""
    if text.startswith(ALL_ROWS):
        return text
    if text.startswith((DURATION_OF, FORCES_OF)) or _SEEN.fullmatch(text):
        return " ".join(text.translate(UNQUOTABLE).casefold().split())
    key = headings.squeezed(unicodedata.normalize("NFKC", text).translate(UNQUOTABLE))
    return key if len(key) == 1 else key.casefold()


def _parts(meaning: str) -> tuple[str, str]:
    word, _, unit = meaning.replace("(", "[").partition("[")
    return word.strip().replace("−", "-"), unit.strip("]) ")


def _name(meaning: str) -> str:
    return headings.squeezed(_parts(meaning)[0].lstrip("+-"))


def _settled(meaning: str) -> str:
    """A meaning in the one spelling that the rest of the code knows."""
    word, unit = _parts(IGNORE if _BOUNDED.fullmatch(meaning) else meaning)
    names = [IGNORE, MARK, CASE, *SIGNS, "Vy", "Vz", *dict.fromkeys(name for one in checks() for name in one.names)]
    if word == "N":
        raise Unreadable('an axial force needs its sign: write "+T" if tension is positive, or "-T" if it is negative')
    key = headings.parse(word).key if word[:1].isalpha() else ""
    named = [word.upper()] if headings.axis(key) else [arg.name for arg in headings.arguments(key)]
    alike = [name for name in names if name == word] or [name for name in names if name.lower() == word.lower()]
    if len(set(alike or named)) != 1:
        raise Unreadable(str(unknown("the meaning", word, names)))
    if unit and not units.is_unit(unit):
        raise Unreadable(f"{quoted(unit)} in {quoted(meaning)} is not a known unit")
    return (alike or named)[0] + (f" [{unit}]" if unit else "")
