"""The `differences` graph: one outcome's treatment effects over the visits."""

from typing import Literal

from sapreport.displays.estimates import Effects, EffectsOptions, point
from sapreport.displays.figures import LineChart, Series
from sapreport.displays.labels import check_repeated, contrast_label, visit_ticks
from sapreport.displays.page import Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Span
from sapreport.plan.registry import register


@register
class Differences(EffectsOptions):
    """A line for each comparison through its estimates, with confidence intervals."""

    kind: Literal["differences"]
    limits: Span[float] | None = None
    """The ends of the vertical axis."""

    def check(self, check: Checker) -> None:
        super().check(check)
        if self.contrasts == ():
            check.at("contrasts").fail("this graph needs a comparison. Name one.")
        if check.is_clean:
            first, *others = Effects(self, Page("", check.plan, None)).outcomes
            if others:
                check.at("outcomes").fail("this graph shows one outcome. Name it in `outcomes`.")
            else:
                check_repeated(check.at("visits"), check.plan.measures[first], self.visits)

    def layout(self, page: Page) -> LineChart:
        effects, plan = Effects(self, page), page.plan
        [(outcome, label)] = effects.outcomes.items()
        visits, method = effects.visits(outcome), effects.method
        series = tuple(
            Series(
                contrast_label(plan, pair, arms=effects.arms),
                tuple(point(page, effects.key(outcome, visit, pair)) for visit in visits),
            )
            for pair in effects.contrasts_of(outcome)
        )
        effects.add_notes(marked=False)
        if better := plan.measures[outcome].better:
            side = "above" if better == "higher" else "below"
            page.note(f"Points {side} the line of no effect favour the first-named arm.")
        return LineChart(
            ticks=visit_ticks(plan, visits),
            series=series,
            x_axis="Visit",
            y_axis=f"{label}\n{effects.heading}",
            reference=float(method.ratio),
            limits=self.limits,
            ratio=method.ratio,
        )
