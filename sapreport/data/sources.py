"""Where each of a plan's files is to be found."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from pandas import DataFrame

Place = str | os.PathLike[str]
Given: TypeAlias = "Place | DataFrame | Mapping[str, DataFrame | Place] | None"
"""A folder of data files, the participants' table, or tables and paths by the plan's names."""
