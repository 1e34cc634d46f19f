"""The `missingness_chart`: patterns of seen and missed visits, or the shares missing, by arm."""

from typing import Literal

from sapreport.analyses.missingness import Patterns
from sapreport.analyses.summary import Group, Summary
from sapreport.displays.figures import Bar, BarChart
from sapreport.displays.kinds.missingness import MissingnessOptions
from sapreport.displays.page import Page
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.registry import register

_PATTERNS = {
    "complete": "At every visit",
    "intermittent": "Missing, then observed later",
    "dropout": "Observed, then missing to the end",
    "none": "At no visit",
}


@register
class MissingnessChart(MissingnessOptions):
    """Bars of missing data, one for each arm."""

    kind: Literal["missingness_chart"]
    show: Literal["shares", "patterns"] = "shares"
    """The share missing at each visit, or the patterns of seen and missed visits."""

    def check(self, check: Checker) -> None:
        super().check(check)
        for name in self.outcomes if self.show == "patterns" and check.is_clean else ():
            if len(self.visits_of(check.plan, name)) < 2:
                check.at("outcomes", name).fail(
                    f"a pattern needs two visits, and '{name}' has one. Use `show: shares`."
                )

    def layout(self, page: Page) -> BarChart:
        page.note_population(self.population)
        limited = any(page.plan.measures[name].declared.population for name in self.outcomes)
        whom = "everyone in the arm" + " to whom the measure applies" * limited
        page.note(f"Percentages are of {whom}, whose number is given under each bar.")
        return self._patterns(page) if self.show == "patterns" else self._shares(page)

    def _groups(self, page: Page, outcome: str) -> dict[str, Group]:
        levels, arms = page.plan.arms.levels, page.plan.measures[outcome].arms
        return {levels[arm]: Group((arm,)).within(self.population) for arm in arms}

    def _shares(self, page: Page) -> BarChart:
        clusters = []
        for outcome, label in self.labels(page.plan).items():
            for visit, when in self.visits_of(page.plan, outcome).items():
                bars = []
                for arm, group in self._groups(page, outcome).items():
                    page.need(summary := Summary.of(page.plan.measures[outcome], visit, group))
                    key = summary.key()
                    height = page.value(key, "percent_missing")
                    text = page.cell("{percent_missing:0}", key).text
                    bars.append(Bar(f"{arm}\n{page.count(key, 'total')}", (height,), (text,)))
                clusters.append(("\n".join(filter(None, (label, when))), tuple(bars)))
        return BarChart(tuple(clusters), ("Missing",), "Participants (%)")

    def _patterns(self, page: Page) -> BarChart:
        clusters, schedules = [], {}
        for outcome, label in self.labels(page.plan).items():
            visits, bars = self.visits_of(page.plan, outcome), []
            schedules[label] = listed(visits.values())
            for arm, group in self._groups(page, outcome).items():
                page.need(request := Patterns(outcome, tuple(visits), group))
                keys = [request.key(pattern) for pattern in _PATTERNS]
                bars.append(
                    Bar(
                        f"{arm}\n{page.count(request.key(), 'total')}",
                        tuple(page.value(key, "percent") for key in keys),
                        tuple(page.cell("{percent:0}", key).text for key in keys),
                    )
                )
            clusters.append((label, tuple(bars)))
        for label, schedule in schedules.items():
            whose = f" for {label}" * (len(set(schedules.values())) > 1)
            page.note(f"The visits{whose} are {schedule}.")
        return BarChart(tuple(clusters), tuple(_PATTERNS.values()), "Participants (%)")
