"""Checks the settings of a simulation."""

from sapreport.plan.checker import Checker
from sapreport.plan.layout import event_columns
from sapreport.plan.simulation import Distribution


def check_simulation(check: Checker) -> None:
    """Check that each setting is for something that is simulated, and suits it."""
    plan = check.plan
    check.at("substudies").each_of(plan.simulation.substudies, plan.substudies, "a substudy")
    logs = [name for name, table in plan.data.tables.items() if table.time]
    check.at("events").each_of(plan.simulation.events, logs, "an event log")
    levels = {
        name: measure.levels
        for name, measure in plan.measures.items()
        if measure.is_read or (measure.declared.score and not measure.aspect)
    }
    levels |= {f"{log}.{raw.name}": raw.levels for log in logs for raw in event_columns(plan, log)}
    settings = plan.simulation.variables
    for name in check.at("variables").each_of(settings, levels, "read from the data or scored"):
        _check_distribution(check.at("variables", name), name, settings[name], levels[name])


def _check_distribution(
    check: Checker, name: str, distribution: Distribution, levels: dict[str, str]
) -> None:
    check.at("shares").each_of(distribution.shares, levels, f"a level of '{name}'")
    total = sum(distribution.shares.values())
    if total > 1.001 or (levels and len(distribution.shares) == len(levels) and total < 0.999):
        check.at("shares").fail(f"these add up to {total:g}. Make them add up to 1.")
    check.at("effects").arms(distribution.effects)
    measure = check.plan.measures.get(name)
    if distribution.effects and (measure is None or measure.type != "continuous"):
        check.at("effects").fail("effects can be set on continuous variables and outcomes only.")
    elif measure:
        follow_ups = sum(visit != check.plan.baseline for visit in measure.visits)
        for arm, effects in distribution.effects.items():
            if len(effects) not in (1, follow_ups):
                check.at("effects", arm).fail(f"give one number, or {follow_ups}: one a follow-up.")
