"""Trials with planted increments, skewed costs and data missing at random."""

from functools import partial

import numpy as np

from sapreport.results import Key
from validation.study.harness import PAIR, Scenario, analyse, data_of, judged, labels, plan_of

TRUTH = {"cost": 400 - 2 * 50, "qalys": 0.9 * 0.04, "": 30000 * 0.9 * 0.04 - 300}
LABELS = {"cost": "cost", "qalys": "QALYs", "": "net benefit"}


def planned(options, price=400):
    analysis = f"method: cost_effectiveness, outcomes: nmb, adjust_qalys: u, {options}"
    return plan_of(
        visits="{v0: {baseline: true}, v1: {day: 73}, v2: {day: 365}}",
        economics="{trial: study, died: died}",
        variables="{study: {type: text}, died: Day of death, care: {visits: follow-up}}",
        outcomes=f"""{{u: {{range: [-0.594, 1]}}, q: {{qalys: u}},
            cost: {{total_cost: {{of: care, intervention: {{a: {price}}}}}}},
            nmb: {{net_benefit: {{cost: cost, qalys: q}}}}}}""",
        analyses=f"{{e: {{{analysis}}}}}",
    )


def simulate(plan, seed, trials=1, size=300, uncosted=0, whole=False, works=True):
    """Treatment adds 0.04 to utility and saves 50 a visit. Unwell controls leave most often."""
    random, n = np.random.default_rng(seed), trials * size
    study, treated = np.arange(n) // size, np.arange(n) % 2
    health = random.uniform(-1, 1, n)
    utility = 0.5 + 0.25 * health + random.uniform(-0.15, 0.15, (3, n))
    utility[1:] += 0.04 * treated * works
    mean = 350 - 200 * health - 50 * treated * works + random.uniform(-60, 60, trials)[study]
    care = random.gamma(1, mean, (2, n))
    care[:, study < uncosted] = np.nan
    leaves = random.random(n) < np.where(utility[1] < 0.5, 0.5 - 0.3 * treated, 0.1)
    if not whole:
        utility[2, leaves] = care[1, leaves] = np.nan
        care[0, random.random(n) < 0.1] = np.nan
    return data_of(
        plan,
        seed,
        treated,
        study=labels(study, [f"T{each + 1}" for each in range(trials)]),
        died=np.full(n, np.nan),
        **{f"u_v{at}": each for at, each in enumerate(utility)},
        **{f"care_v{at + 1}": each for at, each in enumerate(care)},
    )


def replicate(options, seed, works=True, **design):
    """A treatment that does not work is also free, so that every increment is nil."""
    results = analyse(simulate(planned(options, 400 * works), seed, works=works, **design))
    return {
        LABELS[name]: judged(results.at(Key("e", "nmb", "", PAIR, name)), truth * works)
        for name, truth in TRUTH.items()
    }


MATCHING = "impute: matching, imputations: 10"
MODEL = "impute: matching, imputations: 5, cost_model: {min_r2: 0}"
SCENARIOS = [
    Scenario(("cost_effectiveness",), design, partial(replicate, options, **more), slowness)
    for design, options, more, slowness in (
        ("300 people, nothing missing", "", {"whole": True}, 1),
        ("300 people, nothing missing", "", {"whole": True, "works": False}, 1),
        ("300 people, complete cases", "", {}, 1),
        ("300 people, `matching`", MATCHING, {}, 5),
        ("300 people, `matching`", MATCHING, {"works": False}, 5),
        ("300 people, `truncated`", "impute: truncated, imputations: 10", {}, 5),
        (
            "6 trials of 150, costs predicted in 2",
            MODEL,
            {"trials": 6, "size": 150, "uncosted": 2},
            20,
        ),
    )
]
