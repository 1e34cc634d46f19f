"""Trials of about 150 people, pooled, and the screen for moderators when there is none."""

from functools import partial

import numpy as np
from scipy import special

from sapreport.stats.meta.one_stage import Pool, fit_interaction, pooled_effect
from sapreport.stats.meta.polynomials import choose_powers, polynomial
from sapreport.stats.meta.two_stage import pool_estimates
from validation.study.harness import Interval, Rejection, Scenario, with_and_without

EFFECT = 0.4


def simulate(random, trials, tau, binary=False, size=150, effect=EFFECT):
    """Trials whose effect follows their mean of x, though nobody's own x moderates it."""
    trial = np.repeat(np.arange(trials), random.integers(size // 3, 5 * size // 3, trials))
    side = (random.random(len(trial)) < np.where(trial % 3, 1 / 2, 2 / 3)).astype(int)
    centre, intercept = random.standard_normal((2, trials))
    baseline, noise = random.standard_normal((2, len(trial)))
    x = 0.5 * centre[trial] + random.standard_normal(len(trial))
    mean = 0.5 * (intercept[trial] + baseline) + side * (effect + tau * centre[trial])
    y = (random.random(len(trial)) < special.expit(mean)).astype(float) if binary else mean + noise
    return Pool(y, side, trial, baseline[:, None], binary), x


def pooled(seed, effect=EFFECT, trials=12, tau=0.2, binary=False, two_stage=True):
    pool, _ = simulate(np.random.default_rng([trials, seed]), trials, tau, binary, effect=effect)
    found = {"one-stage": pooled_effect(pool)[0]}
    if two_stage:
        own = np.array([(e.estimate, e.se) for e in map(pool.own_effect, range(trials))])
        found["two-stage"] = pool_estimates(*own.T).effect
        found["two-stage, `hartung_knapp`"] = pool_estimates(*own.T, True).effect
    return {
        label: Interval.of(each, effect) if effect else Rejection.of(each.p)
        for label, each in found.items()
    }


def screen(form, seed, binary=False, size=150):
    """Whether a candidate that moderates nothing passes the screen at 20%."""
    pool, x = simulate(np.random.default_rng([len(form), seed]), 12, 0.2, binary, size)
    if form == "curved":
        pool.y[:] += 0.15 * x**2
    if form == "categorical":
        columns = np.eye(3)[np.digitize(x, (-0.5, 0.5))][:, 1:]
    else:
        columns = polynomial(x, choose_powers(pool, x))
    p = fit_interaction(pool, columns).joint_p(range(columns.shape[1]))[0]
    return {f"{form} candidate": Rejection.of(p, 0.2)}


META, MODERATORS = ("meta_analysis",), ("moderators",)
BINARY = partial(pooled, tau=0.4, binary=True, two_stage=False)
SCENARIOS = [
    *with_and_without(META, "12 trials", pooled, EFFECT, slowness=2),
    *with_and_without(META, "4 trials", partial(pooled, trials=4), EFFECT, slowness=2),
    Scenario(META, "12 trials, binary outcome", BINARY, 8),
    *(
        Scenario(MODERATORS, "12 trials", partial(screen, form), 4)
        for form in ("linear", "curved", "categorical")
    ),
    Scenario(MODERATORS, "12 trials, binary outcome", partial(screen, "linear", binary=True), 16),
]
