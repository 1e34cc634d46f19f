"""The command that writes simulated data files."""

from pathlib import Path
from typing import Annotated

import typer

from sapreport.commands._shared import PlanPath, Seed, warn
from sapreport.errors import listed


def command(
    plan: PlanPath,
    out: Annotated[Path, typer.Option(help="The folder to write to.")],
    seed: Seed = None,
) -> None:
    """Write simulated data files in the layout that a plan reads."""
    from sapreport.loading import load_plan
    from sapreport.simulation.files import write_simulated
    from sapreport.simulation.formats import substitution

    loaded = load_plan(plan)
    files = write_simulated(loaded, out, loaded.seed if seed is None else seed)
    print(f"Wrote simulated {listed(path.name for path in files)} to {out}")
    warn(filter(None, map(substitution, files)))
