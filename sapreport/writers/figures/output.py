"""From a display to a matplotlib figure, and from that to files."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import assert_never

import matplotlib
import matplotlib.style
from matplotlib.figure import Figure

from sapreport.displays import figures
from sapreport.displays.journal import Figures
from sapreport.displays.report import Display, Look
from sapreport.displays.table import Table
from sapreport.displays.texts import reworded, texts
from sapreport.errors import SapreportError, SapreportWarning, listed, suggest
from sapreport.writers.figures import (
    bars,
    chain,
    flow,
    forest,
    lines,
    network,
    paths,
    residuals,
    scatter,
    tree,
    violins,
)
from sapreport.writers.figures.fonts import STAND_IN, Fonts, choose_fonts
from sapreport.writers.figures.pages import SMALLEST_LEGIBLE, Layout, Room, best_fit, pages_for
from sapreport.writers.figures.sheet import POINTS_PER_INCH, quiet_fonts
from sapreport.writers.figures.text import Pen

DPI = 300

# None removes an entry, so that a file holds no date and no version.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Creator": None, "Date": None},
    "pdf": {"Creator": None, "Producer": None, "CreationDate": None},
}
_MOST_CHARACTERS_NAMED = 5
_MM_PER_INCH = 25.4
_PLAIN = Look()


def draw(display: Display, notice: str, look: Look = _PLAIN, room: Room | None = None) -> Figure:
    """Draw a figure at its printed size, without its caption and notes.

    Parameters
    ----------
    display
        A display whose body is a figure.
    notice
        A line to stamp in a strip above the figure, or ``""`` for none.
    look
        The paper, the typeface, and how the ticks' numbers are punctuated.
    room
        A width to fill and a greatest height, in place of the paper's.

    Warns
    -----
    SapreportWarning
        If no installed font has a character, or the text must be under 7 pt to fit a page.
    """
    if isinstance(display.body, Table):
        raise SapreportError(f"{display.id} is a table, so it cannot be drawn as a figure.")
    with _house_style():
        fonts = choose_fonts(
            "".join(texts((display.body, notice, look.numerals))), look.figure_typeface
        )
        body, notice = reworded((display.body, notice), fonts.printable)
        pages = [room] if room else pages_for(display, look)
        fit = best_fit(
            partial(_arrange, body), Pen(fonts, 0, numerals=look.numerals), notice, pages
        )
        figure = fit.painted(to_width=room is not None).figure
    if fonts.lost:
        warnings.warn(f"{display.id}: {_lost_characters(fonts)}", SapreportWarning, stacklevel=2)
    if fit.printed_size < SMALLEST_LEGIBLE:
        message = (
            f"{display.id}: the text prints at {fit.printed_size:.1f} pt, because the figure does "
            f"not fit a page at {SMALLEST_LEGIBLE:g} pt. Split it, or shorten its labels or notes."
        )
        warnings.warn(message, SapreportWarning, stacklevel=2)
    return figure


def save(
    display: Display,
    notice: str,
    folder: Path,
    formats: Sequence[str] = ("png", "svg", "pdf"),
    look: Look = _PLAIN,
) -> tuple[float, float]:
    """Write ``<id>.<format>`` in the folder, and return the width and height in inches.

    The PNG is 300 dpi, the PDF embeds its fonts and the SVG has its letters as outlines. The same
    display, fonts and libraries give the same bytes.
    """
    for name in formats:
        if name not in _METADATA:
            raise SapreportError(
                f"A figure cannot be saved as '{name}'. {suggest(name, _METADATA)}"
            )
    figure = draw(display, notice, look)
    folder.mkdir(parents=True, exist_ok=True)
    with _house_style():
        for name in formats:
            path = folder / f"{display.id}.{name}"
            figure.savefig(path, format=name, dpi=DPI, metadata=_METADATA[name])
    width, height = figure.get_size_inches()
    return float(width), float(height)


def save_for_print(display: Display, notice: str, stem: Path, look: Look, size: Figures) -> None:
    """Write a vector PDF and SVG, and an RGB TIFF with LZW compression, at a journal's width."""
    from PIL import Image

    width, height = (side / _MM_PER_INCH for side in (size.width_mm, size.height_mm))
    figure = draw(display, notice, look, Room(width * POINTS_PER_INCH, height * POINTS_PER_INCH))
    stem.parent.mkdir(parents=True, exist_ok=True)
    # One that is too large at any size of text is scaled down, and `draw` has said so.
    pixels, dpi = BytesIO(), (round(width * size.dpi) + 0.01) / figure.get_figwidth()
    with _house_style():
        for name in ("pdf", "svg"):
            figure.savefig(f"{stem}.{name}", format=name, dpi=size.dpi, metadata=_METADATA[name])
        figure.savefig(pixels, format="tiff", dpi=dpi)
    with Image.open(pixels) as image:
        image.convert("RGB").save(f"{stem}.tiff", compression="tiff_lzw", dpi=(size.dpi, size.dpi))


@contextmanager
def _house_style() -> Iterator[None]:
    """Set aside the user's matplotlib settings for a while."""
    ours = {"pdf.fonttype": 42, "svg.fonttype": "path", "svg.hashsalt": "sapreport"}
    with matplotlib.style.context(["default", ours]), quiet_fonts():
        yield


def _arrange(body: figures.Figure, pen: Pen, room: Room) -> Layout:
    match body:
        case figures.FlowDiagram():
            return flow.arrange(body, pen, room)
        case figures.ForestPlot():
            return forest.arrange(body, pen, room)
        case figures.LineChart():
            return lines.arrange(body, pen, room)
        case figures.BarChart():
            return bars.arrange(body, pen, room)
        case figures.ViolinPlot():
            return violins.arrange(body, pen, room)
        case figures.ResidualPlot():
            return residuals.arrange(body, pen, room)
        case figures.PathDiagram():
            return paths.arrange(body, pen, room)
        case figures.ScatterPlot():
            return scatter.arrange(body, pen, room)
        case figures.Histogram():
            return scatter.arrange_histogram(body, pen, room)
        case figures.Chain():
            return chain.arrange(body, pen, room)
        case figures.Network():
            return network.arrange(body, pen, room)
        case figures.Tree():
            return tree.arrange(body, pen, room)
        case _:
            assert_never(body)


def _lost_characters(fonts: Fonts) -> str:
    names = [
        f"{character if character.isprintable() else 'the character'} (U+{ord(character):04X})"
        for character in fonts.lost[:_MOST_CHARACTERS_NAMED]
    ]
    if more := len(fonts.lost) - len(names):
        names.append(f"{more} more")
    return (
        f"no installed font has {listed(names, 'or')}, so the figure shows {STAND_IN} instead. "
        "Install a font for this script, such as one of the Noto Sans family, then delete "
        "matplotlib's font cache (fontlist-*.json in matplotlib.get_cachedir())."
    )
