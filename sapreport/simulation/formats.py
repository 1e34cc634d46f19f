"""Encodes simulated tables in the format that a file's name promises."""

import csv
import io
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from sapreport.data.cuts import Sheet, cut_bytes
from sapreport.data.formats import format_of
from sapreport.data.workbook import Value, Worksheet, workbook
from sapreport.plan.tables import File

Columns = dict[str, list[str]]

_WRITTEN = {".dta": "dta", ".sav": "sav", ".zsav": "sav", ".xpt": "xport", ".parquet": "parquet"}
_PROMISED = _WRITTEN | {".xls": "xls", ".sas7bdat": "sas7bdat"}


@dataclass(frozen=True)
class Table:
    """A sheet's columns as text, with the plan's type for those that have one."""

    file: File
    columns: Columns
    types: dict[str, str] = field(default_factory=dict)

    def typed(self) -> dict[str, list[Value]]:
        """Its columns with numbers and dates as such. Ids, levels and timestamps stay text."""

        def value(text: str, kind: str | None) -> Value:
            if kind == "continuous":
                return float(text.replace(",", ".")) if text else None
            if kind == "date":
                return date.fromisoformat(text) if text else None
            return text

        return {
            header: [value(text, self.types.get(header)) for text in texts]
            for header, texts in self.columns.items()
        }


def encode(suffix: str, tables: list[Table]) -> bytes:
    """A file's bytes. What cannot be written in its format is text, which reads as well."""
    suffix = suffix.lower()
    if suffix == ".sqlite":
        sheets = {each.file.sheet or "participants": Sheet(each.columns) for each in tables}
        return cut_bytes(sheets, {"title": "SIMULATED"})
    if suffix in (".xlsx", ".xlsm", ".xls") or tables[0].file.sheet:
        return workbook(
            Worksheet(
                each.file.sheet or "Data",
                list(each.columns),
                zip(*each.typed().values(), strict=True),
            )
            for each in tables
        )
    content = _binary(_WRITTEN[suffix], tables[0]) if suffix in _WRITTEN else None
    return content or _delimited(suffix, tables[0])


def substitution(path: Path) -> str | None:
    """A sentence if a simulated file is not in the format of its name."""
    found = format_of(path.read_bytes())
    if _PROMISED.get(path.suffix.lower(), found) == found:
        return None
    holds = "an .xlsx workbook" if found == "xlsx" else "CSV text"
    return (
        f"{path.name} holds {holds}, as its own format cannot be written, or not with these column "
        "names. sapreport reads it all the same, but other programs may not."
    )


def _delimited(suffix: str, table: Table) -> bytes:
    delimiter = "\t" if suffix == ".tsv" else ";" if table.file.decimal == "," else ","
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows([list(table.columns), *zip(*table.columns.values(), strict=True)])
    return text.getvalue().encode()


def _binary(kind: str, table: Table) -> bytes | None:
    import pandas as pd
    import pyreadstat

    frame = pd.DataFrame(table.typed())
    numbers = [header for header in frame if table.types.get(str(header)) == "continuous"]
    frame = frame.astype(dict.fromkeys(numbers, float))
    if kind == "parquet":
        return frame.to_parquet(index=False)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "table"
        try:
            getattr(pyreadstat, f"write_{kind}")(frame, path)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError):
            return None
        return path.read_bytes()
