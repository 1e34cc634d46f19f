import gzip
import shutil
import zipfile
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sapreport import SapreportError, analyse, build, limits
from sapreport.data import opening
from sapreport.data.opening import Source, open_sheet
from sapreport.pipeline import read_inputs
from sapreport.simulation.files import write_simulated
from sapreport.simulation.formats import substitution
from tests.data import files
from tests.data.files import WRITERS, errors, frame, plan_for, queries, rows_of, table_of, values
from tests.references import ROOT
from tests.trials import DATA

HAVEN = ROOT / "tests" / "reference" / "haven"
ANALYSES = "{m: {method: ancova, outcomes: y, adjust: [baseline, age, sex]}}"
DISPLAYS = "{t: {kind: summary, title: T, rows: [age, sex, y], visits: all}}"
LONG = "{participants: {file: FILE}, long: {file: FILE, visit: when}}"


def results(trial, file="data.csv", given=None, **sections):
    usual = {"data": f"{{participants: {{file: {file}}}}}", "displays": DISPLAYS}
    plan = trial.plan(analyses=ANALYSES, **usual | sections)
    run = build(plan, "final", data=given, to="results", out=trial.folder / "out")
    return (run.out / "results.csv").read_text()


@pytest.fixture
def clean(trial):
    return results(trial)


@pytest.mark.parametrize("suffix", WRITERS)
def test_every_format_gives_identical_results_whatever_its_name(trial, clean, suffix):
    path = trial.folder / f"trial.{suffix}"
    WRITERS[suffix](frame(), path)
    before = path.read_bytes()
    assert results(trial, path.name) == clean
    assert path.read_bytes() == before
    path.rename(trial.folder / "lies.xls")
    assert results(trial, "lies.xls") == clean


@pytest.mark.parametrize("suffix", ["dta", "sav", "xpt", "sas7bdat"])
def test_havens_files_with_labels_dates_and_special_missing_values(trial, clean, suffix):
    file = shutil.copy(HAVEN / f"trial.{suffix}", trial.folder)
    assert results(trial, file) == clean
    plan = plan_for(trial, file=file, variables="{seen: {type: date}, at: {type: date}}")
    for name in ("seen", "at"):
        assert sorted(values(plan, name=name))[:3] == ["2020-02-28", "2020-02-29", "2020-03-01"]


def test_dataframes_give_identical_results(trial, clean):
    (trial.folder / "data.csv").unlink()
    table = frame()
    typed = table.astype({"id": float, "age": "Int64", "sex": "category", "y_v1": "float32"})
    for given_ in (table, typed, table.set_index("id"), {"data.csv": table.convert_dtypes()}):
        assert results(trial, given=given_) == clean
    with pytest.raises(SapreportError, match="no table or file 'participant'"):
        analyse(trial.save(), "final", data={"participant": table})
    with pytest.raises(SapreportError, match="are a list"):
        analyse(trial.save(), "final", data={"participants": []})


def test_a_dataframes_own_types(trial):
    assert values(plan_for(trial), table_of([Decimal("1.10"), np.float32(23.1), pd.NA])) == [
        1.1,
        23.1,
        None,
    ]
    assert values(plan_for(trial, "{levels: [No, Yes]}"), table_of([True, False])) == ["Yes", "No"]
    assert "'inf' is not a finite number" in errors(plan_for(trial), table_of([np.inf]))
    assert "is not text, a number or a date" in errors(plan_for(trial), table_of([[1]]))


def test_one_long_file_serves_participants_and_visits(trial, clean):
    long = pd.wide_to_long(frame(), "y", "id", "when", sep="_", suffix=r"\w+").reset_index()
    sections = {"data": LONG.replace("FILE", "long.dta"), "outcomes": "{y: {table: long}}"}
    WRITERS["dta"](long, trial.folder / "long.dta")
    assert results(trial, **sections) == clean
    long.loc[12, "age"] = 31
    message = errors(trial.plan(**sections), long)
    assert "row 13, column age (participant 1): '31' differs from '30' in row 1" in message


