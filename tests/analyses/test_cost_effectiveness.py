"""The `cost_effectiveness` method and its displays."""

from functools import partial

import numpy as np
import pytest

from sapreport.analyses.economics.values import analysed_values
from sapreport.results import Key
from sapreport.stats.two_equations import JointEffect, pooled_covariance, pooled_sum
from tests import references
from tests.trials import grid, header, notes, value
from validation.agreement.economics import ADJUSTED, KEY, PLAN
from validation.study.economics import planned, replicate, simulate
from validation.study.harness import analyse, measure

DATA = references.data("economics")
EXPECTED = references.expected("economics")
TABLE = "kind: cost_effectiveness, analysis: e"


def sections(trial, options="", data=DATA, **others):
    trial.write("data.csv", data.to_csv(index=False))
    analyses = f"{{e: {{method: cost_effectiveness, outcomes: nmb, {options}}}}}"
    return PLAN | {"analyses": analyses} | others


def without(columns, *trials):
    data = DATA.copy()
    data.loc[data.trial.isin(trials), columns] = np.nan
    return data


def test_rubins_rules_include_the_covariance():
    within, df = np.array([[4.0, 1], [1, 2]]), np.array([50.0, 50])
    sets = [JointEffect(np.array(each), within, df) for each in ([0.0, 3], [3.0, 0], [6.0, 0])]
    assert pooled_covariance(sets) == pytest.approx(np.array([[16, -5], [-5, 6]]))
    net = pooled_sum(sets, -1, 2)
    assert (net.estimate, net.se**2) == pytest.approx((-1, 16 + 4 * 6 + 4 * 5))


def test_imputation_recovers_planted_increments():
    for figures in measure(partial(replicate, "impute: matching, imputations: 5"), 40).values():
        assert len(figures.draws) == 40
        assert abs(figures.bias) < 3 * figures.bias_error
        assert 0.75 < figures.se / figures.sd < 1.33
        assert figures.rate >= 0.875


@pytest.mark.parametrize("options", ["impute: matching", "impute: truncated, by_arm: true"])
def test_imputation_respects_bounds_deaths_and_what_was_collected(options):
    data = simulate(planned(f"{options}, imputations: 4"), 1, trials=3, size=80, uncosted=1)
    raw = data.raw.values
    raw["u", "v1"][160:] = np.nan
    raw["died", ""][[80, 82]] = 73, 73 + 292e-6
    for who in (80, 82):
        raw["u", "v0"][who], raw["u", "v1"][who], raw["u", "v2"][who] = 0.5, 0.5, np.nan
        raw["care", "v1"][who], raw["care", "v2"][who] = 10, np.nan
    values = analysed_values(data, "e")
    assert list(values.analysed) == [False] * 80 + [True] * 160
    assert list(values.left_out) == ["T1"]
    cost, qalys = values.cost[:, 80:], values.qalys[:, 80:]
    assert (cost >= 400 * (data.arm[80:] == "a")).all()
    assert ((qalys >= -0.594) & (qalys <= 1)).all()
    assert values.qalys[:, [80, 82]] == pytest.approx(np.tile([0.05, 0.1], (4, 1)), abs=1e-6)
    assert values.cost[:, [80, 82]] == pytest.approx(np.full((4, 2), 10), abs=0.01)
    complete = ~np.isnan(data.values("nmb"))
    assert complete[160:].any()
    assert np.allclose(values.net_benefit[:, complete], data.values("nmb")[complete])
    assert list(values.imputed) == list(values.analysed & ~complete)
    assert values.mean().net_benefit[0, 80:] == pytest.approx((30000 * qalys - cost).mean(axis=0))


def test_predicted_costs_carry_their_uncertainty():
    plan = planned("cost_model: {min_r2: 0}")
    data = simulate(plan, 1, trials=12, size=150, uncosted=8)
    values, key = analysed_values(data, "e"), Key(*KEY, "cost")
    assert list(values.predicted[:1200]) == list(~np.isnan(data.values("q")[:1200]))
    assert (values.cost[:, values.predicted] >= 0).all()
    alone = analyse(simulate(planned(""), 1, trials=12, size=150, uncosted=8))
    # Three times the participants would give 0.58 of the error, if predictions were data.
    assert analyse(data).at(key)["se"].value > 0.9 * alone.at(key)["se"].value


@pytest.mark.parametrize(
    ("min_r2", "uncosted", "said", "trials"),
    [
        (0.05, ["T1"], "predicted by the cost model, not observed, in T1.", "T1 (n="),
        (0.9, ["T1"], "not used, as it did not predict well enough", "T2 (n="),
        (0.05, ["T1", "T2", "T3"], "not used, as fewer than 3 trials", "T4 (n="),
        (0.05, [], "was not needed", "T1 (n="),
    ],
)
def test_the_table_says_whether_the_cost_model_was_used(trial, min_r2, uncosted, said, trials):
    data = without(["gp_v1", "gp_v2"], *uncosted)
    options = f"imputations: 3, cost_model: {{min_r2: {min_r2}, predictors: age}}"
    text = notes(trial.display(TABLE, **sections(trial, options, data)))
    assert said in text
    assert f"Trials analysed: {trials}" in text
    assert ("costs were not collected to the horizon: T1" in text) == ("not used" in said)


def test_an_arm_that_no_costed_trial_has_is_not_predicted(trial):
    data = without(["gp_v1", "gp_v2"], "T1")
    data.loc[:9, "arm"] = "b"
    options = "imputations: 3, contrasts: b vs c, cost_model: {min_r2: 0}"
    table = trial.display(TABLE, **sections(trial, options, data, arms="{levels: [a, b, c]}"))
    assert "Costs cannot be predicted for b" in notes(table)
    assert grid(table)[1][3] == "NE"


