"""A journal's house style. The defaults are those of a build with no style."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from sapreport import formatting
from sapreport.plan.fields import Many, Options, Text

MARKS = ("*", "†", "‡", "§", "¶", "‖")
_PLAIN_LIMIT = re.compile(r"XX|\d[\d\W]*")
_SUPPLEMENTARY = re.compile(r"[^{}\n]+ [^{}\s]*\{n\}")


def _separator(text: str) -> str:
    if re.search(r"[\d{}]", text) or text.strip() in ("", "."):
        raise ValueError('write what goes between two limits, such as " to " or "–".')
    return text


def _after_negative(text: str) -> str:
    if text.strip() in ("-", "–", "—", formatting.MINUS):
        raise ValueError('a dash could be read as a minus sign here. Use " to ", ", " or "; ".')
    return text


def _thousands(text: str) -> str:
    if len(text) > 1 or not (text in ",'’" or (text.isspace() and text not in "\t\r\n")):
        raise ValueError('write a comma, an apostrophe, a kind of space, or "" for nothing.')
    return text


def _supplementary(text: str) -> str:
    if not _SUPPLEMENTARY.fullmatch(text):
        raise ValueError('write a word and then {n}, such as "Table S{n}" or "eTable {n}".')
    return text


def _distinct(marks: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(marks)) < len(marks) or any(len(m) > 1 or m.isdigit() or m.isspace() for m in marks):
        raise ValueError('list different symbols or letters, such as ["*", †, ‡] or [a, b, c].')
    return marks


Separator = Annotated[str, AfterValidator(_separator)]
Numbering = Annotated[str, AfterValidator(_supplementary)]


class Rule(Options):
    """A part of a style, with where it comes from and how sure that is."""

    source: str = ""
    certainty: Literal["verified", "secondary", "unverified"] | None = None


class DecimalMark(Rule):
    """What comes between the units and the tenths."""

    shorthand = "mark"

    mark: Literal[".", "·", ","] = "."


class Thousands(Rule):
    """What parts the thousands, in numbers with at least `from_digits` whole digits."""

    shorthand = "separator"

    separator: Annotated[str, AfterValidator(_thousands)] = ""
    from_digits: Annotated[int, Field(ge=4, le=9)] = 5


class PDigits(Rule):
    """At least so many decimals and significant figures, but no more decimals than the floor."""

    decimals: Annotated[int, Field(ge=1, le=9)] = formatting.P_DECIMALS
    significant: Annotated[int, Field(ge=1, le=9)] = 1


class PLimits(Rule):
    """The values beyond which P is only said to be less or greater."""

    floor: Annotated[float, Field(ge=1e-12, le=0.01)] = 0.001
    ceiling: Annotated[float, Field(ge=0.9, lt=1)] = 0.999


class PText(Rule):
    """The letter, whether it is italic in submitted Word files, and whether a zero leads."""

    letter: Literal["P", "p"] = "P"
    leading_zero: bool = True
    italic: bool = False


class Intervals(Rule):
    """What goes between limits. With no `separator`, patterns keep their own."""

    shorthand = "separator"

    separator: Separator | None = None
    negative: Annotated[Separator, AfterValidator(_after_negative)] = " to "


class Footnotes(Rule):
    """The marks, in order. When they run out they are doubled."""

    shorthand = "marks"

    marks: Annotated[Many[Text], Field(min_length=1), AfterValidator(_distinct)] = MARKS

    def series(self) -> Iterator[str]:
        """Every mark, without end."""
        return (mark * times for times in count(1) for mark in self.marks)


class Counts(Rule):
    """What stands for ``n (%)``. With no `wording`, the plan's is kept."""

    shorthand = "wording"

    wording: Text | None = None


class Fonts(Rule):
    """The typeface and size of running text, and the typeface in figures."""

    shorthand = "typeface"

    typeface: Text = "Arial"
    size: Annotated[float, Field(ge=9, le=14, multiple_of=0.5)] = 10
    figures: Text = "Arial"


class Figures(Rule):
    """The width and greatest height of a submitted figure, and the resolution of its TIFF."""

    width_mm: Annotated[float, Field(ge=70, le=300)] = 180
    height_mm: Annotated[float, Field(ge=70, le=300)] = 230
    dpi: Annotated[int, Field(ge=72, le=1200)] = 300


class Supplement(Rule):
    """What supplementary displays are called."""

    table: Numbering = "Table S{n}"
    figure: Numbering = "Figure S{n}"


class Journal(Options):
    """A style file."""

    name: str = ""
    extends: Text | None = None
    decimal: DecimalMark = DecimalMark()
    thousands: Thousands = Thousands()
    p_digits: PDigits = PDigits()
    p_limits: PLimits = PLimits()
    p_text: PText = PText()
    intervals: Intervals = Intervals()
    footnotes: Footnotes = Footnotes()
    counts: Counts = Counts()
    fonts: Fonts = Fonts()
    figures: Figures = Figures()
    supplement: Supplement = Supplement()

    @cached_property
    def numerals(self) -> formatting.Numerals:
        """How its numbers are punctuated."""
        thousands = self.thousands
        return formatting.Numerals(self.decimal.mark, thousands.separator, thousands.from_digits)

    def p_value(self, value: float, alpha: float) -> str:
        """A P value, with any further digits that it needs to show its side of `alpha`."""
        floor, ceiling = (Decimal(repr(x)) for x in (self.p_limits.floor, self.p_limits.ceiling))
        digits = self.p_digits
        places = formatting.p_decimals(value, digits.decimals, digits.significant, floor)
        text = formatting.p_value(value, alpha, places, (floor, ceiling))
        if not self.p_text.leading_zero:
            text = text.replace("0.", ".", 1)
        return text.replace(".", self.decimal.mark)

    def between(self, low: str, high: str) -> str | None:
        """What goes between two printed limits, or None to leave that to the pattern.

        A limit such as ``<0.1``, ``NE`` or a date is set apart as a negative one is.
        """
        if self.intervals.separator is None:
            return None
        is_plain = _PLAIN_LIMIT.fullmatch(low) and _PLAIN_LIMIT.fullmatch(high)
        return self.intervals.separator if is_plain else self.intervals.negative
