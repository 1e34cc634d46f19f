"""The subgroup searches have no outside reference, so least squares and a worked case stand in."""

from itertools import product

import numpy as np

from sapreport.stats.rules.allocation import Valuer, find_allocations
from sapreport.stats.rules.grid import Binned, Grid, Tally
from sapreport.stats.rules.resampling import Design
from sapreport.stats.rules.searches import SEARCHES, interaction
from validation.agreement.harness import Check, relative
from validation.study.rules import effort, simulate


def least_squares(y, design, inside):
    """The interaction, and one over its variance for a residual variance of 1."""
    members, side, inside = (
        np.eye(design.trials)[design.trial],
        design.arm[:, None],
        inside[:, None],
    )
    x = np.hstack([side * inside, members, members * side, members * inside])
    return (np.linalg.pinv(x) @ y)[0], 1 / np.linalg.pinv(x.T @ x)[0, 0]


def tally(y, design, grid, arms=None):
    cell = design.cell(design.arm[None] if arms is None else arms)
    return Tally(grid, np.tile(y, (len(cell), 1)), cell, design.cells, np.ones(cell.shape, bool))


def worked_case():
    """Three equal groups, whose mean outcomes on A, B and C are the rows of `means`."""
    means = np.array([[10.0, 4, 6], [2, 8, 5], [3, 5, 12]])
    group, arm, noise, _ = np.array(list(product(range(3), range(3), (-1, 1), range(5)))).T
    design = Design(np.zeros(90, int), arm, np.zeros((90, 0)))
    return means[group, arm] + noise, design, Grid([Binned(group, 3, ordered=False)]), group


def interactions():
    y, design, grid, _ = simulate(1, n=80)
    sums = tally(y, design, grid).whole
    for part in grid.peels[0][[4, 9, 25, 44, 50, -1]] > 0:
        ours = interaction(sums[0, part].sum(axis=0), grid.total(sums)[0])
        theirs = least_squares(y, design, ~grid.holds(~part))
        yield from relative(1e-9).each("interaction", ours, theirs)
    y, design, grid, _ = simulate(2, n=160, planted=3)
    for name, search in SEARCHES.items():
        found = search(tally(y, design, grid), 0.2, 1, np.ones(3, bool))
        estimate, information = least_squares(y, design, grid.holds(found.box[0]))
        theirs = estimate**2 * information - np.log(160)
        yield relative(1e-6, "search statistics").compare(name, found.statistic[0], theirs)


def allocation():
    """Each group's best gives (10 + 8 + 12) / 3, and C for all gives (6 + 5 + 12) / 3."""
    y, design, grid, _ = worked_case()
    [found] = find_allocations(y[None], Valuer(design, 3), grid, [0.1], effort(grid, 0))
    ours = found.gain, found.held_out.estimate, found.best, found.p
    return relative(1e-6).each("allocation", ours, (7 / 3, 7 / 3, 2, 1 / 40))


NONE = "**No outside software.**"
# fmt: off
CHECKS = [
    Check(("subgroup_rules",), "a rule's statistic†",
          f"{NONE} Least squares on the full design, and the study below", "Simulated",
          interactions),
    Check(("economic_rules",), "the best allocation†",
          f"{NONE} A case worked out by arithmetic, and the study below", "Three made-up groups",
          allocation),
]
# fmt: on
