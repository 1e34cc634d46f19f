"""Which column of which table holds each raw value. Reading and simulation both follow this."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from sapreport.plan.economic_measures import NOT_KNOWN, missing_codes
from sapreport.plan.instruments import Questionnaire
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Column
from sapreport.plan.source import Place
from sapreport.plan.variables import ONCE, Measure, Type

ARM = "arm"
ANY_ITEM = ""
"""The item that stands for the number of a questionnaire's items answered."""
WHOLE = "(whole)"
"""In place of a visit, for what belongs to an event log or a value set and not to a participant."""


@dataclass(frozen=True)
class RawColumn:
    """A column, what it may hold, and the (`name`, `visit`) under which its values are kept.

    `codes` are the valid answers of a questionnaire item, and `place` is where the plan asks
    for the column. `if_marked` is the value of a cell that is marked as missing, and not blank.
    """

    name: str
    visit: str
    table: str
    header: str
    type: Type
    place: Place
    levels: dict[str, str] = field(default_factory=dict)
    range: tuple[float | None, float | None] = (None, None)
    codes: tuple[int, ...] = ()
    missing: tuple[str, ...] = ()
    if_marked: float | None = None


def item_name(questionnaire: str, item: str) -> str:
    """The name under which an item's answers are kept."""
    return f"{questionnaire}:{item}"


def raw_columns(plan: Plan) -> list[RawColumn]:
    """Every column that the plan reads from its tables of participants and visits."""
    arms = plan.arms
    columns = [RawColumn(ARM, ONCE, arms.table, arms.column, "categorical", ("arms",), arms.levels)]
    for measure in plan.measures.values():
        if measure.is_read:
            columns += _measure_columns(plan, measure)
    for name, given in plan.questionnaires.items():
        columns += _item_columns(plan, name, given)
    return columns


def event_columns(plan: Plan, log: str) -> list[RawColumn]:
    """The columns of an event log, besides its ids and times."""
    return [
        _described(column, name, ONCE, log, name, ("data", log, "columns", name))
        for name, column in plan.data.tables[log].columns.items()
    ]


def time_column(plan: Plan, log: str) -> RawColumn | None:
    """The column of an event log's dates, if it has one."""
    table = plan.data.tables[log]
    header = table.time or ""
    return RawColumn(header, ONCE, log, header, "date", ("data", log)) if table.is_dated else None


def _described(
    column: Column, name: str, visit: str, table: str, header: str, place: Place
) -> RawColumn:
    kind = column.type or ("categorical" if column.levels else "continuous")
    limits = column.range or (None, None)
    return RawColumn(
        name, visit, table, header, kind, place, column.levels or {}, limits, (), column.missing
    )


def _measure_columns(plan: Plan, measure: Measure) -> Iterator[RawColumn]:
    declared = measure.declared
    if_marked = NOT_KNOWN if missing_codes(plan, measure.name) else None
    for visit in measure.visits:
        pattern = declared.columns.get(visit) or declared.column
        header = _header(plan, pattern, measure.name, measure.table, visit)
        raw = _described(declared, measure.name, visit, measure.table, header, measure.place)
        yield replace(raw, if_marked=if_marked)


def _item_columns(plan: Plan, name: str, given: Questionnaire) -> Iterator[RawColumn]:
    for visit in plan.expand_visits(given.visits):
        pattern = _header(plan, given.column, name + "_{item}", given.table, visit)
        for item, answers in plan.instrument(name).answers.items():
            yield RawColumn(
                name=item_name(name, item),
                visit=visit,
                table=given.table,
                header=_with_item(pattern, given.items.get(item, item)),
                type="text" if answers.type == "text" else "continuous",
                place=("questionnaires", name),
                codes=answers.codes + answers.not_applicable,
                missing=given.missing,
            )


def _header(plan: Plan, pattern: str | None, stem: str, table: str, visit: str) -> str:
    if pattern is None:
        is_wide = visit != ONCE and plan.data.tables[table].visit is None
        pattern = stem + "_{visit}" if is_wide else stem
    return pattern.replace("{visit}", plan.visit_code(visit))


def _with_item(pattern: str, item: str) -> str:
    return re.sub(r"\{item(?::0(\d))?\}", lambda found: item.zfill(int(found[1] or 0)), pattern)
