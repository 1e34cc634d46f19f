"""The command that checks a plan and its data."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from sapreport.commands._shared import DataFolder, PlanPath, warn
from sapreport.errors import DataError, Problem, SapreportError, counted, problem_lines


def command(
    plan: PlanPath = Path(),
    data: DataFolder = None,
    out: Annotated[
        Path | None,
        typer.Option(help="The query list to write, in place of _output/queries.xlsx."),
    ] = None,
    mode: Annotated[
        Literal["final", "blind"],
        typer.Option(help="Blind reads neither the allocation nor what gives it away."),
    ] = "final",
) -> None:
    """Check a plan, and its data if they are there, and write a query list."""
    from sapreport.blinding.dummy import examine_blind
    from sapreport.blinding.stand_ins import stand_in_warnings
    from sapreport.blinding.ties import Ties
    from sapreport.data.query_list import is_untouched_list
    from sapreport.data.read import has_data
    from sapreport.derive.review import review
    from sapreport.loading import load_plan
    from sapreport.pipeline import examine

    if out and out.suffix.lower() not in ("", ".xlsx"):
        raise SapreportError(
            f"{out}: the query list is a workbook. Name an .xlsx file or a folder."
        )
    loaded = load_plan(plan)
    print(f"{loaded.path} is a valid plan.", flush=True)
    if data is None and not has_data(loaded):
        print(f"{loaded.data.participants.file} is not there, so no data were checked.")
        return
    is_blind = mode == "blind"
    found = examine_blind(loaded, data, None) if is_blind else examine(loaded, data)
    warn(stand_in_warnings(Ties(loaded)) if is_blind else ())
    general = review(found.data) if found.data else []
    warn(general)
    if found.queries:
        heading = f"Warning: {counted(len(found.queries), 'thing')} to query in the data:"
        print(heading, *problem_lines(found.queries), sep="\n", file=sys.stderr)
    path = out or loaded.folder / "_output" / ("blind" if is_blind else "")
    path = path if path.suffix.lower() == ".xlsx" else path / "queries.xlsx"
    queries = [*found.queries, *(Problem("", text) for text in general)]
    if out or found.errors or queries or is_untouched_list(path):
        _write_list(path, found.errors, queries)
    if found.data is None:
        raise DataError(found.errors)
    print(f"The data agree with it: {counted(found.data.size, 'participant')}.")


def _write_list(path: Path, errors: list[Problem], queries: list[Problem]) -> None:
    """A list that cannot be written must not hide what was found."""
    from sapreport.data.query_list import write_query_list

    try:
        print(f"Wrote the query list to {write_query_list(path, errors, queries)}", flush=True)
    except OSError as error:
        warn([f"{path} cannot be written ({error.strerror}). Close it, or choose another --out."])
