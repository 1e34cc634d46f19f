"""Word tables, the reference document, and the fragments that pandoc places."""

import re
import time
from dataclasses import replace
from zipfile import ZipFile

import docx
import pypandoc
import pytest
from lxml import etree

from sapreport.displays.report import Look, Report
from sapreport.displays.table import Cell, Table
from sapreport.modes import Mode
from sapreport.writers import word
from sapreport.writers.metrics import ARIAL
from tests.ooxml import NAMESPACES, assert_valid, bookmarked, find, part, text_of
from tests.writers import sample_tables as samples

REPORT = Report("Pain & <mood> $trial", Mode.SIMULATED, ())
DISPLAYS = (
    samples.baseline(),
    samples.outcomes(1),
    samples.narrow(),
    samples.prose(),
    samples.spanning(),
    samples.wide(14),
    samples.awkward(),
    samples.display(Table(Cell(), (samples.cells("n"),), ()), "empty"),
)


def parse(fragment):
    prefixes = " ".join(f'xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items())
    return etree.fromstring(f"<w:body {prefixes}>{fragment}</w:body>")


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    path = tmp_path_factory.mktemp("word") / "tables.docx"
    word.write_tables(REPORT, DISPLAYS, path)
    return path


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    path = tmp_path_factory.mktemp("word") / "reference.docx"
    word.write_reference(replace(REPORT, displays=DISPLAYS), path)
    return path


def test_documents_are_valid(tables, reference, tmp_path):
    word.write_tables(REPORT, [], tmp_path / "none.docx")
    for path in (tables, reference, tmp_path / "none.docx"):
        assert_valid(path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<w:cantSplit/>", "<w:noSuchElement/>"),
        ("<w:tcPr>", '<w:tcPr><w:vAlign w:val="top"/>'),
        ('w:type="fixed"', 'w:type="rigid"'),
        ('r:id="rId11"', 'r:id="rId99"'),
        ("</w:body>", ""),
    ],
)
def test_the_validator_rejects_a_broken_file(old, new, tmp_path):
    good, bad = tmp_path / "good.docx", tmp_path / "bad.docx"
    word.write_tables(REPORT, [samples.narrow()], good)
    with ZipFile(good) as source, ZipFile(bad, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).decode().replace(old, new))
    with pytest.raises(AssertionError, match="is not valid"):
        assert_valid(bad)


def test_output_does_not_depend_on_the_time(tables, reference, tmp_path, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 2e9)
    word.write_tables(REPORT, DISPLAYS, tmp_path / "tables.docx")
    word.write_reference(replace(REPORT, displays=DISPLAYS), tmp_path / "reference.docx")
    assert (tmp_path / "tables.docx").read_bytes() == tables.read_bytes()
    assert (tmp_path / "reference.docx").read_bytes() == reference.read_bytes()


def test_each_table_has_a_section_with_the_header_and_footer(tables):
    sections = docx.Document(tables).sections
    turned = [section.page_width > section.page_height for section in sections]
    assert turned == [False, True, False, False, False, True, False, False]
    for section in sections:
        assert [each.text for each in section.header.paragraphs] == [
            Mode.SIMULATED.notice,
            REPORT.title,
        ]
        assert section.footer.paragraphs[0].text == "Page 1 of 1"
    fields = find(part(tables, "word/footer1.xml"), "//w:instrText/text()")
    assert fields == [" PAGE ", " NUMPAGES "]


def test_a_final_document_has_no_notice(tmp_path):
    word.write_tables(replace(REPORT, mode=Mode.FINAL), [samples.narrow()], tmp_path / "a.docx")
    assert text_of(part(tmp_path / "a.docx", "word/header1.xml")) == REPORT.title


def test_nothing_can_spill_on_to_a_blank_page(tables):
    body = part(tables)
    assert not find(body, "//w:br[@w:type='page']")
    assert set(find(body, "//w:body/w:p[not(w:r)]//w:pStyle/@w:val")) == {"TableEnd"}
    assert find(body, "count(//w:tbl/w:tr[last()][not(.//w:keepNext)])") == 0


