"""Every comparison with other software, and the command that publishes them."""

import math
import pkgutil
from dataclasses import replace
from importlib import import_module

import pytest

from sapreport.analyses import methods
from sapreport.plan.registry import SHARED
from sapreport.stats.inference import NotEstimable
from tests import references
from validation import agreement, markdown, study
from validation.__main__ import main
from validation.agreement.harness import Check, absolute, relative
from validation.study.harness import Interval, Rejection, Scenario

PAGE = markdown.PAGE.read_text("utf-8")


def built_in_methods():
    for module in pkgutil.iter_modules(methods.__path__):
        import_module(f"{methods.__name__}.{module.name}")
    named = SHARED.named("method")
    return {name for name, entry in named.items() if entry.__module__.startswith(methods.__name__)}


@pytest.mark.parametrize("check", agreement.CHECKS, ids=lambda c: f"{c.name} on {c.data}")
def test_it_agrees_in_as_many_values_as_the_page_says(check):
    if not check.can_run:
        pytest.skip(f"{check.needs} is not on this machine")
    (counts, _, tolerances), verdict, faults = agreement.outcome(check)
    assert (verdict, faults) == (agreement.PASS, [])
    start = markdown.line([check.name, check.against, check.data])
    [row] = [line for line in PAGE.splitlines() if line.startswith(start)]
    if agreement.NOT_RUN not in row:
        assert row.startswith(f"{start} {counts} |"), "run python -m validation"
        assert row.endswith(f"| {tolerances} | Pass |"), "run python -m validation"


def test_every_method_has_a_row_that_needs_no_third_partys_files():
    covered = {name for check in agreement.CHECKS if not check.needs for name in check.methods}
    assert covered == built_in_methods()


def test_every_method_is_in_the_study_or_the_page_says_it_is_not():
    studied = {name for scenario in study.SCENARIOS for name in scenario.methods}
    assert built_in_methods() - studied == {"prognostic", "sensitivity"}
    assert "`prognostic` and `sensitivity` are not in the study" in PAGE
    assert all(f"| {scenario.design} |" in PAGE for scenario in study.SCENARIOS)


def test_the_index_lists_every_stored_case():
    index = (references.OURS / "README.md").read_text("utf-8")
    cases = [each.name for each in references.OURS.iterdir() if each.is_dir()]
    assert [case for case in cases if f"`{case}`" not in index] == []


@pytest.mark.parametrize(
    ("tolerance", "ours", "theirs", "agrees"),
    [
        (relative(0.01), 201, 200, True),
        (absolute(0.01), 201, 200, False),
        (relative(0.01), 1e-30, 0, False),
        (relative(0.01), math.inf, math.inf, True),
        (relative(0.01), 5, math.inf, False),
        (absolute(0.01), math.nan, 1, False),
        (absolute(0.01), 1, math.nan, False),
        (absolute(0.01), "No", "Yes", False),
    ],
)
def test_what_counts_as_agreement(tolerance, ours, theirs, agrees):
    assert tolerance.compare("it", ours, theirs).agrees == agrees


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.setattr(markdown, "PAGE", tmp_path / "page.md")
    markdown.PAGE.write_text("Before\n<!-- agreement -->\nOld\n<!-- end of agreement -->\nAfter")
    return markdown.PAGE


GOOD = Check(("m",), "", "R", "Some", lambda: absolute(0.5).each("x", [1, 2.25], [1, 2]))


@pytest.mark.parametrize(
    ("changes", "code", "ending"),
    [
        ({}, 0, "2 | 0.25 | 0.5 absolute | Pass"),
        ({"values": lambda: [absolute(0.5).compare("x", 1, 2)]}, 1, "0.5 absolute | **Fail**"),
        ({"values": list}, 1, "– | **Fail**"),
        ({"values": lambda: 1 / 0}, 1, "– | **Fail**"),
        ({"needs": "no-such-case"}, 0, agreement.NOT_RUN),
    ],
)
def test_the_command_writes_each_verdict_and_exits_by_it(page, monkeypatch, changes, code, ending):
    monkeypatch.setattr(agreement, "CHECKS", [replace(GOOD, **changes), GOOD])
    assert main([]) == code
    lines = page.read_text("utf-8").splitlines()
    assert (lines[0], lines[-1], "Old" in lines) == ("Before", "After", False)
    assert lines[7].endswith(f"{ending} |")


def test_the_studys_figures_by_hand():
    def replicate(seed):
        if seed == 101:
            raise NotEstimable("too few")
        if seed == 100:
            return {"i": Interval.between(0, *[math.nan] * 4), "t": Rejection.of(math.nan)}
        return {"i": Interval(seed % 2 * 2, 2, seed < 80), "t": Rejection.of(seed / 90)}

    text = study.report(204, [Scenario(("m",), "Some", replicate, slowness=2)])
    # The errors have a mean of 1 and an SD of 1.005, and 0.04 is the root of 0.8 × 0.2 / 100.
    assert "| `m` | Some | i | 100 of 102 | 0.99 (0.10) | 1.99 | **80.0 (4.0)** |" in text
    assert "| `m` | Some | t | 100 of 102 | 5 | 5.0 (2.2) |" in text


@pytest.mark.parametrize("scenario", study.SCENARIOS, ids=lambda s: f"{s.methods} {s.design}")
def test_each_scenario_gives_every_figure(scenario):
    draws = scenario.replicate(0)
    assert draws
    assert all(draw.hit in (0, 1) for draw in draws.values())
