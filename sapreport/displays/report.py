"""Everything that a writer needs: finished displays, inline values and passages of prose."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sapreport.displays.figures import Figure
from sapreport.displays.journal import Journal
from sapreport.displays.table import Table
from sapreport.formatting import PLAIN_NUMERALS, Numerals
from sapreport.modes import Mode
from sapreport.plan.schema import Plan


@dataclass(frozen=True)
class Note:
    """A footnote. One with no mark applies to the whole display.

    `written` is its text as the plan has it, if that refers to other displays.
    """

    text: str
    mark: str = ""
    written: str = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class Display:
    """A numbered table or figure.

    `subtitle` is a line under the caption. `landscape` is None where the width decides.
    `series` is a word to put before the number, in place of Table or Figure.
    """

    id: str
    number: str
    title: str
    body: Table | Figure
    subtitle: str = ""
    notes: tuple[Note, ...] = ()
    landscape: bool | None = None
    series: str = ""

    @property
    def label(self) -> str:
        """``Table 2`` or ``Figure 1``."""
        usual = "Table" if isinstance(self.body, Table) else "Figure"
        return f"{self.series or usual} {self.number}"

    @property
    def caption(self) -> str:
        """``Table 2. Title``, or the title alone if there is no number."""
        return f"{self.label}. {self.title}" if self.number else self.title


@dataclass(frozen=True)
class Block:
    """A piece of prose written from the plan. A heading goes one level below its section's."""

    text: str
    kind: Literal["paragraph", "heading", "bullet"] = "paragraph"


@dataclass(frozen=True)
class Look:
    """How documents are set. `size` is that of running text, in points.

    Tables are one point smaller, and their notes two. `numerals` are for the ticks of axes.
    """

    typeface: str = "Arial"
    size: float = 10.0
    paper: Literal["A4", "Letter"] = "A4"
    figure_typeface: str = "Arial"
    numerals: Numerals = PLAIN_NUMERALS

    @classmethod
    def of(cls, plan: Plan, journal: Journal | None = None) -> "Look":
        """The look of a plan's documents, in a journal's style if there is one."""
        if journal is None:
            return cls(paper=plan.conventions.paper)
        fonts, paper = journal.fonts, plan.conventions.paper
        return cls(fonts.typeface, fonts.size, paper, fonts.figures, journal.numerals)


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
    simulated: bool = False
    """Whether its data are simulated, which a blind or masked report says besides its mode."""

    @property
    def notice(self) -> str:
        """The line that every page and figure carries."""
        return self.mode.notice_on(self.simulated)
