"""Imputation through a partially nested model, on trials with a planted effect.

``python -m tests.analyses.imputation_coverage TRIALS [ICC]`` prints the figures in
docs/imputation.md.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from sapreport.analyses.base import analysis_of
from sapreport.pipeline import read_inputs
from sapreport.results import Key, Results
from tests.trials import Trial

EFFECTS = {"v1": -0.3, "v2": -0.4}
SECTIONS = {
    "variables": "{therapist: {type: text, arms: a}}",
    "outcomes": "{y: {better: lower}}",
    "analyses": """{m: {method: mmrm, outcomes: y, adjust: baseline, covariance_by_arm: true,
        cluster: therapist}, mi: {method: imputation, analysis: m, imputations: COUNT}}""",
}


def simulate(seed, icc=0.05):
    """740 people, with 16 therapists in one arm. Those who were doing badly tend to drop out."""
    random = np.random.default_rng([740, seed])
    active, therapist = np.arange(740) < 370, random.integers(16, size=740)
    shared = active * random.normal(0, (icc / (1 - icc)) ** 0.5, 16)[therapist]
    y0, first, second = random.normal(size=(3, 740))
    y1 = 0.6 * y0 + EFFECTS["v1"] * active + shared + first
    y2 = 0.6 * y0 + EFFECTS["v2"] * active + shared + 0.6 * first + 0.8 * second
    gone1 = random.logistic(size=740) < -2 + 0.5 * active + 0.7 * y0
    gone2 = gone1 | (random.logistic(size=740) < -2 + active * (0.7 + y1))
    return pd.DataFrame(
        {
            "id": np.arange(740),
            "arm": np.where(active, "a", "c"),
            "therapist": np.where(active, therapist.astype(str), ""),
            "y_v0": y0,
            "y_v1": np.where(gone1, np.nan, y1),
            "y_v2": np.where(gone2, np.nan, y2),
        }
    )


def study(folder, trials, icc=0.05, imputations=10):
    """A row for each trial, analysis and visit."""
    analyses = SECTIONS["analyses"].replace("COUNT", str(imputations))
    plan, rows = Trial(folder).plan(**SECTIONS | {"analyses": analyses}), []
    for seed in range(trials):
        simulate(seed, icc).to_csv(folder / "data.csv", index=False)
        data = read_inputs(plan, None, seed).data
        for name, level in (("m", ""), ("mi", "mar")):
            results = Results(analysis_of(plan, name).run(name, data))
            for visit, truth in EFFECTS.items():
                found = results.at(Key(name, "y", visit, "a vs c", level=level))
                error, se = found["estimate"].value - truth, found["se"].value
                covers = found["ci_low"].value <= truth <= found["ci_high"].value
                rows.append((name, visit, error, se, covers))
    return pd.DataFrame(rows, columns=["analysis", "visit", "error", "se", "covers"])


def summarise(rows):
    return rows.groupby(["analysis", "visit"]).agg(
        estimated=("error", "count"),
        bias=("error", "mean"),
        sd=("error", "std"),
        se=("se", lambda se: np.sqrt(np.mean(se**2))),
        coverage=("covers", "mean"),
    )


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        rows = study(Path(name), int(sys.argv[1]), *map(float, sys.argv[2:]))
    sys.stdout.write(f"{summarise(rows).round(4)}\n")
