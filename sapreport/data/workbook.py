"""Writes plain Excel workbooks, in which text stays text: a leading = is never a formula."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

Value = str | float | date | None

MOST_ROWS = 1_048_575
"""Under the header."""

_CREATED = datetime(2000, 1, 1)  # fixed, so that the same cells give the same bytes


@dataclass(frozen=True)
class Worksheet:
    """A header and rows. With `widths` it is set for reading: wrapped, with filters."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Value]]
    widths: Sequence[int] = ()


def workbook(sheets: Iterable[Worksheet]) -> bytes:
    """The bytes of an .xlsx file."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        bold, dated = book.add_format({"bold": True}), book.add_format({"num_format": "yyyy-mm-dd"})
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        for each in sheets:
            sheet, row = book.add_worksheet(each.name), 0
            for column, width in enumerate(each.widths):
                sheet.set_column(column, column, width, wrapped)
            for column, name in enumerate(each.header):
                sheet.write_string(0, column, name, bold)
            for row, values in enumerate(each.rows, 1):
                for column, value in enumerate(values):
                    if isinstance(value, date):
                        sheet.write_datetime(row, column, value, dated)
                    elif isinstance(value, int | float):
                        sheet.write_number(row, column, value)
                    elif value:
                        sheet.write_string(row, column, value)
            sheet.freeze_panes(1, 0)
            if each.widths:
                sheet.autofilter(0, 0, row, len(each.header) - 1)
                sheet.set_landscape()
                sheet.fit_to_pages(1, 0)
    return content.getvalue()
