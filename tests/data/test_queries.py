import zipfile

import pytest
from python_calamine import CalamineWorkbook

from sapreport import SapreportError
from sapreport.commands.check import command as check
from sapreport.pipeline import examine
from tests.data.files import errors, queries
from tests.trials import DATA

DATED = """\
id,arm,consent,day,seen_v1,seen_v2
P1,a,2020-01-01,2020-01-02,2020-02-01,2020-03-01
P2,c,2020-01-09,2020-01-02,2020-04-01,2020-03-01
P3,c,,2020-01-02,2019-02-01,2220-03-01
P4,a,1900-01-01,2020-01-02,,
"""
DATES = {
    "variables": """{consent: {type: date}, day: {type: date},
        seen: {type: date, visits: follow-up}}""",
    "outcomes": None,
    "recruitment": "{variable: day}",
}


def listed(path):
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def test_every_problem_comes_at_once_on_screen_and_in_the_list(trial, capsys):
    text = DATA.replace("y_v2", "y_2").replace("2,a,41,M", "2,a,=1+1,X").replace("3,a,52", "3,,52")
    trial.write("data.csv", text.replace("8,c,48", "7,c,48") + "13,c\n")
    plan = trial.save(
        variables="""{age: {}, sex: {levels: [F, M]}, odd: {expr: '1 / (age - 30)'},
            late: {expr: 'y["v2"] + 1'}}""",
        checks="""{adult: {require: age < 55, message: Too old.}, known: recorded(sex),
            followed: 'recorded(y["v2"])'}""",
    )
    with pytest.raises(SapreportError) as caught:
        check(plan)
    header, *rows = listed(trial.folder / "_output" / "queries.xlsx")
    assert header[:7] == ["Severity", "File", "Row", "Column", "Value", "Participant", "Problem"]
    assert [row[2:6] for row in rows] == [
        ["", "y_v2", "", ""],
        [14, "", "", ""],
        [9, "id", "7", "7"],
        [4, "arm", "", "3"],
        [3, "age", "=1+1", "2"],
        [3, "sex", "X", "2"],
        ["", "", "", "1"],
        [10, "age", "59", "9"],
        [6, "sex", "missing", "5"],
    ]
    assert {tuple(row[:2]) for row in rows} == {("Error", "data.csv")}
    assert all(row[6] in str(caught.value) for row in rows)
    assert "Did you mean 'y_2'" in rows[0][6]
    assert rows[7][6] == "Too old. Check 'adult' fails: age is 59."
    assert "queries.xlsx" in capsys.readouterr().out


def test_a_missing_file_or_id_column_hides_nothing_else(trial):
    trial.write("data.csv", DATA.replace("id,", "who,").replace("59", "5"))
    trial.write("more.csv", "id,z\n1,bad\n")
    plan = trial.plan(
        data="{participants: {file: data.csv}, a: {file: absent.csv}, b: {file: more.csv}}",
        outcomes="{y: {table: a}, z: {table: b, visits: v1, column: z}}",
    )
    found = examine(plan, None).errors
    assert [each.column for each in found] == ["id", "age", "", "z"]


def test_one_bad_column_does_not_crowd_the_others_off_the_screen(trial):
    rows = [f"{n},a,old,{'F' if n else 'X'},1,1,1" for n in range(80)]
    trial.write("data.csv", "\n".join([DATA.split()[0], *rows]))
    assert "'X' is not one" in trial.error()
    assert trial.error().endswith("and 31 more.")


def test_a_wrong_code_for_an_arm_does_not_list_that_arms_people(trial):
    [problem] = examine(trial.plan(arms="{levels: [a, control]}"), None).errors
    assert (problem.value, problem.row, problem.participant) == ("c", None, "")
    assert "would show people's allocations" in trial.error(checks="""{a: 'arm == "a"'}""")


def test_impossible_and_out_of_order_dates_are_queries_without_ids_in_the_report(trial):
    trial.write("data.csv", DATED)
    checks = "{first: {require: consent <= day, message: Consent came late, severity: warning}}"
    found = examine(trial.plan(checks=checks, **DATES), None)
    assert not found.errors
    assert [(q.participant, q.column, q.message.partition(":")[0]) for q in found.queries] == [
        ("P2", "consent", "Consent came late. Check 'first' fails"),
        ("P4", "consent", "the date is before 1905"),
        ("P3", "seen_v1", "a follow-up's date is before randomisation"),
        ("P3", "seen_v2", "the date is in the future"),
        ("P2", "seen_v2", "the date is before that of an earlier visit"),
    ]
    warnings = trial.run(checks=checks, **DATES).warnings
    assert warnings[0] == "In data.csv, column consent (1 case): Consent came late (check 'first')."
    assert len(warnings) == 5
    assert not any(word in " ".join(warnings) for word in ("P2", "2020", str(trial.folder)))


def test_rules_at_each_visit_and_for_each_event(trial):
    trial.write(
        "log.csv", "id,start,end\n1,2020-01-05,2020-01-04\n2,2020-01-05,\n9,2020-01-05,2020-02-01\n"
    )
    sections = {
        "data": """{participants: {file: data.csv},
            log: {file: log.csv, time: start, columns: {end: {type: date}}}}""",
        "checks": """{fall: {require: 'y >= y["v0"] - 10', visits: follow-up},
            ends: {table: log, require: end >= start and age < 59}}""",
    }
    found = examine(trial.plan(**sections), None).errors
    assert [(each.file, each.row, each.column, each.value) for each in found] == [
        ("data.csv", 3, "y_v2", "14"),
        ("log.csv", 2, "end", "2020-01-04"),
        ("log.csv", 4, "end", "2020-02-01"),
    ]
    assert "y at v2 is 14" in errors(trial.plan(**sections))
    assert trial.run("simulated", **sections).report.displays == ()


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("agee > 1", "checks.a.require: 'agee' is not a variable"),
        ("age", "where a condition is needed"),
        ("{require: age > 1, table: participants}", "is not an event log"),
        ("{require: age > 1, visits: v9}", "is not a visit"),
    ],
)
def test_mistakes_in_a_rule(trial, rule, message):
    assert message in trial.error(checks=f"{{a: {rule}}}")


def test_the_list_replaces_only_an_untouched_list(trial):
    plan, path = trial.save(), trial.folder / "_output" / "queries.xlsx"
    check(plan)
    assert not path.exists()
    assert queries(trial.plan()) == ""
    check(plan, out=path)
    check(trial.save(checks="{a: {require: age < 55, severity: warning}}"))
    assert [row[0] for row in listed(path)] == ["Severity", "Query"]
    with zipfile.ZipFile(path, "a") as archive:
        archive.comment = b""  # as when Excel saves it
    answered = path.read_bytes()
    check(plan)
    assert path.read_bytes() == answered
    assert path.with_stem("queries-2").exists()
    with pytest.raises(SapreportError, match="the query list is a workbook"):
        check(plan, out=trial.folder / "data.csv")
