"""A linear or logistic regression as a least-squares problem, to try further terms quickly."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from sapreport.stats.logistic import fit_logistic
from sapreport.stats.meta.one_stage import Pool
from sapreport.stats.mixed.estimability import Flags, Floats, column_space

_MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class Working:
    """The weighted least-squares problem that a regression is, or is near its `predictor`.

    Its arrays have an entry for each of the pool's `rows` that is not predicted perfectly.
    """

    rows: Flags
    y: Floats
    basis: Floats
    predictor: Floats
    binary: bool

    @property
    def root_weights(self) -> Floats:
        if not self.binary:
            return np.ones(len(self.y))
        return np.asarray(np.sqrt(special.expit(self.predictor) * special.expit(-self.predictor)))

    @property
    def response(self) -> Floats:
        if not self.binary:
            return self.y
        signed = 2 * self.y - 1
        return np.asarray(self.predictor + signed / special.expit(signed * self.predictor))

    def residuals(self, columns: Floats) -> Floats:
        """Weighted columns, less what the regression's own terms explain."""
        root = self.root_weights[:, None]
        own = np.linalg.qr(self.basis * root)[0] if self.binary else self.basis
        return np.asarray(columns * root - own @ (own.T @ (columns * root)))

    def without(self, pool: Pool) -> "Working":
        """The same problem, with only the covariates and each side of each trial as its terms."""
        design = np.column_stack([pool.cells, pool.covariates])[self.rows]
        return replace(self, basis=design @ column_space(design).transform)

    def refitted(self, offset: Floats) -> "Working":
        """The problem after one step of iteratively reweighted least squares, with an offset."""
        left = self.residuals((self.response - offset)[:, None])[:, 0] / self.root_weights
        return replace(self, predictor=self.response - left)


def working_fit(pool: Pool, terms: Floats) -> Working:
    """The regression on some terms, the covariates, and each side of each trial."""
    design = np.column_stack([pool.cells, terms, pool.covariates])
    rows = np.ones(len(pool.y), dtype=bool)
    if pool.binary:
        rows = ~fit_logistic(pool.y, design).separated
    y, design = pool.y[rows], design[rows]
    basis = design @ column_space(design).transform if rows.any() else np.zeros((0, 0))
    found = Working(rows, y if pool.binary else y - y.mean(), basis, np.zeros(len(y)), pool.binary)
    for _ in range(_MOST_STEPS if pool.binary and rows.any() else 0):
        before, found = found, found.refitted(np.zeros(len(y)))
        if abs(found.predictor - before.predictor).max() < 1e-8:
            break
    return found
