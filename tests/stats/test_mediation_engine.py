"""The mediation engine against least squares, a row-by-row likelihood and its own invariances."""

import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.tools.numdiff import approx_hess

from sapreport.stats.inference import EstimationError
from sapreport.stats.mediation import PATHS, fit_mediation

ARM = [0, 1, 0]


def simulated(size=120, missing=0.25, seed=1):
    random = np.random.default_rng(seed)
    design = np.column_stack([np.ones(size), np.arange(size) % 2, random.normal(size=size)])
    mediator = design @ [1, 0.6, 0.4] + random.normal(size=size)
    outcome = design @ [2, -0.3, 0.5] - 0.7 * mediator + random.normal(size=size)
    mediator[random.random(size) < missing] = np.nan
    outcome[random.random(size) < missing] = np.nan
    return mediator, outcome, design


def figures(fit, weights=ARM):
    return np.array([(each.estimate, each.se) for each in fit.paths(weights).values()])


def test_complete_data_give_the_two_regressions():
    mediator, outcome, design = simulated(missing=0)
    a = np.linalg.lstsq(design, mediator)[0][1]
    _, direct, _, b = np.linalg.lstsq(np.column_stack([design, mediator]), outcome)[0]
    found = figures(fit_mediation(mediator, outcome, design))[:, 0]
    assert found == pytest.approx([a, b, direct, a * b, direct + a * b], abs=1e-10)


def test_heavy_missingness_agrees_with_the_likelihood_of_the_paths():
    m, y, design = simulated(missing=0.55)

    def deviance(p):
        mean_m, mean_y, b, sd_m, sd_y = design @ p[:3], design @ p[3:6], p[6], *np.exp(p[7:])
        alone = stats.norm.logpdf(y, mean_y + b * mean_m, np.hypot(b * sd_m, sd_y))
        given = stats.norm.logpdf(y, mean_y + b * m, sd_y)
        return -np.nansum([stats.norm.logpdf(m, mean_m, sd_m), np.where(np.isnan(m), alone, given)])

    best = optimize.minimize(deviance, np.zeros(9), jac="3-point", tol=1e-7)
    errors = np.sqrt(np.diag(np.linalg.inv(approx_hess(best.x, deviance))))
    fit = fit_mediation(m, y, design)
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-8)
    assert figures(fit)[:3, 0] == pytest.approx(best.x[[1, 6, 4]], abs=1e-6)
    assert figures(fit)[:3, 1] == pytest.approx(errors[[1, 6, 4]], rel=1e-4)


def test_units_offsets_and_redundant_columns_change_nothing():
    m, y, design = simulated()
    wide = np.column_stack([design[:, :2], 1e6 + design[:, 2], np.full(len(m), 3), design[:, 0]])
    scaled = figures(fit_mediation(1e-7 * m, 1e9 + 1e6 * y, wide), [*ARM, 0, 0])
    units = np.array([1e-7, 1e13, 1e6, 1e6, 1e6])[:, None]
    assert scaled / units == pytest.approx(figures(fit_mediation(m, y, design)), rel=1e-6)


def test_a_resample_is_the_fit_to_its_rows_even_if_it_lacks_a_level():
    m, y, design = simulated()
    rare = np.flatnonzero(~np.isnan(m + y))[0]
    design, weights = np.column_stack([design, np.arange(len(m)) == rare]), [*ARM, 0]
    draws = fit_mediation(m, y, design).resample([weights], 5, range(10))[0]
    drawn = [np.random.default_rng([5, at]).integers(len(m), size=len(m)) for at in range(10)]
    assert {rare in rows for rows in drawn} == {True, False}
    for draw, rows in zip(draws, drawn, strict=True):
        refit = fit_mediation(m[rows], y[rows], design[rows])
        assert draw == pytest.approx(figures(refit, weights)[:, 0], abs=1e-8)


def test_draws_are_the_same_however_they_are_split():
    fit = fit_mediation(*simulated())
    parts = [fit.resample([ARM], 3, part) for part in (range(1), range(1, 90), range(90, 300))]
    assert np.array_equal(np.concatenate(parts, axis=1), fit.resample([ARM], 3, range(300)))


def test_a_resample_with_an_empty_arm_has_no_paths():
    m, y, design = simulated(missing=0)
    design[:, 1] = np.arange(len(m)) < 2
    draws = fit_mediation(m, y, design).resample([ARM], 1, range(60))[0]
    empty = [np.random.default_rng([1, at]).integers(120, size=120).min() > 1 for at in range(60)]
    assert any(empty)
    assert np.isnan(draws).tolist() == [[each] * len(PATHS) for each in empty]


def test_resamples_of_very_few_people_fail_quietly():
    m, y, design = simulated(size=8, missing=0)
    draws = fit_mediation(m, y, design).resample([ARM], 1, range(30))[0]
    drawn = [set(np.random.default_rng([1, at]).integers(8, size=8)) for at in range(30)]
    exact = np.array([len(rows) <= 4 for rows in drawn])
    assert np.isnan(draws[exact]).all()
    assert 0 < exact.sum() <= np.isnan(draws[:, 0]).sum() < 30


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m, y, x: (0 * m + 4, y, x), "the mediator does not vary"),
        (lambda m, y, x: (m, y * np.nan, x), "nobody has a value of the outcome"),
        (lambda m, y, x: (m, 2 * m + x[:, 2], x), "fitted exactly"),
        (lambda m, y, x: (x[:, 1], y, x), "the model fits the mediator exactly"),
        (lambda m, y, x: (m, np.where(np.isnan(m), y, np.nan), x), "too few participants have"),
        (lambda m, y, x: (m, y, x[:, [0, 1, 1]]), "cannot be separated"),
    ],
)
def test_hopeless_data_are_refused_with_a_cause(change, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_mediation(*change(*simulated())).paths(ARM)
