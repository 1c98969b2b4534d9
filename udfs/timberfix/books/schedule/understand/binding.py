"""Which column gives which argument of one family, and what must be asked about the others."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from timberfix.books.schedule.read.table import Ints, Raw, text_of
from timberfix.books.schedule.understand import cells, headings, spare_columns, statements, words
from timberfix.books.schedule.understand.answers import ALL_ROWS, IGNORE, SIGNS, Answers
from timberfix.books.schedule.understand.cells import Source
from timberfix.books.schedule.understand.headings import Heading
from timberfix.books.schedule.understand.layout import Block
from timberfix.books.schedule.understand.questions import Option, Question, ignoring, naming
from timberfix.books.schedule.understand.rows import Rows
from timberfix.books.schedule.understand.spare_columns import Doubt
from timberfix.functions import Arg, Check, units
from timberfix.tables import Release

_TWO_MEANINGS = tuple("tngdm")
"""Letters that engineers use for one thing as a capital and for another in lower case."""
_BESIDE_A_TORSION = ("P", "V2", "V3", "M2", "M3")
_COMPRESSION = "axial compression"
_SHORT_UNITS = {"k": "kips", "t": "tf", "tonf": "tf", "k-ft": "kip-ft", "k-in": "kip-in"}
_SAMPLE, _MOST_OFFERED = 30, 4


class Binding:
    """A block's headings, matched to the arguments `args` of one check for some of its rows.

    `faults` spoil every row, and `missing` does by argument; those given `elsewhere` are not missed. `doubts` and
    `unused` are by column, and matter where it is filled. `constants` are the user's values for all rows. A column
    without a unit is in doubt if a title states another, or one is `stated` elsewhere.
    """

    def __init__(
        self,
        check: Check,
        block: Block,
        rows: Ints,
        tables: Release,
        answers: Answers,
        args: list[Arg] | None = None,
        elsewhere: Collection[str] = (),
        stated: Collection[str] = (),
    ) -> None:
        self.check, self.block, self.rows, self.tables, self.answers = check, block, rows, tables, answers
        self.args = list(check.args) if args is None else args
        self.sources: dict[str, list[Source]] = {name: [] for name in check.names}
        self.faults: list[Question] = []
        self.doubts: dict[int, list[Doubt]] = {}
        self.unused: dict[int, str] = {}
        self._worded: dict[int, cells.Worded] = {}
        texts = (*block.titles, *(note.text for note in block.table.notes if not note.number))
        self._stated_elsewhere = stated
        self._stated = list(dict.fromkeys([*(unit for text in texts for unit in headings.stated_units(text)), *stated]))
        found = {at: one for at, one in block.headings.items() if one.meaning != IGNORE and at not in block.passed}
        self._match(found)
        self._spare = {column: heading for column, heading in found.items() if column not in self.columns}
        self._take_shorthand()
        self._doubt_vague_count()
        lacking = [arg for arg in check.args if not self.sources[arg.name]]
        told = {arg: answers.constant(arg.name) for arg in lacking if args is None or arg.name in check.loads}
        self.constants = {arg.name: value for arg, value in told.items() if value}
        self.absent = absent = [arg for arg in lacking if arg.name not in (*elsewhere, *self.constants)]
        for column, heading in self._spare.items():
            self._sort_spare(column, heading)
        self.offered: set[int] = set()
        """The columns that may give a missing argument. Nothing else is asked about them until that is settled."""
        self.missing = {arg.name: self._missing(arg) for arg in absent if arg.required and arg in self.args}

    @property
    def columns(self) -> set[int]:
        return {source.column for sources in self.sources.values() for source in sources}

    def worded(self, column: int) -> cells.Worded:
        if column not in self._worded:
            self._worded[column] = cells.Worded(self.block.table.columns[column].take(self.rows))
        return self._worded[column]

    def said(self, checked: Rows) -> Iterator[statements.Statement]:
        loads = [source.heading for name in self.check.loads for source in self.sources[name]]
        spare = [at for at in self._spare if not any(doubt.meant for doubt in self.doubts[at])]
        spare += [at for at in self.block.passed if self.block.headings[at].meaning != IGNORE]
        return statements.in_text(self.block, self.rows, loads, {at: self.worded(at) for at in spare}, checked)

    def sample(self, column: int) -> list[Raw]:
        values = self.block.table.columns[column].take(self.rows).values
        return list(islice(filter(cells.holds_something, values), _SAMPLE))

    def _match(self, found: dict[int, Heading]) -> None:
        matched = {column: _argument(self.args, heading, found) for column, heading in found.items()}
        if self.block.code is not None:
            matched[self.block.code] = self.check.args[0]
        loads = {column: arg for column, arg in matched.items() if arg and arg.name in self.check.loads}
        shears = [found[column] for column, arg in loads.items() if arg.name == "V"]
        axes = {headings.axis(heading.key) for heading in shears}
        for column, arg in matched.items():
            heading = found[column]
            if column in loads and not heading.meaning:
                rivals = [found[other] for other, one in loads.items() if one is arg and other != column]
                if self._is_no_load(heading, rivals) or (headings.axis(heading.key) and ("" in axes or len(axes) > 2)):
                    continue
            if arg:
                self._add(arg, column, heading)

    def _is_no_load(self, heading: Heading, rivals: list[Heading]) -> bool:
        """Whether a column that is headed like a load is a resistance, a torsion, or stands beside the design load."""
        if headings.is_resistance(heading):
            return True
        if headings.is_below_design(heading) and not all(map(headings.is_below_design, rivals)):
            return True
        return self._may_be_torsion(heading)

    def _may_be_torsion(self, heading: Heading) -> bool:
        if heading.name != "T" or heading.meaning:
            return False
        others = (headings.parse(other.bare).name for other in self.block.headings.values())
        return headings.is_moment(heading) or (not heading.stated and any(map(_BESIDE_A_TORSION.__contains__, others)))

    def _add(self, arg: Arg, column: int, heading: Heading) -> None:
        source = self._source(arg, column, heading)
        self.sources[arg.name].append(source)
        if arg.name == "V":
            # Only an axis in its heading shows that a second column for V is a component, and no part of a sum.
            source.axis = headings.axis(heading.key) or (headings.last_axis(heading) if heading.meaning else "")
        if sign := SIGNS.get(heading.meaning):
            source.sign = sign
            if "N_c" in self.sources:
                self.sources["N_c"].append(replace(source, sign=-sign))
            elif not self.answers.dismiss(subject := heading.scope + _COMPRESSION):
                option = ignoring(subject, "It is carried by bearing, and checked elsewhere")
                why = f'"{heading.label}" holds a compression, which {self.check.name} does not check'
                self.doubts[column] = [Doubt(Question(heading.label, why, (option,)), partial(cells.has_sign, -sign))]

    def _source(self, arg: Arg, column: int, heading: Heading) -> Source:
        source, label = Source(column, heading), heading.label
        stated = heading.stated if headings.is_action(arg) else heading.units
        has_unit = any(headings.fits(unit, arg.unit) for unit in stated) or not arg.unit
        wanted = f"give it in {arg.unit} or a unit of that kind" if arg.unit else "it has no unit"
        for unit in stated:
            is_told = heading.meaning and has_unit and not headings.may_be_unit(unit)
            is_remark = not arg.kind.numeric or is_told or words.DESIGN.match(words.spaced(unit))
            likely = [
                short if (short := _SHORT_UNITS.get(unit.lower())) and headings.fits(short, arg.unit) else arg.unit
            ]
            if (is_remark and not units.is_unit(unit)) or (arg.unit and headings.fits(unit)):
                continue  # As in `predrill (y/n)`, or a dash in a row of units.
            if not units.is_unit(unit):
                if headings.is_action(arg) and words.below_design(unit) == unit:
                    continue  # `not_design` judges it.
                why = f'heading "{label}": "{unit}" is not a known unit for {arg.name}; {wanted}'
            elif not headings.fits(unit, arg.unit):
                why = f'heading "{label}": {arg.name} cannot be in {unit}; {wanted}'
            elif source.unit and not headings.same_unit(unit, source.unit):
                why = f'heading "{label}" gives two units for {arg.name}; keep one'
                if heading.meaning:
                    why = f'heading "{label}" says {source.unit}, but an answer for it says {unit}'
                likely = [source.unit, unit]
            else:
                source.unit = unit if arg.unit else ""
                continue
            self.faults.append(Question(label, why, (*source.in_units(arg, likely), ignoring(label))))
        for unit in self._stated if arg.unit and not source.unit else ():
            if headings.fits(unit, arg.unit) and not headings.same_unit(unit, arg.unit):
                where = "the schedule" if unit in self._stated_elsewhere else "text on the sheet"
                why = f'heading "{label}" has no unit, and {where} says {unit} where {self.check.name} takes'
                source.doubt = Question(label, f"{why} {arg.unit}", source.in_units(arg, [unit, arg.unit]))
        return source

    def _take_shorthand(self) -> None:
        """American schedules give the side member by its size, and the duration by its factor."""
        args = {arg.name: arg for arg in self.args}
        for source in self.sources.get("side", []) if "t_side" in args and not self.sources["t_side"] else []:
            sample = self.sample(source.column)
            if sample and not source.heading.meaning and all(map(cells.is_a_thickness, sample)):
                self.sources["side"] = [other for other in self.sources["side"] if other is not source]
                self._add(args["t_side"], source.column, source.heading)
        if "method" in args and not self.sources["method"] and not self.sources["duration"]:
            for column in [column for column, heading in self._spare.items() if heading.key == "cd"]:
                self._add(args["duration"], column, self._spare.pop(column))

    def _doubt_vague_count(self) -> None:
        rivals = [one.label for at, one in self._spare.items() if spare_columns.may_count(one) and self.sample(at)]
        for source in self.sources.get("n", []) if rivals else []:
            if source.heading.key in words.VAGUE_COUNT_KEYS:
                label = source.heading.label
                why = f'"{label}" may count fasteners or connections, and so may "{rivals[0]}"'
                options = (naming(f"{one} is the number of fasteners", (one, "n")) for one in (*rivals, label))
                self.faults.append(Question(label, why, tuple(options)))

    def _sort_spare(self, column: int, heading: Heading) -> None:
        others = headings.arguments(heading.key)
        foreign = [arg for arg in others if arg.name not in self.check.names and _argument([arg], heading, self._spare)]
        if self._may_be_torsion(heading):
            options = [naming("It is the tension", (heading.label, "T"))] * (not headings.is_moment(heading))
            why = f'"{heading.label}" may be a torsion, which {self.check.name} does not check'
            question = Question(heading.label, why, (*options, ignoring(heading.label)))
            self.doubts[column] = [Doubt(question, cells.holds_a_load)]
            return
        own = _argument([arg for arg in self.check.args[1:] if arg not in self.args], heading, self._spare)
        if own and not headings.is_force(heading):
            why = f'"{heading.label}" is not read: only the schedule gives {own.name}'
            self.doubts[column] = [
                Doubt(Question(heading.label, why, (ignoring(heading.label),)), cells.holds_something)
            ]
            return
        optional = [arg for arg in self.args if not arg.required]
        names_rows, could_give = column in self.block.labels, partial(self._could_give, column)
        spare = spare_columns.sort(heading, self.check, optional, foreign, names_rows=names_rows, could_give=could_give)
        self.doubts[column] = spare.doubts
        if spare.is_noted:
            self.unused[column] = heading.text

    def _could_give(self, column: int, arg: Arg) -> bool:
        """Not if its cells are words, and the argument is a number."""
        texts = [text_of(cell) for cell in self.sample(column)]
        is_read = (not text[:1].isalpha() or cells.could_be(arg, "", text, self.tables) for text in texts)
        return not arg.kind.numeric or any(is_read)

    def _missing(self, arg: Arg) -> Question:
        likely = dict(islice(self._likely(arg), _MOST_OFFERED))
        self.offered |= set(likely)
        why = f"no column gives {arg.name}, which {self.check.name} needs"
        if not likely:
            has_forces = any(map(headings.is_force, self._spare.values()))
            example = f"{arg.name} [{arg.unit}]" if arg.unit else arg.name
            zeros = ", with 0 where there is no such load" * (arg.name in self.check.loads and not has_forces)
            is_beside_a_load = zeros and any(self.sources[name] for name in self.check.loads)
            value = "0" if is_beside_a_load else statements.stated_value(self.block, arg.name)
            options = [statements.for_all_rows(arg.name, value)] if value else []
            if not value and arg.name == "duration" and len(self.args) == len(self.check.args):
                options = [statements.for_all_rows(arg.name, one) for one in arg.kind.options(self.tables)]
            hint = f'--column "HEADING={arg.name}"  (A column under another heading gives it)' * (
                not has_forces or arg.name not in self.check.loads
            )
            if not value and arg.name not in self.check.loads:
                hint += f' or --column "{ALL_ROWS}{arg.name}=VALUE"  (Every row has the same)'
            return Question(arg.name, f'{why}; add a column "{example}"{zeros}', tuple(options), hint=hint)
        names = ", ".join(f'"{heading.label}"' for heading in likely.values())
        return Question(arg.name, f"{why}; it may be {names}", tuple(_offers(arg, list(likely.values()))))

    def _likely(self, arg: Arg) -> Iterator[tuple[int, Heading]]:
        """The spare columns that could give an argument: first by their headings, and then by their cells."""
        spare = {at: one for at, one in self._spare.items() if not one.meaning and at != self.block.mark}
        is_load = arg.name in self.check.loads
        if is_load:
            spare = {
                at: one
                for at, one in spare.items()
                if _could_be_load(one, arg, self.check) and not self._may_be_torsion(one)
            }
        near = [at for at, one in spare.items() if one.key in headings.spellings(arg) or headings.nearly(one, arg)]
        near += [at for at, one in spare.items() if one.text.startswith((f"{arg.name} ", f"{arg.name}_"))]
        near += [at for at, one in spare.items() if is_load and headings.is_force(one)]
        for column, heading in spare.items() if not (is_load and near) else ():
            text, sample = words.spaced(heading.bare), self.sample(column)
            is_text = not any(map(cells.holds_a_figure, sample)) and not is_load
            if sample and (is_text or not (words.BOOKKEEPING.search(text) or words.HARMLESS.search(text))):
                unit = next(filter(units.is_unit, heading.units), "")
                if (not unit or headings.fits(unit, arg.unit)) and all(
                    cells.could_be(arg, unit, text_of(cell), self.tables) for cell in sample
                ):
                    near.append(column)
        return ((column, spare[column]) for column in dict.fromkeys(near))


def _could_be_load(heading: Heading, arg: Arg, check: Check) -> bool:
    if headings.is_resistance(heading) or ("method" not in check.names and headings.is_below_design(heading)):
        return False
    if headings.is_moment(heading) != headings.fits(arg.unit, "kN·m"):
        return False
    if arg.name == "V":
        return heading.key == "fx" or not words.AXIAL_KEY.fullmatch(heading.key)
    return not headings.axis(heading.key)


def _offers(arg: Arg, likely: list[Heading]) -> Iterator[Option]:
    components = [heading.label for heading in likely if headings.last_axis(heading)][-2:]
    if arg.name == "V" and len(components) == 2:
        yield naming(f"{' and '.join(components)} are its components", *zip(components, ("Vy", "Vz"), strict=True))
    for heading in likely:
        is_signed = words.AXIAL_KEY.fullmatch(heading.key) or headings.last_axis(heading)
        if arg.name in ("T", "N_c") and is_signed:
            yield from spare_columns.axial_options(heading.label)
        else:
            yield naming(f"{heading.label} is {arg.name}", (heading.label, arg.name))


def _argument(args: list[Arg], heading: Heading, found: dict[int, Heading]) -> Arg | None:
    """The argument that a heading names. Letter case decides only for a symbol that has two meanings."""
    candidates = [arg for arg in args if heading.key in headings.spellings(arg)]
    for unit in heading.units if not heading.meaning and heading.key not in _TWO_MEANINGS else ():
        if headings.takes(heading, unit):  # F_v is a shear in lbf, and a strength in psi.
            candidates = [arg for arg in candidates if headings.fits(unit, arg.unit)]
    exact = next((arg for arg in candidates if heading.name == headings.squeezed(arg.name)), None)
    if heading.meaning or not candidates:
        return exact or next((arg for arg in candidates if headings.axis(heading.key)), None)
    if heading.key in words.VAGUE_COUNT_KEYS and _has_plainer_count(found):
        return None
    if heading.key == "my" and _is_bending(heading):
        return None
    if exact or heading.key not in _TWO_MEANINGS:
        return exact or candidates[0]
    return next((arg for arg in candidates if _same_symbol(arg, heading, found)), None)


def _is_bending(heading: Heading) -> bool:
    """Whether `My` is a moment on the connection, and not M_y, the yield moment of a screw."""
    if any(headings.same_unit(unit, "N·mm") for unit in heading.stated):
        return False
    return "_" not in heading.bare or any(headings.same_unit(unit, "kN·m") for unit in heading.stated)


def _has_plainer_count(found: dict[int, Heading]) -> bool:
    others = [one for one in found.values() if one.key not in words.VAGUE_COUNT_KEYS and one.name != "N"]
    return any(arg.name == "n" for one in others for arg in headings.arguments(one.key))


def _same_symbol(arg: Arg, heading: Heading, found: dict[int, Heading]) -> bool:
    """Whether `t` is T, or `N` is n: a unit tells, and otherwise the other headings do."""
    stated = [unit for unit in heading.stated if units.is_unit(unit)]
    if stated:
        return headings.fits(stated[0], arg.unit)
    others = [other for other in found.values() if other is not heading]
    if heading.name == "N":  # Beside another count or a shear's component, it is the axial force.
        return not any(
            headings.axis(one.key) or any(arg.name == "n" for arg in headings.arguments(one.key)) for one in others
        )
    names = [other.name for other in others]
    return arg.name not in names and not (heading.name == "t" and "V" in names)


def doubt_shared_columns(bindings: list[Binding]) -> None:
    """A column without a unit cannot serve families that take different units."""
    users: dict[int, list[tuple[Arg, Source]]] = {}
    for binding in bindings if len(bindings) > 1 else ():
        for arg in binding.check.args:
            for source in binding.sources[arg.name]:
                if arg.unit and not source.unit and binding.sample(source.column):
                    users.setdefault(source.column, []).append((arg, source))
    for sharing in users.values():
        taken = sorted({arg.unit for arg, _ in sharing})
        for arg, source in sharing if len(taken) > 1 else ():
            label = source.heading.label
            why = f'heading "{label}" has no unit, and its rows\' families take {" and ".join(taken)}'
            source.doubt = Question(label, why, source.in_units(arg, taken))
