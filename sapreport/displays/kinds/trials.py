"""The `trials` table: each trial and its arms down the side, and variables along the top."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.by_trial import InEachTrial, Roster
from sapreport.analyses.summary import CONTINUOUS, COUNTS, Group, Size, Summary
from sapreport.displays import patterns
from sapreport.displays.base import DisplayKind
from sapreport.displays.crosstab.cells import summary_cell
from sapreport.displays.header import spanning_header
from sapreport.displays.page import Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.displays.trial_rows import NOTHING, roster, trial_label, trial_rows
from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Options, Text
from sapreport.plan.registry import register


class Characteristic(Options):
    """A variable's columns."""

    shorthand = "variable"

    variable: Text
    """A variable or outcome."""
    label: str | None = None
    """Its spanner, in place of its label."""
    visit: str | None = None
    """Its visit. The default is its first."""
    level: str | None = None
    """Show this level alone."""


@dataclass(frozen=True)
class _Column:
    labels: tuple[str, ...]
    summary: Summary
    pattern: str
    level: str | None = None


@register
class TrialsTable(DisplayKind):
    """Descriptive statistics by trial and arm. Its rows come from the data."""

    kind: Literal["trials"]
    trial: Text
    """The variable that names each participant's trial."""
    columns: Many[Characteristic] = ()
    """The variables, from left to right, after the number of participants."""
    by_arm: bool = True
    """Whether each trial's arms have rows under its own."""
    cells: Annotated[dict[str, str], Field(min_length=1)] = {
        "n": "{n}",
        "Mean (SD)": "{mean} ({sd})",
        "Median (IQR)": "{median} ({q1} to {q3})",
    }
    """The headers and patterns of each continuous variable."""
    categorical: str = "{n}/{total} ({percent})"
    """The pattern for levels."""

    def check(self, check: Checker) -> None:
        check_trial_variable(check.at("trial"), self.trial)
        patterns.check_cells(check.at("cells"), self.cells, CONTINUOUS + COUNTS)
        patterns.check_pattern(check.at("categorical"), self.categorical, COUNTS)
        for index, entry in enumerate(self.columns):
            here, name = check.at("columns", index), entry.variable
            if measure := here.measure(name, "continuous", "categorical"):
                here.at("visit").one_of(entry.visit, measure.visits, f"a visit of '{name}'")
                here.at("level").one_of(entry.level, measure.levels, f"a level of '{name}'")

    def layout(self, page: Page) -> Table:
        sizes = roster(page, self.trial)
        columns = [column for entry in self.columns for column in self._columns(page, entry)]
        for column in columns:
            page.need(InEachTrial(sizes, column.summary, self.by_arm))
        rows = []
        for trial, arms in trial_rows(page, sizes, self.by_arm).items():
            label = trial_label(page, self.trial, trial)
            rows.append(Row(Cell(label), _cells(page, sizes, columns, trial), bold=self.by_arm))
            for arm in arms if self.by_arm else ():
                cells = _cells(page, sizes, columns, trial, arm)
                rows.append(Row(Cell(page.plan.arms.levels[arm]), cells, indent=1))
        rows.append(Row(Cell("All participants"), _cells(page, sizes, columns, ""), bold=True))
        self._add_notes(page, columns, rows)
        header = spanning_header([("Participants",), *(column.labels for column in columns)])
        return Table(Cell("Trial and arm" if self.by_arm else "Trial"), header, tuple(rows))

    def _columns(self, page: Page, entry: Characteristic) -> Iterator[_Column]:
        plan, measure = page.plan, page.plan.measures[entry.variable]
        visit = entry.visit or measure.visits[0]
        summary = Summary.of(
            measure,
            visit,
            Group(),
            "observed" if plan.conventions.denominator == "observed" else "column",
        )
        label = measure.label + f", {plan.visit_label(visit)}" * (visit not in ("", plan.baseline))
        label = label if entry.label is None else entry.label
        if not measure.levels:
            yield from (_Column((label, head), summary, cell) for head, cell in self.cells.items())
        words = patterns.in_words(self.categorical, plan.conventions.confidence)
        for level, name in measure.levels.items():
            if entry.level in (None, level):
                yield _Column((label, f"{name},\n{words}"), summary, self.categorical, level)

    def _add_notes(self, page: Page, columns: list[_Column], rows: list[Row]) -> None:
        if "percent" in patterns.statistics(self.categorical) and any(c.level for c in columns):
            observed = page.plan.conventions.denominator == "observed"
            whom = "non-missing values" if observed else "everyone in the row"
            page.note(f"Percentages are of {whom}.")
        if not any("n" in patterns.statistics(cell) for cell in self.cells.values()):
            keys = {c.labels[0]: c.summary.key() for c in columns if c.level is None}
            if sizes := [f"{label} {page.count(key)}" for label, key in keys.items()]:
                page.note(f"Summaries are of those with a value. In all: {'; '.join(sizes)}.")
        for measure in (page.plan.measures[entry.variable] for entry in self.columns):
            if whom := measure.declared.population or "":
                page.note(f"{measure.label}: among {page.plan.population_label(whom)} only.")
        if any(cell.text == NOTHING for row in rows for cell in row.cells):
            page.note(f"{NOTHING}, no values.")


def _cells(
    page: Page, sizes: Roster, columns: list[_Column], trial: str, arm: str = ""
) -> tuple[Cell, ...]:
    group = sizes.group(page.plan, trial, arm)
    if not trial:
        page.need(Size(group))
    cells = [page.cell("{n}", sizes.key(trial, arm) if trial else Size(group).key)]
    for column in columns:
        summary = replace(column.summary, group=group)
        # A shell's sample trials are not in the data, so nothing must be asked of them.
        cell_page = replace(page, requests=[])
        is_empty = page.value(summary.key(), "n") == 0
        cells.append(
            Cell(NOTHING)
            if is_empty
            else summary_cell(cell_page, summary, column.pattern, column.level)
        )
    return tuple(cells)