def test_sheets_of_one_workbook_are_joined(trial, clean):
    table, path = frame(), trial.folder / "book.xlsx"
    sheets = {"People": [["Export"], [], *rows_of(table.drop(columns="arm"))]}
    sheets["Key"] = rows_of(table[["arm", "id"]][::-1])
    files.xlsx(path, sheets, lambda _, sheet: sheet.hide())
    data = "{participants: {file: book.xlsx, sheet: people}, key: {file: book.xlsx, sheet: Key}}"
    arms = "{table: key, levels: [a, c]}"
    assert results(trial, data=data, arms=arms) == clean
    message = errors(plan_for(trial, file=path.name))
    assert "the sheets 'People' and 'Key' (hidden). Give this table the `sheet`" in message
    assert "Did you mean 'People'" in errors(plan_for(trial, table="sheet: Peple", file=path.name))
    assert "Excel allows no sheet" in trial.error(data=data.replace("Key", "a/b"), arms=arms)
    assert "it has no sheets" in errors(plan_for(trial, table="sheet: People"))
    assert "its `sheet`" in trial.error(data=data.replace(", sheet: Key", ""), arms=arms)
    assert "own file or `sheet`" in trial.error(data=data.replace("Key", "People"), arms=arms)


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_excels_dates_typed_or_bare(trial, suffix, from_1904):
    cells = [date(2020, 3, 14), datetime(2020, 3, 4, 23, 59), 42432 if from_1904 else 43894, 999]
    path, rows = trial.folder / f"d.{suffix}", rows_of(table_of(cells))
    if suffix == "xls":
        files.xls(path, rows, dates_1904=from_1904)
    else:
        files.xlsx(path, rows, date_1904=from_1904)
    plan = plan_for(trial, "{type: date, missing: 999}", file=path.name)
    assert values(plan) == ["2020-03-14", "2020-03-04", "2020-03-04", None]
    assert "'2020-03-14 00:00:00' is a date, not a number" in errors(
        plan_for(trial, file=path.name)
    )


def test_a_code_for_missing_that_excel_shows_as_a_date(trial):
    def edit(book, sheet):
        sheet.write(1, 2, 999, book.add_format({"num_format": "dd/mm/yyyy"}))

    files.xlsx(trial.folder / "d.xlsx", rows_of(table_of([None, date(2020, 1, 1)])), edit)
    plan = plan_for(trial, "{type: date, missing: 999}", file="d.xlsx")
    assert values(plan) == [None, "2020-01-01"]


EXCEL = {
    "'#DIV/0!' is an Excel error": lambda _, s: s.write_formula(1, 2, "=1/0", None, "#DIV/0!"),
    "row 2, column x (participant 1): '=...' is a formula with no saved result": (
        lambda _, s: s.write_formula(1, 2, "=1+1", None, "")
    ),
    "row 3, column x (participant 2): '=...'": lambda _, s: s.write_formula(2, 2, "=1+1"),
    "row 3, column x (participant 2): '5' is merged": lambda _, s: s.merge_range(1, 2, 2, 2, 5),
    "2 columns called 'x', or under that merged heading": (
        lambda _, s: (s.merge_range(0, 2, 0, 3, "x"), s.write(1, 3, 1))
    ),
    "has more digits than this file keeps": lambda _, s: s.write(1, 0, 1234567890123456),
    "cells, the limit": lambda _, s: s.write(1_000_000, 16_000, "stray"),
    "is text among dates whose day and month Excel may have swapped": (
        lambda _, s: (s.write(1, 2, date(2020, 3, 4)), s.write(2, 2, "25/04/2020"))
    ),
}


@pytest.mark.parametrize("message", EXCEL)
def test_what_excel_would_pass_off_as_a_value(trial, message):
    files.xlsx(trial.folder / "d.xlsx", rows_of(table_of([1, 2])), EXCEL[message])
    variable = "{type: date}" if "swapped" in message else "{}"
    assert message in errors(plan_for(trial, variable, file="d.xlsx"))


def test_formulas_with_results_and_errors_in_old_workbooks(trial):
    rows = rows_of(table_of([1, 2]))
    files.xlsx(trial.folder / "d.xlsx", rows, lambda _, s: s.write_formula(1, 2, "=3+4", None, 7))
    assert values(plan_for(trial, file="d.xlsx")) == [7, 2]
    files.xls(trial.folder / "d.xls", rows, lambda sheet: sheet.row(1).set_cell_error(2, "#N/A!"))
    assert "'#N/A' is an Excel error" in errors(plan_for(trial, file="d.xls"))
    assert values(plan_for(trial, '{missing: "#N/A"}', file="d.xls")) == [None, 2]


def test_statas_floats_dates_and_encoded_ids(trial):
    table = table_of(np.float32([23.1, 0.1])).assign(
        id=pd.Categorical(["P9", "P10"], ["P9", "P10"])
    )
    table["month"] = pd.to_datetime(["2020-01-01", "2020-02-01"])
    for version in (114, 118):
        options = {"write_index": False, "convert_dates": {"month": "tm"}, "version": version}
        table.to_stata(trial.folder / "d.dta", **options)
        data = read_inputs(plan_for(trial, "{range: [0.1, 23.1]}", file="d.dta"), None).data
        assert data.column("x").to_dict() == {"P10": 0.1, "P9": 23.1}
    assert "is a time in the format %tm" in errors(plan_for(trial, "{column: month}", file="d.dta"))
    table.assign(id=np.float32([123456789, 5])).to_stata(trial.folder / "d.dta")
    assert "has more digits than this file keeps" in errors(plan_for(trial, file="d.dta"))


