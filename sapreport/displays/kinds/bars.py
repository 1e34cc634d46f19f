"""The `bars` chart: the levels of a categorical variable, stacked, by visit and arm."""

from typing import Literal

from sapreport.analyses.summary import Group, Summary
from sapreport.displays.base import DisplayKind
from sapreport.displays.figures import Bar, BarChart
from sapreport.displays.labels import chosen, chosen_visits
from sapreport.displays.page import Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Text
from sapreport.plan.registry import register
from sapreport.plan.sections import Denominator
from sapreport.plan.variables import Measure


@register
class Bars(DisplayKind):
    """Stacked bars of percentages, one for each arm at each visit."""

    kind: Literal["bars"]
    variable: Text
    """The categorical variable or outcome."""
    levels: Choice | None = None
    """Which levels to stack, with any new labels. The default is all."""
    visits: Choice | None = None
    """Which visits, with any new labels. The default is all."""
    population: str | None = None
    """Limit the chart to a population."""
    denominator: Denominator | None = None
    """What percentages are of, in place of the plan's convention."""

    def check(self, check: Checker) -> None:
        check.at("population").population(self.population)
        check.at("visits").visits(self.visits)
        if measure := check.at("variable").measure(self.variable, "categorical"):
            check.at("levels").levels(self.levels, measure)
            if not chosen_visits(check.plan, self.visits, measure.visits):
                check.at("visits").fail(f"'{measure.name}' is measured at none of these visits.")

    def layout(self, page: Page) -> BarChart:
        plan, measure = page.plan, page.plan.measures[self.variable]
        clusters = tuple(
            (label, tuple(self._bar(page, measure, visit, arm) for arm in measure.arms))
            for visit, label in chosen_visits(plan, self.visits, measure.visits).items()
        )
        page.note_population(self.population)
        page.note_population(measure.declared.population)
        whole = "those with a value" if self._of(page) == "observed" else "everyone"
        whole += " in the arm" + " to whom the measure applies" * bool(measure.declared.population)
        page.note(f"Percentages are of {whole}, whose number is given under each bar.")
        segments = tuple(chosen(measure.levels, self.levels).values())
        return BarChart(clusters, segments, "Participants (%)")

    def _of(self, page: Page) -> Denominator:
        return self.denominator or page.plan.conventions.denominator

    def _bar(self, page: Page, measure: Measure, visit: str, arm: str) -> Bar:
        group = Group((arm,)).within(self.population)
        summary = Summary.of(measure, visit, group, self._of(page))
        page.need(summary)
        whole = "n" if summary.denominator == "observed" else "total"
        keys = [summary.key(level) for level in self.levels or measure.levels]
        return Bar(
            f"{page.plan.arms.levels[arm]}\n{page.count(summary.key(), whole)}",
            tuple(page.value(key, summary.percent) for key in keys),
            tuple(page.cell(f"{{{summary.percent}:0}}", key).text for key in keys),
        )
