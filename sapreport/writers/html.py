"""A table as a great-tables object, and as HTML for a page."""

import re
from collections.abc import Sequence
from string import Template
from typing import TYPE_CHECKING

from sapreport.displays.report import Display, Look, Note
from sapreport.displays.table import Cell, Row, Table
from sapreport.writers.alignment import Block, blocks, filled, is_number, placed
from sapreport.writers.geometry import table_of
from sapreport.writers.metrics import ARIAL, substitutes
from sapreport.writers.paging import starts_section
from sapreport.writers.text import escape, marks
from sapreport.writers.widths import HANG, INDENT, LONGEST_LINE, SHORT_HEADER

if TYPE_CHECKING:
    from great_tables import GT

_LONG_LABEL = 12.0
# Every rule starts from the table's id, which outranks the page's own table styles.
_CSS = Template("""\
$id { margin-bottom: 1em; }
$id .gt_table { width: auto; min-width: min(100%, 26em); margin: 0; border: 0; color: inherit;
  background: none; font-size: 14px; line-height: 1.3; font-kerning: none; }
$id .gt_table :is(thead, tbody, tfoot, tr, th, td) { border: 0; color: inherit; background: none;
  box-shadow: none; overflow: visible; }
$id .gt_table :is(th, td) { padding: 0.22em 0.7em; vertical-align: top; font-size: inherit; }
$id .gt_table .gt_col_headings th { padding-block: 0.35em; vertical-align: bottom;
  font-weight: bold; }
$id .gt_table :is(.gt_col_headings:first-child, .gt_heading + .gt_col_headings) {
  border-top: 2px solid; }
$id .gt_table .gt_col_headings .gt_column_spanner_outer { padding: 0.35em 0.5em 0; }
$id .gt_table .gt_column_spanner { display: block; padding: 0 0 0.3em; border-bottom: 1px solid; }
$id .gt_table .gt_table_body { border-top: 1px solid; border-bottom: 2px solid; }
$id .gt_table td.gt_heading { padding: 0 0 0.4em; text-align: left; }
$id .gt_table .gt_title { font-size: 110%; font-weight: bold; }
$id .gt_table tfoot td { padding: 0.3em 0 0; font-size: 88%; }
$id .gt_table sup { position: static; vertical-align: super; font-size: 70%; line-height: 0; }
$id .sap-label { display: block; text-indent: -${hang}em; }
$id .sap-long { display: block; min-width: ${long}em; }
$id .sap-section { padding-top: 0.55em; }
$id .sap-number { display: inline-block; box-sizing: border-box; white-space: nowrap;
  text-align: left; }
$id .sap-whole { white-space: nowrap; }
$id .sap-note { display: block; width: 0; min-width: 100%; overflow-wrap: anywhere; }
$id .sap-notice { display: block; margin-bottom: 0.4em; color: #b00020; }
""")
# great-tables cannot span body cells, so they are marked and then joined in its output.
_SPANNING = re.compile(
    r'(<t[hd]\b[^>]*)>(<span data-span="(\d+)">.*?</t[hd]>)'
    r"(?:\s*<td\b[^>]*><span data-covered></span></td>)+"
)
_COVERED = "<span data-covered></span>"


def great_table(display: Display, notice: str = "", typeface: str = Look.typeface) -> "GT":
    """A table with its caption, subtitle and notes, under the `notice` of its mode.

    The columns are named ``label``, ``c1``, ``c2`` and so on, and hold HTML. A heading or other
    spanning cell sits in the first column that it covers.
    """
    from great_tables import html

    title = text_html(display.caption)
    if notice:
        title = f'<span class="sap-notice">{text_html(notice)}</span>{title}'
    subtitle = html(text_html(display.subtitle)) if display.subtitle else None
    return _great_table(display, typeface).tab_header(html(title), subtitle)


def table_html(display: Display, typeface: str = Look.typeface) -> str:
    """A table and its notes, with their own styles, in a box that scrolls sideways."""
    markup = _great_table(display, typeface).as_raw_html().strip()
    return _SPANNING.sub(r'\1 colspan="\3">\2', markup)


def _great_table(display: Display, typeface: str) -> "GT":
    import pandas as pd
    from great_tables import GT, html

    table = table_of(display)
    names = ["label", *(f"c{column}" for column in range(1, table.columns + 1))]
    aligned = blocks(table, ARIAL)
    rows = [_row(table, index, aligned) for index in range(len(table.rows))]
    identifier = _identifier(display.id)
    result = (
        GT(pd.DataFrame(rows, columns=names, dtype=object), rowname_col="label", id=identifier)
        .fmt(str, columns=names)
        .cols_align("left" if table.prose else "center", columns=names[1:])
        .tab_options(
            table_font_names=font_names(typeface),
            container_overflow_x="auto",
            container_padding_y="4px",
            quarto_disable_processing=True,
        )
        .opt_css(_CSS.substitute(id=f"#{identifier}", hang=f"{HANG:.3f}", long=_LONG_LABEL))
    )
    if table.text_columns:
        result = result.cols_align("left", columns=[names[at] for at in table.text_columns])
    result = _with_header(result, table, names)
    for note in display.notes:
        result = result.tab_source_note(html(_note(note)))
    return result


