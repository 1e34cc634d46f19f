"""Chained equations: each incomplete variable is drawn in turn, given all the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from sapreport.stats.imputation.categorical import draw_categories
from sapreport.stats.imputation.linear import UNBOUNDED, Bounds, LinearDraws, Streams
from sapreport.stats.inference import EstimationError
from sapreport.stats.mixed.estimability import Floats

Scale = Literal["continuous", "ordered", "unordered"]

_BATCH = 50
"""How many chains run together. It limits memory, and changes no result."""


@dataclass(frozen=True, eq=False)
class Variable:
    """A column of numbers, or of categories' codes in their order, with NaN where missing.

    A continuous one is drawn within its `bounds`, and with the cluster effect if `clustered`.
    """

    values: Floats
    scale: Scale = "continuous"
    bounds: Bounds = UNBOUNDED
    clustered: bool = False

    @property
    def missing(self) -> NDArray[np.bool_]:
        """Who has no value."""
        return np.asarray(np.isnan(self.values))

    def columns(self, filled: Floats) -> Floats:
        """Its columns as a predictor, on a new last axis, once it has been filled in."""
        if self.scale == "continuous":
            return filled[..., None]
        return np.asarray(1.0 * (filled[..., None] == np.unique(self.values[~self.missing])[1:]))


def impute(
    variables: Sequence[Variable],
    predictors: Floats,
    streams: Streams,
    cycles: int = 10,
    cluster: NDArray[np.intp] | None = None,
) -> Floats:
    """Completed data sets, shape (sets, n, variables), as R's ``mice`` or Stata's ``mi impute``.

    Each chain starts from observed values chosen at random. A variable with no observed value
    takes no part, and stays missing.

    Parameters
    ----------
    variables
        The variables, complete or not, in the order in which they are drawn.
    predictors
        Shape (n, p): further complete predictors, without an intercept.
    streams
        A generator for each set. A set depends on its own alone.
    cycles
        How many times each variable is drawn.
    cluster
        Shape (n,): each participant's cluster as an integer, or -1 for none.

    Raises
    ------
    EstimationError
        If a variable's model cannot be fitted. Its `visit` is the index of the variable.
    """
    used = {index: each for index, each in enumerate(variables) if not each.missing.all()}
    incomplete = {index: each for index, each in used.items() if each.missing.any()}
    complete = [
        each.columns(each.values) for index, each in used.items() if index not in incomplete
    ]
    chain = _Chain(incomplete, np.hstack([predictors, *complete]), cluster)
    sets = np.tile(np.column_stack([each.values for each in variables]), (len(streams), 1, 1))
    for start in range(0, len(streams), _BATCH):
        batch = slice(start, start + _BATCH)
        chain.run(sets[batch], streams[batch], cycles if len(incomplete) > 1 else 1)
    return sets


class _Chain:
    def __init__(
        self, variables: dict[int, Variable], fixed: Floats, cluster: NDArray[np.intp] | None
    ) -> None:
        self.variables, self.fixed = variables, fixed
        self.linear = {
            index: LinearDraws(each.values, fixed, cluster if each.clustered else None, each.bounds)
            for index, each in variables.items()
            if each.scale == "continuous"
        }

    def run(self, sets: Floats, streams: Streams, cycles: int) -> None:
        """Fill in the sets, in place."""
        for index, each in self.variables.items():
            observed, count = each.values[~each.missing], int(each.missing.sum())
            sets[:, each.missing, index] = [stream.choice(observed, count) for stream in streams]
        for _ in range(cycles):
            for index, each in self.variables.items():
                try:
                    sets[:, each.missing, index] = self._draw(index, sets, streams)
                except EstimationError as error:
                    raise type(error)(error.cause, visit=index) from None

    def _draw(self, index: int, sets: Floats, streams: Streams) -> Floats:
        others = [each.columns(sets[..., at]) for at, each in self.variables.items() if at != index]
        varying = np.concatenate([sets[..., :0], *others], axis=2)
        if index in self.linear:
            return self.linear[index].draw(varying, streams)
        y, ordered = self.variables[index].values, self.variables[index].scale == "ordered"
        return np.array(
            [
                draw_categories(y, np.hstack([self.fixed, own]), ordered, stream)
                for own, stream in zip(varying, streams, strict=True)
            ]
        )
