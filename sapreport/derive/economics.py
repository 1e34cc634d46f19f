"""Costs, QALYs and net benefit."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sapreport.data.delimited import read_sheet
from sapreport.data.numbers import read_number
from sapreport.derive import horizon
from sapreport.errors import DataError, Problem
from sapreport.plan.economic_measures import missing_codes, visit_day
from sapreport.plan.economics import ResourceUse
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, Measure

if TYPE_CHECKING:
    from sapreport.derive.trial import TrialData

_ITEM, _UNIT_COST = "item", "unit_cost"


@dataclass(frozen=True, eq=False)
class Accrual:
    """A total as a weighted sum over visits. The arrays are participants by visits.

    Attributes
    ----------
    source
        The measure that is summed.
    weights
        0 for a visit that is not needed, and NaN for those whose trial cannot give the total.
    alive
        The share of a cost's period that was lived. It is 1 for a utility.
    fixed
        What is added for each participant.
    """

    source: Measure
    values: Array
    weights: Array
    alive: Array
    fixed: Array

    @property
    def collected(self) -> Array:
        """Whose trial collected enough for the total."""
        return np.asarray(~np.isnan(self.weights).any(axis=1))

    def total(self, values: Array) -> Array:
        """The total of these values, or of a stack of them. It is missing if a needed one is."""
        terms = np.where(self.weights == 0, 0, self.weights * values)
        return np.asarray(terms.sum(axis=-1) + self.fixed)


def economic_values(data: "TrialData", measure: Measure, visit: str) -> Array:
    """An economic measure's values."""
    declared = measure.declared
    if declared.resource_use:
        return _visit_cost(data, measure, declared.resource_use, visit)
    if net := declared.net_benefit:
        return np.asarray(net.threshold * data.values(net.qalys) - data.values(net.cost))
    parts = accrual(data, measure)
    return parts.total(parts.values)


def deaths(data: "TrialData") -> Array:
    """Each participant's day of death, which is infinite for the living."""
    name = data.plan.economics.died
    if name is None:
        return np.full(data.size, np.inf)
    days = data.values(name)
    message = f"'{name}' is before randomisation. Correct it, or leave it blank for the living."
    data.refuse(dict.fromkeys(np.flatnonzero(days < 0).tolist(), message))
    return np.where(np.isnan(days), np.inf, days)


def accrual(data: "TrialData", measure: Measure) -> Accrual:
    """The parts of QALYs or a total cost. Any other measure is its own single part."""
    plan, declared, settings = data.plan, measure.declared, data.plan.economics
    total = declared.total_cost
    source = plan.measures[declared.qalys or (total.of if total else measure.name)]
    visits = source.visits if declared.qalys else _follow_ups(plan, source)
    days = np.array([visit_day(plan, visit) for visit in visits], dtype=float)
    values = np.column_stack([data.values(source.name, visit) for visit in visits])
    weights, alive, death = np.full(values.shape, np.nan), np.ones(values.shape), deaths(data)
    for who, had in _schedules(data, source, visits):
        last = days[had].max(initial=0)
        if not last or last < settings.horizon - settings.carry_forward:
            continue
        if declared.qalys and not had[0]:
            continue
        weights[who], cells = 0, np.ix_(who, had)
        if declared.qalys:
            weights[cells] = horizon.utility_weights(days[had], death[who], settings.horizon)
        elif total:
            weights[cells] = horizon.cost_weights(days[had], death[who], settings.horizon)
            alive[cells] = horizon.share_alive(days[had], death[who])
        else:
            weights[cells] = 1
    weights[~data.applies(source.name)] = np.nan
    prices = total.intervention if total else {}
    fixed = np.array([prices.get(arm, 0.0) for arm in data.arm])
    return Accrual(source, values, weights, alive, fixed)


def _follow_ups(plan: Plan, measure: Measure) -> tuple[str, ...]:
    return tuple(visit for visit in measure.visits if visit != plan.baseline)


def _schedules(
    data: "TrialData", measure: Measure, visits: tuple[str, ...]
) -> list[tuple[Array, Array]]:
    """Who is in each trial, and at which of the visits anyone in it has a record."""
    if use := measure.declared.resource_use:
        recorded = np.column_stack([_recorded(data, use, visit) for visit in visits])
    else:
        recorded = np.column_stack([~np.isnan(data.values(measure.name, v)) for v in visits])
    trials = data.trials(data.plan.economics.trial).values()
    return [(who, np.asarray(recorded[who].any(axis=0))) for who in trials]


def _items(data: "TrialData", use: ResourceUse, visit: str) -> list[str]:
    return [item for item in use.items if visit in data.plan.measures[item].visits]


def _is_coded(data: "TrialData", item: str, visit: str) -> Array:
    """Who has an item coded as missing."""
    if not data.plan.measures[item].is_read:
        return np.zeros(data.size, dtype=bool)
    coded = np.isin(data.raw.values[item, visit], missing_codes(data.plan, item))
    return np.asarray(coded & data.applies(item))


def _recorded(data: "TrialData", use: ResourceUse, visit: str) -> Array:
    """Who has any item that is not blank."""
    filled = [
        ~np.isnan(data.values(item, visit)) | _is_coded(data, item, visit)
        for item in _items(data, use, visit)
    ]
    return np.asarray(np.any(filled, axis=0))


def _visit_cost(data: "TrialData", measure: Measure, use: ResourceUse, visit: str) -> Array:
    prices = unit_costs(data.plan, use)
    cost = np.where(_recorded(data, use, visit), 0.0, np.nan)
    for item in _items(data, use, visit):
        quantity = data.values(item, visit)
        message = (
            f"'{item}'{f' at visit {visit!r}' * (visit != ONCE)} is negative. Correct it, or list "
            f"it under the `missing` of '{measure.name}' if it means missing."
        )
        data.refuse(dict.fromkeys(np.flatnonzero(quantity < 0).tolist(), message))
        cost += np.where(
            _is_coded(data, item, visit), np.nan, np.nan_to_num(quantity) * prices[item]
        )
    visits = _follow_ups(data.plan, measure)
    if data.plan.economics.died and visit in visits:
        death, index = deaths(data), visits.index(visit)
        for who, had in _schedules(data, measure, visits):
            earlier = (
                visit_day(data.plan, v) or 0 for v, h in zip(visits[:index], had, strict=False) if h
            )
            cost[who & had[index] & (death <= max(earlier, default=0))] = 0
    return cost


def unit_costs(plan: Plan, use: ResourceUse) -> dict[str, float]:
    """Each item's unit cost: the plan's own, or else the file's."""
    prices = {item: cost for item, cost in use.items.items() if cost is not None}
    if use.file is None:
        return prices
    path = plan.folder / use.file
    if not path.is_file():
        raise DataError([Problem(str(path), "there is no such file. Put the unit costs there.")])
    sheet, problems = read_sheet(path, [_ITEM, _UNIT_COST]), []
    names, texts = sheet.column(_ITEM), sheet.column(_UNIT_COST)
    for item in (item for item in use.items if item not in prices):
        if names.count(item) != 1:
            message = f"there are {names.count(item)} rows for '{item}'. Give it one."
            problems.append(Problem(sheet.name, message))
        elif (cost := read_number(texts[row := names.index(item)], ".")) is None or cost < 0:
            message = f"'{texts[row]}' is not a cost. Write a number such as 37.50."
            problems.append(Problem(sheet.place(row, _UNIT_COST), message))
        else:
            prices[item] = cost
    if problems:
        raise DataError(problems)
    return prices
