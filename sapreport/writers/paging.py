"""Where a table may break across pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from sapreport.displays.report import Display
from sapreport.displays.table import Row, Table
from sapreport.writers.alignment import placed
from sapreport.writers.geometry import Layout, table_of
from sapreport.writers.widths import HANG, INDENT

ROW_PADDING = 1.75
SECTION_SPACE = 5.0
_LINE = 1.17
# The most that is held together, as a share of the page. More would leave large gaps.
_LARGEST_UNIT = 0.65
_SMALL_GROUP = 6


@dataclass(frozen=True)
class Flow:
    """How a row behaves at the foot of a page. What follows the last row is the notes."""

    keep_with_next: bool
    may_split: bool


def starts_section(table: Table, index: int) -> bool:
    """Whether a row is a bold heading that needs space above it."""
    row = table.rows[index]
    return row.bold and not row.cells and index > 0 and bool(table.rows[index - 1].cells)


def flows(display: Display, layout: Layout) -> list[Flow]:
    """Keep a short table whole; in a long one, keep together the rows that are read together.

    Only a row too tall to be held on one page may split.
    """
    table = table_of(display)
    header = sum(_height(Row(table.stub, cells, bold=True), layout) for cells in table.header)
    limit = _LARGEST_UNIT * layout.page_height - header
    heights = [_height(row, layout) for row in table.rows]
    heights.append(_notes_height(display, layout))
    wishes = [True] * len(table.rows) if sum(heights) <= limit else _wishes(table.rows)
    result, held = [], 0.0
    for index, wish in enumerate(wishes):
        height = heights[index]
        keep = wish and held + height + _next_height(table.rows, heights, index) <= limit
        held = held + height if keep else 0.0
        result.append(Flow(keep, may_split=height > limit))
    return result


def _next_height(rows: Sequence[Row], heights: Sequence[float], index: int) -> float:
    """The height of the next row, and of whatever that must not be parted from.

    So a break that cannot be avoided comes before a heading or the last row, and not after it.
    """
    end = index + 1
    while rows[index].cells and end < len(rows) and (not rows[end].cells or end == len(rows) - 1):
        end += 1
    return sum(heights[index + 1 : end + 1])


def _wishes(rows: Sequence[Row]) -> list[bool]:
    """Keep headings with what they head, small groups whole, and no row alone on a page."""
    keep = [not row.cells for row in rows]
    start = 0
    for (indent, _), group in groupby(rows, lambda row: (row.indent, not row.cells)):
        end = start + len(list(group))
        if start and (indent > rows[start - 1].indent or not rows[start - 1].cells):
            small = end - start <= _SMALL_GROUP
            for index in range(start - 1, end - 1) if small else (start - 1, start, end - 2):
                keep[index] = True
        start = end
    return [wish or index == 0 or index >= len(rows) - 2 for index, wish in enumerate(keep)]


def _height(row: Row, layout: Layout) -> float:
    face, size = layout.font.face(row.bold), layout.size
    label_room = layout.room(0, 1 if row.cells else len(layout.widths)) / size
    lines = [face.count_lines(row.label.text, label_room - row.indent * INDENT - HANG)]
    for column, cell in placed(row.cells):
        lines.append(face.count_lines(cell.text, layout.room(column, cell.span) / size))
    return max(lines) * size * _LINE + 2 * ROW_PADDING


def _notes_height(display: Display, layout: Layout) -> float:
    room = sum(layout.widths) / layout.size
    lines = sum(layout.font.regular.count_lines(note.text, room) for note in display.notes)
    return lines * layout.size * _LINE
