"""Files as other programs and people write them."""

import pandas as pd
import pyreadstat
import pytest

from sapreport import SapreportError, analyse
from tests.data.files import errors, plan_for, queries, table_of, values
from tests.data.test_drafting import drafted
from tests.trials import DATA

pytestmark = pytest.mark.filterwarnings("ignore::sapreport.SapreportWarning")


@pytest.mark.parametrize("word", ["Sévère", "Ángel"])
@pytest.mark.parametrize("version", [12, 13, 14])
def test_utf_8_in_any_stata_file(trial, version, word):
    table = table_of([1, 1]).assign(z=word)
    path = trial.folder / "d.dta"
    pyreadstat.write_dta(table, path, version=version, variable_value_labels={"x": {1: word}})
    plan = plan_for(
        trial, file="d.dta", variables=f"{{x: {{levels: [{word}, b]}}, z: {{type: text}}}}"
    )
    assert values(plan) == values(plan, name="z") == [word, word]


def test_windows_text_in_an_old_stata_file(trial):
    table_of(["Café", "Sévère"]).to_stata(trial.folder / "d.dta", version=117)
    assert values(plan_for(trial, "{type: text}", file="d.dta")) == ["Café", "Sévère"]


def test_ids_in_a_parquet_file_s_index(trial):
    table = table_of([5, 6, 7]).drop(columns="id").set_axis(pd.RangeIndex(30, 0, -10, name="id"))
    table.to_parquet(trial.folder / "d.parquet")
    assert values(plan_for(trial, file="d.parquet")) == [7, 6, 5]


def test_whole_rows_between_stray_quotes_stop_the_build_but_a_note_does_not(trial):
    header = "id,arm,x,note,p,q\n"
    trial.write("data.csv", f'{header}1,a,1,"tall,0,0\n2,c,2,,0,0\n3,c,3,6 ft 1",0,0\n')
    assert "row 2: a value in quotes runs over several lines" in errors(plan_for(trial))
    trial.write("data.csv", f'{header}1,a,1,"a, b, c, d,\ne, f",0,0\n2,c,2,,0,0\n')
    assert "row 2: a value in quotes runs over several lines" in queries(plan_for(trial))


def test_a_long_file_may_hold_someone_with_no_visits(trial):
    data = "{participants: {file: data.csv}, visits: {file: data.csv, visit: when}}"
    plan = trial.plan(data=data, variables=None, outcomes="{y: {table: visits}}")
    trial.write("data.csv", "id,arm,when,y\n1,a,v0,3\n2,c,,\n")
    assert not errors(plan)
    trial.write("data.csv", "id,arm,when,y\n1,a,v0,3\n2,c,,4\n")
    assert "row 3, column when (participant 2): '' is not one of the plan's visits" in errors(plan)


def test_a_file_without_ids_is_drafted_by_its_rows(trial):
    trial.write("data.csv", "treat,sex,pain\n1,F,3\n1,F,3\n0,M,5\n0,F,9\n0,M,5\n")
    plan, text = drafted(trial)
    assert "each row is a different participant" in text
    assert values(plan, name="pain") == [3, 3, 5, 9, 5]
    assert analyse(plan, "blind").text("n") == "5"
    assert int(analyse(plan, "simulated").text("n")) > 5


def test_nothing_is_joined_to_row_numbers(trial):
    data = "{participants: {file: data.csv, id: _row}, more: {file: more.csv}}"
    assert "cannot be joined to row numbers" in trial.error(data=data)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DATA.replace("\n3,", "\n,"), "the id is blank"),
        (DATA + DATA.splitlines()[1], "is also in row 2"),
    ],
)
def test_faulty_ids_are_still_drafted_as_the_ids(trial, text, message):
    trial.write("data.csv", text)
    with pytest.raises(SapreportError, match=message):
        drafted(trial)
    assert ("Ids repeat" in (trial.folder / "plan.yml").read_text()) == ("also" in message)
