"""The one place where a number becomes text."""

import math
import re
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal

MINUS = "−"
P_DECIMALS = 3
_MOST_PLACES = 9  # a pattern has one digit for them
PERCENT_DECIMALS = 1
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_WIDE = Context(prec=400)
_DIGITS = re.compile(r"(\d+)(?:\.(\d+))?")
_THOUSANDS = re.compile(r"(?<=\d)(?=(?:\d{3})+$)")


@dataclass(frozen=True)
class Numerals:
    """The decimal mark, and what parts the thousands in numbers of so many whole digits."""

    decimal: str = "."
    thousands: str = ""
    from_digits: int = 5

    def write(self, text: str, may_be_year: bool = False) -> str:
        """Punctuate a number that has a full stop and no separators."""
        least = max(self.from_digits, 5) if may_be_year else self.from_digits

        def punctuated(found: re.Match[str]) -> str:
            whole, fraction = found.groups()
            if len(whole) >= least:
                whole = _THOUSANDS.sub(self.thousands, whole)
            return f"{whole}{self.decimal}{fraction}" if fraction else whole

        return _DIGITS.sub(punctuated, text)


PLAIN_NUMERALS = Numerals()


def _settled(value: float) -> Decimal:
    """The value to 13 significant digits, so that a tie which arithmetic blurred is a tie again."""
    return Decimal(f"{value:.13g}")


def _rounded(value: float, decimals: int) -> Decimal:
    return _settled(value).quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _WIDE)


def number(value: float, decimals: int) -> str:
    """A number with ties rounded away from zero, as in SAS and Stata, and no negative zero."""
    if math.isinf(value):
        return "∞" if value > 0 else f"{MINUS}∞"
    rounded = _rounded(value, decimals)
    return f"{MINUS if rounded < 0 else ''}{rounded.copy_abs():f}"


def plain_number(value: float | None) -> str:
    """One of the plan's numbers, as it was written."""
    return f"{value:g}".replace("-", MINUS)


def percentage(value: float, decimals: int = PERCENT_DECIMALS) -> str:
    """A percentage that reads 0 or 100 only when it is exactly that."""
    rounded, step = _rounded(value, decimals), 10.0**-decimals
    if rounded == 0 and value > 0:
        return f"<{number(step, decimals)}"
    if rounded == 100 and value < 100:
        return f">{number(100 - step, decimals)}"
    return number(value, decimals)


def p_value(
    value: float,
    alpha: float,
    decimals: int = P_DECIMALS,
    limits: tuple[Decimal, Decimal] | None = None,
) -> str:
    """A P value within a floor and a ceiling, with the digits to show its side of `alpha`.

    Unless `limits` gives them, the floor and ceiling are one last digit from 0 and 1.
    """
    exact, threshold = _settled(value), _settled(alpha)
    if limits and exact < limits[0] <= threshold:
        return f"<{limits[0]:f}"
    if limits and exact > limits[1]:
        return f">{limits[1]:f}"
    while True:
        step, rounded = Decimal(1).scaleb(-decimals), _rounded(value, decimals)
        if exact < step <= threshold:
            return f"<{step:f}"
        if exact > 1 - step and not limits:
            return f">{1 - step:f}"
        is_on_its_side = rounded.compare(threshold) == exact.compare(threshold)
        if exact >= step and rounded < 1 and is_on_its_side:
            return f"{rounded:f}"
        decimals += 1


def p_decimals(value: float, least: int, significant: int, floor: Decimal) -> int:
    """The places that give a P value so many significant figures, up to those of the floor."""
    places = significant - 1 - _settled(value).adjusted()
    if significant > 1 and _rounded(value, places).adjusted() > _settled(value).adjusted():
        places -= 1  # 0.0996 to two figures is 0.10
    return max(least, min(places, len(f"{floor:f}".partition(".")[2])))


def day(days_since_1970: float) -> str:
    """A date as 13 May 2016, whatever the locale."""
    on = date(1970, 1, 1) + timedelta(int(days_since_1970))
    return f"{on.day} {_MONTHS[on.month - 1]} {on.year}"


def places_for(value: float, digits: int = 2, fewest: int = 0) -> int:
    """The decimal places that show so many digits of a positive value, such as an SE."""
    return min(max(fewest, digits - 1 - math.floor(math.log10(value))), _MOST_PLACES)


def default_decimals(limits: tuple[float | None, float | None], sd: float | None) -> int:
    """Places for a mean: enough for a hundred steps of its range, and two digits of its SD."""
    low, high = limits
    span = high - low if low is not None and high is not None else 0
    by_range = math.ceil(math.log10(100 / span) - 1e-9) if span else 1
    return max(1, by_range, 1 - math.floor(math.log10(sd)) if sd else 1)
