"""Displays of several trials, on data small enough to count by hand."""

from itertools import combinations

import pytest

from sapreport.displays.figures import Edge, Node
from sapreport.writers.figures.output import draw
from tests.trials import grid, notes

PLAN = {
    "arms": """{levels: {a: Active, b: Better, c: Control},
        groups: {any: {label: Any, of: [a, b]}}}""",
    "variables": "{trial: {type: text}, sex: {label: Sex, levels: {F: Female, M: Male}}}",
    "visits": None,
    "outcomes": "{y: {label: Score, range: [0, 50]}}",
}
DATA = """\
id,arm,trial,sex,y
1,a,T10,F,
2,b,T10,M,
3,c,T10,F,
4,a,T2,F,10
5,a,T2,M,14
6,c,T2,,20
7,c,T2,F,24
"""
STEPS = """{label: Found, trials: 5, excluded: {label: Refused, trials: 3}},
    {label: Shared, trials: 2, participants: 9,
     excluded: {label: Under age, trials: 0, participants: 2}}"""


@pytest.fixture
def show(trial):
    trial.write("data.csv", DATA)
    return lambda options, mode="final": trial.display(f"trial: trial, {options}", mode, **PLAN)


def test_each_trial_has_rows_for_its_own_arms(show):
    options = "kind: trials, columns: [y, {variable: sex, level: F}]"
    assert grid(show(options)) == [
        ["T2", "4", "4", "17.0 (6.2)", "17.0 (12.0 to 22.0)", "2/3 (66.7)"],
        ["  Active", "2", "2", "12.0 (2.8)", "12.0 (10.0 to 14.0)", "1/2 (50.0)"],
        ["  Control", "2", "2", "22.0 (2.8)", "22.0 (20.0 to 24.0)", "1/1 (100.0)"],
        ["T10", "3", "–", "–", "–", "2/3 (66.7)"],
        ["  Active", "1", "–", "–", "–", "1/1 (100.0)"],
        ["  Better", "1", "–", "–", "–", "0/1 (0.0)"],
        ["  Control", "1", "–", "–", "–", "1/1 (100.0)"],
        ["All participants", "7", "4", "17.0 (6.2)", "17.0 (12.0 to 22.0)", "4/6 (66.7)"],
    ]
    shell = show(options, "shell")
    assert shell.body.header == show(options).body.header
    assert "sample rows" in notes(shell)


def test_a_network_counts_participants_and_trials_at_any_level(show):
    leaves = show("kind: network").body
    assert [node.size for node in leaves.nodes] == [3, 1, 3]
    assert leaves.edges == (Edge(0, 1, "1", 1), Edge(0, 2, "2", 2), Edge(1, 2, "1", 1))
    grouped = show("kind: network, nodes: [any, c], edges: names")
    assert grouped.body.nodes == (Node("Any\n(n=4)", 4), Node("Control\n(n=3)", 3))
    assert grouped.body.edges == (Edge(0, 1, "T2, T10", 2),)
    assert "T2, T10" in [text.get_text() for text in draw(grouped, "").texts]
    assert show("kind: network, nodes: any", "shell").body.nodes == (Node("Any\n(n=..)"),)


@pytest.mark.parametrize("count", [1, 3, 4, 13])
def test_a_networks_labels_do_not_overlap(trial, count):
    levels = ", ".join(f"a{at}: Cognitive therapy {at}" for at in range(count))
    plan = PLAN | {"arms": f"{{levels: {{{levels}}}}}"}
    figure = draw(trial.display("kind: network, trial: trial", "shell", **plan), "")
    boxes = [text.get_window_extent() for text in figure.texts]
    assert len(boxes) >= 2 * count
    assert not any(one.padded(-1).overlaps(other) for one, other in combinations(boxes, 2))


def test_the_flow_ends_with_the_data_and_is_checked_against_them(trial, show):
    flow = show(f"kind: trial_flow, steps: [{STEPS}, Frozen]")
    counts = ["5 trials", "2 trials, 9 participants", "2 trials, 7 participants"]
    assert [box[1].text for box in flow.body.boxes] == counts
    assert not flow.notes
    assert "Refused (3 trials)" in [text.get_text() for text in draw(flow, "").texts]
    wrong = f"{{it: {{title: It, kind: trial_flow, trial: trial, steps: [{STEPS}, Frozen]}}}}"
    run = trial.run(displays=wrong.replace("participants: 9", "participants: 10"), **PLAN)
    message = "has 10 participants and excludes 2, which leaves 8, but the data have 7."
    assert message in notes(run.report.displays[0])
    assert message in str(run.warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            f"kind: trial_flow, steps: [{STEPS}, {{label: Cut, trials: 3}}]",
            "leaves 2, but this is 3",
        ),
        (f"kind: trial_flow, steps: [{STEPS}]", "no stage follows"),
        ("kind: network, trial: trial, nodes: [any, a]", "share an arm"),
        ("kind: trials, trial: y", "'y' is continuous"),
        ("kind: instruments, trial: trial, columns: [[y, sex]]", "needs a `label`"),
        ("kind: mappings, variable: y", "has no `mapping`"),
    ],
)
def test_a_faulty_display_is_reported(trial, options, message):
    assert message in trial.error(displays=f"{{it: {{title: It, {options}}}}}", **PLAN)


def test_summaries_with_no_count_have_it_in_a_footnote(show):
    assert "In all" not in notes(show("kind: trials, columns: y"))
    options = 'kind: trials, columns: {variable: y, label: Score}, cells: {Mean: "{mean}"}'
    assert "In all: Score (n=4)." in notes(show(options))
    assert "In all: Score (n=" in notes(show(options, "shell"))
