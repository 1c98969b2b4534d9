"""A recalculation as lines of text."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, zip_longest

from timberfix.books.recalc.findings import first_few
from timberfix.books.recalc.formulas.operands import PADDING
from timberfix.books.recalc.report import Change, LeftOpen, Recalculation, Result, Row
from timberfix.books.wording import counted
from timberfix.books.xlsx import Value
from timberfix.rules.limits import Limit

_DIGITS = 6
_WIDEST_COLUMN, _WIDEST_TEXT, _WIDEST_LINE = 44, 100, 120
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """One line that cannot steer a terminal, whatever a workbook holds."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def _shown(value: Value, digits: int = _DIGITS) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 10**digits <= abs(value) < 1e15 else f"{value:.{digits}g}"
    if isinstance(value, str):
        return f'"{value}"'
    return "(no value)" if value is None else str(value).upper()


def _change(change: Change) -> str:
    old, new, digits = _shown(change.old), _shown(change.new), _DIGITS
    while old == new and digits < 17:  # As many digits as it takes to see the difference.
        digits += 1
        old, new = _shown(change.old, digits), _shown(change.new, digits)
    return f"  {change.sheet}!{change.cell}  {old} -> {new}"


def _block(rows: list[list[Value]]) -> Iterator[str]:
    """A grid in columns, with long text folded inside its own column."""
    texts = [
        ["" if v is None or v is PADDING else printable(v) if isinstance(v, str) else _shown(v) for v in row]
        for row in rows
    ]
    cells = [[textwrap.wrap(text, _WIDEST_COLUMN) for text in row] for row in texts]
    widths = [max((len(line) for cell in column for line in cell), default=0) for column in zip(*cells, strict=True)]
    for row in cells:
        for line in zip_longest(*row, fillvalue=""):
            yield "      " + "  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip()


def _result(result: Result) -> Iterator[str]:
    heading = f"  {result.cell:<4}  {result.formula}"
    if len(result.rows) > 1:
        yield heading
        yield from _block(result.rows)
        return
    value = ", ".join(map(_shown, result.rows[0])) if result.rows else "(not computed)"
    if len(heading) + len(value) + 6 <= _WIDEST_LINE:
        yield f"{heading}  ->  {value}"
    else:
        yield heading
        yield from textwrap.wrap(
            printable(value), _WIDEST_LINE, initial_indent="        ->  ", subsequent_indent=" " * 12
        )


def _clipped(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 3].rstrip()}..."


def _trimmed(value: Value) -> Value:
    return value.strip() if type(value) is str else value


def _brief(line: Row | Result, label_width: int) -> Iterator[str]:
    if isinstance(line, Row):
        seen = ((_trimmed(value), unit) for value, unit in line.values if _trimmed(value) != "")
        values = "  ".join(f"{_clipped(_shown(value), _WIDEST_COLUMN)} {unit}".rstrip() for value, unit in seen)
        values = values or '""'
        mark = "  (something is open)" * line.open
        yield f"  {line.cell:<4}  {_clipped(line.label, _WIDEST_COLUMN):<{label_width}}  {values}{mark}"
        return
    lines = list(_result(line))
    if len(lines) > 1 and list(map(len, line.rows)) == [1] and isinstance(line.rows[0][0], str):
        text = line.rows[0][0].strip()
        lines = [_clipped(f"  {line.cell:<4}  {_shown(text)}", _WIDEST_TEXT)] * bool(text)
    yield from lines


def _results(report: Recalculation, full: bool) -> Iterator[str]:
    shown: Sequence[Row | Result] = report.results if full else report.overview
    width = min(_WIDEST_COLUMN, max((len(line.label) for line in shown if isinstance(line, Row)), default=0))
    for sheet, lines in groupby(shown, lambda line: line.sheet):
        yield f"Results on {sheet}:"
        for line in lines:
            yield from _result(line) if full and isinstance(line, Result) else _brief(line, width)
    if not full and (report.overview != report.results or any(len(list(_result(one))) > 1 for one in report.results)):
        yield "Use --show-all for each formula, long texts in full, and the results on hidden sheets."


def _open(report: Recalculation) -> Iterator[str]:
    by_limit: dict[Limit, list[LeftOpen]] = defaultdict(list)
    for one in report.open:
        for limit in dict.fromkeys(one.limits):
            by_limit[limit].append(one)
    return (f"  {first_few(cells)}  {limit.subject} ({limit.clause})" for limit, cells in by_limit.items())


def _kept(report: Recalculation) -> Iterator[str]:
    by_cause: dict[tuple[str, str], list[str]] = defaultdict(list)
    for one in report.kept:
        by_cause[one.function, one.reason] += one.users
    for (function, reason), users in by_cause.items():
        yield f"  {first_few(list(dict.fromkeys(users)))}  {function}: {reason}"


def _lines(report: Recalculation, full: bool) -> Iterator[str]:
    if report.live is not None:
        kept = f"; {counted(len(report.kept), 'call')} kept as exported" * bool(report.kept)
        yield f"The copy needs no add-in: {counted(report.live, 'live working')}{kept}."
    yield from _results(report, full)
    sections = (
        ("Kept, and #NUM! once an input changes:", _kept(report)),
        ("Changed:", map(_change, report.changes)),
        ("Errors:", (f"  {one.sheet}!{one.cell}  {one.code}  {one.reason}" for one in report.errors)),
        ("Not computed:", (f"  {one.sheet}!{one.cell}  {one.reason}" for one in report.not_computed)),
        ("Open, so not shown to be met (TIMBER_OPEN says why):", _open(report)),
        ("Notes:", (f"  {note}" for note in report.notes)),
    )
    for heading, entries in sections:
        if first := next(entries, None):
            yield from chain((heading, first), entries)
    yield (
        f"{counted(report.formulas, 'Timberfix formula')}, tables {report.release}: "
        f"{counted(len(report.changes), 'value')} changed, {counted(len(report.errors), 'error')}, "
        f"{len(report.not_computed):,} not computed."
        + (f" Something is left open in {counted(len(report.open), 'check')}." if report.open else "")
    )


def listing(report: Recalculation, *, full: bool = True) -> Iterator[str]:
    """The results if they were asked for, every change, error and failure, what is open, the notes, and a summary.

    Without `full`, the results are those of the overview.
    """
    return map(printable, _lines(report, full))