def test_a_trial_that_cannot_be_imputed_is_left_out(trial):
    data = DATA.copy()
    data.loc[3:39, "u_v2"] = np.nan
    table = trial.display(TABLE, **sections(trial, "impute: matching, imputations: 3", data))
    assert "imputation failed, because there are too few observed values: T1." in notes(table)
    assert grid(table)[0][1:3] == ["130", "130"]


def test_the_table_of_one_trial_matches_its_shell(trial):
    plan = sections(trial, "thresholds: 20000", economics="{currency: €}")
    shell, final = (trial.display(TABLE, mode, **plan) for mode in ("shell", "final"))
    assert header(shell) == header(final)
    assert [row[0] for row in grid(shell)] == [row[0] for row in grid(final)]
    means = (40 * (DATA.gp_v1 + DATA.gp_v2))[DATA.u_v2.notna()].groupby(DATA.arm).mean()
    assert grid(final)[1][0] == "Cost, €"
    assert grid(final)[1][3].startswith(f"{500 + means.a - means.c:.0f} (")
    assert grid(final)[-2][0] == "Probability cost-effective at €20,000"
    assert "rial" not in notes(final)


@pytest.mark.parametrize(
    ("priced", "pair", "cell", "said"),
    [
        ("c", "a vs c", "Dominant", "cost less and to gain more"),
        ("c", "c vs a", "Dominated", "cost more and to gain fewer"),
        ("a", "c vs a", None, "saving for each QALY forgone"),
    ],
)
def test_the_icer_is_in_words_where_a_ratio_would_mislead(trial, priced, pair, cell, said):
    outcomes = PLAN["outcomes"].replace("a: 500", f"{priced}: 500")
    plan = sections(trial, f"{ADJUSTED}, contrasts: {pair}", outcomes=outcomes)
    table = trial.display(TABLE, **plan)
    [ratio] = EXPECTED[EXPECTED.variable == "icer"].value
    assert grid(table)[5][3] == (cell or f"{ratio:.0f}")
    assert said in notes(table)


FIGURES = """{p: {kind: cost_effectiveness_plane, title: P, analysis: e},
    c: {kind: acceptability_curve, title: C, analysis: e}}"""


def test_the_plane_and_the_curve(trial):
    run = trial.run(**sections(trial, ADJUSTED, displays=FIGURES))
    plane, curve = (each.body for each in run.report.displays)
    known = EXPECTED.set_index(["variable", "level", "statistic"]).value
    centre, se = ([known[v, "", s] for v in ("qalys", "cost")] for s in ("estimate", "se"))
    r = known["plane", "", "correlation"]

    def distances(pairs):
        x, y = ((np.array(pairs.points) - centre) / se).T
        return np.sqrt((x**2 - 2 * r * x * y + y**2) / (1 - r**2)) / known["plane", "", "radius"]

    assert distances(plane.curves[0]) == pytest.approx(1)
    assert 0.92 < (distances(plane.points[0]) < 1).mean() < 0.98
    assert plane.references[0].slope == 30000
    chance = known["acceptability", "10000", "percent_cost_effective"]
    assert dict(curve.curves[0].points)[10000] == pytest.approx(chance)


@pytest.mark.parametrize("options", ["", "impute: matching, by_arm: true"])
@pytest.mark.parametrize(
    "data",
    [
        DATA[:2],
        DATA[DATA.arm == "a"][:20],
        DATA[:40].assign(gp_v1=0, gp_v2=0),
        DATA[:40].assign(u_v2=np.nan),
    ],
    ids=["two people", "one arm", "no variation", "no last visit"],
)
def test_what_cannot_be_estimated_is_said_so(trial, options, data):
    run = trial.run(**sections(trial, options, data, displays=FIGURES, economics=None))
    assert np.isnan(value(run, "estimate", *KEY))
    assert all("is not estimable: " in notes(each) for each in run.report.displays)


@pytest.mark.parametrize(
    ("options", "others", "message"),
    [
        ("trial: study", {"economics": None}, "Put `trial: study` under `economics`"),
        ("cost_model: {min_r2: 0.1}", {"economics": None}, "needs several trials"),
        ("adjust_cost: study", {}, "always allows for the trial"),
        ("adjust_qalys: gp", {}, "not measured at baseline"),
        ("by_arm: true", {}, "Add `impute`"),
        ("", {"analyses": "{e: {method: cost_effectiveness, outcomes: q}}"}, "`net_benefit`"),
        ("contrasts: [a vs c, c vs a]", {"displays": FIGURES}, "shows one comparison"),
    ],
)
def test_mistakes_in_the_plan(trial, options, others, message):
    assert message in trial.error(mode="shell", **sections(trial, options, **others))


def test_totals_read_from_the_data_on_any_scale(trial):
    data = DATA.assign(cost=40 * (DATA.gp_v1 + DATA.gp_v2), q=DATA.u_v2)
    plan = {
        "variables": "{study: {type: text, column: trial}, cost: Cost, q: QALYs}",
        "outcomes": "{nmb: {net_benefit: {cost: cost, qalys: q}}}",
    }
    errors = []
    for scale in (1, 1e9):
        scaled = data.assign(cost=data.cost * scale, q=data.q / scale)
        run = trial.run(**sections(trial, "impute: matching, imputations: 3", scaled, **plan))
        assert value(run, "n", *KEY) == 300
        errors.append(value(run, "se", *KEY, "cost") / scale)
    assert errors[0] == pytest.approx(errors[1])
