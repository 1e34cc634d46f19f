"""The `mediation` table: the direct, indirect and total effects on each outcome."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.base import CAVEAT, analysis_of
from sapreport.analyses.methods.mediation import DECIMALS, Mediation
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import caveats, filled_in
from sapreport.displays.estimates import check_analyses
from sapreport.displays.labels import chosen_measures, contrast_label
from sapreport.displays.page import Page
from sapreport.displays.patterns import with_decimals
from sapreport.displays.table import Cell, Row, Table
from sapreport.formatting import places_for
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Contrast, Many, Text
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result, Results, contrast_id

_EFFECT_TYPES = {
    "Direct effects": ("a", "direct", "b"),
    "Indirect effect": ("indirect",),
    "Total effect": ("total",),
}
_LIMITS = "{ci_low} to {ci_high}"
_COUNTS = (
    "{n} participants: {n_complete} with both mediator and outcome, {n_mediator_only} with the "
    "mediator alone, {n_outcome_only} with the outcome alone, and {n_neither} with neither, who "
    "add nothing to the estimates."
)


class MediationOptions(DisplayKind):
    """The options that choose among the models of a mediation analysis."""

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


@register
class MediationTable(MediationOptions):
    """A table of the paths of a `mediation` analysis, under a heading for each outcome."""

    kind: Literal["mediation"]
    names: dict[str, Text] = {}
    """Short names for arms, mediators and outcomes, to use on each side of the arrows."""

    def check(self, check: Checker) -> None:
        super().check(check)
        named = (*check.plan.arms.levels, *check.plan.outcomes)
        check.at("names").each_of(self.names, named, "an arm, a mediator or an outcome")

    def layout(self, page: Page) -> Table:
        method = analysis_of(page.plan, self.analysis)
        assert isinstance(method, Mediation)
        layout = _Layout(self, method, about_mediators(page, self.analysis, self.mediators))
        layout.note_model()
        rows = [row for outcome in layout.outcomes for row in layout.rows(outcome)]
        interval = f"{method.confidence_of(page.plan):g}% CI"
        labels = ("IV → DV", "Effect estimate", "Std. error", interval, "P-value")
        header = (tuple(map(Cell, labels)),)
        return Table(Cell("Effect type"), header, tuple(rows), text_columns=(1,))


def decimal_places(page: Page, path: Key) -> int:
    """A path's decimal places, which are more than usual on a scale too small for those."""
    on_its_scale = path if path.level in ("a", "b") else path._replace(level="total")
    if (se := page.value(on_its_scale, "se")) and se < 10**-DECIMALS:
        return places_for(se)
    return DECIMALS


def about_mediators(page: Page, analysis: str, shown: Collection[str] | None) -> Page:
    """The same page, blind to the caveats and covariates of mediators that it does not show."""
    method = analysis_of(page.plan, analysis)
    assert isinstance(method, Mediation)
    if page.results is None or shown is None:
        return page
    others = set(method.mediators) - set(shown)

    def is_kept(result: Result) -> bool:
        if result.key.analysis != analysis:
            return True
        if result.key.variable == CAVEAT:
            return result.statistic.partition(".")[2] not in others
        return result.key.variable not in others or result.key.variable in method.adjust

    return replace(page, results=Results(filter(is_kept, page.results)))


@dataclass(frozen=True)
class Models:
    """The mediation models that one display shows."""

    options: MediationOptions
    method: Mediation
    page: Page

    @property
    def plan(self) -> Plan:
        """The plan."""
        return self.page.plan

    @property
    def outcomes(self) -> dict[str, str]:
        """The outcomes, with their labels."""
        return chosen_measures(self.plan, self.method.outcomes, self.options.outcomes)

    @property
    def mediators(self) -> dict[str, str]:
        """The mediators, with their labels."""
        return chosen_measures(self.plan, self.method.mediators, self.options.mediators)

    def note_filled_in(self) -> None:
        """Say which missing covariates were filled in."""
        labels = {(self.options.analysis, name): label for name, label in self.outcomes.items()}
        for note in filled_in(self.page, labels):
            self.page.note(note)


@dataclass(frozen=True)
class _Layout(Models):
    options: MediationTable

    @property
    def contrasts(self) -> tuple[tuple[str, str], ...]:
        return self.options.contrasts or self.method.contrasts or self.plan.contrasts

    def name(self, measure: str) -> str:
        return self.options.names.get(measure) or (self.mediators | self.outcomes)[measure]

    def arm_name(self, pair: tuple[str, str]) -> str:
        first, second = (self.options.names.get(arm) or self.plan.arms.levels[arm] for arm in pair)
        return first if len(self.contrasts) == 1 else f"{first} vs {second}"

    def rows(self, outcome: str) -> Iterator[Row]:
        marks = tuple(map(self.page.mark, caveats(self.page, self.options.analysis, outcome)))
        several = len(self.mediators) > 1
        if several:
            yield Row(Cell(self.outcomes[outcome], marks=marks))
        for mediator, label in self.mediators.items():
            visit = self.method.visit_of(self.plan, outcome)
            model = Key(self.options.analysis, outcome, visit, variable=mediator)
            counts = self.page.mark(self.page.cell(_COUNTS, model).text)
            if several:
                yield Row(Cell(f"Mediator: {label}", marks=(counts,)), indent=1)
            else:
                yield Row(Cell(self.outcomes[outcome], marks=(*marks, counts)))
            for effect_type, paths in _EFFECT_TYPES.items():
                lines = [
                    cells for path in paths for cells in self.lines(model._replace(level=path))
                ]
                for at, cells in enumerate(lines):
                    yield Row(Cell("" if at else effect_type), cells, indent=1 + several)

    def lines(self, path: Key) -> Iterator[tuple[Cell, ...]]:
        """A path's cells for each comparison. Path b is the same in all, and is shown once."""
        estimated = self.method.contrasts_of(self.plan, path.outcome)
        keys = {p: path._replace(group=contrast_id(p)) for p in self.contrasts if p in estimated}
        target = self.name(path.variable if path.level == "a" else path.outcome)
        if path.level != "b":
            for pair, key in keys.items():
                yield (Cell(f"{self.arm_name(pair)} → {target}"), *self.numbers(key))
        elif keys:
            key = max(keys.values(), key=lambda each: self.page.value(each, "se") is not None)
            yield (Cell(f"{self.name(path.variable)} → {target}"), *self.numbers(key))

    def numbers(self, key: Key) -> list[Cell]:
        places = decimal_places(self.page, key)
        patterns = (with_decimals(each, places) for each in ("{estimate}", "{se}", _LIMITS))
        return [self.page.cell(each, key) for each in (*patterns, "{p}")]

    def note_model(self) -> None:
        method, plan, page = self.method, self.plan, self.page
        page.note_population(method.population)
        sentences = ["IV, independent variable; DV, dependent variable; CI, confidence interval."]
        if len(self.mediators) == 1:
            sentences.append(f"The mediator is {next(iter(self.mediators.values()))}.")
        difference = "the first arm minus the second"
        if len(self.contrasts) == 1:
            difference = contrast_label(plan, self.contrasts[0], " minus ")
        when = f" at {plan.visit_label(method.visit)}" if method.visit else ""
        sentences.append(f"Effects of arm are {difference}{when}, from {method.describe(plan)}.")
        page.note(" ".join(sentences))
        page.note(method.inference())
        if method.standardise:
            page.note(method.scaling(plan, self.mediators | self.outcomes))
        self.note_filled_in()
