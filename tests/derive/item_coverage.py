"""Measures the coverage of a treatment effect's interval when items are imputed. Run by hand."""

import numpy as np

from sapreport.derive.forms import catalogue_instrument, score_instrument

TRIALS, SIZE, EFFECT = 2000, 200, 0.4
RULES = catalogue_instrument("rmdq", impute="under 30%")
EASE = np.linspace(-2, 2, 24)


def chances(level):
    return 1 / (1 + np.exp(-(level[:, None] + EASE)))


def difference(scores, arm):
    groups = [scores[arm == side] for side in (1, 0)]
    se = np.sqrt(sum(each.var(ddof=1) / len(each) for each in groups))
    return groups[0].mean() - groups[1].mean(), se


def one_trial(seed):
    random, arm = np.random.default_rng([seed, 1]), np.arange(SIZE) % 2
    ticks = 1.0 * (random.random((SIZE, 24)) < chances(random.normal(size=SIZE) + EFFECT * arm))
    seen = ticks.copy()
    for row in np.flatnonzero(random.random(SIZE) < 0.3):
        seen[row, random.choice(24, random.integers(1, 8), replace=False)] = np.nan
    imputed = score_instrument(RULES, dict(enumerate(seen.T, 1)), seed)["total"]
    return [difference(scores, arm) for scores in (ticks.sum(axis=1), imputed)]


if __name__ == "__main__":
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    truth = (chances(nodes + EFFECT) - chances(nodes)).sum(axis=1) @ weights / weights.sum()
    found = np.array([one_trial(seed) for seed in range(TRIALS)]).transpose(1, 2, 0)
    for name, (estimate, se) in zip(("no blanks", "imputed"), found, strict=True):
        covered = np.mean(np.abs(estimate - truth) < 1.972 * se)
        print(f"{name}: mean {estimate.mean():.3f} of {truth:.3f}, coverage {covered:.1%}")
