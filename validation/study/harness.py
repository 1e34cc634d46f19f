"""Runs a simulated trial many times, and summarises its intervals and tests."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from sapreport.analyses.base import analysis_of
from sapreport.data.dataset import Dataset
from sapreport.derive.trial import TrialData
from sapreport.results import Results
from sapreport.stats.inference import EstimationError
from tests.trials import Trial

PAIR = "a vs c"


class Interval(NamedTuple):
    """An estimate's error, its standard error and whether its 95% interval holds the truth."""

    error: float
    se: float
    hit: float

    @classmethod
    def between(cls, truth, estimate, se, low, high):
        return cls(estimate - truth, se, math.nan if math.isnan(low) else low <= truth <= high)

    @classmethod
    def of(cls, effect, truth):
        return cls.between(truth, effect.estimate, effect.se, *effect.interval())

    @classmethod
    def among(cls, results, truth):
        names = ("estimate", "se", "ci_low", "ci_high")
        return cls.between(truth, *(results[name].value for name in names))


class Rejection(NamedTuple):
    """Whether a test rejected. `level` is None where there is something to find."""

    hit: float
    level: float | None = 0.05

    @classmethod
    def of(cls, p, level=0.05):
        return cls(math.nan if math.isnan(p) else p <= level, level)


@dataclass(frozen=True)
class Scenario:
    """`replicate(seed)` gives an `Interval` or a `Rejection` for each of its rows' labels.

    A slow scenario runs one in `slowness` of the replicates that are asked for.
    """

    methods: tuple[str, ...]
    design: str
    replicate: Callable[[int], dict[str, Interval | Rejection]]
    slowness: float = 1


@dataclass(frozen=True)
class Figures:
    """A row's summary of the replicates that could be estimated, of the number `tried`."""

    draws: list[Interval] | list[Rejection]
    tried: int

    @property
    def rate(self):
        """The coverage, or the share rejected."""
        return np.mean([each.hit for each in self.draws])

    @property
    def rate_error(self):
        return math.sqrt(self.rate * (1 - self.rate) / len(self.draws))

    @property
    def bias(self):
        return np.mean([each.error for each in self.draws])

    @property
    def bias_error(self):
        return self.sd / math.sqrt(len(self.draws))

    @property
    def sd(self):
        return np.std([each.error for each in self.draws], ddof=1)

    @property
    def se(self):
        """The root mean square of the standard errors."""
        return math.sqrt(np.mean([each.se**2 for each in self.draws]))


def measure(replicate, count):
    """The figures of each row, from the seeds below `count`."""
    rows = defaultdict(list)
    for seed in range(count):
        try:
            draws = replicate(seed)
        except EstimationError:
            continue
        for label, draw in draws.items():
            rows[label] += [] if math.isnan(draw.hit) else [draw]
    return {label: Figures(draws, count) for label, draws in rows.items()}


@cache
def plan_of(**sections):
    with TemporaryDirectory() as folder:
        return Trial(Path(folder)).plan(**sections)


def data_of(plan, seed, treated, **columns):
    """A trial's data without the files. A column is `NAME` or `NAME_VISIT`."""
    values = {tuple(name.partition("_")[::2]): column for name, column in columns.items()}
    values["arm", ""] = labels(treated, ["c", "a"])
    return TrialData(plan, Dataset(tuple(f"{at:05}" for at in range(len(treated))), values), seed)


def labels(codes, names):
    return np.array(names, dtype=object)[np.asarray(codes, int)]


def analyse(data):
    """The results of every analysis in the plan."""
    methods = {name: analysis_of(data.plan, name) for name in data.plan.analyses}
    return Results(
        result
        for name, method in methods.items()
        for result in (*method.counts(name, data), *method.run(name, data))
    )


def judged(results, truth):
    """The test of an effect that is truly nil, or else its interval."""
    return Interval.among(results, truth) if truth else Rejection.of(results["p"].value)


def with_and_without(methods, design, replicate, effect, slowness=1):
    """Scenarios of `replicate(seed, effect)` for coverage, and with no effect for type I error.

    Their seeds differ, or in a linear model each figure would be 100% less the other.
    """
    return [
        Scenario(methods, design, lambda seed: replicate(seed, effect), slowness),
        Scenario(methods, design, lambda seed: replicate(seed + 10**9, 0), slowness),
    ]
