"""Filling a user's Word file."""

import re
import shutil
import subprocess
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import docx
import pypandoc
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Pt
from lxml import etree
from PIL import Image

from sapreport import SapreportError
from sapreport.displays.report import Block, Display, Report
from sapreport.modes import Mode
from sapreport.writers.word.document import document, section_xml, zipped
from sapreport.writers.word.filling import Package, Remaining, fill
from sapreport.writers.word.filling.elements import NAMESPACES
from tests.ooxml import assert_valid, faults, find, part, references, text_of
from tests.writers import sample_tables as samples

NOTICE = Mode.SHELL.notice
BLANK = Report("Unit", Mode.FINAL, ())
NARROW, WIDE = samples.narrow(), replace(samples.outcomes(1), number="12.1.3")
FIGURE = Display("fig-flow", "1", "Participant flow", object(), notes=samples.NOTES)
CONTENTS = {
    "title": "Small trial",
    "primary.y.v1.a-vs-c": "−3.1",
    "empty": (),
    "credit": (Block("With thanks."),),
    "methods": (Block("Model", "heading"), Block("We fit it."), Block("One", "bullet")),
    "displays": Remaining((NARROW, WIDE, FIGURE)),
    **{each.id: each for each in (NARROW, WIDE, FIGURE)},
}
TRACKED = 'w:author="A" w:date="2024-01-01T00:00:00Z"'
PAGE_BREAK = '<w:r><w:br w:type="page"/></w:r>'
PAGE = (
    '<w:pgSz w:w="12240" w:h="15840"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" '
    'w:left="1440" w:header="720" w:footer="720" w:gutter="0"/>'
)


