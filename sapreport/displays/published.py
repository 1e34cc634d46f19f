"""The published correlations as text, for a table in a report or on a terminal."""

from sapreport.evidence.correlations import Correlations, Evidence, Interval
from sapreport.formatting import number

STUBS = {"trial": "Trial", "months": "Months of follow-up", "instrument": "Instrument"}
HEADERS = ("Mean", "Median", "SD", "Minimum", "Maximum", "Correlations")
NO_SD = "n/a"


def cells(row: Correlations) -> list[str]:
    """A row's figures, to go under `HEADERS`."""
    figures = (row.mean, row.median, row.sd, row.min, row.max)
    return [*(NO_SD if x is None else number(x, 2) for x in figures), str(row.n)]


def averages(evidence: Evidence) -> str:
    """A sentence on the quartiles and the other means of all the correlations."""
    q1, q3 = (number(x, 2) for x in evidence.quartiles)
    return (
        f"Over all {evidence.overall.n} correlations the interquartile range is {q1} to {q3}, the "
        f"inverse-variance mean is {number(evidence.weighted_mean, 2)}, and the mean allowing for "
        f"clustering by trial is {_interval(evidence.clustered_mean, 2)}."
    )


def trend(evidence: Evidence) -> str:
    """A sentence on the slope over time."""
    return f"The change per month of follow-up is {_interval(evidence.slope_per_month, 3)}."


def _interval(interval: Interval, decimals: int) -> str:
    return "{} (95% CI {} to {})".format(*(number(x, decimals) for x in interval))
