"""Shrinking several interactions with treatment together, by the lasso."""

from dataclasses import dataclass

import numpy as np

from sapreport.stats.inference import NotConverged, NotEstimable
from sapreport.stats.meta.one_stage import Pool
from sapreport.stats.meta.working import Working, working_fit
from sapreport.stats.mixed.estimability import Floats, Integers

FOLDS = 10
_PENALTIES = np.geomspace(1, 1e-3, 60)
"""As fractions of the least penalty that leaves no interaction."""
_MOST_SWEEPS = 5000
_MOST_STEPS = 100
_FAILED = "the lasso did not converge"


@dataclass(frozen=True, eq=False)
class Shrunken:
    """Each interaction per unit of its column, or NaN if the data say nothing of it."""

    coefficients: Floats
    penalty: float


def draw_folds(pool: Pool, random: np.random.Generator) -> Integers:
    """Folds for cross-validation that share out each side of each trial evenly."""
    order = np.lexsort((random.random(len(pool.y)), pool.side, pool.trial))
    return np.argsort(order) % FOLDS


def shrink_interactions(pool: Pool, within: Floats, folds: Integers) -> Shrunken:
    """Shrink the interactions of treatment with columns that are centred within trials.

    The columns themselves, the covariates and each side of each trial are not penalised. The
    interactions are scaled to a mean square of 1, and `penalty` is that of glmnet's objective
    with a factor of 1 for each. It is the one with the least cross-validated squared error; for
    a logistic model, that of the working response of the model with no interactions.
    """
    start = working_fit(pool, within)
    if len(start.y) < start.basis.shape[1] + within.shape[1] + FOLDS:
        raise NotEstimable("there are too few observations for the terms in the model")
    crossed = (pool.within(pool.side.astype(float))[:, None] * within)[start.rows]
    scale = np.sqrt(np.mean(crossed**2, axis=0))
    known = np.sqrt(np.mean(start.residuals(crossed) ** 2, axis=0)) > 1e-8 * scale
    coefficients = np.full(len(scale), np.nan)
    if not known.any():
        raise NotEstimable("no interaction can be separated from other terms in the model")
    terms = crossed[:, known] / scale[known]
    penalty = _cross_validated(start, terms, folds[start.rows])
    coefficients[known] = _fit(start, terms, penalty) / scale[known]
    return Shrunken(coefficients, penalty)


def _fit(working: Working, terms: Floats, penalty: float) -> Floats:
    for _ in range(_MOST_STEPS):
        left = working.residuals(np.column_stack([terms, working.response]))
        found: Floats = _descend((left.T @ left / len(left))[None], np.array([penalty]), 1e-9)[0, 0]
        if not working.binary:
            return found
        before, working = working, working.refitted(terms @ found)
        if abs(working.predictor - before.predictor).max() < 1e-7:
            return found
    raise NotConverged(_FAILED)


def _cross_validated(working: Working, terms: Floats, folds: Integers) -> float:
    left = working.residuals(np.column_stack([terms, working.response]))
    # A little over the bound, so that rounding cannot let an interaction in.
    penalties = _PENALTIES * abs(left[:, :-1].T @ left[:, -1]).max() / len(left) * (1 + 1e-9)
    columns = np.column_stack([working.basis * working.root_weights[:, None], left])
    whole, free = columns.T @ columns, working.basis.shape[1]
    trained, held_out = [], []
    for fold in np.unique(folds):
        held = columns[folds == fold]
        rest = whole - held.T @ held
        explained = np.linalg.pinv(rest[:free, :free], 1e-10, hermitian=True) @ rest[:free, free:]
        squares = rest[free:, free:] - rest[free:, :free] @ explained
        unexplained = held[:, free:] - held[:, :free] @ explained
        trained.append(squares / (len(left) - len(held)))
        held_out.append(unexplained.T @ unexplained)
    paths = _descend(np.array(trained), penalties, 1e-5)
    weights = np.concatenate([paths, -np.ones((*paths.shape[:2], 1))], axis=2)
    return float(penalties[np.sum(weights @ np.array(held_out) * weights, axis=(0, 2)).argmin()])


def _descend(products: Floats, penalties: Floats, precision: float) -> Floats:
    """Coordinate descent for several problems and penalties at once.

    Each problem is the mean cross-products of its terms and, last, its response.
    """
    count = products.shape[1] - 1
    found = np.zeros((len(products), len(penalties), count))
    tolerance = precision * np.sqrt(products[:, -1, -1].max())
    for _ in range(_MOST_SWEEPS):
        before = found.copy()
        for j in range(count):
            own = products[:, j, j, None]
            others = np.einsum("fpk,fk->fp", found, products[:, j, :-1]) - own * found[..., j]
            pull = products[:, j, -1, None] - others
            excess = np.maximum(abs(pull) - penalties, 0)
            found[..., j] = np.sign(pull) * excess / np.where(own > 1e-12, own, np.inf)
        if abs(found - before).max() <= tolerance:
            return found
    raise NotConverged(_FAILED)
