"""The `recruitment` table. Its rows are months, so they come from the data."""

from collections.abc import Iterable
from itertools import count, takewhile
from typing import Literal

from sapreport.analyses.recruitment import OVERALL, RecruitmentCounts, month_key
from sapreport.displays.base import DisplayKind
from sapreport.displays.header import spanning_header
from sapreport.displays.page import Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.plan.checker import Checker
from sapreport.plan.registry import register

_SAMPLE_MONTHS = 3
_COLUMNS = {
    "From": "{first_day}",
    "To": "{last_day}",
    "Randomised": "{n}",
    "Cumulative": "{cumulative}",
}


@register
class RecruitmentTable(DisplayKind):
    """The number randomised in each month from the day that recruitment opened."""

    kind: Literal["recruitment"]

    def check(self, check: Checker) -> None:
        if check.plan.recruitment is None:
            check.fail("this needs the plan's `recruitment` section. Add it.")

    def layout(self, page: Page) -> Table:
        page.need(RecruitmentCounts())
        months: Iterable[int] = takewhile(
            lambda month: page.result(month_key(month), "n"), count(1)
        )
        if page.results is None:
            months = range(1, _SAMPLE_MONTHS + 1)
            page.note("These are sample rows: there will be one for each month of recruitment.")
        rows = tuple(
            Row(
                Cell(f"Month {month}"),
                tuple(page.cell(p, month_key(month)) for p in _COLUMNS.values()),
            )
            for month in months
        )
        self._add_notes(page)
        return Table(Cell(), spanning_header([(label,) for label in _COLUMNS]), rows)

    def _add_notes(self, page: Page) -> None:
        target = page.plan.recruitment and page.plan.recruitment.target
        reached = target and (page.results is None or (page.value(OVERALL, "n") or 0) >= target)
        end = f"the target of {target} was reached" if reached else "the last randomisation"
        days = page.cell("{days}", OVERALL)
        page.note(
            f"Duration of recruitment: {days.marked_text} days, from its opening "
            f"until {end}, both days included."
        )
        if page.plan.withdrawn:
            page.note("Counts include any who later withdrew consent to the use of their data.")
        if page.value(OVERALL, "missing"):
            page.note(page.cell("Not counted, as they have no date: {missing}.", OVERALL).text)
