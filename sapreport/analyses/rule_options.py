"""What the searches for rules share: their options and checks, and their covariates in bins."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import Field

from sapreport.analyses.base import analysis_of
from sapreport.analyses.covariates import BASELINE, Covariate, check_adjust, covariates
from sapreport.analyses.methods.moderators import Moderators, carried_forward
from sapreport.analyses.pooled import Pair, Pooled
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Text
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result

if TYPE_CHECKING:
    from sapreport.stats.rules.grid import Binned, Grid
    from sapreport.stats.rules.subgroups import Effort

Share = Annotated[float, Field(ge=0.01, le=0.4)]
Screened = tuple[str, str, Pair]
"""An outcome, visit and comparison of a screen."""
SEARCHED = "searched"


def size_id(share: float) -> str:
    """The `level` of the results for a least share: its percentage."""
    return f"{100 * share:g}"


def part(key: Key, *words: object) -> Key:
    """Where the results are for a part of a rule, such as a node of its tree."""
    return key._replace(level=" ".join(map(str, (key.level, *words))))


def condition(key: Key, variable: str, level: str = "") -> Key:
    """Where the results are that say what a rule, or a part of one, asks of a variable."""
    about = f"{key.variable} {key.level}".strip() + f": {level}" * bool(level)
    return key._replace(variable=variable, level=about)


class RuleOptions(Pooled):
    """A search of baseline variables for a rule, with its permutation test and cross-validation."""

    sides = "one-sided permutation tests, adjusted for the search,"

    candidates: Many[str] = ()
    """The baseline variables that a rule may use. `baseline` is each outcome's own."""
    screen: Text | None = None
    """A `moderators` analysis. A rule may also use the candidates that it carries forward."""
    ordered: Many[str] = ()
    """The categorical candidates whose levels are in order, so that a rule takes a run of them."""
    min_sizes: Annotated[Many[Share], Field(min_length=1)] = (0.1, 0.05)
    """The smallest subgroups, as shares of those analysed. Each has a search of its own."""
    max_variables: Annotated[int, Field(ge=1, le=4)] = 3
    """The most variables in one peeling, and the greatest depth of a tree."""
    permutations: Annotated[int, Field(ge=19, le=99999)] = 499
    """The number of permutations behind each P value."""
    folds: Annotated[int, Field(ge=2, le=50)] = 10
    """The number of folds of the cross-validation."""

    @property
    def shares(self) -> list[float]:
        """The least shares, largest first."""
        return sorted(set(self.min_sizes), reverse=True)

    def moderators(self, plan: Plan) -> Moderators | None:
        """Its screen, if it has one."""
        found = plan.analyses.get(self.screen or "")
        return found.resolved(plan) if isinstance(found, Moderators) else None

    def screened(self, plan: Plan) -> list[Screened]:
        """Everything that its screen covers."""
        if not (screen := self.moderators(plan)):
            return []
        return [
            (outcome, *each)
            for outcome in screen.outcomes
            for each in product(screen.visits_of(plan, outcome), screen.contrasts_of(plan, outcome))
        ]

    def screened_outcomes(self, plan: Plan, outcome: str) -> tuple[str, ...]:
        """The screen's outcomes whose candidates are an outcome's."""
        return (outcome,)

    def candidates_of(self, plan: Plan, outcome: str) -> list[Covariate]:
        """Every variable that an outcome's rules could use, whatever the screen finds."""
        found, screen = list(covariates(plan, self.candidates, outcome)), self.moderators(plan)
        for each in self.screened_outcomes(plan, outcome):
            found += screen.candidates_of(plan, each) if screen else []
        return list({each.measure.name: each for each in found}.values())

    def check_search(self, check: Checker) -> None:
        """Check the options of the search. Go on only if `check.is_clean`."""
        plan = check.plan
        if not self.candidates and not self.screen:
            check.fail("there is nothing to search. Add `candidates` or a `screen`.")
        check_adjust(here := check.at("candidates"), self.candidates, self.outcomes)
        for name in self.candidates if here.is_clean else ():
            if name == self.trial:
                here.at(name).fail("effects are compared within trials. Remove the trial here.")
            elif name != BASELINE:
                here.at(name).measure(name, "continuous", "categorical")
        if self.screen and check.at("screen").one_of(self.screen, plan.analyses, "an analysis"):
            check_parent(check.at("screen"), self.screen, "moderators")
        if (self.permutations + 1) * self.alpha_of(plan) < len(self.shares) * self.searches_made:
            check.at("permutations").fail("too few to be sure of reaching `alpha`. Use more.")
        if not check.is_clean:
            return
        found = {outcome: self.candidates_of(plan, outcome) for outcome in self.outcomes}
        for outcome in (outcome for outcome, own in found.items() if not own):
            check.at("candidates").fail(f"'{outcome}' has no baseline. Add another candidate.")
        names = {c.measure.name for own in found.values() for c in own if c.measure.levels}
        check.at("ordered").each_of(self.ordered, sorted(names), "a categorical candidate")

    @property
    def searches_made(self) -> int:
        """How many searches each least share has."""
        return 1

    def explain_candidates(self, plan: Plan) -> list[str]:
        """Sentences on what is searched."""
        found = (c for o in self.outcomes for c in covariates(plan, self.candidates, o))
        names = list(dict.fromkeys(each.label for each in found))
        names += ["those that the screen of moderators carries forward"] * bool(self.screen)
        sizes = listed(f"{size_id(share)}%" for share in self.shares)
        sentences = [
            f"Rules are sought with smallest subgroups of {sizes} of those analysed, among these "
            f"variables: {'; '.join(names)}.",
            "A continuous variable is cut near its twentieths.",
        ]
        return sentences + [
            "As the screen uses the outcomes, permutations and folds search all its candidates."
        ] * bool(self.screen)


