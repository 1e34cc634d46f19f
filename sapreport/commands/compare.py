"""The command that sets two results files side by side."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    first: Annotated[Path, typer.Argument(help="A results.csv, or a build's folder.")],
    second: Annotated[Path, typer.Argument(help="Another, from a build or any other program.")],
    tolerance: Annotated[float, typer.Option(help="The relative difference allowed.")] = 1e-6,
    absolute: Annotated[float, typer.Option(help="An absolute difference also allowed.")] = 1e-12,
    rounded: Annotated[
        bool, typer.Option("--rounded", help="Allow for one file's having fewer digits.")
    ] = False,
    common: Annotated[
        bool, typer.Option("--common", help="Compare only the rows that are in both files.")
    ] = False,
    alpha: Annotated[float, typer.Option(help="Point out P values that cross this.")] = 0.05,
    out: Annotated[Path | None, typer.Option(help="A CSV file to list every row in.")] = None,
) -> None:
    """Compare two results files. Exits 0 only if they agree."""
    from sapreport.checking.comparison import Rules, compare
    from sapreport.checking.comparison_text import describe, write_comparison
    from sapreport.checking.stored import read_results
    from sapreport.errors import SapreportError

    rules = Rules(tolerance, absolute, rounded, common, alpha)
    a, b = (read_results(p / "results.csv" if p.is_dir() else p) for p in (first, second))
    if a.path.samefile(b.path):
        raise SapreportError(f"{a.path} is named twice. Name two different files.")
    found = compare(a, b, rules)
    if out:
        write_comparison(found, out)
    print(*describe(found), sep="\n")
    raise typer.Exit(0 if found.agrees else 1)
