"""Numbers as people write them, and what a file's numbers prove about its decimal mark."""

import math
import re
from collections.abc import Iterable

MARKS = ".,"

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}([,'’ \u00a0\u202f\u2009])\d{3}(\1\d{3})*(\.\d+)?", re.ASCII
)
_SWAPPED = str.maketrans(",.", ".,")


def _with_point(text: str, decimal: str) -> str:
    text = text.translate(_SWAPPED) if decimal == "," else text
    return text if text.isascii() else re.sub("^–", "-", text.replace("−", "-"))


def read_number(text: str, decimal: str) -> float | None:
    """The finite number that `text` is, if it is one without separators of thousands."""
    text = _with_point(text, decimal)
    return float(text) if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


def read_grouped(text: str, decimal: str) -> float | None:
    """The number that `text` is, if it is one with separators of thousands."""
    text = _with_point(text, decimal)
    found = _GROUPED.fullmatch(text)
    return read_number(text.replace(found[1], ""), ".") if found else None


def readings(text: str) -> dict[str, float]:
    """The number that `text` is with each decimal mark that makes it one."""
    found = {mark: read_number(text, mark) for mark in MARKS}
    found = {m: read_grouped(text, m) if n is None else n for m, n in found.items()}
    return {mark: number for mark, number in found.items() if number is not None}


def proofs(texts: Iterable[str]) -> dict[str, list[str]]:
    """For each mark, the texts that are numbers with it alone."""
    found: dict[str, list[str]] = {mark: [] for mark in MARKS}
    for text in sorted(text for text in texts if "." in text or "," in text):
        if len(marks := list(readings(text))) == 1:
            found[marks[0]].append(text)
    return found
