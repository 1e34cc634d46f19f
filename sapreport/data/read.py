"""Reads all of a plan's files into a dataset, and finds all their problems at once."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from sapreport.data import others, tables
from sapreport.data.cells import Extract
from sapreport.data.dataset import Dataset, EventLog
from sapreport.data.delimited import Sheet
from sapreport.data.identifiers import Lookalikes, read_ids
from sapreport.data.opening import open_sheet
from sapreport.data.rows import Findings, Rows
from sapreport.data.sources import Given, Locator, locate
from sapreport.data.spelling import settle
from sapreport.data.tables import Origin, People
from sapreport.data.value_sets import STATE, ValueSet, is_value_column, read_value_set
from sapreport.data.weights import QUESTION, RESPONSE, answer_names, read_weights
from sapreport.errors import DataError
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import WHOLE, RawColumn, event_columns, raw_columns, time_column
from sapreport.plan.operations import Array, blank
from sapreport.plan.schema import Plan
from sapreport.plan.tables import DataTable, File
from sapreport.plan.variables import Utility, Weights


@dataclass(frozen=True)
class Reading:
    """A dataset in which whatever could not be read is missing, and the account of it.

    `unread` has the ids of those whose value could not be read, for each raw value, and under
    `WHOLE` for each event log and value set. `origins` say where values came from. `names` has the
    plan's name for each table that messages name.
    """

    dataset: Dataset
    findings: Findings
    hashes: dict[str, str]
    unread: dict[Slot, set[str]]
    origins: dict[Slot, Origin]
    names: dict[str, str]


@dataclass(frozen=True)
class Unwanted:
    """What is never to be asked of a file: raw values by name, event logs and their columns (as
    ``log.column``), and substudies' arms. A table that holds nothing else is not opened.
    """

    values: frozenset[str] = frozenset()
    events: frozenset[str] = frozenset()
    substudy_arms: bool = False


def read_data(plan: Plan, given: Given, unwanted: Unwanted | None = None) -> Reading:
    """The plan's data, from where the plan says, or else from what is `given` in its place."""
    return _Reader(plan, locate(plan, given), unwanted or Unwanted()).read()


def has_data(plan: Plan) -> bool:
    """Whether the participants' file is where the plan says."""
    return (plan.folder / plan.data.participants.file).exists()


