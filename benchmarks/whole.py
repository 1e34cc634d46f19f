"""The CPU time and peak memory of a whole plan's analysis, in a process of its own."""

import os
import re
import subprocess
import sys
import time
import warnings
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
PLAN = ROOT / "reports" / "ibd-boost"


class Cost(NamedTuple):
    participants: int
    seconds: float
    megabytes: float


def cost(plan: Path, times: int, environment: dict[str, str]) -> Cost:
    """What it takes to start Python, and simulate and analyse `times` the plan's participants."""
    command = [sys.executable, "-m", __name__, str(plan), str(times)]
    printed = subprocess.check_output(command, cwd=ROOT, env=os.environ | environment, text=True)
    participants, seconds, megabytes = printed.split()
    return Cost(int(participants), float(seconds), float(megabytes))


def _analyse(path: str, times: int) -> Cost:
    from sapreport import SapreportWarning, analyse, load_plan
    from sapreport.power.replicates import with_settings
    from sapreport.simulation.cohort import Cohort

    warnings.simplefilter("ignore", SapreportWarning)
    plan = load_plan(path)
    size = times * Cohort(plan, plan.seed).size
    substudies = {name: times * count for name, count in plan.simulation.substudies.items()}
    analyse(with_settings(plan, participants=size, substudies=substudies), "simulated", jobs=1)
    return Cost(size, time.process_time(), _peak_bytes() / 1e6)


def _peak_bytes() -> float:
    if sys.platform == "linux":  # where getrusage would also count the process that started this
        return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return float("nan")


if __name__ == "__main__":
    print(*_analyse(sys.argv[1], int(sys.argv[2])))
