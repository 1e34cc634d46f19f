"""The `violin` plot: an outcome's distribution in each arm at each visit."""

from typing import Literal

from sapreport.analyses.shapes import Shape
from sapreport.analyses.summary import Group
from sapreport.displays.base import DisplayKind
from sapreport.displays.figures import Violin, ViolinPlot
from sapreport.displays.labels import chosen_visits
from sapreport.displays.page import Page
from sapreport.displays.spreads import BOXES, spread
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Text
from sapreport.plan.registry import register


@register
class Violins(DisplayKind):
    """Box plots inside violin plots, one for each arm at each visit."""

    kind: Literal["violin"]
    outcome: Text
    """The continuous outcome or variable."""
    visits: Choice | None = None
    """Which visits, with any new labels. The default is all."""
    population: str | None = None
    """Limit the plot to a population."""

    def check(self, check: Checker) -> None:
        check.at("population").population(self.population)
        check.at("visits").visits(self.visits)
        measure = check.at("outcome").measure(self.outcome, "continuous")
        if measure and not chosen_visits(check.plan, self.visits, measure.visits):
            check.at("visits").fail(f"'{measure.name}' is measured at none of these visits.")

    def layout(self, page: Page) -> ViolinPlot:
        measure = page.plan.measures[self.outcome]
        page.note_population(self.population)
        page.note_population(measure.declared.population)
        page.note(
            "Violins show the smoothed density of the observed values, over their range, and all "
            f"have the same greatest width. Diamonds are means. {BOXES}"
        )
        clusters = tuple(
            (label, tuple(self._violin(page, visit, arm) for arm in measure.arms))
            for visit, label in chosen_visits(page.plan, self.visits, measure.visits).items()
        )
        return ViolinPlot(clusters, measure.label, measure.range)

    def _violin(self, page: Page, visit: str, arm: str) -> Violin:
        arms, is_outcome = page.plan.arms.levels, self.outcome in page.plan.outcomes
        shape = Shape(self.outcome, is_outcome, visit, Group((arm,)).within(self.population))
        page.need(shape)
        found = spread(page, shape.key) if page.value(shape.key, "n") else None
        if page.results is not None and not (found and found.outline):
            page.note("There is no violin for fewer than three values, or for equal ones.")
        return Violin(f"{arms[arm]}\n{page.count(shape.key)}", found, list(arms).index(arm))
