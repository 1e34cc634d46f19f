"""How much width each column asks for, and how a page's width is shared out. All in ems."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from sapreport.displays.table import Cell, Table
from sapreport.writers.alignment import Block, is_number, placed
from sapreport.writers.metrics import Face, Font
from sapreport.writers.text import bracketed

PADDING = 4 / 9
INDENT = 10 / 9
HANG = 6 / 9
SHORT_HEADER = 9.0
LONGEST_LINE = 30.0
# Both paddings, and a little for rounding in the program that sets the page.
_MARGINS = 2 * PADDING + 0.1
# A longer word, such as a web address, is broken rather than allowed to turn the page.
_LONGEST_WORD = 14.0
_NARROW_LABEL = 11.0
_COMFORTABLE_LABEL = 22.0
_NARROW_PROSE = 8.0
_SHORT_BRACKETS = 6.0
_AIR = 1.2


class Demand(NamedTuple):
    """The widths at which a column is ever better off. None is less than the one before."""

    words: float  # everything wraps, but no word is broken
    labels: float  # numbers wrap, but the labels are readable
    halves: float  # numbers wrap only before their brackets
    least: float  # numbers do not wrap
    comfortable: float  # headers take about two lines and most labels one
    airy: float  # columns stand well apart, though the longest labels still wrap
    natural: float  # nothing wraps


def demands(table: Table, font: Font, blocks: Sequence[Block]) -> list[Demand]:
    """What each column asks for, margins included, starting with the row labels."""
    asked = [
        {Demand(1, 1, 1, *[max(block.width, 1)] * 2, *[block.width + _AIR] * 2)} for block in blocks
    ]
    spanning = []
    for column, span, demand in _cell_demands(table, font):
        if span == 1:
            asked[column].add(demand)
        else:
            spanning.append((span, column, demand))
    widths = [[max(level) + _MARGINS for level in zip(*each, strict=True)] for each in asked]
    for span, column, demand in sorted(spanning):
        _widen(widths[column : column + span], demand)
    if not table.prose:
        _match(table.header[-1], widths[1:])
    return [Demand(*levels) for levels in widths]


def _cell_demands(table: Table, font: Font) -> Iterator[tuple[int, int, Demand]]:
    """The first column, span and demand of every cell."""
    yield 0, 1, _label(table.stub, font.bold, _NARROW_LABEL)
    for cells in table.header:
        for column, cell in placed(cells):
            yield column, cell.span, _header(cell, font.bold)
    for row in table.rows:
        face = font.face(row.bold)
        label = _label(row.label, face, _NARROW_LABEL, row.indent * INDENT + HANG)
        if row.cells:
            yield 0, 1, label
        else:
            yield 0, table.columns + 1, label
        for column, cell in placed(row.cells):
            if column in table.text_columns:
                yield column, cell.span, _line(cell, face)
            else:
                yield column, cell.span, _body(cell, face, table.prose)


@lru_cache(maxsize=4096)
def _label(cell: Cell, face: Face, narrow: float, indent: float = 0.0) -> Demand:
    whole = face.cell_width(cell)
    word = min(face.word_width(cell), _LONGEST_WORD)
    least = max(word, min(whole, narrow))
    comfortable = min(whole, _COMFORTABLE_LABEL)
    levels = (word, least, least, least, comfortable, comfortable + _AIR, whole + _AIR)
    return Demand(*(level + indent for level in levels))


def _line(cell: Cell, face: Face) -> Demand:
    """Text among numbers, which is given its whole width before the columns are spread out."""
    asked = _label(cell, face, _NARROW_LABEL)
    whole = min(face.cell_width(cell), LONGEST_LINE)
    return asked._replace(comfortable=whole, airy=whole + _AIR)


def _header(cell: Cell, face: Face) -> Demand:
    whole = face.cell_width(cell)
    word = min(face.word_width(cell), _LONGEST_WORD)
    brackets = _brackets_width(cell, face)
    least = max(word, brackets) if brackets < _SHORT_BRACKETS else word
    two_lines = whole if whole < SHORT_HEADER else (whole + least) / 2
    return Demand(word, least, least, least, two_lines, two_lines + _AIR, whole + _AIR)


def _brackets_width(cell: Cell, face: Face) -> float:
    return face.width(bracketed(cell.text)[1]) + face.marks_width(cell)


@lru_cache(maxsize=4096)
def _body(cell: Cell, face: Face, prose: bool) -> Demand:
    if prose:
        return _label(cell, face, _NARROW_PROSE)
    if not is_number(cell):
        return _header(cell, face)
    word, whole = face.word_width(cell), face.cell_width(cell)
    halves = max(word, _brackets_width(cell, face))
    return Demand(word, word, halves, whole, whole, whole + _AIR, whole + _AIR)


def _widen(columns: Sequence[list[float]], demand: Demand) -> None:
    """Share between columns whatever a cell that spans them still lacks."""
    for level, width in enumerate(demand):
        lacking = width + _MARGINS - sum(column[level] for column in columns)
        for column in columns if lacking > 0 else ():
            wider = column[level] + lacking / len(columns)
            column[level:] = [max(wider, later) for later in column[level:]]


def _match(labels: Sequence[Cell], columns: Sequence[list[float]]) -> None:
    """Where there is room, give columns with the same label one width, so that they wrap alike."""
    start = Demand._fields.index("comfortable")
    for text in {label.text for label in labels}:
        alike = [each for label, each in zip(labels, columns, strict=True) if label.text == text]
        widest = [max(level) for level in zip(*alike, strict=True)]
        for column in alike:
            column[start:] = widest[start:]


def share(asked: Sequence[Demand], room: float) -> list[float]:
    """Fill `room`, meeting each level of demand in every column before starting on the next."""
    levels: list[Sequence[float]] = [[0.0] * len(asked), *zip(*asked, strict=True)]
    for lower, upper in pairwise(levels):
        if sum(upper) > room:
            part = (room - sum(lower)) / (sum(upper) - sum(lower))
            return [low + part * (high - low) for low, high in zip(lower, upper, strict=True)]
    return _stretch(levels[-1], room - sum(levels[-1]))


def _stretch(widths: Sequence[float], spare: float) -> list[float]:
    """Give the labels a column's share of what is spare, and even out the rest."""
    label, *others = widths
    if not others:
        return [label + spare]
    bonus = spare / len(widths)
    ranked = sorted(others)
    floor = min(
        (sum(ranked[:count]) + spare - bonus) / count for count in range(1, len(ranked) + 1)
    )
    return [label + bonus, *(max(width, floor) for width in others)]
