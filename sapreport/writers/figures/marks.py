"""A point with its interval, which ends in an arrow where it passes the end of the axis."""

from dataclasses import dataclass
from math import isnan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Polygon
from matplotlib.path import Path

from sapreport.displays.figures import Point
from sapreport.writers.figures.scales import Scale

_WEIGHT = 0.9
_ARROW = 10.0
_CAP = 3.5
# The least length of an arrow, as a share of the axis.
_STUB = 0.06


@dataclass(frozen=True)
class Marks:
    """Draws estimates along one scale. A vertical interval has caps, as an error bar does."""

    axes: Axes
    scale: Scale
    colour: str
    vertical: bool

    def draw(self, at: float, point: Point | None, **marker: Any) -> None:
        """Draw a point at a position across the scale. One beyond the scale is only an arrow."""
        if point is None or isnan(point.value):
            return
        low, high = (_known(limit, point.value) for limit in (point.low, point.high))
        self._interval(at, low, high, point.value)
        if self.scale.holds(point.value):
            self._add(at, [point.value], label="_estimate", linestyle="none", zorder=4, **marker)

    def diamond(self, at: float, point: Point | None, reach: float) -> None:
        """Draw a horizontal interval as a diamond, or as a line if it passes an end of the axis."""
        if point is None or isnan(point.value):
            return
        low, high = (_known(limit, point.value) for limit in (point.low, point.high))
        if not (low < high and self.scale.holds(low) and self.scale.holds(high)):
            self.draw(at, point, marker="D", markersize=1.4 * reach)
            return
        corners = [(low, at), (point.value, at - reach), (high, at), (point.value, at + reach)]
        style: dict[str, Any] = {"linewidth": 0, "zorder": 4, "clip_on": False, "label": "_diamond"}
        self.axes.add_patch(Polygon(corners, facecolor=self.colour, **style))

    def _interval(self, at: float, low: float, high: float, value: float) -> None:
        scale = self.scale
        below, above = min(low, value) < scale.low, max(high, value) > scale.high
        start = scale.at(1 - _STUB) if low > scale.high else scale.clip(low)
        stop = scale.at(_STUB) if high < scale.low else scale.clip(high)
        if start < stop:
            self._add(at, [start, stop], label="_interval", solid_capstyle="butt")
        for passed, end, sign in ((below, scale.low, -1), (above, scale.high, 1)):
            if passed:
                head = {"marker": self._head(sign), "markersize": _ARROW, "markeredgewidth": 0.5}
                self._add(at, [end], label="_arrow", **head)
        for limit in (low, high):
            if self.vertical and limit != value and scale.holds(limit):
                cap = {"marker": "_", "markersize": _CAP, "markeredgewidth": _WEIGHT}
                self._add(at, [limit], label="_cap", **cap)

    def _head(self, sign: int) -> MarkerStyle:
        """A triangle whose tip is on the point that it marks."""
        corners = [(0.0, 0.0), (-sign, 0.45), (-sign, -0.45), (0.0, 0.0)]
        turned = [(y, x) for x, y in corners] if self.vertical else corners
        return MarkerStyle(Path(turned, closed=True), joinstyle="miter")

    def _add(self, at: float, values: list[float], **style: Any) -> None:
        across = [at] * len(values)
        xs, ys = (across, values) if self.vertical else (values, across)
        shared = {"color": self.colour, "linewidth": _WEIGHT, "clip_on": False, "snap": False}
        style = {"zorder": 3, **shared, **style}
        self.axes.add_line(Line2D(xs, ys, **style))


def _known(limit: float | None, value: float) -> float:
    return value if limit is None or isnan(limit) else limit
