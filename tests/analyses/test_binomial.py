import numpy as np
import pytest

from sapreport.results import Key
from tests import references
from tests.trials import notes, value
from validation.agreement.binary import ADJUSTED
from validation.agreement.binary import COUNTS as MODELS
from validation.agreement.binary import binomial_sections as sections


def write(trial, data, most=1):
    counts = data.filter(regex=r"_v\d").columns
    data[counts] = data[counts] * most / 30
    trial.write("data.csv", data.to_csv(index=False))


def test_one_visit_gives_a_difference_of_means_with_its_robust_error(trial):
    write(trial, data := references.data("binomial"))
    run = trial.run(**sections(1, {"m": "outcomes: days, visits: v1"}))
    high, low = (data.days_v1[data.arm == arm].dropna() for arm in ("high", "low"))
    se = np.sqrt(sum(each.var(ddof=0) / len(each) for each in (high, low)))
    key = ("m", "days", "v1", "high vs low")
    assert value(run, "estimate", *key) == pytest.approx(high.mean() - low.mean())
    assert value(run, "se", *key) == pytest.approx(se)


def at_the_floor(data):
    """A line through the baseline would pass below 0."""
    for visit in ("days_v1", "days_v2", "days_v3"):
        data[visit] = data[visit].mask(data.days_v0 < 14, 0)


def nobody_uses(data):
    data.loc[data.arm == "high", "days_v2"] = 0


def one_left(data):
    data.loc[data.dropna().query("arm == 'high'").index[0], "id"] = 0
    data.loc[(data.arm == "high") & (data.id > 0), "days_v3"] = np.nan


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (at_the_floor, "its fitted proportions do not stay between 0 and 1"),
        (nobody_uses, "its fitted proportions do not stay between 0 and 1"),
        (one_left, "an arm has one participant at a visit"),
    ],
)
def test_it_falls_back_to_the_linear_model_of_the_proportion(trial, change, cause):
    change(data := references.data("binomial"))
    write(trial, data, 30)
    options = f"outcomes: days, {ADJUSTED}"
    plan = sections(30, {"m": options}, linear=f"{{method: mmrm, effect_size: true, {options}}}")
    run = trial.run(displays="{it: {kind: effects, title: It, analysis: m}}", **plan)
    key = ("days", "v3", "high vs control")
    for statistic, unit in {"estimate": 30, "se": 30, "df": 1, "d": 1}.items():
        linear = value(run, statistic, "linear", *key)
        assert value(run, statistic, "m", *key) == pytest.approx(linear / unit, rel=1e-5)
    assert f"The binomial model could not be fitted, as {cause}" in notes(run.report.displays[0])
    assert any("from a linear mixed model" in warning for warning in run.warnings)


def test_an_empty_cell_spoils_only_its_own_comparisons(trial):
    data = references.data("binomial")
    data.loc[data.arm == "high", "days_v3"] = np.nan
    write(trial, data)
    run = trial.run(**sections(1, {"m": MODELS["three"]}))
    assert "nobody in high" in run.results.at(Key("m", "days", "v3", "high vs low"))["p"].note
    assert value(run, "df", "m", "days", "v3", "low vs control") == np.inf


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("out_of: 30", "give 'y' `range: [0, 30]` if it is a count"),
        ("out_of: {z: 50}", "there is no number for 'y'"),
        ("out_of: 0", "greater than or equal to 1"),
        ("out_of: 50, transform: {y: log}", "takes the proportion as it is"),
        ("out_of: {y: 50}, fallback: ancova", "falls back to a linear model by itself"),
    ],
)
def test_mistakes_in_options(trial, options, message):
    assert message in trial.error(analyses=f"{{m: {{method: binomial, outcomes: y, {options}}}}}")
