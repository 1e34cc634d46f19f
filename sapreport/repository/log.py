"""The dated log of queries. An entry keeps its number and date through every reload."""

import sqlite3
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from sapreport.data.workbook import MOST_ROWS, Value, Worksheet, workbook
from sapreport.repository.queries import WITHHELD, Query, Subject
from sapreport.repository.store import records

OPEN, RESOLVED, LAPSED = "open", "resolved", "lapsed"

Entry = dict[str, Any]
"""A row of the log, by the names of its columns."""

_COLUMNS = {
    "Query": 7,
    "Trial": 12,
    "Raised": 11,
    "Severity": 10,
    "Participant": 17,
    "Visit": 8,
    "Variable": 16,
    "Place": 32,
    "Problem": 48,
    "State": 10,
    "Closed": 11,
    "Resolution": 48,
}


def entries(db: sqlite3.Connection, trial: str | None = None) -> list[Entry]:
    """The log, or one trial's part of it, in the order raised."""
    query = "SELECT * FROM _query WHERE trial = coalesce(?, trial) ORDER BY number"
    return records(db, query, trial)


def subject_of(entry: Entry) -> Subject:
    """What an entry is about, as `Query.logged_as` gives it."""
    return Subject(*(entry[key] for key in Subject._fields))


def blocking(found: Iterable[Entry]) -> list[Entry]:
    """The entries that keep a trial from going live."""
    return [each for each in found if each["state"] == OPEN and each["blocking"]]


def update(db: sqlite3.Connection, trial: str, queries: Iterable[Query]) -> None:
    """Bring a trial's log up to date. A query that no longer arises lapses, and stays listed."""
    today = date.today().isoformat()
    earlier = {subject_of(each): each for each in entries(db, trial)}
    for query in queries:
        old = earlier.pop(query.logged_as, None)
        new = {"trial": trial, **query.logged_as._asdict(), **_state(query, today)}
        if old:
            kept = ("number", "raised", *(("problem", "blocking") if query.resolution else ()))
            new |= {key: old[key] for key in kept}
        marks = ", ".join(f":{key}" for key in new)
        db.execute(f"INSERT OR REPLACE INTO _query ({', '.join(new)}) VALUES ({marks})", new)
    gone = [(LAPSED, today, each["number"]) for each in earlier.values() if each["state"] != LAPSED]
    db.executemany("UPDATE _query SET state = ?, closed = ? WHERE number = ?", gone)


def _state(query: Query, today: str) -> Entry:
    fault, answer = query.fault, query.resolution
    raised = {"place": query.place, "problem": fault.problem, "blocking": fault.blocking}
    if answer is None:
        return raised | {"raised": today, "state": OPEN}
    return raised | {
        "raised": min(today, str(answer.raised or answer.date)),
        "state": RESOLVED,
        "closed": str(answer.date),
        "action": answer.action,
        "value": WITHHELD if query.is_private and answer.value else answer.value,
        "reason": answer.reason,
        "decided_by": answer.by,
    }


def standing(query: Query) -> tuple[str, bool]:
    """A query's state and whether it blocks, to compare with `logged_standing`."""
    return (RESOLVED, False) if query.resolution else (OPEN, query.fault.blocking)


def logged_standing(entry: Entry) -> tuple[str, bool]:
    """An entry's state and whether it blocks."""
    return entry["state"], bool(blocking([entry]))


def severity(entry: Entry) -> str:
    """``Blocking`` or ``Advisory``."""
    return "Blocking" if entry["blocking"] else "Advisory"


def problem(entry: Entry) -> str:
    """What is wrong, as a sentence."""
    found = entry["found"]
    start = f"'{found}'" if found not in ("", WITHHELD) else "The value"
    is_whole = not entry["participant"] and not entry["variable"].endswith((".id", ".visit"))
    return f"{'The reading' if is_whole else start} {entry['problem']}"


def outcome(entry: Entry) -> str:
    """What was done, and why. It is blank for an open query."""
    if entry["state"] != RESOLVED:
        return "" if entry["state"] == OPEN else "No longer arises."
    missing = "Row left out" if "." in entry["variable"] else "Set to missing"
    done = {
        "correct": "Corrected" + f" to '{entry['value']}'" * (entry["value"] != WITHHELD),
        "missing": "Participant left out" if entry["variable"] == "arm" else missing,
        "confirm": "Confirmed",
    }[entry["action"]]
    by = f" ({entry['decided_by']})" if entry["decided_by"] else ""
    return f"{done}{by}. {entry['reason'].rstrip('.')}."


def columns(found: Sequence[Entry]) -> dict[str, list[Any]]:
    """The log as a table for people to read."""
    rows = [
        (
            *(each[key] for key in ("number", "trial", "raised")),
            severity(each),
            *(each[key] for key in ("participant", "visit", "variable", "place")),
            problem(each),
            each["state"],
            each["closed"],
            outcome(each),
        )
        for each in found
    ]
    return {name: [row[at] for row in rows] for at, name in enumerate(_COLUMNS)}


def as_workbook(found: Sequence[Entry]) -> bytes:
    """The log as an Excel file, with a column for the custodian's answers."""
    rows: Iterable[Sequence[Value]] = zip(*columns(found[:MOST_ROWS]).values(), strict=True)
    return workbook([Worksheet("Queries", [*_COLUMNS, "Response"], rows, [*_COLUMNS.values(), 30])])
