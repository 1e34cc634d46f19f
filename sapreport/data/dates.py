"""Dates as people write them, and what a file's dates prove about their order."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from sapreport.data.cells import BadValue

EXCEL_1900, EXCEL_1904 = date(1899, 12, 30), date(1904, 1, 1)
EPOCHS = {"excel": EXCEL_1900, "excel1904": EXCEL_1904, "sas": date(1960, 1, 1)}
ORDERS = ("dmy", "mdy", "ymd")
ONLY_EXCEL_FROM = 32_874
"""1990 in Excel's days. In the days of Stata, SAS or R it would be 2050 or later."""

_UNSURE_YEARS = 10
_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_MONTH_NUMBERS = {
    spelling: number for number, name in enumerate(_MONTHS, 1) for spelling in (name, name[:3])
} | {"sept": 9}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_CLOCK = r"(?:(?:[T:]|,?[T ]+(?:at +)?)(?P<clock>\d{1,2}:\d\d.*))?"
_DAY, _NAME = r"(?P<d>\d{1,2})(?:st|nd|rd|th)?", r"(?P<m>[a-z]{3,9})"
_FORMS = [
    re.compile(_WEEKDAY + form + _CLOCK, re.ASCII | re.IGNORECASE)
    for form in (
        r"(?P<y>\d{4})(?P<s>[-/.]) ?(?P<m>\d{1,2})(?P=s) ?(?P<d>\d{1,4})",
        r"(?P<y>(?:19|20)\d\d)(?P<m>[01]\d)(?P<d>\d\d)",
        r"(?P<a>\d{1,4})(?P<s>[-/.]) ?(?P<b>\d{1,2})(?P=s) ?(?P<y>\d{4}|\d\d)",
        rf"{_DAY}[-/. ]*(?:of )?{_NAME}[-/., ]*(?P<y>\d{{4}}|\d\d)",
        rf"{_NAME}[-/. ]*{_DAY}[-/, ]+(?P<y>\d{{4}}|\d\d)",
        rf"(?P<y>\d{{4}})[-/. ]?{_NAME}[-/. ]?{_DAY}",
    )
]
_HALF_DAY = re.compile(r"(\d\d)(:[\d:.]+) *([ap])\.?m\.?(.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Written:
    """A date's year, month and day in each order that could be meant, and any time of day."""

    parts: dict[str, tuple[str, int, int]]
    clock: str | None

    @property
    def has_short_year(self) -> bool:
        """Whether the century is not written."""
        return any(len(year) < 4 for year, _, _ in self.parts.values())

    @property
    def possible(self) -> dict[str, date]:
        """The date in each order that gives a real one."""
        found = {}
        for order, (year, month, day) in self.parts.items():
            with suppress(ValueError):
                found[order] = date(int(year) + 2000 * (len(year) < 4), month, day)
        return found


def parse(text: str) -> Written | None:
    """The parts of a date, if `text` has the form of one."""
    text = " ".join(text.split())
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if not found:
        return None
    year, clock = found["y"], found["clock"]
    if "a" not in found.groupdict():
        month = int(found["m"]) if found["m"].isdigit() else _MONTH_NUMBERS.get(found["m"].lower())
        return None if month is None else Written({"": (year, month, int(found["d"]))}, clock)
    first, second = int(found["a"]), int(found["b"])
    parts = {"dmy": (year, second, first), "mdy": (year, first, second)}
    if len(year) == len(found["a"]) == 2:
        parts["ymd"] = (found["a"], second, int(year))
    return Written(parts, clock)


def possible_orders(texts: Iterable[str]) -> set[str]:
    """The orders in which every one of these that is a date at all is a real date."""
    orders = set(ORDERS)
    for written in filter(None, map(parse, texts)):
        if "" not in written.parts:
            orders &= set(written.possible or ORDERS)
    return orders


def moment(text: str, order: str | None, orders: set[str]) -> datetime:
    """A date and time, in the plan's `order`, or else in the one that the file's `orders` leave."""
    written = parse(text)
    if written is None:
        raise BadValue("is not a date. Write it with a four-digit year, as 2024-01-31.")
    chosen = "" if "" in written.parts else _order(written, order, orders)
    year, month, day = written.parts[chosen]
    try:
        clock = _clock(written.clock or "00:00")
        return datetime.fromisoformat(f"{_full_year(year)}-{month:02}-{day:02}T{clock}")
    except BadValue:
        raise
    except ValueError:
        how = f" in the order {chosen}" if chosen else ""
        raise BadValue(f"is not a real date and time{how}. Correct it.") from None


def _order(written: Written, order: str | None, orders: set[str]) -> str:
    setting = "Give this table `dates: dmy` or `dates: mdy`."
    if order in ("dmy", "mdy"):
        return order
    if order == "ymd":
        raise BadValue(f"does not start with a four-digit year. {setting}")
    if not written.possible:
        raise BadValue("is not a real date in any order. Correct it.")
    if not orders:
        raise BadValue(f"is among dates that are not all in one order. Correct them. {setting}")
    dates = {day: each for each, day in written.possible.items() if each in orders}
    if len(dates) > 1 or orders == {"ymd"}:
        raise BadValue(f"could be in several orders, and no other date settles which. {setting}")
    return min(orders.intersection(written.possible))


def _full_year(year: str) -> str:
    """Two digits are the latest such year up to now, unless they could be in the next few."""
    if len(year) == 4:
        return year
    ahead = 2000 + int(year) - date.today().year
    if 0 < ahead <= _UNSURE_YEARS:
        raise BadValue(f"could be in 19{year} or 20{year}. Write it with a four-digit year.")
    return f"{19 if ahead > 0 else 20}{year}"


def _clock(text: str) -> str:
    text = re.sub(r"^(\d:)", r"0\1", re.sub(r"\s*(UTC|GMT)$", "Z", text))
    if found := _HALF_DAY.fullmatch(text):
        if not 1 <= int(found[1]) <= 12:
            raise ValueError(text)
        hour = int(found[1]) % 12 + 12 * (found[3].lower() == "p")
        text = f"{hour:02}{found[2]}{found[4]}"
    return re.sub(r" (?=[-+]\d)", "", text)


def from_serial(number: float, epoch: date | None) -> str:
    """The date, in ISO form, that a number of days is."""
    if epoch is None:
        raise BadValue(
            "is a number, not a date. If it counts days, give this table `dates: excel`, "
            "`dates: excel1904` or, for days since 1960, `dates: sas`."
        )
    # Excel's first ten years hold bare years, such as 2020, and codes for missing, not dates.
    lowest = -21_914 if epoch.year == 1960 else 3654
    if not lowest <= number < 73_000 or re.fullmatch(r"-?9{3,}|-99?", f"{number:g}"):
        raise BadValue(
            "is not a likely number for a date. Correct it, or list it under `missing` in the "
            "plan if it means missing."
        )
    found = datetime.fromordinal(epoch.toordinal()) + timedelta(seconds=round(number * 86_400))
    return found.isoformat(" ") if number % 1 else found.date().isoformat()
