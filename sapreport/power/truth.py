"""The true value of each effect: what the analysis finds in a very large trial with no loss.

Rounding, range limits and the scoring of items move it away from the planted number. Each large
trial is simulated with and without its effects from the same random numbers. As the truth is 0
without them, the difference between the two estimates has little of the error of either.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sapreport.analyses.linear import LinearMethod, Step
from sapreport.power.replicates import Experiment, seeds, with_settings, without_effects
from sapreport.stats.performance import Measured, mean

_TRIALS, _PARTICIPANTS = 10, 5000
_BEYOND_CHANCE = 8  # Monte Carlo errors, which chance exceeds once in 45,000 on 9 df


class Truth(NamedTuple):
    """An effect's true value, and whether removing the planted effects makes it 0."""

    effect: Measured
    has_null: bool


def true_values(experiment: Experiment, seed: int) -> list[Truth]:
    """The truth of each of the experiment's effects."""
    method = experiment.method
    if isinstance(method, LinearMethod):  # with nothing missing, least squares has the same aim
        method = method.model_copy(update={"fallback": (Step(method="ancova"),)}).ladder()[1]
    plan = with_settings(experiment.plan, participants=_PARTICIPANTS, dropout=0, missing=0)
    large = replace(experiment, plan=plan, method=method)
    chosen = seeds(seed, "truth", _TRIALS)
    planted = large.run(chosen)["estimate"]
    removed = replace(large, plan=without_effects(plan)).run(chosen)["estimate"]
    truths = []
    for with_effects, without in zip(planted, removed, strict=True):
        left = mean(without)
        has_null = not abs(left.value) > _BEYOND_CHANCE * left.mcse
        with np.errstate(invalid="ignore"):
            truths.append(Truth(mean(with_effects - without * has_null), has_null))
    return truths
