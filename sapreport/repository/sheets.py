"""Lays stored trials out as the flat sheets of a cut."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from operator import itemgetter

from sapreport.data.cuts import PARTICIPANTS, Sheet, Stored
from sapreport.plan.expressions import Slot
from sapreport.plan.variables import ONCE
from sapreport.repository.settings import Attribute, Settings
from sapreport.repository.store import Contents

Columns = dict[str, Sequence[Stored]]

_LABELS = {
    "id": "Participant",
    "trial": "Trial",
    "arm": "Treatment",
    "visit": "Time of follow-up",
    "trial_visit": "The trial's own visit",
    "day": "Planned day of the visit",
    "follow_up": "Time of follow-up",
}


@dataclass(frozen=True)
class StoredTrial:
    """What is stored for a trial, as columns with an entry for each participant."""

    name: str
    label: str
    contents: Contents

    @cached_property
    def ids(self) -> list[str]:
        """The trial's own ids."""
        return [id_ for id_, _ in self.contents["_participant"]]

    @cached_property
    def arms(self) -> list[str]:
        """Each participant's treatment."""
        return [arm for _, arm in self.contents["_participant"]]

    @cached_property
    def visits(self) -> dict[str, tuple[float, str | None]]:
        """Each visit's day and window, in order."""
        return {row[0]: row[1:] for row in sorted(self.contents["_visit"], key=itemgetter(1))}

    @cached_property
    def columns(self) -> dict[Slot, Sequence[Stored]]:
        """Each attribute at each visit at which the trial measured it."""
        found: dict[Slot, Sequence[Stored]] = {
            row[:2]: [None] * len(self.ids) for row in self.contents["_schedule"]
        }
        for slot, rows in groupby(self.contents["_value"], itemgetter(0, 1)):
            found[slot] = list(map(dict(map(itemgetter(2, 3), rows)).get, self.ids))
        return found

    def at(self, visit: str) -> Columns:
        """Everything that was measured at one of its visits, or once."""
        return {name: values for (name, at), values in self.columns.items() if at == visit}

    def in_window(self, window: str, settings: Settings) -> Columns:
        """Everything that it has for a window.

        Counts that accrue together are all missing if any is, as a plan takes a blank among them
        for none.
        """
        parts: dict[str, list[Sequence[Stored]]] = {}
        for name, visit, feeds, _ in self.contents["_schedule"]:
            if feeds == window:
                parts.setdefault(name, []).append(self.columns[name, visit])
        found: Columns = {name: each[0] for name, each in parts.items()}
        for group in (each for each in settings.classes.values() if each.accrues):
            names = [name for name in group.attributes if name in parts]
            needed = zip(*(column for name in names for column in parts[name]), strict=True)
            is_whole = [None not in values for values in needed]
            for name in names:
                counts = zip(is_whole, zip(*parts[name], strict=True), strict=True)
                found[name] = [sum(each) if whole else None for whole, each in counts]
        return found


@dataclass
class _Stack:
    """A sheet that grows by a trial's participants at a time."""

    keys: tuple[str, ...]
    attributes: Mapping[str, Attribute]
    columns: dict[str, list[Stored]] = field(init=False)

    def __post_init__(self) -> None:
        self.columns = {name: [] for name in ("id", "trial", *self.keys, *self.attributes)}

    def add(
        self, trial: StoredTrial, values: Columns, everyone: bool = False, **same: Stored
    ) -> None:
        """Add a row for each participant who has any of the attributes, or for `everyone`."""
        own = {name: each for name, each in values.items() if name in self.attributes}
        filled = enumerate(zip(*own.values(), strict=True))
        rows = [at for at, row in filled if row.count(None) < len(row)]
        rows = list(range(len(trial.ids))) if everyone else rows
        own |= {"id": [f"{id_}@{trial.name}" for id_ in trial.ids], "arm": trial.arms}
        same["trial"] = trial.name
        for name, column in self.columns.items():
            column += (
                [own[name][at] for at in rows] if name in own else [same.get(name)] * len(rows)
            )

    def sheet(self, shared: Mapping[str, Mapping[str, str]]) -> Sheet:
        labels = _LABELS | {name: each.heading for name, each in self.attributes.items()}
        levels = {
            **shared,
            **{n: each.levels for n, each in self.attributes.items() if each.levels},
        }
        return Sheet(self.columns, labels, {n: levels[n] for n in self.columns if n in levels})


def data_sheets(settings: Settings, trials: Sequence[StoredTrial]) -> dict[str, Sheet]:
    """The participants, their values by window, and each class by the trials' own visits."""
    attributes, given = settings.attributes, {name for t in trials for name, _ in t.columns}

    def some(names: Iterable[str]) -> dict[str, Attribute]:
        return {name: attributes[name] for name in names}

    repeated = [name for name, each in settings.class_of.items() if each.repeated]
    stacks = {
        PARTICIPANTS: _Stack(("arm",), some(name for name in attributes if name not in repeated)),
        "visits": _Stack(("visit",), some(repeated)),
        "items": _Stack(("visit",), {n: each for n, each in settings.items.items() if n in given}),
    }
    for name, each in settings.classes.items():
        keys = ("arm", "trial_visit", "day", "follow_up") if each.repeated else ("arm",)
        stacks[name] = _Stack(keys, some(each.attributes))
    for trial in trials:
        stacks[PARTICIPANTS].add(trial, trial.at(ONCE), everyone=True)
        for window in settings.windows:
            values = trial.in_window(window, settings)
            stacks["visits"].add(trial, values, visit=window)
            stacks["items"].add(trial, values, visit=window)
        for visit, (day, inside) in {ONCE: (0, None), **trial.visits}.items():
            for name in settings.classes:
                stacks[name].add(
                    trial, trial.at(visit), trial_visit=visit, day=day, follow_up=inside
                )
    windows = {name: settings.window_label(name) for name in settings.windows}
    labels = {trial.name: trial.label for trial in trials}
    shared = {"trial": labels, "arm": settings.arms.levels, "visit": windows, "follow_up": windows}
    return {name: stack.sheet(shared) for name, stack in stacks.items()}


def from_rows(names: Sequence[str], rows: Sequence[Sequence[Stored]]) -> Sheet:
    """A plain sheet."""
    return Sheet({name: [row[at] for row in rows] for at, name in enumerate(names)})


def schedule_sheet(trials: Iterable[StoredTrial]) -> Sheet:
    """What each trial measured and when, and the window that each such value went to."""
    rows = [
        (trial.name, name, visit or None, trial.visits.get(visit, [None])[0], window, origin)
        for trial in trials
        for name, visit, window, origin in trial.contents["_schedule"]
    ]
    return from_rows(("trial", "attribute", "trial_visit", "day", "used_for", "origin"), rows)
