"""The `mappings` table: how well each mapping predicts where both measures were taken."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from sapreport.analyses.by_trial import Validation
from sapreport.displays.base import DisplayKind
from sapreport.displays.harmonising_rules import source_label
from sapreport.displays.header import spanning_header
from sapreport.displays.page import PLACEHOLDER, Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.displays.trial_rows import NOTHING
from sapreport.errors import counted
from sapreport.formatting import MINUS, default_decimals, plain_number
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Text
from sapreport.plan.harmonise import REGRESSION, Harmonise, Source
from sapreport.plan.registry import register
from sapreport.results import Key

_HEADERS = ("Trials", "Participants", "Pairs", "Bias", "MAE", "RMSE", "R²", "Use")


@register
class MappingsTable(DisplayKind):
    """The validation of a harmonised measure's mappings, and whether each was used."""

    kind: Literal["mappings"]
    variable: Text
    """The harmonised variable or outcome."""
    cuts: Many[float] = (0, 0.25, 0.5, 0.75)
    """Where to divide the observed values into bands. The default suits a utility."""

    def check(self, check: Checker) -> None:
        measure = check.at("variable").measure(self.variable, "continuous")
        if measure and not (measure.declared.harmonise and measure.declared.harmonise.mappings):
            check.at("variable").fail(f"'{measure.name}' has no `mapping`. Name one that has.")
        if list(self.cuts) != sorted(set(self.cuts)):
            check.at("cuts").fail("write these in rising order.")

    def layout(self, page: Page) -> Table:
        rule = page.plan.measures[self.variable].declared.harmonise
        assert rule
        page.need(request := Validation(page.name, self.variable, self.cuts))
        target = page.plan.measures[rule.target].label
        page.note(
            f"A pair is a visit at which a participant has both {target} "
            "and the measures that are mapped. Bias is the mean of mapped minus observed values. "
            "MAE, mean absolute error; RMSE, root mean square error; R², 1 minus the ratio of the "
            "squared errors to the observed values' squares about their mean."
        )
        if any(source.mapping == REGRESSION for source in rule.mappings):
            page.note(
                "Each trial's pairs are predicted by a regression fitted in the other trials."
            )
        if rule.min_r2 is not None:
            page.note(f"A mapping is used only if its R² is at least {rule.min_r2:g}.")
        rows = [
            row
            for at, source in enumerate(rule.sources)
            if source.mapping
            for row in self._rows(page, request, rule, at)
        ]
        header = spanning_header([(label,) for label in _HEADERS])
        return Table(Cell("Mapping from"), header, tuple(rows), text_columns=(len(_HEADERS),))

    def _rows(self, page: Page, request: Validation, rule: Harmonise, at: int) -> Iterator[Row]:
        key, source = request.key(at), rule.sources[at]
        places = min(default_decimals(page.plan.measures[rule.target].range, None) + 1, 7)
        errors = [f"{{{name}:{places}}}" for name in ("bias", "mae", "rmse")]
        shown = ["{n_trials}", "{n_participants}", "{n}", *errors, "{r2:3}"]
        label = Cell(
            source_label(page.plan, source), marks=_equation(page, key, source, places + 2)
        )
        yield Row(label, (*(page.cell(each, key) for each in shown), Cell(_use(page, key))))
        for band, words in enumerate(self._bands()):
            own = request.key(at, band)
            is_empty = page.value(own, "n") == 0
            cells = [Cell(NOTHING) if is_empty else page.cell(each, own) for each in errors]
            row = (Cell(), Cell(), page.cell("{n}", own), *cells, Cell(), Cell())
            yield Row(Cell(f"Observed {words}"), row, indent=1)

    def _bands(self) -> list[str]:
        cuts = list(map(plain_number, self.cuts))
        between = (f"{low} to under {high}" for low, high in pairwise(cuts))
        return [f"under {cuts[0]}", *between, f"{cuts[-1]} or more"] if cuts else []


def _use(page: Page, key: Key) -> str:
    if page.results is None:
        return PLACEHOLDER
    if not page.value(key, "usable"):
        return "Not used: " + ("not validated" if page.value(key, "r2") is None else "R² too low")
    trials = int(page.value(key, "n_trials_mapped") or 0)
    return f"Used in {counted(trials, 'trial')}" if trials else "Not needed"


def _equation(page: Page, key: Key, source: Source, places: int) -> tuple[str, ...]:
    """The mark of a footnote that gives a regression's coefficients."""
    if source.mapping != REGRESSION or (page.results and not page.result(key, "b0")):
        return ()
    names = ["", *(f" × {page.plan.measures[name].label}" for name in source.variable)]
    terms = [page.cell(f"{{b{at}:{places}}}", key).text + name for at, name in enumerate(names)]
    equation = " + ".join(terms).replace(f"+ {MINUS}", f"{MINUS} ")
    return (page.mark(f"Fitted to all the pairs: {equation}."),)
