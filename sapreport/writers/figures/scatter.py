"""Charts with two numeric axes: scatter plots with curves and reference lines, and histograms."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import isfinite
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from sapreport.displays.figures import Axis, Histogram, Reference, ScatterPlot
from sapreport.writers.figures.boxes import with_margins
from sapreport.writers.figures.charts import TITLE_GAP, Frame, fit_legend, plot_height
from sapreport.writers.figures.lines import line_style, marker_style
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.scales import Scale, empty_scale, fitted_scale, usable
from sapreport.writers.figures.sheet import GREY, RULE, TICK, TICK_PAD, Sheet
from sapreport.writers.figures.text import INK, Pen

Style = dict[str, Any]

_KEY = 28.0
_FILL = "#93bcdd"
_CURVE = 1.4
# Beyond so many points in a set, each is smaller and fainter, so that their density shows.
_FEW = 60
_SMALLEST, _FAINTEST = 0.4, 0.3
_RULE_DASHES = ((4, 2), (1, 1.5), (5, 1.5, 1, 1.5), (8, 2))


def arrange(plot: ScatterPlot, pen: Pen, room: Room) -> Layout:
    """Lay out the axes, with a key to whatever has a label."""
    series = (*plot.points, *plot.curves)
    pairs = [(x, y) for each in series for x, y in each.points if isfinite(x) and isfinite(y)]
    xs, ys = [x for x, _ in pairs], [y for _, y in pairs]
    if pairs:
        xs += [rule.x for rule in plot.references if rule.slope is None]
        ys += [rule.y for rule in plot.references if rule.slope == 0]
    marks = [_marks(index) for index in range(len(plot.points))]
    curves = [_curve(len(marks) + index) for index in range(len(plot.curves))]
    rules = [_rule(rule, index) for index, rule in enumerate(plot.references)]

    def draw(axes: Axes) -> None:
        for rule, style in zip(plot.references, rules, strict=True):
            if rule.slope is None:
                axes.axvline(rule.x, label="_reference", **style)
            else:
                axes.axline((rule.x, rule.y), slope=rule.slope, label="_reference", **style)
        styles = [*map(_thinned, marks, (len(each.points) for each in plot.points)), *curves]
        for each, style in zip(series, styles, strict=True):
            across, up = [x for x, _ in each.points], [y for _, y in each.points]
            axes.add_line(Line2D(across, up, label=each.label, snap=False, **style))

    labels = [each.label for each in series] + [rule.label for rule in plot.references]
    keys = [key for key in zip(labels, marks + curves + rules, strict=True) if key[0]]
    frame = _frame(plot.y_axis, ys, pen, room)
    frame = replace(frame, scale=with_margins(frame.scale))
    return _layout(frame, plot.x_axis, xs, draw, keys)


def arrange_histogram(plot: Histogram, pen: Pen, room: Room) -> Layout:
    """Lay out the axes, with whole numbers from 0 upwards."""

    def draw(axes: Axes) -> None:
        for low, high, count in plot.bins:
            style: Style = {"facecolor": _FILL, "edgecolor": INK, "linewidth": RULE}
            axes.add_patch(Rectangle((low, 0), high - low, count, label="_bin", **style))

    counts = [count for *_, count in plot.bins]
    frame = _frame(plot.y_axis, [0, *counts] if counts else [], pen, room)
    whole = tuple(tick for tick in frame.scale.ticks if float(tick).is_integer())
    frame = replace(frame, scale=replace(frame.scale, ticks=whole))
    return _layout(frame, plot.x_axis, [x for each in plot.bins for x in each[:2]], draw, [])


def _scale(axis: Axis, values: list[float], length: float, extent: Callable[[str], float]) -> Scale:
    limits = usable(axis.limits, False)
    if not values and not limits:
        return empty_scale(None, False)
    return fitted_scale(values, limits, False, length, extent)


def _frame(axis: Axis, values: list[float], pen: Pen, room: Room) -> Frame:
    height = plot_height(room)
    scale = _scale(axis, values, height, lambda _: 2 * pen.leading)
    return Frame(scale, pen.heavy().wrap(axis.title, height), pen, room, height)


def _layout(
    frame: Frame,
    axis: Axis,
    values: list[float],
    draw: Callable[[Axes], None],
    keys: Sequence[tuple[str, Style]],
) -> Layout:
    pen = frame.pen
    across = with_margins(_scale(axis, values, frame.width, lambda x: pen.width(x) + pen.size))
    title = pen.heavy().wrap(axis.title, frame.width)
    legend = fit_legend([label for label, _ in keys], _KEY, pen, frame.width)
    title_top = frame.bottom + TICK + TICK_PAD + pen.leading + TITLE_GAP
    legend_top = title_top + title.height

    def paint(sheet: Sheet) -> None:
        axes = frame.axes(sheet)
        across.apply(axes, pen, vertical=False)
        draw(axes)
        sheet.write(title, frame.left + frame.width / 2, title_top, "center")
        for (x, y), (_, style) in zip(legend.write(sheet, frame, legend_top), keys, strict=False):
            key = [(x, y), (x + _KEY / 2, y), (x + _KEY, y)]
            sheet.line(key, markevery=[1], label="key", **style)

    return Layout(frame.room.width, legend_top + legend.height, paint)


def _marks(index: int) -> Style:
    return marker_style(index) | {"color": line_style(index)["color"], "linestyle": "none"}


def _thinned(style: Style, count: int) -> Style:
    share = (_FEW / max(count, _FEW)) ** 0.25
    size = style["markersize"] * max(share, _SMALLEST)
    edge = style["markeredgewidth"] * share
    return style | {"markersize": size, "markeredgewidth": edge, "alpha": max(share, _FAINTEST)}


def _curve(index: int) -> Style:
    return line_style(index) | {"linewidth": _CURVE, "zorder": 3}


def _rule(rule: Reference, index: int) -> Style:
    """A thin grey line, which is dashed if it has a label to be known by."""
    dashes = (0, _RULE_DASHES[index % len(_RULE_DASHES)]) if rule.label else "-"
    return {"color": GREY, "linewidth": RULE, "linestyle": dashes, "zorder": 1}
