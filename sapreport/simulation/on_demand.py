"""Simulates each column or questionnaire only when something reads it.

Each has a random stream of its own, so the values are those of `simulate_trial`.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from sapreport.data.dataset import Dataset
from sapreport.derive.withdrawal import without_withdrawn
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import ARM, item_name
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE
from sapreport.simulation.cohort import Cohort
from sapreport.simulation.columns import simulate_measure
from sapreport.simulation.items import simulate_items
from sapreport.simulation.trial import (
    blank_unasked_items,
    blank_unasked_measure,
    make_withdrawal_rare,
    simulate_events,
)
from sapreport.simulation.utilities import choose_states, synthetic_value_set

K = TypeVar("K")
V = TypeVar("V")


class _OnDemand(dict[K, V]):
    """A dictionary that makes an entry when it is first looked up."""

    def __init__(self, make: Callable[[K], V]) -> None:
        super().__init__()
        self.make = make

    def __missing__(self, key: K) -> V:
        return self.setdefault(key, self.make(key))


def simulate_on_demand(plan: Plan, seed: int) -> Dataset:
    """The data of those who did not withdraw consent, with no screening log or substudies."""
    cohort = Cohort(plan, seed)
    logs = [name for name, table in plan.data.tables.items() if table.time]
    everyone: Dataset = Dataset(
        cohort.ids,
        _OnDemand(lambda slot: _simulate(cohort, everyone, slot)),
        {name: simulate_events(cohort, name) for name in logs},
        value_sets=_OnDemand(lambda name: synthetic_value_set(plan, plan.utilities[name])),
    )
    everyone.values[ARM, ONCE] = cohort.arm
    if plan.withdrawn is None:
        return everyone
    make_withdrawal_rare(cohort, everyone)
    rest = without_withdrawn(plan, everyone)
    stays = np.isin(everyone.ids, rest.ids)
    return replace(rest, values=_OnDemand(lambda slot: everyone.values[slot][stays]))


def simulate_among(
    cohort: Cohort, known: Dataset, slots: Iterable[Slot], logs: Iterable[str]
) -> Dataset:
    """Data that lack some raw values and event logs, with simulated ones in their places."""
    whole: Dataset = replace(
        known,
        values=_OnDemand(lambda slot: _simulate(cohort, whole, slot)),
        events=known.events | {name: simulate_events(cohort, name) for name in logs},
    )
    whole.values.update(known.values)
    return replace(whole, values=known.values | {slot: whole.values[slot] for slot in slots})


def _simulate(cohort: Cohort, dataset: Dataset, slot: Slot) -> Array:
    plan, name = cohort.plan, slot[0]
    if measure := plan.measures.get(name):
        dataset.values.update(simulate_measure(cohort, measure))
        blank_unasked_measure(cohort, dataset, measure)
    else:
        [owner] = (each for each in plan.questionnaires if name.startswith(item_name(each, "")))
        _simulate_questionnaire(cohort, dataset, owner)
    return dataset.values[slot]


def _simulate_questionnaire(cohort: Cohort, dataset: Dataset, name: str) -> None:
    dataset.values.update(simulate_items(cohort, name))
    for measure, utility in cohort.plan.utilities.items():
        if utility.questionnaire == name:
            choose_states(cohort, measure, dataset.value_sets[measure], dataset.values)
    blank_unasked_items(cohort, dataset, name)
