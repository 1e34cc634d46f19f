"""What every method offers, and what a display may ask to have computed."""

from collections.abc import Iterable, Iterator
from math import nan
from typing import TYPE_CHECKING, Annotated, ClassVar, Protocol, Self

import numpy as np
from pydantic import Field

from sapreport.derive.trial import TrialData
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Contrast, Many
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.registry import Entry
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Alpha, Confidence
from sapreport.plan.variables import Type
from sapreport.results import Key, Result, Results

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate

EFFECT = ("estimate", "se", "df", "ci_low", "ci_high", "p")
PLAIN = ("", "")
"""The variable and level of an effect that belongs to no subgroup, scenario or path."""
CAVEAT = "caveat"


class Request(Protocol):
    """Descriptive results that a display needs. Equal requests are computed once."""

    def run(self, data: TrialData, analysed: Results) -> Iterable[Result]:
        """The results, given those of the plan's analyses."""


class Method(Entry):
    """An analysis that compares arms. A subclass adds its options, `run` and `describe`."""

    chosen_by = "method"
    outcome_types: ClassVar[tuple[Type, ...]] = ("continuous",)
    ratio: ClassVar[bool] = False
    """Whether effects are ratios, with no effect at 1, rather than differences."""
    pools_visits: ClassVar[bool] = False
    """Whether someone with any follow-up contributes to the effect at every visit."""
    sides: ClassVar[str] = "two-sided"
    """What its tests are, to complete "Any tests are ..."."""
    counted: ClassVar[str] = "with the outcome at that time"
    """Whom its `n` at a visit counts, to complete "Counts are of participants ..."."""

    method: str
    label: str | None = None
    """Its heading in the methods section. The default is made from its name."""
    outcomes: Annotated[Many[str], Field(min_length=1)]
    """The outcomes, each analysed on its own."""
    visits: Many[str] = ("follow-up",)
    """The follow-up visits to use."""
    population: str | None = None
    """Who is analysed. The default is everyone randomised."""
    contrasts: Many[Contrast] | None = None
    """The comparisons, in place of those under `arms`."""
    alpha: Alpha | None = None
    """The significance level, in place of the plan's."""
    alpha_at: Many[str] = ()
    """The visits at which that level holds, if the plan's holds at the others."""
    confidence: Confidence | None = None
    """The confidence level in per cent, in place of the plan's."""

    def run(self, name: str, data: TrialData) -> Iterable[Result]:
        """The results of the analysis that the plan calls `name`."""
        return ()

    def describe(self, plan: Plan) -> str:
        """A phrase that completes "Estimates are from ...", for footnotes."""
        return f"the {self.method} method"

    def describe_effect(self, plan: Plan, level: str) -> str:
        """The same for the effects at one level, which may have an estimator of their own."""
        return self.describe(plan)

    def explain(self, plan: Plan) -> list[str]:
        """Further sentences for the methods section."""
        return []

    def effect_label(self) -> str:
        """What an effect is called in a column's header."""
        return "Ratio" if self.ratio else "Difference"

    def resolved(self, plan: Plan) -> Self:
        """This analysis, with any options that it takes from another filled in."""
        return self

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        """The statistics that each of its effects has."""
        return EFFECT

    def arm_statistics_of(self, plan: Plan) -> tuple[str, ...]:
        """The statistics that it gives for each arm at each visit."""
        return ("n", "total", "percent")

    def counts_of(self, plan: Plan, effect: Key, arm: str) -> dict[str, tuple[Key, str]] | None:
        """Where the counts are of an arm behind an effect, if not under the arm's own key.

        Each count on offer has its key and statistic. A blank arm stands for both.
        """
        return None

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        """The variable and level of each effect that a comparison has at a visit."""
        return (PLAIN,)

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        """What a row calls one of those effects."""
        measure = plan.measures.get(variable)
        parts = (measure.label, measure.levels.get(level, level)) if measure else (variable, level)
        return ": ".join(filter(None, parts))

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        """The decimal places of a result that is not on its outcome's scale."""
        return None

    def arms_of(self, plan: Plan) -> dict[str, str]:
        """The groups that it compares, if any, with their labels."""
        return plan.arms.levels

    def quotable(self, name: str, plan: Plan) -> dict[Key, tuple[str, ...]]:
        """Results besides comparisons of arms that a report may quote, with their statistics."""
        return {}

    def check(self, check: Checker) -> None:
        plan = check.plan
        check.at("alpha_at").visits(self.alpha_at)
        if self.alpha_at and self.alpha is None:
            check.at("alpha_at").fail("this says where `alpha` holds. Add `alpha`.")
        check.at("population").population(self.population)
        check.at("contrasts").contrasts(self.contrasts)
        check.at("visits").visits(self.visits)
        if plan.baseline in self.visits:
            check.at("visits").fail("effects are estimated at follow-up. Remove the baseline.")
        for outcome in check.at("outcomes").each_of(self.outcomes, plan.outcomes, "an outcome"):
            here = check.at("outcomes", outcome)
            if not here.measure(outcome, *self.outcome_types) or not check.is_clean:
                continue
            if not self.visits_of(plan, outcome):
                here.fail(f"'{outcome}' is measured at none of this analysis's follow-up visits.")
            if not self.contrasts_of(plan, outcome):
                here.fail(f"'{outcome}' is not measured in two arms that are compared.")

    def visits_of(self, plan: Plan, outcome: str) -> tuple[str, ...]:
        """The visits at which an outcome's effects are estimated."""
        measured = plan.measures[outcome].visits
        if not plan.visits or measured == ("",):
            return measured
        wanted = plan.expand_visits(self.visits)
        return tuple(visit for visit in measured if visit in wanted and visit != plan.baseline)

    def contrasts_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        """The comparisons between arms in which the outcome is measured."""
        arms = set(plan.measures[outcome].arms)
        return tuple(pair for pair in self.contrasts or plan.contrasts if arms.issuperset(pair))

    def alpha_of(self, plan: Plan, visit: str = "") -> float:
        """The significance level."""
        elsewhere = visit and self.alpha_at and visit not in plan.expand_visits(self.alpha_at)
        return plan.conventions.alpha if elsewhere or self.alpha is None else self.alpha

    def threshold_of(self, plan: Plan, key: Key) -> float:
        """The level that a P value is judged against, and that rounding must not take it across."""
        return self.alpha_of(plan, key.visit)

    def confidence_of(self, plan: Plan) -> float:
        """The confidence level, in per cent."""
        return self.confidence or plan.conventions.confidence

    def eligible(self, data: TrialData, outcome: str) -> Array:
        """Who is in the population and could have the outcome."""
        return np.asarray(data.population(self.population) & data.applies(outcome))

    def observed(self, data: TrialData, outcome: str) -> Array:
        """Who is analysed at each visit, as a participants by visits array."""
        seen = [~is_missing(data.values(outcome, v)) for v in self.visits_of(data.plan, outcome)]
        return np.asarray(np.column_stack(seen) & self.eligible(data, outcome)[:, None])

    def counts(self, name: str, data: TrialData) -> Iterator[Result]:
        """The number analysed at any visit and at each, in all and by arm."""
        for outcome in self.outcomes:
            visits, observed = self.visits_of(data.plan, outcome), self.observed(data, outcome)
            by_visit = dict(zip(visits, observed.T, strict=True))
            yield from numbers_analysed(
                Key(name, outcome), data, by_visit, self.eligible(data, outcome)
            )


