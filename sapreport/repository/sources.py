"""Opens a trial's source tables, and finds each participant's rows in them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from sapreport.data.cells import Cell, Column, Extract, is_blank, shown
from sapreport.data.identifiers import Lookalikes, read_ids
from sapreport.data.levels import match_code
from sapreport.data.numbers import read_number
from sapreport.data.opening import Source, open_sheet
from sapreport.errors import DataError, Problem
from sapreport.plan.variables import ONCE
from sapreport.repository.fields import Field
from sapreport.repository.mapping import Mapping, SourceTable
from sapreport.repository.queries import Desk, Fault, Subject


@dataclass
class Table:
    """A source table. `rows` has each participant's row at each visit, or at `ONCE` if wide."""

    name: str
    given: SourceTable
    id: str
    sheet: Extract
    rows: dict[str, dict[str, int]] = field(default_factory=dict)

    def place(self, row: int | None = None, headers: Iterable[str] = ()) -> str:
        """A file, row and column, as the trial's custodian would look for them."""
        file = self.given.file + (f", sheet {self.sheet.title}" if self.given.sheet else "")
        number = None if row is None else self.sheet.numbers[row]
        return Problem.at(file, "", number, " + ".join(headers)).where


def reworded(message: str) -> str:
    """A reader's message, about a mapping in place of a plan."""
    return message.replace("plan's levels", "codes in the mapping").replace("plan", "mapping")


def source_files(mapping: Mapping) -> list[str]:
    """The files that a mapping reads, from the trial's folder."""
    files = (file for each in mapping.tables.values() for file in (each.file, each.dictionary))
    return sorted(set(filter(None, files)))


def open_tables(folder: Path, mapping: Mapping, fields: Iterable[Field]) -> dict[str, Table]:
    """The mapped columns of every table. A file or column that cannot be had is an error."""
    read = [each for one in fields for each in one.columns.values()]
    tables, problems = {}, list[Problem]()
    for name, given in mapping.tables.items():
        path, id_ = folder / given.file, given.id or mapping.id
        wanted = [header for table, headers in read if table == name for header in headers]
        dictionary = folder / given.dictionary if given.dictionary else None
        source = Source(str(path), path, given.sheet, dictionary, given.redcap)
        if absent := [each for each in (path, dictionary) if each and not each.is_file()]:
            message = "there is no such file. Put it there, or correct `sources` or the mapping."
            problems += [Problem(str(each), message) for each in absent]
            continue
        try:
            sheet = open_sheet(source, [id_, *filter(None, [given.visit]), *wanted])
        except DataError as error:
            problems += error.problems
            continue
        problems += sheet.problems
        if not sheet.numbers and not sheet.problems:
            problems.append(Problem(str(path), "there are no rows under the header."))
        tables[name] = Table(name, given, id_, sheet)
    if problems:
        raise DataError(Problem(each.where, reworded(each.message)) for each in problems)
    return tables


def merge(tables: dict[str, Table], visits: Collection[str], desk: Desk) -> list[str]:
    """Fill in each table's `rows`, and return the participants, who are those of the first."""
    first, *others = tables.values()
    ids = sorted(_Merge(first, visits, desk, None).run())
    for table in others:
        _Merge(table, visits, desk, (set(ids), Lookalikes(ids), first.given.file)).run()
    return ids


@dataclass
class _Merge:
    """The placing of one table's rows. A row that cannot be placed is queried and left out."""

    table: Table
    visits: Collection[str]
    desk: Desk
    known: tuple[set[str], Lookalikes, str] | None

    def run(self) -> set[str]:
        table, sheet = self.table, self.table.sheet
        written, faults, doubts = read_ids(sheet, table.id)
        if found := dict.fromkeys(
            each.summary or each.message for each in [*sheet.queries, *doubts]
        ):
            doubt = Fault(reworded(f"is in doubt: {'; '.join(found)}."), False, True)
            self.desk.raise_query(Subject("", ONCE, table.name, ""), table.place(), doubt)
        keys = (table.id, table.given.visit)
        others = [each.cells for name, each in sheet.columns.items() if name not in keys]
        people, claims = set(), dict[tuple[str, str], list[int]]()
        for row, text in enumerate(written):
            if (id_ := self._id(row, text, row in faults)) is None:
                continue
            people.add(id_)
            if table.given.visit and all(is_blank(cells[row]) for cells in others):
                continue
            if (visit := self._visit(row, text) if table.given.visit else ONCE) is not None:
                claims.setdefault((visit, id_), []).append(row)
        for (visit, id_), rows in claims.items():
            table.rows.setdefault(visit, {})[id_] = rows[0]
            for row in rows if len(rows) > 1 else ():
                self._repeated(row, written[row], next(each for each in rows if each != row))
        return people

    def _about(self, row: int, id_: str, key: str) -> tuple[Subject, str]:
        table = self.table
        header = table.id if key == "id" else table.given.visit or ""
        found = id_ if key == "id" else shown(table.sheet.columns[header].cells[row])
        variable = f"{table.name}.{table.sheet.numbers[row]}.{key}"
        return Subject(id_, ONCE, variable, found), header

    def _settle(self, row: int, id_: str, key: str, fault: Fault | None) -> str | None:
        """The change that a resolution makes. With none, any fault is queried."""
        if fault is None and not self.desk.resolutions:
            return None
        subject, header = self._about(row, id_, key)
        if (change := self.desk.change_to(subject)) is not None:
            self.desk.apply(subject, self.table.place(row, [header]), fault)
        elif fault:
            self._query(row, id_, key, fault)
        return change

    def _query(self, row: int, id_: str, key: str, fault: Fault) -> None:
        subject, header = self._about(row, id_, key)
        self.desk.raise_query(subject, self.table.place(row, [header]), fault)

    def _id_fault(self, id_: str) -> Fault | None:
        if is_blank(id_):
            return Fault("is not an id.")
        if self.known and id_ not in self.known[0]:
            near = "".join(f" '{each}' is." for each in self.known[1].of(id_)[:1])
            return Fault(f"is not an id in {self.known[2]}.{near}")
        return None

    def _id(self, row: int, text: str, is_unsafe: bool) -> str | None:
        fault = Fault("cannot be trusted as an id.") if is_unsafe else self._id_fault(text)
        if (change := self._settle(row, text, "id", fault)) is None:
            return None if fault else text
        if change and (fault := self._id_fault(change)):
            self._query(row, text, "id", fault)
            return None
        return change or None

    def _visit(self, row: int, id_: str) -> str | None:
        column = self.table.sheet.columns[self.table.given.visit or ""]
        fault = Fault("is not one of the visits in the mapping.")
        visit = _named(column.cells[row], column, self.visits)
        if (change := self._settle(row, id_, "visit", None if visit else fault)) is None:
            return visit
        if (visit := _named(change, column, self.visits)) is None and change:
            self._query(row, id_, "visit", fault)
        return visit

    def _repeated(self, row: int, id_: str, other: int) -> None:
        number, is_long = self.table.sheet.numbers[other], bool(self.table.given.visit)
        fault = Fault(f"is also in row {number}{' for this participant' * is_long}.")
        self._query(row, id_, "visit" if is_long else "id", fault)


def _named(cell: Cell, column: Column, visits: Collection[str]) -> str | None:
    """The visit that a cell names by its code, or else by the file's label for it."""
    text = shown(cell)
    if text in visits:
        return text
    label = column.labels.get(cell, "") if isinstance(cell, str | int | float) else ""
    return match_code(text, read_number(text, "."), visits) or match_code(label, None, visits)
