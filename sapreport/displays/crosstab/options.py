"""What a plan may say about a summary table."""

from typing import Annotated, Literal

from pydantic import Field

from sapreport.displays.base import DisplayKind
from sapreport.plan.fields import Choice, Many, Options, Text
from sapreport.plan.sections import Denominator

ARM, VISIT, LEVEL, TOTAL = "arm", "visit", "level", "total"


class RowEntry(Options):
    """A variable's rows, or a heading."""

    shorthand = "variable"

    variable: Many[str] = ()
    """A variable or outcome, or several that share this entry's other keys."""
    label: str | None = None
    """The row's whole label, in place of the variable's."""
    level: str | None = None
    """Show this level alone, on the variable's own line."""
    visits: Choice | None = None
    """The visits, in place of the table's."""
    cell: str | None = None
    """The pattern, in place of the table's."""
    population: str | None = None
    """Limit the row to a population."""
    heading: str | None = None
    """A heading. Alone it starts a section, in bold."""
    rows: "Many[RowEntry]" = ()
    """Rows to indent under the heading."""


class Split(Options):
    """A way of dividing columns."""

    shorthand = "variable"

    variable: Text
    """`arm`, `visit`, `level` (the rows' own levels), or a categorical variable."""
    visit: str | None = None
    """The variable's visit. By default a repeated variable is taken at each cell's own visit."""
    levels: Choice | None = None
    """Which levels to show, with any new labels."""


class NotApplicable(Options):
    """The rows in which some columns are n/a by design."""

    visits: Many[str] = ()
    """Every row at these visits."""
    variables: Many[str] = ()
    """Every row of these variables."""


class ColumnEntry(Options):
    """A column, or a block of them. `total` is short for one column of everyone."""

    shorthand = "by"

    label: str | None = None
    """The column's label, or the block's spanner."""
    by: Many[Split] = ()
    """The divisions, outermost first."""
    where: dict[str, str] = {}
    """Variables with the level that those counted must have."""
    not_applicable: NotApplicable = NotApplicable()
    """Where to print n/a."""


class Suffixes(Options):
    """What follows a variable's label. The default names the statistics, as ", mean (SD)"."""

    continuous: str | None = None
    """After the label of a continuous variable."""
    categorical: str | None = None
    """After the label of a categorical variable."""


class SummaryOptions(DisplayKind):
    """The options of a summary table."""

    rows: Annotated[Many[RowEntry], Field(min_length=1)]
    """The variables and headings, in order."""
    columns: Annotated[Many[ColumnEntry], Field(min_length=1)] = (
        ColumnEntry(by=(Split(variable=ARM),)),
    )
    """The columns or blocks of columns, from left to right. The default is one an arm."""
    stub: str = ""
    """The header over the row labels."""
    arms: Choice | None = None
    """The arms to include, with any new labels."""
    rows_by_arm: bool = False
    """Give each arm a row of its own."""
    population: str | None = None
    """Limit the table to a population."""
    visits: Choice | None = None
    """The visits of repeated rows: a list, `all` or `follow-up`, with any new labels. The default
    is the baseline, or all visits where there is none or the columns are by visit."""
    continuous: str = "{mean} ({sd})"
    """The pattern for continuous variables."""
    categorical: str = "{n} ({percent})"
    """The pattern for levels."""
    cells: dict[str, str] = {}
    """Headers with patterns, to divide every column into several."""
    suffixes: Suffixes = Suffixes()
    """What follows each variable's label."""
    levels: bool = True
    """Whether categories are counted by level. If not, they count those who have any value."""
    missing: Literal["footnote", "level"] = "footnote"
    """Whether missing values are counted in a footnote, or in a row or column of their own."""
    missing_label: str = "Missing"
    """The label of that row or column."""
    denominator: Denominator | None = None
    """What percentages are of, in place of the plan's convention."""

    def splits_by(self, dimension: str) -> bool:
        """Whether any columns are divided by `arm`, `visit` or `level`."""
        return any(split.variable == dimension for entry in self.columns for split in entry.by)
