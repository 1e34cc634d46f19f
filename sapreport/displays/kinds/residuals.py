"""The `residuals` plots, by which to judge a linear analysis's assumptions."""

from typing import Literal

from sapreport.analyses.base import analysis_of
from sapreport.analyses.fitting import TRANSFORMS
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.shapes import BIN, QUANTILE, ResidualShapes
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import by_accident
from sapreport.displays.estimates import check_analyses
from sapreport.displays.figures import ResidualPlot, ResidualRow, ResidualSeries
from sapreport.displays.labels import chosen_measures
from sapreport.displays.page import NOT_ESTIMABLE, Page
from sapreport.displays.spreads import BOXES, number, pair, parts, spread
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Text
from sapreport.plan.registry import register


@register
class Residuals(DisplayKind):
    """For each outcome, a normal quantile plot and each arm's residuals against fitted values."""

    kind: Literal["residuals"]
    analysis: Text
    """An `ancova` or `mmrm` analysis."""
    outcomes: Choice | None = None
    """Which of its outcomes, with any new labels. The default is all. Five fill a page."""

    def check(self, check: Checker) -> None:
        if not check_analyses(check.at("analysis"), [self.analysis]):
            return
        method, noun = analysis_of(check.plan, self.analysis), f"in analysis '{self.analysis}'"
        check.at("outcomes").each_of(self.outcomes, method.outcomes, f"an outcome {noun}")
        if not isinstance(method, LinearMethod):
            check.at("analysis").fail(
                f"the {method.method} method gives no residuals. Name an ancova or mmrm analysis."
            )

    def layout(self, page: Page) -> ResidualPlot:
        plan, method = page.plan, analysis_of(page.plan, self.analysis)
        assert isinstance(method, LinearMethod)
        page.note_population(method.population)
        page.note(
            f"Residuals are from {method.describe(plan)}. Each is an observed value minus that "
            "fitted by the fixed effects, over the model's SD for that value. Visits are pooled, "
            "and n counts observations."
        )
        page.note(
            "Normal residuals lie along the line of the quantile plot, which shows the extremes "
            "and a selection of the rest. The other panels group residuals by fitted value, with "
            f"wider boxes for larger groups. {BOXES}"
        )
        labels = chosen_measures(plan, method.outcomes, self.outcomes)
        return ResidualPlot(tuple(self._row(page, method, *each) for each in labels.items()))

    def _row(self, page: Page, method: LinearMethod, outcome: str, label: str) -> ResidualRow:
        page.need(request := ResidualShapes(self.analysis, outcome))
        measure, notes = page.plan.measures[outcome], []
        if population := measure.declared.population:
            notes.append(f"Among {page.plan.population_label(population)} only.")
        if outcome in method.transform:
            notes.append(f"Analysed as {TRANSFORMS[method.transform[outcome]].words}.")
        notes += by_accident(page, self.analysis, outcome)
        if partly := page.result(request.key(), "failed"):
            notes.append(f"The model could be fitted only in part, as {partly.note}.")
        marks = "".join(map(page.mark, notes))
        if failed := page.cell("{n}", request.key()).marks:
            marks += f": {NOT_ESTIMABLE}{''.join(failed)}"
        return ResidualRow(label + marks, tuple(_series(page, request, a) for a in measure.arms))


def _series(page: Page, request: ResidualShapes, arm: str) -> ResidualSeries:
    key = request.key(arm)
    return ResidualSeries(
        f"{page.plan.arms.levels[arm]} {page.count(key)}",
        tuple(pair(page, each, "normal", "value") for each in parts(page, key, QUANTILE)),
        tuple((number(page, each, "fitted"), spread(page, each)) for each in parts(page, key, BIN)),
    )
