"""The latent-class model against a dense likelihood, planted effects and its limiting cases."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special
from statsmodels.tools.numdiff import approx_hess

from sapreport.stats.compliance import fit_latent_class, fit_two_stage
from sapreport.stats.inference import EstimationError
from validation.study.compliance import replicate, simulate
from validation.study.harness import measure


def dense_deviance(data, age):
    """Minus the log-likelihood, with one covariance matrix for the whole intervention arm."""
    treated, controls = data.offered & data.seen, ~data.offered & data.seen
    cluster = data.cluster[treated]
    together = ((cluster[:, None] == cluster) & (cluster >= 0)) | np.eye(len(cluster), dtype=bool)

    def deviance(p):
        effect, complier, other, slope, odds, odds_slope, sd, sd_cluster = p
        chance = special.expit(odds + odds_slope * age[:, 0])
        y = data.y - slope * data.covariates[:, 0]
        error = (y - np.where(data.received, complier + effect, other))[treated]
        covariance = sd**2 * np.eye(len(error)) + sd_cluster**2 * together
        total = np.linalg.slogdet(2 * np.pi * covariance)[1] / 2
        total += error @ np.linalg.solve(covariance, error) / 2
        total -= np.log(np.where(data.received, chance, 1 - chance))[data.offered].sum()
        first, second = (np.exp(-(((y - mean) / sd) ** 2) / 2) for mean in (complier, other))
        mixture = (chance * first + (1 - chance) * second) / np.sqrt(2 * np.pi * sd**2)
        return total - np.log(mixture[controls]).sum()

    return deviance


@pytest.mark.parametrize(("clusters", "alone"), [(8, 0), (8, 20), (3, 0), (2, 0)])
def test_clusters_agree_with_a_dense_likelihood(clusters, alone):
    data, age = simulate(4, size=160, clusters=clusters, icc=0.4)
    data.cluster[:alone] = -1
    deviance = dense_deviance(data, age)
    best = optimize.minimize(deviance, [0, 0, 0, 0, 0, 0, 1, 0.5], jac="3-point", tol=1e-7)
    fit = fit_latent_class(data, age)
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-8)
    assert fit.effect.estimate == pytest.approx(best.x[0], abs=1e-6)
    assert [fit.residual_variance, fit.cluster_variance] == pytest.approx(best.x[6:] ** 2, abs=1e-6)
    variance = np.linalg.inv(approx_hess(best.x, deviance))[0, 0]
    assert fit.effect.se == pytest.approx(variance**0.5, rel=1e-4)
    assert fit.effect.df == clusters - 1


def test_a_planted_effect_is_recovered_and_covered():
    [figures] = measure(replicate, 50).values()
    assert len(figures.draws) == 50
    assert abs(figures.bias) < 3 * figures.bias_error
    assert figures.rate >= 0.95 - 2 * (0.95 * 0.05 / 50) ** 0.5
    assert figures.se == pytest.approx(figures.sd, rel=0.25)


def test_a_variance_of_zero_gives_the_unclustered_fit():
    data, age = simulate(2, size=200, clusters=4, icc=0)
    residuals = data.y - 0.6 * data.covariates[:, 0] + 0.9 * data.received
    ranks = np.argsort(np.argsort(np.where(data.offered, residuals, np.nan)))
    fit = fit_latent_class(replace(data, cluster=ranks % 4), age)
    plain = fit_latent_class(replace(data, cluster=None), age)
    assert fit.cluster_variance == 0
    assert (fit.effect.estimate, fit.effect.se, fit.loglik) == pytest.approx(
        (plain.effect.estimate, plain.effect.se, plain.loglik), rel=1e-7
    )


def test_units_offsets_and_redundant_columns_change_nothing():
    data, age = simulate(3, size=200)
    wide = np.column_stack([1e6 + data.covariates, np.ones(200), np.zeros(200)])
    other = replace(data, y=1e-3 + 1e-8 * data.y, covariates=wide)
    pairs = [
        (fit_latent_class(data, age), fit_latent_class(other, np.hstack([1e5 * age, age]))),
        (fit_two_stage(data), fit_two_stage(other)),
    ]
    for fit, scaled in pairs:
        assert 1e8 * scaled.effect.estimate == pytest.approx(fit.effect.estimate, rel=1e-6)
        assert 1e8 * scaled.effect.se == pytest.approx(fit.effect.se, rel=1e-6)


def regression(data, *columns):
    """The first column's coefficient and its maximum-likelihood standard error."""
    design = np.column_stack([*columns, np.ones(len(data.y)), data.covariates])[data.seen]
    coefficients, [squares], *_ = np.linalg.lstsq(design, data.y[data.seen])
    return coefficients[0], (squares / len(design) * np.linalg.inv(design.T @ design)[0, 0]) ** 0.5


def test_if_all_comply_the_effect_is_that_of_the_offer():
    data, age = simulate(5, size=100)
    data = replace(data, received=data.offered, cluster=None)
    fit, expected = fit_latent_class(data, age), regression(data, data.offered)
    assert (fit.effect.estimate, fit.effect.se) == pytest.approx(expected, rel=1e-8)
    assert (fit.complier_share, fit.separated) == (1, False)
    assert fit_two_stage(data).effect.estimate == pytest.approx(expected[0], rel=1e-8)


def test_a_predictor_that_tells_the_class_gives_the_regression_on_it():
    data, age = simulate(6, size=200)
    complier = age[:, 0] > 0
    data = replace(data, received=data.offered & complier, cluster=None)
    fit = fit_latent_class(data, complier[:, None].astype(float))
    assert fit.separated
    assert (fit.effect.estimate, fit.effect.se) == pytest.approx(
        regression(data, data.received, complier), rel=1e-6
    )
    assert fit_latent_class(data, age).separated


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: {"received": d.received & False}, "nobody complied"),
        (lambda d: {"y": np.where(d.received, np.nan, d.y)}, "nobody who complied has"),
        (lambda d: {"y": np.where(d.offered > d.received, np.nan, d.y)}, "failed to comply"),
        (lambda d: {"y": 0 * d.y}, "does not vary"),
        (lambda d: {"cluster": 0 * d.cluster}, "too few clusters"),
        (lambda d: {"covariates": 1.0 * d.offered[:, None]}, "cannot be separated"),
    ],
)
def test_hopeless_data_are_refused_with_a_cause(change, cause):
    data, age = simulate(7, size=80)
    with pytest.raises(EstimationError, match=cause):
        fit_latent_class(replace(data, **change(data)), age)
