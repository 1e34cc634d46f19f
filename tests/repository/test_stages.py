"""Loading, verifying, promoting and freezing, and what happens when they go wrong."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.references import ROOT

FORMS = "raw/north/forms.csv"

# Loads a trial, and waits to be killed once it has deleted the old values and written new ones.
STALLING_LOAD = """
import sqlite3, sys
from pathlib import Path
from sapreport.repository import folder, stages

def connect(*arguments, real=sqlite3.connect, **options):
    db, inserts = real(*arguments, **options), []

    def watch(statement):
        inserts.extend([1] * statement.startswith("INSERT INTO _value"))
        if len(inserts) == 3000:
            print("midway", flush=True)
            sys.stdin.read()

    db.execute("PRAGMA cache_size = 5")
    db.set_trace_callback(watch)
    return db

sqlite3.connect = connect
stages.load(folder.Folder.open(Path(sys.argv[1])), "south")
"""


def dump(small):
    with closing(sqlite3.connect(small.path / "repository.sqlite")) as db:
        return list(db.iterdump())


def kill_a_load_midway(small):
    source = small.path / "raw/south/south.csv"
    original = source.read_bytes()
    source.write_bytes(
        original + b"".join(b"%d;MT;w44;5;3;11223;11111\n" % n for n in range(3, 400))
    )
    command = [sys.executable, "-c", STALLING_LOAD, small.path]
    with subprocess.Popen(command, stdin=-1, stdout=-1, text=True, cwd=ROOT) as child:
        try:
            assert child.stdout.readline() == "midway\n"
        finally:
            child.kill()
    assert (small.path / "repository.sqlite-journal").exists()
    source.write_bytes(original)


def test_a_killed_load_loses_nothing(small):
    small.go_live()
    before, content = dump(small), (small.path / "repository.sqlite").read_bytes()
    kill_a_load_midway(small)
    assert (small.path / "repository.sqlite").read_bytes() != content
    assert small.do("status").count(" live ") == 2
    assert dump(small) == before
    small.do("verify")


def test_a_killed_first_load_leaves_an_empty_repository(small):
    kill_a_load_midway(small)
    assert small.do("status").count(" mapped") == 2
    small.go_live()


def test_a_load_that_fails_changes_nothing(small):
    small.go_live()
    small.sql(
        "CREATE TRIGGER full BEFORE INSERT ON _event BEGIN SELECT raise(ABORT, 'disk is full'); END"
    )
    before = dump(small)
    small.edit(FORMS, "1,13,4,", "1,13,5,")
    assert "disk is full. Nothing was changed" in small.refusal("load", "north")
    small.edit(FORMS, "nrs", "vas")
    assert "there is no column 'nrs'" in small.refusal("load", "north")
    assert dump(small) == before


def test_loading_again_replaces_one_trial_and_takes_it_off_live(small):
    small.go_live()
    small.edit("raw/south/south.csv", "2;UC;m93;61;;21121;\n", "")
    small.do("load", "south")
    assert small.sql("SELECT trial, live, count(*) FROM people GROUP BY 1") == [
        ("north", 1, 3),
        ("south", 0, 1),
    ]
    assert "it is not verified" in small.refusal("promote", "south")
    assert "Not live, and so not in the cut: south" in small.do("freeze", "new")
    assert set(small.rows("new", "visits", "trial")) == {("north",)}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            "UPDATE _value SET value = 73.0001 WHERE value = 73",
            "participant 1, pain at 0: 73.0001 is stored, but the files give 73.0",
        ),
        ("UPDATE _value SET value = '73' WHERE value = 73", "'73' is stored"),
        ("DELETE FROM _value WHERE value = 73", "nothing is stored, but the files give 73.0"),
        ("INSERT INTO _value VALUES ('north', 'pain', '0', '3', 9.0)", "the files give nothing"),
        ("UPDATE _participant SET arm = 'gp' WHERE trial = 'north'", "arm of participant 1: 'gp'"),
        ("UPDATE _schedule SET follow_up = 'long' WHERE visit = '13'", "schedule of pain at 13"),
    ],
)
def test_a_corrupted_value_fails_verification_and_cannot_be_frozen(small, change, message):
    small.go_live()
    small.sql(change)
    assert "stored values changed after it was verified" in small.refusal("freeze", "new")
    assert message in small.refusal("verify")
    assert small.sql("SELECT trial FROM _trial WHERE live IS NOT NULL") == [("south",)]
    assert "not verified" in small.refusal("promote", "north")


def test_a_query_deleted_from_the_log_fails_verification(small):
    small.edit(FORMS, "1,13,4,", "1,13,45,")
    small.do("load", "north")
    small.sql("DELETE FROM _query WHERE state = 'open'")
    assert "the files give other queries, such as on pain" in small.refusal("verify")


@pytest.mark.parametrize("file", [FORMS, "mappings/north.yml", "resolutions/north.yml"])
def test_a_changed_file_is_noticed(small, file):
    small.go_live()
    with (small.path / file).open("a") as opened:
        opened.write("\n")
    assert "changed after it was loaded" in small.refusal("freeze", "new")
    assert "has changed since the load" in small.refusal("verify", "north")


def test_changed_settings_need_verifying_again(small):
    small.go_live()
    small.edit("repository.yml", "label: Age,", "label: Age at entry,")
    assert "the settings changed" in small.refusal("freeze", "new")
    small.do("verify")
    small.do("freeze", "new")
    small.edit("repository.yml", "days: [8 weeks,", "days: [9 weeks,")
    assert "visit 8" in small.refusal("verify")


def test_a_cut_is_read_only_and_never_replaced(small):
    small.go_live()
    small.do("freeze", "new")
    path = small.path / "cuts/new.sqlite"
    content = path.read_bytes()
    assert not path.stat().st_mode & 0o222
    assert "already holds these" in small.do("freeze", "new")
    small.do("remove", "south")
    assert b"11223" not in (small.path / "repository.sqlite").read_bytes()
    assert small.sql("SELECT DISTINCT trial FROM _value") == [("north",)]
    assert "never replaced" in small.refusal("freeze", "new")
    assert path.read_bytes() == content
    path.chmod(0o644)
    path.unlink()
    assert "never replaced" in small.refusal("freeze", "NEW")
    assert "MISSING" in small.do("status")
    assert "cannot name a cut" in small.refusal("freeze", "../new")


def test_a_run_reports_on_a_trial_that_is_held_up_and_freezes_nothing(small):
    small.edit(FORMS, "1,13,4,", "1,13,45,")
    said = small.refusal("run", "--freeze", "new")
    assert "south: live" in said
    assert "See above for north. Nothing was frozen." in said
    assert (small.path / "quality/north/quality-report.docx").exists()
    assert not (small.path / "cuts").exists()


def test_simulated_and_real_trials_are_not_frozen_together(small):
    small.edit("raw/south/south.csv", "\n1;", "\nSIMULATED-1;")
    small.go_live()
    assert "Some live participants are simulated" in small.refusal("freeze", "new")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("PRAGMA user_version = 2", "has format 2, but this sapreport reads 1. Upgrade"),
        ("PRAGMA application_id = 0", "is not a sapreport repository"),
        (None, "is not a sapreport repository"),
    ],
)
def test_a_newer_or_foreign_file_is_refused_and_left_alone(small, change, message):
    path = small.path / "repository.sqlite"
    if change:
        small.do("load", "south")
        small.sql(change)
    else:
        path.write_text("Some notes")
    content = path.read_bytes()
    assert message in small.refusal("load", "south")
    assert path.read_bytes() == content
