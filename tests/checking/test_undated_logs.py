"""An event log with `time: none` has no column of times."""

from sapreport.checking.lineage import Lineage, Roots
from tests.checking.test_export import rows
from tests.trials import grid

DATA = """{participants: {file: data.csv},
    log: {file: log.csv, time: none, columns: {what: {type: text}}}}"""


def test_the_dictionary_lists_its_columns_alone(trial):
    names = [row[0].strip() for row in grid(trial.display("kind: dictionary", "shell", data=DATA))]
    assert names[names.index("log.csv") :] == ["log.csv", "id", "what"]


def test_its_export_has_no_dates_and_is_in_order(trial, run):
    trial.write("log.csv", "id,what\n2,rash\n2,fall\n")
    run("export", trial.save(data=DATA), "--out", trial.folder / "out", "--mode", "final")
    [path] = (trial.folder / "out").glob("*log.csv")
    assert [(row["what"], "date" in row) for row in rows(path)] == [
        ("fall", False),
        ("rash", False),
    ]


def test_a_trace_names_no_column_of_times(trial):
    Lineage(trial.plan(data=DATA)).follow_log("log", ["what"], roots := Roots())
    assert list(roots.columns["log.csv"]) == ["what"]
