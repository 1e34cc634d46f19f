"""Checks variables, outcomes and populations, and the expressions that derive them."""

from collections.abc import Iterator
from contextlib import contextmanager
from graphlib import CycleError, TopologicalSorter

from sapreport.errors import listed
from sapreport.plan.check_harmonise import check_harmonise
from sapreport.plan.check_utilities import check_utility, check_weights
from sapreport.plan.checker import Checker
from sapreport.plan.expressions import ExpressionError, Slot
from sapreport.plan.layout import ARM
from sapreport.plan.scopes import (
    OTHERWISE,
    event_scope,
    formulas,
    harmonised_from,
    participant_scope,
)
from sapreport.plan.variables import ONCE, YES_NO, EventCount, Measure

_RESERVED = (ARM, "baseline")
_READING_KEYS = ("column", "columns", "table", "missing")
_IN_POPULATION = "(population)"


@contextmanager
def expression_errors(check: Checker) -> Iterator[None]:
    """Record an expression's error as a mistake at the checker's place."""
    try:
        yield
    except ExpressionError as error:
        check.fail(str(error))


def check_measures(check: Checker) -> None:
    """Check each declaration, and that none is derived from itself."""
    plan = check.plan
    needs: dict[Slot, set[Slot]] = {}
    for name in plan.variables.keys() & plan.outcomes.keys():
        check.at("outcomes", name).fail(f"'{name}' is also a variable. Rename one.")
    for measure in plan.measures.values():
        here = check.at(*measure.place)
        if not measure.aspect:
            _check_declaration(here, measure)
        for visit in measure.visits:
            if here.is_clean:
                needs[measure.name, visit] = _needs(here, measure, visit)
    for name, population in plan.populations.items():
        with expression_errors(check.at("populations", name, "where")):
            term = participant_scope(plan).compile(population.where, "condition")
            needs[name, _IN_POPULATION] = set(term.reads)
    if plan.withdrawn:
        with expression_errors(check.at("withdrawn", "where")):
            participant_scope(plan).compile(plan.withdrawn.where, "condition")
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        cycle = [name for name, _ in reversed(error.args[1])]
        first = next(plan.measures[name] for name in cycle if name in plan.measures)
        check.at(*first.place).fail(f"it is derived from itself: {' needs '.join(cycle)}.")


def _needs(check: Checker, measure: Measure, visit: str) -> set[Slot]:
    declared = measure.declared
    if measure.aspect == "band":
        return {(measure.parent, visit)}
    needs = {(declared.population, _IN_POPULATION)} if declared.population else set()
    if declared.events and (since := check.plan.data.tables[declared.events.table].since):
        needs.add((since, ONCE))
    for name in declared.utility.covariates if declared.utility else ():
        needs.add((name, check.plan.measures[name].visit_for(visit)))
    needs |= harmonised_from(check.plan, measure)
    with expression_errors(check.at(*declared.derived_by)):
        for term in formulas(check.plan, measure, visit).values():
            needs |= term.reads
    return needs


def _check_declaration(check: Checker, measure: Measure) -> None:
    declared = measure.declared
    if measure.name in _RESERVED:
        check.fail(f"the name '{measure.name}' is taken. Choose another, and set `column`.")
    check.at("visits").visits(declared.visits)
    check.at("arms").arms(declared.arms)
    check.at("population").population(declared.population)
    if not measure.visits and check.is_clean:
        check.fail("it is measured at no visit. Add a follow-up to `visits`.")
    _check_type(check, measure)
    if len(declared.derived_by) > 1:
        check.fail(f"it has {listed(declared.derived_by)}. Keep one.")
    elif measure.is_read:
        _check_reading(check, measure)
    else:
        for key in declared.model_fields_set.intersection(_READING_KEYS):
            check.at(key).fail("a derived variable is not read from the data. Remove this.")
        _check_derivation(check, measure)


def _check_type(check: Checker, measure: Measure) -> None:
    declared = measure.declared
    if (measure.type == "categorical") != bool(measure.levels):
        check.fail("`levels` and a categorical type go together. Add `levels`, or correct `type`.")
    for key in ("range", "bands", "decimals"):
        if getattr(declared, key) is not None and measure.type != "continuous":
            check.at(key).fail(f"this is for numbers, but '{measure.name}' is {measure.type}.")
    if "" in measure.levels:
        check.at("levels").fail("a level's code cannot be blank: a blank is a missing value.")
    for code in set(declared.missing) & set(measure.levels):
        check.at("missing").fail(f"'{code}' is also a level. Remove one.")


def _check_reading(check: Checker, measure: Measure) -> None:
    tables = {name: table for name, table in check.plan.data.tables.items() if not table.time}
    check.at("columns").each_of(measure.declared.columns, measure.visits, "one of its visits")
    known = check.at("table").one_of(measure.table, tables, "a table of participants or visits")
    if known and tables[measure.table].visit and measure.visits == (ONCE,):
        check.fail(f"'{measure.table}' has a row a visit. Say at which `visits` this is measured.")


def _check_derivation(check: Checker, measure: Measure) -> None:
    declared, scores = measure.declared, check.plan.scores()
    is_yes_no, classes = declared.when is not None, None
    if check.at("score").one_of(declared.score, scores, "a questionnaire's score"):
        questionnaire, score = scores[declared.score or ""]
        given = check.plan.expand_visits(check.plan.questionnaires[questionnaire].visits)
        check.at("visits").each_of(measure.visits, given, f"a visit of '{questionnaire}'")
        is_yes_no, classes = score.when is not None, score.cases
    if is_yes_no:
        if set(measure.levels) != set(YES_NO):
            check.at("levels").fail("a condition's levels are Yes and No. Use those codes.")
    elif declared.harmonise:
        check_harmonise(check.at("harmonise"), declared.harmonise, measure)
    elif classes:
        if set(measure.levels) != set(classes):
            check.at("levels").fail(f"this score's levels are {listed(classes)}. Use those codes.")
    elif declared.cases is not None:
        check.at("cases").levels(declared.cases, measure)
        if OTHERWISE in list(declared.cases.values())[:-1]:
            check.at("cases").fail(f"`{OTHERWISE}` must come last.")
    elif measure.type != "continuous" and not (declared.expr and measure.type == "date"):
        check.fail(
            f"`{declared.derived_by[0]}` gives a number. For levels, use `cases` or `bands`."
        )
    if declared.events:
        _check_count(check.at("events"), declared.events, measure)
    if declared.weights:
        check_weights(check.at("weights"), declared.weights, measure)
    if declared.utility:
        check_utility(check.at("utility"), declared.utility, measure)


def _check_count(check: Checker, count: EventCount, measure: Measure) -> None:
    logs = {name: table for name, table in check.plan.data.tables.items() if table.time}
    if len(measure.visits) > 1:
        check.fail("a count is made once. Remove `visits`, and set its `days`.")
    if not check.at("table").one_of(count.table, logs, "an event log"):
        return
    log = logs[count.table]
    check.each_of(measure.arms, log.arms or measure.arms, f"an arm that '{count.table}' covers")
    if (count.days or count.count == "weeks") and not log.since:
        check.fail(f"days are counted from a date. Give '{count.table}' a `since`.")
    if count.count == "weeks" and count.days and (count.days[1] - count.days[0] + 1) % 7:
        check.at("days").fail("these are not whole weeks. Write them as [1, 56], for example.")
    if count.count != "weeks" and "days_a_week" in count.model_fields_set:
        check.at("days_a_week").fail("this needs `count: weeks`.")
    if count.where:
        with expression_errors(check.at("where")):
            event_scope(check.plan, count.table).compile(count.where, "condition")
