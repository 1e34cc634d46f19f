"""Two-stage least squares, with the randomised arm as the instrument for treatment received."""

import math
from dataclasses import dataclass

import numpy as np

from sapreport.stats.compliance.trial import ComplianceData
from sapreport.stats.inference import Estimate, NotEstimable
from sapreport.stats.mixed.estimability import project

# The correlation of arm with treatment received, given the covariates, that is only rounding.
_UNRELATED = 1e-9


@dataclass(frozen=True)
class TwoStageFit:
    """The effect with its classical standard error, and a sandwich standard error.

    The sandwich is Stata's: HC1, or with clusters CR1, in which each control is a cluster alone.
    """

    effect: Estimate
    se_robust: float


def fit_two_stage(data: ComplianceData) -> TwoStageFit:
    """Matches ``ivreg(y ~ received + x | offered + x)`` in R, among those with the outcome.

    Raises
    ------
    NotEstimable
        If the arm does not predict the treatment received, or nothing is left for a variance.
    """
    data.check()
    seen = data.seen
    y, received = data.y[seen], data.received[seen].astype(float)
    design = np.column_stack([np.ones(len(y)), data.covariates[seen]])
    first = project(data.offered[seen].astype(float), design)
    instrument, df = first.residuals, len(y) - first.space.rank - 1
    strength = instrument @ received
    if abs(strength) <= _UNRELATED * np.linalg.norm(instrument) * np.linalg.norm(received):
        raise NotEstimable("the arm does not predict compliance, given the covariates")
    estimate = instrument @ project(y, design).residuals / strength
    residuals = project(y - estimate * received, design).residuals
    se = np.linalg.norm(residuals) * np.linalg.norm(instrument) / abs(strength) / math.sqrt(df)
    totals = np.bincount(
        np.unique(data.groups()[seen], return_inverse=True)[1], instrument * residuals
    )
    correction = len(totals) / (len(totals) - 1) * (len(y) - 1) / df
    robust = math.sqrt(correction) * np.linalg.norm(totals) / abs(strength)
    return TwoStageFit(Estimate(float(estimate), float(se), float(df)), float(robust))
