import csv
import hashlib

import pytest

from sapreport.checking.spots import PLOTTED
from sapreport.checking.trace import Tracer, choose
from sapreport.displays.table import Cell
from sapreport.errors import SapreportError
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.results import Key, Result
from tests.trials import DATA

PLAN = {
    "variables": """{age: {label: Age}, sex: {label: Sex, levels: {F: Female, M: Male}},
        decades: {label: Decades, expr: age / 10}}""",
    "populations": """{known: {label: those of known sex, where: 'not missing(sex)'}}""",
    "analyses": """{main: {method: ancova, outcomes: [y], adjust: [baseline, decades],
        population: known}}""",
    "displays": """{base: {kind: summary, title: Baseline, rows: [age, sex]},
        effects: {kind: effects, title: Effects, analysis: main},
        forest: {kind: forest, title: Forest, analysis: main},
        flow: {kind: consort, title: Flow}}""",
}
PLUGIN = """
from typing import Literal
from sapreport import DisplayKind, register
from sapreport.displays.table import Cell, Row, Table
from sapreport.results import Key

@register
class Own(DisplayKind):
    kind: Literal["own"]

    def layout(self, page):
        key = Key("summary", variable="age", group="c")
        text = page.cell("{max}", key).text
        cells = (Cell(f"up to {text}"), Cell(f"{page.value(key, 'mean') or 0:.3f}"))
        return Table(Cell(), ((Cell("Oldest"), Cell("Mean")),), (Row(Cell("Age"), cells),))
"""


def tracer(trial, **sections):
    plan = trial.plan(**PLAN | sections)
    return Tracer(plan, prepare(plan, Mode.FINAL))


def behind(tracer, name, row, column):
    spots = choose(tracer.spots(tracer.display(name)), row, column)
    return [(each.key, each.statistic) for spot in spots for each in spot.sources]


def test_sources_do_not_affect_equality():
    assert {Cell("1", sources=(Result(Key("a"), "n", 1),)), Cell("1")} == {Cell("1")}


def test_a_cell_is_traced_to_the_raw_columns(trial, run):
    plan = trial.save(**PLAN)
    where = ["--row", "month 1", "--column", "difference"]
    code, said = run("trace", plan, "table 2", *where, "--mode", "final")
    assert code == 0
    for words in (
        "analysis=main, outcome=y, visit=v1, group=a vs c estimate = -",
        "Active minus Control",
        "Only those of known sex (not missing(sex))",
        "10 of 11 in all; 4 of 5 in Active; 6 of 6 in Control",
        "decades = Decades: age / 10",
        "data.csv: y_v1, y_v0, age, sex, arm",
        hashlib.sha256(DATA.encode()).hexdigest(),
        "There is no final build",
    ):
        assert words in said


def test_equal_counts_in_headers_go_to_their_own_arms(trial):
    found = tracer(trial)
    assert behind(found, "base", "header", "active") == [(Key("summary", group="a"), "n")]
    assert behind(found, "base", "header", "2") == [(Key("summary", group="c"), "n")]


def test_footnotes_and_figures_are_traced(trial):
    found = tracer(trial)
    imputed = (Key("main", "y", variable="decades"), "n_imputed")
    assert imputed in behind(found, "effects", "footnotes", None)
    (point,) = choose(found.spots(found.display("Fig. 1")), "month 2", "point")
    assert point.text == PLOTTED
    assert {each.key for each in point.sources} == {Key("main", "y", "v2", "a vs c")}
    assert (Key("flow", variable="randomised"), "n") in behind(found, "flow", "randomised", None)


def test_a_label_is_preferred_to_one_that_contains_it(trial):
    keys = {key for key, _ in behind(tracer(trial), "base", "sex > male", "control")}
    assert keys == {Key("summary", group="c", variable="sex", level="M")}


