"""The `correlation` method: baseline with follow-up, in each of any number of trials."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product, takewhile
from math import nan
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
from pydantic import Field

from sapreport.analyses import correlations as kept
from sapreport.analyses.base import EFFECT, Method, caveat, record
from sapreport.analyses.linear import DegreesOfFreedom
from sapreport.derive.trial import TrialData
from sapreport.errors import counted
from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Text
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result, Results

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate

DAYS_A_MONTH = 365.25 / 12
INDEPENDENT = (
    "The intervals of the unweighted and inverse-variance means take the correlations to be "
    "independent, so are likely to be too narrow where they share participants."
)

_INFERENCE = {
    "normal": "the normal distribution",
    "satterthwaite": "Satterthwaite’s degrees of freedom",
    "kenward-roger": "Kenward and Roger’s method",
}


@register
class Correlation(Method):
    """Pearson correlations between baseline and each follow-up, with their means and trend.

    It pools the arms and compares none.
    """

    counted = "with the outcome at baseline and at that time"

    method: Literal["correlation"]
    trial: Text | None = None
    """The text or categorical variable that names each participant's trial, if there are many."""
    min_pairs: Annotated[int, Field(ge=4)] = 10
    """The fewest participants with both values for a correlation to be estimated."""
    df: DegreesOfFreedom = "satterthwaite"
    """The basis of tests and intervals for the clustered mean and the slope."""

    def check(self, check: Checker) -> None:
        plan = check.plan
        for key in {"contrasts", "alpha_at"} & self.model_fields_set:
            check.at(key).fail("a correlation analysis compares no arms. Remove this.")
        check.at("population").population(self.population)
        check.at("visits").visits(self.visits)
        check_trial_variable(check.at("trial"), self.trial)
        if plan.baseline is None:
            check.fail("this needs a baseline. Give the first visit `baseline: true`.")
        elif plan.baseline in self.visits:
            check.at("visits").fail("these are the follow-ups to correlate. Remove the baseline.")
        for outcome in check.at("outcomes").each_of(self.outcomes, plan.outcomes, "an outcome"):
            here = check.at("outcomes", outcome)
            if not here.measure(outcome, *self.outcome_types) or not check.is_clean:
                continue
            if plan.baseline not in plan.measures[outcome].visits:
                here.fail(f"'{outcome}' is not measured at baseline. Remove it.")
            elif not self.visits_of(plan, outcome):
                here.fail(f"'{outcome}' is measured at none of this analysis's follow-up visits.")

    def arms_of(self, plan: Plan) -> dict[str, str]:
        return {}

    def contrasts_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return ()

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return ((kept.SUMMARY, ""),)

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        if statistic.startswith("range_"):
            return None
        if statistic == "df":
            return 1
        return 2 + (key.variable == kept.SLOPE) + (statistic == "se")

    def follow_ups(self, plan: Plan) -> tuple[str, ...]:
        """The visits at which any of its outcomes is correlated with its baseline."""
        return plan.expand_visits(v for each in self.outcomes for v in self.visits_of(plan, each))

    def months(self, plan: Plan) -> dict[str, float]:
        """Each follow-up's months from randomisation, or nothing unless all have a `day`."""
        days = {visit: plan.visits[visit].day for visit in self.follow_ups(plan)}
        months = {visit: day / DAYS_A_MONTH for visit, day in days.items() if day is not None}
        return months if len(months) == len(days) else {}

    def estimators(self, plan: Plan) -> list[str]:
        """The means and the slope that the plan allows for."""
        allowed = {kept.CLUSTERED: bool(self.trial), kept.SLOPE: len(self.months(plan)) > 1}
        several = self.trial or len(self.outcomes) > 1 or len(self.follow_ups(plan)) > 1
        names = (kept.UNWEIGHTED, kept.WEIGHTED, kept.CLUSTERED, kept.SLOPE)
        return [name for name in names if several and allowed.get(name, True)]

    def quotable(self, name: str, plan: Plan) -> dict[Key, tuple[str, ...]]:
        found: dict[Key, tuple[str, ...]]
        found = {Key(name, variable=each): EFFECT for each in self.estimators(plan)}
        found |= dict.fromkeys(self._summaries(name, plan), (*kept.SPREAD, *kept.TALLIES))
        found[Key(name, variable=kept.SUMMARY)] += ("n_baseline",)
        for outcome in () if self.trial else self.outcomes:
            keys = (Key(name, outcome, visit) for visit in self.visits_of(plan, outcome))
            found |= dict.fromkeys(keys, EFFECT)
        return found

    def describe(self, plan: Plan) -> str:
        where = " in each trial" if self.trial else ""
        return f"Pearson correlations between baseline and each follow-up{where}, with arms pooled"

    def explain(self, plan: Plan) -> list[str]:
        earlier = takewhile(lambda each: each is not self, plan.analyses.values())
        first = next((each for each in earlier if isinstance(each, Correlation)), None)
        if first and first._steps(plan) == self._steps(plan):
            return ["They are estimated and summarised as in the first such analysis."]
        return self._steps(plan)

    def _steps(self, plan: Plan) -> list[str]:
        estimators = self.estimators(plan)
        steps = {
            "": "A correlation r uses the n participants with both values, and needs at least "
            f"{self.min_pairs}. Its standard error is the square root of (1 − r²)/(n − 2), and its "
            "interval is from Fisher’s z.",
            kept.WEIGHTED: f"The correlations are averaged without transformation. {INDEPENDENT}",
            kept.CLUSTERED: "The clustered mean is from a linear mixed model of the correlations "
            f"with a random intercept for trial, fitted by REML, using {_INFERENCE[self.df]}.",
            kept.SLOPE: f"The slope over time is from {self.describe_slope(bool(self.trial))}.",
        }
        return [text for name, text in steps.items() if not name or name in estimators]

    def describe_slope(self, several_trials: bool) -> str:
        """The model of the trend, to complete "The slope is from ..."."""
        model = "a linear regression of the correlations on months of follow-up"
        if several_trials:
            return f"{model}, with a random intercept for trial, fitted by REML"
        return f"{model}, which takes them to be independent"

    def trials(self, data: TrialData) -> dict[str, Array]:
        """Who is in each trial: the declared ones in order, or else those in the data by name."""
        declared = data.plan.measures[self.trial].levels if self.trial else ()
        return {name: np.zeros(data.size, bool) for name in declared} | data.trials(self.trial)

    def at_baseline(self, data: TrialData) -> dict[str, Array]:
        """Who has any outcome at baseline, in each trial and (under a blank) in any."""
        seen = np.any([self._has_baseline(data, each) for each in self.outcomes], axis=0)
        by_trial = {trial: who & seen for trial, who in self.trials(data).items()}
        return by_trial | {"": seen & self._has_trial(data)}

    def observed(self, data: TrialData, outcome: str) -> Array:
        usable = self._has_baseline(data, outcome) & self._has_trial(data)
        return np.asarray(super().observed(data, outcome) & usable[:, None])

    def _has_baseline(self, data: TrialData, outcome: str) -> Array:
        values = data.values(outcome, data.plan.baseline or "")
        return np.asarray(self.eligible(data, outcome) & ~is_missing(values))

    def _has_trial(self, data: TrialData) -> Array:
        return np.asarray(np.any([np.zeros(data.size, bool), *self.trials(data).values()], axis=0))

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        each = [row for outcome in self.outcomes for row in self._each(name, outcome, data)]
        yield from each
        found, people = kept.estimated(name, Results(each)), self.at_baseline(data)
        by_trial = {Key(name, variable=kept.SUMMARY, level=t): who for t, who in people.items()}
        for key in dict.fromkeys([*by_trial, *self._summaries(name, data.plan)]):
            yield from kept.summarise(key, kept.within(key, found), data.plan.conventions.quartiles)
        for key, who in by_trial.items():
            yield from key.results(n_baseline=who.sum())
        yield from self._pooled(name, data.plan, found)

    def _summaries(self, name: str, plan: Plan) -> list[Key]:
        key = Key(name, variable=kept.SUMMARY)
        by_outcome = (key._replace(outcome=outcome) for outcome in self.outcomes)
        return [key, *by_outcome, *(key._replace(visit=visit) for visit in self.follow_ups(plan))]

    def _each(self, name: str, outcome: str, data: TrialData) -> Iterator[Result]:
        plan, observed = data.plan, self.observed(data, outcome)
        baseline = data.values(outcome, plan.baseline or "")
        visits = zip(self.visits_of(plan, outcome), observed.T, strict=True)
        for (trial, members), (visit, seen) in product(self.trials(data).items(), visits):
            if (who := members & seen).any() or not self.trial:
                key = Key(name, outcome, visit, level=trial)
                yield from key.results(n_pairs=who.sum())
                yield from self._one(key, baseline[who], data.values(outcome, visit)[who], plan)
        if strays := int((self._has_baseline(data, outcome) & ~self._has_trial(data)).sum()):
            sentence = f"Left out, as they have no trial: {counted(strays, 'participant')}."
            yield caveat(name, outcome, "no_trial", sentence)

    def _one(self, key: Key, x: Array, y: Array, plan: Plan) -> list[Result]:
        from sapreport.stats.correlations import fisher_interval, pearson
        from sapreport.stats.inference import EstimationError

        confidence = self.confidence_of(plan)
        if len(x) < self.min_pairs:
            cause = f"fewer than {self.min_pairs} participants have both values"
            return record(key, cause, confidence)
        try:
            r = pearson(x, y)
        except EstimationError as error:
            return record(key, error, confidence)
        low, high = fisher_interval(r.estimate, len(x), confidence / 100)
        values = (r.estimate, r.se, r.df, low, high, r.p if r.se else 0)
        return key.results("", **dict(zip(EFFECT, values, strict=True)))

    def _pooled(self, name: str, plan: Plan, found: list[kept.Found]) -> Iterator[Result]:
        from sapreport.stats import correlations as stats
        from sapreport.stats.inference import EstimationError

        r, se = np.array([each.r for each in found]), np.array([each.se for each in found])
        trial = np.unique([each.key.level for each in found], return_inverse=True)[1]
        months = self.months(plan)
        time = np.array([months.get(each.key.visit, nan) for each in found])
        fits: dict[str, Callable[[], list[Estimate]]] = {
            kept.UNWEIGHTED: lambda: [stats.unweighted_mean(r)],
            kept.WEIGHTED: lambda: [stats.weighted_mean(r, se)],
            kept.CLUSTERED: lambda: [stats.clustered_mean(r, trial, self.df)],
            kept.SLOPE: lambda: stats.trend(r, time, trial, self.df),
        }
        for estimator in self.estimators(plan):
            names = (kept.INTERCEPT, estimator) if estimator == kept.SLOPE else (estimator,)
            effects: list[Estimate | str] = [kept.NONE] * len(names)
            try:
                effects = list(fits[estimator]()) if found else effects
            except EstimationError as error:
                effects = [str(error)] * len(names)
            for each, effect in zip(names, effects, strict=True):
                yield from record(Key(name, variable=each), effect, self.confidence_of(plan))


@dataclass(frozen=True)
class Ranges:
    """A variable's lowest and highest value among those at baseline, in each trial and in all."""

    analysis: str
    variable: str

    def key(self, trial: str) -> Key:
        """Where a trial's range is."""
        return Key(self.analysis, variable=self.variable, level=trial)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        method = data.plan.analyses[self.analysis]
        assert isinstance(method, Correlation)
        values = data.values(self.variable, data.plan.measures[self.variable].visits[0])
        for trial, who in method.at_baseline(data).items():
            own = values[who & ~is_missing(values)]
            low, high = (own.min(), own.max()) if len(own) else (nan, nan)
            yield from self.key(trial).results(
                "there are no values", range_low=low, range_high=high
            )
