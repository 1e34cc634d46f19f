"""The command that starts a trial's folder."""

from pathlib import Path
from typing import Annotated

import typer

from sapreport.errors import listed


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The trial's new folder.")],
    example: Annotated[str | None, typer.Option(help="Start from this worked example.")] = None,
) -> None:
    """Start a trial's folder with a plan, a report and Quarto's settings."""
    from sapreport.scaffold import start_project

    print(f"Wrote {listed(start_project(folder, example))} to {folder}")
    print(f"Next, edit plan.yml and run: sapreport build {folder}")
