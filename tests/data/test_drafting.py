import pandas as pd
import pyreadstat
import pytest

from sapreport import SapreportError, analyse, load_plan
from sapreport.commands.check import command as check
from sapreport.commands.init import command as init
from sapreport.drafting.text import draft
from tests.data import files
from tests.data.files import frame, rows_of
from tests.data.test_redcap import DICTIONARY, LABELS, RAW

pytestmark = pytest.mark.filterwarnings("ignore::sapreport.SapreportWarning")


def drafted(trial, file="data.csv"):
    text, _ = draft(trial.folder / file, trial.folder)
    trial.write("plan.yml", text)
    plan = load_plan(trial.folder)
    analyse(plan, "final")
    return plan, text


def test_init_drafts_a_plan_that_checks_and_builds(trial, capsys):
    init(trial.folder / "new", from_data=trial.folder / "data.csv")
    assert "'arm' is the allocation, and 'c' is the control" in capsys.readouterr().out
    check(trial.folder / "new")
    plan = load_plan(trial.folder / "new")
    assert (list(plan.visits), plan.baseline, list(plan.outcomes)) == (
        ["v0", "v1", "v2"],
        "v0",
        ["y"],
    )
    assert list(plan.displays) == ["fig-flow", "tbl-baseline", "tbl-outcomes"]
    assert analyse(plan, "final").text("n") == "12"


def test_a_long_labelled_file(trial):
    long = pd.wide_to_long(frame(), "y", "id", "month", sep="_v").reset_index()[::-1]
    long = long.assign(arm=(long["arm"] == "a") + 1, age=long["age"].fillna(999))
    labels = {"arm": {1: "Usual care", 2: "Exercise: daily"}, "age": {999: "Refused"}}
    options = {"variable_value_labels": labels, "column_labels": {"y": "Pain {0-50}"}}
    pyreadstat.write_sav(long, trial.folder / "d.sav", **options)
    plan, _ = drafted(trial, "d.sav")
    assert list(plan.arms.levels.values()) == ["Exercise: daily", "Usual care"]
    assert (list(plan.visits), plan.outcomes["y"].label) == (["0", "1", "2"], "Pain {0-50}")
    assert plan.variables["age"].missing == ("999",)


def test_an_untidy_workbook(trial):
    table = frame().rename(columns={"id": "Patient No", "arm": "Treatment group", "sex": "visit"})
    table["Seen on"], table["Notes #"] = "03/04/2020", [f"note {n}" for n in range(12)]
    table.loc[11, "Treatment group"] = None
    files.xlsx(
        trial.folder / "d.xlsx", {"About": [["Read me"]], "All data": [["Title"], *rows_of(table)]}
    )
    plan, text = drafted(trial, "d.xlsx")
    source = plan.data.participants
    assert (source.sheet, source.id, source.only_with) == (
        "All data",
        "Patient No",
        "Treatment group",
    )
    assert "# - Notes #: it looks like free text." in text
    assert "# - Seen on: a value could be in several orders" in text


@pytest.mark.parametrize("export", [RAW, LABELS], ids=["raw", "labels"])
def test_a_redcap_export(trial, export):
    trial.write("data.csv", export)
    plan, _ = drafted(trial)
    assert (list(plan.outcomes), len(plan.visits)) == (["pain"], 2)
    assert plan.data.tables["harm"].form.lower() == "harm"


def test_a_redcap_dictionary(trial):
    trial.write("fields.csv", DICTIONARY)
    rows = "record_id,group,aids___1,aids____2,pain,serious\n1,1,0,1,5,0\n2,0,0,0,7,1\n"
    trial.write("export.csv", rows)
    plan, text = drafted(trial, "fields.csv")
    assert plan.arms.levels == {"1": "Active", "0": "Control"}
    assert plan.variables["pain"].range == (0, 10)
    assert plan.variables["aids____2"].label == "Aids (choice=Frame, wheeled)"
    assert "name: the dictionary marks it as an identifier" in text


def test_nothing_is_written_if_no_plan_can_be_drafted(trial):
    trial.write("data.csv", "a,b\n")
    with pytest.raises(SapreportError, match="there are no rows under a header"):
        init(trial.folder / "new", from_data=trial.folder / "data.csv")
    assert not (trial.folder / "new").exists()
