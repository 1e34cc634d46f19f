"""How many of a score's items may be missing: a number of them, or a share."""

import math
import re
from contextlib import suppress
from fractions import Fraction
from typing import Annotated, Any

from pydantic import PlainValidator

_SHARE = re.compile(r"(under )?(\d+(?:\.\d+)?) ?%")


def as_allowance(value: Any) -> int | str:
    """A count, or a share written as ``20%`` or ``under 10%``."""
    if share := _SHARE.fullmatch(str(value)):
        percent = Fraction(share[2])
        if percent <= 100 and (percent or not share[1]):
            return f"{share[1] or ''}{share[2]}%"
    with suppress(ValueError):
        if (count := float(str(value))).is_integer() and count >= 0:
            return int(count)
    raise ValueError(
        f"'{value}' is not a number or share of items. Write a whole number such as 2, the "
        "largest share such as 20%, or a share not to be reached such as `under 10%`."
    )


Allowance = Annotated[int | str, PlainValidator(as_allowance, json_schema_input_type=int | str)]


def most_of(allowance: int | str, items: int) -> int:
    """The most that may be missing out of so many items. A share is exact at its boundary."""
    if isinstance(allowance, int):
        return allowance
    limit = Fraction(allowance.removeprefix("under ").removesuffix("%")) * items / 100
    return math.ceil(limit) - 1 if allowance.startswith("under") else math.floor(limit)
