"""Power by simulation, against the formulae and against true values worked out by hand."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from sapreport import SapreportError, load_plan, sample_size
from sapreport.analyses.base import analysis_of
from sapreport.derive.trial import TrialData
from sapreport.power.output import as_json, as_text
from sapreport.power.replicates import Experiment, seeds, simulate_whole
from sapreport.power.study import simulate_power
from sapreport.power.truth import true_values
from sapreport.simulation.on_demand import simulate_on_demand
from sapreport.stats import performance
from tests.test_cli import sapreport
from tests.trials import MEMPHIS


def plan_of(trial, model="method: ancova", y="", dropout=0, **sections):
    settings = f"""{{participants: 120, dropout: {dropout}, missing: 0, correlation: 0.6,
        variables: {{y: {{mean: 50, sd: 10, effects: {{a: 4}}, {y}}}}}}}"""
    defaults = {
        "visits": "{v0: {baseline: true}, v1: End}",
        "variables": "{therapist: {type: text, arms: a}}",
        "outcomes": "{y: {label: Score}}",
        "analyses": f"{{main: {{outcomes: y, {model}}}}}",
        "simulation": settings,
    }
    return trial.plan(**defaults | sections)


def truth_of(plan):
    return true_values(Experiment(plan, "main", analysis_of(plan, "main")), 1)[0]


def assert_near(measured, wanted):
    assert abs(measured.value - wanted) < 3 * measured.mcse


CLUSTERS = {
    "model": "method: mmrm, cluster: therapist",
    "y": "cluster: {variable: therapist, icc: 0.2}",
}


@pytest.mark.parametrize(
    ("settings", "design", "replicates"),
    [
        ({}, {"method": "post"}, 400),
        ({"dropout": 0.4}, {"method": "post", "loss": 0.4}, 400),
        ({"model": "method: ancova, adjust: baseline"}, {"method": "ancova"}, 400),
        (CLUSTERS, {"method": "post", "icc": 0.2, "clusters": 12, "clustered": "one"}, 100),
    ],
)
def test_simulated_power_agrees_with_the_formula(trial, settings, design, replicates):
    [effect] = simulate_power(plan_of(trial, **settings), replicates=replicates).effects
    wanted = sample_size(**design, n=60, difference=4, sd=10, correlation=0.6, distribution="t")
    found = effect.measures
    assert_near(found["power"], wanted.power)
    assert_near(found["type_1_error"], 0.05)
    assert_near(found["coverage"], 0.95)
    assert_near(found["bias"], 0)
    assert_near(found["empirical_se"], found["model_se"].value)
    assert found["n_analysed"].value == pytest.approx(2 * wanted.n_analysed_exact, abs=1)


def test_the_true_effect_allows_for_a_ceiling(trial):
    def capped(mean):
        z = (52 - mean) / 10
        return mean - 10 * (stats.norm.pdf(z) - z * stats.norm.sf(z))

    truth = truth_of(plan_of(trial, outcomes="{y: {range: [0, 52]}}")).effect
    assert_near(truth, capped(54) - capped(50))  # about 2, where 4 was planted
    assert truth.mcse < 0.02


def test_a_ratio_is_judged_on_the_log_scale(trial):
    outcomes = "{y: {}, high: {when: y > 50.5}}"
    plan = plan_of(
        trial, outcomes=outcomes, analyses="{main: {method: risk_ratio, outcomes: high}}"
    )
    assert_near(truth_of(plan).effect, math.log(stats.norm.sf(-0.35) / stats.norm.sf(0.05)))


def test_an_effect_that_cannot_be_removed_has_no_type_1_error(trial):
    outcomes = """{y: {}, z: {expr: 'y + (9 if arm == "a" else 0)'}}"""
    plan = plan_of(trial, outcomes=outcomes, analyses="{main: {method: ancova, outcomes: z}}")
    study = simulate_power(plan, replicates=3)
    assert_near(study.effects[0].measures["true_value"], 13)
    assert json.loads(as_json(study))["effects"][0]["type_1_error"] is None
    assert "no type I error" in study.warnings[0]


def test_failed_fits_and_fallbacks_are_counted(trial):
    def measures(model):
        study = simulate_power(plan_of(trial, model), replicates=5, participants=3)
        assert "Failed fits" in as_text(study)
        return {name: each.value for name, each in study.effects[0].measures.items()}

    failing = measures("method: ancova, adjust: baseline")
    assert (failing["failed"], failing["power"], failing["fallback"]) == (1, 0, 0)
    assert math.isnan(failing["coverage"])
    rescued = measures("method: ancova, adjust: baseline, fallback: {drop: baseline}")
    assert (rescued["failed"], rescued["fallback"]) == (0, 1)


def test_replicates_do_not_depend_on_how_they_are_split(trial):
    plan = plan_of(trial)
    experiment, chosen = Experiment(plan, "main", analysis_of(plan, "main")), seeds(1, "x", 6)
    assert seeds(1, "x", 4) == chosen[:4]
    later, earlier = (experiment.run(part)["estimate"] for part in (chosen[4:], chosen[:4]))
    assert np.array_equal(np.hstack([earlier, later]), experiment.run(chosen)["estimate"])
    assert len(set(earlier[0])) == 4


def test_only_what_is_read_is_simulated_and_it_is_the_same(trial):
    leaving = trial.plan(withdrawn="{where: sex == 'F'}")
    for plan, name, visit in ((load_plan(MEMPHIS), "physical", "m6"), (leaving, "y", "v2")):
        some, whole = simulate_on_demand(plan, 3), simulate_whole(plan, 3)
        found, wanted = (TrialData(plan, each).values(name, visit) for each in (some, whole))
        assert np.array_equal(found, wanted, equal_nan=True)
        assert ("age", "") not in some.values


def test_the_performance_measures_by_hand():
    assert performance.share(np.array([1, 0, 0, 0])) == pytest.approx((0.25, math.sqrt(3) / 8))
    values = np.array([1, 2, 3, np.nan])
    assert performance.mean(values) == pytest.approx((2, 1 / math.sqrt(3)))
    assert performance.empirical_se(values) == pytest.approx((1, 0.5))
    assert performance.model_se(np.array([1, 7])) == pytest.approx((5, 2.4))


@pytest.mark.parametrize(
    ("options", "message"),
    [({"analysis": "mian"}, "Did you mean 'main'"), ({"outcomes": ["x"]}, "not an outcome")],
)
def test_an_unknown_name_is_refused(trial, options, message):
    with pytest.raises(SapreportError, match=message):
        simulate_power(plan_of(trial), **options)


def test_the_command_says_that_it_is_simulated(trial):
    done = sapreport("power", plan_of(trial).path, "--replicates", 5, "--participants", 40)
    assert done.stdout.startswith("SIMULATED")
    assert "5 trials of 40 participants" in " ".join(done.stdout.split())
    assert "Score: Active vs Control" in done.stdout


def test_an_imputed_analysis_counts_everyone_as_analysed(trial):
    analyses = """{main: {method: ancova, outcomes: y},
        imputed: {method: imputation, analysis: main, imputations: 3}}"""
    plan = plan_of(trial, dropout=0.2, analyses=analyses)
    experiment = Experiment(plan, "imputed", analysis_of(plan, "imputed"))
    assert experiment.run(seeds(1, "test", 2))["n"].tolist() == [[120, 120]]
