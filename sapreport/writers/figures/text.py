"""Measuring and wrapping text. Every length is in points."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf
from typing import Any

from matplotlib.textpath import text_to_path

from sapreport.formatting import PLAIN_NUMERALS, Numerals
from sapreport.writers.figures.fonts import Fonts

INK = "#1a1a1a"
LEADING = 1.22

# "(n = 12)" and "(95% CI)" are single words. A word too long for a line parts first at its joints.
_WORD = re.compile(r"(?:\([nN] ?= ?[^()\s]{1,12}\)|\([\d.]+% CI\)|[^ ])+")
_JOINT = re.compile(r"(?<=[^\W\d]{2}[-/–])(?=[^\W\d]{2})|(?=\([nN] ?=)")
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Paragraph:
    """Wrapped lines and the pen that they were measured with."""

    lines: tuple[str, ...]
    pen: "Pen"

    @property
    def text(self) -> str:
        """The lines as one string."""
        return "\n".join(self.lines)

    @property
    def width(self) -> float:
        """The width of the longest line."""
        return self.pen.width(self.text)

    @property
    def height(self) -> float:
        """The height of all the lines, which is 0 for no text."""
        return len(self.lines) * self.pen.leading


@dataclass(frozen=True)
class Pen:
    """A font at one size and weight, with the way that it writes the numbers of an axis."""

    fonts: Fonts
    size: float
    bold: bool = False
    numerals: Numerals = PLAIN_NUMERALS

    @property
    def leading(self) -> float:
        """The distance from one baseline to the next."""
        return self.size * LEADING

    def heavy(self, bold: bool = True) -> "Pen":
        """The same pen in bold."""
        return replace(self, bold=bold)

    def style(self, text: str) -> dict[str, Any]:
        """Matplotlib's keywords for drawing the text exactly as it is typed."""
        face = self.fonts.face(text, self.size, self.bold)
        return {"fontproperties": face, "color": INK, "parse_math": False, "usetex": False}

    def width(self, text: str) -> float:
        """The width of the text's longest line."""
        return max(map(self._line_width, text.split("\n")))

    def widest(self, texts: Iterable[str]) -> float:
        """The width of the widest text."""
        return max(map(self.width, texts), default=0.0)

    def longest_word(self, text: str) -> float:
        """The narrowest column that holds the text without cutting a word."""
        words = _WORD.findall(text.replace("\n", " "))
        parts = (part for word in words for part in _JOINT.split(word))
        return self.widest(part for part in parts if not any(map(_ideograph, part)))

    def narrowest(self, text: str, lines: int) -> float:
        """About the narrowest column that holds the text in so many lines of whole words."""
        full = self.width(text)
        width = max(self.longest_word(text), full / lines)
        while width < full and len(self.wrap(text, width).lines) > lines:
            width += self.size / 2
        return min(width, full)

    def wrap(self, text: str, width: float = inf) -> Paragraph:
        """Break the text at its line feeds, and wherever else it must to fit the width."""
        parts = text.strip().split("\n") if text.strip() else []
        lines = (line for part in parts for line in self._fill(part, width + _TOLERANCE))
        return Paragraph(tuple(lines), self)

    def _fill(self, text: str, width: float) -> Iterator[str]:
        line = ""
        for word in _WORD.findall(text):
            space = " "
            for piece in self._pieces(word, width):
                if line and self._line_width(line + space + piece) > width:
                    yield line
                    line = ""
                line = line + space + piece if line else piece
                space = ""
        yield line

    def _pieces(self, word: str, width: float) -> Iterator[str]:
        """The word if it fits, or else its parts, or else their letters."""
        if self._line_width(word) <= width:
            yield word
            return
        for part in filter(None, _JOINT.split(word)):
            yield from [part] if self._line_width(part) <= width else _letters(part)

    def _line_width(self, line: str) -> float:
        words = line.split(" ")
        spaces = (len(words) - 1) * _advance(" ", self.fonts, self.bold)
        return self.size * (spaces + sum(_advance(word, self.fonts, self.bold) for word in words))


def tallest(paragraphs: Iterable[Paragraph]) -> float:
    """The height of the tallest paragraph."""
    return max((paragraph.height for paragraph in paragraphs), default=0.0)


def _ideograph(character: str) -> bool:
    """Whether the character is from a script in which a line may end anywhere."""
    return unicodedata.east_asian_width(character) == "W"


def _letters(word: str) -> list[str]:
    """Each letter with its accents."""
    letters: list[str] = []
    for character in word:
        if letters and unicodedata.category(character).startswith("M"):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


@lru_cache(maxsize=8192)
def _advance(word: str, fonts: Fonts, bold: bool) -> float:
    """A word's width at size 1. Matplotlib measures only ink, so the word goes between bars."""
    face = fonts.face(word, 1, bold)
    between, bars = (
        text_to_path.get_text_width_height_descent(text, face, ismath=False)[0]
        for text in (f"|{word}|", "||")
    )
    return float(between - bars)
