"""Quantiles, the shapes of samples and sample sizes, against R."""

import numpy as np

from sapreport import sample_size
from sapreport.derive.harmonise import quantiles
from sapreport.stats import shapes
from sapreport.stats.descriptive import describe
from tests import references
from validation.agreement.economics import harmonising
from validation.agreement.harness import Check, Tolerance, absolute, relative

T = {"distribution": "t"}
THREE = {"follow_ups": 3, "correlation": 0.5, "follow_up_correlation": 0.7, "difference": 0.4}
IN_R = {
    "size": ("n_exact", "post", T | {"difference": 10, "sd": 24}),
    "small size": ("n_exact", "post", T | {"difference": 2, "power": 0.9, "alpha": 0.01}),
    "change": ("n_exact", "change", T | {"difference": 6, "sd": 15, "correlation": 0.6}),
    "power": ("power", "post", T | {"n": 20, "difference": 10, "sd": 17}),
    "difference": ("difference", "post", T | {"n": 40, "sd": 17, "power": 0.9}),
    "clusters": ("n_exact", "post", T | {"difference": 0.4, "icc": 0.05, "cluster_size": 10}),
    "unequal": ("power", "post", T | {"n": 30, "ratio": 2, "difference": 0.5}),
    "ancova": ("power", "ancova", T | {"n": 30, "difference": 10, "sd": 17, "correlation": 0.5}),
    "one arm": (
        "power",
        "post",
        T | {"n": 80, "difference": 0.5, "icc": 0.1, "clusters": 8, "clustered": "one"},
    ),
} | {f"three {method}": ("n_exact", method, THREE) for method in ("post", "change", "ancova")}


def sizes():
    theirs = references.expected("sample-size").set_index("case").value
    for case, (answer, method, options) in IN_R.items():
        ours = getattr(sample_size(method, **{"sd": 1} | options), answer)
        yield relative(1e-8).compare(case, ours, theirs[case])


def tertiles():
    values = references.data("harmonising")["u_v0"].to_numpy()
    for definition in "267":
        theirs = [harmonising()[f"type{definition}_{at}"] for at in (1, 2)]
        yield from absolute(1e-9).each(definition, quantiles(values, 3, definition), theirs)


def samples():
    """Each sample's name and values, and R's rows for it by statistic."""
    rows = references.expected("shapes")
    for name, values in references.data("shapes").groupby("ind")["values"]:
        yield (
            name,
            values.to_numpy(float),
            dict(list(rows[rows["sample"] == name].groupby("statistic"))),
        )


def boxes():
    for name, values, theirs in samples():
        box = ("whisker_low", "q1", "median", "q3", "whisker_high", "n_outliers")
        for ours, statistics in ((shapes.box(values)[0], box), (describe(values), box[1:4])):
            for each in statistics:
                yield relative(1e-9).compare((name, each), ours[each], theirs[each].value.item())


def densities():
    """The narrow sample's bandwidth is not R's, which would part its whole numbers."""
    for name, values, theirs in samples():
        width, curve = theirs["bandwidth"].value.item(), theirs["density"]
        if name != "narrow":
            yield relative(1e-9, "bandwidths").compare(name, shapes.bandwidth(values), width)
        ours = shapes.density(values, width, np.array(curve["at"], float))
        yield from Tolerance(1e-4, "of the peak").each(name, ours, curve.value, curve.value.max())


CHECKS = [
    Check((), "Medians, quartiles and box plots†", "R `boxplot.stats`", "`shapes`", boxes),
    Check((), "Tertiles†", "R `quantile`, types 2, 6 and 7", "`harmonising`", tertiles),
    Check((), "Densities†", "R `bw.nrd0`, `density`", "`shapes`", densities),
    Check((), "Sample size†", "R `power.t.test`, `pt`", "`sample-size`", sizes),
]
