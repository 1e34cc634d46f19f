"""Freezes the live trials as a cut, and exports a cut or the live trials."""

import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sapreport import outputs
from sapreport._version import __version__
from sapreport.data.cuts import Cut, Sheet, Stored, cut_bytes, open_cut
from sapreport.errors import SapreportError, suggest
from sapreport.fingerprints import text_hash
from sapreport.repository import log, store
from sapreport.repository.folder import CUTS, NAME, Folder
from sapreport.repository.sheets import StoredTrial, data_sheets, from_rows, schedule_sheet
from sapreport.repository.stages import obstacle
from sapreport.simulation.cohort import ID_PREFIX

_READ_ONLY = 0o444


@dataclass(frozen=True)
class Frozen:
    """A cut's file and hash, and the trials in it. It is not `is_new` if it was there already."""

    path: Path
    hash: str
    trials: list[StoredTrial]
    is_new: bool


def is_simulated(trials: Sequence[StoredTrial]) -> bool:
    """Whether any participant is an invented one."""
    return any(id_.startswith(ID_PREFIX) for trial in trials for id_ in trial.ids)


def cut_path(folder: Folder, name: str) -> Path:
    """Where a cut of this name is kept."""
    if not NAME.fullmatch(name):
        raise SapreportError(f"'{name}' cannot name a cut. Use letters, digits, '_' and '-'.")
    return folder.path / CUTS / f"{name}.sqlite"


def _live(db: sqlite3.Connection, folder: Folder) -> list[StoredTrial]:
    """The live trials, each of which must still be as it was verified."""
    records = [each for each in store.trials(db).values() if each["live"]]
    if not records:
        raise SapreportError("No trial is live. Verify and promote some first.")
    live = [StoredTrial(r["trial"], r["label"], store.stored(db, r["trial"])) for r in records]
    reasons = {each.name: obstacle(db, folder, each.name, each.contents) for each in live}
    if lines := [f"  {name}: {reason}." for name, reason in reasons.items() if reason]:
        raise SapreportError("\n".join(["Some live trials are not fit to use:", *lines]))
    if is_simulated(live) and not all(i.startswith(ID_PREFIX) for t in live for i in t.ids):
        raise SapreportError(
            f"Some live participants are simulated (their ids start {ID_PREFIX}) and some are not. "
            "Remove the simulated trials."
        )
    return live


def _sheets(db: sqlite3.Connection, folder: Folder, live: list[StoredTrial]) -> dict[str, Sheet]:
    names = {trial.name for trial in live}
    trials: list[Sequence[Stored]] = [(t.name, t.label, len(t.ids), "included", None) for t in live]
    for name, record in store.trials(db).items():
        if name not in names:
            size = store.size(db, name)
            trials.append((name, record["label"], size, "not live", None))
    for name, each in folder.settings.approached.items():
        trials.append((name, each.label or name, each.participants, "approached", each.reason))
    queries = log.columns([each for each in log.entries(db) if each["trial"] in names])
    return data_sheets(folder.settings, live) | {
        "trials": from_rows(("trial", "label", "participants", "status", "reason"), trials),
        "schedule": schedule_sheet(live),
        "queries": Sheet({name.lower(): column for name, column in queries.items()}),
    }


def _data_hash(db: sqlite3.Connection, folder: Folder) -> str:
    """A hash that is the same whenever the same files and settings are live."""
    digests = [(name, each["digest"]) for name, each in store.trials(db).items() if each["live"]]
    return text_hash(json.dumps([folder.definitions, digests]))


def _title(folder: Folder, live: list[StoredTrial]) -> str:
    return "SIMULATED: " * is_simulated(live) + folder.settings.title


