"""The trials of a simulation that has several: their sizes, and the columns that each lacks."""

from collections.abc import Collection
from itertools import accumulate, pairwise

from sapreport.plan.layout import item_name
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import origins
from sapreport.plan.simulation import SimulatedTrial


def resized(trials: dict[str, SimulatedTrial], total: int | None) -> dict[str, SimulatedTrial]:
    """The trials in the same proportions, with so many participants in all."""
    ends = [0, *accumulate(trial.participants for trial in trials.values())]
    cuts = pairwise(round(end * (total or ends[-1]) / ends[-1]) for end in ends)
    return {
        name: trial.model_copy(update={"participants": stop - start})
        for (name, trial), (start, stop) in zip(trials.items(), cuts, strict=True)
    }


def lacking(plan: Plan, trial: SimulatedTrial) -> set[str]:
    """The variables that a trial lacks, and the outcomes and items that its own do not need."""
    if trial.outcomes is None:
        return set(trial.without)
    return set(trial.without) | _sources(plan, plan.outcomes) - _sources(plan, trial.outcomes)


def _sources(plan: Plan, outcomes: Collection[str]) -> set[str]:
    """Some outcomes, and the other outcomes and questionnaire items that they come from."""
    measures = (each for each in plan.measures.values() if each.name in outcomes)
    slots = origins(plan, [(each.name, visit) for each in measures for visit in each.visits])
    names, scores = {name for name, _ in slots if name not in plan.variables}, plan.scores()
    for declared in [plan.outcomes[name] for name in names if name in plan.outcomes]:
        valued = declared.utility or declared.weights
        given = valued.questionnaire if valued else None
        if given := scores[declared.score][0] if declared.score else given:
            names |= {item_name(given, item) for item in plan.instrument(given).answers}
    return names
