"""How one table writes its numbers and dates: as the plan says, or as the table itself proves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from sapreport.data import dates, numbers
from sapreport.data.cells import Cell, Extract, fold
from sapreport.plan.layout import RawColumn
from sapreport.plan.tables import File


@dataclass(frozen=True)
class Spelling:
    """A table's conventions.

    `proofs` are its numbers that show each decimal mark, and `orders` are those that fit all its
    dates. `epoch` is the day from which its dates that are bare numbers count.
    """

    file: File
    decimal: str
    proofs: dict[str, list[str]]
    orders: set[str]
    epoch: date | None
    epoch_is_assumed: bool
    has_semicolons: bool


def settle(file: File, sheet: Extract, columns: Sequence[RawColumn]) -> Spelling:
    """The conventions of the columns that the plan reads from a sheet."""
    proofs = numbers.proofs(_texts(_cells(file, sheet, columns, "continuous")))
    # One number with a comma could be a slip, but not where semicolons have made room for it.
    has_commas = len(proofs[","]) >= (1 if sheet.has_semicolons else 2) and not proofs["."]
    decimal = file.decimal or ("," if has_commas else ".")
    dated = _cells(file, sheet, columns, "date")
    epoch = dates.EPOCHS.get(file.dates or "") or sheet.epoch
    counts = [numbers.read_number(c, decimal) if isinstance(c, str) else c for c in dated]
    is_excel = any(
        isinstance(n, int | float) and dates.ONLY_EXCEL_FROM <= n < 73_000 for n in counts
    )
    return Spelling(
        file,
        decimal,
        proofs,
        dates.possible_orders(_texts(dated)),
        epoch or (dates.EXCEL_1900 if is_excel else None),
        epoch is None,
        sheet.has_semicolons,
    )


def _cells(file: File, sheet: Extract, columns: Sequence[RawColumn], kind: str) -> set[Cell]:
    """The different cells in the columns of one type, without the codes for missing."""
    found: set[Cell] = set()
    for header, codes in {(raw.header, raw.missing) for raw in columns if raw.type == kind}:
        if header in sheet.columns:
            missing = {fold(code) for code in (*codes, *file.missing)}
            cells = set(sheet.columns[header].cells)
            found |= cells - {text for text in _texts(cells) if missing and fold(text) in missing}
    return found


def _texts(cells: Iterable[Cell]) -> list[str]:
    return [cell for cell in cells if isinstance(cell, str)]
