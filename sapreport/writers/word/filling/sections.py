"""A template's sections: the room that they give, their headers, and turning pages within them."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from itertools import groupby
from typing import Literal

from sapreport.displays.report import Look
from sapreport.writers.geometry import PAPERS, Size
from sapreport.writers.word.document import page_xml
from sapreport.writers.word.filling.elements import (
    NAMESPACES,
    PAGE_BREAK,
    Element,
    W,
    find,
    first,
    is_blank,
    is_on,
    parsed,
    points,
    properties,
    put,
    remove,
)
from sapreport.writers.word.filling.house import House
from sapreport.writers.word.filling.package import Package
from sapreport.writers.word.markup import paragraph, run, twips

Page = Literal["own", "across", "turned"]
"""The template's own page, the same without its columns, or that turned to landscape."""

_SECTIONS = "w:sectPr[not(parent::w:sectPrChange)]"


def complete(body: Element, look: Look) -> None:
    """Give a paper and margins to any section that leaves them to the program that opens it."""
    if body.find(W + "sectPr") is None:
        body.extend(parsed("<w:sectPr/>"))
    for section in find(body, f".//{_SECTIONS}"):
        for default in parsed(page_xml(look, landscape=False)):
            if section.find(default.tag) is None:
                put(section, default)


def section_of(block: Element, body: Element) -> Element:
    """The section that a paragraph is in. For a header or note, the document's last."""
    section = first(block, f"w:pPr/w:sectPr | following::{_SECTIONS}")
    return body.find(W + "sectPr") if section is None else section


def rooms(section: Element) -> tuple[Size, Size]:
    """The room between the margins, as the page is and in landscape."""
    page = _paper(section)
    top, right, bottom, left, gutter = (
        abs(points(section, f"w:pgMar/@w:{side}", 0))
        for side in ("top", "right", "bottom", "left", "gutter")
    )
    across, down = left + right + gutter, top + bottom
    return (page[0] - across, page[1] - down), (max(page) - across, min(page) - down)


def _paper(section: Element) -> Size:
    width, height = PAPERS["A4"]
    return points(section, "w:pgSz/@w:w", width), points(section, "w:pgSz/@w:h", height)


def page_for(section: Element, landscape: bool) -> Page:
    """The page that a display needs in a section."""
    width, height = _paper(section)
    if landscape and width < height:
        return "turned"
    return "across" if find(section, "w:cols[@w:num > 1]") else "own"


def stamp(package: Package, house: House, notice: str) -> None:
    """Put a notice in the header of every page, adding any header that is missing."""
    even = is_on(package.single("settings"), "w:evenAndOddHeaders")
    inherited: set[str] = set()
    for section in find(package.root(package.main), f".//{_SECTIONS}"):
        inherited.update(find(section, "w:headerReference/@w:type"))
        needed = ["default", *["first"] * is_on(section, "w:titlePg"), *["even"] * even]
        for kind in (kind for kind in needed if kind not in inherited):
            link = package.add("header", f'<w:hdr xmlns:w="{NAMESPACES["w"]}"/>'.encode())
            put(section, *parsed(f'<w:headerReference w:type="{kind}" r:id="{link}"/>'))
        inherited.update(needed)
    for header in map(package.root, package.related("header").values()):
        if notice not in "".join(find(header, ".//w:t/text()")):
            header.insert(0, *house.styled(paragraph("Notice", run(notice))))


def divide(body: Element, pages: Mapping[Element, Page], house: House) -> None:
    """Split the template's sections wherever one of the body's blocks needs another page."""
    blocks: list[Element] = []
    for block in list(body):
        blocks.append(block)
        if ending := find(block, f"descendant-or-self::{_SECTIONS}"):
            if any(pages.get(each, "own") != "own" for each in blocks):
                content = [each for each in blocks if each is not ending[0]]
                _divide(ending[0], _stretches(content, pages, house), house)
            blocks = []


def _stretches(
    blocks: Sequence[Element], pages: Mapping[Element, Page], house: House
) -> list[tuple[Page, list[Element]]]:
    """Runs of blocks on the same kind of page. A heading goes with what follows it.

    Empty paragraphs stay with what they follow, as they would make a blank page on their own.
    """
    shown = [block for block in blocks if block in pages or not is_blank(block)]
    chosen: dict[Element, Page] = {}
    below: Page = "own"
    for block in reversed(shown):
        leads = below == "turned" and house.heading_level(block)
        below = chosen[block] = pages.get(block, below if leads else "own")
    above = chosen[shown[0]]
    for block in blocks:
        above = chosen.setdefault(block, above)
    return [(page, list(group)) for page, group in groupby(blocks, chosen.__getitem__)]


def _divide(section: Element, stretches: list[tuple[Page, list[Element]]], house: House) -> None:
    """The first part starts as the section did, and the last ends where it did."""
    original, last = deepcopy(section), len(stretches) - 1
    remove(find(original, "w:sectPrChange"))
    for index, (page, blocks) in enumerate(stretches):
        part = section if index == last else deepcopy(original)
        _set_page(part, page)
        if index:
            new_page = "turned" in (page, stretches[index - 1][0])
            _continue(part, new_page)
            if new_page:
                _drop_page_breaks(stretches[index - 1][1], blocks)
        if index < last:
            _end(blocks[-1], part, house)


def _set_page(section: Element, page: Page) -> None:
    if page != "own":
        remove(find(section, "w:cols"))
    if page == "turned":
        size, (width, height) = section.find(W + "pgSz"), _paper(section)
        for name, value in (("w", twips(height)), ("h", twips(width)), ("orient", "landscape")):
            size.set(W + name, str(value))


def _continue(section: Element, new_page: bool) -> None:
    """Have no title page, and let the numbers of pages, lines and footnotes run on."""
    remove(find(section, "w:type | w:titlePg | w:footnotePr/w:numRestart[@w:val='eachSect']"))
    put(section, *parsed(f'<w:type w:val="{"nextPage" if new_page else "continuous"}"/>'))
    for numbers in find(section, "w:pgNumType"):
        numbers.attrib.pop(W + "start", None)
    for lines in find(section, "w:lnNumType[@w:restart='newSection']"):
        lines.set(W + "restart", "continuous")


def _drop_page_breaks(before: Sequence[Element], after: Sequence[Element]) -> None:
    """A page break next to a section that starts a page would leave a blank one."""
    for block in reversed(before):
        breaks = find(block, PAGE_BREAK)
        remove(
            x
            for x in breaks
            if not find(x, "following-sibling::w:t | ../following-sibling::*//w:t")
        )
        if not is_blank(block):
            break
        remove(find(block, "w:pPr/w:pageBreakBefore"))
    remove(find(after[0], "w:pPr/w:pageBreakBefore"))
    breaks = find(after[0], PAGE_BREAK)
    remove(
        x for x in breaks if not find(x, "preceding-sibling::w:t | ../preceding-sibling::*//w:t")
    )


def _end(block: Element, section: Element, house: House) -> None:
    """End a section in its last paragraph if that can hold it, or else in a hairline."""
    if block.tag != W + "p" or find(block, "w:pPr/w:rPr/*[self::w:del or self::w:ins]"):
        block.addnext(*house.styled(paragraph("TableEnd")))
        block = block.getnext()
    put(properties(block), section)
