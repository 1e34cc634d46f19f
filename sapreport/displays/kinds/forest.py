"""The `forest` plot of an analysis's effects."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from sapreport.analyses.base import Method
from sapreport.analyses.methods.meta_analysis import MetaAnalysis
from sapreport.analyses.methods.subgroups import Subgroups
from sapreport.displays.estimates import (
    INTERVAL,
    SIZE_INTERVAL,
    SIZE_NOTE,
    Effects,
    EffectsOptions,
    point,
)
from sapreport.displays.figures import ForestPanel, ForestPlot, ForestRow
from sapreport.displays.labels import contrast_label
from sapreport.displays.page import Page
from sapreport.displays.pooled import remarks, shared_caveats
from sapreport.displays.subgroup_lines import SubgroupLines, fine_enough
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Span
from sapreport.plan.registry import register
from sapreport.results import Key

_MOST_NAMED_PANELS = 3
_MOST_WITH_FULL_NOTES = 12  # outcomes; past that, the plot needs the room
_UNNAMED = {"first arm": "First arm", "second arm": "Second arm"}

Pair = tuple[str, str]


@register
class Forest(EffectsOptions):
    """A forest plot, with an axis for each outcome unless it shows effect sizes."""

    kind: Literal["forest"]
    limits: Span[float] | None = None
    """The ends of the axis. An interval that passes one ends in an arrow."""
    p_values: bool = False
    """Whether to print P beside each estimate."""
    effect_size: bool = False
    """Whether to plot Cohen's d, on one axis. Outcomes go together by their better direction."""

    def check(self, check: Checker) -> None:
        super().check(check)
        if self.contrasts == ():
            check.at("contrasts").fail("a forest plot needs a comparison. Name one.")
        if not check.is_clean:
            return
        effects = Effects(self, Page("", check.plan, None))
        if len({isinstance(method, Subgroups) for method in effects.methods}) > 1:
            check.at("analysis").fail("subgroups need a plot of their own. Move the others.")
        for name, method in zip(self.analysis, effects.methods, strict=True):
            if self.effect_size and "d" not in method.statistics_of(check.plan):
                check.at("effect_size").fail(f"'{name}' gives none. Add `effect_size: true` to it.")
        if self.limits:
            ratio = effects.method.ratio
            low, high = self.limits
            if not (low <= ratio <= high and low < high) or (ratio and low <= 0):
                check.at("limits").fail(
                    f"the axis must include no effect, which is {ratio:d}"
                    + (", and start above 0." if ratio else ".")
                )

    def check_effects(self, check: Checker, method: Method, outcome: str) -> None:
        if not isinstance(method, Subgroups):
            super().check_effects(check, method, outcome)

    def layout(self, page: Page) -> ForestPlot:
        layout = _Layout(self, page)
        panels = tuple(layout.panels())
        layout.add_notes(marked=True, briefly=len(layout.outcomes) > _MOST_WITH_FULL_NOTES)
        if isinstance(layout.method, Subgroups):
            SubgroupLines(layout).add_notes(quartiles=True)
        unknown = [s for o, s in layout.outcomes.items() if not page.plan.measures[o].better]
        if self.effect_size and unknown:
            page.note(f"Neither direction is taken as better for {listed(unknown)}.")
        whom = listed(dict.fromkeys(method.counted for method in layout.methods), "or")
        whom = whom if page.plan.visits else whom.replace(" at that time", "")
        page.note(f"Counts are of participants {whom}." + f" {SIZE_NOTE}" * self.effect_size)
        return ForestPlot(panels, ratio=layout.method.ratio)


