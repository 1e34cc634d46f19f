"""What violin plots and residual plots draw: boxes, densities and quantiles, never people."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sapreport.analyses.base import analysis_of
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.summary import ANALYSIS, Group
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import Array, is_missing
from sapreport.results import Key, Result, Results

OUTLIER, DENSITY, QUANTILE, BIN = "outlier", "density", "quantile", "bin"


def part(key: Key, name: str, number: int) -> Key:
    """Where one of a series of points or bins is, counting from 1."""
    return key._replace(level=f"{key.level} {name} {number}".strip())


def _series(key: Key, name: str, **columns: Array) -> Iterator[Result]:
    for number, values in enumerate(zip(*columns.values(), strict=True), 1):
        yield from part(key, name, number).results("", **dict(zip(columns, values, strict=True)))


def box_results(key: Key, values: Array, data: TrialData) -> Iterator[Result]:
    """The box plot of some values, with its outliers as parts of it."""
    from sapreport.stats import shapes

    statistics, outliers = shapes.box(values, data.plan.conventions.quartiles)
    yield from key.results("", **statistics)
    yield from _series(key, OUTLIER, value=outliers)


@dataclass(frozen=True)
class Shape:
    """The box and density of a measure's observed values in a group."""

    name: str
    is_outcome: bool
    visit: str
    group: Group

    @property
    def key(self) -> Key:
        """Where the box is. Its outliers and its density's points are parts of it."""
        outcome, variable = (self.name, "") if self.is_outcome else ("", self.name)
        return Key(ANALYSIS, outcome, self.visit, self.group.id, variable, "violin")

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        from sapreport.stats import shapes

        values = data.values(self.name, self.visit)[self.group.members(data)]
        values = values[~is_missing(values)]
        if not len(values):
            yield from self.key.results(n=0)
            return
        yield from box_results(self.key, values, data)
        if len(values) >= shapes.FEWEST_FOR_DENSITY and np.ptp(values) > 1e-12 * abs(values[0]):
            width = shapes.bandwidth(values)
            at, heights = shapes.outline(values, width)
            yield from self.key.results(bandwidth=width)
            yield from _series(self.key, DENSITY, value=at, density=heights)


@dataclass(frozen=True)
class ResidualShapes:
    """Each arm's standardised residuals from a linear analysis, over all visits.

    They are given as normal quantiles, and as a box for each bin of the fitted values.
    """

    analysis: str
    outcome: str

    def key(self, arm: str = "") -> Key:
        """Where the number of residuals is. An arm's quantiles and bins are parts of it."""
        return Key(self.analysis, self.outcome, group=arm, variable="(residuals)")

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        from sapreport.stats import shapes

        method = analysis_of(data.plan, self.analysis)
        assert isinstance(method, LinearMethod)
        fitting = method.fitting(self.analysis, self.outcome, data)
        known = np.isfinite(fitting.fitted) & np.isfinite(fitting.residuals)
        cause = fitting.failure or "the model leaves no residuals"
        yield from self.key().results(cause, n=known.sum() or math.nan)
        if fitting.failure and known.any():
            yield Result(self.key(), "failed", 1, fitting.failure)
        for arm in fitting.arms:
            own, key = known & (data.arm == arm)[:, None], self.key(arm)
            yield from key.results(n=own.sum())
            if own.any():
                scores, quantiles = shapes.normal_quantiles(fitting.residuals[own])
                yield from _series(key, QUANTILE, normal=scores, value=quantiles)
                ends = fitting.fitted[known].min(), fitting.fitted[known].max()
                yield from _binned(key, fitting.fitted[own], fitting.residuals[own], ends, data)


def _binned(
    key: Key, fitted: Array, residuals: Array, ends: tuple[float, float], data: TrialData
) -> Iterator[Result]:
    from sapreport.stats import shapes

    bins = shapes.bins(fitted, *ends)
    for index in range(bins.max() + 1):
        own, within = part(key, BIN, index + 1), bins == index
        yield from own.results(fitted=math.fsum(fitted[within]) / within.sum())
        yield from box_results(own, residuals[within], data)
