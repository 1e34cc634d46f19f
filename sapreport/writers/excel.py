"""A report's tables as an Excel workbook, a sheet each. Every cell is text, as it is printed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import chain, count
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from sapreport.displays.report import Display, Report
from sapreport.displays.table import Cell, Table
from sapreport.writers.alignment import filled, placed
from sapreport.writers.geometry import Setting, is_landscape, table_of
from sapreport.writers.metrics import ARIAL
from sapreport.writers.text import clean, marks

_LONGEST_NAME = 31
_LONGEST_TEXT = 32_000
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\\n\U00010000-\U0010ffff]")
_PAPERS = {"Letter": 1, "A4": 9}
_NOTICE = "#B00020"
# Widths are in ems, with room to spare, as Excel sets text wider on screen than on paper.
_SPARE, _PADDING, _INDENT = 1.12, 1.5, 1.0
_WIDEST_COLUMN, _NARROWEST_SHEET = 30.0, 36.0
_LINE, _TALLEST_ROW = 1.35, 409.0
_PIXELS_PER_POINT = 4 / 3


def write_workbook(report: Report, tables: Sequence[Display], path: Path) -> None:
    """Write tables with their captions and notes, under the notice of the report's mode."""
    with path.open("wb") as file, Workbook(file, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same bytes.
        book.set_properties({"title": clean(report.title)[:255], "created": datetime(2000, 1, 1)})
        for display, name in zip(tables, sheet_names(tables), strict=True):
            widths = _widths(table_of(display))
            _Sheet(book, book.add_worksheet(name), report, widths).write(display)


def sheet_names(tables: Sequence[Display]) -> Iterator[str]:
    """Each table's label, made into a name that Excel allows and that no other sheet has."""
    taken: set[str] = set()
    for display in tables:
        label = _NOT_IN_A_NAME.sub("-", clean(display.label))
        endings = chain([""], (f" ({number})" for number in count(2)))
        names = (label[: _LONGEST_NAME - len(end)].strip("' ") + end for end in endings)
        name = next(name for name in names if name.casefold() not in taken)
        taken.add(name.casefold())
        yield name


def _widths(table: Table) -> list[float]:
    def width(cell: Cell) -> float:
        return ARIAL.bold.cell_width(cell) if cell.span == 1 else 0.0

    widths = [width(table.stub), *map(width, table.header[-1])]
    for row in table.rows:
        if row.cells:
            widths[0] = max(widths[0], width(row.label) + row.indent * _INDENT)
        for column, cell in placed(row.cells):
            widths[column] = max(widths[column], width(cell))
    widths = [min(each, _WIDEST_COLUMN) * _SPARE + _PADDING for each in widths]
    lacking = max(0.0, _NARROWEST_SHEET - sum(widths))
    return [each + lacking / len(widths) for each in widths]


@dataclass
class _Sheet:
    """A worksheet, written a row at a time. Excel does not fit a row to its merged cells."""

    book: Any
    sheet: Any
    report: Report
    widths: list[float]
    row: int = 0
    lines: list[int] = field(default_factory=list)

    @property
    def size(self) -> float:
        return self.report.look.size

    def write(self, display: Display) -> None:
        table = table_of(display)
        self.line(self.report.notice, bold=True, font_color=_NOTICE)
        self.line(display.caption, bold=True)
        self.line(display.subtitle)
        self.header(table)
        self.set_up(display)
        self.body(table)
        for note in display.notes:
            self.line(f" {note.text}" if note.mark else note.text, note.mark)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def set_up(self, display: Display) -> None:
        """Set the columns and the page, and repeat on each page what is written so far."""
        sheet, look = self.sheet, self.report.look
        for column, width in enumerate(self.widths):
            sheet.set_column_pixels(column, column, round(width * self.size * _PIXELS_PER_POINT))
        sheet.hide_gridlines(2)
        sheet.repeat_rows(0, self.row - 1)
        sheet.set_paper(_PAPERS[look.paper])
        sheet.fit_to_pages(1, 0)
        if is_landscape(display, Setting.of(look)):
            sheet.set_landscape()

    def line(self, text: str, mark: str = "", **style: Any) -> None:
        """A row of text across the whole table, if there is any text."""
        if text:
            self.put(0, len(self.widths), (mark, text, ""), style)
            self.end_row()

    def header(self, table: Table) -> None:
        for level, cells in enumerate(table.header, start=1):
            last = level == len(table.header)
            style = {"bold": True, "valign": "bottom", "top": int(level == 1)}
            self.cell(0, table.stub if last else Cell(), **style, bottom=int(last))
            for column, cell in placed(cells):
                align = "left" if last and table.is_text(column) else "center"
                self.cell(column, cell, **style, align=align, bottom=int(last or bool(cell.text)))
            self.end_row()

    def body(self, table: Table) -> None:
        for number, row in enumerate(table.rows, start=1):
            style = {"bold": row.bold, "bottom": int(number == len(table.rows))}
            label = Cell(row.label.text, 1 if row.cells else len(self.widths), row.label.marks)
            self.cell(0, label, **style, indent=row.indent)
            for column, cell in placed(filled(row.cells, table.columns) if row.cells else ()):
                self.cell(
                    column, cell, **style, align="left" if table.is_text(column) else "center"
                )
            self.end_row()

    def cell(self, column: int, cell: Cell, **style: Any) -> None:
        self.put(column, cell.span, ("", cell.text, marks(cell)), style)

    def put(self, column: int, span: int, parts: tuple[str, ...], style: dict[str, Any]) -> None:
        """Write text between two superscripts, either of which may be empty."""
        before, text, after = (clean(part)[:_LONGEST_TEXT] for part in parts)
        font = {"font_name": self.report.look.typeface, "font_size": self.size}
        font |= {key: style[key] for key in ("bold", "font_color") if key in style}
        # The quote prefix keeps a cell as text even after someone has edited it.
        usual = {"align": "left", "valign": "top", "text_wrap": True, "quote_prefix": True}
        form = self.book.add_format(usual | style | font)
        if span > 1:
            self.sheet.merge_range(self.row, column, self.row, column + span - 1, "", form)
        # XlsxWriter takes text between <r> and </r> for its own markup, unless it is in two runs.
        pieces = (text[:1], text[1:]) if text.startswith("<r>") else (text,)
        runs = [(before, 1), *((piece, 0) for piece in pieces), (after, 1)]
        self.runs(
            column, [(words, font | {"font_script": up}) for words, up in runs if words], form
        )
        room = sum(self.widths[column : column + span]) - _PADDING
        room = (room - style.get("indent", 0) * _INDENT) / _SPARE + 0.01
        face = ARIAL.face(style.get("bold", False))
        self.lines.append(face.count_lines(before + text, room))

    def runs(self, column: int, runs: list[tuple[str, dict[str, Any]]], form: Any) -> None:
        if len(runs) > 1:
            rich = (part for words, font in runs for part in (self.book.add_format(font), words))
            self.sheet.write_rich_string(self.row, column, *rich, form)
        elif runs:
            self.sheet.write_string(self.row, column, runs[0][0], form)
        else:
            self.sheet.write_blank(self.row, column, None, form)

    def end_row(self) -> None:
        self.sheet.set_row(self.row, min(max(self.lines) * self.size * _LINE + 2, _TALLEST_ROW))
        self.row, self.lines = self.row + 1, []
