"""A line chart: a series an arm, with error bars set side by side at each tick."""

from math import isfinite, nan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from sapreport.displays.figures import LineChart, Point
from sapreport.writers.figures.charts import TITLE_GAP, Frame, fit_labels, fit_legend, plot_height
from sapreport.writers.figures.marks import Marks
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.scales import Scale, empty_scale, fitted_scale, plottable, usable
from sapreport.writers.figures.sheet import GREY, RULE, TICK, TICK_PAD, Sheet
from sapreport.writers.figures.text import Pen

# The darker colours of Okabe and Ito's palette. Markers and dashes tell series apart in grey.
_COLOURS = ("#0072b2", "#d55e00", "#1a1a1a", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_MARKERS = (("o", 4.6), ("s", 4.2), ("^", 5.0), ("D", 3.8), ("v", 5.0), ("P", 5.2), ("X", 5.2))
_DASHES = ((), (4, 2), (1, 1.5), (5, 1.5, 1, 1.5), (8, 2), (3, 1.5, 1, 1.5, 1, 1.5))
_WEIGHT = 1.1
_KEY = 28.0
_DODGE = 6.0


def arrange(chart: LineChart, pen: Pen, room: Room) -> Layout:
    """Lay out the axes, with the tick labels, the title and the legend below them."""
    height = plot_height(room)
    title = pen.heavy().wrap(chart.y_axis, height)
    frame = Frame(_scale(chart, pen, height), title, pen, room, height)
    across = _across(chart)
    places = [frame.left + across.share(x) * frame.width for x in across.ticks]
    labels = fit_labels([label for _, label in chart.ticks], places, pen, room.width)
    x_title = pen.heavy().wrap(chart.x_axis, frame.width)
    legend = fit_legend([series.label for series in chart.series], _KEY, pen, frame.width)
    labels_top = frame.bottom + TICK + TICK_PAD
    title_top = labels_top + labels.height + (TITLE_GAP if x_title.lines else 0)
    legend_top = title_top + x_title.height

    def paint(sheet: Sheet) -> None:
        _plot(frame.axes(sheet), chart, frame, across)
        labels.write(sheet, labels_top)
        sheet.write(x_title, frame.left + frame.width / 2, title_top, "center")
        for index, (x, y) in enumerate(legend.write(sheet, frame, legend_top)):
            key = [(x, y), (x + _KEY / 2, y), (x + _KEY, y)]
            sheet.line(key, markevery=[1], label="key", **line_style(index), **marker_style(index))

    return Layout(room.width, legend_top + legend.height, paint)


def _scale(chart: LineChart, pen: Pen, height: float) -> Scale:
    values = plottable((point for line in chart.series for point in line.points), chart.ratio)
    limits = usable(chart.limits, chart.ratio)
    rule = [] if chart.reference is None else plottable([Point(chart.reference)], chart.ratio)
    if not values and not limits:
        return empty_scale(rule[0] if rule else None, chart.ratio)
    return fitted_scale(values + rule, limits, chart.ratio, height, lambda _: 2 * pen.leading)


def _across(chart: LineChart) -> Scale:
    """The horizontal axis, with a margin beyond the first and last ticks."""
    ticks = tuple(x for x, _ in chart.ticks)
    low, high = min(ticks, default=0.0), max(ticks, default=0.0)
    margin = (high - low) * max(0.05, 0.4 / max(len(ticks), 1)) or 1.0
    return Scale(low - margin, high + margin, ticks)


def _dodged(index: int, count: int, across: Scale, width: float) -> list[float]:
    """Where a series lies at each tick: clear of the others, but nearer its tick than the next."""
    usual = _DODGE * (across.high - across.low) / width
    places = []
    for x in across.ticks:
        gaps = (0.7 * abs(other - x) / count for other in across.ticks if other != x)
        places.append(x + (index - (count - 1) / 2) * min([usual, *gaps]))
    return places


def _plot(axes: Axes, chart: LineChart, frame: Frame, across: Scale) -> None:
    scale = frame.scale
    axes.set_xticks(across.ticks)
    axes.tick_params(labelbottom=False)
    axes.set_xlim(across.low, across.high)
    if chart.reference is not None and scale.holds(chart.reference):
        axes.axhline(chart.reference, color=GREY, linewidth=RULE, zorder=1, label="_reference")
    for index, series in enumerate(chart.series):
        places = _dodged(index, len(chart.series), across, frame.width)
        points = sorted(zip(places, series.points, strict=False), key=lambda pair: pair[0])
        xs, ys = [x for x, _ in points], [_height(point, scale) for _, point in points]
        axes.add_line(Line2D(xs, ys, label=series.label, **line_style(index)))
        marks = Marks(axes, scale, line_style(index)["color"], vertical=True)
        for x, point in points:
            marks.draw(x, point, **marker_style(index))


def _height(point: Point | None, scale: Scale) -> float:
    """Where the line passes, or NaN for a gap."""
    if point is None or not isfinite(point.value) or (scale.log and point.value <= 0):
        return nan
    return point.value


def line_style(index: int) -> dict[str, Any]:
    """The colour and dashes of a series."""
    dashes = _DASHES[index % len(_DASHES)]
    style = (0, dashes) if dashes else "-"
    return {"color": _COLOURS[index % len(_COLOURS)], "linewidth": _WEIGHT, "linestyle": style}


def marker_style(index: int) -> dict[str, Any]:
    """The marker of a series."""
    shape, size = _MARKERS[index % len(_MARKERS)]
    fill = "white" if index % 2 else _COLOURS[index % len(_COLOURS)]
    return {"marker": shape, "markersize": size, "markerfacecolor": fill, "markeredgewidth": 0.9}
