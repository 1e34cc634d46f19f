"""Lays the simulated tables that share a sheet out as one, as a database would export them."""

from collections import Counter

from sapreport.data.formats import CATALOGUE
from sapreport.data.redcap import INSTANCE, INSTRUMENT
from sapreport.plan.schema import Plan
from sapreport.plan.tables import DataTable, File
from sapreport.simulation.formats import Columns

Row = dict[str, str]


def together(plan: Plan, group: list[tuple[File, Columns]]) -> Columns:
    """The rows of visits, with each participant's own values in the first, and then the events."""
    tables = [(file, columns) for file, columns in group if isinstance(file, DataTable)]
    if not tables or (len(tables) == 1 and not _is_export(tables)):
        return group[0][1]
    id_, header = tables[0][0].id, [name for _, columns in tables for name in columns]
    people: dict[str, list[Row]] = {}
    for table, columns in sorted(tables, key=lambda each: (bool(each[0].time), not each[0].visit)):
        instances: Counter[str] = Counter()
        for cells in zip(*columns.values(), strict=True):
            row = dict(zip(columns, cells, strict=True))
            who = row.pop(table.id)
            own = people.setdefault(who, [])
            instances[who] += 1
            if table.time and _is_export(tables):
                row |= {INSTRUMENT: _form(plan, table), INSTANCE: str(instances[who])}
            if own and not (table.time or table.visit):
                own[0] |= row
            else:
                own.append({id_: who} | row)
        if table.time and _is_export(tables):
            header = [id_, INSTRUMENT, INSTANCE, *header, f"{_form(plan, table)}_complete"]
    rows = [row for who in sorted(people) for row in people[who]]
    names = [
        name for name in dict.fromkeys(header) if name == id_ or name.casefold() != id_.casefold()
    ]
    return {name: [row.get(name, "") for row in rows] for name in names}


def _is_export(tables: list[tuple[DataTable, Columns]]) -> bool:
    return any(
        table.redcap or table.form or not (table.dictionary or CATALOGUE).endswith(CATALOGUE)
        for table, _ in tables
    )


def _form(plan: Plan, log: DataTable) -> str:
    return log.form or next(name for name, table in plan.data.tables.items() if table is log)
