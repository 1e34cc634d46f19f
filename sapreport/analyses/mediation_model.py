"""One mediator's model of one outcome: its arrays, its fit and its results."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import nan
from typing import TYPE_CHECKING

import numpy as np

from sapreport.analyses.base import caveat, record
from sapreport.analyses.one_visit import Terms, nobody_has
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.operations import Array
from sapreport.results import Key, Result, contrast_id
from sapreport.stats.inference import Estimate, EstimationError, NotEstimable
from sapreport.stats.mediation import PATHS, MediationFit, fit_mediation
from sapreport.stats.mixed.estimability import is_constant

if TYPE_CHECKING:
    from sapreport.analyses.methods.mediation import Mediation

Pair = tuple[str, str]

# With more failures than this, the resamples that remain no longer stand for the rest.
_MOST_FAILED = 0.1


@dataclass
class MediationModel:
    """The model of an outcome through a mediator."""

    name: str
    outcome: str
    mediator: str
    method: "Mediation"
    data: TrialData

    def __post_init__(self) -> None:
        data, method = self.data, self.method
        self.plan = data.plan
        self.visit = method.visit_of(self.plan, self.outcome)
        self.pairs = method.contrasts_of(self.plan, self.outcome)
        self.arms = self.plan.measures[self.outcome].arms
        self.eligible = method.eligible(data, self.outcome)
        self.values = {
            name: data.values(name, method.visit_of(self.plan, name))
            for name in (self.mediator, self.outcome)
        }
        self.seen = {name: self.eligible & ~np.isnan(v) for name, v in self.values.items()}
        self.terms = Terms(data, self.eligible, self.seen[self.mediator] | self.seen[self.outcome])
        self.covariates = self.terms.columns(
            method.covariates_of(self.plan, self.outcome, self.mediator)
        )

    def key(self, group: str = "", level: str = "") -> Key:
        """The key of one of this model's results."""
        return Key(self.name, self.outcome, self.visit, group, self.mediator, level)

    def results(self) -> Iterator[Result]:
        """The counts, the paths and the statistics of the fit."""
        yield from self._counts()
        try:
            fit = self._fit()
        except EstimationError as error:
            for pair in self.pairs:
                yield from self._no_paths(pair, self._empty_arm(pair) or str(error))
            return
        paths: dict[Pair, dict[str, Estimate]] = {}
        for pair in self.pairs:
            try:
                paths[pair] = fit.paths(self._weights(pair))
            except EstimationError as error:
                yield from self._no_paths(pair, self._empty_arm(pair) or str(error))
        yield from self._paths(fit, paths)
        of_mediator, of_outcome = fit.residual_variances
        yield from self.key().results(
            loglik=fit.loglik,
            residual_variance_mediator=of_mediator,
            residual_variance_outcome=of_outcome,
        )
        if self.terms.constant:
            constant = listed(self.terms.constant.values(), "or")
            yield self._caveat("constant", f"is not adjusted for {constant}, which did not vary.")

    def _counts(self) -> Iterator[Result]:
        mediator, outcome = self.seen[self.mediator], self.seen[self.outcome]
        yield from self.key().results(
            n=self.eligible.sum(),
            n_complete=(mediator & outcome).sum(),
            n_mediator_only=(mediator & ~outcome).sum(),
            n_outcome_only=(outcome & ~mediator).sum(),
            n_neither=(self.eligible & ~mediator & ~outcome).sum(),
        )
        for name, missing in self.terms.missing.items():
            yield from Key(self.name, self.outcome, variable=name).results(n_imputed=missing.sum())

    def _fit(self) -> MediationFit:
        if self.terms.failure:
            raise NotEstimable(self.terms.failure)
        design = np.column_stack([*(self.data.arm == arm for arm in self.arms), self.covariates])
        mediator, outcome = self._scaled(self.mediator), self._scaled(self.outcome)
        return fit_mediation(mediator, outcome, design[self.eligible])

    def _scaled(self, name: str) -> Array:
        """A variable's values among the eligible, standardised if the plan says so."""
        values = self.values[name][self.eligible]
        if not self.method.standardise:
            return np.asarray(values)
        measure, baseline = self.plan.measures[name], self.plan.baseline
        pooled, when = values, ""
        if baseline is not None and baseline in measure.visits:
            pooled, when = self.data.values(name, baseline)[self.eligible], " at baseline"
        pooled = pooled[~np.isnan(pooled)]
        if len(pooled) < 2 or is_constant(pooled):
            raise NotEstimable(f"{measure.label} has no SD{when} by which to standardise it")
        return np.asarray((values - pooled.mean()) / pooled.std(ddof=1))

    def _weights(self, pair: Pair) -> Array:
        arms = [(arm == pair[0]) - (arm == pair[1]) for arm in self.arms]
        return np.pad(np.array(arms, dtype=float), (0, self.covariates.shape[1]))

    def _empty_arm(self, pair: Pair) -> str:
        causes = (
            nobody_has(self.data, name, self.method.visit_of(self.plan, name), pair, seen)
            for name, seen in self.seen.items()
        )
        return next(filter(None, causes), "")

    def _no_paths(self, pair: Pair, cause: str) -> Iterator[Result]:
        for path in PATHS:
            names = self.method.statistics_of(self.plan)
            yield from self.key(contrast_id(pair), path).results(cause, **dict.fromkeys(names, nan))

    def _paths(self, fit: MediationFit, paths: dict[Pair, dict[str, Estimate]]) -> Iterator[Result]:
        confidence, resamples = self.method.confidence_of(self.plan), self.method.bootstrap
        draws: dict[Pair, Array] = {}
        if resamples and paths:
            seed = int(self.data.random("bootstrap", self.outcome, self.mediator).integers(2**63))
            weights = [self._weights(pair) for pair in paths]
            draws = dict(zip(paths, fit.resample(weights, seed, range(resamples)), strict=True))
        for pair, estimates in paths.items():
            for at, path in enumerate(PATHS):
                key = self.key(contrast_id(pair), path)
                results = record(key, estimates[path], confidence)
                if resamples:
                    results += _percentile_limits(key, draws[pair][:, at], confidence)
                yield from {each.statistic: each for each in results}.values()
        failed = [int(np.isnan(each[:, 0]).sum()) for each in draws.values()]
        if any(failed):
            number = "up to " * (len(set(failed)) > 1) + str(max(failed))
            yield self._caveat(
                "resamples",
                f"could not be fitted to {number} of the {resamples} bootstrap resamples, "
                "which are left out.",
            )

    def _caveat(self, id_: str, predicate: str) -> Result:
        sentence = f"The model through {self.plan.measures[self.mediator].label} {predicate}"
        return caveat(self.name, self.outcome, f"{id_}.{self.mediator}", sentence)


def _percentile_limits(key: Key, draws: Array, confidence: float) -> list[Result]:
    kept = draws[~np.isnan(draws)]
    failed, low, high, se = len(draws) - len(kept), nan, nan, nan
    if failed <= _MOST_FAILED * len(draws):
        low, high = np.percentile(kept, [50 - confidence / 2, 50 + confidence / 2])
        se = float(kept.std(ddof=1))
    cause = f"the model could not be fitted to more than {_MOST_FAILED:.0%} of the resamples"
    return key.results(cause, ci_low=low, ci_high=high, se_bootstrap=se, n_failed_resamples=failed)