def font_names(typeface: str) -> list[str]:
    """A typeface and its substitutes, without any character that would end a CSS value."""
    return [*(re.sub(r"[^\w -]", "", name) for name in substitutes(typeface)), "sans-serif"]


def _identifier(display_id: str) -> str:
    """An id that is safe in a selector, differs between displays, and is not the caption's."""
    return "sap-" + re.sub("[^A-Za-z0-9-]", lambda match: f"_{ord(match[0]):x}_", display_id)


def _with_header(result: "GT", table: Table, names: Sequence[str]) -> "GT":
    from great_tables import html

    *spanners, labels = table.header
    result = result.tab_stubhead(html(_heading(table.stub)))
    result = result.cols_label({names[at]: html(_heading(cell)) for at, cell in placed(labels)})
    for level, row in enumerate(reversed(spanners)):
        for column, cell in placed(row):
            if cell.text:
                # The attribute stops great-tables from merging neighbours with the same text.
                label = html(f'<span data-column="{column}">{_heading(cell)}</span>')
                covered = list(names[column : column + cell.span])
                key = f"spanner-{level}-{column}"
                result = result.tab_spanner(label, covered, level=level, id=key, gather=False)
    return result


def _row(table: Table, index: int, aligned: Sequence[Block]) -> list[str]:
    row = table.rows[index]
    label = _label(row, starts_section(table, index))
    if not row.cells:
        return _spanning(label, table.columns + 1)
    cells = [label]
    for column, cell in placed(filled(row.cells, table.columns)):
        is_text = table.is_text(column)
        content = _prose(cell, row, table.prose) if is_text else _number(cell, row, aligned[column])
        cells += _spanning(content, cell.span)
    return cells


def _spanning(content: str, span: int) -> list[str]:
    if span == 1:
        return [content]
    return [f'<span data-span="{span}">{content}</span>', *[_COVERED] * (span - 1)]


def _label(row: Row, spaced: bool) -> str:
    classes = "sap-label" + " sap-section" * spaced + f" {_wrapping(row.label)}"
    indent = f"padding-left:{row.indent * INDENT + HANG:.2f}em"
    return f'<span class="{classes}" style="{indent}">{_cell(row.label, row.bold)}</span>'


def _prose(cell: Cell, row: Row, wraps: bool) -> str:
    whole = not wraps and ARIAL.regular.cell_width(cell) <= LONGEST_LINE
    return (
        f'<span class="{"sap-whole" if whole else _wrapping(cell)}">{_cell(cell, row.bold)}</span>'
    )


def _wrapping(cell: Cell) -> str:
    """The class that stops a narrow window from squeezing text to a word a line."""
    return "sap-long" if ARIAL.regular.cell_width(cell) > _LONG_LABEL else "sap-whole"


def _heading(cell: Cell) -> str:
    """A header cell. A short one, such as ``Estimate (95% CI)``, does not wrap."""
    short = ARIAL.bold.cell_width(cell) <= SHORT_HEADER
    return f'<span class="sap-whole">{_cell(cell)}</span>' if short and cell.text else _cell(cell)


def _number(cell: Cell, row: Row, block: Block) -> str:
    """A cell indented within its column's block, in widths of a digit so as to suit any font."""
    content = _cell(cell, row.bold)
    offset = block.offset(cell, ARIAL.face(row.bold))
    if offset is None:
        return f'<span class="sap-whole">{content}</span>' if is_number(cell) else content
    digit = ARIAL.regular.width("0")
    style = f"width:{block.width / digit:.2f}ch;padding-left:{offset / digit:.2f}ch"
    return f'<span class="sap-number" style="{style}">{content}</span>'


def _cell(cell: Cell, bold: bool = False) -> str:
    text = f"<strong>{text_html(cell.text)}</strong>" if bold else text_html(cell.text)
    return f"{text}<sup>{text_html(marks(cell))}</sup>" if cell.marks else text


def _note(note: Note) -> str:
    mark = f"<sup>{text_html(note.mark)}</sup> " if note.mark else ""
    return f'<span class="sap-note">{mark}{text_html(note.text)}</span>'


def text_html(text: str) -> str:
    """Text as HTML, with its line breaks."""
    return escape(text).replace("\n", "<br>")
