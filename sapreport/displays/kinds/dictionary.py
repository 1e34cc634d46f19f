"""The `dictionary` table: every variable of the analysis data, as the plan defines it."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal

from sapreport.displays.base import DisplayKind
from sapreport.displays.harmonising_rules import CHOICE, harmonising_rule
from sapreport.displays.header import spanning_header
from sapreport.displays.page import Page
from sapreport.displays.scoring_rules import (
    exceptions,
    in_runs,
    item_list,
    missing_rule,
    weights_rule,
)
from sapreport.displays.table import Cell, Row, Table
from sapreport.errors import listed
from sapreport.plan.instruments import Score
from sapreport.plan.layout import RawColumn, event_columns, raw_columns
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE, EventCount, Measure


@register
class Dictionary(DisplayKind):
    """The data dictionary: each file's columns, then each derived variable and its rule."""

    kind: Literal["dictionary"]
    landscape: bool | None = True
    """Whether to turn the page."""

    def layout(self, page: Page) -> Table:
        plan = page.plan
        rows = [row for name in plan.data.tables for row in _file_rows(plan, name)]
        rows += _screening_rows(plan)
        derived = [m for m in plan.measures.values() if not m.is_read and m.aspect != "completion"]
        if derived:
            rows.append(Row(Cell("Derived variables"), bold=True))
            rows += [_derived_row(plan, measure) for measure in derived]
        if plan.visits:
            codes = [f"{plan.visit_code(v)} ({plan.visit_label(v)})" for v in plan.visits]
            page.note(f"In a column's name, <visit> stands for {listed(codes, 'or')}.")
        windows = [
            f"{plan.visit_label(name)}, days {visit.window[0]:g} to {visit.window[1]:g}"
            for name, visit in plan.visits.items()
            if visit.window
        ]
        if windows:
            page.note(f"Visit windows: {'; '.join(windows)}.")
        if any(measure.declared.score for measure in derived):
            page.note(
                "Items' values are given before any reversal. Each score also has NAME.completion, "
                "which is none, part or full as none, some or all of its items are answered"
                + " or skipped" * any(each.skips for each in plan.instruments.values())
                + "."
            )
        if any(measure.declared.harmonise for measure in derived):
            page.note(CHOICE)
        header = spanning_header([("Description",), ("Values",), ("Visits",)])
        return Table(Cell("Name"), header, tuple(rows), prose=True)


def _row(name: str, *texts: str) -> Row:
    return Row(Cell(name), tuple(map(Cell, texts)), indent=1)


def _file_rows(plan: Plan, name: str) -> Iterator[Row]:
    table = plan.data.tables[name]
    yield Row(Cell(table.file), bold=True)
    yield _row(table.id, "Participant identifier", "Text", "")
    if table.visit:
        yield _row(
            table.visit,
            "Visit",
            _levels({plan.visit_code(v): plan.visit_label(v) for v in plan.visits}),
            "",
        )
    if table.time and table.is_dated:
        zone = f" ({table.timezone})" if table.timezone else ""
        yield _row(table.time, "Time of the event", f"Date{' and time' * bool(zone)}{zone}", "")
    if table.time:
        for raw in event_columns(plan, name):
            column = table.columns[raw.name]
            about = ": ".join(filter(None, [column.label or raw.name, column.description]))
            yield _row(raw.header, about, _values(raw), "")
    by_name: dict[str, list[RawColumn]] = {}
    for raw in raw_columns(plan):
        if raw.table == name:
            by_name.setdefault(raw.name, []).append(raw)
    columns = [
        (_header(plan, each), each[0], _visits(plan, [r.visit for r in each]))
        for each in by_name.values()
    ]
    for _, alike in groupby(columns, key=lambda each: (each[1].place, _coding(plan, each[1]))):
        headers, raws, visits = zip(*alike, strict=True)
        names = in_runs([raw.name.partition(":")[2] for raw in raws], headers)
        yield _row(names, _description(plan, raws), _coding(plan, raws[0]), visits[0])


def _screening_rows(plan: Plan) -> Iterator[Row]:
    if log := plan.data.screening:
        yield Row(Cell(log.file), bold=True)
        if log.id:
            yield _row(log.id, "Participant identifier", "Text", "")
        levels = log.reasons | {log.randomised or "blank": "Randomised"}
        yield _row(log.column, "Reason not randomised", _levels(levels), "")


def _header(plan: Plan, columns: list[RawColumn]) -> str:
    """One name for a variable's columns, with <visit> where they differ only in that."""
    patterns = {
        "<visit>".join(raw.header.rsplit(plan.visit_code(raw.visit), 1)) if raw.visit else ""
        for raw in columns
    }
    headers = dict.fromkeys(raw.header for raw in columns)
    return patterns.pop() if len(patterns) == 1 and len(headers) > 1 else ", ".join(headers)


def _description(plan: Plan, raws: tuple[RawColumn, ...]) -> str:
    section, *name = raws[0].place
    if section == "arms":
        return "Allocation"
    if section == "questionnaires":
        items = item_list([raw.name.partition(":")[2] for raw in raws])
        return f"{plan.instrument(str(name[0])).name}, {items}"
    measure = plan.measures[raws[0].name]
    return ": ".join(filter(None, [_limited(plan, measure), measure.declared.description]))


