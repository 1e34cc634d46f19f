"""Logistic regression, for designs that need not have full rank and data that may be separated.

Under separation the likelihood has a limit but no maximum. The separated rows are then fitted
exactly and the others by their own maximum, so whatever those others determine keeps its usual
estimate and standard error (Geyer's limiting conditional model).
"""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from sapreport.stats.inference import Estimate, NotConverged, NotEstimable
from sapreport.stats.mixed.estimability import ColumnSpace, Flags, Floats, column_space
from sapreport.stats.ols import observed_rows
from sapreport.stats.separation import limit_of, separated_rows

_MOST_STEPS = 100
_STEPS_BEFORE_SUSPECTING = 15


class Separated(NotEstimable):
    """A term predicts the outcome perfectly, so that a result is infinite or has no limit."""


@dataclass(frozen=True, eq=False)
class Risk:
    """A mean of fitted probabilities, with its gradient by uncorrelated unit-variance errors."""

    value: float
    gradient: Floats


@dataclass(frozen=True, eq=False)
class LogisticFit:
    """A maximum-likelihood fit.

    Attributes
    ----------
    n
        Rows with an outcome.
    rank
        Linearly independent columns of the design among those rows.
    loglik
        The log-likelihood at its maximum, or its limit under separation.
    separated
        Which of the `n` rows are predicted perfectly.
    """

    n: int
    rank: int
    loglik: float
    separated: Flags
    _whole: ColumnSpace = field(repr=False)
    _space: ColumnSpace = field(repr=False)
    _coefficients: Floats = field(repr=False)
    _root: Floats = field(repr=False)
    _signed: Floats = field(repr=False)

    def contrast(self, weights: ArrayLike) -> Estimate:
        """A weighted sum of the coefficients, with Wald inference, as Stata's ``lincom`` gives.

        Raises
        ------
        Separated
            If separation leaves this sum with no finite estimate.
        NotEstimable
            If the design does not determine it.
        """
        self._whole.coordinates(weights)
        try:
            coordinates = self._space.coordinates(weights)
        except NotEstimable:
            raise Separated("the outcome is predicted perfectly (separation)") from None
        se = np.linalg.norm(coordinates @ self._root)
        return Estimate(float(coordinates @ self._coefficients), float(se), math.inf)

    def risk(self, rows: Floats) -> Risk:
        """The mean fitted probability of rows like the design's, as Stata's ``margins`` gives.

        Raises
        ------
        Separated
            If separation leaves a row's probability with no limit.
        NotEstimable
            If the design does not determine a row's probability.
        """
        if _undetermined(self._whole, rows).any():
            raise NotEstimable("the effect cannot be separated from other terms in the model")
        basis, beyond = rows @ self._space.transform, _undetermined(self._space, rows)
        fitted = special.expit(basis @ self._coefficients)
        if (infinite := beyond.any(axis=1)).any():
            fitted[infinite] = limit_of(beyond[infinite], _undetermined(self._space, self._signed))
        if np.isnan(fitted).any():
            raise Separated("the outcome is predicted perfectly (separation)")
        gradient = (fitted * (1 - fitted)) @ basis @ self._root / len(rows)
        return Risk(float(fitted.mean()), gradient)


