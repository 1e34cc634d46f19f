"""The command that copies one of the Word templates for editing."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from sapreport.errors import SapreportError


def command(
    name: Annotated[str, typer.Argument(metavar="NAME", help="manuscript or sign-off.")],
    out: Annotated[Path | None, typer.Option(help="The new file, in place of NAME.docx.")] = None,
    paper: Annotated[Literal["A4", "Letter"], typer.Option(help="The paper size.")] = "A4",
) -> None:
    """Copy a Word template, to edit and then fill with build --template."""
    from sapreport.displays.report import Look
    from sapreport.writers.word.starters import starter

    content, path = starter(name, Look(paper=paper)), out or Path(f"{name}.docx")
    if path.exists():
        raise SapreportError(f"{path} is already there. Choose another file with --out.")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    print(f"Wrote {path}. Edit it, then run: sapreport build PLAN --template {path}")
