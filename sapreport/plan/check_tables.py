"""Checks a plan's data files, the allocations in them, and the columns read from them."""

from collections import Counter
from zoneinfo import ZoneInfo

from sapreport.plan.checker import Checker
from sapreport.plan.layout import raw_columns
from sapreport.plan.sections import Arms
from sapreport.plan.tables import ROW, UNDATED, DataTable, File, Substudy
from sapreport.plan.variables import ONCE

_EVENT_KEYS = ("since", "timezone", "local_timezone", "arms", "columns", "form")


def check_tables(check: Checker) -> None:
    """Check each table and substudy, and that those which share a file can."""
    plan = check.plan
    for name, table in plan.data.tables.items():
        _check_table(check.at("data", name), name, table)
    is_joined = plan.substudies or (plan.data.screening and plan.data.screening.id)
    if plan.data.participants.id == ROW and (is_joined or len(plan.data.tables) > 1):
        check.at("data", "participants", "id").fail(
            "other tables cannot be joined to row numbers. Give each file a column of ids."
        )
    for name, substudy in plan.substudies.items():
        _check_substudy(check.at("substudies", name), substudy)
    for group in {
        source.place: [source, *plan.sharing(source)] for source in plan.sources
    }.values():
        if len(group) > 1:
            _check_sharing(check.at("data"), group)
    for file in {s.file for s in plan.sources if s.sheet} & {
        s.file for s in plan.sources if not s.sheet
    }:
        check.at("data").fail(f"give every table that is read from '{file}' its `sheet`.")
    for measure in plan.measures.values():
        count = measure.declared.events
        log = plan.data.tables.get(count.table) if count else None
        if count and log and log.time == UNDATED and count.count == "days":
            check.at(*measure.place, "events").fail(
                f"'{count.table}' has no dates, so its days cannot be counted. Give it a `time`."
            )


def _check_sharing(check: Checker, group: list[File]) -> None:
    """One sheet may hold a table of participants, one of visits, and event logs."""
    tables, file = [each for each in group if isinstance(each, DataTable)], group[0].file
    kinds = ["visits" if each.visit else "participants" for each in tables if not each.time]
    if len(tables) < len(group) or repeated(kinds):
        check.fail(f"two tables are read from '{file}'. Give each its own file or `sheet`.")
    elif len({each.id.casefold() for each in tables}) > 1:
        check.fail(f"the tables that share '{file}' need the same `id`.")
    elif len({each.dictionary for each in tables} - {None}) > 1:
        check.fail(f"the tables that share '{file}' need the same `dictionary`. Name it once.")
    for log in tables:
        if log.time and not (log.is_dated or log.form or log.columns):
            check.fail(f"nothing marks the events in '{file}'. Give their log a `form`.")


def repeated(words: list[str]) -> list[str]:
    """The words that come more than once."""
    return [word for word, count in Counter(words).items() if count > 1]


def check_arms(check: Checker) -> None:
    """Check the trial's own arms."""
    tables = check.plan.data.tables
    wide = [name for name, table in tables.items() if not (table.visit or table.time)]
    check.at("table").one_of(check.plan.arms.table, wide, "a table with a row a participant")
    _check_allocation(check, check.plan.arms)
    check_groups(check.at("groups"), check.plan.arms)


def check_groups(check: Checker, arms: Arms) -> None:
    """Check a hierarchy of treatments."""
    for name, group in arms.groups.items():
        here, label = check.at(name), arms.nodes[name]
        here.at("of").each_of(group.of, arms.nodes, "an arm or a group")
        if name in arms.levels:
            here.fail(f"'{name}' is already an arm. Give the group another name.")
        elif name in arms.under(name):
            here.at("of").fail(f"this puts '{name}' inside itself. Remove the group that does so.")
        elif label in repeated(list(arms.nodes.values())):
            here.fail(f"another arm or group is labelled '{label}'. Give each its own label.")


