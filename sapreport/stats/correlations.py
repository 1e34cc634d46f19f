"""Pearson correlations, and the means and trend of many of them from several trials."""

import math
from statistics import NormalDist

import numpy as np

from sapreport.stats.descriptive import describe
from sapreport.stats.inference import Estimate, NotEstimable
from sapreport.stats.mixed import DfMethod, RandomEffects, fit_mixed
from sapreport.stats.mixed.estimability import Floats, Integers
from sapreport.stats.ols import fit_ols

_ROUNDING = 1e-12
_ONLY_ONE = "there is only one correlation"


def pearson(x: Floats, y: Floats) -> Estimate:
    """The correlation of three or more pairs, with standard error ``sqrt((1 - r²) / (n - 2))``.

    Their ratio is the t statistic of R's ``cor.test``.
    """
    first, second = _direction(x), _direction(y)
    r = math.fsum(first * second)
    if abs(r) > 1 - _ROUNDING:
        r = math.copysign(1, r)
    return Estimate(r, math.sqrt((1 - r * r) / (len(x) - 2)), len(x) - 2)


def _direction(values: Floats) -> Floats:
    """Deviations from the mean, scaled to a length of 1."""
    if np.ptp(values) <= _ROUNDING * np.abs(values).max():
        raise NotEstimable("the baseline or the follow-up values do not vary")
    deviations = (values - math.fsum(values) / len(values)) / np.ptp(values)
    return np.asarray(deviations / math.sqrt(math.fsum(deviations**2)))


def fisher_interval(r: float, n: int, level: float) -> tuple[float, float]:
    """The confidence interval from Fisher's z for four or more pairs, as in R's ``cor.test``."""
    if abs(r) == 1:
        return r, r
    margin = NormalDist().inv_cdf((1 + level) / 2) / math.sqrt(n - 3)
    return math.tanh(math.atanh(r) - margin), math.tanh(math.atanh(r) + margin)


def unweighted_mean(r: Floats) -> Estimate:
    """The mean of one or more correlations, taken as independent: R's ``lm(r ~ 1)``."""
    if len(r) == 1:
        raise NotEstimable(_ONLY_ONE)
    found = describe(r)
    return Estimate(found["mean"], found["se"], len(r) - 1)


def weighted_mean(r: Floats, se: Floats) -> Estimate:
    """The fixed-effect inverse-variance mean: metafor's ``rma(r, sei = se, method = "FE")``."""
    if len(r) == 1:
        raise NotEstimable(_ONLY_ONE)
    if not se.all():
        raise NotEstimable("a perfect correlation would have infinite weight")
    total = math.fsum(se**-2)
    return Estimate(math.fsum(r / se**2) / total, total**-0.5, math.inf)


def clustered_mean(r: Floats, trial: Integers, df: DfMethod) -> Estimate:
    """The mean with a random intercept for each trial, by REML: ``lmer(r ~ (1 | trial))``."""
    if len(set(trial)) == 1:
        raise NotEstimable("there is only one trial")
    return _coefficients(r, np.ones((len(r), 1)), trial, df)[0]


def trend(r: Floats, time: Floats, trial: Integers, df: DfMethod) -> list[Estimate]:
    """The intercept and slope over time, by REML: ``lmer(r ~ time + (1 | trial))``."""
    if not np.ptp(time):
        raise NotEstimable("all the correlations are at one time")
    if len(r) < 3:
        raise NotEstimable("there are only two correlations")
    return _coefficients(r, np.column_stack([np.ones(len(r)), time]), trial, df)


def _coefficients(r: Floats, design: Floats, trial: Integers, df: DfMethod) -> list[Estimate]:
    """With one trial, or one correlation a trial, the mixed model comes to least squares."""
    if np.ptp(r) <= _ROUNDING:
        raise NotEstimable("the correlations are all the same")
    each = np.eye(design.shape[1])
    if len(set(trial)) in (1, len(r)):
        found = map(fit_ols(r, design).contrast, each)
        return [Estimate(e.estimate, e.se, math.inf if df == "normal" else e.df) for e in found]
    random = RandomEffects(trial, np.ones((len(r), 1, 1)))
    fit = fit_mixed(r[:, None], design[:, None, :], random=random)
    return [fit.contrast(weights, df) for weights in each]
