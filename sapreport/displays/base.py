"""What every display kind offers, and the making of a plan's displays."""

from collections.abc import Iterator
from dataclasses import replace

from sapreport.displays.figures import Figure
from sapreport.displays.journal import Journal
from sapreport.displays.page import Page
from sapreport.displays.references import REFERENCE
from sapreport.displays.report import Display
from sapreport.displays.table import Cell, Table
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Options, Text
from sapreport.plan.registry import Entry
from sapreport.plan.schema import Plan
from sapreport.results import Results


class Footnote(Options):
    """A footnote of the plan's own."""

    shorthand = "text"

    text: Text
    """What it says. `{@tbl-x}` is the label of the display `tbl-x`, such as Table 2."""
    at: Many[str] = ()
    """The labels of the table's rows or columns that carry its mark."""
    mark: str | None = None
    """The mark. The default is the next of * † ‡ § ¶."""


class DisplayKind(Entry):
    """A table or figure. A subclass adds its options and `layout`."""

    chosen_by = "kind"

    kind: str
    title: Text
    """The caption."""
    number: str | None = None
    """Its number, such as 12.1.3. By default tables and figures each count from 1."""
    subtitle: str = ""
    """A line under the caption."""
    notes: Many[Footnote] = ()
    """Footnotes."""
    landscape: bool | None = None
    """Whether to turn the page. By default the width decides."""

    def layout(self, page: Page) -> Table | Figure:
        """The display, with every number taken from `page`."""
        return Table(Cell(), ((),), ())


def lay_out(
    plan: Plan, results: Results | None, journal: Journal | None = None
) -> Iterator[tuple[Display, Page]]:
    """Each of the plan's displays, with the page that recorded its needs.

    Those laid out for a `journal` are finished by `restyled`.
    """
    taken = {"Table": 0, "Figure": 0}
    for name, kind in plan.displays.items():
        assert isinstance(kind, DisplayKind)
        page = Page(name, plan, results, journal=journal)
        # A mark with no `at` may be typed in a label, so a journal's cannot take its place.
        fixed = (note for note in kind.notes if not (journal and note.at))
        page.marked = {note.text: note.mark for note in fixed if note.mark}
        marks = [(at, page.mark(note.text)) for note in kind.notes for at in note.at]
        page.notes = [note.text for note in kind.notes if note.text not in page.marked]
        body = kind.layout(page)
        if isinstance(body, Table):
            body = _with_marks(body, marks)
        series = "Table" if isinstance(body, Table) else "Figure"
        number = kind.number or str(taken[series] + 1)
        if number.isdecimal():
            taken[series] = int(number)
        notes = page.footnotes()
        yield Display(name, number, kind.title, body, kind.subtitle, notes, kind.landscape), page


def _names(cell: Cell) -> list[str]:
    """What a footnote may call a label: its text, or that before any comma or column's count."""
    parts = cell.text.partition("\n(n=")[0].replace("\n", " ").split(", ")
    return [", ".join(parts[:count]) for count in range(len(parts), 0, -1) if cell.text]


def _with_marks(table: Table, marks: list[tuple[str, str]]) -> Table:
    def marked(cell: Cell) -> Cell:
        own = tuple(mark for label, mark in marks if label in _names(cell))
        return replace(cell, marks=own + cell.marks) if own else cell

    return replace(
        table,
        stub=marked(table.stub),
        header=tuple(tuple(map(marked, row)) for row in table.header),
        rows=tuple(replace(row, label=marked(row.label)) for row in table.rows),
    )


def check_shells(check: Checker) -> None:
    """Check what only laying the shells out can show: numbers, and where footnotes go."""
    seen: dict[str, str] = {}
    for display, _ in lay_out(check.plan, None):
        here, kind, body = (
            check.at("displays", display.id),
            check.plan.displays[display.id],
            display.body,
        )
        assert isinstance(kind, DisplayKind)
        for key, clash in ((display.label, "number"), (display.id.casefold(), "file name")):
            if seen.setdefault(key, display.id) != display.id:
                here.at("number").fail(f"it has the same {clash} as '{seen[key]}'. Change one.")
        labels = []
        if isinstance(body, Table):
            cells = [
                body.stub,
                *(c for row in body.header for c in row),
                *(r.label for r in body.rows),
            ]
            labels = [name for cell in cells for name in _names(cell)]
            if any(
                sum(cell.span for cell in row.cells) not in (0, body.columns) for row in body.rows
            ):
                here.fail("its rows do not have one cell for each column. Correct its `layout`.")
        for index, note in enumerate(kind.notes):
            here.at("notes", index, "at").each_of(note.at, labels, "a row's or column's label")
            for name in REFERENCE.findall(note.text):
                here.at("notes", index).one_of(name, check.plan.displays, "a display")
