"""The command that finds the power of a plan's analysis by simulation."""

from pathlib import Path
from typing import Annotated

from typer import Option

from sapreport.commands._shared import Jobs, PlanPath, Scheduler, Seed, showing_progress, warn


def command(
    plan: PlanPath = Path(),
    analysis: Annotated[str | None, Option(help="Its name. The default is the first.")] = None,
    outcome: Annotated[
        list[str] | None, Option(help="Only this outcome of it. It may be repeated.")
    ] = None,
    replicates: Annotated[int, Option(min=2, help="The number of trials to simulate.")] = 1000,
    participants: Annotated[
        int | None, Option(min=2, max=1_000_000, help="In all arms, in place of the plan's number.")
    ] = None,
    seed: Seed = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Simulate an analysis's power, type I error, bias and coverage."""
    from sapreport.loading import load_plan
    from sapreport.parallel import workers
    from sapreport.power import output
    from sapreport.power.study import simulate_power

    loaded = load_plan(plan)
    with workers(jobs, scheduler), showing_progress() as progress:
        study = simulate_power(
            loaded, analysis, outcome or (), replicates, participants, seed, progress
        )
    print(output.as_json(study) if as_json else output.as_text(study))
    warn(study.warnings)
