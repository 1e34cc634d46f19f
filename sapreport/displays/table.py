"""A table that knows no output format. All text is plain, and a line feed breaks a line."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sapreport.results import Result


@dataclass(frozen=True)
class Cell:
    """Text that covers `span` columns, followed by footnote `marks` in superscript.

    `sources` are the results that it shows. They play no part in whether cells are equal.
    """

    text: str = ""
    span: int = 1
    marks: tuple[str, ...] = ()
    sources: tuple[Result, ...] = field(default=(), compare=False, repr=False)

    @property
    def marked_text(self) -> str:
        """Its text and then its marks, for a figure or a footnote, which hold plain text."""
        return self.text + "".join(self.marks)


@dataclass(frozen=True)
class Row:
    """A label and one cell a column. A row with no cells heads the rows that follow it."""

    label: Cell
    cells: tuple[Cell, ...] = ()
    indent: int = 0
    bold: bool = False


@dataclass(frozen=True)
class Table:
    """A column of row labels, headed by `stub`, and the columns to its right.

    `header` runs from the outermost spanners down to the columns' own labels. The spans of each
    of its rows add up to the number of columns, and the last row's are all 1. A header cell
    with no text is a gap. Columns hold numbers unless `prose` is set, which ranges them left
    and lets them wrap. `text_columns`, counted from 1, are ranged left among columns of numbers,
    and wrap only when the page has no room for them.
    """

    stub: Cell
    header: tuple[tuple[Cell, ...], ...]
    rows: tuple[Row, ...]
    prose: bool = False
    text_columns: tuple[int, ...] = ()

    @property
    def columns(self) -> int:
        """The number of columns, without the row labels."""
        return len(self.header[-1])

    def with_cells(self, change: Callable[[Cell], Cell]) -> "Table":
        """The table with every cell, label and header changed."""
        header = tuple(tuple(map(change, cells)) for cells in self.header)
        rows = tuple(
            replace(row, label=change(row.label), cells=tuple(map(change, row.cells)))
            for row in self.rows
        )
        return replace(self, stub=change(self.stub), header=header, rows=rows)

    def is_text(self, column: int) -> bool:
        """Whether a column holds words, ranged left, rather than numbers."""
        return self.prose or column in self.text_columns
