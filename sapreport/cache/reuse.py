"""Gives a build the results that still stand, and keeps those that it computes."""

import warnings
from collections.abc import Callable

from sapreport.analyses.base import Request
from sapreport.cache import digests
from sapreport.cache.keys import Keys
from sapreport.cache.store import Entry, Store
from sapreport.derive.trial import TrialData
from sapreport.modes import Mode
from sapreport.results import Result


class Cache:
    """One build's use of a store. With no store, everything is computed and nothing is kept."""

    def __init__(self, store: Store | None, data: TrialData, mode: Mode) -> None:
        software = digests.of_software() if store else None
        self._store = store
        self._keys = Keys(data, mode, software) if software else None
        self._earlier = store.read() if store and software else {}
        self._used: dict[str, Entry] = {}

    def key(self, work: str | Request) -> str | None:
        """The key of an analysis, by name, or of a request, if its results can be kept."""
        if self._keys is None:
            return None
        return (
            self._keys.of_analysis(work) if isinstance(work, str) else self._keys.of_request(work)
        )

    def has(self, key: str | None) -> bool:
        """Whether an earlier build's results under this key still stand."""
        entry = self._earlier.get(key or "")
        return bool(entry and self._keys and self._keys.still_says(entry.quoted))

    def rows(self, key: str | None, compute: Callable[[], list[Result]]) -> list[Result]:
        """The results under a key. Work that makes a library warn is not kept, so warns again."""
        if key is None or self._keys is None:
            return compute()
        caught: list[warnings.WarningMessage] = []
        if self.has(key):
            rows = self._earlier[key].rows
        else:
            with warnings.catch_warnings(record=True) as caught:
                rows = compute()
        for each in caught:
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
        if not caught:
            self._used[key] = Entry(rows, self._keys.quoted(rows))
        return rows

    def save(self) -> None:
        """Keep what this build used, and nothing else."""
        if self._store:
            self._store.write(self._used)
