"""A trial's raw data, once they are known to be what the plan says."""

from dataclasses import dataclass, field
from pathlib import Path

from sapreport.data.value_sets import ValueSet
from sapreport.plan.expressions import Slot
from sapreport.plan.operations import Array, blank


@dataclass(frozen=True)
class EventLog:
    """An entry for each event: its participant's position, local date, columns and file row."""

    participant: Array
    day: Array
    columns: dict[str, Array]
    rows: Array


@dataclass(frozen=True)
class Members:
    """A substudy's people in order of id: each one's position in the trial, or -1, and arm."""

    participant: Array
    arm: Array


@dataclass(frozen=True)
class Withdrawals:
    """All that is kept of those who withdrew consent: each one's arm and day of randomisation."""

    arm: Array = field(default_factory=lambda: blank(0, "categorical"))
    day: Array = field(default_factory=lambda: blank(0, "date"))


@dataclass(frozen=True)
class Dataset:
    """Arrays with one entry a participant, in order of id so that row order cannot matter.

    `screened` holds the reason for each person in the screening log, None if randomised.
    `value_sets` are kept under the names of the measures that use them.
    """

    ids: tuple[str, ...]
    values: dict[Slot, Array]
    events: dict[str, EventLog] = field(default_factory=dict)
    screened: Array | None = None
    files: dict[str, Path] = field(default_factory=dict)
    substudies: dict[str, Members] = field(default_factory=dict)
    value_sets: dict[str, ValueSet] = field(default_factory=dict)
    withdrawn: Withdrawals = field(default_factory=Withdrawals)

    @property
    def synthetic(self) -> list[str]:
        """The utilities whose value sets are simulation's stand-ins."""
        return [name for name, each in self.value_sets.items() if each.is_synthetic]
