"""A seeded study of each model's coverage and type I error."""

import math
import time

from validation import markdown
from validation.study import (
    binary,
    compliance,
    correlation,
    economics,
    imputation,
    items,
    linear,
    mediation,
    meta,
    rules,
)
from validation.study.harness import Interval, measure

_MODULES = linear, binary, mediation, compliance, imputation, meta, economics, rules
SCENARIOS = [each for module in (*_MODULES, correlation, items) for each in module.SCENARIOS]
FEWEST = 10
HEADINGS = {
    "Coverage of 95% intervals": ["Bias ÷ SD", "SE ÷ SD", "Coverage, %"],
    "Type I error": ["Level, %", "Rejected, %"],
    "Power of the searches": ["Rejected, %"],
    "Never estimated": [],
}


def percentage(figures, nominal=None, worse=1):
    """In bold if worse than nominal by over three of the errors that a nominal rate would have."""
    text = f"{100 * figures.rate:.1f} ({100 * figures.rate_error:.1f})"
    if nominal is None:
        return text
    error = math.sqrt(nominal * (1 - nominal) / len(figures.draws))
    return f"**{text}**" if worse * (figures.rate - nominal) > 3 * error else text


def cells(figures):
    """The table that a row belongs in, and its figures there."""
    if len(figures.draws) < 2:
        return "Never estimated", []
    first = figures.draws[0]
    if isinstance(first, Interval):
        bias = f"{figures.bias / figures.sd:z.2f} ({figures.bias_error / figures.sd:.2f})"
        ratio, covered = f"{figures.se / figures.sd:.2f}", percentage(figures, 0.95, worse=-1)
        return "Coverage of 95% intervals", [bias.replace("-", "−"), ratio, covered]
    if first.level is None:
        return "Power of the searches", [percentage(figures)]
    return "Type I error", [f"{100 * first.level:g}", percentage(figures, first.level)]


def report(replicates, scenarios=SCENARIOS, progress=print):
    """The study's tables in Markdown."""
    rows, start = {title: [] for title in HEADINGS}, time.process_time()
    for scenario in scenarios:
        count = max(round(replicates / scenario.slowness), min(replicates, FEWEST))
        method = f"`{scenario.methods[0]}`" if len(scenario.methods) == 1 else ""
        for label, figures in measure(scenario.replicate, count).items():
            title, own = cells(figures)
            done = len(figures.draws)
            row = [method or label, scenario.design, label if method else ""]
            if not scenario.methods:
                row = ["Scoring", scenario.design, label]
            rows[title].append([*row, count if done == count else f"{done} of {count}", *own])
            progress(f"{title}: {markdown.line(rows[title][-1])}")
    first = ["Method", "Design", "Result", "Replicates"]
    tables = [
        f"### {title}\n\n{markdown.table(first + HEADINGS[title], own)}"
        for title, own in rows.items()
        if own
    ]
    made = (
        f"From `python -m validation --study {replicates}`, in "
        f"{(time.process_time() - start) / 60:.1f} CPU minutes ({markdown.versions()})."
    )
    return "\n\n".join([made, *tables])
