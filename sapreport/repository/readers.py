"""Gives each participant's cell for a field, and judges what a cell is worth."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from sapreport.data.cells import BadValue, Cell, Column, Extract, Unreadable, fold, is_blank, shown
from sapreport.data.numbers import read_number
from sapreport.data.spelling import settle
from sapreport.data.values import Converter, Value, outside_range
from sapreport.errors import listed
from sapreport.plan.expressions import EPOCH, Fetch, Slot
from sapreport.plan.layout import RawColumn
from sapreport.plan.operations import Array
from sapreport.plan.tables import File
from sapreport.plan.variables import ONCE
from sapreport.repository.fields import Field
from sapreport.repository.queries import Fault
from sapreport.repository.sources import Table, reworded

_EARLIEST = date(1880, 1, 1)
_MOST_DAYS = 700_000
_NO_RESULT = Unreadable("", "cannot be worked out, as with a division by zero.")


@dataclass(frozen=True)
class Reader:
    """A field's cells at one visit, one for each participant.

    `place` says where a participant's cell is, or with None where they all are.
    """

    field: Field
    cells: list[Cell]
    converter: Converter
    place: Callable[[int | None], str]

    def judge(self, cell: Cell) -> tuple[Value, Fault | None]:
        """A cell's value in the repository's codes and units. An impossible one is missing."""
        rule, meaning = self.field.rule, self.field.meaning
        try:
            value = self.converter.convert(cell)
        except BadValue as error:
            return None, Fault(reworded(str(error)))
        if value is not None and rule.codes:
            value = rule.codes[str(value)]
        if value is None or meaning.levels:
            return value, self._doubt(cell)
        number = float(f"{float(value) * (1 if rule.multiply is None else rule.multiply):.13g}")
        if problem := self._impossible(number):
            return None, Fault(problem)
        if meaning.usual and outside_range(number, meaning.usual):
            return number, Fault(self._outside(number, meaning.usual, "usual"), False, True)
        return number, self._doubt(cell)

    def corrected(self, text: str) -> Cell:
        """A correction as a cell. A decimal point is one whatever mark the source uses."""
        number = read_number(text, ".") if self.converter.raw.type == "continuous" else None
        return text if number is None else number

    def _impossible(self, number: float) -> str:
        field, limits = self.field, self.field.meaning.range
        if field.type == "date" and not _EARLIEST <= EPOCH + timedelta(number) <= date.today():
            return f"is in the future or before {_EARLIEST.year}."
        if field.answers and number not in field.answers:
            return (
                f"is not a code of this item, which takes {listed(map(str, field.answers), 'or')}."
            )
        if limits and outside_range(number, limits):
            return self._outside(number, limits, "possible")
        return ""

    def _outside(self, number: float, limits: tuple[float | None, float | None], word: str) -> str:
        side = (
            outside_range(number, limits).replace("plan's ", "").replace("value", f"{word} value")
        )
        if self.field.rule.multiply is None:
            return f"is {side}."
        if self.field.is_private:
            return f"is, once converted, {side}."
        return f"becomes {number:g}, which is {side}."

    def _doubt(self, cell: Cell | None) -> Fault | None:
        doubts = self.converter.doubts.items()
        found = [f"{summary}. {more}".strip() for (at, summary), more in doubts if at == cell]
        return Fault(reworded(f"is in doubt: {' '.join(found)}"), False, True) if found else None

    @property
    def column_doubt(self) -> Fault | None:
        """What is doubtful about the whole column, once its cells have been judged."""
        return self._doubt(None)


def _raw(field: Field, header: str) -> RawColumn:
    """What the source's cells are, before any recoding."""
    codes, levels = field.rule.codes, field.meaning.levels or {}
    missing = (*field.rule.missing, *(code for code, to in (codes or {}).items() if to is None))
    if codes:
        levels = {code: levels.get(to, code) for code, to in codes.items() if to is not None}
    kind = "categorical" if codes else field.type
    return RawColumn(field.name, ONCE, "", header, kind, (), levels, missing=missing)


