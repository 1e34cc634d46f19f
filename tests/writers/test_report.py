"""Whole reports in every format, from each engine that is here."""

import re
from dataclasses import replace
from html import unescape
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

from sapreport.displays.figures import FlowDiagram, Line, Stage
from sapreport.displays.report import Block, Display, Look, Report
from sapreport.modes import Mode
from sapreport.writers.figures import save
from sapreport.writers.report import FORMATS, render
from sapreport.writers.report.engines import find_quarto
from tests.ooxml import assert_valid, find, part, references, text_of
from tests.writers import sample_tables
from tests.writers.sample_tables import AWKWARD, NOTES

needs_quarto = pytest.mark.skipif(not find_quarto(), reason="Quarto is not on PATH")

CONTROLS = "\x00\x07\x1b\t\x7f"
FLOW = FlowDiagram((Line("Randomised"),), (Stage("Allocation", ((Line("A"),), (Line("B"),))),))
REPORT = Report(
    f"Trial {CONTROLS}{AWKWARD}",
    Mode.SHELL,
    (
        replace(sample_tables.baseline(), number="1"),
        replace(sample_tables.outcomes(), number="2"),
        replace(sample_tables.narrow(), number="3", title=f"Narrow {CONTROLS}{AWKWARD}"),
        replace(sample_tables.awkward(f"Cell {CONTROLS}{AWKWARD}"), number="A"),
        Display("fig-flow", "1", "Participant flow", FLOW, notes=NOTES),
        Display("2_wide", "2", "A wide figure", FLOW, notes=NOTES),
    ),
    subtitle="Analysis plan",
    values={"primary.bdi.2m": "−3.1", "odd": f"Value {CONTROLS}{AWKWARD}"},
    passages={
        "methods": (Block("Model", "heading"), Block(f"Passage {CONTROLS}{AWKWARD}")),
        "warnings": (),
    },
)
SOURCE = """\
---
author: Ann Smith
toc: true
bibliography: ../refs.bib
---

# Introduction

It was [`primary.bdi.2m`]{.sap} (@tbl-baseline, @2_wide, @sec-wide) [@lee20]. [odd]{.sap}
See **@tbl-own**, @fig-own and [-@tbl-narrow].

::: {.content-visible when-profile="final"}
Unblinded words
:::

::: callout-warning
Take care with $x^2$.
:::

![A drawing](<my drawing.png>){#fig-own width=1in}

| Own | Table |
|-----|------:|
| a   |     1 |

: Typed in {#tbl-own}

::: {#refs}
:::

::: {#sap-methods .sap heading="Methods"}
:::

::: {#sap-warnings .sap heading="Warnings"}
:::

{{< pagebreak >}}

::: {#sap-displays .sap}
:::

{{< pagebreak >}}

# Wide results {#sec-wide}

::: {.wrapper}
::: {#2_wide .sap}
:::
:::

## Last heading

::: {#tbl-outcomes .sap}
:::
"""


@pytest.fixture(scope="module")
def figures(tmp_path_factory):
    folder = tmp_path_factory.mktemp("figures")
    wide = Figure(figsize=(9.0, 5.3))
    for suffix in ("png", "svg", "pdf"):
        wide.savefig(folder / f"2_wide.{suffix}")
    return folder, {"fig-flow": save(REPORT.displays[4], "", folder), "2_wide": (9.0, 5.3)}


@pytest.fixture(scope="module", params=["builtin", pytest.param("quarto", marks=needs_quarto)])
def out(request, tmp_path_factory, figures) -> Path:
    top = tmp_path_factory.mktemp(request.param)
    folder = top / "my trial"
    folder.mkdir()
    (top / "refs.bib").write_text("@book{lee20, author={Lee, Al}, title={Trials}, year=2020}")
    (folder / "my drawing.png").write_bytes((figures[0] / "fig-flow.png").read_bytes())
    (folder / "report.qmd").write_text(SOURCE, encoding="utf-8")
    before = sorted(top.rglob("*"))
    out = tmp_path_factory.mktemp("out")
    assert render(REPORT, folder / "report.qmd", out, FORMATS, *figures, request.param) == []
    assert sorted(top.rglob("*")) == before
    return out


def squeezed(text: str) -> str:
    return "".join(text.split())


def pdf_pages(out: Path) -> list[str]:
    return [squeezed(page.extract_text()) for page in PdfReader(out / "report.pdf").pages]


@pytest.fixture(params=FORMATS)
def words(request, out) -> str:
    if request.param == "pdf":
        return "".join(pdf_pages(out))
    if request.param == "docx":
        return squeezed(text_of(part(out / "report.docx")))
    return squeezed(unescape(re.sub("<[^>]*>", "", (out / "report.html").read_text("utf-8"))))


def test_only_the_reports_are_written(out):
    assert sorted(file.name for file in out.iterdir()) == [f"report.{name}" for name in FORMATS]


def test_every_format_has_the_same_content(words):
    for expected in (
        "Analysis plan",
        "Ann Smith",
        "It was −3.1 (Table 1, Figure 2, Section 3) (Lee 2020).",
        "Warning Take care",
        "Figure 3. A drawing",
        "Table 4. Typed in",
        "2 Methods 2.1 Model",
        "Table 1. The baseline table All randomised participants",
    ):
        assert squeezed(expected) in words
    assert "Unblinded" not in words
    assert "Warnings" not in words


