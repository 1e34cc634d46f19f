"""Writes a data frame, with its labels, as a CSV, Stata or SPSS file."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import Any

import pandas as pd

from sapreport.errors import SapreportError, suggest
from sapreport.spreadsheets import write_rows

FORMATS = ("csv", "dta", "sav")
_LONGEST_NAME = {"dta": 32, "sav": 64}
_RESERVED = {
    "dta": re.compile(
        r"byte|int|long|float|double|if|in|using|with|strL|str\d+|aggregate|array|boolean|break|"
        r"case|catch|class|colvector|complex|const|continue|default|delegate|delete|do|else|"
        r"eltypedef|end|enum|explicit|export|external|for|friend|function|global|goto|inline|"
        r"local|NULL|pragma|protected|quad|rowvector|short|typedef|typename|virtual"
    ),
    "sav": re.compile("all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with", re.IGNORECASE),
}
_WHOLE = re.compile(r"0|-?[1-9]\d{0,8}")
_SPSS_DAYS_BEFORE_1970 = 141428


@dataclass(frozen=True)
class Labelled:
    """A frame of numbers, dates and text, with `labels` for its columns.

    A column with `levels` holds their codes as text, and `levels` gives each code's label.
    """

    frame: pd.DataFrame
    labels: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    title: str = ""


def check_format(name: str) -> None:
    """Refuse a format that cannot be written."""
    if name not in FORMATS:
        raise SapreportError(f"'{name}' is not a data format. {suggest(name, FORMATS)}")


def write_dataset(data: Labelled, path: Path) -> None:
    """Write in the format of the path's suffix.

    CSV keeps names and codes. Stata and SPSS files take `legal_names`, and `level_numbers` with
    value labels.
    """
    check_format(kind := path.suffix.removeprefix(".").lower())
    if kind == "csv":
        columns = [_cells(data.frame[name]) for name in data.frame]
        write_rows(path, [list(data.frame.columns), *zip(*columns, strict=True)])
        return
    names = legal_names(data.frame.columns, kind)
    frame = pd.DataFrame({new: _stored(data, old) for old, new in names.items()})
    labels = {names[name]: label for name, label in data.labels.items()}
    values = {
        names[name]: {number: levels[code] for code, number in level_numbers(levels).items()}
        for name, levels in data.levels.items()
    }
    (_write_stata if kind == "dta" else _write_spss)(frame, path, data.title, labels, values)


def legal_names(names: Iterable[str], kind: str) -> dict[str, str]:
    """A name that Stata (``dta``) or SPSS (``sav``) allows for each. Legal ones are kept."""
    longest = _LONGEST_NAME[kind]
    tidy = {name: _legal(name, kind) for name in names}
    order = sorted(tidy, key=lambda name: tidy[name] != name)
    chosen = dict(zip(order, unique((tidy[name] for name in order), longest), strict=True))
    return {name: chosen[name] for name in tidy}


def unique(names: Iterable[str], longest: int | None = None) -> list[str]:
    """The names, with _2, _3 and so on after any that repeat an earlier one in any case."""
    names = list(names)
    wanted, taken, found = {name.casefold() for name in names}, set(), []
    for name in names:
        stems = ((name[: longest and longest - len(f"_{n}")], n) for n in count(2))
        others = (new for stem, n in stems if (new := f"{stem}_{n}").casefold() not in wanted)
        found.append(next(new for new in chain([name], others) if new.casefold() not in taken))
        taken.add(found[-1].casefold())
    return found


def level_numbers(codes: Iterable[str]) -> dict[str, int]:
    """Each code's number: itself if all are whole, 1 and 0 for Yes and No, or else its place."""
    codes = list(codes)
    if all(map(_WHOLE.fullmatch, codes)):
        return {code: int(code) for code in codes}
    if sorted(map(str.casefold, codes)) == ["no", "yes"]:
        return {code: int(code.casefold() == "yes") for code in codes}
    return {code: number for number, code in enumerate(codes, 1)}


def _legal(name: str, kind: str) -> str:
    name, longest = re.sub(r"[^A-Za-z0-9_]+", "_", name), _LONGEST_NAME[kind]
    if not name[:1].isalpha() or _RESERVED[kind].fullmatch(name):
        name = f"v_{name.lstrip('_')}"
    # The end of a long name usually says which visit it is for.
    return name if len(name) <= longest else f"{name[: longest - 11]}_{name[-10:]}"


def _is_date(column: "pd.Series[Any]") -> bool:
    return pd.api.types.is_datetime64_any_dtype(column)


def _has_times(column: "pd.Series[Any]") -> bool:
    return bool((column.dropna() != column.dropna().dt.normalize()).any())


def _cells(column: "pd.Series[Any]") -> list[str | float]:
    convert: Callable[[Any], str | float] = str
    if _is_date(column):
        convert = str if _has_times(column) else lambda moment: str(moment.date())
    elif pd.api.types.is_numeric_dtype(column):
        convert = float
    return ["" if pd.isna(value) else convert(value) for value in column]


def _stored(data: Labelled, name: str) -> "pd.Series[Any]":
    column = data.frame[name].reset_index(drop=True)
    if name in data.levels:
        numbers = level_numbers(data.levels[name])
        if unknown := set(column.dropna()) - set(numbers):
            raise SapreportError(f"'{name}' holds '{min(unknown)}', which is not among its levels.")
        return column.astype(object).map(numbers).astype(float)
    if _is_date(column):
        return column
    if pd.api.types.is_numeric_dtype(column):
        return column.astype(float)
    return pd.Series(_cells(column), dtype=object)


def _within(text: str, size: int) -> str:
    """Text cut in the middle, if need be, to fit a number of bytes."""
    encoded = " ".join(text.split()).encode()
    if len(encoded) > size:
        encoded = encoded[: size - size // 3 - 3] + b"..." + encoded[-(size // 3) :]
    return encoded.decode(errors="ignore")


def _write_stata(
    frame: pd.DataFrame, path: Path, title: str, labels: dict[str, str], values: dict[str, Any]
) -> None:
    dates: dict[Any, Any] = {
        name: "tc" if _has_times(frame[name]) else "td" for name in frame if _is_date(frame[name])
    }
    frame.to_stata(
        path,
        version=118,
        write_index=False,
        convert_dates=dates,
        data_label=_within(title, 80),
        variable_labels={name: _within(label, 80) for name, label in labels.items()},
        value_labels={**values},
    )


def _write_spss(
    frame: pd.DataFrame, path: Path, title: str, labels: dict[str, str], values: dict[str, Any]
) -> None:
    import pyreadstat

    dates = [name for name in frame if _is_date(frame[name]) and not _has_times(frame[name])]
    days = {n: (frame[n] - pd.Timestamp("1970-01-01")).dt.days for n in dates}
    seconds = {str(name): (each + _SPSS_DAYS_BEFORE_1970) * 86400.0 for name, each in days.items()}
    pyreadstat.write_sav(
        frame.assign(**seconds),
        str(path),
        file_label=_within(title, 64),
        column_labels={name: _within(label, 255) for name, label in labels.items()},
        variable_value_labels={
            name: {number: _within(label, 120) for number, label in levels.items()}
            for name, levels in values.items()
        },
        variable_format=dict.fromkeys(seconds, "DATE11"),
    )
