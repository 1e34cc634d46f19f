"""Every piece of text in a display, whatever its kind."""

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

_T = TypeVar("_T")


def _parts(value: Any) -> dict[str, Any]:
    """A dataclass's fields, without those that only record where it came from."""
    return {part.name: getattr(value, part.name) for part in fields(value) if part.compare}


def texts(value: object) -> Iterator[str]:
    """Every string in nested tuples and dataclasses, in order."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from texts(item)
    elif is_dataclass(value):
        yield from texts(list(_parts(value).values()))


def reworded(value: _T, change: Callable[[str], str]) -> _T:
    """A copy of nested tuples and dataclasses with every string changed."""
    copy: Any = value
    if isinstance(value, str):
        copy = change(value)
    elif isinstance(value, tuple | list):
        copy = tuple(reworded(item, change) for item in value)
    elif is_dataclass(value):
        copy = replace(copy, **{name: reworded(x, change) for name, x in _parts(value).items()})
    return cast(_T, copy)