def freeze(folder: Folder, name: str) -> Frozen:
    """Write the live trials as a read-only cut. A name is never used for other data."""
    path = cut_path(folder, name)
    with store.transaction(folder.database, writing=True) as db:
        live, data = _live(db, folder), _data_hash(db, folder)
        earlier = db.execute("SELECT frozen FROM _cut WHERE name = ?", [name]).fetchone()
        if path.exists() and (cut := read(folder, name)).about().get("data") == data:
            record = [name, cut.about()["frozen"], cut.hash]
            db.execute("INSERT OR IGNORE INTO _cut VALUES (?, ?, ?)", record)
            return Frozen(path, cut.hash, live, is_new=False)
        if earlier or path.exists():
            raise SapreportError(
                f"A cut called '{name}' has been frozen before, and a cut is never replaced. "
                "Choose another name."
            )
        about = {"name": name, "title": _title(folder, live), "frozen": store.now(), "data": data}
        content = cut_bytes(_sheets(db, folder, live), about | {"sapreport": __version__})
        digest = open_cut(str(path), content).hash
        _write(path, content)
        db.execute("INSERT INTO _cut VALUES (?, ?, ?)", [name, about["frozen"], digest])
        store.note(db, "", f"froze {name}")
    return Frozen(path, digest, live, is_new=True)


def _write(path: Path, content: bytes) -> None:
    """The file appears whole or not at all."""
    with outputs.staging(path.parent) as staged:
        with (staged / path.name).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        (staged / path.name).rename(path)
    path.chmod(_READ_ONLY)


def read(folder: Folder, name: str) -> Cut:
    """One of the folder's cuts."""
    path = cut_path(folder, name)
    if not path.is_file():
        known = [each.stem for each in path.parent.glob("*.sqlite")]
        raise SapreportError(f"There is no cut {path}. {suggest(name, known)}")
    return open_cut(str(path), path.read_bytes())


@contextmanager
def publishing(out: Path, what: str, warnings: list[str]) -> Iterator[Path]:
    """A folder to write in, whose files then go to `out`. Any that were edited there are kept."""
    manifest = out / outputs.MANIFEST
    if manifest.exists() and b'"repository": ' not in manifest.read_bytes():
        raise SapreportError(f"{out} holds other output. Choose another folder.")
    with outputs.staging(out) as staged:
        yield staged
        sources = {"repository": what, "versions": outputs.versions()}
        warnings += outputs.publish(staged, out, sources, [])


def export(folder: Folder, cut: str | None, out: Path, formats: Sequence[str]) -> list[str]:
    """Write each sheet of a cut, or of the live trials, in each format. Returns warnings."""
    import pandas as pd

    from sapreport.writers.datasets import Labelled, check_format, write_dataset

    for kind in formats:
        check_format(kind)
    if out.exists() and any(out.iterdir()) and not (out / outputs.MANIFEST).exists():
        raise SapreportError(f"{out} is not empty, nor an earlier export. Choose another folder.")
    if cut is None:
        with store.transaction(folder.database, writing=False) as db:
            live = _live(db, folder)
            sheets, title = _sheets(db, folder, live), _title(folder, live)
            what = f"live trials {_data_hash(db, folder)}"
    else:
        found = read(folder, cut)
        sheets = {name: found.sheet(name, header) for name, header in found.headers().items()}
        title, what = found.about()["title"], f"cut {cut} {found.hash}"
    warnings: list[str] = []
    with publishing(out, what, warnings) as staged:
        for name, sheet in sheets.items():
            texts = {n for n, c in sheet.columns.items() if any(isinstance(v, str) for v in c)}
            types = {n: object if n in texts or n in sheet.levels else float for n in sheet.columns}
            frame = pd.DataFrame(
                {n: pd.Series(np.array(c, dtype=types[n])) for n, c in sheet.columns.items()}
            )
            labels = {n: sheet.labels[n] for n in sheet.columns if sheet.labels.get(n)}
            for kind in formats if len(frame) else ():
                write_dataset(
                    Labelled(frame, labels, sheet.levels, title), staged / f"{name}.{kind}"
                )
    return warnings
