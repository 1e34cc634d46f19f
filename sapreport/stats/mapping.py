"""Predicting one instrument's score from others', and measuring how well that is done."""

from collections.abc import Callable
from math import nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Equation = Callable[[Floats], Floats]
"""Predictions, shape (n,), from predictors, shape (n, p)."""


def lawrence_fleishman(scores: Floats) -> Floats:
    """The UK EQ-5D-3L index from the SF-12's PCS and MCS (Med Decis Making 2004;24:160-9)."""
    p, m = scores.T
    linear = -1.6984 + 0.07927 * p + 0.02859 * m
    return np.asarray(
        linear - 0.000126 * p * m - 0.00141 * p**2 - 0.00014 * m**2 + 0.0000107 * p**3
    )


def franks(scores: Floats) -> Floats:
    """The same by the equation of Franks and others (Med Decis Making 2004;24:247-54)."""
    p, m = (scores - [49.9, 51.5]).T
    linear = 0.8469 + 0.01261 * p + 0.00759 * m
    return np.asarray(linear - 0.00009 * p**2 - 0.00015 * m**2 - 0.00015 * p * m)


PUBLISHED: dict[str, Equation] = {"lawrence-fleishman": lawrence_fleishman, "franks": franks}


def coefficients(x: Floats, y: Floats) -> Floats | None:
    """The intercept and slopes by least squares, or None if the data do not determine them."""
    if len(y) <= x.shape[1] + 1 or not np.ptp(x, axis=0).all():
        return None
    centre, scale = x.mean(axis=0), x.std(axis=0)
    slopes, _, rank, _ = np.linalg.lstsq((x - centre) / scale, y - y.mean(), rcond=1e-8)
    slopes = slopes / scale
    return np.append(y.mean() - centre @ slopes, slopes) if rank == x.shape[1] else None


def linear(terms: Floats) -> Equation:
    """The equation that has these coefficients."""
    return lambda x: np.asarray(terms[0] + x @ terms[1:])


def held_out(x: Floats, y: Floats, groups: NDArray[Any]) -> Floats:
    """Each group's predictions from a regression in the others, or NaN if none can be fitted."""
    predicted = np.full(len(y), nan)
    for group in np.unique(groups):
        own = groups == group
        if (terms := coefficients(x[~own], y[~own])) is not None:
            predicted[own] = linear(terms)(x[own])
    return predicted


def accuracy(predicted: Floats, observed: Floats) -> dict[str, float]:
    """The mean of predicted minus observed, the mean absolute and root mean square errors, and R².

    R² is 1 less the ratio of the squared errors to the observed values' squares about their mean.
    Unlike a squared correlation it is lowered by bias, and it may be negative.
    """
    if not len(observed):
        return dict.fromkeys(("bias", "mae", "rmse", "r2"), nan)
    errors = predicted - observed
    squares = float(np.mean(errors**2))
    return {
        "bias": float(errors.mean()),
        "mae": float(np.abs(errors).mean()),
        "rmse": squares**0.5,
        "r2": 1 - squares / float(observed.var()) if np.ptp(observed) else nan,
    }
