"""The submission set, and the Excel workbook."""

import json
from dataclasses import replace
from zipfile import ZipFile

import pytest
from PIL import Image
from python_calamine import CalamineWorkbook

from sapreport import build
from sapreport.commands import lock
from sapreport.displays.abbreviations import with_abbreviations
from sapreport.displays.checklist import checklist
from sapreport.displays.journal import Supplement
from sapreport.displays.report import Look, Note, Report
from sapreport.displays.submission import numbering, paper_of
from sapreport.displays.table import Cell, Table
from sapreport.fingerprints import file_hash
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.writers.alternative import description
from sapreport.writers.excel import sheet_names, write_workbook
from sapreport.writers.figures import draw
from sapreport.writers.word.starters import starter
from tests import ooxml
from tests.trials import grid, notes
from tests.writers import sample_tables as samples

PLAN = {
    "analyses": """{main: {method: ancova, outcomes: y},
        by-sex: {method: subgroups, analysis: main, moderators: sex}}""",
    "displays": """{
        tbl-base: {kind: summary, title: Baseline, number: 12.1, rows: [age, sex],
            notes: "See {@tbl-later}, {@tbl-main} and {@tbl-sex}, not {{@tbl-main}}."},
        tbl-later: {kind: summary, title: Change from baseline, number: 12.2, rows: y, visits: v2},
        tbl-main: {kind: effects, title: Effects on the QS, number: 12.3, analysis: main},
        tbl-sex: {kind: subgroups, title: Subgroups, number: 12.4, analysis: by-sex},
        fig-flow: {kind: consort, title: Flow, number: 7.1}}""",
    "submission": "{main: [fig-flow, tbl-main, tbl-base], supplementary: tbl-later}",
    "abbreviations": "{QS: quality score, UNUSED: never shown}",
}


def submitted(trial, **sections):
    plan = trial.plan(**PLAN | sections)
    report = prepare(plan, Mode.SHELL).report
    return plan, report, paper_of(plan, report, Supplement(table="eTable {n}"))


def words(path, name="word/document.xml"):
    return "".join(ooxml.part(path, name).xpath("//*[local-name()='t']/text()"))


def test_displays_are_renumbered_for_the_submission_alone(trial):
    _, report, paper = submitted(trial)
    assert [row[:2] for row in grid(numbering(report, paper))] == [
        ["Table 12.1", "Table 2"],
        ["Table 12.2", "eTable 1"],
        ["Table 12.3", "Table 1"],
        ["Table 12.4", "Not submitted"],
        ["Figure 7.1", "Figure 1"],
    ]
    assert "See Table 12.2, Table 12.3 and Table 12.4, not {{@" in notes(report.displays[0])
    assert "See eTable 1, Table 1 and Table 12.4 of the statistical report," in notes(paper.main[2])


def test_the_defaults_leave_nothing_out(trial):
    assert len(submitted(trial, submission=None)[2].main) == 5
    paper = submitted(trial, submission="{main: tbl-main}")[2]
    labels = [each.label for each in paper.supplementary]
    assert labels == ["eTable 1", "eTable 2", "eTable 3", "Figure S1"]


def test_the_table_of_changes_ends_the_supplement_with_the_new_numbers(trial):
    lock.command(trial.save(**PLAN))
    paper = submitted(trial, displays=PLAN["displays"].replace("[age, sex]", "[age]"))[2]
    changes = paper.supplementary[-1]
    assert (changes.label, grid(changes)[1][0]) == ("eTable 2", "  Table 2")
    assert "was locked (eTable 2)" in notes(paper.main[2])


def test_a_typed_number_that_changes_is_a_warning(trial):
    displays = PLAN["displays"].replace("{@tbl-later}", "Table 12.2")
    with pytest.warns(match=r"tbl-base: a note says 'Table 12.2'.* Write \{@tbl-later\}"):
        submitted(trial, displays=displays)


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"submission": "{main: tbl-bas}"}, "submission.main.tbl-bas: 'tbl-bas' is not a display"),
        ({"submission": "{main: tbl-sex, supplementary: tbl-sex}"}, "is also under `main`"),
        ({"displays": PLAN["displays"].replace("@tbl-sex", "@tbl-se")}, "Did you mean 'tbl-sex'"),
    ],
)
def test_mistakes(trial, sections, message):
    assert message in trial.error(**PLAN | sections)


