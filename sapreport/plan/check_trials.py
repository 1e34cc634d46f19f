"""Checks what a plan says about data that come from several trials."""

from sapreport.plan.checker import Checker
from sapreport.plan.variables import Measure


def check_trial_variable(check: Checker, name: str | None) -> Measure | None:
    """The variable that names each participant's trial, if it can."""
    measure = check.measure(name, "text", "categorical")
    if measure and len(measure.visits) > 1:
        check.fail(f"'{name}' is measured at several visits. Name a variable that is given once.")
        return None
    return measure


def check_trials(check: Checker) -> None:
    """Check the trials of a simulation."""
    plan, trials = check.plan, check.plan.simulation.trials
    if trials is None:
        return
    here = check.at("trials", "variable")
    if measure := check_trial_variable(here, trials.variable):
        if not measure.is_read:
            here.fail(f"'{measure.name}' must be read from the data. Name another variable.")
        if measure.name in plan.simulation.variables:
            check.at("variables", measure.name).fail("`trials` sets this variable. Remove this.")
        if measure.levels:
            check.at("trials", "each").levels(trials.each, measure)
    for name, trial in trials.each.items():
        own = check.at("trials", "each", name)
        own.at("outcomes").each_of(trial.outcomes, plan.outcomes, "an outcome")
        own.at("visits").visits(trial.visits)
