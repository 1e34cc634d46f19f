"""The `harms` table: a log's events and the people who had them, counted separately."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.harms import STATISTICS, Branch, HarmCounts, Selection
from sapreport.analyses.summary import Group
from sapreport.displays.base import DisplayKind
from sapreport.displays.header import spanning_header
from sapreport.displays.labels import chosen
from sapreport.displays.page import Page
from sapreport.displays.patterns import check_cells, check_pattern, statistics
from sapreport.displays.table import Cell, Row, Table
from sapreport.errors import counted, listed
from sapreport.plan.check_measures import expression_errors
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Many, Options, Text
from sapreport.plan.layout import event_columns
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import event_scope

_SAMPLES = ("X", "Y", "Z")
_MEANINGS = {
    "n_events": "the number of events",
    "n": "the number of participants with one or more events",
    "percent": "the percentage of all participants in the {column} who had one or more",
    "total": "the number of participants in the {column}",
}


class HarmRow(Options):
    """A heading, a row of events, or a row for each value of a column."""

    shorthand = "by"

    heading: Text | None = None
    """A heading, in bold and with no counts."""
    label: Text | None = None
    """The label of one row that counts all the events."""
    by: Text | None = None
    """A column of the log. There is a row for each of its `levels`, or for each term in a text
    column, most frequent first."""
    where: Text | None = None
    """A condition on the log's columns that the events must meet, here and in `rows`."""
    cell: Annotated[Many[str], Field(min_length=1)] | None = None
    """A pattern in place of each of the table's `cells`, here and in `rows`. `""` is a blank."""
    samples: Annotated[Many[Text], Field(min_length=1)] = _SAMPLES
    """The terms that a shell shows for a text column."""
    rows: "Many[HarmRow]" = ()
    """Rows to indent under this one, or under each of these, which divide its events."""

    def branch(self) -> Branch:
        """What there is to count."""
        return Branch(self.where, self.by, tuple(row.branch() for row in self.rows))


@register
class Harms(DisplayKind):
    """Events in a log, and the participants who had them, by arm."""

    kind: Literal["harms"]
    table: Text
    """The event log."""
    rows: Annotated[Many[HarmRow], Field(min_length=1)]
    """The headings and rows, in order."""
    cells: Annotated[dict[str, Text], Field(min_length=1)] = {
        "Events": "{n_events}",
        "Participants, n (%)": "{n} ({percent})",
    }
    """Each arm's columns: headers with patterns of `n_events`, `n` (participants with any),
    `percent` and the `total` that it is of."""
    arms: Choice | None = None
    """The arms to include, with any new labels. The default is all that the log covers."""
    total: bool = False
    """Whether to add those arms together, at the right."""
    population: str | None = None
    """Limit the table to a population."""
    stub: str = ""
    """The header over the row labels."""
    missing: Literal["footnote", "level"] = "level"
    """Whether events with a `by` column blank are counted in a row or in a footnote."""
    missing_label: Text = "Not recorded"
    """The label of that row."""

    def covered(self, plan: Plan) -> dict[str, str]:
        """The arms that the log covers, with their labels."""
        arms = plan.data.tables[self.table].arms or plan.arms.levels
        return {arm: label for arm, label in plan.arms.levels.items() if arm in arms}

    def check(self, check: Checker) -> None:
        check.at("population").population(self.population)
        check_cells(check.at("cells"), self.cells, STATISTICS)
        logs = [name for name, table in check.plan.data.tables.items() if table.time]
        if check.at("table").one_of(self.table, logs, "an event log (a table with `time`)"):
            noun = f"an arm that '{self.table}' covers"
            check.at("arms").each_of(self.arms, self.covered(check.plan), noun)
            self._check_rows(check, self.rows)

    def _check_rows(self, check: Checker, rows: tuple[HarmRow, ...]) -> None:
        for index, row in enumerate(rows):
            here = check.at("rows", index)
            if sum(each is not None for each in (row.heading, row.label, row.by)) != 1:
                here.fail("give it one of `heading`, `label` and `by`. Put others in its `rows`.")
            elif row.heading and not row.rows and (row.where or row.cell):
                here.fail("a heading has no counts. Put the rows that this is for in its `rows`.")
            if row.where:
                with expression_errors(here.at("where")):
                    event_scope(check.plan, self.table).compile(row.where, "condition")
            if row.cell and len(row.cell) != len(self.cells):
                headers = listed(f"'{header}'" for header in self.cells)
                here.at("cell").fail(f"give {counted(len(self.cells), 'pattern')}, for {headers}.")
            for pattern in filter(None, row.cell or ()):
                check_pattern(here.at("cell"), pattern, STATISTICS)
            self._check_column(here, row)
            self._check_rows(here, row.rows)

    def _check_column(self, check: Checker, row: HarmRow) -> None:
        types = {raw.name: raw.type for raw in event_columns(check.plan, self.table)}
        check.at("by").one_of(row.by, types, f"one of the `columns` of '{self.table}'")
        kind = types.get(row.by or "")
        if kind in ("continuous", "date"):
            check.at("by").fail(f"'{row.by}' is {kind}. Give that column `levels` or `type: text`.")
        if "samples" in row.model_fields_set and kind != "text" and check.is_clean:
            check.at("samples").fail("this needs `by` with a text column. Remove it.")

    def layout(self, page: Page) -> Table:
        layout = _Layout(self, page)
        groups = dict.fromkeys([*(group for group, _ in layout.columns), layout.everyone])
        page.need(HarmCounts(self.table, (*groups,), tuple(row.branch() for row in self.rows)))
        layout.add_notes()
        top = _Place(Selection.of(self.table), tuple(self.cells.values()))
        rows = tuple(layout.rows(self.rows, top))
        paths: list[tuple[str, ...]] = [
            (f"{label}\n{page.size(group)}", header)
            for group, label in layout.columns
            for header in self.cells
        ]
        if len(self.cells) == 1:
            paths = [("\n".join(filter(None, path)),) for path in paths]
        return Table(Cell(self.stub), spanning_header(paths), rows)


