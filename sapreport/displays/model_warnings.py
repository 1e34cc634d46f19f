"""What the analyses warn of, with each message once and the outcomes that it is about."""

import math
from collections.abc import Iterator

from sapreport.analyses.base import analysis_of
from sapreport.analyses.pooled_model import REMARK
from sapreport.displays.caveats import by_accident
from sapreport.displays.page import Page
from sapreport.errors import listed
from sapreport.plan.schema import Plan
from sapreport.results import NOT_RUN, Results


def model_warnings(plan: Plan, results: Results) -> Iterator[str]:
    """A warning for each message, after the analyses and outcomes that have it."""
    remarks = {each.note for each in results if each.key.variable == REMARK}
    found: dict[str, dict[str, list[str]]] = {}
    for name, outcome, note in dict.fromkeys(_notes(plan, results)):
        # A remark that holds for only some of an outcome's fits ends by naming them in brackets.
        stems = (each for each in remarks if note.startswith(f"{each[:-1]} ("))
        stem = note if note in remarks else max(stems, key=len, default=note)
        where = note[len(stem) - 1 : -1]
        outcomes = found.setdefault(stem, {}).setdefault(name, [])
        outcomes += [f"'{outcome}'{where}"] * bool(outcome)
    for note, by_analysis in found.items():
        yield f"{_subjects(by_analysis)}: {note}"


def _notes(plan: Plan, results: Results) -> Iterator[tuple[str, str, str]]:
    for result in results:
        if result.statistic == "estimate" and math.isnan(result.value) and result.note != NOT_RUN:
            name, outcome = result.key[:2]
            what = "effects" if analysis_of(plan, name).arms_of(plan) else "results"
            yield name, outcome, f"some {what} are not estimable, as {result.note}."
    page = Page("the warnings", plan, results)
    for name in plan.analyses:
        for outcome in analysis_of(plan, name).outcomes:
            yield from ((name, outcome, note) for note in by_accident(page, name, outcome))


def _subjects(by_analysis: dict[str, list[str]]) -> str:
    """Analyses with their outcomes. Those with the same outcomes are named together."""
    alike: dict[tuple[str, ...], list[str]] = {}
    for name, outcomes in by_analysis.items():
        alike.setdefault(tuple(outcomes), []).append(f"'{name}'")
    text = "; ".join(
        f"{'analyses' if names[1:] else 'analysis'} {listed(names)}"
        + (f", {'outcomes' if outcomes[1:] else 'outcome'} {listed(outcomes)}" if outcomes else "")
        for outcomes, names in alike.items()
    )
    return text[0].upper() + text[1:]
