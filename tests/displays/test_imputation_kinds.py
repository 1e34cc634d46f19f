"""The `imputations` table and the `tipping` graph."""

import pytest

from sapreport.results import Key
from tests.analyses.test_imputation import analyses, cohort, effect, use
from tests.displays.test_shells import assert_same_layout
from tests.trials import grid, notes, value


def run(trial, options, method, mode="final"):
    displays = f"{{it: {{title: It, analysis: mi, {options}}}}}"
    return trial.run(mode, analyses=method, displays=displays)


def test_the_table_counts_and_marks_what_was_used(trial):
    method = analyses("auxiliary: {include: sex, candidates: [age, baseline], threshold: 0.9}")
    shell, final = (
        run(trial, "kind: imputations", method, mode).report.displays[0]
        for mode in ("shell", "final")
    )
    rows = grid(final)
    assert [row[0] for row in grid(shell)] == [row[0] for row in rows]
    assert rows[:6] == [
        ["Participants, n", "12"],
        ["Incomplete cases, n (%)", "4 (33.3)"],
        ["Imputed data sets, n", "34"],
        ["Values imputed at Month 1, n (%)"],
        ["  Active", "1 (16.7)"],
        ["  Control", "0 (0.0)"],
    ]
    sex, age, included = final.body.rows[10:13]
    assert (sex.label.text, age.label.text, included.cells[0].text) == ("Sex", "Age", "1")
    assert f"{sex.cells[0].marks[0]}Included in the imputation model whatever" in notes(final)
    assert not age.cells[0].marks


@pytest.mark.parametrize("parent", ["ancova", "mmrm, covariance_by_arm: true"])
def test_the_curve_and_the_tipping_point_are_those_of_a_refit(trial, parent):
    use(trial, cohort())
    parent += ", adjust: baseline, alpha: 0.025"
    shown = run(trial, "kind: tipping, opposite: true", analyses("imputations: 4", parent))
    key = Key("mi", "y", "v2", "a vs c", "tipping.it")
    deltas = {name: value(shown, f"tipping_{name}", *key) for name in ("below", "above")}
    deltas |= {f"p{i}": value(shown, "delta", *key._replace(level=str(i))) for i in (3, 4, 7)}
    written = ", ".join(f"{n}: {{delta: {{a: {d}, c: {-d}}}}}" for n, d in deltas.items())
    refit = trial.run(analyses=analyses(f"imputations: 4, scenarios: {{{written}}}", parent))
    for name in ("below", "above"):
        assert effect(refit, "p", level=name).value == pytest.approx(0.025, abs=1e-4)
    display = shown.report.displays[0]
    for index in (3, 4, 7):
        point = display.body.series[0].points[index]
        found = [effect(refit, n, level=f"p{index}").value for n in ("estimate", "ci_high", "se")]
        assert [point.value, point.high] == pytest.approx(found[:2], abs=1e-3 * found[2])
    assert "not significant at the 2.5% level. The conclusion changes at δ = −" in notes(display)
    assert f"and at δ = {deltas['above']:.1f}." in notes(display)
    assert "The intervals are 95%" in notes(display)


def test_a_significant_effect_tips_before_it_changes_sign(trial):
    table = cohort()
    use(trial, table.assign(y_v2=table["y_v2"] / 2 + 5 * (table["arm"] == "c")))
    shown = run(trial, "kind: tipping, deltas: [0, 4000]", analyses("imputations: 4"))
    tipping = value(shown, "tipping_above", "mi", "y", "v2", "a vs c", "tipping.it")
    refit = trial.run(
        analyses=analyses(f"imputations: 4, scenarios: {{mar: {{delta: {{a: {tipping}}}}}}}")
    )
    assert effect(refit, "p").value == pytest.approx(0.05)
    assert effect(refit, "estimate").value < 0


@pytest.mark.parametrize("options", ["", ", deltas: [-0.1, 0.2], visit: v1, arm: c"])
def test_the_shell_has_the_graphs_layout(trial, options):
    shell, final = (
        run(trial, f"kind: tipping{options}", analyses(), mode).report.displays[0]
        for mode in ("shell", "final")
    )
    assert_same_layout(shell.body, final.body)
    if options:
        ticks = ["−0.10", "−0.05", "0.00", "0.05", "0.10", "0.15", "0.20"]
        assert [label for _, label in final.body.ticks] == ticks
        assert "does not change for any δ from −0.10 to 0.20" in notes(final)


def test_an_effect_that_cannot_be_estimated_has_no_points(trial):
    method = analyses("by_arm: true", "ancova, adjust: [baseline, age]")
    display = run(trial, "kind: tipping", method).report.displays[0]
    assert not any(display.body.series[0].points)
    assert "too few observed values" in notes(display)
    assert "conclusion" not in notes(display)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("kind: tipping, analysis: m", "not an `imputation` analysis"),
        ("kind: imputations, analysis: m", "not an `imputation` analysis"),
        ("kind: imputations, analysis: mi, outcomes: z", "'z' is not an outcome"),
        ("kind: tipping, analysis: mi, deltas: [1, 5]", "a range that includes 0"),
        ("kind: tipping, analysis: mi, visit: v0", "'v0' is not a visit in analysis"),
        ("kind: tipping, analysis: mi, contrast: c vs a", "not a comparison"),
        ("kind: tipping, analysis: mi, arm: b", "not an arm of this comparison"),
    ],
)
def test_mistakes(trial, options, message):
    displays = f"{{it: {{title: It, {options}}}}}"
    assert message in trial.error(analyses=analyses(), displays=displays)
