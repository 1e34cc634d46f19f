"""Coverage and false positives, in full with `python -m tests.analyses.meta_coverage`."""

import numpy as np
from scipy import special

from sapreport.stats.meta.one_stage import Pool, fit_interaction, pooled_effect
from sapreport.stats.meta.polynomials import choose_powers, polynomial
from sapreport.stats.meta.two_stage import pool_estimates

EFFECT = 0.4


def simulate(random, trials, tau, binary=False, size=150):
    """Trials whose effect follows their mean of x, though nobody's own x moderates it."""
    trial = np.repeat(np.arange(trials), random.integers(size // 3, 5 * size // 3, trials))
    side = (random.random(len(trial)) < np.where(trial % 3, 1 / 2, 2 / 3)).astype(int)
    centre, intercept = random.standard_normal((2, trials))
    baseline, noise = random.standard_normal((2, len(trial)))
    x = 0.5 * centre[trial] + random.standard_normal(len(trial))
    mean = 0.5 * (intercept[trial] + baseline) + side * (EFFECT + tau * centre[trial])
    y = (random.random(len(trial)) < special.expit(mean)).astype(float) if binary else mean + noise
    return Pool(y, side, trial, baseline[:, None], binary), x


def coverage(replicates, trials, tau, binary=False, two_stage=True):
    """Of the one-stage interval, then of the two-stage with normal and Hartung-Knapp limits."""
    random, covered = np.random.default_rng([trials, binary]), []
    for _ in range(replicates):
        pool, _ = simulate(random, trials, tau, binary)
        effects = [pooled_effect(pool)[0]]
        if two_stage:
            own = np.array([(e.estimate, e.se) for e in map(pool.own_effect, range(trials))])
            effects += [pool_estimates(*own.T, adjusted).effect for adjusted in (False, True)]
        covered.append([low < EFFECT < high for low, high in (e.interval() for e in effects)])
    return np.mean(covered, axis=0)


def false_positives(replicates, form, binary=False, size=150):
    """The share of candidates that pass a screen at 20% when none moderates."""
    random, passed = np.random.default_rng([len(form), binary]), 0
    for _ in range(replicates):
        pool, x = simulate(random, 12, 0.2, binary, size)
        if form == "curved":
            pool.y[:] += 0.15 * x**2
        if form == "categorical":
            columns = np.eye(3)[np.digitize(x, (-0.5, 0.5))][:, 1:]
        else:
            columns = polynomial(x, choose_powers(pool, x))
        passed += fit_interaction(pool, columns).joint_p(range(columns.shape[1]))[0] < 0.2
    return passed / replicates


if __name__ == "__main__":
    for case in ((1000, 12, 0.2), (400, 4, 0.2), (300, 12, 0.4, True, False)):
        print("coverage", case, coverage(*case), flush=True)
    for case in ((500, "linear"), (500, "curved"), (500, "categorical"), (200, "linear", True)):
        print("screen", case, false_positives(*case), flush=True)