def r(text, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def p(*content, style="Normal", more=""):
    runs = "".join(each if each.startswith("<") else r(each) for each in content)
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{more}</w:pPr>{runs}</w:p>'


def cell(content):
    return (
        '<w:tbl><w:tblPr/><w:tblGrid><w:gridCol w:w="5000"/></w:tblGrid><w:tr><w:tc><w:tcPr>'
        f'<w:tcW w:w="5000" w:type="dxa"/></w:tcPr>{content}</w:tc></w:tr></w:tbl>'
    )


def text_box(content):
    """As Word writes one: a shape, and the same again for older programs."""
    shapes = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"
    box = f"<w:txbxContent>{content}</w:txbxContent>"
    return (
        f'<w:r><mc:AlternateContent xmlns:mc="{NAMESPACES["mc"]}" xmlns:wps="{shapes}">'
        f'<mc:Choice Requires="wps"><w:drawing><wp:inline xmlns:wp="{NAMESPACES["wp"]}">'
        '<wp:extent cx="3600000" cy="2400000"/><wp:docPr id="1" name="Box"/>'
        '<a:graphic xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main">'
        f'<a:graphicData uri="{shapes}"><wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr/>'
        f"<wps:txbx>{box}</wps:txbx><wps:bodyPr/></wps:wsp></a:graphicData></a:graphic>"
        "</wp:inline></w:drawing></mc:Choice><mc:Fallback><w:pict>"
        f'<v:rect xmlns:v="urn:schemas-microsoft-com:vml"><v:textbox>{box}</v:textbox></v:rect>'
        "</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )


def parts(content):
    with ZipFile(BytesIO(content)) as package:
        return {name: package.read(name) for name in package.namelist()}


def edited(content, name, old, new):
    files = parts(content)
    assert old.encode() in files[name]
    return zipped(files | {name: files[name].replace(old.encode(), new.encode())})


def template(*blocks, section=None):
    return document(BLANK, "".join(blocks) + (section or section_xml(BLANK, landscape=False)))


def saved(made):
    """A python-docx document without the stale part of its default template."""
    for link, target in list(made.part.rels.items()):
        if "stylesWithEffects" in target.reltype:
            del made.part.rels[link]
    made.save(content := BytesIO())
    return content.getvalue()


@pytest.fixture
def filled(tmp_path):
    Image.new("L", (900, 600), 200).save(tmp_path / "fig-flow.png", dpi=(100, 100))

    def filled(content, notice="", check=True, **contents):
        path = tmp_path / "filled.docx"
        path.write_bytes(fill(Package(content, "t.docx"), CONTENTS | contents, notice, tmp_path))
        if check == "foreign":
            (tmp_path / "source.docx").write_bytes(content)
            assert faults(path) <= faults(tmp_path / "source.docx")
        elif check:
            assert_valid(path)
        return path

    return filled


def lines(path):
    return [text_of(each) for each in find(part(path), "w:body/w:p")]


def turned(path):
    return [each.page_width > each.page_height for each in docx.Document(path).sections]


def problems(content, **contents):
    with pytest.raises(SapreportError) as caught:
        fill(Package(content, "t.docx"), CONTENTS | contents)
    return str(caught.value)


def test_a_placeholder_may_be_split_anywhere_and_takes_its_first_characters_look(filled):
    text = "a {{ title }}{{title}} b"
    spelling = '<w:proofErr w:type="spellStart"/>'
    splits = [
        p(r(text[:i], "<w:b/>"), spelling, r(text[i:j], "<w:i/>"), r(text[j:]))
        for i in range(len(text))
        for j in range(i, len(text), 3)
    ]
    path = filled(template(*splits), check=False)
    assert set(lines(path)) == {"a Small trialSmall trial b"}
    path = filled(template(p(r("a {", "<w:b/>"), r("{ ti", "<w:i/>"), spelling, r("tle }} b"))))
    runs = docx.Document(path).paragraphs[0].runs
    assert [(x.text, x.bold, x.italic) for x in runs] == [
        ("a ", True, None),
        ("Small trial", True, None),
        (" b", None, None),
    ]


@pytest.mark.parametrize(
    "typed",
    [
        r("{{\u00a0Primary.y.v1.a–vs—c }}"),
        "<w:r><w:t>{{pri</w:t><w:softHyphen/><w:lastRenderedPageBreak/><w:t>mary.y.v1.a</w:t>"
        "<w:noBreakHyphen/><w:t>vs-c}}</w:t></w:r>",
    ],
)
def test_autocorrection_is_undone(typed, filled):
    assert lines(filled(template(p(typed)))) == ["−3.1"]


def test_names_that_differ_only_as_autocorrection_would_must_be_typed_exactly(filled):
    names = {"n.a": "1", "n.A": "2"}
    assert lines(filled(template(p("{{n.a}} {{n.A}}")), **names)) == ["1 2"]
    assert "could be 'n.a' or 'n.A'" in problems(template(p("{{N.a}}")), **names)


def test_fields_tracked_changes_and_bookmarks_are_kept(filled):
    code = ' ADDIN ZOTERO_ITEM CSL_CITATION {"a":{"b":"{{ nothing }}"}} '
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{x}"/></w:r>' for x in ("begin", "separate", "end")
    )
    source = template(
        p(
            f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate}{r('(1)')}{end}",
            " {{ ti",
            f'<w:del w:id="1" {TRACKED}><w:r><w:delText>{{{{ old }}}}</w:delText></w:r></w:del>',
            '<w:bookmarkStart w:id="2" w:name="_GoBack"/><w:bookmarkEnd w:id="2"/>',
            "tle }} ",
            f'<w:ins w:id="3" {TRACKED}>{r("{{ credit }}")}</w:ins>',
        )
    )
    body = part(filled(source))
    assert text_of(body) == "(1) Small trial With thanks."
    assert find(body, "//w:instrText/text() | //w:delText/text()") == [code, "{{ old }}"]
    assert find(body, "//w:ins//w:t/text() | //@w:name") == ["_GoBack", "With thanks."]


def test_parts_without_placeholders_are_unchanged(filled):
    made = docx.Document()
    made.add_comment(made.add_paragraph("{{ title }}").runs, "Is {{ this }} right?", "A")
    source = saved(made)
    before, after = parts(source), parts(filled(source, check=False).read_bytes())
    assert before.keys() == after.keys()
    assert [name for name in before if before[name] != after[name]] == ["word/document.xml"]


