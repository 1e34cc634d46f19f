"""A plan's sample size section, in its table, passage and inline values."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.trials import DATA, grid, header, notes, value

TABLE = "{it: {kind: sample_size, title: It}}"
STATED = """{planned: {method: ancova, difference: 6, sd: 15, correlation: 0.6, loss: 0.2,
    stated: {n_analysed: 63, n_per_arm: 85}}}"""
SHARED = "difference: 0.3, sd: 1, outcomes: 2, icc: 0.04, clustered: one"
CLUSTERED = f"""{{
    power: {{{SHARED}, method: post, n: 352, clusters: 16, stated: {{power: 0.864}}}},
    worded: {{{SHARED}, method: post, n: 352, cluster_size: 21, stated: {{power: 0.864}}}},
    target: {{{SHARED}, method: ancova, correlation: 0.4, power: 0.864, cluster_size: 22,
        loss: 0.2, stated: {{n_per_arm: 370, n_total: 740}}}}}}"""
PILOT = "{main: {method: ancova, observed: {outcome: y}, difference: [1, 2.5], power: 0.9}}"


def methods(prepared):
    return " ".join(block.text for block in prepared.report.passages["methods"])


@pytest.mark.parametrize("mode", ["shell", "final"])
def test_a_stated_size_is_recomputed_with_its_disagreement(trial, mode):
    run = trial.run(mode, sample_size=STATED, displays=TABLE)
    [table], values = run.report.displays, run.report.values
    assert grid(table)[-7:] == [
        ["Calculated"],
        ["  To analyse in each arm (unrounded)", "63 (62.79)"],
        ["  To recruit to each arm", "79"],
        ["  To recruit in all", "158"],
        ["Stated in the SAP"],
        ["  To analyse in each arm", "63"],
        ["  To recruit to each arm", "85"],
    ]
    assert [row.cells[0].marks for row in table.body.rows[-2:]] == [(), ("*",)]
    for text in (notes(table), methods(run)):
        assert "states 85 to recruit to each arm, but these assumptions give 79" in text
        assert "the power is 83.0%, and it is 80% if 26.1% are lost" in text
    assert "agrees with the SAP's 63 to analyse" in methods(run)
    assert values["sample_size.planned"] == "79"
    assert values["sample_size.planned.at_stated.percent_loss"] == "26.1"


def test_a_stated_power_is_compared_to_the_places_given(trial):
    run = trial.run(sample_size=CLUSTERED, displays=TABLE)
    found = [run.report.values[f"sample_size.{name}"] for name in ("power", "worded", "target")]
    assert found == ["86.4", "86.9", "370"]
    marked = [note.text for note in run.report.displays[0].notes if note.mark]
    assert marked == ["The SAP states 86.4% power, but these assumptions give 86.9%."]
    assert value(run, "n_exact", "sample_size", group="target") == pytest.approx(369.6, abs=0.05)


def test_a_size_too_small_with_no_loss_says_only_what_power_it_has(trial):
    run = trial.run(sample_size=STATED.replace("85", "50"), displays=TABLE)
    assert notes(run.report.displays[0]).endswith("With 50, the power is 60.9%.")
    assert run.warnings == ()


def test_the_plans_arms_ratio_and_alpha_are_the_defaults(trial):
    run = trial.run(
        "shell",
        sample_size="{it: {method: post, difference: 0.4, sd: 1}}",
        arms="{levels: [a, b, c], ratio: [2, 2, 1]}",
        conventions="{alpha: 0.01}",
    )
    control = int(np.ceil(1.5 * (2.575829 + 0.841621) ** 2 / 0.16))
    assert run.report.values["sample_size.it.n_total"] == str(5 * control)


def test_a_pilots_data_size_the_main_trial(trial):
    run = trial.run(sample_size=PILOT, displays=TABLE)
    data = pd.read_csv(io.StringIO(DATA))
    variance = data.groupby("arm")["y_v2"].agg(lambda y: y.var() * (y.count() - 1)).sum() / 7
    pairs = data.dropna(subset=["y_v0", "y_v2"]).groupby("arm")[["y_v0", "y_v2"]]
    correlation = pairs.transform(lambda y: y - y.mean()).corr().iloc[0, 1]
    size = 2 * variance * (1 - correlation**2) * (1.959964 + 1.281552) ** 2 / 2.5**2 / (9 / 12)
    key = ("sample_size", "y", "v2", "main")
    assert value(run, "n_exact", *key, "", "2.5") == pytest.approx(size, rel=1e-6)
    upper = size * 7 / stats.chi2.ppf(0.2, 7)
    assert value(run, "n_exact", *key, "upper", "2.5") == pytest.approx(upper, rel=1e-6)
    assert run.report.values["sample_size.main.2.5.upper"] == str(int(np.ceil(upper)))
    assert header(run.report.displays[0]) == [["Difference of 1", "Difference of 2.5"]]

    shell = trial.run("shell", sample_size=PILOT, displays=TABLE)
    rows = grid(shell.report.displays[0])
    assert [row[0] for row in rows] == [row[0] for row in grid(run.report.displays[0])]
    assert ["  Standard deviation (SD)", "XX", "XX"] in rows
    assert ["  To recruit in all", "XX", "XX"] in rows
    assert shell.report.values.keys() == run.report.values.keys()


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (["", "", "", "", "", ""], "too few participants have the outcome"),
        ([0.1, 0.1, 0.1, 0.7, 0.7, 0.7], "the outcome does not vary within arms"),
        ([2, 3, 4, 5, 6, 7], "follow-up is perfectly correlated with baseline"),
    ],
)
def test_a_pilot_that_cannot_size_a_trial_says_why(trial, values, cause):
    rows = [f"{at},{'ac'[at // 3]},30,F,{at},1,{y}\n" for at, y in enumerate(values)]
    trial.write("data.csv", "id,arm,age,sex,y_v0,y_v1,y_v2\n" + "".join(rows))
    run = trial.run(sample_size=PILOT, displays=TABLE)
    assert ["  To recruit in all", "NE", "NE"] in grid(run.report.displays[0])
    assert cause in notes(run.report.displays[0])
    assert run.report.values["sample_size.main.1"] == "not estimable"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("method: post, difference: 1", "'sd' is required"),
        ("method: post, difference: 1, sd: 2, power: 90", "write 0.9"),
        ("method: ancova, difference: 1, sd: 2", "ancova needs"),
        ("method: post, difference: 1, sd: 9, icc: 0.3, clusters: 3", "Use more clusters"),
        ("method: post, difference: [1, 2], sd: 2, stated: {n_total: 9}", "for one difference"),
        ("method: post, difference: 1, observed: {outcome: age}", "not an outcome"),
        ("method: post, difference: 1, observed: {outcome: y, visit: v0}", "not a follow-up"),
    ],
)
def test_mistakes_are_found_in_the_plan(trial, options, message):
    error = trial.error(sample_size=f"{{it: {{{options}}}}}", displays=TABLE)
    assert message in error
    assert "plan.yml:8" in error
