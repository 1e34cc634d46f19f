"""Runs a job on both sides, on one thread, and reads the CPU time that each took."""

import os
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.jobs import RESAMPLES, Answers, Gap, Job
from sapreport.parallel import workers

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_NOT_INSTALLED = 3  # as in peers.R
_LEAST_SECONDS = 0.2  # for each of our timings, as some systems' clocks tick 64 times a second


@dataclass(frozen=True)
class Comparison:
    """A job's seconds on each side. `theirs` is None if R or the peer is not installed."""

    job: Job
    ours: float
    theirs: float | None = None
    version: str = ""
    gaps: tuple[Gap, ...] = ()

    @property
    def agrees(self) -> bool:
        return all(gap.size <= gap.limit for gap in self.gaps)


def compare(job: Job, runs: int, resamples: int = RESAMPLES) -> Comparison:
    """The median of `runs` timings after one to warm up. lavaan draws only `resamples`."""
    with TemporaryDirectory(prefix="benchmark-") as name:
        folder = Path(name)
        job.write(folder)
        peer = _peer(job.peer, folder, runs, resamples)
        with threadpool_limits(1), workers(jobs=1):
            answers, seconds = _ours(job, folder, runs)
        if peer is None:
            return Comparison(job, seconds)
        theirs = peer["seconds"].sum() + RESAMPLES * sum(peer.get("each_resample", ()))
        version = (folder / "version.txt").read_text().strip()
        return Comparison(job, seconds, theirs, version, tuple(job.gaps(answers, peer, folder)))


def _ours(job: Job, folder: Path, runs: int) -> tuple[Any, float]:
    job.before(0)
    answers, timings, number = job.run(folder), [], 0
    for _ in range(runs):
        spent, first = 0.0, number
        while spent < _LEAST_SECONDS:
            job.before(number := number + 1)
            start = time.process_time()
            job.run(folder)
            spent += time.process_time() - start
        timings.append(spent / (number - first))
    job.before(0)
    return answers, median(timings)


def _peer(package: str, folder: Path, runs: int, resamples: int) -> Answers | None:
    if not shutil.which("Rscript"):
        return None
    script = Path(__file__).with_name("peers.R")
    command = ["Rscript", *map(str, (script, package, folder, runs, resamples))]
    done = subprocess.run(command, env=os.environ | ONE_THREAD, capture_output=True, text=True)
    if done.returncode == _NOT_INSTALLED:
        return None
    if done.returncode:
        raise RuntimeError(f"{package} failed:\n{done.stderr}")
    found = pd.read_csv(folder / "peer.csv").groupby("name")["value"]
    return {str(name): values.to_numpy() for name, values in found}
