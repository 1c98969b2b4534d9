"""One call's working on a sheet: the result, the inputs, the table values, each step as a formula, and the remarks."""

import re
from collections.abc import Sequence
from functools import partial

from timberfix.books.live import looks
from timberfix.books.live.formulas import Formulas, literal
from timberfix.books.live.guards import ONE_CELL, Guards, aside, linked
from timberfix.books.live.layout import CLAUSE, TEXT, VALUE, across, arranged
from timberfix.books.live.looks import ASIDE, GIVEN, LINE, PARAGRAPH
from timberfix.books.live.measuring import height
from timberfix.books.live.notation import written
from timberfix.books.live.steps import Steps
from timberfix.books.live.tabs import Operand, Tab, absolute
from timberfix.books.recalc.calls import outgoing
from timberfix.books.xlsx import Area, cell_name
from timberfix.functions import Check
from timberfix.functions.cells import is_blank
from timberfix.functions.declaration import Arg, Function
from timberfix.functions.explanation import MEANING_OF_BASIS, Explanation
from timberfix.rules import expressions
from timberfix.rules.expressions import INPUT, Node
from timberfix.rules.interaction import passes
from timberfix.rules.recording import NOTE, OPEN, UNCHECKED
from timberfix.rules.working import Step
from timberfix.tables import Release

_ADVICE = re.compile(r"[;:] |, such as |, or (?:a|its) |, to be checked|, from ")
_HEADINGS = 50
"""The height of the bands of the steps and the remarks, and of a notice."""
_LIMITS = "Each limit, such as a least distance, is tested right of this page. A result shows only while all are met."
BUT_OPEN, UNDECIDED = ", but something is open", "Not known: other load cases"


def _default(arg: Arg) -> float | str:
    """The number that a blank stands for, or else an empty text."""
    return float(arg.default) if arg.kind.numeric and type(arg.default) in (int, float) else ""  # type: ignore[arg-type]


def traced(function: Function, sources: Sequence[Operand], tables: Release) -> Explanation:
    """The working for a sheet. A blank cell that stands for a number is live, and a search for a product is not."""
    values = [outgoing(source.value) for source in sources]
    for place, (arg, source) in enumerate(zip(function.args, sources, strict=False)):
        if source.value in (None, "") and source.origin and _default(arg) != "":
            values[place] = _default(arg)
    found = function.explain(values, tables, live=True)
    if isinstance(found.value, str):
        return function.explain(values, tables)
    # A partial factor's default is a table's number, which no other input changes.
    blank = {name for name, source in zip(function.names, sources, strict=False) if source.origin}
    factors = {
        step.symbol: step
        for step in found.steps
        if step.role == "default" and step.symbol.startswith("gamma_M") and step.symbol in blank and not step.expression
    }
    if not factors:
        return found
    for name, step in factors.items():
        values[function.names.index(name)] = step.value
    found = function.explain(values, tables, live=True)
    steps = (one._replace(clause=factors[one.symbol].clause) if one.symbol in factors else one for one in found.steps)
    return found._replace(steps=tuple(steps))


