"""A plan beside its locks: the changes version by version, their reasons, and what is post hoc."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from sapreport.errors import listed, suggest
from sapreport.locking import words
from sapreport.locking.compare import Change, changes_between, differences
from sapreport.locking.reach import Reach
from sapreport.locking.snapshot import snapshot
from sapreport.locking.store import Lock, read_locks
from sapreport.locking.tree import Snapshot
from sapreport.plan.changes import Reason
from sapreport.plan.schema import Plan

Estimates = set[tuple[str, str]]
"""Analyses, each with an outcome."""

_OF_MEMBERS = {"added", "removed"}
_OWN_ESTIMATES = ("moderators", "mediators", "scenarios")


@dataclass
class Step:
    """The changes from a locked version to the next, or to the plan as it stands."""

    since: Lock
    until: Lock | None
    before: Snapshot
    after: Snapshot
    reasons: dict[int, list[Reason]] = field(default_factory=dict)
    """The reasons for each of `changes`, by its position."""

    @cached_property
    def changes(self) -> list[Change]:
        """Every change, of any sort."""
        return changes_between(self.before, self.after)

    @cached_property
    def differences(self) -> list[Change]:
        """The changes, and all that they imply."""
        return differences(self.before, self.after)

    @cached_property
    def reach(self) -> Reach:
        """What the analyses came to depend on."""
        return Reach(self.after)

    def affected(self, change: Change) -> list[str]:
        """The analyses that a change affects, besides any that it is a change to."""
        found = list(self.reach.of(change))
        if change.sort == "analysis" and change.path[0] in ("conventions", "arms", "visits"):
            key = "visits" if change.path[0] == "visits" and len(change.path) == 2 else change.key
            implied = (each for each in self.differences if each.implied and each.key == key)
            found += [each.path[1] for each in implied if each.path[0] == "analyses"]
        return [name for name in dict.fromkeys(found) if change.path[:2] != ("analyses", name)]

    def added(self, section: str) -> set[str]:
        """The analyses or displays that are new."""
        new = (each.path for each in self.changes if each.verb == "added")
        return {path[1] for path in new if len(path) == 2 and path[0] == section}

    @cached_property
    def post_hoc(self) -> Estimates:
        """The outcomes of new analyses, and those that are new to an analysis."""
        renamed = (each for each in self.changes if each.verb == "renamed")
        names = {each.old: each.new for each in renamed if each.path[0] == "analyses"}
        planned = {(names.get(name, name), o) for name, o in Reach(self.before).estimates()}
        return self.reach.estimates() - planned

    @cached_property
    def new_parts(self) -> dict[str, list[tuple[str, str]]]:
        """The moderators, mediators and scenarios new to each analysis, as a noun and a name."""
        found: dict[str, list[tuple[str, str]]] = {}
        for each in self.changes:
            if each.verb == "added" and each.path[0] == "analyses" and each.key in _OWN_ESTIMATES:
                _, analysis, key, *rest = each.path
                if key == each.key and len(rest) <= 1:
                    found.setdefault(analysis, []).append((key[:-1], rest[0] if rest else each.new))
        return found

    @property
    def follows_unblinding(self) -> bool:
        """Whether the plan says that any of its analysis changes came after unblinding."""
        given = (rs for n, rs in self.reasons.items() if self.changes[n].sort == "analysis")
        return any(reason.before_unblinding is False for reasons in given for reason in reasons)

    @cached_property
    def altered(self) -> Estimates:
        """The planned estimates that are no longer made as planned."""
        reached = (
            self.reach.of(each)
            for each in self.differences
            if not each.implied or each.path[0] == "analyses"
        )
        found = {(name, o) for each in reached for name, outcomes in each.items() for o in outcomes}
        return found - self.post_hoc


@dataclass(frozen=True)
class History:
    """A plan that has been locked. The last of `steps` leads to the plan as it stands."""

    steps: tuple[Step, ...]
    idle: tuple[str, ...]
    """A word on each reason that covers no change."""

    @property
    def latest(self) -> Step:
        """What has changed since the latest lock."""
        return self.steps[-1]

    @property
    def unplanned(self) -> Step:
        """What a report marks. Locking a change made after unblinding does not make it planned."""
        first = next((step for step in self.steps if step.follows_unblinding), self.latest)
        return self.since(first.since)

    def since(self, lock: Lock) -> Step:
        """What has changed since one of its locks, with the reasons given at each step."""
        steps = self.steps[[step.since for step in self.steps].index(lock) :]
        if len(steps) == 1:
            return self.latest
        whole = Step(lock, None, steps[0].before, self.latest.after)
        given = [(s.changes[n], each) for s in steps for n in s.reasons for each in s.reasons[n]]
        for index, change in enumerate(whole.changes):
            if found := [reason for part, reason in given if _is_part_of(part, change)]:
                whole.reasons[index] = [r for n, r in enumerate(found) if r not in found[:n]]
        return whole

    @property
    def warnings(self) -> Iterator[str]:
        """The analysis changes with no reason, and the reasons with no change."""
        for step in self.steps:
            unexplained = (
                words.name_of(change)
                for index, change in enumerate(step.changes)
                if change.sort == "analysis" and index not in step.reasons
            )
            if names := [f"'{name}'" for name in dict.fromkeys(unexplained)]:
                when = f"in version {step.until.version}" if step.until else "since the latest lock"
                keys = ["`covers`", "`reason`"]
                keys += [f"`version: {step.until.version}`"] if step.until else []
                yield (
                    f"No reason is given for what changed in {listed(names)} {when}. "
                    f"Add an entry under `changes`, with {listed(keys)}."
                )
        yield from self.idle


def history_of(plan: Plan) -> History | None:
    """A plan's history, or None if it has never been locked."""
    locks = read_locks(plan)
    if not locks:
        return None
    steps = [Step(was, now, was.snapshot, now.snapshot) for was, now in pairwise(locks)]
    steps.append(Step(locks[-1], None, locks[-1].snapshot, snapshot(plan)))
    idle = [
        _idle(covered, reason, steps)
        for reason in plan.changes
        for covered in reason.covers
        if not _give(covered, reason, steps)
    ]
    return History(tuple(steps), tuple(idle))


