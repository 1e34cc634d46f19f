"""Chained equations: each incomplete variable is drawn in turn, given all the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from sapreport.parallel import spread
from sapreport.stats.imputation.categorical import draw_categories
from sapreport.stats.imputation.linear import UNBOUNDED, Bounds, LinearDraws, Streams
from sapreport.stats.imputation.matching import DONORS, matched_donors
from sapreport.stats.inference import EstimationError, NotEstimable
from sapreport.stats.mixed.estimability import Floats

Scale = Literal["continuous", "ordered", "unordered"]

_BATCH, _SLOW_BATCH = 50, 5
"""How many chains run together: fewer if each fits models of its own. It changes no result."""


@dataclass(frozen=True, eq=False)
class Variable:
    """A column of numbers, or of categories' codes in their order, with NaN where missing.

    A continuous one is drawn within its `bounds`. Those that are `clustered` are repeated
    measures on one scale, and are drawn with a cluster effect. One that is `matched` takes
    observed values instead, by predictive mean matching, which suits a skewed distribution.
    """

    values: Floats
    scale: Scale = "continuous"
    bounds: Bounds = UNBOUNDED
    clustered: bool = False
    matched: bool = False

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
        A generator for each set. A set depends on its own alone. Do not use them afterwards.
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
    repeated = [index for index, each in used.items() if each.clustered]
    means = None
    if cluster is not None and len(repeated) > 1 and (cluster >= 0).any():
        means = _ClusterMeans(repeated, predictors, cluster)
    chain = _Chain(incomplete, np.hstack([predictors, *complete]), cluster, means)
    size = _BATCH if len(chain.linear) == len(incomplete) else _SLOW_BATCH
    batches = [streams[start : start + size] for start in range(0, len(streams), size)]
    observed = np.column_stack([each.values for each in variables])
    run = partial(chain.run, observed, cycles if len(incomplete) > 1 else 1)
    return np.concatenate([*spread(run, batches)])


class _ClusterMeans:
    """What the other repeated measures say of each cluster.

    An effect that a cluster has at every visit makes the visits more alike between clusters than
    within them. A random intercept alone would miss that, and shrink the differences between
    clusters, so each model also has the cluster's mean residual at the other visits.
    """

    def __init__(self, repeated: list[int], predictors: Floats, cluster: NDArray[np.intp]) -> None:
        self.repeated = repeated
        self.members = 1.0 * (cluster[:, None] == np.unique(cluster[cluster >= 0]))
        shares = self.members / self.members.sum(axis=0)
        centred = predictors - predictors.mean(axis=0)
        centred = centred[:, np.ptp(predictors, axis=0) > 0]
        design = np.column_stack([np.ones(len(cluster)), centred / centred.std(axis=0)])
        self.weights = shares - design @ np.linalg.lstsq(design, shares, rcond=1e-8)[0]

    def column(self, index: int, sets: Floats) -> Floats:
        """Shape (sets, n, 1): the predictor for one of the measures."""
        others = sets[..., [at for at in self.repeated if at != index]].mean(axis=2, keepdims=True)
        means = self.weights.T @ others
        means[np.abs(means) < 1e-12 * np.abs(others).max(axis=1, keepdims=True)] = 0
        return np.asarray(self.members @ means)


class _Chain:
    def __init__(
        self,
        variables: dict[int, Variable],
        fixed: Floats,
        cluster: NDArray[np.intp] | None,
        means: _ClusterMeans | None,
    ) -> None:
        self.variables, self.fixed, self.means = variables, fixed, means
        self.linear = {
            index: LinearDraws(each.values, fixed, cluster if each.clustered else None, each.bounds)
            for index, each in variables.items()
            if each.scale == "continuous" and not each.matched
        }

    def run(self, values: Floats, cycles: int, streams: Streams) -> Floats:
        """The values, filled in by each stream."""
        sets = np.tile(values, (len(streams), 1, 1))
        for index, each in self.variables.items():
            observed, count = each.values[~each.missing], int(each.missing.sum())
            sets[:, each.missing, index] = [stream.choice(observed, count) for stream in streams]
        for _ in range(cycles):
            for index, each in self.variables.items():
                try:
                    sets[:, each.missing, index] = self._draw(index, sets, streams)
                except EstimationError as error:
                    raise type(error)(error.cause, visit=index) from None
        return sets

    def _draw(self, index: int, sets: Floats, streams: Streams) -> Floats:
        others = [each.columns(sets[..., at]) for at, each in self.variables.items() if at != index]
        if self.means and self.variables[index].clustered:
            others.append(self.means.column(index, sets))
        varying = np.concatenate([sets[..., :0], *others], axis=2)
        if index in self.linear:
            return self.linear[index].draw(varying, streams)
        y, ordered = self.variables[index].values, self.variables[index].scale == "ordered"
        chains = zip((np.hstack([self.fixed, own]) for own in varying), streams, strict=True)
        if self.variables[index].matched:
            return np.array([_matched(y, predictors, stream) for predictors, stream in chains])
        return np.array([draw_categories(y, own, ordered, stream) for own, stream in chains])


def _matched(y: Floats, predictors: Floats, stream: np.random.Generator) -> Floats:
    varying = predictors[:, np.ptp(predictors, axis=0) > 0]
    if (~np.isnan(y)).sum() < max(DONORS, varying.shape[1] + 2):
        raise NotEstimable("there are too few observed values")
    centred = varying - varying.mean(axis=0)
    donors = matched_donors(y, centred / np.abs(centred).max(axis=0), 1, stream)
    return np.asarray(y[donors[0]])
