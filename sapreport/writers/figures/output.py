"""From a display to a matplotlib figure, and from that to files."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, is_dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, assert_never, cast

import matplotlib
import matplotlib.style
from matplotlib.figure import Figure

from sapreport.displays import figures
from sapreport.displays.report import Display
from sapreport.displays.table import Table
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
    violins,
)
from sapreport.writers.figures.fonts import STAND_IN, Fonts, choose_fonts
from sapreport.writers.figures.pages import SMALLEST_LEGIBLE, Layout, Room, best_fit, pages_for
from sapreport.writers.figures.sheet import quiet_fonts
from sapreport.writers.figures.text import Pen

DPI = 300

# None removes an entry, so that a file holds no date and no version.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Creator": None, "Date": None},
    "pdf": {"Creator": None, "Producer": None, "CreationDate": None},
}
_MOST_CHARACTERS_NAMED = 5

_T = TypeVar("_T")


def draw(display: Display, notice: str) -> Figure:
    """Draw a figure at its printed size, without its caption and notes.

    Parameters
    ----------
    display
        A display whose body is a figure.
    notice
        A line to stamp in a strip above the figure, or ``""`` for none.

    Warns
    -----
    SapreportWarning
        If no installed font has a character, or the text must be under 7 pt to fit a page.
    """
    if isinstance(display.body, Table):
        raise SapreportError(f"{display.id} is a table, so it cannot be drawn as a figure.")
    with _house_style():
        fonts = choose_fonts("".join(_texts((display.body, notice))))
        body, notice = _reworded((display.body, notice), fonts.printable)
        fit = best_fit(partial(_arrange, body), fonts, notice, pages_for(display))
        figure = fit.painted().figure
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
    display: Display, notice: str, folder: Path, formats: Sequence[str] = ("png", "svg", "pdf")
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
    figure = draw(display, notice)
    folder.mkdir(parents=True, exist_ok=True)
    with _house_style():
        for name in formats:
            path = folder / f"{display.id}.{name}"
            figure.savefig(path, format=name, dpi=DPI, metadata=_METADATA[name])
    width, height = figure.get_size_inches()
    return float(width), float(height)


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
        case _:
            assert_never(body)


def _texts(value: object) -> Iterator[str]:
    """Every string in nested tuples and dataclasses."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from _texts(item)
    elif is_dataclass(value):
        yield from _texts([getattr(value, field.name) for field in fields(value)])


def _reworded(value: _T, change: Callable[[str], str]) -> _T:
    """A copy of nested tuples and dataclasses with every string changed."""
    copy: Any = value
    if isinstance(value, str):
        copy = change(value)
    elif isinstance(value, tuple | list):
        copy = tuple(_reworded(item, change) for item in value)
    elif is_dataclass(value):
        parts = {part.name: _reworded(getattr(value, part.name), change) for part in fields(value)}
        copy = replace(copy, **parts)
    return cast(_T, copy)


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
