"""Says whether the rule of each sensitivity analysis was met, and why."""

from sapreport.analyses.base import analysis_of
from sapreport.analyses.methods.sensitivity import Sensitivity
from sapreport.displays.page import NOT_ESTIMABLE, PLACEHOLDER, Page, p_in_prose
from sapreport.errors import listed
from sapreport.results import Key


def decisions(page: Page) -> dict[str, str]:
    """Each decision's sentence, by its inline name."""
    return {
        f"{name}.{outcome}.decision": decision(page, method, Key(name, outcome))
        for name in page.plan.analyses
        if isinstance(method := analysis_of(page.plan, name), Sensitivity)
        for outcome in method.outcomes
    }


def decision(page: Page, method: Sensitivity, key: Key) -> str:
    """A sentence on the analysis and outcome of `key`."""
    if page.results is None:
        return f"The rule was [met / not met] ({PLACEHOLDER}), so the analysis was [run / not run]."
    why = _screened(page, method, key) if method.add_predictors else _compared(page, method, key)
    if page.value(key, "triggered"):
        return f"The rule was met, so the analysis was run: {why}."
    return f"The rule was not met, so the analysis was not run: {why}."


def _p(page: Page, key: Key) -> str:
    """``P=0.012 at 6 months``."""
    text = page.cell("{p}", key).text
    when = f" at {page.plan.visit_label(key.visit)}" if key.visit else ""
    if text == NOT_ESTIMABLE:
        found = page.result(key, "p")
        return f"no test{when}, as {found.note if found else ''}"
    return p_in_prose(text) + when


def _screened(page: Page, method: Sensitivity, key: Key) -> str:
    assert method.add_predictors
    threshold, visits = method.add_predictors.p_below, method.tested_visits(page.plan, key.outcome)
    tests = {
        (own, each.label): p
        for each in method.candidates(page.plan, key.outcome)
        for own in (key._replace(visit=visit, variable=each.name) for visit in visits)
        if (p := page.value(own, "p")) is not None
    }
    if not tests:
        return "no variable could be tested against missingness"
    found: dict[str, list[str]] = {}
    for own, label in (test for test, p in tests.items() if p < threshold):
        found.setdefault(label, []).append(_p(page, own))
    if found:
        named = listed(f"{label} ({'; '.join(values)})" for label, values in found.items())
        return f"missingness was predicted at P<{threshold:g} by {named}"
    own, label = min(tests, key=tests.__getitem__)
    return (
        f"no variable predicted missingness at P<{threshold:g} "
        f"(the nearest was {label}, {_p(page, own)})"
    )


def _compared(page: Page, method: Sensitivity, key: Key) -> str:
    assert method.leave_out
    name, threshold = method.leave_out.variable, method.leave_out.p_below
    if threshold is None:
        return f"the plan leaves out the {method.left_out(page.plan)} in any case"
    visits = method.tested_visits(page.plan, key.outcome)
    tests = "; ".join(_p(page, key._replace(visit=visit, variable=name)) for visit in visits)
    verb = "differed" if page.value(key, "triggered") else "was not shown to differ"
    return (
        f"the mean outcome {verb} at P<{threshold:g} between the follow-ups marked "
        f"“{page.plan.measures[name].label}” and the rest ({tests})"
    )