@dataclass
class _Reader:
    plan: Plan
    locator: Locator
    unwanted: Unwanted
    findings: Findings = field(default_factory=Findings)
    people: People = field(default_factory=lambda: People({}, Lookalikes(()), "", is_whole=False))
    values: dict[Slot, Array] = field(default_factory=dict)
    events: dict[str, EventLog] = field(default_factory=dict)
    unread: dict[Slot, set[str]] = field(default_factory=dict)
    origins: dict[Slot, Origin] = field(default_factory=dict)
    files: dict[str, Path] = field(default_factory=dict)
    hashes: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    def read(self) -> Reading:
        plan, columns = self.plan, raw_columns(self.plan)
        for name, table in plan.data.tables.items():
            own = [r for r in columns if r.table == name and r.name not in self.unwanted.values]
            if table.time and name not in self.unwanted.events:
                self._read_events(name, table)
            elif own or name == "participants":
                self._read_table(name, table, own)
        screened, substudies, value_sets = None, {}, {}
        if log := plan.data.screening:
            raw = others.reason_column(log)
            if rows := self._open(log, log.id, [raw]):
                screened = others.read_screening(rows, log, raw, self.people)
        for name, study in plan.substudies.items():
            raw = others.arm_column(study)
            if rows := self._open(study, study.id, [] if self.unwanted.substudy_arms else [raw]):
                substudies[name] = others.read_substudy(rows, study, raw, self.people)
        for name, utility in plan.utilities.items():
            self.unread[name, WHOLE] = set(self.people.positions)
            with self._noting_problems():
                value_sets[name] = self._read_value_set(utility)
                del self.unread[name, WHOLE]
        self._record_price_lists()
        ids = tuple(self.people.positions)
        data = Dataset(ids, self.values, self.events, screened, self.files, substudies, value_sets)
        return Reading(data, self.findings, self.hashes, self.unread, self.origins, self.names)

    def _record_price_lists(self) -> None:
        """Files of unit costs lie with the plan, and are read when the costs are derived."""
        for measure in self.plan.measures.values():
            name = (use := measure.declared.resource_use) and use.file
            if name and (path := self.plan.folder / name).is_file():
                self.files[name], self.hashes[name] = path, self.locator.hash_of(path)

    @contextmanager
    def _noting_problems(self) -> Iterator[None]:
        try:
            yield
        except DataError as error:
            self.findings.errors += error.problems

    def _sheet(
        self, file: File, wanted: Sequence[str], also: Callable[[str], bool] = lambda _: False
    ) -> Extract:
        source = self.locator.source(file)
        sheet = open_sheet(source, wanted, also)
        called = file.file + sheet.name.removeprefix(source.name)
        self.names |= {source.name: file.file, sheet.name: called}
        if isinstance(source.data, Path):
            self.files[file.file] = source.data
            self.hashes[file.file] = self.locator.hash_of(source.data)
        else:
            read = self.hashes.get(file.file, "") + repr(sheet.columns)
            self.hashes[file.file] = hashlib.sha256(read.encode()).hexdigest()
        if file.dictionary and source.dictionary:
            self.files[file.dictionary] = source.dictionary
            self.hashes[file.dictionary] = self.locator.hash_of(source.dictionary)
        return sheet

    def _open(self, file: File, id_column: str | None, columns: list[RawColumn]) -> Rows | None:
        """A table's rows. Without its column of ids, its other columns can still be checked."""
        wanted = [*filter(None, [id_column]), *(raw.header for raw in columns)]
        with self._noting_problems():
            sheet = self._sheet(file, wanted)
            self.findings.errors += sheet.problems
            self.findings.queries += sheet.queries
            rows = Rows(
                sheet, [""] * len(sheet.numbers), settle(file, sheet, columns), self.findings
            )
            if id_column is None or id_column not in sheet.columns:
                return rows
            ids, faults, queries = read_ids(sheet, id_column)
            rows = replace(rows, ids=ids)
            self.findings.queries += queries
            for row, fault in faults.items():
                rows.fail_id(row, id_column, fault)
            return rows
        return None

    def _read_table(self, name: str, table: DataTable, columns: list[RawColumn]) -> None:
        visit = [tables.visit_column(self.plan, table)] if table.visit else []
        marker = [RawColumn("", "", name, table.only_with, "text", ())] if table.only_with else []
        rows = self._open(table, table.id, [*visit, *marker, *columns])
        if rows and name == "participants":
            self.people = tables.participants(rows, table)
        read = tables.read_table(self.plan, rows, table, columns, self.people) if rows else {}
        for raw in columns:
            slot, everyone = (raw.name, raw.visit), self.people.positions
            if slot in read:
                self.values[slot], self.unread[slot], self.origins[slot] = read[slot]
            else:
                self.values[slot], self.unread[slot] = blank(len(everyone), raw.type), set(everyone)

    def _read_events(self, name: str, log: DataTable) -> None:
        columns, time = event_columns(self.plan, name), time_column(self.plan, name)
        columns = [raw for raw in columns if f"{name}.{raw.name}" not in self.unwanted.events]
        if rows := self._open(log, log.id, [*filter(None, [time]), *columns]):
            is_shared = bool(self.plan.sharing(log)) or rows.sheet.entries is not None
            read = tables.read_events(rows, log, time, columns, self.people, is_shared)
            self.events[name], self.unread[name, WHOLE] = read
            self.origins[name, WHOLE] = Origin(rows.sheet.name)
            return
        nobody = np.zeros(0, dtype=int)
        empty = {raw.name: blank(0, raw.type) for raw in columns}
        self.events[name] = EventLog(nobody, blank(0, "date"), empty, nobody)
        self.unread[name, WHOLE] = set(self.people.positions)

    def _read_value_set(self, utility: Utility | Weights) -> ValueSet:
        if isinstance(utility, Weights):
            sheet = self._values(utility, [QUESTION, RESPONSE, utility.column])
            wanted = answer_names(self.plan.instrument(utility.questionnaire))
            return read_weights(sheet, wanted, utility.column)
        sheet = self._values(utility, [STATE])
        digits = [each.values() for each in self.plan.dimensions(utility.questionnaire).values()]
        return read_value_set(sheet, digits, banded=bool(utility.covariates))

    def _values(self, source: Utility | Weights, wanted: list[str]) -> Sheet:
        found = self._sheet(File(file=source.file, sheet=source.sheet), wanted, is_value_column)
        if found.problems:
            raise DataError(found.problems)
        return Sheet.of(found.name, list(found.columns), found.columns.values(), found.numbers)
