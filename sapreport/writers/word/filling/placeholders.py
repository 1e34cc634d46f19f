"""Finding ``{{ name }}`` in a document, however Word has cut it into runs."""

import re
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import accumulate, pairwise

from lxml import etree

from sapreport.writers.word.filling.elements import Element, W, find, first, remove
from sapreport.writers.word.filling.package import Package

STORIES = ("header", "footer", "footnotes", "endnotes")
_PATTERN = re.compile(r"\\\{\{|\{\{(?!\{)(?:(?!\{\{|\}\}).){0,300}\}\}|\{\{(?!\{)", re.DOTALL)
_CHARACTERS = {
    W + "noBreakHyphen": "-",
    W + "softHyphen": "\u00ad",
    W + "tab": " ",
    W + "br": " ",
}
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_NOTE = "*[not(@w:type) or @w:type='normal']"
_CONTEXT = 40


@dataclass(frozen=True)
class Placeholder:
    """A placeholder as it was `typed`, with the runs that hold it and nothing else."""

    typed: str
    part: str
    where: str
    paragraph: Element
    runs: tuple[Element, ...]
    alone: bool
    following: str

    @property
    def is_spare_copy(self) -> bool:
        """Whether it is in the second copy of a text box, which Word keeps for older programs."""
        return bool(find(self.paragraph, "ancestor::mc:Fallback"))

    def formatted(self, runs: Sequence[Element]) -> Sequence[Element]:
        """Give new runs the formatting of the first character."""
        if (look := self.runs[0].find(W + "rPr")) is not None:
            for run in runs:
                run.insert(0, _untracked(look))
        return runs

    def replace(self, runs: Sequence[Element]) -> None:
        """Put runs in its place."""
        for run in self.formatted(runs):
            self.runs[0].addprevious(run)
        self.release_controls()
        remove(self.runs)

    def release_controls(self) -> None:
        """Stop any content control around it from putting its own text back."""
        bound = "ancestor::w:sdt/w:sdtPr/*[local-name()='dataBinding' or self::w:showingPlcHdr]"
        remove(find(self.runs[0], bound))


def placeholders(package: Package) -> Iterator[Placeholder]:
    """Those of the body in order, then those of the headers, footers and notes."""
    parts = {package.main: ""}
    parts |= {part: kind for kind in STORIES for part in package.related(kind).values()}
    for part, kind in parts.items():
        for paragraph in list(package.root(part).iter(W + "p")):
            yield from _in_paragraph(paragraph, part, kind)


def _in_paragraph(paragraph: Element, part: str, kind: str) -> Iterator[Placeholder]:
    text = "".join(map(_text, _pieces(paragraph)))
    matches = list(_PATTERN.finditer(text))
    if not matches:
        return
    _cut(paragraph, sorted({edge for match in matches for edge in match.span()}))
    pieces, where = _pieces(paragraph), _where(paragraph, kind)
    starts = list(accumulate((len(_text(piece)) for piece in pieces), initial=0))
    for match in matches:
        inside = (p for p, at in zip(pieces, starts, strict=False) if at in range(*match.span()))
        runs = tuple(map(_own_run, inside))
        alone = text.strip() == match[0]
        following = text[match.end() :][:_CONTEXT]
        yield Placeholder(match[0], part, where, paragraph, runs, alone, following)


def _pieces(paragraph: Element) -> list[Element]:
    """A paragraph's own text, without that of its text boxes, field codes or deletions."""
    return [
        piece
        for piece in paragraph.iter(W + "t", *_CHARACTERS)
        if piece.getparent().tag == W + "r"
        and piece.get(W + "type") not in ("page", "column")
        and next(piece.iterancestors(W + "p", W + "moveFrom", W + "del")) is paragraph
        and _text(piece)
    ]


def _text(piece: Element) -> str:
    return _CHARACTERS.get(piece.tag) or piece.text or ""


def _cut(paragraph: Element, edges: Sequence[int]) -> None:
    """Split the text elements, so that one starts at each edge."""
    start = 0
    for piece in _pieces(paragraph):
        text = _text(piece)
        cuts = [edge - start for edge in edges if start < edge < start + len(text)]
        start += len(text)
        if cuts:
            for low, high in pairwise([0, *cuts, len(text)]):
                part = etree.Element(W + "t", {_SPACE: "preserve"})
                part.text = text[low:high]
                piece.addprevious(part)
            remove([piece])


def _own_run(piece: Element) -> Element:
    """Move a piece, and whatever follows it in its run, to runs of their own."""
    if following := list(piece.itersiblings()):
        _new_run(piece.getparent(), following)
    if any(each.tag != W + "rPr" for each in piece.itersiblings(preceding=True)):
        _new_run(piece.getparent(), [piece])
    return piece.getparent()


def _new_run(run: Element, children: Sequence[Element]) -> None:
    new = etree.Element(run.tag, run.attrib)
    run.addnext(new)
    new.extend([*map(_untracked, run.findall(W + "rPr")), *children])


def _untracked(look: Element) -> Element:
    """A copy of run properties without their tracked change, whose id must not be repeated."""
    copy = deepcopy(look)
    remove(copy.findall(W + "rPrChange"))
    return copy


def _where(paragraph: Element, kind: str) -> str:
    """A place that a reader can find, such as ``table 2, row 3``."""
    top = first(paragraph, "ancestor-or-self::w:p")
    places = [kind.removesuffix("s")] if kind else []
    if note := find(top, "ancestor::w:footnote | ancestor::w:endnote"):
        places[0] += f" {_position(note[0], _NOTE)}"
    elif (row := first(top, "ancestor::w:tr")) is not None:
        table = first(row, "ancestor::w:tbl")
        places += [f"table {_position(table, 'w:tbl')}", f"row {_position(row, 'w:tr')}"]
    elif not kind:
        places.append(f"paragraph {1 + len(find(top, 'preceding::w:p[parent::w:body]'))}")
    return ", ".join(places + ["text box"] * (top is not paragraph))


def _position(element: Element, kind: str) -> int:
    return 1 + len(find(element, f"preceding-sibling::{kind}"))
