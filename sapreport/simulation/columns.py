"""Simulates the variables and outcomes that are read straight from a column."""

import math
from collections.abc import Iterator

import numpy as np

from sapreport.plan.expressions import Slot
from sapreport.plan.layout import RawColumn
from sapreport.plan.operations import Array
from sapreport.plan.simulation import Distribution
from sapreport.plan.variables import ONCE, Measure
from sapreport.simulation.cohort import Cohort, categories

Limits = tuple[float | None, float | None]

_BLANK_IF_RARE = 0.9


def mean_and_sd(distribution: Distribution, limits: Limits) -> tuple[float, float]:
    """The plan's mean and SD, or ones that suit the range."""
    low, high = limits
    if low is not None and high is not None:
        mean, sd = (low + high) / 2, (high - low) / 6
    else:
        mean = low + 50 if low is not None else high - 50 if high is not None else 50
        sd = abs(distribution.mean or mean) / 5
    return mean if distribution.mean is None else distribution.mean, distribution.sd or sd or 1


def draw(
    trait: Array, of: Measure | RawColumn, distribution: Distribution, effect: Array | float = 0
) -> Array:
    """Numbers, levels or cluster names that rise with a standard normal trait."""
    if of.type != "continuous":
        return categories(trait, of.levels, distribution)
    mean, sd = mean_and_sd(distribution, of.range)
    values, (low, high) = mean + effect + sd * trait, of.range
    low, high = -np.inf if low is None else low, np.inf if high is None else high
    if distribution.whole:
        return np.asarray(np.clip(np.round(values), np.ceil(low), np.floor(high)))
    return np.clip(np.round(values, max(0, 1 - math.floor(math.log10(sd * 2)))), low, high)


def simulate_measure(cohort: Cohort, measure: Measure) -> Iterator[tuple[Slot, Array]]:
    """A measure's values at each of its visits, with some missing."""
    distribution, random = cohort.distribution(measure.name), cohort.random("blanks", measure.name)
    if (trials := cohort.trial_names(measure.name)) is not None:
        yield from (((measure.name, visit), trials.copy()) for visit in measure.visits)
        return
    for visit, trait in cohort.trait(measure.name, measure.visits).items():
        if measure.type == "date":
            values = _dates(cohort, measure, visit, trait)
        else:
            effect = cohort.effect(measure, visit)
            values = draw(trait, measure, distribution, effect)
        values[random.random(cohort.size) < _share_blank(cohort, measure)] = None
        values[cohort.lacks(measure.name)] = None
        if visit != ONCE or measure.is_outcome:
            values[~cohort.attends[visit]] = None
        yield (measure.name, visit), values


def _share_blank(cohort: Cohort, measure: Measure) -> float:
    if (share := cohort.distribution(measure.name).missing) is not None:
        return share
    if any(measure.name in each.rare_variables() for each in cohort.plan.displays.values()):
        return _BLANK_IF_RARE
    return 0 if measure.type in ("date", "text") else cohort.plan.simulation.missing


def _dates(cohort: Cohort, measure: Measure, visit: str, trait: Array) -> Array:
    """Randomisation for a date that has no visit; otherwise, around the visit's day."""
    if visit in (ONCE, cohort.plan.baseline):
        return cohort.randomised.copy()
    planned = cohort.plan.visits[visit]
    first, last = planned.window or (0, 0)
    day = planned.day or (first + last) / 2 or 90 * (1 + list(cohort.plan.visits).index(visit))
    spread = (last - first) / 3.5 or day / 15
    return np.asarray(cohort.randomised + np.maximum(1, np.round(day + spread * trait)))
