"""The repository's SQLite file: its tables, its format version, and its transactions.

A value is a row of its own, so a new class or attribute changes no table. Each class has a view.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from sapreport.data.cuts import CUT, REPOSITORY, identity, quoted
from sapreport.errors import SapreportError
from sapreport.fingerprints import text_hash
from sapreport.repository.settings import Settings

FORMAT = 1
_SECONDS_TO_WAIT = 10

Rows = list[tuple[Any, ...]]
Contents = dict[str, Rows]
"""The rows of each table in `TRIAL_TABLES`, without the trial's name."""

TRIAL_TABLES = {
    "_input": (("role", "file"), ("sha256",)),
    "_visit": (("visit",), ("day", "follow_up")),
    "_schedule": (("attribute", "visit"), ("follow_up", "origin")),
    "_participant": (("participant",), ("arm",)),
    "_value": (("attribute", "visit", "participant"), ("value",)),
}
"""The key and the other columns of each table that a load replaces."""

_OTHER_TABLES = (
    "_trial (trial TEXT PRIMARY KEY, label TEXT, left_out INTEGER, loaded TEXT, verified TEXT, "
    "live TEXT, digest TEXT, definitions TEXT)",
    "_query (number INTEGER PRIMARY KEY AUTOINCREMENT, trial TEXT, participant TEXT, visit TEXT, "
    "variable TEXT, found TEXT, place TEXT, problem TEXT, blocking INTEGER, raised TEXT, "
    "state TEXT, closed TEXT, action TEXT, value TEXT, reason TEXT, decided_by TEXT, "
    "UNIQUE (trial, participant, visit, variable, found))",
    "_cut (name TEXT PRIMARY KEY COLLATE NOCASE, frozen TEXT, sha256 TEXT)",
    "_event (time TEXT, trial TEXT, what TEXT)",
)


def now() -> str:
    """The local time, to the second."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


@contextmanager
def transaction(
    path: Path, *, writing: bool, creating: bool = False
) -> Iterator[sqlite3.Connection]:
    """The repository, in a transaction that is kept whole if the block ends well, or not at all."""
    if not creating and not path.exists():
        raise _nothing_loaded(path)
    if path.exists():
        _check_header(path)
    try:
        with closing(sqlite3.connect(path, _SECONDS_TO_WAIT, isolation_level=None)) as db:
            db.execute("PRAGMA secure_delete = ON")
            db.execute("PRAGMA synchronous = FULL")
            db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            # The header is not to be trusted until SQLite has undone any load that was killed.
            if not db.execute("PRAGMA application_id").fetchone()[0]:
                if db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
                    raise _foreign(path)
                if not creating:
                    raise _nothing_loaded(path)
                _create(db)
            yield db
            db.execute("COMMIT")
    except sqlite3.Error as error:
        is_busy = getattr(error, "sqlite_errorname", "").startswith("SQLITE_BUSY")
        fix = (
            "Another program is using it. Try again when that has finished."
            if is_busy
            else "Check that you may write there and the disk has room, or restore it from a copy."
        )
        raise SapreportError(f"{path}: {error}. Nothing was changed. {fix}") from None


class EmptyError(SapreportError):
    """No load has been completed."""


def _nothing_loaded(path: Path) -> EmptyError:
    return EmptyError(f"No trial is loaded yet. Run: sapreport repository load {path.parent}")


def exists(path: Path) -> bool:
    """Whether a load has ever been completed."""
    try:
        with transaction(path, writing=False):
            return True
    except EmptyError:
        return False


def _foreign(path: Path) -> SapreportError:
    return SapreportError(f"{path} is not a sapreport repository. Move it out of the way.")


def _check_header(path: Path) -> None:
    """Refuse another program's file, or a later version's, before anything can write to it."""
    with path.open("rb") as file:
        header = file.read(100)
    application, version = identity(header)
    if application == CUT:
        raise SapreportError(f"{path} is a frozen cut, not a repository. Move it out of the way.")
    if application == REPOSITORY and version > FORMAT:
        raise SapreportError(
            f"{path} has format {version}, but this sapreport reads {FORMAT}. Upgrade sapreport."
        )
    is_unfinished = not header.strip(b"\0") and Path(f"{path}-journal").exists()
    if header and application != REPOSITORY and not is_unfinished:
        raise _foreign(path)


def _create(db: sqlite3.Connection) -> None:
    db.execute(f"PRAGMA application_id = {int.from_bytes(REPOSITORY)}")
    db.execute(f"PRAGMA user_version = {FORMAT}")
    for table in _OTHER_TABLES:
        db.execute(f"CREATE TABLE {table}")
    for name, (key, others) in TRIAL_TABLES.items():
        columns, primary = ", ".join(("trial", *key, *others)), ", ".join(("trial", *key))
        db.execute(f"CREATE TABLE {name} ({columns}, PRIMARY KEY ({primary})) WITHOUT ROWID")


def records(db: sqlite3.Connection, query: str, *parameters: Any) -> list[dict[str, Any]]:
    """A query's rows, by the names of their columns."""
    cursor = db.execute(query, parameters)
    names = [each[0] for each in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor]


