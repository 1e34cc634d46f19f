"""Allocating people among treatments so as to maximise a total, by a sequence of peelings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import permutations

import numpy as np

from sapreport.stats.inference import Estimate, NotEstimable
from sapreport.stats.mixed.estimability import Flags, Floats, Integers
from sapreport.stats.rules.grid import Grid, Tally, fewest
from sapreport.stats.rules.peeling import peel
from sapreport.stats.rules.resampling import BLOCK, NEGLIGIBLE, Design, p_values
from sapreport.stats.rules.subgroups import Effort


@dataclass(frozen=True, eq=False)
class Valuer:
    """Gives each person a score under each treatment, whose sum over a group estimates its total.

    A score is the treatment's effect in R's ``lm(y ~ trial + treatment)``, plus n times the
    person's influence on it through their residual within trial and treatment. Only differences
    between treatments mean anything. Every trial has the same mean scores.
    """

    design: Design
    treatments: int

    @cached_property
    def _influence(self) -> Floats:
        """The change in each effect for a unit of outcome, by the person's cell."""
        design, arms = self.design, np.eye(self.treatments)
        counts = np.zeros((design.trials, self.treatments))
        np.add.at(counts, (design.trial, design.arm), 1)
        shares = counts / counts.sum(axis=1, keepdims=True)
        information = np.diag(counts.sum(axis=0)) - counts.T @ shares
        if np.linalg.matrix_rank(information, 1e-6) < self.treatments - 1:
            raise NotEstimable("the trials do not link all the treatments by comparisons")
        centred = (arms[:, None] - shares).reshape(-1, self.treatments)
        return np.asarray(centred @ np.linalg.inv(information + 1))

    def split(self, y: Floats) -> tuple[Floats, Floats]:
        """The treatments' adjusted effects, and the residuals."""
        design = self.design
        influence, adjusted = self._influence[design.cell(design.arm)], design.adjusted(y)
        return adjusted @ influence, design.centred(adjusted, design.arm)

    def scores(self, effects: Floats, arm: Integers, residuals: Floats) -> Floats:
        """The scores, with a last axis of treatments."""
        influence = arm.shape[-1] * self._influence[self.design.cell(arm)]
        return np.asarray(effects + influence * residuals[..., None])


@dataclass(frozen=True, eq=False)
class Move:
    """In each replicate, those on `source` who are outside `box` go to `target`."""

    source: int
    target: int
    box: Flags
    moved: Flags


def allocate(
    grid: Grid, scores: Floats, included: Flags, share: float, most_variables: int, usable: Flags
) -> tuple[Integers, list[Move]]:
    """Everyone's treatment in each replicate, learnt from those `included`, and the moves made.

    `scores` is replicates by people by treatments. All start on the second, and are peeled to
    the first. Each later one then takes people from each before it, latest first. A move may
    take nobody or everybody, and otherwise leaves both treatments with at least the `share`.
    """
    least, rows = fewest(share, included), np.arange(len(included))
    given, moves = np.ones(included.shape, dtype=int), []
    later = [(old, new) for new in range(2, scores.shape[2]) for old in reversed(range(new))]
    slack = NEGLIGIBLE * np.abs(scores).max() * included.shape[1]
    for source, target in [(1, 0), *later]:
        who, gains = included & (given == source), scores[..., target] - scores[..., source]
        path = peel(Tally(grid, gains, given * 0, 1, who), _gain, least, most_variables, usable)
        there = (included & (given == target)).sum(axis=1) + path.sizes[0] - path.sizes
        peeled = np.where(there >= least, path.scores, -np.inf)
        options = np.vstack([np.zeros(len(rows)), (gains * who).sum(axis=1), peeled])
        chosen = (options >= options.max(axis=0) - slack).argmax(axis=0)
        box = np.concatenate([path.boxes[:1], ~path.boxes[:1], path.boxes])[chosen, rows]
        moved = (given == source) & ~grid.holds(box)
        given[moved] = target
        moves.append(Move(source, target, box, moved))
    return given, moves


def _gain(inside: Floats, everyone: Floats) -> Floats:
    return everyone[..., 1, 0] - inside[..., 1, 0]


def gains(scores: Floats, given: Integers) -> Floats:
    """Each replicate's mean gain over its best single treatment."""
    best = scores.mean(axis=1).argmax(axis=1)
    own = np.take_along_axis(scores, given[..., None], axis=2)[..., 0]
    return np.asarray((own - scores[np.arange(len(best)), :, best]).mean(axis=1))


