"""Binary outcomes: three measures of effect from one logistic regression at each visit.

Matches ``glm(y ~ arm + covariates, binomial)`` in R, and ``logistic y i.arm covariates`` followed
by ``margins arm`` in Stata.
"""

from typing import Literal

from sapreport.analyses.binary import BinaryMethod
from sapreport.plan.registry import register


@register
class Logistic(BinaryMethod):
    """Logistic regression at each follow-up visit. The effect is the conditional odds ratio."""

    effect = "or"
    ratio = True

    method: Literal["logistic"]


@register
class RiskRatio(BinaryMethod):
    """The ratio of the arms' risks, standardised over a logistic regression at each visit."""

    effect = "rr"
    ratio = True

    method: Literal["risk_ratio"]


@register
class RiskDifference(BinaryMethod):
    """The difference between those standardised risks, in percentage points."""

    effect = "rd"

    method: Literal["risk_difference"]
