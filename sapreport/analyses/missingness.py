"""Who is missing an outcome: the variables that predict it, and the patterns of visits."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import nan
from typing import TYPE_CHECKING, Literal

import numpy as np

from sapreport.analyses.base import NOBODY, percent
from sapreport.analyses.covariates import Covariate, covariates
from sapreport.analyses.summary import Group
from sapreport.derive.trial import TrialData
from sapreport.plan.layout import ARM
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, YES_NO, Measure, Variable
from sapreport.results import Key, Result, Results

if TYPE_CHECKING:
    from sapreport.stats.logistic import LogisticFit

SCREEN, PATTERNS = "missingness.screen", "missingness.patterns"
_SEPARATED = "at some values of the predictor, everyone or nobody is missing (separation)"


@dataclass(frozen=True)
class OddsRatio:
    """An odds ratio of being missing with its Wald limits, or NaNs for the cause in `note`."""

    odds_ratio: float = nan
    ci_low: float = nan
    ci_high: float = nan
    note: str = ""


@dataclass(frozen=True)
class Association(OddsRatio):
    """A univariable logistic regression of being missing on a baseline variable.

    Attributes
    ----------
    odds_ratio, ci_low, ci_high
        Per unit of a number, or of one level against the other. NaN with more than two levels.
    note
        Why `p` is NaN, if it is.
    n
        The number of people in the regression.
    p, test
        Wald's for one column, and the likelihood ratio's for several or under separation.
    ratios
        By level, against the `reference_level`. A number's is under the empty level.
    """

    n: int = 0
    p: float = nan
    test: Literal["wald", "likelihood ratio", ""] = ""
    ratios: dict[str, OddsRatio] = field(default_factory=dict)


def reference_level(measure: Measure) -> str:
    """The level with which the others are compared: the first, or No for a yes or no."""
    return "No" if measure.levels.keys() == YES_NO.keys() else next(iter(measure.levels), "")


def association(
    data: TrialData, covariate: Covariate, missing: Array, among: Array, confidence: float = 0
) -> Association:
    """How being `missing` depends on a covariate, in those `among` who have that covariate.

    `confidence` is in per cent, and is the plan's unless it is given.
    """
    from sapreport.stats.inference import EstimationError
    from sapreport.stats.logistic import fit_logistic, likelihood_ratio_p

    who = among & ~covariate.missing(data)
    y, n = missing[who].astype(float), int(who.sum())
    columns = _columns(covariate.measure, data.values(covariate.measure.name, covariate.visit)[who])
    if not n or not np.ptp(y):
        who_is = "everyone" if y.any() else "nobody"
        cause = f"{who_is} with a value of the predictor is missing the outcome"
        return Association(n=n, note=cause if n else "nobody has a value of the predictor")
    try:
        fit = fit_logistic(y, np.column_stack(list(columns.values())))
        null = fit_logistic(y, np.ones((n, 1)))
    except EstimationError as error:
        return Association(n=n, note=str(error))
    if fit.rank < 2:
        return Association(n=n, note="the predictor does not vary")
    level = (confidence or data.plan.conventions.confidence) / 100
    unit = dict(zip(columns, np.eye(len(columns)), strict=True))
    if covariate.measure.type == "continuous":
        only, weights = unit[""], {"": unit[""]}
    else:
        reference, *others = unit
        weights = {other: unit[other] - unit[reference] for other in others}
        first, second, *_ = (name for name, column in columns.items() if column.any())
        only = unit[second] - unit[first]
    ratios = {name: _odds_ratio(fit, each, level) for name, each in weights.items()}
    if fit.rank > 2 or fit.separated.any():
        p = likelihood_ratio_p(fit, null)
        return Association(n=n, p=p, test="likelihood ratio", ratios=ratios)
    ratio, p = _odds_ratio(fit, only, level), fit.contrast(only).p
    return Association(ratio.odds_ratio, ratio.ci_low, ratio.ci_high, "", n, p, "wald", ratios)


def _columns(measure: Measure, values: Array) -> dict[str, Array]:
    """An intercept and a number, or a column for each level with the reference first."""
    if measure.type == "continuous":
        return {"intercept": np.ones(len(values)), "": values}
    levels = [reference_level(measure), *measure.levels] if measure.levels else sorted(set(values))
    return {level: (values == level).astype(float) for level in levels}


def _odds_ratio(fit: "LogisticFit", weights: Array, level: float) -> OddsRatio:
    from sapreport.stats.inference import NotEstimable
    from sapreport.stats.logistic import Separated

    try:
        log = fit.contrast(weights)
    except Separated:
        return OddsRatio(note=_SEPARATED)
    except NotEstimable:
        return OddsRatio(note="nobody has this level, or nobody has the reference level")
    logs = np.array([log.estimate, *log.interval(level)])
    if np.abs(logs).max() > np.log(np.finfo(float).max):
        return OddsRatio(note="the odds ratio for a whole unit of the predictor is too extreme")
    ratio, low, high = np.exp(logs).tolist()
    return OddsRatio(ratio, low, high)


def predictor(plan: Plan, name: str, outcome: str) -> Covariate | None:
    """An entry of `predictors`, or None where it cannot predict this outcome's being missing."""
    arms = plan.measures[outcome].arms
    if name == ARM:
        levels = {arm: plan.arms.levels[arm] for arm in (arms[-1], *arms[:-1])}
        measure = Measure(ARM, "Arm", "categorical", (ONCE,), arms, Variable(), levels=levels)
        return Covariate(name, measure, ONCE)
    return next(covariates(plan, [name], outcome), None)


