"""Reads boxes, densities and quantiles back from the results, to draw."""

from collections.abc import Iterator
from itertools import count, takewhile

from sapreport.analyses.shapes import DENSITY, OUTLIER, part
from sapreport.displays.figures import Spread
from sapreport.displays.page import Page
from sapreport.results import Key

BOXES = (
    "Boxes show the median and quartiles. Whiskers reach the furthest values within 1.5 "
    "interquartile ranges of the box, and circles mark values beyond; one may stand for several."
)


def parts(page: Page, key: Key, name: str) -> Iterator[Key]:
    """The keys of a series of points or bins. A shell has none."""
    keys = (part(key, name, number) for number in count(1))
    return takewhile(lambda each: page.results is not None and page.results.at(each), keys)


def pair(page: Page, key: Key, first: str, second: str) -> tuple[float, float]:
    """Two statistics that are known to be there."""
    return number(page, key, first), number(page, key, second)


def number(page: Page, key: Key, statistic: str) -> float:
    """A statistic that is known to be there."""
    value = page.value(key, statistic)
    assert value is not None
    return value


def spread(page: Page, key: Key) -> Spread:
    """The box of one or more values, with any outliers and density."""
    return Spread(
        size=number(page, key, "n"),
        mean=number(page, key, "mean"),
        median=number(page, key, "median"),
        quartiles=pair(page, key, "q1", "q3"),
        whiskers=pair(page, key, "whisker_low", "whisker_high"),
        outliers=tuple(number(page, each, "value") for each in parts(page, key, OUTLIER)),
        outline=tuple(pair(page, each, "value", "density") for each in parts(page, key, DENSITY)),
    )
