"""The arguments that several commands take, and how they report as they go."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

PlanPath = Annotated[Path, typer.Argument(metavar="PLAN", help="A plan.yml, or its folder.")]
DataFolder = Annotated[
    Path | None, typer.Option(help="The folder of the data files, if not beside the plan.")
]
Seed = Annotated[int | None, typer.Option(min=0, help="In place of the plan's seed.")]
Jobs = Annotated[
    int | None,
    typer.Option(min=1, help="The number of processes. By default long work uses every core."),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="A Dask scheduler to use. It is sent the data analysed."),
]


@contextmanager
def showing_progress() -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal, or a line for each step in a log."""
    if not sys.stderr.isatty():
        yield lambda step: print(step, file=sys.stderr, flush=True)
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("Reading the plan") as status:
        yield lambda step: status.update(Text(step))


def warn(messages: Iterable[str]) -> None:
    """Print warnings."""
    for message in messages:
        print(f"Warning: {message}", file=sys.stderr)
