"""How a plan makes one measure from those that different trials used."""

from typing import Annotated, Literal

from pydantic import Field

from sapreport.plan.fields import Many, Options, Text

REGRESSION = "regression"


class Source(Options):
    """A measure that a trial may have, and how it is brought to the common one."""

    shorthand = "variable"

    variable: Annotated[Many[Text], Field(min_length=1)]
    """The variable or outcome, or those that a mapping takes."""
    cuts: Many[float] = ()
    """For a common measure with levels: the lowest value of each of this one's bands but the
    first, in rising order. The default is to cut at quantiles."""
    mapping: Literal["lawrence-fleishman", "franks", "regression"] | None = None
    """Predict the first source: by a published equation from the SF-12's PCS and MCS, in that
    order, to the EQ-5D, or by a linear regression among those who have both."""


class Harmonise(Options):
    """A common measure. Each trial takes it from the first of the sources that it has."""

    sources: Annotated[Many[Source], Field(min_length=1)]
    """The sources, in order of preference."""
    trial: Text
    """The variable that names each participant's trial."""
    quantiles: Literal["within", "pooled"] = "within"
    """Whether a source with no `cuts` is divided within each trial, or among all that have it."""
    min_r2: Annotated[float, Field(ge=0, le=1)] | None = None
    """The R-squared that a mapping must reach in validation to be used. By default it is used
    whatever its accuracy."""

    @property
    def mappings(self) -> list[Source]:
        """The sources that are mapped."""
        return [source for source in self.sources if source.mapping]

    @property
    def target(self) -> str:
        """The measure that mappings predict."""
        return self.sources[0].variable[0]
