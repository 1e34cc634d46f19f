"""The `paths` diagram of a mediation analysis."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.base import analysis_of
from sapreport.analyses.methods.mediation import DECIMALS, Mediation
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import caveats, filled_in
from sapreport.displays.estimates import INTERVAL, check_analyses
from sapreport.displays.figures import PathDiagram, PathPanel
from sapreport.displays.kinds.mediation import about_mediators
from sapreport.displays.labels import chosen, contrast_label
from sapreport.displays.page import Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Contrast, Many, Text
from sapreport.plan.registry import register
from sapreport.results import Key, contrast_id

_MOST_DECIMALS = 9


@register
class Paths(DisplayKind):
    """A path diagram for each outcome, mediator and comparison of a mediation analysis."""

    kind: Literal["paths"]
    analysis: Text
    """A `mediation` analysis."""
    outcomes: Choice | None = None
    """Which of its outcomes, with any new labels. The default is all."""
    mediators: Choice | None = None
    """Which of its mediators, with any new labels. The default is all."""
    contrasts: Annotated[Many[Contrast], Field(min_length=1)] | None = None
    """Which of its comparisons. The default is all."""

    def check(self, check: Checker) -> None:
        if not check_analyses(check.at("analysis"), [self.analysis]):
            return
        method, noun = analysis_of(check.plan, self.analysis), f"in analysis '{self.analysis}'"
        if not isinstance(method, Mediation):
            check.at("analysis").fail(
                f"the {method.method} method gives no paths. Name a mediation analysis."
            )
            return
        check.at("outcomes").each_of(self.outcomes, method.outcomes, f"an outcome {noun}")
        check.at("mediators").each_of(self.mediators, method.mediators, f"a mediator {noun}")
        estimated = [contrast_id(pair) for pair in method.contrasts or check.plan.contrasts]
        wanted = map(contrast_id, self.contrasts or ())
        check.at("contrasts").each_of(wanted, estimated, f"a comparison {noun}")

    def layout(self, page: Page) -> PathDiagram:
        method = analysis_of(page.plan, self.analysis)
        assert isinstance(method, Mediation)
        layout = _Layout(self, method, about_mediators(page, self.analysis, self.mediators))
        layout.add_notes()
        return PathDiagram(tuple(layout.panels()))


@dataclass(frozen=True)
class _Layout:
    options: Paths
    method: Mediation
    page: Page

    @property
    def outcomes(self) -> dict[str, str]:
        return self.labelled(self.method.outcomes, self.options.outcomes)

    @property
    def mediators(self) -> dict[str, str]:
        return self.labelled(self.method.mediators, self.options.mediators)

    def labelled(self, names: tuple[str, ...], choice: Choice | None) -> dict[str, str]:
        return chosen({name: self.page.plan.measures[name].label for name in names}, choice)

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
        marks = "".join(map(self.page.mark, caveats(self.page, analysis, outcome)))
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
        key, pattern = key._replace(level=path), INTERVAL
        if (se := self.page.value(key, "se")) and se < 10**-DECIMALS:
            places = min(1 - math.floor(math.log10(se)), _MOST_DECIMALS)
            pattern = pattern.replace("}", f":{places}}}")
        cell = self.page.cell(pattern, key)
        return cell.text + "".join(cell.marks)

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
        labels = {(self.options.analysis, name): label for name, label in self.outcomes.items()}
        for note in filled_in(page, labels):
            page.note(note)
