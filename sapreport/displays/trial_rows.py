"""The trials of a display whose rows come from the data."""

from sapreport.analyses.by_trial import Roster
from sapreport.displays.page import Page

NOTHING = "–"
_SAMPLES = ("Trial A", "Trial B", "Trial C")


def roster(page: Page, variable: str) -> Roster:
    """Ask for the trials' sizes, and footnote anyone who is in none."""
    page.need(request := Roster(page.name, variable))
    if page.value(request.key(), "missing"):
        count = page.cell("{missing}", request.key()).text
        page.note(f"In no trial, as {page.plan.measures[variable].label} is missing: {count}.")
    return request


def trial_label(page: Page, variable: str, trial: str) -> str:
    """What reports call a trial."""
    return page.plan.measures[variable].levels.get(trial, trial)


def trial_rows(page: Page, request: Roster, by_arm: bool = False) -> dict[str, list[str]]:
    """The trials with their arms, or samples in a shell."""
    if page.results is not None:
        return request.arms(page.results)
    each = "each trial in the data" + ", and for each of its arms" * by_arm
    page.note(f"These are sample rows: there will be one for {each}.")
    arms = list(page.plan.arms.levels)
    return {trial: list(dict.fromkeys([arms[0], arms[-1]])) for trial in _SAMPLES}