def test_a_plugin_is_traced(trial):
    trial.write("own.py", PLUGIN)
    found = tracer(trial, plugins="own.py", displays="{it: {kind: own, title: It}}")
    oldest, mean = choose(found.spots(found.display("1")), "age", None)
    assert [(r.statistic, r.value) for r in oldest.sources] == [("max", 59)]
    assert [r.value for r in mean.sources] == [pytest.approx(244 / 6)]
    assert (oldest.by_value, mean.by_value) == (False, True)


def test_the_model_is_the_one_that_was_fitted(trial):
    rows = [line.split(",") for line in DATA.splitlines()]
    lines = [rows[0], *([*row[:6], row[5]] for row in rows[1:])]
    trial.write("data.csv", "\n".join(map(",".join, lines)))
    analyses = """{main: {method: mmrm, outcomes: [y], adjust: [baseline, age],
        fallback: [{method: ancova, drop: age}]}}"""
    account = tracer(trial, analyses=analyses).account(Key("main", "y", "v1", "a vs c"))
    assert "mixed" not in account.model[0]
    assert "fallback 1" in " ".join(account.model)
    assert list(account.columns["data.csv"]) == ["y_v1", "y_v0", "arm"]


def test_changes_since_the_build_are_reported(trial, run):
    plan = trial.save(**PLAN)
    run("build", plan, "--mode", "final", "--to", "results")
    said = run("trace", plan, "summary.age.a.mean")[1]
    assert "mean = 41 " in said
    assert "results are those of the build" in said
    trial.write("data.csv", DATA.replace("1,a,30", "1,a,35"))
    said = run("trace", plan, "summary.age.a.mean")[1]
    assert "mean = 42 " in said
    assert "final: data.csv. The results differ" in said
    trial.write("data.csv", DATA)
    plan.write_text(plan.read_text() + "# A comment\n")
    assert "plan.yml. The results are the same" in run("trace", plan, "n")[1]


def test_everything_is_listed_or_written(trial, run):
    plan, out = trial.save(**PLAN), trial.folder / "trace.csv"
    assert "Sex, n (%) > Female" in run("trace", plan, "base", "--mode", "final")[1]
    assert run("trace", plan, "--mode", "final", "--out", out)[0] == 0
    rows = list(csv.DictReader(out.read_text(encoding="utf-8").splitlines()))
    assert {row["display"] for row in rows} == {"base", "effects", "forest", "flow"}
    assert {row["link"] for row in rows} == {"exact"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["base"], "no build with numbers"),
        (["base", "--mode", "shell"], "A shell has no data"),
        (["1", "--mode", "final"], "could be 'Table 1' or 'Figure 1'"),
        (["efects", "--mode", "final"], "Did you mean 'effects'?"),
        (["base", "--row", "99", "--mode", "final"], "There is no row '99'"),
        (["n", "--row", "1", "--mode", "final"], "is an inline result"),
    ],
)
def test_mistakes(trial, run, arguments, message):
    code, said = run("trace", trial.save(**PLAN), *arguments)
    assert code == 1
    assert message in said


def test_every_display_of_a_locked_plan_is_traced(trial, run, tmp_path):
    plan = trial.save(**PLAN)
    run("lock", plan)
    code, said = run("trace", plan, "--mode", "final", "--out", tmp_path / "trace.csv")
    assert (code, said[:5]) == (0, "Wrote")
    code, said = run("trace", plan, "Table C1", "--mode", "final", "--row", "1", "--column", "1")
    assert code == 0
    assert "this is from the plan" in said


def test_a_hash_of_values_is_not_called_the_files(trial, run):
    said = run("trace", trial.save(**PLAN), "main.y.v1", "--mode", "blind")[1]
    assert "Hash of the values read" in said
    assert "SHA-256" not in said


@pytest.mark.parametrize("name", ["Table S1", "eTable 1", "Supplementary figure 1"])
def test_a_submitted_number_is_not_taken_for_a_misspelling(trial, name):
    with pytest.raises(SapreportError, match=r"numbering\.docx"):
        tracer(trial).display(name)
