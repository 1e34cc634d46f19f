"""Counts of a log's events, and of the people who had them, for a tree of conditions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sapreport.analyses.base import NOBODY, percent
from sapreport.analyses.summary import ANALYSIS, Group
from sapreport.derive.events import as_terms, counted_events
from sapreport.derive.trial import TrialData
from sapreport.plan.layout import event_columns
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.variables import EventCount
from sapreport.results import Key, Result, Results

STATISTICS = ("n_events", "n", "percent", "total")


@dataclass(frozen=True)
class Selection:
    """The name of some of a log's events: the log, then each thing that narrows it."""

    variable: str
    level: str = ""

    @classmethod
    def of(cls, log: str) -> "Selection":
        """All of a log's events."""
        return cls(f"data.{log}")

    def meeting(self, condition: str | None) -> "Selection":
        """Those of these events that meet a condition."""
        if condition is None:
            return self
        return Selection(f"{self.variable}{self.level and '='}{self.level}; {condition}")

    def having(self, column: str, level: str | None) -> "Selection":
        """Those of these events with a level or term in a column, or with a blank for None."""
        if level is None:
            return self.meeting(f"missing({column})")
        return replace(self.meeting(column), level=level)

    def key(self, group: Group) -> Key:
        """Where a group's counts of these events are."""
        return Key(ANALYSIS, group=group.id, variable=self.variable, level=self.level)


@dataclass(frozen=True)
class Branch:
    """The events that meet `where`, divided `by` a column, with `branches` in each part."""

    where: str | None = None
    by: str | None = None
    branches: tuple["Branch", ...] = ()


@dataclass(frozen=True)
class HarmCounts:
    """In each group, the events, the people with any, and their percentage of the whole group."""

    log: str
    groups: tuple[Group, ...]
    branches: tuple[Branch, ...]

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        tally = _Tally(self, data)
        everything = np.ones(len(tally.participant), dtype=bool)
        return tally.grow(self.branches, Selection.of(self.log), everything)


@dataclass(frozen=True)
class _Tally:
    request: HarmCounts
    data: TrialData

    @cached_property
    def participant(self) -> Array:
        return self.data.raw.events[self.request.log].participant.astype(int)

    @cached_property
    def members(self) -> dict[Group, Array]:
        return {group: group.members(self.data) for group in self.request.groups}

    @cached_property
    def columns(self) -> dict[str, tuple[Array, tuple[str, ...]]]:
        """The values of each column that is not a number or a date, and any declared levels."""
        values = self.data.raw.events[self.request.log].columns
        return {
            raw.name: (
                values[raw.name] if raw.levels else as_terms(values[raw.name]),
                (*raw.levels,),
            )
            for raw in event_columns(self.data.plan, self.request.log)
            if raw.type in ("categorical", "text")
        }

    def grow(self, branches: tuple[Branch, ...], name: Selection, among: Array) -> Iterator[Result]:
        data, log = self.data, self.request.log
        for branch in branches:
            count, own = EventCount(table=log, where=branch.where), name.meeting(branch.where)
            met = counted_events(
                data.plan, count, data.raw.events[log], data.event_days(log), among
            )
            yield from self.counts(own, met)
            if branch.by is None:
                yield from self.grow(branch.branches, own, met)
                continue
            for level, part in self.parts(branch.by, met):
                yield from self.counts(own.having(branch.by, level), part)
                yield from self.grow(branch.branches, own.having(branch.by, level), part)

    def parts(self, column: str, among: Array) -> Iterator[tuple[str | None, Array]]:
        """The events at each level or with each term that the groups have, and then the blanks."""
        values, levels = self.columns[column]
        shown = among & np.any(list(self.members.values()), axis=0)[self.participant]
        for level in levels or sorted(filter(None, set(values[shown]))):
            yield level, among & (values == level)
        yield None, among & is_missing(values)

    def counts(self, name: Selection, events: Array) -> Iterator[Result]:
        people = self.participant[events]
        for group, members in self.members.items():
            own = people[members[people]]
            n, total = len(np.unique(own)), int(members.sum())
            yield from name.key(group).results(
                NOBODY, n_events=len(own), n=n, percent=percent(n, total), total=total
            )
