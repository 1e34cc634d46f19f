"""A template's own styles, and ours where it lacks them.

Styles are matched by name, since Word translates their ids into the author's language.
"""

from collections.abc import Iterator
from copy import deepcopy
from functools import cached_property

from lxml import etree

from sapreport.displays.report import Look
from sapreport.writers.word.filling.elements import Element, W, find, first, parsed, points, put
from sapreport.writers.word.filling.package import Package
from sapreport.writers.word.markup import paragraph
from sapreport.writers.word.styles import styles_xml

_USES = "descendant::*[self::w:pStyle or self::w:rStyle or self::w:tblStyle]"
_WORDS_OWN_SIZE = 10.0
_BODY_LEVEL = 9


class House:
    """The styles of a document that is being filled."""

    def __init__(self, package: Package, look: Look) -> None:
        self._package, self._root = package, package.single("styles")
        self._ids: dict[str, str] = {}
        own = self._named("table text", "paragraph")
        self.table_size = look.size - 1 if own is None else self._size(own)
        self.typeface = self._typeface(self._default("paragraph") if own is None else own)
        self._look = Look(size=self.table_size + 1)

    def styled(self, markup: str) -> list[Element]:
        """Our markup as elements, in the document's styles."""
        elements = parsed(markup)
        ours: dict[str, Element] = {}
        for use in (use for element in elements for use in find(element, _USES)):
            if (style := use.get(W + "val")) not in self._ids:
                ours = ours or self._ours(markup)
                self._adopt(style, ours)
            use.set(W + "val", self._ids[style])
        return elements

    def bullet(self) -> Element:
        """An empty item of a list, with bullets of ours if the document's list style has none."""
        (item,) = self.styled(paragraph("ListBullet"))
        styles = self._chain(self._with_id(self._ids["ListBullet"]))
        if not any(find(each, "w:pPr/w:numPr") for each in styles):
            put(item[0], deepcopy(self._bullets))
        return item

    def heading_level(self, block: Element) -> int:
        """The level of a heading, from 1, or 0 for any other block."""
        if block.tag != W + "p":
            return 0
        for each in (block, *self._chain(self._with_id(first(block, "w:pPr/w:pStyle/@w:val")))):
            level = str(first(each, "w:pPr/w:outlineLvl/@w:val"))
            if level.isdecimal():
                return 0 if int(level) >= _BODY_LEVEL else int(level) + 1
            kind, _, number = _name(each).partition(" ")
            if kind == "heading" and number.isdecimal():
                return int(number)
        return 0

    def _ours(self, markup: str) -> dict[str, Element]:
        sheet = etree.fromstring(styles_xml(self._look, markup).encode())
        return {each.get(W + "styleId"): each for each in sheet.iterfind(W + "style")}

    def _adopt(self, style_id: str, ours: dict[str, Element]) -> str:
        if style_id not in self._ids:
            style = ours[style_id]
            kind = style.get(W + "type")
            own = self._default(kind) if style.get(W + "default") else None
            own = self._named(_name(style), kind) if own is None else own
            own = self._add(deepcopy(style), ours) if own is None else own
            self._ids[style_id] = own.get(W + "styleId")
        return self._ids[style_id]

    def _add(self, style: Element, ours: dict[str, Element]) -> Element:
        for link in find(style, "w:next"):
            style.remove(link)
        for link in find(style, "w:basedOn"):
            link.set(W + "val", self._adopt(link.get(W + "val"), ours))
        while self._with_id(style.get(W + "styleId")) is not None:
            style.set(W + "styleId", style.get(W + "styleId") + "0")
        while self._named(_name(style)) is not None:
            style[0].set(W + "val", style[0].get(W + "val") + " (plan)")
        self._root.append(style)
        return style

    @cached_property
    def _bullets(self) -> Element:
        """The paragraph property of a bulleted list, which is defined beside the document's own."""
        numbering = self._package.single("numbering")
        taken = find(numbering, "*/@w:abstractNumId | */@w:numId")
        number = 1 + max((int(each) for each in taken if each.isdecimal()), default=0)
        abstract, instance, use = parsed(
            f'<w:abstractNum w:abstractNumId="{number}"><w:lvl w:ilvl="0"><w:start w:val="1"/>'
            '<w:numFmt w:val="bullet"/><w:lvlText w:val="•"/><w:lvlJc w:val="left"/>'
            '<w:pPr><w:ind w:left="360" w:hanging="360"/></w:pPr></w:lvl></w:abstractNum>'
            f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'
            f'<w:numPr><w:numId w:val="{number}"/></w:numPr>'
        )
        put(numbering, abstract)
        put(numbering, instance)
        return use

    def _styles(self, kind: str = "") -> Iterator[Element]:
        styles = self._root.iterfind(f"{W}style[@{W}styleId]")
        return (each for each in styles if kind in ("", each.get(W + "type")))

    def _named(self, name: str, kind: str = "") -> Element:
        return next((each for each in self._styles(kind) if _name(each) == name), None)

    def _with_id(self, style_id: str | None) -> Element:
        return next((each for each in self._styles() if each.get(W + "styleId") == style_id), None)

    def _default(self, kind: str) -> Element:
        defaults = (x for x in self._styles(kind) if x.get(W + "default") in ("1", "true", "on"))
        return next(defaults, self._named("normal", kind))

    def _chain(self, style: Element) -> list[Element]:
        """A style and those that it is based on."""
        chain: list[Element] = []
        while style is not None and style not in chain:
            chain.append(style)
            style = self._with_id(first(style, "w:basedOn/@w:val"))
        return chain

    def _inherited(self, style: Element, xpath: str) -> Element:
        """The run property that text in a style gets, or None."""
        sources = (*self._chain(style), *find(self._root, "w:docDefaults/w:rPrDefault"))
        return next((found for each in sources for found in find(each, f"w:rPr/{xpath}")), None)

    def _size(self, style: Element) -> float:
        size = self._inherited(style, "w:sz")
        half_points = 0 if size is None else round(2 * points(size, "@w:val", 0, per_point=2))
        return half_points / 2 or _WORDS_OWN_SIZE

    def _typeface(self, style: Element) -> str:
        fonts = self._inherited(style, "w:rFonts[@w:ascii or @w:asciiTheme]")
        if fonts is None:
            return "Times New Roman"
        role = fonts.get(W + "asciiTheme", "")[:5]
        for theme in self._package.related("theme").values() if role in ("major", "minor") else ():
            for latin in self._package.root(theme).iterfind(f".//{{*}}{role}Font/{{*}}latin"):
                return str(latin.get("typeface"))
        return str(fonts.get(W + "ascii", ""))


def _name(style: Element) -> str:
    return str(first(style, "w:name/@w:val") or "").lower()
