"""Word templates in a build, and the two that ship."""

import json
from dataclasses import replace

import docx
import pytest

from sapreport import SapreportError, build
from sapreport.displays.report import Block, Look, Report
from sapreport.modes import Mode
from sapreport.writers.word.templates import open_templates, write_filled
from tests.ooxml import assert_valid, find, part, text_of
from tests.test_cli import sapreport
from tests.writers import sample_tables as samples

DISPLAYS = """{tbl-age: {kind: summary, title: "Age {{ n }}", rows: [age]},
    methods: {kind: consort, title: Flow}}"""


def template(path, *paragraphs):
    made = docx.Document()
    for text in paragraphs:
        made.add_paragraph(text)
    made.save(path)
    return path


def test_a_build_fills_files_and_the_templates_that_ship(trial, tmp_path):
    source = template(
        tmp_path / "My paper.docx", "{{ title }}, {{ mode }}: {{ n.a }}", "{{methods}}"
    )
    before, out = source.read_bytes(), tmp_path / "out"
    plan = trial.save(displays=DISPLAYS, conventions="{paper: Letter}")
    build(plan, "final", out=out, to="results", templates=[source, "sign-off", "manuscript"])
    assert source.read_bytes() == before
    assert text_of(part(out / "My paper.docx")).startswith("Small trial, final: 6Figure 1. Flow")
    assert "My paper.docx" in json.loads((out / "manifest.json").read_text())["outputs"]
    for name in ("sign-off.docx", "manuscript.docx"):
        assert_valid(out / name)
        text = text_of(part(out / name))
        assert "Participants are randomised" in text
        assert "Table 1. Age {{ n }}" in text
        assert text.count("{{") == 1
        assert "Interpretations" not in text
        assert set(find(part(out / name), "//w:pgSz/@w:w")) == {"12240"}
        assert text_of(part(out / name, "word/header1.xml")) == "Small trial"


@pytest.mark.parametrize(
    "extra",
    [{}, {"values": {"fingerprint": "ab12"}}, {"passages": {"fingerprint": (Block("ab12"),)}}],
)
def test_the_sign_off_has_roles_and_any_fingerprint(extra, tmp_path):
    report = replace(Report("Trial", Mode.SHELL, (samples.narrow(),)), **extra)
    write_filled(report, open_templates(["sign-off"], tmp_path, Look()), tmp_path, tmp_path)
    made = docx.Document(tmp_path / "sign-off.docx")
    headings = [each.text for each in made.paragraphs if each.style.name == "Heading 1"]
    assert headings[1:] == ["Fingerprint of the plan"] * bool(extra)
    assert ("ab12" in [each.text for each in made.paragraphs]) == bool(extra)
    assert [each.text for each in made.tables[0].rows[1].cells] == [
        "Chief investigator",
        "",
        "",
        "",
    ]
    assert made.sections[0].header.paragraphs[0].text == Mode.SHELL.notice


def test_the_problems_of_every_template_come_together_and_nothing_is_written(trial, tmp_path):
    sources = [template(tmp_path / f"{name}.docx", f"{{{{ {name} }}}}") for name in ("one", "two")]
    with pytest.raises(SapreportError, match=r"(?s)2 problems.*one\.docx.*two\.docx"):
        build(trial.save(), out=tmp_path / "out", templates=sources)
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["out/paper.docx"], "in the output folder"),
        (["out/../out/tables/tbl-a.docx"], "in the output folder"),
        (["Report.docx"], "another Report.docx"),
        (["a/paper.docx", "b/paper.docx"], "another paper.docx"),
    ],
)
def test_no_template_or_output_is_overwritten(names, message, trial, tmp_path):
    for name in names:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    sources = [template(tmp_path / name, "{{ title }}") for name in names]
    with pytest.raises(SapreportError, match=message):
        build(trial.save(), out=tmp_path / "out", templates=sources)
    assert text_of(part(sources[0])) == "{{ title }}"


def test_a_missing_template_offers_those_that_ship(trial):
    with pytest.raises(SapreportError, match=r"signoff: Cannot read .* 'manuscript' or 'sign-off'"):
        build(trial.save(), templates="signoff")


def test_a_template_is_copied_once_and_can_then_be_filled(trial, tmp_path):
    copy = tmp_path / "ours.docx"
    assert sapreport("template", "sign-off", "--out", copy).returncode == 0
    assert_valid(copy)
    assert "already there" in sapreport("template", "manuscript", "--out", copy).stderr
    arguments = ["build", str(trial.save()), "--to", "results", "--template", str(copy)]
    assert sapreport(*arguments).returncode == 0
    filled = tmp_path / "_output" / "shell" / "ours.docx"
    assert text_of(part(filled)).startswith("Small trialTables and figures for approval")
