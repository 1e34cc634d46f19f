"""Sensitivity analyses that are run only if a rule in the plan says so."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import nan
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from sapreport.analyses.base import caveat, numbers_analysed
from sapreport.analyses.covariates import BASELINE, Covariate, check_adjust, covariates
from sapreport.analyses.extension import Extension
from sapreport.analyses.fitting import Fitting
from sapreport.analyses.linear import LinearMethod
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Options, Text
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Alpha
from sapreport.plan.variables import ONCE, YES_NO
from sapreport.results import NOT_RUN, Key, Result


class AddPredictors(Options):
    """Adjust for the baseline variables that predict who is missing the outcome."""

    shorthand = "among"

    among: Annotated[Many[str], Field(min_length=1)]
    """The variables to try, each in its own logistic regression at each visit."""
    p_below: Alpha = 0.05
    """A variable is added if its P is below this at any visit."""


class LeaveOut(Options):
    """Leave out the follow-ups for which a Yes or No variable is Yes."""

    shorthand = "variable"

    variable: Text
    """The variable. One that has `visits` applies at those visits only."""
    p_below: Alpha | None = None
    """Do so only if a t-test of those follow-ups against the rest has a P below this."""
    participants: bool = False
    """Whether to leave out those participants' other follow-ups too."""


@dataclass(frozen=True)
class _Decision:
    """What a rule came to for an outcome: its tests, and what it adds or leaves out."""

    tests: list[Result]
    is_met: bool
    added: tuple[str, ...] = ()
    left_out: Array | None = None


