"""A rebuild refits what an edit could alter and nothing else, and equals a fresh run."""

import json
import os
import random
import struct
import time
import warnings
from contextlib import suppress

import pytest
from typer.testing import CliRunner

from sapreport import SapreportError, analyse, build, load_plan
from sapreport.analyses.linear import LinearMethod
from sapreport.analyses.methods import cace
from sapreport.analyses.methods.subgroups import Subgroups
from sapreport.analyses.shapes import ResidualShapes
from sapreport.cache import digests, keys
from sapreport.cache.store import Store, cache_file
from sapreport.cli import app
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.prerender import prerender
from tests.trials import DATA

pytestmark = pytest.mark.filterwarnings("ignore::sapreport.SapreportWarning")

PLAN = """\
format: 1
seed: 1
trial: {title: Small trial}
data: {participants: {file: data.csv, id: id}}
arms: {column: arm, levels: {a: Active, c: Control}}
visits: {v0: {label: Week zero, baseline: true}, v1: Month 1, v2: Month 2}
conventions: {confidence: 95}
variables:
  age: {label: Age in years, range: [18, 99]}
  sex: {label: Sex, levels: {F: Female, M: Male}}
  old: {label: Older, when: age > 40}
outcomes: {y: {label: Score, range: [0, 50]}}
populations: {most: {label: Most people, where: age > 20}}
analyses:
  main: {method: ancova, outcomes: y, adjust: [baseline], label: First}
  other: {method: ancova, outcomes: y, adjust: [age], population: most}
  split: {method: subgroups, analysis: main, moderators: old}
displays:
  tbl: {kind: effects, title: Effects, analysis: main, number: 1, notes: [A note]}
  fig: {kind: residuals, title: Residuals, analysis: main}
"""
EVERYTHING = ["main", "other", "split", "residuals"]
WORDING = [
    ("Small trial", "Large trial"),
    ("Active", "Treated"),
    ("Month 1", "Four weeks"),
    ("label: Age in years, ", ""),
    ("Female", "Women"),
    ("label: Score", "label: Mood, description: Its total"),
    ("Most people", "Adults"),
    ("First", "Primary"),
    ("population: most", "population: most, label: Second"),
    ("title: Effects", "title: Differences"),
    ("number: 1", "number: 7"),
    ("A note", "Another note"),
    ("format: 1", "format: 1  # a comment"),
]
CHANGES = [
    ("adjust: [age]", "adjust: [age, sex]", ["other"]),
    ("adjust: [baseline]", "adjust: []", ["main", "split", "residuals"]),
    ("moderators: old", "moderators: sex", ["split"]),
    ("Residuals, analysis: main", "Residuals, analysis: other", ["residuals"]),
    ("  split:", "  new: {method: ancova, outcomes: y}\n  split:", ["new"]),
    ("seed: 1", "seed: 2", EVERYTHING),
    ("confidence: 95", "confidence: 90", EVERYTHING),
    ("age > 40", "age > 35", EVERYTHING),
    ("age > 20", "age > 29", EVERYTHING),
    ("a: Active, c: Control", "c: Control, a: Active", EVERYTHING),
    ("F: Female, M: Male", "M: Male, F: Female", EVERYTHING),
    ("Male", "Yes", EVERYTHING),
]
PLUGIN = """\
from pathlib import Path
from typing import Literal
from sapreport import Key, Method, register

@register
class Reader(Method):
    method: Literal["reader"]

    def run(self, name, data):
        return Key(name, "y").results(read=float(Path(__file__).with_name("n.txt").read_text()))
"""


class Project:
    """A plan and its data to edit, which notes the fits that each run makes."""

    def __init__(self, folder):
        self.folder, self.fits = folder, []
        (folder / "plan.yml").write_text(PLAN)

    def edit(self, old, new, name="plan.yml"):
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new))

    def file(self, mode="final"):
        return cache_file(load_plan(self.folder), Mode(mode))

    def refits(self, mode="final", seed=None):
        """What a run with the cache fits. It must give what one without does."""
        plan, self.fits[:] = load_plan(self.folder), []
        store = Store(cache_file(plan, Mode(mode)))
        self.last = prepare(plan, Mode(mode), seed=seed, store=store)
        fits = list(self.fits)
        assert exactly(self.last) == exactly(prepare(plan, Mode(mode), seed=seed))
        return fits

    def build(self, **options):
        self.fits[:], self.steps = [], []
        build(self.folder, "final", to="results", progress=self.steps.append, **options)
        return list(self.fits)


def exactly(prepared):
    rows = [
        (row.key, row.statistic, type(row.value), struct.pack("d", row.value), row.note)
        for row in prepared.results
    ]
    return rows, prepared.warnings


@pytest.fixture
def project(trial, monkeypatch):
    project = Project(trial.folder)

    def count(owner):
        def run(self, first, second, run=owner.run):
            project.fits.append(first if isinstance(first, str) else "residuals")
            return run(self, first, second)

        monkeypatch.setattr(owner, "run", run)

    for owner in (LinearMethod, Subgroups, ResidualShapes):
        count(owner)
    monkeypatch.setattr(digests, "of_software", lambda: "this software")
    return project


