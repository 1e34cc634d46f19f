"""A trial's raw data, once they are known to be what the plan says."""

from dataclasses import dataclass, field
from pathlib import Path

from sapreport.plan.expressions import Slot
from sapreport.plan.operations import Array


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
class Dataset:
    """Arrays with one entry a participant, in order of id so that row order cannot matter.

    `screened` holds the reason for each person in the screening log, None if randomised.
    """

    ids: tuple[str, ...]
    values: dict[Slot, Array]
    events: dict[str, EventLog] = field(default_factory=dict)
    screened: Array | None = None
    files: dict[str, Path] = field(default_factory=dict)
    substudies: dict[str, Members] = field(default_factory=dict)
