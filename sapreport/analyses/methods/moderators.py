"""The `moderators` method: a screen of baseline variables for interaction with treatment.

A later analysis takes its candidates from `carried_forward`, and checks its plan against
`Moderators.candidates_of`, which lists all that could be.
"""

from collections.abc import Iterator
from math import nan
from typing import Literal

import numpy as np

from sapreport.analyses.base import analysis_of
from sapreport.analyses.candidates import Screening, Tested, compared_levels
from sapreport.analyses.covariates import Covariate, covariates
from sapreport.analyses.pooled import Pair
from sapreport.analyses.pooled_model import Sample
from sapreport.derive.trial import TrialData
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Alpha
from sapreport.results import Key, Result

POWERS = ("power_1", "power_2")
_FIXED = "each trial has a fixed intercept and treatment effect"


def carried_forward(
    data: TrialData, analysis: str, outcome: str, visit: str, pair: Pair
) -> tuple[str, ...]:
    """The candidates that a `moderators` analysis carries forward, in the plan's order.

    They are named as in `adjust`, so `covariates` gives each one's measure and visit. One that
    is always carried forward may have no values in this comparison.
    """
    method = analysis_of(data.plan, analysis)
    assert isinstance(method, Moderators)
    sample = method.sample(analysis, data, outcome, visit, pair)
    return tuple(
        each.name
        for each in method.candidates_of(data.plan, outcome)
        if method.is_always(data.plan, outcome, each) or method.passes(method.test(sample, each)[0])
    )


@register
class Moderators(Screening):
    """Each candidate's interaction with treatment within trials, and whether it goes forward."""

    method: Literal["moderators"]
    alpha: Alpha | None = 0.2
    """The level of the screen: a candidate goes forward if its P value is below this."""
    always: Many[str] = ()
    """Candidates that go forward whatever their P value. They need not be in `candidates`."""
    polynomials: bool = True
    """Whether a continuous candidate may take a fractional polynomial in place of a line."""

    def named(self) -> tuple[str, ...]:
        return self.candidates + self.always

    def check(self, check: Checker) -> None:
        self.check_candidates(check.at("always"), self.always)
        super().check(check)

    def is_always(self, plan: Plan, outcome: str, candidate: Covariate) -> bool:
        """Whether the plan carries a candidate forward."""
        return any(c.measure is candidate.measure for c in covariates(plan, self.always, outcome))

    def passes(self, tested: Tested) -> bool:
        """Whether the screen carries a candidate forward."""
        return tested.p < self.alpha_of(tested.sample.data.plan, tested.key.visit)

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return (*super().statistics_of(plan), "shrunken", "forward")

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return 0 if statistic == "forward" else super().decimals_of(key, statistic)

    def effect_label(self) -> str:
        return "Ratio of odds ratios" if self.ratio else "Interaction"

    def describe(self, plan: Plan) -> str:
        kind = ("logistic" if self.ratio else "linear") + " mixed" * bool(self.trial)
        model = f"a separate {kind} model of each candidate’s interaction with treatment"
        model += " within trials, with a random intercept and treatment effect by trial" * bool(
            self.trial
        )
        return self.with_covariates(plan, model)

    def explain(self, plan: Plan) -> list[str]:
        sentences = [
            "Each model uses those who have its candidate, and the levels of a categorical one "
            "are tested together by Wald’s test."
        ]
        if self.trial:
            sentences.append(
                "The candidate is centred on its mean in each trial, and those means have terms "
                "of their own, so that differences between trials cannot pass for moderation. "
                f"If the trials are too few for that, {_FIXED}."
            )
        if self.polynomials:
            sentences.append(
                "A continuous candidate is tested as a fractional polynomial of one or two terms "
                "if a closed test at 5% rejects a straight line for its relation to the outcome. "
                "That choice is made with no interaction in the model, so keeps the screen’s level."
            )
        sentences.append(
            "The linear interactions are also shrunk together by the lasso, with main effects "
            "unpenalised and the penalty chosen by tenfold cross-validation."
        )
        always = [self.effect_name(plan, name, "") for name in self.always]
        sentences.append(
            "A candidate goes forward if its interaction is significant"
            + (f", and these always do: {'; '.join(always)}." if always else ".")
        )
        return sentences + super().explain(plan)

    def test(self, sample: Sample, candidate: Covariate) -> tuple[Tested, tuple[float, ...]]:
        """A candidate's linear interaction and its test, with the powers if that is of a curve."""
        from sapreport.stats.inference import EstimationError
        from sapreport.stats.meta.one_stage import fit_interaction
        from sapreport.stats.meta.polynomials import LINEAR, choose_powers, polynomial

        tested = Tested(sample, candidate)
        if tested.cause:
            return tested, ()
        pool, may_curve = tested.sample.pool(), self.polynomials and not candidate.measure.levels
        try:
            tested.take(fit_interaction(pool, tested.columns))
            if not may_curve or (powers := choose_powers(pool, tested.values)) == LINEAR:
                return tested, ()
            curved = fit_interaction(pool, polynomial(tested.values, powers))
            tested.p, tested.terms = curved.joint_p(range(len(powers)))
        except EstimationError as error:
            tested.cause, tested.p, tested.terms = str(error), nan, nan
            return tested, ()
        return tested, powers

    def analyse(self, sample: Sample) -> Iterator[Result]:
        plan, outcome = sample.data.plan, sample.key.outcome
        found = [self.test(sample, each) for each in self.candidates_of(plan, outcome)]
        for tested, powers in found:
            forward = self.is_always(plan, outcome, tested.candidate) or self.passes(tested)
            yield from tested.results(forward=forward)
            yield from tested.key.results("", **dict(zip(POWERS, powers, strict=False)))
            yield from _between_trials(tested)
            yield from tested.remarks(_FIXED)
        yield from _shrunken(sample, [tested for tested, _ in found])


