"""The `meta_analysis` method: the effect of treatment over several trials' participants."""

from collections.abc import Iterator
from math import nan
from typing import TYPE_CHECKING, Literal

import numpy as np

from sapreport.analyses.base import EFFECT
from sapreport.analyses.pooled import SIZES
from sapreport.analyses.pooled_model import NO_TRIAL, ONE_TRIAL, PooledModel, Sample, remark
from sapreport.errors import SapreportError
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate
    from sapreport.stats.meta.one_stage import OneStage, Pool

TWO_STAGE = "two_stage"
"""The level of the two-stage result."""
PREDICTION = ("pi_low", "pi_high")
HETEROGENEITY = ("i2", "q", "q_p")
_ENOUGH_FOR_NORMAL = 13  # trials; docs/validation.md has the coverage with 4 and with 12
_FEW = "there are too few trials"
_COMMON = "the one-stage model has an intercept for each trial and one treatment effect for all"


@register
class MetaAnalysis(PooledModel):
    """A one-stage meta-analysis at each follow-up, with the two-stage result beside it."""

    method: Literal["meta_analysis"]
    hartung_knapp: bool = False
    """Whether the two-stage result has Hartung and Knapp's limits rather than normal ones."""

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return (("", ""), ("", TWO_STAGE))

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        return "Two-stage" if level == TWO_STAGE else "One-stage"

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return (*EFFECT, "tau2", *PREDICTION, *HETEROGENEITY, *SIZES)

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return {"tau2": 3, "i2": 0, "q": 1, "weight": 1}.get(statistic)

    def effect_label(self) -> str:
        label = "odds ratio" if self.ratio else "mean difference"
        return f"Adjusted {label}" if self.adjust else label.capitalize()

    def describe(self, plan: Plan) -> str:
        kind = "logistic" if self.ratio else "linear"
        if not self.trial:
            return self.with_covariates(plan, f"{kind} regression")
        model = (
            f"a one-stage {kind} mixed model with a random intercept and treatment effect by trial"
        )
        return self.with_covariates(plan, model)

    def describe_effect(self, plan: Plan, level: str) -> str:
        if level != TWO_STAGE:
            return self.describe(plan)
        kind = "logistic" if self.ratio else "linear"
        regression = self.with_covariates(plan, f"{kind} regression in each trial")
        narrow = " that are too narrow if trials are few" * (not self.hartung_knapp)
        return f"{regression}, pooled {self.pooling()}{narrow}"

    def pooling(self) -> str:
        """How the second stage pools the trials' estimates."""
        limits = "Hartung–Knapp" if self.hartung_knapp else "normal"
        return f"with random effects by REML, with {limits} limits"

    def explain(self, plan: Plan) -> list[str]:
        fitting = "by REML, with Satterthwaite’s degrees of freedom"
        if self.ratio:
            fitting = "by Laplace’s approximation, with t limits on one degree of freedom fewer "
            fitting += "than the number of trials"
        sentences = [
            f"The two random effects may be correlated, and the model is fitted {fitting}.",
            f"With fewer than three trials, or if it cannot be fitted, {_COMMON}.",
            f"The two-stage result pools each trial’s own regression estimate {self.pooling()}, "
            "and gives I² and Cochran’s Q.",
            "A prediction interval for the true effect in a new trial uses the t distribution on "
            "two degrees of freedom fewer than the number of trials, but is never narrower than "
            "the confidence interval.",
        ]
        return sentences * bool(self.trial) + super().explain(plan)

    def analyse(self, sample: Sample) -> Iterator[Result]:
        from sapreport.stats.inference import EstimationError

        if TWO_STAGE in sample.people.trials:
            raise SapreportError(f"A trial cannot be called '{TWO_STAGE}'. Give it another code.")
        pool = sample.pool()
        own: dict[str, Estimate | str] = {}
        for index, trial in enumerate(sample.people.trials):
            try:
                own[trial] = pool.own_effect(index)
            except EstimationError as error:
                own[trial] = str(error)
        second = list(self._two_stage(sample, own))
        yield from self._one_stage(sample, pool)
        yield from (
            Result(sample.key, each.statistic, each.value, each.note)
            for each in second
            if each.statistic in HETEROGENEITY
        )
        yield from second

    def _one_stage(self, sample: Sample, pool: "Pool") -> Iterator[Result]:
        from sapreport.stats.inference import EstimationError
        from sapreport.stats.meta.one_stage import pooled_effect

        key = sample.key
        try:
            effect, model = pooled_effect(pool)
        except EstimationError as error:
            yield from _pooled(sample, key, str(error) if pool.trials else NO_TRIAL)
            return
        if model.between is None:
            yield from _pooled(sample, key, effect, cause=model.failure or _FEW)
        else:
            yield from _pooled(sample, key, effect, model.between[1, 1], pool.trials)
            yield from _components(key, model, model.between)
        if self.trial and (sentence := _departure(model, pool.trials)):
            yield remark(key, "model", sentence)

    def _two_stage(self, sample: Sample, own: "dict[str, Estimate | str]") -> Iterator[Result]:
        from sapreport.stats.inference import EstimationError
        from sapreport.stats.meta.two_stage import pool_estimates

        key, people = sample.key._replace(level=TWO_STAGE), sample.people
        usable = {trial: each for trial, each in own.items() if not isinstance(each, str)}
        estimates = np.array([(each.estimate, each.se) for each in usable.values()]).reshape(-1, 2)
        weights = dict.fromkeys(usable, 1 / max(len(usable), 1))
        try:
            found = pool_estimates(estimates[:, 0], estimates[:, 1], self.hartung_knapp)
        except EstimationError as error:
            cause = (_FEW if len(usable) < 2 else str(error)) if own else NO_TRIAL
            effect = next(iter(usable.values())) if len(usable) == 1 else cause
            yield from _pooled(sample, key, effect, cause=cause)
            yield from key.results(cause, **dict.fromkeys(HETEROGENEITY, nan))
        else:
            weights = dict(zip(usable, found.weights, strict=True))
            yield from _pooled(sample, key, found.effect, found.tau2, len(usable))
            yield from key.results(i2=found.i2, q=found.q, q_p=found.q_p)
            if doubt := self._doubt(sample, estimates, found.effect):
                yield remark(sample.key._replace(variable=TWO_STAGE), "limits", doubt)
        places = [index for index, trial in enumerate(people.trials) if trial in usable]
        yield from key.results("", **people.among(np.isin(people.trial, places)).sizes())
        for index, (trial, effect) in enumerate(own.items() if self.trial else ()):
            at, sizes = key._replace(level=trial), people.among(people.trial == index).sizes()
            yield from sample.record(at, effect)
            yield from at.results("", weight=100 * weights.get(trial, 0), **sizes)
        if usable and (lost := [trial for trial in own if trial not in usable]):
            sentence = "The two-stage result leaves out trials with no estimate of their own"
            yield remark(sample.key, "two_stage", f"{sentence}: {sample.labels(lost)}.")

    def _doubt(self, sample: Sample, estimates: np.ndarray, effect: "Estimate") -> str:
        """Why the two-stage limits may be too narrow, if they may."""
        from sapreport.stats.meta.two_stage import pool_estimates

        if not self.hartung_knapp:
            return (
                "Normal limits take τ² as known, so tend to be too narrow with so few trials."
            ) * (len(estimates) < _ENOUGH_FOR_NORMAL)
        level = self.confidence_of(sample.data.plan) / 100
        normal = pool_estimates(estimates[:, 0], estimates[:, 1]).effect
        return (
            "These Hartung–Knapp limits are narrower than normal ones, as the trials’ estimates "
            "happen to agree closely. They may overstate the precision."
        ) * (effect.interval(level)[1] < normal.interval(level)[1])


