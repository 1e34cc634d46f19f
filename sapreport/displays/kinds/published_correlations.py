"""The `published_correlations` table. It owes nothing to the data, so a shell shows it whole."""

from typing import Literal

from sapreport.displays import published as text
from sapreport.displays.base import DisplayKind
from sapreport.displays.header import spanning_header
from sapreport.displays.page import Page
from sapreport.displays.table import Cell, Row, Table
from sapreport.evidence.correlations import TABLES, published
from sapreport.plan.registry import register


@register
class PublishedCorrelations(DisplayKind):
    """Published correlations between baseline and follow-up, with their source."""

    kind: Literal["published_correlations"]
    by: Literal["instrument", "months", "trial"] = "instrument"
    """Which of the source's tables."""
    subtitle: str = "Published results of real trials: not simulated, and not this report’s data"
    """A line under the caption."""

    def layout(self, page: Page) -> Table:
        evidence, rows = published(), []
        page.note(
            f"Source: Table {TABLES[self.by]} of {evidence.citation}. These are its figures, for "
            f"{len(evidence.tables['trial'])} real trials. A notice of a shell or of simulated "
            "data on this page does not apply to them."
        )
        page.note(text.trend(evidence) if self.by == "months" else text.averages(evidence))
        for each in (*evidence.tables[self.by], evidence.overall):
            remark = evidence.remarks.get(each.label)
            label = Cell(each.label, marks=(page.mark(remark),) if remark else ())
            rows.append(Row(label, tuple(map(Cell, text.cells(each))), 0, each is evidence.overall))
            if each.sd is None:
                page.note(f"{text.NO_SD}: one correlation has no SD.")
        *spread, count = text.HEADERS
        paths = [*(("Published correlation with baseline", each) for each in spread), (count,)]
        return Table(Cell(text.STUBS[self.by]), spanning_header(paths), tuple(rows))
