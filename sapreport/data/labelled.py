"""Reads Stata, SPSS and SAS files, with their labels, dates and missing values."""

import io
import re
import warnings
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any

from sapreport.data.cells import (
    Absent,
    Cell,
    Column,
    Grid,
    Stamp,
    Unreadable,
    as_cell,
    check_size,
    fold,
    from_single,
    refusal,
    shown,
    tidy,
)

Labels = dict[str | float, str]

_1960, _1582 = datetime(1960, 1, 1), datetime(1582, 10, 14)
_DAY = 86_400
_SAS_DATES = (
    r"DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQ)[BCDNPS]?|(E|B|IS)8601DA|W(ORD|EEK)DAT[EX]|"
    r"MONYY|YYMON|JULIAN|NLDATE[A-Z]*|EURDF(DD|DE|WDX|WKX|MY)"
)
_SAS_MOMENTS = r"DATETIME|DATEAMPM|MDYAMPM|DTDATE|(E|B|IS)8601D[TNZX]|NLDATM[A-Z]*|EURDFDT"
# For each program: a display format, its origin, the seconds in its unit, and whether it has times.
_CALENDARS: dict[str, list[tuple[str, datetime, float, bool]]] = {
    "Stata": [(r"%-?t?d.*", _1960, _DAY, False), (r"%-?tc.*", _1960, 0.001, True)],
    "SPSS": [
        (r"[AEJS]?DATE[\d.]*", _1582, 1, False),
        (r"(DATETIME|YMDHMS)[\d.]*", _1582, 1, True),
    ],
    "SAS": [
        (rf"({_SAS_DATES})[\d.]*", _1960, _DAY, False),
        (rf"({_SAS_MOMENTS})[\d.]*", _1960, 1, True),
    ],
}
_OTHER_TIMES = re.compile(
    r"%-?t[Cwmqhb].*|([DM]?TIME|TOD|HHMM|MMSS|TIMEAMPM|(E|B|IS)8601TM|MOYR|QYR|WKYR)[\d.]*"
)
_STATA_IN_UTF_8 = re.compile(rb"<stata_dta><header><release>(?!117)")
_XPT_RECORD = 80
_XPT_MEMBER = re.compile(rb"HEADER RECORD\*{7}MEMB")
_XPT_DATA = re.compile(rb"HEADER RECORD\*{7}OBS")


def read_labelled(
    name: str, content: bytes, suffix: str, catalogue: dict[str, Labels] | None = None
) -> Grid:
    """Read a file in the format that pyreadstat calls `suffix`. SAS has labels in a catalogue."""
    program = {"dta": "Stata", "sav": "SPSS"}.get(suffix, "SAS")
    _, about = _read(content, suffix, metadataonly=True)
    header = list(about.column_names)
    check_size(name, 0, len(header))
    check_size(name, about.number_rows or 0, 1)
    size = len(_read(content, suffix, usecols=header[:1])[0][header[0]])
    if _is_cut_short(content, suffix, about, size):
        raise refusal(name, f"this {program} file has been cut short. Copy or export it again.")
    if suffix == "xport" and len(_XPT_MEMBER.findall(content)) > 1:
        raise refusal(name, "it holds several data sets. Export each to a file of its own.")

    recode = _as_utf_8 if suffix == "dta" and not _STATA_IN_UTF_8.match(content) else str

    def load(positions: Sequence[int]) -> list[Column]:
        names = [header[at] for at in positions]
        check_size(name, size, len(names))
        values, details = _read(content, suffix, usecols=names) if names else ({}, about)
        return [_column(n, values[n], details, program, catalogue or {}, recode) for n in names]

    long_names = None
    if suffix == "xport" and all(len(each) <= 8 for each in header):
        long_names = {each: about.column_names_to_labels[each] or "" for each in header}
    return Grid(header, list(range(1, size + 1)), load, long_names=long_names)


def read_catalogue(content: bytes) -> dict[str, Labels]:
    """The labels of each format in a SAS catalogue."""
    import pyreadstat

    _, about = pyreadstat.read_sas7bcat(io.BytesIO(content), output_format="dict")
    formats: dict[str, Any] = about.value_labels
    return {_format_name(name): labels for name, labels in formats.items()}