def test_header_rows_repeat_and_rows_do_not_split():
    table = parse(word.table_xml(samples.outcomes()))
    rows = find(table, "w:tbl/w:tr")
    assert [bool(find(row, ".//w:tblHeader")) for row in rows] == [True] * 3 + [False] * 12
    assert all(find(row, "w:trPr/w:cantSplit") for row in rows)
    assert find(table, "count(//w:pStyle[@w:val='TableSpanner'])") == 8
    assert not find(table, "//w:shd | //w:tcBorders/w:left | //w:tcBorders/w:right")


def test_every_row_fills_the_fixed_grid(tables):
    for table in find(part(tables), "//w:tbl"):
        assert find(table, "w:tblPr/w:tblLayout/@w:type") == ["fixed"]
        width = find(table, "sum(w:tblGrid/w:gridCol/@w:w)")
        assert {find(row, "sum(.//w:tcW/@w:w)") for row in find(table, "w:tr")} == {width}


def test_units_digits_line_up_in_a_centred_block():
    heads = {"22.5 (11.7)": "22", "9.1 (3.2)": "9", "−3.1 (−6.6 to 0.4)": "−3", "NE": "NE"}
    rows = tuple(samples.row("x", text) for text in heads)
    table = parse(word.table_xml(samples.display(Table(Cell(), (samples.cells("A"),), rows))))
    paragraphs = find(table, "//w:tr[position() > 1]/w:tc[2]/w:p")
    assert [text_of(each) for each in paragraphs] == list(heads)

    def ends(texts):
        lefts = (find(each, "number(.//w:ind/@w:left)") for each in paragraphs)
        return [x + 180 * ARIAL.regular.width(text) for x, text in zip(lefts, texts, strict=True)]

    units = ends(heads.values())
    assert max(units) - min(units) <= 1
    room = find(table, "number(//w:gridCol[2]/@w:w)") - 160
    assert min(ends([""] * 4)) == pytest.approx(room - max(ends(heads)), abs=2)


def test_indents_hang_and_marks_are_superscript(tables):
    body = part(tables)
    styles = part(tables, "word/styles.xml")
    (style,) = find(body, "//w:p[w:r/w:t='Employed 0']//w:pStyle/@w:val")
    (indent,) = find(styles, f"*[@w:styleId='{style}']//w:ind")
    assert [int(value) for value in indent.attrib.values()] == [320, 120]
    assert find(body, "//w:p[w:r/w:t='Score 0']/w:r[.//@w:val='TableMark']/w:t/text()") == ["a"]
    assert find(styles, "*[@w:styleId='TableMark']//w:vertAlign/@w:val") == ["superscript"]


def test_a_very_wide_table_is_set_in_seven_point(tables):
    styles = {style.style_id: style for style in docx.Document(tables).styles}
    used = find(part(tables), "//w:tbl[6]//w:pStyle/@w:val")
    assert {styles[each].font.size.pt for each in used} == {7}


def test_text_is_formatted_only_by_named_styles(tables):
    body = part(tables)
    assert not find(body, "//w:rPr/*[not(self::w:rStyle)]")
    used = find(body, "(//w:pStyle | //w:rStyle | //w:tblStyle)/@w:val")
    assert set(used) <= set(find(part(tables, "word/styles.xml"), "//@w:styleId"))
    (total,) = find(body, "//w:p[w:r/w:t='1,300']//w:pStyle/@w:val")
    assert total == "TableNumberBold"
    assert docx.Document(tables).styles["Table Number Bold"].font.bold


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        ("2", r"\* ARABIC \r 2", "2"),
        ("12.1.3", r"\* ARABIC \r 3", "3"),
        ("12.10", r"\* ARABIC \r 10", "10"),
        ("S04b", r"\* ARABIC \r 4", "4"),
        ("B", r"\* ALPHABETIC \r 2", "B"),
    ],
)
def test_a_captions_number_is_a_field_that_updates_to_itself(number, code, shown):
    (caption,) = parse(word.caption_xml(replace(samples.narrow(), number=number)))
    assert text_of(caption) == f"Table {number}. The narrow table"
    assert find(caption, ".//w:instrText/text()") == [f" SEQ Table {code} "]
    assert find(caption, "string(w:r[w:fldChar][2]/following-sibling::w:r[1]/w:t)") == shown
    assert bookmarked(caption, word.bookmark("tbl-narrow")) == f"Table {number}"
    assert bookmarked(caption, word.bookmark("tbl-narrow", number_only=True)) == number