@register
class Sensitivity(Extension):
    """Another analysis with covariates added or follow-ups left out, if the data call for it."""

    method: Literal["sensitivity"]
    add_predictors: AddPredictors | None = None
    """The rule that adds predictors of missingness."""
    leave_out: LeaveOut | None = None
    """The rule that leaves follow-ups out."""

    def candidates(self, plan: Plan, outcome: str) -> list[Covariate]:
        """The variables to try, without those that the model has already."""
        among = self.add_predictors.among if self.add_predictors else ()
        known = {each.measure.name for each in covariates(plan, self.parent(plan).adjust, outcome)}
        return [each for each in covariates(plan, among, outcome) if each.measure.name not in known]

    def tested_visits(self, plan: Plan, outcome: str) -> tuple[str, ...]:
        """The visits at which the rule looks."""
        visits = self.parent(plan).visits_of(plan, outcome)
        own = plan.measures[self.leave_out.variable].visits if self.leave_out else (ONCE,)
        return tuple(visit for visit in visits if own == (ONCE,) or visit in own)

    def counts(self, name: str, data: TrialData) -> Iterator[Result]:
        return iter(())  # they depend on what the rule decides, so `run` gives them

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        for outcome in self.outcomes:
            rule = self._screen if self.add_predictors else self._compare
            decision = rule(Key(name, outcome), data)
            yield from decision.tests
            yield from Key(name, outcome).results(triggered=decision.is_met)
            yield from self._refit(name, outcome, data, decision)

    def _screen(self, key: Key, data: TrialData) -> _Decision:
        from sapreport.analyses.missingness import association

        assert self.add_predictors
        tests, added, eligible = [], [], self.eligible(data, key.outcome)
        for candidate in self.candidates(data.plan, key.outcome):
            predicts = False
            for visit in self.tested_visits(data.plan, key.outcome):
                missing = is_missing(data.values(key.outcome, visit))
                found = association(data, candidate, missing, eligible)
                own = key._replace(visit=visit, variable=candidate.name)
                tests += own.results(found.note, p=found.p, n=found.n)
                predicts |= found.p < self.add_predictors.p_below
            tests += key._replace(variable=candidate.name).results(added=predicts)
            added += [candidate.name] * predicts
        return _Decision(tests, bool(added), added=tuple(added))

    def _compare(self, key: Key, data: TrialData) -> _Decision:
        assert self.leave_out
        plan, name, threshold = data.plan, self.leave_out.variable, self.leave_out.p_below
        visits, eligible = (
            self.parent(plan).visits_of(plan, key.outcome),
            self.eligible(data, key.outcome),
        )
        left_out, tests = np.zeros((data.size, len(visits)), dtype=bool), []
        for visit in self.tested_visits(plan, key.outcome):
            y = np.where(eligible, data.values(key.outcome, visit), nan)
            flags = data.values(name, visit if visit in plan.measures[name].visits else ONCE)
            tests += _t_test(key._replace(visit=visit, variable=name), y, flags)
            left_out[:, visits.index(visit)] = (flags == "Yes") & ~np.isnan(y)
        differs = any(row.statistic == "p" and row.value < (threshold or 0) for row in tests)
        if self.leave_out.participants:
            left_out[left_out.any(axis=1)] = True
        return _Decision(tests, differs or threshold is None, left_out=left_out)

    def _refit(
        self, name: str, outcome: str, data: TrialData, decision: _Decision
    ) -> Iterator[Result]:
        plan, parent = data.plan, self.parent(data.plan)
        values = parent.outcome_values(data, outcome)
        if decision.left_out is not None:
            values = np.where(decision.left_out, nan, values)

        def attempt(model: LinearMethod) -> Fitting:
            model = model.model_copy(update={"adjust": model.adjust + decision.added})
            fitting = Fitting(name, outcome, model, data, values)
            if decision.is_met:
                return fitting.run()
            fitting.fail(NOT_RUN, fitting.visits)
            fitting.failure = ""
            return fitting

        fitting = parent.descend(attempt)
        observed = dict(zip(fitting.visits, fitting.observed.T, strict=True))
        rows = [
            *numbers_analysed(Key(name, outcome), data, observed, fitting.eligible),
            *fitting.results,
        ]
        for row in rows:
            if row.key.visit in ("", *self.visits_of(plan, outcome)) or not row.key.group:
                yield row if decision.is_met else replace(row, value=nan, note=NOT_RUN)
        if fitting.step:
            yield caveat(name, outcome, "fallback", parent.fallback_sentence(fitting))

    def threshold_of(self, plan: Plan, key: Key) -> float:
        rule = self.add_predictors or self.leave_out
        return (key.variable and rule and rule.p_below) or super().threshold_of(plan, key)

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return self.parent(plan).statistics_of(plan)

    def check(self, check: Checker) -> None:
        super().check(check)
        if (self.add_predictors is None) == (self.leave_out is None):
            check.fail("give one rule: `add_predictors` or `leave_out`.")
        if not check.is_clean:
            return
        plan, own = check.plan, self.resolved(check.plan)
        if self.add_predictors:
            here = check.at("add_predictors", "among")
            check_adjust(here, self.add_predictors.among, own.outcomes)
            if here.is_clean and not all(self.candidates(plan, each) for each in own.outcomes):
                here.fail(f"'{self.analysis}' adjusts for all of these already. Name others.")
        elif self.leave_out:
            here = check.at("leave_out", "variable")
            measure = here.measure(self.leave_out.variable, "categorical")
            if measure and measure.levels.keys() != YES_NO.keys():
                here.fail(
                    f"'{measure.name}' must be Yes or No. Derive such a variable with `when`."
                )
            elif measure and not all(self.tested_visits(plan, each) for each in own.outcomes):
                here.fail(f"'{measure.name}' is measured at none of the analysis's follow-ups.")

    def left_out(self, plan: Plan) -> str:
        """What `leave_out` leaves out."""
        assert self.leave_out
        what = "participants with a follow-up" if self.leave_out.participants else "follow-ups"
        return f"{what} marked “{plan.measures[self.leave_out.variable].label}”"

    def describe(self, plan: Plan) -> str:
        model = self.parent(plan).describe(plan)
        if self.add_predictors:
            return f"{model}, with any baseline variables that predict missingness added"
        return f"{model}, without the {self.left_out(plan)}"

    def explain(self, plan: Plan) -> list[str]:
        if self.add_predictors:
            labels = {
                "The outcome at baseline" if each.name == BASELINE else each.label: None
                for outcome in self.outcomes
                for each in self.candidates(plan, outcome)
            }
            return [
                "A variable is added if it predicts having the outcome at any follow-up, with P "
                f"below {self.add_predictors.p_below:g} in a logistic regression on it alone (a "
                "Wald test; a likelihood-ratio test for three or more levels or under separation).",
                f"The variables tried are: {'; '.join(labels)}.",
                "If none is added, the analysis is not run.",
            ]
        assert self.leave_out
        if self.leave_out.p_below is None:
            return []
        visits = plan.expand_visits(v for o in self.outcomes for v in self.tested_visits(plan, o))
        when = f" at {listed(map(plan.visit_label, visits), 'or')}" if any(visits) else ""
        return [
            f"It is run only if the mean outcome{when} differs between the follow-ups so marked "
            f"and the rest, with P below {self.leave_out.p_below:g} in a two-sample t-test with "
            "equal variances, arms together."
        ]


def _t_test(key: Key, y: Array, flags: Array) -> list[Result]:
    """Student's test of the values flagged Yes against those flagged No, as Stata's `ttest`."""
    from sapreport.stats.descriptive import describe
    from sapreport.stats.inference import EstimationError
    from sapreport.stats.ols import fit_ols

    groups = {level: (flags == level) & ~np.isnan(y) for level in YES_NO}
    results = key.results(n_unknown=(is_missing(flags) & ~np.isnan(y)).sum())
    for level, who in groups.items():
        found = describe(y[who])
        cause = "there is only one value" if who.any() else "there are no values"
        own = key._replace(level=level)
        results += own.results(cause, n=who.sum(), mean=found["mean"], sd=found["sd"])
    design = np.column_stack(list(groups.values()))
    try:
        test = fit_ols(np.where(design.any(axis=1), y, nan), design).contrast([1, -1])
    except EstimationError as error:
        return results + key.results(str(error), difference=nan, p=nan)
    return results + key.results(difference=test.estimate, t=test.estimate / test.se, p=test.p)
