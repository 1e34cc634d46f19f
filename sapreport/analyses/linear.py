"""What the linear models share: covariates, transformations and the fallback ladder."""

from collections.abc import Callable, Iterator
from typing import ClassVar, Literal

import numpy as np

from sapreport.analyses.base import EFFECT, Method, caveat
from sapreport.analyses.covariates import BASELINE, baseline_label, check_adjust, covariates
from sapreport.analyses.fitting import EFFECT_SIZE, TRANSFORMS, Fitting, Transform
from sapreport.derive.trial import TrialData
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Options, Text
from sapreport.plan.operations import Array
from sapreport.plan.registry import SHARED
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result

DegreesOfFreedom = Literal["normal", "satterthwaite", "kenward-roger"]
_OWN_KEYS = {"label", "drop"}


class Cluster(Options):
    """A random intercept shared by the participants of a cluster, at all their visits."""

    shorthand = "variable"
    is_masked: ClassVar[bool] = False
    """Whether a report must not say which arms are clustered."""

    variable: Text
    """The variable that names each participant's cluster."""
    arms: Many[str] = ()
    """The arms that are clustered. The default is all in which the variable is measured."""


class Step(Options):
    """A rung of a fallback ladder: what changes from the model before it."""

    shorthand = "method"

    label: str | None = None
    """What reports call it, such as 4a. The default is its place in the list."""
    method: Literal["mmrm", "ancova"] | None = None
    """Another method. Options that it does not have are dropped."""
    adjust: Many[str] = ()
    """Other covariates."""
    drop: Many[str] = ()
    """Covariates to leave out."""
    df: DegreesOfFreedom = "satterthwaite"
    """Other degrees of freedom."""
    covariance_by_arm: bool = False
    """Whether each arm has its own covariance."""
    cluster: Cluster | None = None
    """Another cluster effect, or `null` for none."""