@pytest.mark.parametrize(
    ("labels", "note", "listed"),
    [
        (["Mean (SD)", "95% CIs"], "None.", "CI, confidence interval; SD, standard deviation."),
        (["Mean (SD)", "CI"], "So. NE, no; CI, an interval.", "SD, standard deviation."),
        (["UK-QS"], "Missing: Age (1); UK-QS, total (2).", "UK-QS, British score."),
        (["Quality score (QS)", "SE", "USED", "IQR"], "None.", "None."),
    ],
)
def test_abbreviations_are_those_used_and_not_explained(trial, labels, note, listed):
    plan = trial.plan(
        variables="{region: {levels: [NW, SE]}}",
        abbreviations="{QS: quality score, UK-QS: British score, IQR: }",
    )
    table = Table(Cell(), (samples.cells(*labels),), ())
    display = samples.display(table, notes=(Note(note), Note("Marked.", "*")))
    assert with_abbreviations(display, plan).notes[-2].text == listed


def test_the_checklist_claims_only_what_the_submitted_displays_show(trial):
    def claims(**sections):
        rows = grid(checklist(*submitted(trial, **sections)))
        return [(item, where.replace("\u00a0", " "), what) for item, _, where, what in rows]

    assert claims() == [
        ("22a", "Figure 1", "Numbers randomised and analysed"),
        ("22b", "Figure 1", "Losses to follow-up, without reasons"),
        ("25", "Table 2", "Each arm at baseline"),
        ("26", "Table 1", "Numbers with data, each arm's results and effects with their precision"),
        ("", "eTable 1", "Each arm's results"),
    ]
    assert claims(submission="{main: tbl-sex, supplementary: []}") == [("28", "Table 1", "Results")]
    no_interval = PLAN["displays"].replace(
        "analysis: main", 'analysis: main, effect_cells: {P: "{p}"}'
    )
    assert claims(displays=no_interval)[3][2] == "Numbers with data and each arm's results"


@pytest.mark.parametrize(
    ("journal", "supplementary", "pixels", "dpi"),
    [
        ("bmj", "supplementary-table-1", 2126, 300),
        ("lancet", "table-s1", 2126, 300),
        ("jama", "etable-1", 2480, 350),
        ("nejm", "table-s1", 2126, 300),
    ],
)
def test_a_full_set_in_each_style(trial, journal, supplementary, pixels, dpi):
    folder = build(trial.save(**PLAN), to="submission", journal=journal).out / "submission"
    documents = ["tables", "supplement", "legends", "numbering", "consort-checklist"]
    documents += ["tables/table-1", "tables/table-2", f"tables/{supplementary}"]
    figures = [f"figures/figure-1.{suffix}" for suffix in ("pdf", "svg", "tiff")]
    files = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    assert files == {*figures, *(f"{name}.docx" for name in documents)}
    for path in folder.rglob("*.docx"):
        assert words(path, "word/header1.xml").count(Mode.SHELL.notice) == 1
        if journal == "jama" or path.stem == "supplement":
            ooxml.assert_valid(path)
    assert words(folder / "tables.docx").startswith("Table 1. Effects on the QS")
    assert "QS, quality score; SD, standard deviation." in words(folder / "tables/table-1.docx")
    assert "Figure 1. Flow" in words(folder / "legends.docx")
    assert Mode.SHELL.notice in (folder / figures[1]).read_text("utf-8")
    with Image.open(folder / figures[2]) as image:
        assert (image.width, image.mode, image.info["dpi"]) == (pixels, "RGB", (dpi, dpi))


def test_a_turned_figure_is_drawn_for_its_paper(trial):
    forest = trial.display(
        "kind: forest, analysis: main, landscape: true", analyses=PLAN["analyses"]
    )
    widths = [draw(forest, "", Look(paper=paper)).get_figwidth() for paper in ("A4", "Letter")]
    assert widths == pytest.approx([9.6, 11 - 5 / 2.54], abs=0.01)


def test_the_manifest_has_the_hash_of_a_template_while_its_copy_is_there(trial):
    plan, template = trial.save(), trial.folder / "paper.docx"
    template.write_bytes(starter("manuscript", Look()))
    build(plan, to="results", templates=template)
    manifest = json.loads((build(plan, to="results").out / "manifest.json").read_text("utf-8"))
    assert manifest["templates"] == {"paper.docx": file_hash(template)}


