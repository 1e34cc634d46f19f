"""Logistic regression with a random intercept and treatment effect, by Laplace's approximation."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from sapreport.stats.inference import Estimate, NotConverged
from sapreport.stats.logistic import LogisticFit, fit_logistic
from sapreport.stats.mixed.estimability import ColumnSpace, Floats, Integers, column_space

_SIDES = np.array([[1.0, 0.0], [1.0, 1.0]])
"""The random effects' design in each side of a trial."""
_LOWER = np.tril_indices(2)
_START = (0.3, 0.0, 0.3)
_STEP = 1e-4
_FLAT = 1e-6
_ZERO_VARIANCE = 1e-8
_LARGEST_VARIANCE = 400
_FAILED = "the mixed logistic model did not converge"


@dataclass(frozen=True, eq=False)
class MixedLogisticFit:
    """A maximum of the approximate likelihood. `random_covariance` may be singular."""

    loglik: float
    random_covariance: Floats
    _plain: LogisticFit = field(repr=False)
    _space: ColumnSpace = field(repr=False)
    _coefficients: Floats = field(repr=False)
    _covariance: Floats = field(repr=False)

    def contrast(self, weights: ArrayLike) -> Estimate:
        """A weighted sum of the coefficients, with Wald inference.

        Raises
        ------
        NotEstimable
            If the design does not determine this sum, or separation makes it infinite.
        """
        self._plain.contrast(weights)
        at = self._space.coordinates(weights)
        return Estimate(
            float(at @ self._coefficients), math.sqrt(at @ self._covariance @ at), math.inf
        )


def fit_mixed_logistic(
    y: Floats, design: Floats, side: Integers, trial: Integers
) -> MixedLogisticFit:
    """Fit lme4's ``glmer(y ~ 0 + design + (1 + side | trial), family = binomial)``.

    Rows that the fixed effects predict perfectly add nothing, as in `fit_logistic`.

    Raises
    ------
    NotConverged
        If no maximum was found.
    """
    plain = fit_logistic(y, design)
    if not (used := ~plain.separated).any():
        raise NotConverged("the outcome is predicted perfectly (separation)")
    space = column_space(design[used])
    likelihood = _Laplace(y[used], design[used] @ space.transform, side[used], trial[used])
    # In these units the curvature is near 1 in every direction, which the search starts from.
    start = np.append(np.divide(_START, likelihood.unit), np.zeros(space.rank))
    found = optimize.minimize(likelihood, start, jac=True, method="BFGS", options={"gtol": 1e-6})
    steps = _STEP * np.eye(len(start))
    curvature = np.array([likelihood(found.x + h)[1] - likelihood(found.x - h)[1] for h in steps])
    values, axes = np.linalg.eigh((curvature + curvature.T) / (4 * _STEP))
    root = likelihood.root(found.x)
    variances, directions = np.linalg.eigh(root @ root.T)
    if abs(found.jac).max() > 1e-3 or values[0] < -1e-3 or variances[-1] > _LARGEST_VARIANCE:
        raise NotConverged(_FAILED)
    # A singular root can turn without changing the likelihood.
    curved = values > _FLAT
    covariance = (axes[:, curved] / values[curved]) @ axes[:, curved].T
    variances[variances < _ZERO_VARIANCE] = 0
    between = (directions * variances) @ directions.T
    return MixedLogisticFit(-found.fun, between, plain, space, found.x[3:], covariance[3:, 3:])


class _Laplace:
    """Minus the log-likelihood, with its gradient, by the covariance's root and coefficients."""

    def __init__(self, y: Floats, basis: Floats, side: Integers, trial: Integers) -> None:
        self.y, self.basis, self.cell = y, basis, 2 * trial + side
        self.modes = np.zeros((trial.max() + 1, 2))
        self.unit = 1 / math.sqrt(len(self.modes))

    def root(self, parameters: Floats) -> Floats:
        root = np.zeros((2, 2))
        root[_LOWER] = parameters[:3] * self.unit
        return root

    def sums(self, values: Floats) -> Floats:
        """Totals by trial and side."""
        return np.bincount(self.cell, values, self.modes.size).reshape(-1, 2).astype(float)

    def each(self, by_cell: Floats) -> Floats:
        return np.asarray(by_cell.ravel()[self.cell])

    def penalised(self, fixed: Floats, loadings: Floats, modes: Floats) -> tuple[float, Floats]:
        """The joint log density of the outcomes and the random effects, and the fitted risks."""
        predictor = fixed + self.each(modes @ loadings.T)
        loglik = special.log_expit((2 * self.y - 1) * predictor).sum()
        return float(loglik - np.sum(modes**2) / 2), special.expit(predictor)

    def climb(self, fixed: Floats, loadings: Floats) -> tuple[float, Floats, Floats]:
        """Move to the random effects' modes. Gives `penalised` and the inverse curvature there."""
        height, risk = self.penalised(fixed, loadings, self.modes)
        for _ in range(200):
            weights = self.sums(risk * (1 - risk))
            spread = np.linalg.inv(np.eye(2) + loadings.T @ (weights[..., None] * loadings))
            score = self.sums(self.y - risk) @ loadings - self.modes
            step = np.einsum("jab,jb->ja", spread, score)
            if abs(step).max() < 1e-10:
                return height, risk, np.asarray(spread, dtype=float)
            floor = height - 1e-10 * (1 + abs(height))
            while (found := self.penalised(fixed, loadings, self.modes + step))[0] < floor:
                step = step / 2
            self.modes, (height, risk) = self.modes + step, found
        raise NotConverged(_FAILED)

    def __call__(self, parameters: Floats) -> tuple[float, Floats]:
        loadings = _SIDES @ self.root(parameters)
        height, risk, spread = self.climb(self.basis @ parameters[3:], loadings)
        weight, residual = risk * (1 - risk), self.y - risk
        leverage = np.einsum("sa,jab,sb->js", loadings, spread, loadings)
        # The determinant depends on each predictor directly, and through the modes' response.
        direct = -self.each(leverage) * weight * (1 - 2 * risk) / 2
        response = np.einsum("jab,jb->ja", spread, self.sums(direct) @ loadings)
        by_predictor = residual + direct - weight * self.each(response @ loadings.T)
        by_loading = (
            self.sums(by_predictor).T @ self.modes
            + self.sums(residual).T @ response
            - np.einsum("js,sa,jab->sb", self.sums(weight), loadings, spread)
        )
        by_root = (_SIDES.T @ by_loading)[_LOWER] * self.unit
        loglik = height + np.linalg.slogdet(spread)[1].sum() / 2
        return -float(loglik), -np.append(by_root, by_predictor @ self.basis)
