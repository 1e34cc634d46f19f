"""The score and information of the covariance parameters, in closed form.

``V`` is linear in its parameters. With ``V[i]`` its derivative, ``e = V⁻¹ r`` and ``P`` the
REML projection, the terms of Harville (1977) are::

    score[i]       = (e' V[i] e - tr(P V[i])) / 2
    expected[i, j] = tr(P V[i] P V[j]) / 2
    observed[i, j] = e' V[i] P V[j] e - expected[i, j]

For ML, ``V⁻¹`` replaces ``P`` in the traces. ``W``, ``H`` and ``Z`` are as in `likelihood`, and
``E[i]`` is the block of ``V[i]`` for one participant, or the derivative of ``D``.
"""

from dataclasses import dataclass

import numpy as np

from sapreport.stats.mixed.estimability import Floats
from sapreport.stats.mixed.likelihood import ClusterTerms, Point
from sapreport.stats.mixed.sample import Entries, Sample


@dataclass(frozen=True, eq=False)
class Derivatives:
    """Derivatives of the log-likelihood with respect to the covariance parameters.

    Attributes
    ----------
    score, observed, expected
        The gradient, minus the Hessian, and the expectation of the latter.
    available
        The diagonal that `expected` would have if the fixed effects were known.
    sensitivity
        Shape (parameters, rank, rank): derivatives of the coefficients' covariance, in
        coordinates in which that covariance is the identity.
    """

    score: Floats
    observed: Floats
    expected: Floats
    available: Floats
    sensitivity: Floats


@dataclass(frozen=True, eq=False)
class _ByCluster:
    """Sums within each cluster, for some columns ``B`` on the last axis.

    Attributes
    ----------
    corrected, solved
        Shape (residual parameters, clusters, q, columns): ``H' V[i] B`` and ``Z' V⁻¹ V[i] B``.
    totals
        Shape (clusters, q, columns): ``Z' B``.
    """

    corrected: Floats
    solved: Floats
    totals: Floats

    @classmethod
    def of(cls, sample: Sample, clusters: ClusterTerms, columns: Floats) -> "_ByCluster":
        left = np.concatenate([clusters.correction, clusters.solved], axis=2)
        forms, q = _cluster_forms(sample, left, columns), sample.n_random
        totals = sample.sum_by_cluster(sample.random_rows.mT @ columns)
        return cls(forms[:, :, :q], forms[:, :, q:], totals)

    def __getitem__(self, own: slice) -> "_ByCluster":
        return _ByCluster(self.corrected[..., own], self.solved[..., own], self.totals[..., own])


def differentiate(sample: Sample, point: Point) -> Derivatives:
    """The first and second derivatives at a point."""
    forms = [_summed_forms(group.entries, point.solved[group.rows]) for group in sample.groups]
    traces, double_traces = _traces(sample, point)
    sums, rank = None, len(point.coefficients)
    if clusters := point.clusters:
        # One pass over the rows serves every term that involves the clusters.
        columns = np.concatenate([point.solved, clusters.correction, clusters.solved], axis=2)
        sums = _ByCluster.of(sample, clusters, columns)
        forms.append(_summed_forms(sample.random_entries, sums.totals[..., : rank + 1]))
        traces, double_traces = _cluster_traces(
            sample, point, sums[rank + 1 :], traces, double_traces
        )

    def second(own: slice) -> Floats:
        return _second_order(sample, point, point.solved[..., own], sums and sums[own])

    first = np.concatenate(forms)
    sensitivity, cross = first[:, :-1, :-1], first[:, :-1, -1]
    available = double_traces.diagonal() / 2
    if point.reml:
        flat = _flatten(sensitivity)
        traces = traces - sensitivity.trace(axis1=1, axis2=2)
        double_traces = double_traces - 2 * second(slice(rank)) + flat @ flat.T
    return Derivatives(
        score=(first[:, -1, -1] - traces) / 2,
        observed=second(slice(rank, rank + 1)) - cross @ cross.T - double_traces / 2,
        expected=double_traces / 2,
        available=available,
        sensitivity=sensitivity,
    )


def second_order(sample: Sample, point: Point, columns: Floats) -> Floats:
    """``b' V[i] V⁻¹ V[j] b``, summed over the columns ``b`` of a (rows, T, columns) array."""
    sums = _ByCluster.of(sample, point.clusters, columns) if point.clusters else None
    return _second_order(sample, point, columns, sums)


