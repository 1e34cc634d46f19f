"""What line and bar charts share: a frame with titles, labels along the bottom, and a legend."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from matplotlib.axes import Axes

from sapreport.writers.figures.pages import Room
from sapreport.writers.figures.scales import Scale
from sapreport.writers.figures.sheet import TICK, TICK_PAD, Sheet
from sapreport.writers.figures.text import Paragraph, Pen, tallest

TITLE_GAP = 5.0

_LABEL_GAP = 4.0
_MOST_LINES = 4
_EASING_ROUNDS = 100
_LEGEND_GAP = 14.0
_KEY_GAP = 4.0
_LEGEND_PAD = 2.0
# In multiples of the font size.
_LONGEST_UPRIGHT_LABEL = 11
_LONGEST_WORD = 9


@dataclass(frozen=True)
class Frame:
    """The place of the axes across the figure, and the numeric axis at their left."""

    scale: Scale
    title: Paragraph
    pen: Pen
    room: Room
    height: float

    @property
    def left(self) -> float:
        """The room taken by the title and the tick labels."""
        ticks = self.pen.widest(self.scale.written(self.pen)) + TICK + TICK_PAD
        return self.title.height + TITLE_GAP + ticks

    @property
    def width(self) -> float:
        """The width of the axes."""
        return self.room.width - self.left - _LABEL_GAP

    @property
    def bottom(self) -> float:
        """Where the axes end. Half a line above them leaves room for the top tick label."""
        return self.pen.leading / 2 + self.height

    def axes(self, sheet: Sheet) -> Axes:
        """Add the axes, with their scale and its title."""
        top = self.bottom - self.height
        axes = sheet.axes(self.left, top, self.width, self.height)
        self.scale.apply(axes, self.pen, vertical=True)
        sheet.write_upwards(self.title, self.title.height / 2, top + self.height / 2)
        return axes


@dataclass(frozen=True)
class Labels:
    """Labels along the bottom of a chart, which are turned upright if they cannot lie flat."""

    texts: tuple[Paragraph, ...]
    places: Sequence[float]
    upright: bool = False
    thinned: bool = False

    @property
    def height(self) -> float:
        """The room that they take."""
        return max(text.width for text in self.texts) if self.upright else tallest(self.texts)

    def write(self, sheet: Sheet, top: float) -> None:
        """Write each label under its place across the figure."""
        for text, x in zip(self.texts, self.places, strict=True):
            if self.upright:
                sheet.write_upwards(text, x, top + text.width / 2)
            else:
                sheet.write(text, x, top, "center")


def fit_labels(texts: Sequence[str], places: Sequence[float], pen: Pen, width: float) -> Labels:
    """Wrap labels between their neighbours, or turn them. Where even that fails, skip some."""
    pairs = list(zip(texts, _rooms(places, width), strict=True))
    flat = tuple(pen.wrap(text, room - _LABEL_GAP) for text, room in pairs)
    whole = all(
        min(pen.longest_word(text), _LONGEST_WORD * pen.size) <= room - _LABEL_GAP
        for text, room in pairs
    )
    if whole and tallest(flat) <= _MOST_LINES * pen.leading:
        return Labels(flat, places)
    longest = _LONGEST_UPRIGHT_LABEL * pen.size
    turned = [
        pen.wrap(text, min(max(longest, pen.narrowest(text, _lines(room, pen))), 2 * longest))
        for text, room in pairs
    ]
    if whole and tallest(flat) <= max(text.width for text in turned):
        return Labels(flat, places)
    return _upright(turned, places, pen)


def _upright(turned: list[Paragraph], places: Sequence[float], pen: Pen) -> Labels:
    """Turned labels, eased apart by up to half a line each, or else with some left out."""
    order = sorted(range(len(places)), key=places.__getitem__)
    eased = list(places)
    for a, b in list(pairwise(order)) * _EASING_ROUNDS:
        push = max(0.0, _overlap(turned, eased, a, b)) / 2
        eased[a], eased[b] = eased[a] - push, eased[b] + push
    near = all(abs(new - old) <= pen.leading / 2 for new, old in zip(eased, places, strict=True))
    if near and all(_overlap(turned, eased, a, b) < 0.1 for a, b in pairwise(order)):
        return Labels(tuple(turned), eased, upright=True)
    edge = -inf
    for index in order:
        half = turned[index].height / 2
        if places[index] - half < edge:
            turned[index] = pen.wrap("")
        else:
            edge = places[index] + half
    return Labels(tuple(turned), places, upright=True, thinned=True)


def _overlap(turned: Sequence[Paragraph], places: Sequence[float], a: int, b: int) -> float:
    return (turned[a].height + turned[b].height) / 2 - (places[b] - places[a])


def _lines(room: float, pen: Pen) -> int:
    return max(1, int(room / pen.leading))


def _rooms(places: Sequence[float], width: float) -> list[float]:
    """The width centred on each place that reaches halfway to a neighbour, or to the edge."""
    rooms = [2 * min(x, width - x) for x in places]
    for a, b in pairwise(sorted(range(len(places)), key=places.__getitem__)):
        for index in (a, b):
            rooms[index] = min(rooms[index], places[b] - places[a])
    return rooms


@dataclass(frozen=True)
class Legend:
    """Entries in rows and columns, each a key of width `key` and then a label."""

    rows: tuple[tuple[Paragraph, ...], ...]
    widths: tuple[float, ...]
    key: float

    @property
    def height(self) -> float:
        """The room that it takes, with the gap above it."""
        rows = sum(tallest(row) + _LEGEND_PAD for row in self.rows)
        return rows + TITLE_GAP if self.rows else 0.0

    def write(self, sheet: Sheet, frame: Frame, top: float) -> list[tuple[float, float]]:
        """Write the labels under the axes, and return the left end of each entry's key."""
        return list(self._write(sheet, frame, top + TITLE_GAP))

    def _write(self, sheet: Sheet, frame: Frame, top: float) -> Iterator[tuple[float, float]]:
        total = sum(self.widths) - _LEGEND_GAP
        for row in self.rows:
            x = frame.left + (frame.width - total) / 2
            for label, width in zip(row, self.widths, strict=False):
                sheet.write(label, x + self.key + _KEY_GAP, top + _LEGEND_PAD)
                yield x, top + _LEGEND_PAD + label.pen.leading / 2
                x += width
            top += tallest(row) + _LEGEND_PAD


def fit_legend(labels: Sequence[str], key: float, pen: Pen, width: float) -> Legend:
    """The legend with the fewest rows that fits the width, or none if nothing is labelled."""
    if not any(label.strip() for label in labels):
        return Legend((), (), key)
    texts = [pen.wrap(label, width - key - _KEY_GAP) for label in labels]
    texts = [text if text.lines else Paragraph(("",), pen) for text in texts]
    for depth in range(1, len(texts) + 1):
        across = -(-len(texts) // depth)
        columns = [max(text.width for text in texts[index::across]) for index in range(across)]
        widths = tuple(key + _KEY_GAP + column + _LEGEND_GAP for column in columns)
        if sum(widths) - _LEGEND_GAP <= width:
            break
    rows = tuple(tuple(texts[index : index + across]) for index in range(0, len(texts), across))
    return Legend(rows, widths, key)


def plot_height(room: Room) -> float:
    """The height of a chart's axes, which leaves a turned page room for the labels below."""
    return min(230.0, 0.6 * room.height)