def _check_allocation(check: Checker, arms: Arms) -> None:
    # A checker knows one set of arms, and these may be a substudy's.
    plan = check.plan.model_copy(update={"arms": arms})
    Checker(plan, check.place, check.mistakes).at("contrasts").contrasts(arms.contrasts)
    if arms.ratio and len(arms.ratio) != len(arms.levels):
        check.at("ratio").fail(f"give one number for each of the {len(arms.levels)} arms.")
    for label in repeated(list(arms.levels.values())):
        check.at("levels").fail(f"two arms are labelled '{label}'. Give each its own label.")
    if "" in (*arms.levels, *arms.levels.values()):
        check.at("levels").fail("an arm's code and label cannot be blank.")


def _check_substudy(check: Checker, substudy: Substudy) -> None:
    _check_allocation(check.at("arms"), substudy.arms)
    if substudy.arms.groups:
        check.at("arms", "groups").fail("a substudy's arms cannot be grouped. Remove this.")
    if "table" in substudy.arms.model_fields_set:
        check.at("arms", "table").fail("a substudy's arms are in its own `file`. Remove this.")
    if substudy.arms.column.casefold() == substudy.id.casefold():
        check.at("arms", "column").fail("this is the column of ids. Name the allocation's.")


def _check_table(check: Checker, name: str, table: DataTable) -> None:
    if name == "participants" and (table.visit or table.time):
        check.fail(
            "this table needs one row a participant. Declare visits or events as another, which "
            "may have the same `file`."
        )
    if table.only_with and name != "participants":
        check.at("only_with").fail("this is for the participants table. Move it there.")
    if table.time is None:
        for key in table.model_fields_set.intersection(_EVENT_KEYS):
            check.at(key).fail(
                "this is for an event log. Add `time`, or remove it. `time: none` needs no dates."
            )
        return
    if table.visit:
        check.fail("a table has either `visit` or `time`. Remove one.")
    for key in ("since", "timezone") if table.time == UNDATED else ():
        if getattr(table, key):
            check.at(key).fail("this needs the events' dates. Name their column in `time`.")
    check.at("arms").arms(table.arms)
    check_date(check.at("since"), table.since)
    if table.local_timezone and not table.timezone:
        check.at("local_timezone").fail("add `timezone`, the zone that the log is written in.")
    for key in ("timezone", "local_timezone"):
        try:
            ZoneInfo(getattr(table, key) or "UTC")
        except (KeyError, ValueError, OSError):
            check.at(key).fail(
                f"'{getattr(table, key)}' is not a time zone. Write it as UTC or Europe/London."
            )


def check_date(check: Checker, name: str | None) -> None:
    """Check the name of a variable that holds one date a participant."""
    measure = check.measure(name, "date")
    if measure and measure.visits != (ONCE,):
        check.fail(f"'{name}' has `visits`, but this needs one date a participant.")


def check_columns(check: Checker) -> None:
    """Check that no column is read twice, and that something is read from each table."""
    plan = check.plan
    seen: dict[tuple[str, str, str], tuple[str, str]] = {}
    for raw in raw_columns(plan):
        table = plan.data.tables[raw.table]
        key = (raw.table, raw.header.casefold(), raw.visit if table.visit else ONCE)
        if key in seen and seen[key][0] == raw.name:
            message = f"'{raw.header}' would be read for every visit. Put {{visit}} in `column`."
        elif key in seen or raw.header in (table.id, table.visit):
            message = (
                f"the column '{raw.header}' is already read for something else. "
                "Correct `column`, or derive this with `expr` or `cases`."
            )
        else:
            seen[key] = (raw.name, raw.visit)
            continue
        if check.at(*raw.place).is_clean:
            check.at(*raw.place).fail(message)
    read = {table for table, _, _ in seen}
    for name, table in plan.data.tables.items():
        if name not in read and name != "participants" and not table.time:
            check.at("data", name).fail(
                f"nothing is read from it. Give a variable `table: {name}`."
            )
