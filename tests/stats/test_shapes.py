import numpy as np
import pandas as pd
import pytest

from sapreport.stats import shapes
from tests import references

DATA = references.data("shapes")
EXPECTED = pd.read_csv(references.folder("shapes") / "expected.csv")
every_sample = pytest.mark.parametrize("name", DATA["ind"].unique())


def sample(name):
    return DATA.loc[DATA["ind"] == name, "values"].to_numpy(float)


def from_r(name, statistic):
    rows = EXPECTED[(EXPECTED["sample"] == name) & (EXPECTED["statistic"] == statistic)]
    return rows["at"].to_numpy(), rows["value"].to_numpy()


def test_the_bandwidth_does_not_part_whole_numbers():
    assert from_r("narrow", "bandwidth")[1][0] < shapes.bandwidth(sample("narrow")) == 0.5


@every_sample
def test_outlines_follow_rs_densities(name):
    values, width = sample(name), from_r(name, "bandwidth")[1][0]
    at, expected = from_r(name, "density")
    corners, heights = shapes.outline(values, width)
    assert (corners[0], corners[-1]) == (values.min(), values.max())
    assert len(corners) <= 64
    assert np.interp(at, corners, heights) == pytest.approx(expected, abs=0.01 * expected.max())


def test_a_far_outlier_does_not_flatten_the_peak():
    values = np.append(np.linspace(-1, 1, 99), 1e6)
    corners, heights = shapes.outline(values, 0.2)
    assert np.interp(0, corners, heights) == pytest.approx(0.49, rel=0.01)
    assert np.interp(1000, corners, heights) < 0.002


@pytest.mark.parametrize(("name", "kept"), [("skewed", range(25, 42)), ("tiny", [8])])
def test_normal_quantiles_are_among_rs_and_include_the_extremes(name, kept):
    scores, values = shapes.normal_quantiles(sample(name))
    all_scores, all_values = from_r(name, "quantile")
    ranks = np.abs(scores[:, None] - all_scores).argmin(axis=1)
    assert scores == pytest.approx(all_scores[ranks], abs=1e-9)
    assert values == pytest.approx(all_values[ranks], rel=1e-9, abs=0)
    assert (ranks[0], ranks[-1]) == (0, len(all_scores) - 1)
    assert len(ranks) in kept


def test_a_value_on_a_fence_is_inside_and_equal_outliers_are_given_once():
    found, outliers = shapes.box(np.array([0.1] * 8 + [0.3] * 8 + [0.6, 0.9, 0.9]))
    assert (found["whisker_high"], found["n_outliers"], list(outliers)) == (0.6, 2, [0.9])


def test_whiskers_never_end_inside_the_box():
    found, outliers = shapes.box(np.array([0.0, 0, 0, 10]), "7")
    assert (found["q3"], found["whisker_high"], list(outliers)) == (2.5, 2.5, [10])


def test_sparse_bins_join_their_neighbours():
    values = np.array([0, 0, 1.5, 1.5, 2.5, *[5.5] * 6, 10])
    assert list(shapes.bins(values, 0, 10)) == [0] * 5 + [1] * 7
    assert list(shapes.bins(np.array([1.0, 2.0]), 1, 2)) == [0, 0]
    assert not shapes.bins(np.array([0.3, 0.1 + 0.2] * 9), 0.3, 0.1 + 0.2).any()
