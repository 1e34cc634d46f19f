"""Checks the declarations of costs, QALYs and net benefit."""

from graphlib import CycleError, TopologicalSorter

from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.economic_measures import inputs, visit_day
from sapreport.plan.economics import ResourceUse
from sapreport.plan.scopes import formulas, participant_scope
from sapreport.plan.variables import ONCE, Measure


def check_economics(check: Checker) -> None:
    """Check the `economics` section and each economic measure."""
    plan = check.plan
    check_trial_variable(check.at("economics", "trial"), plan.economics.trial)
    _once(check.at("economics", "died"), plan.economics.died)
    economic = [each for each in plan.measures.values() if inputs(each.declared)]
    for measure in economic:
        if not measure.aspect and (here := check.at(*measure.place)).is_clean:
            _check_measure(here, measure)
    if economic and check.is_clean:
        _check_cycles(check)


def _check_measure(check: Checker, measure: Measure) -> None:
    declared, here = measure.declared, check.at(*measure.declared.derived_by)
    if declared.resource_use:
        _check_items(here, declared.resource_use, measure)
    elif declared.visits:
        check.at("visits").fail("this is a total over the horizon. Remove `visits`.")
    if net := declared.net_benefit:
        _once(here.at("cost"), net.cost)
        _once(here.at("qalys"), net.qalys)
    if total := declared.total_cost:
        here.at("intervention").arms(total.intervention)
        if cost := here.at("of").measure(total.of, "continuous"):
            _check_days(here.at("of"), cost)
    if utility := here.measure(declared.qalys, "continuous"):
        if check.plan.baseline not in utility.visits:
            here.fail(f"QALYs start from '{utility.name}' at baseline. Measure it there.")
        else:
            _check_days(here, utility)


def _once(check: Checker, name: str | None) -> None:
    measure = check.measure(name, "continuous")
    if measure and measure.visits != (ONCE,):
        check.fail(f"'{name}' has visits, but this needs one number a participant. Name another.")


def _check_days(check: Checker, measure: Measure) -> None:
    plan, settings = check.plan, check.plan.economics
    days = {v: visit_day(plan, v) for v in measure.visits if v != plan.baseline}
    for visit, day in days.items():
        if day is None or day <= 0:
            check.fail(f"this needs the time of visit '{visit}'. Give it a `day` after day 0.")
    last = max((day or 0 for day in days.values()), default=0)
    if check.is_clean and (not last or last < settings.horizon - settings.carry_forward):
        check.fail(
            f"'{measure.name}' is last measured on day {last:g}, but the horizon is day "
            f"{settings.horizon:g}. Add a visit, or set `horizon` or `carry_forward` under "
            "`economics`."
        )


def _check_items(check: Checker, use: ResourceUse, cost: Measure) -> None:
    measured = set[str]()
    for name, price in use.items.items():
        here = check.at("items", name)
        if price is None and not use.file:
            here.fail(f"'{name}' has no unit cost. Give it one, or name a `file` of them.")
        if not (item := here.measure(name, "continuous")):
            continue
        measured.update(item.visits)
        if not set(item.visits) & set(cost.visits):
            here.fail(f"'{name}' is measured at none of this cost's visits. Correct its `visits`.")
    if 0 in use.missing:
        check.at("missing").fail("0 is a quantity. Code missing items with another number.")
    for visit in cost.visits if check.is_clean else ():
        if visit not in measured:
            check.fail(f"no item is measured at '{visit}'. Remove it from this cost's `visits`.")


def _check_cycles(check: Checker) -> None:
    """An expression may use an economic measure, but not one that is made from its own result."""
    plan = check.plan
    shared = [name for name in (plan.economics.died, plan.economics.trial) if name]
    needs: dict[tuple[str, str], set[tuple[str, str]]] = {}
    for measure in plan.measures.values():
        names = [*inputs(measure.declared), *shared] if inputs(measure.declared) else []
        for visit in measure.visits:
            terms = list(formulas(plan, measure, visit).values()) if not measure.aspect else []
            if population := measure.declared.population:
                where = plan.populations[population].where
                terms.append(participant_scope(plan).compile(where, "condition"))
            own = {(name, at) for name in names for at in plan.measures[name].visits}
            own |= {(measure.parent, visit)} if measure.aspect else set()
            needs[measure.name, visit] = own.union(*(term.reads for term in terms))
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        cycle = [name for name, _ in reversed(error.args[1])]
        place = plan.measures[cycle[0]].place
        check.at(*place).fail(f"it is derived from itself: {' needs '.join(cycle)}.")
