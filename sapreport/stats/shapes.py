"""The shape of a sample in a few numbers: a box plot, a density, normal quantiles and bins."""

import math
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from sapreport.stats.descriptive import describe

Floats = NDArray[np.float64]

WHISKER = 1.5
WHOLE_NUMBER_BANDWIDTH = 0.5
FEWEST_FOR_DENSITY = 3
FEWEST_IN_BIN = 5

# Outliers within a step of each other, of so many over the range, are one mark on a page.
_OUTLIER_STEPS = 200
_CANDIDATES = 257
_MOST_CORNERS = 64
_OUTLINE_ERROR = 0.002
_QUANTILES = 41
_BINS = 10


def box(values: Floats, quartiles: str = "2") -> tuple[dict[str, float], Floats]:
    """Tukey's box plot of one or more values: its statistics by name, and the distinct outliers.

    Whiskers end at the furthest values within 1.5 IQR of the box, and never inside the box.
    This is R's ``boxplot.stats``, with quartiles of a Hyndman-Fan type in place of hinges.
    """
    found = describe(values, quartiles)
    q1, q3 = found["q1"], found["q3"]
    # A value on a fence is inside it, whatever the rounding error.
    reach = WHISKER * (q3 - q1) + 1e-12 * max(abs(q1), abs(q3))
    within = (values >= q1 - reach) & (values <= q3 + reach)
    statistics = {name: found[name] for name in ("mean", "median", "q1", "q3")} | {
        "whisker_low": float(values[within].min(initial=q1)),
        "whisker_high": float(values[within].max(initial=q3)),
        "n": len(values),
        "n_outliers": int((~within).sum()),
    }
    return statistics, _distinct(values[~within], found["median"], float(np.ptp(values)))


def _distinct(outliers: Floats, middle: float, span: float) -> Floats:
    """The furthest outlier in each step of the range."""
    outliers = outliers[np.argsort(-np.abs(outliers - middle))]
    steps = np.floor((outliers - middle) / (span or 1) * _OUTLIER_STEPS)
    return outliers[np.unique(steps, return_index=True)[1]]


def bandwidth(values: Floats) -> float:
    """Silverman's rule of thumb, R's ``bw.nrd0``, for values that vary.

    Whole numbers get at least 0.5, as less would draw a bulge at each and a neck between.
    """
    found = describe(values, "7")
    spread = min(found["sd"], (found["q3"] - found["q1"]) / 1.34) or found["sd"]
    least = WHOLE_NUMBER_BANDWIDTH if np.all(values == np.round(values)) else 0.0
    return max(0.9 * spread * math.pow(len(values), -0.2), least)


def density(values: Floats, width: float, at: Floats) -> Floats:
    """The Gaussian kernel density with a bandwidth, summed exactly where R's ``density`` bins."""
    distinct, counts = np.unique(values, return_counts=True)
    sums = [math.fsum(counts * np.exp(-0.5 * ((x - distinct) / width) ** 2)) for x in at]
    return np.asarray(np.divide(sums, len(values) * width * math.sqrt(math.tau)))


def outline(values: Floats, width: float) -> tuple[Floats, Floats]:
    """Up to 64 points over the observed range whose straight joins follow the density.

    They are chosen where it bends, so that far outliers do not flatten a narrow peak.
    """
    low, high = values.min(), values.max()
    crowded = np.quantile(values, np.linspace(0, 1, _MOST_CORNERS))
    near = crowded[:, None] + width * np.array([-4, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 4])
    at = np.union1d(np.linspace(low, high, _CANDIDATES), near.clip(low, high))
    heights = density(values, width, at)
    kept = [0, len(at) - 1]
    while len(kept) < _MOST_CORNERS:
        errors = np.abs(np.interp(at, at[kept], heights[kept]) - heights)
        if errors.max() <= _OUTLINE_ERROR * heights.max():
            break
        kept = sorted([*kept, int(errors.argmax())])
    return at[kept], heights[kept]


def normal_quantiles(values: Floats) -> tuple[Floats, Floats]:
    """Up to 41 of the points of R's ``qqnorm``: normal scores, and the values that have them.

    The scores are about evenly spaced, so both extremes and most of each tail are kept.
    """
    n, normal = len(values), NormalDist()
    offset = 3 / 8 if n <= 10 else 1 / 2
    shares = (np.arange(1, n + 1) - offset) / (n + 1 - 2 * offset)
    reach = normal.inv_cdf(shares[-1])
    wanted = [normal.cdf(score) for score in np.linspace(-reach, reach, _QUANTILES)]
    ranks = np.unique(np.round(np.interp(wanted, shares, np.arange(n))).astype(int))
    return np.array([normal.inv_cdf(share) for share in shares[ranks]]), np.sort(values)[ranks]


def bins(values: Floats, low: float, high: float) -> NDArray[np.intp]:
    """Each value's bin, from 0: tenths of a range, joined until each holds five or more."""
    if high - low <= 1e-9 * abs(high):
        return np.zeros(len(values), dtype=np.intp)
    # Rounding keeps values that differ only by rounding error on one side of an edge.
    tenths = np.round((values - low) / (high - low) * _BINS, 6).astype(int).clip(0, _BINS - 1)
    joined, closed, held = [], 0, 0
    for count in np.bincount(tenths):
        joined.append(closed)
        held += count
        if held >= FEWEST_IN_BIN:
            closed, held = closed + 1, 0
    return np.asarray(np.minimum(joined, max(closed - 1, 0))[tenths])
