"""Derives everything once, to find every error and query, even in data that were read in part."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sapreport.data.dataset import Dataset
from sapreport.data.read import Reading
from sapreport.derive.evidence import Evidence
from sapreport.derive.rules import broken_rules, date_queries, early_randomisations
from sapreport.derive.trial import TrialData
from sapreport.derive.withdrawal import without_withdrawn
from sapreport.errors import DataError, Problem, counted
from sapreport.plan.layout import ARM
from sapreport.plan.operations import is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE

_PLACE = re.compile(r"(.*?), (?:participant (.*)|row (\d+)(?:, column (.*))?)", re.DOTALL)


@dataclass(frozen=True)
class Examined:
    """A trial's data, unless there are `errors`, and all that was found in them.

    `queries` may name participants and values. Their `summaries` do not, so reports print those.
    """

    data: TrialData | None
    errors: list[Problem]
    queries: list[Problem]
    summaries: list[str]
    hashes: dict[str, str]
    simulated: bool


def examine_reading(plan: Plan, reading: Reading, seed: int | None, simulated: bool) -> Examined:
    """Simulation knows nothing of the plan's rules or today's date, so it is not held to them."""
    reading = _with_any_arm(plan, reading)
    dataset, data, queries = reading.dataset, None, list(reading.findings.queries)
    errors = [_located(each, plan, dataset) for each in reading.findings.errors]
    if not simulated:
        errors += _stand_ins(plan, reading)
    if dataset.ids:
        try:
            dataset = without_withdrawn(plan, dataset)
        except DataError as error:
            errors += [] if errors else error.problems
        withdrawn = set(reading.dataset.ids) - set(dataset.ids)
        queries = [each for each in queries if each.participant not in withdrawn]
        data = TrialData(plan, dataset, seed)
        evidence = Evidence(data, reading)
        errors += _derived_errors(evidence)
        if not simulated:
            found = [
                *early_randomisations(evidence),
                *broken_rules(evidence),
                *date_queries(evidence),
            ]
            errors += [each for each in found if not each.summary]
            queries += [each for each in found if each.summary]
    errors, queries = ([_named(p, reading) for p in dict.fromkeys(ps)] for ps in (errors, queries))
    data = None if errors else data
    return Examined(data, errors, queries, _summaries(queries), reading.hashes, simulated)


def _with_any_arm(plan: Plan, reading: Reading) -> Reading:
    """Those with no arm, which is an error, are put in one so that their values can be checked."""
    dataset, slot = reading.dataset, (ARM, ONCE)
    if not (gaps := is_missing(dataset.values[slot])).any():
        return reading
    arms = dataset.values[slot].copy()
    arms[gaps] = next(iter(plan.arms.levels))
    return replace(
        reading,
        dataset=replace(dataset, values=dataset.values | {slot: arms}),
        unread=reading.unread | {slot: {dataset.ids[at] for at in np.flatnonzero(gaps)}},
    )


def _stand_ins(plan: Plan, reading: Reading) -> Iterator[Problem]:
    message = (
        "this is the synthetic stand-in that a simulation wrote, but the participants are not "
        "simulated. Replace it with the real value set."
    )
    for name in reading.dataset.synthetic:
        file = plan.utilities[name].file
        yield Problem.at(str(reading.dataset.files.get(file, file)), message)


def _derived_errors(evidence: Evidence) -> Iterator[Problem]:
    """The errors in derived values, but for those that merely follow from an error in reading."""
    data = evidence.data
    for measure in data.plan.measures.values():
        for visit in measure.visits:
            unsure = evidence.unsure([(measure.name, visit)])
            if unsure.all():
                continue
            try:
                data.values(measure.name, visit)
            except DataError as error:
                ids = {data.raw.ids[at] for at in np.flatnonzero(unsure)}
                problems = (_located(problem, data.plan, data.raw) for problem in error.problems)
                yield from (each for each in problems if each.participant not in ids)


def _located(problem: Problem, plan: Plan, dataset: Dataset) -> Problem:
    """A problem that has only its place in words, with the parts of that place."""
    if problem.file or not (found := _PLACE.fullmatch(problem.where)):
        return problem
    file, who, row = found[1], found[2] or "", int(found[3]) if found[3] else None
    for name, log in dataset.events.items() if row else ():
        if plan.data.tables[name].file == file and row in log.rows:
            who = dataset.ids[log.participant[log.rows == row][0]]
    return replace(problem, file=file, row=row, column=found[4] or "", participant=who)


def _named(problem: Problem, reading: Reading) -> Problem:
    """A problem with the plan's name for its file, which holds no path of this machine."""
    file = problem.file or problem.where
    return replace(problem, file=reading.names.get(file, file))


def _summaries(queries: list[Problem]) -> list[str]:
    def key(query: Problem) -> tuple[str, str, bool]:
        where = query.file + f", column {query.column}" * bool(query.column)
        return where, query.summary, bool(query.row or query.participant)

    return [
        f"In {where}" + f" ({counted(size, 'case')})" * is_counted + f": {summary}."
        for (where, summary, is_counted), size in Counter(map(key, queries)).items()
    ]
