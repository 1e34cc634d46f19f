"""The searches for rules, against plain least squares, hand-worked cases and simulations."""

from functools import partial
from itertools import product

import numpy as np
import pytest

from sapreport.stats.inference import NotEstimable
from sapreport.stats.rules.allocation import Valuer, find_allocations
from sapreport.stats.rules.grid import Binned, Grid, bin_number
from sapreport.stats.rules.resampling import Design, p_values
from sapreport.stats.rules.searches import SEARCHES
from sapreport.stats.rules.subgroups import find_rules, held_out_effects, subgroup_effects
from validation.agreement.rules import least_squares, tally, worked_case
from validation.study import rules as study
from validation.study.harness import measure


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_finds_a_rule_of_benefit_within_the_sizes_allowed(search):
    y, design, grid, _ = study.simulate(2, n=160, planted=3)
    found = SEARCHES[search](tally(y, design, grid), 0.2, 1, np.ones(3, bool))
    inside = grid.holds(found.box[0])
    assert least_squares(y, design, inside)[0] > 0
    assert 32 <= inside.sum() <= 128


@pytest.mark.parametrize("search", SEARCHES)
def test_replicates_searched_together_are_as_if_alone(search):
    y, design, grid, _ = study.simulate(3, n=300)
    arms, _ = design.shuffled(y, 6, study.effort(grid, 0).streams("permutations from 0"))
    options = (0.05, 3, np.ones(3, bool))
    together = SEARCHES[search](tally(y, design, grid, arms), *options)
    for at, arm in enumerate(arms):
        alone = SEARCHES[search](tally(y, design, grid, arm[None]), *options)
        assert alone.statistic[0] == pytest.approx(together.statistic[at])


def test_a_tree_sums_its_splits_less_their_cost():
    y, design, grid, _ = study.simulate(4, planted=4)
    found = SEARCHES["partitioning"](tally(y, design, grid), 0.1, 3, np.ones(3, bool))
    total, nodes = 0, {number: grid.holds(box) for number, box in found.working.items()}
    for number in (number for number in nodes if 2 * number in nodes):
        rows = nodes[number]
        assert (nodes[2 * number] ^ nodes[2 * number + 1] == rows).all()
        own = Design(design.trial[rows], design.arm[rows], design.covariates[rows])
        estimate, information = least_squares(y[rows], own, nodes[2 * number][rows])
        total += estimate**2 * information - np.log(len(y))
    assert len(nodes) > 3
    assert found.statistic[0] == pytest.approx(total)


def test_effects_between_trials_do_not_pass_for_a_subgroup():
    # The effect is 1 in a trial with a quarter in the subgroup, and 9 in one with three quarters.
    trial, quarter, arm, noise = np.array(list(product((0, 1), range(4), (0, 1), (-1, 1)))).T
    inside, design = quarter < 1 + 2 * trial, Design(trial, arm, np.zeros((32, 0)))
    effects = subgroup_effects(arm * (1.0 + 8 * trial) + noise, design, inside)
    assert [each.estimate for each in effects.values()] == pytest.approx([5, 5, 0], abs=1e-9)
    # The residual variance is 32 / 25, and each trial's interaction has 2 / 2 + 2 / 6 of it.
    assert effects["difference"].se ** 2 == pytest.approx(32 / 25 * (4 / 3) / 2)
    widened = held_out_effects(arm * (1.0 + 8 * trial) + noise, design, inside)
    assert widened["difference"].se ** 2 == pytest.approx(32 / 25 * (4 / 3))