def _give(covered: str, reason: Reason, steps: list[Step]) -> bool:
    """Give a reason to the changes that it covers in one step, and say if there were any.

    A reason that was there at a lock cannot be the reason for anything that came after it.
    """
    if reason.version is None:
        ends = (n for n, step in enumerate(steps) if step.since.gave(covered, reason.reason))
        steps = steps[: next(ends, None)]
    elif named := [each for each in steps if each.until and each.until.version == reason.version]:
        steps = named
    else:  # a version that is yet to be locked
        steps = [] if reason.version == steps[0].since.version else steps[-1:]
    for sorts in (("analysis",), ("wording", "simulation")):
        for step in reversed(steps):
            among = [n for n, each in enumerate(step.changes) if each.sort in sorts]
            if found := [n for n in among if _covers(covered, step.changes[n])]:
                for index in found:
                    given = step.reasons.setdefault(index, [])
                    given += [reason] * (reason not in given)
                return True
    return False


def _covers(covered: str, change: Change) -> bool:
    paths = [change.path, change.path[1:]]
    if change.verb == "renamed":
        paths.append((change.old,))
    return any(f"{'.'.join(path)}.".startswith(f"{covered}.") for path in paths)


def _is_part_of(part: Change, whole: Change) -> bool:
    """The members of a list share its path, so they are told apart by their values."""
    if part.path == whole.path and part.is_key[-1] and {part.verb, whole.verb} <= _OF_MEMBERS:
        return (part.old, part.new) == (whole.old, whole.new)
    return part.sort == whole.sort and part.path[: len(whole.path)] == whole.path


def _idle(covered: str, reason: Reason, steps: list[Step]) -> str:
    names = {words.name_of(change) for step in steps for change in step.changes}
    is_misspelt = names and covered.partition(".")[0] not in names
    advice = suggest(covered, sorted(names)) if is_misspelt else "Correct it or remove it."
    where = f" in version {reason.version}" if reason.version else ""
    return f"`changes` gives a reason for '{covered}', but it covers no change{where}. {advice}"


def manifest_entry(plan: Plan) -> dict[str, dict[str, str | bool]]:
    """What a build's manifest says of the plan's latest lock, if it has one."""
    if (history := history_of(plan)) is None:
        return {}
    lock, changed = history.latest.since, bool(history.latest.changes)
    about = {key: lock.record[key] for key in ("version", "date", "hash")}
    return {"lock": about | {"fingerprint": lock.fingerprint, "changed_since": changed}}
