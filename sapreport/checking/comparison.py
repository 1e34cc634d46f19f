"""Sets two results files side by side."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from sapreport.checking.stored import Name, Stored
from sapreport.displays.page import is_p_value
from sapreport.errors import SapreportError
from sapreport.results import Key

_COUNTS = ("n", "missing", "total", "total_of_population", "cumulative")
_INTERVAL = ("ci_low", "estimate", "ci_high")
_MIRRORED = 0.01
"""How near an estimate must be to the other's reverse, to be called a likely flip."""


class Status(StrEnum):
    """What became of a row, in the order that rows are listed."""

    DIFFERS = "differs"
    BLANK = "blank in one"
    FIRST_ONLY = "only in first"
    SECOND_ONLY = "only in second"
    AGREES = "agrees"


@dataclass(frozen=True)
class Rules:
    """When values agree: within either tolerance or, if `rounded`, to the digits written.

    `common` leaves out rows that are in one file only. `alpha` is the level that P may cross.
    """

    tolerance: float = 1e-6
    absolute: float = 1e-12
    rounded: bool = False
    common: bool = False
    alpha: float = 0.05

    def __post_init__(self) -> None:
        for name in ("tolerance", "absolute"):
            if not 0 <= getattr(self, name) < math.inf:
                raise SapreportError(f"--{name} must be a number, 0 or more, such as 0.0001.")
        if not 0 < self.alpha < 1:
            raise SapreportError("--alpha must be between 0 and 1, such as 0.05.")


@dataclass(frozen=True)
class Pair:
    """A row's value in each file, NaN where it has none, and anything to point out."""

    name: Name
    status: Status
    first: float
    second: float
    remark: str = ""
    only_rounding: bool = False

    @property
    def difference(self) -> float:
        """The second less the first."""
        return 0.0 if self.first == self.second else self.second - self.first

    @property
    def relative(self) -> float:
        """The size of the difference, over that of the larger value."""
        size = abs(self.difference)
        return size / max(abs(self.first), abs(self.second)) if 0 < size < math.inf else size


@dataclass(frozen=True)
class Comparison:
    """Every row of either file, by status, with the largest relative differences first."""

    first: Stored
    second: Stored
    rules: Rules
    pairs: tuple[Pair, ...]

    def having(self, *statuses: Status) -> list[Pair]:
        """The rows with any of these statuses."""
        return [pair for pair in self.pairs if pair.status in statuses]

    @property
    def compared(self) -> int:
        """How many rows have a number in both files."""
        return sum(not math.isnan(pair.difference) for pair in self.pairs)

    @property
    def agrees(self) -> bool:
        """Whether some numbers were compared, and nothing is amiss."""
        alone = not self.rules.common and self.having(Status.FIRST_ONLY, Status.SECOND_ONLY)
        return bool(self.compared) and not alone and not self.having(Status.DIFFERS, Status.BLANK)


def compare(first: Stored, second: Stored, rules: Rules) -> Comparison:
    """Match two files' rows by key and statistic, and judge each."""
    pairs = [_pair(name, first, second, rules) for name in first.written | second.written]
    order = list(Status)
    pairs.sort(key=lambda p: (order.index(p.status), -(p.status == Status.DIFFERS and p.relative)))
    return Comparison(first, second, rules, tuple(pairs))


def _pair(name: Name, first: Stored, second: Stored, rules: Rules) -> Pair:
    a, b = first.value(name), second.value(name)
    if name not in second.written:
        return Pair(name, Status.FIRST_ONLY, a, b, _reversed_in(name, first, second))
    if name not in first.written:
        return Pair(name, Status.SECOND_ONLY, a, b, _reversed_in(name, second, first))
    if math.isnan(a) or math.isnan(b):
        return Pair(name, Status.AGREES if math.isnan(a) == math.isnan(b) else Status.BLANK, a, b)
    if a == b:
        return Pair(name, Status.AGREES, a, b)
    is_count = (name[1] in _COUNTS or name[1].startswith("n_")) and a % 1 == b % 1 == 0
    shorter = min(second, first, key=lambda each: each.digits)
    close = math.isclose(a, b, rel_tol=rules.tolerance, abs_tol=rules.absolute)
    rounding = not is_count and abs(a - b) <= shorter.rounding(name) * (1 + 1e-9)
    agrees = not is_count and (close or (rules.rounded and rounding))
    remarks = list(_conclusions(name, first, second, rules.alpha))
    if not agrees and name[1] == "estimate" and _are_mirrored(name[0], first, second, rules.alpha):
        remarks.append("the estimate is reversed, so the arms may be the other way round")
    return Pair(
        name, Status.AGREES if agrees else Status.DIFFERS, a, b, "; ".join(remarks), rounding
    )


def _conclusions(name: Name, first: Stored, second: Stored, alpha: float) -> Iterator[str]:
    key, statistic = name
    a, b = first.value(name), second.value(name)
    if is_p_value(statistic) and (a < alpha) != (b < alpha):
        yield f"P crosses {alpha:g}"
    if statistic in ("ci_low", "ci_high") and key.analysis != "summary":
        null = int(_is_ratio(key, first, second, alpha))
        if ((a > null) != (b > null)) if statistic == "ci_low" else ((a < null) != (b < null)):
            yield f"this limit of the interval changes sides of {null}"


def _is_ratio(key: Key, first: Stored, second: Stored, alpha: float) -> bool:
    """Whether an effect is a ratio. A file does not say, but its interval is even in logarithms."""
    files = sorted((first, second), key=lambda each: -each.digits)
    intervals = [[each.value((key, name)) for name in _INTERVAL] for each in files]
    if " vs " not in key.group or any(value <= 0 for each in intervals for value in each):
        return False
    for file, (low, estimate, high) in zip(files, intervals, strict=True):
        if math.isfinite(low + estimate + high):
            if low < 1 < high and file.value((key, "p")) < alpha / 2:
                return False  # a skewed interval of a difference, as from the bootstrap
            return abs(math.sqrt(low * high) - estimate) < abs((low + high) / 2 - estimate)
    return False


def _are_mirrored(key: Key, first: Stored, second: Stored, alpha: float) -> bool:
    a, b = first.value((key, "estimate")), second.value((key, "estimate"))
    if _is_ratio(key, first, second, alpha):
        a, b = math.log(a), math.log(b)
    return " vs " in key.group and math.isclose(a, -b, rel_tol=_MIRRORED)


def _reversed_in(name: Name, own: Stored, other: Stored) -> str:
    key, statistic = name
    group = " vs ".join(reversed(key.group.split(" vs ")))
    turned = (key._replace(group=group), statistic)
    if turned in other.written and turned not in own.written:
        return f"{other.path} has this as '{group}', with the arms the other way round"
    return ""
