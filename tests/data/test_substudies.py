import pandas as pd
import pytest

from sapreport.pipeline import read_inputs
from sapreport.simulation.files import write_simulated

LEAFLETS = """{pil: {label: Leaflet study, file: invited.csv, id: who,
    arms: {column: leaflet, levels: {b: Brief, s: Standard}%s}}}"""
SWAT = LEAFLETS % ""
INVITED = "who,leaflet\nx2,s\n7,s\n10,B\nx1,b\n1,s\n2,b\n3,b\n4,s\n"


def test_people_come_in_order_of_id_with_their_place_in_the_trial(trial):
    trial.write("invited.csv", INVITED)
    inputs = read_inputs(trial.plan(substudies=SWAT), None)
    members, ids = inputs.data.raw.substudies["pil"], inputs.data.raw.ids
    assert [ids[at] for at in members.participant[:6]] == ["1", "10", "2", "3", "4", "7"]
    assert list(members.participant[6:]) == [-1, -1]
    assert list(members.arm) == list("sbbbssbs")
    assert inputs.data.plan.substudies["pil"].arms.pairs == (("b", "s"),)
    assert "invited.csv" in inputs.hashes
    assert inputs.queries == []


def test_ids_that_mostly_fail_to_match_are_queried(trial):
    trial.write("invited.csv", "who,leaflet\n01,b\n02,s\n10,s\n")
    warning, near = trial.run(substudies=SWAT).warnings
    assert "column who (2 cases): an id is nearly a participant's" in near
    assert "invited.csv lacks 11 of the trial's 12 participants" in warning


def test_every_fault_in_the_file_is_reported(trial):
    trial.write("invited.csv", INVITED + "x1,s\nx3,\n,b\nx4,long\n")
    error = trial.error(substudies=SWAT)
    assert "4 problems" in error
    for words in ("'x1' is also in row 5", "is no arm", "the id is blank", "'long' is not one"):
        assert words in error


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (", contrasts: a vs s", "'a' is not an arm"),
        (", ratio: [1, 1, 1]", "each of the 2 arms"),
        (", table: participants", "in its own `file`"),
    ],
)
def test_mistakes_in_its_arms(trial, more, words):
    assert words in trial.error(substudies=LEAFLETS % more)


@pytest.mark.parametrize(("settings", "size"), [("{}", 200), ("{substudies: {pil: 600}}", 600)])
def test_a_simulated_substudy_holds_everyone_screened(trial, settings, size):
    plan = trial.plan(
        data="{participants: {file: p.csv}, screening: {file: log.csv, id: id, reasons: [r]}}",
        substudies=LEAFLETS % ", ratio: [3, 1], contrasts: s vs b",
        simulation=settings,
    )
    write_simulated(plan, trial.folder, 1)
    members = read_inputs(plan, None).data.raw.substudies["pil"]
    assert (len(members.arm), sum(members.arm == "s")) == (size, size / 4)
    assert sum(members.participant >= 0) == 100
    invited, log = (pd.read_csv(trial.folder / name) for name in ("invited.csv", "log.csv"))
    assert set(log["id"]) < set(invited["who"])
