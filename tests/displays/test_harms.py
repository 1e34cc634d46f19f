"""Every expected count was made by hand from `LOG`. Participants 1 to 6 are Active."""

import pytest

from sapreport.results import Key
from tests.trials import DATA, grid, header, notes

LOG = """\
id,onset,term,organ,serious,why,related
1,2020-02-01,Headache,nerve,No,,
1,2020-02-02,headache,nerve,No,,
1,2020-02-03,HEAD  ACHE,nerve,Yes,stay,Yes
1,2020-02-04,Nausea,gut,Yes,stay,No
2,,Nausea,gut,No,,
7,2020-02-06,nausea,gut,Yes,,No
8,2020-02-07,,,No,,
9,2020-02-08,Cramp,gut,No,,
"""
COLUMNS = """{term: {type: text}, organ: {levels: {gut: Gut, nerve: Nerves, skin: Skin}},
    serious: {levels: [Yes, No]}, related: {levels: [Yes, No]}, days: ,
    why: {label: Reason, levels: {life: Life-threatening, stay: Hospital stay}}}"""
ONE_COLUMN = 'cells: {n (%): "{n} ({percent})"}'


def sections(log=""):
    return {
        "data": f"""{{participants: {{file: data.csv}},
            aes: {{file: aes.csv, time: onset, columns: {COLUMNS}, {log}}}}}""",
        "populations": "{women: 'sex == \"F\"', nobody: age > 90}",
    }


def write(trial, text=LOG):
    first, *rows = text.splitlines()
    trial.write("aes.csv", "\n".join([f"{first},days", *(f"{row}," for row in rows)]))


def table(trial, options, mode="final", text=LOG, log="", **more):
    write(trial, text)
    return trial.display(f"kind: harms, table: aes, {options}", mode, **sections(log), **more)


def error(trial, options, log=""):
    write(trial)
    return trial.error(displays=f"{{it: {{kind: harms, title: It, {options}}}}}", **sections(log))


def test_events_and_people_are_counted_separately(trial):
    shown = table(trial, "total: true, rows: [{label: Any}, {label: Serious, where: serious}]")
    assert header(shown) == [
        ["Active\n(n=6)", "Control\n(n=6)", "Total\n(n=12)"],
        ["Events", "Participants, n (%)"] * 3,
    ]
    assert grid(shown) == [
        ["Any", "5", "2 (33.3)", "3", "3 (50.0)", "8", "5 (41.7)"],
        ["Serious", "2", "1 (16.7)", "1", "1 (16.7)", "3", "2 (16.7)"],
    ]


def test_terms_nest_under_levels_most_frequent_first_in_any_row_order(trial):
    first, *rows = LOG.splitlines()
    for text in (LOG, "\n".join([first, *reversed(rows)])):
        assert grid(table(trial, "rows: {by: organ, rows: term}", text=text)) == [
            ["Gut", "2", "2 (33.3)", "2", "2 (33.3)"],
            ["  Nausea", "2", "2 (33.3)", "1", "1 (16.7)"],
            ["  Cramp", "0", "0 (0.0)", "1", "1 (16.7)"],
            ["Nerves", "3", "1 (16.7)", "0", "0 (0.0)"],
            ["  Headache", "3", "1 (16.7)", "0", "0 (0.0)"],
            ["Skin", "0", "0 (0.0)", "0", "0 (0.0)"],
            ["Not recorded", "0", "0 (0.0)", "1", "1 (16.7)"],
            ["  Not recorded", "0", "0 (0.0)", "1", "1 (16.7)"],
        ]


def test_one_column_an_arm_says_what_each_number_is(trial):
    options = f"""{ONE_COLUMN}, missing: footnote, rows: [{{heading: AEs, rows: term}},
        {{heading: SAEs, where: serious, rows: [why, {{label: All, cell: "{{n_events}}"}},
        {{label: Related, where: related}}, {{label: Unrelated, where: not related}}]}}]"""
    shell, final = table(trial, options, "shell"), table(trial, options)
    assert header(final) == [["Active\n(n=6)\nn (%)", "Control\n(n=6)\nn (%)"]]
    assert grid(final) == [
        ["AEs"],
        ["  Nausea", "2 (33.3)", "1 (16.7)"],
        ["  Headache", "1 (16.7)", "0 (0.0)"],
        ["  Cramp", "0 (0.0)", "1 (16.7)"],
        ["SAEs"],
        ["  Life-threatening", "0 (0.0)", "0 (0.0)"],
        ["  Hospital stay", "1 (16.7)", "0 (0.0)"],
        ["  All", "2", "1"],
        ["  Related", "1 (16.7)", "0 (0.0)"],
        ["  Unrelated", "1 (16.7)", "1 (16.7)"],
    ]
    assert grid(shell)[1:4] == [[f"  {term}", "XX (XX)", "XX (XX)"] for term in "XYZ"]
    assert [row[0] for row in grid(shell)[4:]] == [row[0] for row in grid(final)[4:]]
    assert "X, Y and Z: sample rows" in notes(shell)
    assert final.body.rows[7].label.marks == ("*",)
    for text in (
        "n (%): the number of participants with one or more events, then the percentage of all "
        "participants in the arm who had one or more.",
        "*In this row, n (%): the number of events.",
        "Events under AEs with 'term' not recorded: Active, 0; Control, 1.",
        "Events under SAEs with 'Reason' not recorded: Active, 0; Control, 1.",
    ):
        assert text in notes(final)


