"""The measurements as Markdown, and their place in the manual."""

import math
import platform
import re
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

import joblib
import numpy as np

from benchmarks.measure import Comparison
from benchmarks.whole import ROOT, Cost

PAGE = ROOT / "docs" / "speed.md"
START, END = "<!-- benchmark -->", "<!-- end of benchmark -->"
MOST_MEGABYTES, MOST_GROWTH = 1000, 12


def jobs_table(comparisons: Sequence[Comparison]) -> str:
    """Each job's times and ratio, then how closely the answers agree."""
    header = ("Job", "sapreport", "Peer", "Its time", "Times faster", "Target", "Met")
    gaps = [
        (each.job.title, gap.what, f"{gap.size:.2g}", f"{gap.limit:g}")
        for each in comparisons
        for gap in each.gaps
    ]
    agreement = _table(("Job", "Compared", "Largest difference", "Allowed"), gaps)
    return _table(header, map(_job_row, comparisons)) + f"\n\n{agreement}" * bool(gaps)


def _job_row(found: Comparison) -> tuple[str, ...]:
    job, ours = found.job, _time(found.ours)
    if found.theirs is None:
        return job.title, ours, job.peer, "Not installed", "", str(job.target), "Not measured"
    ratio, peer = found.theirs / found.ours, f"{job.peer} {found.version}"
    shown = (str(math.floor(ratio)), _met(ratio, job.target, at_least=True))
    times, met = shown if found.agrees else ("", "No: the answers differ")
    return job.title, ours, peer, _time(found.theirs), times, str(job.target), met


def whole_table(usual: Cost, tenfold: Cost, bootstrap: float | None) -> str:
    """The whole analysis against half the seconds of lavaan's `bootstrap`, and how it grows."""
    half = math.nan if bootstrap is None else bootstrap / 2
    against = "Under half a lavaan bootstrap" + ("" if bootstrap is None else f", {_time(half)}")
    slower, larger = tenfold.seconds / usual.seconds, tenfold.megabytes / usual.megabytes
    small, large = (f"{each.participants} participants" for each in (usual, tenfold))
    growth = f"At most {MOST_GROWTH} times"
    rows = [
        (f"Time, {small}", _time(usual.seconds), against, _met(usual.seconds, half)),
        (
            f"Peak memory, {small}",
            f"{usual.megabytes:.0f} MB",
            f"Under {MOST_MEGABYTES} MB",
            _met(usual.megabytes, MOST_MEGABYTES),
        ),
        (
            f"Time, {large}",
            f"{_time(tenfold.seconds)}, or {slower:.1f} times",
            growth,
            _met(slower, MOST_GROWTH),
        ),
        (
            f"Peak memory, {large}",
            f"{tenfold.megabytes:.0f} MB, or {larger:.1f} times",
            growth,
            _met(larger, MOST_GROWTH),
        ),
    ]
    return _table(("The whole IBD-BOOST analysis", "Measured", "Target", "Met"), rows)


def setting(runs: int, resamples: int) -> str:
    """When, where and how the figures were measured."""
    cpuinfo = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else []
    return (
        f"Measured on {date.today()} with `python -m benchmarks --runs {runs} --resamples "
        f"{resamples}`.\n{names[0] if names else platform.machine()}, {joblib.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, NumPy {np.__version__}."
    )


def write(figures: str, page: Path = PAGE) -> None:
    """Put the figures between the page's two marks."""
    before, rest = page.read_text("utf-8").split(START)
    page.write_text(f"{before}{START}\n\n{figures}\n\n{END}{rest.split(END)[1]}", "utf-8")


def _met(value: float, target: float, at_least: bool = False) -> str:
    if math.isnan(value + target):
        return "Not measured"
    return "Yes" if (value >= target if at_least else value <= target) else "No"


def _time(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.1f} s"
    return f"{1000 * seconds:.{int(seconds < 0.1)}f} ms"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