@dataclass(frozen=True)
class Screen:
    """How one baseline variable predicts being missing an outcome, or a variable, at a visit."""

    outcome: str
    visit: str
    predictor: str
    group: Group

    def key(self, level: str = "") -> Key:
        """Where its results are, for the predictor or for one level."""
        return Key(SCREEN, self.outcome, self.visit, self.group.id, self.predictor, level)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        covariate = predictor(data.plan, self.predictor, self.outcome)
        assert covariate
        missing = is_missing(data.values(self.outcome, self.visit))
        among = self.group.members(data) & data.applies(self.outcome)
        found = association(data, covariate, missing, among)
        yield from self.key().results(found.note, n=found.n, p=found.p)
        measure = covariate.measure
        others = [level for level in measure.levels if level != reference_level(measure)]
        for level in [""] if measure.type == "continuous" else others:
            ratio = found.ratios.get(level, found)
            yield from self.key(level).results(
                ratio.note, odds_ratio=ratio.odds_ratio, ci_low=ratio.ci_low, ci_high=ratio.ci_high
            )


@dataclass(frozen=True)
class Patterns:
    """How many have an outcome at all of some visits, with gaps, until dropping out, or at none."""

    outcome: str
    visits: tuple[str, ...]
    group: Group

    def key(self, pattern: str = "") -> Key:
        """Where its results are, for everyone or for one pattern."""
        return Key(PATTERNS, self.outcome, " + ".join(self.visits), self.group.id, level=pattern)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        who = self.group.members(data) & data.applies(self.outcome)
        seen = np.array([~is_missing(data.values(self.outcome, v))[who] for v in self.visits])
        complete, ever = seen.all(axis=0), seen.any(axis=0)
        returned = (~seen[:-1] & seen[1:]).any(axis=0)
        patterns = {
            "complete": complete,
            "intermittent": returned,
            "dropout": ever & ~complete & ~returned,
            "none": ~ever,
        }
        yield from self.key().results(total=who.sum())
        for pattern, has in patterns.items():
            n = int(has.sum())
            yield from self.key(pattern).results(NOBODY, n=n, percent=percent(n, int(who.sum())))
