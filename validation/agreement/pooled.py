"""Analyses of several trials, against lme4, lmerTest, metafor and glmnet."""

from contextlib import nullcontext
from functools import cache, partial
from unittest.mock import patch

import numpy as np

from sapreport.stats.meta import lasso
from sapreport.stats.meta.one_stage import Pool
from sapreport.stats.meta.two_stage import pool_estimates
from tests import references
from validation.agreement.harness import Check, absolute, beside, relative, result, run

CORRELATION = {
    "visits": """{v0: {label: Baseline, baseline: true}, v1: {label: 6 weeks, day: 42},
        v2: {label: 6 months, day: 183}, v3: {label: 12 months, day: 365}}""",
    "variables": "{trial: {type: text}}",
    "outcomes": "{y: {label: Pain, range: [-5, 200]}, z: Mood}",
    "analyses": """{all: {method: correlation, outcomes: [y, z], trial: trial},
        one: {method: correlation, outcomes: [y, z], population: fourth},
        single: {method: correlation, outcomes: [y], visits: [v1], trial: trial}}""",
    "populations": """{fourth: "trial == 'T4'"}""",
}


@cache
def twelve_run():
    shared = "outcomes: [disability], trial: trial, adjust: [baseline]"
    return run(
        references.data("ipd-meta"),
        arms="{levels: [intervention, control]}",
        visits="{0: {baseline: true}, 3: Month 3}",
        variables="{trial: {type: text}, age: Age}",
        outcomes="{disability: Disability}",
        analyses=f"""{{f: {{method: meta_analysis, {shared}}},
            hk: {{method: meta_analysis, hartung_knapp: true, {shared}}},
            p: {{method: prognostic, candidates: [baseline], {shared}}},
            m: {{method: moderators, candidates: [age], {shared}}}}}""",
    )


def place_of(row):
    """Where a row of the reference is among our results, if a plan can ask for it."""
    renamed = {"reml_loglik": "loglik", "intercept_treat_covariance": "covariance"}
    statistic = renamed.get(row.statistic, row.statistic)
    if row.variable == "treat:age_between" and statistic in ("estimate", "se"):
        return "m", "age", "", {"estimate": "between", "se": "between_se"}[statistic]
    place = {
        ("one_stage", "treat"): ("f", "", ""),
        ("one_stage", ""): ("f", "", ""),
        ("one_stage", "baseline"): ("p", "baseline", ""),
        ("one_stage_interaction", "treat:age_within"): ("m", "age", ""),
        ("two_stage", "treat"): ("f", "", row.level or "two_stage"),
        ("two_stage_hartung_knapp", "treat"): ("hk", "", "two_stage"),
    }.get((row.analysis, row.variable))
    return (*place, statistic) if place and statistic != "i2_from_q" else None


def twelve(*analyses):
    for row in references.expected("ipd-meta").itertuples():
        if not (place := place_of(row)) or place[0] not in analyses:
            continue
        name, variable, level, statistic = place
        within = relative(1e-7, "each trial's own") if row.level else relative(1e-4)
        if statistic == "loglik":
            within = absolute(1e-4, "log-likelihood")
        elif statistic in ("df", "p") and row.analysis.startswith("one"):
            within = relative(1e-2, "one-stage df, P")
        key = name, "disability", "3", "intervention vs control", variable, level
        yield within.compare(row, result(twelve_run(), statistic, *key), row.value)


def no_variance_between_trials():
    table = references.expected("ipd-meta").query("analysis == 'two_stage_interaction'")
    table = table.pivot(index="level", columns="statistic", values="value")
    own, pooled = table.drop(""), table.loc[""]
    found = pool_estimates(own.estimate.to_numpy(), own.se.to_numpy())
    ours = found.effect.estimate, found.effect.se, found.q, found.tau2
    return absolute(1e-7).each("pooled", ours, pooled[["estimate", "se", "q", "tau2"]])


