"""What counts as a change to a locked plan, of what sort, and in what words."""

import json
import random

import pytest

from sapreport import SapreportError, load_plan
from sapreport.locking.compare import changes_between
from sapreport.locking.history import Step
from sapreport.locking.snapshot import snapshot
from sapreport.locking.words import sentence
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.plan.source import read_yaml
from tests.locking.edits import edited

PLAN = """\
format: 1
trial: {title: Small trial}
data: {participants: {file: data.csv}}
arms: {levels: {a: Active, c: Control}}
visits: {v0: {label: Baseline, baseline: true}, v1: Month 1, v2: Month 2}
variables:
  age: {label: Age, range: [18, 99]}
  sex: {label: Sex, levels: [F, M]}
  older: {cases: {Old: age >= 50, Middle: age >= 40, Young: otherwise}}
  title: {expr: age * 2}
outcomes:
  y: {label: Score, range: [0, 50], bands: {Low: 0, High: 20}}
populations: {women: 'sex == "F"'}
analyses:
  primary: {method: ancova, outcomes: [y], adjust: [baseline]}
  mixed:
    method: mmrm
    outcomes: [y]
    adjust: [older]
    df: normal
    fallback: [{drop: older}, {method: ancova}]
  female: {method: ancova, outcomes: [y], population: women}
displays:
  tbl-a: {kind: summary, title: A, rows: [age, sex, y.band], cells: {N: "{n}"}}
  tbl-b: {kind: effects, title: B, analysis: primary, notes: [One, Two]}
  fig-flow: {kind: consort, title: Flow}
"""
PLUGIN = """\
from typing import Literal
from sapreport import Method, register

@register
class Own(Method):
    method: Literal["own"]
    title: str = "a"
    visits_used: tuple[str, ...] = ()
"""


def loaded(trial, text):
    trial.write("plan.yml", text)
    return load_plan(trial.folder)


def step(trial, old, new, plan=PLAN):
    assert old in plan
    before = snapshot(loaded(trial, plan))
    return Step(None, None, before, snapshot(loaded(trial, plan.replace(old, new, 1))))


def said(step):
    return [(each.sort, sentence(each)) for each in step.changes]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("trial: {title: Small trial}", '# signed\ntrial:\n  title: "Small trial"'),
        ("label: Age, range: [18, 99]", "range: [18.0, 99], label: Age"),
        ("levels: [F, M]", "levels: {F: F, M: M}"),
        ("age >= 50", "(age>=50)"),
        ("""'sex == "F"'""", """{where: "sex=='F'"}"""),
        ("outcomes: [y], adjust: [baseline]", "adjust: baseline, outcomes: &y y, effect_size: no"),
        ("adjust: [baseline]", "adjust: [baseline], alpha: 0.05, visits: [v2, v1]"),
        ("c: Control}", "c: Control}, column: arm, ratio: [1, 1], contrasts: a vs c"),
        ("{label: Score,", "{label: Score, visits: all, type: continuous, table: participants,"),
        ("{drop: older}", "{drop: older, df: normal}"),
        ("title: Flow", "title: Flow, analysis: primary"),
        ("format: 1", "format: 1\nchanges: {covers: primary, reason: Because}"),
        (
            "  age: {label: Age, range: [18, 99]}\n  sex: {label: Sex, levels: [F, M]}\n",
            "  sex: {label: Sex, levels: [F, M]}\n  age: {label: Age, range: [18, 99]}\n",
        ),
    ],
)
def test_layout_and_defaults_written_out_are_no_change(trial, old, new):
    assert said(step(trial, old, new)) == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[baseline]", "[baseline, age]", "primary: covariate age added"),
        ("df: normal", "df: normal\n    alpha: 0.01", "level changed from 0.05"),
        ("a: Active, c: Control", "c: Control, a: Active", "order of levels changed from a, c to"),
        ("v1: Month 1, v2: Month 2", "v2: Month 2, v1: Month 1", "order of visits changed"),
        ("a: Active, c: Control", "a: Control, c: Active", "label of arm a changed from Active to"),
        ("v1: Month 1, v2: Month 2", "v1: Month 2, v2: Month 1", "visit v1: label changed"),
        ("[F, M]", "[M, F]", "variable sex: order of levels changed from F, M to M, F"),
        ("[F, M]", "[F, Male]", "variable sex: level Male added"),
        ("Young", "Younger", "variable older: case Younger added (otherwise)"),
        ("age >= 50", "age > 50", "case Old changed from age >= 50 to age > 50"),
        ("Old: age >= 50, Middle: age >= 40", "Middle: age >= 40, Old: age >= 50", "of cases"),
        ("High: 20", "Raised: 20", "outcome y: band Raised added (20)"),
        ("age * 2", "age * 3", "variable title: formula changed from age * 2 to age * 3"),
        ("{drop: older}, {method: ancova}", "ancova, {drop: older}", "order of fallbacks"),
        (
            "{drop: older}",
            "{drop: older, df: satterthwaite}",
            "mixed: fallback 1, degrees of freedom changed from normal to satterthwaite",
        ),
        ("[age, sex,", "[y, age, sex,", "tbl-a: row 1 added (y)"),
        ('"{n}"', '"{missing}"', "tbl-a: column N changed from {n} to {missing}"),
        ("  female:", "  women:", "women: analysis renamed from female"),
        ("format: 1", "format: 1\nseed: 2", "random seed changed from 1 to 2"),
    ],
)
def test_analysis_changes(trial, old, new, words):
    found = said(step(trial, old, new))
    assert {sort for sort, _ in found} == {"analysis"}
    assert words in found[0][1]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("a: Active", "a: App", "arms: label of arm a changed from “Active” to “App”"),
        (
            "[F, M]",
            "{F: Women, M: M}",
            "variable sex: label of level F changed from “F” to “Women”",
        ),
        ("title: A", "title: A, number: 3", "tbl-a: number set to “3”"),
        ("[One, Two]", "[Nought, One, Two]", "tbl-b: footnote 1 added (Nought)"),
        ("{N:", "{Number:", "tbl-a: column header renamed from N to Number"),
        ("[age, sex,", "[{heading: All}, age, sex,", "tbl-a: row 1 added (All)"),
    ],
)
def test_wording(trial, old, new, words):
    assert said(step(trial, old, new)) == [("wording", words)]