def test_placeholders_work_in_every_place(filled):
    both = p("{{ title }}") + p("{{ tbl-narrow }}")
    source = template(p("In ", text_box(both), " {{ title }}"), cell(p("{{ tbl-outcomes }}")), p())
    source = edited(source, "word/header1.xml", "Unit", "{{ title }}")
    source = edited(source, "word/footer1.xml", "Page ", "{{ title }}, ")
    note = f'<w:footnote w:id="1">{p("See {{ @tbl-narrow }}")}{p("{{ credit }}")}</w:footnote>'
    path = filled(edited(source, "word/footnotes.xml", "</w:footnotes>", f"{note}</w:footnotes>"))
    assert not any(b"{{" in content for content in parts(path.read_bytes()).values())
    assert text_of(part(path, "word/footnotes.xml")) == "See Table\u00a01With thanks."
    assert text_of(part(path, "word/header1.xml")) == "Small trial"
    assert text_of(part(path, "word/footer1.xml")).startswith("Small trial, ")
    body = part(path)
    assert [len(find(box, "w:tbl")) for box in find(body, "//w:txbxContent")] == [1, 1]
    assert len(names := find(body, "//w:bookmarkStart/@w:name")) == len(set(names)) == 4
    assert find(body, "number(//w:tc/w:tbl/w:tblPr/w:tblW/@w:w)") <= 5000
    assert turned(path) == [False]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (samples.AWKWARD + " 年齢 العمر {{ title }} {% x %} \\1", None),
        ("a\x00\x1b\ud800b\r\nc", "ab\nc"),
    ],
)
def test_text_that_is_put_in_stays_text(text, shown, filled):
    source = template(p("{{ a }}{{ a }}"), p("{{ b }}"), p("{{ c }}"), p("\\{{ title }}"))
    path = filled(source, a=text, b=(Block(text, "heading"),), c=samples.awkward(text))
    shown = shown or text
    expected = [shown * 2, shown, f"Table 1. {shown}", shown, f"* {shown}", "{{ title }}"]
    assert lines(path) == expected
    assert {text_of(each) for each in find(part(path), "//w:tc[.//w:t]")} == {f"{shown}<&"}


def test_every_problem_is_reported_with_its_place():
    source = template(
        p("{{ tbl-narrow }}"),
        p("{{ titel }} and {{ @tbl-narow }}", text_box(p("{{ 7*7 }}"))),
        cell(p("{{ title")),
        p("See {{ fig-flow }}"),
        p("{{ tbl-narrow }}"),
    )
    found = problems(edited(source, "word/header1.xml", "Unit", "{{ credits }}")).splitlines()
    expected = [
        "7 problems",
        r"t.docx, paragraph 2: \{\{ titel }} names no .* 'title'",
        "paragraph 2: .* names no table or figure. Did you mean 'tbl-narrow'",
        r"paragraph 2, text box: \{\{ 7\*7 }} names no",
        "table 1, row 1: '{{ title' is not closed",
        "paragraph 3: .* needs a paragraph of its own.* @fig-flow",
        "paragraph 4: 'tbl-narrow' is placed twice",
        "header: .* Did you mean 'credit'",
    ]
    for line, pattern in zip(found, expected, strict=True):
        assert re.search(pattern, line)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "damaged"),
        (template(p("a"))[:-300], "damaged"),
        (edited(template(p("a")), "word/document.xml", "</w:body>", ""), "word/document.xml"),
        (edited(template(), "word/document.xml", "<w:document", "<!DOCTYPE a><w:document"), "dama"),
        (zipped({"mimetype": b"application/vnd.oasis.opendocument.text"}), "not a Word file"),
        (edited(template(), "[Content_Types].xml", "document.main", "macroEnabled.main"), "macros"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600), "old .doc"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_is_refused(content, message):
    assert re.match(f"t.docx: .*{message}", problems(content))


def test_references_are_live_if_the_display_is_in_the_document(filled):
    mentions = p("{{ @tbl-outcomes }}, {{ –@tbl-outcomes }}, {{ @fig-flow }}")
    path = filled(template(mentions, p("{{ tbl-outcomes }}")))
    assert lines(path)[0] == "Table\u00a012.1.3, 12.1.3, Figure\u00a01"
    assert references(part(path)) == [("Table 12.1.3",) * 2, ("12.1.3",) * 2]