def _pooled(
    sample: Sample,
    key: Key,
    effect: "Estimate | str",
    tau2: float = nan,
    trials: int = 0,
    cause: str = _FEW,
) -> Iterator[Result]:
    """An effect with its variance between trials and prediction interval, or their `cause`."""
    from sapreport.stats.meta.two_stage import prediction_interval

    low = high = nan
    if isinstance(effect, str):
        cause = effect
    elif trials > 2:
        level = sample.method.confidence_of(sample.data.plan) / 100
        low, high = prediction_interval(effect, max(tau2, 0), trials, level)
    yield from sample.record(key, effect)
    yield from key.results(cause, tau2=tau2, pi_low=low, pi_high=high)


def _components(key: Key, model: "OneStage", between: np.ndarray) -> Iterator[Result]:
    from sapreport.stats.mixed import MixedFit

    yield from key.results(
        intercept_variance=between[0, 0], covariance=between[0, 1], loglik=model.fit.loglik
    )
    if isinstance(model.fit, MixedFit):
        yield from key.results(residual_variance=model.fit.residual_covariance.item())


def _departure(model: "OneStage", trials: int) -> str:
    """How the one-stage fit differs from an ordinary fit of the planned model, if it does."""
    if trials == 1:
        return ONE_TRIAL
    if model.between is None:
        why = "There are only two trials"
        if model.failure:
            why = f"The mixed model could not be fitted, as {model.failure}"
        return f"{why}, so {_COMMON}; its interval allows for no heterogeneity."
    return (
        "The one-stage fit is singular: a variance between trials was estimated at zero, or the "
        "correlation of the random effects at ±1."
    ) * model.is_singular
