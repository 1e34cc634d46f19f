"""One linear model of one outcome: its arrays, and the results or failure that it comes to."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import nan
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

import numpy as np

from sapreport.analyses.base import record
from sapreport.analyses.covariates import covariates
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.operations import Array
from sapreport.results import Key, Result, contrast_id

if TYPE_CHECKING:
    from sapreport.analyses.linear import LinearMethod
    from sapreport.stats.inference import Estimate

EFFECT_SIZE = ("d", "d_ci_low", "d_ci_high")
Pair = tuple[str, str]
Transform = Literal["log", "log1p", "sqrt"]


@dataclass(frozen=True)
class Scale:
    """A transformation, the words for it, and the values that it cannot take."""

    function: Callable[[Array], Array]
    words: str
    undefined: str

    def __call__(self, values: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.function(values)


TRANSFORMS = {
    "log": Scale(np.log, "its natural logarithm", "0 or less, which has no logarithm"),
    "log1p": Scale(np.log1p, "the natural logarithm of its value plus 1", "−1 or less"),
    "sqrt": Scale(np.sqrt, "its square root", "negative, which has no square root"),
}


class Likelihood(NamedTuple):
    """A fit's log-likelihood and number of fixed effects. `n` is given for least squares."""

    loglik: float
    rank: int
    n: int | None = None


