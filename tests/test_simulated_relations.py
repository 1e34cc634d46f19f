"""What a plan plants in simulated data, beyond means and effects, comes back."""

import numpy as np
import pytest

from sapreport.derive.trial import TrialData
from sapreport.simulation.trial import simulate_trial

SECTIONS = {
    "variables": """{age: {}, therapist: {type: text, arms: a}, complied: {levels: [No, Yes]},
        sessions: {range: [0, 12]}, day: {type: date}, twice: {expr: 2 * age}}""",
    "questionnaires": "{hads: {}}",
    "outcomes": "{y: {}, m: {}, z: {score: hads.anxiety}, late: {visits: follow-up}}",
}


def simulated(trial, settings, size=10_000, dropout=0):
    text = f"{{participants: {size}, missing: 0, dropout: {dropout}, {settings}}}"
    plan = trial.plan(simulation=text, **SECTIONS)
    return TrialData(plan, simulate_trial(plan, 1))


def test_values_counts_and_the_length_of_recruitment(trial):
    settings = """recruitment_days: 700,
        variables: {therapist: {values: 16}, sessions: {mean: 6, sd: 2, whole: true}}"""
    data = simulated(trial, settings, 740)
    assert data.column("therapist").nunique() == 16
    assert set(data.values("sessions")) <= set(range(13))
    assert data.values("sessions").mean() == pytest.approx(6, abs=0.25)
    assert np.ptp(data.values("day")) + 1 == 700


def test_a_cluster_effect_is_in_its_arm_after_baseline(trial):
    settings = """variables: {therapist: {values: 500},
        y: {sd: 10, cluster: {variable: therapist, icc: 0.3}}}"""
    data = simulated(trial, settings)

    def icc(visit):
        y = data.column("y", visit)[data.arm == "a"]
        within = y.groupby(data.column("therapist")).var().mean()
        return 1 - within / y.var()

    assert [icc(visit) for visit in ("v0", "v1", "v2")] == pytest.approx([0, 0.3, 0.3], abs=0.05)
    assert list(data.column("y", "v1").groupby(data.arm).std()) == pytest.approx([10, 10], abs=0.4)
    plain, control = simulated(trial, "variables: {y: {sd: 10}}"), data.arm == "c"
    assert np.array_equal(data.values("y", "v1")[control], plain.values("y", "v1")[control])


def test_correlations_hold_together(trial):
    settings = """variables: {m: {correlated_with: {age: 0.5}},
        y: {sd: 10, correlated_with: {m: 0.6, age: -0.2}}, z: {correlated_with: {y: -0.5}},
        complied: {correlated_with: {y: 0.4}}}"""
    data = simulated(trial, settings)
    y, m, z = (data.column(name, "v2") for name in "ymz")
    age = data.column("age")
    assert [m.corr(age), y.corr(m), y.corr(age)] == pytest.approx([0.5, 0.6, -0.2], abs=0.03)
    assert y.std() == pytest.approx(10, abs=0.25)
    assert -0.5 < z.corr(y) < -0.42  # the items add a little noise
    complied = data.column("complied") == "Yes"
    biserial = 0.4 * np.sqrt(2 / np.pi)
    assert data.column("y", "v0").corr(complied) == pytest.approx(biserial, abs=0.03)


def test_dropout_depends_on_baseline_and_keeps_its_share(trial):
    data = simulated(trial, "dropout_correlated_with: {age: -0.3, y: 0.5}", dropout=0.5)
    left = data.column("y", "v2").isna()
    assert left.mean() == pytest.approx(0.5, abs=0.02)
    found = [data.column(*slot).corr(left) for slot in (["age"], ["y", "v0"], ["m", "v0"])]
    assert found == pytest.approx(np.array([-0.3, 0.5, 0]) * np.sqrt(2 / np.pi), abs=0.03)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("variables: {y: {correlated_with: {m: 0.8, age: 0.8}}}", "nothing can have all"),
        ("variables: {y: {correlated_with: {m: 0.2}}, m: {correlated_with: {y: 0.2}}}", "circle"),
        ("variables: {y: {correlated_with: {twice: 0.2}}}", "'twice' is not a number or"),
        ("variables: {y: {cluster: {variable: age, icc: 0.1}}}", "'age' is continuous"),
        ("variables: {day: {cluster: {variable: therapist, icc: 0.1}}}", "'day' is not a number"),
        ("variables: {age: {values: 3}}", "for a text column"),
        ("variables: {complied: {whole: true}}", "for a continuous column"),
        ("dropout_correlated_with: {late: 0.2}", "not measured at baseline"),
        ("dropout_correlated_with: {y: 0.9, age: 0.9}", "nothing can have all"),
        ("substudies: {none: 10}", "'none' is not a substudy"),
    ],
)
def test_mistakes(trial, settings, words):
    assert words in trial.error(simulation=f"{{{settings}}}", **SECTIONS)
