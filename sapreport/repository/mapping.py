"""A mapping file: how one trial's files, names, codes, units, arms and visits become ours."""

import re
from typing import Annotated, Literal

from pydantic import Field

from sapreport.plan.fields import Levels, Many, Name, Options, Text
from sapreport.plan.tables import File
from sapreport.repository.settings import Day, Identifier, Limits, Settings

NO_WINDOW = "none"
_ITEM = re.compile(r"\{item(?::0(\d))?\}")

Codes = Annotated[dict[str, str | None], Field(min_length=1)]


class SourceTable(File):
    """A table in the trial's folder of source files."""

    shorthand = "file"

    id: Text | None = None
    """The column that identifies participants, if it is not the mapping's."""
    visit: Text | None = None
    """The column that names each row's visit, in a long table."""
    at: Text | None = None
    """The visit whose measurements it holds, if there is a file for each."""


class TrialVisit(Options):
    """One of the trial's own visits."""

    shorthand = "day"

    day: Day
    """When it was planned, from randomisation."""
    window: Text | None = None
    """Its window, or `none`. The default is the one that holds its day."""


class Reading(Options):
    """Where columns are, and how their codes are read."""

    shorthand = "column"

    column: Many[Text] = ()
    """The column, in which `{visit}` stands for a visit's code, or several to `join`."""
    table: Text | None = None
    """Its table, if that is not the obvious one."""
    visits: Many[Text] = ()
    """When it was measured: a list, or `follow-up`. The default is at every visit."""
    missing: Many[str] = ()
    """Codes that mean missing, such as 999."""
    codes: Codes | None = None
    """The trial's codes or labels, each with what it becomes, or `null` for missing."""
    pattern: Text | None = None
    """A regular expression for the whole cell, whose groups are the parts to keep."""


class Rule(Reading):
    """How an attribute is read or worked out."""

    columns: dict[str, Text] = {}
    """The column at each visit whose name does not follow `column`."""
    join: str = "-"
    """What goes between several columns, or the groups of a pattern."""
    multiply: float | None = None
    """The factor that converts the trial's unit."""
    expr: Text | None = None
    """An expression that gives a number or a date, in place of a column."""
    cases: Levels | None = None
    """Levels, each with its condition, in place of a column. The first true one is taken."""
    require: Text | None = None
    """A condition that the value must meet, or else be queried."""


class Variable(Rule):
    """A step on the way to an attribute. It is checked, but never stored."""

    type: Literal["continuous", "date"] = "continuous"
    """What it is, unless it has `levels` or `cases`."""
    levels: Levels | None = None
    """The codes of a category."""
    range: Limits | None = None
    """The lowest and highest possible value."""


class Form(Reading):
    """An instrument's items. `{item}` or `{item:02}` in `column` stands for each.

    If one column holds them all, `pattern` has a group for each.
    """

    items: dict[str, Text] = {}
    """What the columns call any item that they do not call by its own name."""

    def header(self, item: str) -> str:
        """An item's column, with any `{visit}` left in it."""
        own = self.items.get(item, item)
        return _ITEM.sub(lambda found: own.zfill(int(found[1] or 0)), self.column[0])


class Mapping(Options):
    """The content of `mappings/TRIAL.yml`."""

    format: Literal["1"]
    """The version of this file's layout."""
    label: Text | None = None
    """What reports call the trial. The default is the file's name."""
    id: Text = "id"
    """The column that identifies participants."""
    tables: Annotated[dict[Name, SourceTable], Field(min_length=1)]
    """The source tables, merged by id. The first has everyone randomised."""
    visits: dict[str, TrialVisit] = {}
    """The trial's visits, by the codes that its files use."""
    variables: dict[Identifier, Variable] = {}
    """Working variables, each of which may use those before it."""
    arm: Rule
    """The allocation, as one of the repository's treatments."""
    questionnaires: dict[Name, Form] = {}
    """The instruments whose items are to be stored and scored."""
    attributes: dict[Identifier, Rule] = {}
    """The other attributes, each of which may use anything before it."""

    @property
    def in_order(self) -> tuple[str, ...]:
        """The visits by day."""
        return tuple(sorted(self.visits, key=lambda visit: self.visits[visit].day))

    def window_of(self, visit: str, settings: Settings) -> str | None:
        """The window that a visit is in, if any."""
        own = self.visits[visit]
        if own.window:
            return own.window if own.window in settings.windows else None
        return next((name for name, each in settings.windows.items() if each.holds(own.day)), None)
