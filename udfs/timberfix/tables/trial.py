"""A release as it would be with other rows."""

import copy

from timberfix.tables.release import Release
from timberfix.tables.table import Row


class Trial(Release):
    """A release with other rows in some tables, under the same name and digest: to find what a result depends on."""

    def __init__(self, release: Release, rows: dict[str, list[Row]]) -> None:
        self.folder, self.manifest, self.name = release.folder, release.manifest, release.name
        self._release, self._data, self._tables = release, release._data, dict(release._tables)
        self._start_memos()
        for name, others in rows.items():
            self._tables[name] = copy.copy(self.table(name))
            self._tables[name].rows = others

    @property
    def digest(self) -> str:
        return self._release.digest
