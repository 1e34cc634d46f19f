"""How long recruitment took, and how many were randomised in each month of it."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count
from math import nan
from typing import Literal

import numpy as np

from sapreport.derive.trial import TrialData
from sapreport.errors import DataError, Problem
from sapreport.plan.expressions import EPOCH
from sapreport.results import Key, Result, Results

OVERALL = Key("recruitment")


def month_key(month: int) -> Key:
    """Where the results are for a month of recruitment, counting from 1."""
    return OVERALL._replace(variable="month", level=str(month))


@dataclass(frozen=True)
class Randomised:
    """How many were randomised, and how many of them withdrew consent, by arm and in all."""

    @staticmethod
    def key(count: Literal["randomised", "withdrawn"], arm: str = "") -> Key:
        """Where a count is, as the statistic ``n``."""
        return Key("n", group=arm, variable=count)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        withdrawn = data.raw.withdrawn.arm
        for arm in data.plan.arms.levels:
            left = (withdrawn == arm).sum()
            yield from self.key("randomised", arm).results(n=(data.arm == arm).sum() + left)
            yield from self.key("withdrawn", arm).results(n=left)
        yield from self.key("randomised").results(n=data.randomised)
        yield from self.key("withdrawn").results(n=len(withdrawn))


@dataclass(frozen=True)
class RecruitmentCounts:
    """Duration in days, both ends included, and counts in months that run from the opening day.

    Recruitment ends on the day that the target is reached, or with the last participant if it
    never is. Dates are given as days since 1970. Those who later withdrew consent are counted.
    """

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        settings = data.plan.recruitment
        assert settings
        values = data.values(settings.variable)
        every = np.concatenate([values, data.raw.withdrawn.day])
        days = np.sort(every[~np.isnan(every)]).astype(int)
        yield from OVERALL.results(n=len(days), missing=data.randomised - len(days))
        if len(days) < data.randomised:
            yield from OVERALL.results("a date of randomisation is missing", days=nan)
        if not len(days):
            return
        opened = settings.opened or EPOCH + timedelta(int(days[0]))
        first = (opened - EPOCH).days
        early = f"randomised before recruitment opened on {opened}. Correct the date or the plan."
        data.refuse(dict.fromkeys(np.flatnonzero(values < first).tolist(), early))
        if days[0] < first:
            where = f"{data.plan.data.participants.file}, a participant who withdrew consent"
            raise DataError([Problem(where, early)])
        if len(days) == data.randomised:
            closed = days[min(settings.target or len(days), len(days)) - 1]
            yield from OVERALL.results(days=closed - first + 1, first_day=first, last_day=closed)
        for month in count(1):
            start, end = ((_months_on(opened, n) - EPOCH).days for n in (month - 1, month))
            if start > days[-1]:
                return
            yield from month_key(month).results(
                n=((days >= start) & (days < end)).sum(),
                cumulative=(days < end).sum(),
                first_day=start,
                last_day=end - 1,
            )


def _months_on(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day if it is too short."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
