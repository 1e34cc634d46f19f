"""The `cost_effectiveness` table: costs, QALYs and net benefit, with their increments."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from sapreport.analyses.economics import keys
from sapreport.analyses.pooled import Pair
from sapreport.displays.caveats import filled_in
from sapreport.displays.economics import EconomicDisplay
from sapreport.displays.estimates import INTERVAL
from sapreport.displays.page import Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.errors import listed
from sapreport.plan.registry import register
from sapreport.results import Key

_SIDES = ("first", "second")
_VERDICTS = {
    "dominant": "Dominant: the first group is estimated to cost less and to gain more QALYs.",
    "dominated": "Dominated: the first group is estimated to cost more and to gain fewer QALYs.",
}
_FORGONE = (
    "The first group is estimated to cost less and to gain fewer QALYs, so this is the saving for "
    "each QALY forgone, and a ratio above the threshold favours it."
)


@register
class CostEffectivenessTable(EconomicDisplay):
    """Each group's cost, QALYs and net benefit, their differences, and the ICER."""

    kind: Literal["cost_effectiveness"]

    def layout(self, page: Page) -> Table:
        plan, method = page.plan, self.method(page.plan)
        comparisons, rows = self.comparisons(plan), list[Row]()
        several = len(comparisons) > 1
        self.note_method(page)
        page.note(
            "Differences are the first group minus the second. Means are unadjusted"
            + ", with trials together" * bool(method.trial)
            + ". The incremental cost-effectiveness ratio (ICER) has no interval: net benefit "
            "shows its uncertainty."
        )
        for pair, key in comparisons.items():
            rows += [Row(Cell(self.label(plan, pair)), bold=True)] * several
            rows += [replace(row, indent=row.indent + several) for row in self._rows(page, key)]
            self._note_sample(page, pair, key, several)
        for sentence in filled_in(page, {(self.analysis, method.outcomes[0]): ""}):
            page.note(sentence)
        names = [plan.arms.nodes[node] for node in next(iter(comparisons))]
        names = ["First group", "Second group"] if several else names
        header = [f"{name},\nmean (SD)" for name in names]
        header.append(f"Difference\n({method.confidence_of(plan):g}% CI)")
        return Table(Cell(), (tuple(map(Cell, header)),), tuple(rows))

    def _rows(self, page: Page, key: Key) -> Iterator[Row]:
        plan, method = page.plan, self.method(page.plan)
        money, currency = plan.economics.money, plan.economics.currency
        sizes = (page.cell(f"{{n_{side}}}", key) for side in _SIDES)
        yield Row(Cell("Number analysed"), (*sizes, Cell()))
        worth = money(method.net_benefit(plan).threshold)
        effects = {
            f"Cost, {currency}": key._replace(variable=keys.COST),
            "QALYs": key._replace(variable=keys.QALYS),
            f"Net benefit at {worth} a QALY, {currency}": key,
        }
        for label, own in effects.items():
            means = (page.cell(f"{{mean_{side}}} ({{sd_{side}}})", own) for side in _SIDES)
            yield Row(Cell(label), (*means, page.cell(INTERVAL, own)))
        mark = page.mark(f"From {method.describe_regression(plan)}.")
        simple = page.cell(INTERVAL, key._replace(level=keys.REGRESSION))
        yield Row(Cell("By simple regression", marks=(mark,)), (Cell(), Cell(), simple), indent=1)
        yield Row(Cell(f"ICER, {currency} a QALY"), (Cell(), Cell(), _icer(page, key)))
        for threshold in method.tabulated(plan):
            chance = page.cell(f"{{{keys.PROBABILITY}}}%", keys.at_threshold(key, threshold))
            label = f"Probability cost-effective at {money(threshold)}"
            yield Row(Cell(label), (Cell(), Cell(), chance))

    def _note_sample(self, page: Page, pair: Pair, key: Key, several: bool) -> None:
        """Which trials are in a comparison, and how much of it is not observed."""
        plan, method, parts = page.plan, self.method(page.plan), []
        if method.trial:
            own = key._replace(variable=keys.TRIAL)
            found = {r.key.level: r.key for r in page.results or () if r.key[:5] == own[:5]}
            trials = [f"{method.trial_label(plan, t)} {page.count(k)}" for t, k in found.items()]
            shown = "those in the data" if page.results is None else listed(trials) or "none"
            parts.append(f"Trials analysed: {shown}.")
        if method.impute:
            parts.append(page.cell("Participants with an imputed value: {n_imputed}.", key).text)
        if method.cost_model and page.value(key, "n_predicted") != 0:
            parts.append(page.cell("Participants with a predicted cost: {n_predicted}.", key).text)
        if parts:
            page.note(" ".join([f"{self.label(plan, pair)}."] * several + parts))


def _icer(page: Page, comparison: Key) -> Cell:
    key = comparison._replace(variable=keys.ICER)
    for verdict, meaning in _VERDICTS.items():
        if result := page.result(key, verdict):
            text = verdict.capitalize() + result.tag
            return Cell(text, marks=(page.mark(meaning),), sources=(result,))
    cell = page.cell("{ratio}", key)
    if (page.value(comparison._replace(variable=keys.QALYS), "estimate") or 0) < 0:
        return replace(cell, marks=(*cell.marks, page.mark(_FORGONE)))
    return cell
