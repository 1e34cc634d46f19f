"""Fills each cell of a summary table from its line and column."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from sapreport.analyses.summary import CONTINUOUS, Group, Summary
from sapreport.displays import patterns
from sapreport.displays.crosstab.columns import Column
from sapreport.displays.crosstab.rows import MISSING, Line, Rows
from sapreport.displays.labels import chosen_arms
from sapreport.displays.page import NOT_APPLICABLE, Page
from sapreport.displays.table import Cell
from sapreport.plan.sections import Denominator
from sapreport.plan.variables import ONCE, Measure
from sapreport.results import Key


def summary_cell(
    page: Page,
    summary: Summary,
    pattern: str,
    level: str | None = None,
    elsewhere: Mapping[str, tuple[Key, str]] = {},
) -> Cell:
    """A pattern filled for a measure, one of its levels, or its missing values.

    `{total}` is always what `{percent}` is out of. `elsewhere` is as for `Page.cell`.
    """
    page.need(summary)
    whole = summary.key()
    key = whole if level == MISSING else summary.key(level or "")
    of_population = "_of_population" * (summary.denominator == "population")
    of_observed = summary.denominator == "observed" and key != whole
    sources = {
        "missing": (whole, "missing"),
        "percent_missing": (whole, "percent_missing" + of_population),
        "total": (whole, "n" if of_observed else "total" + of_population),
        "percent": (key, summary.percent),
    }
    if level == MISSING:
        sources |= {"n": sources["missing"], "percent": sources["percent_missing"]}
    return page.cell(pattern, key, {**sources, **elsewhere})


@dataclass(frozen=True)
class Cells:
    """The cells of one table."""

    rows: Rows
    page: Page

    @cached_property
    def base(self) -> Group:
        """Everyone in the table."""
        table, all_arms = self.rows.table, self.rows.plan.arms.levels
        arms = tuple(arm for arm in all_arms if arm in chosen_arms(self.rows.plan, table.arms))
        return Group(arms if len(arms) < len(all_arms) else ()).within(table.population)

    @property
    def denominator(self) -> Denominator:
        """What the table's percentages are of."""
        return self.rows.table.denominator or self.rows.plan.conventions.denominator

    def cell(self, line: Line, column: Column) -> Cell:
        """The cell where a line meets a column."""
        summary, pattern = self.summary(line, column), self.pattern(line, column)
        if summary is None:
            return Cell(NOT_APPLICABLE)
        if not pattern:
            return Cell()
        return summary_cell(self.page, summary, pattern, line.level or column.level)

    def summary(self, line: Line, column: Column) -> Summary | None:
        """What a cell describes, or None if it does not apply."""
        measure = line.measure
        assert measure
        visit = self._visit(line, column, measure)
        if visit is None:
            return None
        group = column.group(self.base, visit).within(line.entry.population)
        group = replace(group, arms=(line.arm,)) if line.arm else group
        applies = self._applies(measure, visit, group, column)
        return Summary.of(measure, visit, group, self.denominator) if applies else None

    def pattern(self, line: Line, column: Column) -> str:
        """A cell's pattern, or nothing if the column's statistics do not suit the line."""
        assert line.measure
        table, cells = self.rows.table, list(self.rows.table.cells.values())
        if (line.level or column.level) == MISSING:
            if column.pattern and column.pattern != cells[0]:
                return ""
            return "{n}" if self.denominator == "observed" else table.categorical
        pattern = self.rows.pattern(line.entry, line.measure)
        if column.pattern and not (line.entry.cell and column.pattern == cells[-1]):
            pattern = column.pattern
        needs_numbers = set(patterns.statistics(pattern)).intersection(CONTINUOUS)
        return "" if line.measure.levels and needs_numbers else pattern

    def _visit(self, line: Line, column: Column, measure: Measure) -> str | None:
        visits = self.rows.visits(line.entry, measure)
        visit = line.visit if column.visit is None else column.visit
        if ONCE in visits and visit in (None, self.rows.plan.baseline):
            return ONCE
        return visit if visit in visits else None

    def _applies(self, measure: Measure, visit: str, group: Group, column: Column) -> bool:
        by_design, measures = column.entry.not_applicable, self.rows.plan.measures
        return not (
            visit in self.rows.plan.expand_visits(by_design.visits)
            or {measure.name, measure.parent}.intersection(by_design.variables)
            or not set(group.arms or measure.arms).intersection(measure.arms)
            or any(at not in measures[name].visits for name, at, _ in group.splits)
        )
