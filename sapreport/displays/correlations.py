"""What the tables and charts of a correlation analysis share."""

from collections import Counter

from sapreport.analyses import correlations as kept
from sapreport.analyses.methods.correlation import Correlation
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import by_accident
from sapreport.displays.checks import check_method
from sapreport.displays.page import Page
from sapreport.errors import counted
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Text
from sapreport.plan.schema import Plan
from sapreport.results import Key

LIMITS = "{ci_low} to {ci_high}"
_SAMPLES = ("Trial X", "Trial Y", "Trial Z")


class CorrelationDisplay(DisplayKind):
    """A display of a correlation analysis."""

    analysis: Text
    """A `correlation` analysis."""

    def method(self, plan: Plan) -> Correlation:
        """Its analysis."""
        method = plan.analyses[self.analysis]
        assert isinstance(method, Correlation)
        return method

    def check_analysis(self, check: Checker) -> bool:
        """Whether it names a correlation analysis that has no mistakes."""
        return check_method(check, self.analysis, Correlation, "a `correlation` analysis")

    def check_has_trials(self, check: Checker) -> None:
        """Check that there are trials to divide by."""
        if not self.method(check.plan).trial:
            check.fail(f"'{self.analysis}' is of one trial. Give it a `trial`, or change this.")

    def summary(self, outcome: str = "", visit: str = "", trial: str = "") -> Key:
        """Where the summary of some of its correlations is."""
        return Key(self.analysis, outcome, visit, variable=kept.SUMMARY, level=trial)

    def trials(self, page: Page) -> dict[str, str]:
        """The trials with their labels: the declared ones, those in the data, or samples."""
        variable = self.method(page.plan).trial
        if variable is None:
            return {"": ""}
        if levels := page.plan.measures[variable].levels:
            return levels
        if page.results is None:
            page.note("Trials X, Y and Z are samples: each trial in the data will have its place.")
            return {name: name for name in _SAMPLES}
        keys = (result.key for result in page.results)
        return {k.level: k.level for k in keys if k.level and k == self.summary(trial=k.level)}

    def counts(self, page: Page) -> str:
        """How many correlations there are, and from how many trials."""
        trials = " Trials: {n_trials}." * bool(self.method(page.plan).trial)
        return page.cell("Correlations: {n_correlations}." + trials, self.summary()).text

    def note_scope(self, page: Page) -> None:
        """Say what the correlations are, and who or what was left out."""
        plan, method = page.plan, self.method(page.plan)
        page.note_population(method.population)
        unit = "trial, outcome and follow-up" if method.trial else "outcome and follow-up"
        page.note(
            f"There is a Pearson correlation with baseline for each {unit} at which "
            f"{method.min_pairs} or more participants have both values, with arms pooled."
        )
        for outcome in method.outcomes:
            measure = plan.measures[outcome]
            if population := measure.declared.population:
                page.note(f"{measure.label}: among {plan.population_label(population)} only.")
            for sentence in by_accident(page, self.analysis, outcome):
                page.note(f"{measure.label}. {sentence}")

    def note_omissions(self, page: Page) -> None:
        """Count the correlations that could not be estimated, by cause."""
        keys = kept.attempted(self.analysis, page.results or ())
        results = (page.result(key, "estimate") for key in keys)
        for cause, count in Counter(each.note for each in results if each and each.note).items():
            page.note(f"Left out: {counted(count, 'correlation')} for which {cause}.")

    def note_slope(self, page: Page) -> None:
        """Say which model the slope is from."""
        method, trials = self.method(page.plan), page.value(self.summary(), "n_trials")
        model = method.describe_slope(bool(method.trial) and trials != 1)
        page.note(f"The slope is from {model}.")
