"""The widths of text in the table fonts, in ems, without loading a font."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from sapreport.displays.table import Cell
from sapreport.writers.text import clean, marks

# Advance widths in thousandths of an em, with the characters that have them.
# fmt: off
_ARIAL = {
    191: "'", 222: "ijl‘’", 260: "|", 278: " !,./:;I[\\]ft·", 333: "()-`r“”²³", 334: "{}",
    355: '"', 389: "*", 400: "°", 469: "^", 500: "Jcksvxyz", 537: "¶", 549: "±≤≥",
    556: "#$0123456789?L_abdeghnopqu–†‡§£", 576: "µ", 584: "+<=>~−×", 611: "FTZ",
    667: "&ABEKPSVXY", 722: "CDHNRUw", 778: "GOQ", 833: "Mm", 889: "%", 944: "W", 1000: "—…",
    1015: "@",
}
_ARIAL_BOLD = {
    238: "'", 278: " ,./I\\ijl‘’·", 280: "|", 333: "!()-:;[]`ft²³", 389: "*r{}", 400: "°",
    474: '"', 500: "z“”", 549: "±≤≥", 556: "#$0123456789J_aceksvxy–†‡§¶£", 576: "µ",
    584: "+<=>^~−×", 611: "?FLTZbdghnopqu", 667: "EPSVXY", 722: "&ABCDHKNRU", 778: "GOQw",
    833: "M", 889: "%m", 944: "W", 975: "@", 1000: "—…",
}
_DEJAVU = {
    275: "'", 278: "ijl", 295: "IJ", 318: " ,.‘’·", 337: "/:;\\|", 352: "f", 361: "-", 390: "()[]",
    392: "t", 401: "!²³", 411: "r", 460: '"', 500: "*_`–†‡§°", 518: "“”", 521: "s", 525: "z",
    531: "?", 550: "c", 557: "L", 575: "F", 579: "k", 592: "vxy", 603: "P", 611: "TY", 612: "o",
    613: "a", 615: "e", 632: "E", 634: "hnu", 635: "Sbdgpq", 636: "$0123456789{}¶£µ", 656: "K",
    684: "AV", 685: "XZ", 686: "B", 695: "R", 698: "C", 732: "U", 748: "N", 752: "H", 770: "D",
    775: "G", 780: "&", 787: "OQ", 818: "w", 838: "#+<=>^~−±×≤≥", 863: "M", 950: "%", 974: "m",
    989: "W", 1000: "@—…",
}
_DEJAVU_BOLD = {
    306: "'", 343: "ijl", 348: " ", 365: "/\\|", 372: "IJ", 380: ",.‘’·", 400: ":;", 415: "-",
    435: "f", 438: "²³", 456: "!", 457: "()[]", 478: "t", 493: "r", 500: "_`–†‡§°", 521: '"',
    523: "*", 580: "?", 582: "z", 593: "c", 595: "s", 636: "¶", 637: "L", 645: "x", 652: "vy",
    657: "“”", 665: "k", 675: "a", 678: "e", 682: "T", 683: "EF", 687: "o", 696: "$0123456789£",
    712: "hnu{}", 716: "bdgpq", 720: "S", 724: "Y", 725: "Z", 733: "P", 734: "C", 736: "µ",
    762: "B", 770: "R", 771: "X", 774: "AV", 775: "K", 812: "U", 821: "G", 830: "D", 837: "HN",
    838: "#+<=>^~−±×≤≥", 850: "OQ", 872: "&", 924: "w", 995: "M", 1000: "@—…", 1002: "%",
    1042: "m", 1103: "W",
}
_TIMES = {
    180: "'", 200: "|", 250: " ,.", 278: "/:;\\ijlt", 300: "²³", 333: "!()-I[]`fr·‘’", 389: "Js",
    400: "°", 408: '"', 444: "?acez“”", 453: "¶", 469: "^", 480: "{}",
    500: "#$*0123456789_bdghknopquvxy£§–†‡", 541: "~", 549: "±≤≥", 556: "FPS", 564: "+<=>×−",
    576: "µ", 611: "ELTZ", 667: "BCR", 722: "ADGHKNOQUVXYw", 778: "&m", 833: "%", 889: "M",
    921: "@", 944: "W", 1000: "—…",
}
_TIMES_BOLD = {
    220: "|", 250: " ,.", 278: "'/\\il", 300: "²³", 333: "!()-:;[]`fjt·‘’", 389: "Is", 394: "{}",
    400: "°", 444: "cerz", 500: "#$*0123456789?J_agovxy£§–“”†‡", 520: "~", 540: "¶", 549: "±≤≥",
    555: '"', 556: "Sbdhknpqu", 570: "+<=>×−", 576: "µ", 581: "^", 611: "FP", 667: "BELTZ",
    722: "ACDNRUVXYw", 778: "GHKOQ", 833: "&m", 930: "@", 944: "M", 1000: "%W—…",
}
# fmt: on

MARK_SCALE = 0.7
_SPACES = {"\u00a0": 0.35, "\u2009": 0.2, "\u202f": 0.2}
# Chinese and Japanese may break after any character; other text breaks at spaces.
_IDEOGRAPHS = "\u2e80-\u9fff\uff00-\uff60"
_WORD = re.compile(f"[{_IDEOGRAPHS}]|[^ \n{_IDEOGRAPHS}]+")


@dataclass(frozen=True, eq=False)
class Face:
    """One weight of a font."""

    advances: Mapping[str, float]

    def width(self, text: str) -> float:
        """The width of the longest line, unwrapped."""
        return _width(self, text)

    def cell_width(self, cell: Cell) -> float:
        """The width of a cell's text and marks, unwrapped."""
        return self.width(cell.text) + self.marks_width(cell)

    def marks_width(self, cell: Cell) -> float:
        """The width of a cell's footnote marks."""
        return MARK_SCALE * self.width(marks(cell)) if cell.marks else 0.0

    def word_width(self, cell: Cell) -> float:
        """The least width that a cell can wrap to without breaking a word."""
        words = [self.width(word) for word in _WORD.findall(clean(cell.text))] or [0.0]
        return max(*words, words[-1] + self.marks_width(cell))

    def count_lines(self, text: str, room: float) -> int:
        """About how many lines the text takes when wrapped to `room`."""
        if "\n" not in clean(text) and self.width(text) <= room:
            return 1
        return sum(self._wrapped_lines(line, max(room, 1)) for line in clean(text).split("\n"))

    def _wrapped_lines(self, line: str, room: float) -> int:
        if self.width(line) <= room:
            return 1
        count, used = 1, 0.0
        for word in line.split(" "):
            if used and used + self.width(word) > room:
                count, used = count + 1, 0.0
            overflow, used = divmod(used + self.width(word), room)
            count += int(overflow)
            used += self.advances[" "]
        return count


