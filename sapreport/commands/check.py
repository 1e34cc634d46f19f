"""The command that checks a plan and its data."""

from pathlib import Path

from sapreport.commands._shared import DataFolder, PlanPath, warn
from sapreport.errors import counted


def command(plan: PlanPath = Path(), data: DataFolder = None) -> None:
    """Check a plan, and its data if they are there."""
    from sapreport.data.read import has_data
    from sapreport.loading import load_plan
    from sapreport.pipeline import read_inputs

    loaded = load_plan(plan)
    print(f"{loaded.path} is a valid plan.")
    if data is None and not has_data(loaded):
        print(f"{loaded.data.participants.file} is not there, so no data were checked.")
        return
    inputs = read_inputs(loaded, data)
    warn(inputs.queries)
    print(f"The data agree with it: {counted(inputs.data.size, 'participant')}.")
