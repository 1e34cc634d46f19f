"""The two searches on the treatment interaction: peeling, and recursive partitioning."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sapreport.stats.mixed.estimability import Flags, Floats
from sapreport.stats.rules.grid import Tally, fewest, sizes
from sapreport.stats.rules.peeling import peel


@dataclass(frozen=True, eq=False)
class Found:
    """For each replicate: the test statistic (minus infinity if there is no rule), and the rule.

    `working` has the first replicate's boxes: by step of the peeling, or by node of the tree,
    where the root is 1 and the children of ``k`` are ``2k`` and ``2k + 1``.
    """

    statistic: Floats
    box: Flags
    working: dict[int, Flags]


def interaction(inside: Floats, everyone: Floats) -> tuple[Floats, Floats]:
    """How much greater the effect is in a subgroup than in the rest, and one over its variance.

    Both arguments hold counts and sums, for each trial's second side and then each one's first.
    This is ``side:subgroup`` in R's ``lm(y ~ trial * side + trial * subgroup + side:subgroup)``,
    for a residual variance of 1. Both are 0 if no trial has both sides in and out of it.
    """
    trials, outside = inside.shape[-1] // 2, everyone - inside
    n_in, n_out = inside[..., 0, :], outside[..., 0, :]
    per_in, per_out = 1 / np.maximum(n_in, 1), 1 / np.maximum(n_out, 1)
    gap = inside[..., 1, :] * per_in - outside[..., 1, :] * per_out
    variance, filled = per_in + per_out, n_in * n_out > 0
    compared = filled[..., trials:] & filled[..., :trials]
    weight: Floats = compared / (variance[..., trials:] + variance[..., :trials])
    information = weight @ np.ones(trials)
    total = (weight * (gap[..., trials:] - gap[..., :trials])) @ np.ones(trials)
    return total / np.where(information > 0, information, 1), information


def _chi_squared(inside: Floats, everyone: Floats) -> Floats:
    """The square of the interaction's z, with its sign."""
    estimate, information = interaction(inside, everyone)
    return np.where(information > 0, estimate * np.abs(estimate) * information, -np.inf)


def by_peeling(tally: Tally, share: float, most_variables: int, usable: Flags) -> Found:
    """The box on the path with the greatest chi-squared, less log n for each covariate in it."""
    least, n = fewest(share, tally.included), tally.included.sum(axis=1)
    path = peel(tally, _chi_squared, least, most_variables, usable)
    merit = path.scores - np.log(np.maximum(n, 1)) * tally.grid.used(path.boxes).sum(axis=2)
    merit = np.where((n - path.sizes >= least) & (path.scores > 0), merit, -np.inf)
    steps = 1 + int(np.isfinite(path.scores[:, 0]).sum())
    best = path.boxes[merit.argmax(axis=0), np.arange(len(n))]
    return Found(merit.max(axis=0), best, dict(enumerate(path.boxes[:steps, 0])))


@dataclass(frozen=True, eq=False)
class _Node:
    """A node in every replicate. `merit` is that of its split and of those kept beneath it."""

    box: Flags
    total: Floats
    merit: Floats
    children: tuple["_Node", ...] = ()

    def walk(self, number: int, reached: Flags) -> Iterator[tuple[int, "_Node", Flags, Flags]]:
        """Each node with its number, where the pruned tree has it, and where it is a leaf."""
        kept = reached & (self.merit > (-np.inf if number == 1 else 0))
        yield number, self, reached, reached & ~kept
        for side, child in enumerate(self.children):
            yield from child.walk(2 * number + side, kept)


def by_partitioning(tally: Tally, share: float, most_variables: int, usable: Flags) -> Found:
    """The leaf with the greatest effect, in a tree that is so many splits deep at most.

    The tree is pruned, though never to its root, to maximise the sum over its splits of
    chi-squared less log n. That sum is the test statistic.
    """
    grid, least = tally.grid, fewest(share, tally.included)
    n, rows = np.maximum(tally.included.sum(axis=1), 1), np.arange(len(least))

    def grow(box: Flags, inside: Flags, sums: Floats, depth: int) -> _Node:
        strength, first, second = _best_split(tally, sums, least, usable)
        strength = np.where(inside.any(axis=1), strength, -np.inf)
        inside = inside & np.isfinite(strength)[:, None]
        boxes, in_first = (box & first, box & second), inside & grid.holds(first)
        totals = [np.einsum("rb,rb...->r...", ~second, sums)]
        totals.append(grid.total(sums) - totals[0])
        children = [
            _Node(*each, np.full(len(rows), -np.inf)) for each in zip(boxes, totals, strict=True)
        ]
        if depth < most_variables and inside.any():
            # Only the smaller side is summed afresh.
            is_less = sizes(totals[0]) <= sizes(totals[1])
            less = tally.sums(inside & (in_first == is_less[:, None]))
            of_first = np.where(is_less[:, None, None, None], less, sums - less)
            children = [
                grow(boxes[0], in_first, of_first, depth + 1),
                grow(boxes[1], inside & ~in_first, sums - of_first, depth + 1),
            ]
        merit = strength - np.log(n) + sum(np.maximum(each.merit, 0) for each in children)
        return _Node(box, grid.total(sums), merit, tuple(children))

    root = grow(np.ones((len(rows), grid.size), dtype=bool), tally.included, tally.whole, 1)
    nodes = list(root.walk(1, np.ones(len(rows), dtype=bool)))
    above_average = [
        np.where(leaf, interaction(node.total, root.total)[0] * (n - sizes(node.total)), -np.inf)
        for _, node, _, leaf in nodes
    ]
    best = np.array([node.box for _, node, _, _ in nodes])[np.argmax(above_average, axis=0), rows]
    return Found(root.merit, best, {k: node.box[0] for k, node, had, _ in nodes if had[0]})


def _best_split(
    tally: Tally, sums: Floats, least: Floats, usable: Flags
) -> tuple[Floats, Flags, Flags]:
    """Each replicate's greatest chi-squared, and the bins that each side of that split keeps.

    People whose value is unknown go with the larger side.
    """
    grid, rows, total = tally.grid, np.arange(len(sums)), tally.grid.total(sums)[:, None]
    best, (first, second) = np.full(len(rows), -np.inf), np.ones((2, len(rows), grid.size), bool)
    for each, span, wanted in zip(grid.covariates, grid.spans, usable, strict=True):
        if not wanted or not len(splits := each.splits()):
            continue
        own = sums[:, span]
        side = (splits @ own.reshape(*own.shape[:2], -1)).reshape(len(rows), len(splits), 2, -1)
        takes_unknown = 2 * sizes(side) >= sizes(total - own[:, -1:])
        if own[:, -1, 0].any():
            side += takes_unknown[..., None, None] * own[:, -1:]
        is_large = np.minimum(sizes(side), sizes(total) - sizes(side)) >= least[:, None]
        estimate, information = interaction(side, total)
        strength = np.where(is_large & (information > 0), estimate**2 * information, -np.inf)
        at = strength.argmax(axis=1)
        better, bins = strength[rows, at] > best, splits[at]
        bins[:, -1] = takes_unknown[rows, at]
        best[better], first[better], second[better] = strength[rows, at][better], True, True
        first[better, span], second[better, span] = bins[better], ~bins[better]
    return best, first, second


SEARCHES = {"peeling": by_peeling, "partitioning": by_partitioning}