def fit_logistic(y: ArrayLike, design: ArrayLike) -> LogisticFit:
    """Fit a logistic model, as R's ``glm(y ~ 0 + design, binomial)`` does.

    Parameters
    ----------
    y
        Outcomes of 0 or 1, shape (n,). Rows with NaN are ignored.
    design
        Shape (n, p), with its own intercept. Columns may be empty, constant or collinear.

    Raises
    ------
    NotEstimable
        If there are no rows or no terms.
    NotConverged
        If the search fails although there is a maximum.
    """
    outcome, predictors = observed_rows(y, design)
    if not np.isin(outcome, (0, 1)).all():
        raise ValueError("y must be 0, 1 or NaN")
    if not predictors.any():
        raise NotEstimable("there are no observations")
    # With each row signed by its outcome, the log-likelihood rises with every row's predictor.
    signed = predictors * (2 * outcome - 1)[:, None]
    whole, separated = column_space(signed), np.zeros(len(outcome), dtype=bool)
    basis = signed @ whole.transform
    if not _proves_overlap(basis, _climb(basis, _STEPS_BEFORE_SUSPECTING)[0]):
        separated = separated_rows(basis)
    space = _space_of(signed[~separated]) if separated.any() else whole
    basis = signed[~separated] @ space.transform
    coefficients, converged = _climb(basis, _MOST_STEPS)
    if not converged:
        raise NotConverged("the logistic regression did not converge")
    root = np.linalg.inv(np.linalg.cholesky(_information(basis, coefficients))).T
    return LogisticFit(
        n=len(outcome),
        rank=whole.rank,
        loglik=_loglik(basis, coefficients),
        separated=separated,
        _whole=whole,
        _space=space,
        _coefficients=coefficients,
        _root=root,
        _signed=signed[separated],
    )


def likelihood_ratio_p(full: LogisticFit, reduced: LogisticFit) -> float:
    """The P value of R's ``anova(reduced, full, test = "LRT")``."""
    statistic = max(2 * (full.loglik - reduced.loglik), 0)
    return float(special.chdtrc(full.rank - reduced.rank, statistic))


def risk_difference(first: Risk, second: Risk) -> Estimate:
    """The first risk minus the second, by the delta method."""
    se = np.linalg.norm(first.gradient - second.gradient)
    return Estimate(first.value - second.value, float(se), math.inf)


def log_risk_ratio(first: Risk, second: Risk) -> Estimate:
    """The log of the first risk over the second, by the delta method."""
    if not (first.value and second.value):
        raise Separated("a risk in the ratio is zero")
    se = np.linalg.norm(first.gradient / first.value - second.gradient / second.value)
    return Estimate(math.log(first.value / second.value), float(se), math.inf)


def _space_of(design: Floats) -> ColumnSpace:
    """The space of a design that may have nothing in it."""
    if design.any():
        return column_space(design)
    p = design.shape[1]
    return ColumnSpace(np.zeros(p, dtype=bool), np.zeros((p, 0)), np.zeros((0, p)), np.zeros(p), 0)


def _undetermined(space: ColumnSpace, rows: Floats) -> Floats:
    """The part of each row that lies outside the span of a design's rows."""
    coordinates = rows @ space.transform
    gap = (rows - coordinates @ space.loadings)[:, ~space.kept]
    slack = np.outer(np.linalg.norm(coordinates, axis=1), space.slack[~space.kept])
    return np.where(np.abs(gap) > slack, gap, 0.0)


def _loglik(basis: Floats, coefficients: Floats) -> float:
    return float(special.log_expit(basis @ coefficients).sum())


def _information(basis: Floats, coefficients: Floats) -> Floats:
    predictor = basis @ coefficients
    weights = special.expit(predictor) * special.expit(-predictor)
    return np.asarray(basis.T @ (basis * weights[:, None]))


def _climb(basis: Floats, steps: int) -> tuple[Floats, bool]:
    """Newton's method with step halving, and whether it came to rest."""
    coefficients = np.zeros(basis.shape[1])
    for _ in range(steps):
        score = special.expit(-basis @ coefficients) @ basis
        try:
            step = np.linalg.solve(_information(basis, coefficients), score)
        except np.linalg.LinAlgError:
            break
        if abs(score @ step) < 1e-16:
            return coefficients + step, True
        floor = _loglik(basis, coefficients) * (1 + 1e-12)
        while _loglik(basis, coefficients + step) < floor:
            step = step / 2
        coefficients = coefficients + step
    return coefficients, False


def _proves_overlap(basis: Floats, coefficients: Floats) -> bool:
    """Whether these coefficients rule separation out, which saves a linear program.

    Along a separating direction of length one, the score would be at least the least residual.
    """
    residuals = special.expit(-basis @ coefficients)
    return bool(residuals.min() > 2 * np.linalg.norm(residuals @ basis) + 1e-8)
