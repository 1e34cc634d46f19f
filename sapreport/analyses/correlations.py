"""Where a correlation analysis keeps its results, and the summaries that its displays draw on."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sapreport.analyses.shapes import BIN, box_results, part
from sapreport.derive.trial import TrialData
from sapreport.results import Key, Result, Results

SUMMARY = "correlations"
UNWEIGHTED, WEIGHTED, CLUSTERED = "unweighted", "weighted", "clustered"
INTERCEPT, SLOPE = "intercept", "slope"
SPREAD = ("mean", "median", "sd", "min", "max", "q1", "q3")
TALLIES = ("n_correlations", "n_trials", "n_outcomes", "n_visits", "n_most_pairs")
NONE = "there are no correlations"

_BINS_PER_UNIT = 20


class Found(NamedTuple):
    """One correlation. Its key's `level` is its trial."""

    key: Key
    r: float
    se: float
    n: int


def attempted(name: str, results: Iterable[Result]) -> list[Key]:
    """The trial, outcome and visit of every correlation that had any pairs."""
    keys = (result.key for result in results if result.statistic == "estimate")
    return [key for key in keys if key.analysis == name and not key.variable]


def estimated(name: str, results: Results) -> list[Found]:
    """The correlations that could be estimated."""
    rows = ((key, results.at(key)) for key in attempted(name, results))
    return [
        Found(key, row["estimate"].value, row["se"].value, int(row["n_pairs"].value))
        for key, row in rows
        if not math.isnan(row["estimate"].value)
    ]


def within(key: Key, found: Iterable[Found]) -> list[Found]:
    """The correlations of a key's outcome, visit and trial. A blank stands for all."""
    return [
        each
        for each in found
        if key.outcome in ("", each.key.outcome)
        and key.visit in ("", each.key.visit)
        and key.level in ("", each.key.level)
    ]


def summarise(key: Key, found: Sequence[Found], quartiles: str) -> list[Result]:
    """The spread of some correlations, and what they come from."""
    from sapreport.stats.descriptive import describe

    spread = describe(np.array([each.r for each in found]), quartiles)
    return key.results(
        "there is only one correlation" if found else NONE,
        **{name: spread[name] for name in SPREAD},
        n_correlations=len(found),
        n_trials=len({each.key.level for each in found}),
        n_outcomes=len({each.key.outcome for each in found}),
        n_visits=len({each.key.visit for each in found}),
        n_most_pairs=max((each.n for each in found), default=0),
    )


@dataclass(frozen=True)
class Shapes:
    """An analysis's histogram, in steps of 0.05, and the box plot of each of its trials."""

    analysis: str

    @property
    def histogram(self) -> Key:
        """What the bins are parts of."""
        return Key(self.analysis, variable="histogram")

    def box(self, trial: str) -> Key:
        """Where a trial's box is."""
        return Key(self.analysis, variable="box", level=trial)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        found = estimated(self.analysis, analysed)
        steps = np.floor(np.round([each.r * _BINS_PER_UNIT for each in found], 9))
        bins = np.unique(np.minimum(steps, _BINS_PER_UNIT - 1), return_counts=True)
        for number, (step, n) in enumerate(zip(*bins, strict=True), 1):
            low, high = step / _BINS_PER_UNIT, (step + 1) / _BINS_PER_UNIT
            yield from part(self.histogram, BIN, number).results(low=low, high=high, n=n)
        for key in dict.fromkeys(self.box(each.key.level) for each in found):
            values = np.array([each.r for each in within(key, found)])
            yield from box_results(key, values, data)
