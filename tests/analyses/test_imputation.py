"""The `imputation` method, run through plans."""

import math
from functools import partial

import numpy as np
import pandas as pd
import pytest

from sapreport.analyses.base import analysis_of
from sapreport.analyses.imputation.imputed import Imputed
from sapreport.analyses.imputation.model import ImputationModel
from sapreport.analyses.methods.mmrm import Mmrm
from sapreport.results import Key
from tests.trials import DATA, value
from validation.study.harness import measure
from validation.study.imputation import replicate

VERSUS = "a vs c"


def analyses(options="", parent="ancova, adjust: baseline"):
    return (
        f"{{m: {{outcomes: y, method: {parent}}}, "
        f"mi: {{method: imputation, analysis: m{options and ', '}{options}}}}}"
    )


def effect(run, statistic, visit="v2", level="mar", group=VERSUS):
    return run.results.at(Key("mi", "y", visit, group, level=level))[statistic]


def cohort(size=120):
    """A larger trial, in which `age` predicts the outcome and `grade` its being missing."""
    random = np.random.default_rng(11)
    age, grade = random.normal(50, 8, size).round(), random.choice(["lo", "mid", "hi"], size)
    y = (age[:, None] - 25 + random.normal(0, 3, (size, 3))).clip(0, 50).round(1)
    y[random.random(size) < 0.1, 1] = np.nan
    y[random.random(size) < np.where(grade == "mid", 0.7, 0.05), 2] = np.nan
    table = pd.DataFrame(y, columns=["y_v0", "y_v1", "y_v2"])
    others = {"age": age, "grade": grade, "sex": random.choice(["F", "M"], size)}
    return table.assign(id=range(size), arm=np.resize(["a", "c"], size), **others)


def use(trial, table):
    trial.write("data.csv", table.to_csv(index=False))


def sets(trial, **sections):
    data = trial.data(**sections)
    source = ImputationModel("mi", "y", analysis_of(data.plan, "mi"), data)
    return Imputed(source, source.parent).sets


def test_the_nested_model_recovers_a_planted_effect():
    rows = measure(partial(replicate, icc=0.2, imputations=5), 10)
    for visit in ("first", "last"):
        imputed, alone = rows[f"imputed, {visit} visit"], rows[f"not imputed, {visit} visit"]
        assert len(imputed.draws) == len(alone.draws) == 10
        assert imputed.rate >= 0.8
        assert abs(imputed.bias) < 3 * imputed.se / 10**0.5
        # Imputing without the clusters would take over a tenth off the standard error.
        assert imputed.se / alone.se == pytest.approx(1, abs=0.06)


def test_everyone_is_analysed_and_the_imputed_are_counted(trial):
    run = trial.run(analyses=analyses())
    assert [value(run, "n", "mi", "y", "v2", arm) for arm in ("a", "c", "")] == [6, 6, 12]
    assert [value(run, "n_imputed", "mi", "y", "v2", arm) for arm in ("a", "c", "")] == [2, 1, 3]
    assert value(run, "n_imputations", "mi", "y") == 25
    assert value(run, "n_imputed_analysed", "mi", "y", variable="baseline") == 1


def test_with_nothing_missing_the_estimates_are_the_original_ones(trial):
    use(trial, cohort().dropna())
    run = trial.run(analyses=analyses(parent="mmrm, adjust: baseline"))
    assert value(run, "n_imputations", "mi", "y") == 20
    for statistic in ("estimate", "se"):
        assert effect(run, statistic).value == pytest.approx(
            value(run, statistic, "m", "y", "v2", VERSUS)
        )
    assert effect(run, "riv").value == 0


def test_deltas_go_to_imputed_values_by_visit_and_are_not_clipped(trial):
    scenarios = "{mar: {}, s: {delta: {a: {v1: 600, v2: -300}, c: 60}}}"
    run = trial.run(analyses=analyses(f"bounded: true, scenarios: {scenarios}", "ancova"))
    shifts = [
        effect(run, "estimate", visit, "s").value - effect(run, "estimate", visit).value
        for visit in ("v1", "v2")
    ]
    assert shifts == pytest.approx([600 / 6, -300 * 2 / 6 - 60 / 6])
    assert [effect(run, n, level="s").value for n in ("delta", "delta_second")] == [-300, 60]


