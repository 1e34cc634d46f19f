"""Finds visits in the names of columns, and puts visits in order."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable

from sapreport.data.cells import fold

_UNITS = {
    "d|days?": ("Day", 1),
    "w|wks?|weeks?": ("Week", 7),
    "m|mo|mths?|months?": ("Month", 30.4),
    "y|yrs?|years?": ("Year", 365.25),
    "v|visit|t|time|wave|fu": ("Visit", math.nan),
}
_UNIT = "|".join(_UNITS)
_BASELINE = "pre|base|baseline|bl|before"
_LATER = "post|after|fu|follow_?up|end|eot|final"
_NAMED = rf"{_BASELINE}|{_LATER}|(?:{_UNIT})_?\d+|\d+_?(?:{_UNIT})"
_PATTERNS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?P<stem>.+?)[_. ](?P<visit>{_NAMED})",
        rf"(?P<visit>{_NAMED})[_. ](?P<stem>.+)",
        r"(?P<stem>.*[^\W\d_])[_. ]?(?P<visit>\d+)",
    )
]


def series(headers: Iterable[str]) -> dict[tuple[str, str], dict[str, str]]:
    """Columns that differ only in a visit: by their stem and pattern, each visit's column."""
    found: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for header in headers:
        if "___" not in header and (match := next(filter(None, _matches(header)), None)):
            start, end = match.span("visit")
            pattern = f"{header[:start]}{{visit}}{header[end:]}"
            found[match["stem"], pattern][match["visit"].lower()] = header
    named = {key: each for key, each in found.items() if len(each) > 1 and not _are_items(each)}
    codes = {code for each in named.values() for code in each if not code.isdigit()}
    return {key: each for key, each in found.items() if key in named or codes >= each.keys()}


def _matches(header: str) -> Iterable[re.Match[str] | None]:
    return (pattern.fullmatch(header) for pattern in _PATTERNS)


def _are_items(columns: dict[str, str]) -> bool:
    """Bare numbers are visits only if they start from 0: 1, 2, 3 are a questionnaire's items."""
    return all(code.isdigit() for code in columns) and min(map(int, columns)) > 0


def _timing(code: str) -> tuple[str, float, float] | None:
    """A visit's unit, its number, and its days if the unit tells them."""
    text = re.sub(r"_arm_\d+$|[_ ]", "", fold(code))
    found = re.fullmatch(r"([a-z]*)(\d+(?:\.\d+)?)([a-z]*)", text)
    for unit, (name, days) in _UNITS.items() if found else ():
        if found and re.fullmatch(f"{unit}|" if name == "Visit" else unit, found[1] + found[3]):
            return name, float(found[2]), float(found[2]) * days
    return None


def is_baseline(text: str) -> bool:
    """Whether a visit's code or label reads like the one before randomisation."""
    timing = _timing(text)
    words = rf"({_BASELINE}|enrol+ment)([\W_].*)?"
    return bool(re.fullmatch(words, fold(text))) or (timing is not None and timing[1] == 0)


def in_order(labels: dict[str, str]) -> list[str]:
    """Codes with the baseline first, and the others by time if all tell it, or else as given."""
    first = [code for code, label in labels.items() if is_baseline(code) or is_baseline(label)][:1]
    rest = [code for code in labels if code not in first]
    timings = {code: timing for code in rest if (timing := _timing(code))}
    if len(timings) == len(rest):
        if len({unit for unit, _, _ in timings.values()}) == 1:
            rest.sort(key=lambda code: timings[code][1])
        elif not any(math.isnan(days) for _, _, days in timings.values()):
            rest.sort(key=lambda code: timings[code][2])
    return first + rest


def label_of(code: str) -> str:
    """What a table might call a visit."""
    timing = _timing(code)
    if timing and timing[1]:
        return f"{timing[0]} {timing[1]:g}"
    words = re.sub(r"_arm_\d+$", "", code).replace("_", " ")
    return "Baseline" if timing or re.fullmatch(_BASELINE, fold(code)) else words.capitalize()
