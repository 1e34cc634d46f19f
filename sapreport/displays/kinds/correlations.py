"""The `correlation` table: each correlation, their means, or their spread by one thing."""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal

from sapreport.analyses import correlations as kept
from sapreport.analyses.methods.correlation import INDEPENDENT, Ranges
from sapreport.displays.correlations import LIMITS, CorrelationDisplay
from sapreport.displays.header import spanning_header
from sapreport.displays.labels import check_headings, under_headings
from sapreport.displays.page import NOT_APPLICABLE, PLACEHOLDER, Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.formatting import MINUS
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Many
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.results import Key

_SPANNER = "Correlation with baseline"
_SPREAD = {"mean": "Mean", "median": "Median", "sd": "SD", "min": "Minimum", "max": "Maximum"}
_USUAL = (*_SPREAD, "n_correlations")
_SUMMARIES = _SPREAD | {
    "q1": "Lower quartile",
    "q3": "Upper quartile",
    "n_correlations": "Correlations",
    "n_trials": "Trials",
    "n_outcomes": "Outcomes",
    "n_visits": "Follow-ups",
    "n_most_pairs": "Most pairs in a correlation",
}
_ONLY_BY = {
    "trial": {"n_baseline": "Participants at baseline", "outcomes": "Measures", "visits": "Times"},
    "outcome": {"range": "Score range"},
}
_STUBS = {"trial": "Trial", "outcome": "Outcome", "visit": "Follow-up"}
_ESTIMATORS = {
    kept.UNWEIGHTED: "Mean, unweighted",
    kept.WEIGHTED: "Mean, weighted by inverse variance",
    kept.CLUSTERED: "Mean, allowing for clustering by trial",
    kept.SLOPE: "Slope, per month of follow-up",
}


