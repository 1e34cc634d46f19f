"""Quarto projects: the pre-render step, and `quarto render` itself where Quarto is on PATH."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from sapreport.errors import ReportError
from sapreport.modes import Mode
from sapreport.prerender import prerender
from sapreport.resources import TEMPLATES
from sapreport.writers.report.engines import find_quarto
from sapreport.writers.report.source import DEFAULT_TEMPLATE
from tests.ooxml import assert_valid, part, text_of

REPOSITORY = Path(__file__).parent.parent
NEW_PROJECT = TEMPLATES / "quarto" / "project"
PLAN = """\
format: 1
trial: {{title: {title}}}
data:
  participants: {{file: data.csv, id: id}}
arms:
  column: arm
  levels: {{a: Active, b: Control}}
visits:
  pre: {{label: Baseline, baseline: true}}
variables:
  sex: {{label: Sex, levels: [Female, Male]}}
displays:
  tbl-baseline: {{kind: summary, title: Baseline characteristics, rows: [sex]}}
"""
DATA = "id,arm,sex\n1,a,Female\n2,a,Male\n3,b,Female\n4,b,Female\n"

needs_quarto = pytest.mark.skipif(not find_quarto(), reason="Quarto is not on PATH")


def add_trial(folder: Path, title: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "plan.yml").write_text(PLAN.format(title=title))
    (folder / "data.csv").write_text(DATA)
    shutil.copy(DEFAULT_TEMPLATE, folder)


@pytest.fixture
def project(tmp_path) -> Path:
    """A project with this repository's settings, two trials, and one that has no data."""
    for file in REPOSITORY.glob("_quarto*.yml"):
        shutil.copy(file, tmp_path)
    for name in ("first", "second", "waiting"):
        add_trial(tmp_path / "reports" / name, f"The {name} trial")
    (tmp_path / "reports" / "waiting" / "data.csv").unlink()
    return tmp_path


@pytest.fixture
def run(project, monkeypatch):
    """Run the pre-render step with the environment that Quarto gives it."""

    def run(profile: str, *documents: str, output: str = "_output") -> dict:
        monkeypatch.setenv("QUARTO_PROJECT_DIR", str(project))
        monkeypatch.setenv("QUARTO_PROJECT_OUTPUT_DIR", str(project / output))
        monkeypatch.setenv("QUARTO_PROJECT_INPUT_FILES", "\n".join(documents))
        monkeypatch.setenv("QUARTO_PROFILE", profile)
        prerender()
        return json.loads((project / "_sap" / "index.json").read_text())

    return run


def test_the_repository_and_a_new_project_render_alike():
    ours, new = (YAML(typ="safe").load(path / "_quarto.yml") for path in (REPOSITORY, NEW_PROJECT))
    assert ours | {"project": None} == new | {"project": None}
    assert ours["profile"]["group"] == list(Mode)


def test_a_document_gets_the_nearest_plan_and_no_other_plan_is_built(project, run):
    documents = ("reports/first/report.qmd", "reports/first/more/extra.qmd", "notes.qmd")
    for name in documents[1:]:
        (project / name).parent.mkdir(exist_ok=True)
        (project / name).write_text("Text")
    index = run("", *documents)
    bundles = [project / "_sap" / index["documents"][name]["bundle"] for name in documents]
    titles = [json.loads((bundle / "report.json").read_text())["title"] for bundle in bundles]
    assert titles == ["The first trial", "The first trial", ""]
    assert len(set(bundles)) == 2


def test_nothing_of_the_last_mode_is_left(project, run):
    run("final", "reports/first/report.qmd")
    assert run("shell", "reports/second/report.qmd")["mode"] == "shell"
    files = (file for file in (project / "_sap").rglob("*") if file.is_file())
    assert not any(b"The first trial" in file.read_bytes() for file in files)


def test_two_modes_at_once_are_refused(run):
    with pytest.raises(ReportError, match="simulated and final are each a mode"):
        run("final,simulated")


def test_a_mode_is_not_written_among_another(run):
    with pytest.raises(ReportError, match=r"_quarto-final\.yml: .* among another mode's"):
        run("final", output="_output/shell")


def test_a_mistyped_mode_is_a_warning(run, capsys):
    run("finl,shell")
    assert "'finl' is not shell, simulated, blind, masked or final" in capsys.readouterr().err


def test_a_plan_without_a_report_is_a_warning(project, run, monkeypatch, capsys):
    (project / "reports" / "second" / "report.qmd").unlink()
    monkeypatch.setenv("QUARTO_PROJECT_RENDER_ALL", "1")
    run("", "reports/first/report.qmd")
    assert "reports/second/plan.yml has no report.qmd" in capsys.readouterr().err


def test_prerender_outside_quarto_says_what_to_run(monkeypatch):
    monkeypatch.delenv("QUARTO_PROJECT_DIR", raising=False)
    with pytest.raises(ReportError, match="Run `quarto render`"):
        prerender()


def quarto_render(folder: Path, *arguments: str) -> subprocess.CompletedProcess:
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(
        [find_quarto(), "render", *arguments],
        cwd=folder,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )


@needs_quarto
def test_each_plan_gets_its_own_final_report(project):
    done = quarto_render(project, "--profile", "final", "--to", "docx")
    assert done.returncode == 0, done.stderr
    written = sorted((project / "_output").rglob("*.*"))
    assert [file.relative_to(project).as_posix() for file in written] == [
        f"_output/final/reports/{name}/report.docx" for name in ("first", "second", "waiting")
    ]
    for file in written:
        assert_valid(file)
        assert text_of(part(file, "word/header1.xml")) == f"The {file.parent.name} trial"
        body = text_of(part(file, "word/document.xml"))
        assert ("Female" in body) != ("There is no final report" in body)
    assert "waiting/plan.yml: There is no final report, as data.csv is not there" in done.stderr


@needs_quarto
def test_a_new_project_gives_shells_and_leaves_a_build_alone(tmp_path):
    shutil.copytree(NEW_PROJECT, tmp_path, dirs_exist_ok=True)
    add_trial(tmp_path, "A new trial")
    built = tmp_path / "_output" / "shell" / "report.html"
    built.parent.mkdir(parents=True)
    built.write_text("built")
    done = quarto_render(tmp_path)
    assert done.returncode == 0, done.stderr
    assert built.read_text() == "built"
    out = built.parent / "quarto"
    assert {file.name for file in out.iterdir()} == {"report.docx", "report.html", "report.pdf"}
    assert Mode.SHELL.notice in (out / "report.html").read_text("utf-8")


@needs_quarto
def test_a_mistake_fails_the_render_with_its_line(project):
    (project / "reports" / "first" / "report.qmd").write_text("Text.\n\nSee @tbl-baselin.\n")
    done = quarto_render(project, "reports/first/report.qmd", "--to", "html")
    assert done.returncode
    assert "reports/first/report.qmd:3: @tbl-baselin refers to nothing" in done.stderr
