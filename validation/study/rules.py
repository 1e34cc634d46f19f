"""Trials that are awkward for a subgroup search, with and without a planted subgroup."""

from functools import partial

import numpy as np

from sapreport.stats.rules.allocation import Valuer, find_allocations
from sapreport.stats.rules.grid import Binned, Grid, bin_number
from sapreport.stats.rules.resampling import Design
from sapreport.stats.rules.subgroups import Effort, find_rules, held_out_effects, subgroup_effects
from validation.study.harness import Interval, Rejection, Scenario

SEARCHES = [("peeling", 0.1), ("partitioning", 0.1)]


def simulate(seed, n=600, planted=0.0, trials=4, arms=2, noise=0, effect=1.0):
    """Older trials have larger effects and other allocations, but age moderates nothing in them.

    Age and severity are prognostic, severity is not linearly so, and only part of that is adjusted
    for. Errors are skewed, and wider on treatment and with severity. One trial lacks severity.
    `planted` is a further effect of the last arm in those aged 50 or under with severity over 0.
    """
    random = np.random.default_rng(seed)
    trial = np.arange(n) % trials
    place = trial / max(trials - 1, 1)
    arm = (random.random(n) < 0.25 + 0.3 * place) * random.integers(1, arms, n)
    age, severity = np.round(random.normal(42 + 12 * place, 10)), random.normal(size=n)
    work, truth = random.integers(3, size=n), (age <= 50) & (severity > 0)
    error = (random.gamma(4, size=n) - 4) / 2 * (1 + 0.5 * (arm > 0)) * np.exp(0.2 * severity)
    y = trial + 0.04 * age + severity + 0.3 * severity**2 + 0.5 * (work == 1) + error
    y += (arm > 0) * (effect + 2 * place - 1) + planted * truth * (arm == arms - 1)
    seen = np.where((trial == 3) | (random.random(n) < 0.03), np.nan, severity)
    binned = [bin_number(age), bin_number(seen), Binned(work, 3, ordered=False)]
    binned += [bin_number(random.normal(size=n)) for _ in range(noise)]
    return y, Design(trial, arm, severity[:, None]), Grid(binned), truth


def effort(grid, seed, permutations=39, usable=None, folds=5):
    usable = np.ones(len(grid.covariates), bool) if usable is None else usable
    return Effort(
        usable, 3, permutations, folds, lambda why: np.random.default_rng([seed, *why.encode()])
    )


def screened(y, design, grid):
    """A stand-in for a screen at its most flattering: only the strongest linear interaction."""
    share = np.bincount(design.trial, design.arm) / np.bincount(design.trial)
    score = design.centred(design.adjusted(y), design.arm) * (design.arm - share[design.trial])
    strengths = np.array([abs(np.corrcoef(score, codes)[0, 1]) for codes in grid.codes])
    return strengths == strengths.max()


def claim(p, options):
    return Rejection(p <= 0.05, None if options.get("planted") else 0.05)


def clinical(seed, screen=False, **options):
    """Whether each search claims a subgroup alone, and either does when adjusted for both."""
    y, design, grid, _ = simulate(seed, **options)
    usable = screened(y, design, grid) if screen else None
    rules = find_rules(y, design, grid, SEARCHES, effort(grid, seed, usable=usable))
    ps = {name: rule.p_own for (name, _), rule in zip(SEARCHES, rules, strict=True)}
    ps["either, adjusted"] = min(rule.p for rule in rules)
    return {label: claim(p, options) for label, p in ps.items()}


def economic(seed, arms=3, **options):
    y, design, grid, _ = simulate(seed, arms=arms, **options)
    [found] = find_allocations(y[None], Valuer(design, arms), grid, [0.1], effort(grid, seed))
    return {"": claim(found.p, options)}


def optimism(seed):
    """With no subgroup: the difference between peeling's subgroup and the rest."""
    y, design, grid, _ = simulate(seed)
    [rule] = find_rules(y, design, grid, SEARCHES[:1], effort(grid, seed, 1, folds=10))
    apparent = subgroup_effects(y, design, grid.holds(rule.found.box[0]))["difference"]
    honest = held_out_effects(y, design, rule.held_out)["difference"]
    return {
        "peeling's apparent interaction": Interval.of(apparent, 0),
        "its cross-validated interaction": Interval.of(honest, 0),
    }


CLINICAL, ECONOMIC = ("subgroup_rules",), ("economic_rules",)
PLANTED = partial(economic, effect=-0.5, planted=3)
SCENARIOS = [
    Scenario(CLINICAL, "600 people", clinical, 3),
    Scenario(CLINICAL, "One trial of 200", partial(clinical, trials=1, n=200), 5),
    Scenario(CLINICAL, "600 people, after a screen", partial(clinical, screen=True), 8),
    Scenario(CLINICAL, "600 people", partial(clinical, planted=2), 20),
    Scenario(CLINICAL, "600 people, no subgroup", optimism, 8),
    Scenario(ECONOMIC, "600 people, 3 treatments", partial(economic, effect=0), 5),
    Scenario(ECONOMIC, "600 people, 3 treatments", PLANTED, 20),
    Scenario(ECONOMIC, "2400 people, 3 treatments", partial(PLANTED, n=2400), 40),
]
