"""Predictive mean matching: each missing value is borrowed from someone with a like prediction."""

import numpy as np
from numpy.typing import NDArray

from sapreport.stats.mixed.estimability import Floats

DONORS = 5
_TIED = 1e-9  # in standard deviations of the values


def matched_donors(
    y: Floats, predictors: Floats, sets: int, random: np.random.Generator
) -> NDArray[np.intp]:
    """The row of a donor for each missing value, shape (sets, missing).

    As ``mice.impute.pmm`` in R: the observed rows are predicted with the least-squares
    coefficients, and the others with a draw from their posterior. A donor is chosen at random from
    the five nearest, and any who tie with the fifth.

    Parameters
    ----------
    y
        Shape (n,), with NaN for the values to draw. At least five must be observed, and more than
        there are coefficients.
    predictors
        Shape (n, p), without an intercept. They may be constant or collinear.
    """
    seen = ~np.isnan(y)
    known = (y[seen] - y[seen].mean()) / (y[seen].std() or 1)
    design = np.column_stack([np.ones(len(y)), predictors])
    _, sizes, axes = np.linalg.svd(design[seen], full_matrices=False)
    kept = sizes > 1e-8 * sizes[0]
    basis = design @ (axes[kept].T / sizes[kept])  # orthonormal over the observed rows
    coefficients = basis[seen].T @ known
    fitted = basis[seen] @ coefficients
    squares = np.sum((known - fitted) ** 2)
    sigma = np.sqrt(squares / random.chisquare(len(known) - kept.sum(), (sets, 1)))
    drawn = coefficients + sigma * random.standard_normal((sets, len(coefficients)))
    order = np.argsort(fitted.round(9), kind="stable")
    return np.flatnonzero(seen)[order][
        _near(fitted[order].round(9), drawn @ basis[~seen].T, random)
    ]


def _near(ranked: Floats, wanted: Floats, random: np.random.Generator) -> NDArray[np.intp]:
    """For each wanted value, the position of one of the nearest `ranked` values."""
    padded = np.pad(ranked, DONORS, constant_values=np.inf)
    window = padded[np.searchsorted(ranked, wanted)[..., None] + np.arange(2 * DONORS)]
    reach = np.sort(np.abs(window - wanted[..., None]))[..., DONORS - 1] + _TIED
    first, end = (np.searchsorted(ranked, wanted + side * reach) for side in (-1, 1))
    return np.asarray(random.integers(first, end))
