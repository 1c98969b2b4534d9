"""What the user's sheets gain, with no cell changed: a format for a stale copy, and prompts that lead to a reason."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from lxml import etree

from timberfix.books.live.looks import STALE, Looks
from timberfix.books.recalc.model import Job, Page
from timberfix.books.xlsx import MAX_COLUMNS, MAX_ROWS, Area, Workbook, column_letters, parse_area
from timberfix.books.xlsx.new_parts import child

_BEFORE = (
    "sheetData", "sheetCalcPr", "sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState",
    "dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting",
)  # fmt: skip
_MOST_AREAS, _MOST_VALIDATIONS = 500, 65534


def free_flag(book: Workbook) -> str:
    """A name for the cell that says whether the copy is stale: a format cannot refer to another sheet without one."""
    taken = {name.name.lower() for name in book.names}
    return next(name for n in count() if (name := f"Export_again{n or ''}").lower() not in taken)


def mark_results(book: Workbook, pages: list[Page], flag: str, prompts: Mapping[str, str]) -> None:
    """Add the format to each cell that calls Timberfix or depends on one that does, ahead of the user's own.

    `prompts` are by the name of a cell.
    """
    looks = Looks(book)
    style = str(looks.highlight(STALE))
    looks.save()
    for page in pages:
        areas = list(map(str, _runs([job for job in page.jobs if job.affected])))
        if not areas:
            continue
        part = book.sheets[page.index].part
        root, starts = book.package.tree(part), range(0, len(areas), _MOST_AREAS)
        for rule in root.iter("{*}cfRule"):
            if rule.get("priority", "").isdecimal():
                rule.set("priority", str(int(rule.get("priority")) + len(starts)))
        last = _last_before(root)
        for priority, start in enumerate(starts, 1):
            last.addnext(
                added := child(root, "conditionalFormatting", sqref=" ".join(areas[start : start + _MOST_AREAS]))
            )
            rule = child(added, "cfRule", type="expression", dxfId=style, priority=str(priority))
            child(rule, "formula").text = flag
        _add_prompts(root, page, prompts)
        book.package.write_tree(part, root)


def _last_before(root: Any) -> Any:
    """The element after which a sheet takes a conditional format, or else its validations."""
    return [one for one in root.iterchildren("{*}*") if etree.QName(one).localname in _BEFORE][-1]


def _add_prompts(root: Any, page: Page, prompts: Mapping[str, str]) -> None:
    """A validation that allows anything, and shows its text while the cell is selected. A cell can have only one."""
    own = [rule.get("sqref") or rule.findtext("{*}sqref") or "" for rule in root.iter("{*}dataValidation")]
    taken = [_area(text) for texts in own for text in texts.split()]
    by_text = defaultdict(list)
    for job in page.jobs:
        if str(job) in prompts and not any(job.filled.overlap(area) for area in taken):
            by_text[prompts[str(job)]].append(job)
    if not by_text or len(by_text) + len(own) > _MOST_VALIDATIONS:
        return
    group = root.find("{*}dataValidations")
    if group is None:
        _last_before(root).addnext(group := child(root, "dataValidations"))
    for text, jobs in by_text.items():
        areas = " ".join(map(str, list(_runs(jobs))[:_MOST_AREAS]))
        child(group, "dataValidation", allowBlank="1", showInputMessage="1", prompt=text, sqref=areas)
    group.set("count", str(len(group)))


def _area(text: str) -> Area:
    """Also whole columns or rows. What cannot be read may be any cell."""
    text = re.sub(r"^([A-Z]+):([A-Z]+)$", rf"\g<1>1:\g<2>{MAX_ROWS}", text.replace("$", ""))
    text = re.sub(r"^(\d+):(\d+)$", rf"A\1:{column_letters(MAX_COLUMNS)}\2", text)
    return parse_area(text) or Area(1, 1, MAX_ROWS, MAX_COLUMNS)


def _runs(jobs: list[Job]) -> Iterator[Area]:
    """Those that stand one below another come as one area."""
    run = None
    for area in sorted((job.filled for job in jobs), key=lambda one: (one.left, one.top)):
        if run and (run.left, run.right, run.bottom + 1) == (area.left, area.right, area.top):
            run = run._replace(bottom=area.bottom)
            continue
        if run:
            yield run
        run = area
    if run:
        yield run
