"""An imputation's results: each scenario's pooled effects, from one rung of the ladder."""

from collections.abc import Iterator
from functools import partial
from math import nan

import numpy as np

from sapreport.analyses.base import caveat, record
from sapreport.analyses.fitting import Fitting
from sapreport.analyses.imputation.imputed import Imputed, Refits
from sapreport.analyses.imputation.model import NO_CHANGE, ImputationModel
from sapreport.analyses.imputation.options import POOLED, Scenario
from sapreport.analyses.linear import LinearMethod
from sapreport.results import Key, Result, contrast_id
from sapreport.stats.imputation import monte_carlo_errors, pool
from sapreport.stats.inference import Estimate

MOST_MONTE_CARLO_ERROR = 0.15
"""As a share of the standard error. The default number of imputations aims at 0.1."""
_MOST_AT_A_LIMIT = 0.05


def outcome_results(source: ImputationModel) -> list[Result]:
    """All the results of one outcome."""
    attempts: list[Imputed] = []

    def attempt(model: LinearMethod) -> Fitting:
        attempts.append(imputed := Imputed(source, model))
        for scenario in source.method.scenarios.values():
            if not imputed.observed.failure:
                _refits(imputed, scenario)
        return imputed.observed

    fitting = source.parent.descend(attempt)
    effects = list(_effects(attempts[-1]))
    ladder = fitting.ladder_results() if source.parent.fallback else []
    if fitting.step:
        sentence = source.parent.fallback_sentence(fitting)
        ladder.append(caveat(source.name, source.outcome, "fallback", sentence))
    about = [*source.results(), *attempts[-1].filled_in(), *ladder]
    return [*effects, *about, *_caveats(source, effects)]


def _amount(source: ImputationModel, scenario: Scenario, arm: str, visit: str) -> float:
    return scenario.amount(source.measure, arm, visit, source.mean_changes[visit])


def _refits(imputed: Imputed, scenario: Scenario) -> Refits:
    source, plan = imputed.source, imputed.source.data.plan
    visits = source.method.visits_of(plan, source.outcome)
    pairs = source.method.contrasts_of(plan, source.outcome)
    effects = [(visit, pair) for visit in visits for pair in pairs]
    return imputed.refits(partial(_amount, source, scenario), effects)


def _effects(imputed: Imputed) -> Iterator[Result]:
    source = imputed.source
    confidence = source.method.confidence_of(source.data.plan)
    for level, scenario in source.method.scenarios.items():
        for (visit, pair), sets in _refits(imputed, scenario).items():
            key = Key(source.name, source.outcome, visit, contrast_id(pair), level=level)
            yield from _pooled(key, sets, confidence)
            first, second = (_amount(source, scenario, arm, visit) for arm in pair)
            yield from key.results(NO_CHANGE, delta=first, delta_second=second)


def _pooled(key: Key, sets: list[Estimate] | str, confidence: float) -> list[Result]:
    if isinstance(sets, str):
        return record(key, sets, confidence) + key.results(sets, **dict.fromkeys(POOLED, nan))
    pooled = pool(sets)
    values = (pooled.within, pooled.between, pooled.riv, pooled.fmi, *monte_carlo_errors(sets))
    statistics = dict(zip(POOLED, values, strict=True))
    return record(key, pooled.effect, confidence) + key.results("", **statistics)


def _caveats(source: ImputationModel, effects: list[Result]) -> Iterator[Result]:
    se = {each.key: each.value for each in effects if each.statistic == "se"}
    errors = (each for each in effects if each.statistic == "mc_error_estimate")
    if any(each.value > MOST_MONTE_CARLO_ERROR * se[each.key] for each in errors):
        sentence = (
            f"The Monte Carlo error of an estimate is over {MOST_MONTE_CARLO_ERROR:.0%} of its "
            "standard error, so more imputations are needed."
        )
        yield caveat(source.name, source.outcome, "monte_carlo_error", sentence)
    if not source.missing.any():
        sentence = "No value was missing, so nothing was imputed and no scenario changes anything."
        yield caveat(source.name, source.outcome, "nothing_missing", sentence)
    elif source.method.bounded and _share_at_a_limit(source) > _MOST_AT_A_LIMIT:
        sentence = (
            f"Over {_MOST_AT_A_LIMIT:.0%} of the observed values are at an end of the range. "
            "Bounded draws move imputed values away from it, which can bias the effect."
        )
        yield caveat(source.name, source.outcome, "bounded", sentence)
    for each, variable in source.candidates:
        if each.name in source.method.auxiliary.include and variable.missing.all():
            sentence = f"Imputed without {each.label}, of which nobody has a value."
            yield caveat(source.name, source.outcome, f"without_{each.name}", sentence)


def _share_at_a_limit(source: ImputationModel) -> float:
    data, measure = source.data, source.measure
    values = np.concatenate([data.values(measure.name, v)[source.eligible] for v in source.visits])
    limits = [limit for limit in measure.range if limit is not None]
    return float(np.isin(values, limits).sum() / max(1, (~np.isnan(values)).sum()))
