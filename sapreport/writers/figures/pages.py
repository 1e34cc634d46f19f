"""Choosing the page and the text size at which a figure is easiest to read."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from sapreport.displays.report import Display, Look
from sapreport.writers.figures.sheet import MARGIN, POINTS_PER_INCH, Sheet
from sapreport.writers.figures.text import Paragraph, Pen
from sapreport.writers.geometry import Setting, figure_room

SMALLEST_LEGIBLE = 7.0

# A page is turned before its text goes under 8 pt, and text goes under 7 pt only on a full page.
_SIZES = ((8.5, 8.0), (7.5, SMALLEST_LEGIBLE), (6.5,), (6.0,), (5.5,), (5.0,))
_NOTICE_SIZE = 8.0
_NOTICE_PAD = 2.5
_NOTICE_GAP = 7.0
_NOTICE_INK = "#8a1c12"
_NOTICE_FILL = "#fbeeec"


@dataclass(frozen=True)
class Room:
    """The space for a figure, in points."""

    width: float
    height: float


PORTRAIT = Room(6.3 * POINTS_PER_INCH, 8.3 * POINTS_PER_INCH)
LANDSCAPE = Room(9.6 * POINTS_PER_INCH, 5.3 * POINTS_PER_INCH)


@dataclass(frozen=True)
class Layout:
    """A figure that is measured but not yet painted. A cramped one would be better wider."""

    width: float
    height: float
    paint: Callable[[Sheet], None]
    cramped: bool = False


@dataclass(frozen=True)
class Fit:
    """A layout on a page, under its notice."""

    layout: Layout
    notice: Paragraph
    page: Room
    size: float

    @property
    def shrinkage(self) -> float:
        """The scale at which the figure fits the page, at most 1."""
        width = self.layout.width + 2 * MARGIN
        height = self.layout.height + _strip(self.notice) + 2 * MARGIN
        return round(min(1.0, self.page.width / width, self.page.height / height), 6)

    @property
    def printed_size(self) -> float:
        """The size of the text once the figure is on the page."""
        return self.size * self.shrinkage

    def painted(self, to_width: bool = False) -> Sheet:
        """Paint the notice and the figure. `to_width` centres a narrow one across its page."""
        width, strip = self.layout.width, _strip(self.notice)
        side = max(MARGIN, (self.page.width / self.shrinkage - width) / 2) if to_width else MARGIN
        sheet = Sheet(width, self.layout.height, strip, side)
        if strip:
            style = {"facecolor": _NOTICE_FILL, "edgecolor": _NOTICE_INK, "label": "notice"}
            sheet.box(0, -strip, width, strip - _NOTICE_GAP, **style)
            sheet.write(self.notice, width / 2, _NOTICE_PAD - strip, "center", _NOTICE_INK)
        self.layout.paint(sheet)
        return sheet


def pages_for(display: Display, look: Look) -> list[Room]:
    """The pages that a figure may have, less any room that a long caption and notes will take."""
    pages = []
    for turned, page in ((False, PORTRAIT), (True, LANDSCAPE)):
        if display.landscape in (None, turned):
            room = figure_room(display, turned, Setting.of(look))
            across, left = round(room[0], 2) * POINTS_PER_INCH, room[1] * POINTS_PER_INCH
            height = min(page.height, max(left, page.height / 2))
            pages.append(Room(min(page.width, across), height))
    return pages


def best_fit(
    arrange: Callable[[Pen, Room], Layout], pen: Pen, notice: str, pages: Sequence[Room]
) -> Fit:
    """The first layout that suits a page, or else the one that suffers least on it."""
    tried: list[Fit] = []
    for fit in _fits(arrange, pen, notice, pages):
        if fit.size < SMALLEST_LEGIBLE and any(other.shrinkage == 1 for other in tried):
            break
        if fit.shrinkage == 1 and not fit.layout.cramped:
            return fit
        tried.append(fit)
    if whole := [fit for fit in tried if fit.shrinkage == 1]:
        return max(whole, key=lambda fit: (fit.page.width, -fit.size))
    legible = [fit for fit in tried if fit.size == SMALLEST_LEGIBLE]
    return max(legible, key=lambda fit: fit.printed_size)


def _fits(
    arrange: Callable[[Pen, Room], Layout], pen: Pen, notice: str, pages: Sequence[Room]
) -> Iterator[Fit]:
    stamp = replace(pen, size=_NOTICE_SIZE, bold=True)
    for page, size in ((page, size) for sizes in _SIZES for page in pages for size in sizes):
        width = page.width - 2 * MARGIN
        strip = _strip(stamp.wrap(notice, width - 2 * _NOTICE_PAD))
        layout = arrange(replace(pen, size=size), Room(width, page.height - 2 * MARGIN - strip))
        yield Fit(layout, stamp.wrap(notice, layout.width - 2 * _NOTICE_PAD), page, size)


def _strip(notice: Paragraph) -> float:
    return notice.height + 2 * _NOTICE_PAD + _NOTICE_GAP if notice.lines else 0.0
