"""One plan's report as the filter reads it: ``report.json`` and the files beside it."""

import json
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from sapreport.displays.report import Display, Look, Report
from sapreport.displays.table import Table
from sapreport.writers import word
from sapreport.writers.alternative import description
from sapreport.writers.geometry import Setting, Size
from sapreport.writers.html import font_names
from sapreport.writers.report import fragments
from sapreport.writers.report.fonts import installed_fonts
from sapreport.writers.text import clean
from sapreport.writers.typst import font_array

_PAGES = {"portrait": False, "landscape": True}


def write_bundle(
    report: Report, folder: Path, formats: Sequence[str], figures: Path, sizes: Mapping[str, Size]
) -> None:
    """Write what `formats` need into `folder`. The saved `figures` may be there already."""
    folder.mkdir(parents=True, exist_ok=True)
    sections = {page: word.section_xml(report, turned) for page, turned in _PAGES.items()}
    look, setting = report.look, Setting.of(report.look)
    displays = []
    for display in report.displays:
        size = None if isinstance(display.body, Table) else sizes[display.id]
        entry = _outline(display, size, setting)
        entry["always_placed"] = display.id in report.always_placed
        if "html" in formats:
            entry["html"] = fragments.as_html(display, figures, size, look)
        if "docx" in formats:
            entry["word"] = _word(display, sections, setting)
            _copy_figure(display, "png", figures, folder)
        if "pdf" in formats:
            module = fragments.as_typst(display, size, look)
            (folder / f"{display.id}.typ").write_text(module, "utf-8")
            _copy_figure(display, "pdf", figures, folder)
        displays.append(entry)
    word.write_reference(report, folder / "reference.docx")
    typeset = _look(look, "pdf" in formats)
    content = {**_texts(report), "displays": displays, "sections": sections, "look": typeset}
    (folder / "report.json").write_text(json.dumps(content), encoding="utf-8")


def _look(look: Look, for_pdf: bool) -> dict[str, str]:
    """The arguments of the Typst layout, and the CSS rules, that set the look."""
    fonts = font_array(installed_fonts(look.typeface)) if for_pdf else "()"
    paper = {"A4": "a4", "Letter": "us-letter"}[look.paper]
    *named, generic = font_names(look.typeface)
    families = "".join(f'"{name}", ' for name in named) + generic
    return {
        "typst": f'fonts: {fonts}, size: {look.size:g}pt, paper: "{paper}"',
        "html": f"body {{ font-family: {families}; }} @page {{ size: {look.paper}; }} "
        f"@page wide {{ size: {look.paper} landscape; }}",
    }


def _texts(report: Report) -> dict[str, object]:
    return {
        "title": clean(report.title),
        "subtitle": clean(report.subtitle),
        "mode": report.mode,
        "simulated": report.simulated,
        "notice": report.notice,
        "stamp": clean(report.stamp),
        "values": {name: clean(value) for name, value in report.values.items()},
        "passages": {
            name: [{"kind": block.kind, "text": clean(block.text)} for block in blocks]
            for name, blocks in report.passages.items()
        },
    }


def _outline(display: Display, size: Size | None, setting: Setting) -> dict[str, object]:
    entry: dict[str, object] = {
        "id": display.id,
        "number": clean(display.number),
        "label": clean(display.label),
        "title": " ".join(clean(display.title).split()),
        "bookmark": word.bookmark(display.id),
        "number_bookmark": word.bookmark(display.id, number_only=True),
        "landscape": fragments.turns_page(display, size, setting),
    }
    if size:
        rooms = {page: fragments.room(display, turned, setting) for page, turned in _PAGES.items()}
        entry["figure"] = {"size": size, "room": rooms, "alt": description(display)}
    return entry


def _word(display: Display, sections: Mapping[str, str], setting: Setting) -> dict[str, object]:
    """`closing` holds the notes again, as the end of a section of each orientation."""
    return {
        "caption": word.caption_xml(display),
        "table": word.table_xml(display, setting) if isinstance(display.body, Table) else "",
        "notes": word.notes_xml(display),
        "closing": {page: word.notes_xml(display, section) for page, section in sections.items()},
    }


def _copy_figure(display: Display, suffix: str, figures: Path, folder: Path) -> None:
    if not isinstance(display.body, Table) and figures != folder:
        shutil.copyfile(figures / f"{display.id}.{suffix}", folder / f"{display.id}.{suffix}")
