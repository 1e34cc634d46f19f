import json
import re

import pytest
from typer.testing import CliRunner

from sapreport import SapreportError, build
from sapreport.blinding.key import key_file, key_for
from sapreport.checking.builds import inputs_for
from sapreport.cli import app
from sapreport.modes import Mode
from sapreport.prerender import _check_caches
from sapreport.simulation.files import write_simulated
from tests.blinding.study import PLAN, write_files
from tests.trials import DATA, grid, header, notes, value

pytestmark = pytest.mark.filterwarnings("ignore::sapreport.SapreportWarning")

EFFECTS = {
    "analyses": "{main: {method: mmrm, outcomes: y, adjust: baseline}}",
    "displays": "{t: {kind: effects, title: T, analysis: main}, f: {kind: consort, title: F}}",
}


def set_key(trial, *codes):
    (trial.folder / "_masking").mkdir(exist_ok=True)
    arms = dict(zip("ABC", codes, strict=False))
    trial.write("_masking/plan.key", json.dumps({"format": 1, "arms": arms}))


def displays(run):
    return {each.id: each for each in run.report.displays}


def test_swapping_the_arms_and_the_key_changes_nothing(trial):
    plan, seen = trial.plan(**EFFECTS), []
    swapped = re.sub(r",([ac]),", lambda found: ",c," if found[1] == "a" else ",a,", DATA)
    for codes, data in (("ac", DATA), ("ca", swapped)):
        set_key(trial, *codes)
        trial.write("data.csv", data)
        run = build(plan, "masked", out=trial.folder / codes, to="results")
        files = [(run.out / name).read_bytes() for name in ("results.csv", "manifest.json")]
        seen.append((files, run.warnings, repr(run._prepared.report)))
    assert seen[0] == seen[1]


def test_only_the_numbers_depend_on_the_key_and_they_are_the_final_ones(trial):
    write_files(trial)
    final, runs = trial.run(**PLAN), []
    for sign, codes in ((1, ("zap", "ctl")), (-1, ("ctl", "zap"))):
        set_key(trial, *codes)
        runs.append(run := trial.run("masked", **PLAN))
        for statistic, times in (("estimate", sign), ("se", 1)):
            real = value(final, statistic, "main", "y", "v2", "zap vs ctl")
            own = value(run, statistic, "main", "y", "v2", "A vs B")
            assert own == pytest.approx(times * real, rel=1e-4)
    one, two = ([(each.key, each.statistic) for each in run.results] for run in runs)
    assert one == two
    assert runs[0].report.passages == runs[1].report.passages
    assert not {"residual_variance", "n_without_cluster"} & {
        statistic for key, statistic in one if key.analysis == "main"
    }
    for run in runs:
        shown = [run.report.displays, run.report.passages, run.warnings, list(run.results)]
        assert not re.search("zap|ctl|waiting", repr([shown, run.report.values.values()]), re.I)


def test_what_would_tell_is_withheld_and_the_numbering_kept(trial):
    write_files(trial)
    (trial.folder / "app.csv").unlink()
    run, shell = trial.run("masked", **PLAN), trial.run("shell", **PLAN)
    shown = displays(run)
    assert [d.label for d in shown.values()] == [d.label for d in shell.report.displays]
    assert [name for name, d in shown.items() if "Withheld" in repr(d.body)] == [
        "tbl-use",
        "fig-tip",
    ]
    assert [row[0] for row in grid(shown["tbl-all"])] == ["Age, mean (SD)"]
    assert [cell[:5] for cell in header(shown["tbl-all"])[-1]] == ["Arm A", "Arm B"]
    assert "Ages are in years. Anything here" in notes(shown["tbl-all"])
    assert [row[0] for row in grid(shown["tbl-harms"])] == ["Serious"]
    assert "Received" not in repr(shown["fig-flow"].body)
    assert "random intercept for coach in one arm" in notes(shown["tbl-main"])
    withheld = {each.key for each in run.results if each.statistic == "withheld"}
    assert {("iv", "", "", "", "", ""), ("mi", "", "", "", "", "one")} <= withheld
    assert {each.key.level for each in run.results if each.statistic == "delta"} == {"mar", "all"}
    values = run.report.values
    assert values.keys() >= shell.report.values.keys()
    assert {values[name] for name in ("n.zap", "iv.y.v1", "plain.y.v1.ctl-vs-zap")} == {"withheld"}
    assert values["main.y.v1"].endswith("; Arm A vs Arm B)")


def test_three_arms_are_all_compared_and_a_choice_among_them_is_withheld(trial):
    trial.write("data.csv", re.sub(r"\n(3|4|9|10),[ac]", r"\n\1,b", DATA))
    run = trial.run(
        "masked",
        arms="{levels: [a, b, c], contrasts: [a vs c, b vs c], ratio: [1, 1, 2]}",
        analyses="{main: {method: ancova, outcomes: y}}",
        displays="""{all: {kind: effects, title: T, analysis: main},
            one: {kind: effects, title: T, analysis: main, contrasts: a vs c},
            split: {kind: summary, title: T, rows: age,
                columns: {by: {variable: arm, levels: a}}}}""",
    )
    groups = dict.fromkeys(each.key.group for each in run.results if each.statistic == "estimate")
    assert list(groups) == ["A vs B", "A vs C", "B vs C"]
    assert ["Withheld" in repr(d.body) for d in run.report.displays] == [False, True, True]
    assert run.warnings[0].startswith("Allocation is unequal")
    assert "1:1:2" not in repr(run.report.passages)


