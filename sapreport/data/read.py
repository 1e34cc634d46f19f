"""Reads all of a plan's files into a dataset, and reports all their problems at once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from sapreport.data.dataset import Dataset, EventLog, Members
from sapreport.data.delimited import Sheet, read_sheet
from sapreport.data.sources import Given
from sapreport.data.value_sets import STATE, UTILITY, ValueSet, read_value_set
from sapreport.data.values import BadValue, convert, local_day, match_code
from sapreport.data.weights import QUESTION, RESPONSE, answer_names, read_weights
from sapreport.errors import DataError, Problem, suggest
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import ARM, RawColumn, event_columns, raw_columns
from sapreport.plan.operations import Array, blank, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.tables import DataTable, File, ScreeningLog, Substudy
from sapreport.plan.variables import ONCE, Utility, Weights

_BLANK_ID = "the id is blank. Add it, or remove the row."


def read_data(plan: Plan, folder: Given) -> Dataset:
    """The plan's data, from where the plan says, or else from inside `folder` and nowhere else."""
    return _Reader(plan, None if folder is None else Path(str(folder))).read()


def has_data(plan: Plan) -> bool:
    """Whether the participants' file is where the plan says."""
    return (plan.folder / plan.data.participants.file).exists()


def relocated(file: str) -> Path:
    """A file's place inside a data folder: its name alone, if its path would lead outside."""
    path = Path(file)
    return Path(path.name) if path.anchor or ".." in path.parts else path


@dataclass(frozen=True)
class _Rows:
    """A sheet, with each row's participant id, where it has one."""

    sheet: Sheet
    ids: Sequence[str]

    def problem(self, row: int, header: str, message: str) -> Problem:
        who = f" (participant {self.ids[row]})" if self.ids[row] else ""
        return Problem(self.sheet.place(row, header) + who, message)


