"""The command that lists what has changed since a plan was locked."""

from pathlib import Path
from typing import Annotated

import typer

from sapreport.commands._shared import PlanPath, warn
from sapreport.errors import SapreportError, listed

_HEADINGS = {
    "analysis": "Analysis changes",
    "wording": "Wording",
    "simulation": "Simulation settings",
}


def command(
    plan: PlanPath = Path(),
    since: Annotated[
        str | None, typer.Option(metavar="VERSION", help="An earlier lock, in place of the latest.")
    ] = None,
) -> None:
    """List what has changed since the plan was locked. Exits 1 if anything has."""
    from sapreport.loading import load_plan
    from sapreport.locking.history import history_of
    from sapreport.locking.store import find_lock, lock_file
    from sapreport.locking.words import sentence

    loaded = load_plan(plan)
    history = history_of(loaded)
    if history is None:
        raise SapreportError(
            f"There is no {lock_file(loaded)}, so the plan has never been locked. "
            "Lock it with `sapreport lock`."
        )
    step = history.latest
    if since not in (None, step.since.version):
        step = history.since(find_lock([each.since for each in history.steps], str(since)))
    lock = step.since
    about = f"version {lock.version}, locked on {lock.date} (fingerprint {lock.fingerprint})"
    print(f"The plan has changed since {about}." if step.changes else f"No changes since {about}.")
    for sort, heading in _HEADINGS.items():
        found = [(n, change) for n, change in enumerate(step.changes) if change.sort == sort]
        if found:
            print(f"\n{heading}:")
        for index, change in found:
            print(f"  {sentence(change)}")
            if affected := step.affected(change):
                print(f"    Affects: {listed(affected)}")
            for reason in step.reasons.get(index, ()):
                print(f"    Reason: {' '.join(reason.reason.split())}")
    warn(history.warnings)
    raise typer.Exit(int(bool(step.changes)))