NOBODY = "there is nobody in this group"


def numbers_analysed(
    key: Key, data: TrialData, by_visit: dict[str, Array], eligible: Array
) -> Iterator[Result]:
    """The number of the `eligible` who are analysed at any visit and at each, in all and by arm."""
    for visit, who in ({"": np.any(list(by_visit.values()), axis=0)} | by_visit).items():
        for arm in (*data.plan.arms.levels, ""):
            group = eligible & (data.arm == arm) if arm else eligible
            n, total = int((who & group).sum()), int(group.sum())
            own = key._replace(visit=visit, group=arm)
            yield from own.results(NOBODY, n=n, total=total, percent=percent(n, total))


def percent(part: int, whole: int) -> float:
    """A percentage, or NaN for one of nothing."""
    return 100 * part / whole if whole else float("nan")


def analysis_of(plan: Plan, name: str) -> Method:
    """One of the plan's analyses."""
    analysis = plan.analyses[name]
    assert isinstance(analysis, Method)
    return analysis.resolved(plan)


def caveat(name: str, outcome: str, id_: str, sentence: str) -> Result:
    """Something that the data made different: a footnote on the outcome, and a warning."""
    return Result(Key(name, outcome, variable=CAVEAT), id_, 1, sentence)


def record(key: Key, effect: "Estimate | Exception | str", confidence: float) -> list[Result]:
    """The results of an effect, or of the cause for there being none. `confidence` is per cent."""
    if isinstance(effect, Exception | str):
        return key.results(str(effect), **dict.fromkeys(EFFECT, nan))
    values = (effect.estimate, effect.se, effect.df, *effect.interval(confidence / 100), effect.p)
    return key.results("", **dict(zip(EFFECT, values, strict=True)))
