"""The `paths` diagram of a mediation analysis."""

from collections.abc import Iterator
from typing import Literal

from sapreport.analyses.base import analysis_of
from sapreport.analyses.methods.mediation import Mediation
from sapreport.displays.caveats import caveats
from sapreport.displays.estimates import INTERVAL
from sapreport.displays.figures import PathDiagram, PathPanel
from sapreport.displays.kinds.mediation import (
    MediationOptions,
    Models,
    about_mediators,
    decimal_places,
)
from sapreport.displays.labels import contrast_label
from sapreport.displays.page import Page
from sapreport.displays.patterns import with_decimals
from sapreport.plan.registry import register
from sapreport.results import Key, contrast_id


@register
class Paths(MediationOptions):
    """A path diagram for each outcome, mediator and comparison of a mediation analysis."""

    kind: Literal["paths"]

    def layout(self, page: Page) -> PathDiagram:
        method = analysis_of(page.plan, self.analysis)
        assert isinstance(method, Mediation)
        layout = _Layout(self, method, about_mediators(page, self.analysis, self.mediators))
        layout.add_notes()
        return PathDiagram(tuple(layout.panels()))


class _Layout(Models):
    def panels(self) -> Iterator[PathPanel]:
        for outcome in self.outcomes:
            estimated = self.method.contrasts_of(self.page.plan, outcome)
            pairs = [pair for pair in self.options.contrasts or estimated if pair in estimated]
            yield from (self.panel(outcome, m, pair) for m in self.mediators for pair in pairs)

    def panel(self, outcome: str, mediator: str, pair: tuple[str, str]) -> PathPanel:
        plan, analysis = self.page.plan, self.options.analysis
        key = Key(
            analysis, outcome, self.method.visit_of(plan, outcome), contrast_id(pair), mediator
        )
        marks = "".join(self.page.marks(caveats(self.page, analysis, outcome)))
        return PathPanel(
            cause=contrast_label(plan, pair),
            mediator=self.box(mediator, self.mediators[mediator]),
            outcome=self.box(outcome, self.outcomes[outcome]) + marks,
            to_mediator=f"a = {self.effect(key, 'a')}",
            from_mediator=f"b = {self.effect(key, 'b')}",
            direct=f"Direct = {self.effect(key, 'direct')}",
            beneath=(
                f"Indirect (a × b) = {self.effect(key, 'indirect')}",
                f"Total = {self.effect(key, 'total')}",
            ),
        )

    def box(self, name: str, label: str) -> str:
        when = self.page.plan.visit_label(self.method.visit_of(self.page.plan, name))
        return f"{label}, {when}" if when else label

    def effect(self, key: Key, path: str) -> str:
        """An estimate and its limits, with more decimal places where its SE needs them."""
        key = key._replace(level=path)
        pattern = with_decimals(INTERVAL, decimal_places(self.page, key))
        return self.page.cell(pattern, key).marked_text

    def add_notes(self) -> None:
        page, method, plan = self.page, self.method, self.page.plan
        page.note_population(method.population)
        page.note(
            f"Estimates ({method.confidence_of(plan):g}% confidence intervals) are from "
            f"{method.describe(plan)}. Effects of allocation are the first arm minus the second. "
            "Path a is its effect on the mediator, and path b is the difference in the outcome "
            f"for each {'SD' if method.standardise else 'unit'} of the mediator."
        )
        if scaling := method.scaling(plan, self.mediators | self.outcomes):
            page.note(scaling)
        self.note_filled_in()
