"""The simulated trials that both sides analyse."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

DIAGNOSES = ("anxiety", "bipolar", "depression", "psychosis")


def trial(size: int, visits: int, seed: int, clusters: Sequence[int] = ()) -> pd.DataFrame:
    """A row for each participant, with dropout and missed visits.

    `clusters` are the relative sizes of the treated arm's clusters.
    """
    random = np.random.default_rng(seed)
    treated = random.permutation(size) % 2
    frame = pd.DataFrame(
        {
            "treated": treated,
            "base": random.normal(50, 10, size).round(1),
            "age": random.normal(42, 13, size).round(),
            "male": random.integers(2, size=size),
            "diagnosis": random.choice(DIAGNOSES, size),
            "cluster": -1,
        }
    )
    sd, lag = np.linspace(7, 9, visits), np.abs(np.arange(visits) - np.arange(visits)[:, None])
    covariance = np.outer(sd, sd) * (0.25 + 0.75 * 0.45**lag)
    y = random.standard_normal((size, visits)) @ np.linalg.cholesky(covariance).T
    if clusters:
        own = random.choice(len(clusters), treated.sum(), p=np.divide(clusters, sum(clusters)))
        frame.loc[treated == 1, "cluster"] = own
        y[treated == 1] = 1.2 * y[treated == 1] + random.normal(0, 2.2, len(clusters))[own, None]
    y += (21 + 0.6 * frame.base - 0.04 * frame.age).to_numpy()[:, None]
    y += np.outer(treated, np.linspace(2, 3, visits))
    gone = np.logical_or.accumulate(random.random(y.shape) < 0.2 / visits, axis=1)
    y[gone | (random.random(y.shape) < 0.05)] = np.nan
    frame[[f"y{visit + 1}" for visit in range(visits)]] = y.round(1)
    return frame


def mediated(size: int, seed: int) -> pd.DataFrame:
    """A trial whose mediator is `y1` and outcome `y2`, with the mediator's baseline."""
    frame = trial(size, 2, seed)
    frame["base_mediator"] = np.random.default_rng([seed, 1]).normal(20, 5, size).round(1)
    frame["y1"] = (frame.y1 + 0.5 * frame.base_mediator).round(1)
    return frame


def table(rows: int, seed: int) -> pd.DataFrame:
    """The text of a table: a column of labels, and six of means and SDs."""
    numbers = np.random.default_rng(seed).uniform(1, 120, (6, rows, 2))
    columns = {
        f"Group {number}": [f"{mean:.1f} ({sd / 4:.1f})" for mean, sd in column]
        for number, column in enumerate(numbers, 1)
    }
    labels = [f"Measure {row + 1} of set {seed}" for row in range(rows)]
    return pd.DataFrame({"Measure": labels, **columns})
