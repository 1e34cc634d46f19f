"""What a report says of its plan's lock: the fingerprint, and the table of changes since."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from sapreport import formatting
from sapreport.analyses.base import analysis_of
from sapreport.displays.labels import analysis_label
from sapreport.displays.post_hoc import with_marks
from sapreport.displays.report import Block, Display, Note, Report
from sapreport.displays.table import Cell, Row, Table
from sapreport.errors import listed
from sapreport.locking import words
from sapreport.locking.compare import Change
from sapreport.locking.history import History, Step, history_of
from sapreport.locking.store import Lock
from sapreport.modes import Mode
from sapreport.plan.changes import Reason
from sapreport.plan.expressions import EPOCH
from sapreport.plan.schema import Plan

ID = "tbl-plan-changes"
TITLE = "Changes from the analysis plan"
NO_REASON = "No reason given"
NOT_LOCKED = "This plan has not been locked"


def with_history(plan: Plan, report: Report) -> tuple[Report, tuple[str, ...]]:
    """A report with what its plan's locks add to it, and the warnings that they raise."""
    history, is_shell = history_of(plan), report.mode == Mode.SHELL
    if history is None:
        values = {"fingerprint": "not locked", **report.values}
        return replace(report, values=values, stamp=NOT_LOCKED * is_shell), ()
    step, warnings = history.latest, tuple(history.warnings)
    table = _table(plan, history, report.displays)
    report = with_marks(plan, report, history.unplanned, table.label)
    bullets = (*report.passages.get("warnings", ()), *(Block(each, "bullet") for each in warnings))
    lock, since = step.since, " (the plan has changed since)" * bool(step.changes)
    stamp = f"Plan has changed since {_named(lock)}" if since else f"Plan {_named(lock)}"
    return replace(
        report,
        displays=(*report.displays, table),
        values={**report.values, "fingerprint": lock.fingerprint + since},
        passages={**report.passages, "warnings": bullets},
        stamp=stamp * is_shell,
        always_placed=(table.id,),
    ), warnings


def _day(lock: Lock | Reason) -> str:
    return formatting.day((lock.date - EPOCH).days) if lock.date else ""


def _named(lock: Lock) -> str:
    return f"version {lock.version}, locked {_day(lock)}, fingerprint {lock.fingerprint}"


def _table(plan: Plan, history: History, displays: Sequence[Display]) -> Display:
    """It has a series of its own, so that it takes no number from the plan's tables."""
    labels, ids = {each.label for each in displays}, {each.id.casefold() for each in displays}
    number = next(f"C{n}" for n in count(1) if f"Table C{n}" not in labels)
    names = (f"{ID}-{n}" if n > 1 else ID for n in count(1))
    rows = [row for step in history.steps for row in _rows(plan, step, displays)]
    first = history.steps[0].since
    none = Cell(f"There have been no changes to the analysis since version {first.version}.")
    rows = rows or [Row(Cell("Whole plan"), (none, Cell("n/a")))]
    table = Table(Cell("Part of the plan"), ((Cell("Change"), Cell("Reason")),), tuple(rows), True)
    locks = "; ".join(_named(step.since) for step in history.steps)
    notes = (
        Note(f"Signed-off plan{'s' * (len(history.steps) > 1)}: {locks}."),
        Note("Changes of wording and of simulation settings are not listed."),
    )
    return Display(next(name for name in names if name not in ids), number, TITLE, table, "", notes)


def _rows(plan: Plan, step: Step, displays: Sequence[Display]) -> Iterator[Row]:
    found = [(n, change) for n, change in enumerate(step.changes) if change.sort == "analysis"]
    if found:
        when = f"In version {step.until.version}, locked {_day(step.until)}" if step.until else ""
        yield Row(Cell(when or f"Since version {step.since.version} was locked"), bold=True)
    for index, change in found:
        text = words.what(change)
        text = text[0].upper() + text[1:]
        if affected := step.affected(change):
            text += f". Affects {listed(_analysis(plan, name) for name in affected)}"
        reason = "\n".join(map(_reason, step.reasons.get(index, ()))) or NO_REASON
        yield Row(Cell(_part(plan, change, displays)), (Cell(text), Cell(reason)), indent=1)


def _analysis(plan: Plan, name: str) -> str:
    return analysis_label(name, analysis_of(plan, name)) if name in plan.analyses else name


def _part(plan: Plan, change: Change, displays: Sequence[Display]) -> str:
    """What the rest of the report calls the thing that changed."""
    section, name = change.path[0], words.name_of(change)
    if section not in words.ENTRIES or len(change.path) == 1:
        return section.replace("_", " ").capitalize()
    if section == "analyses":
        return _analysis(plan, name)
    if section == "displays":
        return next((each.label for each in displays if each.id == name), name)
    label = ""
    if section in ("variables", "outcomes") and name in plan.measures:
        label = plan.measures[name].label
    return (
        f"{label} ({name})"
        if label not in ("", name)
        else f"{words.ENTRIES[section].capitalize()} {name}"
    )


def _reason(reason: Reason) -> str:
    timing = {True: "before unblinding", False: "after unblinding", None: ""}
    details = ", ".join(filter(None, (_day(reason), timing[reason.before_unblinding])))
    text = " ".join(reason.reason.split())
    return f"{text.removesuffix('.')} ({details})" if details else text
