"""What an expression, an analysis or a display names. Plugins' options are searched alike."""

import ast
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pydantic import BaseModel

from sapreport.locking.keys import HEADERS, expression
from sapreport.plan.layout import ARM

MEASURE, QUESTIONNAIRE, LOG, COLUMN = "variable", "questionnaire", "event log", "column"
POPULATION, ANALYSIS, CALCULATION = "population", "analysis", "calculation"

WORDING = {
    *("title", "subtitle", "label", "heading", "stub", "arms_header", "notes", "number"),
    *("versus", "no_effect", "missing_label", "suffixes", "samples", "headings"),
}
ABOUT = {"names", "labels", "transform", "out_of"}
"""Mappings that say more of what other options name."""
_NO_NAMES = {
    *("kind", "method", "level", "levels", "visit", "visits", "alpha_at", "cell", "scenarios"),
    *("arm", "arms", "contrast", "contrasts", "continuous", "categorical", "not_applicable"),
    *("missing", "denominator", "df", "show", "substudy"),
    *WORDING,
    *HEADERS,
    *ABOUT,
}
_SORTS = {"population": POPULATION, "table": LOG, "analysis": ANALYSIS, "calculations": CALCULATION}
_CONDITIONS = {"where", "when", "expr"}


class Part(NamedTuple):
    """Something that a plan declares. A log's column is called ``log.column``."""

    sort: str
    name: str


ALLOCATION = Part("allocation", ARM)


def in_expression(text: str | None) -> set[Part]:
    """What an expression reads. To ask only whether someone has an arm is not to read it."""
    syntax = expression(text or "")
    nodes = list(ast.walk(syntax)) if syntax else []
    calls = [each for each in nodes if isinstance(each, ast.Call)]
    passed = {each.func for each in calls} | {
        argument
        for each in calls
        if ast.unparse(each.func) in ("recorded", "missing")
        for argument in each.args
        if ast.unparse(argument) == ARM
    }
    names = {each.id for each in nodes if isinstance(each, ast.Name) and each not in passed}
    parts = {Part(sort, name) for name in names for sort in (MEASURE, QUESTIONNAIRE)}
    return parts | ({ALLOCATION} if ARM in names else set())


def in_text(key: str, text: str) -> set[Part]:
    """What one value of an option may name."""
    if key in _NO_NAMES:
        return set()
    if key in _CONDITIONS:
        return in_expression(text)
    return {Part(_SORTS.get(key, MEASURE), text.partition(".")[0])}


def in_options(value: Any, key: str = "") -> set[Part]:
    """Whatever some options may name, at any depth."""
    return {part for under, text in texts(value, key) for part in in_text(under, text)}


def texts(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """The texts among some options that may be names, each with the key that it is under."""
    if key in _NO_NAMES:
        return
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, BaseModel):
        for name, part in value:
            yield from texts(part, name)
    elif isinstance(value, Mapping):
        for name, part in value.items():
            yield from texts(name, "" if key in _CONDITIONS else key)
            yield from () if isinstance(part, str) else texts(part, key)
    elif isinstance(value, list | tuple):
        for part in value:
            yield from texts(part, key)


def models(value: Any) -> Iterator[BaseModel]:
    """Some options, and all the sets of options within them."""
    if isinstance(value, BaseModel):
        yield value
        value = [part for _, part in value]
    if isinstance(value, Mapping | list | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from models(part)