@dataclass(frozen=True)
class Font:
    """The two weights that tables use."""

    regular: Face
    bold: Face

    def face(self, bold: bool) -> Face:
        """The bold weight, or the regular one."""
        return self.bold if bold else self.regular


@lru_cache(maxsize=8192)
def _width(face: Face, text: str) -> float:
    known = face.advances
    return max(
        sum([known.get(character) or _estimate(face, character) for character in line])
        for line in clean(text).split("\n")
    )


def _estimate(face: Face, character: str) -> float:
    """A generous width for a character outside the table. An accent adds nothing."""
    if character in _SPACES:
        return _SPACES[character]
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.05
    base = unicodedata.normalize("NFD", character)[0]
    lower_case = character.islower()
    return face.advances.get(base) or face.advances["o" if lower_case else "O"] * 1.1


def _face(widths: Mapping[int, str]) -> Face:
    return Face({each: width / 1000 for width, group in widths.items() for each in group})


# Liberation Sans and Helvetica have Arial's widths.
ARIAL = Font(_face(_ARIAL), _face(_ARIAL_BOLD))
DEJAVU_SANS = Font(_face(_DEJAVU), _face(_DEJAVU_BOLD))
TIMES = Font(_face(_TIMES), _face(_TIMES_BOLD))

_SANS = ("Arial", "Liberation Sans", "Helvetica")
_SERIF = ("Times New Roman", "Liberation Serif", "Times")
_WIDE = re.compile("dejavu|verdana|courier|mono|lucida|bookman|century gothic", re.IGNORECASE)


def font_of(typeface: str) -> Font:
    """The widths to assume for a typeface. Few text faces are wider than Arial."""
    if typeface in _SERIF:
        return TIMES
    return DEJAVU_SANS if _WIDE.search(typeface) else ARIAL


def substitutes(typeface: str) -> tuple[str, ...]:
    """A typeface, then those to use where it is missing. Matplotlib brings the last."""
    alike = _SERIF if typeface in _SERIF else ()
    return tuple(dict.fromkeys((typeface, *alike, *_SANS, "DejaVu Sans")))
