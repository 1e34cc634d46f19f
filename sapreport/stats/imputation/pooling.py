"""Rubin's rules, and how much their results would vary with other random draws."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sapreport.stats.inference import Estimate
from sapreport.stats.mixed.estimability import Floats


@dataclass(frozen=True)
class Pooled:
    """An estimate pooled over imputed data sets.

    Attributes
    ----------
    within, between
        The mean of the sets' variances, and the variance of their estimates.
    riv, fmi
        The relative increase in variance, and the fraction of missing information.
    """

    effect: Estimate
    within: float
    between: float
    riv: float
    fmi: float


def pool(sets: Sequence[Estimate]) -> Pooled:
    """Rubin's rules with the degrees of freedom of Barnard and Rubin, as ``mice::pool.scalar``.

    The complete-data degrees of freedom are the mean of the sets', and may be infinite.
    """
    if len(sets) < 2:
        raise ValueError(f"pooling needs at least 2 sets, not {len(sets)}")
    return _pool(_columns(sets))


def monte_carlo_errors(sets: Sequence[Estimate]) -> tuple[float, float, float]:
    """The Monte Carlo errors of the pooled estimate, its standard error and its P value.

    They are from the jackknife over the sets, as in Stata's ``mi estimate, mcerror``.
    """
    if len(sets) < 3:
        raise ValueError(f"the jackknife needs at least 3 sets, not {len(sets)}")
    columns = _columns(sets)
    without = (_pool(np.delete(columns, index, axis=1)).effect for index in range(len(sets)))
    spread = np.std([(each.estimate, each.se, each.p) for each in without], axis=0)
    estimate, se, p = map(float, spread * math.sqrt(len(sets) - 1))
    return estimate, se, p


def _columns(sets: Sequence[Estimate]) -> Floats:
    return np.array([(each.estimate, each.se**2, each.df) for each in sets]).T


def _pool(columns: Floats) -> Pooled:
    count = columns.shape[1]
    estimate, within, complete = map(float, columns.mean(axis=1))
    between = float(np.var(columns[0] - columns[0, 0], ddof=1))
    riv = (1 + 1 / count) * between / within
    inverse = (riv / (1 + riv)) ** 2 / (count - 1)
    if math.isfinite(complete):
        inverse += (complete + 3) / (complete + 1) / complete * (1 + riv)
    df = 1 / inverse if inverse else math.inf
    effect = Estimate(estimate, math.sqrt(within * (1 + riv)), df)
    return Pooled(effect, within, between, riv, (riv + 2 / (df + 3)) / (riv + 1))
