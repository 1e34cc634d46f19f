"""Queries, their log and their resolutions."""

from datetime import date

import pytest

from sapreport.fingerprints import file_hash

PEOPLE, FORMS = "raw/north/people.csv", "raw/north/forms.csv"


@pytest.mark.parametrize(
    ("file", "old", "new", "subjects"),
    [
        (PEOPLE, ",F,", ",X,", [("1", "", "sex", "X")]),
        (PEOPLE, "1,1,17", "1,,17", [("1", "", "arm", "")]),
        (PEOPLE, "17/03/1961", "31/02/1961", [("1", "", "born", "(withheld)")]),
        (PEOPLE, "01/06/2011", "01/06/2911", [("1", "", "randomised", "(withheld)")]),
        (PEOPLE, "17/03/1961", "17/03/2001", [("1", "", "age", "10")]),
        (PEOPLE, "62.5", "0", [("1", "", "bmi", "")]),
        (FORMS, "1,13,4,", "1,13,11,", [("1", "13", "pain", "11")]),
        (FORMS, "1,13,4,", "1,13,a lot,", [("1", "13", "pain", "a lot")]),
        (FORMS, "7.3,6,", "7.3,6.5,", [("1", "0", "cpg_disability_1", "6.5")]),
        (FORMS, "1,39,", "1,40,", [("1", "", "forms.5.visit", "40")]),
        (FORMS, "1,39,", "01,39,", [("01", "", "forms.5.id", "01")]),
        (FORMS, "1,39,", "1,13,", [("1", "", f"forms.{row}.visit", "13") for row in (4, 5)]),
    ],
)
def test_a_bad_value_is_a_query_that_keeps_the_trial_from_going_live(
    small, file, old, new, subjects
):
    small.edit(file, old, new)
    small.do("load", "north")
    assert sorted(small.open_queries()) == subjects
    small.do("verify")
    assert "blocking quer" in small.refusal("promote")


def test_a_correction_survives_reloading_and_leaves_the_source_alone(small):
    small.edit(FORMS, "1,13,4,", "1,13,45,")
    source = file_hash(small.path / FORMS)
    small.do("load", "north")
    small.sql("UPDATE _query SET raised = '2020-02-03' WHERE state = 'open'")
    small.do("load", "north")
    assert small.open_queries("number, raised") == [(2, "2020-02-03")]
    small.resolve("--correct", "4.5", "--by", "Custodian")
    entry = "SELECT raised, closed, action, value, decided_by FROM _query WHERE found = '45'"
    for _ in range(2):
        small.go_live()
        assert small.sql("SELECT pain FROM symptoms WHERE id = '1@north' AND day = 91") == [(45,)]
        assert small.sql(entry) == [
            ("2020-02-03", str(date.today()), "correct", "4.5", "Custodian")
        ]
        (small.path / "repository.sqlite").unlink()
    assert file_hash(small.path / FORMS) == source


def test_an_answer_that_does_not_settle_a_query_is_not_recorded(small):
    small.edit(FORMS, "1,13,4,", "1,13,45,")
    small.do("load", "north")
    before = (small.path / "resolutions/north.yml").read_text()
    for how in (["--confirm"], ["--correct", "44"]):
        assert "does not settle query 2" in small.refusal("resolve", 2, *how, "--reason", "Asked")
    assert "does not exist" in small.refusal("resolve", 9, "--missing", "--reason", "Asked")
    assert (small.path / "resolutions/north.yml").read_text() == before
    small.resolve("--missing")
    assert small.sql("SELECT pain FROM symptoms WHERE id = '1@north' AND day = 91") == []


def test_an_unusual_value_is_kept_and_can_be_confirmed(small):
    small.go_live()
    assert "above the highest usual value, 90" in small.do("queries", "south")
    small.do("resolve", 2, "--confirm", "--reason", 'Born in 1918: "quite sure"')
    assert small.do("queries") == "There are no open queries.\n"
    assert small.sql("SELECT age, live FROM people WHERE id = '2@south'") == [(93, 0)]


def test_a_resolution_stops_applying_when_the_source_has_another_value(small):
    small.do("load", "north")
    small.edit(FORMS, "2,0,60,", "2,0,7,")
    assert "is not applied" in small.do("load", "north")
    assert small.sql("SELECT pain FROM symptoms WHERE id = '2@north' AND day = 0") == [(70,)]
    assert small.sql("SELECT state, action FROM _query") == [("lapsed", "correct")]


def test_rows_can_be_moved_or_left_out(small):
    small.edit(FORMS, "1,39,", "1,13,")
    small.edit(PEOPLE, "3,1,02", "3,,02")
    small.do("load", "north")
    numbers = dict(small.open_queries("variable, number"))
    small.do("resolve", numbers["forms.5.visit"], "--correct", 39, "--reason", "Asked")
    small.do("resolve", numbers["arm"], "--missing", "--reason", "Never randomised")
    assert small.open_queries() == []
    pains = small.sql("SELECT day, pain FROM symptoms WHERE id = '1@north' AND day > 90 ORDER BY 1")
    assert pains == [(91, 40), (273, 30), (365, 20)]
    assert small.sql("SELECT DISTINCT participant FROM _value ORDER BY 1") == [("1",), ("2",)]


def test_no_date_of_birth_reaches_the_repository_even_through_a_query(small):
    small.edit(PEOPLE, "17/03/1961", "17/03/2016")
    small.do("load", "north")
    numbers = dict(small.open_queries("variable, number"))
    assert numbers.keys() == {"randomised", "age"}
    small.edit(PEOPLE, "17/03/2016", "17/13/1961")
    small.do("load", "north")
    small.resolve("--correct", "17/03/1961")
    small.go_live()
    small.do("freeze", "new")
    assert small.rows("new", "participants", "age")[0] == (50,)
    for file in ("repository.sqlite", "cuts/new.sqlite"):
        content = (small.path / file).read_bytes()
        assert not [text for text in (b"/1961", b"1961-", b"/2016", b"/2011") if text in content]
