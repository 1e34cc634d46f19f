"""Binary outcomes, counts out of a total and the missingness screen, against R."""

from functools import cache, partial

from sapreport.analyses.missingness import SCREEN
from tests import references
from validation.agreement.harness import Check, beside, mapping, relative, run

WITHIN = relative(1e-6)
METHODS = {"or": "logistic", "rr": "risk_ratio", "rd": "risk_difference"}
BINARY = {
    "arms": "{levels: [high, low, control]}",
    "visits": "{v0: {baseline: true}, v1: Month 1, v2: Month 2}",
    "variables": """{age: Age, site: {label: Site, levels: [east, north, west]},
        sex: {label: Sex, levels: {F: Female, M: Male}}}""",
    "outcomes": """{well: {label: Well, levels: [Yes, No]},
        site_none: {levels: [Yes, No], visits: v1}, arm_none: {levels: [Yes, No], visits: v1}}""",
}
ADJUSTED = "adjust: [baseline, site]"
COUNTS = {
    "dropout": f"outcomes: kept, {ADJUSTED}",
    "two": f"outcomes: days, visits: [v1, v2], {ADJUSTED}",
    "three": f"outcomes: days, {ADJUSTED}",
    "unadjusted": "outcomes: days",
}


@cache
def binary_run():
    models = {
        "plain": "outcomes: well",
        "adjusted": "outcomes: well, adjust: [baseline, age, site, sex]",
        "separated": "outcomes: [site_none, arm_none], adjust: [age, site]",
    }
    analyses = {
        f"{name}_{measure}": f"method: {method}, {options}"
        for name, options in models.items()
        for measure, method in METHODS.items()
    }
    return run(references.data("binary"), analyses=mapping(analyses), **BINARY)


def binary(measure):
    """Every method also gives the other two measures, under their own prefixes."""
    rows = references.expected("binary")
    rows = rows[rows.analysis.str.endswith(f"_{measure}")]
    yield from beside(binary_run(), rows, WITHIN)
    rows = rows[rows.statistic != "se"]
    rows = rows.assign(statistic=(f"{measure}_" + rows.statistic).str.removesuffix("_estimate"))
    for other in METHODS:
        analysis = rows.analysis.str.removesuffix(measure) + other
        yield from beside(binary_run(), rows.assign(analysis=analysis), WITHIN)


def subgroups():
    analyses = {}
    for name, method in METHODS.items():
        analyses[f"all_{name}"] = f"method: {method}, outcomes: well, adjust: age"
        analyses[name] = f"method: subgroups, analysis: all_{name}, moderators: [sex, site]"
    prepared = run(references.data("binary"), analyses=mapping(analyses), **BINARY)
    return beside(prepared, references.expected("binary_subgroups"), WITHIN)


@cache
def screen_run():
    options = "kind: missingness, outcomes: well, predictors: [age, sex, site, baseline]"
    return run(references.data("binary"), displays=f"{{it: {{title: It, {options}}}}}", **BINARY)


def screen():
    rows = references.expected("binary").query("analysis == 'screen'")
    return beside(screen_run(), rows.assign(analysis=SCREEN), WITHIN)


def binomial_sections(most, models=COUNTS, **more):
    binomial = "method: binomial, out_of: 30, effect_size: true"
    analyses = [f"{name}: {{{binomial}, {options}}}" for name, options in models.items()]
    analyses += [f"{name}: {options}" for name, options in more.items()]
    return {
        "arms": "{levels: [high, low, control]}",
        "visits": "{v0: {baseline: true}, v1: , v2: , v3: }",
        "variables": "{site: {levels: [east, west]}}",
        "outcomes": f"{{days: {{range: [0, {most}]}}, kept: {{range: [0, {most}]}}}}",
        "analyses": f"{{{', '.join(analyses)}}}",
    }


def binomial():
    for most in (1, 30):
        data = references.data("binomial")
        counts = data.filter(regex=r"_v\d").columns
        data[counts] = data[counts] * most / 30
        prepared = run(data, **binomial_sections(most))
        if any("binomial" in warning for warning in prepared.warnings):
            raise AssertionError(f"the run warned: {prepared.warnings}")
        yield from beside(prepared, references.expected("binomial"), WITHIN)


GLM = "R `glm(family = binomial)`"
STANDARDISED = f"{GLM}, standardised with `numDeriv` by code written for this check"
GEE = 'R `geepack::geeglm(family = binomial("identity"))`'
CHECKS = [
    Check(("subgroups",), "of a binary outcome", STANDARDISED, "`binary_subgroups`", subgroups),
    Check(("logistic",), "", GLM, "`binary`", partial(binary, "or")),
    Check(("risk_ratio",), "", STANDARDISED, "`binary`", partial(binary, "rr")),
    Check(("risk_difference",), "", STANDARDISED, "`binary`", partial(binary, "rd")),
    Check(("binomial",), "as proportions and as counts", GEE, "`binomial`", binomial),
    Check((), "Predictors of missingness", GLM, "`binary`", screen),
]
