"""The published correlations: their transcription, their look-up and their table."""

import json
import math
import re

import pytest
from typer.testing import CliRunner

from sapreport import SapreportError
from sapreport.cli import app
from sapreport.evidence.correlations import TABLES, published
from tests.references import ROOT
from tests.trials import grid, notes

PAPER = ROOT.parent / "shared" / "saps" / "baseline-correlation.txt"
ROWS = [row for table in published().tables.values() for row in table]


def look_up(*arguments):
    return CliRunner().invoke(app, ["correlation", *arguments], catch_exceptions=False).stdout


@pytest.mark.parametrize(("by", "length"), [("trial", 20), ("months", 16), ("instrument", 61)])
def test_each_table_adds_up_to_the_paper_s_totals(by, length):
    rows = published().tables[by]
    assert (len(rows), sum(row.n for row in rows)) == (length, 464)
    mean = sum(row.n * row.mean for row in rows) / 464
    squares = sum((row.n - 1) * (row.sd or 0) ** 2 + row.n * (row.mean - mean) ** 2 for row in rows)
    assert (round(mean, 2), round(math.sqrt(squares / 463), 2)) == (0.50, 0.15)
    assert (min(row.min for row in rows), max(row.max for row in rows)) == (-0.13, 0.91)


def test_each_row_is_possible():
    for row in ROWS:
        assert row.min <= min(row.mean, row.median) <= max(row.mean, row.median) <= row.max
        assert (row.sd is None) == (row.n == 1)
        if 2 <= row.n <= 4:  # the extremes and the median then fix the mean, but for rounding
            total = row.min + row.max + (row.n - 2) * row.median
            assert total / row.n == pytest.approx(row.mean, abs=0.0101), row


@pytest.mark.skipif(not PAPER.exists(), reason="the paper is not on this machine")
def test_each_row_is_the_paper_s():
    lines = re.sub(r"<i>N</i> = ", "", PAPER.read_text("utf-8")).splitlines()
    printed = {cells[0]: cells[1:] for line in lines if len(cells := line.split("\t")) == 7}
    for by in TABLES:
        for row in published().tables[by]:
            cells = [None if cell in ("-", "NA") else float(cell) for cell in printed[row.label]]
            if by == "trial":
                cells.append(cells.pop(2))
            assert cells == list(row[1:])


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("eq5d", ["EQ-5D Utility Score", "EQ-5D VAS"]),
        ("EQ VAS", ["EQ-5D VAS"]),
        ("phq-9", ["PHQ9"]),
        ("bipq", ["B-IPQ"]),
        ("Oswestry", ["ODI"]),
        ("sf36 bodily pain", ["SF-36 Pain"]),
        ("SF-36 physical function", ["SF-36 Physical Functioning"]),
        ("QLQ-C30 fatigue", ["EORTC Fatigue"]),
        ("SF-6D", ["SF-6D"]),
        ("SPADI", ["SPADI", "SPADI Disability", "SPADI Pain"]),
    ],
)
def test_names_are_matched_forgivingly(name, labels):
    assert [row.label for row in published().for_instrument(name)] == labels


@pytest.mark.parametrize(
    ("name", "hint"),
    [("PHQ-8", "'PHQ9'"), ("SF-12", "'SF-"), ("womack", "'WOMAC Pain'"), ("", "--by instrument")],
)
def test_another_instrument_gets_names_and_no_figures(name, hint):
    with pytest.raises(SapreportError, match=hint):
        published().for_instrument(name)


@pytest.mark.parametrize(
    ("months", "labels"), [(6, ["6"]), (5, ["4.5", "6"]), (36, ["24"]), (0.1, ["0.25"])]
)
def test_a_time_gets_its_row_or_its_neighbours(months, labels):
    found = json.loads(look_up("--months", str(months), "--json"))
    assert [row["label"] for row in found["months"]] == labels
    assert bool(found["notes"]) == (months != 6)


@pytest.mark.parametrize("months", ["0", "-3", "nan", "inf"])
def test_an_impossible_time_is_refused(months):
    with pytest.raises(SapreportError, match="after baseline"):
        look_up("--months", months)


def test_the_command_prints_the_spread_and_the_source():
    text = look_up("--instrument", "EQ-5D VAS", "--months", "12")
    assert re.search(r"EQ-5D VAS +0.41 +0.46 +0.20 +-0.13 +0.67 +21\n", text)
    assert re.search(r"\n12 +0.46 +0.48 +0.14 +0.01 +0.72 +86\n", text)
    assert "does not cross" in text
    assert "Trials 2019;20:566" in look_up()
    assert len(json.loads(look_up("--by", "trial", "--json"))["trial"]) == 20


def test_the_table_is_the_same_in_every_mode_and_says_that_it_is_not_simulated(trial):
    shell, simulated = (
        trial.display("kind: published_correlations, by: trial", mode)
        for mode in ("shell", "simulated")
    )
    assert shell == simulated
    assert grid(shell)[11] == ["3Mg", "0.39", "0.39", "n/a", "0.39", "0.39", "1"]
    assert "not simulated" in shell.subtitle
    assert "Table 3 of Walters" in notes(shell)
