"""A report's displays as a paper has them: chosen, renumbered, and each able to stand alone."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sapreport.displays.abbreviations import with_abbreviations
from sapreport.displays.base import DisplayKind
from sapreport.displays.journal import Supplement
from sapreport.displays.references import with_references
from sapreport.displays.report import Display, Report
from sapreport.displays.table import Cell, Row, Table
from sapreport.displays.texts import reworded
from sapreport.errors import SapreportWarning
from sapreport.plan.schema import Plan
from sapreport.plan.submission import Submission

_MAIN = Supplement(table="Table {n}", figure="Figure {n}")
_TYPED = re.compile(r"\b(Table|Figure)s? (\w+(?:\.\w+)*)")


@dataclass(frozen=True)
class Paper:
    """The displays of a paper and of its supplement, under their new numbers."""

    main: tuple[Display, ...]
    supplementary: tuple[Display, ...]

    @property
    def displays(self) -> tuple[Display, ...]:
        """The main displays, then the supplementary ones."""
        return self.main + self.supplementary


def paper_of(plan: Plan, report: Report, names: Supplement) -> Paper:
    """The plan's submission. If it declares none, every display is a main one."""
    known = {display.id: display for display in report.displays}
    declared = plan.submission or Submission(main=tuple(plan.displays))
    others = declared.supplementary
    if others is None:
        others = tuple(name for name in plan.displays if name not in declared.main)
    chosen = [
        *_numbered([known[name] for name in declared.main], _MAIN),
        *_numbered([known[name] for name in (*others, *report.always_placed)], names),
    ]
    elsewhere = {name: f"{each.label} of the statistical report" for name, each in known.items()}
    added = {known[each.id].label: each.id for each in chosen if each.id in report.always_placed}
    labels = elsewhere | {each.id: each.label for each in chosen}
    renamed = {each.label: labels[name] for name, each in known.items()}
    chosen = [_relabelled(d, renamed) if d.id in report.always_placed else d for d in chosen]
    referring = with_references([_by_id(each, added) for each in chosen], elsewhere)
    displays = tuple(with_abbreviations(each, plan) for each in referring)
    _warn_of_typed_numbers(plan, known, displays)
    return Paper(displays[: len(declared.main)], displays[len(declared.main) :])


def _numbered(displays: Sequence[Display], names: Supplement) -> Iterator[Display]:
    taken: Counter[str] = Counter()
    for display in displays:
        name = names.table if isinstance(display.body, Table) else names.figure
        taken[name] += 1
        series, _, number = name.replace("{n}", str(taken[name])).rpartition(" ")
        yield replace(display, series=series, number=number)


def _relabelled(display: Display, renamed: Mapping[str, str]) -> Display:
    """A table that the build wrote, whose rows may be named after other displays."""
    return replace(display, body=reworded(display.body, lambda text: renamed.get(text, text)))


def _by_id(display: Display, ids: Mapping[str, str]) -> Display:
    """The notes that the build wrote cite its own tables by label, as in "(Table C1)"."""
    notes = list(display.notes)
    for label, name in ids.items():
        for at, note in enumerate(notes):
            written = (note.written or note.text).replace(f"({label})", f"({{@{name}}})")
            notes[at] = replace(note, written=written)
    return replace(display, notes=tuple(notes))


def _warn_of_typed_numbers(
    plan: Plan, known: Mapping[str, Display], displays: Sequence[Display]
) -> None:
    labels = {display.id: display.label for display in displays}
    moved = {each.label: name for name, each in known.items() if labels.get(name) != each.label}
    for name in labels:
        kind = plan.displays.get(name)
        typed = [note.text for note in kind.notes] if isinstance(kind, DisplayKind) else []
        for label in map(" ".join, _TYPED.findall(" ".join(typed))):
            if label in moved:
                message = (
                    f"{name}: a note says '{label}', which is not that display's number in the "
                    f"submission. Write {{@{moved[label]}}} instead."
                )
                warnings.warn(message, SapreportWarning, stacklevel=2)


def numbering(report: Report, paper: Paper) -> Display:
    """Each display's number in the plan, beside its number in the submission."""
    labels = {display.id: display.label for display in paper.displays}
    rows = tuple(
        Row(Cell(each.label), (Cell(labels.get(each.id, "Not submitted")), Cell(each.title)))
        for each in report.displays
    )
    table = Table(Cell("In the plan"), ((Cell("As submitted"), Cell("Title")),), rows, prose=True)
    return Display("numbering", "", "Numbers of the tables and figures", table, landscape=False)