def test_the_rest_are_those_not_placed_and_figures_fit_and_have_alternative_text(filled):
    path = filled(template(p("{{ displays }}"), p("{{ tbl-narrow }}")))
    captions = [line.partition(". ")[0] for line in lines(path) if re.match("Table|Figure ", line)]
    assert captions == ["Table 12.1.3", "Figure 1", "Table 1"]
    assert turned(path) == [True, False]
    (picture,) = docx.Document(path).inline_shapes
    assert 6.6 < picture.width.inches <= 9
    assert picture.width / picture.height == pytest.approx(1.5)
    assert part(path).find(".//{*}docPr").get("descr") == "Figure 1. Participant flow."


def test_a_passage_follows_its_paragraph_and_the_heading_above(filled):
    justified = p(r("{{ methods }}", "<w:i/>"), style="BodyText", more='<w:jc w:val="both"/>')
    path = filled(template(p("Analysis", style="Heading2"), justified))
    _, heading, text, bullet = docx.Document(path).paragraphs
    assert [x.style.name for x in (heading, text, bullet)] == [
        "Heading 3",
        "Body Text",
        "List Bullet",
    ]
    assert (text.alignment.name, text.runs[0].italic) == ("JUSTIFY", True)
    (number,) = find(part(path), "//w:numId/@w:val")
    assert find(part(path, "word/numbering.xml"), "//@w:numId | //w:lvlText/@w:val") == [
        "•",
        number,
    ]


def test_an_optional_placeholder_with_nothing_takes_its_paragraph_and_heading(filled):
    source = template(
        *(p("Gone", style="Heading1"), p("Fingerprint: {{ fingerprint? }}"), p("{{ empty? }}")),
        *(p("Kept", style="Heading1"), p("{{ empty }}")),
        *(p("Title", style="Heading1"), p("{{ title? }}"), cell(p("{{ none? }}")), p()),
    )
    assert lines(filled(source)) == ["Kept", "Title", "Small trial", ""]


def test_a_display_takes_over_what_its_paragraph_held(filled):
    ending = f"<w:sectPr>{PAGE}</w:sectPr>"
    marks = '<w:bookmarkStart w:id="1" w:name="mine"/>', '<w:bookmarkEnd w:id="1"/>'
    holder = p(PAGE_BREAK, marks[0], "{{ tbl-narrow }} ", marks[1], more=ending)
    body = part(filled(template(p("Before"), holder, p("After"))))[0]
    assert find(body[1], "w:pPr/w:pageBreakBefore")
    assert "mine" in find(body[1], "w:bookmarkStart/@w:name")
    assert find(body[3], "w:bookmarkEnd[@w:id=1] | w:pPr/w:sectPr/w:pgSz[@w:w=12240]")[1:]


def test_a_wide_table_splits_its_section_and_the_headers_and_numbering_run_on(filled):
    section = (
        '<w:sectPr><w:headerReference w:type="default" r:id="rId11"/><w:type w:val="oddPage"/>'
        f'{PAGE}<w:pgNumType w:fmt="lowerRoman" w:start="5"/><w:titlePg/></w:sectPr>'
    )
    blocks = p("Text"), p(PAGE_BREAK), p("Results", style="Heading1"), p("{{ tbl-outcomes }}")
    path = filled(template(*blocks, p(), p(PAGE_BREAK, "More"), section=section))
    sections = docx.Document(path).sections
    assert [each.page_width.inches for each in sections] == [8.5, 11, 8.5]
    assert [each.start_type.name for each in sections] == ["ODD_PAGE", "NEW_PAGE", "NEW_PAGE"]
    assert [each.different_first_page_header_footer for each in sections] == [True, False, False]
    assert {each.header.paragraphs[0].text for each in sections} == {"Unit"}
    body = part(path)
    assert find(body, "//w:pgNumType/@*") == ["lowerRoman", "5", "lowerRoman", "lowerRoman"]
    assert not find(body, "//w:br[@w:type='page']")
    assert text_of(find(body, "//w:p[.//w:sectPr][1]/following-sibling::w:p")[0]) == "Results"
    assert find(body, "number(//w:tblW/@w:w)") == pytest.approx(9 * 1440, abs=7)


