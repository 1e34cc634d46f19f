"""Where a cost-effectiveness analysis keeps its results, and the draws that its plane needs."""

from collections.abc import Iterator
from dataclasses import dataclass

from sapreport.derive.trial import TrialData
from sapreport.results import Key, Result, Results

COST, QALYS, REGRESSION = "cost", "qalys", "regression"
ICER, PLANE, ACCEPTABILITY, DRAW = "icer", "plane", "acceptability", "draw"
TRIAL, COST_MODEL = "trial", "cost_model"
PROBABILITY = "percent_cost_effective"
DRAWS = 500
_STEPS = 60


def at_threshold(comparison: Key, threshold: float) -> Key:
    """Where a comparison's probability of being cost-effective at a threshold is."""
    return comparison._replace(variable=ACCEPTABILITY, level=f"{threshold:.12g}")


def curve_thresholds(main: float, others: list[float]) -> list[float]:
    """Even steps from 0 to twice the main threshold or the highest other, and those thresholds."""
    end = max(2 * main, *others)
    return sorted({*(end * step / _STEPS for step in range(_STEPS + 1)), *others})


@dataclass(frozen=True)
class Draws:
    """Draws of a comparison's incremental cost and QALYs from the distribution of the estimates."""

    comparison: Key

    def key(self, number: int) -> Key:
        """Where one of them is."""
        return self.comparison._replace(variable=DRAW, level=str(number + 1))

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        """The draws, if the increments were estimated."""
        from sapreport.stats.two_equations import standard_draws

        cost, qalys, plane = (
            {name: each.value for name, each in analysed.at(key).items()}
            for key in (self.comparison._replace(variable=v) for v in (COST, QALYS, PLANE))
        )
        if plane["df"] > 0:
            random = data.random("economics", "plane", self.comparison.group)
            draws = standard_draws(plane["correlation"], plane["df"], DRAWS, random)
            draws = draws * (cost["se"], qalys["se"]) + (cost["estimate"], qalys["estimate"])
            for number, (spent, gained) in enumerate(draws):
                yield from self.key(number).results(cost=spent, qalys=gained)
