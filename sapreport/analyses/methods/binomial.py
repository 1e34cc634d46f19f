"""A count out of a fixed number, or its proportion, by a marginal binomial model.

With the identity link, effects are differences in proportion and are the same whether the model
is marginal or has a random effect for each participant.
"""

from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from sapreport.analyses.base import EFFECT, caveat
from sapreport.analyses.fitting import Fitting, Scale
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.methods.mmrm import Mmrm, repeated_design
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.operations import Array
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key

if TYPE_CHECKING:
    from sapreport.stats.gee import GeeFit
    from sapreport.stats.inference import Estimate

_EVERY = "*"
_LINEAR = "a linear mixed model for repeated measures of the proportion, with the same terms"


def _by_outcome(value: Any) -> Any:
    return value if isinstance(value, dict) else {_EVERY: value}


OutOf = Annotated[
    dict[str, Annotated[int, Field(ge=1)]],
    BeforeValidator(_by_outcome, json_schema_input_type=int | dict[str, int]),
]


@register
class Binomial(LinearMethod):
    """A binomial model with the identity link and robust errors, for days out of 30 or the like."""

    pools_visits = True

    method: Literal["binomial"]
    out_of: OutOf
    """What the outcomes are out of: one number, or one for each. An outcome's `range` says whether
    it is the count, as in `[0, 30]`, or the proportion, `[0, 1]`."""

    def denominator(self, outcome: str) -> int:
        """What an outcome is out of."""
        return self.out_of.get(outcome) or self.out_of[_EVERY]

    def fit(self, fitting: Fitting, covariates: Array) -> None:
        from sapreport.stats.inference import EstimationError

        _as_proportions(fitting)
        design = repeated_design(fitting.in_arm, len(fitting.visits), covariates)
        try:
            fit = _solve(fitting, design)
        except EstimationError as error:
            self._fit_linear(fitting, covariates, str(error))
            return
        for index, visit in enumerate(fitting.visits):
            fitting.compare_arms(visit, partial(_contrast, fit, design.shape[2], index))
        fitting.solved(fitting.visits, fit.fitted, fit.scale * fit.fitted * (1 - fit.fitted))
        dispersion = fit.scale * self.denominator(fitting.outcome)
        fitting.results += fitting.key().results(n_obs=fit.n_obs, dispersion=dispersion)
        for (row, visit), (column, other) in combinations(enumerate(fitting.visits), 2):
            fitting.results += fitting.key(visit, "", "visit", other).results(
                "nobody has both visits", working_correlation=fit.correlation[row, column]
            )

    def _fit_linear(self, fitting: Fitting, covariates: Array, cause: str) -> None:
        Mmrm(method="mmrm", outcomes=self.outcomes).fit(fitting, covariates)
        sentence = (
            f"The binomial model could not be fitted, as {cause}. "
            f"{'Any estimates are' if fitting.failure else 'Estimates are'} from {_LINEAR}."
        )
        fitting.results.append(caveat(fitting.name, fitting.outcome, "linear_model", sentence))

    def check(self, check: Checker) -> None:
        super().check(check)
        if self.transform:
            check.at("transform").fail("this model takes the proportion as it is. Remove this.")
        for index, step in enumerate(self.fallback):
            if step.method:
                check.at("fallback", index).fail(
                    "this method falls back to a linear model by itself. Remove this step."
                )
        if list(self.out_of) != [_EVERY]:
            check.at("out_of").each_of(self.out_of, self.outcomes, "one of its outcomes")
            if lacking := [f"'{name}'" for name in self.outcomes if name not in self.out_of]:
                check.at("out_of").fail(f"there is no number for {listed(lacking)}. Add it.")
        for outcome in self.outcomes if check.is_clean else ():
            most = self.denominator(outcome)
            if check.plan.measures[outcome].range not in ((0, 1), (0, most)):
                check.at("outcomes", outcome).fail(
                    f"give '{outcome}' `range: [0, {most}]` if it is a count, or `range: [0, 1]` "
                    "if it is a proportion."
                )

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        if statistic in EFFECT and statistic not in ("df", "p"):
            return 3
        return super().decimals_of(key, statistic)

    def effect_label(self) -> str:
        return "Adjusted difference in proportion" if self.adjust else "Difference in proportion"

    def model_name(self, plan: Plan) -> str:
        return "a marginal binomial model with the identity link and robust standard errors"

    def explain(self, plan: Plan) -> list[str]:
        totals = [
            f"{plan.measures[o].label} is out of {self.denominator(o)}" for o in self.outcomes
        ]
        return [
            f"{'; '.join(totals)}.",
            "The model has effects of arm, visit and their interaction, and is fitted by "
            "generalised estimating equations with an unstructured working correlation.",
            "It uses everyone with the outcome at one or more follow-up visits, in the arm to "
            "which they were randomised, and assumes that, given arm and any covariates, being "
            "missing does not depend on the outcome.",
            "Tests and intervals use the normal distribution.",
            "If the fitted proportions leave the range 0 to 1, or the model cannot otherwise be "
            f"fitted, the estimates are from {_LINEAR} and Satterthwaite degrees of freedom.",
            *super().explain(plan),
        ]


def _as_proportions(fitting: Fitting) -> None:
    """Put a count on the scale of a proportion, and with it the baseline SD of Cohen's d."""
    most = fitting.data.plan.measures[fitting.outcome].range[1]
    if fitting.scale is None and most and most != 1:
        fitting.scale = Scale(lambda count: count / most, "a proportion", "not a number")
        fitting.y = fitting.scale(fitting.y)


def _solve(fitting: Fitting, design: Array) -> "GeeFit":
    from sapreport.stats.gee import fit_binomial_gee
    from sapreport.stats.inference import NotEstimable

    if (fitting.in_arm.T.astype(int) @ fitting.observed == 1).any():
        raise NotEstimable("an arm has one participant at a visit, too few for a robust error")
    return fit_binomial_gee(fitting.y, design)


def _contrast(fit: "GeeFit", columns: int, visit: int, arms: Array) -> "Estimate":
    weights = np.zeros(columns)
    weights[visit * len(arms) : (visit + 1) * len(arms)] = arms
    return fit.contrast(weights)
