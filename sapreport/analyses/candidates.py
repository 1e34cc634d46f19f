"""The base of the methods that test each of a list of baseline variables in turn."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import nan
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import Field

from sapreport.analyses.base import EFFECT
from sapreport.analyses.covariates import BASELINE, Covariate, check_adjust, covariates
from sapreport.analyses.pooled import SIZES
from sapreport.analyses.pooled_model import ONE_TRIAL, PooledModel, Sample, remark
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.variables import YES_NO
from sapreport.results import Key, Result

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate
    from sapreport.stats.meta.one_stage import OneStage

TEST = ("p_overall", "n_terms")
_UNMEASURED = "no trial has this variable and the outcome in both groups"


class Screening(PooledModel):
    """A test of each candidate, among those who have it."""

    candidates: Annotated[Many[str], Field(min_length=1)]
    """The baseline variables to test, each on its own. `baseline` is each outcome's own."""

    def named(self) -> tuple[str, ...]:
        """The names of everything that it tests."""
        return self.candidates

    def candidates_of(self, plan: Plan, outcome: str) -> list[Covariate]:
        """What it tests for an outcome. A variable that is named in two ways comes once."""
        found: dict[str, Covariate] = {}
        for each in covariates(plan, self.named(), outcome):
            found.setdefault(each.measure.name, each)
        return list(found.values())

    def check(self, check: Checker) -> None:
        super().check(check)
        self.check_candidates(check.at("candidates"), self.candidates)
        for outcome in self.outcomes if check.is_clean else ():
            if not self.candidates_of(check.plan, outcome):
                check.at("candidates").fail(f"'{outcome}' has no baseline. Add another candidate.")

    def check_candidates(self, check: Checker, names: tuple[str, ...]) -> None:
        """Check that each is a number or a category that is known at baseline."""
        check_adjust(check, names, self.outcomes)
        for name in names if check.is_clean else ():
            here = check.at(name)
            if name == self.trial:
                here.fail("the model always allows for the trial. Remove it here.")
            elif name != BASELINE:
                measure = here.measure(name, "continuous", "categorical")
                if measure and measure.type == "categorical" and len(measure.levels) < 2:
                    here.fail(f"'{name}' needs at least two `levels`. Add them, or remove it.")

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        found = self.candidates_of(plan, outcome)
        return tuple((each.name, level) for each in found for level in compared_levels(each))

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        if variable == BASELINE:
            return "Outcome at baseline" + f": {level}" * bool(level)
        return super().effect_name(plan, variable, level)

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return EFFECT + TEST + SIZES

    def arm_statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return ("n",)

    def counts_of(self, plan: Plan, effect: Key, arm: str) -> dict[str, tuple[Key, str]]:
        return self.sizes_at(plan, effect, arm)

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return 1 if statistic == "df" else 3


def ordered_levels(candidate: Covariate) -> list[str]:
    """A category's levels with the reference first. That is its first, except that No beats Yes."""
    levels = list(candidate.measure.levels)
    return levels[::-1] if levels == list(YES_NO) else levels


def compared_levels(candidate: Covariate) -> list[str]:
    """The levels that are compared with the reference, or one blank for a number."""
    return ordered_levels(candidate)[1:] or [""]


@dataclass
class Tested:
    """One candidate among those who have it, and what its model gave."""

    sample: Sample
    candidate: Covariate
    effects: "dict[str, Estimate | str]" = field(default_factory=dict)
    p: float = nan
    terms: float = nan
    cause: str = ""
    model: "OneStage | None" = None

    def __post_init__(self) -> None:
        self.sample = self.sample.having(self.candidate)
        values = self.sample.data.values(self.candidate.measure.name, self.candidate.visit)
        self.values = values[self.sample.people.included]
        if not len(self.values):
            self.cause = _UNMEASURED
        elif len(set(self.values)) == 1:
            self.cause = "this variable has the same value for everyone analysed"

    @property
    def key(self) -> Key:
        """Where its results go."""
        return self.sample.key._replace(variable=self.candidate.name)

    @property
    def present(self) -> list[str]:
        """The levels that anyone analysed has."""
        return [level for level in ordered_levels(self.candidate) if (self.values == level).any()]

    @property
    def columns(self) -> Array:
        """The number, or an indicator of each level that is present but the first."""
        columns = [self.values == level for level in self.present[1:]] or [self.values]
        return np.column_stack(columns).astype(float)

    def take(self, model: "OneStage") -> None:
        """Keep the estimates and joint test of a model whose first terms are for `columns`."""
        from sapreport.stats.inference import NotEstimable

        self.model = model
        for level in compared_levels(self.candidate):
            try:
                self.effects[level] = self.absence(level) or model.term(self.place(level))
            except NotEstimable as error:
                self.effects[level] = str(error)
        self.p, self.terms = model.joint_p(range(self.columns.shape[1]))

    def place(self, level: str) -> int:
        """Which of the `columns` is a level's."""
        return self.present.index(level) - 1 if level else 0

    def absence(self, level: str) -> str:
        """Why a level cannot be compared with the reference, if one of them is empty."""
        needed = (ordered_levels(self.candidate)[0], level) if level else ()
        return "nobody analysed is in one of the levels compared" * any(
            each not in self.present for each in needed
        )

    def results(self, **shared: float) -> Iterator[Result]:
        """Each level's estimate. The test and the sizes go with each, and under a blank level."""
        levels = compared_levels(self.candidate)
        for level in levels:
            effect = self.effects.get(level, self.cause)
            yield from self.sample.record(self.key._replace(level=level), effect)
        shared |= {"p_overall": self.p, "n_terms": self.terms} | self.sample.people.sizes()
        for level in dict.fromkeys(["", *levels]):
            yield from self.key._replace(level=level).results(self.cause, **shared)

    def remarks(self, instead: str) -> Iterator[Result]:
        """Say if the trials were not random, and what the model has `instead`."""
        if not self.model or self.model.between is not None or not self.sample.method.trial:
            return
        if len(self.sample.people.trials) == 1:
            yield remark(self.key, "fixed", ONE_TRIAL)
        else:
            why = "There are too few trials for random effects"
            if self.model.failure:
                why = f"The mixed model could not be fitted, as {self.model.failure}"
            yield remark(self.key, "fixed", f"{why}, so {instead}.")
