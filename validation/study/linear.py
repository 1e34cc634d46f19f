"""Continuous outcomes at two follow-ups, where those who are doing badly tend to drop out."""

from functools import partial

import numpy as np

from sapreport.results import Key
from validation.study.harness import (
    PAIR,
    Interval,
    Rejection,
    Scenario,
    analyse,
    data_of,
    judged,
    labels,
    plan_of,
    with_and_without,
)

EFFECT = -0.4
DF = {"normal": "normal", "satterthwaite": "satterthwaite", "kenward": "kenward-roger"}
NESTED = "method: mmrm, outcomes: y, adjust: baseline, covariance_by_arm: true, cluster: therapist"


def simulate(analyses, seed, effect, size, clusters=16, icc=0.0):
    """The effect at the first visit is three quarters of that at the second. Sex does nothing."""
    random = np.random.default_rng([size, seed])
    active, therapist = np.arange(size) < size // 2, random.integers(clusters, size=size)
    shared = active * random.normal(0, (icc / (1 - icc)) ** 0.5, clusters)[therapist]
    y0, first, second = random.normal(size=(3, size))
    y1 = 0.6 * y0 + 0.75 * effect * active + shared + first
    y2 = 0.6 * y0 + effect * active + shared + 0.6 * first + 0.8 * second
    gone1 = random.logistic(size=size) < -2 + 0.5 * active + 0.7 * y0
    gone2 = gone1 | (random.logistic(size=size) < -2 + active * (0.7 + y1))
    plan = plan_of(
        variables="{therapist: {type: text, arms: a}, sex: {levels: [F, M]}}",
        outcomes="{y: {better: lower}}",
        analyses=f"{{{analyses}}}",
    )
    return data_of(
        plan,
        seed,
        active,
        therapist=np.where(active, therapist.astype(str).astype(object), None),
        sex=labels(random.integers(2, size=size), ["F", "M"]),
        y_v0=y0,
        y_v1=np.where(gone1, np.nan, y1),
        y_v2=np.where(gone2, np.nan, y2),
    )


def ancova(seed, effect):
    data = simulate("m: {method: ancova, outcomes: y, adjust: baseline}", seed, effect, 50)
    results = analyse(data)
    return {
        "first visit": judged(results.at(Key("m", "y", "v1", PAIR)), 0.75 * effect),
        "last visit, missing by an earlier value": judged(
            results.at(Key("m", "y", "v2", PAIR)), effect
        ),
    }


def each_df(model, seed, effect, **design):
    analyses = ", ".join(f"{name}: {{{model}, df: {df}}}" for name, df in DF.items())
    results = analyse(simulate(analyses, seed, effect, **design))
    return {
        f"`{df}`": judged(results.at(Key(name, "y", "v2", PAIR)), effect) for name, df in DF.items()
    }


def subgroups(seed, effect, size):
    """There is never an interaction, so its test is studied whatever the effect."""
    analyses = """m: {method: mmrm, outcomes: y, adjust: baseline},
        s: {method: subgroups, analysis: m, moderators: sex}"""
    data = simulate(analyses, seed, effect, size)
    women = analyse(data).at(Key("s", "y", "v2", PAIR, "sex", "F"))
    return {
        "effect in one subgroup": Interval.among(women, effect),
        "test of interaction": Rejection.of(women["p_interaction"].value),
    }


MMRM = "method: mmrm, outcomes: y, adjust: baseline"
SCENARIOS = [
    *with_and_without(("ancova",), "50 people", ancova, EFFECT),
    *with_and_without(("mmrm",), "50 people", partial(each_df, MMRM, size=50), EFFECT),
    *(
        scenario
        for size, clusters in ((740, 16), (120, 4))
        for scenario in with_and_without(
            ("mmrm",),
            f"Partially nested, {size} people, {clusters} clusters",
            partial(each_df, NESTED, size=size, clusters=clusters, icc=0.05),
            EFFECT,
            slowness=2,
        )
    ),
    *(
        Scenario(("subgroups",), f"{size} people", partial(subgroups, effect=EFFECT, size=size), 2)
        for size in (50, 300)
    ),
]