@dataclass(frozen=True, eq=False)
class Allocation:
    """A rule for the treatments in the order given.

    Attributes
    ----------
    best
        The best single treatment, which all gains are over.
    held_out, agreement
        The cross-validated gain, and the mean share of people whom a fold's rule treats alike.
    orders
        For each order of the treatments: its gain, and the share whom it treats differently.
    """

    given: Integers
    moves: list[Move]
    best: int
    gain: float
    p: float
    held_out: Estimate
    agreement: float
    orders: dict[tuple[int, ...], tuple[float, float]]


def find_allocations(
    sets: Floats, valuer: Valuer, grid: Grid, shares: Sequence[float], effort: Effort
) -> list[Allocation]:
    """The rule that maximises the mean of imputed `sets` of outcomes, for each least share.

    Raises
    ------
    NotEstimable
        If the treatments cannot all be compared within trials.
    """
    design, every = valuer.design, np.ones_like(effort.usable)
    run = partial(_allocated, grid, effort.most_variables)
    parts = [valuer.split(y) for y in sets]
    effects, residuals = (np.mean(each, axis=0) for each in zip(*parts, strict=True))
    by_set = np.array([valuer.scores(mean, design.arm, rest) for mean, rest in parts])
    scores, everyone = by_set.mean(axis=0, keepdims=True), np.ones((1, len(residuals)), dtype=bool)
    found = [run(scores, everyone, share, effort.usable) for share in shares]
    observed, p = np.array([gains(scores, given)[0] for given, _ in found]), np.ones(len(shares))
    if observed.max() > 0:  # No permutation gains less than nothing.
        statistics = partial(_permuted_gains, valuer, effects, run, shares, every)
        permuted = design.permuted(statistics, residuals, effort.permutations, effort.streams)
        p = p_values(observed, permuted)[1]
    training = design.training(effort.folds, effort.streams)
    best, orders = int(scores[0].mean(axis=0).argmax()), list(permutations(range(len(effects))))
    allocations = []
    for at, (share, (given, moves)) in enumerate(zip(shares, found, strict=True)):
        by_order = {}
        for block in (np.array(orders[k : k + BLOCK]) for k in range(0, len(orders), BLOCK)):
            turned = scores[0][:, block].swapaxes(0, 1)
            own = run(turned, everyone, share, effort.usable)[0]
            differ = (np.take_along_axis(block, own, axis=1) != given).mean(axis=1)
            for order, gain, changed in zip(block, gains(turned, own), differ, strict=True):
                by_order[tuple(map(int, order))] = (float(gain), float(changed))
        folds = run(scores, training, share, every)[0]
        honest = _held_out(by_set, (folds * ~training).sum(axis=0), best)
        alike = float((folds == given).mean())
        allocations.append(
            Allocation(given[0], moves, best, observed[at], p[at], honest, alike, by_order)
        )
    return allocations


def _allocated(
    grid: Grid, most_variables: int, scores: Floats, who: Flags, share: float, usable: Flags
) -> tuple[Integers, list[Move]]:
    scores, flags = np.broadcast_arrays(scores, who[..., None])
    return allocate(grid, scores, flags[..., 0], share, most_variables, usable)


def _permuted_gains(
    valuer: Valuer,
    effects: Floats,
    run: Callable[[Floats, Flags, float, Flags], tuple[Integers, list[Move]]],
    shares: Sequence[float],
    every: Flags,
    arm: Integers,
    residuals: Floats,
) -> list[Floats]:
    drawn, everyone = valuer.scores(effects, arm, residuals), np.ones((1, arm.shape[1]), dtype=bool)
    return [gains(drawn, run(drawn, everyone, share, every)[0]) for share in shares]


def _held_out(by_set: Floats, given: Integers, best: int) -> Estimate:
    """The mean gain of a cross-validated allocation, with Rubin's variance over the sets.

    The variance within a set is doubled, for the reason given at `held_out_effects`.
    """
    sets, n = by_set.shape[:2]
    own = by_set[:, np.arange(n), given] - by_set[:, :, best]
    between = (1 + 1 / sets) * own.mean(axis=1).var(ddof=1) if sets > 1 else 0
    variance = 2 * own.var(axis=1, ddof=1).mean() / n + between
    df = (sets - 1) * (variance / between) ** 2 if between > NEGLIGIBLE * variance else np.inf
    return Estimate(float(own.mean()), float(np.sqrt(variance)), float(df))
