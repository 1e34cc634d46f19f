"""Turns an `adjust` list into the columns of a design, filling in what is missing."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from sapreport.derive.trial import TrialData
from sapreport.plan.checker import Checker
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, Measure

BASELINE = "baseline"


@dataclass(frozen=True)
class Covariate:
    """An entry of `adjust`, and the measure and visit that it means for one outcome."""

    name: str
    measure: Measure
    visit: str
    transform: Callable[[Array], Array] | None = None

    @property
    def label(self) -> str:
        """What footnotes call it."""
        return self.measure.label + ("" if self.visit == ONCE else " at baseline")

    def missing(self, data: TrialData) -> Array:
        """Who has no value."""
        return is_missing(data.values(self.measure.name, self.visit))

    def columns(self, data: TrialData, eligible: Array, analysed: Array) -> list[Array]:
        """Its columns of the design. At least one of the `eligible` must have a value.

        A missing number takes the mean of the eligible, with or without follow-up. A missing
        category is a level of its own.
        """
        values, missing = data.values(self.measure.name, self.visit), self.missing(data)
        if self.measure.type == "continuous":
            values = self.transform(values) if self.transform else values
            return [np.where(missing, values[eligible & ~missing].mean(), values)]
        levels = self.measure.levels or sorted(set(values[~missing]))
        dummies = [*(values == level for level in levels), missing]
        return [dummy.astype(float) for dummy in dummies if dummy[analysed].any()][1:]


def covariates(plan: Plan, adjust: Iterable[str], outcome: str) -> Iterator[Covariate]:
    """An outcome's covariates. `baseline` is passed over if the outcome has none."""
    for name in adjust:
        measure = plan.measures[outcome if name == BASELINE else name]
        if plan.baseline is not None and plan.baseline in measure.visits:
            yield Covariate(name, measure, plan.baseline)
        elif name != BASELINE:
            yield Covariate(name, measure, ONCE)


def baseline_label(plan: Plan, noun: str, names: Iterable[str]) -> list[str]:
    """The words for these measures' baselines, if any has one."""
    has = [plan.baseline in plan.measures[name].visits for name in names]
    return [f"the {noun} at baseline" + ", if any" * (not all(has))] * any(has)


def check_adjust(check: Checker, adjust: Iterable[str], outcomes: Iterable[str]) -> None:
    """Check that each covariate is a baseline characteristic of everyone analysed."""
    plan = check.plan
    analysed = [plan.measures[outcome] for outcome in outcomes if outcome in plan.outcomes]
    for name in check.each_of(adjust, [BASELINE, *plan.measures], "a variable"):
        here = check.at(name)
        if name == BASELINE:
            if analysed and not any(plan.baseline in outcome.visits for outcome in analysed):
                here.fail("no outcome here has a baseline. Mark a visit `baseline: true`.")
        elif measure := here.measure(name, "continuous", "categorical", "text"):
            once = measure.visits == (ONCE,) and not measure.is_outcome
            if not once and plan.baseline not in measure.visits:
                here.fail(f"'{name}' is not measured at baseline, so it cannot be a covariate.")
            if any(set(outcome.arms) - set(measure.arms) for outcome in analysed):
                here.fail(f"'{name}' is not measured in every arm, so it cannot be a covariate.")
