"""Takes the tables of participants, visits and events to arrays, joined by id."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from sapreport.data import redcap
from sapreport.data.cells import BadValue, Cell, shown
from sapreport.data.dataset import EventLog
from sapreport.data.identifiers import BLANK_ID, Lookalikes
from sapreport.data.rows import Rows
from sapreport.data.values import Converter, Value
from sapreport.errors import Problem
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import ARM, RawColumn
from sapreport.plan.operations import Array, blank, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.tables import DataTable
from sapreport.plan.variables import ONCE

_RANDOMISED = "Everyone in the participants table must have been randomised: see `only_with`."


@dataclass(frozen=True)
class People:
    """Each participant's position, by id. If it is not `is_whole`, other ids cannot be judged.

    `others` are the ids in the participants table of those who were never randomised.
    """

    positions: dict[str, int]
    lookalikes: Lookalikes
    file: str
    is_whole: bool
    others: frozenset[str] = frozenset()

    def rows_of(self, rows: Rows) -> Array:
        """The position of every row but those of the `others`."""
        return np.flatnonzero([id_ not in self.others for id_ in rows.ids])

    def among(self, rows: Rows) -> Array:
        """Each row's position among the participants, or -1."""
        return np.array([self.positions.get(id_, -1) for id_ in rows.ids], dtype=int)


@dataclass(frozen=True)
class Origin:
    """The file and column of a raw value, and each participant's row in it."""

    file: str
    column: str = ""
    positions: dict[str, int] = field(default_factory=dict)
    rows: Array = field(default_factory=lambda: np.zeros(0))

    def row(self, id_: str) -> int | None:
        """A participant's row, if there is one."""
        return int(self.rows[self.positions[id_]]) or None


def check_not_empty(rows: Rows) -> None:
    """Record that a table which needs rows has none."""
    if not rows.ids and rows.sheet.is_whole:
        rows.findings.errors.append(
            Problem.at(rows.sheet.name, "there are no rows under the header.")
        )


def participants(rows: Rows, table: DataTable) -> People:
    """The participants, in order of id."""
    check_not_empty(rows)
    left_out = _never_randomised(rows, table)
    ids = sorted(set(rows.ids) - {""} - left_out)
    positions = {id_: at for at, id_ in enumerate(ids)}
    is_whole = bool(ids) and rows.sheet.is_whole
    people = People(positions, Lookalikes(ids), table.file, is_whole, left_out)
    summary = "ids that differ only in zeros, case or spaces are taken as different people"
    for row, id_ in enumerate(rows.ids):
        if id_ and (others := people.lookalikes.of(id_)):
            problem = rows.sheet.problem(row, table.id, f"{summary}: '{id_}' and '{others[0]}'.")
            rows.findings.queries.append(replace(problem, participant=id_).as_query(summary))
    return people


def _never_randomised(rows: Rows, table: DataTable) -> frozenset[str]:
    if table.only_with is None or table.only_with not in rows.sheet.columns:
        return frozenset()
    recorded = {rows.ids[row] for row in rows.everyone[rows.with_values([table.only_with])]}
    others = frozenset(rows.ids) - recorded - {""}
    if others and not recorded:
        message = "it is blank for everyone, so nobody counts as randomised. Correct `only_with`."
        rows.findings.errors.append(Problem.at(rows.sheet.name, message, column=table.only_with))
    summary = "it is blank, so the person is left out as never randomised"
    rows.findings.queries += [
        Problem.at(rows.sheet.name, f"{summary}.", None, table.only_with, "", id_, summary)
        for id_ in sorted(others)
    ]
    return others


