"""The `trial_flow` diagram: trials and their participants, from a search to the pooled data."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field

from sapreport.displays.base import DisplayKind
from sapreport.displays.figures import Box, Chain, Line
from sapreport.displays.page import COUNT_PLACEHOLDER, Page
from sapreport.displays.trial_rows import roster
from sapreport.errors import counted
from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Options, Text
from sapreport.plan.registry import register

Count = Annotated[int, Field(ge=0)]
Counts = dict[str, int | None]
_UNITS = ("trials", "participants")


class Tally(Options):
    """Some trials and their participants. A number that is not known is left out."""

    shorthand = "label"

    label: Text
    """What they are."""
    trials: Count | None = None
    """The number of trials."""
    participants: Count | None = None
    """The number of participants."""

    @property
    def counts(self) -> Counts:
        """Both numbers, by their keys."""
        return {"trials": self.trials, "participants": self.participants}


class FlowStep(Tally):
    """A stage that trials reach."""

    excluded: Many[Tally] = ()
    """The reasons for not reaching the next stage. They must account for the difference."""

    def left(self, unit: str) -> int | None:
        """How many remain after the exclusions, if the plan says."""
        numbers = [each.counts[unit] for each in (self, *self.excluded)]
        known = [number for number in numbers if number is not None]
        return known[0] - sum(known[1:]) if known == numbers else None

    def fault(self, unit: str, following: int | None) -> str:
        """What is wrong with the number at the next stage, if anything."""
        own, left = self.counts[unit], self.left(unit)
        if own is None or following is None or following == left:
            return ""
        if left is not None:
            return f"“{self.label}” has {own} {unit} and excludes {own - left}, which leaves {left}"
        most = own - sum(each.counts[unit] or 0 for each in self.excluded)
        return f"“{self.label}” leaves at most {most} {unit}" if following > most else ""


@register
class TrialFlow(DisplayKind):
    """The flow of trials into a pooled data set, from counts in the plan."""

    kind: Literal["trial_flow"]
    steps: Annotated[Many[FlowStep], Field(min_length=2)]
    """The stages, in order."""
    trial: str | None = None
    """The variable that names each participant's trial. The last stage is then counted from the
    data, and any disagreement with the plan is a footnote and a warning."""

    def check(self, check: Checker) -> None:
        check_trial_variable(check.at("trial"), self.trial)
        last = check.at("steps", len(self.steps) - 1)
        if self.steps[-1].excluded:
            last.at("excluded").fail("no stage follows this one. Move these to the stage before.")
        for unit in _UNITS:
            if self.trial and self.steps[-1].counts[unit] is not None:
                last.at(unit).fail("with `trial`, this is counted from the data. Remove it.")
            for index, (step, following) in enumerate(pairwise(self.steps), 1):
                if fault := step.fault(unit, number := following.counts[unit]):
                    message = f"{fault}, but this is {number}. Correct a number or add a reason."
                    check.at("steps", index, unit).fail(message)

    def layout(self, page: Page) -> Chain:
        texts = [_in_words(step.counts) for step in self.steps]
        if self.trial:
            texts[-1] = self._from_data(page, self.trial)
        boxes = [
            (Line(step.label, bold=True), Line(text or _BLANK))
            for step, text in zip(self.steps, texts, strict=True)
        ]
        return Chain(tuple(boxes), tuple(map(_exclusions, self.steps[:-1])))

    def _from_data(self, page: Page, variable: str) -> str:
        key, counts = roster(page, variable).key(), {}
        for unit, statistic in zip(_UNITS, ("n_trials", "n"), strict=True):
            value = page.value(key, statistic)
            counts[unit] = None if value is None else int(value)
            if fault := self.steps[-2].fault(unit, counts[unit]):
                page.warn(f"The counts disagree: {fault}, but the data have {counts[unit]}.")
        return _in_words(counts)


_BLANK = f"{COUNT_PLACEHOLDER} trials, {COUNT_PLACEHOLDER} participants"


def _in_words(counts: Counts) -> str:
    return ", ".join(counted(n, unit[:-1]) for unit, n in counts.items() if n is not None)


def _exclusions(step: FlowStep) -> Box:
    reasons = [
        Line(f"{each.label} ({_in_words(each.counts) or _BLANK})", 1) for each in step.excluded
    ]
    return (Line("Excluded"), *reasons) if reasons else ()
