"""What a report in either form is about: the request is checked, the schedule is checked, and the rows are chosen."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from timberfix.books import pdf
from timberfix.books.report import front
from timberfix.books.report.connection import Data
from timberfix.books.report.front import Consulted, Heading
from timberfix.books.report.selection import select
from timberfix.books.schedule import Options, Question, check_file
from timberfix.errors import FileError, OutOfRange, TableError
from timberfix.files import same_file
from timberfix.tables import Release

_LONGEST_HEADING = 300
_FORMS = {".pdf": "the report is a PDF file", ".xlsx": "a live report is a workbook"}


class Report(NamedTuple):
    """What was written. `counts` are of the rows in the report by status, and `total` is all the schedule's rows."""

    pages: int
    counts: dict[str, int]
    total: int
    remarks: list[str]
    open_rows: int = 0
    """How many of its OK rows leave something open."""
    strict: bool = False
    questions: Sequence[Question] = ()
    is_whole: bool = True
    """False if a sheet or some forces were passed over."""
    faults_left_out: int = 0
    """How many rows that fail or are invalid it does not hold."""

    @property
    def ok(self) -> bool:
        """Whether every connection in the report passes and, if it is `strict`, leaves nothing open."""
        faults = self.counts["FAIL"] + self.counts["INVALID"] + self.strict * self.open_rows
        return self.is_whole and not faults


def refuse_bad_request(source: Path, target: Path, suffix: str, heading: Heading, paper: str, options: Options) -> None:
    """Refuse what is wrong with a request before any work is done. `suffix` is the one that `target` must have."""
    pdf.paper_name(paper)
    for name, read in (("schedule", source), ("table of forces", options.get("loads"))):
        if isinstance(read, str | os.PathLike) and same_file(Path(read), target):
            raise FileError(f"{target} is the {name} itself; give another name for the report")
    if target.suffix.lower() != suffix or target.is_dir():
        raise FileError(f"{_FORMS[suffix]}, so {target} will not do; give a file name that ends in {suffix}")
    for name, text in heading._asdict().items():
        if len(text) > _LONGEST_HEADING:
            raise OutOfRange(
                f"the {name} has {len(text):,} characters, and the heading has room for {_LONGEST_HEADING}"
            )


class Scope:
    """A checked schedule's `rows` that a report holds, and the `tables` to work them with."""

    def __init__(
        self,
        source: Path,
        tables: Release | str | None,
        marks: Sequence[str],
        failures: bool,
        encoding: str | None,
        options: Options,
    ) -> None:
        marks = [marks] if isinstance(marks, str) else marks
        self._source, self._loads = source, options.get("loads")
        checked = self._checked = check_file(source, tables, encoding=encoding, **options)
        self.rows = select(checked, marks, failures)
        self._notice = front.scope(checked, self.rows, marks, failures)
        self.tables = Consulted(checked.tables)
        if self.tables.loaded_stamp != checked.tables.loaded_stamp:
            raise TableError(f"table release {self.tables.name} has changed since it was loaded")

    def front(self, heading: Heading) -> Data:
        """The job heading and the basis, once every row has been worked."""
        data = front.front(heading, self._source, self._checked, self.tables)
        return data | {"loads": front.loads_file(self._loads), "scope": self._notice}

    def outcome(self, pages: int, remark: str = "") -> Report:
        """What to tell of a report that has been written."""
        checked, counts = self._checked, Counter(row.status for row in self.rows)
        return Report(
            pages,
            {status: counts[status] for status in checked.counts},
            len(checked),
            [*checked.remarks, *filter(None, [remark])],
            sum(row.status == "OK" and bool(row.open) for row in self.rows),
            checked.strict,
            checked.questions,
            not checked.unchecked,
            sum(checked.counts[status] - counts[status] for status in ("FAIL", "INVALID")),
        )
