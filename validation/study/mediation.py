"""One mediator, with a skewed outcome and values missing at random given the baseline."""

import numpy as np

from sapreport.results import Key
from validation.study.harness import (
    PAIR,
    Interval,
    Rejection,
    analyse,
    data_of,
    plan_of,
    with_and_without,
)

SIZE, B, DIRECT = 200, 0.4, 0.2


def replicate(seed, a):
    """With `a` at 0 the mediator still affects the outcome, but nothing is mediated."""
    random, treated = np.random.default_rng([SIZE, seed]), np.arange(SIZE) % 2
    m0, y0, noise = random.normal(size=(3, SIZE))
    m1 = 0.5 * m0 + a * treated + noise
    y1 = 0.5 * y0 + B * m1 + DIRECT * treated + (random.gamma(4, size=SIZE) - 4) / 2
    for values in (m1, y1):
        values[random.logistic(size=SIZE) < -2 + 0.7 * y0] = np.nan
    plan = plan_of(
        visits="{v0: {baseline: true}, v1: }",
        variables=None,
        outcomes="{y: , m: }",
        analyses="""{p: {method: mediation, outcomes: y, mediators: m, visit: v1,
            adjust: baseline}}""",
    )
    results = analyse(data_of(plan, seed, treated, m_v0=m0, m_v1=m1, y_v0=y0, y_v1=y1))
    indirect, direct = (
        results.at(Key("p", "y", "v1", PAIR, "m", path)) for path in ("indirect", "direct")
    )
    interval = Interval.among(indirect, a * B)
    if a:
        return {"indirect effect": interval, "direct effect": Interval.among(direct, DIRECT)}
    return {
        "indirect effect's P value": Rejection.of(indirect["p"].value),
        "its interval leaves out 0": Rejection(1 - interval.hit),
    }


SCENARIOS = with_and_without(
    ("mediation",), f"{SIZE} people, 1000 resamples", replicate, 0.5, slowness=5
)
