"""Measures of a method's performance over simulated trials, with their Monte Carlo errors.

The formulae are those of Morris, White and Crowther (Stat Med 2019;38:2074-102). Values that are
not finite are left out.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Measured(NamedTuple):
    """A figure and its Monte Carlo standard error."""

    value: float = math.nan
    mcse: float = math.nan


def share(events: NDArray[Any]) -> Measured:
    """The proportion that are true."""
    if not len(events):
        return Measured()
    proportion = float(events.mean())
    return Measured(proportion, math.sqrt(proportion * (1 - proportion) / len(events)))


def mean(values: NDArray[Any]) -> Measured:
    """The mean."""
    values = values[np.isfinite(values)]
    if len(values) < 2:
        return Measured()
    return Measured(float(values.mean()), float(values.std(ddof=1)) / math.sqrt(len(values)))


def empirical_se(estimates: NDArray[Any]) -> Measured:
    """The standard deviation of the estimates."""
    estimates = estimates[np.isfinite(estimates)]
    if len(estimates) < 2:
        return Measured()
    sd = float(estimates.std(ddof=1))
    return Measured(sd, sd / math.sqrt(2 * (len(estimates) - 1)))


def model_se(errors: NDArray[Any]) -> Measured:
    """The root mean square of the standard errors that the model gave."""
    variance = mean(errors**2)
    root = math.sqrt(variance.value)
    return Measured(root, variance.mcse / (2 * root) if root else 0)
