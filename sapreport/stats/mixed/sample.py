"""Sufficient statistics: participants pooled by group, missingness pattern and cluster.

The likelihood depends on those who share all three only through their number and the
cross-products of their rows. A large pool is therefore replaced by a few artificial rows with
the same cross-products, and an iteration costs the same however many people the pool holds.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sapreport.stats.mixed.estimability import Flags, Floats, Integers
from sapreport.stats.mixed.inputs import Inputs

SMALLEST_POOL = 24
NEGLIGIBLE = 1e-14
_QUICKER_BY_PRODUCT = 4096  # entries, beyond which indexing repays its fixed cost


@dataclass(frozen=True, eq=False)
class Entries:
    """The free entries of a symmetric matrix, each of which is one parameter.

    Below, ``E[i]`` is the derivative of the matrix with respect to parameter ``i``.
    """

    first: Integers
    second: Integers
    half: Floats
    slopes: Floats
    """Each ``E[i]`` as a row."""

    @classmethod
    def where(cls, free: Flags) -> "Entries":
        first, second = np.nonzero(np.triu(free))
        slopes, own = np.zeros((len(first), *free.shape)), np.arange(len(first))
        slopes[own, first, second] = slopes[own, second, first] = 1
        half = np.where(first == second, 0.5, 1.0)
        return cls(first, second, half, slopes.reshape(len(first), free.size))

    def __len__(self) -> int:
        return len(self.first)

    def fold(self, products: Floats) -> Floats:
        """Contract the two leading axes with each ``E[i]``."""
        if products.size <= _QUICKER_BY_PRODUCT:
            folded = self.slopes @ products.reshape(self.slopes.shape[1], -1)
            return folded.reshape(len(folded), *products.shape[2:])
        both = products[self.first, self.second] + products[self.second, self.first]
        return np.asarray(both * self.half.reshape(-1, *[1] * (both.ndim - 1)))

    def matrix(self, values: Floats, size: int) -> Floats:
        """The symmetric matrix with these values at the free entries and zero elsewhere."""
        matrix = np.zeros((size, size))
        matrix[self.first, self.second] = matrix[self.second, self.first] = values
        return matrix


@dataclass(frozen=True, eq=False)
class Group:
    """The rows and patterns that share a residual covariance matrix, and its parameters.

    The rows of each of its `clusters` begin at `cluster_starts` among its own.
    """

    index: int
    rows: Integers
    patterns: Integers
    entries: Entries
    parameters: slice
    clusters: Integers
    cluster_starts: Integers


@dataclass(frozen=True, eq=False)
class Sample:
    """The data of a fit, in working units.

    The parameters are the residual covariances of each group, then those of the random effects.

    Attributes
    ----------
    rows
        Shape (rows, T, rank + 1): the fixed design, then the outcome. Sorted by cluster.
    random_rows
        Shape (rows, T, q). Those in no cluster share one in which this is zero.
    pattern, cluster
        The pattern and the cluster of each row.
    pattern_seen, pattern_group, pattern_size
        Each pattern's visits, group and number of participants.
    together
        Shape (G, T, T): the number of participants observed at both of two visits.
    groups
        The groups that have any participants.
    """

    rows: Floats
    random_rows: Floats
    pattern: Integers
    cluster: Integers
    pattern_seen: Flags
    pattern_group: Integers
    pattern_size: Integers
    together: Floats
    groups: tuple[Group, ...]
    random_entries: Entries

    @cached_property
    def n_obs(self) -> int:
        return int(self.pattern_size @ self.pattern_seen.sum(axis=1))

    @property
    def n_random(self) -> int:
        return int(self.random_rows.shape[2])

    @cached_property
    def n_residual_parameters(self) -> int:
        return sum(len(group.entries) for group in self.groups)

    @cached_property
    def cluster_starts(self) -> Integers:
        return run_starts(self.cluster)

    def count_terms(self, patterns: Flags) -> int:
        """How many independent terms of the design distinguish these patterns' participants."""
        design = self.rows[patterns[self.pattern]][..., :-1]
        shared = design[:, self.pattern_seen[patterns].all(axis=0)]
        return int(np.linalg.matrix_rank(shared.reshape(len(shared), -1), rtol=1e-6))

    def sum_by_cluster(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.cluster_starts, axis=0)


