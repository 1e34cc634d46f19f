"""Runs the replicates, and measures how each effect's estimate, interval and test behave."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from sapreport.analyses.base import Method, analysis_of
from sapreport.errors import SapreportError, listed, suggest
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.power.replicates import (
    Experiment,
    seeds,
    simulate_whole,
    with_settings,
    without_effects,
)
from sapreport.power.truth import Truth, true_values
from sapreport.results import Key
from sapreport.simulation.cohort import Cohort
from sapreport.stats.performance import Measured, empirical_se, mean, model_se, share

_NEEDED = ("estimate", "ci_low", "ci_high", "p")
_PROGRESS_STEPS = 5


@dataclass(frozen=True)
class Performance:
    """How one effect's analysis behaves. Ratios are on the log scale, and shares are of 1."""

    key: Key
    alpha: float
    measures: dict[str, Measured]


@dataclass(frozen=True)
class Study:
    """What was simulated, and what came of it."""

    plan: Plan
    analysis: str
    participants: int
    replicates: int
    seed: int
    effects: tuple[Performance, ...]
    warnings: tuple[str, ...]


def simulate_power(
    plan: Plan,
    analysis: str | None = None,
    outcomes: Collection[str] = (),
    replicates: int = 1000,
    participants: int | None = None,
    seed: int | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Study:
    """Simulate an analysis, by default the plan's first, with its effects and without them."""
    name, method = _chosen(plan, analysis)
    method = _limited(method, outcomes)
    seed = plan.seed if seed is None else seed
    size = participants or Cohort(plan, seed).size
    plan, chosen = with_settings(plan, participants=size), seeds(seed, "replicates", replicates)
    experiment = _quickest(Experiment(plan, name, method), chosen[0])
    progress("Finding the true effects")
    truths = true_values(experiment, seed)
    planted = experiment.run(chosen, _counter(replicates, "With the effects", progress))
    null = replace(experiment, plan=without_effects(plan))
    removed = null.run(chosen, _counter(replicates, "Without the effects", progress))
    effects = []
    for row, (key, truth) in enumerate(zip(experiment.keys, truths, strict=True)):
        own, own_null = ({s: each[row] for s, each in run.items()} for run in (planted, removed))
        alpha = method.threshold_of(plan, key)
        effects.append(Performance(key, alpha, _measures(own, own_null, truth, alpha)))
    warnings = tuple(_warnings(experiment, truths))
    return Study(plan, name, size, replicates, seed, tuple(effects), warnings)


def _chosen(plan: Plan, name: str | None) -> tuple[str, Method]:
    if not plan.analyses:
        raise SapreportError(f"{plan.path}: there is no analysis to simulate. Add `analyses`.")
    if plan.simulation.trials:
        raise SapreportError(f"{plan.path}: power is of one trial. Remove `simulation.trials`.")
    name = next(iter(plan.analyses)) if name is None else name
    if name not in plan.analyses:
        raise SapreportError(f"There is no analysis '{name}'. {suggest(name, plan.analyses)}")
    method = analysis_of(plan, name)
    if not set(_NEEDED) <= set(method.statistics_of(plan)) or not (
        Experiment(plan, name, method).keys
    ):
        raise SapreportError(
            f"'{name}' gives no comparison of arms with an interval and a P value, so it has no "
            "power. Choose another with --analysis."
        )
    return name, method


def _limited(method: Method, outcomes: Collection[str]) -> Method:
    for outcome in outcomes:
        if outcome not in method.outcomes:
            hint = suggest(outcome, method.outcomes)
            raise SapreportError(f"'{outcome}' is not an outcome of that analysis. {hint}")
    kept = tuple(each for each in method.outcomes if each in outcomes or not outcomes)
    return method.model_copy(update={"outcomes": kept})


def _quickest(experiment: Experiment, seed: int) -> Experiment:
    """The experiment, simulating only what is read if that changes nothing in a first trial."""
    whole = replace(experiment, simulate=simulate_whole)
    same = np.array_equal(experiment.replicate(seed), whole.replicate(seed), equal_nan=True)
    return experiment if same else whole


def _counter(count: int, what: str, progress: Callable[[str], None]) -> Callable[[int], None]:
    def report(index: int) -> None:
        if index % math.ceil(count / _PROGRESS_STEPS) == 0:
            progress(f"{what}: trial {index + 1} of {count}")

    return report


def _fitted(found: dict[str, Array]) -> Array:
    return np.asarray(np.isfinite([found[name] for name in _NEEDED]).all(axis=0))


def _measures(
    found: dict[str, Array], null: dict[str, Array], truth: Truth, alpha: float
) -> dict[str, Measured]:
    """A trial with no estimate is not significant, and counts for nothing in bias or coverage."""
    fitted, true = _fitted(found), truth.effect
    estimates, average = found["estimate"][fitted], mean(found["estimate"][fitted])
    covered = (found["ci_low"] <= true.value) & (true.value <= found["ci_high"])
    return {
        "n_analysed": mean(found["n"]),
        "true_value": true,
        "power": share(fitted & (found["p"] < alpha)),
        "type_1_error": share(_fitted(null) & (null["p"] < alpha))
        if truth.has_null
        else Measured(),
        "bias": Measured(average.value - true.value, math.hypot(average.mcse, true.mcse)),
        "empirical_se": empirical_se(estimates),
        "model_se": model_se(found["se"][fitted]),
        "coverage": Measured() if math.isnan(true.value) else share(covered[fitted]),
        "failed": share(~fitted),
        "fallback": share(fitted & (found["fallback_step"] > 0)),
        "failed_without_effects": share(~_fitted(null)),
    }


def _warnings(experiment: Experiment, truths: list[Truth]) -> Iterator[str]:
    plan, by_outcome = experiment.plan, dict[str, list[Truth]]()
    for key, truth in zip(experiment.keys, truths, strict=True):
        by_outcome.setdefault(key.outcome, []).append(truth)
    if none := [o for o, own in by_outcome.items() if all(each.effect.value == 0 for each in own)]:
        yield (
            f"The simulation gives {listed(none)} no effect, so power there is only the type I "
            "error. Plant one with `effects` under `simulation.variables`."
        )
    if kept := [o for o, own in by_outcome.items() if not all(each.has_null for each in own)]:
        yield (
            f"Some effects on {listed(kept)} are not 0 even with every planted effect removed, so "
            "they have no type I error."
        )
    if utilities := [outcome for outcome in by_outcome if outcome in plan.utilities]:
        yield f"The values of {listed(utilities)} are from a synthetic value set."