@register
class CorrelationTable(CorrelationDisplay):
    """A table of correlations between baseline and follow-up."""

    kind: Literal["correlation"]
    by: Literal["each", "trial", "outcome", "visit", "estimator"] = "each"
    """What has a row: each correlation, the summary of each trial, outcome or visit, or each way
    of averaging them with the slope over time."""
    columns: Choice | None = None
    """A summary's columns, with any new labels: `mean`, `median`, `sd`, `min`, `max`, `q1`, `q3`,
    `n_correlations`, `n_trials`, `n_outcomes`, `n_visits` or `n_most_pairs`. By trial there are
    also `n_baseline`, `outcomes`, `visits` and any continuous variable's range; by outcome, its
    `range`."""
    headings: dict[str, Many[str]] = {}
    """Headings, each with the outcomes to indent under it. In a trial's list of `outcomes`, a
    heading stands for its own."""

    def check(self, check: Checker) -> None:
        if not self.check_analysis(check):
            return
        method = self.method(check.plan)
        if self.by == "trial":
            self.check_has_trials(check.at("by"))
        if self.by == "estimator" and not method.estimators(check.plan):
            check.at("by").fail(f"'{self.analysis}' has only one correlation. Use `by: each`.")
        if self.by in _STUBS:
            check.at("columns").each_of(self.columns, self._on_offer(check.plan), "a column here")
        elif self.columns:
            check.at("columns").fail("this is for a table by trial, outcome or visit. Remove it.")
        if self.headings and self.by not in ("trial", "outcome"):
            check.at("headings").fail("this is for a table by trial or outcome. Remove it.")
        check_headings(check.at("headings"), self.headings, method.outcomes)

    def _own_columns(self) -> dict[str, str]:
        return _SUMMARIES | _ONLY_BY.get(self.by, {})

    def _on_offer(self, plan: Plan) -> dict[str, str]:
        ranges = {
            name: f"{measure.label}, range"
            for name, measure in plan.measures.items()
            if self.by == "trial" and measure.type == "continuous" and not measure.is_outcome
        }
        return ranges | self._own_columns()

    def layout(self, page: Page) -> Table:
        self.note_scope(page)
        if self.by == "each":
            return self._each(page)
        self.note_omissions(page)
        return self._estimators(page) if self.by == "estimator" else self._summaries(page)

    def _summaries(self, page: Page) -> Table:
        offered = self._on_offer(page.plan)
        chosen = self.columns or dict.fromkeys(_USUAL)
        paths = [
            (_SPANNER,) * (name in kept.SPREAD) + (label or offered[name],)
            for name, label in chosen.items()
        ]
        rows = [
            Row(
                Cell(label),
                tuple(self._cell(page, name, key) for name in chosen) if key else (),
                indent,
                bold=key == self.summary(),
            )
            for label, key, indent in (*self._lines(page), ("All", self.summary(), 0))
        ]
        if set(chosen) & set(kept.SPREAD):
            page.note("The summaries give each correlation the same weight.")
        if "n_baseline" in chosen:
            page.note("Participants at baseline are those with any of the outcomes then.")
        lists = tuple(at for at, name in enumerate(chosen, 1) if name in ("outcomes", "visits"))
        return Table(Cell(_STUBS[self.by]), spanning_header(paths), tuple(rows), text_columns=lists)

    def _lines(self, page: Page) -> Iterator[tuple[str, Key | None, int]]:
        plan, method = page.plan, self.method(page.plan)
        if self.by == "trial":
            yield from ((label, self.summary(trial=t), 0) for t, label in self.trials(page).items())
        elif self.by == "visit":
            for visit in method.follow_ups(plan):
                yield plan.visit_label(visit), self.summary(visit=visit), 0
        else:
            for heading, names in under_headings(self.headings, method.outcomes):
                yield from [(heading, None, 0)] * bool(heading)
                for name in names:
                    yield plan.measures[name].label, self.summary(name), int(bool(heading))

    def _cell(self, page: Page, column: str, key: Key) -> Cell:
        if column not in self._own_columns():
            page.need(ranges := Ranges(self.analysis, column))
            key = ranges.key(key.level)
            ends = (page.value(key, "range_low"), page.value(key, "range_high"))
            places = ":0" if all(end is not None and end.is_integer() for end in ends) else ""
            return page.cell(f"{{range_low{places}}} to {{range_high{places}}}", key)
        if column in ("outcomes", "visits"):
            return Cell(self._listing(page, column, key) if key.level else "")
        if column == "range":
            return Cell(_limits(*page.plan.measures[key.outcome].range) if key.outcome else "")
        count = page.value(key, "n_correlations")
        if column in kept.SPREAD and count is not None and count < (2 if column == "sd" else 1):
            page.note(f"{NOT_APPLICABLE}: there are too few correlations.")
            return Cell(NOT_APPLICABLE)
        return page.cell(f"{{{column}}}", key)

    def _listing(self, page: Page, column: str, key: Key) -> str:
        """The outcomes or the visits of a trial's correlations."""
        if page.results is None:
            return PLACEHOLDER
        plan, keys = page.plan, kept.within(key, kept.estimated(self.analysis, page.results))
        if column == "visits":
            labels = map(plan.visit_label, plan.expand_visits(each.key.visit for each in keys))
            return _with_shared_unit(list(labels))
        runs = under_headings(self.headings, (each.key.outcome for each in keys))
        names = (heading or plan.measures[n].label for heading, own in runs for n in own)
        return "; ".join(dict.fromkeys(names))

    def _estimators(self, page: Page) -> Table:
        method, rows = self.method(page.plan), []
        for name in method.estimators(page.plan):
            key = Key(self.analysis, variable=name)
            p = page.cell("{p}", key) if name == kept.SLOPE else Cell()
            rows.append(Row(Cell(_ESTIMATORS[name]), (*_inference(page, key), p)))
        page.note(f"{self.counts(page)} {INDEPENDENT}")
        if method.trial:
            page.note("The clustered mean has a random intercept for trial, and is fitted by REML.")
        labels = ["Estimate", "SE", f"{method.confidence_of(page.plan):g}% CI"]
        if kept.SLOPE in method.estimators(page.plan):
            self.note_slope(page)
            labels.append("P value")
        body = tuple(Row(row.label, row.cells[: len(labels)]) for row in rows)
        return Table(Cell(), spanning_header([(label,) for label in labels]), body)

    def _each(self, page: Page) -> Table:
        plan, method, rows = page.plan, self.method(page.plan), []
        tried = set(kept.attempted(self.analysis, page.results or ()))
        for trial, label in self.trials(page).items():
            keys = [
                Key(self.analysis, outcome, visit, level=trial)
                for outcome in method.outcomes
                for visit in method.visits_of(plan, outcome)
            ]
            keys = [key for key in keys if page.results is None or key in tried]
            depth = int(bool(trial))
            rows += [Row(Cell(label), bold=True)] if trial and keys else []
            for outcome, own in groupby(keys, lambda key: key.outcome):
                rows.append(Row(Cell(plan.measures[outcome].label), indent=depth))
                for key in own:
                    cells = (page.cell("{n_pairs}", key), *_inference(page, key))
                    rows.append(Row(Cell(plan.visit_label(key.visit)), cells, depth + 1))
        if method.trial:
            page.note("A trial has no row where none of its participants has both values.")
        page.note("Intervals are from Fisher’s z.")
        labels = ("Pairs", "Correlation", "SE", f"{method.confidence_of(plan):g}% CI")
        return Table(Cell(), spanning_header([(label,) for label in labels]), tuple(rows))


def _inference(page: Page, key: Key) -> tuple[Cell, ...]:
    return tuple(page.cell(pattern, key) for pattern in ("{estimate}", "{se}", LIMITS))


def _limits(low: float | None, high: float | None) -> str:
    if low is None or high is None:
        text = f"From {low:g}" if low is not None else "" if high is None else f"Up to {high:g}"
    else:
        text = f"{low:g} to {high:g}"
    return text.replace("-", MINUS) or "Unbounded"


def _with_shared_unit(labels: list[str]) -> str:
    """Labels in a list, such as ``1 week; 3, 6 months`` if each is a number and a unit."""
    parts = [label.partition(" ") for label in labels]
    if not all(number.replace(".", "", 1).isdecimal() and unit for number, _, unit in parts):
        return "; ".join(labels)
    runs = groupby(parts, lambda part: part[2])
    return "; ".join(f"{', '.join(part[0] for part in own)} {unit}" for unit, own in runs)
