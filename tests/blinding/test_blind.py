import json
import random

import pytest
from typer.testing import CliRunner

from sapreport import SapreportError, build
from sapreport.blinding.names import MEASURE
from sapreport.blinding.ties import Ties
from sapreport.checking.builds import inputs_for
from sapreport.checking.export import export
from sapreport.cli import app
from sapreport.data import read
from sapreport.modes import Mode
from sapreport.pipeline import prepare, read_inputs
from sapreport.simulation.files import write_simulated
from tests.blinding.study import PLAN, write_files
from tests.trials import notes, value

pytestmark = pytest.mark.filterwarnings("ignore::sapreport.SapreportWarning")


def blind(plan):
    return read_inputs(plan, None, mode=Mode.BLIND).data


def test_the_true_allocation_changes_nothing(trial):
    plan, seen = trial.plan(**PLAN), []
    for seed in range(3):
        arms = random.Random(seed).sample(["zap", "ctl"] * 20, 40)
        write_files(trial, arms, by_arm=bool(seed))
        run = build(plan, "blind", out=trial.folder / f"out{seed}", to="results")
        files = [(run.out / name).read_bytes() for name in ("results.csv", "manifest.json")]
        seen.append((files, run.warnings, repr(run._prepared.report)))
    assert seen[0] == seen[1] == seen[2]
    assert json.loads(seen[0][0][1])["inputs"].keys() == {"data.csv", "harms.csv"}


def test_the_fingerprint_follows_the_values_read(trial):
    write_files(trial)
    before = prepare(plan := trial.plan(**PLAN | {"analyses": None, "displays": None}), Mode.BLIND)
    text = (trial.folder / "data.csv").read_text()
    trial.write("data.csv", text.replace("\n1,zap,21,", "\n1,zap,22,"))
    assert prepare(plan, Mode.BLIND).inputs["data.csv"] != before.inputs["data.csv"]


def test_nothing_hidden_is_asked_for_or_need_exist(trial, monkeypatch):
    write_files(trial)
    asked, opener = {}, read.open_sheet

    def spy(source, wanted, also):
        asked[source.data.name] = set(wanted)
        return opener(source, wanted, also)

    monkeypatch.setattr(read, "open_sheet", spy)
    (trial.folder / "app.csv").unlink()
    data = blind(trial.plan(**PLAN))
    assert asked == {
        "data.csv": {"id", "age", "y_v0", "y_v1", "y_v2"},
        "harms.csv": {"id", "serious"},
    }
    assert sorted(data.arm) == ["ctl"] * 20 + ["zap"] * 20
    assert set(data.raw.values["coach", ""][data.arm == "ctl"]) == {None}
    assert None not in data.raw.values["coach", ""][data.arm == "zap"]
    assert set(data.arm[data.raw.events["app"].participant]) == {"zap"}


def test_a_separate_allocation_need_not_exist_and_the_rest_is_real(trial):
    sections = {
        "data": "{participants: {file: data.csv}, allocation: {file: gone.csv}}",
        "arms": "{table: allocation, levels: {a: Active, c: Control}, ratio: [2, 1]}",
    }
    run = trial.run("blind", **sections)
    assert [value(run, "n", "summary", group=arm) for arm in "ac"] == [8, 4]
    assert value(run, "mean", "summary", variable="age") == pytest.approx(449 / 11)
    assert "dummy allocation" in run.report.notice
    assert "SIMULATED" not in run.report.notice


def test_the_seed_decides_the_dummy_and_it_is_not_the_simulators(trial):
    plan = trial.plan()
    write_simulated(plan, files := trial.folder / "files", 1)
    true = read_inputs(plan, files).data.arm
    one, again, two = (read_inputs(plan, files, seed, Mode.BLIND).data.arm for seed in (1, 1, 2))
    assert list(one) == list(again) != list(two)
    assert 30 < (one == true).sum() < 70
    notice = prepare(plan, Mode.BLIND, files).report.notice
    assert "dummy allocation" in notice
    assert "SIMULATED" in notice


