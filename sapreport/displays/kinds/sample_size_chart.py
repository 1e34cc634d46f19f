"""The `sample_size_chart`. It owes nothing to the data, so a shell shows it whole."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from sapreport.displays.base import DisplayKind
from sapreport.displays.figures import Axis, Pairs, ScatterPlot
from sapreport.displays.page import Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Text
from sapreport.plan.registry import register
from sapreport.sizing import paragraph as words
from sapreport.sizing.design import Design, ImpossibleDesign
from sapreport.sizing.formulae import solve

_METHODS = {"post": "Follow-up only", "change": "Change", "ancova": "Analysis of covariance"}
_CORRELATIONS = [step / 100 for step in range(96)]


@register
class SampleSizeChart(DisplayKind):
    """The total sample size against the correlation with baseline, for each way of analysing."""

    kind: Literal["sample_size_chart"]
    calculation: Text
    """The entry of `sample_size` that gives the other assumptions."""

    def check(self, check: Checker) -> None:
        here, calculations = check.at("calculation"), check.plan.sample_size
        if here.one_of(self.calculation, calculations, "a calculation under `sample_size`"):
            chosen = calculations[self.calculation]
            if chosen.n or chosen.observed or len(chosen.difference) != 1:
                here.fail("this needs one `difference`, and no `n` or `observed`. Name another.")

    def layout(self, page: Page) -> ScatterPlot:
        calculation = page.plan.sample_size[self.calculation]
        design = calculation.design(page.plan, *calculation.difference)
        loss = f" and {words.per_cent(design.loss)} loss to follow-up" if design.loss else ""
        page.note(
            f"Sizes are for {words.per_cent(design.target)} power to detect a difference of "
            f"{words.given(calculation.difference[0])}, with an SD of {words.given(design.sd)}"
            f"{loss}, before rounding up. {words.testing(design)}"
        )
        if design.icc is not None or design.follow_ups > 1 or design.ratio != 1 or design.arms > 2:
            page.note("The other assumptions are those under “Sample size” in the methods.")
        page.note(
            "The curves come from formulae and use no data, so a notice of a shell or of simulated "
            "data does not apply to them."
        )
        curves = tuple(
            Pairs(tuple(_sizes(replace(design, method=method))), label)
            for method, label in _METHODS.items()
        )
        across = Axis("Correlation between baseline and follow-up", (0, 1))
        return ScatterPlot(across, Axis("Participants in all"), curves=curves)


def _sizes(design: Design) -> Iterator[tuple[float, float]]:
    """The total at each correlation that the other assumptions allow."""
    for correlation in _CORRELATIONS:
        if not (varied := replace(design, correlation=correlation)).mistakes():
            with suppress(ImpossibleDesign):
                yield correlation, solve(varied).n_exact * (1 + (design.arms - 1) * design.ratio)
