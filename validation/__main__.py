"""`python -m validation`, run from the root of a clone with the `test` extra installed."""

import argparse
import sys
from functools import partial

from validation import markdown


def main(arguments=None):
    parser = argparse.ArgumentParser(
        prog="python -m validation",
        description="Compare sapreport with the stored results of other software, and rewrite the "
        "table in docs/validation.md. Exits 1 if any comparison fails.",
    )
    parser.add_argument(
        "--study",
        type=int,
        metavar="REPLICATES",
        help="measure coverage and type I error instead, and rewrite those tables "
        "(about 8 CPU minutes for 1000; slow designs run a share of the number)",
    )
    replicates, say = parser.parse_args(arguments).study, partial(print, flush=True)
    if replicates is None:
        from validation import agreement

        text, passed = agreement.report(progress=say)
        markdown.replace("agreement", text)
    else:
        if replicates < 2:
            parser.error("--study needs 2 replicates or more")
        from validation import study

        markdown.replace("study", study.report(replicates, progress=say))
        passed = True
    say(f"Wrote {markdown.PAGE}." + ("" if passed else " Some comparisons FAILED."))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
