"""Trials with planted increments, skewed costs and data missing at random.

``python -m tests.economic_study REPLICATES`` prints each analysis's bias and coverage.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from sapreport.analyses.base import analysis_of
from sapreport.data.dataset import Dataset
from sapreport.derive.trial import TrialData
from sapreport.results import Key, Results
from tests.trials import Trial

PLAN = {
    "visits": "{v0: {baseline: true}, v1: {day: 73}, v2: {day: 365}}",
    "economics": "{trial: study, died: died}",
    "variables": "{study: {type: text}, died: Day of death, care: {visits: follow-up}}",
    "outcomes": """{u: {range: [-0.594, 1]}, q: {qalys: u},
        cost: {total_cost: {of: care, intervention: {a: 400}}},
        nmb: {net_benefit: {cost: cost, qalys: q}}}""",
}
TRUTH = {"cost": 400 - 2 * 50, "qalys": 0.9 * 0.04, "": 30000 * 0.9 * 0.04 - 300}


def planned(trial, options):
    analysis = f"method: cost_effectiveness, outcomes: nmb, adjust_qalys: u, {options}"
    return trial.plan(**PLAN, analyses=f"{{e: {{{analysis}}}}}")


def simulate(plan, seed, trials=1, size=300, uncosted=0, whole=False):
    """Treatment adds 0.04 to utility and saves 50 a visit. Unwell controls leave most often."""
    random, n = np.random.default_rng(seed), trials * size
    study, treated = np.arange(n) // size, np.arange(n) % 2
    health = random.uniform(-1, 1, n)
    utility = 0.5 + 0.25 * health + random.uniform(-0.15, 0.15, (3, n))
    utility[1:] += 0.04 * treated
    mean = 350 - 200 * health - 50 * treated + random.uniform(-60, 60, trials)[study]
    care = random.gamma(1, mean, (2, n))
    care[:, study < uncosted] = np.nan
    leaves = random.random(n) < np.where(utility[1] < 0.5, 0.5 - 0.3 * treated, 0.1)
    if not whole:
        utility[2, leaves] = care[1, leaves] = np.nan
        care[0, random.random(n) < 0.1] = np.nan
    values = {
        ("arm", ""): np.array(["c", "a"], dtype=object)[treated],
        ("study", ""): np.array([f"T{each + 1}" for each in study], dtype=object),
        ("died", ""): np.full(n, np.nan),
        **{("u", f"v{at}"): each for at, each in enumerate(utility)},
        **{("care", f"v{at + 1}"): each for at, each in enumerate(care)},
    }
    return TrialData(plan, Dataset(tuple(f"{at:05}" for at in range(n)), values), seed)


def analyse(data):
    method = analysis_of(data.plan, "e")
    return Results([*method.counts("e", data), *method.run("e", data)])


def study(plan, replicates, **design):
    """For each increment: its bias, the SD of its estimates, its mean SE and its coverage."""
    runs = [analyse(simulate(plan, seed, **design)) for seed in range(replicates)]
    found = {}
    for variable, truth in TRUTH.items():
        effects = [run.at(Key("e", "nmb", "", "a vs c", variable)) for run in runs]
        estimate, se, low, high = (
            np.array([each[name].value for each in effects])
            for name in ("estimate", "se", "ci_low", "ci_high")
        )
        covered = (low < truth) & (truth < high)
        found[variable] = (estimate.mean() - truth, estimate.std(ddof=1), se.mean(), covered.mean())
    return found


if __name__ == "__main__":
    model = "impute: matching, imputations: 5, cost_model: {min_r2: 0}"
    for options, design in (
        ("", {"whole": True}),
        ("", {}),
        ("impute: matching, imputations: 10", {}),
        ("impute: truncated, imputations: 10", {}),
        (model, {"trials": 6, "size": 150, "uncosted": 2}),
    ):
        with TemporaryDirectory() as folder:
            replicates = int(sys.argv[1]) // (5 if options == model else 1)
            found = study(planned(Trial(Path(folder)), options), replicates, **design)
        print(options or "complete cases", design, f"({replicates} replicates)")
        for variable, figures in found.items():
            pattern = "  {}: bias {:.3g}, SD {:.3g}, SE {:.3g}, coverage {:.3f}"
            print(pattern.format(variable or "net benefit", *figures), flush=True)
