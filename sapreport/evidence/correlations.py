"""Published correlations between baseline and follow-up, and ways to find the relevant ones."""

import math
import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from ruamel.yaml import YAML

from sapreport.errors import SapreportError, listed

TABLES = {"trial": 3, "months": 4, "instrument": 5}
"""What the source divides its correlations by, with the number of its table."""

_SHORTEST_STEM = 4
_NEAR = 0.6
_MOST_NEAR = 3


class Correlations(NamedTuple):
    """A summary of `n` correlations. One alone has no SD."""

    label: str
    mean: float
    median: float
    sd: float | None
    min: float
    max: float
    n: int


class Interval(NamedTuple):
    """An estimate with its 95% confidence limits."""

    estimate: float
    ci_low: float
    ci_high: float


@dataclass(frozen=True)
class Evidence:
    """One source's figures. `remarks` say where it disagrees with itself about a row."""

    citation: str
    overall: Correlations
    quartiles: tuple[float, float]
    weighted_mean: float
    clustered_mean: Interval
    slope_per_month: Interval
    tables: dict[str, tuple[Correlations, ...]]
    other_names: dict[str, list[str]]
    remarks: dict[str, str]

    def for_instrument(self, name: str) -> list[Correlations]:
        """The rows that have every word of a name, whatever its case, spaces and hyphens."""
        rows = {row: self._names(row.label) for row in self.tables["instrument"]}
        wanted = _words(name)
        if found := [row for row, names in rows.items() if wanted and _has(names, wanted)]:
            return found
        likeness = {row.label: _likeness(names, wanted) for row, names in rows.items()}
        ranked = sorted(likeness, key=lambda label: -likeness[label])
        near = [f"'{label}'" for label in ranked[:_MOST_NEAR] if likeness[label] >= _NEAR]
        nearest = f"The nearest by name: {listed(near)}. " if near else ""
        raise SapreportError(
            f"There are no published correlations for '{name}'. {nearest}"
            "List all the instruments with --by instrument."
        )

    def for_months(self, months: float) -> list[Correlations]:
        """The row of a follow-up time, or else the nearest on each side that has one."""
        if not (math.isfinite(months) and months > 0):
            raise SapreportError(f"--months is {months:g}. Give a time after baseline, such as 6.")
        rows = self.tables["months"]
        before = [row for row in rows if float(row.label) <= months]
        after = [row for row in rows if float(row.label) >= months]
        return list(dict.fromkeys(before[-1:] + after[:1]))

    def _names(self, label: str) -> list[list[str]]:
        others = (names for start, names in self.other_names.items() if label.startswith(start))
        return [_words(name) for name in (label, *(name for names in others for name in names))]


@cache
def published() -> Evidence:
    """The figures that ship with the package."""
    source = YAML(typ="safe").load(Path(__file__).with_suffix(".yml").read_text("utf-8"))
    return Evidence(
        citation=source["citation"],
        overall=Correlations("All correlations", *source["overall"]),
        quartiles=tuple(source["quartiles"]),
        weighted_mean=source["weighted_mean"],
        clustered_mean=Interval(*source["clustered_mean"]),
        slope_per_month=Interval(*source["slope_per_month"]),
        tables={
            by: tuple(Correlations(label, *row) for label, row in source[by].items())
            for by in TABLES
        },
        other_names=source["other_names"],
        remarks=source["remarks"],
    )


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())


def _runs(words: list[str]) -> set[str]:
    """Each word and each run of words, closed up."""
    return {run for start in range(len(words)) for run in accumulate(words[start:])}


def _has(names: list[list[str]], wanted: list[str]) -> bool:
    """Whether what is wanted divides into these names' words, or stems of them."""
    runs = set().union(*map(_runs, names))
    words = [word for name in names for word in name]
    return not wanted or any(
        _has(names, wanted[count:])
        for count, run in enumerate(accumulate(wanted), 1)
        if run in runs or (len(run) >= _SHORTEST_STEM and any(w.startswith(run) for w in words))
    )


def _likeness(names: list[list[str]], wanted: list[str]) -> float:
    """How like what is wanted the start of any of these names is, from 0 to 1."""
    starts = (start for name in names for start in accumulate(name))
    return max(SequenceMatcher(None, "".join(wanted), start).ratio() for start in starts)
