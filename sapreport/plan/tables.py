"""The parts of a plan that describe its data files."""

from typing import Literal

from pydantic import ConfigDict, Field

from sapreport.plan.fields import Levels, Many, Name, Options, Text
from sapreport.plan.sections import Arms, Column


class File(Options):
    """A delimited text file."""

    file: Text
    """Its path, relative to the plan or to `--data`."""
    missing: Many[str] = ()
    """Codes that mean missing in every column, besides blank, `NA` and `.`."""
    decimal: Literal[".", ","] = "."
    """The decimal mark."""
    dates: Literal["ymd", "dmy", "mdy"] = "ymd"
    """The order of dates that do not begin with a four-digit year."""


class DataTable(File):
    """A table with a row a participant, a row a visit (`visit`) or a row an event (`time`)."""

    id: Text = "id"
    """The column that identifies participants."""
    visit: str | None = None
    """The column that names each row's visit, in a long table."""
    time: str | None = None
    """The column with each event's date or timestamp, in an event log."""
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
