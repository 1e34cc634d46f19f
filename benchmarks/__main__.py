"""The benchmark's command. It exits 1 if any answers disagree, and never for being slow."""

import sys
from argparse import ArgumentParser

from benchmarks import figures, whole
from benchmarks.jobs import RESAMPLES, full_size
from benchmarks.measure import ONE_THREAD, compare


def main() -> None:
    jobs = full_size()
    parser = ArgumentParser("python -m benchmarks", description="Time sapreport against R.")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--only", nargs="+", choices=[*jobs, "whole"], help="run these alone")
    choice.add_argument("--write", action="store_true", help="put the figures in docs/speed.md")
    parser.add_argument("--runs", type=int, default=5, help="timings of each side (default 5)")
    parser.add_argument(
        "--resamples", type=int, default=RESAMPLES, help=f"fewer for lavaan, scaled to {RESAMPLES}"
    )
    given = parser.parse_args()
    if given.runs < 1 or given.resamples < 10:
        parser.error("there must be at least 1 run and 10 resamples")
    chosen, found, parts = given.only or [*jobs, "whole"], {}, []
    for name in filter(chosen.__contains__, jobs):
        print(jobs[name].title, file=sys.stderr)
        found[name] = compare(jobs[name], given.runs, given.resamples)
    if found:
        parts.append(figures.jobs_table(list(found.values())))
    if "whole" in chosen:
        print("The whole analysis, then with ten times the participants", file=sys.stderr)
        usual, tenfold = (whole.cost(whole.PLAN, times, ONE_THREAD) for times in (1, 10))
        bootstrap = found["mediation"].theirs if "mediation" in found else None
        parts.append(figures.whole_table(usual, tenfold, bootstrap))
    text = "\n\n".join([figures.setting(given.runs, given.resamples), *parts])
    print(text)
    if not all(each.agrees for each in found.values()):
        sys.exit("Some answers disagree, so the figures mean nothing.")
    if given.write:
        figures.write(text)


main()
