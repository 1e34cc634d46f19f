"""The reasons that a plan gives for having changed since it was locked."""

import datetime
from typing import Annotated

from pydantic import Field

from sapreport.plan.fields import Many, Options, Text


class Reason(Options):
    """Why part of the plan changed after it was locked."""

    covers: Annotated[Many[Text], Field(min_length=1)]
    """What changed: a name such as `primary`, or one of its keys such as `primary.adjust`."""
    reason: Text
    """Why."""
    date: datetime.date | None = None
    """When the change was decided."""
    before_unblinding: bool | None = None
    """Whether it was decided before anyone saw results by arm."""
    version: str | None = None
    """The first locked version to hold the change. By default the locks settle it."""
