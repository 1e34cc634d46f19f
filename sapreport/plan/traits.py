"""How the standard normal traits behind simulated values combine to give planted correlations.

Each name has a trait of its own at each visit, independent of all other names'. A name that is
`correlated_with` others is a regression on their traits, and its own is the residual.
"""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from sapreport.plan.expressions import Slot
from sapreport.plan.schema import Plan

DROPOUT = "(dropout)"
"""The name of the tendency to drop out."""

_LASTING_SHARE = 0.6  # of the correlation between neighbouring visits; the rest fades

Weights = dict[Slot, float]


class ImpossibleCorrelations(ValueError):
    """No variable can have all of these correlations."""


def persistence(plan: Plan) -> tuple[float, float]:
    """The share of a trait's variance that lasts, and how the rest correlates between visits."""
    correlation = plan.simulation.correlation
    lasting = _LASTING_SHARE * correlation
    return lasting, (correlation - lasting) / (1 - lasting)


@dataclass(frozen=True)
class Traits:
    """The weights that a plan's correlations come to."""

    plan: Plan
    _weights: dict[Slot, Weights] = field(default_factory=dict)

    def correlations(self, name: str) -> dict[str, float]:
        """The correlations that the plan gives a name."""
        settings = self.plan.simulation
        if name == DROPOUT:
            return settings.dropout_correlated_with
        return settings.variables[name].correlated_with if name in settings.variables else {}

    def weights(self, name: str, visit: str) -> Weights:
        """The weight of each name's own trait in this one, which has a variance of 1."""
        if (name, visit) not in self._weights:
            self._weights[name, visit] = self._regression(name, visit)
        return self._weights[name, visit]

    def _regression(self, name: str, visit: str) -> Weights:
        if not (wanted := self.correlations(name)):
            return {(name, visit): 1}
        others = [self.weights(each, self.plan.measures[each].visit_for(visit)) for each in wanted]
        among = [[self._covariance(first, second) for second in others] for first in others]
        slopes = np.linalg.solve(among, list(wanted.values()))
        if (left := 1 - slopes @ list(wanted.values())) < 1e-9:
            raise ImpossibleCorrelations
        weights: Weights = defaultdict(float, {(name, visit): float(np.sqrt(left))})
        for slope, other in zip(slopes, others, strict=True):
            for slot, weight in other.items():
                weights[slot] += slope * weight
        return dict(weights)

    def _covariance(self, first: Weights, second: Weights) -> float:
        lasting, carried = persistence(self.plan)
        total = 0.0
        for (name, visit), weight in first.items():
            visits = self.plan.measures[name].visits
            for apart, other in enumerate(visits, -visits.index(visit)):
                correlation = lasting + (1 - lasting) * carried ** abs(apart)
                total += weight * second.get((name, other), 0) * correlation
        return total
