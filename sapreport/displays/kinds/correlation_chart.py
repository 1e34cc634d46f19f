"""The `correlation_chart`: a histogram, box plots by trial, or a scatter plot against time."""

from typing import Literal

from sapreport.analyses import correlations as kept
from sapreport.analyses.shapes import BIN
from sapreport.displays.correlations import LIMITS, CorrelationDisplay
from sapreport.displays.figures import Axis, Histogram, Pairs, ScatterPlot, Violin, ViolinPlot
from sapreport.displays.page import Page
from sapreport.displays.spreads import BOXES, number, pair, parts, spread
from sapreport.plan.checker import Checker
from sapreport.plan.registry import register
from sapreport.results import Key

_CORRELATION = "Correlation with baseline"


@register
class CorrelationChart(CorrelationDisplay):
    """A chart of correlations between baseline and follow-up."""

    kind: Literal["correlation_chart"]
    by: Literal["trial", "visit"] | None = None
    """`trial` for box plots, or `visit` for a scatter plot against time with the fitted line. The
    default is a histogram."""

    def check(self, check: Checker) -> None:
        if not self.check_analysis(check):
            return
        if self.by == "trial":
            self.check_has_trials(check.at("by"))
        if self.by == "visit" and len(self.method(check.plan).months(check.plan)) < 2:
            check.at("by").fail(
                f"this needs '{self.analysis}' to have two or more follow-ups. Give each a `day`."
            )

    def layout(self, page: Page) -> Histogram | ViolinPlot | ScatterPlot:
        self.note_scope(page)
        page.note(self.counts(page))
        self.note_omissions(page)
        if self.by == "visit":
            return self._scatter(page)
        page.need(shapes := kept.Shapes(self.analysis))
        return self._boxes(page, shapes) if self.by else self._histogram(page, shapes)

    def _histogram(self, page: Page, shapes: kept.Shapes) -> Histogram:
        page.note("Each bar spans 0.05, and includes its lower edge.")
        keys = parts(page, shapes.histogram, BIN)
        bins = tuple((*pair(page, key, "low", "high"), number(page, key, "n")) for key in keys)
        return Histogram(Axis(_CORRELATION), Axis("Number of correlations"), bins)

    def _boxes(self, page: Page, shapes: kept.Shapes) -> ViolinPlot:
        boxes = []
        for trial, label in self.trials(page).items():
            key, count = shapes.box(trial), page.count(self.summary(trial=trial), "n_correlations")
            found = spread(page, key) if page.value(key, "n") else None
            boxes.append(Violin(f"{label} {count}", found))
        page.note(
            f"n counts correlations, and the dashed line is the median of them all. Diamonds are "
            f"means. {BOXES}"
        )
        median = page.value(self.summary(), "median")
        return ViolinPlot((("", tuple(boxes)),), _CORRELATION, (-1, 1), median, boxes_only=True)

    def _scatter(self, page: Page) -> ScatterPlot:
        method = self.method(page.plan)
        months, key = method.months(page.plan), Key(self.analysis, variable=kept.SLOPE)
        found = kept.estimated(self.analysis, page.results) if page.results else []
        points = tuple((months[each.key.visit], each.r) for each in found)
        line: tuple[tuple[float, float], ...] = ()
        if (slope := page.value(key, "estimate")) is not None:
            intercept = number(page, key._replace(variable=kept.INTERCEPT), "estimate")
            line = tuple((x, intercept + slope * x) for x, _ in (min(points), max(points)))
        interval = f"{method.confidence_of(page.plan):g}% CI {LIMITS}"
        text = page.cell(f"{{estimate}} ({interval})", key).marked_text
        page.note(f"Slope per month: {text}.")
        self.note_slope(page)
        return ScatterPlot(
            Axis("Months from randomisation", None if points else (0, max(months.values()))),
            Axis(_CORRELATION),
            points=(Pairs(points, "One correlation"),),
            curves=(Pairs(line, "Fitted line"),),
        )
