"""The rows of one table: whose they are, and their values with all that is wrong in them."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sapreport.data.cells import BadValue, Cell, Extract, is_blank, shown
from sapreport.data.spelling import Spelling
from sapreport.data.values import Converter, Value
from sapreport.errors import Problem
from sapreport.plan.layout import ARM, RawColumn
from sapreport.plan.operations import Array, blank

_MOST_ARM_ROWS = 3

Read = Callable[[Converter, Cell], Value]


@dataclass
class Findings:
    """What stops a build, and what only needs a look."""

    errors: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class Rows:
    """A sheet, with each row's participant id where it has one."""

    sheet: Extract
    ids: Sequence[str]
    spelling: Spelling
    findings: Findings

    @property
    def everyone(self) -> Array:
        """The position of every row."""
        return np.arange(len(self.ids))

    def fail(self, row: int, header: str, message: str) -> None:
        """Record an error in a participant's cell."""
        self.findings.errors.append(self.sheet.problem(row, header, message, self.ids[row]))

    def fail_id(self, row: int, header: str, message: str) -> None:
        """Record an error in an id."""
        problem = self.sheet.problem(row, header, message)
        self.findings.errors.append(replace(problem, participant=self.ids[row]))

    def with_values(self, headers: Sequence[str]) -> Array:
        """Whether each row has anything in some columns."""
        found = np.zeros(len(self.ids), dtype=bool)
        for header in self.sheet.columns.keys() & set(headers):
            found |= np.array([not is_blank(c) for c in self.sheet.columns[header].cells], bool)
        return found

    def check_unique(self, header: str, keys: Sequence[Hashable], fix: str = "") -> None:
        """Record each row whose id and key an earlier row has. A key of None is not judged."""
        first: dict[tuple[str, Hashable], int] = {}
        for row, (id_, key) in enumerate(zip(self.ids, keys, strict=True)):
            if id_ and key is not None and first.setdefault((id_, key), row) != row:
                at = f" at visit '{key}'" if key and isinstance(key, str) else ""
                earlier = self.sheet.numbers[first[id_, key]]
                self.fail_id(
                    row, header, f"'{id_}'{at} is also in row {earlier}. Keep one row.{fix}"
                )

    def values(
        self, raw: RawColumn, rows: Array, read: Read = Converter.convert
    ) -> tuple[Array, Array]:
        """A column's values in some rows, and which could not be read and so are left missing."""
        values, is_bad = blank(len(rows), raw.type), np.zeros(len(rows), dtype=bool)
        if raw.header not in self.sheet.columns:
            return values, ~is_bad
        converter = Converter(raw, self.sheet.columns[raw.header], self.spelling)
        places: dict[Cell, list[int]] = {}
        for at, row in enumerate(rows.tolist()):
            places.setdefault(converter.column.cells[row], []).append(at)
        faults: dict[Cell, str] = {}
        for cell, where in places.items():
            try:
                values[where] = read(converter, cell)
            except BadValue as error:
                faults[cell], is_bad[where] = f"'{shown(cell)}' {error}", True
        self._report(raw, {cell: rows[places[cell]] for cell in faults}, faults)
        for (doubted, summary), detail in converter.doubts.items():
            doubtful = None if doubted is None else rows[places.get(doubted, [])]
            self._query(raw, doubtful, summary, detail)
        return values, is_bad

    def _report(self, raw: RawColumn, rows: dict[Cell, Array], faults: dict[Cell, str]) -> None:
        """An arm's code that is wrong throughout is named once: its rows would list that arm."""
        named = []
        for cell, message in faults.items():
            if raw.name == ARM and len(rows[cell]) > _MOST_ARM_ROWS and not is_blank(cell):
                problem = Problem.at(self.sheet.name, message, None, raw.header, shown(cell))
                self.findings.errors.append(problem)
            else:
                named += [(row, message) for row in rows[cell].tolist()]
        for row, message in sorted(named):
            self.fail(row, raw.header, message)

    def _query(self, raw: RawColumn, rows: Array | None, summary: str, detail: str) -> None:
        message, sheet = f"{summary}. {detail}".strip(), self.sheet
        if rows is None:
            found = [Problem.at(sheet.name, message, column=raw.header)]
        else:
            found = [sheet.problem(r, raw.header, message, self.ids[r]) for r in rows.tolist()]
        self.findings.queries += [problem.as_query(summary) for problem in found]
