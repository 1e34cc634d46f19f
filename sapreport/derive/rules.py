"""Holds the data to the plan's own rules, and their dates to the calendar and to one another."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np

from sapreport.derive.evidence import Evidence, written
from sapreport.errors import DataError, Problem
from sapreport.plan.expressions import EPOCH, Slot, Term
from sapreport.plan.layout import WHOLE, RawColumn, event_columns, time_column
from sapreport.plan.operations import Array
from sapreport.plan.rules import conditions
from sapreport.plan.tables import DataCheck
from sapreport.plan.variables import ONCE, Measure

_FIRST_LIKELY = date(1905, 1, 1)  # later than Excel's first days, which stand in for blanks


def broken_rules(evidence: Evidence) -> Iterator[Problem]:
    """A problem for each participant or event that breaks one of the plan's `checks`."""
    for name, rule in evidence.data.plan.checks.items():
        for visit, term in conditions(evidence.data.plan, rule).items():
            with suppress(DataError):  # in a value that it reads, which is reported already
                yield from _breaches(evidence, name, rule, term, visit)


def _breaches(
    evidence: Evidence, name: str, rule: DataCheck, term: Term, visit: str
) -> Iterator[Problem]:
    data, log = evidence.data, rule.table
    unsure = evidence.unsure([*term.reads, (log or "", WHOLE)])
    if unsure.all():
        return
    who = data.raw.events[log].participant if log else np.arange(data.size)
    columns = _event_values(evidence, log) if log else {}
    slots = sorted(
        term.reads, key=lambda slot: (_first_use(slot[0], rule.require), slot[1] != visit, slot)
    )
    values = {s: columns[s[0]][1] if s[1] == WHOLE else data.values(*s)[who] for s in slots}
    kinds = {measure.name: measure.type for measure in data.plan.measures.values()}
    kinds |= {column: raw.type for column, (raw, _) in columns.items()}
    holds = np.broadcast_to(term.evaluate(values.__getitem__), len(who))
    words = (rule.message or f"{rule.require} does not hold").rstrip(".")
    summary = f"{words} (check '{name}')" if rule.severity == "warning" else ""
    for at in np.flatnonzero(((holds == 0) | np.isinf(holds)) & ~unsure[who]).tolist():
        texts = {slot: written(values[slot][at], kinds.get(slot[0], "")) for slot in slots}
        found = ", ".join(f"{_naming(slot)} is {text}" for slot, text in texts.items())
        fault = "cannot be worked out, as after a division by zero" if holds[at] else "fails"
        message = f"{words}. Check '{name}' {fault}: {found}."
        if log:
            own = next((slot for slot in slots if slot[1] == WHOLE), ("", WHOLE))
            yield evidence.event_problem(log, at, own[0], texts.get(own, ""), message, summary)
        else:
            read = [slot for slot in slots if slot in evidence.reading.origins]
            yield evidence.problem(next(iter(read or slots), None), at, message, summary)


def _first_use(name: str, expression: str) -> int:
    found = re.search(rf"\b{re.escape(name.rstrip(':'))}\b", expression)
    return found.start() if found else len(expression)


def _naming(slot: Slot) -> str:
    return slot[0].rstrip(":") + ("" if slot[1] in (ONCE, WHOLE) else f" at {slot[1]}")


def _event_values(evidence: Evidence, log: str) -> dict[str, tuple[RawColumn, Array]]:
    plan, events = evidence.data.plan, evidence.data.raw.events[log]
    found = {raw.name: (raw, events.columns[raw.name]) for raw in event_columns(plan, log)}
    time = time_column(plan, log)
    return found | ({time.name: (time, events.day)} if time else {})


def early_randomisations(evidence: Evidence) -> Iterator[Problem]:
    """An error for anyone randomised before recruitment opened."""
    settings = evidence.data.plan.recruitment
    if settings and settings.opened:
        slot, opened = (settings.variable, ONCE), settings.opened
        message = f"randomised before recruitment opened on {opened}. Correct the date or the plan."
        for at in np.flatnonzero(_dates(evidence, slot) < (opened - EPOCH).days).tolist():
            problem = evidence.problem(slot, at, message, "")
            yield replace(problem, where=f"{problem.file}, participant {problem.participant}")


def _dates(evidence: Evidence, slot: Slot) -> Array:
    """A date variable, or all missing if an error that is reported already hides it."""
    with suppress(DataError):
        if not evidence.unsure([slot]).all():
            return evidence.data.values(*slot)
    return np.full(evidence.data.size, np.nan)


def date_queries(evidence: Evidence) -> Iterator[Problem]:
    """Dates that cannot have happened, and those out of the order of their visits."""
    data = evidence.data
    for measure in data.plan.measures.values():
        if measure.is_read and measure.type == "date":
            yield from _visit_queries(evidence, measure)
    for log in data.raw.events:
        for name, (raw, days) in _event_values(evidence, log).items():
            for summary, where in _unlikely(days).items() if raw.type == "date" else ():
                for at in np.flatnonzero(where).tolist():
                    text = written(days[at], "date")
                    yield evidence.event_problem(
                        log, at, name, text, f"{summary}: {text}.", summary
                    )


def _unlikely(days: Array) -> dict[str, Array]:
    return {
        "the date is in the future": days > (date.today() - EPOCH).days + 1,
        f"the date is before {_FIRST_LIKELY.year}": days < (_FIRST_LIKELY - EPOCH).days,
    }


def _visit_queries(evidence: Evidence, measure: Measure) -> Iterator[Problem]:
    plan = evidence.data.plan
    previous, randomised = np.full((2, evidence.data.size), np.nan)
    if plan.recruitment:
        randomised = _dates(evidence, (plan.recruitment.variable, ONCE))
    for visit in measure.visits:
        slot = (measure.name, visit)
        days = _dates(evidence, slot)
        faults = {summary: (where, days) for summary, where in _unlikely(days).items()}
        if visit not in (ONCE, plan.baseline):
            faults["a follow-up's date is before randomisation"] = (days < randomised, randomised)
        faults["the date is before that of an earlier visit"] = (days < previous, previous)
        for summary, (where, other) in faults.items():
            for at in np.flatnonzero(where).tolist():
                texts = dict.fromkeys(written(each[at], "date") for each in (days, other))
                yield evidence.problem(slot, at, f"{summary}: {' against '.join(texts)}.", summary)
        previous = np.where(np.isnan(days), previous, days)
