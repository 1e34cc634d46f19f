"""The `consort` flow diagram, after the CONSORT 2025 statement."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from sapreport.analyses.base import Method, analysis_of
from sapreport.analyses.flow import NO_DATA, NO_REASON, OUTSIDE_POPULATION, Flow, Reasons
from sapreport.displays.base import DisplayKind
from sapreport.displays.caveats import fallback_note
from sapreport.displays.figures import Box, FlowDiagram, Line, Stage
from sapreport.displays.labels import chosen, chosen_visits
from sapreport.displays.page import Page
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Options, Text
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan

_ANSWERS_THAT_MEAN_NO = {"no", "n", "false", "none", "0"}


class Selection(Options):
    """Those who have certain levels of a categorical variable, counted by level."""

    shorthand = "variable"

    variable: Text
    """The variable."""
    levels: Choice | None = None
    """The levels that count, with any new labels. By default any value counts, and a blank does
    not."""

    def labels(self, plan: Plan) -> dict[str, str]:
        """The levels that count, with their labels."""
        return chosen(plan.measures[self.variable].levels, self.levels)


@register
class Consort(DisplayKind):
    """The flow of participants from screening to analysis."""

    kind: Literal["consort"]
    analysis: str | None = None
    """The analysis whose participants are counted. The default is the first."""
    outcome: str | None = None
    """The primary outcome. The default is the analysis's first."""
    visits: Choice | None = None
    """The follow-up visits to show, with any new labels. The default is all."""
    visit: str | None = None
    """The primary time point. The default is the last visit shown."""
    not_received: Selection | None = None
    """Who did not receive their allocated intervention, and why."""
    discontinued: Selection | None = None
    """Who stopped it, and why. They may still be followed up and analysed."""
    lost: Selection | None = None
    """Why those without follow-up at the primary time point were lost."""
    followed_up: Selection | None = None
    """Who was followed up at each visit, and how. The default is those with the outcome."""

    def rare_variables(self) -> tuple[str, ...]:
        reasons = (self.not_received, self.discontinued)
        return tuple(each.variable for each in reasons if each and each.levels is None)

    def analysis_name(self, plan: Plan) -> str | None:
        """The analysis whose participants are counted, if the plan has one."""
        candidates = [
            name
            for name in plan.analyses
            if self.outcome is None or self.outcome in analysis_of(plan, name).outcomes
            if analysis_of(plan, name).arms_of(plan) == plan.arms.levels
        ]
        return self.analysis or next(iter(candidates), None)

    def outcome_name(self, plan: Plan) -> str | None:
        """The primary outcome, if the plan has any."""
        analysis = self.analysis_name(plan)
        outcomes = analysis_of(plan, analysis).outcomes if analysis else plan.outcomes
        return self.outcome or next(iter(outcomes), None)

    def follow_ups(self, plan: Plan) -> dict[str, str]:
        """The visits that get a row of boxes."""
        name = self.followed_up.variable if self.followed_up else self.outcome_name(plan)
        visits = plan.measures[name].visits if name else ()
        return chosen_visits(
            plan, self.visits, [visit for visit in visits if visit != plan.baseline]
        )

    def check(self, check: Checker) -> None:
        plan = check.plan
        check.at("visits").visits(self.visits)
        check.at("outcome").one_of(self.outcome, plan.outcomes, "an outcome")
        if check.at("analysis").one_of(self.analysis, plan.analyses, "an analysis"):
            method = analysis_of(plan, self.analysis or "")
            check.at("outcome").one_of(self.outcome, method.outcomes, "an outcome of that analysis")
            if check.is_clean and method.arms_of(plan) != plan.arms.levels:
                check.at("analysis").fail("this does not compare the trial's arms. Name another.")
        for key in ("not_received", "discontinued", "lost", "followed_up"):
            selection = getattr(self, key)
            if selection and (measure := check.at(key).measure(selection.variable, "categorical")):
                check.at(key, "levels").levels(selection.levels, measure)
                answers = {word.casefold() for level in measure.levels.items() for word in level}
                if selection.levels is None and answers & _ANSWERS_THAT_MEAN_NO:
                    check.at(key).fail(
                        f"every level of '{measure.name}' would count, even No. Name those that "
                        f"do, as {{variable: {measure.name}, levels: [...]}}."
                    )
                if len(measure.visits) > 1 and key in ("not_received", "discontinued"):
                    check.at(key).fail(f"'{measure.name}' has `visits`, but this needs one value.")
        if check.is_clean and (outcome := self.outcome_name(plan)) in plan.outcomes:
            self._check_visit(check.at("visit"), outcome or "")

    def _check_visit(self, check: Checker, outcome: str) -> None:
        plan, visits = check.plan, self.follow_ups(check.plan)
        check.one_of(self.visit, visits, "one of the follow-up visits shown")
        if (analysis := self.analysis_name(plan)) and check.is_clean:
            method = analysis_of(plan, analysis)
            analysed = method.visits_of(plan, outcome)
            if analysed and not method.pools_visits and self.primary_visit(plan) not in analysed:
                check.fail(f"set `visit` to one that is shown and that '{analysis}' analyses.")

    def primary_visit(self, plan: Plan) -> str | None:
        """The primary time point: by default, the last visit shown that is also analysed."""
        visits, analysis = list(self.follow_ups(plan)), self.analysis_name(plan)
        if analysis and (outcome := self.outcome_name(plan)):
            analysed = analysis_of(plan, analysis).visits_of(plan, outcome)
            visits = [visit for visit in visits if visit in analysed] or visits
        return self.visit or (visits[-1] if visits else None)

    def layout(self, page: Page) -> FlowDiagram:
        return _Layout(self, page).diagram()


