"""The `meta_analysis` table, and the `trial_forest` plot of each trial's own estimate."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from sapreport.analyses.methods.meta_analysis import TWO_STAGE, MetaAnalysis
from sapreport.analyses.pooled import Pair
from sapreport.displays.estimates import INTERVAL, point
from sapreport.displays.figures import ForestPanel, ForestPlot, ForestRow
from sapreport.displays.header import spanning_header
from sapreport.displays.page import Page
from sapreport.displays.pooled import PooledDisplay, PooledEffects, places
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.registry import register
from sapreport.results import Key

_PREDICTION = "{pi_low} to {pi_high}"
_SAMPLES = ("Trial X", "Trial Y", "Trial Z")
_SMALLEST_SQUARE, _LARGEST_SQUARE = 0.45, 1.45


class _MetaDisplay(PooledDisplay):
    shows = "meta_analysis"

    def check(self, check: Checker) -> None:
        super().check(check)
        if check.is_clean and not _Layout(self, Page("", check.plan, None)).meta.trial:
            check.at("analysis").fail("it has no `trial`. Add one, or show it with `kind: forest`.")


@register
class MetaAnalysisTable(_MetaDisplay):
    """One-stage and two-stage results with their heterogeneity, for each outcome and visit."""

    kind: Literal["meta_analysis"]

    def layout(self, page: Page) -> Table:
        layout = _Layout(self, page)
        rows = tuple(layout.rows())
        layout.notes()
        first = (layout.heading, "P value", "τ²", layout.prediction_label)
        paths = [("Trials",), ("Participants",), *(("One-stage", label) for label in first)]
        paths += [("Two-stage", label) for label in (layout.heading, "τ²", "I², %")]
        return Table(Cell("Outcome"), spanning_header(paths), rows)


@register
class TrialForest(_MetaDisplay):
    """A forest plot of each trial's own estimate, with the pooled results as diamonds."""

    kind: Literal["trial_forest"]

    def layout(self, page: Page) -> ForestPlot:
        layout = _Layout(self, page)
        panels = tuple(layout.panel(*section) for section in layout.sections())
        layout.notes()
        page.note("Weights and the sizes of the squares are those of the two-stage result.")
        if page.results is None:
            page.note("Trials X, Y and Z are samples: each trial analysed will have its place.")
        return ForestPlot(panels, ratio=layout.method.ratio)


