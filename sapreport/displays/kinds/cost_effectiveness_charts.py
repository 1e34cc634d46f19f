"""The `cost_effectiveness_plane` and the `acceptability_curve`."""

import math
from typing import Literal

from sapreport.analyses.economics import keys
from sapreport.displays.economics import EconomicDisplay
from sapreport.displays.figures import Axis, Pairs, Reference, ScatterPlot
from sapreport.displays.page import Page
from sapreport.displays.spreads import number, pair
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Contrast, Many
from sapreport.plan.registry import register
from sapreport.results import Key

Places = tuple[tuple[float, float], ...]

_ANGLES = [2 * math.pi * step / 120 for step in range(121)]
_EMPTY = 0.1
"""The QALYs each side of 0 on a plane with nothing on it, which still shows the quadrants."""


@register
class CostEffectivenessPlane(EconomicDisplay):
    """Incremental cost against incremental QALYs, with their uncertainty and the threshold."""

    kind: Literal["cost_effectiveness_plane"]
    contrasts: Many[Contrast] | None = None
    """The one comparison to show, if the analysis has several."""

    def check(self, check: Checker) -> None:
        super().check(check)
        if check.is_clean and len(self.comparisons(check.plan)) > 1:
            check.at("contrasts").fail("a plane shows one comparison. Name it in `contrasts`.")

    def layout(self, page: Page) -> ScatterPlot:
        plan, method = page.plan, self.method(page.plan)
        [(compared, key)] = self.comparisons(plan).items()
        page.need(request := keys.Draws(key))
        first, second = (plan.arms.nodes[node] for node in compared)
        page.note(
            f"Increments are {first} {page.count(key, 'n_first')} minus {second} "
            f"{page.count(key, 'n_second')}. The {keys.DRAWS} draws are from the bivariate t "
            f"distribution of the two estimates. Below the threshold line, {first} is "
            "cost-effective."
        )
        self.note_method(page)
        self.note_failures(page)
        draws: Places = ()
        centre: Places = ()
        outline: Places = ()
        if page.value(key, "estimate") is not None:
            draws = tuple(pair(page, request.key(n), "qalys", "cost") for n in range(keys.DRAWS))
            centre, outline = _estimate_and_ellipse(page, key)
        worth = method.net_benefit(plan).threshold
        reach = worth * _EMPTY
        threshold = Reference(slope=worth, label=f"{plan.economics.money(worth)} a QALY")
        return ScatterPlot(
            Axis("Incremental QALYs", None if draws else (-_EMPTY, _EMPTY)),
            Axis(
                f"Incremental cost, {plan.economics.currency}", None if draws else (-reach, reach)
            ),
            points=(Pairs(draws, "Draws"), Pairs(centre, "Estimate")),
            curves=(Pairs(outline, f"{method.confidence_of(plan):g}% confidence ellipse"),),
            references=(threshold, Reference(), Reference(slope=None)),
        )


def _estimate_and_ellipse(page: Page, key: Key) -> tuple[Places, Places]:
    x, across = pair(page, key._replace(variable=keys.QALYS), "estimate", "se")
    y, up = pair(page, key._replace(variable=keys.COST), "estimate", "se")
    radius, correlation = pair(page, key._replace(variable=keys.PLANE), "radius", "correlation")
    lag = math.acos(correlation)
    outline = (
        (x + radius * across * math.cos(angle), y + radius * up * math.cos(angle - lag))
        for angle in _ANGLES
    )
    return ((x, y),), tuple(outline)


@register
class AcceptabilityCurve(EconomicDisplay):
    """The probability of being cost-effective against the threshold, for each comparison."""

    kind: Literal["acceptability_curve"]

    def layout(self, page: Page) -> ScatterPlot:
        plan, method = page.plan, self.method(page.plan)
        worth = method.net_benefit(plan).threshold
        thresholds = keys.curve_thresholds(worth, method.tabulated(plan))
        page.note(
            "A curve is the probability that the first group has a higher net benefit than the "
            "second: one less the one-sided P value."
        )
        self.note_method(page)
        self.note_failures(page)
        curves = []
        for compared, key in self.comparisons(plan).items():
            known = thresholds if page.value(key, "estimate") is not None else []
            chances = (number(page, keys.at_threshold(key, at), keys.PROBABILITY) for at in known)
            label = f"{self.label(plan, compared)} {page.count(key)}"
            curves.append(Pairs(tuple(zip(known, chances, strict=True)), label))
        return ScatterPlot(
            Axis(f"Threshold, {plan.economics.currency} a QALY", (0, thresholds[-1])),
            Axis("Probability cost-effective, %", (0, 100)),
            curves=tuple(curves),
            references=(
                Reference(worth, slope=None, label=f"{plan.economics.money(worth)} a QALY"),
            ),
        )
