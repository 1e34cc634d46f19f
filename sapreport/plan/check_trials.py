"""Checks what a plan says about data that come from several trials."""

from contextlib import suppress

from sapreport.plan.check_measures import expression_errors
from sapreport.plan.checker import Checker
from sapreport.plan.expressions import ExpressionError, Term
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import participant_scope
from sapreport.plan.simulation import Distribution
from sapreport.plan.variables import ONCE, Measure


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
        own.at("arms").arms(trial.arms)
        read = [n for n in plan.variables if plan.measures[n].is_read and n != trials.variable]
        own.at("without").each_of(trial.without, read, "a variable that a trial can lack")


def multiplier(plan: Plan, expression: str) -> Term:
    """An entry of `effects_times`, which is a condition or else a number."""
    scope = participant_scope(plan)
    with suppress(ExpressionError):
        return scope.compile(expression, "condition")
    return scope.compile(expression, "continuous")


def check_variation(check: Checker, name: str, distribution: Distribution) -> None:
    """Check how a simulated variable and its effects vary between trials and participants."""
    plan, measure = check.plan, check.plan.measures.get(name)
    for key in ("trial_sd", "effect_sd"):
        if getattr(distribution, key) and plan.simulation.trials is None:
            check.at(key).fail("this is for several trials. Add `trials`, or remove it.")
    if distribution.trial_sd and (measure is None or measure.type != "continuous"):
        check.at("trial_sd").fail("this is for continuous variables and outcomes. Remove it.")
    if distribution.effect_sd and not distribution.effects:
        check.at("effect_sd").fail("this varies the `effects`. Add them, even if they are 0.")
    here, times = check.at("effects_times"), distribution.effects_times
    for node in here.each_of(times, distribution.effects, "an arm or group under `effects`"):
        with expression_errors(here.at(node)):
            for read, visit in sorted(multiplier(plan, times[node]).reads):
                is_outcome = read in plan.outcomes and visit == ONCE
                if is_outcome or visit not in (ONCE, plan.baseline):
                    here.at(node).fail(f"this reads '{read}' after baseline. Use baseline values.")