def labelled(trial, variable, cells, labels, **options):
    path = trial.folder / "d.sav"
    pyreadstat.write_sav(table_of(cells), path, variable_value_labels={"x": labels}, **options)
    return plan_for(trial, variable, file=path.name)


@pytest.mark.parametrize(
    ("levels", "expected"),
    [("{1: Female, 2: Male}", ["1", "2"]), ("{F: Female, M: Male}", ["F", "M"]),
     ("[male, female]", ["female", "male"]), ("[1.0, 2.0]", ["1.0", "2.0"])],
)  # fmt: skip
def test_levels_match_by_code_or_by_label(trial, levels, expected):
    plan = labelled(trial, f"{{levels: {levels}}}", [1, 2], {1: "Female", 2: "Male"})
    assert (values(plan), queries(plan)) == (expected, "")


@pytest.mark.parametrize(
    ("variable", "labels", "message"),
    [
        ("{levels: [1, 2]}", {1: "2", 2: "1"}, "'1' is labelled '2' in the file"),
        ("{levels: {0: No, 1: Yes}}", {1: "No", 2: "Yes"}, "as a code it is the plan's 'Yes'"),
        ("{levels: [a, b]}", {1: "a", 2: "z"}, "'2' (labelled 'z') is not one of the plan's"),
        ("{}", {1: "0", 2: "1"}, "so it could be 1 or 0"),
        ("{}", {1: "0 = Never"}, "so it could be 1 or 0"),
    ],
)
def test_a_code_and_its_label_must_agree(trial, variable, labels, message):
    assert message in errors(labelled(trial, variable, [1, 2], labels))


def test_labels_that_cast_doubt_are_queried(trial):
    labels = {0: "No pain", 999: "Refused"}
    found = queries(labelled(trial, "{}", [0, 999], labels))
    assert found.count("used as a number") == 1
    assert "row 2, column x (participant 2)" in found
    assert queries(labelled(trial, "{missing: 999}", [0, 999], labels)) == ""
    plan = labelled(trial, "{levels: {1: Female, 2: Male}}", [1, 2], {1: "Boy", 2: "Girl"})
    assert "Code 1 is 'Boy' there and 'Female' in the plan" in queries(plan)


def test_spss_missing_values_are_missing(trial):
    ranges = {"missing_ranges": {"x": [9, {"lo": -99, "hi": -1}]}}
    assert values(labelled(trial, "{}", [9, -7, 3], {9: "?"}, **ranges)) == [None, None, 3]
    plan = labelled(trial, "{levels: [3, 9]}", [9, 3], {9: "?"}, **ranges)
    assert values(plan) == [None, "3"]
    assert "a level of the plan is declared missing in the file" in queries(plan)


def test_a_sas_catalogue_gives_labels(trial, monkeypatch):
    """No free program writes a catalogue, so its parsing alone is stood in for."""
    pyreadstat.write_xport(table_of([1, 2]), trial.folder / "d.xpt", variable_format={"x": "SEXF"})
    (trial.folder / "f.sas7bcat").write_bytes(bytes(12) + b"\xc2\xea\x81\x63")
    plan = plan_for(trial, "{levels: [Female, Male]}", "dictionary: f.sas7bcat", "d.xpt")
    assert "this SAS file is damaged" in errors(plan)
    monkeypatch.setattr(opening, "read_catalogue", lambda _: {"sexf": {1.0: "Male", 2.0: "Female"}})
    assert values(plan) == ["Male", "Female"]


def test_names_cut_to_8_characters_are_never_guessed(trial):
    table, path = table_of([1, 2]).rename(columns={"x": "SCORE_M1"}), trial.folder / "d.xpt"
    pyreadstat.write_xport(table, path, file_format_version=5)
    plan = plan_for(trial, "{column: score_m12}", file=path.name)
    assert "cut to 8 characters. If 'SCORE_M1' is this column" in errors(plan)
    pyreadstat.write_xport(table, path, column_labels={"SCORE_M1": "score_m12"})
    assert values(plan) == [1, 2]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "dta", "sav", "xpt", "parquet", "sas7bdat"])
