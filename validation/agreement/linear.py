"""Linear and mixed models, their extensions and descriptive statistics, against R and SAS."""

from functools import cache, partial

from tests import references
from validation.agreement.harness import (
    Check,
    Tolerance,
    absolute,
    beside,
    mapping,
    relative,
    result,
    run,
)

CASES = {
    "beat-the-blues": {
        "arms": "{levels: [BtheB, TAU]}",
        "visits": "{pre: {baseline: true}, 2m: , 3m: , 5m: , 8m: }",
        "variables": '{drug: {levels: [No, Yes]}, length: {levels: ["<6m", ">6m"]}}',
        "outcome": "bdi",
        "covariates": "drug, length",
    },
    "three-arm": {
        "arms": "{levels: [high, low, control]}",
        "visits": "{w0: {baseline: true}, w4: , w8: , w12: }",
        "variables": "{site: {type: text}, age: }",
        "outcome": "score",
        "covariates": "site, age",
    },
    "fev-sas": {
        "arms": "{levels: [TRT, PBO]}",
        "visits": "{bl: {baseline: true}, vis1: , vis2: , vis3: , vis4: }",
        "variables": "{race: {type: text}, sex: {levels: [Male, Female]}}",
        "outcome": "fev1",
        "covariates": "race, sex",
    },
    "partially-nested": {
        "arms": "{levels: [intervention, control]}",
        "visits": "{m0: {baseline: true}, m6: , m12: }",
        "variables": "{age: , gender: {type: text}, diagnosis: {type: text}, "
        "facilitator: {type: text, arms: intervention}}",
        "outcome": "score",
        "covariates": "age, gender, diagnosis",
    },
}
MODELS = {
    "mmrm": "adjust: [baseline, COVARIATES]",
    "mmrm_by_arm": "adjust: [baseline, COVARIATES], covariance_by_arm: true",
    "no_baseline": "adjust: [COVARIATES]",
    "nested": "adjust: [baseline, COVARIATES], covariance_by_arm: true, cluster: facilitator",
}
DFS = ("normal", "satterthwaite", "kenward-roger")
OUR_NAMES = {"facilitator_variance": "cluster_variance", "n_facilitators": "n_clusters"}
MODEL = "{method: mmrm, outcomes: score, adjust: baseline, df: normal}"
THREE_ARMS = {
    "arms": CASES["three-arm"]["arms"],
    "visits": CASES["three-arm"]["visits"],
    "variables": """{site: {label: Site, levels: [east, north, south]}, age: Age, order: ,
        late: {label: Seen late, visits: w12, when: order > 70}}""",
    "outcomes": "{score: {label: Score, better: lower}}",
}


def options_for(name):
    if name == "ancova":
        return "method: ancova, adjust: [baseline, COVARIATES]"
    for model, options in MODELS.items():
        for df in (*DFS, "fit"):
            if name == f"{model}_{df.replace('-', '_')}":
                return f"method: mmrm, {options}" + ("" if df == "fit" else f", df: {df}")
    return None


@cache
def planned(case):
    """A run of the reference's models that a plan can express, and their rows under our names."""
    settings, rows = dict(CASES[case]), references.expected(case)
    outcome, covariates = settings.pop("outcome"), settings.pop("covariates")
    analyses = {
        name: f"outcomes: {outcome}, {options.replace('COVARIATES', covariates)}"
        for name in rows["analysis"].unique()
        if (options := options_for(name))
    }
    rows = rows.assign(
        source=rows["analysis"],
        analysis=rows["analysis"].str.removeprefix("sas_").replace("descriptives", "summary"),
        statistic=rows["statistic"].replace(OUR_NAMES),
    )
    settings |= {"outcomes": f"{{{outcome}: }}", "analyses": mapping(analyses)}
    return run(references.data(case), **settings), rows[rows.analysis.isin([*analyses, "summary"])]


def with_r(sources, *cases):
    for prepared, rows in map(planned, cases):
        yield from beside(prepared, rows[rows.source.str.startswith(sources)], relative(1e-6))


def with_sas():
    """SAS stops sooner than R, and prints four decimals."""
    prepared, rows = planned("fev-sas")
    within = {"df": absolute(0.5, "df"), "loglik": absolute(1e-5, "log-likelihood")}
    within |= dict.fromkeys(
        ("residual_variance", "residual_covariance"), absolute(0.02, "covariances")
    )
    rows = rows[rows.source.str.startswith("sas_")]
    return beside(prepared, rows, lambda row: within.get(row.statistic, absolute(3e-4)))