def test_the_look_sets_the_paper_typeface_and_sizes(tmp_path):
    report = replace(REPORT, look=Look("Times New Roman", 12, "Letter"))
    word.write_tables(report, [samples.narrow(), samples.outcomes()], tmp_path / "a.docx")
    assert_valid(tmp_path / "a.docx")
    document = docx.Document(tmp_path / "a.docx")
    pages = [(each.page_width.inches, each.page_height.inches) for each in document.sections]
    assert pages == [(8.5, 11), (11, 8.5)]
    assert [document.styles[name].font.size.pt for name in ("Table Text", "Table Note")] == [11, 10]
    defaults = find(part(tmp_path / "a.docx", "word/styles.xml"), "w:docDefaults")[0]
    assert find(defaults, ".//@w:ascii | .//w:sz/@w:val") == ["Times New Roman", "24"]


@pytest.mark.parametrize(
    ("text", "shown"), [(samples.AWKWARD + " 年齢", None), ("a\x00\x1bb\r\nc", "ab\nc")]
)
def test_text_stays_text(text, shown):
    display, shown = samples.awkward(text), shown or text
    markup = word.caption_xml(display) + word.table_xml(display) + word.notes_xml(display)
    assert "{{" not in markup
    texts = [text_of(each) for each in find(parse(markup), "//w:p[w:r]")]
    assert texts == [f"Table 1. {shown}", shown, *[f"{shown}<&"] * 6, f"* {shown}"]


def test_bookmarks_are_valid_and_distinct():
    ids = ["tbl-a", "tbl_a", "tbl-A", "1", "表", "tbl-" + "x" * 50, "tbl-" + "x" * 51]
    names = [word.bookmark(each) for each in ids]
    assert all(re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", name) for name in names)
    assert len({name.lower() for name in names}) == len(ids)


def test_a_figure_has_a_caption_and_notes_but_no_table():
    figure = replace(samples.baseline(1), body=object())
    caption = parse(word.caption_xml(figure))
    assert text_of(caption[0]) == "Figure 1. The baseline table"
    assert all(find(each, "w:pPr/w:keepNext") for each in caption)
    assert len(parse(word.notes_xml(figure))) == 2
    with pytest.raises(TypeError, match="is a figure"):
        word.table_xml(figure)


MARKDOWN = """---
{title: T, subtitle: S, author: A, date: D, abstract: B}
---
# 1
## 2
###### 6
First[^1] `code` [link](#BOOKMARK)

> Quoted

- Item

Term
: Definition

| a |
|---|
| 1 |

: Caption

~~~
code
~~~

[^1]: Note
"""


def test_pandoc_places_the_fragments_with_the_reference_document(reference, tmp_path):
    display, path = samples.outcomes(1), tmp_path / "report.docx"
    fragments = (
        word.caption_xml(display),
        word.table_xml(display),
        word.notes_xml(display, word.section_xml(REPORT, landscape=True)),
    )
    source = MARKDOWN.replace("BOOKMARK", word.bookmark(display.id))
    source += "".join(f"\n```{{=openxml}}\n{fragment}\n```\n" for fragment in fragments)
    options = ["--toc", f"--reference-doc={reference}"]
    pypandoc.convert_text(source, "docx", "markdown", outputfile=path, extra_args=options)

    assert_valid(path)
    assert all(Mode.SIMULATED.notice in each.header.paragraphs[0].text
               for each in docx.Document(path).sections)  # fmt: skip
    body = part(path)
    used = find(body, "(//w:pStyle | //w:rStyle | //w:tblStyle)/@w:val")
    assert set(used) <= set(find(part(reference, "word/styles.xml"), "//@w:styleId"))
    assert find(body, "//w:hyperlink/@w:anchor")[-1] in find(body, "//w:bookmarkStart/@w:name")
    numbers = find(body, "//w:bookmarkStart/@w:id")
    assert len(set(numbers)) == len(numbers)