def test_an_empty_log_prints_zeros(trial):
    options = f"{ONE_COLUMN}, rows: [{{label: Any, rows: term}}, serious, term]"
    assert grid(table(trial, options, text=LOG.splitlines()[0])) == [
        [label, "0 (0.0)", "0 (0.0)"] for label in ("Any", "Yes", "No", "Not recorded", "None")
    ]


def test_a_population_sets_the_denominator_and_the_terms(trial):
    shown = table(trial, 'population: women, cells: {n/N: "{n}/{total}"}, rows: term')
    assert grid(shown) == [
        ["Headache", "1/4", "0/2"],
        ["Cramp", "0/4", "1/2"],
        ["Nausea", "1/4", "0/2"],
    ]
    shown = table(trial, f"population: nobody, {ONE_COLUMN}, rows: {{label: Any}}")
    assert grid(shown) == [["Any", "0 (NE)", "0 (NE)"]]


def test_events_before_day_0_or_outside_the_logs_arms_are_not_counted(trial):
    first, *rows = DATA.splitlines()
    trial.write("data.csv", "\n".join([f"{first},start", *(f"{row},2020-02-03" for row in rows)]))
    shown = table(
        trial,
        "total: true, rows: {label: Any, rows: term}",
        log="since: start, arms: a",
        variables="{age: , sex: {levels: [F, M]}, start: {type: date}}",
    )
    assert header(shown)[0] == ["Active\n(n=6)", "Total\n(n=6)"]
    assert grid(shown) == [
        ["Any", *["3", "2 (33.3)"] * 2],
        ["  Nausea", *["2", "2 (33.3)"] * 2],
        ["  Headache", *["1", "1 (16.7)"] * 2],
    ]


def test_those_who_withdrew_consent_leave_with_their_events(trial):
    shown = table(trial, "rows: {label: Any}", withdrawn="age == 30")
    assert grid(shown) == [["Any", "1", "1 (20.0)", "3", "3 (50.0)"]]
    assert "withdrew consent" in notes(shown)


def test_results_name_the_events_counted(trial):
    write(trial)
    displays = "{it: {kind: harms, title: It, table: aes, rows: {by: organ, where: serious}}}"
    results = trial.run(displays=displays, **sections()).results
    found = results.at(Key("summary", group="a", variable="data.aes; serious; organ", level="gut"))
    values = {name: result.value for name, result in found.items()}
    assert values == {"n_events": 1, "n": 1, "percent": pytest.approx(100 / 6), "total": 6}


def test_a_simulated_log_fills_the_table(trial):
    (total, *terms) = grid(table(trial, "rows: {label: Any, rows: term}", "simulated"))
    assert int(total[1]) == sum(int(row[1]) for row in terms) > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("rows: {label: A, where: related}", "aes.csv, row 2: 'related' cannot be decided"),
        ("rows: {label: A, where: grave}", "'grave' is not one of the `columns` of 'aes'"),
        ("rows: organs", "Did you mean 'organ'?"),
        ("rows: days", "'days' is continuous"),
        ("rows: {where: serious}", "one of `heading`, `label` and `by`"),
        ("rows: {heading: A, where: serious}", "a heading has no counts"),
        ("rows: {by: organ, samples: A}", "needs `by` with a text column"),
        ("rows: {label: A, cell: '{n}'}", "give 2 patterns"),
        ("rows: term, cells: {A: '{events}'}", "Did you mean 'n_events'?"),
        ("rows: term, arms: c", "'c' is not an arm that 'aes' covers"),
    ],
)
def test_mistakes_are_named(trial, options, message):
    assert message in error(trial, f"table: aes, {options}", log="arms: a")


def test_the_table_must_be_a_log(trial):
    assert "is not an event log" in error(trial, "table: participants, rows: term")
