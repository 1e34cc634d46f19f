"""One display, with its caption and notes, in each format's own markup."""

from base64 import b64encode
from pathlib import Path

from sapreport.displays.report import Display, Look, Note
from sapreport.writers.alternative import description
from sapreport.writers.geometry import PLAIN, Setting, Size, figure_room, figure_turns, is_landscape
from sapreport.writers.html import table_html, text_html
from sapreport.writers.report.fonts import installed_fonts
from sapreport.writers.text import escape
from sapreport.writers.typst import string, table_typst

# A screen is read from further off than a page.
_PIXELS_PER_INCH = 112
# Quarto would otherwise parse the table and write it again.
_HANDS_OFF = "<!--| quarto-html-table-processing: none -->"


def turns_page(display: Display, size: Size | None, setting: Setting) -> bool:
    """Whether a display needs a landscape page. `size` is a figure's, in inches."""
    return is_landscape(display, setting) if size is None else figure_turns(display, size, setting)


def room(display: Display, landscape: bool, setting: Setting = PLAIN) -> Size:
    """The inches that a report's page has for a figure."""
    return figure_room(display, landscape, setting)


def as_html(display: Display, figures: Path, size: Size | None, look: Look) -> str:
    """A ``figure`` element that needs no other file."""
    subtitle = f"<small>{text_html(display.subtitle)}</small>" if display.subtitle else ""
    if size is None:
        body = table_html(display, look.typeface)
    else:
        data = b64encode((figures / f"{display.id}.svg").read_bytes()).decode()
        body = (
            f'<img src="data:image/svg+xml;base64,{data}" alt="{escape(description(display))}" '
            f'width="{size[0] * _PIXELS_PER_INCH:.0f}">{"".join(map(_html_note, display.notes))}'
        )
    return (
        f'{_HANDS_OFF}\n<figure id="{display.id}"><figcaption class="sap-caption">'
        f"{text_html(display.caption)}{subtitle}</figcaption>\n{body}</figure>"
    )


def as_typst(display: Display, size: Size | None, look: Look) -> str:
    """A module, kept beside the figure's file, whose `display(scale)` sets the display."""
    heading = ", ".join(map(string, (display.id, display.caption, display.subtitle)))
    if size is None:
        table = table_typst(display, look, installed_fonts(look.typeface))
        content = f"sap-table(sap-heading({heading}))[\n{table}]"
    else:
        notes = "".join(f"({string(note.mark)}, {string(note.text)}), " for note in display.notes)
        image = (
            f"image({string(f'{display.id}.pdf')}, width: scale * {size[0]:.3f}in, "
            f"alt: {string(description(display))})"
        )
        content = f"sap-figure(sap-heading({heading}), {image}, ({notes}))"
    return f'#import "/_sap/layout/pages.typ": *\n#let display(scale) = {content}\n'


def _html_note(note: Note) -> str:
    mark = f"<sup>{text_html(note.mark)}</sup> " if note.mark else ""
    return f'<p class="sap-figure-note">{mark}{text_html(note.text)}</p>'
