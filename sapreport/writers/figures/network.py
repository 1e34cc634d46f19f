"""A network: circles round a ring with their labels outside it, and labelled lines across it."""

from cmath import rect
from collections.abc import Sequence
from math import pi, sqrt

from sapreport.displays.figures import Network
from sapreport.writers.figures.flow_graph import place_ring
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.sheet import RULE, Sheet
from sapreport.writers.figures.text import INK, Paragraph, Pen

_FILL = "#dce6f1"
_LINE = "#8796a8"
_WIDEST_LINE = 4.0
_LARGEST_NODE = 26.0
_CLEARANCE = 4.0
_LABEL_WIDTH = 10  # in multiples of the font size
_SHARES = sorted((step / 40 for step in range(8, 33)), key=lambda share: abs(share - 0.5))

Label = tuple[Paragraph, complex]
"""Text and its centre. Places are complex numbers: across, and down."""


def arrange(network: Network, pen: Pen, room: Room) -> Layout:
    """Lay out the largest ring that leaves room for the labels."""
    names = [pen.wrap(node.label, _LABEL_WIDTH * pen.size) for node in network.nodes]
    margin = 2 * (_LARGEST_NODE + _CLEARANCE)
    across = room.width - margin - 2 * max(name.width for name in names)
    down = room.height - margin - 2 * max(name.height for name in names)
    ring = max(min(across, down, 100 + 30 * len(names)), 60) / 2
    outward = place_ring(len(names))
    centres, radii = [ring * each for each in outward], _radii(network, ring)
    around = zip(names, outward, radii, strict=True)
    labels = [(name, way * (ring + r + _CLEARANCE + _reach(name, way))) for name, way, r in around]
    on_lines = _line_labels(network, pen, centres, radii)
    corners = [at + side * _half(text) for text, at in labels + on_lines for side in (-1, 1)]
    corners += [
        at + s * r * (1 + 1j) for at, r in zip(centres, radii, strict=True) for s in (-1, 1)
    ]
    xs, ys = [each.real for each in corners], [each.imag for each in corners]
    origin = complex((room.width - max(xs) - min(xs)) / 2, -min(ys))

    def paint(sheet: Sheet) -> None:
        most = max([_WIDEST_LINE, *(edge.weight for edge in network.edges)])
        for edge in network.edges:
            ends = [_point(origin + centres[at]) for at in (edge.first, edge.second)]
            width = max(RULE, _WIDEST_LINE * edge.weight / most)
            sheet.line(ends, color=_LINE, linewidth=width, zorder=0)
        for centre, radius in zip(centres, radii, strict=True):
            style = {"markerfacecolor": _FILL, "markeredgecolor": INK, "markeredgewidth": RULE}
            sheet.line([_point(origin + centre)], marker="o", markersize=2 * radius, **style)
        for text, at in on_lines:
            corner, size = origin + at - _half(text), 2 * _half(text)
            sheet.box(*_point(corner), *_point(size), linewidth=0)
        for text, at in labels + on_lines:
            sheet.write(text, (origin + at).real, (origin + at).imag - text.height / 2, "center")

    return Layout(room.width, max(ys) - min(ys), paint)


def _point(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def _half(text: Paragraph) -> complex:
    return complex(text.width / 2 + 1.5, text.height / 2)


def _reach(text: Paragraph, way: complex) -> float:
    """How far a label's box extends from its centre in a direction."""
    return abs(way.real) * text.width / 2 + abs(way.imag) * text.height / 2


def _radii(network: Network, ring: float) -> list[float]:
    """Radii whose squares are in proportion to the sizes. Those of a shell are all alike."""
    apart = ring * abs(1 - rect(1, 2 * pi / max(len(network.nodes), 2)))
    largest = min(_LARGEST_NODE, 0.4 * apart)
    most = max(node.size or 0 for node in network.nodes) or 1
    return [largest * (0.5 if n.size is None else sqrt(n.size / most)) for n in network.nodes]


def _line_labels(
    network: Network, pen: Pen, centres: Sequence[complex], radii: Sequence[float]
) -> list[Label]:
    """Each line's label, as near its middle as it can be while clear of everything else."""
    lines = [(centres[edge.first], centres[edge.second]) for edge in network.edges]
    placed: list[Label] = []
    for edge, (start, end) in zip(network.edges, lines, strict=True):
        text = pen.wrap(edge.label, _LABEL_WIDTH * pen.size)
        circles = [*zip(centres, radii, strict=True), *((at, abs(_half(t))) for t, at in placed)]
        others = [line for line in lines if line != (start, end)]
        places = [start + share * (end - start) for share in _SHARES]
        clear = [min(_clearance(at, circles, others), abs(_half(text)) + 2) for at in places]
        placed.append((text, places[clear.index(max(clear))]))
    return placed


def _clearance(
    at: complex, circles: Sequence[tuple[complex, float]], lines: Sequence[tuple[complex, complex]]
) -> float:
    gaps = [abs(at - centre) - radius for centre, radius in circles]
    for start, end in lines:
        share = min(max(((at - start) / (end - start)).real, 0), 1)
        gaps.append(abs(at - start - share * (end - start)))
    return min(gaps)
