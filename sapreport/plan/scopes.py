"""What the names in an expression mean, in each place where a plan may hold one."""

from collections.abc import Collection, Iterable

from sapreport.errors import listed, suggest
from sapreport.plan.economic_measures import inputs
from sapreport.plan.expressions import Compiler, ExpressionError, Slot, Term, column
from sapreport.plan.instruments import Instrument
from sapreport.plan.layout import ANY_ITEM, ARM, event_columns, item_name
from sapreport.plan.operations import blank
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, Measure

OTHERWISE = "otherwise"
_ALWAYS = "1 == 1"


def participant_scope(plan: Plan, visit: str = ONCE, among: Collection[str] = ()) -> Compiler:
    """Variables, outcomes, questionnaires and `arm`, for one visit `among` an entry's visits.

    A repeated name means its value at that visit, which is missing if it is measured only at the
    entry's other visits. A questionnaire stands for the number of its items answered, and is
    missing if none are.
    """

    def resolve(name: str, written: str | None) -> Term:
        visits: tuple[str, ...]
        kept_as = name
        if name == ARM:
            visits, kind, levels = (ONCE,), "categorical", plan.arms.levels
        elif measure := plan.measures.get(name):
            visits, kind, levels = measure.visits, measure.type, measure.levels
        elif given := plan.questionnaires.get(name):
            visits, kind, levels = plan.expand_visits(given.visits), "continuous", {}
            kept_as = item_name(name, ANY_ITEM)
        else:
            hint = suggest(name, [*plan.measures, *plan.questionnaires, ARM])
            raise ExpressionError(f"'{name}' is not a variable or outcome. {hint}")
        if written is None and visit not in visits and set(among).intersection(visits):
            return Term(kind, lambda fetch: blank(len(fetch((ARM, ONCE))), kind), levels)
        return column((kept_as, _visit(name, visits, written, visit)), kind, levels)

    return Compiler(resolve, plan.visits[visit].window if visit != ONCE else None)


def _visit(name: str, visits: tuple[str, ...], written: str | None, current: str) -> str:
    if written is None and (visits == (ONCE,) or (current == ONCE and len(visits) == 1)):
        return visits[0]
    wanted = current if written is None else written
    if wanted in visits:
        return wanted
    if visits in ((), (ONCE,)):
        raise ExpressionError(f"'{name}' is measured once. Remove the visit after it.")
    if wanted == ONCE:
        raise ExpressionError(
            f"'{name}' is measured at several visits. Name one, as {name}[\"{visits[0]}\"], "
            "or give this entry `visits`."
        )
    raise ExpressionError(f"'{name}' is not measured at '{wanted}', only at {listed(visits)}.")


def _closed_scope(terms: dict[str, Term], noun: str) -> Compiler:
    def resolve(name: str, written: str | None) -> Term:
        if name not in terms:
            raise ExpressionError(f"'{name}' is not {noun}. {suggest(name, terms)}")
        if written is not None:
            raise ExpressionError(f"'{name}' cannot be given a visit here. Remove it.")
        return terms[name]

    return Compiler(resolve)


def event_scope(plan: Plan, log: str) -> Compiler:
    """The declared columns of an event log."""
    terms = {
        raw.name: column((raw.name, ONCE), raw.type, raw.levels) for raw in event_columns(plan, log)
    }
    return _closed_scope(terms, f"one of the `columns` of '{log}'")


def item_scope(instrument: Instrument, items: tuple[str, ...]) -> Compiler:
    """The codes of some of an instrument's items, each named ``q`` and its own name."""
    kinds = {"coded": "continuous", "text": "text"}
    terms = {
        f"q{item}": column((item, ONCE), kinds[instrument.answers[item].type]) for item in items
    }
    return _closed_scope(terms, "one of this score's items")


def score_scope(instrument: Instrument) -> Compiler:
    """An instrument's scores that are numbers."""
    names = [name for name, score in instrument.scores.items() if not score.levels]
    terms = {name: column((name, ONCE), "continuous") for name in names}
    return _closed_scope(terms, "one of this instrument's numeric scores")


def formulas(plan: Plan, measure: Measure, visit: str) -> dict[str, Term]:
    """A measure's expression under the key "", or the condition of each of its levels."""
    declared, scope = measure.declared, participant_scope(plan, visit, measure.visits)
    if declared.expr is not None:
        return {"": scope.compile(declared.expr, measure.type)}
    if declared.when is not None:
        cases = {"Yes": declared.when, "No": OTHERWISE}
    else:
        cases = declared.cases or {}
    return {
        level: scope.compile(_ALWAYS if text == OTHERWISE else text, "condition")
        for level, text in cases.items()
    }


def collection_rule(plan: Plan, questionnaire: str, visit: str) -> Term:
    """The condition under which a questionnaire is given at a visit."""
    given = plan.questionnaires[questionnaire]
    scope = participant_scope(plan, visit, plan.expand_visits(given.visits))
    return scope.compile(given.collected_if or _ALWAYS, "condition")


def harmonised_from(plan: Plan, measure: Measure) -> set[Slot]:
    """The values that a measure is harmonised from. Each of its visits depends on them all."""
    if not (rule := measure.declared.harmonise):
        return set()
    names = [name for source in rule.sources for name in source.variable]
    slots = {(name, plan.standing_at(name, visit)) for name in names for visit in measure.visits}
    trial = (rule.trial, plan.measures[rule.trial].visits[0])
    return {trial} | {(name, visit) for name, visit in slots if visit is not None}


def _costed_from(plan: Plan, measure: Measure, visit: str) -> set[Slot]:
    """The values behind an economic measure. A total depends on every visit."""
    sources = (plan.measures[name] for name in inputs(measure.declared) if name in plan.measures)
    return {(each.name, at) for each in sources for at in each.visits if visit in (at, ONCE)}


def origins(plan: Plan, slots: Iterable[Slot]) -> set[Slot]:
    """Some values, and all those that they are worked out from, short of questionnaires' items."""
    found = set(slots)
    for name, visit in tuple(found):
        if (measure := plan.measures.get(name)) and measure.aspect:
            found |= origins(plan, [(measure.parent, visit)])
        elif measure:
            for term in formulas(plan, measure, visit).values():
                found |= origins(plan, term.reads)
            found |= origins(
                plan, harmonised_from(plan, measure) | _costed_from(plan, measure, visit)
            )
    return found
