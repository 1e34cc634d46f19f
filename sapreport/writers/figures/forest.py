"""A forest plot: a table whose rows carry marks, in panels that each have an axis."""

from dataclasses import dataclass

from sapreport.displays.figures import ForestPanel, ForestPlot, ForestRow
from sapreport.writers.figures.forest_axis import Foot, foot, no_effect, panel_scale
from sapreport.writers.figures.forest_columns import INDENT, Columns, Span, share_width
from sapreport.writers.figures.marks import Marks
from sapreport.writers.figures.pages import SMALLEST_LEGIBLE, Layout, Room
from sapreport.writers.figures.scales import Scale
from sapreport.writers.figures.sheet import GREY, RULE, Sheet
from sapreport.writers.figures.text import Paragraph, Pen, tallest

_COLOUR = "#17375e"
_BAND = "#f0f2f5"
_FEWEST_ROWS_BANDED = 25
_HEADER_PAD = 3.0
_BODY_PAD = 3.0
# In multiples of the font size.
_ROW_PADS = (0.55, 0.3, 0.1)
# Rows close up to less than their leading before the text goes under the smallest legible size.
_LAST_ROW_PADS = (0.0, -0.06, -0.12)
_PANEL_GAP = 1.8

Cell = tuple[Span, Paragraph]


@dataclass(frozen=True)
class _Row:
    """A row's wrapped text. `middle` is measured from the top of the panel's rows."""

    source: ForestRow
    label: Paragraph
    cells: list[Cell]
    middle: float
    height: float


@dataclass(frozen=True)
class _Panel:
    headers: list[Cell]
    rows: list[_Row]
    depth: float
    scale: Scale
    foot: Foot

    @property
    def head(self) -> float:
        text = tallest(header for _, header in self.headers)
        return text + _HEADER_PAD if text else 0.0

    @property
    def height(self) -> float:
        return self.head + self.depth + self.foot.height


def arrange(plot: ForestPlot, pen: Pen, room: Room) -> Layout:
    """Lay out the panels, with closer rows if that is what it takes to fit."""
    columns = share_width(plot, pen, room.width)
    for pad in _ROW_PADS + _LAST_ROW_PADS * (pen.size <= SMALLEST_LEGIBLE):
        panels = _panels(plot, columns, pen, pad * pen.size)
        gap = _PANEL_GAP * max(pad, 0) * pen.size + _BODY_PAD
        height = sum(panel.height for panel in panels) + gap * max(len(panels) - 1, 0)
        if height <= room.height:
            break

    def paint(sheet: Sheet) -> None:
        top = 0.0
        for panel in panels:
            _bands(sheet, panel, columns.width, top + panel.head)
            _write(sheet, panel, columns, top)
            _plot(sheet, panel, columns.plot, top + panel.head, no_effect(plot), pen)
            top += panel.height + gap

    return Layout(columns.width, height, paint, _cramped(plot, columns, pen))


def _cramped(plot: ForestPlot, columns: Columns, pen: Pen) -> bool:
    """Whether labels are squeezed onto many lines."""
    rows = (row for panel in plot.panels for row in panel.rows)
    narrow = columns.labels.width < 16 * pen.size
    return narrow and any(len(_label(row, columns, pen).lines) > 3 for row in rows)


def _panels(plot: ForestPlot, columns: Columns, pen: Pen, pad: float) -> list[_Panel]:
    panels = []
    shown = None
    for panel in plot.panels:
        repeated, shown = shown == (panel.before, panel.after), (panel.before, panel.after)
        headers = [] if repeated else _cells(panel, columns, pen.heavy())
        rows, depth = _rows(panel, columns, pen, pad)
        scale = panel_scale(plot, panel, pen, columns.plot.width)
        under = foot(panel, scale, no_effect(plot), columns, pen)
        panels.append(_Panel(headers, rows, depth, scale, under))
    return panels


def _rows(panel: ForestPanel, columns: Columns, pen: Pen, pad: float) -> tuple[list[_Row], float]:
    rows: list[_Row] = []
    y = _BODY_PAD
    for row in panel.rows:
        label, cells = _label(row, columns, pen), _cells(row, columns, pen)
        height = max(pen.leading, label.height, tallest(text for _, text in cells)) + pad
        if row.heading and rows:
            y += max(pad, 0) * 0.6
        rows.append(_Row(row, label, cells, y + height / 2, height))
        y += height
    return rows, y + _BODY_PAD


def _label(row: ForestRow, columns: Columns, pen: Pen) -> Paragraph:
    width = columns.label_width(row) - row.indent * INDENT * pen.size
    return pen.heavy(row.heading).wrap(row.label, width)


def _cells(source: ForestPanel | ForestRow, columns: Columns, pen: Pen) -> list[Cell]:
    pairs = [
        *zip(columns.before, source.before, strict=False),
        *zip(columns.after, source.after, strict=False),
    ]
    return [(span, pen.wrap(text, span.width)) for span, text in pairs]


def _bands(sheet: Sheet, panel: _Panel, width: float, top: float) -> None:
    """Shade every other heading with its rows, or every other row, to guide the eye."""
    if len(panel.rows) < _FEWEST_ROWS_BANDED:
        return
    blocks: list[list[_Row]] = []
    for row in panel.rows:
        follows_on = blocks and (blocks[-1][0].source.heading or not row.source.label)
        if row.source.heading or not follows_on:
            blocks.append([])
        blocks[-1].append(row)
    for block in blocks[1::2]:
        start = block[0].middle - block[0].height / 2
        height = block[-1].middle + block[-1].height / 2 - start
        style = {"facecolor": _BAND, "linewidth": 0, "zorder": -1, "label": "band"}
        sheet.box(0, top + start, width, height, **style)


def _write(sheet: Sheet, panel: _Panel, columns: Columns, top: float) -> None:
    body = top + panel.head
    for span, header in panel.headers:
        sheet.write(header, span.middle, body - _HEADER_PAD - header.height, "center")
    if panel.head:
        sheet.line([(0, body), (columns.width, body)])
    for row in panel.rows:
        y = body + row.middle
        indent = row.source.indent * INDENT * row.label.pen.size
        sheet.write(row.label, indent, y - row.label.height / 2)
        for span, text in row.cells:
            if (start := span.start(text)) is None:
                sheet.write(text, span.middle, y - text.height / 2, "center")
            else:
                sheet.write(text, start, y - text.height / 2)
    panel.foot.paint(sheet, body + panel.depth)


def _plot(sheet: Sheet, panel: _Panel, span: Span, top: float, null: float, pen: Pen) -> None:
    axes = sheet.axes(span.left, top, span.width, panel.depth)
    axes.spines["left"].set_visible(False)
    axes.set_yticks([])
    axes.set_ylim(panel.depth, 0)
    panel.scale.apply(axes, pen, vertical=False)
    if panel.scale.holds(null):
        axes.axvline(null, color=GREY, linewidth=RULE, clip_on=False, label="_reference")
    marks = Marks(axes, panel.scale, _COLOUR, vertical=False)
    for row in panel.rows:
        point, shape = row.source.point, row.source.shape
        if shape == "diamond":
            marks.diamond(row.middle, point, 0.42 * pen.size)
        else:
            marker, size = "s" if shape == "square" else "none", 0.5 * pen.size * row.source.size
            marks.draw(row.middle, point, marker=marker, markersize=size)
