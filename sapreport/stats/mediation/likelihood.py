"""The likelihood of a bivariate regression with missing values, and its maximum.

A row of parameters holds the coefficients of the mediator and of the outcome on the design alone,
then the mediator's residual variance, the residual covariance and the outcome's residual variance.
The path model is the same model in other parameters. Every function takes a batch of samples, and
no sample's result depends on the others in its batch.
"""

import numpy as np
from scipy.linalg.lapack import dposv

from sapreport.stats.mediation.sample import PATTERNS, Sums
from sapreport.stats.mixed.estimability import Flags, Floats

# The derivative of the residual covariance matrix by each of its three parameters.
_SLOPES = np.array([[[1.0, 0], [0, 0]], [[0, 1], [1, 0]], [[0, 0], [0, 1]]])
# Keeps the information invertible in a resample that lacks a level of a covariate. The score is
# zero in that direction, so the maximum does not move.
_RIDGE = 1e-9
_SINGULAR = 1e-10
_CONVERGED = 1e-10
_MOST_STEPS, _MOST_HALVINGS = 100, 30


def _residual_weights(sums: Sums, parameters: Floats) -> Floats:
    """Shape (samples, 1, d, 2): the combinations of the columns that are the two residuals."""
    size = len(sums.equation)
    weights = np.zeros((len(parameters), 1, size + 2, 2))
    weights[:, 0, np.arange(size), sums.equation] = -parameters[:, :size]
    weights[:, 0, size:] = np.eye(2)
    return weights


def _precisions(parameters: Floats) -> tuple[Floats, Floats]:
    """Each pattern's inverse covariance, with zeros for what is missing, and its determinant."""
    first, between, second = parameters[:, -3:].T
    determinant = first * second - between**2
    inverse = np.zeros((len(parameters), len(PATTERNS), 2, 2))
    adjugate = np.stack([second, -between, -between, first], axis=1)
    inverse[:, 0] = (adjugate / determinant[:, None]).reshape(-1, 2, 2)
    inverse[:, 1, 0, 0], inverse[:, 2, 1, 1] = 1 / first, 1 / second
    return inverse, np.stack([determinant, first, second], axis=1)


def loglik(sums: Sums, parameters: Floats) -> Floats:
    """Each sample's log-likelihood, or minus infinity if its covariance is singular."""
    weights = _residual_weights(sums, parameters)
    squares = weights.swapaxes(2, 3) @ sums.products @ weights
    with np.errstate(all="ignore"):
        precision, determinant = _precisions(parameters)
        constants = PATTERNS.sum(axis=1) * np.log(2 * np.pi) + np.log(determinant)
        deviance = (sums.counts * constants).sum(axis=1) + (precision * squares).sum(axis=(1, 2, 3))
    return np.where((determinant > _SINGULAR).all(axis=1), -deviance / 2, -np.inf)


def derivatives(sums: Sums, parameters: Floats) -> tuple[Floats, Floats, Floats]:
    """The score, the observed information and the expected information."""
    equation, size = sums.equation, len(sums.equation)
    own = (..., np.arange(size), equation)
    weights, (precision, _) = _residual_weights(sums, parameters), _precisions(parameters)
    pulls = sums.products @ weights @ precision
    spread = precision @ weights.swapaxes(2, 3) @ pulls
    counted = sums.counts[:, :, None, None] * precision
    score = np.column_stack(
        [pulls.sum(axis=1)[own], np.einsum("sij,bkij->bs", _SLOPES, spread - counted) / 2]
    )

    def traces(matrix: Floats) -> Floats:
        pairs = np.einsum("bkij,bklm->bijlm", precision, matrix)
        return np.asarray(np.einsum("smi,tjl,bijlm->bst", _SLOPES, _SLOPES, pairs))

    expected = np.tile(_RIDGE * np.eye(size + 3), (len(parameters), 1, 1))
    between = precision[:, :, equation[:, None], equation]
    expected[:, :size, :size] += (sums.products[:, :, :size, :size] * between).sum(axis=1)
    expected[:, size:, size:] += traces(counted) / 2
    observed = expected.copy()
    observed[:, size:, size:] += traces(spread - counted)
    mixed = np.stack([(pulls @ (slope @ precision)).sum(axis=1)[own] for slope in _SLOPES], axis=1)
    observed[:, size:, :size], observed[:, :size, size:] = mixed, mixed.swapaxes(1, 2)
    return score, observed, expected


def maximise(sums: Sums, start: Floats) -> tuple[Floats, Flags]:
    """Each sample's maximum by Newton's method, and whether it was reached."""
    parameters = start.copy()
    converged, active = np.zeros(len(start), dtype=bool), np.arange(len(start))
    for _ in range(_MOST_STEPS):
        if not len(active):
            break
        part, here = sums[active], parameters[active]
        score, observed, expected = derivatives(part, here)
        step, concave = solve(observed, score)
        usable = concave.copy()
        step[~concave], usable[~concave] = solve(expected[~concave], score[~concave])
        done = concave & ((score * step).sum(axis=1) < _CONVERGED)
        parameters[active], moved = _climb(part, here, step, done)
        converged[active[done]] = True
        active = active[usable & moved & ~done]
    return parameters, converged


def solve(matrices: Floats, targets: Floats) -> tuple[Floats, Flags]:
    """Each system's solution, or zeros, and whether its matrix is positive definite."""
    solutions, solved = np.zeros(targets.shape), np.zeros(len(matrices), dtype=bool)
    for at, (matrix, target) in enumerate(zip(matrices, targets, strict=True)):
        _, solution, failure = dposv(matrix, target)
        if not failure:
            solutions[at], solved[at] = solution, True
    return solutions, solved


def _climb(sums: Sums, start: Floats, step: Floats, done: Flags) -> tuple[Floats, Flags]:
    """Take each step, halved until it gains. A last step is too small to judge, and is taken."""
    before, end = loglik(sums, start), start + step
    losing = np.flatnonzero(~done & ~(loglik(sums, end) >= before))
    for halvings in range(1, _MOST_HALVINGS):
        if not len(losing):
            break
        end[losing] = start[losing] + step[losing] / 2**halvings
        losing = losing[~(loglik(sums[losing], end[losing]) > before[losing])]
    end[losing] = start[losing]
    return end, ~np.isin(np.arange(len(start)), losing)
