"""Where a participant's values came from, and whether they could all be read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from sapreport.data.read import Reading
from sapreport.derive.trial import TrialData
from sapreport.errors import Problem
from sapreport.plan.expressions import EPOCH, Slot
from sapreport.plan.layout import ANY_ITEM, ARM, WHOLE, item_name
from sapreport.plan.operations import Array
from sapreport.plan.scopes import formulas, harmonised_from, participant_scope
from sapreport.plan.variables import ONCE, Measure


def written(value: float | str | None, kind: str) -> str:
    """A value as a query shows it."""
    if value is None or value != value:
        return "missing"
    if isinstance(value, str):
        return value
    is_date = kind == "date" and -700_000 < value < 2_900_000
    return str(EPOCH + timedelta(int(value))) if is_date else f"{value:.12g}"


@dataclass(frozen=True)
class Evidence:
    """A trial's data, with the account of their reading."""

    data: TrialData
    reading: Reading

    def unsure(self, slots: Iterable[Slot]) -> Array:
        """For whom any of some values rests on one that could not be read."""
        ids: set[str] = set()
        if self.reading.findings.errors:
            seen, waiting = set(), list(slots)
            while waiting:
                if (slot := waiting.pop()) not in seen:
                    seen.add(slot)
                    ids |= self.reading.unread.get(slot, set())
                    waiting += self._needs(*slot)
        return np.array([id_ in ids for id_ in self.data.raw.ids], dtype=bool)

    def _needs(self, name: str, visit: str) -> Iterator[Slot]:
        plan = self.data.plan
        if visit == WHOLE:
            return
        if name.endswith(item_name("", ANY_ITEM)):
            yield from self._items(name.removesuffix(item_name("", ANY_ITEM)), visit)
        if (measure := plan.measures.get(name)) is None:
            return
        if len(measure.arms) < len(plan.arms.levels):
            yield ARM, ONCE
        if measure.declared.population:
            where = plan.populations[measure.declared.population].where
            yield from participant_scope(plan).compile(where, "condition").reads
        yield from [(measure.parent, visit)] if measure.aspect else self._inputs(measure, visit)

    def _inputs(self, measure: Measure, visit: str) -> Iterator[Slot]:
        plan, declared = self.data.plan, measure.declared
        if declared.score:
            yield from self._items(plan.scores()[declared.score][0], visit)
        if valued := declared.utility or declared.weights:
            yield measure.name, WHOLE
            yield from self._items(valued.questionnaire, visit)
        yield from harmonised_from(plan, measure)
        if declared.utility:
            yield from ((n, plan.measures[n].visit_for(visit)) for n in declared.utility.covariates)
        if declared.events:
            yield declared.events.table, WHOLE
            yield plan.data.tables[declared.events.table].since or "", ONCE
        for term in formulas(plan, measure, visit).values():
            yield from term.reads

    def _items(self, questionnaire: str, visit: str) -> Iterator[Slot]:
        for item in self.data.plan.instrument(questionnaire).answers:
            yield item_name(questionnaire, item), visit

    def problem(self, slot: Slot | None, position: int, message: str, summary: str) -> Problem:
        """A problem with a participant's value, at its cell if it was read from one."""
        id_, value = self.data.raw.ids[position], ""
        if slot and slot[0] in self.data.plan.measures:
            value = written(
                self.data.values(*slot)[position], self.data.plan.measures[slot[0]].type
            )
        if slot and (origin := self.reading.origins.get(slot)):
            row = origin.row(id_)
            return Problem.at(origin.file, message, row, origin.column, value, id_, summary)
        file = self.data.plan.data.participants.file
        return Problem.at(file, message, None, "", value, id_, summary)

    def event_problem(
        self, log: str, event: int, column: str, value: str, message: str, summary: str
    ) -> Problem:
        """A problem with an event."""
        events, file = self.data.raw.events[log], self.reading.origins[log, WHOLE].file
        id_ = self.data.raw.ids[events.participant[event]]
        return Problem.at(file, message, int(events.rows[event]), column, value, id_, summary)
