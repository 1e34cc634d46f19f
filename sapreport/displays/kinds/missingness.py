"""The `missingness` table: a screen of what predicts being missing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.covariates import BASELINE, Covariate, check_adjust
from sapreport.analyses.missingness import Screen, predictor, reference_level
from sapreport.analyses.summary import Group, Summary
from sapreport.displays.base import DisplayKind
from sapreport.displays.header import spanning_header
from sapreport.displays.labels import chosen_measures, chosen_visits
from sapreport.displays.page import NOT_APPLICABLE, Page
from sapreport.displays.patterns import with_decimals
from sapreport.displays.table import Cell, Row, Table
from sapreport.formatting import places_for
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Many
from sapreport.plan.layout import ARM
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key

_MOST_DECIMALS = 6


class MissingnessOptions(DisplayKind):
    """The options that choose what may be missing."""

    outcomes: Choice
    """The outcomes or variables that may be missing, with any new labels."""
    visits: Choice = {"follow-up": None}
    """Which visits, with any new labels."""
    population: str | None = None
    """Limit it to a population."""

    def labels(self, plan: Plan) -> dict[str, str]:
        """The outcomes, with their labels."""
        return chosen_measures(plan, self.outcomes, self.outcomes)

    def visits_of(self, plan: Plan, outcome: str) -> dict[str, str]:
        """An outcome's chosen visits, with their labels."""
        return chosen_visits(plan, self.visits, plan.measures[outcome].visits)

    def check(self, check: Checker) -> None:
        check.at("population").population(self.population)
        if "visits" in self.model_fields_set:
            check.at("visits").visits(self.visits)
        for name in self.outcomes:
            here = check.at("outcomes", name)
            if here.measure(name) and check.is_clean and not self.visits_of(check.plan, name):
                here.fail(f"'{name}' is measured at none of these visits. Change `visits`.")


@register
class Missingness(MissingnessOptions):
    """A table of each baseline variable's odds ratio and P for being missing an outcome."""

    kind: Literal["missingness"]
    predictors: Annotated[Many[str], Field(min_length=1)]
    """The baseline variables. `baseline` is each outcome's own, and `arm` is the arm."""

    def check(self, check: Checker) -> None:
        super().check(check)
        plan, here = check.plan, check.at("predictors")
        check_adjust(here, [name for name in self.predictors if name != ARM], ())
        if not check.is_clean:
            return
        for name in self.predictors:
            found = [each for o in self.outcomes if (each := predictor(plan, name, o))]
            if not found:
                here.at(name).fail("no outcome here has a baseline. Remove this.")
            elif any(each.measure.type == "date" for each in found):
                here.at(name).fail("a date cannot be a predictor. Derive a number from it.")

    def layout(self, page: Page) -> Table:
        layout = _Layout(self, page, Group().within(self.population))
        rows = [row for name in self.predictors for row in layout.rows(name)]
        page.note_population(self.population)
        page.note(
            "Each predictor has its own logistic regression of being missing, among the n "
            "participants who have that predictor. An odds ratio above 1 means more are missing."
        )
        page.note(
            "P values are from Wald tests, or from likelihood-ratio tests where more than two "
            "levels occur or there is separation. CI, confidence interval."
        )
        return Table(Cell(), spanning_header(list(layout.header())), tuple(rows))


@dataclass(frozen=True)
class _Layout:
    """Each outcome has a column of counts, then an odds ratio and P for each visit."""

    options: Missingness
    page: Page
    group: Group

    @property
    def columns(self) -> dict[str, dict[str, str]]:
        return {
            name: self.options.visits_of(self.page.plan, name) for name in self.options.outcomes
        }

    def header(self) -> Iterator[tuple[str, ...]]:
        ratio = f"Odds ratio ({self.page.plan.conventions.confidence:g}% CI)"
        page, plan = self.page, self.page.plan
        for outcome, label in self.options.labels(plan).items():
            for index, (visit, when) in enumerate(self.columns[outcome].items()):
                page.need(summary := Summary.of(plan.measures[outcome], visit, self.group))
                whole = f"{label} {page.count(summary.key(), 'total')}"
                missing = page.cell("{missing} missing", summary.key()).text
                if index == 0:
                    yield whole, "", "n"
                spanner = ", ".join(filter(None, (when, missing)))
                yield from ((whole, spanner, cell) for cell in (ratio, "P value"))

    def rows(self, name: str) -> Iterator[Row]:
        """A predictor's rows. Outcomes whose own baselines have other levels get other rows."""
        kinds: dict[tuple[tuple[str, str], ...], dict[str, Covariate]] = {}
        for outcome in self.columns:
            if covariate := predictor(self.page.plan, name, outcome):
                kinds.setdefault(tuple(covariate.measure.levels.items()), {})[outcome] = covariate
        for by_outcome in kinds.values():
            covariate = next(iter(by_outcome.values()))
            label, levels = covariate.label, dict(covariate.measure.levels)
            if name == BASELINE and len(by_outcome) > 1:
                label = "The outcome at baseline"
            reference = levels.pop(reference_level(covariate.measure), "")
            versus = {level: f"{text} vs {reference}" for level, text in levels.items()}
            if len(versus) == 1 or covariate.measure.type == "continuous":
                [(level, text)] = versus.items() or [("", "per unit")]
                yield Row(Cell(f"{label}, {text}"), tuple(self.cells(by_outcome, level, True)))
                continue
            yield Row(Cell(label), tuple(self.cells(by_outcome, None, True)))
            for level, text in versus.items():
                yield Row(Cell(text), tuple(self.cells(by_outcome, level, False)), 1)

    def cells(self, found: dict[str, Covariate], level: str | None, test: bool) -> Iterator[Cell]:
        """A row's cells: the odds ratios of a level if it has one, and n and P with the `test`."""
        for outcome, visits in self.columns.items():
            own = found.get(outcome)
            screens = {
                visit: Screen(outcome, visit, own.name, self.group)
                for visit in visits
                if own and (own.measure.name, own.visit) != (outcome, visit)
            }
            absent = Cell(NOT_APPLICABLE * test)
            first = next(iter(screens.values()), None)
            yield self.page.cell("{n}", first.key()) if first and test else absent
            for visit in visits:
                if (screen := screens.get(visit)) is None:
                    yield from (absent, absent)
                    continue
                self.page.need(screen)
                yield Cell() if level is None else self.odds_ratio(screen.key(level))
                yield self.page.cell("{p}", screen.key()) if test else Cell()

    def odds_ratio(self, key: Key) -> Cell:
        """Two places, or as many as keep the limits apart, as for a number in small units."""
        low, high = self.page.value(key, "ci_low"), self.page.value(key, "ci_high")
        needed = places_for(2 * (high - low), fewest=2) if low and high and high > low else 2
        pattern = "{odds_ratio} ({ci_low} to {ci_high})"
        return self.page.cell(with_decimals(pattern, min(needed, _MOST_DECIMALS)), key)