def test_the_dummy_is_within_trial_and_covers_substudies(trial):
    rows = "".join(f"{n},{'one' if n < 6 else 'two'}\n" for n in range(24))
    trial.write("data.csv", f"id,study\n{rows}")
    trial.write("invited.csv", "id\n" + "".join(f"{n}\n" for n in range(30)))
    plan = trial.plan(
        arms="{levels: [a, b, c]}",
        variables="{study: {type: text}}",
        outcomes=None,
        substudies="{s: {label: S, file: invited.csv, arms: {levels: [long, short]}}}",
        simulation="""{trials: {variable: study,
            each: {one: {participants: 9, arms: [a, c]}, two: {participants: 9}}}}""",
    )
    data = blind(plan)
    by_trial = {name: "".join(sorted(data.arm[who])) for name, who in data.trials("study").items()}
    assert by_trial == {"one": "aaaccc", "two": "aaaaaabbbbbbcccccc"}
    assert sorted(data.raw.substudies["s"].arm) == ["long"] * 15 + ["short"] * 15


@pytest.mark.parametrize(
    ("variables", "more", "hidden"),
    [
        ("x: {reveals_arm: true}, z: {expr: x + age}", {}, "x z"),
        ("x: X, z: {expr: x + y['v0'], arms: a}", {}, "x z"),
        ("x: {arms: [a, c]}, z: {when: recorded(arm)}", {}, ""),
        ("x: X, z: {when: 'arm == \"a\" and x > 1'}", {}, "x z"),
        ("x: X, z: {population: p}", {"populations": "{p: 'arm == \"c\" or x > 3'}"}, "x z"),
        ("x: {score: sus.total}", {"questionnaires": "{sus: {collected_if: arm == 'a'}}"}, "x"),
        ("x: {score: sus.total, arms: a}", {"questionnaires": "{sus: }"}, "x"),
        (
            "x: X, z: {when: x > 3 and age > 1}",
            {
                "analyses": """{k: {method: cace, outcomes: y, visit: v1, complied: z,
                    adjust: age}}""",
                "displays": "{t: {kind: summary, title: T, rows: x}}",
            },
            "x z",
        ),
        (
            "x: X, z: {expr: x, arms: a}",
            {"displays": "{t: {kind: summary, title: T, rows: x}}"},
            "z",
        ),
    ],
)
def test_what_counts_as_tied(trial, variables, more, hidden):
    variables = variables.replace("x + y['v0']", "'x + y[\"v0\"]'")
    plan = trial.plan(variables=f"{{age: Age, {variables}}}", **more)
    assert Ties(plan).names(MEASURE) == hidden.split()


def test_the_report_lists_and_footnotes_the_stand_ins(trial):
    write_files(trial)
    run = trial.run("blind", checks="{c: sessions < 0}", **PLAN)
    displays = {each.id: each for each in run.report.displays}
    assert "stand in for them: coach and sessions." in run.warnings[0]
    assert any("checks were not made" in each for each in run.warnings)
    assert run.warnings[0] in [block.text for block in run.report.passages["methods"]]
    assert "Rests on simulated values" in notes(displays["tbl-use"])
    assert "Rests on simulated values" not in notes(displays["fig-means"])


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"data": "{participants: {file: data.csv, only_with: arm}}"}, "`only_with` names"),
        ({"withdrawn": "'arm == \"a\" and age > 50'"}, "`withdrawn` rests on"),
    ],
)
def test_who_is_in_the_data_cannot_rest_on_the_arm(trial, sections, message):
    with pytest.raises(SapreportError, match=message):
        trial.run("blind", **sections)


def test_check_and_export_run_blind(trial):
    plan = trial.plan(arms="{column: absent, levels: [a, c]}")
    checked = CliRunner().invoke(app, ["check", str(trial.folder), "--mode", "blind"])
    assert "The data agree with it: 12 participants" in checked.output
    lines = export(
        inputs_for(plan, Mode.BLIND, None, None), Mode.BLIND, trial.folder / "x", ["csv"]
    )
    assert "with a dummy allocation" in " ".join(lines)
    assert "with the allocation" not in (trial.folder / "x" / "export.json").read_text()
