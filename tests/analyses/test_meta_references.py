"""What the moderator screen carries forward, and the error rates of pooled analyses."""

from functools import partial

import pytest

from sapreport.analyses.methods.moderators import carried_forward
from tests import references
from validation.agreement.pooled import eight_run, eight_sections
from validation.study import meta
from validation.study.harness import measure


@pytest.mark.parametrize("outcome", ["y", "good"])
def test_candidates_go_forward_by_their_test_or_by_the_plan(trial, outcome):
    references.data("ipd-moderators").to_csv(trial.folder / "data.csv", index=False)
    rows = references.expected("ipd-moderators").query("outcome == @outcome")
    assert rows.query("analysis == 'moderators' & variable == 'work'").value.iloc[-1] > 0.2
    data, results = trial.data(**eight_sections(outcome)), eight_run(outcome).results
    forward = carried_forward(data, "moderators", outcome, "1", ("a", "c"))
    assert forward == ("age", "weeks")
    assert forward == tuple(
        r.key.variable for r in results if r.statistic == "forward" and r.value and not r.key.level
    )


def test_the_pooled_interval_covers():
    [figures] = measure(partial(meta.pooled, two_stage=False), 100).values()
    assert len(figures.draws) == 100
    assert 0.89 <= figures.rate < 1


def test_the_screen_keeps_its_level_after_choosing_a_curve():
    [figures] = measure(partial(meta.screen, "curved", size=60), 100).values()
    assert len(figures.draws) == 100
    assert 0.11 <= figures.rate <= 0.29
