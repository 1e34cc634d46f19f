"""What a cell of any kind of file may hold, and the columns and sheets that hold cells."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from sapreport import limits
from sapreport.errors import DataError, Problem

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_TYPOGRAPHIC = str.maketrans("‘’“”–−", "''\"\"--")


@dataclass(frozen=True)
class Stamp:
    """A date or timestamp that its file marks as one, in ISO form, with the number stored."""

    text: str
    number: float | None = None


@dataclass(frozen=True)
class Absent:
    """A value that its file declares to mean missing."""

    code: str | float


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no value to trust. `reason` completes "'text' ..."."""

    text: str
    reason: str


Cell = str | float | Stamp | Absent | Unreadable
"""Text as it was typed, blank included, or what a file with types says that the cell is."""


class BadValue(ValueError):
    """A cell is not what the plan allows. The message completes "'text' ..."."""


def tidy(text: str) -> str:
    """Text without outer spaces or invisible characters."""
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


def fold(text: str) -> str:
    """Text without the differences of case, spacing and typography that carry no meaning."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", tidy(text)).translate(_TYPOGRAPHIC)
    return " ".join(text.split()).casefold()


def shown(cell: Cell) -> str:
    """A cell as text. A whole number has no decimal point."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Absent):
        return ""
    if isinstance(cell, Stamp | Unreadable):
        return cell.text
    return str(int(cell)) if cell % 1 == 0 else repr(cell)


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or is how R, Stata and SAS write a missing value."""
    return cell in ("", "NA", ".") or isinstance(cell, Absent)


def as_cell(value: object) -> Cell:
    """The cell for a value that a library has read."""
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, bool):
        return str(value).upper()
    if value is None or value != value:
        return ""
    if isinstance(value, int | float):
        return value if abs(value) < 1e300 else Unreadable(str(value), "is not a finite number.")
    if isinstance(value, datetime):
        return Stamp(value.isoformat(" ", "seconds"))
    if isinstance(value, date):
        return Stamp(value.isoformat())
    return Unreadable(str(value), "is not text, a number or a date. Store it as one of those.")


def from_single(value: float) -> float:
    """The decimal number that was stored in single precision: 23.1, not 23.100000381."""
    import numpy as np

    return value if value % 1 == 0 else float(str(np.float32(value)))


@dataclass(frozen=True)
class Column:
    """A column's cells, with the file's label for it and its labels for codes.

    Its type of storage cannot tell whole numbers apart from `exact_below` up.
    """

    cells: list[Cell]
    label: str = ""
    labels: dict[str | float, str] = field(default_factory=dict)
    exact_below: float = 2**53


@dataclass(frozen=True)
class Grid:
    """All of a file's table, as a format's reader gives it. It never leaves `opening`.

    `numbers` are the rows' numbers as the file's own program shows them, and `load` gives the
    columns at some positions. `epoch` is the day that a workbook counts its dates from.
    """

    header: list[str]
    numbers: list[int]
    load: Callable[[Sequence[int]], list[Column]]
    problems: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)
    epoch: date | None = None
    has_semicolons: bool = False
    header_is_certain: bool = True
    long_names: dict[str, str] | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Extract:
    """The columns that were asked of a file, under the names by which they were asked for.

    A column that could not be had is left out, with one of the `problems`. `is_whole` is false if
    rows were left out too. For a REDCap export, `entries` number each row's event and instance
    and `in_form` says which rows are entries of the form that was asked for.
    """

    name: str
    numbers: list[int]
    columns: dict[str, Column]
    problems: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)
    is_whole: bool = True
    title: str | None = None
    epoch: date | None = None
    has_semicolons: bool = False
    looks_like_redcap: bool = False
    entries: list[int] | None = None
    in_form: list[bool] | None = None

    def texts(self, header: str) -> list[str]:
        """A column's cells as text."""
        return [shown(cell) for cell in self.columns[header].cells]

    def problem(self, row: int, header: str, message: str, participant: str = "") -> Problem:
        """A problem with one cell."""
        value = shown(self.columns[header].cells[row])
        return Problem.at(self.name, message, self.numbers[row], header, value, participant)


def refusal(name: str, message: str) -> DataError:
    """The error for a file that cannot be read at all."""
    return DataError([Problem.at(name, message)])


def check_size(name: str, rows: int, columns: int) -> None:
    """Refuse a table that is over the limits."""
    if columns > limits.COLUMNS:
        raise refusal(name, f"it has over {limits.COLUMNS:,} columns, the limit. Export fewer.")
    if rows * columns > limits.CELLS:
        raise refusal(
            name,
            f"it spans over {limits.CELLS:,} cells, the limit. Export fewer columns, or delete "
            "any stray cell far from the data.",
        )


def check_unpacked(name: str, size: int) -> None:
    """Refuse a compressed file that unpacks to more bytes than the limit."""
    if size > limits.UNPACKED_BYTES:
        most = limits.megabytes(limits.UNPACKED_BYTES)
        raise refusal(name, f"it unpacks to over {most}, the limit. Export less of it.")
