"""The draws, fits and pooling behind multiple imputation."""

import math

import numpy as np
import pytest
from scipy import stats

from sapreport.stats.imputation import Variable, impute, pool
from sapreport.stats.imputation.categorical import Multinomial
from sapreport.stats.imputation.correlation import correlation
from sapreport.stats.imputation.linear import truncated_normal
from sapreport.stats.inference import Estimate, NotConverged, NotEstimable
from tests import references

MODELS = "imputation-models"


def streams(count):
    return [np.random.default_rng([7, index]) for index in range(count)]


def hide(values, where):
    return np.where(where, np.nan, values)


def test_identical_sets_pool_to_themselves():
    pooled = pool([Estimate(0.1, 2, math.inf)] * 3)
    assert (pooled.effect.se, pooled.effect.df, pooled.fmi) == (2, math.inf, 0)


def test_a_constant_has_no_correlation():
    assert math.isnan(correlation(Variable(np.arange(120.0)), np.ones(120)))


def test_linear_draws_follow_the_t_predictive_distribution():
    x = np.array([0, 1, 2, 3, 4, 5, 6, 12.0])
    y = np.array([1, 3, 2, 6, 4, 7, 9, np.nan])
    predictors = np.column_stack([x, 2 * x + 1, np.full(8, 0.1)])
    draws = impute([Variable(y)], predictors, streams(3000))[:, -1, 0]
    # By hand: the mean is 32/7, the slope 34/28, and the residual sum of squares 59/7.
    scale = math.sqrt(59 / 7 / 5 * (1 + 1 / 7 + 81 / 28))
    assert stats.kstest(draws, stats.t(5, 32 / 7 + 9 * 34 / 28, scale).cdf).pvalue > 0.01


def test_cluster_draws_follow_the_posterior_found_by_dense_quadrature():
    random = np.random.default_rng(3)
    cluster = np.array([*np.repeat(np.arange(5), 5), *[-1] * 8, 0, 9, -1])
    x = random.normal(size=36)
    y = x + random.normal(size=36) + np.where(cluster < 0, 0, np.cos(2 * cluster))
    y[33:] = np.nan
    design = np.column_stack([np.ones(36), x])
    together = (cluster[:, None] == cluster) & (cluster >= 0)
    logs, means, scales = [], [], []
    for angle in np.linspace(0.001, 1.56, 300):
        v = np.eye(36) + np.tan(angle) ** 2 * together
        inverse = np.linalg.inv(v[:33, :33])
        information = design[:33].T @ inverse @ design[:33]
        beta = np.linalg.solve(information, design[:33].T @ inverse @ y[:33])
        residuals, gain = y[:33] - design[:33] @ beta, v[33:, :33] @ inverse
        squares, lever = residuals @ inverse @ residuals, design[33:] - gain @ design[:33]
        spread = v[33:, 33:] - gain @ v[:33, 33:] + lever @ np.linalg.solve(information, lever.T)
        logs.append(np.log(np.linalg.det(inverse) / np.linalg.det(information) / squares**31) / 2)
        means.append(design[33:] @ beta + gain @ residuals)
        scales.append(np.sqrt(np.diag(spread) * squares / 31))
    weights = np.exp(logs) / np.exp(logs).sum()
    sets = impute([Variable(y, clustered=True)], x[:, None], streams(1500), cluster=cluster)
    shares = stats.t.cdf(sets[:, 33:, :], 31, np.transpose(means), np.transpose(scales)) @ weights
    assert stats.kstest(shares, "uniform").pvalue.min() > 0.01


@pytest.mark.parametrize("bounds", [(0, 10), (0, np.inf), (-np.inf, 10)])
@pytest.mark.parametrize("mean", [-200.0, -1.0, 4.0, 300.0])
def test_truncated_quantiles_agree_with_scipy(mean, bounds):
    shares = np.array([0.001, 0.3, 0.999])
    expected = stats.truncnorm.ppf(shares, *((b - mean) / 2 for b in bounds), mean, 2)
    found = truncated_normal(np.full(3, mean), np.array(2.0), bounds, shares)
    assert found == pytest.approx(expected, abs=1e-8)


