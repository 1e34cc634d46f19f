"""What the built-in keys are: wording, expressions or unordered. Any other is part of the analysis.

A key that is left out of these tables is at worst reported too strictly.
"""

import ast
import warnings

from sapreport.locking.tree import Path

_WORDING = {"label", "title", "subtitle", "description", "citation", "credit"}
_WORDING_IN = {
    "plan": {"trial", "abbreviations", "submission", "interpretations"},
    "conventions": {"paper"},
    "instruments": {"name"},
    "displays": {
        *("number", "notes", "landscape", "stub", "arms_header", "versus", "no_effect"),
        *("missing_label", "suffixes", "labels", "names", "heading", "headings", "samples"),
    },
}
EXPRESSIONS = {"expr", "when", "where", "collected_if", "cases"}
HEADERS = {"cells", "arm_cells", "effect_cells"}
"""Mappings whose keys are wording, and whose values are not."""
POSITIONAL = {"range", "window", "days", "ratio", "limits", "deltas", "values", "contrast"}
"""Lists that are one value."""
_UNORDERED = {
    *("missing", "visits", "arms", "alpha_at", "drop", "transform", "out_of", "delta", "worse"),
    *("better", "male", "female", "where"),
}
_UNORDERED_IN = {
    "plan": {
        *("instruments", "questionnaires", "variables", "outcomes", "populations", "substudies"),
        *("checks", "abbreviations"),
    },
    "data": {"columns"},
    "instruments": {"scores", "reverse", "required", "excused", "described_by", "not_applicable"},
    "questionnaires": {"items"},
    "variables": {"columns"},
    "outcomes": {"columns"},
    "displays": {"labels", "names", "headings"},
    "simulation": {
        *("variables", "events", "substudies", "shares", "effects", "correlated_with"),
        "dropout_correlated_with",
    },
}
PRINTED_IN_ORDER = {"analyses", "displays", "sample_size"}
"""Sections whose order is only that of the report."""


def _section(path: Path) -> str:
    return path[0] if path else "plan"


def is_wording(path: Path, key: str) -> bool:
    """Whether an option of the part at `path` can change no number."""
    return key in _WORDING or key in _WORDING_IN.get(_section(path), ())


def is_unordered(path: Path, key: str) -> bool:
    """Whether the order within an option of the part at `path` means nothing."""
    if (_section(path), key) in (("plan", "visits"), ("displays", "arms")):
        return False
    return key in _UNORDERED or key in _UNORDERED_IN.get(_section(path), ())


def parsed(code: str) -> ast.AST | None:
    """The syntax of an expression or a plugin, or None if it is not Python's."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(code)
    except (SyntaxError, ValueError, RecursionError):
        return None


def expression(text: str) -> ast.AST | None:
    """The syntax of an expression, which may run over several lines."""
    return parsed(" ".join(text.splitlines()).strip())


def same_syntax(old: ast.AST | None, new: ast.AST | None) -> bool:
    """Whether two pieces of code differ only in comments, spacing, quotes and spare brackets."""
    return old is not None and new is not None and ast.dump(old) == ast.dump(new)
