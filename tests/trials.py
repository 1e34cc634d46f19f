"""A small trial to vary in tests, and ways to look at what comes of it."""

import json

import pytest
from ruamel.yaml import YAML

from sapreport import SapreportError, load_plan
from sapreport.modes import Mode
from sapreport.pipeline import prepare, read_inputs
from sapreport.results import Key
from tests.references import ROOT

BLUES = ROOT / "reports" / "beat-the-blues"
MEMPHIS = ROOT / "reports" / "memphis"
IBD_BOOST = ROOT / "reports" / "ibd-boost"
ACTISSIST = ROOT / "reports" / "actissist"

SECTIONS = {
    "format": "1",
    "trial": "{title: Small trial}",
    "data": "{participants: {file: data.csv, id: id}}",
    "arms": "{column: arm, levels: {a: Active, c: Control}}",
    "visits": "{v0: {label: Baseline, baseline: true}, v1: Month 1, v2: Month 2}",
    "variables": """{age: {label: Age, range: [18, 99]},
        sex: {label: Sex, levels: {F: Female, M: Male}}}""",
    "outcomes": "{y: {label: Score, range: [0, 50], better: lower}}",
}
DATA = """\
id,arm,age,sex,y_v0,y_v1,y_v2
1,a,30,F,20,15,11
2,a,41,M,25,21,14
3,a,52,F,31,22,
4,a,,F,18,16,15
5,a,37,,27,18,19
6,a,45,F,22,,
7,c,33,M,24,25,21
8,c,48,M,29,26,29
9,c,59,F,,21,17
10,c,28,M,19,22,18
11,c,40,F,33,29,31
12,c,36,M,21,17,
"""


class Trial:
    """Each keyword replaces a section of the plan, which has one section a line."""

    def __init__(self, folder):
        self.folder = folder
        self.write("data.csv", DATA)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8", newline="")

    def save(self, **sections):
        lines = [
            f"{key}: {' '.join(text.split())}\n"
            for key, text in (SECTIONS | sections).items()
            if text is not None
        ]
        self.write("plan.yml", "".join(lines))
        return self.folder / "plan.yml"

    def plan(self, **sections):
        return load_plan(self.save(**sections))

    def data(self, **sections):
        return read_inputs(self.plan(**sections), None).data

    def run(self, mode="final", **sections):
        return prepare(self.plan(**sections), Mode(mode))

    def display(self, options, mode="final", **sections):
        displays = f"{{it: {{title: It, {options}}}}}"
        return self.run(mode, displays=displays, **sections).report.displays[0]

    def error(self, **sections):
        with pytest.raises(SapreportError) as caught:
            self.run(**sections)
        return str(caught.value)


def value(prepared, statistic, *key, **named):
    return prepared.results.at(Key(*key, **named))[statistic].value


def grid(display):
    """A table's rows as lists of text, with two spaces for each indent."""
    return [
        ["  " * row.indent + row.label.text, *(cell.text for cell in row.cells)]
        for row in display.body.rows
    ]


def header(display):
    return [[cell.text for cell in row] for row in display.body.header]


def notes(display):
    return " ".join(f"{note.mark}{note.text}" for note in display.notes)


def as_an_editor_reads(text):
    return json.loads(json.dumps(YAML(typ="safe").load(text), default=str))
