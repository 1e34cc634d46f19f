"""The named styles: those of ``styles.xml`` in a report's look, and variants of the table styles.

A variant is indented, bold or smaller. Its id says how, as in ``TableLabelIndent1BoldSize16``, so
the markup that uses one is enough to define it.
"""

import re
from functools import cache
from string import Template

from sapreport.displays.report import Look
from sapreport.resources import TEMPLATES
from sapreport.writers.text import escape
from sapreport.writers.widths import HANG, INDENT
from sapreport.writers.word.markup import twips

_USED = re.compile(r'<w:pStyle w:val="(Table\w+)"')
_VARIANT = re.compile(r"(Table[A-Za-z]+?)(?:Indent(\d+))?(Bold)?(?:Size(\d+))?")
# The hairline after a table is the only text with a one-digit size, and stays as it is.
_SIZE = re.compile(r'(<w:sz(?:Cs)? w:val=")(\d\d)"')


def indented(style: str, levels: int) -> str:
    """The id of a label's style at some depth."""
    return f"{style}Indent{levels}" if levels else style


def variant(style: str, bold: bool, size: float | None) -> str:
    """The id of a table style in bold, or at another size."""
    return f"{style}{'Bold' * bold}{f'Size{round(2 * size)}' if size else ''}"


def styles_xml(look: Look, markup: str) -> str:
    """The styles part, with the variants that `markup` uses."""
    used = sorted(set(_USED.findall(markup)))
    variants = "".join(_variant_xml(style, look.size - 1) for style in used)
    return _fixed(look).replace("</w:styles>", f"{variants}</w:styles>")


@cache
def _fixed(look: Look) -> str:
    shift = round(2 * (look.size - Look.size))
    text = (TEMPLATES / "word" / "styles.xml").read_text("utf-8")
    text = _SIZE.sub(lambda size: f'{size[1]}{int(size[2]) + shift}"', text)
    hang = twips(HANG * (look.size - 1))
    return Template(text).substitute(typeface=escape(look.typeface), hang=hang)


def _variant_xml(style: str, usual_size: float) -> str:
    parts = _VARIANT.fullmatch(style)
    if not parts or parts[1] == style:
        return ""
    base, levels, bold, half_points = parts.groups()
    size = int(half_points) / 2 if half_points else usual_size
    name = re.sub("(?<=[a-z])(?=[A-Z0-9])|(?<=[0-9])(?=B)", " ", style.partition("Size")[0])
    name += f" {size:g} pt" if half_points else ""
    indent = ""
    if base in ("TableLabel", "TableSection"):
        left = twips((int(levels or 0) * INDENT + HANG) * size)
        indent = f'<w:pPr><w:ind w:left="{left}" w:hanging="{twips(HANG * size)}"/></w:pPr>'
    font = "<w:b/><w:bCs/>" if bold else ""
    font += f'<w:sz w:val="{half_points}"/><w:szCs w:val="{half_points}"/>' if half_points else ""
    return (
        f'<w:style w:type="paragraph" w:customStyle="1" w:styleId="{style}">'
        f'<w:name w:val="{name}"/><w:basedOn w:val="{base}"/>'
        f"{indent}<w:rPr>{font}</w:rPr></w:style>"
    )
