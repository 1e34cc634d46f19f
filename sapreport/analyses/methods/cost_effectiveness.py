"""The `cost_effectiveness` method: incremental cost, QALYs and net benefit."""

from collections.abc import Iterable
from typing import Literal

from sapreport.analyses.base import EFFECT, PLAIN
from sapreport.analyses.economics import keys
from sapreport.analyses.economics.options import EconomicOptions
from sapreport.analyses.economics.values import values_of
from sapreport.analyses.pooled import Comparison, Pair
from sapreport.derive.trial import TrialData
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result

_NAMES = {
    PLAIN: "Net monetary benefit",
    (keys.COST, ""): "Cost",
    (keys.QALYS, ""): "QALYs",
    ("", keys.REGRESSION): "Net monetary benefit, by simple regression",
}


@register
class CostEffectiveness(EconomicOptions):
    """Seemingly unrelated regressions of cost and QALYs, in one trial or several."""

    method: Literal["cost_effectiveness"]

    def run(self, name: str, data: TrialData) -> Iterable[Result]:
        from sapreport.analyses.economics.results import EconomicResults

        return EconomicResults(name, self, data)

    def analysed(self, data: TrialData, outcome: str, visit: str, pair: Pair) -> Comparison:
        return self.comparison(data, pair).among(values_of(self, data).analysed)

    def describe_effect(self, plan: Plan, level: str) -> str:
        return self.describe_regression(plan) if level == keys.REGRESSION else self.describe(plan)

    def statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return (*EFFECT, "mean_first", "sd_first", "mean_second", "sd_second", "percent_better")

    def effects_of(self, plan: Plan, outcome: str) -> tuple[tuple[str, str], ...]:
        return tuple(_NAMES)

    def effect_name(self, plan: Plan, variable: str, level: str) -> str:
        return _NAMES[variable, level]

    def quotable(self, name: str, plan: Plan) -> dict[Key, tuple[str, ...]]:
        key = Key(name, self.outcomes[0], variable=keys.COST_MODEL)
        return {key: ("r2", "n_trials")} if self.cost_model else {}

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return 3 if key.variable in (keys.QALYS, keys.COST_MODEL) and statistic != "df" else None