@dataclass
class Fitting:
    """A model being fitted to an outcome. Arrays have a row a participant and a column a visit.

    Attributes
    ----------
    values
        Outcome values on the original scale, to use in place of those observed.
    y
        The values on the scale analysed.
    reml
        False asks a mixed model for its maximum likelihood alone.
    engine
        The engine's own fit. A copy made by `replace` starts its search from there.
    contrasts
        By visit, a function that estimates a weighted sum of the arms' means. Further weights are
        for the covariates' columns.
    likelihoods
        By visit, or under a blank for a model of all visits.
    step, causes
        The rung of the fallback ladder, and why each rung so far has failed.
    """

    name: str
    outcome: str
    model: "LinearMethod"
    data: TrialData
    values: Array | None = None
    reml: bool = True
    engine: Any = None
    step: int = 0
    causes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        plan = self.data.plan
        self.results: list[Result] = []
        self.failure = ""
        self.effects: dict[tuple[str, Pair], Estimate] = {}
        self.contrasts: dict[str, Callable[[Array], Estimate]] = {}
        self.likelihoods: dict[str, Likelihood] = {}
        self.visits = self.model.visits_of(plan, self.outcome)
        self.arms = plan.measures[self.outcome].arms
        self.in_arm = np.column_stack([self.data.arm == arm for arm in self.arms])
        self.eligible = self.model.eligible(self.data, self.outcome)
        values = self.values
        if values is None:
            values = self.model.outcome_values(self.data, self.outcome)
        self.observed: Array = ~np.isnan(values) & self.eligible[:, None]
        self.scale = TRANSFORMS.get(self.model.transform.get(self.outcome, ""))
        self.y = np.where(self.observed, self.scale(values) if self.scale else values, nan)
        self.fitted, self.residuals = np.full((2, *self.y.shape), nan)

    def key(self, visit: str = "", group: str = "", variable: str = "", level: str = "") -> Key:
        """The key of one of this outcome's results."""
        return Key(self.name, self.outcome, visit, group, variable, level)

    def run(self) -> Self:
        """Fit the model."""
        if (columns := self.covariates()) is not None:
            self.model.fit(self, columns)
        return self

    def covariates(self) -> Array | None:
        """The covariates' columns, or None after failing for values that no model could use."""
        analysed = np.asarray(self.observed.any(axis=1))
        if self.scale and not np.isfinite([*self.y[self.observed], *self._baselines()]).all():
            self.fail(f"a value is {self.scale.undefined}", self.visits)
            return None
        columns, absent = [np.empty((self.data.size, 0))], []
        for covariate in covariates(self.data.plan, self.model.adjust, self.outcome):
            if covariate.measure.name == self.outcome:
                covariate = replace(covariate, transform=self.scale)
            missing = covariate.missing(self.data) & self.eligible
            self.results += self.key(variable=covariate.name).results(
                n_imputed=missing.sum(), n_imputed_analysed=(missing & analysed).sum()
            )
            if missing.sum() < self.eligible.sum():
                own = covariate.columns(self.data, self.eligible, analysed)
                columns += own
                if analysed.sum() > 1 and not any(np.ptp(each[analysed]) for each in own):
                    self.results += self.key(variable=covariate.name).results(constant=1)
            else:
                absent.append(covariate.label)
        if absent:
            self.fail(f"nobody has a value of {listed(absent, 'or')}", self.visits)
        return None if absent else np.where(self.eligible[:, None], np.column_stack(columns), 0)

    def fail(self, cause: str, visits: Iterable[str]) -> None:
        """Record that the model for these visits could not be fitted."""
        self.failure = self.failure or cause
        for visit in visits:
            for pair in self.model.contrasts_of(self.data.plan, self.outcome):
                self._record(visit, pair, self.empty_cell(visit, pair) or cause)

    def weights(self, pair: Pair) -> Array:
        """The weights on the arms that make the first of a pair minus the second."""
        return np.array([(arm == pair[0]) - (arm == pair[1]) for arm in self.arms], float)

    def compare_arms(self, visit: str, contrast: "Callable[[Array], Estimate]") -> None:
        """Record each effect at a visit. `contrast` estimates a weighted sum of the arms' means."""
        from sapreport.stats.inference import EstimationError

        self.contrasts[visit] = contrast
        for pair in self.model.contrasts_of(self.data.plan, self.outcome):
            try:
                self.effects[visit, pair] = contrast(self.weights(pair))
                self._record(visit, pair, self.effects[visit, pair])
            except EstimationError as error:
                empty = self.empty_cell(visit, pair)
                self._record(visit, pair, empty or str(error))
                if not empty:  # no other model could fill an empty cell
                    self.failure = self.failure or str(error)

    def solved(self, visits: Sequence[str], means: Array, variance: Array | float) -> None:
        """Keep the fixed effects' fitted values at these visits, and standardised residuals."""
        at = [self.visits.index(visit) for visit in visits]
        self.fitted[:, at] = np.where(self.observed[:, at], means, nan)
        self.residuals[:, at] = (self.y[:, at] - means) / np.sqrt(variance)

    def ladder_results(self) -> list[Result]:
        """The rung that gave the estimates, and why each that failed did so."""
        return [
            Result(self.key(variable="fallback_step", level=str(step)), "failed", 1, cause)
            for step, cause in enumerate(self.causes)
        ] + self.key().results(fallback_step=self.step)

    def empty_cell(self, visit: str, pair: Pair) -> str:
        """The cause, if an arm of the pair has nobody with the outcome at a visit."""
        plan, seen = self.data.plan, self.observed[:, self.visits.index(visit)]
        empty = [plan.arms.levels[arm] for arm in pair if arm not in self.data.arm[seen]]
        when = f" at {plan.visit_label(visit)}" if visit else ""
        return f"nobody in {listed(empty, 'or')} has this outcome{when}" if empty else ""

    def _baselines(self) -> Array:
        """The outcome's observed baselines on the scale analysed, of everyone eligible."""
        baseline = self.data.plan.baseline
        if baseline is None or baseline not in self.data.plan.measures[self.outcome].visits:
            return np.empty(0)
        values = self.data.values(self.outcome, baseline)
        values = values[self.eligible & ~np.isnan(values)]
        return self.scale(values) if self.scale else np.asarray(values)

    def _record(self, visit: str, pair: Pair, effect: "Estimate | str") -> None:
        key = self.key(visit, contrast_id(pair))
        results = record(key, effect, self.model.confidence_of(self.data.plan))
        self.results += results
        if self.model.effect_size:
            self.results += self._effect_size(key, {each.statistic: each for each in results})

    def _effect_size(self, key: Key, effect: dict[str, Result]) -> list[Result]:
        baselines = self._baselines()
        varies = len(baselines) > 1 and np.isfinite(baselines).all() and np.ptp(baselines) > 0
        sd = float(baselines.std(ddof=1)) if varies else nan
        sizes = (effect[name].value / sd for name in ("estimate", "ci_low", "ci_high"))
        cause = effect["estimate"].note or "the outcome has no SD at baseline to divide by"
        return [
            *key.results(cause, **dict(zip(EFFECT_SIZE, sizes, strict=True))),
            *self.key().results(cause, baseline_sd=sd),
        ]
