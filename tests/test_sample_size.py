"""The sample size calculator, against published examples and hand calculation."""

import dataclasses
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sapreport import SapreportError, sample_size
from tests.test_cli import python, sapreport

Z = 1.959963984540054 + 0.8416212335729143  # two-sided 5%, and 80% power


@pytest.mark.parametrize(
    ("method", "sd", "exact", "rounded"),
    [("post", 24, 90.42, 91), ("post", 17, 45.37, 46), ("ancova", 17, 34.02, 35)],
)
def test_the_worked_examples_of_walters_and_others(method, sd, exact, rounded):
    found = sample_size(method, difference=10, sd=sd, correlation=0.5)
    assert (round(found.n_exact, 2), found.n_per_arm) == (exact, rounded)
    assert f"{rounded} participants in each arm ({exact} before rounding up)" in found.paragraph
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.n_per_arm = 1


@pytest.mark.parametrize(
    ("options", "exact"),
    [
        ({"ratio": 2}, 1.5 * Z**2 / 0.16),
        ({"loss": 0.25}, 2 * Z**2 / 0.16 / 0.75),
        ({"alpha": 0.1, "outcomes": 2}, 2 * Z**2 / 0.16),
        ({"icc": 0.05, "cluster_size": 11}, 3 * Z**2 / 0.16),
        ({"icc": 0.05, "cluster_size": 11, "clustered": "one", "ratio": 2}, 1.75 * Z**2 / 0.16),
        ({"icc": 0.05, "clusters": 10}, 1.9 / (0.16 / Z**2 - 0.01)),
        ({"icc": 0.05, "clusters": 10, "clustered": "one"}, 1.95 / (0.16 / Z**2 - 0.005)),
    ],
)
def test_it_agrees_with_hand_calculation(options, exact):
    found = sample_size("post", difference=-0.4, sd=1, **options)
    assert found.n_exact == pytest.approx(exact, rel=1e-10)
    assert found.n_per_arm == math.ceil(exact)
    assert found.n_total == math.ceil(exact) * (1 + options.get("ratio", 1))


def test_the_size_is_rounded_once_after_allowing_for_loss():
    found = sample_size("post", difference=10, sd=17, loss=0.1)
    assert (found.n_analysed, found.n_per_arm) == (46, 51)  # 46 / 0.9 would give 52


@given(
    n=st.integers(10, 5000),
    sd=st.sampled_from([1e-6, 1, 17, 1e7]),
    loss=st.sampled_from([0, 0.1, 0.2]),
    distribution=st.sampled_from(["normal", "t"]),
    clustering=st.sampled_from([{}, {"icc": 0.02, "clusters": 6, "clustered": "one"}]),
)
def test_the_three_unknowns_undo_each_other_with_no_overshoot(
    n, sd, loss, distribution, clustering
):
    options = {"sd": sd, "loss": loss, "distribution": distribution, "correlation": 0.3}
    options |= clustering
    difference = sample_size("change", n=n, **options).difference
    assert sample_size("change", difference=difference, **options).n_per_arm == n
    assert sample_size("change", difference=difference, n=n, **options).power == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"power": 90}, "For 90%, write 0.9"),
        ({"loss": 20}, "For 20%, write 0.2"),
        ({"loss": 1}, "loss: this must be a proportion"),
        ({"power": 0.04}, "above the significance level"),
        ({"sd": 0}, "sd: this must be above 0"),
        ({"sd": math.nan}, "must be a number"),
        ({"sd": "3"}, "must be a number"),
        ({"difference": 0}, "difference of 0"),
        ({"difference": None}, "give the difference"),
        ({"difference": 1e-9}, "same units"),
        ({"correlation": 1}, "below 1"),
        ({"correlation": None}, "ancova needs"),
        ({"n": 50, "power": 0.9}, "Leave out the one to be found"),
        ({"n": 50.5}, "whole number"),
        ({"n": 2, "loss": 0.5, "distribution": "t"}, "too few"),
        ({"follow_ups": 4, "correlation": 0.9, "follow_up_correlation": 0.1}, "above 0.747"),
        ({"icc": 0.1}, "either the cluster size or the number"),
        ({"clusters": 8}, "needs the intraclass correlation"),
        ({"icc": 0.2, "clusters": 3}, "no number of participants gives 80% power with 3 clusters"),
        ({"icc": 0.1, "clusters": 30, "n": 20}, "cannot fill 30 clusters"),
        ({"icc": 0.1, "cluster_size": 30, "n": 20}, "would fit in one cluster"),
        ({"distribution": "z"}, "not an option"),
    ],
)
def test_impossible_assumptions_are_refused(options, message):
    with pytest.raises(SapreportError, match=message):
        sample_size("ancova", **{"difference": 0.4, "sd": 1, "correlation": 0.5} | options)


COMMAND = ["samplesize", "--method", "ancova", "--difference", "6", "--sd", "15"]


def test_the_command_prints_json_or_a_paragraph_or_an_error():
    found = json.loads(sapreport(*COMMAND, "--correlation", 0.6, "--loss", 0.2, "--json").stdout)
    assert (found["n_analysed"], found["n_per_arm"]) == (63, 79)
    assert found["n_exact"] == pytest.approx(2 * Z**2 * 0.64 / 0.16 / 0.8)
    few = sapreport(*COMMAND, "--correlation", 0.96)
    assert "the trial needs 8 participants in each arm" in few.stdout
    assert "--distribution t" in few.stderr
    refused = sapreport(*COMMAND)
    assert refused.returncode == 1
    assert "--correlation: ancova needs" in refused.stderr


def test_the_calculator_imports_nothing_heavy():
    code = "import sys, sapreport; sapreport.sample_size('post', sd=2, n=9); print(*sys.modules)"
    modules = set(python("-c", code).stdout.split())
    assert "sapreport.sizing" in modules
    assert not modules & {"scipy", "pandas", "pydantic", "matplotlib"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"difference": 200}, "no more than one participant to analyse. Check that the difference"),
        ({"difference": 10, "n": 2, "loss": 0.9}, "no more than one participant to analyse"),
        ({"difference": 10, "n": 10**400}, "n: this must be a number"),
        ({"n": 30, "loss": 0.9, "sd": 1e308}, "sd: this must be a number"),
    ],
)
def test_absurd_sizes_are_refused(options, message):
    with pytest.raises(SapreportError, match=message):
        sample_size("post", **{"sd": 17} | options)


def test_the_paragraph_reads_well_at_round_and_recurring_numbers():
    text = sample_size("change", difference=17, sd=17, correlation=0.5, outcomes=3).paragraph
    for words in ("is then the same as that of", "the 1.667% level", "(1 standard deviation)"):
        assert words in text
