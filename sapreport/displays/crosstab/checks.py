"""Checks a summary table's options against the plan."""

from collections.abc import Iterable

from sapreport.analyses.summary import CONTINUOUS, COUNTS
from sapreport.displays.crosstab.options import (
    ARM,
    LEVEL,
    TOTAL,
    VISIT,
    ColumnEntry,
    RowEntry,
    Split,
    SummaryOptions,
)
from sapreport.displays.crosstab.rows import Rows
from sapreport.displays.patterns import check_cells, check_pattern
from sapreport.plan.checker import Checker


def check_summary(check: Checker, table: SummaryOptions) -> None:
    """Record every mistake in the table."""
    check.at("arms").arms(table.arms)
    check.at("visits").visits(table.visits)
    check.at("population").population(table.population)
    check_pattern(check.at("continuous"), table.continuous, CONTINUOUS + COUNTS)
    check_pattern(check.at("categorical"), table.categorical, COUNTS)
    check_cells(check.at("cells"), table.cells, CONTINUOUS + COUNTS)
    _check_rows(check.at("rows"), table.rows)
    for index, entry in enumerate(table.columns):
        _check_column(check.at("columns", index), entry)
    if check.is_clean:
        _check_crossing(check, Rows(table, check.plan))


def _check_rows(check: Checker, entries: Iterable[RowEntry]) -> None:
    for index, entry in enumerate(entries):
        here = check.at(index)
        if entry.heading is not None:
            for key in entry.model_fields_set - {"heading", "rows"}:
                here.at(key).fail("a heading takes only `rows`. Move this to one of them.")
            _check_rows(here.at("rows"), entry.rows)
            continue
        if not entry.variable or entry.rows:
            here.fail("give a row either a `variable`, or a `heading` with any `rows`.")
        if entry.label is not None and len(entry.variable) > 1:
            here.at("label").fail("several variables cannot share a label. Give each an entry.")
        here.at("visits").visits(entry.visits)
        here.at("population").population(entry.population)
        for name in entry.variable:
            if measure := here.at("variable", name).measure(name, "continuous", "categorical"):
                here.at("level").one_of(entry.level, measure.levels, f"a level of '{name}'")
                offered = COUNTS if measure.levels else CONTINUOUS + COUNTS
                check_pattern(here.at("cell"), entry.cell, offered)


def _check_column(check: Checker, entry: ColumnEntry) -> None:
    if entry.label is None and (entry.where or not entry.by):
        check.fail("this column needs a `label`. Add one.")
    names = [split.variable for split in entry.by]
    check.at("by").each_of(names, names, "a division")
    for index, split in enumerate(entry.by):
        _check_split(check.at("by", index), split)
    for name, level in entry.where.items():
        if measure := check.at("where", name).measure(name, "categorical"):
            check.at("where", name).levels([level], measure)
    here = check.at("not_applicable")
    here.at("visits").visits(entry.not_applicable.visits)
    here.at("variables").each_of(entry.not_applicable.variables, check.plan.measures, "a variable")


def _check_split(check: Checker, split: Split) -> None:
    name, special = split.variable, (ARM, VISIT, LEVEL, TOTAL)
    if not check.one_of(name, [*special, *check.plan.measures], "a way to divide columns"):
        return
    if name == ARM:
        check.at("levels").arms(split.levels)
    if name in special:
        if name in check.plan.measures and check.plan.measures[name].levels:
            check.fail(f"'{name}' has its own meaning here. Rename the variable of that name.")
        if split.visit or (split.levels and name in (VISIT, TOTAL)):
            check.fail(f"'{name}' takes no such option. Choose visits with the table's `visits`.")
    elif measure := check.measure(name, "categorical"):
        check.at("levels").levels(split.levels, measure)
        check.at("visit").one_of(split.visit, measure.visits, f"a visit of '{name}'")


def _check_crossing(check: Checker, rows: Rows) -> None:
    table, plan = rows.table, rows.plan
    if not rows.measures:
        check.at("rows").fail("there are only headings. Add a variable.")
        return
    for entry, measure in rows.measures:
        if not rows.visits(entry, measure):
            check.at("rows").fail(f"'{measure.name}' is measured at none of the chosen visits.")
    if table.rows_by_arm and table.splits_by(ARM):
        check.at("rows_by_arm").fail("the columns are already by arm. Change `columns`.")
    once = all("" in rows.visits(*each) for each in rows.measures)
    splits = [split for entry in table.columns for split in entry.by]
    by_visit = [VISIT in [split.variable for split in entry.by] for entry in table.columns]
    if any(by_visit) and (once or not all(by_visit)):
        check.at("columns").fail("to go by visit, every column must, and a row must have visits.")
    for split in splits:
        divider = plan.measures.get(split.variable)
        if divider and len(divider.visits) > 1 and not split.visit and once:
            check.at("columns").fail(f"'{divider.name}' is repeated. Give it a `visit`.")
        if split.variable == ARM and table.arms:
            check.at("columns").each_of(split.levels, table.arms, "one of this table's `arms`")
    if table.splits_by(LEVEL):
        first = rows.measures[0][1]
        if not first.levels or any(m.levels != first.levels or e.level for e, m in rows.measures):
            check.at("columns").fail(
                "to go by level, all rows need the same levels, and no `level`."
            )
        for split in splits:
            if split.variable == LEVEL:
                check.at("columns").levels(split.levels, first)
