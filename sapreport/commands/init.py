"""The command that starts a trial's folder."""

from pathlib import Path
from typing import Annotated

import typer

from sapreport.errors import SapreportError, listed


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The trial's new folder.")],
    example: Annotated[str | None, typer.Option(help="Start from this worked example.")] = None,
    from_data: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draft the plan from a data file or REDCap dictionary."),
    ] = None,
) -> None:
    """Start a trial's folder with a plan, a report and Quarto's settings."""
    from sapreport.scaffold import start_project

    if example and from_data:
        raise SapreportError("Give --example or --from-data, but not both.")
    plan, guesses = None, list[str]()
    if from_data:
        from sapreport.drafting.text import draft

        plan, guesses = draft(from_data, folder)
    print(f"Wrote {listed(start_project(folder, example, plan))} to {folder}")
    if guesses:
        print("The plan is a draft. It guesses that:", *guesses, sep="\n  ")
        print(f"Next, correct plan.yml and run: sapreport check {folder}")
        return
    print(f"Next, edit plan.yml and run: sapreport build {folder}")
