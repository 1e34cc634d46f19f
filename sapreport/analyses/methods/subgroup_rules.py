"""The `subgroup_rules` method: who benefits most, by peeling and by recursive partitioning."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import nan
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
from pydantic import Field

from sapreport.analyses.base import EFFECT
from sapreport.analyses.pooled_model import NO_TRIAL, PooledModel, Sample
from sapreport.analyses.rule_options import Candidates, RuleOptions, part, size_id
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many
from sapreport.plan.operations import Array
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result, contrast_id

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate
    from sapreport.stats.rules.resampling import Design
    from sapreport.stats.rules.subgroups import Rule

Search = Literal["peeling", "partitioning"]
SEARCH_NAMES = {"peeling": "Peeling", "partitioning": "Recursive partitioning"}
NO_RULE = "the search found no subgroup of the smallest size that benefits more than the rest"
_STATISTICS = (
    *EFFECT,
    *("p_own", "supported", "n_inside", "percent_inside", "n_same", "percent_overlap"),
    *("apparent_inside", "apparent_rest", "apparent_difference"),
    *(f"{whom}{end}" for whom in ("inside", "rest") for end in ("", "_low", "_high")),
)


@register
class SubgroupRules(RuleOptions, PooledModel):
    """Searches for the subgroup that gains most from the first of two groups of arms."""

    outcome_types = ("continuous",)  # type: ignore[assignment]

    method: Literal["subgroup_rules"]
    searches: Annotated[Many[Search], Field(min_length=1)] = ("peeling", "partitioning")
    """The searches to make."""

    @property
    def searches_made(self) -> int:
        return len(set(self.searches))

    @property
    def plans(self) -> list[tuple[str, float]]:
        """Each search, with each least share."""
        return [(how, share) for how in dict.fromkeys(self.searches) for share in self.shares]

    def check(self, check: Checker) -> None:
        plan = check.plan
        super().check(check)
        self.check_search(check)
        for outcome in self.outcomes if check.is_clean else ():
            if plan.measures[outcome].better is None:
                check.at("outcomes", outcome).fail(
                    f"benefit needs a direction. Give '{outcome}' `better: lower` or `higher`."
                )
            visits, pairs = self.visits_of(plan, outcome), self.contrasts_of(plan, outcome)
            for visit, pair in ((visit, pair) for visit in visits for pair in pairs):
                if self.screen and (outcome, visit, pair) not in self.screened(plan):
                    where = f" at '{visit}'" * bool(visit)
                    check.at("screen").fail(
                        f"'{self.screen}' does not screen '{outcome}'{where} for "
                        f"{contrast_id(pair)}. Add it there, or leave it out here."
                    )

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return _STATISTICS

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return tuple((how, size_id(share)) for how, share in self.plans)

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        return f"{SEARCH_NAMES[variable]}, subgroups of at least {level}%"

    def effect_label(self) -> str:
        return "Cross-validated interaction"

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return 0 if statistic == "supported" else None

    def describe(self, plan: Plan) -> str:
        model = "a linear regression on treatment, subgroup and their interaction"
        return self.with_covariates(plan, model + " within trials" * bool(self.trial))

    def explain(self, plan: Plan) -> list[str]:
        ways = {
            "peeling": "Peeling, after LeBlanc and others (2005), removes about a tenth of the "
            "subgroup, or one level of a category, "
            f"at each step, on up to {self.max_variables} variables, and never for an "
            "unknown value. The rule is the step with the greatest chi-squared for interaction, "
            "less log n for each variable.",
            "partitioning": "Recursive partitioning, after Su and others (2009), splits on the "
            f"greatest chi-squared for interaction, to a depth of {self.max_variables}, with "
            "unknown values on the larger side. Splits after the first are pruned at a cost of "
            "log n each, and the rule is the leaf that benefits most.",
        }
        within = " within trials" * bool(self.trial)
        sentences = [
            *self.explain_candidates(plan),
            *(ways[how] for how in dict.fromkeys(self.searches)),
            f"Every search is repeated on {self.permutations} permutations of treatment{within}, "
            "with the overall effect taken out, and P values are adjusted for all the searches "
            "of an outcome, visit and comparison together.",
            f"In {self.folds}-fold cross-validation, each participant is classed by a rule found "
            "without them, and effects are estimated from those classes, with the variance of "
            "the interaction doubled because the folds share data.",
            "A rule is supported if its P value is significant and the whole interval of its "
            "cross-validated interaction favours the subgroup.",
        ]
        return sentences + super().explain(plan)

    def analyse(self, sample: Sample) -> Iterator[Result]:
        from sapreport.stats.inference import NotEstimable
        from sapreport.stats.rules.resampling import Design
        from sapreport.stats.rules.subgroups import find_rules

        key, data = sample.key, sample.data
        keys = [key._replace(variable=how, level=size_id(share)) for how, share in self.plans]
        if not sample.people.trials:
            yield from (result for own in keys for result in _no_rule(own, NO_TRIAL))
            return
        screened = [(key.outcome, key.visit, sample.pair)] * bool(self.screen)
        candidates = Candidates(self, data, key.outcome, sample.people.included, screened)
        yield from candidates.searched(key)
        pool, sign = sample.pool(), -1 if data.plan.measures[key.outcome].better == "lower" else 1
        design = Design(pool.trial, pool.side, pool.covariates)
        try:
            if not candidates.usable.any():
                raise NotEstimable("the screen carried no variable forward")
            effort = candidates.effort(key)
            rules = find_rules(sign * pool.y, design, candidates.grid, self.plans, effort)
        except NotEstimable as error:
            yield from (result for own in keys for result in _no_rule(own, str(error)))
            return
        account = _Account(sample, candidates, design, pool.y, sign, {})
        for own, rule in zip(keys, rules, strict=True):
            yield from account.of(own, rule)


def _no_rule(key: Key, cause: str) -> list[Result]:
    return key.results(cause, **dict.fromkeys(_STATISTICS, nan) | {"supported": 0})


@dataclass(frozen=True, eq=False)
class _Account:
    """The results of one comparison's rules. `sign` is 1 if a higher outcome is better."""

    sample: Sample
    candidates: Candidates
    design: "Design"
    y: Array
    sign: int
    fitted: "dict[bytes, dict[str, Estimate | str]]"

    def effects(self, inside: Array) -> "dict[str, Estimate | str]":
        from sapreport.stats.rules.subgroups import subgroup_effects

        if (who := inside.tobytes()) not in self.fitted:
            self.fitted[who] = subgroup_effects(self.y, self.design, inside)
        return self.fitted[who]

    def of(self, key: Key, rule: "Rule") -> Iterator[Result]:
        from sapreport.stats.rules.subgroups import held_out_effects

        if not np.isfinite(rule.found.statistic[0]):
            yield from _no_rule(key, NO_RULE)
            return
        yield from self.box(key, rule.found.box[0])
        honest, method = held_out_effects(self.y, self.design, rule.held_out), self.sample.method
        for whom in ("inside", "rest"):
            found = {each.statistic: each for each in self.sample.record(key, honest[whom])}
            for end, name in (("", "estimate"), ("_low", "ci_low"), ("_high", "ci_high")):
                yield Result(key, whom + end, found[name].value, found[name].note)
        difference = honest["difference"]
        yield from (each for each in self.sample.record(key, difference) if each.statistic != "p")
        level = method.confidence_of(self.sample.data.plan) / 100
        holds_up = not isinstance(difference, str) and all(
            self.sign * limit > 0 for limit in difference.interval(level)
        )
        yield from key.results(
            p=rule.p,
            p_own=rule.p_own,
            supported=holds_up and rule.p <= method.alpha_of(self.sample.data.plan, key.visit),
            n_same=rule.same,
            percent_overlap=100 * rule.overlap,
        )
        for number, box in rule.found.working.items():
            own = part(key, "step" if key.variable == "peeling" else "node", number)
            yield from self.box(own, box)
            yield from own.results(chosen=np.array_equal(box, rule.found.box[0]))

    def box(self, key: Key, box: Array) -> Iterator[Result]:
        """A box's conditions, size and apparent effects. One of everyone has no rest."""
        inside = self.candidates.grid.holds(box)
        yield from self.candidates.conditions(key, box)
        yield from key.results(n_inside=inside.sum(), percent_inside=100 * inside.mean())
        for whom, effect in self.effects(inside).items():
            if whom == "inside" or not inside.all():
                cause, value = (effect, nan) if isinstance(effect, str) else ("", effect.estimate)
                yield from key.results(cause, **{f"apparent_{whom}": value})
