"""Writes CSV files that a spreadsheet can open without taking any text for a formula."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from sapreport.errors import SapreportError

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_HARMLESS = re.compile(r"'*\s*([+-]+|[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?)")
_SIGNED_WORDS = re.compile(r"[+\-@][\w .+-]*")


def guarded(text: str) -> str:
    """Text with an apostrophe before it, if it starts as a formula does and is not a number."""
    return f"'{text}" if _FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text


def unguarded(text: str) -> str:
    """The text that `guarded` was given."""
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text


def in_full(value: float) -> str:
    """The shortest digits that read back as the same number, or nothing for NaN."""
    return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")


def write_rows(path: Path, rows: Iterable[Sequence[str | float]], codes: bool = False) -> None:
    """Write UTF-8 CSV, with text guarded and numbers in full.

    With `codes`, a sign before plain words, as in ``+ve``, is left for programs to match on.
    """

    def text(cell: str) -> str:
        return cell if codes and _SIGNED_WORDS.fullmatch(cell) else guarded(cell)

    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [text(cell) if isinstance(cell, str) else in_full(cell) for cell in row] for row in rows
        )


def write_listing(path: Path, header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> None:
    """Write a CSV file, in place of nothing but an earlier one with the same header."""
    if path.is_file():
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            if file.readline().strip() not in ("", ",".join(header)):
                raise SapreportError(
                    f"{path} is there already, and this command did not write it. "
                    "Choose another name with --out."
                )
    path.parent.mkdir(parents=True, exist_ok=True)
    write_rows(path, [header, *rows])
