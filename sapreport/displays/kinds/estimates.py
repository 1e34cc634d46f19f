"""The `estimates` table: effects from any analyses, one to a row, as the plan arranges them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.base import Method, analysis_of
from sapreport.displays import patterns
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import caveats, fell_back, filled_in
from sapreport.displays.effect_words import direction, significance_levels, source_of
from sapreport.displays.estimate_lines import EstimateLine, EstimateRow, check_rows, expand
from sapreport.displays.estimates import INTERVAL
from sapreport.displays.header import spanning_header
from sapreport.displays.labels import analysis_label, chosen
from sapreport.displays.page import NOT_APPLICABLE, Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Many
from sapreport.plan.registry import register
from sapreport.results import Key

_COUNTS = ("n", "total", "percent")


@register
class EstimatesTable(DisplayKind):
    """A table of chosen effects, such as a primary analysis above its sensitivity analyses."""

    kind: Literal["estimates"]
    rows: Annotated[Many[EstimateRow], Field(min_length=1)]
    """The effects and headings, in order."""
    outcome: str | None = None
    """The outcome of every row that names none."""
    visit: str | None = None
    """The visit of every row that names none."""
    stub: str = ""
    """The header over the row labels."""
    arms: Choice | None = None
    """Which arms have columns, in order, with any new labels."""
    arm_cells: dict[str, str] = {}
    """Each arm's columns, as headers with patterns of the analysis's own counts."""
    effect_cells: dict[str, str] | None = None
    """The effect's columns, in which `n`, `total` and `percent` are of both arms. The default is
    the estimate with its interval, and P."""

    @property
    def root(self) -> EstimateRow:
        """The entry from which all rows take their defaults."""
        return EstimateRow(outcome=self.outcome, visit=self.visit, rows=self.rows)

    def check(self, check: Checker) -> None:
        check_rows(check, self.root)
        if not check.is_clean:
            return
        plan, layout = check.plan, _Layout(self, Page("", check.plan, None))
        methods = layout.methods.values()
        for key, cells, offered in (
            ("arm_cells", self.arm_cells, [m.arm_statistics_of(plan) for m in methods]),
            ("effect_cells", self.effect_cells, [m.statistics_of(plan) + _COUNTS for m in methods]),
        ):
            patterns.check_cells(check.at(key), cells, dict.fromkeys(sum(offered, ())))
        if self.effect_cells == {}:
            check.at("effect_cells").fail("this table needs a column for the effect. Add one.")
        if self.arm_cells and len({tuple(m.arms_of(plan)) for m in methods}) > 1:
            check.at("arm_cells").fail("these analyses compare different groups. Remove this.")
        if len({method.confidence_of(plan) for method in methods}) > 1:
            check.at("rows").fail("these differ in `confidence`. Give each its own table.")
        check.at("arms").each_of(self.arms, layout.first.arms_of(plan), "an arm")

    def layout(self, page: Page) -> Table:
        layout = _Layout(self, page)
        rows = tuple(map(layout.row, layout.lines, layout.footnotes))
        layout.add_notes()
        paths = [(arm, cell) for arm in layout.arms.values() for cell in self.arm_cells]
        header = spanning_header([*paths, *((cell,) for cell in layout.effect_cells)])
        return Table(Cell(self.stub), header, rows)


@dataclass(frozen=True)
class _Layout:
    options: EstimatesTable
    page: Page

    @cached_property
    def lines(self) -> list[EstimateLine]:
        return list(expand(self.page.plan, self.options.root))

    @cached_property
    def methods(self) -> dict[str, Method]:
        names = (line.key.analysis for line in self.lines if line.key)
        return {name: analysis_of(self.page.plan, name) for name in names}

    @property
    def first(self) -> Method:
        return next(iter(self.methods.values()))

    @property
    def arms(self) -> dict[str, str]:
        return chosen(self.first.arms_of(self.page.plan), self.options.arms)

    @cached_property
    def effect_cells(self) -> dict[str, str]:
        labels = {method.effect_label() for method in self.methods.values()}
        if len(labels) > 1:  # what adjusted and unadjusted effects share, such as their unit
            bare = (label.removeprefix("Adjusted ") for label in labels)
            labels = {label[:1].upper() + label[1:] for label in bare}
        label = labels.pop() if len(labels) == 1 else "Estimate"
        heading = f"{label} ({self.first.confidence_of(self.page.plan):g}% CI)"
        return self.options.effect_cells or {heading: INTERVAL, "P value": "{p}"}

    @cached_property
    def sources(self) -> dict[Key, str]:
        """What each effect is, and which model it comes from."""
        plan, keys, sources = self.page.plan, [line.key for line in self.lines if line.key], {}
        for key in keys:
            method = self.methods[key.analysis]
            pairs = [each.pair for each in self.lines if each.key and each.key[0] == key.analysis]
            shown = tuple(dict.fromkeys(each.outcome for each in keys if each[0] == key.analysis))
            way = direction(method, method.arms_of(plan), pairs)
            if method.population:
                way += f", among {plan.population_label(method.population)}{self.analysed(key)}"
            model = method.model_copy(update={"outcomes": shown}).describe_effect(plan, key.level)
            sources[key] = f"{way}{source_of(fell_back(self.page, *key[:2]))} {model}."
        return sources

    def analysed(self, key: Key) -> str:
        """How many of a population are behind an effect that stands among other analyses."""
        method = self.methods[key.analysis]
        if self.options.arm_cells or key.variable or len(self.methods) == 1:
            return ""
        counts = (
            f"{label} {self.page.count(key._replace(group=arm, level=''))}"
            for arm, label in method.arms_of(self.page.plan).items()
        )
        when = f" at {self.page.plan.visit_label(key.visit)}" if key.visit else ""
        return f" [{'; '.join(counts)}{when}]"

    @cached_property
    def footnotes(self) -> list[list[str]]:
        """Each line's own footnotes. A heading takes those that all its rows share."""
        several, notes = len(set(self.sources.values())) > 1, []
        for key in (line.key for line in self.lines):
            own = [self.sources[key]] * several + caveats(self.page, *key[:2]) if key else []
            notes.append(own)
        for at, line in reversed(list(enumerate(self.lines))):
            after = enumerate(self.lines[at + 1 :], at + 1)
            below = takewhile(lambda each: each[1].indent > line.indent, after)  # noqa: B023
            rows = [notes[i] for i, each in below if each.indent == line.indent + 1]
            if line.key is None and rows:
                notes[at] = [note for note in rows[0] if all(note in row for row in rows)]
                for row in rows:
                    row[:] = [note for note in row if note not in notes[at]]
        return notes

    def row(self, line: EstimateLine, notes: list[str]) -> Row:
        page, key = self.page, line.key
        label = Cell(line.label, marks=page.marks(notes))
        if key is None:
            return Row(label, indent=line.indent)
        method = self.methods[key.analysis]
        by_arm = method.arm_statistics_of(page.plan)
        cells = [
            self.cell(pattern, self.counts(key, arm, by_arm))
            for arm in self.arms
            for pattern in self.options.arm_cells.values()
        ]
        found = self.counts(key, "", _COUNTS)
        found |= {name: (key, name) for name in method.statistics_of(page.plan)}
        cells += [self.cell(pattern, found) for pattern in self.effect_cells.values()]
        return Row(label, tuple(cells), line.indent)

    def counts(self, key: Key, arm: str, names: tuple[str, ...]) -> dict[str, tuple[Key, str]]:
        """Where an arm's statistics are, for one effect."""
        method = self.methods[key.analysis]
        if (found := method.counts_of(self.page.plan, key, arm)) is not None:
            return found
        own = key._replace(group=arm, variable="", level="")
        return {name: (own, name) for name in names}

    def cell(self, pattern: str, found: dict[str, tuple[Key, str]]) -> Cell:
        wanted = patterns.statistics(pattern)
        if not found.keys() >= set(wanted):
            return Cell(NOT_APPLICABLE)
        return self.page.cell(pattern, found[wanted[0]][0], found)

    def add_notes(self) -> None:
        page, plan = self.page, self.page.plan
        keys = [line.key for line in self.lines if line.key]
        sentences = list(set(self.sources.values())) if len(set(self.sources.values())) == 1 else []
        if len({key.outcome for key in keys}) == 1:
            sentences.append(f"The outcome is {plan.measures[keys[0].outcome].label}.")
        if len({key.visit for key in keys}) == 1 and keys[0].visit:
            sentences.append(f"Results are at {plan.visit_label(keys[0].visit)}.")
        shown = {
            *patterns.statistics(" ".join((self.options.arm_cells | self.effect_cells).values()))
        }
        if "percent" in shown:
            sentences.append("The percentage analysed is of those eligible for that analysis.")
        if "percent_events" in shown:
            sentences.append("The percentage with the event is of those analysed.")
        labelled = ((key, plan.measures[key.outcome].label) for key in keys)
        sentences += significance_levels(plan, labelled)
        page.note(" ".join(filter(None, [*sentences, "CI, confidence interval."])))
        everyone = [key for key in keys if self.methods[key.analysis].population is None] or keys
        fits = {key[:2]: plan.measures[key.outcome].label for key in everyone}
        if len({self.methods[name].population for name, _ in fits}) > 1:
            fits = {(name, o): analysis_label(name, self.methods[name]) for name, o in fits}
        for note in filled_in(page, fits):
            page.note(note)
