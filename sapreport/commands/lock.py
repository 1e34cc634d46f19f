"""The command that records a signed-off plan."""

from pathlib import Path
from typing import Annotated

import typer

from sapreport.commands._shared import PlanPath, warn


def command(
    plan: PlanPath = Path(),
    version: Annotated[
        str | None, typer.Option(help="The plan's version label. The default is the next number.")
    ] = None,
) -> None:
    """Record the signed-off plan in plan.lock. Earlier locks are kept."""
    from sapreport.loading import load_plan
    from sapreport.locking.history import history_of
    from sapreport.locking.snapshot import snapshot
    from sapreport.locking.store import add_lock, lock_file

    loaded = load_plan(plan)
    history = history_of(loaded)
    if history and not history.latest.changes:
        lock = history.latest.since
        print(
            f"The plan is unchanged since version {lock.version} was locked on {lock.date} "
            f"(fingerprint {lock.fingerprint}), so nothing was written."
        )
        return
    earlier = [step.since for step in history.steps] if history else []
    lock = add_lock(loaded, snapshot(loaded), earlier, version)
    print(f"Locked version {lock.version} in {lock_file(loaded)}. Fingerprint: {lock.fingerprint}")
    if history := history_of(loaded):
        warn(history.warnings)
