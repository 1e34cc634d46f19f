"""The page, and how a display is fitted to it. Lengths are in points unless named otherwise.

A table that is too wide first wraps its labels and headers, then turns to landscape, then takes
a smaller font, and only then wraps its numbers. Whether it turns is judged with a typical number
in place of each real one or placeholder, so a table has its shell's page unless its numbers do
not fit that even in the smallest font.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sapreport.displays.report import Display, Look
from sapreport.displays.table import Cell, Row, Table
from sapreport.writers import alignment, widths
from sapreport.writers.alignment import Block
from sapreport.writers.metrics import DEJAVU_SANS, Font, font_of
from sapreport.writers.text import bracketed
from sapreport.writers.widths import Demand

Size = tuple[float, float]

INCH = 72
CM = INCH / 2.54
MARGIN = 2.5 * CM
PAPERS = {"A4": (21.0 * CM, 29.7 * CM), "Letter": (8.5 * INCH, 11.0 * INCH)}

_SMALLEST_FONT = 7.0
# A table grows to the full width if that is no more than this many times what it needs.
_MOST_STRETCH = 1.5
_NARROW_STRETCH = 1.2
_NARROWEST_TABLE = 9 * CM
_WIDEST_PORTRAIT_FIGURE = 6.6
_SPACE_AROUND_FIGURE = 34.0
_NUMBER = re.compile(r"[<>]?[−-]?(?:XX|\d*[.·]?\d+(?:[.·,\u00a0\u2009\u202f]\d+)*)")
_GROUP_SIZE = re.compile(r"=(?:\.\.|XX|\d+(?:[,\u00a0\u2009\u202f]\d+)*)")
_TYPICAL_NUMBER = "00.0"


@dataclass(frozen=True)
class Setting:
    """Where displays are set: the tables' font and usual size, and the room between the margins.

    `turned` is None where the page cannot turn.
    """

    font: Font
    size: float
    upright: Size
    turned: Size | None

    @classmethod
    def of(cls, look: Look) -> "Setting":
        """The setting of our own documents."""
        width, height = (side - 2 * MARGIN for side in PAPERS[look.paper])
        return cls(font_of(look.typeface), look.size - 1, (width, height), (height, width))

    @property
    def sizes(self) -> list[float]:
        """The font sizes to try, from the usual one down in half points."""
        steps = max(0, int(2 * (self.size - _SMALLEST_FONT)))
        return [self.size - step / 2 for step in range(steps + 1)]

    def room(self, landscape: bool) -> Size:
        """The width and height between the margins."""
        return self.turned if landscape and self.turned else self.upright


PLAIN = Setting.of(Look())


@dataclass(frozen=True)
class Layout:
    """A table fitted to the page. Column 0 holds the row labels.

    A column has no block where its cells wrap.
    """

    landscape: bool
    font: Font
    size: float
    widths: tuple[float, ...]
    blocks: tuple[Block | None, ...]
    page_height: float

    @property
    def padding(self) -> float:
        """The space inside each side of a cell."""
        return widths.PADDING * self.size

    def room(self, column: int, span: int = 1) -> float:
        """The width left for the text of a cell."""
        return sum(self.widths[column : column + span]) - 2 * self.padding

    def block_start(self, column: int) -> float:
        """The indent that centres a column's block of numbers."""
        block = self.blocks[column]
        return (self.room(column) - block.width * self.size) / 2 if block else 0.0

    def wrapped(self, cell: Cell, column: int, bold: bool) -> Cell:
        """A cell, broken before its closing brackets if it would otherwise wrap inside them."""
        face, room = self.font.face(bold), self.room(column, cell.span) / self.size
        if face.cell_width(cell) <= room:
            return cell
        before, brackets = bracketed(cell.text)
        if not brackets or face.width(brackets) > room:
            return cell
        text = f"{before}\n{brackets}"
        lengthens = face.count_lines(text, room) > face.count_lines(cell.text, room)
        return cell if lengthens else replace(cell, text=text)


