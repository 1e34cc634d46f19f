"""A surface to paint on, measured in points from its top left corner."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle
from matplotlib.transforms import Affine2D

from sapreport.writers.figures.text import INK, Paragraph

POINTS_PER_INCH = 72
MARGIN = 2.0
RULE = 0.6
TICK = 3.0
TICK_PAD = 2.0
GREY = "#666666"
TINT = "#dce6f1"

Position = tuple[float, float]
Align = Literal["left", "center", "right"]

# How far below the middle of a line its baseline lies, as a share of the font size.
_BASELINE = 0.33
_HEAD_LENGTH = 4.5
_HEAD_HALF_WIDTH = 2.0


@contextmanager
def quiet_fonts() -> Iterator[None]:
    """Hold back notes on the nearest weight of a font and on font tables left out of a PDF."""

    def serious(record: logging.LogRecord) -> bool:
        return record.levelno > logging.WARNING

    loggers = [logging.getLogger(name) for name in ("matplotlib.font_manager", "fontTools.subset")]
    for logger in loggers:
        logger.addFilter(serious)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(serious)


class PrintFigure(Figure):
    """A figure whose text keeps its measured width at any resolution, whoever saves it."""

    def draw(self, renderer: RendererBase) -> None:
        """Draw without hinting, which would round each letter to whole pixels."""
        with matplotlib.rc_context({"text.hinting": "no_hinting"}), quiet_fonts():
            super().draw(renderer)


class Sheet:
    """A new figure with a margin, whose origin lies `top` points down, below the notice.

    `side` is the margin at the left and at the right.
    """

    def __init__(self, width: float, height: float, top: float, side: float = MARGIN) -> None:
        across, down = width + 2 * side, top + height + 2 * MARGIN
        size = (round(across / POINTS_PER_INCH, 6), round(down / POINTS_PER_INCH, 6))
        self.figure = PrintFigure(figsize=size, dpi=150, facecolor="white")
        FigureCanvasAgg(self.figure)
        self._fractions = (
            Affine2D().translate(side, MARGIN + top).scale(1 / across, -1 / down).translate(0, 1)
        )
        self._points = self._fractions + self.figure.transFigure

    def write(
        self, paragraph: Paragraph, x: float, top: float, align: Align = "left", colour: str = INK
    ) -> None:
        """Write lines downwards from `top`."""
        pen = paragraph.pen
        for index, line in enumerate(paragraph.lines):
            y = top + (index + 0.5) * pen.leading + _BASELINE * pen.size
            self._text(line, x, y, pen.style(line) | {"ha": align, "color": colour})

    def write_upwards(self, paragraph: Paragraph, x: float, y: float) -> None:
        """Write lines that read from bottom to top, centred on a point."""
        pen = paragraph.pen
        for index, line in enumerate(paragraph.lines):
            shift = (index + 0.5) * pen.leading + _BASELINE * pen.size - paragraph.height / 2
            turned = {"ha": "center", "rotation": 90, "rotation_mode": "anchor"}
            self._text(line, x + shift, y, pen.style(line) | turned)

    def line(self, points: Sequence[Position], **style: Any) -> None:
        """Join points with a thin rule, or with a line in the given style."""
        xs, ys = zip(*points, strict=True)
        style = {"color": INK, "linewidth": RULE, **style}
        self.figure.add_artist(Line2D(xs, ys, transform=self._points, **style))

    def arrow(self, points: Sequence[Position]) -> None:
        """Join points, and end in a head whose tip is the last of them."""
        (from_x, from_y), (x, y) = points[-2:]
        length = abs(complex(x - from_x, y - from_y))
        along_x, along_y = (x - from_x) / length, (y - from_y) / length
        base_x, base_y = x - along_x * _HEAD_LENGTH, y - along_y * _HEAD_LENGTH
        wing_x, wing_y = along_y * _HEAD_HALF_WIDTH, -along_x * _HEAD_HALF_WIDTH
        self.line([*points[:-1], (base_x, base_y)], label="shaft", snap=False)
        corners = [(x, y), (base_x + wing_x, base_y + wing_y), (base_x - wing_x, base_y - wing_y)]
        head = Polygon(corners, facecolor=INK, linewidth=0, transform=self._points, label="arrow")
        self.figure.add_artist(head)

    def box(self, left: float, top: float, width: float, height: float, **style: Any) -> None:
        """Draw an outlined rectangle, or one in the given style."""
        style = {"facecolor": "white", "edgecolor": INK, "linewidth": RULE, **style}
        self.figure.add_artist(
            Rectangle((left, top), width, height, transform=self._points, **style)
        )

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        """Add clear axes with a rule at the left and at the bottom."""
        x, y = self._fractions.transform((left, top + height))
        right, upper = self._fractions.transform((left + width, top))
        axes = self.figure.add_axes((x, y, right - x, upper - y), facecolor="none")
        for side, spine in axes.spines.items():
            spine.set(visible=side in ("left", "bottom"), linewidth=RULE, edgecolor=INK)
        axes.tick_params(length=TICK, pad=TICK_PAD, width=RULE, color=INK)
        return axes

    def _text(self, line: str, x: float, y: float, style: dict[str, Any]) -> None:
        self.figure.text(x, y, line, transform=self._points, va="baseline", **style)
