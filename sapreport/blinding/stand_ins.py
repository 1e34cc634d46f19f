"""What a blind report says of its dummy allocation and of its simulated stand-ins."""

from collections.abc import Iterator
from dataclasses import replace

from sapreport.blinding.names import ANALYSIS, COLUMN, LOG, MEASURE, QUESTIONNAIRE, Part, in_options
from sapreport.blinding.ties import Ties
from sapreport.displays.report import Block, Display, Note, Report
from sapreport.errors import listed


def stand_in_warnings(ties: Ties) -> Iterator[str]:
    """What was not read, what follows from that, and which checks could not be made."""
    plan = ties.plan
    read = [name for name in ties.names(MEASURE) if plan.measures[name].is_read]
    sorts = {"variables": read, "questionnaires": ties.names(QUESTIONNAIRE)}
    sorts |= {"event logs": ties.names(LOG), "columns of event logs": ties.names(COLUMN)}
    for what, names in sorts.items():
        if names:
            yield (
                f"These {what} would give the arm away, so they were not read, and simulated "
                f"values stand in for them: {listed(names)}."
            )
    if derived := [name for name in ties.names(MEASURE) if name not in read]:
        yield f"These rest on the dummy allocation or on simulated values: {listed(derived)}."
    if checks := [name for name in plan.checks if name not in ties.safe_checks]:
        yield f"These checks were not made, as they read simulated values: {listed(checks)}."


def with_stand_ins(ties: Ties, report: Report) -> Report:
    """A report whose methods explain the blind run, and whose displays footnote any stand-ins."""
    lead = (
        "The true allocation was not read. Participants were given a dummy one at random, in the "
        "planned ratio, so any difference between the arms in this report is due to chance or to "
        "simulated values."
    )
    listing = (Block(text, "bullet") for text in stand_in_warnings(ties))
    methods = (Block("Blinding", "heading"), Block(lead), *listing, *report.passages["methods"])
    return replace(
        report,
        displays=tuple(_footnoted(ties, display) for display in report.displays),
        passages={**report.passages, "methods": methods},
    )


def _footnoted(ties: Ties, display: Display) -> Display:
    plan = ties.plan
    named = in_options(plan.displays[display.id])
    for _ in range(2):  # its analyses, then any that they extend
        named |= in_options([a for n, a in plan.analyses.items() if Part(ANALYSIS, n) in named])
    labels = [plan.measures[n].label for n in ties.names(MEASURE) if Part(MEASURE, n) in named]
    logs = {part.name for part in named if part.sort == LOG}
    names = [n for n in (*ties.names(LOG), *ties.names(COLUMN)) if n.partition(".")[0] in logs]
    if not labels and not names:
        return display
    which = "; ".join([*labels, *names]) if len(labels) < 4 else "several variables"
    note = Note(f"Rests on simulated values, as the real ones would give the arm away: {which}.")
    return replace(display, notes=(note, *display.notes))
