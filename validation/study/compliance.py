"""Trials with a planted complier effect, and clusters in the intervention arm."""

from functools import partial

import numpy as np
from scipy.special import expit

from sapreport.stats.compliance import ComplianceData, fit_latent_class
from sapreport.stats.inference import Estimate
from validation.study.harness import Interval, Rejection, Scenario, with_and_without

EFFECT = -0.4


def simulate(seed, size=740, clusters=16, icc=0.05, effect=EFFECT):
    """A trial in which about 60% comply, and non-compliers are the likelier to drop out."""
    random = np.random.default_rng(seed)
    offered = np.arange(size) % 2 == 0
    baseline, age = random.normal(size=(2, size))
    complier = random.random(size) < expit(0.5 + 0.6 * age)
    received = complier & offered
    cluster = np.where(offered, random.integers(clusters, size=size), -1)
    shared = random.normal(0, (icc / (1 - icc)) ** 0.5, clusters)[cluster] * offered
    y = 0.6 * baseline - 0.5 * complier + effect * received + shared + random.normal(size=size)
    y[random.random(size) < np.where(offered & ~complier, 0.3, 0.12)] = np.nan
    return ComplianceData(y, offered, received, baseline[:, None], cluster), age[:, None]


def replicate(seed, effect=EFFECT, normal=False, **design):
    """`normal` adds the limits that the method would give if it did not use t."""
    found = fit_latent_class(*simulate(seed, effect=effect, **design)).effect
    rows = {"": Interval.of(found, effect) if effect else Rejection.of(found.p)}
    if normal:
        unused = Estimate(found.estimate, found.se, np.inf)
        rows["normal limits, which are not offered"] = Interval.of(unused, effect)
    return rows


SCENARIOS = [
    *with_and_without(("cace",), "740 people, 16 clusters", replicate, EFFECT, slowness=2),
    *(
        Scenario(
            ("cace",),
            f"740 people, {clusters} clusters, ICC {icc}",
            partial(replicate, normal=True, clusters=clusters, icc=icc),
            slowness=4,
        )
        for clusters, icc in ((4, 0.2), (2, 0.05))
    ),
]