def check_parent(check: Checker, name: str, method: str) -> bool:
    """Whether another of the plan's analyses is by a method, and has no mistake."""
    if analysis_of(check.plan, name).method != method:
        check.fail(f"'{name}' is not a `{method}` analysis. Name one that is.")
        return False
    check.plan.analyses[name].check(own := Checker(check.plan))
    if not own.is_clean:
        check.fail(f"'{name}' has a mistake of its own. Correct that first.")
    return own.is_clean


@dataclass(frozen=True, eq=False)
class Candidates:
    """The variables of one search, among the `rows` analysed, with what was `screened` for it."""

    method: RuleOptions
    data: TrialData
    outcome: str
    rows: Array
    screened: list[Screened]

    @cached_property
    def every(self) -> list[Covariate]:
        """All that a rule could use."""
        return self.method.candidates_of(self.data.plan, self.outcome)

    @cached_property
    def grid(self) -> "Grid":
        """Their bins."""
        from sapreport.stats.rules.grid import Grid

        return Grid([self._binned(each) for each in self.every])

    def _binned(self, candidate: Covariate) -> "Binned":
        from sapreport.stats.rules.grid import Binned, bin_number

        measure = candidate.measure
        values = self.data.values(measure.name, candidate.visit)[self.rows]
        if measure.type == "continuous":
            return bin_number(values.astype(float))
        codes = np.full(len(values), len(measure.levels))
        for at, level in enumerate(measure.levels):
            codes[values == level] = at
        return Binned(codes, len(measure.levels), measure.name in self.method.ordered)

    @cached_property
    def usable(self) -> Array:
        """Which are listed in the plan, or carried forward."""
        plan, kept = self.data.plan, self.data.kept
        found = list(covariates(plan, self.method.candidates, self.outcome))
        for each in self.screened:
            if (key := (carried_forward, self.method.screen, each)) not in kept:
                kept[key] = carried_forward(self.data, self.method.screen or "", *each)
            forward = kept[key]
            assert isinstance(forward, tuple)
            found += covariates(plan, forward, each[0])
        names = {each.measure.name for each in found}
        return np.array([each.measure.name in names for each in self.every])

    def effort(self, key: Key) -> "Effort":
        """How to search and resample for the results at a key."""
        from sapreport.stats.rules.subgroups import Effort

        def streams(purpose: str) -> np.random.Generator:
            return self.data.random("rules", *key, purpose)

        own = self.method
        return Effort(self.usable, own.max_variables, own.permutations, own.folds, streams)

    def searched(self, key: Key) -> Iterator[Result]:
        """Whether each variable was searched, and how many of those analysed lack it."""
        for each, binned, usable in zip(self.every, self.grid.covariates, self.usable, strict=True):
            own = key._replace(variable=each.measure.name, level=SEARCHED)
            yield from own.results(searched=usable, n_unknown=np.sum(binned.codes == binned.size))

    def conditions(self, key: Key, box: Array) -> Iterator[Result]:
        """A box as the limits or levels of each variable, and whether it has unknown values."""
        grid = self.grid
        for each, binned, span in zip(self.every, grid.covariates, grid.spans, strict=True):
            if box[span].all():
                continue
            own, bins = condition(key, each.measure.name), box[span][:-1]
            if (binned.codes == binned.size).any():
                yield from own.results(unknown=box[span][-1])
            for level, flag in zip(each.measure.levels, bins, strict=False):
                yield from condition(key, each.measure.name, level).results(included=flag)
            if each.measure.type == "continuous":
                places = np.flatnonzero(bins)
                if not len(places):  # Only unknown values are left.
                    yield from own.results(known=0)
                    continue
                yield from own.results(over=binned.cuts[places[0] - 1]) if not bins[0] else ()
                yield from own.results(up_to=binned.cuts[places[-1]]) if not bins[-1] else ()
