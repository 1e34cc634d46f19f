"""Small helpers on the elements of a Word part."""

import re
from collections.abc import Iterable
from typing import Any, TypeAlias

from lxml import etree

Element: TypeAlias = Any

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
}
W = f"{{{NAMESPACES['w']}}}"
PAGE_BREAK = "w:r/w:br[@w:type='page']"
_DECLARED = " ".join(f'xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items())
_POINTS = {"pt": 1.0, "pc": 12.0, "pi": 12.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
_LENGTH = re.compile(rf"(-?[0-9]{{1,12}}(?:\.[0-9]+)?)({'|'.join(_POINTS)})?")
# Word rejects children that are out of this order. Any that are not listed follow these.
_ORDER = {
    "pPr": (
        "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers "
        "pBdr shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE "
        "autoSpaceDN bidi adjustRightInd snapToGrid spacing ind contextualSpacing mirrorIndents "
        "suppressOverlap jc textDirection textAlignment textboxTightWrap outlineLvl divId cnfStyle "
        "rPr sectPr"
    ),
    "sectPr": "headerReference footerReference footnotePr endnotePr type pgSz pgMar",
    "numbering": "numPicBullet abstractNum num",
}


def find(element: Element, xpath: str) -> list[Element]:
    """The matches of an XPath."""
    return list(element.xpath(xpath, namespaces=NAMESPACES))


def first(element: Element, xpath: str) -> Element:
    """The first match of an XPath, or None."""
    return next(iter(find(element, xpath)), None)


def parsed(markup: str) -> list[Element]:
    """The elements in a piece of our own markup."""
    return list(etree.fromstring(f"<w:body {_DECLARED}>{markup}</w:body>"))


def remove(elements: Iterable[Element]) -> None:
    """Take elements out of their parents."""
    for element in elements:
        element.getparent().remove(element)


def put(parent: Element, child: Element) -> None:
    """Add a child in the place that the schema gives it, after any others of its kind."""
    order = [W + name for name in _ORDER[parent.tag.removeprefix(W)].split()]
    earlier = order[: order.index(child.tag) + 1]
    parent.insert(max((i + 1 for i, x in enumerate(parent) if x.tag in earlier), default=0), child)


def properties(paragraph: Element) -> Element:
    """A paragraph's properties, which are added if it has none."""
    if paragraph.find(W + "pPr") is None:
        paragraph.insert(0, etree.Element(W + "pPr"))
    return paragraph.find(W + "pPr")


def is_on(element: Element, xpath: str) -> bool:
    """Whether a switch such as `w:titlePg` is there and not turned off."""
    return any(each.get(W + "val") not in ("0", "false", "off") for each in find(element, xpath))


def points(element: Element, xpath: str, default: float, per_point: int = 20) -> float:
    """A length that is written with a unit, or else in twentieths of a point."""
    length = _LENGTH.fullmatch(str(first(element, xpath)))
    if not length:
        return default
    return float(length[1]) * _POINTS[length[2]] if length[2] else float(length[1]) / per_point


def is_blank(block: Element) -> bool:
    """Whether a block is a paragraph that shows nothing, or a mark between paragraphs."""
    shown = (
        "descendant-or-self::w:tbl | descendant-or-self::w:altChunk | .//w:t[normalize-space()]"
        " | .//w:r/*[not(self::w:rPr | self::w:t | self::w:br | self::w:tab"
        " | self::w:lastRenderedPageBreak)] | .//*[local-name()='oMath']"
    )
    return not find(block, shown)
