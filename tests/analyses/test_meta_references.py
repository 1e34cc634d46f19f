"""Meta-analysis and moderators against lme4, lmerTest, metafor and glmnet."""

import numpy as np
import pytest

from sapreport.analyses.methods.moderators import carried_forward
from sapreport.results import Key
from sapreport.stats.meta import lasso
from sapreport.stats.meta.one_stage import Pool
from sapreport.stats.meta.two_stage import pool_estimates
from tests import references
from tests.analyses import meta_coverage
from tests.trials import Trial

VERSUS = "intervention vs control"


def trial_of(case, folder):
    trial = Trial(folder)
    references.data(case).to_csv(folder / "data.csv", index=False)
    return trial


@pytest.fixture(scope="module")
def twelve(tmp_path_factory):
    shared = "outcomes: [disability], trial: trial, adjust: [baseline]"
    return trial_of("ipd-meta", tmp_path_factory.mktemp("twelve")).run(
        arms="{levels: [intervention, control]}",
        visits="{0: {baseline: true}, 3: Month 3}",
        variables="{trial: {type: text}, age: Age}",
        outcomes="{disability: Disability}",
        analyses=f"""{{f: {{method: meta_analysis, {shared}}},
            hk: {{method: meta_analysis, hartung_knapp: true, {shared}}},
            p: {{method: prognostic, candidates: [baseline], {shared}}},
            m: {{method: moderators, candidates: [age], {shared}}}}}""",
    )


def ours(row):
    """Where a row of the reference is among our results, if a plan can ask for it."""
    renamed = {"reml_loglik": "loglik", "intercept_treat_covariance": "covariance"}
    statistic = renamed.get(row.statistic, row.statistic)
    if row.variable == "treat:age_between" and statistic in ("estimate", "se"):
        return "m", "age", "", {"estimate": "between", "se": "between_se"}[statistic]
    place = {
        ("one_stage", "treat"): ("f", "", ""),
        ("one_stage", ""): ("f", "", ""),
        ("one_stage", "baseline"): ("p", "baseline", ""),
        ("one_stage_interaction", "treat:age_within"): ("m", "age", ""),
        ("two_stage", "treat"): ("f", "", row.level or "two_stage"),
        ("two_stage_hartung_knapp", "treat"): ("hk", "", "two_stage"),
    }.get((row.analysis, row.variable))
    return (*place, statistic) if place and statistic != "i2_from_q" else None


def test_twelve_trials(twelve):
    rows = [row for row in references.expected("ipd-meta").itertuples() if ours(row)]
    assert len(rows) == 78
    for row in rows:
        name, variable, level, statistic = ours(row)
        found = twelve.results.at(Key(name, "disability", "3", VERSUS, variable, level))[statistic]
        tolerance = {"rel": 1e-7 if row.level else 1e-4, "abs": 0}
        if statistic == "loglik":
            tolerance = {"abs": 1e-4}
        elif statistic in ("df", "p") and row.analysis.startswith("one"):
            tolerance = {"rel": 1e-2, "abs": 0}
        assert found.value == pytest.approx(row.value, **tolerance), row


def test_a_variance_of_zero_between_trials():
    table = references.expected("ipd-meta").query("analysis == 'two_stage_interaction'")
    table = table.pivot(index="level", columns="statistic", values="value")
    own, pooled = table.drop(""), table.loc[""]
    found = pool_estimates(own.estimate.to_numpy(), own.se.to_numpy())
    assert (found.effect.estimate, found.effect.se, found.q, found.tau2) == pytest.approx(
        (pooled.estimate, pooled.se, pooled.q, pooled.tau2), abs=1e-7
    )


@pytest.mark.parametrize("outcome", ["y", "good"])
def test_logistic_models_categories_and_curves(tmp_path, outcome):
    shared = f"outcomes: [{outcome}], trial: trial, adjust: [y]"
    sections = {
        "visits": "{0: {baseline: true}, 1: Month 1}",
        "variables": "{trial: {type: text}, age: A, weeks: W, work: {levels: [full, part, none]}}",
        "outcomes": "{y: Score, good: {levels: [0, 1], visits: follow-up}}",
        "analyses": f"""{{meta: {{method: meta_analysis, {shared}}},
            prognostic: {{method: prognostic, candidates: [work], {shared}}},
            moderators: {{method: moderators, candidates: [age, work], always: weeks,
                {shared}}}}}""",
    }
    trial = trial_of("ipd-moderators", tmp_path)
    results = trial.run(**sections).results
    rows = references.expected("ipd-moderators").query("outcome == @outcome & analysis != 'lasso'")
    for row in rows.itertuples(index=False):
        assert results.at(Key(*row[:6]))[row.statistic].value == pytest.approx(row.value, 1e-3), row
    assert rows.query("analysis == 'moderators' & variable == 'work'").value.iloc[-1] > 0.2
    forward = carried_forward(trial.data(**sections), "moderators", outcome, "1", ("a", "c"))
    assert forward == ("age", "weeks")
    assert forward == tuple(
        r.key.variable for r in results if r.statistic == "forward" and r.value and not r.key.level
    )


@pytest.mark.parametrize("outcome", ["y", "good"])
def test_lasso(outcome, monkeypatch):
    data = references.data("ipd-moderators")
    rows = references.expected("ipd-moderators").query("outcome == @outcome & analysis == 'lasso'")
    penalty, *expected = rows.value
    pool = Pool(
        data[f"{outcome}_1"].to_numpy(float),
        (data.arm == "a").to_numpy(int),
        data.trial.factorize()[0],
        data[["y_0"]].to_numpy(),
        binary=outcome == "good",
    )
    if pool.binary:
        monkeypatch.setattr(lasso, "_cross_validated", lambda *_: penalty)
    columns = np.column_stack([data.age, data.weeks, data.work == "part", data.work == "none"])
    found = lasso.shrink_interactions(pool, pool.within(columns), (data.index.to_numpy() + 1) % 10)
    assert found.penalty == pytest.approx(penalty, rel=1e-5)
    assert found.coefficients == pytest.approx(expected, rel=1e-5)


def test_the_pooled_interval_covers():
    assert 0.89 <= meta_coverage.coverage(100, 12, 0.2, two_stage=False)[0] < 1


def test_the_screen_keeps_its_level_after_choosing_a_curve():
    assert 0.11 <= meta_coverage.false_positives(100, "curved", size=60) <= 0.29
