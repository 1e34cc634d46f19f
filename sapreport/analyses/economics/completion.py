"""Completes costs and QALYs: by imputation within trials, and by a cost model between them."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from sapreport.analyses.covariates import covariates
from sapreport.analyses.economics.options import EconomicOptions
from sapreport.analyses.economics.values import EconomicValues, Validation
from sapreport.analyses.one_visit import Terms
from sapreport.derive.economics import Accrual, accrual, deaths
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import Array
from sapreport.stats.cost_model import CostModel, People, predictive_power
from sapreport.stats.imputation import Variable, impute
from sapreport.stats.inference import EstimationError

_CYCLES = 10
_NO_QALYS = "utilities were not collected from baseline to the horizon"
_NO_COSTS = "costs were not collected to the horizon"


def covariate_columns(
    method: EconomicOptions, data: TrialData, names: Iterable[str], analysed: Array
) -> Array:
    """The columns of those covariates that anyone has, with missing values filled in."""
    wanted = covariates(data.plan, dict.fromkeys(names), method.outcomes[0])
    return Terms(data, data.population(method.population), analysed).columns(wanted)


class Completion:
    """The making of one analysis's values."""

    def __init__(self, method: EconomicOptions, data: TrialData) -> None:
        self.method, self.data = method, data
        self.net = net = method.net_benefit(data.plan)
        self.cost, self.qalys = (
            accrual(data, data.plan.measures[n]) for n in (net.cost, net.qalys)
        )
        self.trial, names = method.trials(data)
        self.eligible = method.eligible(data, method.outcomes[0]) & (self.trial >= 0)
        self.eligible &= data.applies(net.cost) & data.applies(net.qalys)
        members = {name: self.eligible & (self.trial == at) for at, name in enumerate(names)}
        self.members = {name: who for name, who in members.items() if who.any()}
        self.arm = np.unique(data.arm, return_inverse=True)[1]
        self.arm_columns = 1.0 * (self.arm[:, None] == np.unique(self.arm)[1:])
        self.left_out: dict[str, str] = {}
        self.unpriced: tuple[str, ...] = ()

    def values(self) -> EconomicValues:
        """Impute within each trial, and then predict the costs that some trials lack."""
        uncosted = self._uncosted()
        validation = self._validation() if self.method.cost_model and uncosted else None
        predicting = bool(validation and validation.passed)
        if not predicting:
            self.left_out |= dict.fromkeys(uncosted, _NO_COSTS)
        sets = self.method.imputations if self.method.impute or predicting else 1
        cost, qalys = np.full((2, sets, self.data.size), np.nan)
        for name, who in self.members.items():
            if name not in self.left_out:
                cost[:, who], qalys[:, who] = (each[..., who] for each in self._totals(name, who))
        predicted = np.zeros(self.data.size, dtype=bool)
        if predicting:
            predicted = self._predict(cost, qalys, uncosted)
        analysed = ~np.isnan(cost[0] + qalys[0])
        cost[:, ~analysed] = qalys[:, ~analysed] = np.nan
        for name, who in self.members.items():
            if not analysed[who].any():
                self.left_out.setdefault(name, "nobody has both a cost and QALYs")
        seen_cost, seen_qalys = (~np.isnan(each) for each in self._observed)
        imputed = analysed & ~(seen_qalys & (seen_cost | predicted))
        left_out = {name: self.left_out[name] for name in self.members if name in self.left_out}
        return EconomicValues(
            cost, qalys, self.net.threshold, imputed, predicted, left_out, validation, self.unpriced
        )

    @cached_property
    def _observed(self) -> tuple[Array, Array]:
        return self.data.values(self.net.cost), self.data.values(self.net.qalys)

    @cached_property
    def _predictors(self) -> Array:
        return covariate_columns(self.method, self.data, self.method.predictors, self.eligible)

    def _uncosted(self) -> list[str]:
        """The trials that can give QALYs but not costs. Those without QALYs are left out."""
        has_qalys, has_costs = self.qalys.collected, self.cost.collected
        self.left_out |= {
            n: _NO_QALYS for n, who in self.members.items() if not has_qalys[who].any()
        }
        lacking = (name for name, who in self.members.items() if not has_costs[who].any())
        return [name for name in lacking if name not in self.left_out]

    def _totals(self, trial: str, who: Array) -> tuple[Array, Array]:
        """Cost and QALYs, with one trial's imputed. They are all missing if that fails."""
        if not self.method.impute:
            return self._observed
        parts = (self.cost, self.qalys)
        filled = [np.tile(each.values, (self.method.imputations, 1, 1)) for each in parts]
        arms = np.unique(self.data.arm[who]) if self.method.by_arm else ()
        try:
            for arm, group in {a: who & (self.data.arm == a) for a in arms}.items() or [("", who)]:
                self._impute(filled, group, (trial, arm))
        except EstimationError as error:
            self.left_out[trial] = f"imputation failed, because {error}"
            return np.full(self.data.size, np.nan), np.full(self.data.size, np.nan)
        return self.cost.total(filled[0]), self.qalys.total(filled[1])

    def _impute(self, filled: list[Array], who: Array, purpose: tuple[str, str]) -> None:
        """Fill in one group's costs and utilities at the visits that its totals need."""
        slots = [
            (part, sets, int(visit))
            for part, sets in zip((self.cost, self.qalys), filled, strict=True)
            for visit in np.flatnonzero((part.weights[who] > 0).any(axis=0))
        ]
        gaps = [who & (p.weights[:, v] > 0) & np.isnan(p.values[:, v]) for p, _, v in slots]
        if not np.any(gaps):
            return
        variables = [self._variable(part, visit, who) for part, _, visit in slots]
        if any(each.missing.all() for each in variables):
            raise EstimationError("a visit has no observed values")
        died = deaths(self.data) <= self.data.plan.economics.horizon
        streams = [
            self.data.random("economics", "imputation", *purpose, str(number))
            for number in range(self.method.imputations)
        ]
        others = (name for name in self.method.predictors if name != self.qalys.source.name)
        columns = covariate_columns(self.method, self.data, others, who)
        predictors = np.column_stack([self.arm_columns, died, columns])[who]
        drawn = impute(variables, predictors, streams, _CYCLES)
        for index, ((part, sets, visit), gap) in enumerate(zip(slots, gaps, strict=True)):
            sets[:, gap, visit] = drawn[:, gap[who], index] * part.alive[gap, visit]

    def _variable(self, part: Accrual, visit: int, who: Array) -> Variable:
        """A visit's values as they would be in life: death's zeros and part-periods are hidden."""
        whole = (part.weights[who, visit] > 0) & (part.alive[who, visit] == 1)
        low, high = part.source.range
        least = 0 if part is self.cost else -np.inf
        return Variable(
            np.where(whole, part.values[who, visit], np.nan),
            bounds=(least if low is None else low, np.inf if high is None else high),
            matched=self.method.impute == "matching",
        )

    def _people(self, qalys: Array) -> People:
        alive = np.minimum(deaths(self.data) / self.data.plan.economics.horizon, 1)
        columns = [np.ones(self.data.size), self.arm_columns, qalys, alive, self._predictors]
        return People(np.column_stack(columns), self.trial, self.arm)

    def _validation(self) -> Validation:
        """How well the cost of care is predicted, among those with nothing imputed."""
        assert self.method.cost_model
        cost, qalys = self._observed
        who = self.eligible & ~np.isnan(cost + qalys)
        count = len(np.unique(self.trial[who]))
        try:
            r2 = predictive_power((cost - self.cost.fixed)[who], self._people(qalys)[who])
        except EstimationError as error:
            return Validation(np.nan, count, False, str(error))
        return Validation(r2, count, r2 >= self.method.cost_model.min_r2)

    def _predict(self, cost: Array, qalys: Array, uncosted: list[str]) -> Array:
        """Draw the uncosted trials' costs into each set, and say for whom."""
        known = ~np.isnan(cost[0] + qalys[0])
        wanted = np.any([self.members[name] for name in uncosted], axis=0) & ~np.isnan(qalys[0])
        unseen = wanted & ~np.isin(self.arm, self.arm[known])
        wanted &= ~unseen
        self.unpriced = tuple(a for a in self.data.plan.arms.levels if a in self.data.arm[unseen])
        for name in uncosted:
            if unseen[self.members[name]].any() and not wanted[self.members[name]].any():
                self.left_out[name] = "no trial with costs has any of the same arms"
        try:
            for number in range(len(cost)) if wanted.any() else ():
                people = self._people(qalys[number])
                model = CostModel((cost[number] - self.cost.fixed)[known], people[known])
                random = self.data.random("economics", "cost model", str(number))
                cost[number, wanted] = model.draw(people[wanted], random) + self.cost.fixed[wanted]
        except EstimationError as error:
            self.left_out |= dict.fromkeys(uncosted, f"the cost model failed, because {error}")
            cost[:, wanted] = np.nan
            wanted[:] = False
        return np.asarray(wanted)
