import pytest

from tests.trials import DATA, notes

MMRM = "{m: {method: mmrm, outcomes: y}}"
ANCOVA = "{m: {method: ancova, outcomes: y}}"
SCREENED = """{participants: {file: data.csv}, screening: {file: log.csv, id: id,
    reasons: {unfit: Not eligible, no: Declined, other: Other reasons}}}"""
LOG = "id,reason\n" + "".join(f"{n},\n" for n in range(1, 13)) + "s1,unfit\ns2,no\ns3,unfit\n"


def texts(box):
    return ["  " * line.indent + line.text for line in box]


def column(display, arm):
    return [text for stage in display.body.stages for text in texts(stage.boxes[arm])]


def test_a_whole_consort_diagram(trial):
    extra = {"id": "got,stopped,why", "2": "Yes,harm,", "3": "Yes,,moved", "6": "No,,", "5": ",,"}
    rows = [f"{row},{extra.get(row.split(',')[0], 'Yes,,')}" for row in DATA.splitlines()]
    trial.write("data.csv", "\n".join(rows))
    trial.write("log.csv", LOG)
    display = trial.display(
        "kind: consort, not_received: {variable: got, levels: No}, "
        "discontinued: stopped, lost: why",
        data=SCREENED,
        variables="{got: {levels: [Yes, No]}, stopped: {levels: [harm, choice]}, "
        "why: {levels: [moved]}}",
        analyses=MMRM,
    )
    assert texts(display.body.assessed) == ["Assessed for eligibility (n=15)"]
    assert texts(display.body.excluded) == [
        "Excluded (n=3)",
        "  Not eligible (n=2)",
        "  Declined (n=1)",
        "  Other reasons (n=0)",
    ]
    assert texts(display.body.randomised) == ["Randomised (n=12)"]
    assert column(display, 0) == [
        "Allocated to Active (n=6)",
        "Received allocated intervention (n=4)",
        "Did not receive allocated intervention (n=1)",
        "Not known (n=1)",
        "Discontinued intervention (n=1)",
        "  harm (n=1)",
        "  choice (n=0)",
        "Followed up at Month 1 (n=5)",
        "Not followed up (n=1)",
        "Followed up at Month 2 (n=4)",
        "Lost to follow-up (n=2)",
        "  moved (n=1)",
        "  No reason recorded (n=1)",
        "Included in analysis of Score (n=5)",  # with participant 2, who stopped treatment
        "Excluded, with no outcome at any follow-up (n=1)",
    ]


def test_a_regression_analyses_only_those_seen_at_the_primary_visit(trial):
    display = trial.display(
        "kind: consort",
        populations="{young: age < 50}",
        analyses="{m: {method: ancova, outcomes: y, population: young}}",
    )
    assert column(display, 0)[-4:] == [
        "Included in analysis of Score at Month 2 (n=3)",
        "Excluded from analysis (n=3)",
        "  No outcome at Month 2 (n=1)",
        "  Not in the analysis population (n=2)",
    ]


def test_a_single_arm_needs_no_analysis(trial):
    trial.write("data.csv", DATA.replace(",c,", ",a,"))
    display = trial.display("kind: consort, visits: v2", arms="{levels: [a]}")
    assert column(display, 0)[1:] == ["Followed up at Month 2 (n=9)", "Lost to follow-up (n=3)"]


@pytest.mark.parametrize(
    ("log", "message"),
    [
        (LOG + "s4,\n", "16 were assessed and 3 excluded, which leaves 13, but data.csv has 12"),
        (LOG.replace("12,\n", "12,no\ns4,\n"), "was excluded, but is also in the participants"),
    ],
)
def test_a_screening_log_must_add_up(trial, log, message):
    trial.write("log.csv", log)
    assert message in trial.error(data=SCREENED)


@pytest.mark.parametrize(
    ("better", "favours"),
    [
        (", better: lower", ("Favours Active", "Favours Control")),
        (", better: higher", ("Favours Control", "Favours Active")),
        ("", None),
    ],
)
def test_a_forest_plot_favours_by_the_direction_of_benefit(trial, better, favours):
    outcomes = f"{{y: {{label: Score{better}}}}}"
    [panel] = trial.display(
        "kind: forest, analysis: m", analyses=ANCOVA, outcomes=outcomes
    ).body.panels
    row = panel.rows[1]
    assert panel.favours == favours
    assert (row.label, row.before, row.after) == ("Month 1", ("5", "6"), ("−4.9 (−10.1 to 0.2)",))
    assert row.point.value == pytest.approx(18.4 - 140 / 6)


def test_a_forest_plot_names_each_comparison_of_three_arms(trial):
    options, arms = "kind: forest, analysis: m", "{levels: [a, b, c]}"
    display = trial.display(options, analyses=ANCOVA, arms=arms)
    assert [panel.favours[1] for panel in display.body.panels] == [
        "Favours b",
        "Favours c",
        "Favours c",
    ]
    assert display.body.panels[0].rows[-1].after == ("NE†",)
    assert "†NE, not estimable: nobody in b has this outcome at Month 2." in notes(display)


def test_means_have_t_intervals_and_sit_at_their_days(trial):
    visits = "{v0: {baseline: true}, v1: {day: 30}, v2: {day: 90}}"
    chart = trial.display("kind: means, outcome: y", visits=visits).body
    point, margin = chart.series[0].points[1], 2.776445105 * (37.2 / 4 / 5) ** 0.5
    assert [position for position, _ in chart.ticks] == [0, 30, 90]
    assert (point.low, point.value, point.high) == pytest.approx(
        (18.4 - margin, 18.4, 18.4 + margin)
    )


def test_differences_plot_the_effects(trial):
    [series] = trial.display("kind: differences, analysis: m", analyses=ANCOVA).body.series
    assert series.label == "Active vs Control"
    assert [point.value for point in series.points] == pytest.approx([18.4 - 140 / 6, 14.75 - 23.2])


def test_bars_stack_percentages(trial):
    [(_, bars)] = trial.display("kind: bars, variable: sex").body.clusters
    assert (bars[0].label, bars[0].heights) == ("Active\n(n=5)", (80, 20))
    assert bars[1].texts == ("33", "67")


def test_a_forest_plot_keeps_arms_labels_as_typed(trial):
    arms = "{levels: {a: iCBT, c: usual care}}"
    [panel] = trial.display("kind: forest, analysis: m", analyses=ANCOVA, arms=arms).body.panels
    assert panel.before == ("iCBT\nn", "usual care\nn")


def test_a_graph_names_the_population_to_which_its_measure_applies(trial):
    sections = {
        "populations": "{older: {label: those over 40, where: age > 40}}",
        "variables": "{age: , sex: {levels: [F, M], population: older}}",
        "outcomes": "{y: {population: older}}",
    }
    bars = trial.display("kind: bars, variable: sex, denominator: column", **sections)
    assert "everyone in the arm to whom the measure applies" in notes(bars)
    for display in (bars, trial.display("kind: means, outcome: y", **sections)):
        assert "Population: those over 40." in notes(display)
