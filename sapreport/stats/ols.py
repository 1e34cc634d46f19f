"""Ordinary least squares, for designs that need not have full rank."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from sapreport.stats.inference import Estimate, NotEstimable
from sapreport.stats.mixed.estimability import ColumnSpace, Floats, is_constant, project


@dataclass(frozen=True, eq=False)
class OlsFit:
    """A least-squares fit.

    Attributes
    ----------
    n
        Rows with an outcome.
    rank
        Linearly independent columns of the design among those rows.
    residual_variance
        The residual sum of squares over ``n - rank``.
    coefficients
        One solution, with 0 for any column that depends on those before it.
    """

    n: int
    rank: int
    residual_variance: float
    coefficients: Floats
    _space: ColumnSpace = field(repr=False)
    _covariance: Floats = field(repr=False)

    @property
    def loglik(self) -> float:
        """The maximised log-likelihood, as R's ``logLik``."""
        variance = self.residual_variance * (self.n - self.rank) / self.n
        return -self.n * (math.log(2 * math.pi * variance) + 1) / 2

    def contrast(self, weights: ArrayLike) -> Estimate:
        """A weighted sum of the coefficients, with t inference on the residual df.

        Matches ``ESTIMATE`` in SAS ``PROC GLM`` and ``lincom`` after Stata's ``regress``.

        Raises
        ------
        NotEstimable
            If the design does not determine this sum.
        """
        coordinates = self._space.coordinates(weights)
        estimate = np.asarray(weights, dtype=float) @ self.coefficients
        variance = coordinates @ self._covariance @ coordinates
        return Estimate(float(estimate), math.sqrt(variance), float(self.n - self.rank))


def fit_ols(y: ArrayLike, design: ArrayLike) -> OlsFit:
    """Fit a linear model by least squares, as R's ``lm(y ~ 0 + design)`` does.

    Parameters
    ----------
    y
        Outcomes, shape (n,). Rows with NaN are ignored.
    design
        Shape (n, p), with its own intercept. Columns may be empty, constant or collinear.

    Raises
    ------
    NotEstimable
        If there are no rows, no residual degrees of freedom or no residual variation.
    """
    from statsmodels.regression.linear_model import OLS

    outcome, predictors = observed_rows(y, design)
    if len(outcome) > 1 and is_constant(outcome):
        raise NotEstimable("the outcome does not vary")
    # Units and offsets are taken out first, so that they cannot sway statsmodels' idea of rank.
    projection = project(outcome, predictors)
    result = OLS(projection.residuals, projection.basis, hasconst=False).fit()
    space = projection.space
    return OlsFit(
        n=len(outcome),
        rank=space.rank,
        residual_variance=float(result.scale),
        _space=space,
        coefficients=projection.coefficients + space.transform @ result.params,
        _covariance=result.cov_params(),
    )


def observed_rows(y: ArrayLike, design: ArrayLike) -> tuple[Floats, Floats]:
    """The outcomes that are not NaN, with their rows of the design."""
    outcome, predictors = np.asarray(y, dtype=float), np.asarray(design, dtype=float)
    if outcome.ndim != 1 or predictors.ndim != 2 or len(outcome) != len(predictors):
        raise ValueError(
            f"y must be (n,) and design (n, p), not {outcome.shape} and {predictors.shape}"
        )
    seen = ~np.isnan(outcome)
    if not (np.isfinite(outcome[seen]).all() and np.isfinite(predictors[seen]).all()):
        raise ValueError("y and design must be finite wherever y is observed")
    return outcome[seen], predictors[seen]
