"""Simulated treatment effects that depend on what a participant is like at baseline."""

import numpy as np

from sapreport.derive.trial import TrialData
from sapreport.plan.check_trials import multiplier
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan


def before_treatment(plan: Plan, seed: int) -> TrialData:
    """The same participants with no moderated effects, which leaves their baselines the same."""
    from sapreport.simulation.trial import simulate_trial

    settings = plan.simulation
    plain = {
        n: each.model_copy(update={"effects_times": {}}) for n, each in settings.variables.items()
    }
    plan = plan.model_copy(update={"simulation": settings.model_copy(update={"variables": plain})})
    return TrialData(plan, simulate_trial(plan, seed))


def multipliers(data: TrialData, expression: str) -> Array:
    """An expression's value for each participant, or its mean for those who have none."""
    term = multiplier(data.plan, expression)
    values = data.evaluate(term, "'effects_times'").astype(float)
    known = ~np.isnan(values)
    return np.where(known, values, values[known].mean() if known.any() else 0)