@dataclass(frozen=True)
class _Place:
    """What rows take from those above them. `counted` is whether the one just above has cells."""

    events: Selection
    patterns: tuple[str, ...]
    labels: tuple[str, ...] = ()
    counted: bool = False

    def under(self, label: str, counted: bool = True) -> "_Place":
        return replace(self, labels=(*self.labels, label), counted=counted)


@dataclass(frozen=True)
class _Layout:
    options: Harms
    page: Page

    @cached_property
    def arms(self) -> dict[str, str]:
        return chosen(self.options.covered(self.page.plan), self.options.arms)

    @cached_property
    def everyone(self) -> Group:
        whole = self.arms.keys() == self.page.plan.arms.levels.keys()
        return Group(() if whole else tuple(self.arms)).within(self.options.population)

    @cached_property
    def columns(self) -> list[tuple[Group, str]]:
        population = self.options.population
        arms = [(Group((arm,)).within(population), label) for arm, label in self.arms.items()]
        return arms + [(self.everyone, "Total")] * self.options.total

    @cached_property
    def found(self) -> dict[str, list[str]]:
        """The levels and terms that have been counted, by their results' `variable`."""
        found: dict[str, list[str]] = {}
        for result in self.page.results or ():
            key = result.key
            if result.statistic == "n_events" and key.level and key.group == self.everyone.id:
                found.setdefault(key.variable, []).append(key.level)
        return found

    def rows(self, entries: tuple[HarmRow, ...], above: _Place) -> Iterator[Row]:
        for entry in entries:
            events, patterns = above.events.meeting(entry.where), entry.cell or above.patterns
            place = replace(above, events=events, patterns=patterns)
            if entry.heading:
                yield Row(Cell(entry.heading), indent=len(place.labels), bold=True)
                yield from self.rows(entry.rows, place.under(entry.heading, counted=False))
                continue
            parts = (
                self.parts(entry, entry.by, place) if entry.by else [(entry.label or "", events)]
            )
            if not parts and not place.counted and not self.value(events, "n_events"):
                yield self.row("None", place)
            for label, part in parts:
                yield self.row(label, replace(place, events=part))
                yield from self.rows(entry.rows, replace(place, events=part).under(label))

    def parts(self, entry: HarmRow, by: str, place: _Place) -> list[tuple[str, Selection]]:
        """The rows for a column's values, with their labels."""
        column = self.page.plan.data.tables[self.options.table].columns[by]
        levels = column.levels or {term: term for term in self.terms(entry, by, place.events)}
        parts = [(label, place.events.having(by, level)) for level, label in levels.items()]
        blank = place.events.having(by, None)
        any_blank = self.value(blank, "n_events")
        if self.options.missing == "level" and (column.levels or any_blank):
            parts.append((self.options.missing_label, blank))
        elif any_blank:
            self.note_blanks(column.label or by, blank, place)
        return parts

    def terms(self, entry: HarmRow, by: str, events: Selection) -> list[str]:
        if self.page.results is None:
            self.page.note(
                f"{listed(entry.samples)}: sample rows. There will be one for each term recorded."
            )
            return list(entry.samples)

        def rank(term: str) -> tuple[float, float, str]:
            part = events.having(by, term)
            return -self.value(part, "n"), -self.value(part, "n_events"), term.casefold()

        self.page.note("Terms are as recorded, those of the most participants first.")
        return sorted(self.found.get(events.meeting(by).variable, []), key=rank)

    def value(self, events: Selection, statistic: str) -> float:
        return self.page.value(events.key(self.everyone), statistic) or 0

    def row(self, label: str, place: _Place) -> Row:
        page, cells = self.page, self.options.cells
        marks = tuple(
            page.mark(self.meaning(f"In this row{header and ', '}{header}", pattern))
            for (header, usual), pattern in zip(cells.items(), place.patterns, strict=True)
            if pattern and statistics(pattern) != statistics(usual)
        )
        filled = tuple(
            page.cell(pattern, place.events.key(group))
            for group, _ in self.columns
            for pattern in place.patterns
        )
        return Row(Cell(label, marks=marks), filled, indent=len(place.labels))

    def meaning(self, subject: str, pattern: str) -> str:
        column = "column" if self.options.total else "arm"
        parts = (_MEANINGS[name].format(column=column) for name in statistics(pattern))
        return f"{subject}: {', then '.join(parts)}."

    def note_blanks(self, column: str, blank: Selection, place: _Place) -> None:
        counts = "; ".join(
            f"{label}, {self.page.cell('{n_events}', blank.key(group)).text}"
            for group, label in self.columns
        )
        under = f" under {', '.join(place.labels)}" if place.labels else ""
        self.page.note(f"Events{under} with '{column}' not recorded: {counts}.")

    def add_notes(self) -> None:
        page, plan = self.page, self.page.plan
        page.note_population(self.options.population)
        sentences = [
            self.meaning(header or "Cells", pattern)
            for header, pattern in self.options.cells.items()
        ]
        sentences.append("A participant may have events in several rows.")
        if since := plan.data.tables[self.options.table].since:
            sentences.append(f"Events before day 0 ({plan.measures[since].label}) are not counted.")
        if plan.withdrawn:
            sentences.append("Any who withdrew consent to the use of their data are left out.")
        page.note(" ".join(sentences))
