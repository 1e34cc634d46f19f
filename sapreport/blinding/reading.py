"""Reads a trial's data without its hidden parts, and fingerprints only what was read."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from sapreport.blinding.names import ALLOCATION, COLUMN, LOG, Part
from sapreport.blinding.ties import owner
from sapreport.data.read import Reading, Unwanted, read_data
from sapreport.data.sources import Given
from sapreport.errors import SapreportError
from sapreport.fingerprints import text_hash
from sapreport.plan.layout import raw_columns
from sapreport.plan.schema import Plan


def read_without(plan: Plan, given: Given, parts: Collection[Part]) -> Reading:
    """The data but for some parts. `ALLOCATION` stands for the substudies' arms too."""
    columns = [raw for raw in raw_columns(plan) if owner(raw) in parts]
    marker = (plan.data.participants.only_with or "").casefold()
    if any(raw.table == "participants" and raw.header.casefold() == marker for raw in columns):
        raise SapreportError(
            f"{plan.path}: `only_with` names a column that gives the arm away, and so is not read. "
            "Name another, such as the date of randomisation."
        )
    return read_data(
        plan,
        given,
        Unwanted(
            frozenset(raw.name for raw in columns),
            frozenset(part.name for part in parts if part.sort in (LOG, COLUMN)),
            ALLOCATION in parts,
        ),
    )


def with_fingerprints(plan: Plan, reading: Reading) -> Reading:
    """A reading whose hashes are of the values taken from each table, and not of its bytes.

    A file's other columns, and the order of its rows, may tell the arm.
    """
    contents: dict[str, list[object]] = {}
    for file, content in _contents(plan, reading):
        contents.setdefault(file, []).append(content)
    hashes = {
        file: text_hash(repr(contents[file])) if file in contents else digest
        for file, digest in reading.hashes.items()
    }
    return replace(reading, hashes=hashes)


def _contents(plan: Plan, reading: Reading) -> Iterator[tuple[str, object]]:
    data, tables = reading.dataset, plan.data.tables
    yield plan.data.participants.file, data.ids
    yield from ((file, None) for file in plan.data_files)
    for raw in raw_columns(plan):
        if (slot := (raw.name, raw.visit)) in data.values:
            yield tables[raw.table].file, (slot, data.values[slot].tolist())
    for name, log in data.events.items():
        columns = (each.tolist() for each in (log.participant, log.day, *log.columns.values()))
        yield tables[name].file, sorted(map(repr, zip(*columns, strict=True)))
    if plan.data.screening and data.screened is not None:
        yield plan.data.screening.file, sorted(map(repr, data.screened))
    for name, members in data.substudies.items():
        yield plan.substudies[name].file, (members.participant.tolist(), members.arm.tolist())
