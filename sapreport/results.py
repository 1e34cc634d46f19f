"""Results: one tidy row for each statistic, at full precision, with ids rather than labels."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sapreport.spreadsheets import write_rows

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
NOT_RUN = "the rule for this analysis was not met"
"""The note on the results of an analysis that the plan runs only under a condition."""


class Key(NamedTuple):
    """What a set of statistics is about. `group` is an arm's code, or ``A vs B`` for A minus B."""

    analysis: str
    outcome: str = ""
    visit: str = ""
    group: str = ""
    variable: str = ""
    level: str = ""

    def results(self, note: str = "", **statistics: float) -> "list[Result]":
        """A result for each statistic. `note` says why any that are NaN could not be estimated."""
        return [
            Result(self, name, float(value), note if math.isnan(value) else "")
            for name, value in statistics.items()
        ]


@dataclass(frozen=True)
class Result:
    """One statistic. A NaN `value` could not be estimated, for the cause in `note`."""

    key: Key
    statistic: str
    value: float
    note: str = ""

    @property
    def tag(self) -> str:
        """What follows any text that shows it: nothing, except in the copies that `trace` makes."""
        return ""


COLUMNS = (*Key._fields, "statistic", "value", "note", "format")


def contrast_id(contrast: tuple[str, str]) -> str:
    """The `group` of a comparison between two arms."""
    return " vs ".join(contrast)


class Results:
    """Results in the order they were made, to look up by key."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._by_key: dict[Key, dict[str, Result]] = {}
        for result in results:
            self._by_key.setdefault(result.key, {})[result.statistic] = result

    def __iter__(self) -> Iterator[Result]:
        return (result for results in self._by_key.values() for result in results.values())

    def at(self, key: Key) -> Mapping[str, Result]:
        """The results for a key, by statistic."""
        return self._by_key.get(key, {})

    def to_frame(self) -> "pd.DataFrame":
        """The rows of ``results.csv``, without its format column."""
        import pandas as pd

        rows = [(*result.key, result.statistic, result.value, result.note) for result in self]
        return pd.DataFrame(rows, columns=list(COLUMNS[:-1]))

    def write(self, path: Path) -> None:
        """Write ``results.csv``."""
        rows = ((*each.key, each.statistic, each.value, each.note, FORMAT) for each in self)
        write_rows(path, [COLUMNS, *rows], codes=True)
