"""Figures that know no drawing library. All text is plain. A shell has no points or heights."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    """One statement in a box. An indented one is a bulleted part of the statement above."""

    text: str
    indent: int = 0
    bold: bool = False


Box = tuple[Line, ...]


@dataclass(frozen=True)
class Stage:
    """One box an arm, side by side. Neighbouring stages with one `phase` share its label."""

    phase: str
    boxes: tuple[Box, ...]


@dataclass(frozen=True)
class FlowDiagram:
    """A CONSORT diagram. `assessed` and `excluded` are empty without a screening log."""

    randomised: Box
    stages: tuple[Stage, ...]
    assessed: Box = ()
    excluded: Box = ()


@dataclass(frozen=True)
class Point:
    """A value with its confidence limits, which are None where they are unknown."""

    value: float
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class ForestRow:
    """A label, text columns before and after the plot, and a mark. A heading has only a label.

    A `diamond` spans its interval, and a `line` is the interval alone. `size` scales a square.
    """

    label: str
    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    point: Point | None = None
    indent: int = 0
    heading: bool = False
    shape: str = "square"
    size: float = 1


@dataclass(frozen=True)
class ForestPanel:
    """Rows over one axis.

    `favours` labels the sides left and right of no effect. Panels with the same `scale` get the
    same axis. `limits` fixes the axis, and an interval that passes a limit ends in an arrow.
    `before` and `after` head the text columns; every panel has the same number of each.
    """

    rows: tuple[ForestRow, ...]
    before: tuple[str, ...]
    after: tuple[str, ...]
    axis: str
    scale: str = ""
    favours: tuple[str, str] | None = None
    limits: tuple[float, float] | None = None


@dataclass(frozen=True)
class ForestPlot:
    """Panels one above another. Ratios have a log axis, with no effect at 1 instead of 0."""

    panels: tuple[ForestPanel, ...]
    ratio: bool = False


@dataclass(frozen=True)
class Series:
    """A line with one point, or a gap, at each of the chart's ticks."""

    label: str
    points: tuple[Point | None, ...]


@dataclass(frozen=True)
class LineChart:
    """Lines with error bars. `ticks` pairs positions with labels; `reference` draws a rule."""

    ticks: tuple[tuple[float, str], ...]
    series: tuple[Series, ...]
    x_axis: str
    y_axis: str
    reference: float | None = None
    limits: tuple[float, float] | None = None
    ratio: bool = False


@dataclass(frozen=True)
class Bar:
    """A stack of percentages, one a segment, each with the text to print on it."""

    label: str
    heights: tuple[float | None, ...]
    texts: tuple[str, ...]


@dataclass(frozen=True)
class BarChart:
    """Labelled clusters of stacked bars, on an axis from 0 to 100."""

    clusters: tuple[tuple[str, tuple[Bar, ...]], ...]
    segments: tuple[str, ...]
    y_axis: str


@dataclass(frozen=True)
class Spread:
    """A box plot of `size` values. `outline` pairs values with their density, if there is one."""

    size: float
    mean: float
    median: float
    quartiles: tuple[float, float]
    whiskers: tuple[float, float]
    outliers: tuple[float, ...] = ()
    outline: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Violin:
    """One group's values. Violins with the same `series` have the same shade."""

    label: str
    spread: Spread | None
    series: int = 0


@dataclass(frozen=True)
class ViolinPlot:
    """Labelled clusters of violins, on an axis that does not pass the `bounds` of the values.

    `boxes_only` sets it as a box plot, of spreads with no outline. `reference` draws a rule.
    """

    clusters: tuple[tuple[str, tuple[Violin, ...]], ...]
    y_axis: str
    bounds: tuple[float | None, float | None] = (None, None)
    reference: float | None = None
    boxes_only: bool = False


@dataclass(frozen=True)
class ResidualSeries:
    """One group's residuals: quantiles at their normal scores, and boxes at their fitted values."""

    label: str
    quantiles: tuple[tuple[float, float], ...] = ()
    bins: tuple[tuple[float, Spread], ...] = ()


@dataclass(frozen=True)
class ResidualRow:
    """A normal quantile plot of all the series, then each against its fitted values."""

    title: str
    series: tuple[ResidualSeries, ...]


@dataclass(frozen=True)
class ResidualPlot:
    """Rows of diagnostic panels, one above another."""

    rows: tuple[ResidualRow, ...]


@dataclass(frozen=True)
class PathPanel:
    """Three boxes, the text on the arrows between them, and statements to go beneath."""

    cause: str
    mediator: str
    outcome: str
    to_mediator: str
    from_mediator: str
    direct: str
    beneath: tuple[str, ...] = ()


@dataclass(frozen=True)
class PathDiagram:
    """A panel for each mediation model."""

    panels: tuple[PathPanel, ...]


@dataclass(frozen=True)
class Axis:
    """A numeric axis. It encloses whatever is drawn, unless `limits` fixes it."""

    title: str
    limits: tuple[float, float] | None = None


@dataclass(frozen=True)
class Pairs:
    """Places across and up, to mark or to join. One with a `label` is in the key."""

    points: tuple[tuple[float, float], ...]
    label: str = ""


@dataclass(frozen=True)
class Reference:
    """A rule right across a plot through (`x`, `y`). With no `slope` it is upright."""

    x: float = 0.0
    y: float = 0.0
    slope: float | None = 0.0
    label: str = ""


@dataclass(frozen=True)
class ScatterPlot:
    """Any number of sets of marks, curves such as fitted lines or ellipses, and rules."""

    x_axis: Axis
    y_axis: Axis
    points: tuple[Pairs, ...] = ()
    curves: tuple[Pairs, ...] = ()
    references: tuple[Reference, ...] = ()


@dataclass(frozen=True)
class Histogram:
    """Bins, each with its lower edge, upper edge and count."""

    x_axis: Axis
    y_axis: Axis
    bins: tuple[tuple[float, float, float], ...] = ()


@dataclass(frozen=True)
class Chain:
    """Boxes one above another. Each arrow between them has a side box, which may be empty."""

    boxes: tuple[Box, ...]
    sides: tuple[Box, ...]


@dataclass(frozen=True)
class Node:
    """A circle whose area shows its `size`, which a shell does not have."""

    label: str
    size: float | None = None


@dataclass(frozen=True)
class Edge:
    """A line between the nodes at two positions, wider for a greater `weight`."""

    first: int
    second: int
    label: str
    weight: float


@dataclass(frozen=True)
class Network:
    """Nodes clockwise round a ring, and the lines that join them."""

    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...] = ()


@dataclass(frozen=True)
class Tree:
    """A box with an arrow to each of the trees beneath it, from left to right."""

    box: Box
    branches: tuple["Tree", ...] = ()
    shaded: bool = False


Figure = (
    FlowDiagram
    | ForestPlot
    | LineChart
    | BarChart
    | ViolinPlot
    | ResidualPlot
    | PathDiagram
    | ScatterPlot
    | Histogram
    | Chain
    | Network
    | Tree
)
