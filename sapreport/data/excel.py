"""Reads a sheet of an Excel workbook, with the types that its cells have."""

import io
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from sapreport.data.cells import (
    Cell,
    Column,
    Grid,
    Stamp,
    Unreadable,
    as_cell,
    check_size,
    fold,
    refusal,
    shown,
)
from sapreport.data.dates import EXCEL_1900, EXCEL_1904
from sapreport.data.excel_parts import Package, error_cell
from sapreport.data.headers import ROWS_SEARCHED, find_header
from sapreport.errors import listed, suggest

LARGEST = "\0largest"
"""In place of a sheet's name, when a plan is drafted: the visible sheet with most cells."""

_MERGED = "is merged with another cell. Unmerge them, and give each its own value."
_CLOCK = "is a time, or a negative number shown as a date. Store a number or a whole date."
_EXACT_BELOW = 10**15

Rows = list[list[Cell]]
Area = tuple[tuple[int, int], tuple[int, int]]


@dataclass(frozen=True)
class _Book:
    """Whether each sheet is hidden, and a way to get its rows and its merged areas."""

    hidden: dict[str, bool]
    epoch: date
    read: Callable[[str], tuple[Rows, list[Area]]]


def read_excel(name: str, content: bytes, sheet: str | None, wanted: Collection[str]) -> Grid:
    """Read the sheet named, or the only one that holds anything."""
    book = _new_book(name, content) if content.startswith(b"PK") else _old_book(name, content)
    title, (rows, merged) = _chosen(name, book, sheet)
    covered = _fill_merged(rows, merged)
    start, matches = find_header([list(map(shown, row)) for row in rows[:ROWS_SEARCHED]], wanted)
    body = [
        at
        for at in range(start + 1, len(rows))
        if any(cell != "" and (at, column) not in covered for column, cell in enumerate(rows[at]))
    ]

    def column(position: int) -> Column:
        cells = [rows[at][position] for at in body]
        return Column(_with_clocks(cells), exact_below=_EXACT_BELOW)

    return Grid(
        list(map(shown, rows[start])),
        [at + 1 for at in body],
        lambda positions: list(map(column, positions)),
        epoch=book.epoch,
        header_is_certain=matches > 0,
        sheet=title if len(book.hidden) > 1 else None,
    )


def _chosen(name: str, book: _Book, sheet: str | None) -> tuple[str, tuple[Rows, list[Area]]]:
    titles = list(book.hidden)
    if sheet not in (None, LARGEST):
        assert sheet
        titles = [title for title in titles if fold(title) == fold(sheet)]
        if not titles:
            raise refusal(name, f"there is no sheet '{sheet}'. {suggest(sheet, book.hidden)}")
    sheets = {title: book.read(title) for title in titles}
    sizes = {
        title: size
        for title, (rows, _) in sheets.items()
        if (size := sum(len(row) - row.count("") for row in rows))
    }
    if not sizes:
        raise refusal(name, "the sheet is empty. It needs a row of column names.")
    if len(sizes) > 1 and sheet != LARGEST:
        names = listed(f"'{title}'{' (hidden)' * book.hidden[title]}" for title in sizes)
        raise refusal(name, f"it has the sheets {names}. Give this table the `sheet` to read.")
    title = max(sizes, key=lambda title: (not book.hidden[title], sizes[title]))
    return title, sheets[title]


def _fill_merged(rows: Rows, merged: list[Area]) -> set[tuple[int, int]]:
    """Mark the cells that a merged value covers, which would otherwise pass for blanks."""
    covered = set()
    for (top, left), (bottom, right) in merged:
        if top >= len(rows) or left >= len(rows[top]) or rows[top][left] == "":
            continue
        mark = Unreadable(shown(rows[top][left]), _MERGED)
        for row in range(top, min(bottom + 1, len(rows))):
            for column in range(left, min(right + 1, len(rows[row]))):
                if (row, column) != (top, left):
                    rows[row][column] = mark
                    covered.add((row, column))
    return covered


def _with_clocks(cells: list[Cell]) -> list[Cell]:
    """Excel stores midnight as a bare date, so among timestamps a bare date is midnight."""
    if not any(isinstance(cell, Stamp) and ":" in cell.text for cell in cells):
        return cells
    return [
        Stamp(f"{cell.text} 00:00:00", cell.number)
        if isinstance(cell, Stamp) and ":" not in cell.text
        else cell
        for cell in cells
    ]


def _cell(value: object, epoch: date) -> Cell:
    if isinstance(value, time | timedelta):
        return Unreadable(str(value), _CLOCK)
    cell = as_cell(value)
    if isinstance(cell, Stamp) and isinstance(value, date) and not isinstance(value, datetime):
        days = (value - epoch).days
        return Stamp(cell.text, days - (value < date(1900, 3, 1)))  # Excel has a 29 February 1900
    return cell


def _new_book(name: str, content: bytes) -> _Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    package = Package(name, content)
    epoch = EXCEL_1904 if package.counts_from_1904 else EXCEL_1900
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def read(title: str) -> tuple[Rows, list[Area]]:
        faults = package.faults(title)
        sheet = workbook.get_sheet_by_name(title)
        rows = [[_cell(v, epoch) for v in row] for row in sheet.to_python(skip_empty_area=False)]
        height = max([len(rows), *(row + 1 for row, _ in faults)])
        width = max([0, *map(len, rows[:1]), *(column + 1 for _, column in faults)])
        rows += [[] for _ in range(height - len(rows))]
        for cells in rows:
            cells += [""] * (width - len(cells))
        for (row, column), fault in faults.items():
            rows[row][column] = fault
        return rows, sheet.merged_cell_ranges or []

    hidden = {
        each.name: each.visible != SheetVisibleEnum.Visible
        for each in workbook.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    }
    return _Book(hidden, epoch, read)


def _old_book(name: str, content: bytes) -> _Book:
    """The .xls format. Calamine reads its error cells as blanks, so xlrd reads it."""
    import xlrd

    workbook = xlrd.open_workbook(
        file_contents=content, formatting_info=True, logfile=io.StringIO()
    )
    epoch = EXCEL_1904 if workbook.datemode else EXCEL_1900

    def cell(kind: int, value: Any) -> Cell:
        if kind == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(value, "#ERROR"))
        if kind != xlrd.XL_CELL_DATE:
            return as_cell(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value)
        if not 1 <= value < 2_950_000:
            return Unreadable(shown(value), _CLOCK)
        moment = xlrd.xldate_as_datetime(value, workbook.datemode)
        return _cell(moment if value % 1 else moment.date(), epoch)

    def read(title: str) -> tuple[Rows, list[Area]]:
        sheet = workbook.sheet_by_name(title)
        check_size(name, sheet.nrows, sheet.ncols)
        rows = [
            list(map(cell, sheet.row_types(at), sheet.row_values(at))) for at in range(sheet.nrows)
        ]
        areas: Sequence[Sequence[int]] = sheet.merged_cells
        return rows, [((top, left), (end - 1, stop - 1)) for top, end, left, stop in areas]

    return _Book({each.name: bool(each.visibility) for each in workbook.sheets()}, epoch, read)
