"""The `economic_rules` method: who should have which treatment, for the best total."""

from collections.abc import Iterator
from math import nan
from typing import TYPE_CHECKING, Annotated, Literal, Self

import numpy as np
from pydantic import Field

from sapreport.analyses.base import analysis_of, caveat
from sapreport.analyses.covariates import covariates
from sapreport.analyses.economics.options import EconomicOptions
from sapreport.analyses.economics.values import values_of
from sapreport.analyses.one_visit import Terms
from sapreport.analyses.pooled import Pair
from sapreport.analyses.rule_options import (
    Candidates,
    RuleOptions,
    Share,
    check_parent,
    part,
    size_id,
)
from sapreport.derive.trial import TrialData
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Contrast, Many, Text
from sapreport.plan.operations import Array, is_among
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result

if TYPE_CHECKING:
    from sapreport.stats.rules.allocation import Allocation
    from sapreport.stats.rules.resampling import Design

Objective = Literal["net_benefit", "qalys", "cost"]
_STATISTICS = (
    *("estimate", "se", "ci_low", "ci_high", "p", "apparent", "supported", "percent_agreement"),
    *("n_orders", "n_orders_differing", "percent_most_differing", "least_apparent"),
    "greatest_apparent",
)
_INHERITED = ("outcomes", "visits", "population", "contrasts", "trial", "adjust")
_NO_TRIAL = "no trial has anyone to analyse on two of the treatments"
_UNUSED = "nobody analysed had one of the treatments in a trial with another"


