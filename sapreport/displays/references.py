"""A footnote's references to other displays, written ``{@tbl-x}``."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sapreport.displays.report import Display, Note

REFERENCE = re.compile(r"(?<!\{)\{@(\w[\w-]*)\}(?!\})")


def with_references(
    displays: Sequence[Display], elsewhere: Mapping[str, str] = {}
) -> tuple[Display, ...]:
    """Displays whose notes call the others by their labels, or else as `elsewhere` does."""
    labels = {**elsewhere, **{display.id: display.label for display in displays}}

    def resolved(note: Note) -> Note:
        written = note.written or note.text
        text = REFERENCE.sub(lambda found: labels.get(found[1], found[0]), written)
        return note if text == note.text else replace(note, text=text, written=written)

    return tuple(replace(each, notes=tuple(map(resolved, each.notes))) for each in displays)
