"""Which of a plan's displays go to a journal."""

from typing import TYPE_CHECKING

from sapreport.plan.fields import Many, Options

if TYPE_CHECKING:
    from sapreport.plan.checker import Checker


class Submission(Options):
    """The displays of a paper, which are numbered afresh in the order given."""

    main: Many[str] = ()
    """The displays in the paper itself."""
    supplementary: Many[str] | None = None
    """Those in its supplement. The default is all the others."""


def check_submission(check: "Checker") -> None:
    """Check that each display exists and has one place."""
    submission, displays = check.plan.submission, check.plan.displays
    if submission is None:
        return
    main = check.at("main").each_of(submission.main, displays, "a display")
    for name in check.at("supplementary").each_of(submission.supplementary, displays, "a display"):
        if name in main:
            check.at("supplementary", name).fail(f"'{name}' is also under `main`. Remove one.")
