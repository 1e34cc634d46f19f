"""The `tipping` graph: how far imputed values must shift to change an analysis's conclusion."""

from decimal import Decimal
from typing import Literal

from sapreport import formatting
from sapreport.analyses.base import analysis_of
from sapreport.analyses.imputation.tipping import TippingCurve
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import caveats, filled_in
from sapreport.displays.effect_words import direction
from sapreport.displays.estimates import point
from sapreport.displays.figures import LineChart, Series
from sapreport.displays.kinds.imputations import check_imputation
from sapreport.displays.labels import contrast_label
from sapreport.displays.page import PLACEHOLDER, Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Contrast, Span, Text
from sapreport.plan.registry import register
from sapreport.results import contrast_id


@register
class Tipping(DisplayKind):
    """One effect of an `imputation` analysis, against an amount added to the imputed values."""

    kind: Literal["tipping"]
    analysis: Text
    """The `imputation` analysis."""
    outcome: str | None = None
    """Which of its outcomes, if it has several."""
    visit: str | None = None
    """The visit of the effect. The default is the last."""
    contrast: Contrast | None = None
    """Which of its comparisons, if it has several."""
    arm: str | None = None
    """The arm in which delta is added. The default is the comparison's first."""
    opposite: bool = False
    """Whether delta is also subtracted in the comparison's other arm."""
    deltas: Span[float] | None = None
    """The lowest and highest delta. The default is about two SDs of the outcome either way."""
    limits: Span[float] | None = None
    """The ends of the vertical axis."""

    def check(self, check: Checker) -> None:
        if self.deltas and not (self.deltas[0] <= 0 <= self.deltas[1] and any(self.deltas)):
            check.at("deltas").fail("give a range that includes 0, such as [0, 10] or [-5, 5].")
        if not check_imputation(check, self.analysis):
            return
        plan, method = check.plan, analysis_of(check.plan, self.analysis)
        noun = f"in analysis '{self.analysis}'"
        if self.outcome is None and len(method.outcomes) > 1:
            check.fail("this graph shows one outcome. Name it in `outcome`.")
            return
        outcome = self.outcome or method.outcomes[0]
        if not check.at("outcome").one_of(outcome, method.outcomes, f"an outcome {noun}"):
            return
        check.at("visit").one_of(self.visit, method.visits_of(plan, outcome), f"a visit {noun}")
        pairs = {contrast_id(pair): pair for pair in method.contrasts_of(plan, outcome)}
        if self.contrast is None and len(pairs) > 1:
            check.fail("this graph shows one comparison. Name it in `contrast`.")
            return
        chosen = contrast_id(self.contrast) if self.contrast else next(iter(pairs))
        if check.at("contrast").one_of(chosen, pairs, f"a comparison {noun}"):
            check.at("arm").one_of(self.arm, pairs[chosen], "an arm of this comparison")

    def layout(self, page: Page) -> LineChart:
        plan, method = page.plan, analysis_of(page.plan, self.analysis)
        outcome = self.outcome or method.outcomes[0]
        visit = self.visit or method.visits_of(plan, outcome)[-1]
        pair = self.contrast or method.contrasts_of(plan, outcome)[0]
        arm = self.arm or pair[0]
        about = (page.name, self.analysis, outcome, visit, pair, arm, self.opposite, self.deltas)
        page.need(curve := TippingCurve(*about))
        points = tuple(point(page, curve.key(index)) for index in range(curve.steps + 1))
        ticks = _tick_labels(page, curve)
        _conclude(page, curve, ticks)
        _add_notes(page, curve)
        x_axis = f"δ added to imputed values in {plan.arms.levels[arm]}"
        if self.opposite:
            x_axis += f" and subtracted in {plan.arms.levels[pair[pair[0] == arm]]}"
        label = plan.measures[outcome].label + (visit and f", {plan.visit_label(visit)}")
        return LineChart(
            ticks=tuple(enumerate(ticks)),
            series=(Series(contrast_label(plan, pair), points),),
            x_axis=x_axis,
            y_axis=f"{label}\n{method.effect_label()} ({method.confidence_of(plan):g}% CI)",
            reference=0.0,
            limits=self.limits,
        )


def _add_notes(page: Page, curve: TippingCurve) -> None:
    plan, method = page.plan, analysis_of(page.plan, curve.analysis)
    measure = plan.measures[curve.outcome]
    page.note(
        "δ shifts only imputed values, at every visit; δ = 0 assumes missing at random."
        + (f" {measure.better.capitalize()} values are better." if measure.better else "")
    )
    page.note_population(method.population)
    differences = direction(method, plan.arms.levels, [curve.pair])
    page.note(f"{differences}, from {method.describe(plan)}. CI, confidence interval.")
    notes = filled_in(page, {(curve.analysis, curve.outcome): measure.label})
    for note in (*notes, *caveats(page, curve.analysis, curve.outcome)):
        page.note(note)


def _tick_labels(page: Page, curve: TippingCurve) -> list[str]:
    """The deltas with the decimals that they need. A shell knows only those of a plan's range."""
    deltas = curve.deltas()
    if curve.span is None:
        if page.results is None:
            return [PLACEHOLDER] * len(deltas)
        deltas = [page.value(curve.key(index), "delta") or 0.0 for index in range(len(deltas))]
    places = max(-int(Decimal(f"{delta:.6g}").normalize().as_tuple().exponent) for delta in deltas)
    return [formatting.number(delta, max(places, 0)) for delta in deltas]


def _conclude(page: Page, curve: TippingCurve, ticks: list[str]) -> None:
    """Say where the conclusion changes."""
    method, key = analysis_of(page.plan, curve.analysis), curve.key()
    alpha, confidence = method.alpha_of(page.plan, curve.visit), method.confidence_of(page.plan)
    level = f"at the {100 * alpha:g}% level"
    if page.results is None:
        page.note(f"The conclusion {level} changes at δ = {PLACEHOLDER}, if it does in this range.")
    elif (significant := page.value(key, "significant")) is not None:
        names = [name for name in ("tipping_below", "tipping_above") if page.result(key, name)]
        where = " and at ".join(f"δ = {page.cell(f'{{{name}}}', key).text}" for name in names)
        change = f"The conclusion changes at {where}."
        if not names:
            change = f"The conclusion does not change for any δ from {ticks[0]} to {ticks[-1]}."
        state = "significant" if significant else "not significant"
        page.note(f"At δ = 0 the difference is {state} {level}. {change}")
    if abs(100 * (1 - alpha) - confidence) > 1e-9:
        page.note(
            f"The intervals are {confidence:g}%, so they do not cross the line of no effect "
            f"at the δ where a test {level} changes."
        )
