"""Blank items drawn from others' forms, and scores from a file of weights."""

from math import nan

import numpy as np
import pytest

from sapreport.derive.forms import catalogue_instrument, score_instrument
from sapreport.simulation.files import write_simulated
from sapreport.stats.imputation.matching import matched_donors
from tests.derive.forms import read_forms, sections

IMPUTE = "all: {impute: under 30%}"


def test_a_blank_takes_the_answer_of_people_like_them_up_to_the_limit(trial):
    others = ["1111119", "5555550"] * 6
    forms = ["111111.", "555555.", "1111.1.", "111..1.", "." * 7, *others]
    values = read_forms(trial, "pdi", forms, ["total"], IMPUTE).values("total")
    assert values[:7] == pytest.approx([15, 30, 15, nan, nan, 15, 30], nan_ok=True)
    run = trial.run(**sections("pdi", ["total"], IMPUTE))
    assert "3 of 15 for 'total'" in str(run.warnings)
    assert "do not include the uncertainty" in str(run.report.passages["methods"])


def test_three_of_ten_is_not_under_30_per_cent(trial):
    forms = ["..33333333", "...3333333", *["3" * 10] * 10]
    values = read_forms(trial, "pseq", forms, ["total"], IMPUTE).values("total")
    assert values[:2] == pytest.approx([30, nan], nan_ok=True)


def test_an_instruments_own_rule_comes_first(trial):
    forms = ["111111111.", *["1111111115"] * 12]
    assert read_forms(trial, "odi", forms, ["total"], IMPUTE).values("total")[0] == 20


def test_a_wholly_blank_scale_and_a_single_item_are_not_imputed(trial):
    data = read_forms(trial, "mcgill", ["1" * 11 + "....", *["1" * 15] * 10], ["affective"], IMPUTE)
    assert np.isnan(data.values("affective")[0])
    data = read_forms(trial, "eq5d3l", ["1232.", *["12321"] * 10], ["utility", "anxiety"], IMPUTE)
    assert [data.values(s)[0] for s in ("utility", "anxiety")] == pytest.approx(
        [0.329, nan], nan_ok=True
    )


def test_donors_are_from_the_same_trial_and_there_must_be_ten(trial):
    rows = [
        f"{name}{at:02},a,{name},1,1,1,1,1,1,{last if at else ''}\n"
        for name, last, donors in (("A", 0, 10), ("B", 9, 10), ("C", 5, 9))
        for at in range(donors + 1)
    ]
    trial.write("data.csv", "id,arm,trial,q1,q2,q3,q4,q5,q6,q7\n" + "".join(rows))
    plan = sections("pdi", ["total"], "all: {impute: {max_missing: 1, trial: trial}}")
    values = trial.data(**plan | {"variables": "{trial: {type: text}}"}).values("total")
    assert values[::11] == pytest.approx([6, 15, nan], nan_ok=True)


def test_imputation_is_seeded_and_mends_the_bias_of_pro_rating():
    random = np.random.default_rng(3)
    odds = random.normal(size=(1500, 1)) + np.linspace(2, -2, 24)
    ticks = 1.0 * (random.logistic(size=odds.shape) < odds)
    items = {at + 1: ticks[:, at].copy() for at in range(24)}
    for item in range(19, 25):  # the rarest answers
        items[item][:500] = nan
    rules = catalogue_instrument("rmdq", impute="under 30%")
    imputed, again, other = (score_instrument(rules, items, seed)["total"] for seed in (1, 1, 2))
    pro_rated = score_instrument(catalogue_instrument("rmdq", max_missing=7), items)["total"]
    assert list(imputed) == list(again) != list(other)
    assert abs(np.mean((imputed - ticks.sum(axis=1))[:500])) < 0.15  # three standard errors
    assert np.mean((pro_rated - ticks.sum(axis=1))[:500]) > 2


def test_every_tied_donor_may_be_chosen():
    y = np.append(np.arange(30.0), nan)
    donors = matched_donors(y, np.zeros((31, 1)), 600, np.random.default_rng(1))
    assert set(donors.ravel()) == set(range(30))


def test_a_faulty_imputation_rule_is_reported(trial):
    for rules, message in (
        ("all: {impute: few}", "'few' is not a number or share"),
        ("pdi: {impute: {max_missing: 1, trial: study}}", "'study' is not a variable"),
    ):
        assert message in trial.error(**sections("pdi", ["total"], rules))


def weighted(questionnaire, **constants):
    each = [
        f"{name}: {{weights: {{questionnaire: {questionnaire}, file: w.csv, column: {name}, "
        f"constant: {constant}}}}}"
        for name, constant in constants.items()
    ]
    return sections(questionnaire, [], "") | {"outcomes": f"{{{', '.join(each)}}}"}


TWO_ITEMS = weighted("two", pcs=50) | {
    "instruments": "{two: {name: Two, items: [{names: [1, 2], codes: [1, 2]}], scores: {}}}"
}
WEIGHTS = "question,response,pcs\n1,1,0\n1,2,-3.5\n2,2,1\n2,1,-2\n"


def test_weights_are_added_to_the_constant_and_hashed(trial):
    trial.write("data.csv", "id,arm,q1,q2\n1,a,1,2\n2,a,2,1\n3,a,1,\n")
    trial.write("w.csv", WEIGHTS)
    assert trial.data(**TWO_ITEMS).values("pcs") == pytest.approx([51, 44.5, nan], nan_ok=True)
    assert "w.csv" in trial.run(**TWO_ITEMS).inputs
    for text, message in (
        (WEIGHTS.replace("2,1,-2\n", ""), "no row for question 2, response 1"),
        (WEIGHTS + "2,1,4\n", "is also in row 5"),
        (WEIGHTS + "2,3,4\n", "is not an answer of the questionnaire"),
        (WEIGHTS.replace("-3.5", "x"), "'x' is not a number"),
    ):
        trial.write("w.csv", text)
        assert message in trial.error(**TWO_ITEMS)


def test_simulated_weights_give_the_planned_means_and_are_refused_with_real_people(trial):
    settings = "{participants: 600, variables: {pcs: {mean: 36, sd: 8}, mcs: {mean: 47, sd: 8}}}"
    plan = weighted("sf12", pcs=55, mcs=60) | {"simulation": settings}
    (trial.folder / "data.csv").unlink()
    write_simulated(trial.plan(**plan), trial.folder, 1)
    data = trial.data(**plan)
    assert [np.nanmean(data.values(s)) for s in ("pcs", "mcs")] == pytest.approx([36, 47], abs=1)
    assert "synthetic stand-in for w.csv" in str(trial.run(**plan).warnings)
    trial.write("data.csv", (trial.folder / "data.csv").read_text().replace("SIMULATED-", "P"))
    assert "the participants are not simulated" in trial.error(**plan)
