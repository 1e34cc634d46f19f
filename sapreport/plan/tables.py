"""The parts of a plan that describe its data files."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, ConfigDict, Field

from sapreport.plan.fields import Levels, Many, Name, Options, Text
from sapreport.plan.sections import Arms, Column

UNDATED = "none"


def _sheet_name(name: str) -> str:
    if not re.fullmatch(r"(?!')[^\[\]:*?/\\]{1,31}(?<!')", name):
        raise ValueError(f"Excel allows no sheet to be called '{name}'. Copy the name on its tab.")
    return name


SheetName = Annotated[str, AfterValidator(_sheet_name)]

ROW = "_row"
"""The `id` of a lone table that has no ids, so that its rows' numbers stand in for them."""


class File(Options):
    """A file of data: delimited text, Excel, Stata, SPSS, SAS or Parquet."""

    file: Text
    """Its path, relative to the plan or to `--data`."""
    sheet: SheetName | None = None
    """The sheet, in a workbook that has several."""
    missing: Many[str] = ()
    """Codes that mean missing in every column, besides blank, `NA` and `.`."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark of numbers written as text. The default is a point, unless the table's
    numbers prove that it is a comma."""
    dates: Literal["ymd", "dmy", "mdy", "excel", "excel1904", "sas"] | None = None
    """The order of dates that do not begin with a four-digit year, or the program whose count of
    days a bare number is. The default is what the table's dates prove."""
    redcap: bool = False
    """True for a REDCap export: a participant may have several rows, and a checkbox on a form
    never filled in is missing."""
    dictionary: Text | None = None
    """The file that has its labels: a REDCap data dictionary or a SAS format catalogue."""

    @property
    def place(self) -> tuple[str, str | None]:
        """Its file and sheet, which other tables may share."""
        return self.file, self.sheet and self.sheet.casefold()


class DataTable(File):
    """A table with a row a participant, a row a visit (`visit`) or a row an event (`time`)."""

    id: Text = "id"
    """The column that identifies participants, or `_row` for a lone table that has none."""
    only_with: Text | None = None
    """For a participants table that also holds people never randomised: a column that is blank for
    them alone, such as the date of randomisation. They are left out of every table."""
    visit: str | None = None
    """The column that names each row's visit, in a long table."""
    time: str | None = None
    """The column with each event's date or timestamp, in an event log, or `none` if it has none."""
    form: Text | None = None
    """The REDCap instrument whose entries are the events, in an event log."""
    since: str | None = None
    """The date variable that is each participant's day 0, in an event log."""
    timezone: str | None = None
    """The time zone of timestamps that state none, such as UTC."""
    local_timezone: str | None = None
    """The time zone whose calendar dates count, such as Europe/London."""
    arms: Many[str] = ()
    """The arms that an event log covers. The default is all."""
    columns: dict[Name, Column] = {}
    """An event log's other columns."""
    reveals_arm: bool = False
    """True if it gives the arm away. A blind run never opens it, and a masked one withholds it."""

    @property
    def is_dated(self) -> bool:
        """Whether it is an event log with a column of dates."""
        return self.time not in (None, "", UNDATED)


class ScreeningLog(File):
    """A row for everyone assessed for eligibility, randomised or not."""

    id: str | None = None
    """A column of participant ids, to check against those randomised."""
    column: Text = "reason"
    """The column that says why someone was not randomised."""
    reasons: Levels
    """Its codes, with their labels."""
    randomised: str | None = None
    """Its code for those randomised. The default is a blank."""


class Data(Options):
    """The data files. Any other key names a further table."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, DataTable] = Field(init=False)

    participants: DataTable
    """A row for each participant randomised."""
    screening: ScreeningLog | None = None
    """The screening log, for the top of the CONSORT diagram."""

    @property
    def tables(self) -> dict[str, DataTable]:
        """Every table of participants' data by name, `participants` first."""
        return {"participants": self.participants, **self.__pydantic_extra__}


class Substudy(File):
    """A study within the trial, with its own people and its own randomisation."""

    label: Text
    """How reports describe it."""
    id: Text = "id"
    """The column that identifies its people. Those who joined the trial have their trial id."""
    arms: Arms
    """Its randomised groups, with the control last. They are read from its own file."""


class DataCheck(Options):
    """A rule that the data must keep."""

    shorthand = "require"

    require: Text
    """The condition that must hold. It is not broken where a missing value leaves it undecided."""
    message: Text | None = None
    """What to tell the data manager. The default quotes the condition."""
    severity: Literal["error", "warning"] = "error"
    """An error stops a build. A warning is a query, which the report counts."""
    visits: Many[str] = ()
    """The visits at each of which it must hold: a list, `all` or `follow-up`."""
    table: str | None = None
    """An event log, if it must hold for each event. It may then name the log's columns too."""