def _join(rows: Rows, header: str, people: People, kept: Array) -> Array:
    """Each row's participant, or -1 with an error for those of the `kept` rows that have none."""
    found = people.among(rows)
    if header not in rows.sheet.columns:
        return found
    cells = rows.sheet.columns[header].cells
    for row in kept.tolist():
        id_ = rows.ids[row]
        if not id_:
            rows.fail_id(row, header, BLANK_ID)
        elif found[row] < 0 and people.is_whole:
            hint = people.lookalikes.hint(id_)
            rows.fail_id(row, header, f"'{id_}' is not an id in {people.file}. {hint}")
        elif not isinstance(cells[row], str):
            for padded in (each for each in people.lookalikes.of(id_) if each.startswith("0")):
                message = f"the number {id_} could be '{id_}' or '{padded}'. Store ids as text."
                rows.fail_id(row, header, message)
    return found


def visit_column(plan: Plan, table: DataTable) -> RawColumn:
    """The column that names each row's visit."""
    levels = {plan.visit_code(visit): plan.visit_label(visit) for visit in plan.visits}
    return RawColumn("visit", ONCE, "", table.visit or "", "categorical", (), levels)


def _visits(plan: Plan, rows: Rows, table: DataTable, kept: Array) -> Array:
    """Each row's visit, or None. A row that is not `kept` need not be at one."""
    raw, by_code = visit_column(plan, table), {plan.visit_code(v): v for v in plan.visits}

    def visit(converter: Converter, cell: Cell) -> Value:
        try:
            if (code := converter.convert(cell)) is None:
                raise BadValue("is not one of the plan's visits. Fill it in.")
        except BadValue as error:
            event = redcap.slug(shown(cell)) if rows.sheet.entries is not None else ""
            codes = [c for c in by_code if event in (redcap.slug(c), redcap.slug(raw.levels[c]))]
            if not event or len(codes) != 1:
                raise BadValue(str(error).replace("plan's levels", "plan's visits")) from None
            code = codes[0]
        return by_code[str(code)]

    visits = blank(len(rows.ids), "categorical")
    visits[kept] = rows.values(raw, kept, visit)[0]
    return visits


def read_table(
    plan: Plan, rows: Rows, table: DataTable, columns: list[RawColumn], people: People
) -> dict[Slot, tuple[Array, set[str], Origin]]:
    """Each column's values, the ids for whom it could not be read, and where it came from."""
    sheet, kept = rows.sheet, people.rows_of(rows)
    is_shared = sheet.entries is not None or any(
        each.visit or each.time for each in plan.sharing(table) if isinstance(each, DataTable)
    )
    visits = np.full(len(rows.ids), ONCE, dtype=object)
    if table.visit:
        if is_shared or plan.sharing(table):  # a row may hold only another table's values
            own = [raw.header for raw in columns] + [table.visit] * (not is_shared)
            kept = kept[rows.with_values(own)[kept]]
        visits = _visits(plan, rows, table, kept)
    positions = _join(rows, table.id, people, kept)
    if sheet.entries is not None:
        rows.check_unique(table.id, sheet.entries)
    elif table.visit or not is_shared:
        hint = " If this is a REDCap export, give it `redcap: true`." * sheet.looks_like_redcap
        rows.check_unique(table.id, list(visits), hint)
    unplaced = {rows.ids[row] for row in kept[is_missing(visits[kept])]}
    if table.id not in sheet.columns or not sheet.is_whole:
        unplaced = set(people.positions) - (set(rows.ids) if not table.visit else set())
    read, may_repeat = {}, sheet.entries is not None or (is_shared and not table.visit)
    for raw in columns:
        here = kept[visits[kept] == (raw.visit if table.visit else ONCE)]
        if table.visit and table.visit not in sheet.columns:
            here = kept
        values, unread, origin = _gather(rows, raw, here, positions, people, may_repeat)
        read[raw.name, raw.visit] = (values, unread | unplaced, origin)
        if raw.name == ARM and raw.header in sheet.columns:
            _check_allocated(rows, raw, values, unread | unplaced, people)
    return read


