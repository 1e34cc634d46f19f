"""A trial's way to going live: load, resolve, verify and promote. Each is one transaction."""

import math
import sqlite3
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

import numpy as np

from sapreport.errors import InputError, Problem, SapreportError, counted, listed, suggest
from sapreport.plan.layout import ARM
from sapreport.plan.operations import is_missing
from sapreport.plan.variables import ONCE
from sapreport.repository import log, store
from sapreport.repository.folder import Folder, Trial
from sapreport.repository.queries import Action, Resolution, add_resolutions
from sapreport.repository.store import Contents, transaction
from sapreport.repository.transform import Mapped
from sapreport.repository.windows import feeding

_NOUNS = {"_visit": "visit", "_schedule": "schedule of", "_participant": "arm of participant"}


class VerificationError(InputError):
    """What is stored for a trial is not what its files give."""

    subject = "verification"

    def __str__(self) -> str:
        return f"{super().__str__()}\nThe trial is not live. Find the cause, and load it again."


def contents_of(trial: Trial, mapped: Mapped) -> Contents:
    """The rows to store, but for the hashes of the trial's files."""
    settings, mapping, arms = trial.folder.settings, trial.mapping, mapped.values[ARM, ONCE]
    ids, has_arm = np.array(mapped.ids, dtype=object), ~is_missing(arms)
    schedule, values = list[tuple[Any, ...]](), list[tuple[Any, ...]]()
    for name, field in trial.fields.items():
        if not field.is_stored or name == ARM:
            continue
        accrues = name in settings.class_of and settings.class_of[name].accrues
        feeds = {} if field.visits == (ONCE,) else feeding(settings, mapping, field.visits, accrues)
        schedule += [(name, visit, feeds.get(visit), field.origin(visit)) for visit in field.visits]
    for name, visit in sorted(each[:2] for each in schedule):
        kept = has_arm & ~is_missing(mapped.values[name, visit])
        pairs = zip(ids[kept].tolist(), mapped.values[name, visit][kept].tolist(), strict=True)
        values += [(name, visit, id_, value) for id_, value in pairs]
    return {
        "_visit": [
            (v, each.day, mapping.window_of(v, settings)) for v, each in mapping.visits.items()
        ],
        "_schedule": schedule,
        "_participant": list(zip(ids[has_arm].tolist(), arms[has_arm].tolist(), strict=True)),
        "_value": values,
    }


def unused_resolutions(trial: Trial, mapped: Mapped) -> list[str]:
    """A warning for each resolution whose value is not in the source, or is no longer queried."""
    return [
        f"{trial.resolutions}: the resolution of {each.date} for {each.variable}"
        + f" of participant {each.participant}" * bool(each.participant)
        + " is not applied, as the source does not have the value that it was made for."
        for each in mapped.desk.unused
        if each.action != "confirm"
    ]


def load(folder: Folder, name: str) -> list[str]:
    """Store a trial in place of any earlier load, unverified and not live. Returns warnings."""
    trial = folder.trial(name)
    inputs, mapped = trial.inputs(), trial.read()
    contents = contents_of(trial, mapped) | {"_input": list(inputs)}
    size = len(contents["_participant"])
    with transaction(folder.database, writing=True, creating=True) as db:
        store.replace(db, name, contents)
        db.execute(
            "INSERT OR REPLACE INTO _trial (trial, label, left_out, loaded) VALUES (?, ?, ?, ?)",
            [name, trial.mapping.label or name, len(mapped.ids) - size, store.now()],
        )
        log.update(db, name, mapped.desk.queries.values())
        store.refresh_views(db, folder.settings)
        store.note(db, name, f"loaded {counted(size, 'participant')}")
    return unused_resolutions(trial, mapped)


def record_of(db: sqlite3.Connection, name: str) -> dict[str, Any]:
    """The record of a trial, which must be loaded."""
    loaded = store.trials(db)
    if name not in loaded:
        raise SapreportError(f"'{name}' is not a loaded trial. {suggest(name, loaded)}")
    return loaded[name]


def changed_files(db: sqlite3.Connection, folder: Folder, name: str) -> list[Problem]:
    """Each of a trial's files that is not as it was when the trial was loaded."""
    return [
        Problem(str(folder.input_path(name, role, file)), f"this has {what} since the load.")
        for role, file, then in store.stored_rows(db, "_input", name)
        if (now := folder.input_hash(name, role, file)) != then
        for what in ["changed" if now else "gone"]
    ]


def verify(folder: Folder, name: str) -> int:
    """Compare all that is stored for a trial with its files, and return the number of values.

    A trial that fails is no longer verified or live.
    """
    with transaction(folder.database, writing=True) as db:
        record_of(db, name)
        problems, kept = changed_files(db, folder, name), store.stored(db, name)
        try:
            trial = folder.trial(name)
            mapped = trial.read()
            problems += _differences(name, kept, contents_of(trial, mapped))
            problems += _log_differences(name, log.entries(db, name), mapped)
        except SapreportError as error:
            problems += getattr(error, "problems", [Problem(name, str(error))])
        if problems:
            db.execute("UPDATE _trial SET verified = NULL, live = NULL WHERE trial = ?", [name])
        else:
            db.execute(
                "UPDATE _trial SET verified = ?, digest = ?, definitions = ? WHERE trial = ?",
                [store.now(), store.digest(kept), folder.definitions, name],
            )
            store.refresh_views(db, folder.settings)
        store.note(db, name, "failed verification" if problems else "verified")
    if problems:
        raise VerificationError(problems)
    return len(kept["_value"]) + len(kept["_participant"])


