"""Simulating several trials, and the report that runs on them."""

import numpy as np
import pytest

from sapreport import load_plan
from sapreport.derive.trial import TrialData
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.simulation.trial import simulate_trial
from tests.references import ROOT
from tests.trials import grid, notes

SECTIONS = {
    "visits": "{v0: {baseline: true}, v1: null, v2: null, v3: null}",
    "variables": "{trial: {type: text}}",
    "questionnaires": "{phq9: {visits: all}}",
    "outcomes": "{y: null, mood: {score: phq9.total}}",
    "analyses": "{all: {method: correlation, outcomes: [y], trial: trial}}",
}


@pytest.fixture(scope="module")
def report():
    plan = load_plan(ROOT / "reports" / "baseline-correlation")
    prepared = prepare(plan, Mode.SIMULATED)
    return plan, prepared, {each.id: each for each in prepared.report.displays}


def test_each_simulated_trial_has_its_own_size_outcomes_visits_and_correlation(trial):
    simulation = """{dropout: 0.2, missing: 0, trials: {variable: trial, each: {
        A: {participants: 3000, correlation: 0.8, visits: [v3], outcomes: [y]},
        B: {participants: 2000, correlation: 0.3, visits: [v1, v2]}}}}"""
    plan = trial.plan(**SECTIONS, simulation=simulation)
    data = TrialData(plan, simulate_trial(plan, 1))
    a, b = (data.values("trial") == name for name in "AB")
    assert (a.sum(), b.sum(), (data.arm[a] == "a").sum()) == (3000, 2000, 1500)
    assert np.isnan(data.values("mood", "v0")[a]).all()
    assert not np.isnan(data.values("mood", "v0")[b]).any()
    for who, first, last, lacked, r in ((a, "v3", "v3", "v1", 0.8), (b, "v1", "v2", "v3", 0.3)):
        y = {visit: data.column("y", visit)[who] for visit in plan.visits}
        assert y[lacked].isna().all()
        assert y[last].isna().mean() == pytest.approx(0.2, abs=0.03)
        assert y["v0"].corr(y[first]) == pytest.approx(
            r, abs=3 * (1 - r * r) / y[first].count() ** 0.5
        )


def test_an_overall_number_scales_the_trials(trial):
    simulation = """{participants: 100,
        trials: {variable: trial, each: {A: {participants: 30}, B: {participants: 10}}}}"""
    plan = trial.plan(**SECTIONS, simulation=simulation)
    assert list(simulate_trial(plan, 1).values["trial", ""]) == ["A"] * 75 + ["B"] * 25


def test_mistakes_in_simulated_trials(trial):
    simulation = """{variables: {trial: {values: 3}}, trials: {variable: trial,
        each: {A: {participants: 30, visits: [v9], outcomes: [moood]}}}}"""
    message = trial.error(**SECTIONS, simulation=simulation)
    for part in ("`trials` sets this variable", "'v9' is not a visit", "Did you mean 'mood'"):
        assert part in message


def test_the_report_has_a_correlation_for_each_trial_outcome_and_visit(report):
    plan, prepared, displays = report
    trials = plan.simulation.trials.each
    expected = [[name, str(len(each.outcomes) * len(each.visits))] for name, each in trials.items()]
    assert [[row[0], row[-1]] for row in grid(displays["tbl-by-trial"])[:-1]] == expected
    assert len(expected) == 20
    assert not prepared.warnings


def test_the_worked_example_and_the_curves_are_the_paper_s(report):
    _, prepared, displays = report
    names = ("original", "revised", "adjusted")
    sizes = [prepared.report.values[f"sample_size.{name}.n_exact"] for name in names]
    assert sizes == ["90.42", "45.37", "34.02"]
    post, change, ancova = (dict(curve.points) for curve in displays["fig-size"].body.curves)
    total = 4 * (1.959964 + 1.281552) ** 2 / 0.5**2
    assert [post[0.7], change[0.7], ancova[0.7]] == pytest.approx(
        [total, 0.6 * total, 0.51 * total]
    )


def test_published_figures_stay_out_of_the_results(report):
    _, prepared, displays = report
    assert grid(displays["tbl-published-trials"])[0][0] == "Leg Ulcer"
    assert not any(result.key.level == "Leg Ulcer" for result in prepared.results)


def test_a_stated_size_that_just_falls_short_is_seen_to(report):
    assert "With 34, the power is 79.97%" in notes(report[2]["tbl-example"])


def test_only_the_lists_in_the_table_of_trials_are_ranged_left(report):
    table = report[2]["tbl-trials"].body
    assert [at for at in range(1, table.columns + 1) if table.is_text(at)] == [2, 4]
