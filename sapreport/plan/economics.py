"""How a plan declares costs, quality-adjusted life years (QALYs) and net benefit."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from sapreport.plan.fields import Many, Options, Text

YEAR = 365.0
"""The days in a year, so that full health until a visit on day 365 is exactly one QALY."""

Money = Annotated[float, Field(ge=0)]
Threshold = Annotated[float, Field(gt=0)]


def _unpriced(value: Any) -> Any:
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return dict.fromkeys(value)
    return value


class Economics(Options):
    """What all of a plan's costs and QALYs share."""

    currency: Text = "£"
    """The symbol that goes before a sum of money."""
    horizon: Annotated[float, Field(gt=0)] = YEAR
    """The days from randomisation over which costs and QALYs are totalled."""
    carry_forward: Annotated[float, Field(ge=0)] = 31
    """The most days by which a trial's last visit may fall short of the horizon."""
    died: Text | None = None
    """The variable that holds the day of death, counted from randomisation. Blank means alive."""
    trial: Text | None = None
    """The variable that names each participant's trial, if there are many."""

    def money(self, amount: float) -> str:
        """One of the plan's own sums, as £30,000 or £37.50."""
        return self.currency + f"{amount:,.2f}".removesuffix(".00")


class ResourceUse(Options):
    """The cost at each visit: the sum of quantities times their unit costs."""

    items: Annotated[dict[str, Money | None], Field(min_length=1), BeforeValidator(_unpriced)]
    """The variables that hold quantities, each with its unit cost unless `file` gives it."""
    file: Text | None = None
    """A table with the columns `item` and `unit_cost`, relative to the plan."""
    missing: Many[float] = ()
    """The numbers that code an item as missing. Unlike a blank, they make the cost missing."""


class TotalCost(Options):
    """The costs of the follow-up visits up to the horizon, plus that of the intervention."""

    shorthand = "of"

    of: Text
    """The cost at each visit, which covers the time since the one before."""
    intervention: dict[str, Money] = {}
    """The cost of each arm's treatment for one participant. The default is 0."""


class NetBenefit(Options):
    """QALYs times a threshold, less the cost."""

    cost: Text
    """The total cost."""
    qalys: Text
    """The QALYs."""
    threshold: Threshold = 30_000
    """What a QALY is worth."""
