from itertools import product
from math import log, sqrt

import numpy as np
import pytest

from sapreport.stats.inference import NotEstimable
from sapreport.stats.logistic import Separated, fit_logistic, likelihood_ratio_p

X = np.arange(8.0)
Y = np.array([0, 0, 1, 0, 1, 0, 1, 1.0])


def line(x):
    return np.column_stack([np.ones(len(x)), x])


def test_a_two_by_two_table_with_redundant_columns():
    first = np.repeat([1.0, 0], 20)
    y = np.r_[np.arange(20) < 5, np.arange(20) < 10]
    fit = fit_logistic(y, np.column_stack([np.ones(40), first, 1 - first, 0 * first]))
    effect = fit.contrast([0, 1, -1, 0])
    assert (fit.n, fit.rank, fit.separated.any()) == (40, 2, False)
    assert effect.estimate == pytest.approx(log(1 / 3))
    assert effect.se == pytest.approx(sqrt(1 / 5 + 1 / 15 + 1 / 10 + 1 / 10))
    assert fit.loglik == pytest.approx(5 * log(0.25) + 15 * log(0.75) + 20 * log(0.5))
    with pytest.raises(NotEstimable, match="cannot be separated"):
        fit.contrast([0, 1, 0, 0])


@pytest.mark.parametrize(("unit", "offset"), [(1e-9, 0), (1e9, 0), (1, 1e6)])
def test_units_and_offsets_change_neither_the_fit_nor_the_verdict(unit, offset):
    plain, design = fit_logistic(Y, line(X)).contrast([0, 1]), line(X * unit + offset)
    effect = fit_logistic(Y, design).contrast([0, unit])
    assert (effect.estimate, effect.se) == pytest.approx((plain.estimate, plain.se))
    assert fit_logistic(X > 3, design).separated.all()


def test_separation_on_one_number_is_found_for_every_outcome():
    """A row is separated when the two outcomes' ranges at most touch, and not at its own value."""
    x = np.array([0, 1, 1, 2, 3, 3.0])
    for y in map(np.array, product([0, 1], repeat=len(x))):
        none, event = x[y == 0], x[y == 1]
        apart = not y.any() or y.all() or none.max() <= event.min() or event.max() <= none.min()
        expected = apart & ~np.isin(x, np.intersect1d(none, event))
        assert fit_logistic(y, line(x)).separated.tolist() == expected.tolist(), y


def test_a_steep_slope_is_not_taken_for_separation():
    x = np.array([-50, -2, -1, 0.0001, 0, 1, 2, 50])
    fit = fit_logistic([0, 0, 0, 0, 1, 1, 1, 1], line(x))
    assert not fit.separated.any()
    assert 9 < fit.contrast([0, 1]).estimate < 12  # near log(4 / 0.0001), from the score equation


def test_the_likelihood_has_its_limit_under_separation():
    fit = fit_logistic([0, 0, 1, 1], line([0, 1, 1, 2]))
    assert fit.loglik == pytest.approx(2 * log(0.5))
    null = fit_logistic([0, 0, 1, 1], np.ones((4, 1)))
    assert likelihood_ratio_p(fit, null) == pytest.approx(0.09589097)  # chi-squared 4 log 2
    with pytest.raises(Separated):
        fit.contrast([0, 1])
    assert [fit.risk(line([x])).value for x in (0.5, 1, 1.5)] == pytest.approx([0, 0.5, 1])


def test_a_risk_between_separated_values_has_no_limit():
    with pytest.raises(Separated):
        fit_logistic([0, 0, 1, 1], line([0, 1, 2, 3])).risk(line([1.5]))
