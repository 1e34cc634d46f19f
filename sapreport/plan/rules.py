"""The conditions of a plan's `checks`, and the mistakes that they may have."""

from sapreport.plan.check_measures import expression_errors
from sapreport.plan.checker import Checker
from sapreport.plan.expressions import Compiler, ExpressionError, Term, column
from sapreport.plan.layout import ARM, WHOLE, event_columns, time_column
from sapreport.plan.schema import Plan
from sapreport.plan.scopes import origins, participant_scope
from sapreport.plan.tables import DataCheck
from sapreport.plan.variables import ONCE


def conditions(plan: Plan, rule: DataCheck) -> dict[str, Term]:
    """A rule's condition at each of its visits. An event log's columns are read at `WHOLE`."""
    visits = plan.expand_visits(rule.visits) or (ONCE,)
    scopes = {visit: participant_scope(plan, visit, visits) for visit in visits}
    if rule.table:
        scopes = {visit: _with_events(plan, rule.table, each) for visit, each in scopes.items()}
    return {visit: scope.compile(rule.require, "condition") for visit, scope in scopes.items()}


def _with_events(plan: Plan, log: str, scope: Compiler) -> Compiler:
    own = [*event_columns(plan, log), *filter(None, [time_column(plan, log)])]
    terms = {raw.name: column((raw.name, WHOLE), raw.type, raw.levels) for raw in own}

    def resolve(name: str, written: str | None) -> Term:
        if name not in terms or written is not None:
            return scope.resolve(name, written)
        if name in plan.measures:
            raise ExpressionError(
                f"'{name}' is both a variable and a column of '{log}'. Rename one."
            )
        return terms[name]

    return Compiler(resolve, scope.window)


def check_rules(check: Checker) -> None:
    """Check each rule, and that none would show who is in which arm."""
    plan = check.plan
    logs = [name for name, table in plan.data.tables.items() if table.time]
    for name, rule in plan.checks.items():
        here = check.at(name)
        here.at("visits").visits(rule.visits)
        here.at("table").one_of(rule.table, logs, "an event log")
        if not here.is_clean:
            continue
        with expression_errors(here.at("require")):
            reads = {slot for term in conditions(plan, rule).values() for slot in term.reads}
            if (ARM, ONCE) in origins(plan, reads):
                here.at("require").fail(
                    "this depends on `arm`, so the query list would show people's allocations. "
                    "Give the variable `arms` instead: values outside them are counted."
                )
