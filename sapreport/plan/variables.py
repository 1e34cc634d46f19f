"""How a plan declares what is measured, and the measures that those declarations come to."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from sapreport.plan.economics import NetBenefit, ResourceUse, TotalCost
from sapreport.plan.fields import Levels, Many, Options, Span, Text
from sapreport.plan.harmonise import Harmonise
from sapreport.plan.sections import Column, Decimals
from sapreport.plan.tables import SheetName

ONCE = ""
"""The visit of something that is measured once, at no particular visit."""

YES_NO = {"Yes": "Yes", "No": "No"}
COMPLETION = {"none": "Not completed", "part": "Partially completed", "full": "Fully completed"}

Type = Literal["continuous", "categorical", "date", "text"]
Better = Literal["lower", "higher"]


def _rising(bands: dict[str, float | None]) -> dict[str, float | None]:
    limits = list(bands.values())
    closed = [limit for limit in limits if limit is not None]
    if None in limits[1:] or closed != sorted(set(closed)):
        raise ValueError("give each band its lowest value, in rising order.")
    return bands


Bands = Annotated[dict[str, float | None], Field(min_length=1), AfterValidator(_rising)]


class EventCount(Options):
    """A count of each participant's entries in an event log. No entries count as 0."""

    shorthand = "table"

    table: Text
    """The event log."""
    count: Literal["events", "days", "weeks"] = "events"
    """Count the events, the days with any, or the weeks with enough such days."""
    where: str | None = None
    """A condition on the log's columns that an event must meet."""
    days: Span[int] | None = None
    """The first and last day that count. Weeks run from the first; the default first is day 1."""
    days_a_week: Annotated[int, Field(ge=1, le=7)] = 1
    """How many days with an event make a week count."""


class Sex(Options):
    """Which levels of a variable take a value set's male and female columns.

    Any other level, and a missing one, takes the mean of the two.
    """

    variable: Text
    """The categorical variable."""
    male: Annotated[Many[str], Field(min_length=1)]
    """The codes that take the male columns."""
    female: Annotated[Many[str], Field(min_length=1)]
    """The codes that take the female columns."""


class Utility(Options):
    """The value of a questionnaire's health state, looked up in a file."""

    questionnaire: Text
    """The questionnaire whose items, in order, are the digits of the state."""
    file: Text
    """The value set, relative to the plan or to `--data`. It has the column `state`, and either
    `utility` or columns such as `male_18_34` and `female_65_plus`."""
    sheet: SheetName | None = None
    """Its sheet, in a workbook that has several."""
    age: str | None = None
    """The variable that holds age in years, for a value set by age and sex."""
    sex: Sex | None = None
    """The variable that holds sex, for a value set by age and sex."""

    @property
    def covariates(self) -> tuple[str, ...]:
        """The variables of age and sex, if the value set depends on them."""
        return (self.age, self.sex.variable) if self.age and self.sex else ()


class Weights(Options):
    """A constant plus a weight for each of a questionnaire's answers, looked up in a file."""

    questionnaire: Text
    """The questionnaire, all of whose items must be answered."""
    file: Text
    """The weights, relative to the plan or to `--data`. It has a row for each answer, named in the
    columns `question` and `response`."""
    sheet: SheetName | None = None
    """Its sheet, in a workbook that has several."""
    column: Text
    """The file's column that holds this score's weights."""
    constant: float
    """What the weights are added to."""


class Variable(Column):
    """Something measured: read from a column, or derived by `expr` or a key after it."""

    shorthand = "label"

    column: str | None = None
    """The column's name, in which `{visit}` stands for the visit's code."""
    columns: dict[str, str] = {}
    """The column at any visit where `column` does not give it."""
    table: str | None = None
    """The table that holds it. The default is `participants`."""
    visits: Many[str] | None = None
    """When it is measured: a list, `all` or `follow-up`. By default an outcome is measured at
    all visits and a variable once."""
    arms: Many[str] = ()
    """The arms in which it is measured. The default is all."""
    population: str | None = None
    """The population to which it applies, as for an "if yes" question."""
    better: Better | None = None
    """The direction of benefit."""
    decimals: Decimals | None = None
    """The decimal places of its means and differences."""
    bands: Bands | None = None
    """Labels with the lowest value of each. They make the variable `NAME.band`."""
    expr: str | None = None
    """An expression that gives a number or a date."""
    when: str | None = None
    """A condition, which gives Yes or No."""
    cases: Levels | None = None
    """Levels with a condition each, or `otherwise`. The first true one is taken."""
    score: str | None = None
    """A questionnaire's score, as `questionnaire.score`. It also makes `NAME.completion`."""
    events: EventCount | None = None
    """A count from an event log."""
    utility: Utility | None = None
    """A health state's utility, such as the EQ-5D index, from a value set's file."""
    weights: Weights | None = None
    """A weighted score, such as the SF-12's physical summary, from a file of weights."""
    harmonise: Harmonise | None = None
    """A common measure, from whichever of several each trial has."""
    qalys: Text | None = None
    """The utility whose area over the horizon gives quality-adjusted life years."""
    resource_use: ResourceUse | None = None
    """The cost at each visit, from quantities and their unit costs."""
    total_cost: TotalCost | None = None
    """The cost over the horizon, with that of the intervention."""
    net_benefit: NetBenefit | None = None
    """Net monetary benefit: QALYs times a threshold, less the cost."""

    @property
    def derived_by(self) -> list[str]:
        """The keys that say how to derive it. None of them means that it is read."""
        keys = ("expr", "when", "cases", "score", "events", "utility", "weights", "harmonise")
        economic = ("qalys", "resource_use", "total_cost", "net_benefit")
        return [key for key in keys + economic if getattr(self, key) is not None]


@dataclass(frozen=True)
class Measure:
    """A variable or outcome with its defaults filled in.

    `aspect` is ``band`` or ``completion`` for the measures that a declaration makes besides its
    own, and these share its `declared`.
    """

    name: str
    label: str
    type: Type
    visits: tuple[str, ...]
    arms: tuple[str, ...]
    declared: Variable
    is_outcome: bool = False
    levels: dict[str, str] = field(default_factory=dict)
    range: tuple[float | None, float | None] = (None, None)
    better: Better | None = None
    bands: dict[str, float | None] | None = None
    aspect: str = ""

    @property
    def is_read(self) -> bool:
        """Whether its values come straight from a data file."""
        return not self.aspect and not self.declared.derived_by

    @property
    def parent(self) -> str:
        """The name under which it is declared."""
        return self.name.partition(".")[0]

    @property
    def table(self) -> str:
        """The table that it is read from."""
        return self.declared.table or "participants"

    def visit_for(self, visit: str) -> str:
        """The visit whose value stands at `visit`: that one if it has it, or else its first."""
        return visit if visit in self.visits else self.visits[0]

    @property
    def place(self) -> tuple[str, str]:
        """Where the plan declares it."""
        return ("outcomes" if self.is_outcome else "variables", self.parent)
