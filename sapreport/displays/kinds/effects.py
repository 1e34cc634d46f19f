"""The `effects` table: each arm's summary and each comparison, by outcome and visit."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from sapreport.analyses.binary import BinaryMethod
from sapreport.analyses.summary import CONTINUOUS, COUNTS, Group, Summary
from sapreport.displays import patterns
from sapreport.displays.crosstab.cells import summary_cell
from sapreport.displays.estimates import INTERVAL, SIZE_INTERVAL, SIZE_NOTE, Effects, EffectsOptions
from sapreport.displays.header import spanning_header
from sapreport.displays.labels import check_headings, chosen_visits, contrast_label, under_headings
from sapreport.displays.page import NOT_APPLICABLE, Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.registry import register
from sapreport.plan.variables import ONCE

_MOST_CONTRASTS_IN_COLUMNS = 3


@register
class EffectsTable(EffectsOptions):
    """A table of treatment effects beside each arm's observed results."""

    kind: Literal["effects"]
    stub: str = ""
    """The header over the row labels."""
    arm_cells: dict[str, str] = {"n": "{n}", "Mean (SD)": "{mean} ({sd})"}
    """Each arm's columns, as headers with patterns. `{}` leaves the arms out."""
    effect_cells: dict[str, str] | None = None
    """Each comparison's columns. The default is the estimate with its interval, and P."""
    arms_header: str = ""
    """A spanner over the arms' columns."""
    headings: dict[str, Many[str]] = {}
    """Headings, each with the outcomes to indent under it."""
    no_effect: str = ""
    """What goes in a comparison's columns where there is none, as at baseline."""
    contrasts_in: Literal["columns", "rows"] | None = None
    """Where comparisons go. The default is columns, or rows for more than three."""
    versus: str = "vs"
    """The word between the arms of a comparison."""
    analysed: str | None = None
    """The label of a row that counts those analysed, if one is wanted."""

    def check(self, check: Checker) -> None:
        super().check(check)
        if not self.arm_cells and (self.contrasts == () or self.effect_cells == {}):
            check.fail("this leaves no columns. Keep `arm_cells` or a comparison.")
        if self.analysed and not self.arm_cells:
            check.at("analysed").fail("this row goes in the arms' columns. Keep `arm_cells`.")
        if not check.at("analysis").is_clean or not check.at("outcomes").is_clean:
            return
        plan, effects = check.plan, Effects(self, Page("", check.plan, None))
        methods = [effects.method_of(outcome) for outcome in effects.outcomes]
        by_arm = _shared(method.arm_statistics_of(plan) for method in methods)
        for label, pattern in self.arm_cells.items():
            offered = dict.fromkeys((*CONTINUOUS, *COUNTS, *by_arm))
            patterns.check_pattern(check.at("arm_cells", label), pattern, offered)
        for label, pattern in (self.effect_cells or {}).items():
            offered = dict.fromkeys(_shared(method.statistics_of(plan) for method in methods))
            patterns.check_pattern(check.at("effect_cells", label), pattern, offered)
        check_headings(check.at("headings"), self.headings, effects.outcomes)
        if effects.arms != plan.arms.levels:
            check.at("analysis").fail("this compares a substudy's arms. Use `kind: estimates`.")
        if self.analysed and any(
            len(effects.visits(outcome)) > 1 and not effects.method_of(outcome).pools_visits
            for outcome in effects.outcomes
        ):
            check.at("analysed").fail(
                "this method analyses those seen at each visit, whom `{n}` already counts. "
                "Remove this, or choose one visit."
            )

    def layout(self, page: Page) -> Table:
        layout = _Layout(self, page)
        rows = []
        for heading, outcomes in under_headings(self.headings, layout.outcomes):
            rows += [Row(Cell(heading))] * bool(heading)
            own = (row for outcome in outcomes for row in layout.rows(outcome))
            rows += [replace(row, indent=row.indent + bool(heading)) for row in own]
        layout.add_notes(marked=True)
        layout.note_summaries()
        return Table(Cell(self.stub), spanning_header(layout.header()), tuple(rows))


def _shared(offers: Iterable[tuple[str, ...]]) -> list[str]:
    first, *others = offers
    return [name for name in first if all(name in other for other in others)]


