"""What options come to where their defaults depend on the rest of the plan.

With these, `contrasts: A vs B` in a trial of two arms is seen to be a default written out.
"""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from sapreport.analyses.base import analysis_of
from sapreport.analyses.linear import LinearMethod, Step
from sapreport.locking.tree import UNSET, Path
from sapreport.plan.schema import Plan

Meanings = Iterator[tuple[Path, dict[str, Any]]]

_OF_A_RUNG = tuple(key for key in Step.model_fields if key not in ("label", "drop"))


def meanings(plan: Plan) -> dict[Path, dict[str, Any]]:
    """The meanings of options, by the place of the part that has them."""
    return dict([*_design(plan), *_measures(plan), *_analyses(plan), *_displays(plan)])


def unset(part: BaseModel) -> set[str]:
    """The options that are left out, where writing their defaults would mean something else."""
    keys = _OF_A_RUNG if isinstance(part, Step) else ("arm_cells",) if _is_effects(part) else ()
    return set(keys) - part.model_fields_set


def _is_effects(part: BaseModel) -> bool:
    return getattr(part, "kind", "") == "effects" and type(part).__module__.startswith("sapreport.")


def _design(plan: Plan) -> Meanings:
    arms = plan.arms
    yield ("arms",), {"contrasts": arms.pairs, "ratio": arms.ratio or (1,) * len(arms.levels)}
    for name in plan.visits:
        yield ("visits", name), {"label": plan.visit_label(name), "code": plan.visit_code(name)}
    for name, given in plan.questionnaires.items():
        visits, instrument = plan.expand_visits(given.visits), given.instrument or name
        among = given.arms or tuple(arms.levels)
        yield ("questionnaires", name), {"instrument": instrument, "visits": visits, "arms": among}
    for name, rules in plan.instruments.items():
        for part, score in rules.scores.items():
            yield ("instruments", name, "scores", part), {"max_missing": rules.allowance(score)}


def _measures(plan: Plan) -> Meanings:
    for measure in plan.measures.values():
        if measure.aspect:
            continue
        means: dict[str, Any] = {"label": measure.label, "type": measure.type}
        means |= {"visits": [visit for visit in measure.visits if visit], "arms": measure.arms}
        if measure.is_read:
            table = plan.data.tables[measure.table]
            is_wide = any(measure.visits) and table.visit is None
            column = measure.declared.column or measure.name + "_{visit}" * is_wide
            means |= {"table": measure.table, "column": column}
        yield measure.place, means


def _analyses(plan: Plan) -> Meanings:
    for name in plan.analyses:
        method = analysis_of(plan, name)
        visits = (visit for each in method.outcomes for visit in method.visits_of(plan, each))
        means = {
            "outcomes": method.outcomes,
            "visits": [visit for visit in plan.expand_visits(visits) if visit],
            "population": method.population,
            "contrasts": method.contrasts or plan.contrasts,
            "alpha": method.alpha_of(plan),
            "alpha_at": plan.expand_visits(method.alpha_at),
            "confidence": method.confidence_of(plan),
        }
        yield ("analyses", name), means
        for step, model in enumerate(method.ladder() if isinstance(method, LinearMethod) else ()):
            rung = {key: getattr(model, key, None) for key in _OF_A_RUNG}
            if step:
                yield ("analyses", name, "fallback", str(step)), rung


def _displays(plan: Plan) -> Meanings:
    for name, declared in plan.displays.items():
        display: Any = declared
        if hasattr(display, "analysis_name"):
            yield ("displays", name), {"analysis": display.analysis_name(plan)}
        elif _is_effects(display):
            outcomes = [o for each in display.analysis for o in analysis_of(plan, each).outcomes]
            has_means = not any(plan.measures[outcome].levels for outcome in outcomes)
            cells = display.arm_cells if has_means or not unset(display) else UNSET
            yield ("displays", name), {"arm_cells": cells}