@pytest.mark.parametrize("place", ["Trial", "Narrow", "Value", "Passage", "Cell", "* Cell"])
def test_text_from_the_plan_stays_text(words, place):
    assert squeezed(place + AWKWARD) in words
    assert "?var" not in words


def test_word_is_valid(out):
    assert_valid(out / "report.docx")


def test_word_ends_on_a_turned_page_that_starts_with_its_heading(out):
    body = part(out / "report.docx")[0]
    turned = [bool(find(section, "w:pgSz/@w:orient")) for section in find(body, ".//w:sectPr")]
    assert turned == [False, False, True]
    last_break = find(body, "w:p[w:pPr/w:sectPr]")[-1]
    assert "Adjusted for" in text_of(last_break)
    assert "Wide results" in text_of(find(last_break, "following-sibling::w:p")[0])


def test_every_word_section_has_the_notice(out):
    path = out / "report.docx"
    targets = {x.get("Id"): x.get("Target") for x in part(path, "word/_rels/document.xml.rels")}
    for section in find(part(path), "//w:sectPr"):
        (header,) = find(section, "w:headerReference/@r:id")
        assert Mode.SHELL.notice in text_of(part(path, f"word/{targets[header]}"))


def test_word_links_reach_bookmarks(out):
    document = part(out / "report.docx")
    anchors = set(find(document, "//w:hyperlink/@w:anchor"))
    names = find(document, "//w:bookmarkStart/@w:name")
    assert len(anchors) > 5
    assert anchors <= set(names)
    assert len(set(names)) == len(names)


def test_word_references_are_fields_that_update_to_what_they_show(out):
    document = part(out / "report.docx")
    expected = ["Table 1", "Figure 2", "3", "Table 4", "Figure 3", "3"]
    assert references(document) == [(each, each) for each in expected]
    assert find(document, "count(//w:instrText[starts-with(., ' SEQ ')])") == 8


def test_the_look_reaches_every_format(figures, tmp_path):
    report = replace(REPORT, look=Look("Times New Roman", 11, "Letter"))
    passages = dict.fromkeys(("methods", "interpretations", "warnings", "credit"), ())
    render(replace(report, passages=passages), None, tmp_path, FORMATS, *figures, "builtin")
    boxes = [page.mediabox for page in PdfReader(tmp_path / "report.pdf").pages]
    assert {(box.width, box.height) for box in boxes} == {(612, 792), (792, 612)}
    document = part(tmp_path / "report.docx")
    assert set(find(document, "//w:pgSz/@w:w")) == {"12240", "15840"}
    widest = max(int(each.get("cx")) for each in document.iterfind(".//{*}extent"))
    assert widest / 12700 <= 792 - 141.7
    assert 'font-family: "Times New Roman"' in (tmp_path / "report.html").read_text("utf-8")


def test_a_wide_figure_in_word_outgrows_the_portrait_page_and_fits_its_own(out):
    drawing = find(part(out / "report.docx"), "//w:drawing")[-1]
    extent, properties = drawing[0].find("{*}extent"), drawing[0].find("{*}docPr")
    assert int(extent.get("cx")) / 914400 > 6.6
    assert int(extent.get("cy")) / 914400 < 5.5
    assert properties.get("descr").startswith("Figure 2. A wide figure. ")


def test_pdf_pages_carry_the_notice_and_their_number(out):
    pages = pdf_pages(out)
    for number, page in enumerate(pages, start=1):
        assert squeezed(Mode.SHELL.notice) in page
        assert f"Page{number}of{len(pages)}" in page
        assert len(page) > len(squeezed(REPORT.title + Mode.SHELL.notice)) + 30


def test_pdf_turns_pages_with_their_headings_and_repeats_table_headers(out):
    boxes = [page.mediabox for page in PdfReader(out / "report.pdf").pages]
    pages = pdf_pages(out)
    turned = [page for page, box in zip(pages, boxes, strict=True) if box.width > box.height]
    assert {round(max(box.width, box.height)) for box in boxes} == {842}
    assert "WideresultsFigure2." in turned[0]
    assert "LastheadingTable2." in turned[-1]
    long_table = [page for page in pages if "Employed" in page]
    assert len(long_table) > 1
    assert all("Characteristic" in page for page in long_table)


def test_html_needs_no_other_file_and_its_links_land(out):
    page = (out / "report.html").read_text("utf-8")
    assert f'role="note">{Mode.SHELL.notice}<' in page
    assert not re.search(r'\b(?:src|href)="(?!data:|#)|@import', page)
    assert set(re.findall('href="#(.*?)"', page)) <= set(re.findall(' id="(.*?)"', page))
    assert 'alt="Figure 1. Participant flow. Flow diagram: ' in page


def test_the_default_template_leaves_out_empty_sections(tmp_path):
    passages = dict.fromkeys(("methods", "interpretations", "warnings"), ())
    passages |= {"credit": (Block("Made with care."),)}
    report = Report("Trial", Mode.FINAL, (sample_tables.outcomes(),), passages=passages)
    assert render(report, None, tmp_path, ["pdf", "docx"], tmp_path, {}, "builtin") == []
    text = squeezed(text_of(part(tmp_path / "report.docx")))
    assert text.startswith("Trial1ResultsTable1.")
    assert text.endswith("Madewithcare.")
    assert len(find(part(tmp_path / "report.docx"), "//w:sectPr")) == 1
    assert "SHELL" not in "".join(pdf_pages(tmp_path))
