"""The Actissist 2.0 plan gives its SAP's table, populations and triggered analyses."""

import pandas as pd
import pytest

from sapreport import load_plan
from sapreport.modes import Mode
from sapreport.pipeline import prepare, read_inputs
from sapreport.simulation.files import write_simulated
from tests.displays.test_shells import assert_shells_match
from tests.trials import ACTISSIST, grid, header, value


@pytest.fixture(scope="module")
def plan():
    return load_plan(ACTISSIST)


@pytest.fixture
def files(plan, tmp_path):
    write_simulated(plan, tmp_path, plan.seed)
    return tmp_path


def participants(folder):
    return pd.read_csv(folder / "participants.csv", index_col="pid")


def test_the_outcome_table_is_the_drafts(plan):
    shells = {each.id: each for each in prepare(plan, Mode.SHELL).report.displays}
    table = shells["tbl-outcomes"]
    assert header(table) == [
        ["Unadjusted, Mean (SD)", ""],
        [
            "ACTISSIST\n(n=..)",
            "ClinTouch\n(n=..)",
            "Adjusted Difference (SE); p-value (95% CI)",
            "Cohen d (95% CI)",
        ],
    ]
    effects = ["XX (XX); XX (XX to XX)", "XX (XX to XX)"]
    assert grid(table)[:4] == [
        ["PANSS total"],
        ["  Baseline", "XX (XX)", "XX (XX)", "-", "-"],
        ["  12 weeks", "XX (XX)", "XX (XX)", *effects],
        ["  24 weeks", "XX (XX)", "XX (XX)", *effects],
    ]
    assert len(table.body.rows) == 4 * 20
    assert shells["fig-effects"].body.panels[0].rows[0].label == "PANSS total"


def test_a_simulated_trial_fills_it_and_keeps_cannabis_outcomes_to_users(plan, files):
    run, raw = prepare(plan, Mode.FINAL, files), participants(files)
    assert_shells_match(plan, run)
    assert len(raw) == 170
    users = raw[raw["cuditr_1_w0"] > 0]
    for analysis, outcome in (("secondary", "cannabis_use"), ("days", "days_1m")):
        assert value(run, "total", analysis, outcome) == len(users)
    sd = ((30 - users["abstinent_30_w0"]) / 30).std()
    assert value(run, "baseline_sd", "days", "days_1m") == pytest.approx(sd)


def test_timeline_follow_back_by_hand(plan, files):
    raw = participants(files)
    raw["cuditr_1_w0"] = 2
    raw.iloc[:3, raw.columns.get_loc("abstinent_30_w12")] = [0, 24, 30]
    raw.iloc[:3, raw.columns.get_loc("abstinent_90_w12")] = [0, 72, 90]
    for name in ("units_30_w12", "units_90_w12"):
        raw.iloc[:3, raw.columns.get_loc(name)] = [45, 9, float("nan")]
    raw.to_csv(files / "participants.csv")
    data = read_inputs(plan, files).data
    by_hand = {"days_1m": [1, 0.2, 0], "days_3m": [1, 0.2, 0]}
    for name, expected in (
        by_hand | {"weight_1m": [1.5, 1.5, 0], "weight_3m": [0.5, 0.5, 0]}
    ).items():
        assert data.values(name, "w12")[:3] == pytest.approx(expected)


@pytest.mark.parametrize("pandemic", [True, False])
def test_the_data_decide_which_sensitivity_analyses_are_run(plan, files, pandemic):
    """Either the late scores are raised, or those of the oldest are removed."""
    raw = participants(files)
    scores = [name for name in raw if name.startswith("panss_") and name.endswith("_w24")]
    follow_ups = scores + [name.replace("w24", "w12") for name in scores]
    raw[follow_ups] = raw[follow_ups].fillna(2)
    if pandemic:
        raw.loc[raw["seen_w24"] > "2020-03-01", scores] = 6
    else:
        raw.loc[raw["age"] > 36, scores] = None
    raw.to_csv(files / "participants.csv")
    run = prepare(plan, Mode.FINAL, files)
    assert value(run, "triggered", "covid", "panss_total") == pandemic
    assert value(run, "triggered", "predictors", "panss_total") == (not pandemic)
    assert value(run, "added", "predictors", "panss_total", variable="age") == (not pandemic)
    if pandemic:
        late = (raw["seen_w24"] > "2020-03-01").sum()
        assert value(run, "n", "covid", "panss_total", "w24") == 170 - late
        assert value(run, "n", "covid", "panss_total", "w12") == 170
