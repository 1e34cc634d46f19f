"""One binary outcome's counts, and its odds ratios, risk ratios and risk differences."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import nan
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sapreport.analyses.base import EFFECT, NOBODY, caveat, percent, record
from sapreport.analyses.covariates import covariates
from sapreport.analyses.one_visit import Terms
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.layout import ARM
from sapreport.plan.operations import Array, is_missing
from sapreport.results import Key, Result, contrast_id

if TYPE_CHECKING:
    from sapreport.analyses.binary import BinaryMethod
    from sapreport.stats.inference import Estimate
    from sapreport.stats.logistic import LogisticFit

MEASURES = {"or": "odds ratio", "rr": "risk ratio", "rd": "risk difference"}
_SUFFIXES = {"estimate": "", "ci_low": "_ci_low", "ci_high": "_ci_high", "p": "_p"}
OTHER_STATISTICS = tuple(measure + end for measure in MEASURES for end in _SUFFIXES.values())
_ON_LOG_SCALE = ("estimate", "ci_low", "ci_high")

Pair = tuple[str, str]


class People(NamedTuple):
    """Each person's position among the trial's participants, or -1, and arm in the comparison."""

    participant: Array
    arm: Array


@dataclass(frozen=True)
class Risks:
    """An outcome among the people whom a method compares. Arrays have a row for each of them."""

    name: str
    outcome: str
    method: "BinaryMethod"
    data: TrialData

    @cached_property
    def people(self) -> People:
        """Those who could be analysed."""
        return self.method.people(self.data, self.outcome)

    @cached_property
    def events(self) -> dict[str, Array]:
        """By visit, 1 for the event, 0 for none and NaN for unknown."""
        plan, events = self.data.plan, {}
        for visit in self.method.visits_of(plan, self.outcome):
            values = self.data.values(self.outcome, visit)[self.people.participant]
            if self.method.not_in_trial is not None:
                values[self.people.participant < 0] = self.method.not_in_trial
            event = self.method.event_of(plan.measures[self.outcome])
            events[visit] = np.where(is_missing(values), nan, values == event)
        return events

    @property
    def analysed(self) -> Array:
        """Who has the outcome at any visit."""
        return np.asarray(~np.isnan(list(self.events.values())).all(axis=0))

    def key(self, visit: str = "", group: str = "", variable: str = "") -> Key:
        """The key of one of this outcome's results."""
        return Key(self.name, self.outcome, visit, group, variable)

    def counts(self) -> Iterator[Result]:
        """The number analysed at any visit and at each, and the number with the event at each."""
        seen = {"": self.analysed} | {visit: ~np.isnan(y) for visit, y in self.events.items()}
        for visit, who in seen.items():
            for arm in (*self.method.arms_of(self.data.plan), ""):
                group = (self.people.arm == arm) | (not arm)
                key, n, total = self.key(visit, arm), int((who & group).sum()), int(group.sum())
                yield from key.results(NOBODY, n=n, total=total, percent=percent(n, total))
                if visit in self.events:
                    events = int(self.events[visit][who & group].sum())
                    yield from key.results(
                        "there are no values", n_events=events, percent_events=percent(events, n)
                    )

    def effects(self) -> Iterator[Result]:
        """Each comparison at each visit, with an account of the covariates and any separation."""
        plan = self.data.plan
        columns, account, absent = self.covariates()
        yield from account
        in_arm = [self.people.arm == arm for arm in self.method.arms_of(plan)]
        design = np.column_stack([*in_arm, *columns]).astype(float)
        for visit, y in self.events.items():
            seen = ~np.isnan(y)
            model = Regression(self, visit, y[seen], design[seen], absent)
            for pair in self.method.contrasts_of(plan, self.outcome):
                yield from model.results(pair)
            yield from model.caveats()

    def covariates(self) -> tuple[list[Array], list[Result], list[str]]:
        """The covariates' columns, the counts of what was filled in, and any that nobody has."""
        data, at = self.data, self.people.participant
        everyone, positions = self.method.eligible(data, self.outcome), np.arange(data.size)
        eligible, analysed = np.isin(positions, at), np.isin(positions, at[self.analysed])
        columns, account, absent = [], [], list[str]()
        if ARM in self.method.adjust:
            columns += [data.arm[at] == arm for arm in data.plan.arms.levels]
        for covariate in covariates(data.plan, self.method.baseline_covariates(), self.outcome):
            key, missing = self.key(variable=covariate.name), covariate.missing(data)
            account += key.results(
                n_imputed=(missing & eligible).sum(), n_imputed_analysed=(missing & analysed).sum()
            )
            terms = Terms(data, everyone, analysed)
            columns.extend(terms.columns([covariate])[at].T)
            absent.extend(terms.absent.values())
            if terms.constant:
                account += key.results(constant=1)
        return columns, account, absent


