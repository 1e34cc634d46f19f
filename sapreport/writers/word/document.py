"""Whole Word documents, made from the XML parts in `templates/word`."""

from collections.abc import Mapping, Sequence
from functools import cache
from io import BytesIO
from pathlib import Path
from string import Template
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from sapreport.displays.report import Display, Look, Report
from sapreport.displays.table import Table
from sapreport.resources import TEMPLATES
from sapreport.writers.geometry import MARGIN, PAPERS, Setting, is_landscape
from sapreport.writers.text import escape
from sapreport.writers.word.captions import caption_xml, notes_xml
from sapreport.writers.word.markup import paragraph, run, twips
from sapreport.writers.word.styles import styles_xml
from sapreport.writers.word.table import table_xml

# Each part of the package, and its file among the templates.
_PARTS = {
    "[Content_Types].xml": "content-types.xml",
    "_rels/.rels": "package-relationships.xml",
    "docProps/core.xml": "core.xml",
    "word/_rels/document.xml.rels": "document-relationships.xml",
    "word/document.xml": "document.xml",
    "word/settings.xml": "settings.xml",
    "word/fontTable.xml": "fonts.xml",
    "word/theme/theme1.xml": "theme.xml",
    "word/footnotes.xml": "footnotes.xml",
    "word/header1.xml": "header.xml",
    "word/footer1.xml": "footer.xml",
}
# As in document-relationships.xml.
_HEADER_ID = "rId11"
_FOOTER_ID = "rId12"
_LONGEST_PROPERTY = 255


def section_xml(report: Report, landscape: bool) -> str:
    """The `w:sectPr` of a section on new pages, with the header and footer of `report`.

    Their ids are the same for every report.
    """
    return (
        f'<w:sectPr><w:headerReference w:type="default" r:id="{_HEADER_ID}"/>'
        f'<w:footerReference w:type="default" r:id="{_FOOTER_ID}"/><w:type w:val="nextPage"/>'
        f"{page_xml(report.look, landscape)}</w:sectPr>"
    )


def page_xml(look: Look, landscape: bool) -> str:
    """A section's paper and margins."""
    width, height = sorted(PAPERS[look.paper], reverse=landscape)
    orientation = ' w:orient="landscape"' if landscape else ""
    margins = " ".join(f'w:{side}="{twips(MARGIN)}"' for side in ("top", "right", "bottom", "left"))
    return (
        f'<w:pgSz w:w="{twips(width)}" w:h="{twips(height)}"{orientation}/>'
        f'<w:pgMar {margins} w:header="624" w:footer="624" w:gutter="0"/>'
    )


def write_reference(report: Report, path: Path) -> None:
    """Write the document from which pandoc and Quarto take the page, header, footer and styles."""
    body = paragraph("Title", run(report.title)) + section_xml(report, landscape=False)
    setting = Setting.of(report.look)
    tables = (table_xml(each, setting) for each in report.displays if isinstance(each.body, Table))
    path.write_bytes(document(report, body, "".join(tables)))


def write_tables(report: Report, displays: Sequence[Display], path: Path) -> None:
    """Write tables with their captions and notes, each in a section that starts a page."""
    body = "".join(
        _section(report, display, last=number == len(displays))
        for number, display in enumerate(displays, start=1)
    )
    body = body or paragraph("BodyText") + section_xml(report, landscape=False)
    path.write_bytes(document(report, body))


def _section(report: Report, display: Display, last: bool) -> str:
    setting = Setting.of(report.look)
    section = section_xml(report, is_landscape(display, setting))
    ending = notes_xml(display) + section if last else notes_xml(display, section)
    return caption_xml(display) + table_xml(display, setting) + ending


def document(report: Report, body: str, to_come: str = "", header: str = "") -> bytes:
    """A file with the report's header and look, and the styles of `body` and of markup to come.

    The text of `header` takes the place of the title at the top of each page.
    """
    lines = (header or report.title.replace("\n", " "), report.stamp)
    header = paragraph("Header", run("\n".join(filter(None, lines))))
    if report.notice:
        header = paragraph("Notice", run(report.notice)) + header
    fields = {
        "title": escape(report.title[:_LONGEST_PROPERTY]),
        "typeface": escape(report.look.typeface),
        "header": header,
        "body": body,
    }
    parts = {name: _template(file).substitute(fields).encode() for name, file in _PARTS.items()}
    return zipped(parts | {"word/styles.xml": styles_xml(report.look, body + to_come).encode()})


@cache
def _template(file: str) -> Template:
    return Template((TEMPLATES / "word" / file).read_text("utf-8"))


def zipped(parts: Mapping[str, bytes]) -> bytes:
    """An archive whose bytes depend on neither the time nor the operating system."""
    archive = BytesIO()
    with ZipFile(archive, "w") as package:
        for name, content in parts.items():
            entry = ZipInfo(name)
            entry.create_system = 0
            package.writestr(entry, content, ZIP_DEFLATED)
    return archive.getvalue()