def _between_trials(tested: Tested) -> Iterator[Result]:
    """How the treatment effect changes with a trial's mean, where that can be estimated."""
    from sapreport.stats.inference import NotEstimable

    if tested.model is None or tested.model.between is None:
        return
    for level in compared_levels(tested.candidate):
        if tested.absence(level):
            continue
        try:
            found = tested.model.term(tested.columns.shape[1] + tested.place(level))
        except NotEstimable:
            continue
        key = tested.key._replace(level=level)
        yield from key.results(between=found.estimate, between_se=found.se)


def _shrunken(sample: Sample, found: list[Tested]) -> Iterator[Result]:
    """The lasso of all the interactions, in which a missing candidate takes its trial's mean."""
    from sapreport.stats.inference import EstimationError
    from sapreport.stats.meta.lasso import draw_folds, shrink_interactions

    pool, rows = sample.pool(), sample.people.included
    blocks: list[np.ndarray] = []
    places = {}
    for tested in (each for each in found if not each.cause):
        known, start = tested.sample.people.included[rows], sum(b.shape[1] for b in blocks)
        columns = np.zeros((len(known), tested.columns.shape[1]))
        columns[known] = tested.columns
        blocks.append(pool.within(columns, known))
        for level, effect in tested.effects.items():
            if not isinstance(effect, str):
                places[tested.key._replace(level=level)] = start + tested.place(level)
    values, cause = {}, "the effect cannot be separated from other terms in the model"
    try:
        if blocks:
            folds = draw_folds(pool, sample.data.random("lasso", *sample.key[:4]))
            fit = shrink_interactions(pool, np.column_stack(blocks), folds)
            values = {key: fit.coefficients[place] for key, place in places.items()}
            yield from sample.key.results(penalty=fit.penalty)
    except EstimationError as error:
        cause = str(error)
    for tested in found:
        for level in compared_levels(tested.candidate):
            key, alone = tested.key._replace(level=level), tested.effects.get(level)
            own = tested.cause or (alone if isinstance(alone, str) else cause)
            yield from key.results(own, shrunken=values.get(key, nan))
