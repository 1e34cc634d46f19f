"""The command that says where a number came from."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sapreport.commands._shared import DataFolder, PlanPath, Seed, showing_progress, warn
from sapreport.errors import SapreportError, counted

if TYPE_CHECKING:
    from sapreport.checking.trace import Tracer

_WHICH = "By position, label or part of a label. Join nested labels with ' > '."


def command(
    plan: PlanPath = Path(),
    name: Annotated[
        str | None,
        typer.Argument(help="A display's id or number, such as 'Table 2', or an inline result."),
    ] = None,
    row: Annotated[str | None, typer.Option(help=_WHICH)] = None,
    column: Annotated[str | None, typer.Option(help=_WHICH)] = None,
    mode: Annotated[
        str | None, typer.Option(help="As for build. The default is the last build's.")
    ] = None,
    data: DataFolder = None,
    seed: Seed = None,
    build: Annotated[
        Path | None, typer.Option(help="The build to check against, if not in _output/MODE.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A CSV file to write the traces to.")] = None,
    cache: Annotated[bool, typer.Option(help="Reuse the results that still stand.")] = True,
) -> None:
    """Say which results, model, people, variables and files a number came from."""
    from sapreport.cache.store import store_for
    from sapreport.checking.builds import chosen_mode, since_build
    from sapreport.checking.trace import Tracer
    from sapreport.loading import load_plan
    from sapreport.outputs import build_folder
    from sapreport.pipeline import prepare

    loaded = load_plan(plan)
    if name is None and (row, column) != (None, None):
        raise SapreportError("--row and --column choose from a display. Name one after the plan.")
    chosen = chosen_mode(loaded, mode, build)
    folder = build or build_folder(loaded, chosen)
    store = store_for(loaded, chosen, data, folder, read_only=True) if cache else None
    with showing_progress() as progress:
        prepared = prepare(loaded, chosen, data, seed, progress, store=store)
    if notice := prepared.report.notice:
        print(notice)
    _show(Tracer(prepared.masked_plan or loaded, prepared), name, row, column, out)
    is_current, sentence = since_build(loaded, chosen, seed, prepared, folder)
    if is_current:
        print(f"\n{sentence}")
    else:
        warn([sentence])


def _show(
    tracer: "Tracer", name: str | None, row: str | None, column: str | None, out: Path | None
) -> None:
    from sapreport.checking.trace import choices, choose

    displays, is_chosen = tracer.prepared.report.displays, (row, column) != (None, None)
    if name is None:
        traced = [(each.id, tracer.spots(each)) for each in displays if out]
        lines = ["Name one of these, or an inline result, or add --out FILE to trace them all:"]
        lines += [f"  {each.id}  {each.caption}" for each in displays]
    elif display := tracer.display(name):
        spots = choose(tracer.spots(display), row, column) if is_chosen else tracer.spots(display)
        traced = [(display.id, spots)]
        lines = [f"{display.caption} ({display.id})"]
        lines += tracer.explain(spots) if is_chosen else choices(display, spots)
    elif is_chosen:
        raise SapreportError(f"'{name}' is an inline result. Remove --row and --column.")
    else:
        traced = [("", [tracer.inline(name)])]
        lines = [f"Inline result {name}", *tracer.explain(traced[0][1])]
    if out:
        lines = [f"Wrote {counted(tracer.write(traced, out), 'row')} to {out}"]
    print(*lines, sep="\n", flush=True)
