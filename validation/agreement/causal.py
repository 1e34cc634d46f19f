"""Mediation against lavaan, and the complier effect against R."""

from functools import partial

import pandas as pd

from tests import references
from validation.agreement.harness import (
    Check,
    Tolerance,
    absolute,
    mapping,
    relative,
    result,
    run,
    without_warnings,
)

PAIR, TWO_STAGE = "intervention vs control", "two_stage_least_squares"
SECTIONS = {"arms": "{levels: [intervention, control]}", "visits": "{0: {baseline: true}, 6: }"}
RESAMPLED = Tolerance(4, "Monte Carlo SEs", "bootstrap limits")


def mediation_run(folder, outcome, mediator, third):
    data = pd.read_csv(folder / "data.csv")
    data["both"] = 1 * (data[f"{outcome}_6"] + data[f"{mediator}_6"]).notna()
    others = f"age, female, {third}"
    models = {
        "fiml": f"adjust: [baseline, {others}], bootstrap: 0",
        "fiml_standardised": f"adjust: [baseline, {others}], bootstrap: 0, standardise: true",
        "fiml_no_mediator_baseline": f"adjust: [{outcome}, {others}], bootstrap: 0",
        "complete_case": f"adjust: [baseline, {others}], bootstrap: 0, population: complete",
        "fiml_bootstrap": f"adjust: [baseline, {others}]",
    }
    common = f"method: mediation, outcomes: {outcome}, mediators: {mediator}, visit: 6"
    return run(
        data,
        **SECTIONS,
        variables=f"{{age: , female: , {third}: , both: }}",
        outcomes=f"{{{outcome}: , {mediator}: }}",
        populations="{complete: {where: both == 1}}",
        analyses=mapping({name: f"{common}, {options}" for name, options in models.items()}),
    )


def mediation(folder, outcome, mediator, third):
    prepared = without_warnings(mediation_run(folder, outcome, mediator, third))
    expected = references.expected(folder).set_index(references.KEYS)["value"]
    for (name, *about, level, statistic), theirs in expected.items():
        if statistic.startswith("mc_se"):
            continue
        within, scale = absolute(1e-5), 1
        if name == "fiml_bootstrap" and statistic == "se":
            statistic, within = "se_bootstrap", relative(0.1, "bootstrap SEs")
        elif name == "fiml_bootstrap":
            within, scale = RESAMPLED, expected[name, *about, level, "mc_se_limit_1000"]
        elif statistic == "se" or "variance" in statistic:
            within = relative(1e-4, "SEs, variances")
        elif statistic in ("loglik", "p"):
            within = absolute(1e-4, "P, log-likelihood")
        key = name.replace("observed", "fiml"), outcome, "6", PAIR * bool(level), mediator, level
        yield within.compare((*key, statistic), result(prepared, statistic, *key), theirs, scale)


def cace_run(folder, outcome, predictors):
    names = ", ".join(predictors)
    models = {
        "latent_class": f"predictors: [{names}]",
        "latent_class_no_predictors": "",
        "latent_class_separate_slopes": f"predictors: [{names}], slopes_by_class: true",
    }
    common = f"method: cace, outcomes: {outcome}, visit: 6, complied: complied, adjust: baseline"
    return run(
        pd.read_csv(folder / "data.csv", dtype=str),
        **SECTIONS,
        variables=mapping(dict.fromkeys(["complied", *predictors], "")),
        outcomes=f"{{{outcome}: }}",
        analyses=mapping({name: f"{common}, {options}" for name, options in models.items()}),
    )


def cace(folder, outcome, predictors):
    prepared = without_warnings(cace_run(folder, outcome, predictors))
    rows = references.expected(folder).query("level == '' and analysis != 'itt'")
    for row in rows.query("statistic not in ('se_hc0', 'se_cr1')").itertuples():
        name, group, level = row.analysis, PAIR, ""
        within = relative(1e-3, "SEs") if row.statistic == "se" else absolute(1e-4)
        if name == TWO_STAGE:
            name, level, within = "latent_class", TWO_STAGE, absolute(1e-7, "`ivreg`")
        elif row.statistic in ("n", "n_complied"):
            name, group = name.replace("observed", "latent_class"), row.group
        statistic, key = row.statistic.replace("se_hc1", "se_robust"), (name, outcome, "6", group)
        yield within.compare(row, result(prepared, statistic, *key, "", level), row.value)


OURS, JOBS = references.OURS, references.SHARED
LAVAAN = "R `lavaan`, full-information ML; a bootstrap by EM, written in R for this check"
MIXTURE = "The likelihood written in R for this check, by `optim`; R `AER::ivreg`"
PREDICTORS = ["age", "female", "econ_hard", "nonwhite", "degree"]
# fmt: off
CHECKS = [
    Check(("mediation",), "", LAVAAN, "`mediation`",
          partial(mediation, OURS / "mediation", "score", "coping", "hardship")),
    Check(("mediation",), "", LAVAAN, "JOBS II",
          partial(mediation, JOBS / "mediation", "depress", "job_seek", "econ_hard"), "mediation"),
    Check(("cace",), "without clusters", MIXTURE, "`cace`",
          partial(cace, OURS / "cace", "score", ["age", "female", "degree"])),
    Check(("cace",), "without clusters", MIXTURE, "JOBS II",
          partial(cace, JOBS / "cace", "depress", PREDICTORS), "cace"),
]
# fmt: on
