"""The `instruments` table: what each trial measured, and what its common measures come from."""

from typing import Annotated, Literal

from pydantic import Field

from sapreport.analyses.by_trial import Holdings, Roster
from sapreport.displays.base import DisplayKind
from sapreport.displays.harmonising_rules import source_label
from sapreport.displays.header import spanning_header
from sapreport.displays.page import PLACEHOLDER, Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.displays.trial_rows import NOTHING, roster, trial_label, trial_rows
from sapreport.errors import listed
from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Options, Text
from sapreport.plan.harmonise import Harmonise
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan


class Domain(Options):
    """A column that lists which of some measures each trial has."""

    shorthand = "variable"

    variable: Annotated[Many[str], Field(min_length=1)]
    """The variables or outcomes. A harmonised one is shown by the source that the trial used."""
    label: str | None = None
    """The column's header. The default is the label of its one variable."""


@register
class InstrumentsTable(DisplayKind):
    """The instruments of each trial. Its rows come from the data."""

    kind: Literal["instruments"]
    trial: Text
    """The variable that names each participant's trial."""
    columns: Annotated[Many[Domain], Field(min_length=1)]
    """The columns, from left to right."""

    def check(self, check: Checker) -> None:
        check_trial_variable(check.at("trial"), self.trial)
        for index, entry in enumerate(self.columns):
            here = check.at("columns", index)
            if entry.label is None and entry.variable[1:]:
                here.fail("a column of several variables needs a `label`. Add one.")
            for name in here.each_of(entry.variable, check.plan.measures, "a variable or outcome"):
                if (rule := _rule(check.plan, name)) and rule.trial != self.trial:
                    here.fail(f"'{name}' is harmonised by '{rule.trial}'. Make that the `trial`.")

    def layout(self, page: Page) -> Table:
        plan, sizes = page.plan, roster(page, self.trial)
        rows = [
            Row(
                Cell(trial_label(page, self.trial, trial)),
                (
                    page.cell("{n}", sizes.key(trial)),
                    *(_cell(page, sizes, entry, trial) for entry in self.columns),
                ),
            )
            for trial in trial_rows(page, sizes)
        ]
        names = [name for entry in self.columns for name in entry.variable]
        page.note(f"Counts are of participants with a value at any visit. {NOTHING}, none.")
        if common := [plan.measures[name].label for name in names if _rule(plan, name)]:
            page.note(f"For {listed(common)}, the source shown is the one that is taken.")
        labels = [entry.label or plan.measures[entry.variable[0]].label for entry in self.columns]
        header = spanning_header([(label,) for label in ("Participants", *labels)])
        words = tuple(range(2, len(labels) + 2))
        return Table(Cell("Trial"), header, tuple(rows), text_columns=words)


def _rule(plan: Plan, name: str) -> Harmonise | None:
    return None if plan.measures[name].aspect else plan.measures[name].declared.harmonise


def _cell(page: Page, sizes: Roster, entry: Domain, trial: str) -> Cell:
    lines = []
    for name in entry.variable:
        page.need(held := Holdings(sizes, name))
        count, rule = page.count(key := held.key(trial)), _rule(page.plan, name)
        count += ", baseline only" * (page.value(key, "n_follow_up") == 0)
        if page.results is None:
            lines = [f"{PLACEHOLDER} {count}"]
        elif rule and (source := page.value(key, "source")):
            lines.append(f"{source_label(page.plan, rule.sources[int(source) - 1])} {count}")
        elif page.value(key, "n"):
            lines.append(f"{page.plan.measures[name].label} {count}")
    return Cell("\n".join(lines) or NOTHING)
