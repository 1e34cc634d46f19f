"""The defaults of economic measures, and their rules in words."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from sapreport.errors import listed
from sapreport.plan.economics import YEAR, ResourceUse, TotalCost
from sapreport.plan.variables import ONCE, Measure, Variable

if TYPE_CHECKING:
    from sapreport.plan.schema import Plan

NOT_KNOWN = float("-inf")
"""The raw value of an item of resource use that is marked as missing. No cell can hold it."""


def inputs(declared: Variable) -> tuple[str, ...]:
    """The variables that an economic measure is made from. Any other measure has none."""
    if declared.resource_use:
        return tuple(declared.resource_use.items)
    if declared.total_cost:
        return (declared.total_cost.of,)
    if declared.net_benefit:
        return declared.net_benefit.cost, declared.net_benefit.qalys
    return (declared.qalys,) if declared.qalys else ()


def missing_codes(plan: "Plan", item: str) -> tuple[float, ...]:
    """The raw values that mean missing, and not none, in an item of resource use.

    They are its costs' codes and `NOT_KNOWN`. Any other measure has none.
    """
    uses = (each.resource_use for each in (plan.variables | plan.outcomes).values())
    own = [use for use in uses if use and item in use.items]
    return tuple(sorted({code for use in own for code in (NOT_KNOWN, *use.missing)}))


def visit_day(plan: "Plan", visit: str) -> float | None:
    """A visit's day. The baseline is day 0, and what is measured once spans the horizon."""
    if visit == ONCE:
        return plan.economics.horizon
    return 0 if visit == plan.baseline else plan.visits[visit].day


def with_economic_defaults(plan: "Plan", measure: Measure) -> Measure:
    """A measure, with whatever follows from its being economic or an item of resource use."""
    declared = measure.declared
    codes = [code for code in missing_codes(plan, measure.name) if code != NOT_KNOWN]
    if measure.is_read and codes:
        # The reader passes the codes as numbers, so the range is checked once they are taken out.
        low, high = measure.range
        wide = (
            None if low is None else min(low, *codes),
            None if high is None else max(high, *codes),
        )
        about = declared.description or f"{listed(map('{:g}'.format, codes), 'or')} means missing"
        passing = declared.model_copy(update={"range": wide, "description": about})
        return replace(measure, declared=passing)
    if not inputs(declared):
        return measure
    defaults: dict[str, Any] = {"description": declared.description or rule(plan, declared)}
    if declared.decimals is None:
        defaults["decimals"] = 3 if declared.qalys else 0
    usual = _item_visits(plan, declared.resource_use) if declared.resource_use else (ONCE,)
    return replace(
        measure,
        visits=measure.visits if declared.visits else usual,
        better=measure.better or ("higher" if declared.qalys or declared.net_benefit else "lower"),
        declared=declared.model_copy(update=defaults),
    )


def _item_visits(plan: "Plan", use: ResourceUse) -> tuple[str, ...]:
    declared = plan.variables | plan.outcomes
    words = [
        word
        for item in use.items.keys() & declared.keys()
        for word in declared[item].visits or ("all",) * (item in plan.outcomes)
    ]
    return plan.expand_visits(words) or (ONCE,)


def rule(plan: "Plan", declared: Variable) -> str:
    """How an economic measure is derived, as a phrase."""
    if declared.resource_use:
        return _resource_rule(plan, declared.resource_use)
    if declared.total_cost:
        return _total_rule(plan, declared.total_cost)
    if net := declared.net_benefit:
        worth = plan.economics.money(net.threshold)
        return f"{_label(plan, net.qalys)} at {worth} each, less {_label(plan, net.cost)}"
    settings = plan.economics
    return (
        f"the area under {_label(plan, declared.qalys or '')} to day {settings.horizon:g} by the "
        f"trapezium rule, in years of {YEAR:g} days and not discounted"
        + ", falling in a straight line from the last visit before death to 0 on the day of death"
        * bool(settings.died)
    )


def _label(plan: "Plan", name: str) -> str:
    declared = (plan.variables | plan.outcomes).get(name)
    return (declared and declared.label) or name


def _resource_rule(plan: "Plan", use: ResourceUse) -> str:
    prices = [
        _label(plan, item) + ("" if cost is None else f" {plan.economics.money(cost)}")
        for item, cost in use.items.items()
    ]
    source = f" in {use.file}" if use.file else ""
    coded = f" or any is coded {listed(map('{:g}'.format, use.missing), 'or')}" * bool(use.missing)
    return (
        f"the sum of quantities times their unit costs{source} ({'; '.join(prices)}), with blanks "
        f"as 0, but missing if every item is blank{coded}"
    )


def _total_rule(plan: "Plan", total: TotalCost) -> str:
    settings = plan.economics
    prices = [
        f"{plan.arms.levels.get(arm, arm)} {settings.money(cost)}"
        for arm, cost in total.intervention.items()
    ]
    return (
        f"{_label(plan, total.of)} from randomisation to day {settings.horizon:g}"
        + " or death" * bool(settings.died)
        + ", not discounted"
        + f", plus the cost of the intervention ({'; '.join(prices)})" * bool(prices)
    )
