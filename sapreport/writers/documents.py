"""Writes the documents that a build asks for. Each writer is imported only if it is wanted."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING

from sapreport.displays.report import Display, Report
from sapreport.displays.table import Table

if TYPE_CHECKING:
    from sapreport.writers.report.rendering import Engine

Progress = Callable[[str], None]
Sizes = dict[str, tuple[float, float]]


def _tables(report: Report) -> list[Display]:
    return [display for display in report.displays if isinstance(display.body, Table)]


def write_displays(
    report: Report, folder: Path, formats: Collection[str], progress: Progress
) -> Sizes:
    """Write the figures and Word tables, and return each figure's size."""
    sizes = {}
    for name in ("figures", "tables"):
        (folder / name).mkdir()
    for display in report.displays:
        if not isinstance(display.body, Table):
            from sapreport.writers.figures import save

            progress(f"Drawing {display.id}")
            sizes[display.id] = save(display, report.notice, folder / "figures", look=report.look)
    if (tables := _tables(report)) and "docx" in formats:
        from sapreport.writers.word import write_tables

        progress("Writing the Word tables")
        write_tables(report, tables, folder / "tables.docx")
        for table in tables:
            write_tables(report, [table], folder / "tables" / f"{table.id}.docx")
    return sizes


def write_tables_workbook(report: Report, folder: Path) -> list[str]:
    """Write every table to one workbook, and return any warnings."""
    from sapreport.writers.excel import write_workbook

    if not (tables := _tables(report)):
        return ["There is no workbook, as the plan has no tables."]
    write_workbook(report, tables, folder / "tables.xlsx")
    return []


def write_report(
    report: Report, source: Path, folder: Path, formats: list[str], sizes: Sizes, engine: "Engine"
) -> list[str]:
    """Render `source`, or the default template if there is none, and return any warnings."""
    from sapreport.writers.report import render

    written = source if source.exists() else None
    return render(report, written, folder, formats, folder / "figures", sizes, engine)