@dataclass(frozen=True)
class Regression:
    """The regression at one visit. Its design has a column for each arm, then the covariates."""

    risks: Risks
    visit: str
    y: Array
    design: Array
    absent: list[str]

    @cached_property
    def arms(self) -> dict[str, str]:
        return self.risks.method.arms_of(self.risks.data.plan)

    @property
    def when(self) -> str:
        return f" at {self.risks.data.plan.visit_label(self.visit)}" if self.visit else ""

    @cached_property
    def fit(self) -> "LogisticFit | str":
        from sapreport.stats.inference import EstimationError
        from sapreport.stats.logistic import fit_logistic

        if self.absent:
            return f"nobody has a value of {listed(self.absent, 'or')}"
        try:
            return fit_logistic(self.y, self.design)
        except EstimationError as error:
            return str(error)

    def in_arm(self, arm: str) -> Array:
        return np.asarray(self.design[:, list(self.arms).index(arm)] == 1)

    def as_if(self, arm: str) -> Array:
        """The design with everyone put in one arm."""
        rows = self.design.copy()
        rows[:, : len(self.arms)] = [each == arm for each in self.arms]
        return rows

    def results(self, pair: Pair) -> Iterator[Result]:
        key = self.risks.key(self.visit, contrast_id(pair))
        measures = {measure: self._record(key, measure, pair) for measure in MEASURES}
        yield from measures[self.risks.method.effect]
        for measure, results in measures.items():
            for result in results:
                if result.statistic in _SUFFIXES:
                    yield replace(result, statistic=measure + _SUFFIXES[result.statistic])

    def _record(self, key: Key, measure: str, pair: Pair) -> list[Result]:
        effect = self._estimate(measure, pair)
        if isinstance(effect, str) or effect.se > 0:
            results = record(key, effect, self.risks.method.confidence_of(self.risks.data.plan))
        else:
            statistics = dict.fromkeys(EFFECT, nan) | {"estimate": effect.estimate}
            results = key.results(self._separation(pair), **statistics)
        if measure == "rd":
            return results
        with np.errstate(over="ignore"):
            return [
                replace(r, value=float(np.exp(r.value))) if r.statistic in _ON_LOG_SCALE else r
                for r in results
            ]

    def _estimate(self, measure: str, pair: Pair) -> "Estimate | str":
        """A log ratio or a difference in percentage points, or the cause of there being none."""
        from sapreport.stats import logistic
        from sapreport.stats.inference import NotEstimable

        if empty := [self.arms[arm] for arm in pair if not self.in_arm(arm).any()]:
            return f"nobody in {listed(empty, 'or')} has this outcome{self.when}"
        if isinstance(self.fit, str):
            return self.fit
        first, second = map(self.as_if, pair)
        try:
            if measure == "or":
                return self.fit.contrast(first[0] - second[0])
            risks = self.fit.risk(first), self.fit.risk(second)
            if measure == "rr":
                return logistic.log_risk_ratio(*risks)
        except logistic.Separated:
            return self._separation(pair)
        except NotEstimable as error:
            return str(error)
        difference = logistic.risk_difference(*risks)
        return replace(difference, estimate=100 * difference.estimate, se=100 * difference.se)

    def _uniform(self, arms: Iterable[str]) -> str:
        """Which of these arms have no events, or nothing else."""
        seen = {self.arms[arm]: set(self.y[self.in_arm(arm)].tolist()) for arm in arms}
        parts = [
            f"{who} in {listed(labels, joint)}"
            for who, value, joint in (("nobody", 0, "or"), ("everyone", 1, "and"))
            if (labels := [label for label, values in seen.items() if values == {value}])
        ]
        return " and ".join(f"{part} had the event" for part in parts)

    def _separation(self, pair: Pair) -> str:
        others = "arm and the covariates predict the outcome perfectly in some or all"
        return f"{self._uniform(pair) or others}{self.when} (separation)"

    def caveats(self) -> Iterator[Result]:
        if isinstance(self.fit, str) or not self.fit.separated.any():
            return
        about, by_covariates = (self.risks.name, self.risks.outcome), self.fit.separated.copy()
        if uniform := self._uniform(self.arms):
            yield caveat(
                *about,
                f"arm_separation{self.visit and '_'}{self.visit}",
                f"{uniform[0].upper()}{uniform[1:]}{self.when} (separation). Any limits given for "
                "such an arm's comparisons take its risk as certain, and may be too narrow.",
            )
        for arm in self.arms:
            by_covariates[self.in_arm(arm) & bool(self._uniform([arm]))] = False
        if by_covariates.any():
            yield caveat(
                *about,
                f"covariate_separation{self.visit and '_'}{self.visit}",
                f"The covariates predict the outcome perfectly for {by_covariates.sum()} of the "
                f"{len(self.y)} analysed{self.when} (separation). Such people count in the "
                "arms' risks, but add nothing to an odds ratio.",
            )
