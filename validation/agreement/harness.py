"""A comparison with stored results: its values, their tolerances and its verdict."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pandas as pd

from sapreport.results import Key
from tests import references
from tests.trials import Trial


@dataclass(frozen=True)
class Tolerance:
    """The largest difference allowed in the statistics named by `of`, or in all the others."""

    limit: float
    unit: str = "absolute"
    of: str = ""

    def compare(self, what, ours, theirs, scale=1.0):
        """A relative difference is a share of their value, and any other is one of `scale`."""
        if ours == theirs or (pd.isna(ours) and pd.isna(theirs)):
            difference = 0.0
        elif not (isinstance(ours, Real) and isinstance(theirs, Real)):
            difference = math.inf
        else:
            scale = abs(theirs) if self.unit == "relative" else scale
            difference = abs(ours - theirs) / scale if scale else math.inf
        return Value(what, ours, theirs, math.inf if math.isnan(difference) else difference, self)

    def each(self, what, ours, theirs, scale=1.0):
        return [self.compare(what, *pair, scale) for pair in zip(ours, theirs, strict=True)]


def relative(limit, of=""):
    return Tolerance(limit, "relative", of)


def absolute(limit, of=""):
    return Tolerance(limit, "absolute", of)


class Value(NamedTuple):
    what: object
    ours: float
    theirs: float
    difference: float
    tolerance: Tolerance

    @property
    def agrees(self):
        return self.difference <= self.tolerance.limit


@dataclass(frozen=True)
class Check:
    """A row of the table. `needs` is a third party's file or folder, which may be absent."""

    methods: tuple[str, ...]
    about: str
    against: str
    data: str
    values: Callable[[], Iterable[Value]]
    needs: str = ""

    @property
    def can_run(self):
        return not self.needs or (references.SHARED / self.needs).exists()

    @property
    def name(self):
        return ": ".join(filter(None, [", ".join(f"`{m}`" for m in self.methods), self.about]))


def run(table, **sections):
    """A final run of a plan on a table of participants."""
    with TemporaryDirectory() as folder:
        trial = Trial(Path(folder))
        table.to_csv(trial.folder / "data.csv", index=False)
        return trial.run(**sections)


def without_warnings(prepared):
    if prepared.warnings:
        raise AssertionError(f"the run warned: {prepared.warnings}")
    return prepared


def mapping(entries):
    """YAML for named entries, from the text inside each one's braces."""
    return "{" + ", ".join(f"{name}: {{{text}}}" for name, text in entries.items()) + "}"


def result(prepared, statistic, *key):
    """A result's value. One that is absent is NaN, and so agrees with no number."""
    found = prepared.results.at(Key(*key)).get(statistic)
    return found.value if found else math.nan


def beside(prepared, rows, tolerance):
    """Compare reference rows with the results of the same keys. `tolerance` may be by row."""
    for row in rows.itertuples(index=False):
        within = tolerance(row) if callable(tolerance) else tolerance
        key = [getattr(row, name) for name in Key._fields]
        yield within.compare(
            (*key, row.statistic), result(prepared, row.statistic, *key), row.value
        )
