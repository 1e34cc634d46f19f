"""A binary outcome with a prognostic covariate, and overdispersed counts of days out of 30."""

from functools import partial

import numpy as np
from scipy.special import expit

from sapreport.results import Key
from validation.study.harness import (
    PAIR,
    Interval,
    Rejection,
    analyse,
    data_of,
    judged,
    labels,
    plan_of,
    with_and_without,
)

METHODS = ("logistic", "risk_ratio", "risk_difference")


def risk(x, effect):
    return expit(-0.8 + 0.7 * x + effect)


def truths(effect):
    """The conditional odds ratio, and the population's risk ratio and difference in points."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    treated, control = (risk(nodes, each) @ weights / weights.sum() for each in (effect, 0))
    return np.exp(effect), treated / control, 100 * (treated - control)


def on_the_log_scale(results, truth):
    """A ratio's standard error is that of its logarithm."""
    with np.errstate(divide="ignore"):
        estimate, low, high = np.log([results[s].value for s in ("estimate", "ci_low", "ci_high")])
    return Interval.between(np.log(truth), estimate, results["se"].value, low, high)


def binary(seed, effect, size):
    random, treated = np.random.default_rng([size, seed]), np.arange(size) % 2
    x = random.normal(size=size)
    y = labels(random.random(size) < risk(x, effect * treated), ["No", "Yes"])
    analyses = ", ".join(f"{each}: {{method: {each}, outcomes: y, adjust: x}}" for each in METHODS)
    plan = plan_of(
        visits=None,
        variables="{x: }",
        outcomes="{y: {levels: [Yes, No]}}",
        analyses=f"{{{analyses}}}",
    )
    results, rows = analyse(data_of(plan, seed, treated, x=x, y=y)), {}
    for method, truth in zip(METHODS, truths(effect), strict=True):
        found = results.at(Key(method, "y", "", PAIR))
        interval = Interval.among if method == "risk_difference" else on_the_log_scale
        rows[f"`{method}`"] = interval(found, truth) if effect else Rejection.of(found["p"].value)
    return rows


def binomial(seed, effect, size):
    """Each person has a chance of their own, and 15% of follow-ups are missing by chance."""
    random, treated = np.random.default_rng([size, seed]), np.arange(size) % 2
    mean = random.uniform(0.25, 0.65, size) + effect * np.outer([0, 1, 1], treated)
    days = random.binomial(30, random.beta(8 * mean, 8 * (1 - mean))).astype(float)
    days[1:][random.random((2, size)) < 0.15] = np.nan
    plan = plan_of(
        variables=None,
        outcomes="{y: {range: [0, 30]}}",
        analyses="{m: {method: binomial, outcomes: y, out_of: 30, adjust: baseline}}",
    )
    data = data_of(plan, seed, treated, y_v0=days[0], y_v1=days[1], y_v2=days[2])
    return {"": judged(analyse(data).at(Key("m", "y", "v2", PAIR)), effect)}


SCENARIOS = [
    scenario
    for methods, replicate, effect in ((METHODS, binary, 0.6), (("binomial",), binomial, -0.1))
    for size in (50, 300)
    for scenario in with_and_without(
        methods, f"{size} people", partial(replicate, size=size), effect
    )
]
