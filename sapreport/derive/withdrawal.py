"""Takes those who withdrew consent out of the data, before anything else can see them."""

from dataclasses import replace

import numpy as np

from sapreport.data.dataset import Dataset, EventLog, Members, Withdrawals
from sapreport.derive.trial import TrialData
from sapreport.errors import DataError, Problem
from sapreport.plan.operations import Array, blank
from sapreport.plan.schema import Plan


def without_withdrawn(plan: Plan, dataset: Dataset) -> Dataset:
    """The data of everyone else, with a record of when and to what the others were randomised."""
    if plan.withdrawn is None:
        return dataset
    everyone = TrialData(plan, dataset)
    leaves = everyone.meets(plan.withdrawn.where, "'withdrawn.where'")
    if leaves.all():
        message = "everyone meets the plan's `withdrawn` condition. Correct it or the data."
        raise DataError([Problem(plan.data.participants.file, message)])
    dated = plan.recruitment
    days = everyone.values(dated.variable) if dated else blank(everyone.size, "date")
    position = np.cumsum(~leaves) - 1
    return replace(
        dataset,
        ids=tuple(id_ for id_, gone in zip(dataset.ids, leaves, strict=True) if not gone),
        values={slot: values[~leaves] for slot, values in dataset.values.items()},
        events={name: _events(log, leaves, position) for name, log in dataset.events.items()},
        substudies={name: _members(s, leaves, position) for name, s in dataset.substudies.items()},
        withdrawn=Withdrawals(everyone.arm[leaves], days[leaves]),
    )


def _events(log: EventLog, leaves: Array, position: Array) -> EventLog:
    kept = ~leaves[log.participant]
    columns = {name: values[kept] for name, values in log.columns.items()}
    return EventLog(position[log.participant[kept]], log.day[kept], columns, log.rows[kept])


def _members(members: Members, leaves: Array, position: Array) -> Members:
    in_trial = members.participant >= 0
    kept = ~(in_trial & leaves[members.participant])
    return Members(np.where(in_trial, position[members.participant], -1)[kept], members.arm[kept])
