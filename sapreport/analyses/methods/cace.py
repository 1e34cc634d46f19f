"""The complier average causal effect: a latent-class model, with two-stage least squares beside it.

The second matches ``ivreg(y ~ received + x | arm + x)`` in R.
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from sapreport.analyses.base import PLAIN
from sapreport.analyses.covariates import check_adjust, covariates
from sapreport.analyses.linear import Cluster
from sapreport.analyses.one_visit import OneVisit, filling_rules
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Text
from sapreport.plan.operations import Array, is_among
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, Measure
from sapreport.results import Key, Result

TWO_STAGE = "two_stage_least_squares"
_ASSUMED = (
    "controls have no access to the intervention and its offer has no effect on non-compliers"
)
_ANSWERS = {"yes": 1.0, "no": 0.0, "true": 1.0, "false": 0.0, "1": 1.0, "0": 0.0}


@register
class Cace(OneVisit):
    """The effect of the intervention among those who would comply if they were offered it."""

    method: Literal["cace"]
    complied: Text
    """A variable that is Yes or No, or 1 or 0. It is not read in the control arm."""
    predictors: Many[str] = ()
    """The baseline variables that predict compliance. `baseline` is the outcome's own."""
    cluster: Cluster | None = None
    """A random intercept for clusters in the intervention arm, such as therapists."""
    slopes_by_class: bool = False
    """Whether compliers and non-compliers each have their own coefficients for `adjust`."""

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        from sapreport.analyses.compliance_model import ComplianceModel

        for outcome in self.outcomes:
            yield from ComplianceModel(name, outcome, self, data).results(TWO_STAGE)

    def interventions(self, plan: Plan) -> tuple[str, ...]:
        """The arms in which compliance is observed."""
        return tuple(first for first, _ in self.contrasts or plan.contrasts)

    def clustered_arms(self, plan: Plan) -> tuple[str, ...]:
        """Those of the intervention arms that have clusters."""
        if self.cluster is None:
            return ()
        arms = self.cluster.arms or plan.measures[self.cluster.variable].arms
        return tuple(arm for arm in self.interventions(plan) if arm in arms)

    def as_recorded(self, data: TrialData) -> Array:
        """1 for those recorded as complying and 0 for those recorded as not, in any arm."""
        values, measure = data.values(self.complied), data.plan.measures[self.complied]
        if not measure.levels:
            return values
        meanings = _meanings(measure)
        return np.array([meanings.get(value, np.nan) for value in values], dtype=float)

    def compliance(self, data: TrialData) -> Array:
        """The same, but unknown for controls."""
        offered = is_among(data.arm, self.interventions(data.plan))
        return np.where(offered, self.as_recorded(data), np.nan)

    def observed(self, data: TrialData, outcome: str) -> Array:
        controls = is_among(data.arm, [pair[1] for pair in self.contrasts_of(data.plan, outcome)])
        usable = controls | ~np.isnan(self.compliance(data))
        return np.asarray(super().observed(data, outcome) & usable[:, None])

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return (PLAIN, ("", TWO_STAGE))

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        if level != TWO_STAGE:
            return "Latent-class model"
        return "Two-stage least squares" + ", ignoring clusters" * bool(self.cluster)

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return 2 if statistic == "complier_share" else None

    def effect_label(self) -> str:
        return "Complier average causal effect"

    def check(self, check: Checker) -> None:
        super().check(check)
        check_adjust(check.at("predictors"), self.predictors, self.outcomes)
        if self.slopes_by_class and not self.adjust:
            check.at("slopes_by_class").fail("there are no slopes without `adjust`. Add it.")
        if not check.at("contrasts").is_clean:
            return
        if len({control for _, control in self.contrasts or check.plan.contrasts}) > 1:
            check.at("contrasts").fail(
                "each comparison must be with the one arm that has no access to an intervention. "
                "List them under `contrasts`, as 'INTERVENTION vs CONTROL'."
            )
            return
        self._check_complied(check.at("complied"))
        if self.cluster:
            self._check_cluster(check.at("cluster"), self.cluster)

    def _check_complied(self, check: Checker) -> None:
        if not (measure := check.measure(self.complied, "categorical", "continuous")):
            return
        if measure.levels and sorted(_meanings(measure).values()) != [0, 1]:
            check.fail(
                f"'{measure.name}' must have the two levels Yes and No, or 1 and 0. "
                "Derive a variable that does with `when`."
            )
        if measure.visits != (ONCE,):
            check.fail(f"'{measure.name}' has visits, but compliance is one value. Derive one.")
        for arm in self.interventions(check.plan):
            if arm not in measure.arms:
                check.fail(
                    f"'{measure.name}' is not measured in '{arm}'. Put the intervention arm "
                    "first in `contrasts`."
                )

    def _check_cluster(self, check: Checker, cluster: Cluster) -> None:
        here = check.at("variable")
        if not (measure := here.measure(cluster.variable, "text", "categorical", "continuous")):
            return
        arms = [arm for arm in self.interventions(check.plan) if arm in measure.arms]
        noun = f"an intervention arm in which '{measure.name}' is measured"
        check.at("arms").each_of(cluster.arms, arms, noun)
        if not arms:
            here.fail(f"'{measure.name}' is measured in no intervention arm. Remove `cluster`.")
        if measure.visits != (ONCE,):
            here.fail(f"'{measure.name}' has `visits`, but a participant has one cluster.")

    def describe(self, plan: Plan) -> str:
        name = "a latent-class model of compliance"
        if self.cluster:
            arms = listed(plan.arms.levels[arm] for arm in self.clustered_arms(plan))
            name += f" with a random intercept for {plan.measures[self.cluster.variable].label}"
            name += f" in {arms}"
        slopes = "covariates" + ", with slopes for each class" * self.slopes_by_class
        lists = {slopes: self.adjust, "predictors of compliance": self.predictors}
        terms = [f"{lead}: {self.term_labels(plan, of)}" for lead, of in lists.items() if of]
        name += f" ({'; '.join(terms)})" * bool(terms)
        return name

    def describe_effect(self, plan: Plan, level: str) -> str:
        name = self.describe(plan)
        if level == TWO_STAGE:
            name = "two-stage least squares" + ", ignoring clusters" * bool(self.cluster)
            covariates = self.term_labels(plan, self.adjust)
            name += f" (covariates: {covariates})" * bool(covariates)
        return f"{name}, which assumes that {_ASSUMED}"

    def explain(self, plan: Plan) -> list[str]:
        names = (*self.adjust, *self.predictors)
        used = [each for outcome in self.outcomes for each in covariates(plan, names, outcome)]
        inference = "the normal distribution"
        if self.cluster:
            inference = "the t distribution on one degree of freedom fewer than there are clusters"
            if self.clustered_arms(plan) != self.interventions(plan):
                inference += ", or the normal distribution for an arm that has none"
        return [
            f"It assumes that {_ASSUMED}, that allocation is random, and that one participant's "
            "allocation does not affect another's outcome.",
            "The latent-class model takes the outcome to be normal, with one residual variance "
            "for both classes, and missing outcomes to be missing at random.",
            f"Compliance ({plan.measures[self.complied].label}) follows a logistic model, and is "
            "observed in the intervention arm and latent in the control arm.",
            "Participants in the intervention arm who have no outcome inform that logistic model "
            "alone, and those whose compliance is missing are left out.",
            "The model is fitted by maximum likelihood. Standard errors are from the observed "
            f"information, and tests and intervals use {inference}.",
            "Two-stage least squares is a check that needs no normal outcome. It uses those with "
            "the outcome, arm as the instrument, and classical standard errors with t limits.",
            *filling_rules(used),
        ]


def _meanings(measure: Measure) -> dict[str, float]:
    """Each level as 1 or 0, going by its label or else its code, or as -1 if neither tells."""
    return {
        code: _ANSWERS.get(label.casefold(), _ANSWERS.get(code.casefold(), -1.0))
        for code, label in measure.levels.items()
    }
