"""The data of a mediation model, freed of their units and summed by pattern of missing values."""

from dataclasses import dataclass

import numpy as np

from sapreport.stats.inference import NotEstimable
from sapreport.stats.mixed.estimability import (
    ColumnSpace,
    Flags,
    Floats,
    Integers,
    is_constant,
    project,
)

PATTERNS = np.array([[True, True], [True, False], [False, True]])
"""Whether the mediator and the outcome are observed, in each pattern that carries information."""


@dataclass(frozen=True, eq=False)
class Equation:
    """The regression of the mediator or the outcome on the design, among those who have it.

    Attributes
    ----------
    start, unit
        The least-squares coefficients and the root mean square of their residuals.
    basis, residuals
        Uncorrelated columns that span the design, and those residuals. Each has a mean square of
        1 where the variable is observed, and is 0 elsewhere.
    """

    n: int
    space: ColumnSpace
    start: Floats
    unit: float
    basis: Floats
    residuals: Floats

    def contrast(self, weights: Floats) -> tuple[float, Floats]:
        """A contrast in the data's units, as a constant and weights on the basis."""
        return float(weights @ self.start), self.space.coordinates(
            weights
        ) * self.unit * self.n**0.5


@dataclass(frozen=True, eq=False)
class Sums:
    """The sufficient statistics of a batch of samples.

    Attributes
    ----------
    counts
        Shape (samples, patterns).
    products
        Shape (samples, patterns, d, d): cross-products of the mediator's basis, the outcome's
        basis, the mediator and the outcome, in that order.
    equation
        For each column of the two bases, 0 if it is the mediator's and 1 if the outcome's.
    """

    counts: Floats
    products: Floats
    equation: Integers

    def __getitem__(self, samples: Flags | Integers) -> "Sums":
        return Sums(self.counts[samples], self.products[samples], self.equation)


class Sample:
    """The participants' rows, from which the sums of any resample are taken."""

    def __init__(self, mediator: Floats, outcome: Floats, design: Floats) -> None:
        self.size = len(design)
        self.mediator = _equation(mediator, design, "mediator")
        self.outcome = _equation(outcome, design, "outcome")
        seen = ~np.isnan(np.column_stack([mediator, outcome]))
        self._members = [(seen == pattern).all(axis=1) for pattern in PATTERNS]
        both = self._members[0]
        _check_complete_cases(mediator[both], outcome[both], design[both])
        pair = (self.mediator, self.outcome)
        self.rows = np.column_stack([*(e.basis for e in pair), *(e.residuals for e in pair)])
        self.equation = np.repeat([0, 1], [each.space.rank for each in pair])

    def sums(self, times: Floats) -> Sums:
        """The sums when each participant is taken `times` times, shape (samples, participants)."""
        counts = [times[:, who].sum(axis=1) for who in self._members]
        products = [
            (self.rows[who].T * times[:, None, who]) @ self.rows[who] for who in self._members
        ]
        return Sums(np.stack(counts, axis=1), np.stack(products, axis=1), self.equation)


def _equation(values: Floats, design: Floats, name: str) -> Equation:
    seen = ~np.isnan(values)
    n = int(seen.sum())
    if not n:
        raise NotEstimable(f"nobody has a value of the {name}")
    if n > 1 and is_constant(values[seen]):
        raise NotEstimable(f"the {name} does not vary")
    try:
        fit = project(values[seen], design[seen])
    except NotEstimable as error:
        raise NotEstimable(error.cause.replace("outcome", name)) from None
    unit = float(np.linalg.norm(fit.residuals) / n**0.5)
    basis, residuals = np.zeros((len(values), fit.space.rank)), np.zeros(len(values))
    basis[seen], residuals[seen] = fit.basis * n**0.5, fit.residuals / unit
    return Equation(n, fit.space, fit.coefficients, unit, basis, residuals)


def _check_complete_cases(mediator: Floats, outcome: Floats, design: Floats) -> None:
    """The likelihood has no maximum if one variable fits the other exactly where both are seen."""
    try:
        project(outcome, np.column_stack([design, mediator]))
        project(mediator, np.column_stack([design, outcome]))
    except NotEstimable as error:
        if "exactly" in error.cause:
            raise NotEstimable("the mediator or the outcome is fitted exactly") from None
        raise NotEstimable("too few participants have both the mediator and the outcome") from None
