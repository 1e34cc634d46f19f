"""Lining up the numbers of a column on the units digit of each cell's first number."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sapreport.displays.table import Cell, Table
from sapreport.writers.metrics import Face, Font
from sapreport.writers.text import clean

_UP_TO_UNITS = re.compile(
    r"""
    (?:[A-Za-z]{1,3}\ ?[=<>])?                         # a name, as in n=12
    [^\w.·]*                                           # signs, brackets, a currency
    (?: [1-9]\d{0,2}(?:[,\u00a0\u2009\u202f]\d{3})+(?!\d)
      | \d+
      | X+(?:,XXX)*(?![^\W\d])                         # a shell's placeholder
      | (?=[.·][\dX])                                  # no leading zero, as in .05
    )
    """,
    re.VERBOSE,
)
_STAND_IN = re.compile(r"(?:[A-Z]{2,3}|[Nn][./][A-Za-z]\.?|[^\w\s]{1,3})(?=$| [(\[])")
_WORD = re.compile(r"[^\W\dX]{3,}")


@dataclass(frozen=True)
class Block:
    """The room that a column's numbers take, in ems, up to the units digit and after it."""

    lead: float = 0.0
    tail: float = 0.0

    @property
    def width(self) -> float:
        """The width of the whole block."""
        return self.lead + self.tail

    def offset(self, cell: Cell, face: Face) -> float | None:
        """How far into the block a cell starts, or None for a cell that is centred instead."""
        start = head(cell)
        return None if start is None else self.lead - face.width(start)


def is_number(cell: Cell) -> bool:
    """Whether a cell holds numbers or a stand-in such as ``NE``, and so should not wrap."""
    return _head(cell.text) is not None


def head(cell: Cell) -> str | None:
    """The text up to the units digit of the first number, or all of a stand-in such as ``n/a``.

    Words, spanning cells and cells of several lines have none.
    """
    if cell.span > 1 or "\n" in clean(cell.text):
        return None
    return _head(cell.text)


@lru_cache(maxsize=4096)
def _head(text: str) -> str | None:
    match = _UP_TO_UNITS.match(text) or _STAND_IN.match(text)
    is_phrase = len(_WORD.findall(text)) > 2
    return match.group() if match and not is_phrase else None


def placed(cells: Sequence[Cell]) -> Iterator[tuple[int, Cell]]:
    """Each cell with the first column that it covers. The row labels are column 0."""
    column = 1
    for cell in cells:
        yield column, cell
        column += cell.span


def filled(cells: Sequence[Cell], columns: int) -> tuple[Cell, ...]:
    """The cells of a row, with empty ones added if they stop short of the last column."""
    return (*cells, *[Cell()] * (columns - sum(cell.span for cell in cells)))


def blocks(table: Table, font: Font) -> tuple[Block, ...]:
    """The block of each column, starting with an empty one for the row labels."""
    leads = [0.0] * (table.columns + 1)
    tails = leads.copy()
    for row in () if table.prose else table.rows:
        face = font.face(row.bold)
        for column, cell in placed(row.cells):
            if not table.is_text(column) and (start := head(cell)) is not None:
                lead = face.width(start)
                leads[column] = max(leads[column], lead)
                tails[column] = max(tails[column], face.cell_width(cell) - lead)
    return tuple(map(Block, leads, tails))
