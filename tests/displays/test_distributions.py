"""The violin, residuals and paths kinds. Expected values are worked by hand or with NumPy."""

import numpy as np
import pytest

from tests.trials import DATA, notes, value

ANCOVA = "{m: {method: ancova, outcomes: y}}"


def spreads(display):
    return [[violin.spread for violin in own] for _, own in display.body.clusters]


def error(trial, options, **sections):
    return trial.error(displays=f"{{it: {{title: It, {options}}}}}", **sections)


def test_violins_show_each_arm_at_each_visit(trial):
    display = trial.display("kind: violin, outcome: y, visits: follow-up")
    assert [(name, [each.label for each in own]) for name, own in display.body.clusters] == [
        ("Month 1", ["Active\n(n=5)", "Control\n(n=6)"]),
        ("Month 2", ["Active\n(n=4)", "Control\n(n=5)"]),
    ]
    control = spreads(display)[0][1]  # 17, 21, 22, 25, 26, 29
    assert (control.mean, control.median) == (pytest.approx(140 / 6), 23.5)
    assert (control.quartiles, control.whiskers, control.outliers) == ((21, 26), (17, 29), ())
    assert (control.outline[0][0], control.outline[-1][0]) == (17, 29)


def test_violins_follow_the_plans_quartiles(trial):
    trial.write("data.csv", DATA.replace("11,c,40,F,33,29", "11,c,40,F,33,33"))
    options = "kind: violin, outcome: y, visits: v1"
    assert spreads(trial.display(options))[0][1].outliers == ()
    control = spreads(trial.display(options, conventions="{quartiles: 7}"))[0][1]
    assert (control.quartiles, control.whiskers) == ((21.25, 25.75), (17, 26))
    assert control.outliers == (33,)


def test_few_equal_or_no_values_have_no_density(trial):
    trial.write("data.csv", "id,arm,y_v0,y_v1,y_v2\n1,a,5,1,\n2,a,5,2,\n3,a,5,,\n4,c,7,,\n")
    display = trial.display("kind: violin, outcome: y", variables=None)
    (constant, one), (two, nobody), _ = spreads(display)
    assert (constant.whiskers, one.quartiles, two.quartiles) == ((5, 5), (7, 7), (1, 2))
    assert constant.outline == one.outline == two.outline == ()
    assert nobody is None
    assert display.body.clusters[1][1][1].label == "Control\n(n=0)"
    assert "no violin for fewer than three" in notes(display)


def test_shells_have_the_labels_and_no_marks(trial):
    violins = trial.display("kind: violin, outcome: y, visits: v1", "shell")
    assert spreads(violins) == [[None, None]]
    (row,) = trial.display("kind: residuals, analysis: m", "shell", analyses=ANCOVA).body.rows
    assert [(each.label, each.quantiles, each.bins) for each in row.series] == [
        ("Active (n=..)", (), ()),
        ("Control (n=..)", (), ()),
    ]


def test_residuals_are_standardised_and_by_arm(trial):
    analyses = "{m: {method: ancova, outcomes: y, visits: v1}}"
    (row,) = trial.display("kind: residuals, analysis: m", analyses=analyses).body.rows
    arms = np.array([15, 16, 18, 21, 22]), np.array([17, 21, 22, 25, 26, 29])
    sd = np.sqrt(sum(((y - y.mean()) ** 2).sum() for y in arms) / 9)
    assert [each.label for each in row.series] == ["Active (n=5)", "Control (n=6)"]
    for series, y in zip(row.series, arms, strict=True):
        assert [found for _, found in series.quantiles] == pytest.approx((y - y.mean()) / sd)
        ((fitted, box),) = series.bins
        assert (fitted, box.median) == pytest.approx((y.mean(), (np.median(y) - y.mean()) / sd))


def test_a_failed_model_has_empty_panels_and_a_note(trial):
    trial.write("data.csv", "id,arm,y_v0,y_v1,y_v2\n1,a,5,1,1\n2,c,5,2,2\n")
    display = trial.display("kind: residuals, analysis: m", analyses=ANCOVA, variables=None)
    (row,) = display.body.rows
    assert row.title == "Score: NE*"
    assert not any(each.quantiles or each.bins for each in row.series)
    assert "*NE, not estimable: " in notes(display)


def test_a_model_that_fails_at_one_visit_says_so(trial):
    trial.write("data.csv", "id,arm,y_v0,y_v1,y_v2\n1,a,5,1,1\n2,c,5,2,2\n3,c,5,4,\n")
    display = trial.display("kind: residuals, analysis: m", analyses=ANCOVA, variables=None)
    assert [each.label for each in display.body.rows[0].series] == ["Active (n=1)", "Control (n=2)"]
    assert "*The model could be fitted only in part" in notes(display)


MEDIATED = {
    "outcomes": "{y: Score, w: Worry, z: Sleep}",
    "analyses": """{m: {method: ancova, outcomes: y},
        med: {method: mediation, outcomes: y, mediators: [w, z], visit: v1, bootstrap: 0}}""",
}


def test_paths_put_each_estimate_in_its_place(trial):
    displays = "{it: {kind: paths, title: It, analysis: med, mediators: {z: Rest}}}"
    run = trial.run("simulated", displays=displays, **MEDIATED)
    (panel,) = run.report.displays[0].body.panels
    assert (panel.cause, panel.mediator, panel.outcome) == (
        "Active vs Control",
        "Rest, Month 1",
        "Score, Month 1",
    )
    texts = (panel.to_mediator, panel.from_mediator, panel.direct, *panel.beneath)
    for text, path in zip(texts, ("a", "b", "direct", "indirect", "total"), strict=True):
        estimate, low, high = (
            value(run, name, "med", "y", "v1", "a vs c", "z", path)
            for name in ("estimate", "ci_low", "ci_high")
        )
        assert text.lower().startswith(path)
        assert text.endswith(f"= {estimate:.3f} ({low:.3f} to {high:.3f})".replace("-", "−"))
    shell = trial.display("kind: paths, analysis: med", "shell", **MEDIATED).body.panels
    assert [panel.to_mediator for panel in shell] == ["a = XX (XX to XX)"] * 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("kind: violin, outcome: sex", "'sex' is categorical"),
        ("kind: residuals, analysis: med", "gives no residuals"),
        ("kind: residuals, analysis: m, outcomes: w", "'w' is not an outcome in analysis 'm'"),
        ("kind: paths, analysis: m", "gives no paths"),
        ("kind: paths, analysis: med, mediators: y", "'y' is not a mediator in analysis 'med'"),
    ],
)
def test_mistakes_are_named(trial, options, message):
    assert message in error(trial, options, **MEDIATED)
