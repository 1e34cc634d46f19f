from math import nan

import pytest

from sapreport.pipeline import read_inputs
from sapreport.simulation.files import write_simulated
from tests.trials import notes

BANDED = """\
state,female_18_34,female_35_plus,male_35_plus,male_18_34
11111,0.91,0.92,0.94,0.93
12345,0.11,0.12,-0.14,0.13
"""
PLAIN = "state;utility\n11111;1\n12345;-0,25\n"
BY_AGE_AND_SEX = ", age: age, sex: {variable: sex, male: M, female: F}"


def sections(keys=BY_AGE_AND_SEX, file="map.csv"):
    return {
        "visits": None,
        "variables": "{age: {}, sex: {levels: [F, M, X]}}",
        "questionnaires": "{eq: {instrument: eq5d5l, column: '{item}'}}",
        "outcomes": f"{{u: {{utility: {{questionnaire: eq, file: '{file}'{keys}}}}}}}",
    }


def write(trial, table, *people):
    rows = [
        f"{at:02},{'ac'[at % 2]},{','.join(state)},{sex},{age}\n"
        for at, (state, sex, age) in enumerate(people)
    ]
    header = "id,arm,mobility,self_care,usual_activities,pain,anxiety,sex,age\n"
    trial.write("data.csv", header + "".join(rows))
    trial.write("map.csv", table)


def test_by_age_and_sex(trial):
    cases = {
        ("11111", "F", 18): 0.91,
        ("11111", "F", 34.9): 0.91,
        ("11111", "F", 35): 0.92,
        ("12345", "M", 20): 0.13,
        ("12345", "M", 99): -0.14,
        ("12345", "X", 40): -0.01,
        ("11111", "", 30): 0.92,
        ("11111", "M", ""): nan,
        ("11.11", "M", 30): nan,
        (".....", "M", 17): nan,
    }
    write(trial, BANDED, *cases)
    inputs = read_inputs(trial.plan(**sections()), None)
    assert list(inputs.data.values("u")) == pytest.approx(list(cases.values()), nan_ok=True)
    assert "map.csv" in inputs.hashes
    assert [query.partition(" with")[0] for query in inputs.queries] == [
        "'u' is missing for 1 participant",
        "'u' is the mean of the male and female values for 1 participant",
    ]


def test_a_plain_value_set_needs_no_age(trial):
    write(trial, PLAIN, ("12345", "", ""), ("11111", "F", 5))
    assert list(trial.data(**sections("")).values("u")) == [-0.25, 1]


@pytest.mark.parametrize(
    ("table", "person", "words"),
    [
        (BANDED, ("11111", "F", 17.9), "participant 00: 'age' is 17.9, below the lowest age, 18"),
        (BANDED.replace("plus", "64"), ("11111", "F", 65), "above the highest, 64"),
        (BANDED, ("11112", "F", 30), "the state 11112 of 'eq' is not in map.csv"),
        (BANDED + "11111,1,1,1,1", None, "row 4, column state: '11111' is also in row 2"),
        (BANDED + "11116,1,1,1,1", None, "'11116' is not a state"),
        (BANDED.replace("0.12", "NA"), None, "row 3, column female_35_plus: 'NA' is not a number"),
        (BANDED.replace("35_", "36_"), None, "leave a gap"),
        (BANDED.replace(",male_18", ",male_16"), None, "different age bands"),
        (PLAIN, None, "no columns by sex and age"),
    ],
)
def test_faults_in_the_data(trial, table, person, words):
    write(trial, table, person or ("11111", "F", 30))
    assert words in trial.error(**sections())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (sections(""), "Give the plan's `utility` an `age`"),
        (sections(", age: age"), "go together"),
        (sections(BY_AGE_AND_SEX.replace("male: M", "male: 1")), "'1' is not a level"),
        (sections(BY_AGE_AND_SEX.replace("male: M", "male: F")), "both male and female"),
        (sections(BY_AGE_AND_SEX.replace("age: age", "age: u")), "derived from itself"),
        (sections(file="data.csv"), "holds a table of data"),
        (sections() | {"questionnaires": "{eq: {instrument: hads}}"}, "a digit from 1 to 9"),
        (sections() | {"questionnaires": "{eq: {instrument: nothing}}"}, "'nothing'"),
    ],
)
def test_mistakes_in_the_plan(trial, changes, words):
    write(trial, BANDED, ("11111", "F", 30))
    assert words in trial.error(**changes)


def test_each_display_that_uses_a_stand_in_says_so(trial):
    changes = sections() | {
        "variables": "{age: {}, sex: {levels: [F, M]}, twice: {expr: 2 * u}}",
        "analyses": "{main: {method: ancova, outcomes: u}}",
        "displays": """{a: {kind: summary, title: A, rows: twice},
            b: {kind: summary, title: B, rows: age}, c: {kind: effects, title: C, analysis: main},
            d: {kind: dictionary, title: D}}""",
    }
    run = trial.run("simulated", **changes)
    assert ["synthetic" in notes(each) for each in run.report.displays[:3]] == [True, False, True]
    assert any("synthetic stand-in for map.csv" in warning for warning in run.warnings)


@pytest.mark.parametrize("keys", ["", BY_AGE_AND_SEX])
def test_real_data_with_a_stand_in_are_refused_even_without_its_mark(trial, keys):
    write_simulated(trial.plan(**sections(keys)), trial.folder / "out", 1)
    marked = (trial.folder / "out" / "map.csv").read_text()
    unmarked = "\n".join(line.rpartition(",")[0] for line in marked.splitlines())
    for table in (marked.replace("0.977", "1"), unmarked):
        write(trial, table, ("11111", "F", 30))
        assert "synthetic stand-in" in trial.error(**sections(keys))


def test_simulation_keeps_a_real_value_set(trial):
    (trial.folder / "data.csv").unlink()
    trial.write("map.csv", BANDED)
    written = write_simulated(trial.plan(**sections()), trial.folder, 1)
    assert [path.name for path in written] == ["data.csv"]
    assert (trial.folder / "map.csv").read_text() == BANDED


def test_a_planted_utility_comes_back(trial):
    settings = "{participants: 3000, variables: {u: {mean: 0.5, sd: 0.2, effects: {a: 0.1}}}}"
    plan = trial.plan(simulation=settings, **sections())
    write_simulated(plan, trial.folder / "out", 1)
    data = read_inputs(plan, trial.folder / "out").data
    by_arm = data.column("u").groupby(data.arm)
    assert [*by_arm.mean(), *by_arm.std()] == pytest.approx([0.6, 0.5, 0.2, 0.2], abs=0.02)