def test_p_values_by_hand():
    own, adjusted = p_values(np.array([4.0, 1]), np.array([[5.0, 1, 3, 2], [2, 9, 3, 0]]))
    assert own.tolist() == [0.4, 0.8]
    # The counts as large, by column, are (2, 4), (1, 3), (5, 1), (3, 2) and (4, 5).
    assert adjusted.tolist() == [0.8, 1]


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_cuts_are_short_and_are_the_bins(scale):
    values = np.random.default_rng(0).normal(50, 10, 500) * scale
    binned = bin_number(np.append(values, np.nan))
    assert binned.codes[-1] == binned.size > 15
    assert all(cut == float(f"{cut:.2g}") for cut in binned.cuts)
    for at, cut in enumerate(binned.cuts):
        assert ((values <= cut) == (binned.codes[:-1] <= at)).all()
    assert bin_number(np.array([0, 1 / 3, 2 / 3, 1])).cuts == (0, 0.34, 0.67)


def test_both_searches_find_a_planted_subgroup():
    y, design, grid, truth = study.simulate(5, n=2000, planted=2, trials=3, noise=2)
    for rule in find_rules(y, design, grid, study.SEARCHES, study.effort(grid, 5)):
        assert rule.p <= 0.05
        assert rule.same >= 4
        assert grid.used(rule.found.box[0]).tolist() == [True, True, False, False, False]
        assert np.mean(grid.holds(rule.found.box[0]) == truth) > 0.9


def test_with_no_subgroup_few_are_claimed():
    # More than 6 of 50 has a chance of about 1% at the stated level.
    for search in (
        partial(study.clinical, n=200),
        partial(study.economic, arms=2, n=200, effect=0),
    ):
        for figures in measure(search, 50).values():
            assert len(figures.draws) == 50
            assert figures.rate <= 6 / 50


def test_three_treatments_by_hand():
    # Each group's best gives (10 + 8 + 12) / 3, and C for all gives (6 + 5 + 12) / 3.
    y, design, grid, group = worked_case()
    [found] = find_allocations(y[None], Valuer(design, 3), grid, [0.1], study.effort(grid, 0))
    assert found.given.tolist() == group.tolist()
    assert found.best == 2
    assert found.gain == pytest.approx(7 / 3) == found.held_out.estimate
    assert found.p == 1 / 40
    assert found.agreement == 1
    assert list(found.orders.values()) == [(pytest.approx(7 / 3), 0)] * 6


def test_no_treatment_goes_to_too_few():
    # With 40% needed no third can be parted from the rest, so all have the best single treatment.
    y, design, grid, _ = worked_case()
    [found] = find_allocations(y[None], Valuer(design, 3), grid, [0.4], study.effort(grid, 0))
    assert set(found.given) == {2}
    assert (found.gain, found.p) == (0, 1)


def test_orders_differ_when_the_best_group_is_a_box_one_way_only():
    # B gains 3 in the corner of a 2 by 2 square and loses 2 elsewhere. A's people are no box.
    u, v, arm, noise = np.array(list(product((0, 1), (0, 1), (0, 1), (-1, 1)))).T
    y, grid = arm * (5.0 * u * v - 2) + noise, Grid([Binned(u, 2), Binned(v, 2)])
    valuer = Valuer(Design(0 * u, arm, np.zeros((16, 0))), 2)
    [found] = find_allocations(y[None], valuer, grid, [0.1], study.effort(grid, 0))
    assert found.orders == {(0, 1): (pytest.approx(0.75), 0), (1, 0): (pytest.approx(0.25), 0.25)}


def test_a_network_of_trials_has_the_effects_of_least_squares():
    random = np.random.default_rng(0)
    trial = np.arange(60) % 2
    arm, y = random.integers(2, size=60) + trial, random.normal(size=60) + 9 * trial
    effects, _ = Valuer(Design(trial, arm, np.zeros((60, 0))), 3).split(y)
    expected = np.linalg.pinv(np.hstack([np.eye(3)[arm][:, 1:], np.eye(2)[trial]])) @ y
    assert effects[1:] - effects[0] == pytest.approx(expected[:2])
    with pytest.raises(NotEstimable, match="do not link"):
        Valuer(Design(trial, arm + trial, np.zeros((60, 0))), 4).split(y)
