"""A power study as text for a terminal, or as JSON."""

import json
import math
from collections.abc import Iterator
from itertools import groupby
from textwrap import fill

from sapreport.analyses.base import analysis_of
from sapreport.displays.page import NOT_ESTIMABLE
from sapreport.formatting import number, percentage
from sapreport.power.study import Performance, Study
from sapreport.sizing.paragraph import per_cent, places

FORMAT = 1
NOTICE = "SIMULATED: these figures describe the plan's simulation settings, and no real trial."

_WIDTH = 100
_ROWS = {
    "n_analysed": "Mean number analysed",
    "true_value": "True effect",
    "power": "Power (%)",
    "type_1_error": "Type I error (%)",
    "bias": "Bias",
    "empirical_se": "Empirical SE",
    "model_se": "Model SE",
    "coverage": "Coverage (%)",
    "failed": "Failed fits (%)",
    "fallback": "Fallbacks (%)",
    "failed_without_effects": "Failed, no effects (%)",
}


def as_json(study: Study) -> str:
    """Every figure at full precision, with null for any that could not be estimated."""
    method = analysis_of(study.plan, study.analysis)
    whole = {
        "format": FORMAT,
        "simulated": True,
        "analysis": study.analysis,
        "participants": study.participants,
        "replicates": study.replicates,
        "seed": study.seed,
        "confidence": method.confidence_of(study.plan),
        "log_scale": method.ratio,
        "effects": list(map(_record, study.effects)),
        "warnings": study.warnings,
    }
    return json.dumps(whole, indent=2, allow_nan=False)


def _record(effect: Performance) -> dict[str, str | float | None]:
    figures = {
        name + suffix: value if math.isfinite(value) else None
        for name, measured in effect.measures.items()
        for suffix, value in zip(("", "_mcse"), measured, strict=True)
    }
    where = {name: value for name, value in effect.key._asdict().items() if name != "analysis"}
    return {**where, "alpha": effect.alpha, **figures}


def as_text(study: Study) -> str:
    """What was simulated, a table for each outcome and comparison, and notes."""
    plan, method = study.plan, analysis_of(study.plan, study.analysis)
    lead = (
        f"Analysis '{study.analysis}': {method.describe(plan)}. There were {study.replicates} "
        f"trials of {study.participants} participants (seed {study.seed}), with "
        f"{per_cent(plan.simulation.dropout)} dropout by the last visit and "
        f"{per_cent(plan.simulation.missing)} of other visits and of values missed. "
        "Monte Carlo standard errors are in brackets."
    )
    notes = (
        "The true effect is what the analysis finds in a very large trial with no dropout. Type I "
        "error is from the same trials with the planted effects removed. A failed fit counts as "
        "not significant, and is left out of bias, standard errors and the coverage of "
        f"{method.confidence_of(plan):g}% intervals. The number analysed is in the two arms "
        f"compared, of participants {method.counted}."
        + " Effects, bias and standard errors are of the log ratio."
        * method.ratio
    )
    return "\n\n".join([NOTICE, fill(lead, _WIDTH), *_tables(study), fill(notes, _WIDTH)])


def _tables(study: Study) -> Iterator[str]:
    plan, method = study.plan, analysis_of(study.plan, study.analysis)
    arms = method.arms_of(plan)

    def title(effect: Performance) -> str:
        key = effect.key
        scale = " (transformed)" * (key.outcome in getattr(method, "transform", ()))
        pair = " vs ".join(arms.get(arm, arm) for arm in key.group.split(" vs "))
        part = method.effect_name(plan, key.variable, key.level)
        return f"{plan.measures[key.outcome].label}{scale}: {pair}{part and ', '}{part}"

    order = list(dict.fromkeys(map(title, study.effects)))
    for heading, group in groupby(
        sorted(study.effects, key=lambda e: order.index(title(e))), title
    ):
        columns = [[plan.visit_label(each.key.visit), *_column(each)] for each in group]
        columns.insert(0, ["", "Two-sided level (%)", *_ROWS.values()])
        widths = [max(map(len, column)) for column in columns]
        lines = (
            "   ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
            for label, *cells in zip(*columns, strict=True)
        )
        yield "\n".join([heading, *(f"  {line}" for line in lines if line.strip())])


def _column(effect: Performance) -> Iterator[str]:
    yield f"{100 * effect.alpha:.6g}"
    spread = effect.measures["empirical_se"].value
    decimals = places(spread) if spread > 0 else 3
    for name, label in _ROWS.items():
        value, mcse = effect.measures[name]
        if not math.isfinite(value):
            yield NOT_ESTIMABLE
        elif label.endswith("(%)"):
            yield f"{percentage(100 * value)} ({number(100 * mcse, 1)})"
        else:
            own = 1 if name == "n_analysed" else decimals
            yield f"{number(value, own)} ({number(mcse, own)})"
