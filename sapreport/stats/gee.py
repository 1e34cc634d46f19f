"""The marginal binomial model with the identity link, by generalised estimating equations.

Matches ``geeglm(cbind(k, n - k) ~ ..., binomial("identity"), corstr = "unstructured")`` in R's
geepack. statsmodels estimates the working correlation in another way, so it is not used.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from sapreport.stats.inference import Estimate, NotConverged, NotEstimable
from sapreport.stats.mixed.estimability import ColumnSpace, Flags, Floats, is_constant, project

_MOST_STEPS, _FULL_STEPS = 500, 30
# Both are relative to a fitted proportion's distance from the nearer of 0 and 1.
_SETTLED, _AT_EDGE = 1e-10, 1e-7


@dataclass(frozen=True, eq=False)
class GeeFit:
    """A solution of the estimating equations.

    Attributes
    ----------
    n_obs
        Observed proportions.
    fitted
        Fitted proportions, people by visits, and NaN where there is no observation.
    scale
        The mean squared Pearson residual: a proportion's variance over ``mu * (1 - mu)``.
    correlation
        The working correlation, NaN for visits that nobody has both of.
    """

    n_obs: int
    fitted: Floats
    scale: float
    correlation: Floats
    _space: ColumnSpace = field(repr=False)
    _coefficients: Floats = field(repr=False)
    _influence: Floats = field(repr=False)

    def contrast(self, weights: ArrayLike) -> Estimate:
        """A weighted sum of the coefficients, with its sandwich error and normal inference.

        Raises
        ------
        NotEstimable
            If the design does not determine this sum, or no residual bears on it.
        """
        coordinates = self._space.coordinates(weights)
        se = float(np.linalg.norm(self._influence @ coordinates))
        if se <= 1e-8 * np.linalg.norm(self._influence) * np.linalg.norm(coordinates):
            raise NotEstimable("the outcome does not vary within the arms compared")
        return Estimate(float(coordinates @ self._coefficients), se, math.inf)


def fit_binomial_gee(y: Floats, design: Floats) -> GeeFit:
    """Fit proportions that are all out of one number, which then affects only the dispersion.

    Parameters
    ----------
    y
        Proportions, people by visits, with NaN for a missed visit.
    design
        People by visits by columns, which must span an intercept and need not have full rank.

    Raises
    ------
    NotEstimable
        If there are too few observations, or they do not vary.
    NotConverged
        If no solution is found with fitted values inside 0 to 1 and a valid correlation.
    """
    seen = ~np.isnan(y)
    if seen.sum() > 1 and is_constant(y[seen]):
        raise NotEstimable("the outcome does not vary")
    space = project(y[seen], design[seen]).space
    if seen.any(axis=1).sum() <= space.rank:
        raise NotEstimable("there are too few participants for the terms in the model")
    basis = np.where(seen[..., None], design, 0) @ space.transform
    equations = _Equations(np.where(seen, y, 0), seen, basis)
    coefficients = equations.solve()
    fitted = basis @ coefficients
    scale, correlation = equations.moments(fitted)
    if not equations.is_valid(correlation):
        raise NotConverged("its working correlation is not positive definite")
    return GeeFit(
        n_obs=int(seen.sum()),
        fitted=np.where(seen, fitted, math.nan),
        scale=scale,
        correlation=correlation,
        _space=space,
        _coefficients=coefficients,
        _influence=equations.influence(fitted, correlation),
    )


class _Equations:
    """Outcomes and an orthonormal design, both zero at the visits that were missed."""

    def __init__(self, y: Floats, seen: Flags, basis: Floats) -> None:
        self.y, self.seen, self.basis = y, seen, basis
        patterns, index = np.unique(seen, axis=0, return_inverse=True)
        self.pattern = index.ravel()
        self.together = patterns[:, :, None] & patterns[:, None, :]

    def solve(self) -> Floats:
        """Fisher scoring from the overall mean, halving any step that would leave 0 to 1."""
        mean, independence = self.y[self.seen].mean(), np.eye(self.y.shape[1])
        coefficients: Floats = mean * self.basis.sum(axis=(0, 1))
        for count in range(_MOST_STEPS):
            fitted = self.basis @ coefficients
            if self._room(fitted).min() <= max(_AT_EDGE * min(mean, 1 - mean), 0):
                raise NotConverged("its fitted proportions do not stay between 0 and 1")
            correlation = self.moments(fitted)[1]
            usable = count and self.is_valid(correlation)
            step = self.influence(fitted, correlation if usable else independence).sum(axis=0)
            change = self.basis @ step
            if count and (np.abs(change[self.seen]) < _SETTLED * self._room(fitted)).all():
                return coefficients
            if count > _FULL_STEPS:  # near 0 or 1, full steps can circle a solution for ever
                step, change = step / 4, change / 4
            while self._room(fitted + change).min() <= 0:
                step, change = step / 2, change / 2
            coefficients = coefficients + step
        raise NotConverged("its estimating equations did not converge")

    def moments(self, fitted: Floats) -> tuple[float, Floats]:
        """The scale, and each pair of visits' mean product of Pearson residuals over it."""
        residuals = (self.y - fitted) / self._sd(fitted)
        scale = float(np.mean(residuals[self.seen] ** 2))
        pairs = self.seen.T.astype(float) @ self.seen
        correlation = residuals.T @ residuals / np.where(pairs, pairs, math.nan) / scale
        np.fill_diagonal(correlation, 1)
        return scale, correlation

    def is_valid(self, correlation: Floats) -> bool:
        """Whether the correlation is positive definite over each person's own visits."""
        return bool(np.linalg.eigvalsh(self._by_pattern(correlation)).min() > 1e-8)

    def influence(self, fitted: Floats, correlation: Floats) -> Floats:
        """Each person's part of the scoring step. Their cross-product is the sandwich."""
        whiten = np.linalg.inv(np.linalg.cholesky(self._by_pattern(correlation)))[self.pattern]
        whiten = whiten / self._sd(fitted)[:, None, :]
        design, residuals = whiten @ self.basis, np.einsum("nst,nt->ns", whiten, self.y - fitted)
        rows = design.reshape(-1, design.shape[2])
        scores = np.einsum("ntp,nt->pn", design, residuals)
        return np.asarray(np.linalg.solve(rows.T @ rows, scores).T, dtype=float)

    def _by_pattern(self, correlation: Floats) -> Floats:
        return np.where(self.together, correlation, np.eye(len(correlation)))

    def _sd(self, fitted: Floats) -> Floats:
        return np.sqrt(np.where(self.seen, fitted * (1 - fitted), 1))

    def _room(self, fitted: Floats) -> Floats:
        return np.asarray(np.minimum(fitted, 1 - fitted)[self.seen])
