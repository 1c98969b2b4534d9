"""The sheets that a live copy adds: a list of every call, a working for each, and the ranges that calls fill."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from timberfix.books.live import looks
from timberfix.books.live.calculation import Calculation, traced
from timberfix.books.live.formulas import literal
from timberfix.books.live.guards import Guards, aside, linked
from timberfix.books.live.layout import widths
from timberfix.books.live.looks import ASIDE, FAINT, LINE, LINK, TITLE
from timberfix.books.live.tabs import Operand, Tab, absolute, free_name, qualified
from timberfix.books.recalc.findings import first_few
from timberfix.books.xlsx import Area, ErrorValue
from timberfix.errors import OutOfRange
from timberfix.functions import Check
from timberfix.functions.cells import is_blank
from timberfix.functions.declaration import Function
from timberfix.tables import Release
from timberfix.version import __version__

MOST_WORKINGS, MOST_CALLS = 500, 5000
Block = list[list[Operand]]
Required = Sequence[tuple[str, Operand]]
"""The arguments that a function cannot do without, by name."""
WHOLE = "A whole formula"
_AT_ONCE = 100
HOW_TO_USE = (
    "Every step is an ordinary formula: no add-in is needed. Where an input leaves what a working covers, the result "
    "is an error and its status says why. The sheets are protected without a password; to trace precedents, choose "
    "Review > Unprotect Sheet."
)


def footer(tables: Release) -> str:
    return f"Timberfix {__version__}, tables {tables.name[:40]} ({tables.digest})"


def refuse_too_many(count: int, most: int, what: str, advice: str) -> None:
    if count > most:
        raise OutOfRange(f"a live workbook holds at most {most:,} {what}, and this one needs more; {advice}")


class Entry(NamedTuple):
    """A line of the list. `users` are the cells and names that stand on it, and `kept` says why it is not live."""

    row: int
    function: str
    users: dict[str, None]
    kept: str
    stale: str
    tab: Tab | None = None


class Contents:
    """Calls with the same function and sources share one working."""

    def __init__(self, tables: Release, sheets: Sequence[str], paper: int) -> None:
        self.tables, self._sheets, self._paper = tables, sheets, paper
        self._taken = {name.lower() for name in sheets}
        self.used: list[str] = []
        """For each working or kept value that has been asked for, the cell that says whether it is stale."""
        self._watched: list[str] = []
        self.stale = ""
        """Once finished: the cell that says whether any of the book's own cells lacks a result for that reason."""
        self.user = ""
        """The cell or name whose formula is being replaced."""
        self.entries: list[Entry] = []
        self._tabs: list[Tab] = []
        self._known: dict[Any, tuple[Any, Entry]] = {}
        self._blocks: dict[Any, str] = {}
        self._ranges: Tab | None = None
        self._list = self._tab("Workings", (22, 26, 14, 8, 48, 7))
        self._list.line(("Workings", TITLE))
        self._list.paragraph(f"{HOW_TO_USE} Change the inputs on the workbook's own sheets.", FAINT)
        self._notice = self._list.line((None, FAINT))
        self._list.band("Used in", "Working", "Result", "Unit", "Status", "Live", right=3)
        self._list.titles = self._list.row

    def _tab(self, name: str, columns: Sequence[float]) -> Tab:
        self._tabs.append(Tab(free_name(name, self._taken), columns, self._paper, footer(self.tables), self._sheets))
        return self._tabs[-1]

    @property
    def workings(self) -> int:
        return len(self._tabs) - 1 - bool(self._ranges)

    def expect(self, calls: int) -> None:
        """Refuse the export if there is no room for this many calls."""
        refuse_too_many(calls, MOST_CALLS, "calls", "use --values, or export a part of it")

    def _again(self, key: Any) -> Any:
        found, entry = self._known.get(key, (None, None))
        if entry:
            entry.users[self.user] = None
            self.used.append(entry.stale)
        return found

    def calculation(self, function: Function, sources: list[Operand], others: list[Operand]) -> Calculation | None:
        """The working of a call, or None if the function refuses it."""
        key = function.name, _identity(sources), _identity(others)
        if known := self._again(key):
            return known  # type: ignore[no-any-return]
        found = traced(function, sources, self.tables)
        if found.error:
            return None
        refuse_too_many(self.workings + 1, MOST_WORKINGS, "workings", "use --values, or export a part of it")
        tab = self._tab(f"{self.workings + 1} {function.name}", widths(found))
        tab.heading(function.name, self._list.name)
        tab.paragraph(function.summary, FAINT)
        tab.line((None, FAINT))
        made = Calculation(tab, function, found, sources, others)
        look = looks.UTILISATION if isinstance(function, Check) else looks.COMPUTED
        unit = f"{function.unit} ({function.parts[0]})" if len(made.results) > 1 else function.unit
        kept = "" if made.is_live else "it searches for a product"
        title, result = (tab.name, LINK._replace(size=10)), (made.results[0], look)
        entry = self._enter(function.name, title, result, unit, made.status, kept, made.verdict.stale, tab)
        self._list.link(entry.row, 2, qualified(tab.name) + "A1")
        self._known[key] = made, entry
        return made

    def kept(
        self, name: str, sources: list[Operand], result: list[list[Any]], why: str, required: Required = ()
    ) -> Block:
        """Cells that hold a result for as long as its sources stay as they are."""
        key = name, _identity(sources), repr(result)
        if known := self._again(key):
            return known  # type: ignore[no-any-return]
        guards = Guards(self._list)
        for source in sources:
            if source.formula:
                guards.unchanged(source.origin, linked(source))
        for argument, source in required:
            if source.formula or is_blank(source.value):
                guards.required(argument, source._replace(formula=source.formula or '""'))
        verdict, first = guards.close(), result[0][0]
        said = first.reason if isinstance(first, ErrorValue) and first.reason else f"Kept as exported: {why}"
        if len(result) * len(result[0]) == 1 and name in ("TIMBER_NOTES", "TIMBER_OPEN") and isinstance(first, str):
            said = first or said
        status = Operand(said, f"IF({verdict.holds},{literal(said)},{verdict.why})")
        far = verdict.outside(self._list)
        block = [[far.gated(Operand("" if value is None else value)) for value in row] for row in result]
        if name == "TIMBER_NOTES":
            block = [[Operand(value, f"IF({far.holds},{literal(value)},{far.why})") for value in row] for row in result]
        shown = block[0][0] if len(result) * len(result[0]) == 1 and len(str(first)) < 30 else None
        entry = self._enter(
            name,
            (name, LINE),
            (shown, looks.GIVEN),
            "",
            status,
            why,
            f"NOT({far.holds})" if name == WHOLE else far.stale,
        )
        if shown:
            block = [[self._list.outside(Operand(first, f"C{entry.row}"))]]
        self._known[key] = block, entry
        return block

    def _enter(
        self,
        name: str,
        title: Any,
        result: Any,
        unit: str,
        status: Operand,
        kept: str,
        stale: str,
        tab: Tab | None = None,
    ) -> Entry:
        self.expect(len(self.entries) + 1)
        row = self._list.line(
            (None, ASIDE), title, result, (unit, LINE), (status, LINE._replace(size=9)), ("no" if kept else "yes", LINE)
        )
        self._list.at_least(row, 25)
        self.entries.append(Entry(row, name, {self.user: None}, kept, stale, tab))
        self.used.append(stale)
        return self.entries[-1]

    def reference(self, block: Block) -> str:
        """The cell or range that holds these."""
        first = block[0][0]
        if len(block) * len(block[0]) == 1:
            formula = first.formula or ""
            return formula if formula.startswith("'") else self.auxiliary("a kept value", first)
        key = tuple(map(_identity, block))
        if key not in self._blocks:
            tab = self._ranges = self._ranges or self._tab("Ranges", (16,) * 6)
            tab.line((f"For {self.user}", looks.PLAIN._replace(bold=True)), gap=bool(tab.row))
            tab.widths = (16,) * max(len(tab.widths), len(block[0]))
            for row in block:
                tab.line(*((cell, FAINT) for cell in row))
            self._blocks[key] = qualified(tab.name) + absolute(
                Area(tab.row - len(block) + 1, 1, tab.row, len(block[0]))
            )
        return self._blocks[key]

    def auxiliary(self, name: str, content: Operand) -> str:
        """The address of a cell that holds this."""
        if content not in self._blocks:
            self._blocks[content] = str(self._list.outside(Operand(None, aside(self._list, name, content))).formula)
        return self._blocks[content]

    def any_of(self, conditions: Sequence[str]) -> str:
        """A short formula for whether one of these holds, as none does at export."""
        conditions = list(dict.fromkeys(conditions))
        while len(conditions) > 1:
            groups = (",".join(conditions[at : at + _AT_ONCE]) for at in range(0, len(conditions), _AT_ONCE))
            conditions = [self.auxiliary("one of several is stale", Operand(False, f"OR({one})")) for one in groups]
        return conditions[0] if conditions else "FALSE"

    def watch(self, cells: str, stale: Sequence[str]) -> None:
        """The book is stale once these cells have an error, and one of the calls that they make is stale."""
        if stale:
            lost = Operand(False, f"AND(ISERROR(SUM({cells})),{self.any_of(stale)})")
            self._watched.append(self.auxiliary("a cell has lost its result", lost))

    def prompts(self) -> dict[str, str]:
        """For each user of a call, where to read why it is an error. Excel allows a prompt 255 characters."""
        rows: dict[str, list[int]] = {}
        for entry in self.entries:
            for user in entry.users:
                rows.setdefault(user, []).append(entry.row)
        return {
            user: f"If this is an error, the sheet {self._list.name} says why in row{'s' * (len(some) > 1)} "
            f"{first_few(some)}. If it gives no reason, this cell may have been copied or sorted: export again."
            for user, some in rows.items()
        }

    def finish(self) -> list[Tab]:
        """The sheets, once it is known what uses each working."""
        for entry in self.entries:
            users = first_few(list(entry.users))
            self._list.put(entry.row, 1, self._list.following(users), ASIDE)
            self._list.fit(entry.row, users, self._list.widths[0], ASIDE)
            if entry.tab:
                said = f"Used in {users}. Blue inputs follow the cells named; yellow ones are typed here."
                entry.tab.put(3, 1, entry.tab.following(said), FAINT)
        if not self.entries:
            return []
        self.stale = self.auxiliary("this copy is stale", Operand(False, self.any_of(self._watched)))
        notice = Operand("", f'IF({self.stale},"This copy is stale: undo the change, or export again.","")')
        self._list.put(self._notice, 1, notice, looks.WARNING)
        top = self.entries[0].row
        listed = Area(top, 3, self._list.row, 5)
        self._list.highlight(listed, f"ISERROR($C{top})", looks.REFUSED)
        self._list.highlight(listed, f'$E{top}="FAIL"', looks.FAILING)
        return sorted(self._tabs, key=lambda tab: tab is self._ranges)


def _identity(sources: Sequence[Operand]) -> tuple[Any, ...]:
    """Sources as a key. Omitted arguments at the end do not count, and TRUE is not 1."""
    found = [(source.formula, type(source.value), source.value) for source in sources]
    while found and found[-1] == (None, type(None), None):
        found.pop()
    return tuple(found)
