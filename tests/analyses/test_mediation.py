"""Plans with `method: mediation`, and their table."""

import numpy as np
import pandas as pd
import pytest

from tests import references
from tests.trials import grid, header, notes, value

OURS = references.OURS / "mediation"
PAIR = "intervention vs control"
SECTIONS = {
    "arms": "{levels: {intervention: Therapy, control: Usual care}}",
    "visits": "{0: {baseline: true}, 6: 6 months}",
    "variables": "{age: Age, female: {label: Sex, levels: [0, 1]}}",
    "outcomes": """{score: Symptom score, coping: Coping, mood: Mood,
        relief: {label: Relief, visits: 6}}""",
}


def plan(options="", outcomes="score", mediators="coping", **sections):
    analysis = f"method: mediation, outcomes: {outcomes}, mediators: {mediators}, visit: 6"
    return SECTIONS | {"analyses": f"{{m: {{{analysis}, {options}}}}}"} | sections


@pytest.fixture
def table():
    rows = pd.read_csv(OURS / "data.csv")
    noise = np.random.default_rng(1).normal(size=(3, len(rows)))
    return rows.assign(mood_0=noise[0], mood_6=noise[1], relief_6=noise[2] + rows["coping_6"])


@pytest.fixture
def use(trial, table):
    def write(rows):
        rows.to_csv(trial.folder / "data.csv", index=False)
        return trial

    write(table)
    return write


def path(run, level, statistic="estimate", outcome="score", pair=PAIR):
    return value(run, statistic, "m", outcome, "6", pair, "coping", level)


def test_the_bootstrap_changes_only_the_limits_and_follows_the_seed(use, table):
    trial = use(table)
    normal, first = (trial.run(**plan(f"bootstrap: {n}")) for n in (0, 50))
    seeded = trial.run(**plan("bootstrap: 50", seed="2"))
    shuffled = use(table.sample(frac=1, random_state=1)).run(**plan("bootstrap: 50"))
    for statistic in ("estimate", "se", "p"):
        assert path(first, "indirect", statistic) == path(normal, "indirect", statistic)
    lows = [path(run, "indirect", "ci_low") for run in (normal, first, seeded, shuffled)]
    assert len(set(lows)) == 3
    assert lows[1] == lows[3]


def test_a_variable_with_no_baseline_is_standardised_at_the_visit(trial, use, table):
    raw, scaled = (
        trial.run(**plan(f"adjust: baseline, bootstrap: 0, standardise: {flag}", "relief"))
        for flag in ("false", "true")
    )
    ratio = table["coping_0"].std() / table["relief_6"].std()
    assert path(scaled, "b", outcome="relief") == pytest.approx(
        ratio * path(raw, "b", outcome="relief")
    )


def test_three_arms_share_one_model(use, table):
    table = table.dropna()
    table = table.assign(arm=table["arm"].mask(table["id"] % 3 == 0, "low"))
    trial, sections = (
        use(table),
        plan("bootstrap: 20", arms="{levels: [intervention, low, control]}"),
    )
    run = trial.run(**sections)
    design = np.column_stack([pd.get_dummies(table["arm"]), table["coping_6"]]).astype(float)
    control, _, low, b = np.linalg.lstsq(design, table["score_6"])[0]
    means = table.groupby("arm")["coping_6"].mean()
    found = [path(run, level, pair="low vs control") for level in ("direct", "indirect")]
    assert found == pytest.approx([low - control, b * (means["low"] - means["control"])])
    rows = grid(trial.display("kind: mediation, analysis: m", "shell", **sections))
    assert [row[1] for row in rows[6:9]] == [
        "low vs control → Symptom score",
        "Coping → Symptom score",
        "intervention vs low → Symptom score",
    ]


def test_an_empty_arm_leaves_the_other_comparison(trial, use):
    run = trial.run(**plan("bootstrap: 20", arms="{levels: [intervention, low, control]}"))
    assert path(run, "indirect") == pytest.approx(path(trial.run(**plan()), "indirect"))
    assert np.isnan(path(run, "indirect", pair="low vs control"))
    assert "nobody in low has a value of Coping at 6 months" in " ".join(run.warnings)


