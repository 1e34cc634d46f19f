from typing import Literal

from sapreport import Method, register


@register
class Own(Method):
    method: Literal["own"]
    trim: float = 0.1
