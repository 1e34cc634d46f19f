"""What the table and figures of a cost-effectiveness analysis share."""

from sapreport.analyses.base import analysis_of
from sapreport.analyses.economics import keys
from sapreport.analyses.economics.options import EconomicOptions
from sapreport.analyses.pooled import Pair
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import by_accident
from sapreport.displays.checks import check_method
from sapreport.displays.labels import contrast_label
from sapreport.displays.page import Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Contrast, Many, Text
from sapreport.plan.schema import Plan
from sapreport.results import Key, contrast_id


class EconomicDisplay(DisplayKind):
    """A display of a cost-effectiveness analysis."""

    analysis: Text
    """A `cost_effectiveness` analysis."""
    contrasts: Many[Contrast] | None = None
    """Which comparisons. The default is all."""

    def check(self, check: Checker) -> None:
        if not check_method(
            check, self.analysis, EconomicOptions, "a `cost_effectiveness` analysis"
        ):
            return
        method = self.method(check.plan)
        estimated = [contrast_id(p) for p in method.contrasts_of(check.plan, method.outcomes[0])]
        wanted = map(contrast_id, self.contrasts or ())
        check.at("contrasts").each_of(wanted, estimated, f"a comparison in '{self.analysis}'")

    def method(self, plan: Plan) -> EconomicOptions:
        """Its analysis."""
        method = analysis_of(plan, self.analysis)
        assert isinstance(method, EconomicOptions)
        return method

    def comparisons(self, plan: Plan) -> dict[Pair, Key]:
        """The comparisons shown, each with the key of its incremental net benefit."""
        method = self.method(plan)
        pairs = self.contrasts or method.contrasts_of(plan, method.outcomes[0])
        return {
            pair: Key(self.analysis, method.outcomes[0], "", contrast_id(pair)) for pair in pairs
        }

    def label(self, plan: Plan, pair: Pair) -> str:
        """``A vs B``."""
        return contrast_label(plan, pair, arms=plan.arms.nodes)

    def note_method(self, page: Page) -> None:
        """Say where the estimates come from, and who is left out."""
        plan, method = page.plan, self.method(page.plan)
        outcome, net = method.outcomes[0], method.net_benefit(plan)
        page.note_population(method.population)
        for name in (outcome, net.cost, net.qalys):
            page.note_population(plan.measures[name].declared.population)
        page.note(
            f"Costs and quality-adjusted life years (QALYs) are to day {plan.economics.horizon:g}. "
            f"Differences are from {method.describe(plan)}. {method.describe_missing()}"
        )
        if sentences := list(by_accident(page, self.analysis, outcome)):
            page.note(" ".join(sentences))
        key = Key(self.analysis, outcome, variable=keys.COST_MODEL)
        if method.cost_model and (page.results is None or page.value(key, "r2") is not None):
            places = next((n for n in range(3, 9) if self._is_clear(page, key, n)), 9)
            found = page.cell(f"{{r2:{places}}} when each of {{n_trials}}", key).text
            page.note(
                f"The cost model has an R² of {found} trials is predicted from the others. The "
                f"plan requires {method.cost_model.min_r2:g}."
            )
        elif method.cost_model and not page.result(key, "r2"):
            page.note("The cost model was not needed, as every trial with QALYs has costs.")

    def _is_clear(self, page: Page, key: Key, places: int) -> bool:
        """Whether R-squared, so rounded, stays on its own side of what the plan requires."""
        r2, model = page.value(key, "r2"), self.method(page.plan).cost_model
        assert model
        return r2 is None or (round(r2, places) >= model.min_r2) == (r2 >= model.min_r2)

    def note_failures(self, page: Page) -> None:
        """Say which comparisons a figure cannot show."""
        for pair, key in self.comparisons(page.plan).items():
            if (result := page.result(key, "estimate")) and result.note:
                page.note(f"{self.label(page.plan, pair)} is not estimable: {result.note}.")
