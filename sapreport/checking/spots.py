"""Finds each place where a display prints or plots something, and the results behind it."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from difflib import get_close_matches
from itertools import accumulate, groupby, zip_longest
from typing import Any

from sapreport import formatting
from sapreport.checking.tags import TaggedResults, untagged
from sapreport.displays.base import DisplayKind
from sapreport.displays.figures import LineChart, Pairs, Point, Spread
from sapreport.displays.page import Page
from sapreport.displays.report import Display
from sapreport.displays.table import Cell, Table
from sapreport.plan.schema import Plan
from sapreport.results import Result

Path = tuple[str, ...]
"""Labels, outermost first."""

PLOTTED = "(plotted)"
_NAMING = ("label", "title", "phase", "text", "mediator")
_HEADED = ("before", "after")
_NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:\.(\d+))?")


@dataclass(frozen=True)
class Spot:
    """A cell, label, footnote or mark. Rows and columns count from 1, and labels are column 0.

    `by_value` says that its `sources` were found only by matching the numbers printed.
    """

    row: int
    row_path: Path
    column: int
    column_path: Path
    text: str
    sources: tuple[Result, ...] = ()
    notes: tuple[str, ...] = ()
    span: int = 1
    by_value: bool = False


def spots_of(display: Display, plan: Plan, tagged: TaggedResults) -> list[Spot]:
    """A display's body, then its header, then its footnotes. The text is the display's own."""
    if display.id not in plan.displays:  # the table of changes, which shows no results
        assert isinstance(display.body, Table)
        finder = _Finder(display, tagged)
        spots = list(finder.table(display.body, display.body))
        return spots + list(finder.footnotes([], spots[-1].row))
    kind, page = plan.displays[display.id], Page(display.id, plan, tagged)
    assert isinstance(kind, DisplayKind)
    tagged.asked.clear()
    try:
        twin = kind.layout(page)
    except (ValueError, LookupError):  # a plugin that parses a cell's text cannot read a tag
        twin = display.body
    finder = _Finder(display, tagged)
    if isinstance(display.body, Table):
        spots = list(finder.table(display.body, twin if isinstance(twin, Table) else display.body))
    else:
        spots = list(_numbered(finder.figure(display.body, twin, (), (), {})))
    rows = max((spot.row for spot in spots), default=0)
    return spots + list(finder.footnotes([note.text for note in page.footnotes()], rows))


@dataclass(frozen=True)
class _Finder:
    """Walks a display beside its twin, which was laid out from tagged results."""

    display: Display
    tagged: TaggedResults

    def table(self, table: Table, twin: Table) -> Iterator[Spot]:
        columns = [("Label",), *_column_paths(table)]
        lines, twins = _lines(table), _lines(twin)
        for row, (path, cells) in enumerate(lines, 1):
            others = twins[row - 1][1] if len(twins) == len(lines) else ()
            for column, cell in _placed(cells):
                # Tags can split a spanner, so a cell may have several twins.
                under = [c.text for at, c in _placed(others) if column <= at < column + cell.span]
                sources = self.tagged.behind(*(t for t in under if untagged(t) == cell.text))
                notes = tuple(n.text for n in self.display.notes if n.mark in cell.marks)
                covered = _shared(columns[column : column + cell.span])
                spot = Spot(row, path, column, covered, cell.text, (), notes, cell.span)
                if sources or cell.sources or not column or row > len(table.rows) or table.prose:
                    yield replace(spot, sources=sources or cell.sources)
                else:
                    yield replace(spot, sources=self._matching(cell.text), by_value=True)

    def _matching(self, text: str) -> tuple[Result, ...]:
        """The results that the display looked up, and that round to a number in this text."""
        printed = {
            (found[0].replace("-", formatting.MINUS), len(found[1] or ""))
            for found in _NUMBER.finditer(text)
        }
        asked = [each for key in list(self.tagged.asked) for each in self.tagged.at(key).values()]
        return self.tagged.behind(
            *(
                each.value
                for number, places in printed
                for each in asked
                if math.isfinite(each.value) and formatting.number(each.value, places) == number
                if places or each.value.is_integer()
            )
        )

    def footnotes(self, twins: list[str], rows: int) -> Iterator[Spot]:
        texts = [note.text for note in self.display.notes]
        by_text: dict[str, list[str]] = {}
        for twin in twins:
            # Tags can keep apart counts that the real footnote merges, and so reword it a little.
            for text in get_close_matches(untagged(twin), texts, n=1, cutoff=0.6):
                by_text.setdefault(text, []).append(twin)
        for at, note in enumerate(self.display.notes, 1):
            path = ("Footnotes", f"{at} {note.mark}".strip())
            sources = self.tagged.behind(*by_text.get(note.text, ()))
            yield Spot(rows + at, path, 1, ("Text",), note.text, sources)

    def figure(
        self, part: Any, twin: Any, row: Path, column: Path, headers: dict[str, Sequence[str]]
    ) -> Iterator[Spot]:
        """The texts and marks of any part of a figure that show results."""
        if isinstance(part, str):
            if isinstance(twin, str) and untagged(twin) == part != twin:
                yield Spot(0, row, 0, column, part, self.tagged.behind(twin))
        elif isinstance(part, float | Point | Spread | Pairs) or _are_numbers(part):
            if sources := self.tagged.behind(*_leaves(twin)):
                yield Spot(0, row, 0, column, PLOTTED, sources)
        elif is_dataclass(part) and type(part) is type(twin):
            yield from self._fields(part, twin, row, headers)
        elif isinstance(part, tuple) and isinstance(twin, tuple) and len(part) == len(twin):
            if len(part) == 2 and isinstance(part[0], str) and isinstance(part[1], tuple):
                row = (*row, _flat(part[0]))
            named = headers.get(column[0], ()) if column else ()
            heading: Path = ()
            for at, (one, other) in enumerate(zip(part, twin, strict=True)):
                own = (_flat(named[at]),) if len(named) == len(part) else column
                above = heading[: getattr(one, "indent", 0)]
                heading = (*above, *_name(one))
                yield from self.figure(one, other, (*row, *above), own, headers)

    def _fields(
        self, part: Any, twin: Any, row: Path, headers: dict[str, Sequence[str]]
    ) -> Iterator[Spot]:
        names = [each.name for each in fields(part)]
        row = (*row, *_name(part))
        own: dict[str, Sequence[str]] = {n: getattr(part, n) for n in _HEADED if n in names}
        if isinstance(part, LineChart):
            own["points"] = [label for _, label in part.ticks]
        for name in names:
            one, other = getattr(part, name), getattr(twin, name)
            yield from self.figure(one, other, row, (name,), own | headers)


def _placed(cells: Sequence[Cell]) -> Iterator[tuple[int, Cell]]:
    return zip(accumulate((cell.span for cell in cells), initial=0), cells, strict=False)


def _name(part: Any) -> Path:
    names = (getattr(part, each, "") for each in _NAMING)
    return tuple(_flat(name) for name in names if name and isinstance(name, str))[:1]


def _flat(text: str) -> str:
    return " ".join(text.split())


def _lines(table: Table) -> list[tuple[Path, tuple[Cell, ...]]]:
    """Each row's path and cells, label first. A row with no label continues the one above."""
    lines: list[tuple[Path, tuple[Cell, ...]]] = []
    above: list[tuple[float, str]] = []
    for row, below in zip_longest(table.rows, table.rows[1:]):
        heads_its_own_level = not row.cells and below and below.indent <= row.indent
        depth = row.indent - ((0.5 if row.bold else 0.25) if heads_its_own_level else 0)
        if row.label.text:
            above = [*(each for each in above if each[0] < depth), (depth, _flat(row.label.text))]
        lines.append((tuple(label for _, label in above), (row.label, *row.cells)))
    for at, cells in enumerate(table.header, 1):
        lines.append(
            (("Header", str(at)), (table.stub if at == len(table.header) else Cell(), *cells))
        )
    return lines


def _column_paths(table: Table) -> list[Path]:
    rows = [[_flat(cell.text) for cell in row for _ in range(cell.span)] for row in table.header]
    return [tuple(filter(None, labels)) for labels in zip(*rows, strict=True)]


def _shared(paths: list[Path]) -> Path:
    return tuple(label for label in paths[0] if all(label in p for p in paths)) if paths else ()


def _are_numbers(part: Any) -> bool:
    return isinstance(part, tuple) and all(isinstance(e, float) or _are_numbers(e) for e in part)


def _leaves(part: Any) -> Iterator[object]:
    if is_dataclass(part):
        part = tuple(getattr(part, each.name) for each in fields(part))
    if isinstance(part, tuple):
        yield from (leaf for each in part for leaf in _leaves(each))
    else:
        yield part


def _numbered(spots: Iterator[Spot]) -> Iterator[Spot]:
    for row, (path, alike) in enumerate(groupby(spots, key=lambda spot: spot.row_path), 1):
        for column, spot in enumerate(alike, 1):
            yield replace(spot, row=row, row_path=path or ("Figure",), column=column)
