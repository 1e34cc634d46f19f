"""Path diagrams: in each panel a cause, a mediator above and an outcome, joined by arrows."""

from dataclasses import dataclass, replace
from math import ceil, floor

from sapreport.displays.figures import Line, PathDiagram, PathPanel
from sapreport.writers.figures.flow_boxes import Contents
from sapreport.writers.figures.flow_graph import COLUMN_GAP, GRID, Place, place_triangle
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.sheet import TINT, Position, Sheet
from sapreport.writers.figures.text import Paragraph, Pen

_DIVIDER = "#bbbbbb"
_CLEARANCE = 2.0
_GUTTER = 14.0
_WIDEST_PANEL = 450.0
# The gap under the mediator and that between panels, from the roomiest to the closest.
_GAPS = ((28, 22), (16, 16), (8, 11), (4, 8))
# As shares of a panel's width.
_SIDE_BOX = 0.3
_TOP_BOX = 0.42
# In multiples of the font size.
_NARROWEST_PANEL = 30


@dataclass(frozen=True)
class _Panel:
    """One model's measured parts, in points from the left of the panel and its mediator's top."""

    source: PathPanel
    pen: Pen
    width: float
    contents: dict[str, Contents]
    places: dict[str, Place]

    @property
    def slope(self) -> tuple[Position, Position]:
        """The ends of the arrow to the mediator. The arrow from it is its mirror image."""
        cause, mediator = self.places["left"], self.places["top"]
        return (cause.x, cause.top), (mediator.left, mediator.y)

    def label(self, text: str) -> tuple[Paragraph, float, float]:
        """The text on a sloping arrow, with the distance of its inner edge in, and its top."""
        (from_x, from_y), (to_x, to_y) = self.slope
        both = (self.source.to_mediator, self.source.from_mediator)
        labels = {each: _wrapped(each, self.pen, to_x - 3 * _CLEARANCE) for each in both}
        x = max((from_x + to_x) / 2, *(each.width for each in labels.values()))
        y = from_y + (to_y - from_y) * (x - from_x) / (to_x - from_x)
        return labels[text], x, y - _CLEARANCE - labels[text].height

    @property
    def top(self) -> float:
        texts = (self.source.to_mediator, self.source.from_mediator)
        return min(0.0, *(self.label(text)[2] for text in texts))

    @property
    def beneath(self) -> Paragraph:
        line = self.pen.wrap("; ".join(self.source.beneath))
        if line.width <= self.width:
            return line
        return self.pen.wrap("\n".join(self.source.beneath), self.width)

    @property
    def base(self) -> float:
        return max(place.bottom for place in self.places.values()) + _CLEARANCE

    @property
    def height(self) -> float:
        return self.base + self.beneath.height - self.top

    def paint(self, sheet: Sheet, left: float, top: float) -> None:
        down, right = top - self.top, left + self.width
        at = {name: replace(p, x=p.x + left, y=p.y + down) for name, p in self.places.items()}
        for name, contents in self.contents.items():
            box, fill = at[name], TINT if name == "top" else "white"
            sheet.box(box.left, box.top, box.width, box.height, label=name, facecolor=fill)
            contents.write(sheet, box.left, box.y - contents.height / 2, centred=True)
        cause, mediator, outcome = at["left"], at["top"], at["right"]
        sheet.arrow([(cause.x, cause.top), (mediator.left, mediator.y)])
        sheet.arrow([(mediator.right, mediator.y), (outcome.x, outcome.top)])
        sheet.arrow([(cause.right, cause.y), (outcome.left, outcome.y)])
        label, x, y = self.label(self.source.to_mediator)
        sheet.write(label, left + x, down + y, "right")
        label, x, y = self.label(self.source.from_mediator)
        sheet.write(label, right - x, down + y)
        direct = _wrapped(self.source.direct, self.pen, at["base"].width)
        sheet.write(direct, mediator.x, cause.y - _CLEARANCE - direct.height, "center")
        sheet.write(self.beneath, mediator.x, down + self.base, "center")


def arrange(diagram: PathDiagram, pen: Pen, room: Room) -> Layout:
    """Lay out the panels in one column, or closer, or in more columns, until they fit."""
    most = max(1, floor((room.width + _GUTTER) / (_NARROWEST_PANEL * pen.size + _GUTTER)))
    tried = []
    for columns in range(1, most + 1):
        for gaps in _GAPS:
            tried.append(layout := _arrange(diagram, pen, room, columns, *gaps))
            if layout.height <= room.height:
                return layout
    return min(tried, key=lambda layout: layout.height)


def _arrange(
    diagram: PathDiagram, pen: Pen, room: Room, columns: int, rise: float, gap: float
) -> Layout:
    step = (room.width + _GUTTER) / columns
    width = GRID * floor(min(step - _GUTTER, _WIDEST_PANEL) / GRID)
    margin = (step - _GUTTER - width) / 2
    panels = [_panel(panel, pen, width, rise) for panel in diagram.panels]
    rows = [panels[start : start + columns] for start in range(0, len(panels), columns)]
    heights = [max(panel.height for panel in row) + gap for row in rows]

    def paint(sheet: Sheet) -> None:
        top = 0.0
        for row, height in zip(rows, heights, strict=True):
            if top:
                sheet.line([(x, top - gap / 2) for x in (0, room.width)], color=_DIVIDER)
            for index, panel in enumerate(row):
                panel.paint(sheet, margin + index * step, top + height - gap - panel.height)
            top += height

    return Layout(room.width, max(sum(heights) - gap, 0), paint)


def _panel(source: PathPanel, pen: Pen, width: float, rise: float) -> _Panel:
    side, top = (GRID * round(share * width / GRID) for share in (_SIDE_BOX, _TOP_BOX))
    contents = {
        "left": Contents((Line(source.cause),), pen, side),
        "top": Contents((Line(source.mediator, bold=True),), pen, top),
        "right": Contents((Line(source.outcome),), pen, side),
    }
    between = width - 2 * (side + COLUMN_GAP)
    above = _wrapped(source.direct, pen, between).height + _CLEARANCE
    box = (side, _even(max(contents["left"].height, contents["right"].height)))
    mediator = (top, _even(contents["top"].height))
    places = place_triangle(mediator, box, (between, _even(2 * above)), box, rise)
    left, upper = places["left"].left, places["top"].top
    places = {name: replace(at, x=at.x - left, y=at.y - upper) for name, at in places.items()}
    # The direct effect's text needs room only above its arrow.
    places["base"] = replace(places["base"], height=0)
    return _Panel(source, pen, width, contents, places)


def _wrapped(text: str, pen: Pen, width: float) -> Paragraph:
    """One line if it fits, or else a new line for the part in brackets."""
    return pen.wrap(text if pen.width(text) <= width else text.replace(" (", "\n(", 1), width)


def _even(height: float) -> float:
    return 2 * ceil(height / 2)
