"""Fills a document: text first, then passages and displays, then headers and sections."""

import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from sapreport.displays.report import Display, Look
from sapreport.displays.table import Table
from sapreport.errors import InputError, SapreportWarning
from sapreport.writers.geometry import Setting, figure_room, figure_turns, is_landscape
from sapreport.writers.metrics import font_of
from sapreport.writers.word.captions import caption_xml, notes_xml, reference_text, reference_xml
from sapreport.writers.word.filling import blocks, sections
from sapreport.writers.word.filling.contents import (
    Content,
    Filling,
    Reference,
    Remaining,
    resolve,
)
from sapreport.writers.word.filling.elements import Element, W, find, first, parsed, points, remove
from sapreport.writers.word.filling.house import House
from sapreport.writers.word.filling.package import Package
from sapreport.writers.word.filling.pictures import picture_xml, read_picture
from sapreport.writers.word.filling.placeholders import STORIES, Placeholder, placeholders
from sapreport.writers.word.markup import run
from sapreport.writers.word.table import table_xml

_PLAIN = Look()
_EMU_PER_POINT = 12700
_INSETS = 15.0
_LEAST_ROOM = 72.0
# In inches: what a figure leaves for a heading or a deep page header, and the least that it gets.
_HEADROOM, _LEAST_HEIGHT = 0.6, 2.0
_HARD_TO_READ = 0.75


class TemplateError(InputError):
    """A Word template has placeholders that cannot be filled."""

    subject = "the Word template"


def fill(
    package: Package,
    contents: Mapping[str, Content],
    notice: str = "",
    figures: Path = Path(),
    look: Look = _PLAIN,
) -> bytes:
    """Fill a document's placeholders, and return it as a .docx. A package is filled only once.

    Parameters
    ----------
    contents
        What each name stands for: text, a passage, a display, or the displays that remain.
    notice
        A line for the header of every page.
    figures
        The folder that has ``<id>.png`` for each figure.
    look
        The paper, and the size of the tables, where the document does not settle them.

    Raises
    ------
    TemplateError
        With every placeholder that cannot be filled.
    """
    chosen, problems = resolve(list(placeholders(package)), contents, package.name)
    if problems:
        raise TemplateError(problems)
    body, house = package.root(package.main).find(W + "body"), House(package, look)
    sections.complete(body, look)
    filler = _Filler(package, body, house, figures)
    placed = {d.id for _, each in chosen if isinstance(each, Remaining) for d in each.displays}
    omitted = {each.paragraph: None for each, filling in chosen if filling is None}
    for placeholder, filling in chosen:
        filler.fill(placeholder, None if placeholder.paragraph in omitted else filling, placed)
    for paragraph in omitted:
        blocks.leave_out(paragraph, house, with_heading=True)
    if notice:
        sections.stamp(package, house, notice)
    sections.divide(body, filler.pages, house)
    return package.saved()


@dataclass
class _Filler:
    """A document, and the page that each display in its body needs."""

    package: Package
    body: Element
    house: House
    figures: Path
    pages: dict[Element, sections.Page] = field(default_factory=dict)
    _picture: int = 0

    def fill(self, placeholder: Placeholder, filling: Filling, placed: Collection[str]) -> None:
        if isinstance(filling, Reference):
            mention = (filling.display, filling.number_only)
            live = filling.display.id in placed
            markup = reference_xml(*mention) if live else run(reference_text(*mention))
            placeholder.replace(parsed(markup))
        elif filling is None or isinstance(filling, str):
            placeholder.replace(parsed(run(filling or "")))
        elif filling in ((), Remaining(())):
            placeholder.replace([])
            blocks.leave_out(placeholder.paragraph, self.house, with_heading=False)
        elif isinstance(filling, Remaining):
            written = [x for each in filling.displays for x in self._display(placeholder, each)]
            blocks.substitute(placeholder, written)
        else:
            blocks.substitute(placeholder, blocks.passage(placeholder, filling, self.house))

    def _display(self, placeholder: Placeholder, display: Display) -> list[Element]:
        section = sections.section_of(placeholder.paragraph, self.body)
        setting = self._setting(placeholder, section)
        if isinstance(display.body, Table):
            turns, markup = is_landscape(display, setting), table_xml(display, setting)
        else:
            turns, markup = self._figure(placeholder, display, setting)
        written = self.house.styled(caption_xml(display) + markup + notes_xml(display))
        self._claim_bookmarks(placeholder, written[0])
        if blocks.starts_page(placeholder):
            blocks.start_page(written[0])
        page = sections.page_for(section, turns)
        if setting.turned:
            control = find(placeholder.paragraph, "ancestor::*[parent::w:body]")
            for block in control or written:
                self.pages[block] = "turned" if self.pages.get(block) == "turned" else page
        return written

    def _setting(self, placeholder: Placeholder, section: Element) -> Setting:
        """Only the body's own pages can turn. A cell or text box is as wide as it is."""
        (width, height), turned = sections.rooms(section)
        font, size = font_of(self.house.typeface), self.house.table_size
        box = first(placeholder.paragraph, "ancestor::*[self::w:tc or self::w:txbxContent][1]")
        if box is not None:
            drawn = points(box, "ancestor::*[wp:extent][1]/wp:extent/@cx", width, _EMU_PER_POINT)
            width = points(box, "w:tcPr/w:tcW[@w:type='dxa']/@w:w", drawn) - _INSETS
        setting = Setting(font, size, (max(width, _LEAST_ROOM), height), turned)
        in_body = box is None and placeholder.part == self.package.main
        return setting if in_body else replace(setting, turned=None)

    def _figure(
        self, placeholder: Placeholder, display: Display, setting: Setting
    ) -> tuple[bool, str]:
        content, (width, height) = read_picture(self.figures / f"{display.id}.png")
        turns = figure_turns(display, (width, height), setting)
        across, down = figure_room(display, turns, setting)
        scale = min(1, across / width, max(down - _HEADROOM, _LEAST_HEIGHT) / height)
        if scale < _HARD_TO_READ:
            message = (
                f"{self.package.name}, {placeholder.where}: {display.label} is shrunk by over a "
                "quarter to fit, so its text may be hard to read. Give it more room, or split it."
            )
            warnings.warn(message, SapreportWarning, stacklevel=2)
        link = self.package.add("image", content, placeholder.part)
        taken = (each for root in self._stories() for each in find(root, ".//wp:docPr/@id"))
        self._picture = 1 + max([self._picture, *map(int, filter(str.isdecimal, taken))])
        return turns, picture_xml(display, link, self._picture, (scale * width, scale * height))

    def _claim_bookmarks(self, placeholder: Placeholder, caption: Element) -> None:
        """A name is used once, even if the template was made from an earlier build's document."""
        if placeholder.is_spare_copy:
            remove(find(caption, "w:bookmarkStart | w:bookmarkEnd"))
        for name in find(caption, "w:bookmarkStart/@w:name"):
            for root in self._stories():
                for start in find(root, f".//w:bookmarkStart[@w:name='{name}']"):
                    ends = root.iter(W + "bookmarkEnd")
                    remove([start, *(x for x in ends if x.get(W + "id") == start.get(W + "id"))])

    def _stories(self) -> Iterator[Element]:
        yield self.body
        for kind in STORIES:
            yield from map(self.package.root, self.package.related(kind).values())
