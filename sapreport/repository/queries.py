"""Queries about a trial's data, and the resolutions that answer them."""

import datetime
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple, Self

from pydantic import model_validator

from sapreport.errors import SapreportError
from sapreport.plan.fields import Options, Text
from sapreport.repository.documents import FORMAT, SettingsError, read_document

WITHHELD = "(withheld)"

Action = Literal["correct", "missing", "confirm"]


class Subject(NamedTuple):
    """What a query is about. `found` is the value as the source has it."""

    participant: str
    visit: str
    variable: str
    found: str


class Resolution(Options):
    """What was decided about a value. It applies for as long as the source still has that value."""

    participant: str = ""
    """The id, as the trial writes it."""
    visit: str = ""
    """The trial's visit, if the variable is measured at visits."""
    variable: Text
    """The attribute, item or working variable, or the `TABLE.ROW.id` or `TABLE.ROW.visit`."""
    found: str = ""
    """The value in the source."""
    problem: str = ""
    """What was queried."""
    raised: datetime.date | None = None
    """When it was queried."""
    action: Action
    """Whether to correct the value, set it missing or keep it."""
    value: Text | None = None
    """The right value, in the trial's own codes and units."""
    reason: Text
    """Why."""
    by: str = ""
    """Who decided."""
    date: datetime.date
    """When."""

    @model_validator(mode="after")
    def _has_value_to_correct(self) -> Self:
        if (self.action == "correct") != (self.value is not None):
            raise ValueError("give a `value` if the action is `correct`, and not otherwise.")
        return self

    @property
    def subject(self) -> Subject:
        """What it is about."""
        return Subject(self.participant, self.visit, self.variable, self.found)


class Resolutions(Options):
    """The content of `resolutions/TRIAL.yml`."""

    format: Literal["1"]
    """The version of this file's layout."""
    resolutions: tuple[Resolution, ...] = ()
    """In the order in which they were made. Of two about one value, the later counts."""


def read_resolutions(path: Path) -> tuple[Resolution, ...]:
    """A trial's resolutions, of which there may be none."""
    return read_document(path, Resolutions)[0].resolutions if path.exists() else ()


def add_resolutions(path: Path, new: list[Resolution]) -> None:
    """Add entries to the end of the file, in one step, and leave the rest of it as it was."""
    expected = (*read_resolutions(path), *new)
    text = path.read_text("utf-8-sig") if path.exists() else f"format: {FORMAT}\nresolutions:\n"
    entries = [line for line in text.splitlines() if line.lstrip().startswith("- ")]
    indent = entries[0].partition("-")[0] if entries else "  "
    lines = [text.rstrip("\n")]
    for each in new:
        given = each.model_dump(mode="json", exclude_defaults=True).items()
        keys = [f"{key}: {json.dumps(value, ensure_ascii=False)}" for key, value in given]
        lines.append(f"{indent}- " + f"\n{indent}  ".join(keys))
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.new")
    try:
        draft.write_text("\n".join(lines) + "\n", encoding="utf-8")
        try:
            is_sound = read_resolutions(draft) == expected
        except SettingsError:
            is_sound = False
        if not is_sound:
            raise SapreportError(
                f"{path}: nothing can be added to this. End it with `resolutions:` and its "
                "entries, each on a new line that starts with '- '."
            )
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@dataclass(frozen=True)
class Fault:
    """What is wrong with a value, in words that follow it.

    One that is not `blocking` does not keep a trial from going live. One that is `confirmable`
    is of a value that could be right.
    """

    problem: str
    blocking: bool = True
    confirmable: bool = False


@dataclass(frozen=True)
class Query:
    """A fault and its place in the source. It is open unless it has a `resolution`."""

    subject: Subject
    place: str
    fault: Fault
    is_private: bool = False
    resolution: Resolution | None = None

    @property
    def logged_as(self) -> Subject:
        """Its subject, without a value that the repository must not hold."""
        hide = self.is_private and self.subject.found
        return self.subject._replace(found=WITHHELD) if hide else self.subject


@dataclass
class Desk:
    """One trial's resolutions, and the queries raised so far."""

    resolutions: dict[Subject, Resolution]
    queries: dict[Subject, Query] = field(default_factory=dict)

    def raise_query(
        self, subject: Subject, place: str, fault: Fault, private: bool = False
    ) -> None:
        """Record a fault that remains. It is open unless it has been confirmed and can be."""
        earlier, answer = self.queries.get(subject), self.resolutions.get(subject)
        if earlier and not earlier.resolution and earlier.fault.blocking >= fault.blocking:
            return
        if answer and answer.action == "correct" and not private:
            problem = f"was corrected to '{answer.value}', which {fault.problem}"
            fault = Fault(problem, fault.blocking, fault.confirmable)
        is_confirmed = answer and answer.action == "confirm" and fault.confirmable
        self.queries[subject] = Query(
            subject, place, fault, private, answer if is_confirmed else None
        )

    def apply(
        self, subject: Subject, place: str, fault: Fault | None, private: bool = False
    ) -> None:
        """Record that a value was changed by its resolution."""
        answer = self.resolutions[subject]
        fault = fault or Fault(answer.problem or "was reported to be wrong.")
        self.queries[subject] = Query(subject, place, fault, private, answer)

    def change_to(self, subject: Subject) -> str | None:
        """What a value is to be changed to, which is blank for missing, or None to leave it."""
        answer = self.resolutions.get(subject)
        return None if answer is None or answer.action == "confirm" else answer.value or ""

    @property
    def unused(self) -> list[Resolution]:
        """The resolutions that are about no value in the source."""
        return [each for subject, each in self.resolutions.items() if subject not in self.queries]
