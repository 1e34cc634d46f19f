"""Choosing a fractional polynomial by the closed test of Royston and Sauerbrei (2008)."""

from itertools import combinations_with_replacement

import numpy as np
from scipy import special

from sapreport.stats.meta.one_stage import Pool
from sapreport.stats.meta.working import working_fit
from sapreport.stats.mixed.estimability import Floats

Powers = tuple[float, ...]

POWERS = (-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0, 3.0)
LINEAR: Powers = (1.0,)
LEVEL = 0.05
ORIGIN = 0.2
"""Values are moved to run from here to 1, which limits the sway of the smallest."""
FEWEST_VALUES = 6
_FEWEST_SPARE_ROWS = 20


def polynomial(x: Floats, powers: Powers) -> Floats:
    """The terms of a fractional polynomial. Power 0 is the log, and a repeat is times the log."""
    scaled = ORIGIN + (1 - ORIGIN) * (x - x.min()) / np.ptp(x)
    terms = [scaled**power if power else np.log(scaled) for power in powers]
    if len(powers) > len(set(powers)):
        terms[1] = terms[1] * np.log(scaled)
    return np.column_stack(terms)


def choose_powers(pool: Pool, x: Floats) -> Powers:
    """The simplest form of a covariate's relation to the outcome that the data do not reject.

    The best polynomial of two terms is tested against a line on 3 df, and then against the best
    of one term on 2 df. The models have no interaction with treatment, so the choice leaves the
    level of a test of interaction as it was. A logistic model's deviances are approximated by
    score statistics at the line.
    """
    if len(np.unique(x)) < FEWEST_VALUES:
        return LINEAR
    line = polynomial(x, LINEAR)
    start = working_fit(pool, line if pool.binary else line[:, :0])
    if len(start.y) < start.basis.shape[1] + _FEWEST_SPARE_ROWS:
        return LINEAR
    terms = np.column_stack([polynomial(x, (power, power)) for power in POWERS])[start.rows]
    without = start.without(pool) if pool.binary else start
    left = without.residuals(np.column_stack([terms, start.response]))
    triangle = np.asarray(np.linalg.qr(left, mode="r"))
    if np.linalg.norm(left[:, :-1]) <= 1e-8 * np.linalg.norm(terms):
        return LINEAR

    def deviance(powers: Powers) -> float:
        repeats = (0, len(set(powers)) < len(powers))
        at = [2 * POWERS.index(p) + repeat for p, repeat in zip(powers, repeats, strict=False)]
        fitted = triangle[:, at] @ np.linalg.lstsq(triangle[:, at], triangle[:, -1], rcond=1e-8)[0]
        squares = max(float(np.sum((triangle[:, -1] - fitted) ** 2)), np.finfo(float).tiny)
        return squares if pool.binary else (len(left) - start.basis.shape[1] - 2) * np.log(squares)

    first: Powers = min(((power,) for power in POWERS), key=deviance)
    second: Powers = min(combinations_with_replacement(POWERS, 2), key=deviance)
    for simpler, df in ((LINEAR, 3), (first, 2)):
        if special.chdtrc(df, max(deviance(simpler) - deviance(second), 0)) >= LEVEL:
            return simpler
    return second
