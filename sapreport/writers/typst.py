"""A table and its notes as Typst markup.

Which font Typst finds is known only when it compiles, so the table is fitted to both the first
choice and the wider DejaVu Sans, and the markup picks one fit by measuring a digit.
"""

from collections.abc import Iterable, Iterator, Sequence
from string import Template

from sapreport.displays.report import Display, Look, Note
from sapreport.displays.table import Cell, Row, Table
from sapreport.writers.alignment import filled, head, placed
from sapreport.writers.geometry import Layout, Setting, fit, table_of
from sapreport.writers.metrics import DEJAVU_SANS, MARK_SCALE, font_of, substitutes
from sapreport.writers.paging import ROW_PADDING, SECTION_SPACE, Flow, flows, starts_section
from sapreport.writers.text import clean, marks
from sapreport.writers.widths import HANG, INDENT, PADDING

_PLAIN = Look()

# Quarto expands `{{< ... >}}` even in raw Typst, so no brace is written as itself.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "{": "\\u{7b}", "}": "\\u{7d}"})

# Typst cannot keep one row with the next, but it does not break a cell that spans rows. So the
# table starts with a column of no width, whose empty cells (`keep`) tie rows together.
_FRAGMENT = Template("""\
#block(width: 100%, breakable: true, {
  set text(font: $fonts, size: 10pt, weight: "regular", style: "normal", hyphenate: false,
    kerning: false, ligatures: false, overhang: false, top-edge: 0.92em, bottom-edge: -0.23em)
  set par(justify: false, leading: 0pt, spacing: 0pt, first-line-indent: 0pt, linebreaks: "simple")
  set align(left)
  context {
    let by-font(first, dejavu) = if measure("0").width < 6pt { first } else { dejavu }
    let fit = by-font(
      $first,
      $dejavu,
    )
    set text(size: fit.size)
    let mark(it) = super(typographic: false, size: ${mark}em, baseline: -0.35em, it)
    let bold(it) = text(weight: "bold", it)
    let broken(it) = { show regex("\\\\S"): box; it }
    let keep(rows, split: false) = table.cell(rowspan: rows, breakable: split, inset: 0pt)[]
    let span(columns, it) = table.cell(colspan: columns, it)
    let header(it) = pad(y: 0.75pt, bold(it))
    let spanner(it) = block(width: 100%, inset: (bottom: 2pt), stroke: (bottom: 0.4pt),
      align(center, header(it)))
    let stub(indent, above: 0pt, it) = pad(left: indent * ${indent}em, top: above,
      par(hanging-indent: ${hang}em, it))
    let number(column, head, it) = if fit.units.at(column) == none { it } else {
      context align(left, pad(left: fit.units.at(column) - measure(head).width, right: -5em, it))
    }
    let notes(..all) = pad(top: 2pt, x: -${padding}em, text(
      size: calc.min(fit.size, ${note_size}pt), stack(spacing: 1.5pt, ..all.pos().map(par))))
    table(
      columns: (0pt, ..fit.widths), stroke: none, fill: none, gutter: 0pt,
      inset: (x: ${padding}em, y: ${row_padding}pt),
      align: (x, y) => (if $left { left } else { $align }) + if y < $levels { bottom } else { top },
$rows
    )
  }
})
""")


def string(text: str) -> str:
    """A string literal that Typst, pandoc and Quarto all leave as it is."""
    return f'"{clean(text).translate(_ESCAPES)}"'


def font_array(names: Iterable[str]) -> str:
    """A Typst array of font names."""
    return f"({''.join(f'{string(name)}, ' for name in names)})"


def table_typst(display: Display, look: Look = _PLAIN, fonts: Sequence[str] = ()) -> str:
    """A table that breaks across pages under a repeated header, followed by its notes.

    The widths suit the page of `look`, turned if `is_landscape` says so. `fonts` are those of
    its typeface and substitutes that are installed, if that is known.
    """
    table, setting = table_of(display), Setting.of(look)
    fonts = fonts or substitutes(look.typeface)
    first, dejavu = fit(display, setting, font_of(fonts[0])), fit(display, setting, DEJAVU_SANS)
    layouts = (first, dejavu)
    rows = [*_header(table, layouts), *_body(display, layouts, flows(display, dejavu))]
    return _FRAGMENT.substitute(
        fonts=font_array(fonts),
        first=_fit(first),
        dejavu=_fit(dejavu),
        mark=MARK_SCALE,
        note_size=setting.size - 1,
        indent=f"{INDENT:.3f}",
        hang=f"{HANG:.3f}",
        padding=f"{PADDING:.3f}",
        row_padding=ROW_PADDING,
        left=" or ".join(["x < 2", *(f"x == {column + 1}" for column in table.text_columns)]),
        align="left" if table.prose else "center",
        levels=len(table.header),
        rows="\n".join(f"      {row}" for row in rows),
    )