def _differences(name: str, kept: Contents, fresh: Contents) -> Iterator[Problem]:
    for table, rows in fresh.items():
        if rows == kept[table]:
            continue
        width = len(store.TRIAL_TABLES[table][0])
        ours, theirs = ({row[:width]: row[width:] for row in each} for each in (kept[table], rows))
        for key in sorted(ours.keys() | theirs.keys(), key=repr):
            if not _agree(ours.get(key), theirs.get(key)):
                has, gives = _words(ours.get(key)), _words(theirs.get(key))
                found = f"{has} is stored, but the files give {gives}."
                yield Problem(f"{name}, {_described(table, key)}", found, table, column=str(key[0]))


def _agree(ours: tuple[Any, ...] | None, theirs: tuple[Any, ...] | None) -> bool:
    """Numbers may differ in their twelfth digit, as they can between one computer and another."""
    match ours, theirs:
        case (float() as first,), (float() as second,):
            return math.isclose(first, second, rel_tol=1e-11)
    return ours == theirs


def _words(values: tuple[Any, ...] | None) -> str:
    return "nothing" if values is None else ", ".join(map(repr, values))


def _described(table: str, key: tuple[Any, ...]) -> str:
    if table == "_value":
        return f"participant {key[2]}, {key[0]}" + f" at {key[1]}" * bool(key[1])
    return f"{_NOUNS[table]} {' at '.join(map(str, filter(None, key)))}"


def _log_differences(name: str, logged: list[log.Entry], mapped: Mapped) -> Iterator[Problem]:
    ours = {log.subject_of(e): log.logged_standing(e) for e in logged if e["state"] != log.LAPSED}
    theirs = {each.logged_as: log.standing(each) for each in mapped.desk.queries.values()}
    if differing := {subject for subject, _ in ours.items() ^ theirs.items()}:
        names = listed(sorted({each.variable for each in differing})[:5])
        yield Problem(f"{name}, query log", f"the files give other queries, such as on {names}.")


def obstacle(
    db: sqlite3.Connection, folder: Folder, name: str, kept: Contents | None = None
) -> str:
    """Why a loaded trial is not fit to be live, if it is not. `kept` is checked if it is given."""
    record = record_of(db, name)
    if changed := changed_files(db, folder, name):
        return (
            f"{listed(each.where for each in changed)} changed after it was loaded. Load it again"
        )
    if waiting := log.blocking(log.entries(db, name)):
        count = f"{len(waiting)} blocking {'query is' if len(waiting) == 1 else 'queries are'}"
        return f"{count} open. See `sapreport repository queries`, and resolve them"
    if not record["verified"]:
        return "it is not verified. Verify it"
    if record["definitions"] != folder.definitions:
        return "the settings changed after it was verified. Verify it again"
    if kept is not None and store.digest(kept) != record["digest"]:
        return "its stored values changed after it was verified. Verify it again to see which"
    return ""


def promote(folder: Folder, name: str) -> None:
    """Make a trial live, if it is verified and has no open blocking query."""
    with transaction(folder.database, writing=True) as db:
        if reason := obstacle(db, folder, name, store.stored(db, name)):
            raise SapreportError(f"'{name}' cannot go live: {reason}.")
        db.execute(
            "UPDATE _trial SET live = coalesce(live, ?) WHERE trial = ?", [store.now(), name]
        )
        store.note(db, name, "promoted")


def remove(folder: Folder, name: str) -> None:
    """Erase a trial's values and queries from the repository. Cuts keep theirs."""
    with transaction(folder.database, writing=True) as db:
        record_of(db, name)
        for table in (*store.TRIAL_TABLES, "_query", "_trial"):
            db.execute(f"DELETE FROM {table} WHERE trial = ?", [name])
        store.note(db, name, "removed")


def resolve(
    folder: Folder, numbers: Sequence[int], action: Action, value: str | None, reason: str, by: str
) -> list[str]:
    """Answer some queries alike, if that settles them all. Returns the trials to load again."""
    with transaction(folder.database, writing=False) as db:
        logged = {each["number"]: each for each in log.entries(db)}
        for number in numbers:
            if number not in logged or logged[number]["state"] == log.LAPSED:
                raise SapreportError(f"Query {number} does not exist, or no longer arises.")
        names = sorted({logged[number]["trial"] for number in numbers})
        if changed := [each for name in names for each in changed_files(db, folder, name)]:
            raise SapreportError(
                f"{changed[0]} Load the trial again, and then resolve its queries."
            )
    answer = {"action": action, "value": value, "reason": reason, "by": by, "date": date.today()}
    new = {}
    for trial in map(folder.trial, names):
        own = [logged[n] for n in dict.fromkeys(numbers) if logged[n]["trial"] == trial.name]
        new[trial.resolutions] = _answers(trial, own, answer)
    for path, resolutions in new.items():
        add_resolutions(path, resolutions)
    return names


def _answers(trial: Trial, logged: list[log.Entry], answer: dict[str, Any]) -> list[Resolution]:
    """The resolutions, tried out. The source is read for the values that the log withholds."""
    current = {each.logged_as: each.subject for each in trial.read().desk.queries.values()}
    new = {}
    for entry in logged:
        if (subject := current.get(log.subject_of(entry))) is None:
            raise SapreportError(f"Query {entry['number']} no longer arises. Load the trial again.")
        asked = {"problem": entry["problem"], "raised": entry["raised"]}
        new[entry["number"]] = Resolution.model_validate(subject._asdict() | asked | answer)
    after = trial.read(new.values()).desk.queries
    for number, each in new.items():
        if (query := after.get(each.subject)) and not query.resolution:
            fix = " Correct it, set it missing, or change the mapping or the settings."
            raise SapreportError(
                f"That does not settle query {number}, so nothing was recorded: the value "
                f"{query.fault.problem}" + fix * (each.action == "confirm")
            )
    return list(new.values())
