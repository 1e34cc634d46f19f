"""Turns one trial's source files into the repository's values and queries. It stores nothing."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from sapreport.data.cells import Absent, Cell, is_blank, shown
from sapreport.derive.forms import score_instrument
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import ARM
from sapreport.plan.operations import Array, blank
from sapreport.repository.fields import Field
from sapreport.repository.mapping import Mapping
from sapreport.repository.queries import Desk, Fault, Resolution, Subject
from sapreport.repository.readers import (
    Reader,
    as_cells,
    column_readers,
    derived_reader,
    evaluated,
)
from sapreport.repository.settings import Settings, item_attribute
from sapreport.repository.sources import merge, open_tables

_NO_ARM = Fault("is blank, so the participant has no arm.")


@dataclass(frozen=True)
class Mapped:
    """A trial in the repository's terms. Each of `values` has an entry for each of `ids`.

    Those whose arm is missing are not loaded.
    """

    ids: list[str]
    values: dict[Slot, Array]
    desk: Desk


def transform(
    settings: Settings,
    mapping: Mapping,
    fields: dict[str, Field],
    folder: Path,
    resolutions: Iterable[Resolution],
) -> Mapped:
    """Read the files in `folder` afresh, with the resolutions applied."""
    desk = Desk({each.subject: each for each in resolutions})
    tables = open_tables(folder, mapping, fields.values())
    work = _Work(settings, merge(tables, mapping.visits, desk), desk)
    for table in tables.values():
        work.readers |= column_readers(table, fields.values(), work.ids)
    for each in fields.values():
        for visit in each.visits:
            work.settle(each, visit)
    for each in fields.values():
        for visit in each.required:
            work.require(each, visit)
    for group in (each for each in settings.classes.values() if each.accrues):
        work.fill_zeros([fields[name] for name in group.attributes if name in fields])
    stored = {slot: values for slot, values in work.values.items() if fields[slot[0]].is_stored}
    return Mapped(work.ids, stored, desk)


@dataclass
class _Work:
    """`blanks` says which values are missing because nothing at all was written."""

    settings: Settings
    ids: list[str]
    desk: Desk
    readers: dict[Slot, Reader] = field(default_factory=dict)
    values: dict[Slot, Array] = field(default_factory=dict)
    blanks: dict[Slot, Array] = field(default_factory=dict)
    scores: dict[Slot, dict[str, Array]] = field(default_factory=dict)

    def settle(self, field: Field, visit: str) -> None:
        """Give a field its values at a visit, and raise or answer the queries on them."""
        slot = (field.name, visit)
        if slot not in self.readers:
            self.readers[slot] = derived_reader(field, self._derived(field, visit))
        reader = self.readers[slot]
        verdicts = {cell: self._judge(reader, cell) for cell in sorted(set(reader.cells), key=repr)}
        values = self.values[slot] = blank(len(self.ids), field.type)
        values[:] = [verdicts[cell][0] for cell in reader.cells]
        empty = {cell for cell in verdicts if is_blank(cell) and not isinstance(cell, Absent)}
        self.blanks[slot] = np.array([cell in empty for cell in reader.cells], dtype=bool)
        answered = {each.participant for each in self.desk.resolutions if each[1:3] == slot[::-1]}
        faulty = {cell for cell, (_, fault) in verdicts.items() if fault}
        for at, cell in enumerate(reader.cells if faulty or answered else ()):
            if cell in faulty or self.ids[at] in answered:
                self._query(reader, visit, at, verdicts[cell][1])
        if doubt := reader.column_doubt:
            self.desk.raise_query(Subject("", visit, field.name, ""), reader.place(None), doubt)

    def _judge(self, reader: Reader, cell: Cell) -> tuple[float | str | None, Fault | None]:
        value, fault = reader.judge(cell)
        return value, fault or (_NO_ARM if value is None and reader.field.name == ARM else None)

    def _subject(self, reader: Reader, visit: str, at: int) -> Subject:
        return Subject(self.ids[at], visit, reader.field.name, shown(reader.cells[at]))

    def _query(self, reader: Reader, visit: str, at: int, fault: Fault | None) -> None:
        subject, place = self._subject(reader, visit, at), reader.place(at)
        slot, private = (reader.field.name, visit), reader.field.is_private
        if (change := self.desk.change_to(subject)) is not None:
            self.desk.apply(subject, place, fault, private)
            value, fault = self._judge(reader, reader.corrected(change)) if change else (None, None)
            self.values[slot][at], self.blanks[slot][at] = value, False
            fault = fault if fault and fault.blocking else None
        if fault:
            self.desk.raise_query(subject, place, fault, private)

    def _derived(self, field: Field, visit: str) -> list[Cell]:
        if visit in field.terms:
            return evaluated(field, visit, self.values.__getitem__, len(self.ids))
        name, score = field.meaning.scored_by
        if (name, visit) not in self.scores:
            instrument = self.settings.instruments[name]
            slots = {item: (item_attribute(name, item), visit) for item in instrument.answers}
            items = {item: self.values[slot] for item, slot in slots.items() if slot in self.values}
            self.scores[name, visit] = score_instrument(instrument, items)
        return as_cells(self.scores[name, visit][score], field.type)

    def require(self, field: Field, visit: str) -> None:
        """Query each value that breaks its field's condition. A missing value breaks none."""
        holds = field.required[visit].evaluate(self.values.__getitem__)
        reader = self.readers[field.name, visit]
        fault = Fault(f"breaks the rule that {field.rule.require}.", confirmable=True)
        for at in np.flatnonzero(np.broadcast_to(holds == 0, len(self.ids))).tolist():
            subject = self._subject(reader, visit, at)
            self.desk.raise_query(subject, reader.place(at), fault, field.is_private)

    def fill_zeros(self, together: list[Field]) -> None:
        """Of counts that accrue together, a blank is 0 if any other is recorded at that visit."""
        for visit in together[0].visits if together else ():
            slots = [(each.name, visit) for each in together]
            is_returned = ~np.isnan([self.values[slot] for slot in slots]).all(axis=0)
            for slot in slots:
                self.values[slot][is_returned & self.blanks[slot]] = 0
