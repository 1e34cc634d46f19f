"""Follows variables back through their derivations to the columns of the data files."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from sapreport.displays.kinds.dictionary import Dictionary
from sapreport.displays.page import Page
from sapreport.errors import listed
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import ANY_ITEM, RawColumn, item_name, raw_columns
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import event_scope, formulas, harmonised_from, participant_scope
from sapreport.plan.variables import ONCE, Measure


@dataclass
class Roots:
    """Values that something uses, and the columns that they come to, by file."""

    slots: dict[Slot, None] = field(default_factory=dict)
    columns: dict[str, dict[str, None]] = field(default_factory=dict)

    def add(self, file: str, *headers: str | None) -> None:
        """Note a file, and any of its columns."""
        self.columns.setdefault(file, {}).update(dict.fromkeys(filter(None, headers)))


@dataclass(frozen=True)
class Lineage:
    """Where a plan's values come from."""

    plan: Plan

    @cached_property
    def raw(self) -> dict[Slot, RawColumn]:
        """The column of each value that is read."""
        return {(each.name, each.visit): each for each in raw_columns(self.plan)}

    @cached_property
    def _dictionary(self) -> dict[str, str]:
        table = Dictionary(kind="dictionary", title="-").layout(Page("", self.plan, None))
        return {row.label.text: row.cells[0].text for row in table.rows if row.cells}

    def rule(self, measure: Measure) -> str:
        """A derived measure's label and rule, as in the data dictionary, with any code."""
        declared = measure.declared
        if measure.aspect == "completion":
            return f"{measure.label}: whether none, some or all of its items are answered"
        cases = "; ".join(f"{level}: {rule}" for level, rule in (declared.cases or {}).items())
        code = declared.expr or declared.when or cases or declared.score
        hidden = code and declared.description and not measure.aspect
        return self._dictionary[measure.name] + (f" [{code}]" if hidden else "")

    def condition(self, text: str) -> list[Slot]:
        """The values that a condition on participants reads."""
        return sorted(participant_scope(self.plan).compile(text, "condition").reads)

    def follow(self, slots: Iterable[Slot], roots: Roots) -> None:
        """Add these values to `roots`, with all that they are worked out from."""
        for slot in slots:
            if slot in roots.slots:
                continue
            roots.slots[slot] = None
            if raw := self.raw.get(slot):
                roots.add(self.plan.data.tables[raw.table].file, raw.header)
            if measure := self.plan.measures.get(slot[0]):
                self.follow(self._reads(measure, slot[1], roots), roots)
            elif not raw:
                self.follow(
                    self._items(slot[0].removesuffix(item_name("", ANY_ITEM)), slot[1]), roots
                )

    def follow_log(self, name: str, columns: Iterable[str], roots: Roots) -> None:
        """Add an event log to `roots`, with its times and these columns."""
        log = self.plan.data.tables[name]
        roots.add(log.file, log.time if log.is_dated else None, *columns)
        self.follow([(log.since, ONCE)] if log.since else [], roots)

    def describe(self, roots: Roots) -> Iterator[str]:
        """A line for each variable or outcome in `roots`."""
        visits: dict[str, list[str]] = {}
        for name, visit in roots.slots:
            visits.setdefault(name, []).append(visit)
        for name, own in visits.items():
            if measure := self.plan.measures.get(name):
                when = listed(visit for visit in measure.visits if visit in own)
                what = measure.label if measure.is_read else self.rule(measure)
                yield f"{name}{when and ' at '}{when} = {what}"

    def _reads(self, measure: Measure, visit: str, roots: Roots) -> Iterator[Slot]:
        declared, plan = measure.declared, self.plan
        if measure.aspect:
            yield measure.parent, visit
            return
        if declared.population:
            yield from self.condition(plan.populations[declared.population].where)
        for term in formulas(plan, measure, visit).values():
            yield from sorted(term.reads)
        if declared.score:
            yield from self._scored(declared.score, visit)
        if utility := declared.utility:
            roots.add(utility.file)
            yield from self._items(utility.questionnaire, visit)
            yield from ((name, plan.measures[name].visit_for(visit)) for name in utility.covariates)
        if weights := declared.weights:
            roots.add(weights.file)
            yield from self._items(weights.questionnaire, visit)
        yield from sorted(harmonised_from(plan, measure))
        if count := declared.events:
            scope = event_scope(plan, count.table)
            reads = scope.compile(count.where, "condition").reads if count.where else ()
            self.follow_log(count.table, sorted(name for name, _ in reads), roots)

    def _items(self, questionnaire: str, visit: str) -> list[Slot]:
        items = self.plan.instrument(questionnaire).answers
        return [(item_name(questionnaire, item), visit) for item in items]

    def _scored(self, name: str, visit: str) -> Iterator[Slot]:
        questionnaire, score = self.plan.scores()[name]
        instrument = self.plan.instrument(questionnaire)
        gates = [
            q for skip in instrument.skips_of(score) for q in re.findall(r"\bq(\w+)", skip.when)
        ]
        imputed = any(map(instrument.most_imputed, instrument.behind(score)))
        for item in (*(instrument.scored_items if imputed else score.items), *gates):
            yield item_name(questionnaire, item), visit
            if (text := instrument.described_by.get(item)) and self.plan.baseline:
                yield from (
                    (item_name(questionnaire, text), v) for v in (self.plan.baseline, visit)
                )
        if score.only_if:
            yield from self._scored(f"{questionnaire}.{score.only_if}", visit)