def mixed_variables(scale=1.0):
    data = references.data(MODELS)
    gone = np.random.default_rng(1).random((4, 120)) < 0.2
    return [
        Variable(hide(data["x1"], gone[0]) * scale, bounds=(-4 * scale, 4 * scale), clustered=True),
        Variable(hide(data["binary"], gone[1]), "unordered"),
        Variable(hide(data["ordered"], gone[2]), "ordered"),
        Variable(hide(data["unordered"], gone[3]), "unordered"),
    ], data[["x2"]].to_numpy(float) * scale


def test_a_set_depends_only_on_its_own_stream_and_keeps_the_observed_values():
    variables, predictors = mixed_variables()
    cluster = np.arange(120) % 7 - 1
    together = impute(variables, predictors, streams(4), 3, cluster)
    alone = impute(variables, predictors, streams(4)[2:3], 3, cluster)
    assert together[2] == pytest.approx(alone[0], abs=1e-12)
    assert np.isfinite(together).all()
    assert (together[0] != together[1]).any(axis=0).all()
    for index, each in enumerate(variables):
        assert (together[:, ~each.missing, index] == each.values[~each.missing]).all()


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_units_change_nothing(scale):
    cluster = np.arange(120) % 7 - 1
    plain = impute(*mixed_variables(), streams(2), 2, cluster)
    scaled = impute(*mixed_variables(scale), streams(2), 2, cluster)
    assert scaled / [scale, 1, 1, 1] == pytest.approx(plain, abs=1e-7)


@pytest.mark.parametrize(("scale", "cuts"), [("unordered", [0]), ("ordered", [-1, 0.5, 2])])
def test_categories_missing_at_random_are_restored(scale, cuts):
    random = np.random.default_rng(5)
    x = random.normal(size=4000)
    y = np.digitize(2 * x + random.logistic(size=4000), cuts)
    gone = random.random(4000) < np.where(x > 0, 0.7, 0.1)
    sets = impute([Variable(hide(y, gone), scale)], x[:, None], streams(10))
    for level in range(len(cuts) + 1):
        assert (sets == level).mean() == pytest.approx((y == level).mean(), abs=0.02)
    assert (y[~gone] == 0).mean() > (y == 0).mean() + 0.08


@pytest.mark.parametrize(("scale", "levels"), [("unordered", 2), ("unordered", 3), ("ordered", 3)])
def test_perfect_prediction_gives_mostly_the_predicted_level(scale, levels):
    y = np.arange(180) % levels
    x = 1.0 * (y[:, None] == np.arange(levels))
    with pytest.raises(NotConverged):
        Multinomial(levels, y, x[:, 1:], np.ones(180)).fit()
    gone = np.arange(180) < 30
    sets = impute([Variable(hide(y, gone), scale)], x, streams(20))
    assert 0.9 < (sets[:, gone, 0] == y[gone]).mean() < 1


def test_cluster_effects_shared_by_the_visits_are_not_shrunk():
    random = np.random.default_rng(2)
    cluster = np.repeat(np.arange(60), 10)
    effects = random.normal(size=60)[cluster]
    first, second = random.normal(size=(2, 600))
    y1, y2 = effects + first, effects + 0.6 * first + 0.8 * second
    gone = cluster % 2 == 0  # whole clusters, of which only the first visit can tell
    variables = [Variable(y1, clustered=True), Variable(hide(y2, gone), clustered=True)]
    imputed = impute(variables, np.empty((600, 0)), streams(20), cluster=cluster)[:, gone, 1]
    # The slope within clusters is 0.6, and between them nearly 1.
    assert np.polyfit(effects[gone], imputed.mean(axis=0), 1)[0] == pytest.approx(1, abs=0.15)


def test_constant_and_empty_variables():
    gone = np.arange(10) < 3
    variables = [
        Variable(hide(np.full(10, 0.1), gone), bounds=(0.1, 1), clustered=True),
        Variable(hide(np.full(10, 2), gone[::-1]), "ordered"),
        Variable(np.full(10, np.nan)),
    ]
    sets = impute(variables, np.empty((10, 0)), streams(2), cluster=np.arange(10) % 2)
    assert sets == pytest.approx(np.tile([0.1, 2, np.nan], (2, 10, 1)), nan_ok=True)


def test_too_few_values_name_the_variable():
    variables = [Variable(np.arange(4.0)), Variable(np.array([1, 3, np.nan, np.nan]))]
    with pytest.raises(NotEstimable, match="too few") as caught:
        impute(variables, np.empty((4, 0)), streams(2))
    assert caught.value.visit == 1