def test_a_wide_table_alone_or_on_a_turned_page_adds_no_section(filled):
    assert turned(filled(template(p(), p("{{ tbl-outcomes }}"), p()))) == [True]
    section = section_xml(BLANK, landscape=True)
    assert turned(filled(template(p("a"), p("{{ displays }}"), p("b"), section=section))) == [True]


def test_a_display_runs_across_columns(filled):
    section = f'<w:sectPr>{PAGE}<w:cols w:num="2"/></w:sectPr>'
    body = part(filled(template(p("a"), p("{{ tbl-narrow }}"), p("b"), section=section)))
    assert [find(each, "w:type/@w:val | w:cols/@w:num") for each in find(body, "//w:sectPr")] == [
        ["2"],
        ["continuous"],
        ["continuous", "2"],
    ]


def test_every_kind_of_page_says_the_mode(filled):
    made = docx.Document()
    made.settings.odd_and_even_pages_header_footer = True
    made.add_paragraph("{{ tbl-outcomes }}")
    made.add_section().different_first_page_header_footer = True
    made.sections[1].header.is_linked_to_previous = False
    made.sections[1].header.paragraphs[0].text = "Own"
    made.add_paragraph("Text")
    one, two = docx.Document(filled(saved(made), NOTICE, check="foreign")).sections
    headers = one.header, one.even_page_header, two.even_page_header, two.first_page_header
    assert [[x.text for x in each.paragraphs] for each in headers] == [[NOTICE]] * 4
    assert [each.text for each in two.header.paragraphs] == [NOTICE, "Own"]


def test_the_templates_styles_are_used_by_name_and_ours_are_added(filled):
    made = docx.Document()
    own = made.styles.add_style("Table Text", WD_STYLE_TYPE.PARAGRAPH)
    own.style_id, own.font.size = "Tabellentext", Pt(11)
    made.styles["Caption"].style_id = "Beschriftung"
    made.styles.add_style("Something else", WD_STYLE_TYPE.PARAGRAPH).style_id = "TableNumber"
    made.add_paragraph("{{ tbl-narrow }}")
    source = saved(made)
    path = filled(source, check="foreign")
    result = docx.Document(path)
    assert result.paragraphs[0].style.base_style.style_id == "Beschriftung"
    number = result.tables[0].cell(1, 1).paragraphs[0].style
    assert (number.name, number.base_style.style_id) == ("Table Number", "Tabellentext")
    before = etree.fromstring(parts(source)["word/styles.xml"])
    after = part(path, "word/styles.xml")[: len(before)]
    assert list(map(etree.tostring, after)) == list(map(etree.tostring, before))


MARKDOWN = """# Results {{ title }}

It was **{{ primary.y.v1.a-vs-c }}** ({{ \\@tbl-outcomes }}).[^1]

1. Own list

{{ methods }}

{{ displays }}

The end.

[^1]: From {{ title }}.
"""


def by_pandoc(folder):
    pypandoc.convert_text(MARKDOWN, "docx", "markdown", outputfile=folder / "made.docx")
    return folder / "made.docx"


def by_libreoffice(folder):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not on PATH")
    pypandoc.convert_text(MARKDOWN, "odt", "markdown", outputfile=folder / "made.odt")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "docx", "made.odt"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / "made.docx"


@pytest.mark.parametrize("maker", [by_pandoc, by_libreoffice])
def test_templates_from_other_programs(maker, filled, tmp_path):
    path = filled(maker(tmp_path).read_bytes(), NOTICE, check="foreign")
    assert lines(path)[:2] == ["Results Small trial", "It was −3.1 (Table\u00a012.1.3)."]
    assert "From Small trial." in text_of(part(path, "word/footnotes.xml"))
    assert turned(path) == [False, True, False]
    assert {each.header.paragraphs[0].text for each in docx.Document(path).sections} == {NOTICE}
