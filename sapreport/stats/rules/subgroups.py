"""Searches for a subgroup, with their permutation test, cross-validation and effects."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sapreport.stats.inference import Estimate, NotEstimable
from sapreport.stats.mixed.estimability import Flags, Floats, Integers
from sapreport.stats.ols import fit_ols
from sapreport.stats.rules.grid import Grid, Tally
from sapreport.stats.rules.resampling import NEGLIGIBLE, Design, Streams, p_values
from sapreport.stats.rules.searches import SEARCHES, Found


@dataclass(frozen=True, eq=False)
class Effort:
    """How far to search, and how to resample.

    The data are searched on the `usable` covariates. Permutations and folds are searched on all,
    since it may have been the outcomes that made some usable.
    """

    usable: Flags
    most_variables: int
    permutations: int
    folds: int
    streams: Streams


@dataclass(frozen=True, eq=False)
class Rule:
    """A search's subgroup.

    Attributes
    ----------
    p_own, p
        The P value adjusted for this search, and for all that were made.
    held_out
        Who meets the rule that was found without their fold.
    same
        The number of folds whose rule has the same covariates.
    overlap
        Those in both this subgroup and a fold's, as a share of those in either, on average.
    """

    found: Found
    p_own: float
    p: float
    held_out: Flags
    same: int
    overlap: float


@dataclass(frozen=True, eq=False)
class _Searches:
    design: Design
    grid: Grid
    searches: Sequence[tuple[str, float]]
    most_variables: int
    every: Flags

    def __call__(self, arm: Integers, values: Floats, who: Flags, usable: Flags) -> list[Found]:
        values, cell, who = np.broadcast_arrays(values, self.design.cell(arm), who)
        tally = Tally(self.grid, values, cell, self.design.cells, who)
        return [SEARCHES[how](tally, at, self.most_variables, usable) for how, at in self.searches]

    def statistics(self, arm: Integers, values: Floats) -> list[Floats]:
        everyone = np.ones((1, arm.shape[1]), dtype=bool)
        return [each.statistic for each in self(arm, values, everyone, self.every)]


def find_rules(
    y: Floats, design: Design, grid: Grid, searches: Sequence[tuple[str, float]], effort: Effort
) -> list[Rule]:
    """The subgroup in which treatment 1 raises `y` most, by each search at its least share.

    Raises
    ------
    NotEstimable
        If nothing is left of the outcome once treatment and the covariates are allowed for.
    """
    residuals = design.centred(design.adjusted(y), design.arm)
    if (sd := residuals.std()) <= NEGLIGIBLE * np.ptp(y):
        raise NotEstimable("the outcome does not vary beyond what the model explains")
    residuals, every = residuals / sd, np.ones_like(effort.usable)

    search = _Searches(design, grid, searches, effort.most_variables, every)
    everyone = np.ones((1, len(y)), dtype=bool)
    training = design.training(effort.folds, effort.streams)
    found = search(design.arm, residuals, everyone, effort.usable)
    permuted = design.permuted(search.statistics, residuals, effort.permutations, effort.streams)
    own, adjusted = p_values(np.array([each.statistic[0] for each in found]), permuted)
    rules = []
    for at, folds in enumerate(search(design.arm, residuals, training, every)):
        inside, box = grid.holds(folds.box) & np.isfinite(folds.statistic)[:, None], found[at].box
        same = (grid.used(folds.box) == grid.used(box)).all(axis=1).sum()
        both, either = inside & grid.holds(box), inside | grid.holds(box)
        overlap = np.mean(both.sum(axis=1) / either.sum(axis=1))
        held_out = np.asarray((inside & ~training).any(axis=0))
        rules.append(Rule(found[at], own[at], adjusted[at], held_out, int(same), float(overlap)))
    return rules


def subgroup_effects(y: Floats, design: Design, inside: Flags) -> dict[str, Estimate | str]:
    """The effect `inside` a subgroup and in the `rest`, and their `difference`, or why not.

    The model is R's ``lm(y ~ trial * side + trial * inside + side:inside + covariates)``. Both
    effects average the trials' with the same weights, of n1 n0 / n, so that they differ only by
    what is seen within trials.
    """
    counts = np.zeros((design.trials, 2, 2))
    np.add.at(counts, (design.trial, inside.astype(int), design.arm), 1)
    compares = (counts.min(axis=2) > 0).sum(axis=1) > 0
    weights = compares / (1 / counts.sum(axis=1)).sum(axis=1)
    members, side = np.eye(design.trials)[design.trial], design.arm[:, None]
    columns = [side * inside[:, None], members * side, members * inside[:, None], members]
    matrix, kept = np.hstack([*columns, design.covariates]), compares[design.trial]
    difference, rest = np.zeros((2, matrix.shape[1]))
    difference[0], rest[1 : design.trials + 1] = 1, weights / (weights.sum() or 1)
    contrasts = {"inside": rest + difference, "rest": rest, "difference": difference}
    try:
        fit = fit_ols(y[kept], matrix[kept])
    except NotEstimable as error:
        return dict.fromkeys(contrasts, str(error))
    effects: dict[str, Estimate | str] = {}
    for name, contrast in contrasts.items():
        try:
            effects[name] = fit.contrast(contrast)
        except NotEstimable:
            effects[name] = "no trial has both groups both in and out of the subgroup"
    return effects


def held_out_effects(y: Floats, design: Design, inside: Flags) -> dict[str, Estimate | str]:
    """`subgroup_effects` for cross-validated classes, with the interaction's variance doubled.

    Each person's outcome sways the others' classes, as theirs sway that person's. That doubles
    the variance when the rule is noise, and adds nothing when it is stable.
    """
    effects, share = subgroup_effects(y, design, inside), float(inside.mean())
    if isinstance(difference := effects["difference"], str):
        return dict.fromkeys(effects, difference)
    parts = {"inside": 1 - share, "rest": share, "difference": 1}
    return {
        name: each
        if isinstance(each, str)
        else replace(each, se=float(np.hypot(each.se, parts[name] * difference.se)))
        for name, each in effects.items()
    }