def _gather(
    rows: Rows, raw: RawColumn, here: Array, positions: Array, people: People, may_repeat: bool
) -> tuple[Array, set[str], Origin]:
    """A value for each participant. If several rows may hold it, they must agree."""
    cells, is_bad = rows.values(raw, here)
    values, who = blank(len(people.positions), raw.type), positions[here]
    unread = {rows.ids[row] for row in here[is_bad]}
    if raw.header not in rows.sheet.columns:
        unread = set(people.positions)
    placed = np.flatnonzero(who >= 0)
    filled = placed[~is_missing(cells[placed])]
    source = np.zeros(len(values), dtype=int)
    for some in (placed, filled):  # each participant's first row, or first with a value
        found, first = np.unique(who[some], return_index=True)
        values[found], source[found] = cells[some[first]], here[some[first]] + 1
    for row in here[filled[values[who[filled]] != cells[filled]]].tolist():
        unread.add(rows.ids[row])
        if may_repeat:
            rows.fail(row, raw.header, _disagreement(rows, raw, row, source[positions[row]] - 1))
    numbers = np.array([0, *rows.sheet.numbers])[source]
    return values, unread, Origin(rows.sheet.name, raw.header, people.positions, numbers)


def _disagreement(rows: Rows, raw: RawColumn, row: int, earlier: int) -> str:
    cells = rows.sheet.columns[raw.header].cells
    return (
        f"'{shown(cells[row])}' differs from '{shown(cells[earlier])}' in row "
        f"{rows.sheet.numbers[earlier]}, but the plan reads one value. Correct either, or read it "
        "from a table of visits or events."
    )


def _check_allocated(
    rows: Rows, raw: RawColumn, arms: Array, unread: set[str], people: People
) -> None:
    first = {id_: row for row, id_ in reversed(list(enumerate(rows.ids)))}
    for row in np.flatnonzero(rows.with_values([raw.header])).tolist():
        if rows.ids[row] in people.others:
            message = "this person has an arm, but is blank in the `only_with` column. Fill it in."
            problem = Problem.at(rows.sheet.name, message, rows.sheet.numbers[row], raw.header)
            rows.findings.errors.append(replace(problem, participant=rows.ids[row]))
    for id_, position in people.positions.items():
        if arms[position] is not None or id_ in unread:
            continue
        if id_ in first:
            rows.fail(first[id_], raw.header, f"there is no arm. {_RANDOMISED}")
        else:
            message = f"participant {id_} has no row, and so no arm. {_RANDOMISED}"
            name = rows.sheet.name
            rows.findings.errors.append(Problem(name, message, name, participant=id_))


def read_events(
    rows: Rows,
    log: DataTable,
    time: RawColumn | None,
    columns: list[RawColumn],
    people: People,
    is_shared: bool,
) -> tuple[EventLog, set[str]]:
    """A log's events, and the ids for whom any could not be read.

    In a file that holds other things too, its events are the entries of its `form`, or else the
    rows with anything in its columns.
    """
    sheet, kept = rows.sheet, people.rows_of(rows)
    if sheet.in_form is not None:
        kept = kept[np.array(sheet.in_form, dtype=bool)[kept]]
    elif is_shared:
        kept = kept[rows.with_values([raw.header for raw in filter(None, [time, *columns])])[kept]]
    positions = _join(rows, log.id, people, kept)[kept]
    days, is_bad = blank(len(kept), "date"), np.zeros(len(kept), dtype=bool)
    if time:
        days, is_bad = rows.values(time, kept, partial(Converter.local_day, log=log))
    values = {}
    for raw in columns:
        values[raw.name], faulty = rows.values(raw, kept)
        is_bad |= faulty
    known = positions >= 0
    events = EventLog(
        positions[known],
        days[known],
        {name: each[known] for name, each in values.items()},
        np.array(sheet.numbers, dtype=int)[kept][known],
    )
    return events, set(people.positions) if sheet.problems else {rows.ids[r] for r in kept[is_bad]}
