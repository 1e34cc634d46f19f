"""Multiple imputation against mice, and its models of categories against R."""

import math

import pandas as pd

from sapreport.stats.imputation import Variable, monte_carlo_errors, pool
from sapreport.stats.imputation.categorical import Multinomial, Ordinal
from sapreport.stats.imputation.correlation import correlation
from sapreport.stats.inference import Estimate
from tests import references
from validation.agreement.harness import Check, Tolerance, absolute, relative, result, run

EXACT, DRAWN = absolute(1e-7), Tolerance(4, "Monte Carlo SEs", "estimates, SEs, df")
AT = ("e", "bdi", "8m")


def scenarios():
    written = {("mar", ""): "{}"}
    for delta in ("2", "5"):
        written["delta_intervention_only", delta] = f"{{delta: {{BtheB: {delta}}}}}"
    for share in ("0.25", "0.5", "0.75", "1"):
        written["delta_both_worse", share] = f"{{worse: {share}}}"
        written["delta_opposite", share] = (
            f"{{worse: {{BtheB: {share}}}, better: {{TAU: {share}}}}}"
        )
    return written


def blues_run():
    written = ", ".join(f"s{index}: {each}" for index, each in enumerate(scenarios().values()))
    return run(
        references.data("beat-the-blues"),
        arms="{column: arm, levels: [BtheB, TAU]}",
        visits="{pre: {baseline: true}, 2m: {}, 3m: {}, 5m: {}, 8m: {}}",
        variables="{drug: {levels: [No, Yes]}, length: {levels: ['<6m', '>6m']}}",
        outcomes="{bdi: {range: [0, 63], better: lower}}",
        analyses=f"""{{a: {{method: ancova, outcomes: bdi, adjust: [baseline, drug, length],
            visits: 8m}}, e: {{method: imputation, analysis: a, imputations: 50, cycles: 15,
            by_arm: true, scenarios: {{{written}}}}}}}""",
    )


def with_mice():
    """Our 50 imputations beside mice's 500, so the Monte Carlo error is that of both."""
    prepared, table = blues_run(), references.expected("delta-imputation")
    table = table.set_index(["analysis", "level", "group", "statistic"])["value"].to_dict()

    def ours(statistic, index):
        return result(prepared, statistic, *AT, "BtheB vs TAU", "", f"s{index}")

    for index, scenario in enumerate(scenarios()):
        theirs = {key[3]: x for key, x in table.items() if key[:2] == scenario and "vs" in key[2]}
        for name in ("estimate", "se", "df"):
            error = theirs[f"mc_se_{name}"] * math.sqrt(1 + 500 / 50)
            yield DRAWN.compare((scenario, name), ours(name, index), theirs[name], error)
        shift = ours("estimate", index) - ours("estimate", 0)
        yield EXACT.compare((scenario, "shift"), shift, theirs["shift"])
        for name, arm in (("delta", "intervention"), ("delta_second", "control")):
            yield EXACT.compare((scenario, name), ours(name, index), table[*scenario, arm, "delta"])
    change = table["observed", "", "overall", "mean_change"]
    yield EXACT.compare("mean change", result(prepared, "mean_change", *AT), change)
    for code, arm in (("BtheB", "intervention"), ("TAU", "control")):
        for name, stored in (("n", "n"), ("n_imputed", "n_missing")):
            found = result(prepared, name, *AT, code)
            yield EXACT.compare((code, name), found, table["observed", "", arm, stored])


def from_r(model, statistic):
    table = references.expected("imputation-models")
    return table["value"][(table["model"] == model) & (table["statistic"] == statistic)]


def five_sets(df):
    table = pd.read_csv(references.folder("delta-imputation") / "pooling.csv")
    return [Estimate(row.estimate, row.variance**0.5, df) for row in table.itertuples()]


def pooling():
    table = references.expected("delta-imputation")
    for case, df in (("pooling", 95), ("pooling_large_sample", math.inf)):
        pooled = pool(five_sets(df))
        effect = pooled.effect
        ours = (effect.estimate, effect.se, effect.df, *effect.interval(), effect.p)
        ours += (pooled.within, pooled.between, pooled.riv, pooled.fmi)
        yield from EXACT.each(case, ours, table["value"][table["analysis"] == case])
    ours, theirs = monte_carlo_errors(five_sets(95)), from_r("jackknife", "error")
    yield from relative(1e-6, "Monte Carlo errors").each("jackknife", ours, theirs)


def models():
    data = references.data("imputation-models")
    x, weights = data[["x1", "x2"]].to_numpy(), data["weight"].to_numpy()
    for name, kind in (("binary", Multinomial), ("unordered", Multinomial), ("ordered", Ordinal)):
        y = data[name].to_numpy()
        estimates, covariance = kind(y.max() + 1, y, x, weights).fit()
        yield from absolute(1e-6).each(name, estimates, from_r(name, "estimate"))
        yield from absolute(1e-6).each(name, covariance.ravel(), from_r(name, "covariance"))
    data = {name: values.to_numpy(float) for name, values in data.items()}
    for name, ours in (
        ("continuous", correlation(Variable(-data["x1"]), data["binary"])),
        ("categorical", correlation(Variable(data["unordered"], "unordered"), data["x1"])),
    ):
        yield from relative(1e-6, "correlations").each(name, [ours], from_r("correlation", name))


METHOD = ("imputation",)
# fmt: off
CHECKS = [
    Check(METHOD, "11 delta scenarios", 'R `mice(method = "norm")`', "`delta-imputation`",
          with_mice),
    Check(METHOD, "Rubin's rules†", "R `mice::pool.scalar`", "`delta-imputation`", pooling),
    Check(METHOD, "models of categories†", "R `glm`, `nnet::multinom`, `ordinal::clm`",
          "`imputation-models`", models),
]
# fmt: on