def test_the_table_has_the_same_rows_as_its_shell(trial, use):
    sections = plan(
        "adjust: baseline, standardise: true, bootstrap: 40", "[score, relief]", "[coping, mood]"
    )
    options = """kind: mediation, analysis: m, mediators: coping,
        outcomes: {relief: Global relief (GR)},
        names: {intervention: Intervention, coping: Mediator, relief: GR}"""
    shell, final = (trial.display(options, mode, **sections) for mode in ("shell", "final"))
    assert header(final) == [["IV → DV", "Effect estimate", "Std. error", "95% CI", "P-value"]]
    for display in (shell, final):
        assert [row[:2] for row in grid(display)] == [
            ["Global relief (GR)"],
            ["  Direct effects", "Intervention → Mediator"],
            ["  ", "Intervention → GR"],
            ["  ", "Mediator → GR"],
            ["  Indirect effect", "Intervention → GR"],
            ["  Total effect", "Intervention → GR"],
        ]
        assert "percentiles of 40 bootstrap resamples" in notes(display)
        assert "(GR) has no baseline, so its pooled values at 6 months are used" in notes(display)
    assert grid(shell)[1][2:] == ["XX", "XX", "XX to XX", "XX"]
    run = trial.run(**sections)
    for row, level in zip(grid(final)[1:], ("a", "direct", "b", "indirect", "total"), strict=True):
        assert row[2] == f"{path(run, level, outcome='relief'):.3f}".replace("-", "−")


def test_a_table_counts_the_missing_covariates_of_its_own_mediator(use, table):
    table.loc[:2, "coping_0"] = table.loc[:4, "mood_0"] = table.loc[:0, "age"] = np.nan
    sections = plan("adjust: [baseline, age], bootstrap: 0", mediators="[coping, mood]")
    one, both = (
        notes(use(table).display(f"kind: mediation, analysis: m, {options}", **sections))
        for options in ("mediators: coping", "")
    )
    assert "Missing covariates replaced by the mean: Age (1); Coping at baseline (3)." in one
    assert "Mood at baseline (5)" in both
    assert f"300 participants: {len(table.dropna(subset=['coping_6', 'score_6']))} with both" in one


def test_a_tiny_scale_gets_the_decimals_it_needs(use, table):
    trial = use(table.assign(score_6=table["score_6"] * 1e-5))
    rows = grid(trial.display("kind: mediation, analysis: m", **plan("bootstrap: 0")))
    assert all(float(row[3]) > 0 for row in rows[1:])


def test_many_failed_resamples_leave_no_limits(use, table):
    complete = table.dropna()
    few = pd.concat([complete.query("arm == 'control'"), complete.query("arm != 'control'")[:1]])
    display = use(few).display("kind: mediation, analysis: m", **plan("bootstrap: 50"))
    assert {row[4] for row in grid(display)[1:]} == {"NE"}
    assert "could not be fitted to more than 10% of the resamples" in notes(display)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("mediators: age, visit: 6", "'age' is not declared under `outcomes`"),
        ("mediators: score, visit: 6", "cannot mediate itself"),
        ("mediators: coping", "'visit' is required"),
        ("mediators: coping, visit: 0", "'0' is not a follow-up visit"),
        ("mediators: coping, visits: 6", "Name it with `visit`"),
        ("mediators: coping, visit: 6, bootstrap: 1", "too few resamples"),
        ("mediators: coping, visit: 6, adjust: relief", "not measured at baseline"),
    ],
)
def test_mistakes_are_named(trial, options, message):
    analyses = f"{{m: {{method: mediation, outcomes: score, {options}}}}}"
    displays = "{t: {kind: mediation, title: T, analysis: m}}"
    assert message in trial.error(**SECTIONS, analyses=analyses, displays=displays)
