"""Subgroup and economic rules, from a plan to their displays."""

from itertools import product

import pytest

from sapreport.displays.texts import texts
from sapreport.writers.figures.output import draw
from tests.trials import grid, header, notes, value

QUICK = "permutations: 99, folds: 5"
PLAN = {
    "visits": "{v0: {baseline: true}, v1: {label: Year 1, day: 365}}",
    "variables": """{age: "Age, years", work: {label: Work, levels: [Desk, Manual, None]},
        study: {type: text}, care: {visits: follow-up}}""",
    "outcomes": "{y: {label: Score, range: [0, 50], better: lower}}",
}
ECONOMIC = PLAN | {
    "arms": "{levels: {c: Usual care, a: Exercise, b: Therapy}}",
    "outcomes": """{u: {range: [0, 1]}, q: {qalys: u}, cost: {total_cost: {of: care}},
        nmb: {net_benefit: {cost: cost, qalys: q}}}""",
}
WORK = ("Desk", "Manual", "None")


def write(trial, effect=lambda age, work: -6 * (age <= 40 and work != "Manual"), backwards=False):
    """A balanced design in two studies, the second of which did not ask about work."""
    rows = []
    cells = product("ST", (30, 40, 50, 60), WORK, "ac", (-1, 0, 1))
    for at, (study, age, work, arm, noise) in enumerate(cells):
        y = 20 + noise + (arm == "a") * (-1 + effect(age, work if study == "S" else "Desk"))
        rows.append(f"{at},{arm},{study},{age},{work * (study == 'S')},20,{y},0\n")
    body = "".join(rows[::-1] if backwards else rows)
    trial.write("data.csv", "id,arm,study,age,work,y_v0,y_v1,care_v1\n" + body)


def rules(options="candidates: [age, work]", before=""):
    own = f"method: subgroup_rules, outcomes: y, trial: study, min_sizes: 0.05, {QUICK}, {options}"
    return {**PLAN, "analyses": f"{{{before} r: {{{own}}}}}"}


def test_a_rule_in_results_and_words(trial):
    write(trial)
    run = trial.run(**rules(), displays="{t: {kind: subgroup_rules, title: T, analysis: r}}")
    key = ("r", "y", "v1", "a vs c")
    assert value(run, "up_to", *key, "age", "peeling 5") == 40
    assert [value(run, "included", *key, "work", f"peeling 5: {w}") for w in WORK] == [1, 0, 1]
    rows = grid(run.report.displays[0])
    assert rows[2] == rows[4]
    assert rows[1][0].endswith("%: Age (years) 40 or under; and Work: Desk or None (or unknown)")
    assert [cell.strip() for cell in rows[2][:3]] == ["n=60 (41.7%)", "−7.0", "−1.0"]
    assert rows[2][-4:] == ["5", "100", "0.010", "Supported"]
    assert "Unknown values: Work (72)." in notes(run.report.displays[0])
    write(trial, backwards=True)
    again = trial.run(**rules(), displays="{t: {kind: subgroup_rules, title: T, analysis: r}}")
    assert grid(again.report.displays[0]) == rows


def test_ordered_levels_stay_in_runs(trial):
    write(trial, lambda age, work: -6 * (work != "Manual"))
    options = "kind: subgroup_rules, analysis: r"
    rows = grid(trial.display(options, **rules("candidates: work, ordered: work")))
    assert not any("Desk or None" in row[0] for row in rows)


def test_a_rule_that_does_not_pass_is_unsupported(trial):
    write(trial, lambda age, work: -0.1 * (age == 30))
    rows = grid(trial.display("kind: subgroup_rules, analysis: r", **rules()))
    assert rows[2][-1] == rows[4][-1] == "Unsupported"


def test_having_been_measured_is_no_rule(trial):
    # Exercise costs 600 more than usual care for those whose work is known, and 600 less otherwise.
    rows = [
        f"{at},{arm},S,40,{work},0.5,0.5,{1000 + noise + (arm == 'a') * (600 if work else -600)}\n"
        for at, (work, arm, noise) in enumerate(product([*WORK, "", ""], "ac", range(10)))
    ]
    trial.write("data.csv", "id,arm,study,age,work,u_v0,u_v1,care_v1\n" + "".join(rows))
    table = trial.display("kind: economic_rules, analysis: r", **allocation("treatments: [c, a]"))
    assert not any(all(work in row[0] for work in WORK) for row in grid(table))


def test_a_screen_narrows_the_search(trial):
    write(trial, lambda age, work: -6 * (age <= 40))
    screen = "s: {method: moderators, outcomes: y, trial: study, candidates: [age, work]},"
    display = trial.display("kind: subgroup_rules, analysis: r", **rules("screen: s", screen))
    assert "Variables searched: Age, years." in notes(display)
    assert "folds search all the screen’s candidates" in notes(display)
    assert grid(display)[1][0].endswith("%: Age (years) 40 or under")


def test_shells_have_samples_and_figures_draw(trial):
    write(trial)
    kinds = ("subgroup_rules", "peeling", "tree")
    displays = "{" + ", ".join(f"{k}: {{kind: {k}, title: T, analysis: r}}" for k in kinds) + "}"
    shell, final = (
        trial.run(mode, **rules(), displays=displays).report.displays for mode in ("shell", "final")
    )
    assert header(shell[0]) == header(final[0])
    assert len(grid(shell[0])) == len(grid(final[0]))
    assert all("samples" in notes(each) for each in shell)
    assert pytest.approx((100 * 84 / 144, -7)) in final[1].body.curves[0].points
    leaf = final[2].body.branches[0].branches[0]
    assert leaf.shaded
    assert list(texts(leaf.box))[1:] == ["n=60 (41.7%)", "Difference −7.0"]
    assert "Difference −7.0" in [text.get_text() for text in draw(final[2], "").texts]