@dataclass(frozen=True)
class _Layout(Effects):
    options: EffectsTable

    @cached_property
    def arm_cells(self) -> dict[str, str]:
        """Each arm's columns. Categories have no mean, so by default they are only counted."""
        is_default = "arm_cells" not in self.options.model_fields_set
        if is_default and all("n_events" in m.arm_statistics_of(self.plan) for m in self.methods):
            return {"n": "{n}", "Events (%)": "{n_events} ({percent_events})"}
        if is_default and any(self.plan.measures[name].levels for name in self.outcomes):
            return {"n": "{n}"}
        return self.options.arm_cells

    @cached_property
    def effect_cells(self) -> dict[str, str]:
        if self.options.effect_cells is not None:
            return self.options.effect_cells
        cells = {self.heading: INTERVAL, "P value": "{p}"}
        if all("d" in method.statistics_of(self.plan) for method in self.methods):
            cells[self.with_interval("Cohen's d")] = SIZE_INTERVAL
        return cells

    @cached_property
    def in_rows(self) -> bool:
        if self.options.contrasts_in:
            return self.options.contrasts_in == "rows" and bool(self.contrasts)
        return len(self.contrasts) > _MOST_CONTRASTS_IN_COLUMNS

    def group(self, arm: str) -> Group:
        return Group((arm,)).within(self.method.population)

    def contrast_label(self, pair: tuple[str, str], gap: str = " ") -> str:
        return contrast_label(self.plan, pair, f" {self.options.versus}{gap}")

    def header(self) -> list[tuple[str, ...]]:
        spanner = self.options.arms_header
        paths = [
            tuple(filter(None, (spanner, f"{label}\n{self.page.size(self.group(arm))}", cell)))
            for arm, label in self.plan.arms.levels.items()
            for cell in self.arm_cells
        ]
        if self.in_rows or (len(self.contrasts) == 1 and paths):
            return paths + [(cell,) for cell in self.effect_cells]
        return paths + [
            (self.contrast_label(pair, "\n"), cell)
            for pair in self.contrasts
            for cell in self.effect_cells
        ]

    def shown_visits(self, outcome: str) -> dict[str, str]:
        """The visits with effects, and the baseline beside the arms' summaries."""
        baseline = {self.plan.baseline}.intersection(self.plan.measures[outcome].visits)
        is_shown = self.arm_cells and not isinstance(self.method_of(outcome), BinaryMethod)
        among = {*self.visits(outcome), *(baseline if is_shown else ())}
        return chosen_visits(self.plan, self.options.visits, {visit or ONCE for visit in among})

    @cached_property
    def single_visit(self) -> bool:
        """Whether every outcome has one visit, the same, and so needs only one line."""
        visits = {visit for outcome in self.outcomes for visit in self.shown_visits(outcome)}
        return len(visits) == 1 and not self.options.analysed

    def rows(self, outcome: str) -> Iterator[Row]:
        heading = Cell(self.outcomes[outcome], marks=self.page.marks(self.caveats(outcome)))
        visits = self.shown_visits(outcome)
        if self.single_visit or ONCE in visits:
            yield from self.visit_rows(outcome, next(iter(visits)), heading, 0)
        else:
            yield Row(heading)
            for visit, visit_label in visits.items():
                yield from self.visit_rows(outcome, visit, Cell(visit_label), 1)
        if self.options.analysed:
            cells = (*self.analysed_cells(outcome), *self.no_effects())
            yield Row(Cell(self.options.analysed), cells, 1)

    def visit_rows(self, outcome: str, visit: str, label: Cell, indent: int) -> Iterator[Row]:
        arms = tuple(self.summaries(outcome, visit))
        if visit not in self.visits(outcome):
            yield Row(label, (*arms, *self.no_effects(self.options.no_effect)), indent)
        elif not self.in_rows:
            effects = [
                cell for pair in self.contrasts for cell in self.effect(outcome, visit, pair)
            ]
            yield Row(label, (*arms, *effects), indent)
        else:
            yield Row(label, (*arms, *self.no_effects()) if arms else (), indent)
            for pair in self.contrasts_of(outcome):
                name, effects = self.contrast_label(pair), self.effect(outcome, visit, pair)
                if arms:  # the arms' columns are free here, and roomier than the labels'
                    yield Row(Cell(), (Cell(name, span=len(arms)), *effects))
                else:
                    yield Row(Cell(name), tuple(effects), indent + 1)

    def summaries(self, outcome: str, visit: str) -> Iterator[Cell]:
        measure = self.plan.measures[outcome]
        modelled = set(self.method_of(outcome).arm_statistics_of(self.plan)) - {
            *CONTINUOUS,
            *COUNTS,
        }
        for arm in self.plan.arms.levels:
            summary = Summary.of(measure, visit, self.group(arm))
            own = {name: (self.key(outcome, visit, arm), name) for name in modelled}
            for pattern in self.arm_cells.values():
                if arm not in measure.arms:
                    yield Cell(NOT_APPLICABLE)
                elif visit in self.visits(outcome) or not modelled & {
                    *patterns.statistics(pattern)
                }:
                    yield summary_cell(self.page, summary, pattern, elsewhere=own)
                else:
                    yield Cell()

    def analysed_cells(self, outcome: str) -> Iterator[Cell]:
        """The number analysed goes under each arm's count, or in its first column."""
        visit = "" if self.method_of(outcome).pools_visits else next(iter(self.visits(outcome)))
        cells = list(self.arm_cells.values())
        counts = [p for p in cells if set(patterns.statistics(p)) <= {"n", "percent", "total"}]
        for arm in self.plan.arms.levels:
            for index in range(len(cells)):
                if index != (cells.index(counts[0]) if counts else 0):
                    yield Cell()
                elif arm not in self.plan.measures[outcome].arms:
                    yield Cell(NOT_APPLICABLE)
                else:
                    yield self.page.cell([*counts, "{n}"][0], self.key(outcome, visit, arm))

    def effect(self, outcome: str, visit: str, pair: tuple[str, str]) -> list[Cell]:
        if pair not in self.contrasts_of(outcome):
            return [Cell(NOT_APPLICABLE)] * len(self.effect_cells)
        key = self.key(outcome, visit, pair)
        return [self.page.cell(pattern, key) for pattern in self.effect_cells.values()]

    def no_effects(self, text: str = "") -> list[Cell]:
        return [Cell(text)] * len(self.effect_cells) * (1 if self.in_rows else len(self.contrasts))

    def note_summaries(self) -> None:
        sentences = []
        if self.single_visit and (
            label := next(iter(self.shown_visits(next(iter(self.outcomes))).values()))
        ):
            sentences.append(f"Results are at {label}.")
        shown = patterns.statistics(" ".join(self.arm_cells.values()))
        if shown:
            sentences.append("Each arm's figures are of observed values, unadjusted.")
        if "percent_events" in shown:
            sentences.append("The percentage with the event is of those analysed.")
        if "percent" in shown:
            limited = any(self.plan.measures[name].declared.population for name in self.outcomes)
            whom = " to whom the outcome applies" if limited else ""
            sentences.append(f"Percentages are of everyone in the arm{whom}.")
        sentences += self.better_sentences()
        if "d" in patterns.statistics(" ".join(self.effect_cells.values())):
            sentences.append(SIZE_NOTE)
        for note in (" ".join(sentences), self.in_the_model() if "n" in shown else ""):
            if note:
                self.page.note(note)

    def in_the_model(self) -> str:
        """A table of one visit hides that its model also uses those seen only at others."""
        counts = [
            f"{label} ({', '.join(self.in_model(outcome))})"
            for outcome, label in self.outcomes.items()
            if (method := self.method_of(outcome)).pools_visits
            and len(method.visits_of(self.plan, outcome)) > 1
        ]
        if not (counts and self.single_visit and self.contrasts):
            return ""
        return (
            "Counts are of those with the outcome at that time. Number in the model, which uses "
            f"every follow-up, by arm: {'; '.join(counts)}."
        )

    def in_model(self, outcome: str) -> Iterator[str]:
        for arm in self.plan.measures[outcome].arms:
            yield self.page.cell("{n}", self.key(outcome, "", arm)).text
