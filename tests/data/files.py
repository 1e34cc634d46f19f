"""Writes a table in each format, as other programs would."""

import io
from datetime import date

import pandas as pd
import pyreadstat
import xlsxwriter
import xlwt

from sapreport.pipeline import examine, read_inputs
from tests.trials import DATA


def frame(text=DATA, **options):
    return pd.read_csv(io.StringIO(text), **options)


def rows_of(table):
    cells = table.astype(object).where(table.notna(), None)
    return [list(table.columns), *cells.to_numpy().tolist()]


def xlsx(path, sheets, edit=lambda book, sheet: None, **options):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy", **options}) as book:
        for name, rows in (sheets if isinstance(sheets, dict) else {"Data": sheets}).items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
        edit(book, sheet)


def xls(path, rows, edit=lambda sheet: None, dates_1904=False):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="dd/mm/yyyy")
    book.dates_1904 = dates_1904
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for at, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(at, column, value, *[dated] * isinstance(value, date))
    edit(sheet)
    book.save(str(path))


WRITERS = {
    "csv": lambda table, path: table.to_csv(path, index=False),
    "tsv": lambda table, path: table.to_csv(path, index=False, sep="\t", encoding="utf-16"),
    "xlsx": lambda table, path: xlsx(path, rows_of(table)),
    "xls": lambda table, path: xls(path, rows_of(table)),
    "dta": pyreadstat.write_dta,
    "sav": pyreadstat.write_sav,
    "xpt": pyreadstat.write_xport,
    "parquet": lambda table, path: table.to_parquet(path),
}


def plan_for(trial, variable="{}", table="", file="data.csv", **sections):
    """A plan that reads `id`, `arm` and `x`."""
    data = f"{{participants: {{file: {file}, {table}}}}}"
    usual = {"data": data, "variables": f"{{x: {variable}}}", "outcomes": None}
    return trial.plan(**usual | sections)


def column(trial, cells, delimiter=";"):
    rows = [f'{at:02}{delimiter}{"ac"[at % 2]}{delimiter}"{x}"' for at, x in enumerate(cells, 1)]
    trial.write("data.csv", "\n".join([delimiter.join(["id", "arm", "x"]), *rows]))


def table_of(cells):
    size = len(cells)
    return pd.DataFrame({"id": range(1, size + 1), "arm": list("ac" * size)[:size], "x": cells})


def values(plan, data=None, name="x"):
    found = read_inputs(plan, data).data.column(name)
    found = found.dt.strftime("%Y-%m-%d") if found.dtype.kind == "M" else found
    return [None if pd.isna(each) else each for each in found]


def errors(plan, data=None):
    return "\n".join(map(str, examine(plan, data).errors))


def queries(plan, data=None):
    found = examine(plan, data)
    assert not found.errors
    return "\n".join(map(str, found.queries))
