"""Mapping, against values worked out by hand from the small trials' files."""

import shutil

import pandas as pd
import pytest

from tests.repository.small import STORED, Small

NORTH, SETTINGS = "mappings/north.yml", "repository.yml"


def assert_is_the_small_cut(small, name):
    assert small.rows(name, "participants", "id trial arm age sex bmi") == [
        ("1@north", "north", "exercise", 50, "female", pytest.approx(63.5 / 1.5875**2)),
        ("2@north", "north", "gp", 35, "male", pytest.approx(80 / 1.778**2)),
        ("3@north", "north", "exercise", 61, None, None),
        ("1@south", "south", "manual", 44, "female", None),
        ("2@south", "south", "gp", 93, "male", None),
    ]
    # Short-term pain is week 13's, even for someone who has only week 8's. Disability was last
    # asked in week 8. Care adds up, and is missing with an item coded 999 or a visit missed.
    assert small.rows(name, "visits", "id visit pain disability eq5d gp_visits nights") == [
        ("1@north", "baseline", 73, 60, None, None, None),
        ("2@north", "baseline", 60, 80, None, None, None),
        ("3@north", "baseline", None, 20, None, None, None),
        ("1@north", "short", 40, 30, None, 1 + 2, 0 + 3),
        ("1@north", "long", 20, None, None, 4 + 1, 0 + 1),
        ("2@north", "long", 50, None, None, None, None),
        ("1@south", "baseline", 55.5, None, pytest.approx(0.255), None, None),
        ("2@south", "baseline", 61, None, pytest.approx(1 - 0.081 - 0.069 - 0.123), None, None),
        ("1@south", "short", 30, None, 1, None, None),
    ]
    in_no_window = ("1@north", "39", 273, None, 30)
    assert in_no_window in small.rows(name, "symptoms", "id trial_visit day follow_up pain")
    assert ("2@north", "short", 7, None) in small.rows(
        name, "items", "id visit cpg_disability_1 cpg_disability_2"
    )
    assert small.rows(name, "trials", "trial participants status") == [
        ("north", 3, "included"),
        ("south", 2, "included"),
        ("west", 80, "approached"),
    ]


def test_a_cut_holds_the_values_worked_by_hand(small):
    small.go_live()
    small.do("freeze", "new")
    assert_is_the_small_cut(small, "new")


def test_a_repository_and_cut_of_format_1_still_open(tmp_path):
    stored = Small(shutil.copytree(STORED, tmp_path / "stored"))
    assert_is_the_small_cut(stored, "first")
    assert "intact" in stored.do("status")
    assert "2024-01-15: Corrected to '6' (Trial custodian)" in stored.do("queries", "--all")
    stored.do("verify")
    stored.do("freeze", "second")
    assert_is_the_small_cut(stored, "second")
    stored.go_live()


def test_each_class_has_a_flat_view_and_classes_can_be_added(small):
    small.do("load")
    query = "SELECT live, arm, follow_up, pain, disability FROM symptoms"
    assert small.sql(f"{query} WHERE id = '1@north' AND day = 56") == [
        (0, "exercise", "short", 50, 30)
    ]
    added = "classes:\n  body: {label: Body, attributes: {mass: {unit: kg}}}\n"
    small.edit(SETTINGS, "classes:\n", added)
    small.edit(NORTH, "attributes:\n", "attributes:\n  mass: kg\n")
    small.do("load", "north")
    assert small.sql("SELECT mass FROM body ORDER BY id") == [(63.5,), (80,), (71,)]


def test_the_order_of_rows_changes_nothing(small):
    small.do("load")
    before = small.sql("SELECT * FROM _value")
    for file in small.path.glob("raw/*/*.csv"):
        header, *rows = file.read_text().splitlines()
        file.write_text("\n".join([header, *reversed(rows)]))
    small.do("load")
    assert small.sql("SELECT * FROM _value") == before


def test_a_visit_can_be_put_in_a_window_or_kept_out(small):
    small.edit(NORTH, "13: 13 weeks", "13: {day: 13 weeks, window: none}")
    small.edit(NORTH, "39: 39 weeks, 52: 12 months", "39: {day: 300, window: long}, 52: 500")
    small.go_live()
    small.do("freeze", "new")
    rows = small.rows("new", "visits", "id visit pain gp_visits")
    assert {("1@north", "short", 50, 1), ("1@north", "long", 30, 2 + 4)} <= set(rows)


