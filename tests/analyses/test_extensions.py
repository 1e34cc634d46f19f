"""Subgroups, transformations, effect sizes and sensitivity analyses."""

import math

import pytest

from tests import references
from tests.trials import DATA, grid, header, notes, value
from validation.agreement.linear import MODEL, THREE_ARMS


@pytest.fixture
def three_arms(trial):
    data = references.data("three-arm")
    data.assign(order=data["id"]).to_csv(trial.folder / "data.csv", index=False)
    return trial


def reference_p(analysis, visit, variable):
    rows = references.expected("three-arm-extensions").set_index(references.KEYS)["value"]
    return rows[analysis, "score", visit, "", variable, "", "p"]


def with_rule(trial, rule, mode="final"):
    return trial.run(
        mode,
        **THREE_ARMS,
        analyses=f"{{m: {MODEL}, s: {{method: sensitivity, analysis: m, {rule}}}}}",
        displays="""{rule: {kind: rule, title: R, analysis: s},
            both: {kind: estimates, title: B, visit: w12, rows: [
                {rows: [m, s], contrast: high vs control}]}}""",
    )


RULES = {
    "add_predictors: {among: [age, site], p_below: LEVEL}": min(
        reference_p("screened", visit, name)
        for visit in ("w4", "w8", "w12")
        for name in ("age", "site")
    ),
    "leave_out: {variable: late, p_below: LEVEL}": reference_p("values", "w12", "late"),
}


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_that_is_met_runs_the_analysis(three_arms, rule):
    run = with_rule(three_arms, rule.replace("LEVEL", f"{RULES[rule] * 1.001:f}"))
    primary, sensitivity = grid(run.report.displays[1])
    assert value(run, "triggered", "s", "score") == 1
    assert primary[1] != sensitivity[1]
    assert "to" in sensitivity[1]
    assert run.report.values["s.score.decision"].startswith("The rule was met")
    assert run.report.values["s.score.decision"] in notes(run.report.displays[0])


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_that_is_not_met_gives_no_estimate_and_no_warning(three_arms, rule):
    run = with_rule(three_arms, rule.replace("LEVEL", f"{RULES[rule] * 0.999:f}"))
    assert value(run, "triggered", "s", "score") == 0
    assert math.isnan(value(run, "estimate", "s", "score", "w12", "high vs control"))
    assert grid(run.report.displays[1])[1][1:] == ["–", "–"]
    assert "Not run, as the rule" in notes(run.report.displays[1])
    assert run.report.values["s.score.w12.high-vs-control"] == "not run"
    assert run.report.values["s.score.decision"].startswith("The rule was not met")
    assert not run.warnings


@pytest.mark.parametrize("rule", RULES)
def test_a_shell_shows_an_analysis_that_may_not_be_run(three_arms, rule):
    shell = with_rule(three_arms, rule.replace("LEVEL", "0.05"), "shell")
    assert grid(shell.report.displays[1])[1] == ["S analysis", "XX (XX to XX)", "XX"]


def test_only_the_variables_that_predict_missingness_are_added(three_arms):
    rule = next(iter(RULES))
    run = with_rule(three_arms, rule.replace("LEVEL", f"{RULES[rule] * 1.001:f}"))
    [added] = [row[0].strip().lower() for row in grid(run.report.displays[0]) if row[-1] == "Yes"]
    by_hand = MODEL.replace("baseline", f"[baseline, {added}]")
    planned = three_arms.run(**THREE_ARMS, analyses=f"{{s: {by_hand}}}")
    key = ("s", "score", "w8", "low vs control")
    assert value(run, "estimate", *key) == pytest.approx(value(planned, "estimate", *key))


SUBGROUPS = """{m: {method: ancova, outcomes: y},
    s: {method: subgroups, analysis: m, moderators: [sex, age], visits: v1}}"""


def test_a_table_of_subgroups_by_hand(trial):
    table = trial.display("kind: subgroups, analysis: s", analyses=SUBGROUPS)
    assert header(table)[1][:2] == ["Active, n", "Control, n"]
    rows = grid(table)
    # Women: 15, 22, 16 against 21, 29. Men: 21 against 25, 26, 22, 17.
    assert rows[2][:5] == ["    Female", "3", "2", "17.7 (3.8)", "25.0 (5.7)"]
    assert rows[2][5].startswith("−7.3 (")
    assert rows[3][:4] == ["    Male", "1", "4", "21.0 (NE)"]
    assert rows[3][5].startswith("−1.5 (")
    assert [bool(row[-1]) for row in rows[1:]] == [True, False, False, True]
    assert "Left out for want of the moderator: Sex (1); Age (1)." in notes(table)


def test_an_empty_subgroup_has_no_effect_and_no_test(trial):
    analyses = SUBGROUPS.replace("visits: v1", "visits: v2").replace("y}", "y, population: p}")
    run = trial.run(analyses=analyses, populations="""{p: 'sex == "F" or arm == "c"'}""")
    effect = run.results.at(("s", "y", "v2", "a vs c", "sex", "M"))
    assert effect["estimate"].note == "nobody in Active in this subgroup has the outcome"
    assert "not two subgroups" in effect["p_interaction"].note
    assert value(run, "estimate", "s", "y", "v2", "a vs c", "sex", "F") == pytest.approx(13 - 24)


