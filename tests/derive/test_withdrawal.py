import pytest

from sapreport.analyses.recruitment import Randomised
from sapreport.pipeline import read_inputs
from sapreport.results import Results
from sapreport.simulation.files import write_simulated
from tests.trials import DATA, grid, notes, value

HEADER, *ROWS = DATA.splitlines()
GONE = {"2": "Yes", "3": "Yes", "10": "Yes", "4": "", "7": ""}
SECTIONS = {
    "data": "{participants: {file: data.csv}, log: {file: log.csv, time: at}}",
    "variables": """{age: {}, sex: {levels: [F, M]}, day: {type: date}, count: {events: log},
        gone: {levels: [No, Yes]}}""",
    "substudies": "{s: {label: S, file: s.csv, arms: {levels: [x, y]}}}",
    "analyses": "{main: {method: ancova, outcomes: y, adjust: [baseline, age]}}",
    "withdrawn": "{where: gone}",
}
RECRUITMENT = {"recruitment": "{variable: day, target: 12}"}


def write(trial, without=()):
    rows = {row.split(",")[0]: row for row in ROWS}
    files = {
        "data.csv": [HEADER + ",day,gone"]
        + [f"{row},2020-01-{id_:0>2},{GONE.get(id_, 'No')}" for id_, row in rows.items()],
        "log.csv": ["id,at", *(f"{id_},2020-02-01" for id_ in (2, 9, 10, 9, 1))],
        "s.csv": ["id,arm", "0,x", "1,y", "10,x", *(f"{id_},x" for id_ in range(3, 9)), "9,y"],
    }
    for name, lines in files.items():
        trial.write(name, "\n".join(line for line in lines if line.split(",")[0] not in without))


def test_results_are_those_of_files_that_never_held_them(trial):
    def numbers(**changes):
        frame = trial.run(**SECTIONS | changes).results.to_frame()
        return frame[frame["analysis"] != "n"].reset_index(drop=True)

    write(trial)
    withdrawn = numbers()
    write(trial, without=("2", "3", "10"))
    assert withdrawn.equals(numbers(withdrawn=None))


def test_events_and_substudies_follow_those_who_stay(trial):
    write(trial)
    data = trial.data(**SECTIONS)
    assert data.raw.ids == ("1", "11", "12", "4", "5", "6", "7", "8", "9")
    assert list(data.values("count")) == [1, 0, 0, 0, 0, 0, 0, 0, 2]
    members = data.raw.substudies["s"]
    assert list(members.participant) == [-1, 0, 3, 4, 5, 6, 7, 8]
    assert "".join(members.arm) == "xyxxxxxy"
    counts = Results(Randomised().run(data, Results(())))
    for count, expected in (("randomised", [6, 6, 12]), ("withdrawn", [2, 1, 3])):
        keys = [Randomised.key(count, arm) for arm in ("a", "c", "")]
        assert [counts.at(key)["n"].value for key in keys] == expected


def test_the_diagram_counts_them_as_allocated_and_leaving(trial):
    write(trial)
    run = trial.run(displays="{flow: {kind: consort, title: Flow}}", **SECTIONS)
    [display] = run.report.displays
    assert [line.text for line in display.body.randomised] == ["Randomised (n=12)"]
    assert [line.text for stage in display.body.stages for line in stage.boxes[0]] == [
        "Allocated to Active (n=6)",
        "Withdrew consent to use of data (n=2)",
        "Followed up at Month 1 (n=3)",
        "Not followed up (n=1)",
        "Followed up at Month 2 (n=3)",
        "Lost to follow-up (n=1)",
        "Included in analysis of Score at Month 2 (n=3)",
        "Excluded, with no outcome at Month 2 (n=1)",
    ]
    assert "all those allocated" not in notes(display)


def test_recruitment_still_counts_them(trial):
    write(trial)
    run = trial.run(displays="{r: {kind: recruitment, title: R}}", **SECTIONS, **RECRUITMENT)
    assert grid(run.report.displays[0])[0][-2:] == ["12", "12"]
    assert value(run, "days", "recruitment") == 12
    assert not any("fell short" in warning for warning in run.warnings)
    assert any("Of the 12 randomised, 3 withdrew" in warning for warning in run.warnings)


@pytest.mark.parametrize(
    ("where", "words"),
    [("gon", "Did you mean 'gone'"), ("recorded(day)", "everyone meets"), ("age", "condition")],
)
def test_mistakes(trial, where, words):
    write(trial)
    assert words in trial.error(**SECTIONS | {"withdrawn": where})


@pytest.mark.parametrize(
    ("where", "settings", "expected"),
    [
        ("gone", "{}", 20),
        ("recorded(left)", "{}", 20),
        ("derived", "{}", 20),
        ("gone", "{gone: {shares: {Yes: 0.2}, missing: 0}}", pytest.approx(400, abs=55)),
    ],
)
def test_few_withdraw_in_a_simulation_unless_the_plan_says(trial, where, settings, expected):
    plan = trial.plan(
        variables="{gone: {levels: [No, Yes]}, left: {type: date}, derived: {when: gone}}",
        withdrawn=where,
        simulation=f"{{participants: 2000, variables: {settings}}}",
    )
    write_simulated(plan, trial.folder / "out", 1)
    data = read_inputs(plan, trial.folder / "out").data
    assert (data.randomised, data.randomised - data.size) == (2000, expected)
