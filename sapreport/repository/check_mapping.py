"""Checks that the parts of a mapping fit one another and the settings."""

import re

from sapreport.data.numbers import read_number
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.layout import ARM
from sapreport.repository.mapping import NO_WINDOW, Form, Mapping, Rule
from sapreport.repository.settings import Attribute, Settings

_OF_COLUMNS = ("table", "missing", "codes", "pattern", "join", "multiply")


def check_outline(check: Checker, settings: Settings, mapping: Mapping) -> None:
    """Check the tables, the visits and the names of everything else."""
    for name, table in mapping.tables.items():
        here = check.at("tables", name)
        here.at("at").one_of(table.at, mapping.visits, "one of the trial's visits")
        if table.at and table.visit:
            here.fail("a table is long (`visit`) or holds one visit (`at`). Remove one.")
    days: dict[float, str] = {}
    for name, visit in mapping.visits.items():
        here = check.at("visits", name)
        here.at("window").one_of(visit.window, [*settings.windows, NO_WINDOW], "a window")
        if days.setdefault(visit.day, name) != name:
            here.fail(f"'{days[visit.day]}' is on the same day. Give each visit its own.")
    order = list(settings.windows)
    windows = filter(None, (mapping.window_of(visit, settings) for visit in mapping.in_order))
    if (places := [order.index(window) for window in windows]) != sorted(places):
        check.at("visits").fail("a later visit is in an earlier window. Correct its `window`.")
    for name in mapping.variables:
        if name == ARM or name in settings.attributes or name in settings.items:
            check.at("variables", name).fail(
                f"the repository stores '{name}'. Choose another name."
            )
    scored = sorted({each.scored_by[0] for each in settings.attributes.values()} - {""})
    check.at("questionnaires").each_of(mapping.questionnaires, scored, "scored by the repository")
    check.at("attributes").each_of(mapping.attributes, settings.attributes, "an attribute")


def check_rule(check: Checker, mapping: Mapping, rule: Rule, kind: str, meaning: Attribute) -> None:
    """Check that a rule has one source, and keys that suit it and what it is to give."""
    is_read = bool(rule.column or rule.columns)
    if is_read + bool(rule.expr) + bool(rule.cases) != 1:
        check.fail("give one of `column`, `expr` and `cases`.")
    elif not is_read and (extra := [f"`{k}`" for k in _OF_COLUMNS if k in rule.model_fields_set]):
        check.fail(f"only a `column` takes {listed(extra)}. Read it under `variables` first.")
    check.at("table").one_of(rule.table, mapping.tables, "one of the tables")
    levels = meaning.levels or {}
    if rule.expr and levels:
        check.at("expr").fail("this is a category. Give `cases` instead.")
    if rule.cases and not levels:
        check.at("cases").fail("this is not a category. Give `expr` instead.")
    elif rule.cases:
        check.at("cases").each_of(rule.cases, levels, "one of its levels")
    if rule.multiply is not None and kind != "continuous":
        check.at("multiply").fail("this is not a number. Remove it.")
    for code, target in (rule.codes or {}).items():
        here = check.at("codes", code)
        if levels:
            here.one_of(target, levels, "one of its levels")
        elif kind == "date":
            here.fail("a date has no codes. List any that mean missing under `missing`.")
        elif target is not None and read_number(target, ".") is None:
            here.fail(f"'{target}' is not a number. Give the number that this code stands for.")
    if rule.pattern:
        _check_pattern(check.at("pattern"), rule.pattern)


def check_form(check: Checker, form: Form, items: int) -> bool:
    """Whether each of a questionnaire's items has its own column, or its own part of one."""
    if len(form.column) != 1 or not (form.pattern or form.header("a") != form.header("b")):
        check.fail("give one `column`, with {item} in it, such as 'q{item}', or a `pattern`.")
    elif form.pattern:
        _check_pattern(check.at("pattern"), form.pattern, items)
    return check.is_clean


def _check_pattern(check: Checker, pattern: str, parts: int | None = None) -> None:
    try:
        groups = re.compile(pattern).groups
        if parts not in (None, groups):
            check.fail(f"put each of the {parts} items in round brackets of its own.")
        elif not groups:
            check.fail("put the part to keep in round brackets.")
    except re.error as error:
        check.fail(f"this is not a regular expression ({error.msg}). Correct it.")
