"""The fonts that a figure's text needs, and what stands in for a character that none has."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties

from sapreport.writers.metrics import substitutes
from sapreport.writers.text import LINE_BREAK

BUNDLED = "DejaVu Sans"
STAND_IN = "□"

# Placeholder fonts, and TeX fonts whose character codes are not Unicode.
_UNSUITABLE = re.compile(r"\.|Last ?Resort|Adobe Blank|cm[a-z]+10$|STIX(NonUni|Size)")
_CONTROL = re.compile("[\x00-\x09\x0e-\x1f\x7f-\x9f]")


@dataclass(frozen=True)
class Fonts:
    """Families in the order that they are tried, and the characters that they lack."""

    families: tuple[str, ...]
    missing: frozenset[str]
    never_bold: frozenset[str]

    @property
    def lost(self) -> list[str]:
        """The missing characters that a reader would have seen."""
        return sorted(character for character in self.missing if not _invisible(character))

    def printable(self, text: str) -> str:
        """The text with a space for each control character and a box for each lost one."""
        return "".join(
            _stand_in(character) if character in self.missing else character
            for character in _plain(text)
        )

    def face(self, text: str, size: float, bold: bool) -> FontProperties:
        """The font for some text, which is not bold if that would lose a character."""
        weight = "bold" if bold and self.never_bold.isdisjoint(text) else "normal"
        return _properties(self.families, weight, size)


def choose_fonts(text: str, typeface: str = "Arial") -> Fonts:
    """The typeface or its like, then each installed font that supplies a character still wanted."""
    characters = set(_plain(text)) - {"\n"}
    installed = _installed()
    preferred = [name for name in substitutes(typeface) if name in installed]
    families = list(dict.fromkeys([*preferred[:1], BUNDLED]))
    wanted = characters.difference(*(_characters(name, "normal") for name in families))
    for name in _fallbacks(installed):
        if all(map(_invisible, wanted)):
            break
        if found := wanted & _characters(name, "normal"):
            families.append(name)
            wanted -= found
    never_bold = characters.difference(*(_characters(name, "bold") for name in families))
    return Fonts(tuple(families), frozenset(wanted), frozenset(never_bold))


def _plain(text: str) -> str:
    return _CONTROL.sub(" ", LINE_BREAK.sub("\n", text))


def _invisible(character: str) -> bool:
    selector = "VARIATION SELECTOR" in unicodedata.name(character, "")
    return selector or unicodedata.category(character) in ("Cf", "Zs")


def _stand_in(character: str) -> str:
    if character.isspace():
        return " "
    return "" if _invisible(character) else STAND_IN


def _installed() -> set[str]:
    """Matplotlib's list of fonts can outlive their files."""
    return {font.name for font in font_manager.fontManager.ttflist if Path(font.fname).is_file()}


def _fallbacks(installed: set[str]) -> Iterator[str]:
    """Sans-serif families first, in an order that does not depend on the file system."""
    ranked = sorted(installed, key=lambda name: ("Sans" not in name, "Mono" in name, name))
    return (name for name in ranked if not _UNSUITABLE.match(name))


def _properties(families: tuple[str, ...], weight: str, size: float) -> FontProperties:
    return FontProperties(
        family=list(families),
        style="normal",
        variant="normal",
        stretch="normal",
        weight=weight,
        size=size,
    )


@lru_cache(maxsize=32)
def _characters(family: str, weight: str) -> frozenset[str]:
    """What a family can draw, which is nothing if it is unreadable or has only bitmaps."""
    try:
        path = font_manager.findfont(_properties((family,), weight, 10), fallback_to_default=False)
        font = font_manager.get_font(path)
    except (OSError, RuntimeError, ValueError):
        return frozenset()
    return frozenset(map(chr, font.get_charmap())) if font.scalable else frozenset()