@dataclass(frozen=True)
class _Layout(Effects):
    options: Forest

    def panels(self) -> Iterator[ForestPanel]:
        """A panel for each comparison while they are few, else one for each outcome."""
        if self.options.effect_size:
            yield from self.panels_by_direction()
            return
        by_subgroup = isinstance(self.method, Subgroups)
        apart = by_subgroup or len(self.outcomes) * len(self.contrasts) <= _MOST_NAMED_PANELS
        for outcome in self.outcomes:
            pairs = self.contrasts_of(outcome)
            for shown in [[pair] for pair in pairs] if apart else filter(None, [pairs]):
                rows = self.subgroup_rows if by_subgroup else self.rows
                yield self.panel(outcome, shown, rows(outcome, shown))

    def panels_by_direction(self) -> Iterator[ForestPanel]:
        """Signs stay as in the tables, so each direction of benefit has its own labels."""
        groups: dict[str | None, list[str]] = {}
        for outcome in self.outcomes:
            groups.setdefault(self.plan.measures[outcome].better, []).append(outcome)
        for number, outcomes in enumerate(groups.values(), 1):
            pairs = [p for p in self.contrasts if any(p in self.contrasts_of(o) for o in outcomes)]
            rows = [row for each in outcomes for row in self.close_rows(each)]
            if pairs:
                panel = self.panel(outcomes[0], pairs, rows)
                before = ("Visit",) * self.has_visit_column + panel.before
                yield replace(panel, before=before, axis=panel.axis * (number == len(groups)))

    @property
    def has_visit_column(self) -> bool:
        return len(self.contrasts) == 1 and any(any(self.visits(o).values()) for o in self.outcomes)

    def close_rows(self, outcome: str) -> Iterator[ForestRow]:
        """With visits in a column of their own, twenty outcomes fit a page."""
        rows = self.rows(outcome, self.contrasts_of(outcome))
        if not self.has_visit_column:
            yield from rows
            return
        label = self.outcomes[outcome] + self.marks(outcome)
        for row in (row for row in rows if not row.heading):
            when = row.label * any(self.visits(outcome).values())
            yield replace(row, label=label, before=(when, *row.before), indent=0)
            label = ""

    def panel(self, outcome: str, pairs: list[Pair], rows: Iterable[ForestRow]) -> ForestPanel:
        first, second = (
            self.arms[arms[0]] if len(set(arms)) == 1 else f"{position} arm"
            for position, arms in zip(("first", "second"), zip(*pairs, strict=True), strict=True)
        )
        favours = {
            "lower": (f"Favours {first}", f"Favours {second}"),
            "higher": (f"Favours {second}", f"Favours {first}"),
            None: None,
        }
        sized = self.options.effect_size
        label = "Cohen's d" if sized else self.method_of(outcome).effect_label()
        tests = ["P value"] * self.options.p_values
        tests += ["P for\ninteraction"] * isinstance(self.method, Subgroups)
        return ForestPanel(
            rows=tuple(rows),
            before=tuple(f"{_UNNAMED.get(arm, arm)}\nn" for arm in (first, second)),
            after=(self.with_interval(label), *tests),
            axis=label,
            scale="d" if sized else outcome,
            favours=favours[self.plan.measures[outcome].better],
            limits=self.options.limits,
        )

    def rows(self, outcome: str, pairs: list[Pair]) -> Iterator[ForestRow]:
        visits, label = self.visits(outcome), self.outcomes[outcome] + self.marks(outcome)
        names_pairs = len(self.contrasts) > 1
        if not any(visits.values()) and not names_pairs:
            yield self.row(label, 0, self.key(outcome, next(iter(visits)), pairs[0]), pairs[0])
            return
        yield ForestRow(label, heading=True)
        for pair in pairs:
            versus = contrast_label(self.plan, pair, arms=self.arms)
            if names_pairs and any(visits.values()):
                yield ForestRow(versus, indent=1, heading=True)
            for visit, when in visits.items():
                indent = 1 + (names_pairs and bool(when))
                yield self.row(when or versus, indent, self.key(outcome, visit, pair), pair)

    def subgroup_rows(self, outcome: str, pairs: list[Pair]) -> Iterator[ForestRow]:
        for line in SubgroupLines(self).lines(outcome, pairs[0], quartiles=True):
            if line.key is None:
                yield ForestRow(line.label + self.marks(outcome), indent=line.indent, heading=True)
                continue
            test = self.texts(line.key, ["{p_interaction}"]) if line.has_test else ("",)
            row = ForestRow(
                line.label, after=("",) * (1 + self.options.p_values), indent=line.indent
            )
            if line.has_effect:
                row = self.row(line.label, line.indent, line.key, pairs[0] * line.has_arms)
            point = None if line.is_slope else row.point  # it is on another scale
            yield replace(row, after=row.after + test, point=point)

    def row(self, label: str, indent: int, key: Key, arms: tuple[str, ...]) -> ForestRow:
        sized = self.options.effect_size
        interval = fine_enough(self.page, key, INTERVAL)
        shown = [SIZE_INTERVAL if sized else interval, *["{p}"] * self.options.p_values]
        return ForestRow(
            label=label + "".join(self.page.marks(self.own_caveats(key))),
            before=tuple(self.count(key, arm) for arm in arms),
            after=self.texts(key, shown),
            point=point(self.page, key, "d", "d_ci") if sized else point(self.page, key),
            indent=indent,
        )

    def count(self, effect: Key, arm: str) -> str:
        own = effect._replace(group=arm, level="")
        elsewhere = self.method_of(effect.outcome).counts_of(self.plan, effect, arm)
        return self.page.cell("{n}", own, elsewhere or {}).text

    def caveats(self, outcome: str) -> list[str]:
        if isinstance(self.method_of(outcome), MetaAnalysis):
            return shared_caveats(self.page, self.sources[outcome], outcome)
        return super().caveats(outcome)

    def own_caveats(self, key: Key) -> list[str]:
        """Each row of a meta-analysis is a fit of its own, so has its own footnotes."""
        is_meta = isinstance(self.method_of(key.outcome), MetaAnalysis)
        return remarks(self.page, key) if is_meta else []

    def marks(self, outcome: str) -> str:
        return "".join(self.page.marks(self.caveats(outcome)))

    def texts(self, key: Key, shown: list[str]) -> tuple[str, ...]:
        return tuple(self.page.cell(pattern, key).marked_text for pattern in shown)