def test_with_no_baseline_a_fraction_is_of_the_mean(trial):
    run = trial.run(
        outcomes="{y: {better: higher, visits: follow-up}}",
        analyses=analyses("scenarios: {s: {worse: {a: 0.5}, better: {c: 1}}}", "ancova"),
    )
    found = [effect(run, name, level="s").value for name in ("delta", "delta_second")]
    assert found == pytest.approx([-175 / 18, 175 / 9])


def test_a_mean_change_that_cannot_be_found_gives_no_estimate(trial):
    use(trial, cohort().assign(y_v0=np.nan))
    run = trial.run(analyses=analyses("scenarios: {mar: {}, s: {worse: 1}}", "ancova"))
    assert math.isfinite(effect(run, "estimate").value)
    assert "mean change" in effect(run, "estimate", level="s").note


def test_a_transformed_outcome_is_imputed_and_shifted_on_that_scale(trial):
    table, options = cohort(), "imputations: 5, scenarios: {s: {delta: {a: -9}}}"
    use(trial, table)
    run = trial.run(analyses=analyses(options, "ancova, adjust: baseline, transform: {y: sqrt}"))
    use(trial, table.assign(**{name: table[name] ** 0.5 for name in ("y_v0", "y_v1", "y_v2")}))
    by_hand = trial.run(analyses=analyses(options))
    for name in ("estimate", "se"):
        assert effect(run, name, level="s").value == pytest.approx(
            effect(by_hand, name, level="s").value
        )


def test_bounded_draws_stay_in_range_and_others_need_not(trial):
    outcomes = "{y: {range: [11, 33]}}"
    free = sets(trial, outcomes=outcomes, analyses=analyses("imputations: 200"))
    bounded = sets(trial, outcomes=outcomes, analyses=analyses("imputations: 200, bounded: true"))
    assert free.min() < 11
    assert 11 <= bounded.min() <= bounded.max() <= 33
    assert (bounded == 11).sum() == 200  # one value was observed there, and none is piled there


def test_auxiliary_variables_are_chosen_by_either_correlation_and_imputed(trial):
    table = cohort()
    table.loc[:5, "age"], table.loc[4:9, "grade"] = np.nan, None
    use(trial, table)
    variables = "{age: {}, sex: {levels: [F, M]}, grade: {levels: [lo, mid, hi]}}"
    options = "cycles: 2, auxiliary: {candidates: [age, sex, grade], ordered: grade}"
    run = trial.run(variables=variables, analyses=analyses(options, "ancova"))
    names = ("age", "sex", "grade")
    assert [value(run, "included", "mi", "y", variable=name) for name in names] == [1, 0, 1]
    assert value(run, "r_values", "mi", "y", variable="age") == pytest.approx(
        table[["y_v1", "y_v2"]].corrwith(table["age"]).max()
    )
    incomplete = table.isna().any(axis=1).sum()
    assert value(run, "n_imputations", "mi", "y") == math.ceil(incomplete / 1.2)
    plain = trial.run(variables=variables, analyses=analyses("", "ancova"))
    assert effect(run, "fmi", "v1").value < effect(plain, "fmi", "v1").value / 1.5


def test_results_follow_the_seed_and_not_the_order_of_rows(trial):
    first = list(trial.run(analyses=analyses()).results)
    assert first != list(trial.run(analyses=analyses(), seed="2").results)
    header, *rows = DATA.splitlines()
    trial.write("data.csv", "\n".join([header, *reversed(rows)]))
    assert repr(first) == repr(list(trial.run(analyses=analyses()).results))


