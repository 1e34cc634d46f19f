"""Violin plots: each group's density, mirrored, with a box plot and the mean inside it."""

from math import inf
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from sapreport.displays.figures import Spread, ViolinPlot
from sapreport.writers.figures import boxes
from sapreport.writers.figures.charts import Frame, fit_legend, plot_height
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.scales import Scale, empty_scale, fitted_scale, usable
from sapreport.writers.figures.sheet import GREY, RULE, Position, Sheet
from sapreport.writers.figures.slots import fit_slots
from sapreport.writers.figures.text import INK, Pen

# Neighbours differ in lightness, so they differ in grey too.
_SHADES = ("#93bcdd", "#fbe8d3", "#a9a9a9", "#d5eee4")
_MEAN: dict[str, Any] = {
    "linestyle": "none",
    "marker": "D",
    "markersize": 4.6,
    "markerfacecolor": INK,
    "markeredgecolor": "white",
    "markeredgewidth": 0.5,
}
_REFERENCE: dict[str, Any] = {
    "color": GREY,
    "linewidth": RULE,
    "linestyle": (0, (4, 2)),
    "zorder": 1,
    "label": "_reference",
}
_LEGEND = ("Mean", "Median", "Interquartile range", "Outlier")
_KEY = 10.0
_WIDEST = 96.0
_NARROWEST = 24.0
_WIDEST_BOX = 12.0
# In multiples of the distance between neighbouring violins.
_VIOLIN = 0.88
_BOX = 0.3
# How much wider a box is with no violin around it.
_BARE = 2


def arrange(plot: ViolinPlot, pen: Pen, room: Room) -> Layout:
    """Lay out the axes, with the violins' labels, the clusters' labels and a key below them."""
    height = plot_height(room)
    title = pen.heavy().wrap(plot.y_axis, height)
    violins = [violin for _, cluster in plot.clusters for violin in cluster]
    values = [x for violin in violins if violin.spread for x in boxes.extremes(violin.spread)]
    frame = Frame(_scale(plot, values, pen, height), title, pen, room, height)
    slots = fit_slots([(name, [each.label for each in own]) for name, own in plot.clusters], frame)
    bare = plot.boxes_only
    width = min(_VIOLIN, _WIDEST / slots.unit)
    box = min(_BOX, _WIDEST_BOX / slots.unit) * (_BARE if bare else 1)
    legend = fit_legend(_LEGEND, _KEY, pen, frame.width)

    def paint(sheet: Sheet) -> None:
        axes = slots.axes(sheet)
        if plot.reference is not None:
            axes.axhline(plot.reference, **_REFERENCE)
        for violin, x in zip(violins, slots.centres, strict=True):
            if spread := violin.spread:
                _outline(axes, spread, x, width, _SHADES[violin.series % len(_SHADES)])
                boxes.draw_box(axes, spread, x, box)
                for end in spread.whiskers:
                    boxes.add_line(axes, "cap", [x - box / 4, x + box / 4], [end, end])
                boxes.add_line(axes, "mean", [x], [spread.mean], **_MEAN)
        slots.write(sheet)
        _keys(sheet, legend.write(sheet, frame, slots.bottom))

    cramped = slots.thinned or (not bare and width * slots.unit < _NARROWEST)
    return Layout(room.width, slots.bottom + legend.height, paint, cramped)


def _scale(plot: ViolinPlot, values: list[float], pen: Pen, height: float) -> Scale:
    if not values:
        return empty_scale(None, False)
    free = fitted_scale(values, None, False, height, lambda _: 2 * pen.leading)
    low, high = plot.bounds
    ends = (
        max(free.low, -inf if low is None else low),
        min(free.high, inf if high is None else high),
    )
    if ends != (free.low, free.high):
        free = fitted_scale(values, usable(ends, False), False, height, lambda _: 2 * pen.leading)
    return boxes.with_margins(free)


def _outline(axes: Axes, spread: Spread, x: float, width: float, shade: str) -> None:
    if not spread.outline:
        return
    half = width / 2 / max(density for _, density in spread.outline)
    right = [(x + half * density, value) for value, density in spread.outline]
    left = [(2 * x - across, value) for across, value in reversed(right)]
    style: dict[str, Any] = {"facecolor": shade, "edgecolor": GREY, "linewidth": RULE}
    axes.add_patch(Polygon(right + left, label="_violin", **style))


def _keys(sheet: Sheet, places: list[Position]) -> None:
    mean, median, box, outlier = places
    sheet.line([(mean[0] + _KEY / 2, mean[1])], **_MEAN)
    sheet.line([median, (median[0] + _KEY, median[1])], **boxes.MEDIAN)
    sheet.box(box[0] + 1, box[1] - _KEY / 2 + 1, _KEY - 2, _KEY - 2, **boxes.BOX)
    sheet.line([(outlier[0] + _KEY / 2, outlier[1])], **boxes.OUTLIER)
