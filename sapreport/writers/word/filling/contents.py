"""What a placeholder may stand for, and which of those each one names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property

from sapreport.displays.report import Block, Display
from sapreport.errors import Problem, listed
from sapreport.writers.word.filling.placeholders import Placeholder

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_DASHES = re.compile("[-\u2010-\u2015−]+")
_AS_TYPED = str.maketrans("‘’“”\u00a0", "''\"\" ")
_REFERENCE = re.compile(f"({_DASHES.pattern})? ?@ ?(.*)", re.DOTALL)


@dataclass(frozen=True)
class Remaining:
    """Those of some displays that the document does not place elsewhere."""

    displays: tuple[Display, ...]


@dataclass(frozen=True)
class Reference:
    """A mention of a display, by its label or by only its number."""

    display: Display
    number_only: bool


Passage = tuple[Block, ...]
Content = str | Passage | Display | Remaining
Filling = str | Passage | Remaining | Reference | None
"""Every display is in a `Remaining` by now. None leaves the placeholder's paragraph out."""


class _UnusableError(Exception):
    """Why a placeholder cannot be filled."""


def resolve(
    found: Sequence[Placeholder], contents: Mapping[str, Content], file: str
) -> tuple[list[tuple[Placeholder, Filling]], list[Problem]]:
    """What goes in each placeholder, and every problem. No display is placed twice."""
    names, problems = _Names(contents), []
    chosen: list[tuple[Placeholder, Filling | Display]] = []
    named: set[tuple[str, bool]] = set()
    for each in found:
        try:
            filling = _suited(each, names.meaning(each))
            if isinstance(filling, Display):
                if (filling.id, each.is_spare_copy) in named:
                    raise _UnusableError(
                        f"'{filling.id}' is placed twice. To refer to it, write "
                        f"{{{{ @{filling.id} }}}}."
                    )
                named.add((filling.id, each.is_spare_copy))
            chosen.append((each, filling))
        except _UnusableError as error:
            problems.append(Problem(f"{file}, {each.where}", str(error)))
    return [(each, _shared_out(each, filling, named)) for each, filling in chosen], problems


def _shared_out(
    placeholder: Placeholder, filling: Filling | Display, placed: set[tuple[str, bool]]
) -> Filling:
    if isinstance(filling, Display):
        return Remaining((filling,))
    if isinstance(filling, Remaining):
        spare = placeholder.is_spare_copy
        rest = tuple(each for each in filling.displays if (each.id, spare) not in placed)
        placed.update((each.id, spare) for each in rest)
        filling = replace(filling, displays=rest)
    is_empty = filling in ("", (), Remaining(()))
    return None if is_empty and _inside(placeholder).endswith("?") else filling


def _suited(placeholder: Placeholder, filling: Filling | Display) -> Filling | Display:
    """A passage of one paragraph may be part of a sentence. Nothing larger may."""
    if placeholder.alone or not isinstance(filling, tuple | Display | Remaining):
        return filling
    if isinstance(filling, tuple) and [each.kind for each in filling] in ([], ["paragraph"]):
        return "".join(block.text for block in filling)
    advice = f"{placeholder.typed} needs a paragraph of its own."
    if isinstance(filling, Display):
        advice += f" To refer to it in a sentence, write {{{{ @{filling.id} }}}}."
    raise _UnusableError(advice)


def _inside(placeholder: Placeholder) -> str:
    return _INVISIBLE.sub("", placeholder.typed[2:-2]).strip()


def _folded(name: str) -> str:
    """A name without the differences that Word's AutoCorrect makes."""
    return _DASHES.sub("-", name.translate(_AS_TYPED)).casefold()


@dataclass(frozen=True)
class _Names:
    contents: Mapping[str, Content]

    @cached_property
    def by_folded(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in self.contents:
            names.setdefault(_folded(name), []).append(name)
        return names

    def meaning(self, placeholder: Placeholder) -> Filling | Display:
        if placeholder.typed == "\\{{":
            return "{{"
        if placeholder.typed == "{{":
            raise _UnusableError(
                f"'{{{{{placeholder.following}' is not closed. End it with }}}} in the same "
                "paragraph, or write \\{{ for plain braces."
            )
        name = _inside(placeholder)
        optional = name.endswith("?") and name not in self.contents
        name = name[:-1].strip() if optional else name
        reference = _REFERENCE.fullmatch(name)
        name = reference[2] if reference else name
        content = self._look_up(name)
        if content is None and optional:
            return None
        if not reference and content is not None:
            return content
        if reference and isinstance(content, Display):
            return Reference(content, number_only=bool(reference[1]))
        choices = [k for k, v in self.contents.items() if not reference or isinstance(v, Display)]
        what = "table or figure" if reference else "display, passage or value"
        raise _UnusableError(f"{placeholder.typed} names no {what}. {_nearest(name, choices)}")

    def _look_up(self, name: str) -> Content | None:
        alike = [name] if name in self.contents else self.by_folded.get(_folded(name), [])
        if len(alike) > 1:
            choices = listed((f"'{each}'" for each in alike), "or")
            raise _UnusableError(f"'{name}' could be {choices}. Type it exactly.")
        return self.contents[alike[0]] if alike else None


def _nearest(name: str, choices: Sequence[str]) -> str:
    folded = {_folded(choice): choice for choice in choices}
    for cutoff, sentence in ((0.85, "Did you mean '{}'?"), (0, "The nearest is '{}'.")):
        if near := get_close_matches(_folded(name), folded, n=1, cutoff=cutoff):
            return sentence.format(folded[near[0]])
    return "There are none to choose from."
