"""How a pooled effect changes with delta, and where it changes the conclusion."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.interpolate import BarycentricInterpolator
from scipy.optimize import brentq

from sapreport.stats.imputation.pooling import pool
from sapreport.stats.inference import Estimate
from sapreport.stats.mixed.estimability import Floats

Curve = Callable[[float], Estimate]

_TOLERANCE = 1e-3
_MOST_REFITS = 12
_GRID = 100


def effect_curve(refit: Callable[[float], Sequence[Estimate]], low: float, high: float) -> Curve:
    """The pooled effect as a function of delta, from refits of all the sets at a few deltas.

    Each set's estimate, variance and reciprocal df are interpolated by polynomials. Refits are
    added until one has confidence limits within a thousandth of a standard error of those
    foretold for it. In least squares the estimate is linear in delta and the variance quadratic,
    so the curve is exact. `low` is at most 0 and `high` at least 0, and 0 is always refitted.
    """
    grid = np.linspace(low, high, _GRID + 1)
    sets = {delta: refit(delta) for delta in dict.fromkeys((0.0, low, high))}
    while len(sets) < _MOST_REFITS:
        # A polynomial's error is largest where the product of the distances to its points is.
        delta = float(grid[np.prod(np.abs(grid[:, None] - list(sets)), axis=1).argmax()])
        foretold, found = _through(sets)(delta), refit(delta)
        sets[delta], effect = found, pool(found).effect
        error = np.abs(np.subtract(foretold.interval(), effect.interval())).max()
        if len(sets) > 3 and error < _TOLERANCE * effect.se:
            return _through(sets)
    return lambda delta: pool(sets.get(delta) or refit(delta)).effect


def _through(sets: dict[float, Sequence[Estimate]]) -> Curve:
    rows = [[(each.estimate, each.se**2, 1 / each.df) for each in own] for own in sets.values()]
    polynomials = BarycentricInterpolator(list(sets), rows, wi=_weights(np.array(list(sets))))

    def curve(delta: float) -> Estimate:
        estimates, variances, inverse = polynomials(delta).T
        with np.errstate(divide="ignore"):
            columns = estimates, np.sqrt(np.abs(variances)), 1 / np.abs(inverse)
        return pool([Estimate(*each) for each in zip(*columns, strict=True)]).effect

    return curve


def _weights(points: Floats) -> Floats:
    """Barycentric weights. SciPy would find them in a random order, which sways the last digit."""
    gaps = (points[:, None] - points) / np.ptp(points) + np.eye(len(points))
    return np.asarray(1 / gaps.prod(axis=1))


def tipping_point(curve: Curve, end: float, alpha: float) -> float | None:
    """The delta nearest to 0, on the way to `end`, at which P crosses `alpha`, if there is one."""
    start = curve(0.0)
    significant, last = start.p < alpha, 0.0

    def margin(delta: float) -> float:
        effect = curve(delta)
        if significant and effect.estimate * start.estimate < 0:
            return 1 - alpha  # the effect has changed sign, so it has passed a P of 1
        return effect.p - alpha

    for delta in np.linspace(0, end, _GRID // 4 + 1)[1:] if end else ():
        if (margin(delta) < 0) != significant:
            return float(brentq(margin, last, delta, xtol=1e-9 * abs(end)))
        last = delta
    return None
