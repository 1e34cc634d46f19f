"""Turns the text of a cell into what the plan says it is, or says why it cannot be."""

import math
import re
from collections.abc import Collection
from datetime import datetime
from zoneinfo import ZoneInfo

from sapreport.data.delimited import fold
from sapreport.errors import listed, suggest
from sapreport.plan.expressions import EPOCH
from sapreport.plan.layout import RawColumn
from sapreport.plan.tables import DataTable, File

_BLANKS = ("", "NA", ".")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})(?:[T ]+(\d{1,2}:\d\d.*))?", re.ASCII)


class BadValue(ValueError):
    """A cell's text is not what the plan allows. The message completes "'text' ..."."""


def convert(text: str, raw: RawColumn, file: File) -> float | str | None:
    """A number, a date in days, a level's code or text. None is a missing value."""
    if text in raw.levels:
        return text
    if match_code(text, raw.missing, file) is not None:
        return None
    if (level := match_code(text, raw.levels, file)) is not None and text not in _BLANKS:
        return level
    if text in _BLANKS or match_code(text, file.missing, file) is not None:
        return None
    if raw.type == "categorical":
        raise BadValue(f"is not one of the plan's levels. {suggest(text, raw.levels)}")
    if raw.type == "date":
        return (_moment(text, file).date() - EPOCH).days
    return text if raw.type == "text" else _valid_number(text, raw, file)


def match_code(text: str, codes: Collection[str], file: File) -> str | None:
    """The one code that `text` is, apart from case, spacing and the way a number is written."""
    if text in codes:
        return text
    number = read_number(text, file.decimal)
    found = [
        code
        for code in codes
        if fold(code) == fold(text) or (number is not None and read_number(code, ".") == number)
    ]
    return found[0] if len(found) == 1 else None


def read_number(text: str, decimal: str) -> float | None:
    """The finite number that `text` is, if it is one."""
    if decimal == ",":
        text = text.translate(str.maketrans(",.", ".,"))
    text = text.replace("−", "-")
    return float(text) if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


def _valid_number(text: str, raw: RawColumn, file: File) -> float:
    number = read_number(text, file.decimal)
    fix = "Correct it, or list it under `missing` in the plan if it means missing."
    if number is None:
        other = "," if file.decimal == "." else "."
        if read_number(text, other) is not None:
            fix = f'If "{other}" is the decimal mark, give this table `decimal: "{other}"`.'
        raise BadValue(f"is not a number. {fix}")
    if raw.codes and number not in raw.codes:
        questionnaire, _, item = raw.name.partition(":")
        codes = listed(map(str, raw.codes), "or")
        raise BadValue(f"is not a code of {questionnaire} item {item}, which takes {codes}. {fix}")
    if outside := outside_range(number, raw.range):
        raise BadValue(f"is {outside}. {fix}")
    return number


def outside_range(number: float, limits: tuple[float | None, float | None]) -> str:
    """How a number breaks a range, or nothing if it does not."""
    low, high = limits
    if low is not None and number < low:
        return f"below the plan's lowest value, {low:g}"
    if high is not None and number > high:
        return f"above the plan's highest value, {high:g}"
    return ""


def _moment(text: str, file: File) -> datetime:
    found = _DATE.fullmatch(text)
    if not found or 4 not in (len(found[1]), len(found[4])):
        raise BadValue("is not a date. Write it with a four-digit year, as 2024-01-31.")
    order = "ymd" if len(found[1]) == 4 else file.dates
    if order == "ymd" and len(found[1]) != 4:
        raise BadValue(
            "does not start with its year. Give this table `dates: dmy` or `dates: mdy`."
        )
    parts = dict(zip(order, (found[1], found[3], found[4]), strict=True))
    time = re.sub(r"^(\d:)", r"0\1", re.sub(r"\s*UTC$", "Z", found[5] or "00:00"))
    try:
        return datetime.fromisoformat(f"{parts['y']}-{parts['m']:0>2}-{parts['d']:0>2}T{time}")
    except ValueError:
        raise BadValue(f"is not a real date and time in the order {order}. Correct it.") from None


def local_day(text: str, log: DataTable) -> int | None:
    """The calendar date of an event's timestamp in the log's local time zone, in days."""
    if text in _BLANKS:
        return None
    moment = _moment(text, log)
    if log.timezone:
        local = log.local_timezone or log.timezone
        if ":" not in text and local != log.timezone:
            raise BadValue(f"has no time of day, so its date in {local} is unknown. Add the time.")
        moment = moment.replace(tzinfo=moment.tzinfo or ZoneInfo(log.timezone))
        moment = moment.astimezone(ZoneInfo(local))
    return (moment.date() - EPOCH).days