def table_of(display: Display) -> Table:
    """The body of a display that must be a table."""
    if not isinstance(display.body, Table):
        raise TypeError(f"{display.id} is a figure, not a table")
    return display.body


def is_landscape(display: Display, setting: Setting = PLAIN) -> bool:
    """Whether the page turns: as the plan says, or else if a table is too wide for portrait."""
    if not isinstance(display.body, Table):
        return bool(display.landscape)
    return fit(display, setting).landscape


def figure_turns(display: Display, size: Size, setting: Setting = PLAIN) -> bool:
    """Whether the page turns for a figure that was drawn at `size`, in inches."""
    if setting.turned is None:
        return False
    return size[0] > _WIDEST_PORTRAIT_FIGURE if display.landscape is None else display.landscape


def figure_room(display: Display, landscape: bool, setting: Setting = PLAIN) -> Size:
    """The inches that a page has for a figure, beside its caption and notes in the widest font."""
    (width, height), size = setting.room(landscape), setting.size
    texts = [(display.caption, size + 1, True), (display.subtitle, size, False)]
    texts += [(f"{note.mark} {note.text}", size - 1, False) for note in display.notes]
    taken = sum(
        DEJAVU_SANS.face(bold).count_lines(text, width / size) * size * 1.4
        for text, size, bold in texts
        if text
    )
    return width / INCH, (height - taken - _SPACE_AROUND_FIGURE) / INCH


@lru_cache(maxsize=256)
def fit(display: Display, setting: Setting = PLAIN, font: Font | None = None) -> Layout:
    """Choose a table's font size and column widths.

    The page turns the same way if another `font` stands in for the setting's.
    """
    table, font = table_of(display), font or setting.font
    blocks = alignment.blocks(table, font)
    asked = widths.demands(table, font, blocks)
    least = sum(demand.least for demand in asked)
    own = font is setting.font
    landscape = _turns(display, least, setting) if own else is_landscape(display, setting)
    room, height = setting.room(landscape)
    size = next((size for size in setting.sizes if least * size <= room), setting.sizes[-1])
    ems = widths.share(asked, _table_width(asked, size, room) / size)
    aligned = tuple(
        block if block.width and block.width + 2 * widths.PADDING <= width else None
        for block, width in zip(blocks, ems, strict=True)
    )
    return Layout(landscape, font, size, tuple(width * size for width in ems), aligned, height)


def _turns(display: Display, least: float, setting: Setting) -> bool:
    if setting.turned is None:
        return False
    if display.landscape is not None:
        return display.landscape
    room, font = setting.upright[0], setting.font
    if least * setting.sizes[-1] > room:
        return True
    typical = _with_typical_numbers(table_of(display))
    asked = widths.demands(typical, font, alignment.blocks(typical, font))
    return sum(demand.least for demand in asked) * setting.size > room


def _with_typical_numbers(table: Table) -> Table:
    """The table with one number in place of each, so that it is the same as its shell."""
    if table.prose:
        return table
    header = tuple(
        tuple(replace(cell, text=_GROUP_SIZE.sub("=000", cell.text)) for cell in cells)
        for cells in table.header
    )
    rows = tuple(replace(row, cells=_typical_cells(table, row)) for row in table.rows)
    return replace(table, header=header, rows=rows)


def _typical_cells(table: Table, row: Row) -> tuple[Cell, ...]:
    cells = alignment.placed(row.cells)
    return tuple(Cell(c.text, c.span) if table.is_text(at) else _typical(c) for at, c in cells)


def _typical(cell: Cell) -> Cell:
    return Cell(_NUMBER.sub(_TYPICAL_NUMBER, cell.text), cell.span)


def _table_width(asked: Sequence[Demand], size: float, room: float) -> float:
    natural = size * sum(demand.natural for demand in asked)
    if natural * _MOST_STRETCH >= room:
        return room
    return min(room, max(natural * _NARROW_STRETCH, _NARROWEST_TABLE))
