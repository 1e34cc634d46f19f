"""The results behind a tipping-point plot: one pooled effect over a range of deltas."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import floor, log10
from typing import TYPE_CHECKING

import numpy as np

from sapreport.analyses.base import analysis_of, record
from sapreport.analyses.fitting import Pair
from sapreport.analyses.methods.imputation import Imputation
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import Array
from sapreport.results import Key, Result, Results, contrast_id

if TYPE_CHECKING:
    from sapreport.analyses.imputation.imputed import Imputed
    from sapreport.stats.inference import Estimate

_ROUND = (1, 2, 2.5, 5, 10)
_STEPS = 8


def _round(size: float) -> float:
    """The round number that is nearest to a positive one, in ratio."""
    choices = (each * 10.0 ** floor(log10(size)) for each in _ROUND)
    return min(choices, key=lambda choice: abs(log10(choice / size)))


@dataclass(frozen=True)
class TippingCurve:
    """A request for an effect as delta is added in `arm`, and taken from the other if `opposite`.

    Each point is under its index as the level. Under no level are `tipping_below` and
    `tipping_above`, the nearest deltas either side of 0 that change the conclusion, if any do.
    """

    display: str
    analysis: str
    outcome: str
    visit: str
    pair: Pair
    arm: str
    opposite: bool
    span: tuple[float, float] | None

    def key(self, level: int | str = "") -> Key:
        """Where the results are."""
        group, variable = contrast_id(self.pair), f"tipping.{self.display}"
        return Key(self.analysis, self.outcome, self.visit, group, variable, str(level))

    @property
    def steps(self) -> int:
        """How many steps lie between the points. If it can be, each is round and one ends at 0."""
        if self.span is None:
            return _STEPS
        low, high = self.span
        for count in (_STEPS, 10, 6, 9, 7, 12, 5, 11, 4):
            step = (high - low) / count
            if np.allclose([_round(step) / step, low / step], [1, round(low / step)]):
                return count
        return _STEPS

    def deltas(self, sd: float = 1) -> list[float]:
        """The points. Without a `span` they run to about two SDs either side of 0."""
        low, high = self.span or np.array([-1, 1]) * _STEPS / 2 * _round(sd / 2)
        shares = np.arange(self.steps + 1) / self.steps
        exact = np.round(low / (high - low) + shares, 14) * (high - low)
        return [float(f"{delta:.12g}") + 0.0 for delta in exact]

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        """The points and the tipping points, from the analysis's own imputations and model."""
        from sapreport.analyses.imputation.imputed import Imputed
        from sapreport.analyses.imputation.model import ImputationModel
        from sapreport.stats.imputation.tipping import effect_curve, tipping_point
        from sapreport.stats.inference import EstimationError

        plan, method = data.plan, analysis_of(data.plan, self.analysis)
        assert isinstance(method, Imputation)
        source = ImputationModel(self.analysis, self.outcome, method, data)
        step = analysed.at(Key(self.analysis, self.outcome)).get("fallback_step")
        imputed = Imputed(source, source.parent.ladder()[int(step.value) if step else 0])
        deltas = self.deltas(_sd(source.y[:, source.visits.index(self.visit)]))
        alpha, effects = method.alpha_of(plan, self.visit), list["Estimate | str"]()
        try:
            curve = effect_curve(lambda delta: self._refit(imputed, delta), deltas[0], deltas[-1])
            effects += map(curve, deltas)
            ends = {"tipping_below": deltas[0], "tipping_above": deltas[-1]}
            found = {name: tipping_point(curve, end, alpha) for name, end in ends.items()}
            tipping = {name: delta for name, delta in found.items() if delta is not None}
            yield from self.key().results("", significant=curve(0.0).p < alpha, **tipping)
        except EstimationError as error:
            effects = [error.cause] * len(deltas)
        for index, (delta, effect) in enumerate(zip(deltas, effects, strict=True)):
            yield from record(self.key(index), effect, method.confidence_of(plan))
            yield from self.key(index).results(delta=delta)

    def _refit(self, imputed: "Imputed", delta: float) -> "list[Estimate]":
        from sapreport.stats.inference import EstimationError

        amounts = dict.fromkeys(self.pair if self.opposite else (), -delta) | {self.arm: delta}
        effect = (self.visit, self.pair)
        sets = imputed.refits(lambda arm, _: amounts.get(arm, 0.0), [effect])[effect]
        if isinstance(sets, str):
            raise EstimationError(sets)
        return sets


def _sd(values: Array) -> float:
    """The SD of the observed values, or 1 if they have none."""
    values = values[np.isfinite(values)]
    return float(values.std(ddof=1)) if len(values) > 1 and np.ptp(values) else 1.0
