import pytest
from hypothesis import given
from hypothesis import strategies as st

from sapreport.formatting import default_decimals, number, p_value, percentage


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [
        (1.25, 1, "1.3"),
        (-1.25, 1, "−1.3"),
        (2.675, 2, "2.68"),
        (0.5, 0, "1"),
        (1.15 * 3, 1, "3.5"),
        (1.24999, 1, "1.2"),
        (-0.04, 1, "0.0"),
        (-0.0, 2, "0.00"),
        (1e21, 1, "1000000000000000000000.0"),
        (1.5e-7, 7, "0.0000002"),
    ],
)
def test_numbers(value, decimals, text):
    assert number(value, decimals) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [(100 * 51 / 80, "63.8"), (0, "0.0"), (100, "100.0"), (0.04, "<0.1"), (99.96, ">99.9")],
)
def test_percentages(value, text):
    assert percentage(value) == text


@pytest.mark.parametrize(
    ("value", "alpha", "text"),
    [
        (0.0849, 0.05, "0.085"),
        (0.0499, 0.05, "0.0499"),
        (0.049996, 0.05, "0.049996"),
        (0.0504, 0.05, "0.0504"),
        (0.05, 0.05, "0.050"),
        (0.0499, 0.025, "0.050"),
        (0.0248, 0.025, "0.0248"),
        (0.001, 0.05, "0.001"),
        (0.00096, 0.05, "<0.001"),
        (0, 0.05, "<0.001"),
        (0.0007, 0.0005, "0.0007"),
        (0.9996, 0.05, ">0.999"),
        (1, 0.05, ">0.999"),
    ],
)
def test_p_values(value, alpha, text):
    assert p_value(value, alpha) == text


@given(st.integers(0, 10**6), st.sampled_from([0.05, 0.025, 0.0167, 0.001, 0.0005]))
def test_a_printed_p_is_on_the_same_side_of_alpha(millionths, alpha):
    p = millionths / 10**6
    text = p_value(p, alpha)
    printed = float(text.lstrip("<>"))
    assert (printed <= alpha if text[0] == "<" else printed < alpha) == (p < alpha)


@pytest.mark.parametrize(
    ("limits", "sd", "decimals"),
    [
        ((0, 63), 9, 1),
        ((0, 10), 2, 1),
        ((0, 6), 1, 2),
        ((0, 1), 0.2, 2),
        ((0, None), 0.004, 4),
        ((0, 15), 0.5, 2),
    ],
)
def test_default_decimals(limits, sd, decimals):
    assert default_decimals(limits, sd) == decimals
