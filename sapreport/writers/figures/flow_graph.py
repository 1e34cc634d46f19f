"""Where the boxes of a diagram go. Graphviz is given their sizes and none of their text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import graphviz
import pygraphviz

from sapreport.writers.figures.sheet import POINTS_PER_INCH

# Graphviz rounds to whole points, so widths are multiples of 4 to keep the columns exactly even.
GRID = 4
COLUMN_GAP = 8

Size = tuple[float, float]


@dataclass(frozen=True)
class Place:
    """A box by its centre and size, in points from the top left."""

    x: float
    y: float
    width: float
    height: float

    @property
    def left(self) -> float:
        """The left edge."""
        return self.x - self.width / 2

    @property
    def right(self) -> float:
        """The right edge."""
        return self.x + self.width / 2

    @property
    def top(self) -> float:
        """The upper edge."""
        return self.y - self.height / 2

    @property
    def bottom(self) -> float:
        """The lower edge."""
        return self.y + self.height / 2


@dataclass(frozen=True)
class Sizes:
    """The measured boxes. `reach` is the length of the arrow to the excluded box."""

    assessed: Size | None
    excluded: Size | None
    randomised: Size
    stages: Sequence[Size]
    arms: int
    reach: float
    row_gap: float


def cell(stage: int, arm: int) -> str:
    """The name of one arm's box in a stage."""
    return f"stage{stage}arm{arm}"


def place(sizes: Sizes) -> dict[str, Place]:
    """Lay out ``assessed``, ``excluded``, ``randomised``, the ``fork`` and each `cell`."""
    return _laid_out(source(sizes))


def place_triangle(top: Size, left: Size, base: Size, right: Size, gap: float) -> dict[str, Place]:
    """Lay out ``left``, ``base`` and ``right`` in a row, with ``top`` a `gap` above the base."""
    graph = _graph(gap)
    _row(graph, [("top", top)])
    _row(graph, [("left", left), ("base", base), ("right", right)])
    _straight(graph, ["top", "base"])
    return _laid_out(str(graph.source))


def place_ring(count: int) -> list[complex]:
    """Places round a circle of radius 1, across and down, clockwise from the top or the left."""
    if count < 3:
        return [-1 + 0j, 1 + 0j] if count > 1 else [-1j]
    graph = _graph(COLUMN_GAP)
    names = [str(index) for index in range(count)]
    for name in names:
        graph.node(name, comment="0 0")
    graph.edges(pairwise([*names, names[0]]))
    at = [complex(p.x, p.y) for p in map(_laid_out(str(graph.source), "circo").__getitem__, names)]
    turned = [(each - sum(at) / count) / (at[0] - sum(at) / count) for each in at]
    return [-1j * (each if turned[1].imag > 0 else each.conjugate()) for each in turned]


def place_tree(
    sizes: dict[str, Size], edges: Iterable[tuple[str, str]], gap: float
) -> dict[str, Place]:
    """Lay out a tree in rows a `gap` apart, with each box centred over its children, in order."""
    graph = _graph(gap)
    graph.attr(ordering="out")
    for name, size in sizes.items():
        _row(graph, [(name, size)])
    graph.edges(edges)
    return _laid_out(str(graph.source))


def _laid_out(dot: str, engine: str = "dot") -> dict[str, Place]:
    graph = pygraphviz.AGraph(string=dot)
    try:
        graph.layout(prog=engine)
        top = float(graph.graph_attr["bb"].split(",")[3])
        places = {}
        for node in graph.nodes():
            x, y = map(float, node.attr["pos"].split(","))
            width, height = map(float, node.attr["comment"].split())
            places[str(node)] = Place(x, top - y, width, height)
        return places
    finally:
        graph.close()


def source(sizes: Sizes) -> str:
    """The diagram in DOT. With empty labels, Graphviz has no need to look for fonts."""
    graph = _graph(sizes.row_gap)
    spine = _enrolment(graph, sizes)
    if sizes.stages:
        _columns(graph, sizes)
        spine.append("fork" if sizes.arms > 1 else cell(0, 0))
    _straight(graph, spine)
    return str(graph.source)


def _graph(row_gap: float) -> graphviz.Digraph:
    graph = graphviz.Digraph(
        graph_attr={"nodesep": _inches(COLUMN_GAP), "ranksep": _inches(row_gap)},
        node_attr={"shape": "box", "fixedsize": "true", "label": ""},
    )
    graph.attr(splines="none")
    return graph


def _enrolment(graph: graphviz.Digraph, sizes: Sizes) -> list[str]:
    spine = []
    if sizes.assessed:
        _row(graph, [("assessed", sizes.assessed)])
        spine.append("assessed")
    if sizes.excluded:
        _row(graph, [("branch", (2 * (sizes.reach - COLUMN_GAP), 1)), ("excluded", sizes.excluded)])
        spine.append("branch")
    _row(graph, [("randomised", sizes.randomised)])
    return [*spine, "randomised"]


def _columns(graph: graphviz.Digraph, sizes: Sizes) -> None:
    """The arms, under a row of spacers half a column apart that holds the fork in the middle."""
    arms = range(sizes.arms)
    spacers = [f"spacer{index}" for index in range(2 * sizes.arms - 1)]
    spacers[sizes.arms - 1] = "fork"
    if sizes.arms > 1:
        width = (sizes.stages[0][0] + COLUMN_GAP) / 2 - COLUMN_GAP
        _row(graph, [(name, (width, 1)) for name in spacers])
    for stage, size in enumerate(sizes.stages):
        _row(graph, [(cell(stage, arm), size) for arm in arms])
    for arm in arms:
        above = [spacers[2 * arm]] if sizes.arms > 1 else []
        _straight(graph, above + [cell(stage, arm) for stage in range(len(sizes.stages))])


def _row(graph: graphviz.Digraph, nodes: Sequence[tuple[str, Size]]) -> None:
    """Nodes side by side, in order. The comment carries each size back without rounding."""
    row = graphviz.Digraph(graph_attr={"rank": "same"})
    for name, (width, height) in nodes:
        row.node(name, width=_inches(width), height=_inches(height), comment=f"{width} {height}")
    row.edges(pairwise(name for name, _ in nodes))
    graph.subgraph(row)


def _straight(graph: graphviz.Digraph, names: Iterable[str]) -> None:
    for upper, lower in pairwise(names):
        graph.edge(upper, lower, weight="100")


def _inches(points: float) -> str:
    return f"{points / POINTS_PER_INCH:.8f}"