def test_a_file_cut_short_is_refused(trial, suffix):
    path = trial.folder / f"d.{suffix}"
    WRITERS.get(suffix, lambda _, to: shutil.copy(HAVEN / "trial.sas7bdat", to))(frame(), path)
    whole, plan = path.read_bytes(), plan_for(trial, "{column: age}", file=path.name)
    for size in (len(whole) // 3, len(whole) - (3000 if suffix == "xls" else 160)):
        path.write_bytes(whole[:size])
        assert "cut short" in errors(plan)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(DATA.encode()), "this is a compressed file"),
        (b"<html><table><tr><td>id", "this is a web page or XML"),
        (bytes(range(256)), "this is not Excel, Stata, SPSS, SAS or Parquet data"),
        (b"who,when\n1,2\n", "there is no column 'id', 'arm' or 'x'"),
        (b"id,arm,x\n1,a,2\n2,c", "row 3: it has 2 values under 3 columns. The file may have been"),
    ],
)
def test_other_things_are_refused(trial, content, message):
    (trial.folder / "data.csv").write_bytes(content)
    assert message in errors(plan_for(trial))


@pytest.mark.parametrize(
    ("limit", "most", "suffix", "message"),
    [
        ("FILE_BYTES", 100, "csv", "is over the limit of"),
        ("UNPACKED_BYTES", 100, "xlsx", "it unpacks to over"),
        ("UNPACKED_BYTES", 100, "parquet", "it unpacks to over"),
        *(("COLUMNS", 6, suffix, "it has over 6 columns, the limit") for suffix in WRITERS),
        *(("CELLS", 20, suffix, "it spans over 20 cells, the limit") for suffix in WRITERS),
    ],
)
def test_limits(trial, monkeypatch, limit, most, suffix, message):
    WRITERS[suffix](frame(), trial.folder / f"d.{suffix}")
    plan = plan_for(trial, "{column: age}", file=f"d.{suffix}")
    monkeypatch.setattr(limits, limit, most)
    assert message in errors(plan)


def test_a_zip_of_other_things_is_refused(trial):
    with zipfile.ZipFile(trial.folder / "data.csv", "w") as archive:
        archive.writestr("data.csv", DATA)
    assert "it is a zip archive" in errors(plan_for(trial))


@pytest.mark.parametrize("suffix", WRITERS)
def test_nothing_unwanted_leaves_a_file(trial, suffix):
    path = trial.folder / f"d.{suffix}"
    WRITERS[suffix](frame().assign(arm="SECRET"), path)
    for redcap in (False, True):
        sheet = open_sheet(Source("d", path, redcap=redcap), ["id", "age", "absent"])
        assert list(sheet.columns) == ["id", "age"]
        assert "SECRET" not in repr(sheet)


def test_a_file_without_a_header_is_not_quoted(trial):
    trial.write("data.csv", "1,SECRET,3\n2,SECRET,4\n")
    assert "SECRET" not in errors(plan_for(trial))


@pytest.mark.parametrize("suffix", [*WRITERS, "sas7bdat"])
def test_simulation_writes_the_format_that_the_plan_names(trial, suffix):
    def simulated(file):
        plan = trial.plan(
            data=LONG.replace("FILE", file),
            variables="{age: {}, sex: {levels: [1, 2]}, seen: {type: date}}",
            outcomes="{y: {table: long}}",
            simulation="{participants: 20}",
        )
        [path] = write_simulated(plan, trial.folder / "made", 1)
        return path, read_inputs(plan, path.parent).data.raw.values

    (path, found), (_, expected) = simulated(f"d.{suffix}"), simulated("plain.csv")
    np.testing.assert_equal(found, expected)
    assert (substitution(path) is not None) == (suffix in ("xls", "sas7bdat"))


WORDS = st.text("abcXYZ019 é,;\"'=\n-", max_size=8).map(lambda text: f"w{text}w")
NUMBERS = st.none() | st.decimals("-99999", "99999", places=3).map(float)
DATES = st.dates(date(1910, 1, 1), date(2020, 1, 1))


@pytest.mark.parametrize("suffix", WRITERS)
@settings(max_examples=10, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(WORDS, NUMBERS, DATES), min_size=1, max_size=6))
def test_any_table_is_read_as_it_was_written(trial, suffix, rows):
    words, numbers, days = map(list, zip(*rows, strict=True))
    table = table_of(words).assign(n=pd.Series(numbers, dtype=float), d=days)
    table["id"] = [f"00{each}" for each in table["id"]]
    WRITERS[suffix](table, trial.folder / "d.any")
    variables = "{x: {type: text}, n: {}, d: {type: date}}"
    data = read_inputs(plan_for(trial, file="d.any", variables=variables), None).data
    assert (list(data.raw.ids), list(data.values("x"))) == (list(table["id"]), words)
    np.testing.assert_array_equal(data.values("n"), table["n"])
    assert list(data.column("d").dt.date) == days
