"""The commands that pool many trials' data."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sapreport.commands._shared import warn
from sapreport.errors import SapreportError, counted, listed

if TYPE_CHECKING:
    from sapreport.repository.folder import Folder
    from sapreport.repository.queries import Action

command = typer.Typer(no_args_is_help=True, help="Map, query, load and freeze many trials' data.")

Directory = Annotated[Path, typer.Argument(metavar="DIR", help="The repository's folder.")]
Trials = Annotated[
    list[str] | None, typer.Argument(metavar="[TRIAL]...", help="The default is every trial.")
]
Step = Callable[["Folder", str], str]


def _open(directory: Path) -> "Folder":
    from sapreport.repository.folder import Folder

    return Folder.open(directory)


def _mapped(folder: "Folder") -> list[str]:
    if not (names := folder.mapped_trials()):
        raise SapreportError(f"There is no mapping yet. Write {folder.path}/mappings/TRIAL.yml.")
    return names


def _loaded(folder: "Folder") -> list[str]:
    from sapreport.repository import store

    with store.transaction(folder.database, writing=False) as db:
        return list(store.trials(db))


def _attempt(folder: "Folder", name: str, step: Step) -> bool:
    try:
        print(f"{name}: {step(folder, name)}", flush=True)
    except SapreportError as error:
        print(f"Error: {name}: {error}", file=sys.stderr, flush=True)
        return False
    return True


def _each(
    directory: Path, names: list[str] | None, every: Callable[..., list[str]], step: Step
) -> None:
    """Take a step for each trial. One that fails does not hold up the others."""
    folder = _open(directory)
    done = [_attempt(folder, name, step) for name in dict.fromkeys(names or every(folder))]
    if not all(done):
        raise typer.Exit(1)


def _open_queries(blocking: int, advisory: int) -> str:
    if not blocking + advisory:
        return "no open queries"
    return f"open queries: {blocking} blocking, {advisory} advisory"


def _check(folder: "Folder", name: str) -> str:
    from sapreport.repository.stages import unused_resolutions

    trial = folder.trial(name)
    if not folder.input_path(name, "source", "").is_dir():
        return f"the mapping is sound, but {folder.input_path(name, 'source', '')} is not there"
    mapped = trial.read()
    warn(unused_resolutions(trial, mapped))
    blocks = [each.fault.blocking for each in mapped.desk.queries.values() if not each.resolution]
    queries = _open_queries(blocks.count(True), blocks.count(False))
    return f"the mapping is sound; {counted(len(mapped.ids), 'participant')}; {queries}"


def _load(folder: "Folder", name: str) -> str:
    from sapreport.repository import log, stages, store

    warn(stages.load(folder, name))
    with store.transaction(folder.database, writing=False) as db:
        size = store.size(db, name)
        blocks = [each["blocking"] for each in log.entries(db, name) if each["state"] == log.OPEN]
    return (
        f"loaded {counted(size, 'participant')}; {_open_queries(blocks.count(1), blocks.count(0))}"
    )


def _verify(folder: "Folder", name: str) -> str:
    from sapreport.repository import stages

    return f"verified {counted(stages.verify(folder, name), 'value')}"


def _promote(folder: "Folder", name: str) -> str:
    from sapreport.repository import stages

    stages.promote(folder, name)
    return "live"


def _report(folder: "Folder", name: str) -> str:
    from sapreport.repository.quality import write_quality

    out, warnings = write_quality(folder, name)
    warn(warnings)
    return f"wrote {out}"


def _freeze(folder: "Folder", name: str) -> None:
    from sapreport.repository import freezing

    cut = freezing.freeze(folder, name)
    size = sum(len(trial.ids) for trial in cut.trials)
    people = counted(size, "simulated " * freezing.is_simulated(cut.trials) + "participant")
    start = f"Froze {cut.path} with" if cut.is_new else f"{cut.path} already holds these"
    print(f"{start} {counted(len(cut.trials), 'trial')} and {people}. Its hash is {cut.hash}.")
    if others := sorted({*folder.mapped_trials(), *_loaded(folder)} - {t.name for t in cut.trials}):
        warn([f"Not live, and so not in the cut: {listed(others)}."])


def _print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for row in (header, *rows):
        print("  ".join(map(str.ljust, row, widths)).rstrip())


@command.command()
def init(
    directory: Directory,
    example: Annotated[str | None, typer.Option(help="Start from this worked example.")] = None,
) -> None:
    """Start a repository's folder with its settings and a mapping to copy."""
    from sapreport.repository.overview import start

    print(f"Wrote {counted(len(start(directory, example)), 'file')} to {directory}")
    print(
        f"Next, edit repository.yml and mappings/, and run: sapreport repository check {directory}"
    )


@command.command()
def check(directory: Directory, trials: Trials = None) -> None:
    """Check the settings and mappings, and try them on any source files. Nothing is stored."""
    _each(directory, trials, _mapped, _check)


@command.command()
def load(directory: Directory, trials: Trials = None) -> None:
    """Map and store trials, and log their queries. A trial loaded again is no longer live."""
    _each(directory, trials, _mapped, _load)


@command.command()
def verify(directory: Directory, trials: Trials = None) -> None:
    """Compare every stored value with the source files."""
    _each(directory, trials, _loaded, _verify)