def test_a_forest_plot_of_subgroups_does_not_draw_a_slope(trial):
    [panel] = trial.display("kind: forest, analysis: s", analyses=SUBGROUPS).body.panels
    drawn = [row.label.partition(" (")[0] for row in panel.rows if row.point]
    assert drawn == ["Female", "Male", "At the lower quartile", "At the upper quartile"]
    assert all(len(row.after) in (0, len(panel.after)) for row in panel.rows)


def test_effect_sizes_go_together_by_direction_with_their_signs_kept(trial):
    outcomes = "{y: {label: Y, better: lower}, z: {label: Z, expr: 50 - y, better: higher}}"
    analyses = "{m: {method: ancova, outcomes: [y, z], effect_size: true}}"
    lower, higher = trial.display(
        "kind: forest, analysis: m, effect_size: true", outcomes=outcomes, analyses=analyses
    ).body.panels
    assert lower.favours == higher.favours[::-1] == ("Favours Active", "Favours Control")
    assert lower.scale == higher.scale
    # 18.4 less 23.33, over the SD of the 11 baselines
    assert lower.rows[0].point.value == pytest.approx((92 / 5 - 140 / 6) / 5.0271988, rel=1e-5)
    assert higher.rows[0].point.value == pytest.approx(-lower.rows[0].point.value)


def test_a_value_that_cannot_be_transformed_is_named(trial):
    run = trial.run(
        outcomes="{y: , z: {expr: y - 11}}",
        analyses="{m: {method: ancova, outcomes: z, transform: {z: log}}}",
    )
    assert "a value is 0 or less, which has no logarithm" in run.warnings[0]


def test_one_table_shows_several_analyses(trial):
    table = trial.display(
        "kind: effects, analysis: [first, second], visits: v1, headings: {Others: z}",
        outcomes="{y: Y, z: {label: Z, expr: 2 * y}}",
        analyses="""{first: {method: mmrm, outcomes: y, alpha: 0.025, alpha_at: v1},
            second: {method: ancova, outcomes: [y, z], transform: {z: sqrt}}}""",
    )
    assert [row[0] for row in grid(table)] == ["Y", "Others", "  Z"]
    for said in (
        "Z: from linear regression",
        "The significance level is 2.5% for Y.",
        "Analysed as its square root",
        "every follow-up, by arm: Y (5, 6).",
    ):
        assert said in notes(table)


@pytest.mark.parametrize(
    ("analysis", "display", "message"),
    [
        (
            "method: subgroups, analysis: s, moderators: sex",
            "",
            "not an `ancova`, `mmrm`, `logistic`",
        ),
        ("method: subgroups, analysis: m, moderators: sx", "", "Did you mean 'sex'"),
        ("method: subgroups, analysis: m, moderators: sex", "effects, analysis: s", "kind: subg"),
        ("method: sensitivity, analysis: m", "", "give one rule"),
        ("method: sensitivity, analysis: m, leave_out: sex", "", "must be Yes or No"),
        ("method: sensitivity, analysis: m, add_predictors: age", "", "adjusts for all of these"),
        ("method: mmrm, outcomes: y, fallback: {drop: age}", "", "not a covariate here"),
        ("method: mmrm, outcomes: y, confidence: 90", "effects, analysis: [m, s]", "`confidence`"),
        ("method: mmrm, outcomes: y", "forest, analysis: s, effect_size: true", "gives none"),
        ("method: mmrm, outcomes: y", "estimates, rows: {analysis: s, visit: v0}", "the visits of"),
        ("method: mmrm, outcomes: y", "rule, analysis: s", "has no rule"),
    ],
)
def test_a_mistake_is_explained(trial, analysis, display, message):
    analyses = f"{{m: {{method: mmrm, outcomes: y, adjust: age}}, s: {{{analysis}}}}}"
    displays = f"{{d: {{title: D, kind: {display}}}}}" if display else None
    assert message in trial.error(analyses=analyses, displays=displays)


def test_a_model_that_failed_is_not_credited_with_the_estimates(trial):
    trial.write("data.csv", DATA.replace(",F,", ",,").replace(",M,", ",,"))
    analyses = """{m: {method: ancova, outcomes: y, adjust: sex, fallback: {drop: sex}},
        s: {method: subgroups, analysis: m, moderators: [age, baseline]}}"""
    for kind in ("effects, analysis: m", "subgroups, analysis: s", "estimates, rows: m"):
        said = notes(trial.display(f"kind: {kind}", analyses=analyses))
        assert "The planned model, not used where a note says so, is linear regression" in said
        assert said.count("from fallback 1 of the plan") == 1


def test_bounded_draws_of_an_outcome_with_a_floor_are_flagged(trial):
    run = trial.run(
        outcomes="{y: , z: {expr: 'max(y - 17, 0)', range: [0, 40]}}",
        analyses="""{m: {method: ancova, outcomes: z},
            i: {method: imputation, analysis: m, bounded: true}}""",
    )
    assert any("at an end of the range" in warning for warning in run.warnings)


def test_controls_who_complied_are_flagged(trial):
    run = trial.run(
        variables="{sex: {levels: [F, M]}, took: {when: sex == 'F'}}",
        analyses="{c: {method: cace, outcomes: y, visit: v1, complied: took}}",
    )
    assert any("Compliance is recorded for 2 controls" in warning for warning in run.warnings)
