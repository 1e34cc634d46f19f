"""The worked example, from a twentieth of its participants' raw files to a cut."""

import importlib
import sys

import pandas as pd
import pytest

from sapreport.repository import freezing
from tests import ooxml
from tests.repository.small import Small

SHARE = 0.05
OUT_OF_TEN = ("fir", "larch", "maple")


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = Small(tmp_path_factory.mktemp("example"))
    folder.do("init", "--example", "back-pain")
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder.path)
        importlib.import_module("make_data").write_all(folder.path, SHARE)
    del sys.modules["make_data"]
    simulator = sys.modules.pop("make_trials")
    folder.said = folder.do("run", "--freeze", "final")
    folder.truth = {name: simulator.simulate(name, SHARE) for name in simulator.DESIGNS}
    folder.opened = folder.folder
    return folder


def sheet(example, name):
    cut = freezing.read(example.opened, "final")
    return pd.DataFrame(cut.sheet(name, cut.headers()[name]).columns)


def test_one_command_gives_a_cut_and_reports_that_say_they_are_simulated(example):
    size = sum(len(people) for people, _ in example.truth.values())
    assert f"with 12 trials and {size} simulated participants" in example.said
    assert "Warning" not in example.said
    assert sheet(example, "queries").state.value_counts().to_dict() == {"resolved": 9, "open": 1}
    documents = list(example.path.glob("quality/*/*.docx"))
    assert len(documents) == 24
    for path in documents:
        assert "SIMULATED DATA" in ooxml.text_of(ooxml.part(path, "word/header1.xml"))


def differences(stored, truth):
    """Which of the values that a trial has are not those simulated."""
    found = set()
    for name in stored.columns.intersection(truth.columns):
        known = stored[name].dropna()
        expected = truth[name].reindex(known.index)
        found |= {(name, key) for key in known.index[known != expected]}
    return found


def test_the_mappings_recover_the_simulated_participants(example):
    stored = sheet(example, "participants").set_index("id")
    people = [each.assign(id=each.id + f"@{name}") for name, (each, _) in example.truth.items()]
    truth = pd.concat(people).set_index("id")
    assert sorted(stored.index) == sorted(truth.index)
    assert stored[["arm", "age", "employment"]].notna().all(axis=None)
    assert differences(stored, truth) == {("age", "SIMULATED-0003@alder")}  # corrected to 47
    bmi = (truth.weight / (truth.height / 100) ** 2 - stored.bmi).abs()
    assert set(bmi.index[bmi > 0.2]) == {"SIMULATED-0006@cedar", "SIMULATED-0004@rowan"}


def test_the_mappings_recover_the_simulated_outcomes(example):
    classes = ("disability", "pain", "quality_of_life", "distress", "beliefs")
    stored = pd.concat([sheet(example, each).set_index(["id", "day"]) for each in classes], axis=1)
    found = set()
    for name, (_, visits) in example.truth.items():
        truth = visits.assign(id=visits.id + f"@{name}").set_index(["id", "day"])
        if name in OUT_OF_TEN:
            truth[["vas_average", "vas_worst"]] = (
                truth[["vas_average", "vas_worst"]] / 10
            ).round() * 10
        from_items = [n for n, f in example.opened.trial(name).fields.items() if not f.columns]
        own = stored[stored.index.get_level_values("id").str.endswith(f"@{name}")]
        assert len(own) == len(truth)
        found |= differences(own.drop(columns=from_items, errors="ignore"), truth)
    assert found == {("vas_average", ("SIMULATED-0009@fir", 0))}  # corrected to 6.5
