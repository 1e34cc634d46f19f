"""Cell patterns, such as ``{mean} ({sd})``. ``{mean:2}`` sets the decimal places."""

import re
from collections.abc import Callable, Collection, Mapping

from sapreport.errors import suggest
from sapreport.plan.checker import Checker

_FIELD = re.compile(r"\{(\w+)(?::(\d))?\}")
_WORDS = {
    "sd": "SD",
    "se": "SE",
    "q1": "Q1",
    "q3": "Q3",
    "percent": "%",
    "percent_missing": "%",
    "total": "N",
    "sum": "total",
}
_INTERVALS = {("q1", "q3"): "IQR", ("min", "max"): "range", ("ci_low", "ci_high"): "{level}% CI"}

_LIMITS = re.compile(r"(\{(\w+)(?::(\d))?\}%?)(?: to | ?[-–—] ?|[,;] ?)(?=\{(\w+)(?::(\d))?\})")
_UPPER = {"low": "high", "q1": "q3", "min": "max"}


def statistics(pattern: str) -> list[str]:
    """The statistics that a pattern shows, in order."""
    return [found[1] for found in _FIELD.finditer(pattern)]


def fill(pattern: str, text: Callable[[str, int | None], str]) -> str:
    """The pattern with each field replaced by ``text(statistic, decimals)``."""
    return _FIELD.sub(lambda found: text(found[1], int(found[2]) if found[2] else None), pattern)


def with_decimals(pattern: str, decimals: int) -> str:
    """The pattern with every statistic to so many decimal places."""
    return fill(pattern, lambda name, _: f"{{{name}:{decimals}}}")


def with_separators(
    pattern: str, text: Callable[[str, int | None], str], between: Callable[[str, str], str | None]
) -> str:
    """The pattern with ``between(low, high)`` between the printed limits of each interval."""

    def separated(found: re.Match[str]) -> str:
        field, low, low_places, high, high_places = found.groups()
        if high == low or high.split("_") != [_UPPER.get(word, word) for word in low.split("_")]:
            return found[0]
        limits = ((low, low_places), (high, high_places))
        separator = between(*(text(name, int(n) if n else None) for name, n in limits))
        return found[0] if separator is None else field + separator

    return _LIMITS.sub(separated, pattern)


def in_words(pattern: str, confidence: float) -> str:
    """What a pattern shows, for a label: ``mean (SD)``, ``median (IQR)`` or ``n (%)``."""
    for (low, high), name in _INTERVALS.items():
        words = name.replace("{level}", f"{confidence:g}")
        pattern = re.sub(rf"\{{{low}(:\d)?\}}[^{{}}]+\{{{high}(:\d)?\}}", words, pattern)
    pattern = re.sub(r"\b[nN] ?= ?\{n\}", "{n}", pattern)
    return fill(pattern, lambda name, _: _WORDS.get(name, name)).replace("%%", "%")


def check_pattern(check: Checker, pattern: str | None, offered: Collection[str]) -> None:
    """Check that a pattern is well formed and shows only statistics on offer."""
    if pattern is None:
        return
    for name in statistics(pattern):
        if name not in offered:
            check.fail(f"'{name}' is not a statistic here. {suggest(name, offered)}")
    if re.search("[{}]", _FIELD.sub("", pattern)) or not statistics(pattern):
        check.fail('write a pattern as "{mean} ({sd})", or "{mean:2}" for two decimal places.')


def check_cells(check: Checker, cells: Mapping[str, str] | None, offered: Collection[str]) -> None:
    """Check the pattern under each header."""
    for label, pattern in (cells or {}).items():
        check_pattern(check.at(label), pattern, offered)
