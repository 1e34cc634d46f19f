"""Covariates in bins, and sums over those bins for many replicates of a search at once.

The bins of all the covariates lie end to end. A *box* is a flag for each, and holds the people
whose bins are all flagged. A replicate is the data, a permutation of them, or a training set.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise, product

import numpy as np

from sapreport.stats.mixed.estimability import Flags, Floats, Integers

BINS = 20
MOST_LEVELS_GROUPED = 6


@dataclass(frozen=True, eq=False)
class Binned:
    """Each person's bin of a covariate, from 0, or `size` if it is unknown.

    A number's bin ``k`` is over ``cuts[k - 1]`` and up to ``cuts[k]``.
    """

    codes: Integers
    size: int
    ordered: bool = True
    cuts: tuple[float, ...] = ()

    def peels(self) -> list[Flags]:
        """The ways to peel it, each as ever larger sets of bins: from each end, or a level."""
        bins = np.arange(self.size + 1)
        if not self.ordered:
            return [(bins == level)[None] for level in range(self.size)]
        low = bins <= np.arange(self.size - 1)[:, None]
        return [low, (~low & (bins < self.size))[::-1]] if len(low) else []

    def splits(self) -> Flags:
        """The bins on the first side of each way to part it in two."""
        if self.ordered:
            return np.arange(self.size + 1) <= np.arange(self.size - 1)[:, None]
        if self.size > MOST_LEVELS_GROUPED:
            return np.eye(self.size, self.size + 1, dtype=bool)
        others = list(product((False, True), repeat=self.size - 1))[:-1]
        return np.array([(True, *each, False) for each in others], bool).reshape(-1, self.size + 1)


def bin_number(values: Floats) -> Binned:
    """A number cut near its twentieths, or between all its values if it has no more than that.

    Cuts are short decimals, so that a rule as printed is exactly the rule as applied.
    """
    known = values[~np.isnan(values)]
    distinct, cuts = np.unique(known), np.zeros(0)
    if len(distinct) > 1:
        at = np.quantile(known, np.arange(1, BINS) / BINS, method="inverted_cdf")
        spread = at[-BINS // 4] - at[BINS // 4 - 1] or distinct[-1] - distinct[0]
        places = 1 - math.floor(math.log10(spread))
        wanted = [round(float(each), places) for each in at]
        if len(distinct) <= BINS:
            wanted = [_between(low, high, places) for low, high in pairwise(distinct)]
        below, first = np.unique(np.searchsorted(distinct, wanted, "right"), return_index=True)
        cuts = np.array(wanted)[first[(below > 0) & (below < len(distinct))]]
    codes = np.where(np.isnan(values), len(cuts) + 1, np.searchsorted(cuts, values))
    return Binned(codes, len(cuts) + 1, cuts=tuple(map(float, cuts)))


def _between(low: float, high: float, fewest: int) -> float:
    """A decimal of few places that is at least `low` and under `high`."""
    tried = (round(float(low) + up * 10.0**-n, n) for n in count(fewest) for up in (0, 1))
    return next(cut for cut in tried if low <= cut < high)


class Grid:
    """The bins of one or more covariates."""

    def __init__(self, covariates: Sequence[Binned]) -> None:
        self.covariates = tuple(covariates)
        edges = np.cumsum([0, *(each.size + 1 for each in covariates)])
        self.size = int(edges[-1])
        self.spans = [slice(edges[at], edges[at + 1]) for at in range(len(covariates))]
        self.codes = np.array([each.codes + edges[at] for at, each in enumerate(covariates)])

    @cached_property
    def peels(self) -> tuple[Floats, Integers, Integers]:
        """The bins of every peel, its covariate, and a row of peels for each way of peeling."""
        owners: list[int] = []
        parts, ways = [np.zeros((0, self.size))], []
        for at, each in enumerate(self.covariates):
            for way in each.peels():
                ways.append(len(owners) + np.arange(len(way)))
                parts.append(np.zeros((len(way), self.size)))
                parts[-1][:, self.spans[at]] = way
                owners += [at] * len(way)
        longest = max(map(len, ways), default=1)
        padded = [np.pad(way, (0, longest - len(way)), "edge") for way in ways]
        return np.vstack(parts), np.array(owners, int), np.array(padded, int).reshape(-1, longest)

    def holds(self, boxes: Flags) -> Flags:
        """Who is in a box, or in each of several."""
        inside = np.ones((*boxes.shape[:-1], self.codes.shape[1]), dtype=bool)
        for codes, span in zip(self.codes, self.spans, strict=True):
            if not boxes[..., span].all():
                inside &= boxes[..., codes]
        return inside

    def used(self, boxes: Flags) -> Flags:
        """Which covariates a box limits, or each of several does."""
        return np.logical_or.reduceat(~boxes, [span.start for span in self.spans], axis=-1)

    def total(self, sums: Floats) -> Floats:
        """`Tally` sums over all of a covariate's bins, which is to say over everyone."""
        return np.asarray(sums[:, self.spans[0]].sum(axis=1))


@dataclass(frozen=True, eq=False)
class Tally:
    """For each replicate and person: a value, the cell it is summed in, and whether it counts."""

    grid: Grid
    values: Floats
    cell: Integers
    cells: int
    included: Flags

    def sums(self, who: Flags) -> Floats:
        """Counts and sums of some people, as replicates by bins by those two by cells."""
        replicate, person = np.nonzero(who)
        values, start = self.values[who], replicate * self.cells + self.cell[who]
        block = len(who) * self.cells
        sums = np.empty((len(who), self.grid.size, 2, self.cells))
        for each, span in zip(self.grid.covariates, self.grid.spans, strict=True):
            places = (each.codes * block)[person] + start
            for at, weights in enumerate((None, values)):
                found = np.bincount(places, weights, (each.size + 1) * block)
                sums[:, span, at] = found.reshape(-1, len(who), self.cells).swapaxes(0, 1)
        return sums

    def rows(self, which: Integers) -> "Tally":
        """Some of the replicates, in order."""
        if len(which) == len(self.values):
            return self
        values, cell, included = self.values[which], self.cell[which], self.included[which]
        return Tally(self.grid, values, cell, self.cells, included)

    @cached_property
    def whole(self) -> Floats:
        """The sums of everyone included."""
        return self.sums(self.included)


def sizes(sums: Floats) -> Floats:
    """The number of people behind counts and sums by cell."""
    return np.asarray(sums[..., 0, :] @ np.ones(sums.shape[-1]))


def fewest(share: float, included: Flags) -> Floats:
    """The size of the smallest subgroup allowed in each replicate."""
    return np.asarray(np.maximum(np.ceil(share * included.sum(axis=1) - 1e-9), 1))
