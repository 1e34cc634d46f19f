"""The weight of each visit in a total over a horizon. All times are days from randomisation.

Each function takes one trial's visit days and each participant's day of death, which is infinite
for the living, and gives an array of participants by visits. A visit of weight 0 is not needed.
"""

import numpy as np

from sapreport.plan.economics import YEAR
from sapreport.plan.operations import Array


def utility_weights(days: Array, death: Array, horizon: float) -> Array:
    """The trapezium rule, in years. The first visit is on day 0.

    Utility runs straight from each visit to the next, or to 0 on the day of death if that comes
    first. After the last visit it stays level, unless death comes by the horizon.
    """
    weights = np.zeros((len(death), len(days)))
    for index, start in enumerate(days):
        is_last = index == len(days) - 1
        following = np.inf if is_last else days[index + 1]
        dies = death <= (horizon if is_last else following)
        end = np.where(dies, death, following)
        length = np.maximum(np.minimum(end, horizon) - start, 0)
        of_end = length**2 / (2 * np.where(length > 0, end - start, 1))
        weights[:, index] += length - of_end
        if not is_last:
            weights[:, index + 1] += np.where(dies, 0, of_end)
    return weights / YEAR


def period_starts(days: Array) -> Array:
    """Where the period that each follow-up covers begins: at the one before, or on day 0."""
    return np.append(0.0, days[:-1])


def share_alive(days: Array, death: Array) -> Array:
    """The share of each follow-up's period for which someone was alive."""
    starts = period_starts(days)
    return np.asarray(np.clip((death[:, None] - starts) / (days - starts), 0, 1))


def cost_weights(days: Array, death: Array, horizon: float) -> Array:
    """The share of each follow-up's cost that counts.

    A cost accrues evenly over the part of its period that was lived, and the last goes on at
    that rate until the horizon or death.
    """
    starts = period_starts(days)
    lived = np.minimum(days, death[:, None]) - starts
    ends = np.minimum(np.append(days[:-1], np.inf), np.minimum(death, horizon)[:, None])
    return np.asarray(np.maximum(ends - starts, 0) / np.where(lived > 0, lived, 1))
