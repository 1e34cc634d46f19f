"""Footnotes every display whose numbers come from a synthetic value set, whatever its kind."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from sapreport.derive.utility import synthetic_notice
from sapreport.displays.base import lay_out
from sapreport.displays.journal import Journal
from sapreport.displays.page import Page
from sapreport.displays.report import Display, Note
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import origins
from sapreport.results import Key, Result, Results


class _Watched(Results):
    """Results that remember which outcomes and variables were looked up."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.names: set[str] = set()

    def at(self, key: Key) -> Mapping[str, Result]:
        if found := super().at(key):
            self.names.update((key.outcome, key.variable))
        return found


def lay_out_with_notices(
    plan: Plan, results: Results | None, synthetic: Collection[str], journal: Journal | None = None
) -> Iterator[tuple[Display, Page]]:
    """As `lay_out`, with a note wherever one of the `synthetic` utilities is used."""
    if results is None or not synthetic:
        yield from lay_out(plan, results, journal)
        return
    watched = _Watched(results)
    for display, page in lay_out(plan, watched, journal):
        shown = [plan.measures[name] for name in watched.names if name in plan.measures]
        slots = origins(plan, [(each.name, visit) for each in shown for visit in each.visits])
        notices = {synthetic_notice(plan.utilities[name]) for name, _ in slots if name in synthetic}
        notes = (*map(Note, sorted(notices)), *display.notes)
        watched.names.clear()
        yield replace(display, notes=notes), page
