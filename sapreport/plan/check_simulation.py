"""Checks the settings of a simulation."""

from graphlib import CycleError, TopologicalSorter

from sapreport.plan.check_trials import check_trials, check_variation
from sapreport.plan.checker import Checker
from sapreport.plan.layout import event_columns
from sapreport.plan.simulation import ClusterEffect, Distribution
from sapreport.plan.traits import DROPOUT, ImpossibleCorrelations, Traits
from sapreport.plan.variables import ONCE, Measure

_DRAWN = "a number or category that is read from the data, or a score"


def check_simulation(check: Checker) -> None:
    """Check that each setting is for something that is simulated, and suits it."""
    plan = check.plan
    check.at("substudies").each_of(plan.simulation.substudies, plan.substudies, "a substudy")
    logs = [name for name, table in plan.data.tables.items() if table.time]
    check.at("events").each_of(plan.simulation.events, logs, "an event log")
    levels = {
        name: measure.levels
        for name, measure in plan.measures.items()
        if measure.is_read
        or ((measure.declared.score or name in plan.utilities) and not measure.aspect)
    }
    columns = {f"{log}.{raw.name}": raw for log in logs for raw in event_columns(plan, log)}
    levels |= {name: raw.levels for name, raw in columns.items()}
    read_as = {name: raw.type for name, raw in columns.items()}
    read_as |= {name: each.type for name, each in plan.measures.items() if each.is_read}
    settings = plan.simulation.variables
    for name in check.at("variables").each_of(settings, levels, "read from the data or scored"):
        _check_distribution(check.at("variables", name), name, settings[name], levels[name])
        for key, kind in (("whole", "continuous"), ("values", "text")):
            if key in settings[name].model_fields_set and read_as.get(name) != kind:
                check.at("variables", name, key).fail(f"this is for a {kind} column. Remove it.")
        _check_relations(check.at("variables", name), name, settings[name])
        check_variation(check.at("variables", name), name, settings[name])
    _check_dropout(check.at("dropout_correlated_with"))
    check_trials(check)
    if check.is_clean:
        _check_correlations(check)


def _check_distribution(
    check: Checker, name: str, distribution: Distribution, levels: dict[str, str]
) -> None:
    check.at("shares").each_of(distribution.shares, levels, f"a level of '{name}'")
    total = sum(distribution.shares.values())
    if total > 1.001 or (levels and len(distribution.shares) == len(levels) and total < 0.999):
        check.at("shares").fail(f"these add up to {total:g}. Make them add up to 1.")
    check.at("effects").each_of(distribution.effects, check.plan.arms.nodes, "an arm")
    measure = check.plan.measures.get(name)
    if distribution.effects and (measure is None or measure.type != "continuous"):
        check.at("effects").fail("effects can be set on continuous variables and outcomes only.")
    elif measure:
        follow_ups = sum(visit != check.plan.baseline for visit in measure.visits)
        for arm, effects in distribution.effects.items():
            if len(effects) not in (1, follow_ups):
                check.at("effects", arm).fail(f"give one number, or {follow_ups}: one a follow-up.")


def _with_traits(check: Checker) -> dict[str, Measure]:
    """The numbers and categories that are drawn, rather than worked out from others."""
    return {
        name: measure
        for name, measure in check.plan.measures.items()
        if (measure.is_read and measure.type in ("continuous", "categorical"))
        or (
            measure.type == "continuous"
            and (measure.declared.score or name in check.plan.utilities)
        )
        if measure.visits
    }


def _check_relations(check: Checker, name: str, distribution: Distribution) -> None:
    drawn = _with_traits(check)
    for key in ("cluster", "correlated_with"):
        if getattr(distribution, key) and name not in drawn:
            check.at(key).fail(f"'{name}' is not {_DRAWN}. Remove this.")
    check.at("correlated_with").each_of(distribution.correlated_with, drawn, _DRAWN)
    if distribution.cluster:
        _check_cluster(check.at("cluster", "variable"), distribution.cluster)


def _check_cluster(check: Checker, cluster: ClusterEffect) -> None:
    measure = check.measure(cluster.variable, "text", "categorical")
    settings = check.plan.simulation.variables.get(cluster.variable)
    if measure and not (measure.is_read and len(measure.visits) == 1):
        check.fail(f"'{measure.name}' must be read from the data, once. Name another variable.")
    elif settings and settings.cluster:
        check.fail(f"'{cluster.variable}' has a `cluster` of its own. Remove one.")


def _check_dropout(check: Checker) -> None:
    drawn = _with_traits(check)
    for name in check.each_of(check.plan.simulation.dropout_correlated_with, drawn, _DRAWN):
        if drawn[name].visits[0] not in (ONCE, check.plan.baseline):
            check.at(name).fail(f"'{name}' is not measured at baseline. Remove it.")


def _check_correlations(check: Checker) -> None:
    plan, traits = check.plan, Traits(check.plan)
    names = [name for name in (*plan.simulation.variables, DROPOUT) if traits.correlations(name)]
    places = {name: check.at("variables", name, "correlated_with") for name in names}
    places[DROPOUT] = check.at("dropout_correlated_with")
    try:
        order = list(TopologicalSorter({n: traits.correlations(n) for n in names}).static_order())
    except CycleError as error:
        circle = " with ".join(reversed(error.args[1]))
        places[error.args[1][0]].fail(f"these go round in a circle: {circle}. Remove one.")
        return
    for name in order:
        try:
            for visit in (ONCE,) if name == DROPOUT else plan.measures[name].visits:
                traits.weights(name, visit)
        except ImpossibleCorrelations:
            places[name].fail(
                "nothing can have all these correlations. Make them weaker, or correlate the "
                "variables named here with each other."
            )
            return
