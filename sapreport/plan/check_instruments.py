"""Checks scoring rules, and the questionnaires that use them."""

from math import isclose

from sapreport.errors import listed
from sapreport.plan.check_measures import expression_errors
from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.instruments import (
    EVERY_INSTRUMENT,
    GENERAL_RULES,
    Instrument,
    Items,
    Score,
    Tariff,
    catalogue_names,
)
from sapreport.plan.scopes import collection_rule, item_scope, score_scope


def check_instruments(check: Checker) -> None:
    """Check that each instrument's items and scores fit together."""
    for name, instrument in check.plan.instruments.items():
        here = check.at(name)
        if name == EVERY_INSTRUMENT and not instrument.items:
            for key in instrument.model_fields_set - {"name", "items", "scores", *GENERAL_RULES}:
                here.at(key).fail(
                    "only `max_missing` and `impute` can be set for all. Give this to each one."
                )
            continue
        for index, group in enumerate(instrument.items):
            _check_items(here.at("items", index), group)
        names = [item for group in instrument.items for item in group.names]
        here.at("items").each_of(names, names, "an item")
        coded, text = _items(instrument, "coded"), _items(instrument, "text")
        here.at("reverse").each_of(instrument.reverse, coded, "a coded item")
        here.at("described_by").each_of(instrument.described_by, coded, "a coded item")
        here.at("described_by").each_of(set(instrument.described_by.values()), text, "a text item")
        here.at("excused").each_of(instrument.excused, coded, "a coded item")
        if instrument.impute:
            _check_trial(here.at("impute", "trial"), instrument.impute.trial)
        if here.is_clean:
            _check_skips(here.at("skips"), instrument)
            for part, score in instrument.scores.items():
                _check_score(here.at("scores", part), instrument, score)


def _check_trial(check: Checker, name: str | None) -> None:
    if (measure := check_trial_variable(check, name)) and not measure.is_read:
        check.fail(f"'{name}' must be read from the data. Name another variable.")


def _items(instrument: Instrument, kind: str) -> list[str]:
    return [name for name, group in instrument.answers.items() if group.type == kind]


def _check_items(check: Checker, group: Items) -> None:
    codes = group.codes + group.not_applicable
    if (group.type == "coded") != bool(group.codes):
        check.fail("give these items either `codes` or `type: text`.")
    if len(set(codes)) != len(codes):
        check.at("codes").fail("a code is listed twice. Remove one.")
    if group.values is not None and len(group.values) != len(group.codes):
        check.at("values").fail(f"give one value for each of the {len(group.codes)} codes.")


def _check_skips(check: Checker, instrument: Instrument) -> None:
    coded = tuple(_items(instrument, "coded"))
    for index, skip in enumerate(instrument.skips):
        here = check.at(index)
        if not here.at("items").each_of(skip.items, coded, "a coded item") and here.is_clean:
            here.at("items").fail("name the items that are skipped.")
        with expression_errors(here.at("when")):
            reads = item_scope(instrument, coded).compile(skip.when, "condition").reads
            for item in sorted(item for item, _ in reads if item in skip.items):
                here.at("items").fail(f"item {item} decides this skip, so cannot be skipped.")


def _check_parts(check: Checker, instrument: Instrument, score: Score) -> None:
    plain = [
        name
        for name, other in instrument.scores.items()
        if not (other.levels or other.tariff or other.only_if or other.parts)
    ]
    check.each_of(score.parts, plain, "a score without `when`, `only_if` or `parts`")
    if score.when:
        check.fail("a Yes or No score has no parts. Remove this.")
    if not check.is_clean:
        return
    shared = [item for part in instrument.parts(score) for item in part.items]
    faults = {
        "in no part": [item for item in score.items if item not in shared],
        "in several parts": [item for item in score.items if shared.count(item) > 1],
        "in a part but not in this score": [item for item in shared if item not in score.items],
    }
    for fault, items in faults.items():
        if items:
            named = f"items {listed(items)} are" if items[1:] else f"item {items[0]} is"
            check.fail(f"{named} {fault}. Put each of this score's items in exactly one part.")


def _check_tariff(check: Checker, instrument: Instrument, score: Score, tariff: Tariff) -> None:
    check.at("items").each_of(tariff.items, score.items, "one of this score's items")
    for item in score.items:
        count, given = len(instrument.answers[item].codes), tariff.items.get(item, ())
        if len(given) != count or given[0] or min(given) < 0:
            check.at("items").fail(f"give '{item}' {count} decrements: 0, then none below 0.")


def _check_kind(check: Checker, score: Score) -> None:
    """A tariff or `cases` decides the score alone."""
    others = {"when", "cases", "tariff", "parts", "combine", "multiply", "reverse", "required"}
    for kind in ("tariff", "cases"):
        for key in sorted(score.model_fields_set & others - {kind}) if getattr(score, kind) else ():
            check.at(key).fail(f"this does not go with `{kind}`. Remove one.")


def _check_score(check: Checker, instrument: Instrument, score: Score) -> None:
    if not check.at("items").each_of(score.items, _items(instrument, "coded"), "a coded item"):
        check.at("items").fail("a score needs at least one of the instrument's items.")
    for key in ("reverse", "required"):
        check.at(key).each_of(getattr(score, key), score.items, "one of this score's items")
    flags = [name for name, other in instrument.scores.items() if other.when and not other.only_if]
    check.at("only_if").one_of(score.only_if, flags, "a Yes or No score")
    _check_kind(check, score)
    if score.tariff and check.is_clean:
        _check_tariff(check.at("tariff"), instrument, score, score.tariff)
    if score.parts and check.is_clean:
        _check_parts(check.at("parts"), instrument, score)
    if not check.is_clean:
        return
    if score.when:
        with expression_errors(check.at("when")):
            item_scope(instrument, score.items).compile(score.when, "condition")
    elif score.cases:
        for level, condition in score.cases.items():
            with expression_errors(check.at("cases", level)):
                score_scope(instrument).compile(condition, "condition")
    elif score.range and not all(map(isclose, score.range, limits := instrument.limits(score))):
        check.at("range").fail(
            f"its items give scores from {limits[0]:g} to {limits[1]:g}. "
            "Correct the range, the items or their values."
        )


def check_questionnaires(check: Checker) -> None:
    """Check that each questionnaire names things that exist."""
    plan = check.plan
    tables = [name for name, table in plan.data.tables.items() if not table.time]
    for name, given in plan.questionnaires.items():
        here = check.at(name)
        here.at("visits").visits(given.visits)
        here.at("arms").arms(given.arms)
        here.at("table").one_of(given.table, tables, "a table of participants or visits")
        if given.column and "{item" not in given.column:
            here.at("column").fail("put {item} where the item's number or name goes.")
        visits = plan.expand_visits(given.visits)
        for visit in visits:
            with expression_errors(here.at("collected_if")):
                collection_rule(plan, name, visit)
        known = dict.fromkeys([*plan.instruments, *catalogue_names()])
        used = given.instrument or name
        if here.at("instrument").one_of(used, known, "an instrument") and used in plan.instruments:
            instrument = plan.instruments[used]
            here.at("items").each_of(given.items, instrument.answers, f"an item of '{used}'")
            if instrument.described_by and plan.baseline not in visits:
                here.fail(f"'{used}' compares descriptions with baseline. Add that visit.")
