"""Users' text, made safe for any format."""

import re

from sapreport.displays.table import Cell

LINE_BREAK = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BRACKETED = re.compile(r"(.*\S) ([(\[][^()\[\]\n]*[)\]])", re.DOTALL)
# Braces are escaped because Quarto expands `{{< ... >}}` even in raw blocks, and great-tables
# reads `{{...}}` as a unit of measurement.
_ENTITIES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "{": "&#123;", "}": "&#125;"}
)


def clean(text: str) -> str:
    """Turn every line ending into a line feed and a tab into a space, and drop other controls."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub("", LINE_BREAK.sub("\n", text)).replace("\t", " ")


def escape(text: str) -> str:
    """Clean text for the content or a double-quoted attribute of an XML or HTML element."""
    return clean(text).translate(_ENTITIES)


def bracketed(text: str) -> tuple[str, str]:
    """Split ``Estimate (95% CI)`` before its closing brackets. The second part may be empty."""
    match = _BRACKETED.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def marks(cell: Cell) -> str:
    """A cell's footnote marks as one superscript: ``a,b``, but ``*†``."""
    separator = "," if any(mark.isalnum() for mark in cell.marks) else ""
    return separator.join(cell.marks)
