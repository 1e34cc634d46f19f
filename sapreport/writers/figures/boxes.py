"""A box with its median, whiskers and outliers, and the axis that holds such boxes."""

from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from sapreport.displays.figures import Spread
from sapreport.writers.figures.scales import Scale
from sapreport.writers.figures.text import INK

BOX: dict[str, Any] = {"facecolor": "white", "edgecolor": INK, "linewidth": 0.7}
MEDIAN: dict[str, Any] = {"linewidth": 1.8, "solid_capstyle": "butt"}
OUTLIER: dict[str, Any] = {
    "linestyle": "none",
    "marker": "o",
    "markersize": 3.0,
    "markerfacecolor": "white",
    "markeredgewidth": 0.6,
}

_MARGIN = 0.03


def extremes(spread: Spread) -> list[float]:
    """Values that include the lowest and the highest."""
    return [*spread.whiskers, *spread.outliers]


def with_margins(scale: Scale) -> Scale:
    """The scale with room beyond its ends, so that a mark at one is clear of the other axis."""
    margin = _MARGIN * (scale.high - scale.low)
    return replace(scale, low=scale.low - margin, high=scale.high + margin)


def add_line(axes: Axes, name: str, xs: list[float], ys: list[float], **style: Any) -> None:
    """Draw a line or marks over any box."""
    shared = {"color": INK, "linewidth": BOX["linewidth"], "zorder": 4, "snap": False}
    axes.add_line(Line2D(xs, ys, label=f"_{name}", clip_on=False, **(shared | style)))


def draw_box(axes: Axes, spread: Spread, x: float, width: float, **style: Any) -> None:
    """Draw a box centred on `x`. Its `width` is in the units of the horizontal axis."""
    (q1, q3), left, right = spread.quartiles, x - width / 2, x + width / 2
    add_line(axes, "whiskers", [x, x], list(spread.whiskers), zorder=2, solid_capstyle="butt")
    axes.add_patch(
        Rectangle((left, q1), width, q3 - q1, zorder=3, snap=False, label="_box", **(BOX | style))
    )
    add_line(axes, "median", [left, right], [spread.median] * 2, **MEDIAN)
    if spread.outliers:
        add_line(axes, "outliers", [x] * len(spread.outliers), list(spread.outliers), **OUTLIER)
