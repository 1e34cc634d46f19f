"""Simulates trials with a planted complier effect, and measures the coverage of its limits.

Run as ``python -m tests.compliance_study`` for the figures in docs/cace.md.
"""

import numpy as np
from scipy.special import expit

from sapreport.stats.compliance import ComplianceData, fit_latent_class
from sapreport.stats.inference import Estimate

EFFECT = -0.4


def simulate(seed, size=740, clusters=16, icc=0.05):
    """A trial in which about 60% comply, and non-compliers are the likelier to drop out."""
    random = np.random.default_rng(seed)
    offered = np.arange(size) % 2 == 0
    baseline, age = random.normal(size=(2, size))
    complier = random.random(size) < expit(0.5 + 0.6 * age)
    received = complier & offered
    cluster = np.where(offered, random.integers(clusters, size=size), -1)
    shared = random.normal(0, (icc / (1 - icc)) ** 0.5, clusters)[cluster] * offered
    y = 0.6 * baseline - 0.5 * complier + EFFECT * received + shared + random.normal(size=size)
    y[random.random(size) < np.where(offered & ~complier, 0.3, 0.12)] = np.nan
    return ComplianceData(y, offered, received, baseline[:, None], cluster), age[:, None]


def study(trials, **design):
    """The bias, the SD of the estimates, the mean SE, and coverage by t and by normal limits."""
    effects = [fit_latent_class(*simulate(seed, **design)).effect for seed in range(trials)]
    estimates = np.array([each.estimate for each in effects])

    def coverage(effects):
        return np.mean([low < EFFECT < high for low, high in map(Estimate.interval, effects)])

    return {
        "bias": estimates.mean() - EFFECT,
        "sd": estimates.std(ddof=1),
        "mean_se": np.mean([each.se for each in effects]),
        "coverage": coverage(effects),
        "normal_coverage": coverage(Estimate(each.estimate, each.se, np.inf) for each in effects),
    }


if __name__ == "__main__":
    for clusters, icc in ((16, 0.05), (16, 0), (4, 0.05), (4, 0.2), (2, 0.05)):
        figures = study(1000, clusters=clusters, icc=icc)
        print(f"{clusters} clusters, ICC {icc}:", *(f"{k} {v:.3f}" for k, v in figures.items()))
