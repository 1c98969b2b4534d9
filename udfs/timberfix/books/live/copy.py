"""`recalc --live`: turns a recalculated workbook into one that needs no add-in."""

import re
from collections.abc import Iterator

from timberfix.books.live.contents import Contents
from timberfix.books.live.marking import free_flag, mark_results
from timberfix.books.live.measuring import A4
from timberfix.books.live.phrases import Phrase, phrases
from timberfix.books.live.rewriting import Rewriter, Scene
from timberfix.books.live.tabs import absolute, add_tabs, qualified
from timberfix.books.recalc import freezing
from timberfix.books.recalc.cells import Cells
from timberfix.books.recalc.formulas.compiler import Compiler
from timberfix.books.recalc.formulas.forms import Mode
from timberfix.books.recalc.formulas.operands import Unfaithful
from timberfix.books.recalc.formulas.skeleton import formula_at, skeleton
from timberfix.books.recalc.model import Job, Page
from timberfix.books.recalc.report import Kept, Recalculation
from timberfix.books.recalc.respelling import Respeller, rewrite_formulas
from timberfix.books.xlsx import Workbook, cell_name, encode_text
from timberfix.errors import OutOfRange
from timberfix.tables import Release

_FORMULA = rb"<~f((?:\s[^>]*?)?)(?:/>|>[^<]*</~f\s*>)"
_PAPER = re.compile(rb"""pageSetup\s[^>]*?paperSize=["']([0-9]{1,3})""")


def make_live(cells: Cells, compiler: Compiler, pages: list[Page], tables: Release, report: Recalculation) -> None:
    """Replace every call in a book whose values have been renewed, and add the workings. Adds to the `report`."""
    book = compiler.book
    respeller = Respeller(book, compiler.calls)
    papers = (found for page in pages if page.grid and (found := _PAPER.search(page.grid.xml, page.grid.end)))
    paper = next((int(found[1]) for found in papers), A4)
    scene = Scene(cells, compiler, Contents(tables, [sheet.name for sheet in book.sheets], paper))
    for page in pages:
        formulas = {job: _formula(scene, job) for job in page.jobs if job.template.ours}
        _write_formulas(book, page, {job: new for job, new in formulas.items() if new != (job.formula, False)})
    _rewrite_names(scene, respeller)
    freezing.clear_table_formulas(book, respeller)
    report.notes += _drop_other_calls(compiler, respeller)
    flag = free_flag(book)
    if tabs := scene.contents.finish():
        add_tabs(book, tabs, {flag: scene.contents.stale})
        mark_results(book, pages, flag, scene.contents.prompts())
        for link in book.package.relationships(book.part):
            if link.kind == "calcChain":
                book.package.remove(book.part, link)
    entries = scene.contents.entries
    report.live = sum(not entry.kept for entry in entries)
    report.kept = [Kept(tuple(entry.users), entry.function, entry.kept) for entry in entries if entry.kept]
    if book.calculation_settings().get("calcMode") == "manual":
        report.notes.append("the workbook calculates only when asked to: press F9 after changing an input")


def _formula(scene: Scene, job: Job) -> tuple[str, bool]:
    """A cell's new formula, and whether a plain one becomes an array formula."""
    scene.contents.user = str(job)
    mode = Mode.PLAIN if job.kind == "plain" else Mode.ARRAY
    rewriter = Rewriter(scene, job.shape, job.page.index, job.row, job.column, mode)
    area = job.filled
    try:
        try:
            found = rewriter.in_cell()
        except Unfaithful as why:
            if job.failure:
                raise
            top, left, bottom, right = area
            rows = [
                [job.page.current[column][row] for column in range(left, right + 1)] for row in range(top, bottom + 1)
            ]
            found = rewriter.kept(rows, str(why)), False
    except (Unfaithful, RecursionError) as why:
        if job.failure:
            return "#N/A", False
        raise OutOfRange(
            f"{job} can be neither made live nor guarded, because {why}; "
            "give its call a cell of its own, or use --values"
        ) from None
    scene.contents.watch(qualified(scene.compiler.book.sheets[job.page.index].name) + absolute(area), rewriter.stale)
    return found


def _write_formulas(book: Workbook, page: Page, formulas: dict[Job, tuple[str, bool]]) -> None:
    """Change only the formula of each cell, whose value has been renewed already."""
    if not formulas:
        return
    sheet = book.sheets[page.index]
    grid, by_place = book.grid(sheet), {(job.row, job.column): job for job in formulas}
    element = grid.pattern(_FORMULA)

    def changed() -> Iterator[tuple[int, int, bytes]]:
        for cell in grid.cells():
            job = by_place.get((cell.row, cell.column))
            if job and (old := element.search(grid.xml, cell.start, cell.end)):
                text, as_array = formulas[job]
                kind = old[1] if job.kind != "plain" else b' ca="1"' * bool(job.failure)
                kind += b' t="array" ref="%b"' % cell_name(job.row, job.column).encode() * as_array
                yield *old.span(), b"<%bf%b>%b</%bf>" % (grid.prefix, kind, encode_text(text), grid.prefix)

    book.package.write(sheet.part, grid.replaced(changed()).xml)


def _rewrite_names(scene: Scene, respeller: Respeller) -> None:
    book = scene.compiler.book
    root = book.package.tree(book.part)
    for name, element in zip(book.names, root.iterfind("{*}definedNames/{*}definedName"), strict=True):
        if respeller.calls_us(name.text):
            scene.contents.user = f"the name {name.name}"
            rewriter = Rewriter(scene, skeleton(name.text, 1, 1), name.sheet or 0, 1, 1, Mode.ARRAY)
            try:
                element.text = rewriter.in_name(name)
            except (Unfaithful, RecursionError):
                continue
            book.package.write_tree(book.part, root)


def _drop_other_calls(compiler: Compiler, respeller: Respeller) -> list[str]:
    """A call that has other arguments for each cell that it serves has no one working, and becomes #N/A."""
    book = compiler.book
    owners: dict[str, None] = {}

    def without(some: list[Phrase]) -> str:
        return "".join(
            "NA()"
            if phrase.function and compiler.calls.our_name(phrase.token.prefix, phrase.token.value)
            else phrase.around(list(map(without, phrase.parts)))
            for phrase in some
        )

    def drop(part: str, formula: str) -> str:
        if not respeller.calls_us(formula):
            return formula
        sheet = next((sheet.name for sheet in book.sheets if sheet.part == part), None)
        name = next((f"the name {name.name}" for name in book.names if name.text == formula), "a control or chart")
        owners[f"a formatting or validation rule of {sheet}" if sheet else name] = None
        try:
            return formula_at(without(phrases(skeleton(formula, 1, 1))), 1, 1)
        except (Unfaithful, RecursionError):
            return "NA()"

    rewrite_formulas(book, drop, b"(")
    return [f"{owner} called Timberfix and cannot be made live: that call is now #N/A" for owner in owners]
