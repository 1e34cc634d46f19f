"""Pooling trials' own estimates, with a between-trial variance estimated by REML."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from sapreport.stats.inference import Estimate, NotEstimable
from sapreport.stats.mixed.estimability import Floats, is_constant

_GRID = 200


@dataclass(frozen=True, eq=False)
class TwoStage:
    """A random-effects mean.

    Attributes
    ----------
    weights
        Each trial's share of the mean.
    i2
        `tau2` as a percentage of itself plus the typical within-trial variance.
    q, q_p
        Cochran's test of homogeneity.
    """

    effect: Estimate
    weights: Floats
    tau2: float
    i2: float
    q: float
    q_p: float


def pool_estimates(estimates: Floats, se: Floats, hartung_knapp: bool = False) -> TwoStage:
    """Pool two or more estimates, as metafor's ``rma(method = "REML")`` does.

    `hartung_knapp` is its ``test = "knha"``, whose standard error may be the smaller.

    Raises
    ------
    NotEstimable
        If there are fewer than two, or Hartung and Knapp's standard error would be zero.
    """
    if (df := len(estimates) - 1) < 1:
        raise NotEstimable("fewer than two trials have an estimate")
    unit = float(np.median(se))
    y, variances = estimates / unit, (se / unit) ** 2
    tau2 = _reml(y, variances)
    precision, weights = 1 / variances, 1 / (variances + tau2)
    mean, variance = np.average(y, weights=weights), 1 / weights.sum()
    if hartung_knapp:
        if is_constant(y):
            raise NotEstimable("the trials' estimates are all the same")
        variance *= _spread(y, weights) / df
    typical = df / (precision.sum() - precision @ precision / precision.sum())
    q = _spread(y, precision)
    return TwoStage(
        Estimate(float(mean * unit), math.sqrt(variance) * unit, df if hartung_knapp else math.inf),
        weights=weights / weights.sum(),
        tau2=tau2 * unit**2,
        i2=float(100 * tau2 / (tau2 + typical)),
        q=q,
        q_p=float(special.chdtrc(df, q)),
    )


def prediction_interval(
    effect: Estimate, tau2: float, trials: int, level: float
) -> tuple[float, float]:
    """Where a new trial's true effect may lie, by t on ``trials - 2`` df (Higgins et al., 2009).

    It is never narrower than the effect's own interval, which may have fewer df.
    """
    spread = math.hypot(effect.se, math.sqrt(tau2))
    both = (Estimate(effect.estimate, spread, trials - 2).interval(level), effect.interval(level))
    return max(both, key=lambda limits: limits[1])


def _spread(y: Floats, weights: Floats) -> float:
    return float(weights @ (y - np.average(y, weights=weights)) ** 2)


def _reml(y: Floats, variances: Floats) -> float:
    """The highest of the likelihood's maxima, of which there may be several."""

    def deviance(tau2: float) -> float:
        weights = 1 / (variances + tau2)
        return float(np.log(weights.sum()) - np.log(weights).sum()) + _spread(y, weights)

    def score(tau2: float) -> float:
        weights = 1 / (variances + tau2)
        squares = (y - np.average(y, weights=weights)) ** 2 + 1 / weights.sum()
        return float(weights**2 @ squares - weights.sum())

    highest = 10 * (np.ptp(y) ** 2 + variances.max())
    grid = np.append(0, np.geomspace(variances.min() / 1000, highest, _GRID))
    rising = np.array([score(each) > 0 for each in grid])
    peaks = np.flatnonzero(rising[:-1] & ~rising[1:])
    roots = [float(optimize.brentq(score, grid[i], grid[i + 1], xtol=1e-14)) for i in peaks]
    return min([0.0, *roots], key=deviance)
