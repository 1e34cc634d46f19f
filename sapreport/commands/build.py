"""The command that writes a plan's outputs."""

from pathlib import Path
from typing import Annotated

import typer

from sapreport.build import ON_REQUEST, TARGETS, Engine, build
from sapreport.commands._shared import (
    DataFolder,
    Jobs,
    PlanPath,
    Scheduler,
    Seed,
    showing_progress,
    warn,
)
from sapreport.errors import listed
from sapreport.modes import Mode


def command(
    plan: PlanPath = Path(),
    mode: Annotated[str, typer.Option(help=f"{listed(Mode, 'or').capitalize()}.")] = "shell",
    data: DataFolder = None,
    out: Annotated[
        Path | None, typer.Option(help="Where to write, in place of _output/MODE beside the plan.")
    ] = None,
    to: Annotated[
        str, typer.Option(help=f"What to write. There are also {listed(ON_REQUEST)}.")
    ] = ",".join(TARGETS),
    journal: Annotated[
        str | None, typer.Option(help="A house style: bmj, lancet, jama, nejm or a style file.")
    ] = None,
    seed: Seed = None,
    engine: Annotated[Engine, typer.Option(help="Auto uses Quarto if it is installed.")] = "auto",
    template: Annotated[
        list[str] | None,
        typer.Option(help="A Word file to fill, or manuscript or sign-off. May be repeated."),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    cache: Annotated[bool, typer.Option(help="Reuse the results that still stand.")] = True,
) -> None:
    """Write a plan's report, Word tables, figures and results."""
    with showing_progress() as progress:
        run = build(
            plan,
            mode,
            data=data,
            out=out,
            to=to,
            seed=seed,
            engine=engine,
            templates=template or (),
            journal=journal,
            jobs=jobs,
            scheduler=scheduler,
            cache=cache,
            progress=progress,
        )
    warn(run.warnings)
    print(f"Wrote the {mode} build to {run.out}")
