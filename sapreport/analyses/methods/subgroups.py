"""Subgroup analysis: another analysis's model, with one moderator and its interaction with arm."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.base import EFFECT
from sapreport.analyses.binary import BinaryMethod, with_variables_as_outcomes
from sapreport.analyses.covariates import Covariate, check_adjust, covariates
from sapreport.analyses.extension import Extension
from sapreport.analyses.moderation import SLOPE, Moderation
from sapreport.analyses.risk_moderation import RiskModeration
from sapreport.analyses.risks import OTHER_STATISTICS, Risks
from sapreport.derive.trial import TrialData
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result


@register
class Subgroups(Extension):
    """Effects within subgroups, and a test of whether they differ, for one moderator at a time."""

    parents = (*Extension.parents, "logistic", "risk_ratio", "risk_difference")
    outcome_types = ("continuous", "categorical")

    method: Literal["subgroups"]
    moderators: Annotated[Many[str], Field(min_length=1)]
    """Categorical or continuous variables, taken at baseline. `baseline` is the outcome's own."""
    by_visit: bool = False
    """Whether a mixed model has an interaction and a test for each visit, or one for all."""

    @property
    def ratio(self) -> bool:  # type: ignore[override]
        """Whether its effects are ratios, once it is `resolved`."""
        return bool(self._parent and self._parent.ratio)

    def binary(self, plan: Plan) -> BinaryMethod | None:
        """The analysis that it builds on, if that is of a binary outcome."""
        source = self._declared(plan) and self.source(plan)
        return source if isinstance(source, BinaryMethod) else None

    def moderators_of(self, plan: Plan, outcome: str) -> list[Covariate]:
        """An outcome's moderators."""
        return list(covariates(plan, self.moderators, outcome))

    def is_mixed(self, plan: Plan) -> bool:
        """Whether one model covers all visits."""
        return self.source(plan).pools_visits

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        binary = self.binary(data.plan)
        for outcome in self.outcomes:
            visits = self.visits_of(data.plan, outcome)
            for moderator in self.moderators_of(data.plan, outcome):
                if binary:
                    risks = Risks(name, outcome, binary, data)
                    yield from RiskModeration(risks, moderator).run(visits)
                else:
                    linear = Moderation(name, outcome, moderator, data, visits, self.by_visit)
                    yield from linear.run(self.parent(data.plan))

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return (*EFFECT, "p_interaction", *(OTHER_STATISTICS if self.binary(plan) else ()))

    def arm_statistics_of(self, plan: Plan) -> tuple[str, ...]:
        if binary := self.binary(plan):
            return binary.arm_statistics_of(plan)
        return ("n", "total", "percent", "mean", "sd")

    def counts_of(self, plan: Plan, effect: Key, arm: str) -> dict[str, tuple[Key, str]]:
        return {name: (effect._replace(group=arm), name) for name in self.arm_statistics_of(plan)}

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return tuple(
            (moderator.name, level)
            for moderator in self.moderators_of(plan, outcome)
            for level in moderator.measure.levels or (SLOPE,)
        )

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        measure = plan.measures.get(variable)
        if measure and measure.levels:
            return super().effect_name(plan, variable, level)
        return f"{measure.label if measure else 'Baseline value'}: change in effect per unit"

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return 2 if statistic == "chisq" else super().decimals_of(key, statistic)

    def check(self, check: Checker) -> None:
        if binary := self.binary(check.plan):
            check = replace(check, plan=with_variables_as_outcomes(check.plan))
            if binary.substudy:
                check.at("analysis").fail("a substudy has no subgroups. Name another analysis.")
        super().check(check)
        if not check.is_clean:
            return
        plan, outcomes = check.plan, self.resolved(check.plan).outcomes
        check_adjust(check.at("moderators"), self.moderators, outcomes)
        for name in plan.measures.keys() & self.moderators:
            check.at("moderators", name).measure(name, "continuous", "categorical")
            if binary and plan.measures[name].type == "continuous":
                check.at("moderators", name).fail(
                    f"a binary outcome needs categories. Give '{name}' `bands`, and write "
                    f"{name}.band here."
                )
        if "by_visit" in self.model_fields_set and not self.is_mixed(plan):
            check.at("by_visit").fail(
                f"`{self.source(plan).method}` has a model for each visit already. Remove this."
            )

    def describe(self, plan: Plan) -> str:
        if (binary := self.binary(plan)) and not binary.adjust and binary.effect != "or":
            return f"{binary.describe(plan)} in each subgroup"
        terms = "one moderator at a time and its interaction with arm"
        if self.is_mixed(plan):
            terms += ", both by visit" if self.by_visit else ", the same at every visit"
        return f"{self.source(plan).describe(plan)}, with {terms}"

    def test_name(self, plan: Plan) -> str:
        """What the test of interaction is."""
        if self.binary(plan):
            return "a likelihood-ratio test, in logistic regression, that the odds ratios are equal"
        if not self.is_mixed(plan):
            return "an F test of the interaction"
        return (
            "a likelihood-ratio test of the interaction, from models with and without it that "
            "both hold the moderator and are fitted by maximum likelihood"
        )

    def explain(self, plan: Plan) -> list[str]:
        found = {
            each.label: each.measure.type
            for outcome in self.outcomes
            for each in self.moderators_of(plan, outcome)
        }
        sentences = [
            f"The moderators are: {'; '.join(found)}.",
            f"Each has {self.test_name(plan)}.",
            "Those with no value of a moderator are left out of its models.",
        ]
        if (binary := self.binary(plan)) and binary.adjust and binary.effect != "or":
            sentences.append("Risks are standardised over those analysed in each subgroup.")
        if "continuous" in found.values():
            sentences.append(
                "A continuous moderator changes the effect linearly, and the estimate is the "
                "change in effect for each unit of it."
            )
        return sentences
