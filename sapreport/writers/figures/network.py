"""A network: circles round a ring with their labels outside it, and labelled lines across it."""

from collections.abc import Sequence
from itertools import combinations
from math import copysign, cos, pi, sqrt

from sapreport.displays.figures import Network
from sapreport.writers.figures.flow_graph import place_ring
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.sheet import RULE, TINT, Sheet
from sapreport.writers.figures.text import INK, Paragraph, Pen

_LINE = "#8796a8"
_WIDEST_LINE = 4.0
_LARGEST_NODE = 26.0
_CLEARANCE = 4.0
_LABEL_WIDTHS = (10, 8, 6.5, 5)  # in multiples of the font size
_SHARES = sorted((step / 40 for step in range(8, 33)), key=lambda share: abs(share - 0.5))

Label = tuple[Paragraph, complex]
"""Text and its centre. Places are complex numbers: across, and down."""


def arrange(network: Network, pen: Pen, room: Room) -> Layout:
    """Lay out the ring, with narrower labels if that is what it takes to keep them apart."""
    texts = [node.label for node in network.nodes]
    for width in _LABEL_WIDTHS:
        names = [pen.wrap(text, max(width * pen.size, pen.longest_word(text))) for text in texts]
        if not (layout := _arrange(network, pen, room, names)).cramped:
            break
    return layout


def _arrange(network: Network, pen: Pen, room: Room, names: Sequence[Paragraph]) -> Layout:
    """The largest ring that leaves room for these labels."""
    margin = 2 * (_LARGEST_NODE + _CLEARANCE)
    across = room.width - margin - 2 * max(name.width for name in names)
    down = room.height - margin - 2 * max(name.height for name in names)
    ring = max(min(across, down, 100 + 30 * len(names)), 60) / 2
    outward = place_ring(len(names))
    centres, radii = [ring * each for each in outward], _radii(network, ring)
    around = zip(names, outward, radii, strict=True)
    labels = [(name, _outside(name, way, ring + r + _CLEARANCE)) for name, way, r in around]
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
            style = {"markerfacecolor": TINT, "markeredgecolor": INK, "markeredgewidth": RULE}
            sheet.line([_point(origin + centre)], marker="o", markersize=2 * radius, **style)
        for text, at in on_lines:
            corner, size = origin + at - _half(text), 2 * _half(text)
            sheet.box(*_point(corner), *_point(size), linewidth=0)
        for text, at in labels + on_lines:
            sheet.write(text, (origin + at).real, (origin + at).imag - text.height / 2, "center")

    cramped = any(_overlap(*pair) for pair in combinations(labels, 2))
    return Layout(room.width, max(ys) - min(ys), paint, cramped)


def _overlap(first: Label, second: Label) -> bool:
    apart, needed = first[1] - second[1], _half(first[0]) + _half(second[0])
    return abs(apart.real) < needed.real and abs(apart.imag) < needed.imag


def _point(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def _half(text: Paragraph) -> complex:
    return complex(text.width / 2 + 1.5, text.height / 2)


def _reach(text: Paragraph, way: complex) -> float:
    """How far a label's box extends from its centre in a direction."""
    return abs(way.real) * text.width / 2 + abs(way.imag) * text.height / 2


def _outside(text: Paragraph, way: complex, distance: float) -> complex:
    """A label's centre, beyond its circle and wholly on its own side of the ring."""
    at = way * (distance + _reach(text, way))
    if abs(way.real) < 0.01:
        return at
    return complex(copysign(max(abs(at.real), text.width / 2 + _CLEARANCE), at.real), at.imag)


def _radii(network: Network, ring: float) -> list[float]:
    """Radii whose squares are in proportion to the sizes. Those of a shell are all alike."""
    # A line between a circle's two neighbours must pass clear of it.
    clear = ring * (1 - cos(2 * pi / max(len(network.nodes), 4))) - _WIDEST_LINE / 2
    largest = max(min(_LARGEST_NODE, clear), _CLEARANCE)
    most = max(node.size or 0 for node in network.nodes) or 1
    return [largest * (0.5 if n.size is None else sqrt(n.size / most)) for n in network.nodes]


def _line_labels(
    network: Network, pen: Pen, centres: Sequence[complex], radii: Sequence[float]
) -> list[Label]:
    """Each line's label, as near its middle as it can be while clear of everything else."""
    lines = [(centres[edge.first], centres[edge.second]) for edge in network.edges]
    placed: list[Label] = []
    for edge, (start, end) in zip(network.edges, lines, strict=True):
        text = pen.wrap(edge.label, _LABEL_WIDTHS[0] * pen.size)
        circles = [*zip(centres, radii, strict=True), *((at, abs(_half(t))) for t, at in placed)]
        others = [line for line in lines if line != (start, end)]
        places = [start + share * (end - start) for share in _SHARES]
        clear = [_clearance(text, at, circles, others) for at in places]
        placed.append((text, places[clear.index(max(clear))]))
    return placed


def _clearance(
    text: Paragraph,
    at: complex,
    circles: Sequence[tuple[complex, float]],
    lines: Sequence[tuple[complex, complex]],
) -> tuple[float, float]:
    """The gaps from a label to the nearest circle and the nearest line, up to what is ample."""

    def gap(other: complex) -> float:
        distance = abs(other - at)
        return distance - _reach(text, (other - at) / distance if distance else 1)

    shares = (min(max(((at - start) / (end - start)).real, 0), 1) for start, end in lines)
    nearest = (
        start + share * (end - start) for share, (start, end) in zip(shares, lines, strict=True)
    )
    from_circles = [gap(centre) - radius for centre, radius in circles]
    return min([_CLEARANCE, *from_circles]), min([_CLEARANCE, *map(gap, nearest)])