class Calculation:
    """Writes a working below what is on the sheet. Its attributes are its cells, as other sheets refer to them.

    `others` are further things that must stay as they are, such as the names of a labelled block. `caveat` is
    open once an input has changed, and the status is then FAIL or `UNDECIDED`.
    """

    def __init__(
        self,
        tab: Tab,
        function: Function,
        found: Explanation,
        sources: Sequence[Operand],
        others: Sequence[Operand] = (),
        caveat: str = "",
    ) -> None:
        self.tab, self.function, self.found = tab, function, found
        self.is_live = not isinstance(found.value, str)
        self._formulas, self._guards = Formulas(partial(aside, tab)), Guards(tab)
        self._changes: list[str] = []
        results = [step for step in found.steps if step.role == "result"]
        self._steps = Steps(tab, self._formulas, results[0].governing if isinstance(function, Check) else None)
        self.steps = self._steps.cells
        tab.band(*across("Result", "Governed by" if found.governing else "", "Value", "Unit", "Status"), right=VALUE)
        top, tab.row = tab.row + 1, tab.row + len(results)

        for other in others:
            self._guards.unchanged(other.origin, linked(other))
        inputs, rest = self._inputs(sources)
        self._steps.data([step for step in rest if not step.expression], self._guards)
        steps, remarks = [step for step in rest if step.expression], self._longest_remarks(caveat)
        more = _HEADINGS + sum(height(text, sum(tab.widths[1:]), PARAGRAPH.size) for _, text in remarks)
        working = self._steps.formulas(arranged(steps, found, tab, more), len(remarks))
        self._guard(results)
        verdict = self._verdict = self._guards.close(inputs)
        self.verdict = verdict.outside(tab)
        for area in working:
            tab.highlight(area, f"NOT({absolute(verdict.holds)})", looks.STRUCK)
        as_exported = Operand(True, f"AND({','.join([verdict.holds, *self._changes])})")
        as_exported = Operand(True, aside(tab, "the inputs are as exported", as_exported))
        self.as_exported = tab.outside(as_exported)
        other_cases = Operand("", f'IF({as_exported.formula},"",{literal(caveat)})') if caveat else None
        left_open = self._remarks(remarks, other_cases)
        self._results(top, results, left_open, as_exported if caveat else None)

    def _inputs(self, sources: Sequence[Operand]) -> tuple[Area, list[Step]]:
        """Print the arguments that are given, and give their cells and the steps that are still to be shown."""
        tab = self.tab
        rest = {step.symbol: step for step in self.found.steps if step.role != "result"}
        tab.band(*across("Inputs", "", "", "", "Source"))
        top = tab.row + 1
        for arg, source in zip(self.function.args, sources, strict=False):
            step = rest.get(arg.name)
            if step and step.role == "input":
                if self._input(arg, source, step):
                    del rest[arg.name]
            elif source.formula:
                self._guards.unchanged(arg.name, linked(source))
        for source in sources[len(self.function.args) :]:
            if source.formula:
                self._guards.unchanged(source.origin, linked(source))
        return Area(top, VALUE, max(top, tab.row), VALUE), list(rest.values())

    def _input(self, arg: Arg, source: Operand, step: Step) -> bool:
        """Print an argument as it is given. False if its step is another number, as a class's density is."""
        tab, live = self.tab, bool(step.node and step.node.live)
        by_table = live and is_blank(source.value) and _default(arg) == ""
        given = linked(source, step.value if by_table else _default(arg) if live else "")
        cell, origin = cell_name(tab.row + 1, VALUE), source.origin
        if by_table:
            origin = f"{origin}; if blank, {step.clause}" if source.formula else step.clause
        remark = tab.following(origin)
        if arg.required:
            self._guards.required(arg.name, Operand(given.value, cell))
        if live and step.node and step.expression:
            self._formulas.cells[arg.name] = used = cell
            same = f"IFERROR({cell}={aside(tab, f'{arg.name} as exported', Operand(given.value))},FALSE)"
            self._changes.append(same)
            if not source.formula:
                changed = f"CHANGED from {given.value:g}" + f" ({origin})" * bool(origin)
                remark = Operand(origin, f"IF({same},{literal(origin)},{literal(changed)})")
                tab.highlight(Area(tab.row + 1, CLAUSE, tab.row + 1, CLAUSE), f"NOT({same})", looks.REFUSED)
            if step.expression.op != INPUT:
                used = aside(tab, f"{arg.name} as it is used", self._formulas.operand(step.expression))
                taken = "; taken as " if origin else " taken as "
                remark = Operand(
                    origin + f"{taken}{step.value:g}" * (step.value != given.value),
                    f'{remark.formula or literal(origin)}&IFERROR(IF({used}={cell},"",{literal(taken)}&{used}),"")',
                )
            self._formulas.cells[step.node] = used
            self._require_number(arg.name, cell, source)
        else:
            self._guards.unchanged(arg.name, Operand(given.value, cell))
            used = cell
            if step.node:
                self._formulas.cells[step.node] = cell
            elif step.value != given.value:
                read = str(step.value).upper() if isinstance(step.value, bool) else step.value
                remark = tab.following(f"{origin}; read as {read}".removeprefix("; "))
        look = GIVEN if not live else looks.LINKED if source.formula else looks.TYPED
        meaning, unit = _ADVICE.split(arg.meaning)[0], "" if isinstance(given.value, str) else arg.unit
        tab.line(*across((written(arg.name), LINE), (meaning, LINE), (given, look), (unit, LINE), (remark, ASIDE)))
        if not live and step.node and step.value != given.value:
            return False
        self._steps.shown(step, Operand(step.value, used if step.node else literal(step.value)), Operand(step.clause))
        return True

    def _require_number(self, name: str, cell: str, source: Operand) -> None:
        """The function may read a text or do without a blank. To LibreOffice's ISNUMBER, TRUE is a number."""
        typed = source.formula if source.formula and ONE_CELL.fullmatch(source.formula) else cell
        must = f"{name} must be a number"
        self._guards.require(f"{name} is not TRUE or FALSE", f"NOT(ISLOGICAL({typed}))", literal(must), "#VALUE!")
        blanked, text = literal(f"{name} was made blank: export again"), literal(f"{must} here, or else export again")
        reason = f'IFERROR(IF(TRIM({cell})="",{blanked},{text}),{literal(f"{name} is an error")})'
        self._guards.require(f"{name} is a number", f"ISNUMBER({cell})", reason)

    def _guard(self, results: list[Step]) -> None:
        formulas = self._formulas
        for (holds, reason, _), code in zip(self.found.guards, self.found.codes, strict=True):
            subject = _brief(holds)
            self._guards.require(
                subject,
                formulas.condition(holds),
                f"IFERROR({formulas.part(reason)},{literal(subject + ' must hold')})",
                code,
            )
        for step in results:
            if step.expression and step.expression.live:
                has_value = f"ISNUMBER({formulas.part(step.expression)})"
                # Timberfix may have one: in LibreOffice a power that underflows is an error, not 0.
                none = literal("this sheet finds no finite value for these inputs: export again")
                self._guards.require("the result is a number", has_value, none)

    def _longest_remarks(self, caveat: str) -> list[tuple[str, str]]:
        """Each row of the remarks: its label, and the longest text that it can come to."""
        found, rows = self.found, []
        for kind in (OPEN, NOTE, UNCHECKED):
            texts = [caveat * (kind == OPEN), *(one.text.value for one in found.remarks if one.kind == kind)]
            rows += [(kind, "; ".join(filter(None, dict.fromkeys(texts))))] * any(texts)
        stated = {remark.text.value for remark in found.remarks}
        rows += [("Also", note) for note in found.notes if note not in stated]
        basis = f"As exported, “{found.basis}”: {MEANING_OF_BASIS[found.basis]}. Tables: {found.tables}."
        return [*rows, ("Basis", basis), ("Limits", _LIMITS)]

    def _joined(self, kind: str, more: Operand | None = None) -> Operand:
        """The cell with the remarks of a kind that stand, each once."""
        parts = [more] if more else []
        for remark in self.found.remarks:
            if remark.kind == kind:
                end = ";" * (kind == UNCHECKED)
                text = f"{remark.text.value}{end}"
                shown = self._formulas.part(remark.text) + f'&"{end}"' * bool(end)
                if not remark.when.live and not remark.text.live:
                    parts.append(Operand(text, literal(text)))
                    continue
                when = self._formulas.condition(remark.when) if remark.when.live else "TRUE"
                parts.append(Operand(text if remark.when.value else "", f'IF({when},{shown},"")'))
        joined = Operand("", '""')
        for part in parts:
            cell, so_far = aside(self.tab, kind, part), joined.formula
            value = joined.value if part.value in joined.value else f"{joined.value} {part.value}".strip()
            formula = f'IF(ISNUMBER(FIND({cell},{so_far})),{so_far},TRIM({so_far}&" "&{cell}))'
            joined = Operand(
                value, cell if so_far == '""' else aside(self.tab, f"{kind}, so far", Operand(value, formula))
            )
        return joined

    def _remarks(self, rows: list[tuple[str, str]], caveat: Operand | None) -> Operand:
        tab, verdict = self.tab, self._verdict
        tab.band("Remarks")
        texts = {kind: self._joined(kind, caveat if kind == OPEN else None) for kind in (OPEN, NOTE, UNCHECKED)}
        for label, longest in rows:
            text = Operand(longest)
            if label in texts:
                value, cell = texts[label][:2]
                shown = cell
                if label == UNCHECKED:
                    shown, value = f'LEFT({cell},LEN({cell})-1)&"."', re.sub(";$", ".", value)
                text = Operand(value or "nothing", f'IF({verdict.holds},IF({cell}="","nothing",{shown}),"")')
            tab.across(tab.line((label, PARAGRAPH._replace(bold=True))), TEXT, text, PARAGRAPH, longest)
        left_open, notes = texts[OPEN], texts[NOTE]
        labelled = f'IF({left_open.formula}="","","Open: "&{left_open.formula})'
        line = Operand(
            " ".join(filter(None, [left_open.value and f"Open: {left_open.value}", notes.value])),
            f'IF({verdict.holds},TRIM({labelled}&" "&{notes.formula}),{verdict.why})',
        )
        self.notes = tab.outside(Operand(line.value, aside(tab, "as TIMBER_NOTES", line)))
        self.open = tab.outside(Operand(left_open.value, aside(tab, "as TIMBER_OPEN", verdict.gated(left_open))))
        return left_open

    def _results(self, top: int, results: list[Step], left_open: Operand, only_if: Operand | None) -> None:
        tab, verdict, is_check = self.tab, self._verdict, isinstance(self.function, Check)
        strong = LINE._replace(size=11, bold=True)
        mode = results[0].governing
        governing = Operand(self.found.governing, self._formulas.part(mode) if mode else '""')
        governing = governing._replace(formula=f'IF({verdict.holds},{governing.formula},"")')
        self.results: list[Operand] = []
        for row, step in enumerate(results, top):
            part = step.symbol.partition(".")[2]
            value = verdict.gated(self._formulas.operand(step.expression) if step.expression else Operand(step.value))
            number = (looks.UTILISATION if is_check else looks.COMPUTED)._replace(size=11, bold=True)
            label = written(part) if part else "Utilisation" if is_check else "Result"
            governed = governing if row == top else None, LINE
            tab.fill(row, *across((label, strong), governed, (value, number), (step.unit, LINE), (None, LINE)))
            self.results.append(tab.outside(Operand(step.value, cell_name(row, VALUE))))
            tab.at_least(row, max(15, 1800 / tab.widths[-1] / len(results)))  # Room for a long reason.
            self.steps[step.symbol] = step, self.results[-1], tab.outside(Operand(step.clause, cell_name(top, TEXT)))
        result = cell_name(top, VALUE)
        if is_check:
            status = Operand("OK" if passes(self.found.value) else "FAIL", f'IF({result}<=1,"OK","FAIL")')
        else:
            status = Operand(word := "Valid" if self.is_live else "Kept as exported", literal(word))
        said = f'{status.formula}&IF(AND({left_open.formula}<>"",{status.formula}<>"FAIL"),"{BUT_OPEN}","")'
        if only_if:
            said = f'IF(OR({only_if.formula},{status.formula}="FAIL"),{said},"{UNDECIDED}")'
        status = Operand(
            status.value + BUT_OPEN * bool(left_open.value and status.value != "FAIL"),
            f"IF({verdict.holds},{said},{verdict.why})",
        )
        area = Area(top, CLAUSE, top + len(results) - 1, CLAUSE)
        self.status = tab.outside(Operand(status.value, tab.put(top, CLAUSE, status, strong._replace(size=9.5))))
        self.governing = tab.outside(Operand(governing.value, cell_name(top, TEXT)))
        tab.merge(area)
        tab.highlight(area._replace(left=VALUE), f"ISERROR({absolute(result)})", looks.REFUSED)
        tab.highlight(area._replace(left=VALUE), f'{absolute(cell_name(top, CLAUSE))}="FAIL"', looks.FAILING)


def _brief(condition: Node) -> str:
    """A condition as text, unless that would be long."""
    size, waiting = 0, [condition]
    while waiting and size < 40:
        node = expressions.visible(waiting.pop())
        size += 1
        waiting += () if node.name else node.args
    return "a condition of the rule" if waiting else expressions.text(condition)