def _fit(layout: Layout) -> str:
    """The font size, the column widths, and where each column's units digit ends."""
    widths = "".join(f"{width:.2f}pt, " for width in layout.widths)
    units = "".join(
        f"{layout.block_start(column) + block.lead * layout.size:.2f}pt, " if block else "none, "
        for column, block in enumerate(layout.blocks)
    )
    return f"(size: {layout.size}pt, widths: ({widths.strip()}), units: ({units.strip()}))"


def _header(table: Table, layouts: Sequence[Layout]) -> Iterator[str]:
    yield "table.header(repeat: true, table.hline(stroke: 1pt),"
    for level, row in enumerate(table.header, start=1):
        last = level == len(table.header)
        stub = _content(table.stub if last else Cell(), layouts, 0, bold=True)
        cells = ["keep(1)", f"header({stub})"]
        for column, cell in placed(row):
            kind = "spanner" if cell.text and not last else "header"
            content = _content(cell, layouts, column, bold=True)
            cells.append(_span(cell.span, f"{kind}({content})"))
        yield f"  {', '.join(cells)},"
    yield "  table.hline(stroke: 0.5pt)),"


def _body(display: Display, layouts: Sequence[Layout], paging: Sequence[Flow]) -> Iterator[str]:
    table = table_of(display)
    tied: list[str] = []
    for index, (row, flow) in enumerate(zip(table.rows, paging, strict=True)):
        tied.append(_row(table, row, layouts, starts_section(table, index)))
        if not flow.keep_with_next:
            yield "keep(1, split: true)," if flow.may_split else f"keep({len(tied)}),"
            yield from tied
            tied = []
    if tied:
        yield f"keep({len(tied) + bool(display.notes)}),"
        yield from tied
    yield "table.hline(stroke: 1pt),"
    if display.notes:
        if not tied:
            yield "keep(1, split: true),"
        room = min(sum(layout.widths) / layout.size for layout in layouts)
        notes = ", ".join(_note(note, room) for note in display.notes)
        yield f"{_span(table.columns + 1, f'notes({notes})')},"


def _row(table: Table, row: Row, layouts: Sequence[Layout], spaced: bool) -> str:
    def weighted(content: str) -> str:
        return f"bold({content})" if row.bold else content

    span = 1 if row.cells else table.columns + 1
    label = Cell(row.label.text, span, row.label.marks)
    content = weighted(_content(label, layouts, 0, row.bold, row.indent * INDENT + HANG))
    above = f"above: {SECTION_SPACE}pt, " if spaced else ""
    cells = [_span(span, f"stub({row.indent}, {above}{content})")]
    for column, cell in placed(filled(row.cells, table.columns) if row.cells else ()):
        content = weighted(_content(cell, layouts, column, row.bold))
        if not table.is_text(column) and (start := head(cell)) is not None:
            content = f"number({column}, {weighted(string(start))}, {content})"
        cells.append(_span(cell.span, content))
    return f"{', '.join(cells)},"


def _content(
    cell: Cell, layouts: Sequence[Layout], column: int, bold: bool, indent: float = 0.0
) -> str:
    """Text and marks. Typst lets a word overflow its cell unless told where it may break."""
    first, dejavu = (
        string((layout.wrapped(cell, column, bold) if column else cell).text) for layout in layouts
    )
    content = first if first == dejavu else f"by-font({first}, {dejavu})"
    if cell.marks:
        content += f" + mark({string(marks(cell))})"
    overflows = any(
        (layout.font.face(bold).word_width(cell) + indent) * layout.size
        > layout.room(column, cell.span)
        for layout in layouts
    )
    return f"broken({content})" if overflows else content


def _note(note: Note, room: float) -> str:
    text = string(f" {note.text}" if note.mark else note.text)
    if DEJAVU_SANS.regular.word_width(Cell(note.text)) > room:
        text = f"broken({text})"
    return f"mark({string(note.mark)}) + {text}" if note.mark else text


def _span(columns: int, content: str) -> str:
    return f"span({columns}, {content})" if columns > 1 else content