@pytest.mark.parametrize("people", [0, 2, 4, 12])
def test_very_few_people_in_one_trial(trial, people):
    rows = trial.folder.joinpath("data.csv").read_text().splitlines(keepends=True)
    trial.write("data.csv", "".join(rows[: 2 + people // 2] + rows[13 - people // 2 :][1:]))
    own = f"method: subgroup_rules, outcomes: y, visits: v1, candidates: [age, sex], {QUICK}"
    kinds = ("subgroup_rules", "peeling", "tree")
    displays = "{" + ", ".join(f"{k}: {{kind: {k}, title: T, analysis: r}}" for k in kinds) + "}"
    run = trial.run(analyses=f"{{r: {{{own}, adjust: baseline}}}}", displays=displays)
    assert {row[-1] for row in grid(run.report.displays[0])[2::2]} == {"Unsupported"}


def allocation(options="treatments: [c, a, b]", parent=""):
    own = f"method: economic_rules, analysis: e, candidates: [work], {QUICK}, {options}"
    parent = f"method: cost_effectiveness, outcomes: nmb, {parent}"
    return ECONOMIC | {"analyses": f"{{e: {{{parent}}}, r: {{{own}}}}}"}


def test_an_economic_rule_by_hand(trial):
    # Each kind of work has its own cheapest treatment: a mean of 100, against 700 / 3 on b for all.
    costs = {"Desk": (100, 400, 300), "Manual": (500, 100, 300), "None": (500, 400, 100)}
    rows = [
        f"{at},{'cab'[arm]},S,40,{work},0.5,0.5,{costs[work][arm] + noise}\n"
        for at, (work, arm, noise, _) in enumerate(product(WORK, range(3), (-9, 9), range(5)))
    ]
    trial.write("data.csv", "id,arm,study,age,work,u_v0,u_v1,care_v1\n" + "".join(rows))
    display = trial.display("kind: economic_rules, analysis: r", **allocation())
    found = [[cell.strip() for cell in row] for row in grid(display)]
    assert [row[:2] for row in found[1:4]] == [
        ["Everyone starts on Exercise", "90"],
        ["From Exercise to Usual care if Work: Desk", "30"],
        ["From Exercise to Therapy if Work: None", "30"],
    ]
    assert found[7][0] == "Against the best single treatment, Therapy"
    assert found[7][2] == found[-1][2] == "133"
    assert found[7][-2:] == ["0.010", "Supported"]
    assert found[9][0].startswith("Everyone has")
    assert found[9][-1] == "No rule"
    assert "the same in every order of comparison (6)" in notes(display)
    shell = trial.display("kind: economic_rules, analysis: r", "shell", **allocation())
    assert header(shell) == header(display)
    assert "samples" in notes(shell)
    trial.write("data.csv", "id,arm,study,age,work,u_v0,u_v1,care_v1\n" + "".join(rows[:20]))
    display = trial.display("kind: economic_rules, analysis: r", **allocation())
    assert "nobody analysed had one of the treatments" in notes(display)


@pytest.mark.parametrize(
    ("work", "cost"), [("", "{}"), ("Desk", "{}"), ("Desk", "5"), ("Desk", "")]
)
def test_nothing_to_search(trial, work, cost):
    rows = (
        f"{at},{'ac'[at % 2]},S,40,{work},0.5,0.5,{cost.format(at)},9,{at}\n" for at in range(20)
    )
    trial.write("data.csv", "id,arm,study,age,work,u_v0,u_v1,care_v1,y_v0,y_v1\n" + "".join(rows))
    table = trial.display("kind: economic_rules, analysis: r", **allocation("treatments: [c, a]"))
    assert grid(table)[1][-1] == ("No rule" if cost else "Unsupported")
    table = trial.display("kind: subgroup_rules, analysis: r", **rules())
    assert grid(table)[1][0].endswith(": no rule")
    assert [cell.strip() for cell in grid(table)[2][:2]] == ["NE", "NE"]


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        (rules(""), "Add `candidates` or a `screen`"),
        (rules("candidates: study"), "Remove the trial here"),
        (rules("candidates: age, ordered: age"), "not a categorical candidate"),
        (rules("screen: r"), "not a `moderators` analysis"),
        (rules("candidates: age, alpha: 0.01"), "too few to be sure"),
        (rules() | {"outcomes": "{y: Score}"}, "benefit needs a direction"),
        (allocation("treatments: [c, a], adjust: age"), "settle this"),
        (allocation("treatments: [c, x]"), "not an arm or a group"),
        (allocation(parent="impute: matching, by_arm: true"), "without `by_arm`"),
    ],
)
def test_mistakes(trial, sections, message):
    assert message in trial.error(**sections)


def test_an_economic_rules_footnotes_say_what_was_searched(trial):
    rows = (
        f"{at},{'ac'[at % 2]},S,{30 + at},,0.5,{0.3 + at % 7 / 10},{at % 9 or ''}\n"
        for at in range(40)
    )
    trial.write("data.csv", "id,arm,study,age,work,u_v0,u_v1,care_v1\n" + "".join(rows))
    plan = allocation("treatments: [c, a]", "impute: matching, imputations: 3")
    plan["analyses"] = plan["analyses"].replace("[work]", "[age, work]")
    said = notes(trial.display("kind: economic_rules, analysis: r", **plan))
    assert "searched: Age, years. Not searched, as nobody analysed has a value: Work." in said
    assert "mean over the imputations" in said
    assert "Rubin" not in said
    assert "screen" not in said
