"""The check that a display names the sort of analysis that it shows."""

from sapreport.analyses.base import Method
from sapreport.displays.estimates import check_analyses
from sapreport.plan.checker import Checker


def check_method(check: Checker, name: str, method: type[Method], noun: str) -> bool:
    """Whether a display's `analysis` is by `method` and has no mistake of its own."""
    here = check.at("analysis")
    if check_analyses(here, [name]) and not isinstance(check.plan.analyses[name], method):
        here.fail(f"'{name}' is not {noun}. Name one that is.")
    return here.is_clean
