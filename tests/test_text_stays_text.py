"""Awkward text from a plan and its data, through a whole build, in every format."""

import csv
import json
import re
import warnings

import pytest
from lxml import html
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from sapreport import SapreportWarning, build
from tests import ooxml
from tests.trials import DATA, Trial

SHOWN = "=<b>&amp; *x* #y $z$ @x {{ title }} {{< var a >}} \"q\" 'r' \\n \\N _x0041_ Ωж"
TYPED = SHOWN.replace("Ωж", "Ωж\x00\x07\x1b")
PLACES = ("trial", "arm", "label", "title", "note", "term", "meaning")


def text(place):
    return f"{TYPED} {place}"


def is_in(found, *places):
    """Whether each text is whole, however it was wrapped."""
    squeezed = re.sub(r"\s", "", found)
    return [place for place in places if f"{SHOWN}{place}".replace(" ", "") in squeezed] == [
        *places
    ]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    trial = Trial(tmp_path_factory.mktemp("text"))
    trial.write("data.csv", DATA)
    with (trial.folder / "events.csv").open("w", encoding="utf-8", newline="") as file:
        term = text("term").replace("\x00", "")  # a file with a NUL is not read as text
        csv.writer(file).writerows([("id", "day", "term"), (1, "2024-01-03", term)])
    said = {place: json.dumps(text(place)) for place in PLACES}
    plan = trial.save(
        trial=f"{{title: {said['trial']}}}",
        data="""{participants: {file: data.csv, id: id},
            events: {file: events.csv, id: id, time: day, columns: {term: {type: text}}}}""",
        arms=f"{{column: arm, levels: {{a: {said['arm']}, c: Control}}}}",
        outcomes=f"{{y: {{label: {said['label']}}}}}",
        analyses="{main: {method: ancova, outcomes: y}}",
        displays=f"""{{
            tbl-y: {{kind: summary, title: {said["title"]}, rows: y, notes: {said["note"]}}},
            tbl-harms: {{kind: harms, title: Harms, table: events, rows: [{{by: term}}]}},
            fig-flow: {{kind: consort, title: {said["title"]}, notes: {said["note"]}}},
            fig-y: {{kind: means, title: Means, outcome: y}}}}""",
        submission="{main: fig-y}",
        abbreviations=f"{{SD: {said['meaning']}}}",
    )
    with warnings.catch_warnings(action="ignore", category=SapreportWarning):
        targets = "docx,html,pdf,xlsx"
        return build(plan, "final", to=targets, engine="builtin", journal="lancet").out


@pytest.mark.parametrize(
    ("name", "places"),
    [
        ("report.docx", PLACES[:6]),
        ("tables.docx", PLACES[1:6]),
        ("submission/supplement.docx", PLACES[1:]),
        ("submission/legends.docx", ("title", "note")),
        ("submission/numbering.docx", ("title",)),
    ],
)
def test_word(out, name, places):
    ooxml.assert_valid(out / name)
    body, header = (
        "".join(ooxml.part(out / name, part).xpath("//*[local-name()='t']/text()"))
        for part in ("word/document.xml", "word/header1.xml")
    )
    assert is_in(body, *places)
    assert is_in(header, "trial")


def test_html(out):
    page = html.fromstring((out / "report.html").read_text("utf-8"))
    assert is_in(page.text_content(), *PLACES[:6])
    assert not page.xpath("//b | //em")


def test_typst(out):
    pages = PdfReader(out / "report.pdf").pages
    assert is_in("".join(page.extract_text() for page in pages), *PLACES[:6])


@pytest.mark.parametrize(
    "name", ["figures/fig-flow", "figures/fig-y", "submission/figures/figure-s1"]
)
def test_graphviz_and_matplotlib(out, name):
    assert is_in(PdfReader(out / f"{name}.pdf").pages[0].extract_text(), "arm", "label")


def test_excel(out):
    book = CalamineWorkbook.from_path(out / "tables.xlsx")
    rows = [row for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python()]
    assert is_in("".join(cell for row in rows for cell in row), *PLACES[1:6])


def test_csv(out):
    with (out / "results.csv").open(encoding="utf-8", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert not any(cell.startswith("=") for cell in cells)
    assert is_in("".join(cells).replace("\x07\x1b", ""), "term")
