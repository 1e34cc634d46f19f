"""A difference in mean RMDQ scores, when 30% of forms have one to seven items imputed."""

import numpy as np

from sapreport.derive.forms import catalogue_instrument, score_instrument
from sapreport.stats.inference import Estimate
from validation.study.harness import Interval, Scenario

SIZE, EFFECT = 200, 0.4
RULES = catalogue_instrument("rmdq", impute="under 30%")
EASE = np.linspace(-2, 2, 24)


def chances(level):
    return 1 / (1 + np.exp(-(level[:, None] + EASE)))


def difference(scores, arm):
    groups = [scores[arm == side] for side in (1, 0)]
    se = np.sqrt(sum(each.var(ddof=1) / len(each) for each in groups))
    return Estimate(groups[0].mean() - groups[1].mean(), se, SIZE - 2)


def truth():
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    return (chances(nodes + EFFECT) - chances(nodes)).sum(axis=1) @ weights / weights.sum()


def replicate(seed):
    random, arm = np.random.default_rng([seed, 1]), np.arange(SIZE) % 2
    ticks = 1.0 * (random.random((SIZE, 24)) < chances(random.normal(size=SIZE) + EFFECT * arm))
    seen = ticks.copy()
    for row in np.flatnonzero(random.random(SIZE) < 0.3):
        seen[row, random.choice(24, random.integers(1, 8), replace=False)] = np.nan
    imputed = score_instrument(RULES, dict(enumerate(seen.T, 1)), seed)["total"]
    scores = {"no blanks": ticks.sum(axis=1), "imputed": imputed}
    return {label: Interval.of(difference(each, arm), truth()) for label, each in scores.items()}


SCENARIOS = [Scenario((), f"Imputed questionnaire items, {SIZE} people", replicate, slowness=2)]
