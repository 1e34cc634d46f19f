"""A bar chart: stacks of percentages in labelled clusters."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Rectangle

from sapreport.displays.figures import Bar, BarChart
from sapreport.writers.figures.charts import Frame, fit_legend, plot_height
from sapreport.writers.figures.pages import SMALLEST_LEGIBLE, Layout, Room
from sapreport.writers.figures.scales import Scale
from sapreport.writers.figures.sheet import Sheet
from sapreport.writers.figures.slots import fit_slots
from sapreport.writers.figures.text import INK, Pen

_PERCENT = Scale(0, 100, (0, 20, 40, 60, 80, 100))
# One hue from dark to light, so the segments keep their order in grey and for any colour vision.
_SHADES = ("#12355b", "#3573ad", "#93bcdd", "#eef4fa")
_KEY = 9.0
_EDGE = 0.4
_WIDEST_BAR = 56.0
_NARROWEST_BAR = 17.0
# In multiples of the distance between neighbouring bars.
_BAR = 0.82


def arrange(chart: BarChart, pen: Pen, room: Room) -> Layout:
    """Lay out the axes, with the bars' labels, the clusters' labels and the legend below them."""
    height = plot_height(room)
    frame = Frame(_PERCENT, pen.heavy().wrap(chart.y_axis, height), pen, room, height)
    bars = [bar for _, cluster in chart.clusters for bar in cluster]
    slots = fit_slots([(name, [bar.label for bar in own]) for name, own in chart.clusters], frame)
    width = min(_BAR * slots.unit, _WIDEST_BAR)
    legend = fit_legend(chart.segments, _KEY, pen, frame.width)

    def paint(sheet: Sheet) -> None:
        axes = slots.axes(sheet)
        for bar, x in zip(bars, slots.centres, strict=True):
            _stack(axes, bar, x, width / slots.unit, len(chart.segments))
            _label(sheet, bar, frame.left + x * slots.unit, width, frame, len(chart.segments))
        slots.write(sheet)
        for index, (x, y) in enumerate(legend.write(sheet, frame, slots.bottom)):
            sheet.box(x, y - _KEY / 2, _KEY, _KEY, label="key", **_fill(index, len(chart.segments)))

    cramped = slots.thinned or width < _NARROWEST_BAR
    return Layout(room.width, slots.bottom + legend.height, paint, cramped)


def _segments(heights: Sequence[float | None]) -> list[tuple[int, float, float]]:
    """The index, base and height of each segment that has a height."""
    segments, base = [], 0.0
    for index, height in enumerate(heights):
        if height is not None and isfinite(height) and height > 0:
            segments.append((index, base, height))
            base += height
    return segments


def _stack(axes: Axes, bar: Bar, x: float, width: float, count: int) -> None:
    for index, base, height in _segments(bar.heights):
        patch = Rectangle((x - width / 2, base), width, height, **_fill(index, count))
        # Clipping would halve the outline at the top of a full stack.
        patch.set_clip_on(base + height > _PERCENT.high + 0.5)
        axes.add_patch(patch)


def _label(sheet: Sheet, bar: Bar, x: float, width: float, frame: Frame, count: int) -> None:
    """Write each segment's text on it, smaller if need be, unless it does not fit."""
    pens = (frame.pen, replace(frame.pen, size=min(frame.pen.size, SMALLEST_LEGIBLE)))
    points = frame.height / _PERCENT.high
    for index, base, height in _segments(bar.heights[: len(bar.texts)]):
        height = min(height, _PERCENT.high - base)
        for pen in pens:
            text = pen.wrap(bar.texts[index], width - 2)
            if pen.longest_word(bar.texts[index]) <= width - 2 and text.height <= height * points:
                top = frame.bottom - (base + height / 2) * points - text.height / 2
                sheet.write(text, x, top, "center", _ink(index, count))
                break


def _shade(index: int, count: int) -> tuple[float, float, float]:
    ramp = LinearSegmentedColormap.from_list("segments", _SHADES)
    red, green, blue, _ = ramp(index / max(count - 1, 1) * (0.8 if count == 2 else 1.0))
    return red, green, blue


def _fill(index: int, count: int) -> dict[str, Any]:
    return {"facecolor": _shade(index, count), "edgecolor": INK, "linewidth": _EDGE}


def _ink(index: int, count: int) -> str:
    """White or dark, whichever stands out more against the segment."""
    red, green, blue = (part**2.2 for part in _shade(index, count))
    return "white" if 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.2 else INK