def test_simulation_settings_stand_apart(trial):
    found = said(step(trial, "format: 1", "format: 1\nsimulation: {participants: 40}"))
    assert found == [("simulation", "simulation: participants set to 40")]


def test_the_order_of_analyses_matters_where_the_flow_diagram_takes_the_first(trial):
    female = "  female: {method: ancova, outcomes: [y], population: women}\n"
    before = snapshot(loaded(trial, PLAN))
    moved = PLAN.replace(female, "").replace("analyses:\n", "analyses:\n" + female)
    found = said(Step(None, None, before, snapshot(loaded(trial, moved))))
    assert [sort for sort, _ in found] == ["wording", "analysis"]
    assert found[1][1] == "fig-flow: analysis changed from primary to female"


@pytest.mark.parametrize(
    ("old", "new", "analyses"),
    [
        ("[18, 99]", "[18, 90]", ["mixed"]),
        ("[F, M]", "[F, M, X]", ["female"]),
        ('== "F"', '== "M"', ["female"]),
        ("[0, 50]", "[0, 60]", ["primary", "mixed", "female"]),
        ("format: 1", "format: 1\nconventions: {confidence: 90}", ["primary", "mixed", "female"]),
        ("format: 1", "format: 1\nconventions: {quartiles: 7}", []),
        ("age * 2", "age * 3", []),
    ],
)
def test_the_analyses_affected(trial, old, new, analyses):
    found = step(trial, old, new)
    [change] = found.changes
    assert found.affected(change) == analyses


def test_a_scoring_rule_affects_only_the_analyses_of_that_score(trial):
    plan = PLAN.replace("outcomes:\n", "outcomes:\n  anx: {score: hads.anxiety}\n", 1).replace(
        "analyses:\n", "questionnaires: {hads: }\nanalyses:\n  a: {method: ancova, outcomes: anx}\n"
    )
    for score, analyses in (("anxiety", ["a"]), ("depression", [])):
        rule = f"format: 1\ninstruments: {{hads: {{scores: {{{score}: {{max_missing: 3}}}}}}}}"
        found = step(trial, "format: 1", rule, plan)
        [change] = found.changes
        assert f"instrument hads: score {score}, number of items that may" in sentence(change)
        assert found.affected(change) == analyses


def test_a_plugins_options_and_code_are_analysis_but_its_comments_are_nothing(trial):
    plan = PLAN.replace("displays:", "  own: {method: own, outcomes: y}\ndisplays:")
    plan += "plugins: own.py\n"
    trial.write("own.py", PLUGIN)
    found = step(trial, "method: own,", "method: own, title: b,", plan)
    assert said(found) == [("analysis", "own: title changed from a to b")]
    trial.write("own.py", "# ours\r\n" + PLUGIN.replace("\n", "\r\n"))
    assert changes_between(found.before, snapshot(loaded(trial, plan))) == []
    trial.write("own.py", PLUGIN + "LIMIT = 2\n")
    found = Step(None, None, found.before, snapshot(loaded(trial, plan)))
    assert said(found) == [("analysis", "plugin own.py: code changed")]
    assert found.affected(found.changes[0]) == ["own"]


def test_no_edit_alters_a_result_unless_it_is_called_an_analysis_change(trial):
    def results(plan):
        return {(r.key, r.statistic): repr(r.value) for r in prepare(plan, Mode.FINAL).results}

    plan = loaded(trial, PLAN)
    content, planned, locked = read_yaml(plan.path).content, results(plan), snapshot(plan)
    chance, let_through = random.Random(6), 0
    for _ in range(120):
        draft, _ = edited(content, chance)
        try:
            candidate = loaded(trial, json.dumps(draft))
        except SapreportError:
            continue
        changes = changes_between(locked, snapshot(candidate))
        assert all(map(sentence, changes))
        if all(each.sort != "analysis" for each in changes):
            content, plan, let_through = draft, candidate, let_through + 1
    assert let_through > 15
    assert results(plan) == planned
