"""Chooses the events of a log that count, and counts each participant's events, days or weeks."""

from collections import Counter

import numpy as np

from sapreport.data.cells import fold
from sapreport.data.dataset import EventLog
from sapreport.errors import DataError, Problem
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import event_scope
from sapreport.plan.variables import EventCount


def counted_events(
    plan: Plan, count: EventCount, events: EventLog, day: Array, among: Array | bool = True
) -> Array:
    """Which events meet a count's `where` and are not before day 0.

    Raises `DataError` for any of those `among` the log's events that cannot be judged.
    """
    log, meets = plan.data.tables[count.table], np.ones(len(day))
    if count.where:
        term = event_scope(plan, count.table).compile(count.where, "condition")
        meets = np.broadcast_to(term.evaluate(lambda slot: events.columns[slot[0]]), len(day))
    undecided = {
        f"'{count.where}' cannot be decided for this event. Fill in its values, or wrap the "
        "condition in is_true() to leave such events out.": ~np.isfinite(meets),
        f"the event's day is unknown, as it has no date{f' or {log.since}' if log.since else ''}. "
        "Add it.": np.isnan(day) & (count.count != "events" or count.days is not None),
    }
    problems = [
        Problem(f"{log.file}, row {row}", message)
        for message, rows in undecided.items()
        for row in events.rows[rows & among]
    ]
    if problems:
        raise DataError(problems)
    return np.asarray(among & (meets == 1) & ~((day < 0) & (log.since is not None)))


def as_terms(texts: Array) -> Array:
    """Texts that differ only in case and spaces, each in the commonest of their spellings."""
    tidy = [" ".join((text or "").split()) for text in texts]
    uses = Counter(filter(None, tidy))
    spellings: dict[str, str] = {}
    for text in sorted(uses, key=lambda text: (-uses[text], text != text.capitalize(), text)):
        spellings.setdefault(_letters(text), text)
    return np.array([spellings.get(_letters(text)) for text in tidy], dtype=object)


def _letters(text: str) -> str:
    return fold(text).replace(" ", "")


def count_events(count: EventCount, participant: Array, day: Array, size: int) -> Array:
    """The count for each of `size` participants, from events that already meet its `where`.

    `day` is each event's day since its participant's day 0.
    """
    first, last = count.days or (1 if count.count == "weeks" else -np.inf, np.inf)
    events = np.column_stack([participant, day]).astype(int)[(day >= first) & (day <= last)]
    if count.count != "events":
        events = np.unique(events, axis=0)
    if count.count == "weeks":
        events[:, 1] = (events[:, 1] - first) // 7
        weeks, days = np.unique(events, axis=0, return_counts=True)
        events = weeks[days >= count.days_a_week]
    return np.bincount(events[:, 0], minlength=size).astype(float)