@pytest.fixture
def built(project):
    assert project.build() == EVERYTHING
    return project


@pytest.mark.parametrize(("old", "new"), WORDING)
def test_wording_refits_nothing(built, old, new):
    built.edit(old, new)
    assert built.refits() == []


@pytest.mark.parametrize(("old", "new", "refitted"), CHANGES)
def test_a_change_refits_what_it_could_alter(built, old, new, refitted):
    built.edit(old, new)
    assert built.refits() == refitted


def test_data_count_by_their_values_not_their_files(built):
    header, *rows = DATA.splitlines()
    (path := built.folder / "data.csv").write_text("\n".join([header, *reversed(rows)]))
    assert built.refits() == []
    before = path.stat()
    built.edit("20,15,11", "20,16,11", "data.csv")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert built.refits() == EVERYTHING


def test_the_seed_mode_and_software_count(built, monkeypatch):
    built.file("blind").parent.mkdir()
    built.file("blind").write_bytes(final := built.file().read_bytes())
    assert built.refits("blind") == EVERYTHING
    assert built.file().read_bytes() == final
    assert built.refits(seed=5) == EVERYTHING
    monkeypatch.setattr(digests, "of_software", lambda: "other software")
    assert built.refits(seed=5) == EVERYTHING
    monkeypatch.setattr(digests, "of_software", lambda: None)
    assert built.refits(seed=5) == built.refits(seed=5) == EVERYTHING


def test_the_software_is_its_source_and_libraries(tmp_path, monkeypatch):
    monkeypatch.setattr(digests, "_PACKAGE", tmp_path)
    monkeypatch.setattr(digests, "IMPORTED", time.time() + 30)
    (tmp_path / "model.py").write_text("a = 1")
    seen = [digests.of_software()]
    assert seen == [digests.of_software()]
    (tmp_path / "model.py").write_text("a = 2")
    seen.append(digests.of_software())
    monkeypatch.setattr("numpy.__version__", "0.1")
    seen.append(digests.of_software())
    monkeypatch.setenv("OMP_NUM_THREADS", "77")
    seen.append(digests.of_software())
    assert len(set(seen) - {None}) == 4
    monkeypatch.setattr(digests, "IMPORTED", time.time() - 30)
    assert digests.of_software() is None


def test_no_note_keeps_an_old_label(project):
    project.edit("age > 20", "arm == 'a'")
    project.refits()
    assert "Control" in " ".join(project.last.warnings)
    project.edit("Control", "Placebo")
    assert project.refits() == ["other"]
    assert "Placebo" in " ".join(project.last.warnings)
    assert "Control" not in project.file().read_text()


def test_a_label_that_chooses_the_event_is_not_wording(project):
    project.edit("  sex: {label: Sex, levels: {F: Female, M: Male}}\n", "")
    project.edit(
        "outcomes: {", "outcomes: {e: {column: sex, visits: v1, levels: {F: Yes, M: No}}, "
    )
    project.edit("  split:", "  odds: {method: logistic, outcomes: e}\n  split:")
    project.refits()
    before = exactly(project.last)
    project.edit("F: Yes, M: No", "F: No, M: Yes")
    project.refits()
    assert exactly(project.last) != before
    assert cace._ANSWERS.keys() <= keys._ANSWERS


def test_a_plugins_method_always_runs_and_its_code_counts(project):
    (project.folder / "own.py").write_text(PLUGIN)
    project.edit("analyses:", "plugins: own.py\nanalyses:\n  own: {method: reader, outcomes: y}")
    for number, refitted in ((1, EVERYTHING), (2, [])):
        (project.folder / "n.txt").write_text(str(number))
        assert project.refits() == refitted
        assert [row.value for row in project.last.results if row.statistic == "read"] == [number]
    project.edit("float(", "-float(", "own.py")
    assert project.refits() == EVERYTHING


def test_a_librarys_warning_is_given_again(project, monkeypatch):
    def run(self, name, data, run=Subgroups.run):
        warnings.warn("overflow", RuntimeWarning, stacklevel=1)
        return run(self, name, data)

    monkeypatch.setattr(Subgroups, "run", run)
    for refitted in (EVERYTHING, ["split"]):
        with pytest.warns(RuntimeWarning, match="overflow"):
            assert project.build() == refitted


