"""The errors and warnings that a user can cause, and how they are worded."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

MOST_PROBLEMS_SHOWN = 50


class SapreportError(Exception):
    """A mistake in the input. The message says where, what, and how to fix it."""


class SapreportWarning(UserWarning):
    """Something that a statistician should read, but that does not stop the report."""


@dataclass(frozen=True)
class Problem:
    """One mistake and its place, such as ``plan.yml:12`` or ``data.csv, row 4, column age``.

    One in the data also has the parts of its place, for the query list. If it is only a query, its
    `summary` says what is wrong without any value or id, so that a report may print it.
    """

    where: str
    message: str
    file: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""
    participant: str = ""
    summary: str = ""

    @classmethod
    def at(
        cls,
        file: str,
        message: str,
        row: int | None = None,
        column: str = "",
        value: str = "",
        participant: str = "",
        summary: str = "",
    ) -> "Problem":
        """A problem in a data file."""
        where = file + f", row {row}" * bool(row) + f", column {column}" * bool(column)
        if participant:
            where += f" (participant {participant})" if row else f", participant {participant}"
        return cls(where, message, file, row, column, value, participant, summary)

    def as_query(self, summary: str) -> "Problem":
        """This problem as one that does not stop a build."""
        return replace(self, summary=summary)

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


def problem_lines(problems: Sequence[Problem]) -> list[str]:
    """A line each for the first few problems, chosen so that one column cannot hide the others."""
    seen: Counter[tuple[str, str]] = Counter()
    ranks = []
    for position, problem in enumerate(problems):
        ranks.append((seen[problem.file, problem.column], position))
        seen[problem.file, problem.column] += 1
    shown = sorted(position for _, position in sorted(ranks)[:MOST_PROBLEMS_SHOWN])
    lines = [f"  {problems[position]}" for position in shown]
    return lines + [f"  and {len(problems) - len(shown)} more."] * (len(shown) < len(problems))


class InputError(SapreportError):
    """Every mistake found in one pass over an input."""

    subject = "the input"

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        heading = f"{counted(len(self.problems), 'problem')} in {self.subject}:"
        return "\n".join([heading, *problem_lines(self.problems)])


class PlanError(InputError):
    """The plan cannot be used as it is written."""

    subject = "the plan"


class DataError(InputError):
    """The data are not what the plan says they are."""

    subject = "the data"


class ReportError(SapreportError):
    """A report's source cannot be rendered."""


def counted(count: int, noun: str) -> str:
    """``1 problem`` or ``2 problems``."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """``a``, ``a and b`` or ``a, b and c``, with semicolons if the words have commas."""
    *most, last = list(words) or [""]
    if most and any(", " in word for word in (*most, last)):
        return f"{'; '.join(most)}; {conjunction} {last}"
    return f"{', '.join(most)} {conjunction} {last}" if most else last


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or lists the choices when none is near."""
    folded = {choice.casefold(): choice for choice in choices}
    if near := get_close_matches(word.casefold(), folded, n=1, cutoff=0.65):
        return f"Did you mean '{folded[near[0]]}'?"
    if not folded:
        return "There are none to choose from."
    shown = [f"'{choice}'" for choice in folded.values()]
    return f"Choose from {', '.join(shown[:20])}{', ...' if len(shown) > 20 else '.'}"
