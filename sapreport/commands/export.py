"""The command that writes the derived analysis data."""

from pathlib import Path
from typing import Annotated

import typer

from sapreport.commands._shared import DataFolder, PlanPath, Seed, warn


def command(
    plan: PlanPath,
    out: Annotated[Path, typer.Option(help="The folder to write to.")],
    to: Annotated[str, typer.Option(help="Any of csv, dta (Stata) and sav (SPSS).")] = "csv,dta",
    mode: Annotated[
        str | None, typer.Option(help="As for build. The default is the last build's.")
    ] = None,
    data: DataFolder = None,
    seed: Seed = None,
) -> None:
    """Write the derived analysis data and a codebook, for a second programmer."""
    from sapreport.checking.builds import chosen_mode, inputs_for
    from sapreport.checking.export import export
    from sapreport.loading import load_plan
    from sapreport.writers.datasets import check_format

    formats = list(dict.fromkeys(word.strip() for word in to.split(",")))
    for name in formats:
        check_format(name)
    loaded = load_plan(plan)
    chosen = chosen_mode(loaded, mode)
    inputs = inputs_for(loaded, chosen, data, seed)
    warn(inputs.queries)
    print(*export(inputs, chosen, out, formats), sep="\n")
