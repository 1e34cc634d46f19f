"""The limits, ticks and plain tick labels of a numeric axis."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from math import ceil, floor, isfinite, log10

from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from sapreport.displays.figures import Point
from sapreport.writers.figures.text import Pen

Limits = tuple[float, float]

_MOST_TICKS = 8
_PADDING = 0.005
_SLACK = 1e-9
# Ratios spanning less than this factor get evenly stepped ticks, such as 0.8, 1.0 and 1.2.
_NARROW = 4.0


@dataclass(frozen=True)
class Scale:
    """An axis from `low` to `high`."""

    low: float
    high: float
    ticks: tuple[float, ...]
    log: bool = False

    @property
    def labels(self) -> list[str]:
        """The ticks as plain numbers with true minus signs."""
        if any(tick and not 1e-7 < abs(tick) < 1e10 for tick in self.ticks):
            return [f"{tick:g}".replace("-", "−") for tick in self.ticks]
        places = [len(f"{tick:.10f}".rstrip("0").partition(".")[2]) for tick in self.ticks]
        if not self.log or self.high / self.low < _NARROW:
            places = [max(places, default=0) if tick else 0 for tick in self.ticks]
        return [
            f"{tick:z.{digits}f}".replace("-", "−")
            for tick, digits in zip(self.ticks, places, strict=True)
        ]

    def written(self, pen: Pen) -> list[str]:
        """The labels with the pen's decimal mark and thousands."""
        return [pen.numerals.write(label, may_be_year=True) for label in self.labels]

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        low, high, at = (log10(x) if self.log else x for x in (self.low, self.high, value))
        return (at - low) / (high - low)

    def at(self, share: float) -> float:
        """The value at a share of the way along the axis."""
        if self.log:
            return float(self.low * (self.high / self.low) ** share)
        return self.low + share * (self.high - self.low)

    def holds(self, value: float) -> bool:
        """Whether the value is on the axis."""
        return self.low <= value <= self.high

    def clip(self, value: float) -> float:
        """The nearest value on the axis."""
        return min(max(value, self.low), self.high)

    def apply(self, axes: Axes, pen: Pen, vertical: bool) -> None:
        """Give the axes this scale."""
        axis = axes.yaxis if vertical else axes.xaxis
        if self.log:
            (axes.set_yscale if vertical else axes.set_xscale)("log")
        axis.set_minor_locator(NullLocator())
        axis.set_ticks(self.ticks, self.written(pen), **pen.style(""))
        (axes.set_ylim if vertical else axes.set_xlim)(self.low, self.high)


def plottable(points: Iterable[Point | None], log: bool) -> list[float]:
    """The values and limits that an axis could show."""
    numbers = (x for point in points if point for x in (point.value, point.low, point.high))
    return [x for x in numbers if x is not None and isfinite(x) and (x > 0 or not log)]


def usable(limits: Limits | None, log: bool) -> Limits | None:
    """The limits in rising order, or None if no axis could have them."""
    if limits is None or not all(map(isfinite, limits)):
        return None
    low, high = sorted(limits)
    return (low, high) if low < high and (low > 0 or not log) else None


def empty_scale(reference: float | None, log: bool) -> Scale:
    """An axis for no data, whose only number is the reference, in the middle."""
    middle = 1.0 if reference is None else reference
    ticks = () if reference is None else (reference,)
    return Scale(*_around(middle, log), ticks, log)


def fitted_scale(
    values: Sequence[float],
    limits: Limits | None,
    log: bool,
    length: float,
    extent: Callable[[str], float],
) -> Scale:
    """The axis with the most round ticks whose labels do not crowd.

    It runs between the limits, or else between ticks that enclose the values. `length` is the
    length of the axis in points and `extent` gives the room that a label needs along it.
    """
    low, high = limits or _padded(min(values), max(values), log)
    scales = []
    for ticks in _ladders(low, high, log):
        scales.append(_within(ticks, limits, log) if limits else _spanning(ticks, log))
        if len(ticks) <= 3:
            break
    ends = scales[-1].low, scales[-1].high
    roomy = [scale for scale in scales if _roomy(scale, length, extent)]
    framed = [scale for scale in roomy if _framed(scale)]
    return (framed or roomy or [_spanning(ends, log)])[0]


def _spanning(ticks: tuple[float, ...], log: bool) -> Scale:
    return Scale(ticks[0], ticks[-1], ticks, log)


def _within(ticks: tuple[float, ...], limits: Limits, log: bool) -> Scale:
    low, high = limits
    shown = tuple(tick for tick in ticks if low <= tick <= high)
    return Scale(low, high, shown if len(shown) > 1 else limits, log)


def _framed(scale: Scale) -> bool:
    """Whether both ends of the axis have a tick, with others between."""
    return len(scale.ticks) > 2 and (scale.ticks[0], scale.ticks[-1]) == (scale.low, scale.high)


def _around(value: float, log: bool) -> Limits:
    reach = max(1.0, abs(value) / 10)
    return (value / 2, value * 2) if log else (value - reach, value + reach)


def _padded(low: float, high: float, log: bool) -> Limits:
    """A little more than the range, without crossing zero."""
    if high - low <= 1e-9 * abs(high):
        return _around(low, log)
    if log:
        factor = 10 ** ((log10(high) - log10(low)) * _PADDING)
        return low / factor, high * factor
    pad = (high - low) * _PADDING
    return (
        max(low - pad, 0) if low >= 0 else low - pad,
        min(high + pad, 0) if high <= 0 else high + pad,
    )


def _roomy(scale: Scale, length: float, extent: Callable[[str], float]) -> bool:
    places = [scale.share(tick) * length for tick in scale.ticks]
    labels = zip(places, map(extent, scale.labels), strict=True)
    return len(places) <= _MOST_TICKS and all(
        b - a >= (first + second) / 2 for (a, first), (b, second) in pairwise(labels)
    )


def _ladders(low: float, high: float, log: bool) -> Iterator[tuple[float, ...]]:
    """Ever coarser sets of ticks that enclose the range."""
    if not log or high / low < _NARROW:
        for step in _steps((high - low) / _MOST_TICKS):
            ticks = tuple(_tidy(index * step) for index in _enclosing(low / step, high / step))
            if log and (ticks[0] <= 0 or step > 0.5 * max(1, low)):
                break
            yield ticks
    first, last = log10(low), log10(high)
    rungs = [_tidy(m * 10.0**power) for power in _enclosing(first, last) for m in (1, 2, 5)]
    start = max((rung for rung in rungs if rung <= low), default=rungs[0])
    stop = min((rung for rung in rungs if rung >= high), default=rungs[-1])
    yield tuple(rung for rung in rungs if start <= rung <= stop)
    if low > 1 / 40 and high < 40:
        for base in (2, 4):
            powers = _enclosing(first / log10(base), last / log10(base))
            if powers[0] * log10(base) > -1:
                yield tuple(float(base) ** power for power in powers)
    for stride in count(1):
        powers = _enclosing(first / stride, last / stride)
        yield tuple(10.0 ** min(max(power * stride, -300), 300) for power in powers)


def _steps(least: float) -> Iterator[float]:
    """1, 2 and 5 times each power of ten, from the least step upwards."""
    steps = (m * 10.0**power for power in count(floor(log10(least))) for m in (1, 2, 5))
    return (step for step in steps if step >= least)


def _enclosing(low: float, high: float) -> range:
    return range(floor(low + _SLACK), ceil(high - _SLACK) + 1)


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")
