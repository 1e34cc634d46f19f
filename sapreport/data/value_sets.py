"""Reads a value set: the utility of each health state, perhaps by age band and sex."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sapreport.data.cells import fold
from sapreport.data.delimited import Sheet
from sapreport.data.numbers import read_number
from sapreport.errors import DataError, Problem
from sapreport.plan.operations import Array

STATE, UTILITY, SYNTHETIC = "state", "utility", "synthetic"
SEXES = ("male", "female")

_BAND = re.compile(r"(male|female)_(\d+)_(\d+|plus)", re.ASCII)


@dataclass(frozen=True)
class ValueSet:
    """`values` by the row of a state in `rows`, then by sex, then by age band.

    `ages` are the bands' lowest ages, and then the age at which the last one ends. A value set
    that does not depend on age and sex has no `ages`, and one sex and band.
    """

    rows: dict[str, int]
    values: Array
    ages: tuple[float, ...]
    is_synthetic: bool


def stand_in(states: Sequence[str], sex: int = 0, band: int = 0) -> Array:
    """Made-up utilities for simulation, by which a stand-in's file is also recognised."""
    problems = np.array([[int(digit) - 1 for digit in state] for state in states])
    weights = np.linspace(0.85, 1.15, problems.shape[1]) / problems.shape[1]
    best = 0.977 - 0.004 * sex - 0.002 * band
    return np.asarray(np.round(best - 0.24 * problems**1.3 @ weights, 3))


def is_value_column(header: str) -> bool:
    """Whether a value set may be read from a column, besides that of its states."""
    return fold(header) in (UTILITY, SYNTHETIC) or bool(_BAND.fullmatch(fold(header)))


def read_value_set(sheet: Sheet, digits: Sequence[Collection[float]], banded: bool) -> ValueSet:
    """The value set in a sheet. `digits` are those that each of a state's items can have."""
    headers, ages = _banded_headers(sheet) if banded else (_plain_headers(sheet), ())
    states = sheet.column(STATE)
    problems = _state_problems(sheet, states, digits)
    values = np.empty((len(states), len(headers), len(headers[0])))
    for sex, band in np.ndindex(values.shape[1:]):
        values[:, sex, band] = column_numbers(sheet, headers[sex][band], problems)
    if problems:
        raise DataError(problems)
    marked = SYNTHETIC in map(fold, sheet.header)
    made_up = len(states) > 1 and np.allclose(values[:, 0, 0], stand_in(states), atol=1e-6)
    return ValueSet(
        {state: row for row, state in enumerate(states)}, values, ages, marked or made_up
    )


def _plain_headers(sheet: Sheet) -> list[list[str]]:
    names = [fold(header) for header in sheet.header]
    if UTILITY not in names and any(map(_BAND.fullmatch, names)):
        message = "its values are by age and sex. Give the plan's `utility` an `age` and a `sex`."
        raise DataError([Problem(sheet.name, message)])
    return [[UTILITY]]


def _banded_headers(sheet: Sheet) -> tuple[list[list[str]], tuple[float, ...]]:
    """Each sex's columns from the youngest band, and the ages at which bands start and end."""
    bands: dict[str, list[tuple[float, float, str]]] = {sex: [] for sex in SEXES}
    for header in sheet.header:
        if found := _BAND.fullmatch(fold(header)):
            end = math.inf if found[3] == "plus" else int(found[3]) + 1
            bands[found[1]].append((int(found[2]), end, header))
    male, female = ([band[:2] for band in sorted(bands[sex])] for sex in SEXES)
    if not (male or female):
        message = (
            "there are no columns by sex and age, such as male_18_34 and female_65_plus. "
            "Use a file that has them, or remove `age` and `sex` from the plan's `utility`."
        )
    elif male != female:
        message = "the male and female columns have different age bands. Give both the same."
    elif any(low >= end for low, end in male) or any(a[1] != b[0] for a, b in pairwise(male)):
        message = "the age bands overlap or leave a gap. Write them as 18_34, 35_44 and so on."
    else:
        headers = [[header for _, _, header in sorted(bands[sex])] for sex in SEXES]
        return headers, (*(low for low, _ in male), male[-1][1])
    raise DataError([Problem(sheet.name, message)])


def _state_problems(
    sheet: Sheet, states: list[str], digits: Sequence[Collection[float]]
) -> list[Problem]:
    problems = [] if states else [Problem(sheet.name, "there are no rows under the header.")]
    allowed = re.compile("".join(f"[{''.join(f'{d:g}' for d in each)}]" for each in digits))
    first: dict[str, int] = {}
    for row, state in enumerate(states):
        if not allowed.fullmatch(state):
            message = "is not a state of the questionnaire. Check that this is its value set."
        elif first.setdefault(state, row) != row:
            message = f"is also in row {sheet.numbers[first[state]]}. Keep one row."
        else:
            continue
        problems.append(Problem(sheet.place(row, STATE), f"'{state}' {message}"))
    return problems


def column_numbers(sheet: Sheet, header: str, problems: list[Problem]) -> Array:
    """A column's numbers. A utility has no thousands, so a comma can only be a decimal mark."""
    cells = sheet.column(header)
    values = np.array([read_number(text.replace(",", "."), ".") for text in cells], dtype=float)
    problems += [
        Problem(sheet.place(row, header), f"'{cells[row]}' is not a number. Correct it.")
        for row in map(int, np.flatnonzero(np.isnan(values)))
    ]
    return values