@register
class EconomicRules(RuleOptions):
    """Peeling that allocates treatments for the most net benefit or QALYs, or the least cost."""

    counted = "with costs and QALYs, in a trial that has two of the treatments"

    method: Literal["economic_rules"]
    analysis: Text
    """The `cost_effectiveness` analysis that gives the people, values, trial and covariates."""
    treatments: Annotated[Many[str], Field(min_length=2, max_length=5)]
    """The arms or groups of arms to choose among, in the order of comparison: usual care first."""
    objectives: Annotated[Many[Objective], Field(min_length=1)] = ("net_benefit", "qalys", "cost")
    """What to optimise, each by a rule of its own."""
    min_sizes: Annotated[Many[Share], Field(min_length=1)] = (0.1,)
    """The smallest shares of those analysed that a treatment may go to, if it goes to any."""
    outcomes: Many[str] = ()
    """Taken from `analysis`, as are `visits`, `population`, `trial` and `adjust`."""
    contrasts: Many[Contrast] | None = None
    """Not used: see `treatments`."""

    def resolved(self, plan: Plan) -> Self:
        if not isinstance(plan.analyses.get(self.analysis), EconomicOptions):
            return self
        parent = self.parent(plan)
        taken = {key: getattr(parent, key) for key in _INHERITED}
        taken |= {
            key: getattr(self, key) or getattr(parent, key) for key in ("alpha", "confidence")
        }
        return self.model_copy(update=taken | {"adjust": parent.all_covariates})

    def parent(self, plan: Plan) -> EconomicOptions:
        """Its cost-effectiveness analysis."""
        parent = analysis_of(plan, self.analysis)
        assert isinstance(parent, EconomicOptions)
        return parent

    def check(self, check: Checker) -> None:
        plan, here = check.plan, check.at("treatments")
        for key in (key for key in (*_INHERITED, "alpha_at") if key in self.model_fields_set):
            check.at(key).fail("`analysis` and `treatments` settle this. Remove it.")
        nodes = list(here.each_of(self.treatments, plan.arms.nodes, "an arm or a group of arms"))
        arms = [arm for node in nodes for arm in plan.arms.leaves(node)]
        if shared := [f"'{arm}'" for arm in dict.fromkeys(arms) if arms.count(arm) > 1]:
            here.fail(f"more than one has {listed(shared)}. Name groups that share no arm.")
        here = check.at("analysis")
        if not here.one_of(self.analysis, plan.analyses, "an analysis"):
            return
        if not check_parent(here, self.analysis, "cost_effectiveness"):
            return
        if self.parent(plan).by_arm:
            here.fail(
                "imputing each arm separately copies chance interactions into the imputed values, "
                "so P values would be too small. Name an analysis without `by_arm`."
            )
        self.resolved(plan).check_search(check)

    def screened_outcomes(self, plan: Plan, outcome: str) -> tuple[str, ...]:
        return screen.outcomes if (screen := self.moderators(plan)) else ()

    def contrasts_of(self, plan: Plan, outcome: str) -> tuple[Pair, ...]:
        return ()

    def arms_of(self, plan: Plan) -> dict[str, str]:
        return {}

    def keys(self, name: str, objective: str) -> list[Key]:
        """Where an objective's rule is, for each least share."""
        return [Key(name, self.outcomes[0], "", "", objective, size_id(s)) for s in self.shares]

    def quotable(self, name: str, plan: Plan) -> dict[Key, tuple[str, ...]]:
        return {key: _STATISTICS for each in self.objectives for key in self.keys(name, each)}

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return 4 if key.variable == "qalys" and statistic != "supported" else 0

    def describe(self, plan: Plan) -> str:
        labels = [each.label for each in covariates(plan, self.adjust, self.outcomes[0])]
        model = "a linear regression on treatment" + " within trials" * bool(self.trial)
        return model + f" (covariates: {'; '.join(labels)})" * bool(labels)

    def explain(self, plan: Plan) -> list[str]:
        first, second, *later = (plan.arms.nodes[node] for node in self.treatments)
        aims = {"net_benefit": "most net benefit", "qalys": "most QALYs", "cost": "least cost"}
        sought = listed((f"the {aims[each]}" for each in dict.fromkeys(self.objectives)), "or")
        sentences = [
            f"A rule allocates everyone for {sought} in total.",
            *self.explain_candidates(plan),
            f"Everyone starts on {second}, and peeling moves about a tenth of them, or one level "
            f"of a category, at each step to {first}, "
            f"on up to {self.max_variables} variables and never for an unknown value.",
            "The best step is kept, unless it is better to move nobody or everybody.",
        ]
        if later:
            then = ", and then to ".join(later)
            sentences.append(f"Each treatment’s people are then peeled in the same way to {then}.")
        sentences += [
            "The sequence is repeated with the treatments in every other order.",
            "The gain over the best single treatment for all is tested by repeating the search on "
            f"{self.permutations} permutations of treatment{' within trials' * bool(self.trial)} "
            f"that keep the overall effects, and estimated, with an interval, by "
            f"{self.folds}-fold cross-validation.",
            "A rule is supported if its P value is significant and that interval is above 0.",
        ]
        return sentences + [
            "The search uses each participant’s mean over the imputed or predicted values, and "
            "intervals allow for their variance."
        ] * bool(self.parent(plan).impute or self.parent(plan).cost_model)

    def allocated(self, data: TrialData) -> tuple[Array, Array, Array]:
        """Who is analysed, and everyone's trial and place in `treatments`."""
        trial, arm = self.trials(data)[0], np.full(data.size, -1)
        for at, node in enumerate(self.treatments):
            arm[is_among(data.arm, data.plan.arms.leaves(node))] = at
        rows = values_of(self.parent(data.plan), data).analysed & data.population(self.population)
        rows &= (arm >= 0) & (trial >= 0)
        comparing = [t for t in np.unique(trial[rows]) if np.ptp(arm[rows & (trial == t)])]
        return rows & np.isin(trial, comparing), trial, arm

    def counts(self, name: str, data: TrialData) -> Iterator[Result]:
        rows, trial, arm = self.allocated(data)
        key = Key(name, self.outcomes[0])
        yield from key.results(n=rows.sum(), n_trials=len(set(trial[rows])))
        for at, node in enumerate(self.treatments):
            yield from key._replace(group=node).results(n=np.sum(rows & (arm == at)))

    def _design(self, data: TrialData, rows: Array, trial: Array, arm: Array) -> "Design":
        from sapreport.stats.rules.resampling import Design

        found = covariates(data.plan, self.adjust, self.outcomes[0])
        matrix = Terms(data, rows, rows).columns(found)[rows]
        return Design(np.unique(trial[rows], return_inverse=True)[1], arm[rows], matrix)

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        from sapreport.stats.inference import NotEstimable
        from sapreport.stats.rules.allocation import Valuer, find_allocations

        outcome, (rows, trial, arm) = self.outcomes[0], self.allocated(data)
        values = values_of(self.parent(data.plan), data)
        sets = {"net_benefit": values.net_benefit, "qalys": values.qalys, "cost": -values.cost}
        candidates = Candidates(self, data, outcome, rows, self.screened(data.plan))
        yield from candidates.searched(Key(name, outcome))
        yield from self._filled_in(name, data, rows)
        for objective in dict.fromkeys(self.objectives):
            keys = self.keys(name, objective)
            try:
                if len(set(arm[rows])) < len(self.treatments):
                    raise NotEstimable(_UNUSED if rows.any() else _NO_TRIAL)
                valuer = Valuer(self._design(data, rows, trial, arm), len(self.treatments))
                effort = candidates.effort(keys[0]._replace(level=""))
                own = sets[objective][:, rows]
                found = find_allocations(own, valuer, candidates.grid, self.shares, effort)
            except NotEstimable as error:
                nothing = dict.fromkeys(_STATISTICS, nan) | {"supported": 0}
                yield from (each for key in keys for each in key.results(str(error), **nothing))
                continue
            for key, allocation in zip(keys, found, strict=True):
                yield from self._gains(key, data.plan, allocation)
                yield from self._rule(key, candidates, allocation)

    def _filled_in(self, name: str, data: TrialData, rows: Array) -> Iterator[Result]:
        for each in covariates(data.plan, self.adjust, self.outcomes[0]) if rows.any() else ():
            n, key = each.missing(data)[rows].sum(), Key(name, self.outcomes[0], variable=each.name)
            if n == rows.sum():
                sentence = f"Not adjusted for {each.label}, which nobody analysed has."
                yield caveat(*key[:2], each.name, sentence)
            else:
                yield from key.results(n_imputed=n, n_imputed_analysed=n)

    def _gains(self, key: Key, plan: Plan, found: "Allocation") -> Iterator[Result]:
        """Gains for each person over the best single treatment. For cost they are savings."""
        honest, (gains, differing) = found.held_out, np.array(list(found.orders.values())).T
        low, high = honest.interval(self.confidence_of(plan) / 100)
        yield from key.results(
            estimate=honest.estimate,
            se=honest.se,
            ci_low=low,
            ci_high=high,
            p=found.p,
            apparent=found.gain,
            supported=found.p <= self.alpha_of(plan) and low > 0,
            percent_agreement=100 * found.agreement,
            n_orders=len(gains),
            n_orders_differing=int(np.count_nonzero(differing)),
            percent_most_differing=100 * differing.max(),
            least_apparent=gains.min(),
            greatest_apparent=gains.max(),
        )
        for order, (gain, changed) in found.orders.items():
            own = part(key, "order", ", ".join(self.treatments[at] for at in order))
            yield from own.results(apparent=gain, percent_differing=100 * changed)

    def _rule(self, key: Key, candidates: Candidates, found: "Allocation") -> Iterator[Result]:
        """How many have each treatment, and the moves that anybody makes, with who stays."""
        for at, node in enumerate(self.treatments):
            given = found.given == at
            yield from key._replace(group=node).results(
                n_given=given.sum(), percent_given=100 * given.mean(), best=at == found.best
            )
        for number, move in enumerate((m for m in found.moves if m.moved.any()), 1):
            own, n = part(key, "move", number), move.moved.sum()
            yield from own.results(n_moved=n, all=not move.box.any())
            yield from own._replace(group=self.treatments[move.source]).results(source=1)
            yield from own._replace(group=self.treatments[move.target]).results(target=1)
            yield from candidates.conditions(own, move.box[0]) if move.box.any() else ()
