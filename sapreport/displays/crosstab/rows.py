"""Expands a summary table's `rows` into its lines. The plan alone decides them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from sapreport.displays import patterns
from sapreport.displays.crosstab.options import LEVEL, VISIT, RowEntry, SummaryOptions
from sapreport.displays.labels import chosen_arms, chosen_visits
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, Measure

MISSING = "(missing)"
"""The level that stands for having no value."""


@dataclass(frozen=True)
class Line:
    """A line of the table. What it leaves as None, its columns may fill in.

    One with no measure is a heading. `about` is what a footnote calls the line's variable.
    """

    label: str
    indent: int = 0
    bold: bool = False
    measure: Measure | None = None
    entry: RowEntry = RowEntry()  # noqa: RUF009 (it is frozen)
    about: str = ""
    visit: str | None = None
    level: str | None = None
    arm: str | None = None


def variable_entries(entries: Iterable[RowEntry]) -> Iterator[tuple[RowEntry, str]]:
    """Each variable that some rows name, at any depth, with its entry."""
    for entry in entries:
        yield from ((entry, name) for name in entry.variable)
        yield from variable_entries(entry.rows)


@dataclass(frozen=True)
class Rows:
    """The rows of one table."""

    table: SummaryOptions
    plan: Plan

    def lines(self) -> list[Line]:
        """Every line, in order."""
        return list(self._entries(self.table.rows, 0))

    @cached_property
    def measures(self) -> list[tuple[RowEntry, Measure]]:
        """The measures shown, with their entries."""
        return [
            (entry, self.plan.measures[name]) for entry, name in variable_entries(self.table.rows)
        ]

    def visits(self, entry: RowEntry, measure: Measure) -> dict[str, str]:
        """The visits at which a measure is shown, with their labels."""
        plan, choice = self.plan, entry.visits or self.table.visits
        if measure.visits == (ONCE,):
            return {ONCE: ""}
        if choice is None and plan.baseline in measure.visits and not self.table.splits_by(VISIT):
            choice = {plan.baseline or ONCE: None}
        return chosen_visits(plan, choice, measure.visits)

    def levels(self, measure: Measure) -> dict[str, str]:
        """A measure's levels, and the one for missing values if the table has it."""
        shows_missing = self.table.missing == "level" and measure.aspect != "completion"
        return measure.levels | ({MISSING: self.table.missing_label} if shows_missing else {})

    def pattern(self, entry: RowEntry, measure: Measure) -> str:
        """The pattern of a measure's cells, where `cells` does not give them."""
        return entry.cell or (self.table.categorical if measure.levels else self.table.continuous)

    def _entries(self, entries: Iterable[RowEntry], indent: int) -> Iterator[Line]:
        for entry in entries:
            if entry.heading is not None:
                yield Line(entry.heading, indent, bold=not entry.rows)
                yield from self._entries(entry.rows, indent + 1)
            for name in entry.variable:
                measure = self.plan.measures[name]
                about = entry.label or measure.label
                line = Line(
                    self._label(entry, measure),
                    indent,
                    False,
                    measure,
                    entry,
                    about,
                    level=entry.level,
                )
                yield from self._by_visit(line, measure)

    def _label(self, entry: RowEntry, measure: Measure) -> str:
        """A variable's label, with whatever the entry narrows it to. Yes goes without saying."""
        label, level = measure.label, measure.levels.get(entry.level or "", "yes")
        label += f": {level}" if level.casefold() != "yes" else ""
        label += f" ({self.plan.population_label(entry.population)})" if entry.population else ""
        return label if entry.label is None else entry.label

    def _by_visit(self, line: Line, measure: Measure) -> Iterator[Line]:
        visits, suffix = self.visits(line.entry, measure), self._suffix(line.entry, measure)
        if self.table.splits_by(VISIT):
            yield from self._by_level(replace(line, label=line.label + suffix), measure)
        elif len(visits) == 1:
            [(visit, label)] = visits.items()
            if line.entry.label is None and len(measure.visits) > 1 and self._leaves_baseline:
                line = replace(line, label=f"{line.label}, {label}")
            yield from self._by_level(
                replace(line, label=line.label + suffix, visit=visit), measure
            )
        else:
            yield Line(line.label + suffix, line.indent)
            for visit, label in visits.items():
                about = f"{line.about}, {label}"
                inner = replace(line, label=label, indent=line.indent + 1, visit=visit, about=about)
                yield from self._by_level(inner, measure)

    @cached_property
    def _leaves_baseline(self) -> bool:
        shown = {visit for entry, measure in self.measures for visit in self.visits(entry, measure)}
        return bool(shown - {ONCE, self.plan.baseline})

    def _by_level(self, line: Line, measure: Measure) -> Iterator[Line]:
        if self.table.splits_by(LEVEL) or not self.table.levels:
            yield from self._by_arm(line)
            return
        levels = self.levels(measure)
        if line.level is None and measure.levels:
            yield Line(line.label, line.indent)
        else:
            yield from self._by_arm(line)
            levels = {MISSING: levels[MISSING]} if MISSING in levels else {}
        for level, label in levels.items():
            yield from self._by_arm(replace(line, label=label, indent=line.indent + 1, level=level))

    def _by_arm(self, line: Line) -> Iterator[Line]:
        if not self.table.rows_by_arm:
            yield line
            return
        yield Line(line.label, line.indent)
        for arm, label in chosen_arms(self.plan, self.table.arms).items():
            about = f"{line.about}, {self.plan.arms.levels[arm]}"
            yield replace(line, label=label, indent=line.indent + 1, arm=arm, about=about)

    def _suffix(self, entry: RowEntry, measure: Measure) -> str:
        table = self.table
        chosen = table.suffixes.categorical if measure.levels else table.suffixes.continuous
        if entry.label is not None or (chosen is None and table.cells and not entry.cell):
            return ""
        words = patterns.in_words(self.pattern(entry, measure), self.plan.conventions.confidence)
        return f", {words}" if chosen is None else chosen
