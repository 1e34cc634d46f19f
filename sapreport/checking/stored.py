"""Reads a results file, whether a build wrote it or someone working in Stata, SAS or R."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from sapreport.data.delimited import Sheet, fold, read_sheet
from sapreport.errors import DataError, InputError, Problem, listed
from sapreport.results import COLUMNS, FORMAT, Key
from sapreport.spreadsheets import unguarded
from sapreport.textfiles import read_text

Name = tuple[Key, str]
"""What identifies a row: its key and its statistic."""

_REQUIRED = ("analysis", "statistic", "value")
_BLANK_TEXT = ("", "NA", ".")
_BLANK_NUMBER = re.compile(r"|na|nan|n/a|ne|null|\.[a-z_]?", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?|inf|infinity)", re.IGNORECASE)
_COMMA_DELIMITED = re.compile(r',\s*"?statistic\b|\bstatistic"?\s*,', re.IGNORECASE)


class ResultsError(InputError):
    """A file cannot be read as results."""

    subject = "the results"


@dataclass(frozen=True)
class Stored:
    """A file's values, with the digits that it wrote. A blank is None."""

    path: Path
    written: dict[Name, Decimal | None]

    def value(self, name: Name) -> float:
        """A row's value, or NaN if it is blank or absent."""
        found = self.written.get(name)
        return math.nan if found is None else float(found)

    @cached_property
    def _precision(self) -> dict[str, tuple[int, int]]:
        """The most significant digits, and the most decimal places, of each statistic."""
        most: dict[str, tuple[int, int]] = {}
        for (_, statistic), number in self.written.items():
            if number is not None and number.is_finite():
                _, digits, exponent = number.as_tuple()
                length, places = most.get(statistic, (0, 0))
                most[statistic] = max(length, len(digits)), max(places, -int(exponent))
        return most

    @cached_property
    def digits(self) -> int:
        """The most significant digits of any value."""
        return max((length for length, _ in self._precision.values()), default=0)

    def rounding(self, name: Name) -> float:
        """The most that rounding could have moved a value.

        Programs drop trailing zeros, so 3 among values with two decimal places is read as 3.00.
        """
        number = self.written[name]
        if number is None or not number.is_finite():
            return 0
        length, places = self._precision[name[1]]
        last = max(-places, number.adjusted() - length + 1) if number else -places
        return 10.0**last / 2


def in_words(name: Name) -> str:
    """``primary, bdi, 2m, A vs B: estimate``."""
    return f"{', '.join(filter(None, name[0]))}: {name[1]}"


def read_results(path: Path) -> Stored:
    """Read a file with the columns of ``results.csv``, in any order. Absent keys are blank."""
    try:
        sheet = read_sheet(path, COLUMNS)
        columns = {name: _column(sheet, name) for name in COLUMNS}
    except DataError as error:
        raise ResultsError(error.problems) from None
    _check_format(sheet, columns["format"])
    decimal_comma = not _COMMA_DELIMITED.search(read_text(path, ResultsError))
    written: dict[Name, Decimal | None] = {}
    first_at: dict[Name, int] = {}
    problems = []
    for at, text in enumerate(columns["value"]):
        *key, statistic = (_text(columns[name][at]) for name in (*Key._fields, "statistic"))
        name = (Key(*key), statistic)
        if first_at.setdefault(name, at) != at:
            message = (
                f"'{in_words(name)}' is also in row {sheet.numbers[first_at[name]]}. "
                "Remove one, or fill in the column that tells them apart."
            )
            problems.append(Problem(f"{path}, row {sheet.numbers[at]}", message))
        try:
            written[name] = _number(text.replace(",", ".") if decimal_comma else text)
        except ValueError:
            message = f"'{text}' is not a number. Write it unformatted, or leave it blank."
            problems.append(Problem(sheet.place(at, "value"), message))
    if problems:
        raise ResultsError(problems)
    return Stored(path, written)


def _column(sheet: Sheet, name: str) -> list[str]:
    if name in map(fold, sheet.header):
        return sheet.column(name)
    if name in _REQUIRED:
        message = f"there is no column '{name}'. A results file needs {listed(_REQUIRED)}."
        raise ResultsError([Problem(sheet.name, message)])
    return [""] * len(sheet.rows)


def _check_format(sheet: Sheet, versions: list[str]) -> None:
    for at, version in enumerate(versions):
        if version not in _BLANK_TEXT and not re.fullmatch(rf"{FORMAT}([.,]0*)?", version):
            message = (
                f"this is format {version}, and this version of sapreport reads format {FORMAT}. "
                "Upgrade sapreport, or remove the column if it means something else."
            )
            raise ResultsError([Problem(sheet.place(at, "format"), message)])


def _text(cell: str) -> str:
    return "" if cell in _BLANK_TEXT else unguarded(cell)


def _number(text: str) -> Decimal | None:
    text = text.replace("\N{MINUS SIGN}", "-")
    if _BLANK_NUMBER.fullmatch(text):
        return None
    if not _NUMBER.fullmatch(text):
        raise ValueError(text)
    return Decimal(text)
