"""A CONSORT flow diagram: enrolment at the top, a column an arm, and phases down the left."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import ceil, floor

from sapreport.displays.figures import Box, FlowDiagram
from sapreport.writers.figures.flow_boxes import Contents
from sapreport.writers.figures.flow_graph import COLUMN_GAP, GRID, Place, Size, Sizes, cell, place
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.sheet import TINT, Sheet
from sapreport.writers.figures.text import Pen

ENROLMENT = "Enrolment"

_PHASE_PAD = 3.0
_PHASE_GAP = 8.0
_ROW_GAPS = (14, 10, 7)
_LEAST_REACH = 20
_LEAST_WIDTH = 252.0
# In multiples of the font size.
_NARROWEST_BOX = 5
_COMFORTABLE_BOX = 10
_USUAL_BOX = 16
_WIDEST_BOX = 28


@dataclass(frozen=True)
class _Phase:
    """A label beside some rows of boxes, and the height that it needs."""

    label: str
    first: str
    last: str
    stages: tuple[int, ...]
    height: float


@dataclass(frozen=True)
class _Drawing:
    diagram: FlowDiagram
    pen: Pen
    contents: dict[str, Contents]
    places: dict[str, Place]
    phases: Sequence[_Phase]
    band: float
    left: float

    def paint(self, sheet: Sheet) -> None:
        is_one_box = len(self.contents) == 1
        for phase in () if is_one_box else self.phases:
            self._phase(sheet, phase)
        self._enrolment(sheet, [n for n in ("assessed", "randomised") if n in self.contents])
        for arm in range(_arms(self.diagram)):
            self._arm(sheet, arm)

    def _phase(self, sheet: Sheet, phase: _Phase) -> None:
        top, bottom = self.places[phase.first].top, self.places[phase.last].bottom
        bottom = max(bottom, top + phase.height)
        style = {"facecolor": TINT, "linewidth": 0, "label": "phase"}
        sheet.box(self.left, top, self.band, bottom - top, **style)
        label = self.pen.heavy().wrap(phase.label, bottom - top - 2 * _PHASE_PAD)
        sheet.write_upwards(label, self.left + self.band / 2, (top + bottom) / 2)

    def _enrolment(self, sheet: Sheet, spine: list[str]) -> None:
        for name in spine:
            self._box(sheet, name, self.contents[name].height, _plain([self.contents[name].box]))
        upper, lower = self.places[spine[0]], self.places["randomised"]
        if side := self.places.get("excluded"):
            self._box(sheet, "excluded", self.contents["excluded"].height, centred=False)
            sheet.arrow([(lower.x, side.y), (side.left, side.y)])
        if upper is not lower:
            sheet.arrow([(upper.x, upper.bottom), (lower.x, lower.top)])
        elif side:
            sheet.arrow([(lower.x, side.y), (lower.x, lower.top)])

    def _arm(self, sheet: Sheet, arm: int) -> None:
        stages = self.diagram.stages
        centred = _plain(box for stage in stages for box in stage.boxes)
        start = self.places["randomised"]
        route = [(start.x, start.bottom)]
        if fork := self.places.get("fork"):
            route += [(start.x, fork.y), (self.places[cell(0, arm)].x, fork.y)]
        for index in range(len(stages)):
            if (name := cell(index, arm)) in self.contents:
                at = self.places[name]
                self._box(sheet, name, _text_height(self.diagram, self.contents, index), centred)
                sheet.arrow([*route, (at.x, at.top)])
                route = [(at.x, at.bottom)]

    def _box(self, sheet: Sheet, name: str, text_height: float, centred: bool) -> None:
        at = self.places[name]
        sheet.box(at.left, at.top, at.width, at.height, label=name)
        self.contents[name].write(sheet, at.left, at.y - text_height / 2, centred)


def arrange(diagram: FlowDiagram, pen: Pen, room: Room) -> Layout:
    """Lay out the diagram, with shorter arrows if that is what it takes to fit."""
    for row_gap in _ROW_GAPS:
        layout = _arrange(diagram, pen, room, row_gap)
        if layout.height <= room.height:
            break
    return layout


def _arrange(diagram: FlowDiagram, pen: Pen, room: Room, row_gap: float) -> Layout:
    phases = _phases(diagram, pen)
    labels = [pen.heavy().wrap(phase.label, phase.height - 2 * _PHASE_PAD) for phase in phases]
    band = max(label.height for label in labels) + 2 * _PHASE_PAD
    gutter = band + _PHASE_GAP
    contents = _contents(diagram, pen, room.width - gutter)
    places = place(_sizes(diagram, contents, phases, row_gap))
    left = min(at.left for at in places.values())
    drawn = gutter + max(at.right for at in places.values()) - left
    # A document turns the page only for a wide figure.
    width = max(drawn, room.width if room.width > room.height else _LEAST_WIDTH)
    margin = (width - drawn) / 2
    places = {name: replace(at, x=at.x - left + gutter + margin) for name, at in places.items()}
    drawing = _Drawing(diagram, pen, contents, places, phases, band, margin)
    height = max(at.bottom for at in places.values())
    return Layout(width, height, drawing.paint, any(map(_cramped, contents.values())))


def _arms(diagram: FlowDiagram) -> int:
    return max((len(stage.boxes) for stage in diagram.stages), default=0)


def _plain(boxes: Iterable[Box]) -> bool:
    """Whether the boxes have no bullets, so that their text can be centred."""
    return not any(line.indent for box in boxes for line in box)


def _cramped(contents: Contents) -> bool:
    """Whether an ordinary word is cut, or the lines hold only a word or two."""
    size = contents.pen.size
    cut = contents.width < contents.least_width < _USUAL_BOX * size
    return cut or contents.width < min(contents.natural_width, _COMFORTABLE_BOX * size)


def _phases(diagram: FlowDiagram, pen: Pen) -> list[_Phase]:
    def height(label: str) -> float:
        bold = pen.heavy()
        lines = 1 if bold.width(label) <= 6 * pen.size else 2
        return min(bold.narrowest(label, lines), 10 * pen.size) + 2 * _PHASE_PAD

    first = "assessed" if diagram.assessed else "excluded" if diagram.excluded else "randomised"
    phases = [_Phase(ENROLMENT, first, "randomised", (), height(ENROLMENT))]
    indexes = range(len(diagram.stages) if _arms(diagram) else 0)
    for label, run in groupby(indexes, lambda index: diagram.stages[index].phase):
        stages = tuple(run)
        if label.strip():
            ends = cell(stages[0], 0), cell(stages[-1], 0)
            phases.append(_Phase(label, *ends, stages, height(label)))
    return phases


def _contents(diagram: FlowDiagram, pen: Pen, room: float) -> dict[str, Contents]:
    """Every box that has text, by name, at its width."""

    def sized(boxes: dict[str, Box], most: float) -> dict[str, Contents]:
        wanted = max((Contents(box, pen).natural_width for box in boxes.values()), default=0)
        wanted = min(max(wanted, _USUAL_BOX * pen.size), _WIDEST_BOX * pen.size)
        steps = min(ceil(wanted / GRID), floor(max(most, _NARROWEST_BOX * pen.size) / GRID))
        return {name: Contents(box, pen, GRID * steps) for name, box in boxes.items()}

    arms = max(_arms(diagram), 1)
    cells = {
        cell(index, arm): box
        for index, stage in enumerate(diagram.stages)
        for arm, box in enumerate(stage.boxes)
        if box
    }
    spine = {"assessed": diagram.assessed} if diagram.assessed else {}
    side = {"excluded": diagram.excluded} if diagram.excluded else {}
    spine["randomised"] = diagram.randomised
    if arms == 1:
        return sized(cells | spine, room) | sized(side, room / 2 - _LEAST_REACH)
    columns = sized(cells, (room + COLUMN_GAP) / arms - COLUMN_GAP)
    return columns | sized(spine, room) | sized(side, room / 2 - _LEAST_REACH)


def _text_height(diagram: FlowDiagram, contents: dict[str, Contents], stage: int) -> float:
    names = (cell(stage, arm) for arm in range(_arms(diagram)))
    return max((contents[name].height for name in names if name in contents), default=1.0)


def _sizes(
    diagram: FlowDiagram, contents: dict[str, Contents], phases: Sequence[_Phase], row_gap: float
) -> Sizes:
    """Box sizes, with the rows of a phase made taller where its label needs the height."""
    arms = _arms(diagram)
    top = {name: contents.get(name) for name in ("assessed", "excluded", "randomised")}
    heights = [
        _text_height(diagram, contents, i) for i in range(len(diagram.stages) if arms else 0)
    ]
    for phase in phases[1:]:
        rows = _stretched([heights[index] for index in phase.stages], phase.height, row_gap)
        heights[phase.stages[0] : phase.stages[-1] + 1] = rows
    boxes = {name: box for name, box in top.items() if box}
    # The enrolment label may run on down beside the fork.
    least = phases[0].height - (2 * row_gap - _PHASE_PAD if arms > 1 else 0)
    rows = _stretched([box.height for box in boxes.values()], least, row_gap)
    upper: dict[str, Size] = {
        name: (box.width, row) for (name, box), row in zip(boxes.items(), rows, strict=True)
    }
    widths = (box.width for name, box in contents.items() if name not in top)
    column = max(widths, default=upper["randomised"][0])
    half = (arms * (column + COLUMN_GAP) - COLUMN_GAP) / 2
    side = upper.get("excluded")
    # The excluded box ends level with the last column, unless that leaves it far from the arrow.
    reach = min(max(half - side[0], _LEAST_REACH), 5 * _LEAST_REACH) if side else 0
    stages = [(column, 2 * ceil(height / 2)) for height in heights]
    return Sizes(upper.get("assessed"), side, upper["randomised"], stages, arms, reach, row_gap)


def _stretched(heights: list[float], least: float, gap: float) -> list[float]:
    """Even whole heights that, with the gaps between them, add up to at least `least`."""
    spare = max(0.0, least - sum(heights) - gap * (len(heights) - 1)) / len(heights)
    return [2 * ceil((height + spare) / 2) for height in heights]
