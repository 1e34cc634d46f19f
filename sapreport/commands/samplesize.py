"""The command that calculates a sample size, a power or a detectable difference."""

import json
from dataclasses import asdict
from typing import Annotated

from typer import Option

from sapreport.commands._shared import warn

_FEW_DEGREES_OF_FREEDOM = 30


def command(
    method: Annotated[str, Option(help="The analysis: post, change or ancova.")],
    sd: Annotated[float, Option(help="The outcome's standard deviation at any one visit.")],
    difference: Annotated[float | None, Option(help="The difference in means to detect.")] = None,
    correlation: Annotated[float | None, Option(help="Between baseline and follow-up.")] = None,
    power: Annotated[float | None, Option(help="A proportion.", show_default="0.8")] = None,
    alpha: Annotated[float, Option(help="The two-sided significance level.")] = 0.05,
    loss: Annotated[float, Option(help="The proportion lost to follow-up.")] = 0,
    n: Annotated[
        int | None,
        Option(help="The number recruited to an arm (control), to find the power or difference."),
    ] = None,
    ratio: Annotated[float, Option(help="The number in intervention for each in control.")] = 1,
    arms: Annotated[int, Option(help="The number of arms, for the total.")] = 2,
    follow_ups: Annotated[int, Option(help="The number of follow-ups averaged.")] = 1,
    follow_up_correlation: Annotated[
        float | None, Option(help="Between follow-ups, if it is not --correlation.")
    ] = None,
    outcomes: Annotated[int, Option(help="The number of primary outcomes that share alpha.")] = 1,
    icc: Annotated[float | None, Option(help="The intraclass correlation.")] = None,
    cluster_size: Annotated[float | None, Option(help="The mean analysed in a cluster.")] = None,
    clusters: Annotated[int | None, Option(help="The number of clusters in an arm.")] = None,
    clustered: Annotated[str, Option(help="Which arms: both, or one (intervention).")] = "both",
    distribution: Annotated[str, Option(help="The basis of the test: normal or t.")] = "normal",
    as_json: Annotated[bool, Option("--json", help="Print JSON, with the assumptions.")] = False,
) -> None:
    """Calculate a sample size or, given --n, the power or the detectable difference."""
    options = {name: value for name, value in locals().items() if name != "as_json"}
    from sapreport.sizing.calculator import calculate
    from sapreport.sizing.design import Design
    from sapreport.sizing.formulae import degrees_of_freedom

    design = Design(**options)
    found = calculate(design, spell=lambda name: f"--{name.replace('_', '-')}")
    answer = {"format": 1, **asdict(found), "assumptions": options}
    print(json.dumps(answer, indent=2) if as_json else found.paragraph)
    df = degrees_of_freedom(design, found.n_analysed_exact)
    if distribution == "normal" and df < _FEW_DEGREES_OF_FREEDOM:
        few = "participants" if icc is None else "clusters"
        warn([f"With so few {few}, the normal formulae overstate the power. Try --distribution t."])