def subgroups_and_effect_sizes():
    case = {key: CASES["beat-the-blues"][key] for key in ("arms", "visits", "variables")}
    for df in DFS:
        prepared = run(
            references.data("beat-the-blues"),
            **case,
            outcomes="{bdi: }",
            analyses=f"""{{subgroup: {{method: subgroups, analysis: cohens_d, moderators: drug}},
                cohens_d: {{method: mmrm, outcomes: bdi, adjust: [baseline, drug, length],
                    df: {df}, effect_size: true}}}}""",
        )
        rows, suffix = references.expected("beat-the-blues"), "_" + df.replace("-", "_")
        rows = rows[rows.analysis.isin(["subgroup_lrt", "subgroup" + suffix, "cohens_d" + suffix])]
        rows = rows.assign(analysis=rows.analysis.str.removesuffix(suffix).str.removesuffix("_lrt"))
        sizes = {"estimate": "d", "ci_low": "d_ci_low", "ci_high": "d_ci_high"}
        rows.loc[rows.analysis == "cohens_d", "statistic"] = rows.statistic.replace(sizes)
        rows.loc[rows.level == "Yes vs No", "visit"] = "8m"
        yield from beside(prepared, rows, relative(1e-6))


@cache
def extended():
    data = references.data("three-arm")
    return run(
        data.assign(order=data["id"]),
        **THREE_ARMS,
        analyses=f"""{{m: {MODEL}, a: {{method: ancova, outcomes: score, adjust: baseline}},
            common: {{method: subgroups, analysis: m, moderators: [site, age]}},
            separate: {{method: subgroups, analysis: m, moderators: age, by_visit: true}},
            regression: {{method: subgroups, analysis: a, moderators: site, visits: w12}},
            logged: {{method: mmrm, outcomes: score, adjust: baseline, df: normal,
                transform: {{score: log}}, effect_size: true}},
            screened: {{method: sensitivity, analysis: m,
                add_predictors: {{among: [age, site], p_below: 0.99}}}},
            values: {{method: sensitivity, analysis: m, leave_out: late}},
            people: {{method: sensitivity, analysis: m,
                leave_out: {{variable: late, participants: true}}}}}}""",
    )


def extensions(*analyses):
    """gls stops at about this precision."""
    rows = references.expected("three-arm-extensions")
    within = Tolerance(1e-4, "of the value or 0.1, if larger")
    for *key, statistic, theirs in rows[rows.analysis.isin(analyses)].itertuples(index=False):
        ours = result(extended(), statistic, *key)
        yield within.compare((*key, statistic), ours, theirs, max(abs(theirs), 0.1))


MMRM, THREE = ("mmrm",), "`three-arm-extensions`"
OURS = ("beat-the-blues", "three-arm", "partially-nested")
ALL = ", ".join(f"`{case}`" for case in OURS)
EACH = "each `df`, with and without covariance by arm"
CALL = "R `mmrm(y ~ ... + us(visit | id))`"
# fmt: off
CHECKS = [
    Check(("ancova",), "", "R `lm`", "`beat-the-blues`, `three-arm`",
          partial(with_r, "ancova", *OURS)),
    Check(MMRM, EACH, CALL, ALL, partial(with_r, "mmrm", *OURS)),
    Check(MMRM, EACH, CALL, "`fev-sas`",
          partial(with_r, ("mmrm", "no_baseline"), "fev-sas"), "fev-sas"),
    Check(MMRM, "Satterthwaite", "SAS `PROC MIXED`, `TYPE=UN`, as printed", "`fev-sas`",
          with_sas, "fev-sas"),
    Check(MMRM, "partially nested", "REML by dense matrices, written in R for this check",
          "`partially-nested`", partial(with_r, "nested", "partially-nested")),
    Check(MMRM, "log transformation", "R `nlme::gls`", THREE, partial(extensions, "logged")),
    Check(("subgroups",), "with Cohen's d", "R `mmrm`, by REML and ML", "`beat-the-blues`",
          subgroups_and_effect_sizes),
    Check(("subgroups",), "continuous, and by visit", "R `nlme::gls`, `lm`", THREE,
          partial(extensions, "common", "separate", "regression")),
    Check(("sensitivity",), "", "R `nlme::gls`, `glm`, `t.test`", THREE,
          partial(extensions, "screened", "values", "people")),
]
DESCRIPTIVE = [
    Check((), "Counts, means and SDs", "R `mean`, `sd`", ALL,
          partial(with_r, "descriptives", *OURS)),
    Check((), "Counts, means and SDs", "R `mean`, `sd`", "`fev-sas`",
          partial(with_r, "descriptives", "fev-sas"), "fev-sas"),
]
# fmt: on
