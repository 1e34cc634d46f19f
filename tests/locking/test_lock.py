"""The lock file, its commands, and that later releases can open it."""

import json
import shutil

import pytest
from pydantic import create_model
from typer.testing import CliRunner

from sapreport import SapreportError, load_plan
from sapreport.analyses.methods.ancova import Ancova
from sapreport.cli import app
from sapreport.locking.history import history_of
from sapreport.locking.store import read_locks
from sapreport.locking.words import sentence
from sapreport.plan import instruments
from sapreport.plan.registry import SHARED
from tests.references import ROOT

STORED = ROOT / "tests" / "stored" / "lock-1"
FINGERPRINTS = ["7a05da4fdaff", "f9cdb4c86886"]
PRIMARY = "{primary: {method: ancova, outcomes: [y], adjust: [%s]}}"


def run(*words):
    done = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    return done.exit_code, done.output


def changes(folder):
    return [(each.sort, sentence(each)) for each in history_of(load_plan(folder)).latest.changes]


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def test_lock_then_diff(trial):
    plan = trial.save(analyses=PRIMARY % "baseline")
    with pytest.raises(SapreportError, match="never been locked"):
        run("diff", plan)
    assert "Locked version 1.0" in run("lock", plan, "--version", "1.0")[1]
    first = (trial.folder / "plan.lock").read_bytes()
    assert "nothing was written" in run("lock", plan)[1]
    assert (trial.folder / "plan.lock").read_bytes() == first
    assert run("diff", plan)[0] == 0

    trial.save(analyses=PRIMARY % "baseline, age", trial="{title: Other}")
    code, output = run("diff", plan)
    assert code == 1
    assert "Analysis changes:\n  primary: covariate age added\n\nWording:\n  trial: title" in output
    with pytest.raises(SapreportError, match="already locked"):
        run("lock", plan, "--version", "1.0")
    assert "Locked version 1.1" in run("lock", plan)[1]
    assert read_locks(load_plan(plan))[0].record == json.loads(first)["locks"][0]
    assert (run("diff", plan)[0], run("diff", plan, "--since", "1.0")[0]) == (0, 1)
    with pytest.raises(SapreportError, match="No lock has the version '3'"):
        run("diff", plan, "--since", "3")


def test_no_machine_path_is_stored_but_a_new_one_is_a_change(trial):
    trial.write("own.py", "LIMIT = 1\n")
    data = "{participants: {file: '%s/data.csv'}}"
    run("lock", trial.save(data=data % trial.folder, plugins=f"'{trial.folder}/own.py'"))
    text = (trial.folder / "plan.lock").read_text("utf-8")
    assert trial.folder.name not in text
    assert "LIMIT = 1" in text
    trial.save(data=data % "/elsewhere", plugins=f"'{trial.folder}/own.py'")
    assert [sort for sort, _ in changes(trial.folder)] == ["analysis"]


def test_a_failed_write_leaves_the_lock_whole(trial, monkeypatch):
    run("lock", trial.save())
    before = {path.name: path.read_bytes() for path in trial.folder.glob("*lock*")}

    def full(_):
        raise OSError("no space")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match="no space"):
        run("lock", trial.save(seed="2"))
    assert {path.name: path.read_bytes() for path in trial.folder.glob("*lock*")} == before


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_the_stored_lock_still_opens_and_shows_no_change(stored, ending):
    for file in stored.glob("*.*"):
        file.write_text(file.read_text("utf-8"), "utf-8-sig", newline=ending)
    history = history_of(load_plan(stored))
    assert [step.since.fingerprint for step in history.steps] == FINGERPRINTS
    assert [list(map(sentence, step.changes)) for step in history.steps] == [
        ["primary: covariate age added"],
        [],
    ]
    assert list(history.warnings) == []


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text.replace('"baseline", "age"', '"baseline"'), "2.0 no longer matches"),
        (lambda text: text.replace('"format": 1', '"format": 2', 1), "Upgrade sapreport"),
        (lambda text: text[:900], "edited, merged or cut short"),
        (lambda text: "[]", "not as `sapreport lock` wrote it"),
        (
            lambda text: json.dumps({"format": 1, "locks": json.loads(text)["locks"][1:]}),
            "the lock before version 2.0 has been removed",
        ),
    ],
)
def test_a_damaged_lock_is_an_error_and_is_not_overwritten(stored, damage, message):
    text = damage((stored / "plan.lock").read_text("utf-8"))
    (stored / "plan.lock").write_text(text, "utf-8")
    with pytest.raises(SapreportError, match=message):
        run("lock", stored)
    assert (stored / "plan.lock").read_text("utf-8") == text


def later_ancova(monkeypatch, **fields):
    later = create_model("Ancova", __base__=Ancova, __module__=Ancova.__module__, **fields)
    monkeypatch.setitem(SHARED.entries, ("method", "ancova"), later)


def test_a_later_key_is_no_change_until_it_is_set(stored, monkeypatch):
    later_ancova(monkeypatch, weights=(str, "equal"))
    assert changes(stored) == []
    plan = stored / "plan.yml"
    plan.write_text(
        plan.read_text("utf-8").replace("method: ancova,", "method: ancova, weights: n,")
    )
    assert changes(stored) == [("analysis", "primary: weights set to n")]


def test_a_later_default_is_a_change(stored, monkeypatch):
    later_ancova(monkeypatch, effect_size=(bool, True))
    assert changes(stored) == [("analysis", "primary: effect size switched on")]


def test_the_catalogue_may_gain_words_and_scores_but_a_new_rule_shows(stored, monkeypatch):
    entry = json.loads(
        json.dumps(instruments.read_yaml(instruments.CATALOGUE / "hads.yml").content)
    )
    monkeypatch.setattr(instruments, "CATALOGUE", stored / "catalogue")
    (stored / "catalogue").mkdir()

    def changes_with(entry):
        (stored / "catalogue" / "hads.yml").write_text(json.dumps(entry))
        return changes(stored)

    entry["items"][0]["description"] = "Higher is worse"
    entry["scores"]["first"] = {"items": ["1"]}
    assert changes_with(entry) == []
    entry["scores"]["anxiety"]["multiply"] = "2"
    entry["scores"]["anxiety"]["range"] = ["0", "42"]
    assert ("analysis", "instrument hads: score anxiety, multiply changed from 1 to 2") in (
        changes_with(entry)
    )


def test_diff_since_an_earlier_lock_gives_each_change_its_own_reason(trial):
    first, second = (f"{{covers: primary, reason: {why}}}" for why in ("Prognostic", "Stratified"))
    run("lock", trial.save(analyses=PRIMARY % "baseline"))
    run("lock", trial.save(analyses=PRIMARY % "baseline, age", changes=first))
    plan = trial.save(analyses=PRIMARY % "baseline, age, sex", changes=f"[{first}, {second}]")
    said = " ".join(run("diff", plan, "--since", "1")[1].split())
    assert said.endswith(
        "primary: covariate age added Reason: Prognostic "
        "primary: covariate sex added Reason: Stratified"
    )


def test_a_changed_delta_reads_as_a_sentence(trial):
    analyses = """{primary: {method: ancova, outcomes: y},
        mi: {method: imputation, analysis: primary, scenarios: {worse: {delta: {c: %d}}}}}"""
    run("lock", trial.save(analyses=analyses % 5))
    said = run("diff", trial.save(analyses=analyses % 3))[1]
    assert "mi: scenario worse, delta for c changed from 5 to 3" in said