def eight_sections(outcome):
    shared = f"outcomes: [{outcome}], trial: trial, adjust: [y]"
    return {
        "visits": "{0: {baseline: true}, 1: Month 1}",
        "variables": "{trial: {type: text}, age: A, weeks: W, work: {levels: [full, part, none]}}",
        "outcomes": "{y: Score, good: {levels: [0, 1], visits: follow-up}}",
        "analyses": f"""{{meta: {{method: meta_analysis, {shared}}},
            prognostic: {{method: prognostic, candidates: [work], {shared}}},
            moderators: {{method: moderators, candidates: [age, work], always: weeks,
                {shared}}}}}""",
    }


@cache
def eight_run(outcome):
    return run(references.data("ipd-moderators"), **eight_sections(outcome))


def eight(analysis):
    rows = references.expected("ipd-moderators")
    for outcome, own in rows[rows.analysis == analysis].groupby("outcome"):
        yield from beside(eight_run(outcome), own, relative(1e-3))


def shrunken():
    """R cross-validates the penalty for the continuous outcome, and is given the binary one's."""
    data, rows = references.data("ipd-moderators"), references.expected("ipd-moderators")
    columns = np.column_stack([data.age, data.weeks, data.work == "part", data.work == "none"])
    for outcome, own in rows[rows.analysis == "lasso"].groupby("outcome"):
        penalty, *theirs = own.value
        pool = Pool(
            data[f"{outcome}_1"].to_numpy(float),
            (data.arm == "a").to_numpy(int),
            data.trial.factorize()[0],
            data[["y_0"]].to_numpy(),
            binary=outcome == "good",
        )
        given = patch.object(lasso, "_cross_validated", return_value=penalty)
        with given if pool.binary else nullcontext():
            folds = (data.index.to_numpy() + 1) % 10
            found = lasso.shrink_interactions(pool, pool.within(columns), folds)
        if not pool.binary:
            yield relative(1e-5).compare("penalty", found.penalty, penalty)
        yield from relative(1e-5).each(outcome, found.coefficients, theirs)


def correlation():
    def within(row):
        mixed = row.analysis == "all" and row.variable in ("clustered", "intercept", "slope")
        return relative(1e-5, "`lmer`") if mixed else relative(1e-9)

    charts = "{it: {kind: correlation_chart, title: It, analysis: all}}"
    prepared = run(references.data("correlation"), **CORRELATION, displays=charts)
    return beside(prepared, references.expected("correlation"), within)


META, PROGNOSTIC, MODERATORS = ("meta_analysis",), ("prognostic",), ("moderators",)
LMER, BOTH = "R `lmerTest::lmer(y ~ ... + (1 + treat | trial))`", "R `lmer`, `glmer`"
TWELVE, EIGHT = "`ipd-meta`", "`ipd-moderators`"
# fmt: off
CHECKS = [
    Check(META, "", f"{LMER}, `metafor::rma`", TWELVE, partial(twelve, "f", "hk")),
    Check(META, "continuous and binary", f"{BOTH}, `rma`", EIGHT, partial(eight, "meta")),
    Check(META, "no variance between trials†", "R `rma`", TWELVE, no_variance_between_trials),
    Check(PROGNOSTIC, "", LMER, TWELVE, partial(twelve, "p")),
    Check(PROGNOSTIC, "categories", f"{BOTH}, `contestMD`", EIGHT, partial(eight, "prognostic")),
    Check(MODERATORS, "", LMER, TWELVE, partial(twelve, "m")),
    Check(MODERATORS, "categories and curves", f"{BOTH}, `contestMD`", EIGHT,
          partial(eight, "moderators")),
    Check(MODERATORS, "lasso†", "R `glmnet`", EIGHT, shrunken),
    Check(("correlation",), "", "R `cor.test`, `lm`, `rma`, `lmer`", "`correlation`", correlation),
]
# fmt: on
