"""The `means` graph: an outcome's mean in each arm at each visit."""

from typing import Literal

from sapreport.analyses.summary import Group, Summary
from sapreport.displays.base import DisplayKind
from sapreport.displays.estimates import point
from sapreport.displays.figures import LineChart, Series
from sapreport.displays.labels import check_repeated, chosen_visits, visit_ticks
from sapreport.displays.page import Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Span, Text
from sapreport.plan.registry import register


@register
class Means(DisplayKind):
    """A line for each arm through its observed means, with confidence intervals."""

    kind: Literal["means"]
    outcome: Text
    """The outcome."""
    visits: Choice | None = None
    """Which visits, with any new labels. The default is all."""
    population: str | None = None
    """Limit the graph to a population."""
    limits: Span[float] | None = None
    """The ends of the vertical axis."""

    def check(self, check: Checker) -> None:
        check.at("population").population(self.population)
        if measure := check.at("outcome").measure(self.outcome, "continuous"):
            check_repeated(check.at("visits"), measure, self.visits)

    def layout(self, page: Page) -> LineChart:
        plan, measure = page.plan, page.plan.measures[self.outcome]
        visits, series = chosen_visits(plan, self.visits, measure.visits), []
        for arm in measure.arms:
            group = Group((arm,)).within(self.population)
            summaries = [Summary.of(measure, visit, group) for visit in visits]
            page.requests += summaries
            points = tuple(point(page, summary.key(), "mean") for summary in summaries)
            series.append(Series(plan.arms.levels[arm], points))
        page.note_population(self.population)
        page.note_population(measure.declared.population)
        page.note(
            f"Points are means of observed values, and bars are {plan.conventions.confidence:g}% "
            "confidence intervals from the t distribution."
        )
        ticks = visit_ticks(plan, visits)
        return LineChart(ticks, tuple(series), "Visit", measure.label, limits=self.limits)