@dataclass(frozen=True)
class _Layout(PooledEffects):
    @property
    def meta(self) -> MetaAnalysis:
        assert isinstance(self.method, MetaAnalysis)
        return self.method

    @property
    def prediction_label(self) -> str:
        return f"{self.method.confidence_of(self.plan):g}% prediction interval"

    def notes(self) -> None:
        self.add_notes(marked=True)
        scale = ", on the log scale" * self.method.ratio
        self.page.note(
            "Each comparison uses the trials that have the outcome in both groups at that time. "
            f"The two-stage result pools each trial’s own estimate {self.meta.pooling()}. τ² is "
            f"the variance of the effect between trials{scale}, and I² its share of the "
            "variation in the trials’ estimates. The prediction interval is for the true effect "
            "in a new trial, from the one-stage model."
        )

    def tau2(self, key: Key) -> str:
        """A pattern for an outcome's variances, as fine as that of its most precise estimate."""
        keys = (each for _, each, _, _ in self.sections() if each.outcome == key.outcome)
        least = min((se**2 for each in keys if (se := self.page.value(each, "se"))), default=None)
        return f"{{tau2:{places(least, 0)}}}"

    def rows(self) -> Iterator[Row]:
        for outcome, label in self.outcomes.items():
            visits, several = self.visits(outcome), len(self.contrasts) > 1
            title = Cell(label, marks=self.page.marks(self.caveats(outcome)))
            if several or any(visits.values()):
                yield Row(title, bold=True)
            for pair in self.contrasts_of(outcome):
                if several and any(visits.values()):
                    yield Row(Cell(self.versus(pair)), indent=1)
                for visit, when in visits.items():
                    key, depth = self.key(outcome, visit, pair), several + bool(when)
                    stub = Cell(when or self.versus(pair)) if depth else title
                    stub = replace(stub, marks=stub.marks + self.page.marks(self.remarks(key)))
                    yield Row(stub, self.cells(key), depth)

    def cells(self, key: Key) -> tuple[Cell, ...]:
        first = ("{n_trials}", "{n}", INTERVAL, "{p}", self.tau2(key), _PREDICTION)
        second = (self.tau2(key), "{i2}")
        return (
            *(self.page.cell(pattern, key) for pattern in first),
            self.interval(key._replace(level=TWO_STAGE)),
            *(self.page.cell(pattern, key._replace(level=TWO_STAGE)) for pattern in second),
        )

    def interval(self, key: Key) -> Cell:
        """An estimate and its limits, with any doubt about two-stage ones."""
        cell = self.page.cell(INTERVAL, key)
        doubts = self.remarks(key._replace(variable=TWO_STAGE)) if key.level == TWO_STAGE else []
        return replace(cell, marks=cell.marks + self.page.marks(doubts))

    def trials(self, key: Key) -> list[str]:
        """The trials in a comparison, or samples in a shell."""
        if self.page.results is None:
            return list(_SAMPLES)
        weights = (each.key for each in self.page.results if each.statistic == "weight")
        return [each.level for each in weights if each[:4] == key[:4]]

    def panel(self, heading: str, key: Key, pair: Pair, notes: list[str]) -> ForestPanel:
        first, second = (self.arms[node] for node in pair)
        measure, label = self.plan.measures[key.outcome], self.effect_label
        sides = (f"Favours {first}", f"Favours {second}")
        favours = {"lower": sides, "higher": (sides[1], sides[0]), None: None}
        heading += "".join(self.page.marks(notes))
        return ForestPanel(
            rows=(ForestRow(heading, heading=True), *self.trial_rows(key), *self.pooled_rows(key)),
            before=(f"{first}\nn", f"{second}\nn"),
            after=(self.heading, "Weight, %"),
            axis=label,
            scale=key.outcome,
            favours=favours[None if measure.levels else measure.better],
        )

    def trial_rows(self, key: Key) -> Iterator[ForestRow]:
        keys = [key._replace(level=trial) for trial in self.trials(key)]
        weights = [self.page.value(each, "weight") or 0 for each in keys]
        for each, weight in zip(keys, weights, strict=True):
            row = self.row(self.meta.trial_label(self.plan, each.level), each, "{weight}")
            size = _LARGEST_SQUARE * math.sqrt(weight / (max(weights) or 1))
            yield replace(row, size=max(size, _SMALLEST_SQUARE))

    def pooled_rows(self, key: Key) -> Iterator[ForestRow]:
        second, tau2 = key._replace(level=TWO_STAGE), self.tau2(key)
        spread = f"τ² {self.text(tau2, second)}, I² {self.text('{i2}%', second)}"
        yield replace(self.row(f"Two-stage\n{spread}", second), shape="diamond")
        yield replace(self.row(f"One-stage\nτ² {self.text(tau2, key)}", key), shape="diamond")
        known = self.page.value(key, "pi_low") is not None
        yield ForestRow(
            self.prediction_label,
            after=(self.text(_PREDICTION, key), ""),
            point=point(self.page, key, limits="pi") if known else None,
            indent=1,
            shape="line",
        )

    def row(self, label: str, key: Key, last: str = "") -> ForestRow:
        interval = self.interval(key)
        return ForestRow(
            label,
            before=(self.text("{n_first}", key), self.text("{n_second}", key)),
            after=(interval.marked_text, last and self.text(last, key)),
            point=point(self.page, key),
            indent=1,
        )

    def text(self, pattern: str, key: Key) -> str:
        return self.page.cell(pattern, key).marked_text
