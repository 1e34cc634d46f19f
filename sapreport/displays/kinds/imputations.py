"""The `imputations` table: how each outcome of an `imputation` analysis was imputed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from sapreport.analyses.base import analysis_of
from sapreport.analyses.covariates import Covariate
from sapreport.analyses.imputation.options import follow_ups
from sapreport.analyses.methods.imputation import Imputation
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import caveats
from sapreport.displays.checks import check_method
from sapreport.displays.labels import chosen_measures, contrast_label
from sapreport.displays.page import NOT_APPLICABLE, Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.formatting import places_for
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Text
from sapreport.plan.registry import register
from sapreport.results import Key, contrast_id

_PRECISION = {
    "fmi": "Fraction of missing information",
    "mc_error_estimate": "Monte Carlo error of the estimate",
    "mc_error_se": "Monte Carlo error of its standard error",
    "mc_error_p": "Monte Carlo error of its P value",
}


def check_imputation(check: Checker, analysis: str) -> bool:
    """Whether a display's `analysis` is an imputation with no mistake of its own."""
    return check_method(check, analysis, Imputation, "an `imputation` analysis")


@register
class Imputations(DisplayKind):
    """A column for each outcome, on its imputed values, auxiliary variables and precision."""

    kind: Literal["imputations"]
    analysis: Text
    """The `imputation` analysis."""
    outcomes: Choice | None = None
    """Which of its outcomes, with any new labels. The default is all."""

    def check(self, check: Checker) -> None:
        if check_imputation(check, self.analysis):
            outcomes = analysis_of(check.plan, self.analysis).outcomes
            noun = f"an outcome in analysis '{self.analysis}'"
            check.at("outcomes").each_of(self.outcomes, outcomes, noun)

    def layout(self, page: Page) -> Table:
        plan, method = page.plan, analysis_of(page.plan, self.analysis)
        assert isinstance(method, Imputation)
        labels = chosen_measures(plan, method.outcomes, self.outcomes)
        header = tuple(
            Cell(label, marks=tuple(map(page.mark, caveats(page, self.analysis, outcome))))
            for outcome, label in labels.items()
        )
        page.note_population(method.population)
        page.note(method.draws(plan) + " Each arm is imputed separately." * method.is_by_arm(plan))
        page.note("An incomplete case lacks a follow-up value or an included auxiliary variable.")
        rows = _Rows(page, self.analysis, method, tuple(labels))
        return Table(Cell(), (header,), (*rows.counts(), *rows.auxiliary(), *rows.precision()))


@dataclass(frozen=True)
class _Rows:
    page: Page
    name: str
    method: Imputation
    outcomes: tuple[str, ...]

    def _row(self, label: str, cell: Callable[[Key], Cell | None], indent: int = 0) -> Row:
        cells = (cell(Key(self.name, each)) or Cell(NOT_APPLICABLE) for each in self.outcomes)
        return Row(Cell(label), tuple(cells), indent)

    def counts(self) -> Iterator[Row]:
        page, plan = self.page, self.page.plan
        yield self._row("Participants, n", lambda key: page.cell("{total}", key))
        pattern = "{n_incomplete} ({percent_incomplete})"
        yield self._row("Incomplete cases, n (%)", lambda key: page.cell(pattern, key))
        yield self._row("Imputed data sets, n", lambda key: page.cell("{n_imputations}", key))
        visits = {visit for outcome in self.outcomes for visit in follow_ups(plan, outcome)}
        for visit in filter(visits.__contains__, (*plan.visits, "")):
            yield Row(Cell(f"Values imputed{visit and ' at '}{plan.visit_label(visit)}, n (%)"))
            for arm in plan.arms.levels:
                if any(arm in plan.measures[outcome].arms for outcome in self.outcomes):
                    yield self._imputed(visit, arm)

    def _imputed(self, visit: str, arm: str) -> Row:
        def cell(key: Key) -> Cell | None:
            measure = self.page.plan.measures[key.outcome]
            if visit not in measure.visits or arm not in measure.arms:
                return None
            key = key._replace(visit=visit, group=arm)
            return self.page.cell("{n_imputed} ({percent_imputed})", key)

        return self._row(self.page.plan.arms.levels[arm], cell, 1)

    def auxiliary(self) -> Iterator[Row]:
        plan, options = self.page.plan, self.method.auxiliary
        found = {each: self.method.auxiliary_of(plan, each) for each in self.outcomes}
        by_name = {each.name: each for own in found.values() for each in own}
        if not by_name:
            return
        mark = self.page.mark(
            "The largest absolute correlation at any visit, over all arms; for a categorical "
            "variable, the correlation ratio."
        )
        label = "Auxiliary variables: correlation with the outcome; with its being missing"
        yield Row(Cell(label, marks=(mark,)))
        for name in filter(by_name.__contains__, (*options.include, *options.candidates)):
            has = [outcome for outcome, own in found.items() if any(c.name == name for c in own)]
            yield self._correlations(by_name[name], has)
        yield self._row("Auxiliary variables included, n", self._included)

    def _correlations(self, auxiliary: Covariate, outcomes: list[str]) -> Row:
        page, options = self.page, self.method.auxiliary
        reason = "Included in the imputation model whatever its correlations."
        if auxiliary.name in options.candidates:
            reason = f"Included in the imputation model, as one is above {options.threshold:g}."

        def cell(key: Key) -> Cell | None:
            if key.outcome not in outcomes:
                return None
            key = key._replace(variable=auxiliary.name)
            own = page.cell("{r_values}; {r_missing}", key)
            marks = (page.mark(reason),) if page.value(key, "included") else ()
            return Cell(own.text, marks=own.marks + marks)

        label = "The outcome at baseline" if auxiliary.name == "baseline" else auxiliary.label
        return self._row(label, cell, 1)

    def _included(self, key: Key) -> Cell:
        return self.page.cell("{n_auxiliary}", key)

    def precision(self) -> Iterator[Row]:
        """Rows for each effect of the first scenario."""
        plan, method = self.page.plan, self.method
        level = next(iter(method.scenarios))
        if len(method.scenarios) > 1:
            self.page.note(
                "Missing information and Monte Carlo errors are for this scenario: "
                f"{method.effect_name(plan, '', level)}."
            )
        effects = {
            outcome: [
                (visit, pair)
                for visit in method.visits_of(plan, outcome)
                for pair in method.contrasts_of(plan, outcome)
            ]
            for outcome in self.outcomes
        }
        shown = dict.fromkeys(effect for own in effects.values() for effect in own)
        for visit, pair in sorted(shown, key=lambda each: (*plan.visits, "").index(each[0])):
            arms = contrast_label(plan, pair)
            yield Row(Cell(f"{arms}{visit and ' at '}{plan.visit_label(visit)}"))
            has = [outcome for outcome, own in effects.items() if (visit, pair) in own]
            at = Key(self.name, "", visit, contrast_id(pair), level=level)
            yield from (self._precision(statistic, at, has) for statistic in _PRECISION)

    def _precision(self, statistic: str, at: Key, outcomes: list[str]) -> Row:
        def cell(key: Key) -> Cell | None:
            if key.outcome not in outcomes:
                return None
            key, places = at._replace(outcome=key.outcome), ""
            if statistic in ("mc_error_estimate", "mc_error_se"):  # three figures of the SE
                se = self.page.value(key, "se") or 1
                places = f":{places_for(se, 3)}"
            return self.page.cell(f"{{{statistic}{places}}}", key)

        return self._row(_PRECISION[statistic], cell, 1)