class LinearMethod(Method):
    """A linear model of a continuous outcome on arm and baseline covariates."""

    adjust: Many[str] = ()
    """The covariates. `baseline` is each outcome's own baseline."""
    transform: dict[str, Transform] = {}
    """Outcomes to analyse, with their baselines, on another scale. `log1p` is log(x + 1)."""
    effect_size: bool = False
    """Whether to give Cohen's d: each effect over the outcome's SD at baseline."""
    fallback: Many[Step] = ()
    """Models to try in turn for an outcome whose model cannot be fitted."""

    def fit(self, fitting: Fitting, covariates: Array) -> None:
        """Fit the model, and record its effects or its failure."""

    def model_name(self, plan: Plan) -> str:
        """A phrase that names the model, without its covariates."""
        return super().describe(plan)

    def ladder(self) -> "list[LinearMethod]":
        """This model, then each fallback."""
        models = [self]
        for step in self.fallback:
            changes = {key: getattr(step, key) for key in step.model_fields_set - _OWN_KEYS}
            method = step.method or models[-1].method
            options = dict(models[-1]) | changes | {"method": method, "fallback": ()}
            options["adjust"] = tuple(each for each in options["adjust"] if each not in step.drop)
            kind = SHARED.named("method")[method]
            assert issubclass(kind, LinearMethod)
            models.append(kind(**{key: options[key] for key in options.keys() & kind.model_fields}))
        return models

    def step_name(self, step: int) -> str:
        """What reports call a rung of the ladder, counting the planned model as 0."""
        return (step and self.fallback[step - 1].label) or str(step)

    def fallback_sentence(self, fitting: Fitting, what: str = "") -> str:
        """Why a fit is not the planned model's, and whose it is."""
        return (
            f"The planned model could not be fitted{what}, as {fitting.causes[0]}. "
            f"{'Any estimates are' if fitting.failure else 'Estimates are'} from fallback "
            f"{self.step_name(fitting.step)} of the plan: "
            f"{fitting.model.describe(fitting.data.plan)}."
        )

    def descend(self, attempt: "Callable[[LinearMethod], Fitting]") -> Fitting:
        """The first rung's `attempt` that does not fail, or the last's, with the causes before."""
        causes: list[str] = []
        for step, model in enumerate(self.ladder()):
            fitting = attempt(model)
            fitting.step, fitting.causes = step, causes
            if not fitting.failure:
                break
            causes.append(fitting.failure)
        return fitting

    def outcome_values(self, data: TrialData, outcome: str) -> Array:
        """A new array of an outcome at the visits modelled, participants by visits."""
        visits = self.visits_of(data.plan, outcome)
        return np.column_stack([data.values(outcome, visit) for visit in visits])

    def fitting(self, name: str, outcome: str, data: TrialData) -> Fitting:
        """An outcome's fit, by the first rung of the ladder that can be fitted."""
        return self.descend(lambda model: Fitting(name, outcome, model, data).run())

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        for outcome in self.outcomes:
            fitting = self.fitting(name, outcome, data)
            yield from fitting.results
            if self.fallback:
                yield from fitting.ladder_results()
            if fitting.step:
                yield caveat(name, outcome, "fallback", self.fallback_sentence(fitting))

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return EFFECT + EFFECT_SIZE * self.effect_size

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        if statistic in EFFECT_SIZE:
            return 2
        is_transformed = key.outcome in self.transform and statistic in EFFECT
        return 3 if is_transformed and statistic != "df" else None

    def check(self, check: Checker) -> None:
        super().check(check)
        self.check_model(check)
        check.at("transform").each_of(self.transform, self.outcomes, "one of its outcomes")
        if not check.is_clean:
            return
        for outcome in self.outcomes if self.effect_size else ():
            if check.plan.baseline not in check.plan.measures[outcome].visits:
                check.at("effect_size").fail(
                    f"'{outcome}' has no baseline SD to divide by. Give it an analysis of its own."
                )
        ladder = self.ladder()
        for index, (step, model) in enumerate(zip(self.fallback, ladder[1:], strict=True)):
            model.check_model(check.at("fallback", index))
            before = step.adjust if "adjust" in step.model_fields_set else ladder[index].adjust
            check.at("fallback", index, "drop").each_of(step.drop, before, "a covariate here")
            for key in step.model_fields_set - _OWN_KEYS - type(model).model_fields.keys():
                check.at("fallback", index, key).fail(f"{model.method} has no '{key}'. Remove it.")

    def check_model(self, check: Checker) -> None:
        """Check the options that a fallback step may change."""
        check_adjust(check.at("adjust"), self.adjust, self.outcomes)

    def effect_label(self) -> str:
        return "Adjusted mean difference" if self.adjust else "Mean difference"

    def describe(self, plan: Plan) -> str:
        names = []
        for name in self.adjust:
            if name != BASELINE:
                names += [each.label for each in covariates(plan, [name], self.outcomes[0])]
            else:
                names += baseline_label(plan, "outcome", self.outcomes)
        if set(self.adjust) - {BASELINE}:  # labels have capitals, so they stay out of the sentence
            return f"{self.model_name(plan)} (covariates: {'; '.join(names)})"
        adjusted = f"adjusted for {names[0]}" if names else "with no covariates"
        return f"{self.model_name(plan)}, {adjusted}"

    def explain(self, plan: Plan) -> list[str]:
        types = {
            each.measure.type
            for outcome in self.outcomes
            for each in covariates(plan, self.adjust, outcome)
        }
        limited = self.population or any(
            plan.measures[o].declared.population for o in self.outcomes
        )
        whom = "everyone randomised" + " in the outcome's population" * bool(limited)
        sentences = []
        if "continuous" in types:
            sentences.append(f"A missing continuous covariate takes the mean of {whom}.")
        if types - {"continuous"}:
            sentences.append("A missing categorical covariate is given a level of its own.")
        sentences += [
            f"{plan.measures[outcome].label} is analysed as {TRANSFORMS[transform].words}."
            for outcome, transform in self.transform.items()
        ]
        if self.effect_size:
            sentences.append(
                "Cohen's d and its limits are the difference and its limits divided by the sample "
                f"SD at baseline of {whom}."
            )
        return sentences
