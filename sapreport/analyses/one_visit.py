"""What the methods that model a single visit share: the visit, and filling in covariates."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from sapreport.analyses.base import Method
from sapreport.analyses.covariates import (
    BASELINE,
    Covariate,
    baseline_label,
    check_adjust,
    covariates,
)
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE


class OneVisit(Method):
    """A model of each outcome at one follow-up visit."""

    visit: str = ONCE
    """The follow-up visit, which takes the place of `visits`. A trial with no visits needs none."""
    adjust: Many[str] = ()
    """The covariates. `baseline` is each outcome's own baseline."""

    def visit_of(self, plan: Plan, name: str) -> str:
        """The visit at which a measure is read."""
        return ONCE if plan.measures[name].visits == (ONCE,) else self.visit

    def visits_of(self, plan: Plan, outcome: str) -> tuple[str, ...]:
        visit = self.visit_of(plan, outcome)
        return (visit,) if visit in plan.measures[outcome].visits else ()

    def check(self, check: Checker) -> None:
        plan = check.plan
        if "visits" in self.model_fields_set:
            check.at("visits").fail("this method models one visit. Name it with `visit`.")
        elif self.visit:
            follow_ups = [visit for visit in plan.visits if visit != plan.baseline]
            check.at("visit").one_of(self.visit, follow_ups, "a follow-up visit")
        elif any(
            ONCE not in plan.measures[n].visits for n in self.modelled() if n in plan.outcomes
        ):
            check.fail("'visit' is required. Name the follow-up visit to model.")
        super().check(check)
        check_adjust(check.at("adjust"), self.adjust, self.modelled())

    def modelled(self) -> tuple[str, ...]:
        """The measures that are read at the visit."""
        return self.outcomes

    def term_labels(self, plan: Plan, names: Iterable[str]) -> str:
        """A list of covariates in words."""
        labels = []
        for name in names:
            if name == BASELINE:
                labels += self.baseline_labels(plan)
            else:
                labels += [each.label for each in covariates(plan, [name], self.outcomes[0])]
        return "; ".join(labels)

    def baseline_labels(self, plan: Plan) -> list[str]:
        """What `baseline` stands for in a list of covariates."""
        return baseline_label(plan, "outcome", self.outcomes)


def filling_rules(used: Iterable[Covariate]) -> list[str]:
    """Sentences for the methods section on missing values of these covariates."""
    rules = {
        True: "A missing continuous covariate takes the mean of everyone in the population "
        "analysed, with or without follow-up.",
        False: "A missing categorical covariate is given a level of its own.",
    }
    found = {each.measure.type == "continuous" for each in used}
    return [rule for continuous, rule in rules.items() if continuous in found]


@dataclass
class Terms:
    """Builds one model's covariates, and remembers what it had to do to them.

    Attributes
    ----------
    missing
        By measure, who among the eligible had no value.
    constant, absent
        By measure, the labels of those that do not vary, and of those that nobody has.
    """

    data: TrialData
    eligible: Array
    analysed: Array
    missing: dict[str, Array] = field(default_factory=dict)
    constant: dict[str, str] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)

    def columns(self, wanted: Iterable[Covariate]) -> Array:
        """The covariates' columns, with a row for each participant."""
        columns = [np.empty((self.data.size, 0))]
        for each in wanted:
            name = each.measure.name
            self.missing[name] = each.missing(self.data) & self.eligible
            if self.missing[name].sum() == self.eligible.sum():
                self.absent[name] = each.label
                continue
            own = each.columns(self.data, self.eligible, self.analysed)
            columns += own
            if self.analysed.sum() > 1 and not any(np.ptp(one[self.analysed]) for one in own):
                self.constant[name] = each.label
        return np.column_stack(columns)

    @property
    def failure(self) -> str:
        """Why no model can be fitted, if a covariate is wholly missing."""
        return f"nobody has a value of {listed(self.absent.values(), 'or')}" if self.absent else ""


def nobody_has(data: TrialData, name: str, visit: str, pair: Iterable[str], seen: Array) -> str:
    """The cause, if an arm of the pair has nobody among those `seen` with a measure."""
    plan = data.plan
    empty = [plan.arms.levels[arm] for arm in pair if arm not in data.arm[seen]]
    when = f" at {plan.visit_label(visit)}" if visit else ""
    what = f"a value of {plan.measures[name].label}{when}"
    return f"nobody in {listed(empty, 'or')} has {what}" if empty else ""