PLUGIN = """
from typing import Literal
from sapreport import Cell, DisplayKind, Row, Table, register

@register
class Mine(DisplayKind):
    kind: Literal["mine"]

    def layout(self, page):
        return Table(Cell(), ((Cell("x"),),), (Row(Cell(str({})), (Cell(),)),))
"""


@pytest.mark.parametrize(
    ("text", "is_withheld"),
    [
        ("page.plan.analyses['main'].cluster.arms", True),
        ("page.plan.arms.levels.get('zap')", True),
        ("list(page.plan.arms.levels)", False),
    ],
)
def test_a_plugin_that_could_tell_is_withheld(trial, text, is_withheld):
    write_files(trial)
    trial.write("mine.py", PLUGIN.format(text))
    analyses = "{main: {method: mmrm, outcomes: y, cluster: coach, df: normal}}"
    own = {"analyses": analyses, "displays": "{it: {kind: mine, title: It}}", "plugins": "mine.py"}
    [display] = trial.run("masked", **PLAN | own).report.displays
    assert ("Withheld" in repr(display.body)) == is_withheld


def test_the_key_is_random_kept_and_ignored_by_git(trial):
    plan, drawn = trial.plan(), set()
    for _ in range(40):  # the same 40 times has a chance of 2 in a million million
        key_file(plan, False).unlink(missing_ok=True)
        drawn.add(first := tuple(key_for(plan, False)[""]))
        assert tuple(key_for(plan, False)[""]) == first
    assert drawn == {("a", "c"), ("c", "a")}
    assert (trial.folder / "_masking" / ".gitignore").read_text() == "*\n"


def test_simulated_files_have_their_own_key_and_say_both_things(trial):
    write_simulated(plan := trial.plan(), files := trial.folder / "files", 1)
    run = build(plan, "masked", data=files, to="results")
    assert "MASKED arms, and SIMULATED DATA" in run._prepared.report.notice
    manifest = json.loads((run.out / "manifest.json").read_text())
    assert (manifest["mode"], manifest["simulated"]) == ("masked", True)
    assert key_file(plan, True).exists()
    assert not key_file(plan, False).exists()


def test_letters_are_never_a_real_arms_name(trial):
    plan = trial.plan(arms="{levels: {A: New, c: Drug B}}")
    assert list(key_for(plan, False)[""].values()) == ["C", "D"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 1, "arms": {"A": "a", "B": "x"}}', "for other arms"),
        ('{"format": 1, "arms": {"A": "a", "B": "a"}}', "for other arms"),
        ('{"format": 2}', "later format"),
        ("[", "damaged"),
    ],
)
def test_a_bad_key_is_refused_and_left_alone(trial, text, message):
    set_key(trial)
    trial.write("_masking/plan.key", text)
    with pytest.raises(SapreportError, match=message):
        trial.run("masked")
    assert (trial.folder / "_masking" / "plan.key").read_text() == text


@pytest.mark.parametrize("out", [".", "..", "_masking", "_masking/out"])
def test_the_key_is_never_among_the_outputs(trial, out):
    with pytest.raises(SapreportError, match="among the outputs"):
        build(trial.plan(), "masked", out=trial.folder / out, to="results")
    assert not (trial.folder / out / "results.csv").exists()


def test_modes_do_not_share_a_folder(trial):
    plan, out = trial.plan(), trial.folder / "out"
    build(plan, "masked", out=out, to="results")
    with pytest.raises(SapreportError, match="holds a masked build"):
        build(plan, "blind", out=out, to="results")
    build(plan, "final", out=out, to="results")
    with pytest.raises(SapreportError, match="holds a final build"):
        build(plan, "masked", out=out, to="results")


def test_quartos_frozen_output_does_not_cross_modes(tmp_path):
    _check_caches(tmp_path, Mode.MASKED, [])
    (tmp_path / "_freeze").mkdir()
    _check_caches(tmp_path, Mode.MASKED, [])
    for mode in (Mode.BLIND, Mode.SHELL):
        with pytest.raises(SapreportError, match="_freeze may hold"):
            _check_caches(tmp_path, mode, [])


def test_trace_names_no_arm_and_export_refuses(trial):
    write_files(trial)
    plan, out = trial.plan(**PLAN), trial.folder / "trace.csv"
    arguments = ["trace", str(trial.folder), "--mode", "masked", "--out", str(out)]
    assert CliRunner().invoke(app, arguments).exit_code == 0
    assert "Arm A minus Arm B" in (text := out.read_text(encoding="utf-8-sig"))
    assert not re.search("zap|ctl|waiting", text, re.I)
    with pytest.raises(SapreportError, match="cannot be exported"):
        inputs_for(plan, Mode.MASKED, None, None)
