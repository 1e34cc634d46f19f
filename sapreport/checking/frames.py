"""The derived analysis data as labelled tables: wide, long, and one for each event log."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from sapreport.checking.lineage import Lineage
from sapreport.derive.trial import TrialData
from sapreport.plan.layout import ARM, event_columns
from sapreport.plan.operations import Array, blank
from sapreport.plan.variables import ONCE, Measure, Type
from sapreport.writers.datasets import Labelled, unique


@dataclass(frozen=True)
class Field:
    """An exported column, with what the codebook says of it. Dates are days since 1970."""

    name: str
    label: str
    type: Type
    values: Array
    levels: Mapping[str, str] = field(default_factory=dict)
    variable: str = ""
    visit: str = ""
    source: str = ""

    def at(self, rows: Array) -> "Field":
        """The same column, for these rows."""
        return replace(self, values=self.values[rows])


def analysis_tables(data: TrialData) -> dict[str, list[Field]]:
    """Each table's columns, by its name. A plan with no visits has no long table."""
    lineage = Lineage(data.plan)
    tables = {"wide": list(_wide(data, lineage))}
    if data.plan.visits:
        tables["long"] = list(_long(data, lineage))
    tables |= {f"events_{log}": _events(data, log) for log in data.raw.events}
    return {name: _named_apart(fields) for name, fields in tables.items()}


def labelled(fields: list[Field], title: str) -> Labelled:
    """A table as the writers take it."""
    columns = {
        each.name: pd.to_datetime(each.values, unit="D") if each.type == "date" else each.values
        for each in fields
    }
    labels = {each.name: each.label for each in fields}
    levels = {each.name: each.levels for each in fields if each.levels}
    return Labelled(pd.DataFrame(columns), labels, levels, title)


def _named_apart(fields: list[Field]) -> list[Field]:
    """Where names clash, what the plan calls a variable keeps its name."""
    order = sorted(range(len(fields)), key=lambda at: fields[at].name != fields[at].variable)
    names = dict(zip(order, unique(fields[at].name for at in order), strict=True))
    return [replace(each, name=names[at]) for at, each in enumerate(fields)]


def _who(data: TrialData) -> list[Field]:
    return [
        Field("id", "Participant", "text", np.array(data.raw.ids, dtype=object)),
        Field(ARM, "Allocation", "categorical", data.arm, data.plan.arms.levels, ARM),
    ]


def _groups(data: TrialData) -> Iterator[Field]:
    for name, population in data.plan.populations.items():
        flags = np.where(data.population(name), "1", "0").astype(object)
        label, levels = f"Population: {data.plan.population_label(name)}", {"0": "No", "1": "Yes"}
        yield Field(f"pop_{name}", label, "categorical", flags, levels, source=population.where)
    for name, study in data.plan.substudies.items():
        members, arms = data.raw.substudies[name], blank(data.size, "categorical")
        in_trial = members.participant >= 0
        arms[members.participant[in_trial]] = members.arm[in_trial]
        label = f"Allocation in {study.label}"
        yield Field(f"arm_{name}", label, "categorical", arms, study.arms.levels, source=study.file)


def _measured(data: TrialData, lineage: Lineage, measure: Measure, visit: str) -> Field:
    plan = data.plan
    label = ", ".join(filter(None, [measure.label, measure.aspect, plan.visit_label(visit)]))
    name = f"{measure.name}_{visit}" if visit else measure.name
    values, source = data.values(measure.name, visit), _source(lineage, measure, (visit,))
    return Field(name, label, measure.type, values, measure.levels, measure.name, visit, source)


def _source(lineage: Lineage, measure: Measure, visits: tuple[str, ...]) -> str:
    plan = lineage.plan
    if not measure.is_read:
        return lineage.rule(measure)
    headers = dict.fromkeys(lineage.raw[measure.name, visit].header for visit in visits)
    limits = [] if len(measure.arms) == len(plan.arms.levels) else [" or ".join(measure.arms)]
    limits += [f"pop_{measure.declared.population}"] if measure.declared.population else []
    only = f" (only in {' and '.join(limits)})" if limits else ""
    return f"{plan.data.tables[measure.table].file}: {', '.join(headers)}{only}"


def _wide(data: TrialData, lineage: Lineage) -> Iterator[Field]:
    yield from (*_who(data), *_groups(data))
    for measure in data.plan.measures.values():
        yield from (_measured(data, lineage, measure, visit) for visit in measure.visits)


def _long(data: TrialData, lineage: Lineage) -> Iterator[Field]:
    plan = data.plan
    person = np.repeat(np.arange(data.size), len(plan.visits))
    visits = np.tile(np.array(list(plan.visits), dtype=object), data.size)
    yield from (each.at(person) for each in _who(data))
    labels = {visit: plan.visit_label(visit) for visit in plan.visits}
    yield Field("visit", "Visit", "categorical", visits, labels)
    yield from (each.at(person) for each in _groups(data))
    for measure in plan.measures.values():
        if measure.visits == (ONCE,):
            yield _measured(data, lineage, measure, ONCE).at(person)
            continue
        values, name = blank(len(person), measure.type), measure.name
        for visit in measure.visits:
            values[visits == visit] = data.values(name, visit)
        label = ", ".join(filter(None, [measure.label, measure.aspect]))
        source = _source(lineage, measure, measure.visits)
        yield Field(name, label, measure.type, values, measure.levels, name, source=source)
        if plan.baseline and plan.baseline in measure.visits:
            first = _measured(data, lineage, measure, plan.baseline).at(person)
            yield replace(first, name=f"{name}_baseline")


def _events(data: TrialData, name: str) -> list[Field]:
    log, events = data.plan.data.tables[name], data.raw.events[name]
    fields = [each.at(events.participant) for each in _who(data)]
    own = len(fields) + log.is_dated
    if log.is_dated:
        source = f"{log.file}: {log.time}"
        fields.append(Field("date", "Local date of the event", "date", events.day, source=source))
    if log.since:
        label = f"Days since {data.plan.measures[log.since].label}"
        days = data.event_days(name)
        fields.append(Field("day", label, "continuous", days, source=f"date - {log.since}"))
    for raw in event_columns(data.plan, name):
        label, source = log.columns[raw.name].label or raw.name, f"{log.file}: {raw.header}"
        values = events.columns[raw.name]
        fields.append(Field(raw.name, label, raw.type, values, raw.levels, raw.name, source=source))
    ties = [each.values.astype(str) for each in reversed(fields[own:])]
    order = np.lexsort([*ties, events.day, events.participant])
    return [each.at(order) for each in fields]
