"""Puts a change in a statistician's words. A key that has none here goes by its own name."""

from collections.abc import Iterator
from typing import Any

from sapreport.errors import listed
from sapreport.locking.compare import Change
from sapreport.locking.tree import CODES, UNSET, entries, is_named, written

_MOST_LISTED = 8
_NOT_IN_BRIEF = {
    *("title", "subtitle", "number", "notes", "stub", "suffixes", "description", "citation"),
    "scores",
}

ENTRIES = {
    "analyses": "analysis",
    "displays": "display",
    "variables": "variable",
    "outcomes": "outcome",
    "populations": "population",
    "instruments": "instrument",
    "questionnaires": "questionnaire",
    "substudies": "substudy",
    "sample_size": "sample size calculation",
    "visits": "visit",
    "plugins": "plugin",
    "data": "data table",
    "checks": "data check",
}
"""The sections whose entries have names, with what one is called."""

_ONE_OF = ENTRIES | {
    "adjust": "covariate",
    "alpha_at": "visit with its own significance level",
    "among": "candidate predictor",
    "arm_cells": "arm column",
    "arms": "arm",
    "bands": "band",
    "candidates": "candidate variable",
    "cases": "case",
    "cells": "column",
    "codes": "valid code",
    "contrasts": "comparison",
    "drop": "dropped covariate",
    "effect_cells": "effect column",
    "excused": "excused item",
    "include": "variable",
    "missing": "missing-value code",
    "names": "item",
    "notes": "footnote",
    "required": "required item",
    "reverse": "reversed item",
    "skips": "skip rule",
    "transform": "transformation of",
    "delta": "delta for",
    "by": "division",
    **{
        f"{noun}s": noun
        for noun in (
            *("column", "heading", "interpretation", "item", "level", "mediator", "moderator"),
            *("part", "predictor", "reason", "row", "scenario", "score"),
        )
    },
}
_KEYS = {
    "adjust": "covariates",
    "alpha": "significance level",
    "auxiliary": "auxiliary variables",
    "better": "direction of benefit",
    "bootstrap": "number of bootstrap resamples",
    "by": "grouping",
    "by_arm": "imputation by arm",
    "cluster": "cluster effect",
    "collected_if": "condition for collection",
    "complied": "compliance variable",
    "confidence": "confidence level",
    "contrasts": "comparisons",
    "covariance_by_arm": "separate covariance in each arm",
    "decimals": "decimal places",
    "df": "degrees of freedom",
    "expr": "formula",
    "fallback": "fallbacks",
    "icc": "intraclass correlation",
    "imputations": "number of imputations",
    "max_missing": "number of items that may be missing",
    "p_below": "P value threshold",
    "quartiles": "definition of quartiles",
    "ratio": "allocation ratio",
    "sd": "SD",
    "seed": "random seed",
    "when": "condition",
    "where": "condition",
    "withdrawn": "withdrawal of consent",
}


def sentence(change: Change) -> str:
    """Such as ``primary: covariate age added``."""
    return ": ".join(filter(None, (subject(change), what(change))))


def _depth(change: Change) -> int:
    """How many steps of its path name the thing that changed."""
    return 2 if change.path[0] in ENTRIES and len(change.path) > 1 else int(len(change.path) > 1)


def name_of(change: Change) -> str:
    """What a reason's `covers` would call the thing that changed."""
    return change.path[max(_depth(change) - 1, 0)]


def subject(change: Change) -> str:
    """The analysis, variable or other part that changed."""
    section = change.path[0]
    if _depth(change) < 2:
        return section * _depth(change)
    is_bare = section in ("analyses", "displays") or len(change.path) == 2
    return change.path[1] if is_bare else f"{ENTRIES[section]} {change.path[1]}"


