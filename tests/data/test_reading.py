import pytest

from tests.trials import DATA

HEAD, *ROWS = DATA.splitlines()
ANALYSES = "{m: {method: mmrm, outcomes: y, adjust: [baseline, age, sex]}}"
TABLES = "{participants: {file: data.csv}, TABLE}"

SAME = {
    "byte-order mark": DATA.encode("utf-8-sig"),
    "UTF-16": DATA.encode("utf-16"),
    "a sep line": ("sep=;\r\n" + DATA.replace(",", ";")).encode(),
    "semicolons": DATA.replace(",", ";").encode(),
    "tabs and CRLF": DATA.replace(",", "\t").replace("\n", "\r\n").encode(),
    "old Mac line ends": DATA.replace("\n", "\r").encode(),
    "title and blank rows": f"Export – café\n\n{DATA}\n,,,,,,\n".encode("cp1252"),
    "trailing columns": DATA.replace("\n", ",,\n").encode(),
    "case and spaces": DATA.upper().replace(",", " , ").encode(),
    "R's NA": DATA.replace(",,", ",NA,").replace(",\n", ",NA\n").encode(),
    "rows reversed": "\n".join([HEAD, *reversed(ROWS)]).encode(),
}
REFUSED = {
    ("2,a,41,M", "2,a,41,X"): "row 3, column sex (participant 2): 'X' is not one of the plan's lev",
    ("2,a,41", "2,a,141"): "row 3, column age (participant 2): '141' is above the plan's highest",
    ("2,a,41", "2,a,4l"): "'4l' is not a number",
    ("2,a,41", "2,a,inf"): "'inf' is not a number",
    ("2,a,41", "2,a,4_1"): "'4_1' is not a number",
    ("2,a,41", '2,a,"41,5"'): 'give this table `decimal: ","`',
    ("2,a,41", "2,a,41,5"): "row 3: it has 8 values under 7 columns",
    ("21,17,\n", "21"): "row 13: it has 5 values under 7 columns",
    ("2,a,41", '2,a,"41'): "unmatched quotation mark",
    ("2,a,41", "1,a,41"): "row 3, column id: '1' is also in row 2",
    ("2,a,41", ",a,41"): "row 3, column id: the id is blank",
    ("2,a,41", "2,,41"): "row 3, column arm (participant 2): there is no arm",
    ("y_v2", "y_v3"): "there is no column 'y_v2', which the plan needs. Did you mean",
    ("y_v2", "age"): "there are 2 columns called 'age'",
    (DATA, HEAD): "there are no rows",
    (DATA, ""): "the file is empty",
}


def results(trial, **sections):
    return list(trial.run(analyses=ANALYSES, **sections).results)


@pytest.mark.parametrize("form", SAME)
def test_other_forms_of_a_file_give_identical_results(trial, form):
    clean = results(trial)
    (trial.folder / "data.csv").write_bytes(SAME[form])
    assert results(trial) == clean


@pytest.mark.parametrize("change", REFUSED, ids=lambda change: change[1])
def test_bad_data_stop_the_build_and_say_where(trial, change):
    trial.write("data.csv", DATA.replace(*change))
    assert REFUSED[change] in trial.error()


def test_all_problems_come_at_once(trial):
    trial.write("data.csv", DATA.replace(",M,", ",X,").replace("y_v1", "z").replace("59", "5"))
    assert trial.error().startswith("7 problems in the data")


def test_the_plan_says_what_a_value_is(trial):
    trial.write("data.csv", "id;arm;x;g;d\n007;a;1,5;NA;3/4/2020\n7;c;999,0;1,0;2020-04-03\n")
    data = trial.data(
        data='{participants: {file: data.csv, decimal: ",", dates: dmy}}',
        variables="{x: {missing: 999}, g: {levels: [NA, 1]}, d: {type: date}}",
        outcomes=None,
    )
    assert data.column("g").to_dict() == {"007": "NA", "7": "1"}
    assert data.column("x").dropna().to_dict() == {"007": 1.5}
    assert set(data.column("d").dt.strftime("%d %b %Y")) == {"03 Apr 2020"}


def test_an_ambiguous_date_names_the_setting_that_settles_it(trial):
    trial.write("data.csv", "id,arm,d\n1,a,03/04/2020\n2,c,2021-02-29\n")
    message = trial.error(variables="{d: {type: date}}", outcomes=None)
    assert "`dates: dmy` or `dates: mdy`" in message
    assert "'2021-02-29' is not a real date" in message


def test_long_and_joined_tables_give_the_results_of_the_wide_one(trial):
    wide, cells = results(trial), [row.split(",") for row in ROWS]
    long = [f"{r[0]},v{visit},{y}" for r in cells for visit, y in enumerate(r[4:]) if y]
    trial.write("long.csv", "\n".join(["id,when,y", *long]))
    trial.write("arms.csv", "\n".join(["id,group", *(f"{r[0]},{r[1]}" for r in cells[::-1])]))
    sections = {
        "data": TABLES.replace("TABLE", "long: {file: long.csv, visit: when}, r: {file: arms.csv}"),
        "arms": "{table: r, column: group, levels: [a, c]}",
        "outcomes": "{y: {table: long}}",
    }
    assert results(trial, **sections) == wide

    trial.write("long.csv", "id,when,y\n1,v1,3\n1,v1,4\n99,v1,5\n2,v9,6\n")
    trial.write("arms.csv", "id,group\n1,a\n")
    message = trial.error(**sections)
    assert "'1' at visit 'v1' is also in row 2" in message
    assert "'99' is not an id in data.csv" in message
    assert "'v9' is not one of the plan's visits" in message
    assert "participant 12 has no row, and so no arm" in message


@pytest.mark.parametrize(
    ("term", "encoding", "is_queried"),
    [("Κεφαλαλγία", "cp1253", True), ("Κεφαλαλγία", "utf-8", False), ("Céphalée", "cp1252", False)],
)
def test_text_in_another_code_page_is_queried(trial, term, encoding, is_queried):
    lines = [f"{HEAD},term", *(f"{row},{term}" for row in ROWS)]
    (trial.folder / "data.csv").write_bytes("\n".join(lines).encode(encoding))
    warnings = trial.run(variables="{term: {type: text}}").warnings
    assert any("read as Windows-1252" in warning for warning in warnings) == is_queried
    assert not trial.run().warnings  # the column is not read
