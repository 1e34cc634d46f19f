"""Cuts as a plan's data, exports and the Word documents."""

import shutil

import docx
import pandas as pd
import pyreadstat
import pytest

import sapreport
from sapreport.data.cuts import open_cut
from sapreport.errors import DataError, SapreportWarning
from sapreport.loading import load_plan
from sapreport.simulation.files import write_simulated
from tests import ooxml
from tests.repository.small import STORED

PLAN = """
format: 1
trial: {title: Pooled}
data:
  participants: {file: cuts/first.sqlite, sheet: participants}
  visits: {file: cuts/first.sqlite, sheet: visits, visit: visit}
arms: {levels: [exercise, manual, gp]}
visits: {baseline: {baseline: true}, short: , long: }
variables:
  trial: {levels: {north: North, south: South}}
  sex: {levels: {female: Female, male: Male}}
outcomes:
  pain: {table: visits, range: [0, 100]}
displays:
  tbl-baseline: {kind: summary, title: Baseline, rows: [trial, sex, pain]}
"""
CUT = (STORED / "cuts/first.sqlite").read_bytes()


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "cuts").mkdir()
    (tmp_path / "cuts/first.sqlite").write_bytes(CUT)
    (tmp_path / "plan.yml").write_text(PLAN)
    return tmp_path


def test_a_plan_reads_a_cut(plan):
    with pytest.warns(SapreportWarning, match="only one value"):
        results = sapreport.analyse(plan, "final").results
    means = results[(results.statistic == "mean") & (results.group == "gp")]
    assert means.set_index("visit").value.dropna().to_dict() == {"baseline": 60.5, "long": 50}


def test_a_plan_that_reads_a_cut_can_be_simulated(plan):
    sapreport.analyse(plan, "simulated")
    (path,) = write_simulated(load_plan(plan), plan / "made", 1)
    assert list(open_cut("made", path.read_bytes()).headers()) == ["participants", "visits"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CUT.replace(b"2@northnorthgp", b"2@southsouthgp"), "does not match its hash"),
        (CUT[:-4096], "does not match its hash"),
        (CUT[:63] + b"\2" + CUT[64:], "has format 2, but this sapreport reads 1"),
        (CUT[:68] + b"else" + CUT[72:], "not a cut of a repository"),
        ((STORED / "repository.sqlite").read_bytes(), "Freeze it, and name the cut instead"),
    ],
    ids=["changed", "truncated", "newer", "foreign", "unfrozen"],
)
def test_only_an_intact_cut_is_read(plan, content, message):
    (plan / "cuts/first.sqlite").write_bytes(content)
    with pytest.raises(DataError, match=message):
        sapreport.analyse(plan, "final")


def test_an_unknown_sheet_is_named(plan):
    (plan / "plan.yml").write_text(PLAN.replace("sheet: visits", "sheet: vists"))
    with pytest.raises(DataError, match="Did you mean 'visits'"):
        sapreport.analyse(plan, "final")


def test_exports_hold_the_values_and_labels(small):
    small.go_live()
    out = small.path / "out"
    small.do("export", "--out", out, "--to", "csv,dta,sav")
    assert pd.read_csv(out / "people.csv").age.tolist() == [50, 35, 61, 44, 93]
    for read, file in [(pyreadstat.read_dta, "people.dta"), (pyreadstat.read_sav, "people.sav")]:
        frame, about = read(out / file, apply_value_formats=True)
        assert frame.iloc[3].tolist()[:5] == ["1@south", "South", "Manual therapy", 44, "Female"]
        assert about.column_names_to_labels["age"] == "Age (years)"
    shutil.copytree(STORED / "cuts", small.path / "cuts")
    small.do("export", "--out", small.path / "cut", "--cut", "first")
    assert (small.path / "cut/visits.csv").read_text() == (out / "visits.csv").read_text()


def test_an_export_does_not_replace_a_source_file(small):
    small.go_live()
    source = (small.path / "raw/north/people.csv").read_bytes()
    assert "is not empty" in small.refusal("export", "--out", small.path / "raw/north")
    assert (small.path / "raw/north/people.csv").read_bytes() == source


def rows_of(path):
    tables = docx.Document(path).tables
    return [
        [cell.text.replace("\xa0", " ").strip() for cell in r.cells] for t in tables for r in t.rows
    ]


def text_of(path):
    return "\n".join(each.text for each in docx.Document(path).paragraphs)


def test_the_report_and_letter_describe_what_is_stored(small):
    small.edit("raw/north/people.csv", ",F,", ",X,")
    small.do("load", "north")
    small.do("report")
    report, letter = (
        small.path / "quality/north" / f"{n}.docx" for n in ("quality-report", "cover-letter")
    )
    rows = rows_of(report)
    assert ["Mean (SD)", "55.5 (7.8)", "35.0 (–)", "48.7 (13.1)"] in rows
    assert ["Male", "–", "1 (100.0)", "1 (100.0)"] in rows
    assert ["Baseline", "1", "73.0 (–)", "1", "60.0 (–)", "2", "66.5 (9.2)"] in rows
    assert ["39", "273", "Long term (only gp_visits and nights)"] in rows
    conversions = {tuple(row[1:]) for row in rows}
    assert ("nrs", "× 10") in conversions
    assert ("Derived", "weight / height ** 2") in conversions
    assert ("sex", "F = Female; M = Male; U = missing") in conversions
    assert ["height (not stored)", "inches", "× 0.0254"] in rows
    assert any(row[:2] == ["Arm", "group"] and row[2].startswith("1 = ") for row in rows)
    assert [row[-1] for row in rows[-2:]] == [
        "Open (blocking)",
        "15 Jan 2024. Corrected to '6' (Trial custodian). Entered out of 100.",
    ]
    assert "have not been verified" in text_of(report)
    assert "2 queries, of which 1 is resolved and 1 is open" in text_of(letter)
    for path in (report, letter):
        assert "{{" not in text_of(path)
        ooxml.assert_valid(path)


def test_a_units_own_template_is_used_and_an_edited_letter_is_kept(small):
    small.do("load", "south")
    small.do("templates")
    own = docx.Document()
    own.add_paragraph("About {{ trial }}: {{ participants }}.")
    own.save(small.path / "templates/cover-letter.docx")
    small.do("report")
    letter = small.path / "quality/south/cover-letter.docx"
    assert text_of(letter) == "About South: 2 participants."
    letter.write_bytes(b"signed")
    assert "kept as cover-letter.kept-1.docx" in small.do("report")
