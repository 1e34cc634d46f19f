"""Descriptive statistics of any measure, at any visit, in any group."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from sapreport.analyses.base import NOBODY, percent
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Denominator
from sapreport.plan.variables import Measure
from sapreport.results import Key, Result, Results

ANALYSIS = "summary"
COUNTS = ("n", "percent", "missing", "percent_missing", "total")
CONTINUOUS = ("mean", "sd", "median", "q1", "q3", "min", "max", "sum", "se", "ci_low", "ci_high")


@dataclass(frozen=True)
class Group:
    """Those in any of `arms`, in all `populations`, and at each (variable, visit, level)."""

    arms: tuple[str, ...] = ()
    populations: tuple[str, ...] = ()
    splits: tuple[tuple[str, str, str], ...] = ()

    def within(self, population: str | None) -> "Group":
        """The part of this group that is in a population."""
        if population is None or population in self.populations:
            return self
        return replace(self, populations=(*self.populations, population))

    @property
    def id(self) -> str:
        """Its name in results: an arm's code, nothing for everyone, or its conditions."""
        splits = [f"{name}{visit and '@'}{visit}={level}" for name, visit, level in self.splits]
        populations = [f"population={name}" for name in self.populations]
        return "; ".join(filter(None, [" + ".join(self.arms), *populations, *splits]))

    def members(self, data: TrialData) -> Array:
        """Who is in it."""
        who = data.in_arms(self.arms or data.plan.arms.levels)
        for population in self.populations:
            who &= data.population(population)
        for name, visit, level in self.splits:
            who &= data.values(name, visit) == level
        return who


@dataclass(frozen=True)
class Size:
    """The number in a group."""

    group: Group

    @property
    def key(self) -> Key:
        """Where its result is."""
        return Key(ANALYSIS, group=self.group.id)

    def run(self, data: TrialData, analysed: Results) -> list[Result]:
        return self.key.results(n=self.group.members(data).sum())


@dataclass(frozen=True)
class Summary:
    """A measure's statistics, among the members of a group to whom it applies.

    A level's `percent` is of non-missing values, and the measure's own is the share that are not
    missing. Another `denominator` adds ``percent_of_column`` or ``percent_of_population``.
    """

    name: str
    is_outcome: bool
    visit: str
    group: Group
    denominator: Denominator = "observed"

    @classmethod
    def of(
        cls, measure: Measure, visit: str, group: Group, denominator: Denominator = "observed"
    ) -> "Summary":
        """The request for a measure."""
        return cls(measure.name, measure.is_outcome, visit, group, denominator)

    def key(self, level: str = "") -> Key:
        """Where its results are, for the measure or for one level."""
        outcome, variable = (self.name, "") if self.is_outcome else ("", self.name)
        return Key(ANALYSIS, outcome, self.visit, self.group.id, variable, level)

    @property
    def percent(self) -> str:
        """The statistic that holds the percentages asked for."""
        return "percent" if self.denominator == "observed" else f"percent_of_{self.denominator}"

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        measure, applies = data.plan.measures[self.name], data.applies(self.name)
        values = data.values(self.name, self.visit)[self.group.members(data) & applies]
        observed = values[~is_missing(values)]
        n, total = len(observed), len(values)
        whole = total
        if self.denominator == "population":
            whole = int((replace(self.group, splits=()).members(data) & applies).sum())
        cause = NOBODY if not total else "there is only one value" if n else "there are no values"
        counts = {"n": n, "percent": percent(n, total), self.percent: percent(n, whole)}
        counts |= {"missing": total - n, "percent_missing": percent(total - n, total)}
        if self.denominator == "population":
            counts["total_of_population"] = whole
            counts["percent_missing_of_population"] = percent(total - n, whole)
        yield from self.key().results(cause, **counts, total=total)
        if measure.type == "continuous":
            yield from self.key().results(cause, **_continuous(observed, data.plan))
        for level in measure.levels:
            count = int(np.sum(observed == level))
            shares = {self.percent: percent(count, whole)} | {"percent": percent(count, n)}
            yield from self.key(level).results(cause, n=count, **shares)


def _continuous(values: Array, plan: Plan) -> dict[str, float]:
    from sapreport.stats.descriptive import describe
    from sapreport.stats.inference import Estimate

    statistics = describe(values, plan.conventions.quartiles)
    mean = Estimate(statistics["mean"], statistics["se"], len(values) - 1)
    low, high = mean.interval(plan.conventions.confidence / 100) if len(values) > 1 else (nan, nan)
    return statistics | {"ci_low": low, "ci_high": high}


def standard_groups(plan: Plan) -> list[Group]:
    """Each arm, then all arms together."""
    return [*(Group((arm,)) for arm in plan.arms.levels), Group()]


def standard_summaries(plan: Plan) -> list[Summary]:
    """What every build describes: each number or category at each visit, by arm and in all."""
    return [
        Summary.of(measure, visit, group)
        for measure in plan.measures.values()
        if measure.type in ("continuous", "categorical")
        for visit in measure.visits
        for group in standard_groups(plan)
        if set(group.arms) <= set(measure.arms)
    ]
