"""Copies of results that leave a trail.

Kinds put numbers into headers, footnotes and figures as plain text and floats. Laid out again from
these copies, each such text carries a tag, and each float a number, that names its result.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from sapreport.results import Key, Result, Results

_TAG = re.compile("\ue000(\\d+)\ue001")


class _Value(float):
    number: int

    def numbered(self, number: int) -> Self:
        self.number = number
        return self


@dataclass(frozen=True)
class _Tagged(Result):
    number: int = 0

    @property
    def tag(self) -> str:
        return f"\ue000{self.number}\ue001"


class TaggedResults(Results):
    """Tagged copies of some results. `asked` collects the keys that are looked up."""

    def __init__(self, results: Results) -> None:
        self.originals = list(results)
        self.asked: dict[Key, None] = {}
        super().__init__(
            _Tagged(each.key, each.statistic, _Value(each.value).numbered(at), each.note, at)
            for at, each in enumerate(self.originals)
        )

    def at(self, key: Key) -> Mapping[str, Result]:
        self.asked[key] = None
        return super().at(key)

    def behind(self, *shown: object) -> tuple[Result, ...]:
        """The original results that any of these texts and floats show."""
        numbers: list[int] = []
        for each in shown:
            numbers += map(int, _TAG.findall(each)) if isinstance(each, str) else []
            numbers += [each.number] if isinstance(each, _Value) else []
        return tuple(self.originals[number] for number in dict.fromkeys(numbers))


def untagged(text: str) -> str:
    """A text as it is printed."""
    return _TAG.sub("", text)
