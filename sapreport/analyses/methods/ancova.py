"""Analysis of covariance: least squares at each follow-up visit, with all arms in one model.

Matches ``lm(y ~ arm + covariates)`` in R and ``regress y i.arm covariates`` in Stata.
"""

from functools import partial
from typing import TYPE_CHECKING, Literal

import numpy as np

from sapreport.analyses.fitting import Fitting, Likelihood
from sapreport.analyses.linear import LinearMethod
from sapreport.plan.operations import Array
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate
    from sapreport.stats.ols import OlsFit


@register
class Ancova(LinearMethod):
    """Linear regression of the outcome on arm and covariates, at each follow-up visit."""

    method: Literal["ancova"]

    def fit(self, fitting: Fitting, covariates: Array) -> None:
        from sapreport.stats.inference import EstimationError
        from sapreport.stats.ols import fit_ols

        design = np.column_stack([fitting.in_arm, covariates])
        for visit, y in zip(fitting.visits, fitting.y.T, strict=True):
            try:
                fit = fit_ols(y, design)
            except EstimationError as error:
                fitting.fail(str(error), [visit])
                continue
            fitting.compare_arms(visit, partial(_contrast, fit, design.shape[1]))
            fitting.solved([visit], (design @ fit.coefficients)[:, None], fit.residual_variance)
            fitting.likelihoods[visit] = Likelihood(fit.loglik, fit.rank, fit.n)
            fitting.results += fitting.key(visit).results(residual_variance=fit.residual_variance)

    def model_name(self, plan: Plan) -> str:
        repeated = any(len(self.visits_of(plan, outcome)) > 1 for outcome in self.outcomes)
        return "linear regression" + (" at each visit" if repeated else "")

    def explain(self, plan: Plan) -> list[str]:
        when = " at that time" * bool(plan.visits)
        return [
            f"Each regression uses everyone with the outcome{when}, in the arm to which "
            "they were randomised, and its tests and intervals use the t distribution.",
            *super().explain(plan),
        ]


def _contrast(fit: "OlsFit", columns: int, weights: Array) -> "Estimate":
    return fit.contrast(np.pad(weights, (0, columns - len(weights))))
