"""Fits and validates the mapping of one source of a harmonised measure."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sapreport.plan.harmonise import REGRESSION, Harmonise, Source
from sapreport.plan.operations import Array, blank
from sapreport.plan.variables import Measure

if TYPE_CHECKING:
    from sapreport.derive.trial import TrialData


@dataclass(frozen=True)
class Mapped:
    """A mapping's `values`, visits by participants, and the pairs on which it is validated.

    Each pair is a visit at which someone has both measures. `cause` says why there is no
    validation, and `terms` are a regression's intercept and slopes.
    """

    values: Array
    observed: Array
    predicted: Array
    people: Array
    trials: Array
    terms: Array | None
    cause: str
    is_usable: bool

    @property
    def accuracy(self) -> dict[str, float]:
        """The bias, errors and R-squared over all the pairs."""
        from sapreport.stats import mapping

        return mapping.accuracy(self.predicted, self.observed)


def over_visits(data: "TrialData", name: str, measure: Measure) -> Array:
    """A source's values at each of a measure's visits, for those to whom that measure applies."""
    plan, applies = data.plan, data.applies(measure.name)
    rows = np.array([blank(data.size, plan.measures[name].type) for _ in measure.visits])
    for row, visit in zip(rows, measure.visits, strict=True):
        if (own := plan.standing_at(name, visit)) is not None:
            row[applies] = data.values(name, own)[applies]
    return rows


def mapped(data: "TrialData", measure: Measure, rule: Harmonise, source: Source) -> Mapped:
    """Predictions of the first source, kept within its range. All visits are taken together."""
    from sapreport.stats import mapping

    x = np.stack([over_visits(data, name, measure) for name in source.variable], axis=-1)
    y, trial = over_visits(data, rule.target, measure), np.full(data.size, -1)
    for index, members in enumerate(data.trials(rule.trial).values()):
        trial[members] = index
    has = ~np.isnan(x).any(axis=-1) & (trial >= 0)
    both = has & ~np.isnan(y)
    people, terms = np.nonzero(both)[1], None
    if source.mapping == REGRESSION:
        terms = mapping.coefficients(x[both], y[both])
        equation = None if terms is None else mapping.linear(terms)
        predicted = mapping.held_out(x[both], y[both], trial[people])
    else:
        equation = mapping.PUBLISHED[source.mapping or ""]
        predicted = equation(x[both])
    values, limits = np.full(y.shape, np.nan), limits_of(data.plan.measures[rule.target], measure)
    if equation:
        values[has] = np.clip(equation(x[has]), *limits)
    predicted = np.clip(predicted, *limits)
    r2 = mapping.accuracy(predicted, y[both])["r2"]
    cause = _cause(trial[people], predicted, fitted=equation is not None) if np.isnan(r2) else ""
    is_usable = equation is not None and (rule.min_r2 is None or r2 >= rule.min_r2)
    return Mapped(values, y[both], predicted, people, trial[people], terms, cause, is_usable)


def limits_of(*measures: Measure) -> tuple[float, float]:
    """The lowest and highest values that all of some measures allow."""
    lows, highs = ([m.range[end] for m in measures] for end in (0, 1))
    return (
        max((low for low in lows if low is not None), default=-np.inf),
        min((high for high in highs if high is not None), default=np.inf),
    )


def _cause(trials: Array, predicted: Array, fitted: bool) -> str:
    if not len(trials):
        return "nobody has both measures"
    if not fitted:
        return "those who have both measures are too few or too alike for a regression"
    if not np.isnan(predicted).any():
        return "the observed values do not vary"
    if len(set(trials)) == 1:
        return "only one trial has both measures, so none can be left out"
    return "the regression cannot be fitted when one of the trials is left out"