@pytest.mark.parametrize("by_arm", ["true", "false"])
def test_an_arm_with_nobody_at_a_visit_is_not_imputed_there(trial, by_arm):
    table = cohort().assign(arm=np.resize(["a", "b", "c"], 120))
    use(trial, table.assign(y_v2=table["y_v2"].where(table["arm"] != "b")))
    run = trial.run(
        arms="{column: arm, levels: [a, b, c]}",
        analyses=analyses(f"by_arm: {by_arm}, imputations: 4", "mmrm"),
    )
    assert effect(run, "estimate", group="a vs b").note == "nobody in b has this outcome at Month 2"
    assert math.isfinite(effect(run, "estimate").value)
    assert math.isfinite(effect(run, "estimate", "v1", group="a vs b").value)
    assert [value(run, name, "mi", "y", "v2", "b") for name in ("n", "n_imputed")] == [0, 0]


def test_too_few_values_to_impute_from_give_no_estimate(trial):
    run = trial.run(analyses=analyses("by_arm: true", "ancova, adjust: [baseline, age]"))
    assert effect(run, "estimate").note == (
        "there are too few observed values when imputing the outcome at Month 2 in Active"
    )
    assert any("too few observed" in warning for warning in run.warnings)


@pytest.fixture
def third_set_fails(monkeypatch):
    fit, refits = Mmrm.fit, []

    def failing(self, fitting, covariates):
        refits.extend([fitting] * (fitting.values is not None))
        if len(refits) == 3:
            fitting.fail("the model did not converge", fitting.visits)
        else:
            fit(self, fitting, covariates)

    monkeypatch.setattr(Mmrm, "fit", failing)


@pytest.mark.usefixtures("third_set_fails")
def test_one_failed_set_takes_all_down_the_ladder(trial):
    run = trial.run(analyses=analyses(parent="mmrm, adjust: baseline, fallback: ancova"))
    assert [value(run, "fallback_step", name, "y") for name in ("m", "mi")] == [0, 1]
    assert effect(run, "se") == effect(trial.run(analyses=analyses()), "se")
    assert any("in an imputed set. Estimates are from fallback 1" in w for w in run.warnings)


@pytest.mark.usefixtures("third_set_fails")
def test_one_failed_set_with_no_ladder_gives_no_estimate(trial):
    run = trial.run(analyses=analyses(parent="mmrm"))
    assert effect(run, "estimate").note == "the model did not converge in an imputed set"


def test_too_few_imputations_are_warned_of(trial):
    table = cohort()
    use(trial, table.assign(y_v2=table["y_v2"].where(table["id"] < 30)))
    for options, expected in (("imputations: 5", True), ("", False)):
        warnings = trial.run(analyses=analyses(options)).warnings
        assert any("Monte Carlo" in warning for warning in warnings) == expected


def test_a_trial_with_no_visits(trial):
    use(trial, cohort().rename(columns={"y_v2": "y"}))
    run = trial.run(visits=None, analyses=analyses("imputations: 200", "ancova, adjust: age"))
    assert effect(run, "estimate", "").value == pytest.approx(
        value(run, "estimate", "m", "y", "", VERSUS),
        abs=4 * effect(run, "mc_error_estimate", "").value,
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("scenarios: {s: {delta: {b: 1}}}", "'b' is not an arm"),
        ("scenarios: {s: {delta: {a: much}}}", "expected a number"),
        ("scenarios: {s: {delta: {a: {v0: 1}}}}", "'v0' is not a follow-up visit"),
        ("scenarios: {s: {delta: {a: {v1: 1}}}}", "no amount for 'v2'"),
        ("scenarios: {s: {worse: 1, better: {c: 1}}}", "'c' is shifted twice"),
        ("scenarios: {s: {worse: -1}}", "greater than or equal to 0"),
        ("scenarios: {s: {worse: 1}}", "'y' has no direction"),
        ("bounded: true", "'y' has no `range`"),
        ("auxiliary: [agee]", "Did you mean 'age'"),
        ("auxiliary: {include: age, candidates: age}", "also in `include`"),
        ("auxiliary: {include: age, ordered: age}", "this needs categorical"),
        ("auxiliary: {include: age, threshold: 0.3}", "chooses among `candidates`"),
        ("imputations: 2", "greater than or equal to 3"),
    ],
)
def test_mistakes(trial, options, message):
    assert message in trial.error(outcomes="{y: {}}", analyses=analyses(options))