def column_readers(table: Table, fields: Iterable[Field], ids: list[str]) -> dict[Slot, Reader]:
    """A reader for each field and visit that a table holds."""
    wanted = {
        (field.name, visit): (field, headers, _raw(field, repr((field.name, headers))))
        for field in fields
        for visit, (name, headers) in field.columns.items()
        if name == table.name
    }
    distinct = {raw.header: (field, headers, raw) for field, headers, raw in wanted.values()}
    columns = {key: _column(table, *each) for key, each in distinct.items()}
    raws = [raw for _, _, raw in distinct.values()]
    spelling = settle(table.given, replace(table.sheet, columns=columns), raws)
    return {
        slot: _reader(
            table, field, headers, slot[1], ids, Converter(raw, columns[raw.header], spelling)
        )
        for slot, (field, headers, raw) in wanted.items()
    }


def _column(table: Table, field: Field, headers: tuple[str, ...], raw: RawColumn) -> Column:
    """A source column, or one made by joining several or by taking a part of each cell."""
    rule, parts = field.rule, [table.sheet.columns[header] for header in headers]
    if len(parts) == 1 and not rule.pattern:
        return parts[0]
    missing = set(map(fold, (*raw.missing, *table.given.missing)))

    def made(cells: tuple[Cell, ...]) -> Cell:
        text = rule.join.join(map(shown, cells))
        gaps = [is_blank(cell) or fold(shown(cell)) in missing for cell in cells]
        if all(gaps):
            return cells[0]
        if any(gaps) or any(isinstance(cell, Unreadable) for cell in cells):
            return Unreadable(text, "has a part that is missing or cannot be read.")
        if not rule.pattern:
            return text
        if found := re.fullmatch(rule.pattern, text):
            kept = [found[field.part]] if field.part else found.groups()
            return rule.join.join(filter(None, kept)).strip()
        return Unreadable(text, "does not have the form that the others have.")

    return Column([made(cells) for cells in zip(*(each.cells for each in parts), strict=True)])


def _reader(
    table: Table, field: Field, headers: tuple[str, ...], visit: str, ids: list[str], by: Converter
) -> Reader:
    source = by.column.cells
    if table.given.visit and visit == ONCE:
        found = [_agreed(source, [r[id_] for r in table.rows.values() if id_ in r]) for id_ in ids]
        rows, cells = [row for row, _ in found], [cell for _, cell in found]
    else:
        rows = list(map(table.rows.get(visit if table.given.visit else ONCE, {}).get, ids))
        cells = ["" if row is None else source[row] for row in rows]
    return Reader(
        field, cells, by, lambda at: table.place(None if at is None else rows[at], headers)
    )


def _agreed(source: list[Cell], rows: list[int]) -> tuple[int | None, Cell]:
    """The one value that a participant's rows of a long table hold, and where it first is."""
    filled = sorted(row for row in rows if not is_blank(source[row]))
    if not filled:
        return min(rows, default=None), ""
    if len(texts := sorted({shown(source[row]) for row in filled})) > 1:
        return filled[0], Unreadable(" / ".join(texts), "differs between the participant's rows.")
    return filled[0], source[filled[0]]


def derived_reader(field: Field, cells: list[Cell]) -> Reader:
    """A reader for values that were worked out, so that they are judged as any others are."""
    spelling = settle(File(file=field.name), Extract("", [], {}), [])
    converter = Converter(_raw(field, field.name), Column(cells), spelling)
    return Reader(field, cells, converter, lambda _: "Worked out from other columns")


def evaluated(field: Field, visit: str, fetch: Fetch, size: int) -> list[Cell]:
    """The cells that a field's expression or cases give."""
    results = [np.broadcast_to(term.evaluate(fetch), size) for term in field.terms[visit]]
    if not field.rule.cases:
        return as_cells(results[0], field.type)
    cells: list[Cell] = [Unreadable("", "meets none of the cases in the mapping.")] * size
    for level, holds in reversed(list(zip(field.rule.cases, results, strict=True))):
        for at in np.flatnonzero(holds != 0).tolist():
            cells[at] = level if holds[at] == 1 else "" if np.isnan(holds[at]) else _NO_RESULT
    return cells


def as_cells(values: Array, kind: str) -> list[Cell]:
    """Numbers, dates in days or levels as cells."""

    def cell(value: Value) -> Cell:
        if value is None or value != value:
            return ""
        if isinstance(value, str):
            return value
        if abs(value) > (_MOST_DAYS if kind == "date" else 1e300):
            return _NO_RESULT
        return str(EPOCH + timedelta(value)) if kind == "date" else float(f"{value:.12g}")

    return [cell(value) for value in values.tolist()]