def trials(db: sqlite3.Connection) -> dict[str, dict[str, Any]]:
    """The record of each loaded trial."""
    return {each["trial"]: each for each in records(db, "SELECT * FROM _trial ORDER BY trial")}


def stored_rows(db: sqlite3.Connection, table: str, trial: str) -> Rows:
    """A trial's rows of one table, in the order of its key."""
    key, others = TRIAL_TABLES[table]
    query = f"SELECT {', '.join((*key, *others))} FROM {table} WHERE trial = ?"
    return db.execute(f"{query} ORDER BY {', '.join(key)}", [trial]).fetchall()


def stored(db: sqlite3.Connection, trial: str) -> Contents:
    """All that a load stored for a trial."""
    return {table: stored_rows(db, table, trial) for table in TRIAL_TABLES}


def size(db: sqlite3.Connection, trial: str) -> int:
    """How many participants are stored for a trial."""
    return len(stored_rows(db, "_participant", trial))


def digest(contents: Contents) -> str:
    """A hash of what `stored` gives."""
    return text_hash(json.dumps(contents, default=repr))


def replace(db: sqlite3.Connection, trial: str, contents: Contents) -> None:
    """Put a trial's contents in the place of any that it had."""
    for table, (key, others) in TRIAL_TABLES.items():
        db.execute(f"DELETE FROM {table} WHERE trial = ?", [trial])
        marks = ", ".join("?" * (1 + len(key) + len(others)))
        rows = ((trial, *row) for row in contents.get(table, ()))
        db.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)


def note(db: sqlite3.Connection, trial: str, what: str) -> None:
    """Add a dated line to the history."""
    db.execute("INSERT INTO _event VALUES (?, ?, ?)", [now(), trial, what])


def refresh_views(db: sqlite3.Connection, settings: Settings) -> None:
    """Give each class a view with a column for each of its attributes."""
    ours = "SELECT name FROM sqlite_master WHERE type = 'view' AND sql LIKE '%/* class */%'"
    for (name,) in db.execute(ours).fetchall():
        db.execute(f"DROP VIEW {quoted(name)}")
    for name, each in settings.classes.items():
        visit = "v.visit AS trial_visit, w.day, w.follow_up, " * each.repeated
        columns = (
            f"max(CASE attribute WHEN '{a}' THEN value END) AS {quoted(a)}" for a in each.attributes
        )
        db.execute(
            f"CREATE VIEW {quoted(name)} AS SELECT /* class */ "
            "p.participant || '@' || p.trial AS id, p.trial, "
            f"t.live IS NOT NULL AS live, p.arm, {visit}{', '.join(columns)} "
            "FROM _value v JOIN _participant p USING (trial, participant) "
            "JOIN _trial t USING (trial) LEFT JOIN _visit w USING (trial, visit) "
            f"WHERE attribute IN ({', '.join(map(repr, each.attributes))}) "
            "GROUP BY v.trial, v.participant, v.visit"
        )