def test_cases_take_the_first_that_is_true_and_query_a_gap(small):
    cases = "sex: {cases: {female: height < 1.6, male: weight < 75}}"
    small.edit(NORTH, "sex: {column: sex, codes: {F: female, M: male, U: null}}", cases)
    small.do("load", "north")
    assert small.sql("SELECT sex FROM people ORDER BY id") == [("female",), (None,), (None,)]
    assert small.open_queries() == [("2", "", "sex", "")]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (NORTH, "format: 1", "format: 2", "north.yml:1: format: this sapreport reads format 1"),
        (NORTH, "multiply: 10", "multiple: 10", "north.yml:19: attributes.pain.multiple: unknown"),
        (NORTH, "  pain:", "  pian:", "north.yml:19: attributes.pian: 'pian' is not an attribute"),
        (NORTH, "1: exercise", "1: active", "north.yml:12: arm.codes.1: 'active' is not one of"),
        (NORTH, "weight / height", "weight / hieght", "Did you mean 'height'?"),
        (NORTH, "visits: [0, 8]", "visits: [0, 9]", "'9' is not one of its visits"),
        (NORTH, "column: nrs", "column: kg, table: people", "one column cannot hold several"),
        (NORTH, "column: nrs", "column: nsr", "there is no column 'nsr', which the mapping needs"),
        (NORTH, "file: forms.csv", "file: gone.csv", "gone.csv: there is no such file"),
        (NORTH, "  weight: kg", "  age: kg", "the repository stores 'age'"),
        (NORTH, "nights, visits: follow-up", "nights, visits: 52", "give it the same `visits`"),
        (NORTH, "  pain:", "  disability:", "'disability' is scored from items too"),
        (NORTH, '"d{item}"', "d1", "with {item} in it"),
        (NORTH, "0: 0,", "0: {day: 0, window: long},", "a later visit is in an earlier window"),
        ("mappings/south.yml", "(.)(.)(.)(.)(.)", "(.)(....)", "each of the 5 items"),
        (SETTINGS, "bmi: {", "dob: {type: date, ", "repository.yml:16: classes.people.attrib"),
        (SETTINGS, "score: cpg_disability", "score: cpg_disabilty", "Did you mean 'cpg_disab"),
        (SETTINGS, "eq5d3l.utility", "eq5d3l", "'total' is not a score of 'eq5d3l'"),
        (SETTINGS, "of: [exercise, manual]", "of: [exercise, yoga]", "'yoga' is not an arm"),
        (SETTINGS, "day: 12 months", "day: 60", "must start after the window before it ends"),
        (SETTINGS, "  care:", "  visits:", "a sheet of its own called 'visits'"),
        (SETTINGS, "  west:", "  north:", "lists 'north' under `approached`"),
    ],
)
def test_a_mistake_is_reported_with_its_place(small, file, old, new, message):
    small.edit(file, old, new)
    assert message in small.refusal("check")


def test_the_starting_files_are_sound_and_overwrite_nothing(tmp_path):
    new = Small(tmp_path / "new")
    new.do("init")
    assert "There is no mapping yet" in new.refusal("check")
    shutil.copy(new.path / "mappings/_example.yml", new.path / "mappings/first.yml")
    assert "the mapping is sound" in new.do("check")
    new.edit(SETTINGS, "Trial repository", "Ours")
    assert "already has repository.yml" in new.refusal("init")


def test_a_redcap_export_gives_once_measured_values_only_where_its_rows_agree(small):
    (small.path / "raw/east").mkdir()
    (small.path / "raw/east/export.csv").write_text(
        "record_id,redcap_event_name,rx,years,vas\n"
        "1,entry_arm_1,gp,40,50\n1,m3_arm_1,,,30\n"
        "2,entry_arm_1,manual,51,60\n2,m3_arm_1,,15,\n"
    )
    (small.path / "mappings/east.yml").write_text(
        "format: 1\nid: record_id\n"
        "tables: {all: {file: export.csv, redcap: true, visit: redcap_event_name}}\n"
        "visits: {entry_arm_1: 0, m3_arm_1: 91}\narm: rx\nattributes: {age: years, pain: vas}\n"
    )
    small.do("load", "east")
    assert small.open_queries() == [("2", "", "age", "15 / 51")]
    assert small.sql("SELECT id, arm, age FROM people") == [("1@east", "gp", 40)]
    assert small.sql("SELECT pain FROM symptoms ORDER BY id, day") == [(50,), (30,), (60,)]


def test_codes_that_contradict_a_files_labels_are_queried(small):
    frame = pd.DataFrame({"id": [1, 2], "rx": "gp", "gender": [1, 2]})
    (small.path / "raw/east").mkdir()
    labels = {"gender": {1: "Male", 2: "Female"}}
    frame.to_stata(small.path / "raw/east/all.dta", write_index=False, value_labels=labels)
    (small.path / "mappings/east.yml").write_text(
        "format: 1\ntables: {all: all.dta}\narm: rx\n"
        "attributes: {sex: {column: gender, codes: {1: female, 2: male}}}\n"
    )
    small.do("load", "east")
    assert small.open_queries() == [("1", "", "sex", "1"), ("2", "", "sex", "2")]
