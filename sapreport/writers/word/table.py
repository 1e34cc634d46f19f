"""A table as one `w:tbl`. Styles carry the look; only measured lengths are set directly."""

from dataclasses import dataclass
from functools import lru_cache

from sapreport.displays.report import Display
from sapreport.displays.table import Cell, Row, Table
from sapreport.writers.alignment import filled, placed
from sapreport.writers.geometry import PLAIN, Layout, Setting, fit, table_of
from sapreport.writers.paging import Flow, flows, starts_section
from sapreport.writers.text import escape, marks
from sapreport.writers.word.markup import KEEP_NEXT, paragraph, run, twips
from sapreport.writers.word.styles import indented, variant

# Rules around the header are set on its cells, so that they repeat with it on every page.
_TOP_RULE = '<w:top w:val="single" w:sz="8" w:space="0" w:color="000000"/>'
_HEADER_RULE = '<w:bottom w:val="single" w:sz="4" w:space="0" w:color="000000"/>'


@lru_cache(maxsize=256)
def table_xml(display: Display, setting: Setting = PLAIN) -> str:
    """The table of a display, without its caption or notes."""
    table, layout = table_of(display), fit(display, setting)
    smaller = layout.size if layout.size != setting.size else None
    grid = _Grid(table, layout, tuple(twips(width) for width in layout.widths), smaller)
    header = (grid.header_row(level) for level in range(len(table.header)))
    body = (grid.body_row(index, flow) for index, flow in enumerate(flows(display, layout)))
    return f"<w:tbl>{grid.properties(display)}{''.join(header)}{''.join(body)}</w:tbl>"


@dataclass(frozen=True)
class _Grid:
    """A fitted table with its column widths in twips, and its font size if that is reduced."""

    table: Table
    layout: Layout
    widths: tuple[int, ...]
    smaller: float | None

    def properties(self, display: Display) -> str:
        padding = f'w:w="{twips(self.layout.padding)}" w:type="dxa"'
        description = escape(display.caption[:250]).replace("\n", " ")
        columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in self.widths)
        return (
            '<w:tblPr><w:tblStyle w:val="TrialTable"/>'
            f'<w:tblW w:w="{sum(self.widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
            f"<w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar>"
            '<w:tblLook w:val="0620"/>'
            f'<w:tblCaption w:val="{description}"/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>'
        )

    def header_row(self, level: int) -> str:
        last = level == len(self.table.header) - 1
        rules = (_TOP_RULE if level == 0 else "") + (_HEADER_RULE if last else "")
        borders = f"<w:tcBorders>{rules}</w:tcBorders>" if rules else ""
        properties = f'{borders}<w:vAlign w:val="bottom"/>'
        stub = self.table.stub if last else Cell()
        cells = [self._cell(0, 1, self._text("TableHeaderLeft", stub, KEEP_NEXT), properties)]
        for column, cell in placed(self.table.header[level]):
            if cell.text and not last:
                style = "TableSpanner"
            else:
                style = "TableHeaderLeft" if self.table.is_text(column) else "TableHeader"
            text = self._text(style, self.layout.wrapped(cell, column, bold=True), KEEP_NEXT)
            cells.append(self._cell(column, cell.span, text, properties))
        return f"<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{''.join(cells)}</w:tr>"

    def body_row(self, index: int, flow: Flow) -> str:
        row = self.table.rows[index]
        keep = KEEP_NEXT if flow.keep_with_next else ""
        style = "TableSection" if starts_section(self.table, index) else "TableLabel"
        label = self._text(indented(style, row.indent), row.label, keep, row.bold)
        cells = [self._cell(0, 1 if row.cells else len(self.widths), label)]
        for column, cell in placed(filled(row.cells, self.table.columns) if row.cells else ()):
            style, indent = self._alignment(row, column, cell)
            shown = cell if indent else self.layout.wrapped(cell, column, row.bold)
            text = self._text(style, shown, keep + indent, row.bold)
            cells.append(self._cell(column, cell.span, text))
        properties = "" if flow.may_split else "<w:trPr><w:cantSplit/></w:trPr>"
        return f"<w:tr>{properties}{''.join(cells)}</w:tr>"

    def _alignment(self, row: Row, column: int, cell: Cell) -> tuple[str, str]:
        """A cell's style, and the indent that puts its units digit in line.

        A number may run into the cell's right margin rather than wrap in a substituted font.
        """
        if self.table.is_text(column):
            return "TableText", ""
        layout = self.layout
        block = layout.blocks[column]
        offset = block.offset(cell, layout.font.face(row.bold)) if block else None
        if offset is None:
            return "TableCentred", ""
        left = twips(layout.block_start(column) + offset * layout.size)
        return "TableNumber", f'<w:ind w:left="{left}" w:right="-{twips(layout.padding)}"/>'

    def _text(self, style: str, cell: Cell, properties: str, bold: bool = False) -> str:
        runs = run(cell.text) + run(marks(cell), "TableMark") if cell.marks else run(cell.text)
        return paragraph(variant(style, bold, self.smaller), runs, properties)

    def _cell(self, column: int, span: int, content: str, properties: str = "") -> str:
        width = sum(self.widths[column : column + span])
        if span > 1:
            properties = f'<w:gridSpan w:val="{span}"/>{properties}'
        return (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{properties}</w:tcPr>'
            f"{content}</w:tc>"
        )
