"""Everything that a writer needs: finished displays, inline values and passages of prose."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sapreport.displays.figures import Figure
from sapreport.displays.table import Table
from sapreport.modes import Mode


@dataclass(frozen=True)
class Note:
    """A footnote. One with no mark applies to the whole display."""

    text: str
    mark: str = ""


@dataclass(frozen=True)
class Display:
    """A numbered table or figure.

    `subtitle` is a line under the caption. `landscape` is None where the width decides.
    """

    id: str
    number: str
    title: str
    body: Table | Figure
    subtitle: str = ""
    notes: tuple[Note, ...] = ()
    landscape: bool | None = None

    @property
    def label(self) -> str:
        """``Table 2`` or ``Figure 1``."""
        return f"{'Table' if isinstance(self.body, Table) else 'Figure'} {self.number}"

    @property
    def caption(self) -> str:
        """``Table 2. Title``."""
        return f"{self.label}. {self.title}"


@dataclass(frozen=True)
class Block:
    """A piece of prose written from the plan. A heading goes one level below its section's."""

    text: str
    kind: Literal["paragraph", "heading", "bullet"] = "paragraph"


@dataclass(frozen=True)
class Look:
    """How documents are set. `size` is that of running text, in points.

    Tables are one point smaller, and their notes two.
    """

    typeface: str = "Arial"
    size: float = 10.0
    paper: Literal["A4", "Letter"] = "A4"


@dataclass(frozen=True)
class Report:
    """A plan's displays in plan order, with the values and passages that a report may place."""

    title: str
    mode: Mode
    displays: tuple[Display, ...]
    subtitle: str = ""
    values: Mapping[str, str] = field(default_factory=dict)
    passages: Mapping[str, tuple[Block, ...]] = field(default_factory=dict)
    look: Look = Look()
    stamp: str = ""
    """A quiet line for the top of every page, which says which version of the plan this is."""
    always_placed: tuple[str, ...] = ()
    """The displays that go at the end of a report that does not place them."""