def run_starts(codes: Integers) -> Integers:
    """Where each run of equal non-negative codes begins."""
    return np.flatnonzero(np.diff(codes, prepend=-1))


def summarise(inputs: Inputs, people: Floats) -> Sample:
    """Pool the participants' rows, as `standardise` returns them."""
    example, pattern = _patterns(inputs)
    seen, group, size = inputs.seen[example], inputs.group[example], np.bincount(pattern)
    cluster = np.unique(inputs.cluster, return_inverse=True)[1]
    rows, pool = _pool(people, cluster * len(example) + pattern)
    cluster, pattern = np.divmod(pool, len(example))
    weights = size * (group == np.arange(inputs.n_groups)[:, None])
    together = (seen.T * weights[:, None, :]).astype(float) @ seen
    n_random = inputs.random_design.shape[1]
    return Sample(
        rows=np.ascontiguousarray(rows[..., n_random:]),
        random_rows=np.ascontiguousarray(rows[..., :n_random]),
        pattern=pattern,
        cluster=cluster,
        pattern_seen=seen,
        pattern_group=group,
        pattern_size=size,
        together=together,
        groups=_groups(together, group, pattern, cluster),
        random_entries=Entries.where(np.ones((n_random, n_random), dtype=bool)),
    )


def _patterns(inputs: Inputs) -> tuple[Integers, Integers]:
    """One participant from each combination of group and visits, and everyone's combination."""
    codes = inputs.group
    for byte in np.packbits(inputs.seen, axis=1).T:
        _, example, codes = np.unique(codes * 256 + byte, return_index=True, return_inverse=True)
    return example, codes


def _groups(
    together: Floats, pattern_group: Integers, pattern: Integers, cluster: Integers
) -> tuple[Group, ...]:
    groups, first = [], 0
    for index in np.unique(pattern_group):
        entries, member = Entries.where(together[index] > 0), pattern_group == index
        rows, parameters = np.flatnonzero(member[pattern]), slice(first, first + len(entries))
        starts, patterns = run_starts(cluster[rows]), np.flatnonzero(member)
        groups.append(
            Group(int(index), rows, patterns, entries, parameters, cluster[rows[starts]], starts)
        )
        first += len(entries)
    return tuple(groups)


def _pool(people: Floats, pool: Integers) -> tuple[Floats, Integers]:
    """The rows that stand for each pool, in order of pool, and the pool of each."""
    order = np.argsort(pool, kind="stable")
    people, pool = people[order], pool[order]
    starts = run_starts(pool)
    sizes = np.diff(starts, append=len(pool))
    keep = np.ones(len(pool), dtype=bool)
    large = sizes >= SMALLEST_POOL
    for start, size in zip(starts[large], sizes[large], strict=True):
        rows = _equivalent_rows(people[start : start + size].reshape(size, -1))
        people[start : start + len(rows)] = rows.reshape(-1, *people.shape[1:])
        keep[start + len(rows) : start + size] = False
    return people[keep], pool[keep]


def _equivalent_rows(rows: Floats) -> Floats:
    """The fewest rows, and at least one, with the same cross-products: pivoted Cholesky."""
    products = rows.T @ rows
    remaining = np.diag(products).copy()
    if not remaining.any():
        return rows[:1]
    # The floor keeps columns that hold only rounding error from being taken for data.
    yardstick = np.maximum(remaining, 1e-6 * remaining.max())
    factor = np.zeros((min(rows.shape), rows.shape[1]))
    for rank in range(len(factor)):
        pivot = (remaining / yardstick).argmax()
        if remaining[pivot] <= NEGLIGIBLE * yardstick[pivot]:
            return factor[:rank]
        row = products[pivot] - factor[:rank, pivot] @ factor[:rank]
        factor[rank] = row = row / math.sqrt(remaining[pivot])
        remaining -= row * row
    return factor
