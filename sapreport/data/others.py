"""Reads the tables that also hold people outside the trial: the screening log and substudies."""

import numpy as np

from sapreport.data.cells import BadValue, Cell
from sapreport.data.dataset import Members
from sapreport.data.identifiers import BLANK_ID
from sapreport.data.rows import Rows
from sapreport.data.tables import People, check_not_empty
from sapreport.data.values import Converter, Value
from sapreport.errors import Problem
from sapreport.plan.layout import ARM, RawColumn
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.tables import ScreeningLog, Substudy
from sapreport.plan.variables import ONCE


def arm_column(study: Substudy) -> RawColumn:
    """The column of a substudy's allocation."""
    return RawColumn(ARM, ONCE, "", study.arms.column, "categorical", (), study.arms.levels)


def reason_column(log: ScreeningLog) -> RawColumn:
    """The column that says why someone was not randomised."""
    levels = log.reasons | ({log.randomised: log.randomised} if log.randomised else {})
    return RawColumn("reason", ONCE, "screening", log.column, "categorical", (), levels)


def read_substudy(rows: Rows, study: Substudy, raw: RawColumn, people: People) -> Members:
    """A substudy's people, in order of id."""
    check_not_empty(rows)
    rows.check_unique(study.id, [ONCE] * len(rows.ids))
    summary = "an id is nearly a participant's, but counts as someone never randomised"
    for row, id_ in enumerate(rows.ids if study.id in rows.sheet.columns else ()):
        if not id_:
            rows.fail_id(row, study.id, BLANK_ID)
        elif id_ not in people.positions and people.lookalikes.of(id_):
            message = f"'{id_}' is not an id in {people.file}. {people.lookalikes.hint(id_)}"
            rows.findings.queries.append(
                rows.sheet.problem(row, study.id, message).as_query(summary)
            )

    def arm(converter: Converter, cell: Cell) -> Value:
        if (code := converter.convert(cell)) is None:
            raise BadValue("is no arm. Everyone in a substudy must have been randomised in it.")
        return code

    arms, _ = rows.values(raw, rows.everyone, arm)
    order = sorted(range(len(rows.ids)), key=rows.ids.__getitem__)
    return Members(people.among(rows)[order], arms[order])


def read_screening(rows: Rows, log: ScreeningLog, raw: RawColumn, people: People) -> Array:
    """The reason for each person in the log, which is None for those randomised."""

    def reason(converter: Converter, cell: Cell) -> Value:
        code = converter.convert(cell)
        if code is None and log.randomised:
            raise BadValue(f"is neither a reason nor '{log.randomised}'. Fill it in.")
        return None if code == log.randomised else code

    reasons, is_bad = rows.values(raw, rows.everyone, reason)
    randomised = is_missing(reasons)
    if log.id:
        rows.check_unique(log.id, [ONCE] * len(rows.ids))
    if not people.is_whole or rows.sheet.problems:
        return reasons
    if not is_bad.any() and randomised.sum() != len(people.positions):
        message = (
            f"{len(randomised)} were assessed and {(~randomised).sum()} excluded, which leaves "
            f"{randomised.sum()}, but {people.file} has {len(people.positions)} participants. "
            "Give everyone not randomised a reason."
        )
        rows.findings.errors.append(Problem.at(rows.sheet.name, message))
    for row in np.flatnonzero(~is_bad).tolist() if log.id else ():
        id_ = rows.ids[row]
        if randomised[row] != (id_ in people.positions):
            states = ("randomised", "not") if randomised[row] else ("excluded", "also")
            fix = people.lookalikes.hint(id_) if randomised[row] else "Correct either file."
            message = "this person was {}, but is {} in the participants table."
            rows.fail(row, log.column, f"{message.format(*states)} {fix}")
    return reasons