def _second_order(sample: Sample, point: Point, columns: Floats, sums: _ByCluster | None) -> Floats:
    residual = _within_participants(sample, point, columns)
    if point.clusters is None or sums is None:
        return residual
    corrections, totals = _flatten(sums.corrected), sums.totals
    mixed = _against_random(sample, sums.solved @ totals.mT)
    random = _paired_traces(sample.random_entries, point.clusters.precision, totals @ totals.mT)
    return _bordered(residual - corrections @ corrections.T, mixed, random)


def _traces(sample: Sample, point: Point) -> tuple[Floats, Floats]:
    """``tr(W V[i])`` and ``tr(W V[i] W V[j])``, for the residual parameters."""
    count = sample.n_residual_parameters
    single, double = np.zeros(count), np.zeros((count, count))
    for group in sample.groups:
        precision, own = point.precision[group.patterns], group.parameters
        pooled = precision * sample.pattern_size[group.patterns, None, None]
        single[own] = group.entries.fold(pooled.sum(axis=0))
        double[own, own] = _paired_traces(group.entries, precision, pooled)
    return single, double


def _cluster_traces(
    sample: Sample, point: Point, sums: _ByCluster, single: Floats, double: Floats
) -> tuple[Floats, Floats]:
    """Extend the traces to ``V⁻¹`` and to ``D``, by the `sums` for ``H`` and ``V⁻¹ Z``."""
    assert point.clusters
    entries, precision = sample.random_entries, point.clusters.precision
    forms = sums.corrected[..., : sample.n_random]
    single = single - forms.sum(axis=1).trace(axis1=1, axis2=2)
    double = double - 2 * _within_participants(sample, point, point.clusters.correction)
    flat, mixed = _flatten(forms), _against_random(sample, sums.solved[..., sample.n_random :])
    return (
        np.concatenate([single, entries.fold(precision.sum(axis=0))]),
        _bordered(double + flat @ flat.T, mixed, _paired_traces(entries, precision, precision)),
    )


def _within_participants(sample: Sample, point: Point, columns: Floats) -> Floats:
    """``b' V[i] W V[j] b`` for the residual parameters, summed over the columns ``b``."""
    forms = np.zeros((sample.n_residual_parameters,) * 2)
    for group in sample.groups:
        own, precision = columns[group.rows], point.precision[sample.pattern[group.rows]]
        forms[group.parameters, group.parameters] = _paired_traces(
            group.entries, precision, own @ own.mT
        )
    return forms


def _summed_forms(entries: Entries, blocks: Floats) -> Floats:
    """``B' E[i] B``, summed over a stack of blocks ``B``."""
    flat = _flatten(blocks)
    return entries.fold((flat.T @ flat).reshape(blocks.shape[1:] * 2).transpose(0, 2, 1, 3))


def _paired_traces(entries: Entries, left: Floats, right: Floats) -> Floats:
    """``tr(E[i] A E[j] B)``, summed over two stacks of symmetric matrices ``A`` and ``B``."""
    products = (_flatten(left).T @ _flatten(right)).reshape(left.shape[1:] * 2)
    return entries.fold(entries.fold(products.transpose(0, 2, 1, 3)).transpose(1, 2, 0))


def _cluster_forms(sample: Sample, left: Floats, right: Floats) -> Floats:
    """``A' V[i] B`` within each cluster: shape (residual parameters, clusters, A's, B's)."""
    shape = (sample.n_residual_parameters, sample.cluster[-1] + 1, left.shape[2], right.shape[2])
    forms = np.zeros(shape)
    for group in sample.groups:
        products = _flatten(left[group.rows])[:, :, None] @ _flatten(right[group.rows])[:, None]
        totals = np.add.reduceat(products, group.cluster_starts, axis=0)
        totals = totals.reshape(-1, *left.shape[1:], *right.shape[1:]).transpose(1, 3, 0, 2, 4)
        forms[group.parameters, group.clusters] = group.entries.fold(totals)
    return forms


def _against_random(sample: Sample, forms: Floats) -> Floats:
    """``tr(A[i] E[j])`` summed over clusters, for ``A`` of shape (parameters, clusters, q, q)."""
    return sample.random_entries.fold(forms.sum(axis=1).transpose(1, 2, 0)).T


def _bordered(inner: Floats, edge: Floats, corner: Floats) -> Floats:
    """A symmetric matrix from its blocks, in a fraction of the time that ``np.block`` takes."""
    size = len(inner)
    whole = np.empty((size + len(corner),) * 2)
    whole[:size, :size], whole[size:, size:] = inner, corner
    whole[:size, size:], whole[size:, :size] = edge, edge.T
    return whole


def _flatten(stack: Floats) -> Floats:
    return stack.reshape(len(stack), -1)