@dataclass
class _Reader:
    plan: Plan
    folder: Path | None
    problems: list[Problem] = field(default_factory=list)
    positions: dict[str, int] = field(default_factory=dict)
    values: dict[Slot, Array] = field(default_factory=dict)
    files: dict[str, Path] = field(default_factory=dict)

    def read(self) -> Dataset:
        columns, events, screened = raw_columns(self.plan), {}, None
        for name, table in self.plan.data.tables.items():
            with self._noting_problems():
                if table.time:
                    events[name] = self._read_events(name, table)
                else:
                    self._read_table(name, table, [raw for raw in columns if raw.table == name])
            if not self.positions:
                break
        if self.plan.data.screening and self.positions:
            with self._noting_problems():
                screened = self._read_screening(self.plan.data.screening)
        substudies = {}
        for name, substudy in self.plan.substudies.items():
            with self._noting_problems():
                substudies[name] = self._read_substudy(substudy)
        value_sets = {}
        for name, utility in self.plan.utilities.items():
            with self._noting_problems():
                value_sets[name] = self._read_value_set(utility)
        if self.problems:
            raise DataError(self.problems)
        ids = tuple(self.positions)
        return Dataset(ids, self.values, events, screened, self.files, substudies, value_sets)

    @contextmanager
    def _noting_problems(self) -> Iterator[None]:
        try:
            yield
        except DataError as error:
            self.problems += error.problems

    def _open(
        self, file: File | Utility | Weights, id_column: str | None, wanted: list[str]
    ) -> _Rows:
        path = self.folder / relocated(file.file) if self.folder else self.plan.folder / file.file
        self.files[file.file] = path
        if not path.exists():
            message = "there is no such file. Put it there, or name its folder with --data."
            raise DataError([Problem(str(path), message)])
        sheet = read_sheet(path, [*wanted, id_column] if id_column else wanted)
        return _Rows(sheet, sheet.column(id_column) if id_column else [""] * len(sheet.rows))

    def _read_table(self, name: str, table: DataTable, columns: list[RawColumn]) -> None:
        rows = self._open(table, table.id, [raw.header for raw in columns])
        if name == "participants":
            self.positions = {id_: at for at, id_ in enumerate(sorted(set(rows.ids) - {""}))}
            self._check_not_empty(rows)
        people = self._people(rows, table.id)
        visits = self._visits(rows, table)
        self._check_unique(rows, table.id, visits)
        for raw in columns:
            with self._noting_problems():
                here = visits == (raw.visit if table.visit else ONCE)
                cells = self._cells(rows, raw, table, here)
                values = self.values[raw.name, raw.visit] = blank(len(self.positions), raw.type)
                values[people[here & (people >= 0)]] = cells[here & (people >= 0)]
                if raw.name == ARM:
                    self._check_allocated(rows, raw, table)

    def _check_not_empty(self, rows: _Rows) -> None:
        if not rows.ids:
            self.problems.append(Problem(rows.sheet.name, "there are no rows under the header."))

    def _people(self, rows: _Rows, header: str) -> Array:
        """Each row's position among the participants, or -1."""
        people = np.array([self.positions.get(id_, -1) for id_ in rows.ids], dtype=int)
        for row in map(int, np.flatnonzero(people < 0)):
            message = _BLANK_ID
            if rows.ids[row]:
                participants = self.plan.data.participants.file
                message = f"'{rows.ids[row]}' is not an id in {participants}. Correct either file."
            self.problems.append(Problem(rows.sheet.place(row, header), message))
        return people

    def _visits(self, rows: _Rows, table: DataTable) -> Array:
        if not table.visit:
            return np.full(len(rows.ids), ONCE, dtype=object)
        by_code = {self.plan.visit_code(visit): visit for visit in self.plan.visits}

        def visit(text: str) -> str:
            if (code := match_code(text, by_code, table)) is None:
                raise BadValue(f"is not one of the plan's visits. {suggest(text, by_code)}")
            return by_code[code]

        return np.array(self._each(rows, table.visit, visit), dtype=object)

    def _check_unique(self, rows: _Rows, header: str, visits: Array) -> None:
        first: dict[tuple[str, str], int] = {}
        for row, key in enumerate(zip(rows.ids, visits, strict=True)):
            if key[0] and key[1] is not None and first.setdefault(key, row) != row:
                at = f" at visit '{key[1]}'" if key[1] else ""
                earlier = rows.sheet.numbers[first[key]]
                message = f"'{key[0]}'{at} is also in row {earlier}. Keep one row."
                self.problems.append(Problem(rows.sheet.place(row, header), message))

    def _check_allocated(self, rows: _Rows, raw: RawColumn, table: DataTable) -> None:
        fix = "Everyone in the participants table must have been randomised."
        for row, text in enumerate(rows.sheet.column(raw.header)):
            try:
                if text not in raw.levels and convert(text, raw, table) is None:
                    self.problems.append(rows.problem(row, raw.header, f"there is no arm. {fix}"))
            except BadValue:
                continue  # already reported as a wrong level
        for id_ in sorted(self.positions.keys() - set(rows.ids)):
            message = f"participant {id_} has no row, and so no arm. {fix}"
            self.problems.append(Problem(rows.sheet.name, message))

    def _each(
        self, rows: _Rows, header: str, read: Callable[[str], object], wanted: Array | None = None
    ) -> list[object]:
        """A column's values, with None and a problem for each that is bad."""
        cells = rows.sheet.column(header)
        known: dict[str, object] = {}
        for text in set(cells):
            try:
                known[text] = read(text)
            except BadValue as error:
                known[text] = error
        values = [known[text] for text in cells]
        for row, value in enumerate(values):
            if isinstance(value, BadValue):
                values[row] = None
                if wanted is None or wanted[row]:
                    self.problems.append(rows.problem(row, header, f"'{cells[row]}' {value}"))
        return values

    def _cells(self, rows: _Rows, raw: RawColumn, file: File, wanted: Array | None = None) -> Array:
        values = self._each(rows, raw.header, partial(convert, raw=raw, file=file), wanted)
        return np.array(values, dtype=blank(0, raw.type).dtype)

    def _read_events(self, name: str, log: DataTable) -> EventLog:
        assert log.time
        columns = event_columns(self.plan, name)
        rows = self._open(log, log.id, [log.time, *(raw.header for raw in columns)])
        return EventLog(
            participant=self._people(rows, log.id),
            day=np.array(self._each(rows, log.time, partial(local_day, log=log)), dtype=float),
            columns={raw.name: self._cells(rows, raw, log) for raw in columns},
            rows=np.array(rows.sheet.numbers, dtype=int),
        )

    def _read_substudy(self, study: Substudy) -> Members:
        header = study.arms.column
        raw = RawColumn(ARM, ONCE, "", header, "categorical", (), study.arms.levels)
        rows = self._open(study, study.id, [header])
        self._check_not_empty(rows)
        self._check_unique(rows, study.id, np.full(len(rows.ids), ONCE, dtype=object))
        for row in (row for row, id_ in enumerate(rows.ids) if not id_):
            self.problems.append(Problem(rows.sheet.place(row, study.id), _BLANK_ID))

        def arm(text: str) -> object:
            if (code := convert(text, raw, study)) is None:
                raise BadValue("is no arm. Everyone in a substudy must have been randomised in it.")
            return code

        arms = np.array(self._each(rows, header, arm), dtype=object)
        order = sorted(range(len(rows.ids)), key=rows.ids.__getitem__)
        people = np.array([self.positions.get(id_, -1) for id_ in rows.ids], dtype=int)
        return Members(people[order], arms[order])

    def _read_value_set(self, utility: Utility | Weights) -> ValueSet:
        if isinstance(utility, Weights):
            sheet = self._open(utility, None, [QUESTION, RESPONSE, utility.column]).sheet
            wanted = answer_names(self.plan.instrument(utility.questionnaire))
            return read_weights(sheet, wanted, utility.column)
        sheet = self._open(utility, None, [STATE, UTILITY]).sheet
        digits = [each.values() for each in self.plan.dimensions(utility.questionnaire).values()]
        return read_value_set(sheet, digits, banded=bool(utility.covariates))

    def _read_screening(self, log: ScreeningLog) -> Array:
        rows = self._open(log, log.id, [log.column])
        levels = log.reasons | ({log.randomised: ""} if log.randomised else {})
        raw = RawColumn("reason", ONCE, "screening", log.column, "categorical", (), levels)

        def reason(text: str) -> object:
            code = convert(text, raw, log)
            if code is None and log.randomised:
                raise BadValue(f"is neither a reason nor '{log.randomised}'. Fill it in.")
            return None if code == log.randomised else code

        earlier = len(self.problems)
        reasons = np.array(self._each(rows, log.column, reason), dtype=object)
        if len(self.problems) == earlier:
            self._check_screening(rows, log, is_missing(reasons))
        return reasons

    def _check_screening(self, rows: _Rows, log: ScreeningLog, randomised: Array) -> None:
        if randomised.sum() != len(self.positions):
            message = (
                f"{len(randomised)} were assessed and {(~randomised).sum()} excluded, which leaves "
                f"{randomised.sum()}, but {self.plan.data.participants.file} has "
                f"{len(self.positions)} participants. Give everyone not randomised a reason."
            )
            self.problems.append(Problem(rows.sheet.name, message))
        if not log.id:
            return
        self._check_unique(rows, log.id, np.full(len(rows.ids), ONCE, dtype=object))
        for row, id_ in enumerate(rows.ids):
            if randomised[row] != (id_ in self.positions):
                states = ("randomised", "not") if randomised[row] else ("excluded", "also")
                message = "this person was {}, but is {} in the participants table. Correct either."
                self.problems.append(rows.problem(row, log.column, message.format(*states)))