@dataclass(frozen=True)
class _Layout:
    options: Consort
    page: Page

    @cached_property
    def flow(self) -> Flow:
        options, plan = self.options, self.page.plan
        selections = (options.not_received, options.discontinued, options.followed_up, options.lost)
        return Flow(
            self.page.name,
            options.outcome_name(plan),
            options.analysis_name(plan),
            tuple(options.follow_ups(plan)),
            options.primary_visit(plan),
            *(Reasons(s.variable, tuple(s.labels(plan))) if s else None for s in selections),
        )

    def diagram(self) -> FlowDiagram:
        self.page.need(self.flow)
        plan, log = self.page.plan, self.page.plan.data.screening
        randomised = (self.line("Randomised", "randomised", bold=True),)
        stages = [self.stage("Allocation", self.allocation)]
        if self.options.discontinued:
            stages.append(self.stage("Follow-up", self.discontinuation))
        for visit, label in self.options.follow_ups(plan).items():
            boxes = (tuple(self.follow_up(arm, visit, label)) for arm in plan.arms.levels)
            stages.append(Stage("Follow-up", tuple(boxes)))
        if self.flow.analysis:
            stages.append(self.stage("Analysis", self.analysis))
        self.add_notes()
        if log is None:
            return FlowDiagram(randomised, tuple(stages))
        assessed = (self.line("Assessed for eligibility", "assessed", bold=True),)
        excluded = tuple(self.itemised("Excluded", "not_randomised", "", "", log.reasons))
        return FlowDiagram(randomised, tuple(stages), assessed, excluded)

    def stage(self, phase: str, box: Callable[[str], Iterator[Line]]) -> Stage:
        boxes: list[Box] = [tuple(box(arm)) for arm in self.page.plan.arms.levels]
        return Stage(phase, tuple(boxes))

    def line(
        self, text: str, step: str, arm: str = "", visit: str = "", bold: bool = False
    ) -> Line:
        return Line(f"{text} {self.page.count(self.flow.key(step, arm, visit))}", bold=bold)

    def itemised(
        self, text: str, step: str, arm: str, visit: str, parts: dict[str, str]
    ) -> Iterator[Line]:
        yield self.line(text, step, arm, visit)
        for level, label in parts.items():
            yield Line(f"{label} {self.page.count(self.flow.key(step, arm, visit, level))}", 1)

    def reasons(self, selection: Selection | None) -> dict[str, str]:
        """The levels to list. A single one, such as No, adds nothing to the line above it."""
        labels = selection.labels(self.page.plan) if selection else {}
        return labels if len(labels) > 1 else {}

    def allocation(self, arm: str) -> Iterator[Line]:
        plan, selection = self.page.plan, self.options.not_received
        yield self.line(f"Allocated to {plan.arms.levels[arm]}", "allocated", arm, bold=True)
        if plan.withdrawn:
            yield self.line(plan.withdrawn.label, "withdrawn", arm)
        if selection is None or arm not in plan.measures[selection.variable].arms:
            return
        yield self.line("Received allocated intervention", "received", arm)
        text = "Did not receive allocated intervention"
        yield from self.itemised(text, "not_received", arm, "", self.reasons(selection))
        if len(selection.labels(plan)) < len(plan.measures[selection.variable].levels):
            yield self.line("Not known", "receipt_unknown", arm)

    def discontinuation(self, arm: str) -> Iterator[Line]:
        selection, text = self.options.discontinued, "Discontinued intervention"
        if selection and arm in self.page.plan.measures[selection.variable].arms:
            yield from self.itemised(text, "discontinued", arm, "", self.reasons(selection))
        else:
            yield Line(f"{text}: not applicable")

    def follow_up(self, arm: str, visit: str, label: str) -> Iterator[Line]:
        options, when = self.options, f" at {label}" if label else ""
        ways = self.reasons(options.followed_up)
        text, lost = f"Followed up{when}", "Not followed up"
        if options.followed_up:
            text, lost = f"Data returned{when}", "No data returned"
        elif visit == self.flow.visit:
            lost = "Lost to follow-up"
        yield from self.itemised(text, "followed_up", arm, visit, ways)
        why = {}
        if options.lost and visit == self.flow.visit:
            why = options.lost.labels(self.page.plan) | {NO_REASON: "No reason recorded"}
        yield from self.itemised(lost, "lost", arm, visit, why)

    @property
    def method(self) -> Method:
        return analysis_of(self.page.plan, self.flow.analysis or "")

    def analysis(self, arm: str) -> Iterator[Line]:
        plan, measure = self.page.plan, self.page.plan.measures[self.flow.outcome or ""]
        when = plan.visit_label(self.flow.visit or "")
        when = f" at {when}" if when and not self.method.pools_visits else ""
        why = {NO_DATA: f"No outcome{when or ' at any follow-up' * self.method.pools_visits}"}
        if self.method.population or measure.declared.population or arm not in measure.arms:
            why[OUTSIDE_POPULATION] = "Not in the analysis population"
        yield self.line(
            f"Included in analysis of {measure.label}{when}", "analysed", arm, bold=True
        )
        if len(why) > 1:
            yield from self.itemised("Excluded from analysis", "not_analysed", arm, "", why)
        else:
            yield self.line(f"Excluded, with n{why[NO_DATA][1:]}", "not_analysed", arm)

    def add_notes(self) -> None:
        flow, plan = self.flow, self.page.plan
        if flow.outcome and flow.visits and not flow.followed_up:
            label = plan.measures[flow.outcome].label
            self.page.note(f"Followed up means that {label} was recorded.")
        if plan.withdrawn:
            self.page.note(
                "Those who withdrew consent to the use of their data are counted as randomised "
                "and allocated, and in none of the lines below their own."
            )
        if len(flow.visits) > 1:
            whom = "the others" if plan.withdrawn else "those"
            self.page.note(f"Each visit's counts are out of all {whom} allocated to the arm.")
        if flow.analysis and flow.outcome and fallback_note(self.page, flow.analysis, flow.outcome):
            self.page.note(
                "The planned model could not be fitted. The analysis boxes count those eligible "
                "for it; any regression at one visit uses only those with the outcome then."
            )
        if flow.discontinued:
            self.page.note("Those who discontinued could still be followed up and analysed.")
