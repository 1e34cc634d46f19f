"""Putting paragraphs and tables in the place of a placeholder's paragraph, losing nothing else."""

from collections.abc import Sequence
from copy import deepcopy

from sapreport.displays.report import Block
from sapreport.writers.word.filling.elements import (
    PAGE_BREAK,
    Element,
    W,
    find,
    first,
    is_blank,
    is_on,
    parsed,
    properties,
    put,
    remove,
)
from sapreport.writers.word.filling.house import House
from sapreport.writers.word.filling.placeholders import Placeholder
from sapreport.writers.word.markup import paragraph, run

_DEEPEST_HEADING = 9
_ONCE_ONLY = "w:sectPr | w:pageBreakBefore | w:pPrChange | w:rPr"
_WRAPPERS = [W + name for name in ("ins", "moveTo", "sdt", "hyperlink", "smartTag")]


def passage(placeholder: Placeholder, blocks: Sequence[Block], house: House) -> list[Element]:
    """Paragraphs like the placeholder's, with headings one level below the heading above it."""
    above = reversed(find(placeholder.paragraph, "preceding::w:p"))
    level = min(1 + next(filter(None, map(house.heading_level, above)), 0), _DEEPEST_HEADING)
    written = []
    for block in blocks:
        if block.kind == "heading":
            written += house.styled(paragraph(f"Heading{level}", run(block.text)))
            continue
        if block.kind == "bullet":
            new = house.bullet()
        else:
            (new,) = parsed("<w:p/>")
            new.append(deepcopy(properties(placeholder.paragraph)))
            remove(find(new[0], _ONCE_ONLY))
        new.extend(placeholder.formatted(parsed(run(block.text))))
        written.append(new)
    return written


def starts_page(placeholder: Placeholder) -> bool:
    """Whether the placeholder's paragraph is set to have a page break before it."""
    return is_on(placeholder.paragraph, "w:pPr/w:pageBreakBefore")


def start_page(block: Element) -> None:
    """Have a paragraph start a page."""
    if not find(block, "w:pPr/w:pageBreakBefore"):
        put(properties(block), *parsed("<w:pageBreakBefore/>"))


def substitute(placeholder: Placeholder, blocks: Sequence[Element]) -> None:
    """Replace a paragraph by blocks that start and end with one.

    Those take over its bookmarks, comments, anchored shapes, and page and section breaks.
    """
    old, (opening, closing) = placeholder.paragraph, (blocks[0], blocks[-1])
    holder = first(placeholder.runs[0], "ancestor-or-self::*[parent::w:p][1]")
    before = [each for each in holder.itersiblings(preceding=True) if each.tag != W + "pPr"]
    breaks = find(holder, f"preceding-sibling::{PAGE_BREAK}")
    if breaks or starts_page(placeholder):
        start_page(opening)
    placeholder.release_controls()
    remove([*breaks, *placeholder.runs])
    remove(x for x in list(old) if x.tag == W + "proofErr" or _shows_nothing(x))
    for each in before:
        if each.getparent() is old:
            properties(opening).addnext(each)
    closing.extend(each for each in list(old) if each.tag != W + "pPr")
    for section in find(old, "w:pPr/w:sectPr"):
        put(properties(closing), section)
    for block in blocks:
        old.addprevious(block)
    remove([old])


def _shows_nothing(child: Element) -> bool:
    if child.tag != W + "r" and child.tag not in _WRAPPERS:
        return False
    kept = ".//w:br[@w:type='page'] | .//*[@w:id]"
    return not find(child, f"{kept} | descendant-or-self::w:r/*[not(self::w:rPr | self::w:t)]")


def leave_out(block: Element, house: House, with_heading: bool) -> None:
    """Remove a paragraph, and if asked a heading that is then left with nothing under it."""
    above, below = (
        next((each for each in block.itersiblings(preceding=back) if not is_blank(each)), None)
        for back in (True, False)
    )
    level = house.heading_level(above) if with_heading and above is not None else 0
    if level and (below is None or _is_apart(below, level, house)):
        _remove_paragraph(above)
    _remove_paragraph(block)


def _is_apart(block: Element, level: int, house: House) -> bool:
    """Whether a block does not come under a heading of this level just above it."""
    return 0 < house.heading_level(block) <= level or is_on(block, "w:pPr/w:pageBreakBefore")


def _remove_paragraph(block: Element) -> None:
    """One that holds more than text, or that a cell or table needs, is only emptied."""
    remove(find(block, "(w:r | */w:r | w:sdt/*/w:r)/w:t"))
    for mark in find(block, "w:bookmarkStart | w:bookmarkEnd"):
        block.addprevious(mark)
    neighbours = [
        first(block, f"{side}-sibling::*[self::w:p or self::w:tbl][1]")
        for side in ("preceding", "following")
    ]
    spare = any(each is not None and each.tag == W + "p" for each in neighbours)
    holds = find(block, f".//w:sectPr | .//*[@w:id] | {PAGE_BREAK}") or not is_blank(block)
    if spare and not holds:
        remove([block])
