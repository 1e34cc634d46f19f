"""Residual plots: in each row a normal quantile plot, then a panel of boxes for each series."""

from dataclasses import dataclass
from math import sqrt
from typing import Any

from matplotlib.axes import Axes

from sapreport.displays.figures import ResidualPlot, ResidualRow, ResidualSeries
from sapreport.writers.figures import boxes
from sapreport.writers.figures.charts import TITLE_GAP
from sapreport.writers.figures.lines import line_style, marker_style
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.scales import Scale, empty_scale, fitted_scale
from sapreport.writers.figures.sheet import GREY, RULE, TICK, TICK_PAD, TINT, Sheet
from sapreport.writers.figures.text import Paragraph, Pen, tallest

_QUANTILES, _RESIDUAL = "Normal quantile plot", "Standardised residual"
_NORMAL, _FITTED = "Normal quantile", "Fitted value"
_TALLEST = 140.0
_SHORTEST = 56.0
_NARROWEST = 72.0
_ROW_GAP = 8.0
_KEY = 9.0
_MARKER = 0.7
# The widest box, as a share of a panel, and the narrowest, as a share of the widest.
_BOX = 0.06
_THINNEST = 0.35
# In multiples of the font size.
_PANEL_GAP = 2.0
_TICK_LABELS = 2.0


@dataclass(frozen=True)
class _Grid:
    """The columns that all the rows share."""

    pen: Pen
    room: Room
    count: int

    @property
    def left(self) -> float:
        """Room for a title of two lines, and the tick labels."""
        return 2 * self.pen.leading + _TICK_LABELS * self.pen.size + TICK + TICK_PAD

    @property
    def step(self) -> float:
        return (self.room.width - self.left + _PANEL_GAP * self.pen.size / 2) / self.count

    @property
    def width(self) -> float:
        return max(self.step - _PANEL_GAP * self.pen.size, self.pen.size)

    @property
    def foot(self) -> float:
        """Room for the tick labels and the title under a panel."""
        return TICK + TICK_PAD + self.pen.leading + self.pen.wrap(_NORMAL, self.step).height

    def title(self, row: ResidualRow) -> Paragraph:
        return self.pen.heavy().wrap(row.title, self.room.width)

    def headers(self, row: ResidualRow) -> list[Paragraph]:
        texts = (_QUANTILES, *(series.label for series in row.series))
        return [self.pen.wrap(text, self.width - _KEY) for text in texts]

    def head(self, row: ResidualRow) -> float:
        return self.title(row).height + tallest(self.headers(row)) + TITLE_GAP

    def across(self, values: list[float], middle: float | None) -> Scale:
        if not values:
            return empty_scale(middle, False)
        pen = self.pen
        scale = fitted_scale(values, None, False, self.width, lambda x: pen.width(x) + pen.size)
        return boxes.with_margins(scale)


def arrange(plot: ResidualPlot, pen: Pen, room: Room) -> Layout:
    """Lay out the rows, with shorter panels if that is what it takes to fit."""
    grid = _Grid(pen, room, 1 + max((len(row.series) for row in plot.rows), default=0))
    text = sum(grid.head(row) + grid.foot + _ROW_GAP for row in plot.rows) - _ROW_GAP
    height = min(max((room.height - text) // max(len(plot.rows), 1), _SHORTEST), _TALLEST)

    def paint(sheet: Sheet) -> None:
        top = 0.0
        for row in plot.rows:
            _write(sheet, row, grid, top, height)
            _plot(sheet, row, grid, top + grid.head(row), height)
            top += grid.head(row) + height + grid.foot + _ROW_GAP

    return Layout(room.width, text + height * len(plot.rows), paint, grid.width < _NARROWEST)


def _write(sheet: Sheet, row: ResidualRow, grid: _Grid, top: float, height: float) -> None:
    """The titles of a row and its panels. A series' header has its key for the quantile plot."""
    pen, body = grid.pen, top + grid.head(row)
    sheet.write(grid.title(row), 0, top)
    side = pen.wrap(_RESIDUAL, height)
    sheet.write_upwards(side, 2 * pen.leading - side.height / 2, body + height / 2)
    for index, header in enumerate(grid.headers(row)):
        x, y = grid.left + index * grid.step + grid.width / 2, body - 3 - header.height
        sheet.write(header, x + bool(index) * _KEY / 2, y, "center")
        if index:
            key = (x - header.width / 2 - 1, y + pen.leading / 2)
            sheet.line([key], label="key", **_marker(index - 1, 1))
        under = pen.wrap(_FITTED if index else _NORMAL, grid.step)
        sheet.write(under, x, body + height + TICK + TICK_PAD + pen.leading, "center")


def _plot(sheet: Sheet, row: ResidualRow, grid: _Grid, top: float, height: float) -> None:
    points = [point for series in row.series for point in series.quantiles]
    bins = [each for series in row.series for each in series.bins]
    upwards = empty_scale(0, False)
    if points:
        values = [0.0, *(value for _, value in points)]
        upwards = fitted_scale(values, None, False, height, lambda _: 1.2 * grid.pen.leading)

    def panel(index: int, across: Scale) -> Axes:
        axes = sheet.axes(grid.left + index * grid.step, top, grid.width, height)
        across.apply(axes, grid.pen, vertical=False)
        boxes.with_margins(upwards).apply(axes, grid.pen, vertical=True)
        axes.tick_params(labelleft=index == 0)
        return axes

    _quantiles(panel(0, grid.across([score for score, _ in points], 0)), row)
    fitted = grid.across([x for x, _ in bins], None)
    most = max((spread.size for _, spread in bins), default=1)
    for index, series in enumerate(row.series, 1):
        _bins(panel(index, fitted), series, _BOX * (fitted.high - fitted.low), most)


def _quantiles(axes: Axes, row: ResidualRow) -> None:
    axes.axline((0, 0), slope=1, color=GREY, linewidth=RULE, zorder=1, label="_reference")
    for index, series in enumerate(row.series):
        scores, values = [x for x, _ in series.quantiles], [y for _, y in series.quantiles]
        style = _marker(index, _MARKER) | {"zorder": 4 - index / len(row.series)}
        boxes.add_line(axes, "quantiles", scores, values, **style)


def _bins(axes: Axes, series: ResidualSeries, widest: float, most: float) -> None:
    axes.axhline(0, color=GREY, linewidth=RULE, zorder=1, label="_reference")
    for x, spread in series.bins:
        width = widest * max(sqrt(spread.size / most), _THINNEST)
        boxes.draw_box(axes, spread, x, width, facecolor=TINT)


def _marker(index: int, scale: float) -> dict[str, Any]:
    style: dict[str, Any] = marker_style(index) | {
        "color": line_style(index)["color"],
        "linestyle": "none",
    }
    return style | {"markersize": scale * style["markersize"], "markeredgewidth": 0.6}
