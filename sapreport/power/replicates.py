"""One simulated trial and its analysis. Its random numbers depend only on its seed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sapreport.analyses.base import Method
from sapreport.data.dataset import Dataset
from sapreport.data.streams import stream
from sapreport.derive.trial import TrialData
from sapreport.derive.withdrawal import without_withdrawn
from sapreport.errors import DataError, SapreportError
from sapreport.parallel import spread
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.results import Key, Results, contrast_id
from sapreport.simulation.on_demand import simulate_on_demand
from sapreport.simulation.trial import simulate_trial

STATISTICS = ("estimate", "se", "ci_low", "ci_high", "p", "fallback_step", "n")
_RATIOS = [STATISTICS.index(name) for name in ("estimate", "ci_low", "ci_high")]

Simulator = Callable[[Plan, int], Dataset]


def seeds(seed: int, purpose: str, count: int) -> list[int]:
    """A seed for each replicate. Asking for more leaves the earlier ones as they are."""
    random = stream(seed, ("power", purpose), simulating=True)
    return [int(each) for each in random.integers(2**62, size=count)]


def with_settings(plan: Plan, **settings: Any) -> Plan:
    """The plan with other `simulation` settings."""
    return plan.model_copy(update={"simulation": plan.simulation.model_copy(update=settings)})


def without_effects(plan: Plan) -> Plan:
    """The plan with each planted effect set to 0, which leaves every random draw as it was."""
    variables = {
        name: each.model_copy(update={"effects": dict.fromkeys(each.effects, (0.0,))})
        for name, each in plan.simulation.variables.items()
    }
    return with_settings(plan, variables=variables)


def simulate_whole(plan: Plan, seed: int) -> Dataset:
    """Every column, of those who did not withdraw consent."""
    return without_withdrawn(plan, simulate_trial(plan, seed))


@dataclass(frozen=True)
class Experiment:
    """An analysis, and the plan that its trials are simulated from."""

    plan: Plan
    name: str
    method: Method
    simulate: Simulator = simulate_on_demand

    @cached_property
    def keys(self) -> list[Key]:
        """Each of the analysis's effects."""
        return [
            Key(self.name, outcome, visit, contrast_id(pair), *effect)
            for outcome in self.method.outcomes
            for visit in self.method.visits_of(self.plan, outcome)
            for effect in self.method.effects_of(self.plan, outcome)
            for pair in self.method.contrasts_of(self.plan, outcome)
        ]

    def replicate(self, seed: int) -> Array:
        """The `STATISTICS` of each effect in one trial. Ratios are on the log scale."""
        try:
            data = TrialData(self.plan, self.simulate(self.plan, seed), seed)
            counts = self.method.counts(self.name, data)
            results = Results([*counts, *self.method.run(self.name, data)])
        except DataError as error:
            raise SapreportError(
                f"{self.plan.path}: the simulated data break the plan's own rules "
                f"({error.problems[0]}) Give the variables involved a `mean` and `sd` under "
                "`simulation.variables`."
            ) from None
        found = np.array([_statistics(results, key) for key in self.keys])
        if self.method.ratio:
            with np.errstate(divide="ignore"):
                found[:, _RATIOS] = np.log(found[:, _RATIOS])
        return found

    def run(
        self, seeds: Sequence[int], report: Callable[[int], None] = lambda _: None
    ) -> dict[str, Array]:
        """Each statistic, with a row for each effect and a column for each replicate.

        `report` is given each replicate's index as its results arrive.
        """
        replicates: list[Array] = []
        for each in spread(self.replicate, seeds):
            report(len(replicates))
            replicates.append(each)
        found = np.array(replicates)
        return dict(zip(STATISTICS, found.T, strict=True))


def _statistics(results: Results, key: Key) -> list[float]:
    found = {name: each.value for name, each in results.at(key).items()}
    step = results.at(Key(key.analysis, key.outcome)).get("fallback_step")
    # A subgroup has counts of its own. A scenario, path or estimator shares its analysis's.
    arms = [key._replace(group=arm) for arm in key.group.split(" vs ")]
    counts = [results.at(arm).get("n") or results.at(Key(*arm[:4])).get("n") for arm in arms]
    found["fallback_step"] = step.value if step else 0
    found["n"] = sum(each.value if each else math.nan for each in counts)
    return [found.get(name, math.nan) for name in STATISTICS]
