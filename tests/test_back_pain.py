"""The back pain example's plan, on a smaller simulation with fewer outcomes and resamples."""

import re

import pytest

from sapreport import load_plan
from sapreport.displays.table import Table
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.plan.scopes import origins
from sapreport.resources import EXAMPLES
from sapreport.results import Key
from sapreport.scaffold import start_project
from tests.displays import test_shells
from tests.trials import grid, header

EXAMPLE = EXAMPLES / "back-pain"
SMALLER = {
    r"\nsimulation:\n": "\nsimulation:\n  participants: 3000\n",
    r"'4 if age": "'8 if age",
    r"&endpoints \[.*\]": "&endpoints [rmdq]",
    r"&candidates\n.*\n.*\n.*\]": "&candidates [baseline, age, sex, fear]",
    r"&literature .*\n.*\]": "&literature [sex]",
    r"&ordered \[.*\]": "&ordered [fear]",
    r"&by_group \[.*\]": "&by_group [passive vs control]",
    r"outcomes: \[rmdq, pain, utility\]": "outcomes: [rmdq, utility]\n    visits: short",
    r"( +)permutations: 199": r"\1permutations: 79\n\1folds: 3",
    r"impute: (\w+)": r"impute: \1\n    imputations: 3",
    r"passive, psychological\]\n\ninterp": "passive]\n\ninterp",
}
# Their rows, or their words, come from the trials and the rules that are found.
SAMPLED = ("trials", "instruments", "trial_flow", "trial_forest", "tree", "economic_rules")
WORDED = ("mappings", "moderators", "subgroup_rules", "cost_effectiveness_plane")
VERSUS = "intervention vs control"


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    text = (EXAMPLE / "plan.yml").read_text(encoding="utf-8")
    for pattern, smaller in SMALLER.items():
        text, found = re.subn(pattern, smaller, text)
        assert found, pattern
    (path := tmp_path_factory.mktemp("back-pain") / "plan.yml").write_text(text, encoding="utf-8")
    return load_plan(path)


@pytest.fixture(scope="module")
def filled(plan):
    return prepare(plan, Mode.SIMULATED)


def at(filled, *key):
    return {name: result.value for name, result in filled.results.at(Key(*key)).items()}


def display(report, name):
    return next(each for each in report.displays if each.id == name)


def test_shells_and_filled_displays_share_their_layout(plan, filled, monkeypatch):
    shell = prepare(plan, Mode.SHELL)
    monkeypatch.setattr(test_shells, "prepare", lambda *_: shell)
    monkeypatch.setattr(test_shells, "FROM_THE_DATA", SAMPLED + WORDED)
    test_shells.assert_shells_match(plan, filled)
    for blank, full in zip(shell.report.displays, filled.report.displays, strict=True):
        if isinstance(blank.body, Table) and (kind := plan.displays[blank.id].kind) != "summary":
            assert header(blank) == header(full)
            assert kind in SAMPLED or list(map(len, grid(blank))) == list(map(len, grid(full)))


def test_the_report_names_only_what_the_plan_has(filled):
    text = (EXAMPLE / "report.qmd").read_text(encoding="utf-8")
    assert set(re.findall(r"\[([\w.-]+)\]\{\.sap\}", text)) <= filled.report.values.keys()
    placed = re.findall(r"\{#((?:tbl|fig)-[\w-]+) \.sap\}", text)
    assert sorted(placed) == sorted(each.id for each in filled.report.displays)


@pytest.mark.parametrize(
    ("outcome", "planted"), [("ffbhr", 4), ("cpg_disability", -4), ("pain", -4), ("pcs", 1.2)]
)
def test_planted_effects_come_back(filled, outcome, planted):
    found = at(filled, "efficacy", outcome, "short", VERSUS)
    assert abs(found["estimate"] - planted) < 2.5 * found["se"]
    assert found["estimate"] * planted > 0


@pytest.mark.parametrize("search", ["peeling", "partitioning"])
def test_both_searches_find_the_planted_subgroup(filled, search):
    key = ("rules", "rmdq", "short", VERSUS)
    assert at(filled, *key, "age", f"{search} 10")["up_to"] == pytest.approx(49, abs=2)
    assert at(filled, *key, "rmdq", f"{search} 10")["over"] == pytest.approx(9, abs=1)
    rule = at(filled, *key, search, "10")
    assert rule["supported"]
    assert rule["inside_low"] < 8 * -0.7 < rule["inside_high"]
    assert rule["rest_low"] < -0.7 < rule["rest_high"]


def test_the_cost_of_an_intervention_comes_back(filled):
    found = at(filled, "economic", "nmb", "", "active vs usual", "cost")
    assert found["ci_low"] < 250
    assert found["ci_high"] > 200  # exercise costs 200, and graded activity 250


def test_a_row_counts_its_own_comparison(filled):
    rows = display(filled.report, "fig-by-group").body.panels[0].rows
    shown = [row.before for row in rows if row.point]
    pairs = [f"{group} vs control" for group in ("active", "passive", "psychological")]
    sizes = [at(filled, "groups", "rmdq", "short", pair) for pair in pairs]
    assert shown[:3] == [(f"{n['n_first']:.0f}", f"{n['n_second']:.0f}") for n in sizes]
    assert len({controls for _, controls in shown[:3]}) == 3
    primary = at(filled, "economic", "nmb", "", "intervention vs usual")
    assert grid(display(filled.report, "tbl-sensitivity"))[1][1] == f"{primary['n']:.0f}"


def test_two_stage_limits_allow_for_few_trials(filled):
    found = at(filled, "efficacy", "ffbhr", "short", VERSUS, "", "two_stage")
    assert found["df"] == found["n_trials"] - 1 == 2


def test_net_benefit_is_traced_to_its_sources(plan):
    assert {("gp_visits", "long"), ("pcs", "baseline")} <= origins(plan, [("nmb", "")])


def test_a_new_folder_has_all_that_its_commands_need(tmp_path):
    start_project(tmp_path, "back-pain")
    wanted = ("repository.yml", "mappings/oak.yml", "resolutions/elm.yml", "references.bib")
    assert all((tmp_path / name).is_file() for name in (*wanted, "make_data.py"))