def _format_name(written: str | None) -> str:
    return re.sub(r"[\d.]*$", "", fold(written or ""))


def _read(content: bytes, suffix: str, **options: Any) -> tuple[dict[str, list[Any]], Any]:
    import pyreadstat

    read = getattr(pyreadstat, f"read_{suffix}")
    options |= {"output_format": "dict", "disable_datetime_conversion": True}
    if suffix != "xport":
        options["user_missing"] = True
    with warnings.catch_warnings(action="ignore"):
        try:
            values, about = read(io.BytesIO(content), **options)
        except (UnicodeDecodeError, pyreadstat.ReadstatError):  # older files state no encoding
            try:
                values, about = read(io.BytesIO(content), encoding="WINDOWS-1252", **options)
            except pyreadstat.ReadstatError:
                if suffix != "dta":
                    raise
                values, about = read(io.BytesIO(content), encoding="UTF-8", **options)
    return values, about


def _as_utf_8(text: str) -> str:
    """Before Stata 14 text is taken as Windows-1252, but R, Linux and Macs wrote UTF-8."""
    try:
        return text.encode("cp1252").decode("utf-8")
    except UnicodeError:
        return text


def _is_cut_short(content: bytes, suffix: str, about: Any, size: int) -> bool:
    """Two formats can lose their ends unnoticed: Stata its labels, and SAS transport its rows."""
    if suffix == "dta":
        return content.startswith(b"<") and b"</stata_dta>" not in content[-100:]
    if suffix != "xport":
        return (about.number_rows or 0) > size
    start = _XPT_DATA.search(content)
    if not start or len(content) % _XPT_RECORD:
        return True
    used = start.start() + _XPT_RECORD + size * sum(about.variable_storage_width.values())
    return bool(content[used:].strip(b" \0")) and len(_XPT_MEMBER.findall(content)) == 1


def _column(
    name: str,
    values: list[Any],
    about: Any,
    program: str,
    catalogue: dict[str, Labels],
    recode: Callable[[str], str],
) -> Column:
    storage, style = about.readstat_variable_types[name], about.original_variable_types[name] or ""
    labels: Labels = about.variable_value_labels.get(name) or catalogue.get(
        _format_name(about.variable_to_label.get(name)), {}
    )
    ranges = [(each["lo"], each["hi"]) for each in about.missing_ranges.get(name, ())]

    def plain(value: Any) -> Cell:
        value = recode(value) if isinstance(value, str) else value
        return as_cell(from_single(value) if storage == "float" and _is_number(value) else value)

    def cell(value: Any) -> Cell:
        if value is None or value != value:
            return ""
        if isinstance(value, str) and storage != "string":
            return Absent(f".{value}")
        if any(type(low) is type(value) and low <= value <= high for low, high in ranges):
            return Absent(value)
        return _dated(value, style, program) or plain(value)

    known: dict[Any, Cell] = {value: cell(value) for value in set(values)}
    codes: Labels = {
        tidy(code) if isinstance(code, str) else code: tidy(recode(label))
        for code, label in labels.items()
        if label.strip() and not (isinstance(code, str) and storage != "string")
    }
    return Column(
        [known.get(value, "") for value in values],
        tidy(recode(about.column_names_to_labels[name] or "")),
        {code: label for code, label in codes.items() if not isinstance(cell(code), Absent)},
        2**24 if storage == "float" else 2**53,
    )


def _is_number(value: object) -> bool:
    return isinstance(value, int | float)


def _dated(value: Any, style: str, program: str) -> Cell | None:
    """The date that a number is, if the column's display format says that it is one."""
    if not (style and _is_number(value)):
        return None
    written = style if program == "Stata" else style.upper()
    for pattern, origin, unit, has_time in _CALENDARS[program]:
        if re.fullmatch(pattern, written):
            try:
                moment = origin + timedelta(seconds=round(value * unit, 3))
            except OverflowError:
                return Unreadable(shown(value), f"is not a date in the format {style}. Correct it.")
            text = moment.isoformat(" ", "seconds") if has_time else moment.date().isoformat()
            return Stamp(text, value)
    if _OTHER_TIMES.fullmatch(written):
        reason = f"is a time in the format {style}. Store it as a plain number or a daily date."
        return Unreadable(shown(value), reason)
    return None