def what(change: Change) -> str:
    """What happened to it."""
    old, new, key = change.old, change.new, change.key
    if change.verb == "renamed":
        noun = ENTRIES[change.path[0]] if len(change.path) == 2 else "column header"
        return f"{noun} renamed from {old}" + f" to {new}" * (len(change.path) > 2)
    is_entry = len(change.path) == 2 == _depth(change)
    *outer, last = [ENTRIES[change.path[0]]] if is_entry else _steps(change)
    if not last and outer:  # a value that stands for every visit has no name
        *outer, last = outer
    lead = "".join(f"{step}, " for step in outer)
    if change.verb in ("added", "removed"):
        value = new if change.verb == "added" else old
        if change.is_key[-1]:  # a member of a list
            return f"{lead}{_ONE_OF.get(key, last)} {_shown(value, key)} {change.verb}"
        is_labelled = isinstance(value, str) and key != "cases" and value == change.path[-1]
        detail = "" if value is None or is_labelled else _shown(value, key, change.sort)
        return f"{lead}{last} {change.verb}" + f" ({detail})" * bool(detail)
    if change.verb == "reordered":
        is_short = old and len(old) <= _MOST_LISTED
        order = f" from {_shown(old, key, joint=', ')} to {_shown(new, key, joint=', ')}"
        return f"{lead}order of {last} changed{order if is_short else ''}"
    if change.verb == "relabelled":
        last = f"label of {last}"
    return lead + _changed(change, last)


def _changed(change: Change, noun: str) -> str:
    is_words = change.sort == "wording"
    old, new = (
        f"“{each}”" if is_words and isinstance(each, str) else _shown(each, change.key, change.sort)
        for each in (change.old, change.new)
    )
    if change.old is None and change.new is None:
        return f"{noun} changed"
    if change.old == "" and change.new is None:
        return f"{noun} no longer blank"
    if isinstance(change.new, bool) and isinstance(change.old, bool | None):
        return f"{noun} switched {'on' if change.new else 'off'}"
    if change.old in (None, ""):
        return f"{noun} added ({new})" if isinstance(change.new, dict) else f"{noun} set to {new}"
    if change.new in (None, ""):
        return f"{noun} no longer set (was {old})"
    return f"{noun} changed from {old} to {new}"


def _steps(change: Change) -> Iterator[str]:
    """The words for each step below the subject. A name joins the key that it is under."""
    steps = list(zip(change.path, change.is_key, strict=True))[_depth(change) :]
    for index, (step, is_key) in enumerate(steps):
        following = steps[index + 1] if index + 1 < len(steps) else ("", True)
        if is_key and not following[1]:
            noun = step if change.is_plugins else _ONE_OF.get(step, step)
            noun = "arm" if change.path[:2] == ("arms", "levels") else noun
            yield f"{noun.replace('_', ' ')} {following[0]}"
        elif is_key:
            yield step if change.is_plugins else _key(step)
        elif not index or not steps[index - 1][1]:
            yield f"entry {step}" if step.isdecimal() else step


def _key(key: str) -> str:
    return _KEYS.get(key, key.replace("_", " "))


def _shown(value: Any, key: str, sort: str = "analysis", joint: str = "") -> str:
    if value is None or value == [] or value == UNSET:
        return "the default" if value == UNSET else "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return _shown_list(value, key, sort, joint)
    if is_named(value):
        named = entries(value).items()
        pairs = [name if CODES in value else f"{name} {_shown(x, '')}" for name, x in named]
        return _shown(pairs, "")
    if isinstance(value, dict):
        return _shown_part(written(value), sort)
    return " ".join(str(value).split())


def _shown_list(values: list[Any], key: str, sort: str, joint: str) -> str:
    words = [_shown(each, key, sort) for each in values]
    if key in ("contrast", "contrasts") and not isinstance(values[0], list):
        return " vs ".join(words)
    if key in ("range", "window", "days", "limits", "deltas") and len(words) == 2:
        return f"[{', '.join(words)}]"
    joint = ":" if key == "ratio" else ", " if key == "values" else joint
    return joint.join(words) if joint else listed(words)


def _shown_part(given: dict[str, Any], sort: str) -> str:
    """A part in brief: what it was given, less its wording and its own lists of parts."""
    if list(given) in (["variable"], ["text"], ["heading"]):
        return _shown(next(iter(given.values())), "")
    brief = {
        key: each
        for key, each in given.items()
        if key not in _NOT_IN_BRIEF and (key != "label" or sort == "wording" or len(given) == 1)
        if not (isinstance(each, list) and any(isinstance(item, dict) for item in each))
    }
    return "; ".join(f"{_key(key)}: {_shown(each, key, sort)}" for key, each in brief.items())
