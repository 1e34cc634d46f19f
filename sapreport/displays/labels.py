"""The arms, visits and levels that a display chooses, with the labels that it gives them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import groupby

from sapreport.analyses.base import Method
from sapreport.plan.checker import Checker
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, Measure

Chosen = Mapping[str, str | None] | None


def chosen(labels: Mapping[str, str], choice: Chosen) -> dict[str, str]:
    """The chosen codes in the chosen order, or all of them, each with its label."""
    if choice is None:
        return dict(labels)
    return {code: label or labels[code] for code, label in choice.items()}


def chosen_arms(plan: Plan, choice: Chosen) -> dict[str, str]:
    """The chosen arms."""
    return chosen(plan.arms.levels, choice)


def chosen_measures(plan: Plan, names: Iterable[str], choice: Chosen) -> dict[str, str]:
    """Those of some variables or outcomes that are chosen."""
    return chosen({name: plan.measures[name].label for name in names}, choice)


def chosen_visits(plan: Plan, choice: Chosen, among: Collection[str]) -> dict[str, str]:
    """Those of the visits in `among` that are chosen, in time order."""
    wanted = among if choice is None else (*plan.expand_visits(choice), ONCE)
    return {
        visit: (choice or {}).get(visit) or plan.visit_label(visit)
        for visit in (*plan.visits, ONCE)
        if visit in among and visit in wanted
    }


def analysis_label(name: str, method: Method) -> str:
    """What reports call an analysis."""
    words = name.replace("_", " ").replace("-", " ").capitalize()
    return method.label or words + " analysis" * ("analys" not in words.lower())


def contrast_label(
    plan: Plan, pair: tuple[str, str], joint: str = " vs ", arms: Mapping[str, str] | None = None
) -> str:
    """``A vs B``, with the labels of the plan's arms or of others."""
    return joint.join((arms or plan.arms.levels)[arm] for arm in pair)


def visit_ticks(plan: Plan, visits: Mapping[str, str]) -> tuple[tuple[float, str], ...]:
    """Where visits go on a time axis: at their days if all have one, else evenly spaced."""
    days = [plan.visits[visit].day for visit in visits]
    days = [
        0 if visit == plan.baseline and day is None else day
        for visit, day in zip(visits, days, strict=True)
    ]
    known = [day for day in days if day is not None]
    positions = known if len(set(known)) == len(visits) else range(len(visits))
    return tuple(zip(positions, visits.values(), strict=True))


def check_repeated(check: Checker, measure: Measure, choice: Chosen) -> None:
    """Check that a measure has some of the chosen visits, to put on a time axis."""
    check.visits(choice)
    if not any(chosen_visits(check.plan, choice, measure.visits)):
        check.fail(f"'{measure.name}' is measured at none of this graph's visits.")


def under_headings(
    headings: Mapping[str, Collection[str]], names: Iterable[str]
) -> Iterator[tuple[str, list[str]]]:
    """Runs of the names in order, each with its heading or a blank."""
    above = {name: heading for heading, members in headings.items() for name in members}
    for heading, run in groupby(names, lambda name: above.get(name, "")):
        yield heading, list(run)


def check_headings(
    check: Checker, headings: Mapping[str, Collection[str]], names: Collection[str]
) -> None:
    """Check that headings are over outcomes that the display shows."""
    for heading, members in headings.items():
        check.at(heading).each_of(members, names, "an outcome of this display")
