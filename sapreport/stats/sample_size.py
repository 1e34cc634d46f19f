"""What a pilot trial says of the standard deviation and correlation to expect."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import special

from sapreport.stats.inference import NotEstimable

Floats = NDArray[np.float64]
Groups = NDArray[np.object_]


def _within(columns: list[Floats], group: Groups) -> tuple[Floats, int]:
    """The complete rows less their groups' means, and their degrees of freedom."""
    values = np.column_stack(columns)
    complete = ~np.isnan(values).any(axis=1)
    values, group = values[complete], group[complete]
    for each in (names := set(group)):
        own = values[group == each]
        values[group == each] = (own - own[0]) - (own - own[0]).mean(axis=0)  # constants give 0
    return values, len(values) - len(names)


def pooled_sd(values: Floats, group: Groups, confidence: float) -> tuple[float, float]:
    """The SD within groups, as ``sigma(lm(y ~ group))`` in R, and its one-sided upper limit."""
    deviations, df = _within([values], group)
    if df < 1:
        raise NotEstimable("too few participants have the outcome")
    if not (squares := float((deviations**2).sum())):
        raise NotEstimable("the outcome does not vary within arms")
    return math.sqrt(squares / df), math.sqrt(squares / special.chdtri(df, confidence))


def pooled_correlation(first: Floats, second: Floats, group: Groups) -> float:
    """The Pearson correlation within groups, among those with both values."""
    deviations, df = _within([first, second], group)
    if df < 2:
        raise NotEstimable("too few participants have the outcome at both times")
    if not deviations.any(axis=0).all():
        raise NotEstimable("the outcome does not vary within arms")
    return float(np.prod(deviations / np.linalg.norm(deviations, axis=0), axis=1).sum())