def _limited(plan: Plan, measure: Measure) -> str:
    limits = []
    if len(measure.arms) < len(plan.arms.levels):
        limits.append(listed(plan.arms.levels[arm] for arm in measure.arms))
    if measure.declared.population:
        limits.append(plan.population_label(measure.declared.population))
    return measure.label + (f" ({'; '.join(limits)} only)" if limits else "")


def _visits(plan: Plan, visits: Sequence[str]) -> str:
    if ONCE in visits:
        return ""
    for word in ("all", "follow-up"):
        if tuple(visits) == plan.visit_words[word]:
            return word.capitalize()
    return ", ".join(map(plan.visit_label, visits))


def _levels(levels: dict[str, str]) -> str:
    return "; ".join(
        code if code == label else f"{code}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{label}"
        for code, label in levels.items()
    )


def _coding(plan: Plan, raw: RawColumn) -> str:
    """A column's values. An item's come with what they score, before any reversal."""
    if not raw.codes:
        return _values(raw)
    questionnaire, _, item = raw.name.partition(":")
    answers = plan.instrument(questionnaire).answers[item]
    text = in_runs([str(code) for code in answers.codes])
    text += f" ({answers.description})" if answers.description else ""
    text += (
        f", scored {', '.join(f'{each:g}' for each in answers.values)}" if answers.values else ""
    )
    for codes, meaning in ((answers.not_applicable, "not applicable"), (raw.missing, "missing")):
        text += f"; {', '.join(map(str, codes))} = {meaning}" if codes else ""
    return text


def _values(of: RawColumn | Measure) -> str:
    low, high = of.range
    if of.levels:
        text = _levels(of.levels)
    elif low is not None and high is not None:
        text = f"{low:g} to {high:g}"
    elif low is not None or high is not None:
        text = f"{low:g} or more" if low is not None else f"{high:g} or less"
    else:
        text = {"continuous": "Number"}.get(of.type, of.type.capitalize())
    missing = of.missing if isinstance(of, RawColumn) else ()
    return text + (f"; {', '.join(missing)} = missing" if missing else "")


def _derived_row(plan: Plan, measure: Measure) -> Row:
    description = f"{_limited(plan, measure)}: {_rule(plan, measure)}"
    return _row(measure.name, description, _values(measure), _visits(plan, measure.visits))


def _rule(plan: Plan, measure: Measure) -> str:
    declared = measure.declared
    if measure.aspect == "band":
        bands = (plan.measures[measure.parent].bands or {}).values()
        return "bands that start at " + listed(f"{low:g}" for low in bands if low is not None)
    if declared.description:
        return declared.description
    if declared.score:
        return _score_rule(plan, *plan.scores()[declared.score])
    if declared.harmonise:
        return f"harmonised {harmonising_rule(plan, measure, declared.harmonise)}"
    if declared.weights:
        return weights_rule(plan, declared.weights)
    if declared.events:
        return _count_rule(plan, declared.events)
    if utility := declared.utility:
        rule = f"value of the {utility.questionnaire} health state in {utility.file}"
        return rule + ", by age and sex" * bool(utility.covariates)
    if declared.cases:
        return "; ".join(
            f"{level} {'' if rule == 'otherwise' else 'if '}{rule}"
            for level, rule in declared.cases.items()
        )
    return declared.expr or f"Yes if {declared.when}"


def _score_rule(plan: Plan, questionnaire: str, score: Score) -> str:
    instrument = plan.instrument(questionnaire)
    if score.when:
        rule = f"Yes if, for {questionnaire}, {score.when}"
    elif score.cases:
        cases = (f"{level} if {condition}" for level, condition in score.cases.items())
        rule = f"from the scores of {questionnaire}, {'; '.join(cases)}"
    elif tariff := score.tariff:
        each = [
            f"{item} {', '.join(map('{:g}'.format, own))}" for item, own in tariff.items.items()
        ]
        rule = f"1, less a decrement for each {questionnaire} item by its code ({'; '.join(each)})"
        for level, size in tariff.once.items():
            rule += f", less {size:g} if any is at level {level:g} or above"
    else:
        turned = [item for item in score.items if instrument.is_reversed(score, item)]
        rule = f"{score.combine} of " * (len(score.items) > 1)
        rule += f"{questionnaire} {item_list(score.items)}"
        rule += f", with {item_list(turned)} reversed" if turned else ""
        rule += f", times {score.multiply:g}" if score.multiply != 1 else ""
    if len(score.items) > 1 or score.only_if:
        rule += f"; {missing_rule(instrument, score)}"
    parts = [
        f"{instrument.scores[name].label or name} is {item_list(instrument.scores[name].items)}."
        for name in score.parts
    ]
    further = [*parts, *exceptions(instrument, [score], most_skips=len(instrument.skips))]
    return " ".join([f"{rule}.", *further]) if further else rule


def _count_rule(plan: Plan, count: EventCount) -> str:
    what = {
        "events": "entries",
        "days": "days with an entry",
        "weeks": f"weeks with an entry on {count.days_a_week} or more days",
    }
    rule = f"number of {what[count.count]} in {plan.data.tables[count.table].file}"
    rule += f" where {count.where}" if count.where else ""
    return rule + (f", days {count.days[0]} to {count.days[1]}" if count.days else "")
