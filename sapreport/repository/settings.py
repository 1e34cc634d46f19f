"""What a repository holds: its classes and attributes, treatments and follow-up windows."""

import re
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from sapreport.plan.fields import Levels, Name, Options, Span, Text
from sapreport.plan.instruments import Instrument
from sapreport.plan.sections import Arms

_DAYS_IN = {"day": 1, "week": 7, "month": 365.25 / 12, "year": 365.25}


def _identifier(name: str) -> str:
    if not re.fullmatch("[a-z][a-z0-9_]*", name):
        raise ValueError(f"'{name}' cannot be a name. Use a to z, then those, digits and '_'.")
    return name


def _in_days(value: Any) -> Any:
    found = re.fullmatch(r"(-?\d+(?:\.\d+)?) *(day|week|month|year)s?", str(value))
    return round(float(found[1]) * _DAYS_IN[found[2]]) if found else value


Identifier = Annotated[str, AfterValidator(_identifier)]
Day = Annotated[float, BeforeValidator(_in_days)]
"""Days from randomisation, which may be written as `8 weeks` or `3 months`."""
Limits = Span[float | None]


class Attribute(Options):
    """A number or a category. Dates and free text, which could identify someone, are neither."""

    label: Text | None = None
    """What reports call it. The default is its score's label, or its name."""
    unit: str = ""
    """The unit of a number, to which each mapping converts."""
    levels: Levels | None = None
    """The codes of a category, with their labels."""
    range: Limits | None = None
    """The lowest and highest possible value. One outside is a blocking query."""
    usual: Limits | None = None
    """The lowest and highest usual value. One outside is an advisory query."""
    score: Text | None = None
    """The instrument's score that it is, as `hads.anxiety`, or `rmdq` for `rmdq.total`."""

    @property
    def scored_by(self) -> tuple[str, str]:
        """The names of its instrument and score. The first is blank if it has none."""
        instrument, _, score = (self.score or "").partition(".")
        return instrument, score or "total"

    @property
    def heading(self) -> str:
        """Its label and unit."""
        return f"{self.label} ({self.unit})" if self.unit else self.label or ""


class Class(Options):
    """Attributes that belong together, and share a flat view."""

    label: Text
    """What reports call it."""
    repeated: bool = False
    """True if its attributes are measured at visits."""
    accrues: bool = False
    """True if they count what happened since the visit before, and so add up over visits."""
    attributes: Annotated[dict[Identifier, Attribute], Field(min_length=1)]
    """Its attributes by name."""


class Window(Options):
    """A time of follow-up, under which different trials' visits are pooled."""

    label: Text | None = None
    """What reports call it. The default is its name."""
    day: Day
    """The day that it stands for. Of several visits in it, the nearest is used."""
    days: Span[Day | None] | None = None
    """Its first and last day. The default is `day` alone."""

    def holds(self, day: float) -> bool:
        """Whether a day is in it."""
        first, last = self.days or (self.day, self.day)
        return (first is None or first <= day) and (last is None or day <= last)


class Approached(Options):
    """A trial whose data were asked for but are not in the repository."""

    label: Text | None = None
    """What reports call it. The default is its name."""
    participants: Annotated[int, Field(ge=0)] | None = None
    """How many it randomised."""
    reason: Text
    """Why its data are not in the repository."""


class Settings(Options):
    """The content of `repository.yml`."""

    format: Literal["1"]
    """The version of this file's layout."""
    title: Text
    """The repository's name."""
    sources: Text = "raw"
    """The folder that has a folder of source files for each trial."""
    paper: Literal["A4", "Letter"] = "A4"
    """The paper size of the Word templates that ship."""
    arms: Arms
    """The treatments and their hierarchy, as in a plan."""
    windows: Annotated[dict[Name, Window], Field(min_length=1)]
    """The times of follow-up, baseline included, in order."""
    classes: Annotated[dict[Identifier, Class], Field(min_length=1)]
    """The classes by name."""
    instruments: dict[Name, Instrument] = {}
    """Changes to the catalogue's instruments, and new ones, as in a plan."""
    approached: dict[Name, Approached] = {}
    """The trials that were approached but not loaded."""

    @cached_property
    def class_of(self) -> dict[str, Class]:
        """The class of each attribute."""
        return {name: each for each in self.classes.values() for name in each.attributes}

    @cached_property
    def attributes(self) -> dict[str, Attribute]:
        """Every attribute, with its label and whatever else its score gives it."""
        return {
            name: self._completed(name, each.attributes[name])
            for name, each in self.class_of.items()
        }

    @cached_property
    def items(self) -> dict[str, Attribute]:
        """The instruments' items, under the names that a plan reads by default."""
        return {
            item_attribute(name, item): Attribute(label=f"{instrument.name}, item {item}")
            for name, instrument in self.instruments.items()
            for item, answers in instrument.answers.items()
            if answers.type == "coded"
        }

    def window_label(self, name: str) -> str:
        """What reports call a window."""
        return self.windows[name].label or name

    def _completed(self, name: str, given: Attribute) -> Attribute:
        instrument, part = given.scored_by
        if not instrument:
            return given.model_copy(update={"label": given.label or name})
        rules = self.instruments[instrument]
        score = rules.scores[part]
        own: dict[str, Any] = {"label": given.label or score.label or name}
        if score.levels:
            own["levels"] = {level: level for level in score.levels}
        else:
            own["range"] = given.range or score.range or rules.limits(score)
        return given.model_copy(update=own)


def item_attribute(instrument: str, item: str) -> str:
    """The name under which an item's answers are stored."""
    return f"{instrument}_{item}"
