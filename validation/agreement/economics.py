"""Cost-effectiveness and the mapping of utilities, against R."""

import numpy as np
import pandas as pd

from sapreport.stats.cost_model import CostModel, People, predictive_power
from tests import references
from validation.agreement.harness import Check, absolute, relative, result, run

PLAN = {
    "visits": "{v0: {baseline: true}, v1: {day: 91}, v2: {day: 365}}",
    "economics": "{trial: study}",
    "variables": """{study: {type: text, column: trial}, age: Age, square: {expr: age * age},
        sex: {levels: [F, M]}, gp: {visits: follow-up}, care: {resource_use: {items: {gp: 40}}}}""",
    "outcomes": """{u: {range: [-0.594, 1]}, q: {qalys: u},
        cost: {total_cost: {of: care, intervention: {a: 500}}},
        nmb: {net_benefit: {cost: cost, qalys: q}}}""",
}
ADJUSTED = "adjust: sex, adjust_cost: [age, square], adjust_qalys: u"
KEY = ("e", "nmb", "", "a vs c")


def increments():
    analyses = f"{{e: {{method: cost_effectiveness, outcomes: nmb, {ADJUSTED}}}}}"
    prepared = run(references.data("economics")[::-1], **PLAN, analyses=analyses)
    for row in references.expected("economics").query("variable != 'mixed'").itertuples():
        ours = result(prepared, row.statistic, *KEY, row.variable, row.level)
        yield relative(1e-6).compare(row, ours, row.value)


def cost_model():
    """lmer predicts at the REML variances and we average over their posterior, so R² differs."""
    theirs = references.expected("economics").query("variable == 'mixed'")
    theirs, d = theirs.set_index("statistic").value, references.data("economics").dropna()
    qalys = ((d.u_v0 + d.u_v1) * 91 + (d.u_v1 + d.u_v2) * 274) / 730
    arm, care = (d.arm == "a").to_numpy(int), 40 * (d.gp_v1 + d.gp_v2).to_numpy()
    design = np.column_stack([np.ones(len(d)), arm, qalys, d.age])
    people = People(design, pd.factorize(d.trial)[0], arm)
    model = CostModel(care, people, np.array([[theirs.trial_ratio, theirs.arm_ratio], [1, 1]]))
    yield from relative(1e-6).each("coefficients", model.coefficients[0], theirs["b0":"b3"])
    yield relative(1e-6).compare("gain", model.loglik[0] - model.loglik[1], theirs.loglik_gain)
    yield absolute(0.01, "R²").compare("r2", predictive_power(care, people), theirs.r2)


def harmonising():
    return references.expected("harmonising").set_index("statistic").value


def mapping():
    prepared = run(
        references.data("harmonising"),
        visits="{v0: {baseline: true}, v1: Later}",
        variables="{trial: {type: text}}",
        outcomes="""{u: {range: [-0.594, 1]}, x: {range: [0, 24]},
            z: {harmonise: {trial: trial, sources: [u, {variable: x, mapping: regression}]}}}""",
        displays="{it: {kind: mappings, title: It, variable: z, cuts: [0.5]}}",
    )
    whole = ("n", "n_participants", "bias", "mae", "rmse", "r2", "b0", "b1")
    places = {name: (name, "") for name in whole}
    places |= {"low_bias": ("bias", "band 1"), "high_bias": ("bias", "band 2")}
    for name, (statistic, band) in places.items():
        ours = result(prepared, statistic, "it", "z", "", "", "source 2", band)
        yield absolute(1e-9).compare(name, ours, harmonising()[name])


METHOD = ("cost_effectiveness",)
CHECKS = [
    Check(METHOD, "", 'R `systemfit(method = "SUR")`, `lm`', "`economics`", increments),
    Check(METHOD, "cost model†", "R `lmer`, at its variances", "`economics`", cost_model),
    Check((), "Mapping between measures", "R `lm`", "`harmonising`", mapping),
]
