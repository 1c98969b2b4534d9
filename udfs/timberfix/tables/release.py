"""A verified table release."""

import hashlib
import os
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from timberfix.errors import MissingData, TableError
from timberfix.tables import manifest
from timberfix.tables.table import Row, Table

T = TypeVar("T")


class Release:
    """Every table of one folder, read once and held to the manifest's checksums.

    `content` stands in for the folder's manifest, so that a draft can be tried before it is sealed.
    """

    def __init__(self, folder: str, content: manifest.Manifest | None = None) -> None:
        self.folder = folder
        self.manifest = content or manifest.read(folder)
        self.name: str = self.manifest["release"]
        if not self.manifest["sealed"]:
            raise TableError(f'table release {self.name} is not sealed; run: timberfix tables seal "{folder}"')
        self.loaded_stamp = self.stamp()
        self._data: dict[str, bytes] = {}
        self._tables: dict[str, Table] = {}
        self._start_memos()
        try:
            for name, entry in self.manifest["tables"].items():
                self._verify(name, entry)
        except TableError as error:
            raise TableError(f"table release {self.name} is refused: {error}") from None

    def _start_memos(self) -> None:
        self.constants: Callable[[str], dict[str, float]] = _Memo(self._constants).__getitem__
        """The coefficients and limits in `source/constants.csv`, by name."""
        self.derived: _Derived = _Memo(lambda build: build(self)).__getitem__
        """`build(release)`, computed once for this release: an index of its rows, say."""

    def _verify(self, name: str, entry: dict[str, Any]) -> None:
        self._data[name] = manifest.read_bytes(self.folder, name)
        if hashlib.sha256(self._data[name]).hexdigest() == entry["sha256"]:
            return
        table = self.table(name)
        sealed, found = entry["rows"].split(), table.checksums()
        lines = [table.heading_line, *table.lines]
        for line, one, other in zip(lines, found, sealed, strict=False):
            if one != other:
                raise TableError(f"{table.file}, row {line}: not what was sealed")
        if len(found) > len(sealed):
            raise TableError(f"{table.file}, row {lines[len(sealed)]}: added since it was sealed")
        if len(found) < len(sealed):
            raise TableError(f"{table.file}, row {lines[-1] + 1}: missing")

    @property
    def digest(self) -> str:
        """Identifies the values in the release, whatever its name and however its files were saved."""
        return self.derived(_digest)

    def stamp(self) -> tuple[object, ...]:
        """A cheap value that changes whenever a file of the release does."""
        tables = (manifest.path_of(self.folder, name) for name in self.manifest["tables"])
        return tuple(_stamp(path) for path in (os.path.join(self.folder, manifest.FILE), *tables))

    def table(self, name: str) -> Table:
        """A table by a name such as `kkf/screws`."""
        if name not in self._tables:
            if name not in self._data:
                raise self.lacks(f"table {name}")
            self._tables[name] = Table(f"{name}.csv", self._data[name], self.manifest["tables"][name])
        return self._tables[name]

    def rows(self, name: str) -> list[Row]:
        """The rows of a table. They are shared: do not change them."""
        return self.table(name).rows

    def has(self, name: str) -> bool:
        """Whether it holds a table. An older release lacks those that later rules brought."""
        return name in self._data

    def lacks(self, what: str) -> MissingData:
        """The refusal of a call that needs data which only a later release has."""
        return MissingData(
            f"table release {self.name} has no {what}; use a later one (for your own: timberfix tables rebase)"
        )

    def _constants(self, source: str) -> dict[str, float]:
        def missing(name: str) -> float:
            raise self.lacks(f"value {name} in {source}/constants")

        constants = _Memo(missing)
        constants.update({row["name"]: row["value"] for row in self.rows(f"{source}/constants")})
        return constants


class _Memo(dict[Any, Any]):
    """Makes each value when it is first asked for. Rules ask on every call, and a hit runs no Python code."""

    def __init__(self, make: Callable[[Any], Any]) -> None:
        self._make = make

    def __missing__(self, key: Any) -> Any:
        self[key] = self._make(key)
        return self[key]


class _Derived(Protocol):
    def __call__(self, build: Callable[[Release], T], /) -> T: ...


def _digest(release: Release) -> str:
    tables = sorted(release.manifest["tables"])
    text = "\n".join(f"{name} {' '.join(release.table(name).checksums())}" for name in tables)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _stamp(path: str) -> tuple[int, ...]:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size
