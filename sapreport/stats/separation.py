"""Complete and quasi-complete separation, found from the data's geometry and not from a fit.

Rows are signed: as they are for an event, and negated for none. A direction separates if no
signed row falls along it and some rise (Albert and Anderson, 1984).
"""

import math

import numpy as np

from sapreport.stats.inference import NotConverged
from sapreport.stats.mixed.estimability import Flags, Floats


def separated_rows(basis: Floats) -> Flags:
    """Which signed rows of an orthonormal design rise along some separating direction.

    A linear program gives each row credit for its rise, up to 1. Directions can be added and
    stretched, so at the optimum each row's credit is 0 or 1.
    """
    from scipy import optimize, sparse

    rows, index = np.unique(basis * math.sqrt(len(basis)), axis=0, return_inverse=True)
    n, p = rows.shape
    solution = optimize.linprog(
        np.r_[np.zeros(p), -np.ones(n)],
        A_ub=sparse.hstack([sparse.csr_matrix(-rows), sparse.identity(n)]),
        b_ub=np.zeros(n),
        bounds=[(None, None)] * p + [(0, 1)] * n,
    )
    if not solution.success:
        raise NotConverged("the logistic regression is too close to separation to be fitted")
    return np.asarray(solution.x[p:] > 0.5)[index.ravel()]


def limit_of(rows: Floats, separated: Floats) -> Floats:
    """The probability, 0 or 1, to which each row tends, or NaN if that depends on the direction.

    Both arguments hold only the parts that the rows which are not separated leave undetermined.
    A row tends to 1 exactly when it is a non-negative sum of the signed `separated` rows.
    """
    from scipy import optimize

    units = np.abs(separated).max(axis=0)
    units[units == 0] = 1
    cone = np.unique(separated / units, axis=0).T

    def is_inside(row: Floats) -> bool:
        return bool(optimize.nnls(cone, row)[1] <= 1e-9 * np.linalg.norm(row))

    distinct, index = np.unique(rows / units, axis=0, return_inverse=True)
    limits = [1 if is_inside(row) else 0 if is_inside(-row) else math.nan for row in distinct]
    return np.array(limits, dtype=float)[index.ravel()]
