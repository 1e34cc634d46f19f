import csv
import shutil
import subprocess
from datetime import date

import pandas as pd
import pyreadstat
import pytest

from sapreport.writers.datasets import Labelled, legal_names, write_dataset
from tests.trials import BLUES, DATA

REFIT = """
library(haven); library(nlme)
d <- as_factor(read_dta("long.dta"))
stopifnot(attr(d$bdi, "label") == "Beck Depression Inventory")
d <- droplevels(subset(d, visit != "Baseline" & !is.na(bdi)))
d$active <- as.numeric(d$arm == "Beat the Blues")
fit <- gls(bdi ~ 0 + visit + visit:active + bdi_baseline + drug + length, d,
  corSymm(form = ~ as.integer(visit) | id), varIdent(form = ~ 1 | visit))
write.csv(data.frame(analysis = "primary", outcome = "bdi", visit = c("2m", "3m", "5m", "8m"),
  group = "BtheB vs TAU", level = NA, statistic = "estimate", value = tail(coef(fit), 4)), "r.csv")
"""
READ_BACK = """
d <- haven::read_dta("d.dta")
stopifnot(identical(as.numeric(d$v_2_x), c(1 / 3, NA, 1e-300)), inherits(d$v_if, "Date"),
  format(d$v_if[1]) == "1950-03-01", d$text[3] == strrep("a", 3000), d$id[1] == "007",
  as.character(haven::as_factor(d$sex))[1] == "Male")
"""
AWKWARD = Labelled(
    pd.DataFrame(
        {
            "id": ["007", "8", "9"],
            "2 x": [1 / 3, None, 1e-300],
            "if": pd.to_datetime(["1950-03-01", None, "2024-02-29"]),
            "text": ["=1+1 é", None, "a" * 3000],
            "sex": ["M", None, "F"],
            "none": [None] * 3,
        }
    ),
    {"2 x": "é" * 300},
    {"sex": {"F": "Female", "M": "Male"}},
)


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def in_r(script, folder):
    if not shutil.which("Rscript"):
        pytest.skip("R is not installed")
    guard = 'if (!requireNamespace("haven", quietly = TRUE)) quit(status = 77)\n'
    (folder / "check.R").write_text(guard + script)
    done = subprocess.run(["Rscript", "check.R"], cwd=folder, capture_output=True, text=True)
    if done.returncode == 77:
        pytest.skip("haven is not installed")
    assert done.returncode == 0, done.stderr


@pytest.fixture
def export(trial, run):
    def export(*options, out=trial.folder / "out", **sections):
        return run("export", trial.save(**sections), "--out", out, "--mode", "final", *options)

    return export


def test_r_refits_the_primary_model_from_the_export(run, blues_data, tmp_path):
    common = ["--mode", "final", "--data", blues_data, "--out", tmp_path]
    run("export", BLUES, *common)
    in_r(REFIT, tmp_path)
    run("build", BLUES, *common, "--to", "results")
    options = ["--common", "--absolute", 1e-3]
    code, said = run("compare", tmp_path, tmp_path / "r.csv", *options)
    assert code == 0, said
    assert "agree: 4 numbers" in said


def test_haven_reads_awkward_values(tmp_path):
    write_dataset(AWKWARD, tmp_path / "d.dta")
    in_r(READ_BACK, tmp_path)


@pytest.mark.parametrize("kind", ["dta", "sav"])
def test_labelled_files_read_back(tmp_path, kind):
    write_dataset(AWKWARD, path := tmp_path / f"d.{kind}")
    frame, meta = getattr(pyreadstat, f"read_{kind}")(str(path))
    assert frame["v_2_x"].dropna().tolist() == [1 / 3, 1e-300]
    assert frame.iloc[:, 2].dropna().tolist() == [date(1950, 3, 1), date(2024, 2, 29)]
    assert frame["text"].tolist() == ["=1+1 é", "", "a" * 3000]
    assert frame["sex"].dropna().tolist() == [2, 1]
    assert meta.variable_value_labels["sex"] == {1: "Female", 2: "Male"}


def test_csv_keeps_text_as_text(tmp_path):
    write_dataset(AWKWARD, tmp_path / "d.csv")
    first = list(rows(tmp_path / "d.csv")[0].values())
    assert first == ["007", "0.3333333333333333", "1950-03-01", "'=1+1 é", "M", ""]


def test_names_are_legal_and_unique():
    long = [f"{'a' * 25}{middle}{'z' * 25}" for middle in "bc"]
    names = legal_names(["a.b", "a_b", "a_b_2", "long", "_n", *long], "dta")
    assert list(names.values())[:5] == ["a_b_3", "a_b", "a_b_2", "v_long", "v_n"]
    assert len(set(names.values())) == 7
    assert max(map(len, names.values())) == 32


def test_derived_data_without_those_who_withdrew(trial, export):
    trial.write("log.csv", "id,on,what\n9,2024-01-05,x\n2,2024-01-03,=cmd\n2,2024-01-02,fall\n")
    code, said = export(
        data="""{participants: {file: data.csv},
            log: {file: log.csv, time: on, columns: {what: {type: text}}}}""",
        variables="{age: Age, visit: {expr: age / 3}, events: {events: log}}",
        populations="{old: age > 40}",
        withdrawn="age == 59",
    )
    out = trial.folder / "out"
    assert code == 0
    assert "participant-level data" in said
    assert "withdrawn consent: 1 participant" in said
    wide = {row["id"]: row for row in rows(out / "wide.csv")}
    assert set(wide) == {str(n) for n in range(1, 13)} - {"9"}
    assert [wide["2"][name] for name in ("arm", "pop_old", "events", "y_v2")] == [
        "a",
        "1",
        "2",
        "14",
    ]
    assert float(wide["2"]["visit"]) == 41 / 3
    long = [
        (r["visit_2"], r["y"], r["y_baseline"]) for r in rows(out / "long.csv") if r["id"] == "3"
    ]
    assert long == [("v0", "31", "31"), ("v1", "22", "31"), ("v2", "", "31")]
    events = [list(row.values()) for row in rows(out / "events_log.csv")]
    assert events == [["2", "a", "2024-01-02", "fall"], ["2", "a", "2024-01-03", "'=cmd"]]
    book = {(row["table"], row["column"]): row for row in rows(out / "codebook.csv")}
    assert book["wide", "arm"]["stored_as"] == "a = 1; c = 2"
    assert book["wide", "visit"]["source"].endswith("age / 3")


def test_only_an_earlier_export_is_replaced(trial, export):
    out = trial.folder / "out"
    export()
    (out / "mine.do").write_text("mine")
    assert export("--to", "csv")[0] == 0
    assert not list(out.glob("*.dta"))
    assert (out / "mine.do").exists()
    (out / "wide.csv").write_text("edited")
    assert "not as an earlier export wrote it" in export()[1]
    assert (out / "wide.csv").read_text() == "edited"


def test_source_data_are_never_replaced(trial, export):
    export(out=trial.folder)
    before = (trial.folder / "wide.csv").read_text()
    code, said = export(out=trial.folder, data="{participants: {file: wide.csv}}")
    assert code == 1
    assert "one of the plan's data files" in said
    assert (trial.folder / "wide.csv").read_text() == before
    assert (trial.folder / "data.csv").read_text() == DATA


def test_simulated_data_say_so(trial, run):
    out = trial.folder / "out"
    assert "SIMULATED" in run("export", trial.save(), "--out", out, "--mode", "simulated")[1]
    assert pyreadstat.read_dta(str(out / "wide.dta"))[1].file_label == "SIMULATED: Small trial"
