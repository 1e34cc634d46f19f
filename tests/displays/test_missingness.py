from math import isnan, log

import numpy as np
import pytest
from scipy.stats import chi2

from sapreport.analyses.missingness import association, predictor
from tests.trials import DATA, grid, header, notes
from validation.agreement.binary import screen_run

SCREENING = "kind: missingness, outcomes: y, predictors: [sex, baseline, arm]"


def test_the_screen_has_a_row_for_each_term():
    run = screen_run()
    assert [row[0] for row in grid(run.report.displays[0])] == [
        "Age, per unit",
        "Sex, Male vs Female",
        "Site",
        "  north vs east",
        "  west vs east",
        "Well at baseline, Yes vs No",
    ]


def test_which_test_is_used_and_why_there_may_be_none(trial):
    data = trial.data()
    sex, everyone = predictor(data.plan, "sex", "y"), np.ones(12, dtype=bool)
    first, second = (np.isnan(data.values("y", visit)) for visit in ("v1", "v2"))
    wald = association(data, sex, second, everyone)  # 1 of 5 men and 2 of 6 women
    assert (wald.n, wald.test, wald.odds_ratio) == (11, "wald", pytest.approx(0.5))
    separated = association(data, sex, first, everyone)  # no man and 1 of 6 women
    deviance = 2 * (log(1 / 6) + 5 * log(5 / 6) - log(1 / 11) - 10 * log(10 / 11))
    assert (separated.test, separated.note) == ("likelihood ratio", "")
    assert separated.p == pytest.approx(chi2.sf(deviance, 1))
    assert isnan(separated.odds_ratio)
    for missing, among, cause in [
        (~everyone, everyone, "nobody with a value of the predictor is missing"),
        (everyone, everyone, "everyone with a value"),
        (first, ~everyone, "nobody has a value"),
        (first, data.values("sex") == "F", "does not vary"),
    ]:
        found = association(data, sex, missing, among)
        assert isnan(found.p)
        assert cause in found.note


def test_the_table_and_its_shell(trial):
    final, shell = (trial.display(SCREENING, mode) for mode in ("final", "shell"))
    assert header(final)[:2] == [["Score (n=12)"], ["", "Month 1, 1 missing", "Month 2, 3 missing"]]
    assert grid(final)[:1] == [
        ["Sex, Male vs Female", "11", "NE", "0.255", "0.50 (0.03 to 7.99)", "0.624"],
    ]
    assert grid(final)[2][0] == "Arm, Active vs Control"
    assert grid(final)[2][4].startswith("2.50")
    assert "(separation)" in notes(final)
    assert header(shell)[1] == ["", "Month 1, XX missing", "Month 2, XX missing"]
    assert [row[0] for row in grid(shell)] == [row[0] for row in grid(final)]


def test_a_variable_does_not_predict_its_own_being_missing(trial):
    display = trial.display("kind: missingness, outcomes: age, predictors: [age, sex]")
    assert grid(display)[0] == ["Age, per unit", "n/a", "n/a", "n/a"]


def test_the_chart_of_shares_and_of_patterns(trial):
    trial.write("data.csv", DATA.replace("20,15,11", "20,,11"))
    shares = trial.display("kind: missingness_chart, outcomes: [y, age]").body.clusters
    assert [(name, [bar.texts for bar in bars]) for name, bars in shares] == [
        ("Score\nMonth 1", [("33",), ("0",)]),
        ("Score\nMonth 2", [("33",), ("17",)]),
        ("Age", [("17",), ("0",)]),
    ]
    display = trial.display("kind: missingness_chart, outcomes: y, show: patterns")
    [(_, (active, control))] = display.body.clusters
    assert active.heights == pytest.approx([50, 100 / 6, 100 / 6, 100 / 6])
    assert control.heights == pytest.approx([500 / 6, 0, 100 / 6, 0])
    assert "The visits are Month 1 and Month 2." in notes(display)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("kind: missingness, outcomes: z, predictors: age", "'z' is not a variable or outcome"),
        ("kind: missingness, outcomes: y, predictors: ages", "'ages' is not a variable"),
        ("kind: missingness, outcomes: age, predictors: baseline", "has a baseline"),
        ("kind: missingness_chart, outcomes: age, show: patterns", "needs two visits"),
    ],
)
def test_mistakes(trial, options, message):
    assert message in trial.error(displays=f"{{it: {{title: It, {options}}}}}")
