"""The sections of a plan that describe the trial."""

from datetime import date
from itertools import combinations
from typing import Annotated, Literal

from pydantic import Field

from sapreport.plan.fields import Contrast, Levels, Many, Name, Options, Span, Text

Alpha = Annotated[float, Field(gt=0, lt=1)]
Confidence = Annotated[float, Field(ge=50, lt=100)]
Decimals = Annotated[int, Field(ge=0, le=10)]
Denominator = Literal["observed", "column", "population"]


class Trial(Options):
    """What the report is about."""

    title: Text
    """The title of every document."""
    subtitle: str = ""
    """A line under the title."""
    credit: str = ""
    """Where the data or the plan come from; printed at the end of the report."""


class Column(Options):
    """A column of a data file."""

    label: str | None = None
    """What tables call it. The default is its name."""
    description: str = ""
    """What the data dictionary says of it, besides its label. It replaces a derivation's code."""
    type: Literal["continuous", "categorical", "date", "text"] | None = None
    """Categorical with `levels`, else continuous, unless this says otherwise."""
    levels: Levels | None = None
    """The codes in the data, with their labels."""
    range: Span[float | None] | None = None
    """The lowest and highest valid value. `null` leaves an end open."""
    missing: Many[str] = ()
    """Codes that mean missing here, such as 999."""
    reveals_arm: bool = False
    """True if it gives the arm away. A blind run simulates it, and a masked one withholds it."""


class ArmGroup(Options):
    """Arms that an analysis of several trials may take together."""

    label: Text | None = None
    """What tables call it. The default is its name."""
    of: Annotated[Many[str], Field(min_length=1)]
    """Its arms, or other groups."""


class Arms(Options):
    """The randomised groups, with the control last."""

    column: Text = "arm"
    """The column that holds the allocation."""
    table: str = "participants"
    """The table that holds that column."""
    levels: Levels
    """The codes in the data, with their labels."""
    ratio: tuple[Annotated[int, Field(gt=0)], ...] | None = None
    """The allocation ratio, such as [2, 1]. The default is equal."""
    contrasts: Many[Contrast] | None = None
    """The comparisons, as `A vs B`. The default is each arm with each arm after it."""
    groups: dict[Name, ArmGroup] = {}
    """A hierarchy of treatments, whose groups an analysis of several trials may compare."""

    @property
    def nodes(self) -> dict[str, str]:
        """The arms and then the groups, with their labels."""
        return self.levels | {name: group.label or name for name, group in self.groups.items()}

    def under(self, node: str) -> set[str]:
        """The arms and groups inside a group, at any depth."""
        found: set[str] = set()
        waiting = [node]
        while waiting:
            group = self.groups.get(waiting.pop())
            waiting += set(group.of if group else ()) - found
            found.update(waiting)
        return found

    def leaves(self, node: str) -> tuple[str, ...]:
        """The arms that an arm or a group stands for, in the plan's order."""
        inside = self.under(node) | {node}
        return tuple(arm for arm in self.levels if arm in inside and arm not in self.groups)

    @property
    def pairs(self) -> tuple[tuple[str, str], ...]:
        """The pairs of arms to compare, each as first minus second."""
        return self.contrasts or tuple(combinations(self.levels, 2))


class Visit(Options):
    """A time at which measurements are made."""

    shorthand = "label"

    label: str | None = None
    """What tables call it. The default is its name."""
    baseline: bool = False
    """True for the visit before randomisation."""
    code: str | None = None
    """How the data write it, in column names and long tables. The default is its name."""
    day: float | None = None
    """Its planned day after randomisation, which spaces the axes of graphs."""
    window: Span[float] | None = None
    """Its first and last day, for `in_window()`."""


class Population(Options):
    """The participants for whom a condition is true."""

    shorthand = "where"

    label: str | None = None
    """How reports describe them. The default is its name."""
    where: Text
    """The condition."""


class Withdrawn(Options):
    """Those who withdrew consent to the use of their data, and so leave every analysis."""

    shorthand = "where"

    label: Text = "Withdrew consent to use of data"
    """Their line in the CONSORT diagram."""
    where: Text
    """The condition. Someone for whom it cannot be decided has not withdrawn."""


class Recruitment(Options):
    """When and how many participants were to be recruited."""

    variable: Text
    """The date variable that holds the day of randomisation."""
    opened: date | None = None
    """The day that recruitment opened. The default is the first randomisation."""
    target: Annotated[int, Field(gt=0)] | None = None
    """The planned number of participants."""


class Conventions(Options):
    """Choices that hold throughout the plan."""

    alpha: Alpha = 0.05
    """The two-sided significance level. Rounding never takes a P value across it."""
    confidence: Confidence = 95
    """The confidence level, in per cent."""
    quartiles: Literal["2", "6", "7"] = "2"
    """The Hyndman-Fan definition: 2 (SAS, Stata), 6 (SPSS) or 7 (R)."""
    denominator: Denominator = "observed"
    """What percentages are of: non-missing values, everyone in the column, or the population."""
    paper: Literal["A4", "Letter"] = "A4"
    """The paper size of Word and PDF documents."""


class Interpretation(Options):
    """How the plan reads a passage of the SAP that could be read in two ways."""

    shorthand = "text"

    section: str = ""
    """The part of the SAP that it concerns."""
    text: Text
    """The reading."""
