"""Eight trials of 60 people, whose correlations differ by trial but do not change with time."""

import numpy as np

from sapreport.results import Key
from validation.study.harness import (
    Interval,
    Rejection,
    Scenario,
    analyse,
    data_of,
    labels,
    plan_of,
)

TRIALS, SIZE, MEAN = 8, 60, 0.5


def replicate(seed):
    random, trial = np.random.default_rng([TRIALS, seed]), np.arange(TRIALS * SIZE) // SIZE
    own = random.uniform(MEAN - 0.15, MEAN + 0.15, TRIALS)
    lasting, *passing = random.normal(size=(5, len(trial)))
    y = np.sqrt(own[trial]) * lasting + np.sqrt(1 - own[trial]) * passing
    plan = plan_of(
        visits="{v0: {baseline: true}, v1: {day: 42}, v2: {day: 183}, v3: {day: 365}}",
        variables="{trial: {type: text}}",
        outcomes="{y: }",
        analyses="{r: {method: correlation, outcomes: [y], trial: trial}}",
    )
    columns = {f"y_v{at}": values for at, values in enumerate(y)}
    names = labels(trial, [f"T{at}" for at in range(TRIALS)])
    results = analyse(data_of(plan, seed, np.arange(len(trial)) % 2, trial=names, **columns))
    return {
        "one correlation": Interval.among(results.at(Key("r", "y", "v1", level="T0")), own[0]),
        **{
            f"`{mean}` mean": Interval.among(results.at(Key("r", variable=mean)), MEAN)
            for mean in ("unweighted", "weighted", "clustered")
        },
        "`slope`": Rejection.of(results.at(Key("r", variable="slope"))["p"].value),
    }


SCENARIOS = [Scenario(("correlation",), f"{TRIALS} trials of {SIZE}", replicate, slowness=2)]
