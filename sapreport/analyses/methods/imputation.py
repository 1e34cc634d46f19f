"""Multiple imputation of a linear analysis's outcomes, with delta adjustments.

Matches ``mice(method = "norm")`` and ``pool`` in R, and ``mi impute chained`` with
``mi estimate, mcerror`` in Stata.
"""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from sapreport.analyses.base import EFFECT
from sapreport.analyses.covariates import Covariate
from sapreport.analyses.extension import Extension
from sapreport.analyses.imputation.options import DELTAS, POOLED, Auxiliary, Scenario
from sapreport.analyses.methods.mmrm import Mmrm
from sapreport.derive.trial import TrialData
from sapreport.errors import counted, listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Name
from sapreport.plan.operations import Array
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result


@register
class Imputation(Extension):
    """Another analysis, refitted to data completed by chained equations and pooled."""

    fewest: ClassVar[int] = 20
    counted = "analysed, with observed or imputed values"

    method: Literal["imputation"]
    imputations: Annotated[int, Field(ge=3, le=10000)] | None = None
    """The number of sets. The default is the percentage of incomplete cases, and at least 20."""
    cycles: Annotated[int, Field(ge=1, le=1000)] = 10
    """How many times each variable is drawn in making a set."""
    by_arm: bool | None = None
    """Whether to impute each arm separately. By default it is as that analysis's
    `covariance_by_arm`."""
    bounded: bool = False
    """Whether to draw each outcome within its `range`, from a truncated normal distribution."""
    auxiliary: Auxiliary = Auxiliary()
    """Further baseline variables for the imputation model."""
    scenarios: Annotated[dict[Name, Scenario], Field(min_length=1)] = {"mar": Scenario()}
    """What to add to the imputed values. All scenarios share the same imputations."""

    def is_by_arm(self, plan: Plan) -> bool:
        """Whether each arm is imputed separately."""
        if self.by_arm is not None:
            return self.by_arm
        parent = self.parent(plan)
        return isinstance(parent, Mmrm) and parent.covariance_by_arm

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        from sapreport.analyses.imputation.model import ImputationModel
        from sapreport.analyses.imputation.results import outcome_results

        for outcome in self.outcomes:
            yield from outcome_results(ImputationModel(name, outcome, self, data))

    def observed(self, data: TrialData, outcome: str) -> Array:
        """Everyone eligible, except at a visit that nobody in their arm attended."""
        analysed, eligible = super().observed(data, outcome), self.eligible(data, outcome)
        for arm in data.plan.arms.levels:
            rows = eligible & (data.arm == arm)
            analysed[rows] = np.any(analysed[rows], axis=0)
        return analysed

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return (*EFFECT, *DELTAS, *POOLED)

    def arm_statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return (*super().arm_statistics_of(plan), "n_imputed", "percent_imputed")

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return tuple(("", level) for level in self.scenarios)

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        words = self.scenarios[level].words(plan, self._unit(plan))
        return self.scenarios[level].label or words[0].upper() + words[1:]

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        if statistic in ("riv", "fmi", "r_values", "r_missing"):
            return 2
        on_its_scale = statistic in (*DELTAS, "mean_change") or statistic.startswith("tipping")
        return super().decimals_of(key, "estimate" if on_its_scale else statistic)

    def check(self, check: Checker) -> None:
        super().check(check)
        if not check.is_clean:
            return
        plan = check.plan
        outcomes, parent = self.resolved(plan).outcomes, self.parent(plan)
        modelled = plan.expand_visits(v for each in outcomes for v in parent.visits_of(plan, each))
        for level, scenario in self.scenarios.items():
            scenario.check(check.at("scenarios", level), outcomes, modelled)
        self.auxiliary.check(check.at("auxiliary"), outcomes)
        for outcome in outcomes if self.bounded else ():
            if plan.measures[outcome].range == (None, None):
                check.at("bounded").fail(f"'{outcome}' has no `range` to draw within. Give it one.")

    def describe(self, plan: Plan) -> str:
        return (
            f"{self.parent(plan).describe(plan)}, after multiple imputation by chained equations"
            + " in each arm separately" * self.is_by_arm(plan)
        )

    def explain(self, plan: Plan) -> list[str]:
        parent = self.parent(plan)
        number = f"There are {self.imputations} imputations"
        if self.imputations is None:
            number = (
                "The number of imputations is the percentage of participants with a value to "
                f"impute, rounded up, and at least {self.fewest}"
            )
        sentences = [
            self.draws(plan),
            *self._auxiliary_sentences(plan),
            f"{number}. Each takes {counted(self.cycles, 'cycle')}, and assumes that values are "
            "missing at random.",
            "The model is refitted to each completed set, in which those with no follow-up are "
            "included and missing covariates are filled in as in the original analysis. The "
            "results are pooled by Rubin's rules, with Barnard-Rubin degrees of freedom.",
        ]
        if parent.fallback:
            sentences.append(
                "If the model cannot be fitted to the observed data or to any set, all the sets "
                "move to the next of the original analysis's fallbacks."
            )
        return sentences + self._scenario_sentences(plan)

    def draws(self, plan: Plan) -> str:
        """A sentence on how the outcome is drawn."""
        parent = self.parent(plan)
        terms = ["arm"] * (not self.is_by_arm(plan))
        terms += ["its values at any other follow-up visits", "any covariates of the analysis"]
        sentence = f"The outcome is imputed by Bayesian linear regression on {listed(terms)}"
        if isinstance(parent, Mmrm) and parent.cluster:
            label = plan.measures[parent.cluster.variable].label
            sentence += (
                f". Where the analysis has a random intercept for {label}, so has this regression, "
                "which also takes the cluster's mean residual at any other visits"
            )
        return sentence + ". Draws are kept within its range" * self.bounded + "."

    def auxiliary_of(self, plan: Plan, outcome: str) -> list[Covariate]:
        """An outcome's auxiliary variables and candidates."""
        return self.auxiliary.of(plan, outcome, self.parent(plan).adjust)

    def _auxiliary_sentences(self, plan: Plan) -> Iterator[str]:
        found = [each for outcome in self.outcomes for each in self.auxiliary_of(plan, outcome)]

        def labels(names: tuple[str, ...]) -> str:
            return "; ".join(dict.fromkeys(each.label for each in found if each.name in names))

        if included := labels(self.auxiliary.include):
            yield f"The imputation model also has these auxiliary variables: {included}."
        if candidates := labels(self.auxiliary.candidates):
            yield (
                "Each of these joins the imputation model if, at any visit, its correlation with "
                "the outcome's observed values or with its being missing is above "
                f"{self.auxiliary.threshold:g} in size: {candidates}."
            )
        if found:
            ordered = labels(self.auxiliary.ordered)
            yield (
                "Incomplete auxiliary variables are imputed in the same chain, by linear, logistic "
                "or multinomial regression as their type requires"
                + (ordered and f", and these by ordinal logistic regression: {ordered}")
                + "."
            )

    def _unit(self, plan: Plan) -> str:
        has_baseline = any(plan.baseline in plan.measures[each].visits for each in self.outcomes)
        return "the mean change" if has_baseline else "the mean"

    def _scenario_sentences(self, plan: Plan) -> list[str]:
        scenarios = self.scenarios.values()
        shifted = [each for each in scenarios if each.delta or each.is_relative]
        if not shifted:
            return []
        sentences = [
            "Each scenario then adds an amount, δ, to the imputed values of those same sets, on "
            "the scale analysed and with no regard to the outcome's range.",
            "The scenarios are: "
            + "; ".join(
                f"({number}) {each.words(plan, self._unit(plan)).replace('; ', ', and ')}"
                for number, each in enumerate(scenarios, 1)
            )
            + ".",
        ]
        if any(each.is_relative for each in shifted):
            sentences.append(
                "Percentages are of the absolute mean change from baseline to each visit, over all "
                "arms, or of the absolute mean at that visit for an outcome with no baseline."
            )
        return sentences
