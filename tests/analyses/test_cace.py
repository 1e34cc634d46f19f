"""Plans with `method: cace`."""

import numpy as np
import pandas as pd
import pytest

from tests import references
from tests.trials import grid, notes, value

OURS = references.OURS / "cace"
PAIR, TWO_STAGE = "intervention vs control", "two_stage_least_squares"
SECTIONS = {
    "arms": "{levels: {intervention: Therapy, control: Usual care}}",
    "visits": "{0: {baseline: true}, 6: 6 months}",
    "variables": """{age: Age, degree: {label: Degree, levels: [0, 1]},
        complied: {label: Complied, levels: [1, 0]},
        therapist: {label: Therapist, type: text, arms: intervention}}""",
    "outcomes": "{score: Symptom score}",
}


def plan(options="", **sections):
    analysis = "method: cace, outcomes: score, visit: 6, complied: complied, adjust: baseline"
    return SECTIONS | {"analyses": f"{{c: {{{analysis}, {options}}}}}"} | sections


@pytest.fixture
def table():
    return pd.read_csv(OURS / "data.csv").astype({"complied": "Int64", "therapist": "Int64"})


def holding(trial, rows):
    rows.to_csv(trial.folder / "data.csv", index=False)
    return trial


def effect(run, statistic="estimate", level="", pair=PAIR):
    return value(run, statistic, "c", "score", "6", pair, level=level)


def test_clusters_give_t_limits_and_a_cluster_robust_check(trial, table):
    run = holding(trial, table).run(**plan("cluster: therapist"))
    [robust] = references.expected("cace").query("statistic == 'se_cr1'")["value"]
    assert effect(run, "se_robust", TWO_STAGE) == pytest.approx(robust, abs=1e-7)
    assert effect(run, "df") == 9
    assert effect(run, "ci_high") == pytest.approx(effect(run) + 2.262157 * effect(run, "se"))
    assert value(run, "cluster_variance", "c", "score", group="intervention") > 0


def test_the_control_arm_s_compliance_its_coding_and_row_order_do_not_matter(trial, table):
    before = holding(trial, table).run(**plan("predictors: age"))
    words = table.assign(complied=table["complied"].map({1: "Yes", 0: "No"}).fillna("Yes"))
    variables = "{age: , complied: {levels: [No, Yes]}}"
    after = holding(trial, words[::-1]).run(**plan("predictors: age", variables=variables))
    for level in ("", TWO_STAGE):
        assert effect(after, level=level) == effect(before, level=level)


def test_those_with_no_record_of_compliance_are_left_out_and_counted(trial, table):
    gone = table.query("arm == 'intervention'").index[:7]
    without = holding(trial, table.drop(gone)).run(**plan())
    table.loc[gone, "complied"] = None
    run = holding(trial, table).run(**plan())
    assert effect(run) == pytest.approx(effect(without))
    assert [value(run, each, "c", "score", "6") for each in ("n", "total")] == [393, 400]
    assert "Leaves out 7 participants in Therapy with the outcome" in " ".join(run.warnings)


def test_a_table_shows_the_effect_and_what_was_filled_in(trial, table):
    table.loc[:1, "age"] = None
    table.loc[table.query("arm == 'intervention'").index[:3], "therapist"] = None
    sections = plan("predictors: age, cluster: therapist")
    display = holding(trial, table).display("kind: effects, analysis: c", **sections)
    shown = f"{effect(trial.run(**sections)):.1f}".replace("-", "−")
    assert any(cell.startswith(f"{shown} (") for row in grid(display) for cell in row)
    for words in ("for Therapist in Therapy", "mean: Age (2)", "alone: Symptom score (3)"):
        assert words in notes(display)


@pytest.mark.parametrize(
    ("complied", "estimable", "warning"),
    [
        (lambda rows: 1, True, "Everyone analysed in Therapy complied"),
        (lambda rows: rows["complied"].mask(rows["degree"] == 1, 1), True, "predictors separate"),
        (lambda rows: 0, False, "nobody complied"),
        (lambda rows: None, False, "nobody in Therapy has a value of Complied"),
    ],
)
def test_extremes_of_compliance_are_named(trial, table, complied, estimable, warning):
    run = holding(trial, table.assign(complied=complied)).run(**plan("predictors: degree"))
    assert np.isfinite([effect(run), effect(run, level=TWO_STAGE)]).tolist() == [estimable] * 2
    assert warning in " ".join(run.warnings)


def test_each_of_two_interventions_is_compared_with_the_control_alone(trial, table):
    moved = (table["arm"] == "intervention") & (table["id"] % 2 == 0)
    two_arms = holding(trial, table[~moved]).run(**plan())
    holding(trial, table.assign(arm=table["arm"].mask(moved, "low")))
    arms = "{levels: [intervention, low, control]}"
    assert "one arm that has no access" in trial.error(**plan(arms=arms))
    run = trial.run(**plan(f"contrasts: [{PAIR}, low vs control]", arms=arms))
    assert effect(run) == pytest.approx(effect(two_arms))
    assert effect(run, pair="low vs control") != effect(run)


@pytest.mark.parametrize(
    ("options", "complied", "message"),
    [
        ("", "{levels: [Full, Part]}", "must have the two levels Yes and No"),
        ("", "{levels: [Yes, No], visits: all}", "compliance is one value"),
        ("", "{levels: [Yes, No], arms: control}", "Put the intervention arm first"),
        ("cluster: {variable: site, arms: control}", "", "'control' is not an intervention arm"),
        ("predictors: sight", "", "Did you mean 'site'?"),
    ],
)
def test_mistakes_are_named(trial, options, complied, message):
    variables = f"{{site: {{type: text}}, complied: {complied}}}"
    assert message in trial.error(**plan(options, variables=variables))
