"""Matches what a file holds to the plan's codes, by code or by label."""

import re
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher

from sapreport.data.cells import fold
from sapreport.data.numbers import read_number

_TRUTHS = {"true": True, "checked": True, "false": False, "unchecked": False}
_PAIRS = (("no", "yes"), ("n", "y"), ("false", "true"), ("0", "1"))
_NUMBERED = re.compile(r"(-?\d+(?:\.\d+)?)(?:\s*[=:.)-]\s*([^\W\d].*))?", re.DOTALL)
_NO_ANSWER = re.compile(
    r"\b(refus|declin|missing|unknown|unsure|skipped|withdr[ae]w|prefer not|n/?a\b|n/?k\b|dk\b"
    r"|(do ?n'?o?t|not) know|no (answer|response|data)"
    r"|not (applicable|asked|answered|available|done|recorded|collected|stated|assessed|sure))"
)


def match_code(text: str, number: float | None, codes: Collection[str]) -> str | None:
    """The one code that a cell is, apart from case, spacing and the way a number is written."""
    if text in codes:
        return text
    found = [
        code
        for code in codes
        if fold(code) == fold(text) or (number is not None and read_number(code, ".") == number)
    ]
    return found[0] if len(found) == 1 else None


def labelled(text: str, levels: Mapping[str, str]) -> list[str]:
    """The levels that have `text` as their label. TRUE and Checked are labels of Yes or 1."""
    if not (words := fold(text)):
        return []
    if found := [code for code, label in levels.items() if fold(label) == words]:
        return found
    if words in _TRUTHS:
        for names in ({fold(v): c for c, v in levels.items()}, {fold(c): c for c in levels}):
            for pair in _PAIRS:
                if names.keys() == set(pair):
                    return [names[pair[_TRUTHS[words]]]]
    return []


def named_by(label: str, levels: Mapping[str, str]) -> list[str]:
    """The levels that a file's label names: by their labels, or else by a code."""
    if found := labelled(label, levels):
        return found
    if (code := match_code(label, read_number(label, "."), levels)) is not None:
        return [code]
    numbered = _NUMBERED.fullmatch(label)
    return named_by(numbered[2], levels) if numbered and numbered[2] else []


def number_in(label: str) -> float | None:
    """The number that a label such as ``2`` or ``2 = Often`` gives its value."""
    found = _NUMBERED.fullmatch(label)
    return float(found[1]) if found else None


def means_no_answer(label: str) -> bool:
    """Whether a label reads like a reason for a missing value."""
    return bool(_NO_ANSWER.search(fold(label)))


def are_alike(label: str, other: str) -> bool:
    """Whether two labels could be wordings of one thing."""
    first, second = fold(label), fold(other)
    if first in _TRUTHS or set(re.findall(r"\w+", first)) & set(re.findall(r"\w+", second)):
        return True
    if first.startswith(second) or second.startswith(first):
        return True
    return SequenceMatcher(None, first, second).ratio() > 0.85
