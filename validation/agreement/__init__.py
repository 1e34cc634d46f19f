"""Runs sapreport on the stored references, and tabulates how closely it agrees."""

from collections import defaultdict

from validation import markdown
from validation.agreement import (
    binary,
    causal,
    descriptive,
    economics,
    imputation,
    linear,
    pooled,
    rules,
    scoring,
)

CHECKS = [
    *(each for module in (linear, binary, causal, imputation, pooled) for each in module.CHECKS),
    *economics.CHECKS,
    *rules.CHECKS,
    *linear.DESCRIPTIVE,
    *descriptive.CHECKS,
    *scoring.CHECKS,
]
HEADINGS = [
    "Method",
    "Compared with",
    "Data",
    "Values",
    "Largest difference",
    "Tolerance",
    "Result",
]
PASS, FAIL, NOT_RUN = "Pass", "**Fail**", "Not run: the files are absent"


def short(number):
    text = f"{number:.2g}" if number >= 0.01 or not number else f"{number:.1e}"
    return text.replace(".0e", "e").replace("e-0", "e-")


def figures(values):
    """The count, the largest difference and the tolerance, with a line for each tolerance."""
    groups = defaultdict(list)
    for value in sorted(values, key=lambda each: each.tolerance.of):
        groups[value.tolerance].append(value.difference)
    lines = [
        (str(len(own)), short(max(own)), f"{short(t.limit)} {t.unit}" + f" ({t.of})" * bool(t.of))
        for t, own in groups.items()
    ]
    return ["<br>".join(column) for column in zip(*lines, strict=True)]


def outcome(check):
    """A check's figures and its verdict, and what went wrong if anything did."""
    blank = ["–"] * 3
    if not check.can_run:
        return blank, NOT_RUN, []
    try:
        values = list(check.values())
    except Exception as error:  # one broken comparison must not hide the others
        return blank, FAIL, [f"{type(error).__name__}: {error}"]
    if not values:
        return blank, FAIL, ["nothing was compared"]
    faults = [f"{v.what}: {v.ours} against {v.theirs}" for v in values if not v.agrees]
    return figures(values), FAIL if faults else PASS, faults


def report(progress=print):
    """The table in Markdown, and whether nothing failed."""
    rows = []
    for check in CHECKS:
        cells, verdict, faults = outcome(check)
        rows.append([check.name, check.against, check.data, *cells, verdict])
        progress("\n    ".join([f"{verdict.strip('*')}: {check.name} on {check.data}", *faults]))
    verdicts = [row[-1] for row in rows]
    made = (
        f"From `python -m validation` ({markdown.versions()}): {verdicts.count(PASS)} passed, "
        f"{verdicts.count(FAIL)} failed and {verdicts.count(NOT_RUN)} were not run."
    )
    return f"{made}\n\n{markdown.table(HEADINGS, rows)}", FAIL not in verdicts