@command.command()
def promote(directory: Directory, trials: Trials = None) -> None:
    """Make verified trials live, unless a blocking query is open."""
    _each(directory, trials, _loaded, _promote)


@command.command()
def report(directory: Directory, trials: Trials = None) -> None:
    """Write each trial's data quality report, cover letter and query log."""
    _each(directory, trials, _loaded, _report)


@command.command()
def freeze(
    directory: Directory, name: Annotated[str, typer.Argument(help="The cut's name.")]
) -> None:
    """Write the live trials as a read-only cut, for plans to read."""
    _freeze(_open(directory), name)


@command.command()
def run(
    directory: Directory,
    cut: Annotated[
        str | None, typer.Option("--freeze", metavar="NAME", help="Freeze a cut if all go live.")
    ] = None,
) -> None:
    """Load, verify, promote and report on every trial."""
    from sapreport.repository.freezing import cut_path

    folder, held_up = _open(directory), []
    if cut is not None:
        cut_path(folder, cut)
    for name in _mapped(folder):
        is_loaded = _attempt(folder, name, _load)
        is_live = is_loaded and all(_attempt(folder, name, step) for step in (_verify, _promote))
        if not (is_loaded and _attempt(folder, name, _report) and is_live):
            held_up.append(name)
    if held_up:
        raise SapreportError(
            f"See above for {listed(held_up)}." + " Nothing was frozen." * bool(cut)
        )
    if cut is not None:
        _freeze(folder, cut)


@command.command()
def status(directory: Directory) -> None:
    """Show where each trial and cut stands."""
    from sapreport.repository.overview import cut_lines, trial_lines

    folder = _open(directory)
    _print_table(("Trial", "State", "Participants", "Open queries", "Note"), trial_lines(folder))
    if cuts := cut_lines(folder):
        print()
        _print_table(("Cut", "Frozen", "Hash", "File"), cuts)


@command.command()
def queries(
    directory: Directory,
    trials: Trials = None,
    every: Annotated[bool, typer.Option("--all", help="Include those that are closed.")] = False,
) -> None:
    """List the open queries."""
    from sapreport.repository import log, stages, store

    with store.transaction(_open(directory).database, writing=False) as db:
        names = [stages.record_of(db, name)["trial"] for name in trials or store.trials(db)]
        found = [e for n in names for e in log.entries(db, n) if every or e["state"] == log.OPEN]
    for each in found:
        about = [each["trial"], each["participant"], each["variable"], each["visit"]]
        print(f"{each['number']}. {', '.join(filter(None, about))}", end=" ")
        print(f"({log.severity(each).lower()}, raised {each['raised']})")
        print(f"   {each['place']}: {log.problem(each)}")
        if each["closed"]:
            print(f"   {each['closed']}: {log.outcome(each)}")
    if not found:
        print(f"There are no {'open ' * (not every)}queries.")


@command.command()
def resolve(
    directory: Directory,
    numbers: Annotated[list[int], typer.Argument(metavar="QUERY...", help="Queries' numbers.")],
    reason: Annotated[str, typer.Option(help="Why, for the log.")],
    correct: Annotated[
        str | None, typer.Option(metavar="VALUE", help="The value, in the trial's codes and units.")
    ] = None,
    missing: Annotated[bool, typer.Option("--missing", help="Set the value missing.")] = False,
    confirm: Annotated[bool, typer.Option("--confirm", help="Keep the value.")] = False,
    by: Annotated[str, typer.Option(help="Who decided.")] = "",
) -> None:
    """Record the answer to queries, and load their trials again. No source file is changed."""
    from sapreport.repository import stages

    if bool(correct) + missing + confirm != 1 or not reason.strip():
        raise SapreportError(
            "Give a --reason, and one of --correct VALUE, --missing and --confirm."
        )
    folder = _open(directory)
    action: Action = "correct" if correct else "missing" if missing else "confirm"
    for name in stages.resolve(folder, numbers, action, correct or None, reason, by):
        print(f"{name}: {_load(folder, name)}")


@command.command()
def remove(directory: Directory, trial: Annotated[str, typer.Argument(help="Its name.")]) -> None:
    """Erase a trial's values and queries from the repository. Its files, and cuts, are kept."""
    from sapreport.repository import stages

    stages.remove(_open(directory), trial)
    print(f"{trial}: removed. Move its mapping away, or the next run will load it again.")


@command.command()
def export(
    directory: Directory,
    out: Annotated[Path, typer.Option(help="The folder to write to.")],
    to: Annotated[str, typer.Option(help="Any of csv, dta (Stata) and sav (SPSS).")] = "csv",
    cut: Annotated[str | None, typer.Option(help="A cut, in place of the live trials.")] = None,
) -> None:
    """Write each class, and the other sheets of a cut, as data files."""
    from sapreport.repository import freezing

    formats = list(dict.fromkeys(word.strip() for word in to.split(",")))
    warn(freezing.export(_open(directory), cut, out, formats))
    print(f"Wrote {out}")


@command.command()
def templates(directory: Directory) -> None:
    """Copy the Word templates of the report and letter into the folder, to edit."""
    from sapreport.repository.templates import copy_templates

    print(
        f"Wrote {listed(map(str, copy_templates(_open(directory))))}. Reports now use the copies."
    )
