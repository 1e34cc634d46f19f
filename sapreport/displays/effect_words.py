"""Phrases that the footnotes of effects share: direction, source and significance level."""

from collections.abc import Iterable, Iterator

from sapreport.analyses.base import Method, analysis_of
from sapreport.errors import listed
from sapreport.plan.schema import Plan
from sapreport.results import Key


def source_of(has_fallen_back: bool) -> str:
    """The words before a model's description, which must not credit one that failed."""
    return ". The planned model, not used where a note says so, is" if has_fallen_back else ", from"


def significance_levels(plan: Plan, effects: Iterable[tuple[Key, str]]) -> Iterator[str]:
    """Name any significance level that is not the plan's. Each effect has its outcome's label."""
    alphas: dict[str, dict[str, set[float]]] = {}
    for key, label in effects:
        alpha = analysis_of(plan, key.analysis).alpha_of(plan, key.visit)
        alphas.setdefault(label, {}).setdefault(key.visit, set()).add(alpha)
    levels: dict[float, list[str]] = {}
    for label, visits in alphas.items():
        for alpha in set().union(*visits.values()) - {plan.conventions.alpha}:
            at = [plan.visit_label(visit) for visit, own in visits.items() if alpha in own]
            when = f" at {listed(at)}" if len(at) < len(visits) else ""
            shared = any(len(own) > 1 for own in visits.values())
            levels.setdefault(alpha, []).append("some analyses of " * shared + label + when)
    for alpha, labels in levels.items():
        yield f"The significance level is {100 * alpha:g}% for {listed(labels)}."


def direction(method: Method, arms: dict[str, str], pairs: Iterable[tuple[str, str]]) -> str:
    """``Differences are A minus B``, or the like."""
    first, second = "the first arm", "the second"
    if len(distinct := set(pairs)) == 1:
        first, second = (arms[arm] for arm in distinct.pop())
    if method.ratio:
        return f"Ratios are {first} over {second}"
    return f"Differences are {first} minus {second}"