def test_a_masked_cache_has_only_that_builds_results(project):
    random_, rows = random.Random(1), ["id,arm,age,sex,y_v0,y_v1,y_v2,coach"]
    for n in range(60):
        values = [random_.randint(10, 25) + n % 2 * (n % 5) * 3 for _ in range(3)]
        cells = [n, "ca"[n % 2], 25 + n, "F", *values, f"k{n % 5}" * (n % 2)]
        rows.append(",".join(map(str, cells)))
    (project.folder / "data.csv").write_text("\n".join(rows))
    project.edit("variables:", "variables:\n  coach: {type: text, arms: a}")
    project.edit("other: {method: ancova", "other: {method: mmrm, cluster: coach")
    assert project.refits("masked") == EVERYTHING
    assert project.refits("masked") == []
    kept = [row for each in Store(project.file("masked")).read().values() for row in each.rows]
    assert "cluster_variance" in {row.statistic for row in kept}
    assert set(map(repr, kept)) <= set(map(repr, project.last.results))
    assert "Active" not in project.file("masked").read_text()

    key = json.loads((path := project.folder / "_masking" / "plan.key").read_text())
    key["arms"] = dict(zip(key["arms"], reversed(key["arms"].values()), strict=True))
    path.write_text(json.dumps(key))
    assert project.refits("masked") == EVERYTHING


@pytest.mark.parametrize(
    ("damage", "refitted"),
    [
        (lambda text: text[: len(text) // 2], EVERYTHING),
        (lambda text: "[1, 2]", EVERYTHING),
        (lambda text: text.replace('"format": 1', '"format": 2'), EVERYTHING),
        (lambda text: text.replace('"float", "40', '"float", "41', 1), ["main"]),
        (lambda text: text.replace('"entries": {', '"entries": {"stray": 3, '), []),
    ],
)
def test_damage_is_passed_over_and_mended(built, damage, refitted):
    built.file().write_text(damage(whole := built.file().read_text()))
    assert built.refits() == refitted
    assert built.file().read_text() == whole


def test_a_cache_that_cannot_be_written_stops_nothing(project):
    (project.folder / "_cache").write_text("in the way")
    assert project.build() == project.build() == EVERYTHING


def test_only_the_last_builds_entries_are_kept(built):
    for seed in (2, 3):
        built.build(seed=seed)
    assert list(built.file().parent.iterdir()) == [built.file()]
    assert len(Store(built.file()).read()) == len(EVERYTHING)


def test_prose_and_style_refit_nothing_and_progress_says_so(built):
    results = (path := built.folder / "_output" / "final" / "results.csv").read_bytes()
    (built.folder / "report.qmd").write_text("New prose.")
    assert built.build(journal="bmj") == []
    assert {"Analysis 1 of 3: main (reused)", "Summarising (1 model reused)"} <= set(built.steps)
    assert path.read_bytes() == results


def test_real_results_are_not_left_with_a_plan_that_is_kept_apart(project, tmp_path_factory):
    secure = tmp_path_factory.mktemp("secure")
    (project.folder / "data.csv").rename(secure / "data.csv")
    project.build(data=secure, out=secure / "out")
    assert [path.name for path in project.folder.iterdir()] == ["plan.yml"]
    project.build(data=secure)
    assert project.build(data=secure) == []


def test_analyse_neither_writes_nor_reads(project):
    analyse(project.folder, "final")
    assert not (project.folder / "_cache").exists()
    project.build()
    project.fits.clear()
    analyse(project.folder, "final")
    assert project.fits == EVERYTHING


def test_trace_and_quarto_reuse_a_build_unless_told_not_to(built, monkeypatch):
    def fits(*words):
        built.fits.clear()
        assert CliRunner().invoke(app, [*words, str(built.folder)]).exit_code == 0
        return built.fits

    assert fits("trace") == []
    assert fits("trace", "--no-cache") == EVERYTHING
    (built.folder / "report.qmd").write_text("Prose.")
    monkeypatch.setenv("QUARTO_PROJECT_DIR", str(built.folder))
    monkeypatch.setenv("QUARTO_PROJECT_INPUT_FILES", "report.qmd")
    monkeypatch.setenv("QUARTO_PROFILE", "final")
    monkeypatch.setattr("sapreport.prerender._write", lambda report, bundle: None)
    built.fits.clear()
    prerender()
    assert built.fits == []
    assert fits("build", "--mode", "final", "--to", "results", "--no-cache") == EVERYTHING
    assert not built.file().exists()


def test_after_any_edits_a_rebuild_equals_a_fresh_run(built):
    random_ = random.Random(12)
    edits = [*WORDING, *(each[:2] for each in CHANGES), ("age > 20", "arm == 'a'")]
    edits += [("Control", "Placebo"), ("Month 2", "Month 1"), ("Older", "Sex")]
    rows, counts = [line.split(",") for line in DATA.splitlines()], []
    for _ in range(40):
        before = (plan := built.folder / "plan.yml").read_text()
        if random_.random() < 0.25:
            column = random_.choice([2, 4, 5, 6])
            for row in random_.sample(rows[1:], random_.choice([1, 1, 8])):
                row[column] = random_.choice(["", str(random_.randint(18, 50))])
            (built.folder / "data.csv").write_text("\n".join(map(",".join, rows)))
        else:
            old, new = random_.choice(edits)
            undo = new and new in before
            plan.write_text(before.replace(new, old) if undo else before.replace(old, new))
        with suppress(SapreportError):
            counts.append(len(built.refits()))
            continue
        plan.write_text(before)
    assert len(counts) > 30
    assert {0, 1, 4} <= set(counts)
