"""Fits one moderator's interaction with arm, and gives the effects and test that follow."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from math import expm1, nan
from typing import TYPE_CHECKING

import numpy as np

from sapreport.analyses.base import NOBODY, caveat, percent, record
from sapreport.analyses.covariates import Covariate
from sapreport.analyses.fitting import Fitting, Likelihood, Pair
from sapreport.analyses.linear import LinearMethod
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.operations import Array
from sapreport.plan.variables import ONCE
from sapreport.results import Key, Result, contrast_id

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate

SLOPE = "slope"
QUARTILES = ("q1", "q3")
Test = tuple[dict[str, float], str]
"""The statistics of a test, and the cause if it has no P."""


@dataclass
class Moderation:
    """One outcome and one moderator. `visits` are those at which effects are wanted."""

    name: str
    outcome: str
    moderator: Covariate
    data: TrialData
    visits: tuple[str, ...]
    by_visit: bool
    _tests: dict[str, Test] = field(default_factory=dict)

    @cached_property
    def values(self) -> Array:
        """Each participant's value of the moderator."""
        return self.data.values(self.moderator.measure.name, self.moderator.visit)

    @cached_property
    def columns(self) -> Array:
        """A column for each level, or one for a number. They are 0 where it is missing."""
        if levels := self.moderator.measure.levels:
            return np.column_stack([self.values == level for level in levels]).astype(float)
        return np.asarray(np.nan_to_num(self.values)[:, None])

    def key(self, visit: str = "", group: str = "", level: str = "") -> Key:
        """Where one of its results goes."""
        return Key(self.name, self.outcome, visit, group, self.moderator.name, level)

    def run(self, parent: LinearMethod) -> Iterator[Result]:
        """The results, from the first rung of the parent's ladder at which every fit succeeds."""
        fitting = parent.descend(self._attempt)
        for visit, (statistics, cause) in self._tests.items():
            yield from self.key(visit).results(cause, **statistics)
        missing = fitting.eligible & self.moderator.missing(self.data)
        yield from self.key().results(n_missing=missing.sum())
        yield from (row for row in fitting.results if row.statistic == "n_imputed")
        for visit in self.visits:
            yield from self._arms(fitting, visit)
            for pair in parent.contrasts_of(self.data.plan, self.outcome):
                yield from self._effects(fitting, visit, pair)
        if fitting.step:
            alone = parent.fitting(self.name, self.outcome, self.data).step < fitting.step
            sentence = parent.fallback_sentence(fitting, f" with {self.moderator.label}" * alone)
            yield caveat(self.name, self.outcome, f"fallback.{self.moderator.name}", sentence)

    def _attempt(self, model: LinearMethod) -> Fitting:
        """The model with the interaction. Its tests are left in `_tests`."""
        self._tests = {}
        fitting = self._fit(model, reml=True, without=None)
        separate = self.by_visit or not model.pools_visits
        full = self._fit(model, reml=False, without=None) if model.pools_visits else fitting
        for visit in self.visits if separate else (ONCE,):
            null = self._fit(model, reml=False, without=visit)
            own = ONCE if model.pools_visits else visit
            if own in full.likelihoods and own in null.likelihoods:
                self._tests[visit] = interaction_test(full.likelihoods[own], null.likelihoods[own])
            else:
                fitting.failure = fitting.failure or full.failure or null.failure
                self._tests[visit] = ({"p": nan}, fitting.failure)
        return fitting

    def _fit(self, model: LinearMethod, reml: bool, without: str | None) -> Fitting:
        """A fit with the moderator, `without` its interaction at one visit or (blank) at all."""
        values = model.outcome_values(self.data, self.outcome)
        values[self.moderator.missing(self.data)] = nan
        fitting = Fitting(self.name, self.outcome, model, self.data, values, reml)
        if (others := fitting.covariates()) is None:
            return fitting
        crossed = (fitting.in_arm[:, :, None] * self.columns[:, None]).reshape(self.data.size, -1)
        if self.by_visit and model.pools_visits:
            each = np.eye(len(fitting.visits))
            kept = each * [visit != without for visit in fitting.visits]
            others = np.repeat(others[:, None], len(each), axis=1)
            parts = [_by_visit(crossed, kept), _by_visit(self.columns, each), others]
        else:
            parts = [crossed * (without is None), self.columns, others]
        model.fit(fitting, np.concatenate(parts, axis=-1))
        if fitting.contrasts.keys() >= set(fitting.visits):
            fitting.failure = ""  # the arms alone have no estimable effect in this design
        return fitting

    def _effects(self, fitting: Fitting, visit: str, pair: Pair) -> Iterator[Result]:
        confidence, group = fitting.model.confidence_of(self.data.plan), contrast_id(pair)
        statistics, cause = self._tests.get(visit) or self._tests[ONCE]
        for level, (arms, terms) in self._sums(fitting).items():
            key = self.key(visit, group, level)
            effect = self._estimate(fitting, visit, pair, arms, terms)
            if isinstance(effect, str):
                effect = self._empty(fitting, visit, pair, level) or effect
            yield from record(key, effect, confidence)
            yield from key.results(cause, p_interaction=statistics["p"])
            if level in QUARTILES:
                yield from key.results("nobody has a value", moderator_value=terms[0])

    def _sums(self, fitting: Fitting) -> dict[str, tuple[float, Array]]:
        """Each effect, as its weight on the arms' difference and on the moderator's columns."""
        from sapreport.stats.descriptive import describe

        if levels := list(self.moderator.measure.levels):
            each = dict(zip(levels, np.eye(len(levels)), strict=True))
            return {level: (1, each[level]) for level in levels} | {
                f"{level} vs {levels[0]}": (0, each[level] - each[levels[0]])
                for level in levels[1:]
            }
        seen = self.values[fitting.observed.any(axis=1)]
        spread = describe(seen, self.data.plan.conventions.quartiles)
        return {SLOPE: (0, np.ones(1))} | {q: (1, np.array([spread[q]])) for q in QUARTILES}

    def _estimate(
        self, fitting: Fitting, visit: str, pair: Pair, arms: float, terms: Array
    ) -> "Estimate | str":
        from sapreport.stats.inference import EstimationError

        if visit not in fitting.contrasts:
            return fitting.empty_cell(visit, pair) or fitting.failure
        weights = fitting.weights(pair)
        crossed = np.outer(weights, terms).ravel()
        if self.by_visit and fitting.model.pools_visits:
            crossed = np.outer([each == visit for each in fitting.visits], crossed).ravel()
        try:
            return fitting.contrasts[visit](np.concatenate([arms * weights, crossed]))
        except EstimationError as error:
            return str(error)

    def _empty(self, fitting: Fitting, visit: str, pair: Pair, level: str) -> str:
        seen = fitting.observed[:, fitting.visits.index(visit)] & (self.values == level)
        empty = [self.data.plan.arms.levels[a] for a in pair if a not in self.data.arm[seen]]
        is_empty = empty and level in self.moderator.measure.levels
        return f"nobody in {listed(empty, 'or')} in this subgroup has the outcome" * bool(is_empty)

    def _arms(self, fitting: Fitting, visit: str) -> Iterator[Result]:
        """Each arm's observed values in each subgroup, or among all who have the moderator."""
        from sapreport.stats.descriptive import describe

        outcome, known = self.data.values(self.outcome, visit), ~self.moderator.missing(self.data)
        groups = {level: self.values == level for level in self.moderator.measure.levels}
        for level, within in (groups or {SLOPE: known}).items():
            for arm in (*fitting.arms, ""):
                who = fitting.eligible & within & ((self.data.arm == arm) | (arm == ""))
                seen, total = outcome[who & ~np.isnan(outcome)], int(who.sum())
                spread = describe(seen, self.data.plan.conventions.quartiles)
                cause = "there is only one value" if len(seen) else "there are no values"
                yield from self.key(visit, arm, level).results(
                    cause if total else NOBODY,
                    n=len(seen),
                    total=total,
                    percent=percent(len(seen), total),
                    mean=spread["mean"],
                    sd=spread["sd"],
                )


def _by_visit(columns: Array, visits: Array) -> Array:
    """A copy of the columns for each visit, which is 0 at the others."""
    return np.asarray(
        np.einsum("tv,nc->ntvc", visits, columns).reshape(len(columns), len(visits), -1)
    )


def interaction_test(full: Likelihood, null: Likelihood) -> Test:
    """The likelihood-ratio test, which for least squares is exactly the F test."""
    from scipy import special

    chisq, df = max(0.0, 2 * (full.loglik - null.loglik)), full.rank - null.rank
    statistics = {"loglik": full.loglik, "loglik_null": null.loglik, "chisq": chisq, "df": df}
    if df < 1:
        return statistics | {"p": nan}, "there are not two subgroups with people in each arm"
    if full.n is None:
        return statistics | {"p": special.chdtrc(df, chisq)}, ""
    residual = full.n - full.rank
    ratio = expm1(chisq / full.n) * residual / df
    return statistics | {"f": ratio, "p": special.fdtrc(df, residual, ratio)}, ""
