"""Checks that the parts of a well-formed plan agree with one another."""

from sapreport.plan.check_economics import check_economics
from sapreport.plan.check_instruments import check_instruments, check_questionnaires
from sapreport.plan.check_measures import check_measures
from sapreport.plan.check_simulation import check_simulation
from sapreport.plan.check_tables import (
    check_arms,
    check_columns,
    check_date,
    check_tables,
    repeated,
)
from sapreport.plan.checker import Checker
from sapreport.plan.rules import check_rules
from sapreport.plan.sample_size import check_sample_size
from sapreport.plan.submission import check_submission
from sapreport.plan.variables import ONCE

_RESERVED_ANALYSES = ("summary", "recruitment", "n")


def check_plan(check: Checker) -> None:
    """Record every disagreement in the plan."""
    plan = check.plan
    check_arms(check.at("arms"))
    _check_visits(check.at("visits"))
    check_tables(check)
    check_instruments(check.at("instruments"))
    check_questionnaires(check.at("questionnaires"))
    check_measures(check)
    check_economics(check)
    if check.is_clean:
        check_columns(check)
        check_rules(check.at("checks"))
    if plan.recruitment:
        check_date(check.at("recruitment", "variable"), plan.recruitment.variable)
    check_simulation(check.at("simulation"))
    check_sample_size(check.at("sample_size"))
    check_submission(check.at("submission"))
    for name, analysis in plan.analyses.items():
        if name in _RESERVED_ANALYSES or name in plan.displays:
            check.at("analyses", name).fail(f"the name '{name}' is taken. Choose another.")
        analysis.check(check.at("analyses", name))
    for name, display in plan.displays.items():
        display.check(check.at("displays", name))


def _check_visits(check: Checker) -> None:
    plan = check.plan
    for index, (name, visit) in enumerate(plan.visits.items()):
        if name in (ONCE, "all", "follow-up"):
            check.at(name).fail(f"'{name}' cannot be a visit's name. Choose another.")
        if visit.baseline and index:
            check.at(name, "baseline").fail("only the first visit can be the baseline.")
    for code in repeated([plan.visit_code(visit).casefold() for visit in plan.visits]):
        check.fail(f"two visits have the code '{code}'. Give each its own.")
    days = [visit.day for visit in plan.visits.values() if visit.day is not None]
    if days != sorted(set(days)):
        check.fail("each visit's `day` must be later than the one before.")
