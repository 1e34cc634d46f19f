"""Simulates a whole trial's raw data."""

import math

import numpy as np

from sapreport.data.dataset import Dataset, EventLog, Members
from sapreport.derive.trial import TrialData
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import ARM, event_columns, item_name
from sapreport.plan.operations import Array, is_among
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import origins, participant_scope
from sapreport.plan.simulation import EventRate
from sapreport.plan.variables import ONCE, Measure
from sapreport.simulation.cohort import Cohort, allocate
from sapreport.simulation.columns import draw, simulate_measure
from sapreport.simulation.items import simulate_items
from sapreport.simulation.utilities import choose_states, synthetic_value_set

_EXCLUDED_PER_RANDOMISED = 0.8
_INVITED_PER_RANDOMISED = 2
_WITHDRAWING = 0.01


def simulate_trial(plan: Plan, seed: int) -> Dataset:
    """Raw data that are what the plan says. The same plan and seed give the same data."""
    cohort = Cohort(plan, seed)
    values: dict[Slot, Array] = {(ARM, ONCE): cohort.arm}
    read = [measure for measure in plan.measures.values() if measure.is_read]
    for measure in read:
        values.update(simulate_measure(cohort, measure))
    for name in plan.questionnaires:
        values.update(simulate_items(cohort, name))
    logs = [name for name, table in plan.data.tables.items() if table.time]
    events = {name: simulate_events(cohort, name) for name in logs}
    substudies = {name: _members(cohort, name) for name in plan.substudies}
    value_sets = {name: synthetic_value_set(plan, each) for name, each in plan.utilities.items()}
    for name, table in value_sets.items():
        choose_states(cohort, name, table, values)
    dataset = Dataset(cohort.ids, values, events, _screened(cohort), {}, substudies, value_sets)
    for (name, _), column in values.items():
        column[cohort.lacks(name)] = None
    make_withdrawal_rare(cohort, dataset)
    for measure in read:
        blank_unasked_measure(cohort, dataset, measure)
    for name in plan.questionnaires:
        blank_unasked_items(cohort, dataset, name)
    return dataset


def make_withdrawal_rare(cohort: Cohort, dataset: Dataset) -> None:
    """Unless the plan sets the columns that say who withdrew, all but a few stay.

    Each of the others takes those columns' values from someone who stays, or has them blank.
    """
    plan, random = cohort.plan, cohort.random("withdrawn")
    if plan.withdrawn is None:
        return
    term = participant_scope(plan).compile(plan.withdrawn.where, "condition")
    read = {name for name, measure in plan.measures.items() if measure.is_read}
    slots = [slot for slot in origins(plan, term.reads) if slot[0] in read]
    if any(name in plan.simulation.variables for name, _ in slots):
        return
    leaves = TrialData(plan, dataset).meets(plan.withdrawn.where, "'withdrawn.where'")
    kept = random.permutation(np.flatnonzero(leaves))[math.ceil(_WITHDRAWING * cohort.size) :]
    donors = None if leaves.all() else random.choice(np.flatnonzero(~leaves), len(kept))
    for values in (dataset.values[slot] for slot in slots):
        values[kept] = None if donors is None else values[donors]


def blank_unasked_measure(cohort: Cohort, dataset: Dataset, measure: Measure) -> None:
    """Blank a measure's values for those to whom it does not apply."""
    asked = TrialData(cohort.plan, dataset).applies(measure.name)
    for visit in measure.visits:
        dataset.values[measure.name, visit][~asked] = None


def blank_unasked_items(cohort: Cohort, dataset: Dataset, questionnaire: str) -> None:
    """Blank a questionnaire's items outside its arms, and where it is not to be collected."""
    plan, given = cohort.plan, cohort.plan.questionnaires[questionnaire]
    in_arms = is_among(cohort.arm, given.arms or plan.arms.levels)
    for visit in plan.expand_visits(given.visits):
        # Derived afresh, since this visit's rule may read what the last one blanked.
        asked = in_arms & TrialData(plan, dataset).is_collected(questionnaire, visit)
        for item in plan.instrument(questionnaire).answers:
            dataset.values[item_name(questionnaire, item), visit][~asked] = None


def simulate_events(cohort: Cohort, name: str) -> EventLog:
    """Events at a rate that varies widely between people, and that falls off with time."""
    plan, random = cohort.plan, cohort.random("events", name)
    rate, arms = plan.simulation.events.get(name, EventRate()), plan.data.tables[name].arms
    keenness = random.exponential(size=cohort.size) * is_among(cohort.arm, arms or plan.arms.levels)
    participant = np.repeat(np.arange(cohort.size), random.poisson(rate.mean * keenness))
    size = len(participant)
    day = cohort.randomised[participant] + np.floor(rate.days * random.beta(1, 1.4, size))
    columns = {
        raw.name: day.copy()
        if raw.type == "date"
        else draw(random.standard_normal(size), raw, cohort.distribution(f"{name}.{raw.name}"))
        for raw in event_columns(plan, name)
    }
    for raw in event_columns(plan, name):
        if raw.type == "text":  # a harms table prints these
            terms = (each.replace("group", "Simulated term ") for each in columns[raw.name])
            columns[raw.name] = np.array(list(terms), dtype=object)
    return EventLog(participant, day, columns, np.arange(size) + 2)


def _screened(cohort: Cohort) -> Array | None:
    """Nothing for each of those randomised, then a reason for each of the others."""
    if (log := cohort.plan.data.screening) is None:
        return None
    excluded = round(cohort.size * _EXCLUDED_PER_RANDOMISED)
    reasons = cohort.random("screening").choice(np.array(list(log.reasons), dtype=object), excluded)
    return np.concatenate([np.full(cohort.size, None), reasons])


def _members(cohort: Cohort, name: str) -> Members:
    """The trial's participants, then others, until the substudy has its number."""
    size = cohort.plan.simulation.substudies.get(name, _INVITED_PER_RANDOMISED * cohort.size)
    people = np.arange(size)
    arm = allocate(cohort.plan.substudies[name].arms, size, cohort.random("substudy", name))
    return Members(np.where(people < cohort.size, people, -1), arm)
