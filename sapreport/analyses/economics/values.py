"""Each participant's cost, QALYs and net benefit, as a cost-effectiveness analysis has them."""

from dataclasses import dataclass, field, replace

import numpy as np

from sapreport.analyses.base import analysis_of
from sapreport.analyses.economics.options import EconomicOptions
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import Array


@dataclass(frozen=True)
class Validation:
    """The cost model's leave-one-trial-out R-squared, or the cause for there being none."""

    r2: float
    n_trials: int
    passed: bool
    cause: str = ""


@dataclass(frozen=True, eq=False)
class EconomicValues:
    """Costs and QALYs as sets by participants, with NaN for anyone who is not analysed.

    There is one set unless values are imputed or predicted.

    Attributes
    ----------
    imputed, predicted
        Who has a utility or cost imputed, and who has a cost from the cost model.
    left_out
        Why each trial with nobody analysed has nobody, by its code.
    validation
        How well the cost model predicts, if some trial needs it.
    unpriced
        The arms whose costs it cannot predict, because no trial with costs has them.
    """

    cost: Array
    qalys: Array
    threshold: float
    imputed: Array
    predicted: Array
    left_out: dict[str, str] = field(default_factory=dict)
    validation: Validation | None = None
    unpriced: tuple[str, ...] = ()

    @property
    def net_benefit(self) -> Array:
        """Net monetary benefit at the threshold."""
        return np.asarray(self.threshold * self.qalys - self.cost)

    @property
    def analysed(self) -> Array:
        """Who has both a cost and QALYs."""
        return np.asarray(~np.isnan(self.cost[0]))

    def mean(self) -> "EconomicValues":
        """One set, of each participant's means. It understates the uncertainty of imputation."""
        cost, qalys = (each.mean(axis=0, keepdims=True) for each in (self.cost, self.qalys))
        return replace(self, cost=cost, qalys=qalys)


def analysed_values(data: TrialData, analysis: str) -> EconomicValues:
    """The values that one of the plan's `cost_effectiveness` analyses uses."""
    method = analysis_of(data.plan, analysis)
    assert isinstance(method, EconomicOptions)
    return values_of(method, data)


def values_of(method: EconomicOptions, data: TrialData) -> EconomicValues:
    """The values under these options, which are worked out once for each data set."""
    from sapreport.analyses.economics.completion import Completion

    key = (EconomicValues, method.model_dump_json())
    if key not in data.kept:
        data.kept[key] = Completion(method, data).values()
    values = data.kept[key]
    assert isinstance(values, EconomicValues)
    return values
