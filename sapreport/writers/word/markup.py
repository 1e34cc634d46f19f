"""Paragraphs and runs as strings of WordprocessingML.

Word rejects properties that are out of the schema's order, so callers list them in that order.
"""

from sapreport.writers.text import escape

KEEP_NEXT = "<w:keepNext/>"
TEXT = '<w:t xml:space="preserve">'


def twips(points: float) -> int:
    """A length in twentieths of a point."""
    return round(points * 20)


def run(text: str, style: str = "", properties: str = "") -> str:
    """Text in a character style, or nothing if there is no text."""
    if not text:
        return ""
    if style:
        properties = f'<w:rStyle w:val="{style}"/>{properties}'
    if properties:
        properties = f"<w:rPr>{properties}</w:rPr>"
    content = escape(text).replace("\n", f"</w:t><w:br/>{TEXT}")
    return f"<w:r>{properties}{TEXT}{content}</w:t></w:r>"


def field(code: str, shown: str) -> str:
    """A field, with the text that it shows until Word updates it."""
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{step}"/></w:r>' for step in ("begin", "separate", "end")
    )
    instruction = f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return begin + instruction + separate + run(shown) + end


def paragraph(style: str, runs: str = "", properties: str = "") -> str:
    """Runs in a paragraph style."""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'