def test_a_sheet_has_the_table_as_it_is_printed(tmp_path):
    header = ((Cell("Arms", 2),), samples.cells("A", "B"))
    rows = (samples.row("Sex"), samples.row("=1+1", "007", "1.50", indent=1))
    table = Table(Cell("Who", marks=("a",)), header, rows)
    display = samples.display(table, subtitle="<r>All</r>", notes=(Note("A note.", "a"),))
    path = tmp_path / "tables.xlsx"
    write_workbook(Report("Trial", Mode.SHELL, ()), [display], path)
    sheet = CalamineWorkbook.from_path(path).get_sheet_by_name("Table 1")
    assert sheet.to_python() == [
        [Mode.SHELL.notice, "", ""],
        ["Table 1. The sample table", "", ""],
        ["<r>All</r>", "", ""],
        ["", "Arms", ""],
        ["Whoa", "A", "B"],
        ["Sex", "", ""],
        ["=1+1", "007", "1.50"],
        ["a A note.", "", ""],
    ]
    assert ((3, 1), (3, 2)) in sheet.merged_cell_ranges
    with ZipFile(path) as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")
        assert b'indent="1"' in book.read("xl/styles.xml")
        assert b"superscript" in book.read("xl/sharedStrings.xml")


def test_sheet_names_are_legal_and_differ():
    numbers = ("1/2", "1:2", "[a]*?\\'", "x" * 40, "X" * 41)
    tables = [replace(samples.baseline(1), number=number) for number in numbers]
    assert list(sheet_names(tables)) == [
        "Table 1-2",
        "Table 1-2 (2)",
        "Table -a----",
        f"Table {'x' * 25}",
        f"Table {'X' * 21} (2)",
    ]


def test_the_checklist_finds_standardised_effects_and_sets_post_hoc_ones_apart(trial):
    analyses = "{main: {method: ancova, outcomes: y, effect_size: true}, %s}"
    displays = "{fig-d: {kind: forest, title: d, analysis: main, effect_size: true}, %s}"
    lock.command(trial.save(analyses=analyses % "", displays=displays % ""))
    later = {
        "analyses": analyses % "extra: {method: ancova, outcomes: y, adjust: age}",
        "displays": displays % "tbl-x: {kind: effects, title: Extra, analysis: extra}",
    }
    rows = grid(checklist(*submitted(trial, submission=None, **later)))
    assert [(row[0], row[2].replace("\u00a0", " "), row[3]) for row in rows[1:]] == [
        ("26", "Figure 1", "Numbers analysed and effects with their precision"),
        ("28", "Table 1", "Post hoc results"),
    ]


@pytest.mark.parametrize(("journal", "count"), [("jama", 4), ("nejm", 0)])
def test_only_the_p_of_a_p_value_is_italic(trial, journal, count):
    displays = """{tbl-main: {kind: effects, title: Vitamin P, analysis: main,
        effect_cells: {P: "{p}", P value: "{p}"}, notes: "P<.05 <b>; P for trend; P = positive"},
        tbl-p: {kind: summary, title: Scales, rows: [{heading: P}, age]}}"""
    plan = trial.save(**PLAN | {"displays": displays, "submission": "{main: tbl-p}"})
    folder = build(plan, to="submission", journal=journal).out / "submission"
    italic = "//w:r[w:rPr/w:rStyle/@w:val='Statistic']/w:t/text()"
    for path in (folder / "supplement.docx", *folder.glob("tables/*")):
        found = ooxml.find(ooxml.part(path), italic)
        assert found == ["P"] * count * (path.stem != "table-1")
    assert "P<.05 <b>; P for trend; P = positive" in words(folder / "supplement.docx")
    styles = ooxml.part(folder / "supplement.docx", "word/styles.xml")
    assert ooxml.find(styles, "w:style[@w:styleId='Statistic']/w:rPr/w:i")
    ooxml.assert_valid(folder / "supplement.docx")


def test_alternative_text_says_what_is_drawn(trial):
    displays = """{fig-flow: {kind: consort, title: Flow},
        fig-f: {kind: forest, title: "Any effect?", analysis: main},
        fig-m: {kind: means, title: Means, outcome: y},
        fig-v: {kind: violin, title: Spread, outcome: y}}"""
    report = trial.run("shell", analyses=PLAN["analyses"], displays=displays).report
    flow, forest, means, violins = map(description, report.displays)
    assert flow.startswith("Figure 1. Flow. Flow diagram: Randomised (n=..); Allocated to ")
    assert forest == "Figure 2. Any effect? Forest plot of Mean difference, for Score."
    assert means.startswith("Figure 3. Means. Line chart of Score at Baseline, ")
    assert violins.startswith("Figure 4. Spread. Violin plots of Score, for ")
    assert "n=" not in violins
