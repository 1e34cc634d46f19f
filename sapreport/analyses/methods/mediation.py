"""Mediation: a path model with one mediator at a time, by full-information maximum likelihood.

Matches lavaan's ``sem(missing = "ml", fixed.x = TRUE, information = "observed")`` in R.
"""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.base import EFFECT
from sapreport.analyses.covariates import Covariate, baseline_label, covariates
from sapreport.analyses.one_visit import OneVisit, filling_rules
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result

DECIMALS = 3
PATH_NAMES = {
    "a": "effect on the mediator",
    "b": "effect of the mediator",
    "direct": "direct effect",
    "indirect": "indirect effect",
    "total": "total effect",
}
_FEWEST_RESAMPLES = 10


@register
class Mediation(OneVisit):
    """The direct, indirect and total effects on each outcome, through each mediator in turn."""

    method: Literal["mediation"]
    mediators: Annotated[Many[str], Field(min_length=1)]
    """The mediators, declared under `outcomes`. Each has a model of its own."""
    adjust: Many[str] = ()
    """The covariates of both equations. `baseline` is the mediator's and the outcome's."""
    standardise: bool = False
    """Whether to put the mediator and the outcome in units of their SDs at baseline."""
    bootstrap: Annotated[int, Field(ge=0)] = 1000
    """The number of resamples for percentile limits, or 0 for normal limits."""

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        from sapreport.analyses.mediation_model import MediationModel

        for outcome in self.outcomes:
            for mediator in self.mediators:
                yield from MediationModel(name, outcome, mediator, self, data).results()

    def covariates_of(self, plan: Plan, outcome: str, mediator: str) -> list[Covariate]:
        """The covariates of one model, each once."""
        both = (
            each for name in (mediator, outcome) for each in covariates(plan, self.adjust, name)
        )
        return list({each.measure.name: each for each in both}.values())

    def modelled(self) -> tuple[str, ...]:
        return (*self.outcomes, *self.mediators)

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return EFFECT + ("se_bootstrap", "n_failed_resamples") * bool(self.bootstrap)

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return tuple((mediator, path) for mediator in self.mediators for path in PATH_NAMES)

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        return f"{plan.measures[variable].label}: {PATH_NAMES[level]}"

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return DECIMALS if key.level in PATH_NAMES and statistic != "df" else None

    def effect_label(self) -> str:
        return "Standardised effect" if self.standardise else "Effect"

    def check(self, check: Checker) -> None:
        super().check(check)
        plan, is_sound = check.plan, check.is_clean
        if 0 < self.bootstrap < _FEWEST_RESAMPLES:
            check.at("bootstrap").fail(
                "this is too few resamples for limits. Use 1000, say, or 0 for normal limits."
            )
        noun = "declared under `outcomes`, as a mediator must be"
        for mediator in check.at("mediators").each_of(self.mediators, plan.outcomes, noun):
            here = check.at("mediators", mediator)
            if not (measure := here.measure(mediator, "continuous")) or not is_sound:
                continue
            if mediator in self.outcomes:
                here.fail(f"'{mediator}' cannot mediate itself. Give it an analysis of its own.")
            if not self.visits_of(plan, mediator):
                here.fail(f"'{mediator}' is not measured at '{self.visit}'. Choose another visit.")
            if any(set(plan.measures[each].arms) - set(measure.arms) for each in self.outcomes):
                here.fail(f"'{mediator}' is not measured in every arm, so it cannot be a mediator.")
            if (limit := measure.declared.population) not in (None, self.population):
                here.fail(f"'{mediator}' applies only to some. Add `population: {limit}`.")

    def baseline_labels(self, plan: Plan) -> list[str]:
        return baseline_label(plan, "mediator", self.mediators) + super().baseline_labels(plan)

    def describe(self, plan: Plan) -> str:
        terms = self.term_labels(plan, self.adjust)
        return (
            "a single-mediator path model fitted by full-information maximum likelihood"
            + ", with percentile bootstrap limits" * bool(self.bootstrap)
            + (f" (covariates in both equations: {terms})" if terms else " (no covariates)")
        )

    def inference(self) -> str:
        """Where the limits, standard errors and P values come from."""
        basis = "the observed information (by the delta method for indirect and total effects)"
        if not self.bootstrap:
            return f"Standard errors are from {basis}; limits and P values are normal."
        return (
            f"Confidence limits are percentiles of {self.bootstrap} bootstrap resamples of "
            f"participants. Standard errors are from {basis} and P values from those by the "
            "normal distribution, so a P value and its interval may disagree."
        )

    def scaling(self, plan: Plan, labels: dict[str, str]) -> str:
        """How these mediators and outcomes are standardised, if they are."""
        if not self.standardise:
            return ""
        others = [name for name in labels if plan.baseline not in plan.measures[name].visits]
        whose = "Each mediator and outcome is standardised by its own mean and SD"
        when = f" at {plan.visit_label(self.visit)}" if self.visit else ""
        if len(others) == len(labels):
            return f"{whose}{when}, pooled over the arms, as none has a baseline."
        sentence = f"{whose} at baseline, pooled over the arms."
        for name in others:
            at = when * bool(self.visit_of(plan, name))
            sentence += f" {labels[name]} has no baseline, so its pooled values{at} are used."
        return sentence

    def explain(self, plan: Plan) -> list[str]:
        labels = {name: plan.measures[name].label for name in self.modelled()}
        mediators = listed(labels[name] for name in self.mediators)
        used = [each for name in self.modelled() for each in covariates(plan, self.adjust, name)]
        sentences = [
            f"The mediators, each in a model of its own, are {mediators}."
            if len(self.mediators) > 1
            else f"The mediator is {mediators}.",
            "The mediator is regressed on arm (path a), and the outcome on arm (the direct effect) "
            "and the mediator (path b). The indirect effect is a × b, and the total effect is the "
            "sum of the direct and indirect effects.",
            "The model uses everyone with the mediator, the outcome or both, and assumes that "
            "other values are missing at random.",
            "A causal reading also assumes that the covariates remove all confounding of mediator "
            "and outcome, and that the mediator's effect is linear and the same in every arm.",
            self.scaling(plan, labels),
            self.inference(),
        ]
        return [*filter(None, sentences), *filling_rules(used)]
