"""Finds a table of forces on a sheet, as an analysis program exports it or an engineer types it."""

from functools import partial
from itertools import takewhile

import numpy as np

from timberfix.books.schedule.read.table import TOP_ROWS, Raw, Table, plain_number, text_of
from timberfix.books.schedule.understand import headings, words
from timberfix.books.schedule.understand.answers import SCOPE, Answers
from timberfix.books.schedule.understand.headings import Heading
from timberfix.books.schedule.understand.layout import Block, settle_decimal
from timberfix.functions import units

_SUFFIXES = ("no", "nr", "n°", "id", "name", "x")
_NO_UNIT = ("text", "unitless")


def place_of(heading: Heading) -> str:
    """What a column says of where a force acts, such as "member"; empty if nothing."""
    key = headings.parse(heading.bare).key
    return next((place for place, pattern in words.PLACE_KEYS.items() if pattern.fullmatch(key)), "")


def names_forces(found: list[Heading]) -> bool:
    """Whether these are the headings of a table of forces, as far as one row tells."""
    is_whole = not any(sign in heading.text for heading in found for sign in ";\t|")
    return is_whole and len(found) > 1 and any(map(headings.is_force, found))


def heads_a_force(cell: Raw) -> bool:
    """Whether a cell under a force's heading is another such heading, or a unit."""
    text = text_of(cell)
    return bool(words.FORCE_UNIT.fullmatch(text.strip("[]()"))) or (
        text[:1].isalpha() and headings.is_force(headings.parse(text))
    )


def find_forces(table: Table, answers: Answers) -> Block | None:
    """The headings are the row of text with the most forces among a few, and have figures under them."""
    rows = {row: table.texts(row) for row in range(min(table.height, TOP_ROWS))}
    named = {row: _named(texts, answers) for row, texts in rows.items() if not _figures(texts)}
    for first in (row for row, columns in named.items() if columns):
        names = max(range(first + 3, first - 1, -1), key=lambda row: len(named.get(row, ())))
        if any(named[names] & _figures(rows.get(row, {})) for row in range(names + 1, names + 10)):
            if any(len(_figures(rows[row])) > 1 and named[first] & _figures(rows[row]) for row in range(first, names)):
                names = first  # Another table follows a short one.
            return _block(table, rows, names, answers)
    return None


def _figures(texts: dict[int, str]) -> set[int]:
    return {column for column, text in texts.items() if plain_number(text) is not None}


def _named(texts: dict[int, str], answers: Answers) -> set[int]:
    """The columns in which a row names a force."""
    if len(texts) < 2 or 2 * sum(map(_is_unit, texts.values())) > len(texts):
        return set()
    return {column for column, text in texts.items() if headings.is_force(answers.parse(text, SCOPE))}


def _is_unit(text: str) -> bool:
    return text[0] in "[(" or units.is_unit(text) or bool(words.FORCE_UNIT.fullmatch(text)) or text.lower() in _NO_UNIT


def _block(table: Table, rows: dict[int, dict[int, str]], names: int, answers: Answers) -> Block:
    above = rows.get(names - 1, {})
    has_groups = bool(above) and not _figures(above) and list(above) != [min(table.used)]
    found = _headings(rows[names], above if has_groups else {})
    start = names + 1
    for row in takewhile(lambda row: row in rows and not _figures(rows[row]), range(names + 1, names + 3)):
        if rows[row] and all(map(_is_unit, rows[row].values())):
            start = row + 1
            for column, text in rows[row].items():
                if text.lower() not in _NO_UNIT:
                    found[column] = headings.with_unit(found.get(column, Heading("", "")), text)
    titles = [table.name, *(": ".join(rows[row].values()) for row in range(names))]
    body, filled = np.arange(start, table.height), np.zeros(table.height, int)
    for column in table.used:
        filled += table.columns[column].where(text_of)
    repeated = np.zeros(table.height, bool)
    for row in range(names - has_groups, start):
        if rows[row]:
            repeated |= np.all([table.columns[at].map(text_of).where(text.__eq__) for at, text in rows[row].items()], 0)
    for row in body[filled[body] == 1].tolist():
        (text,) = table.texts(row).values()
        if " " in text:  # A footnote. One word may be a mark whose forces are missing.
            titles.append(text)
            repeated[row] = True
    block = Block(_with_parts(table, found), found, titles, names)
    block.rows = body[(filled[body] > 0) & ~repeated[body]]
    block.settle_headings(block.rows, answers, scope=SCOPE)
    settle_decimal(table, [block])
    return block


def _headings(names: dict[int, str], groups: dict[int, str]) -> dict[int, Heading]:
    """RFEM writes `Member` over `No.`, and `Forces [kN]` over `N`, `Vy` and `Vz`."""
    found = {}
    for column in sorted({*names, *groups}):
        heading = headings.parse(names.get(column) or groups[column])
        start = max((at for at in groups if at <= column), default=None)
        if start is not None and column in names:
            if start == column and heading.key in _SUFFIXES:
                heading = headings.parse(f"{groups[start]} {heading.text}")
            else:
                heading = heading._replace(group=groups[start])
        found[column] = heading
    return found


def _with_parts(table: Table, found: dict[int, Heading]) -> Table:
    """Robot's `Bar/Node/Case` becomes a further column for each part. `found` gains their headings."""
    columns = list(table.columns)
    for column, heading in list(found.items()):
        parts = [headings.parse(part) for part in heading.bare.split("/")]
        if len(parts) > 1 and place_of(parts[0]) and words.CASE_KEY.fullmatch(parts[-1].key):
            for place, part in enumerate(parts):
                found[len(columns)] = part._replace(group=heading.text)
                columns.append(table.columns[column].map(partial(_part, place, len(parts))))
    return table if len(columns) == len(table.columns) else Table(table.name, columns, table.numbers, table.separator)


def _part(place: int, count: int, cell: Raw) -> str:
    return [*text_of(cell).split("/", count - 1), *[""] * count][place].strip()
