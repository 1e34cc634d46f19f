"""Writes simulated data as the files that a plan reads, and marks them as simulated."""

import json
from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from sapreport.data.dataset import Dataset
from sapreport.data.sources import MARKER, marked, relocated
from sapreport.errors import SapreportError
from sapreport.fingerprints import file_hash
from sapreport.plan.expressions import EPOCH
from sapreport.plan.layout import RawColumn, event_columns, raw_columns
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.tables import DataTable, File
from sapreport.simulation.cohort import ID_PREFIX
from sapreport.simulation.formats import Columns, Table, encode
from sapreport.simulation.sharing import together
from sapreport.simulation.trial import simulate_trial
from sapreport.simulation.utilities import value_set_columns

FORMAT = 1


def write_simulated(plan: Plan, folder: Path, seed: int) -> list[Path]:
    """Simulate the plan's files into `folder`. Only earlier simulated files are overwritten.

    A value set that is already there is kept, and one that is not gets a synthetic stand-in.
    """
    dataset = simulate_trial(plan, seed)
    books: dict[Path, list[Table]] = {}
    for table in _sheets(plan, _files(plan, dataset, np.random.default_rng(seed))):
        books.setdefault(folder / relocated(table.file.file), []).append(table)
    for name, utility in plan.utilities.items():
        if _is_ours(path := folder / relocated(utility.file), folder):
            file = File(file=utility.file, sheet=utility.sheet)
            others = [each for each in books.get(path, ()) if each.file.place != file.place]
            books[path] = [
                *others,
                Table(file, value_set_columns(plan, utility, dataset.value_sets[name])),
            ]
    for path in books:
        if not _is_ours(path, folder):
            raise SapreportError(
                f"{path}: this file is not an earlier simulation's, and may hold real data. "
                "Nothing was written. Choose another folder with --out."
            )
    contents = {path: encode(path.suffix, tables) for path, tables in books.items()}
    for path, content in contents.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    marker = {
        "format": FORMAT,
        "notice": "These files are simulated. They hold no real participant's data.",
        "seed": seed,
        "files": marked(folder)
        | {path.relative_to(folder).as_posix(): file_hash(path) for path in books},
    }
    (folder / MARKER).write_text(json.dumps(marker, indent=2) + "\n", encoding="utf-8")
    return list(books)


def _is_ours(path: Path, folder: Path) -> bool:
    """Whether nothing is there but an earlier simulation's file."""
    return not path.exists() or file_hash(path) in marked(folder).values()


def _sheets(plan: Plan, files: Iterable[tuple[File, Columns]]) -> Iterator[Table]:
    """Each sheet's columns, with their types. Tables that share one are put together."""
    groups: dict[tuple[str, str | None], list[tuple[File, Columns]]] = {}
    for file, columns in files:
        groups.setdefault(file.place, []).append((file, columns))
    for group in groups.values():
        names = [
            name for name, table in plan.data.tables.items() if table.place == group[0][0].place
        ]
        raws = [raw for raw in raw_columns(plan) if raw.table in names]
        raws += [raw for name in names for raw in event_columns(plan, name)]
        file = min(group, key=lambda each: each[0].decimal is None)[0]
        yield Table(file, together(plan, group), {raw.header: raw.type for raw in raws})


def _files(
    plan: Plan, dataset: Dataset, random: np.random.Generator
) -> Iterator[tuple[File, Columns]]:
    for name, table in plan.data.tables.items():
        raws = [raw for raw in raw_columns(plan) if raw.table == name]
        if table.time:
            events = dataset.events[name]
            columns = {table.id: [dataset.ids[at] for at in events.participant]}
            if table.is_dated:
                columns[table.time] = [_timestamp(day, table, random) for day in events.day]
            for raw in event_columns(plan, name):
                columns[raw.header] = _texts(events.columns[raw.name], raw, table)
            yield table, columns
        elif table.visit:
            yield table, _long(plan, dataset, table, raws)
        else:
            cells = {r.header: _texts(dataset.values[r.name, r.visit], r, table) for r in raws}
            if marker := table.only_with:
                marker = next(
                    (each for each in cells if each.casefold() == marker.casefold()), marker
                )
                texts = cells.get(marker, [""] * len(dataset.ids))
                cells[marker] = [text or max(texts) or "1" for text in texts]
            yield table, {table.id: list(dataset.ids)} | cells
    if (log := plan.data.screening) and dataset.screened is not None:
        reasons = [reason or log.randomised or "" for reason in dataset.screened]
        yield log, {log.id or "id": _ids(dataset, len(reasons)), log.column: reasons}
    for name, study in plan.substudies.items():
        arms = list(dataset.substudies[name].arm)
        yield study, {study.id: _ids(dataset, len(arms)), study.arms.column: arms}


def _ids(dataset: Dataset, size: int) -> list[str]:
    """The participants' ids, then those of others, who are the same people in every file."""
    others = (f"{ID_PREFIX}X{number}" for number in range(size - len(dataset.ids)))
    return [*dataset.ids[:size], *others]


def _long(plan: Plan, dataset: Dataset, table: DataTable, raws: list[RawColumn]) -> Columns:
    """A row for each visit at which a participant has any value."""
    cells = {(r.header, r.visit): _texts(dataset.values[r.name, r.visit], r, table) for r in raws}
    headers = list(dict.fromkeys(raw.header for raw in raws))
    rows = [
        (id_, plan.visit_code(visit), *values)
        for at, id_ in enumerate(dataset.ids)
        for visit in plan.visits
        if any(values := [cells[h, visit][at] if (h, visit) in cells else "" for h in headers])
    ]
    names = [table.id, table.visit or "", *headers]
    return {name: [row[index] for row in rows] for index, name in enumerate(names)}


def _texts(values: Array, raw: RawColumn, file: File) -> list[str]:
    def text(value: float | str) -> str:
        if isinstance(value, str):
            return value
        if raw.type == "date":
            return str(EPOCH + timedelta(int(value)))
        return f"{value + 0:.15g}".replace(".", file.decimal or ".")

    return [
        "" if gap else text(value) for value, gap in zip(values, is_missing(values), strict=True)
    ]


def _timestamp(day: float, log: DataTable, random: np.random.Generator) -> str:
    """A moment on a local date, as the log's own time zone would write it."""
    date = EPOCH + timedelta(int(day))
    if not log.timezone:
        return str(date)
    clock = time(*random.integers([24, 60, 60]).tolist())
    moment = datetime.combine(date, clock, ZoneInfo(log.local_timezone or log.timezone))
    return f"{moment.astimezone(ZoneInfo(log.timezone)):%Y-%m-%d %H:%M:%S}"
