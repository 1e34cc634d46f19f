"""The `subgroups` table: each arm's summary and the effect within each subgroup."""

from typing import Literal

from sapreport.analyses.base import Method
from sapreport.analyses.methods.subgroups import Subgroups
from sapreport.displays import patterns
from sapreport.displays.estimates import INTERVAL, Effects, EffectsOptions
from sapreport.displays.header import spanning_header
from sapreport.displays.labels import chosen
from sapreport.displays.page import Page
from sapreport.displays.subgroup_lines import SubgroupLine, SubgroupLines, fine_enough
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan

_SLOPE = "Continuous: the estimate is the change in the effect for each unit more at baseline."


@register
class SubgroupsTable(EffectsOptions):
    """A table of effects within subgroups, with each moderator's test of interaction."""

    kind: Literal["subgroups"]
    stub: str = "Subgroup"
    """The header over the row labels."""
    labels: dict[str, str] = {}
    """New labels for moderators."""
    arms: Choice | None = None
    """Which arms have columns, with any new labels."""
    arm_cells: dict[str, str] = {"Analysed": "{n}", "Outcome": "{mean} ({sd})"}
    """Spanners with patterns. Each has a column for each arm. By default a binary outcome has its
    events in place of a mean."""
    effect_cells: dict[str, str] | None = None
    """The effect's columns. One with `{p_interaction}` is filled on the moderator's own line."""

    def check_effects(self, check: Checker, method: Method, outcome: str) -> None:
        if not isinstance(method, Subgroups):
            if check.is_clean:
                check.at("analysis").fail("this table shows a `subgroups` analysis. Name one.")
            return
        check.at("labels").each_of(self.labels, method.moderators, "a moderator")

    def check(self, check: Checker) -> None:
        super().check(check)
        check.at("arms").arms(self.arms)
        if self.contrasts == () or self.effect_cells == {}:
            check.fail("this table needs a comparison. Keep `contrasts` and `effect_cells`.")
        if check.is_clean:
            plan, method = check.plan, Effects(self, Page("", check.plan, None)).method
            patterns.check_cells(
                check.at("arm_cells"), self._arm_cells(plan, method), method.arm_statistics_of(plan)
            )
            patterns.check_cells(
                check.at("effect_cells"), self.effect_cells, method.statistics_of(plan)
            )

    def _arm_cells(self, plan: Plan, method: Method) -> dict[str, str]:
        has_events = "n_events" in method.arm_statistics_of(plan)
        if has_events and "arm_cells" not in self.model_fields_set:
            return {"Analysed": "{n}", "Events": "{n_events} ({percent_events})"}
        return self.arm_cells

    def layout(self, page: Page) -> Table:
        effects = Effects(self, page)
        lines, arms = SubgroupLines(effects, self.labels), chosen(effects.arms, self.arms)
        cells = self.effect_cells or {
            effects.heading: INTERVAL,
            "P for interaction": "{p_interaction}",
        }
        rows = [
            self._row(effects, outcome, line, list(arms), list(cells.values()))
            for outcome in effects.outcomes
            for pair in effects.contrasts_of(outcome)
            for line in lines.lines(outcome, pair)
        ]
        effects.add_notes(marked=True, arms=arms)
        lines.add_notes()
        self._note_arms(effects)
        confidence = effects.method.confidence_of(page.plan)
        paths: list[tuple[str, ...]] = [
            (spanner, f"{arm}, {patterns.in_words(pattern.replace('_events', ''), confidence)}")
            for spanner, pattern in self._arm_cells(page.plan, effects.method).items()
            for arm in arms.values()
        ]
        header = spanning_header(paths + [(label,) for label in cells])
        return Table(Cell(self.stub), header, tuple(rows))

    def _row(
        self, effects: Effects, outcome: str, line: SubgroupLine, arms: list[str], shown: list[str]
    ) -> Row:
        page, key = effects.page, line.key
        if key is None:
            marks = page.marks(effects.caveats(outcome))
            return Row(Cell(line.label, marks=marks), bold=True)
        measured = page.plan.measures[outcome].arms if line.has_arms else ()
        label = Cell(line.label, marks=(page.mark(_SLOPE),) if line.is_slope else ())
        cells = [
            page.cell(pattern, key._replace(group=arm)) if arm in measured else Cell()
            for pattern in self._arm_cells(page.plan, effects.method).values()
            for arm in arms
        ]
        for pattern in shown:
            is_test = patterns.statistics(pattern) == ["p_interaction"]
            filled = line.has_test if is_test else line.has_effect
            cells.append(page.cell(fine_enough(page, key, pattern), key) if filled else Cell())
        return Row(label, tuple(cells), line.indent)

    def _note_arms(self, effects: Effects) -> None:
        cells = self._arm_cells(effects.plan, effects.method)
        shown = patterns.statistics(" ".join(cells.values()))
        sentences = ["Each arm's figures are of observed values, unadjusted."] * bool(shown)
        if "percent" in shown:
            sentences.append("Percentages are of everyone in that arm and subgroup.")
        if "percent_events" in shown:
            sentences.append("The percentage with the event is of those analysed.")
        if note := " ".join([*sentences, *effects.better_sentences()]):
            effects.page.note(note)
