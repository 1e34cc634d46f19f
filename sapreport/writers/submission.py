"""The files that go to a journal."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from sapreport.displays.checklist import checklist
from sapreport.displays.journal import Journal
from sapreport.displays.report import Display, Report
from sapreport.displays.submission import numbering, paper_of
from sapreport.displays.table import Table
from sapreport.plan.schema import Plan
from sapreport.writers.word import caption_xml, notes_xml, section_xml, write_tables
from sapreport.writers.word.document import document
from sapreport.writers.word.filling import Content, Package, Remaining, fill
from sapreport.writers.word.italics import italicise_p
from sapreport.writers.word.markup import paragraph, run


def write_submission(
    plan: Plan,
    report: Report,
    journal: Journal | None,
    folder: Path,
    progress: Callable[[str], None] = lambda _: None,
) -> None:
    """Write a paper's tables, figures, legends, supplement and lists in a new folder."""
    journal = journal or Journal()
    paper = paper_of(plan, report, journal.supplement)
    (folder / "tables").mkdir(parents=True)
    tables = [each for each in paper.displays if isinstance(each.body, Table)]
    figures = [each for each in paper.displays if not isinstance(each.body, Table)]
    for table in tables:
        write_tables(report, [table], folder / "tables" / f"{file_name(table)}.docx")
    if main := [each for each in paper.main if isinstance(each.body, Table)]:
        write_tables(report, main, folder / "tables.docx")
    if figures:
        _write_legends(report, figures, folder / "legends.docx")
    for figure in figures:
        from sapreport.writers.figures import save_for_print

        progress(f"Drawing {figure.label} of the submission")
        stem = folder / "figures" / file_name(figure)
        save_for_print(figure, report.notice, stem, report.look, journal.figures)
    if paper.supplementary:
        _write_supplement(report, paper.supplementary, folder / "supplement.docx")
    write_tables(report, [numbering(report, paper)], folder / "numbering.docx")
    write_tables(report, [checklist(plan, report, paper)], folder / "consort-checklist.docx")
    for path in folder.rglob("*.docx") if journal.p_text.italic else ():
        italicise_p(path)


def file_name(display: Display) -> str:
    """``table-s1`` for Table S1."""
    return re.sub(r"\W+", "-", display.label).strip("-").lower()


def _write_legends(report: Report, figures: Sequence[Display], path: Path) -> None:
    legends = "".join(caption_xml(figure) + notes_xml(figure) for figure in figures)
    body = paragraph("Heading1", run("Figure legends")) + legends
    path.write_bytes(document(report, body + section_xml(report, landscape=False)))


def _write_supplement(report: Report, displays: tuple[Display, ...], path: Path) -> None:
    """One file with every supplementary display. Its figures are drawn for its own pages."""
    body = paragraph("BodyText", run("{{ displays }}"), "<w:pageBreakBefore/>")
    blank = document(report, body + section_xml(report, landscape=False), header="{{ title }}")
    contents: dict[str, Content] = {"title": report.title, "displays": Remaining(displays)}
    with TemporaryDirectory(prefix="figures-") as pictures:
        for display in displays:
            if not isinstance(display.body, Table):
                from sapreport.writers.figures import save

                save(display, report.notice, Path(pictures), ("png",), report.look)
        path.write_bytes(fill(Package(blank, path.name), contents, "", Path(pictures), report.look))
