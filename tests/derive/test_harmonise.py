"""Common measures, worked by hand or by R."""

import csv
from math import nan

import numpy as np
import pytest

from sapreport.stats.mapping import franks, lawrence_fleishman
from tests.references import ROOT
from tests.trials import grid, notes

CASE = ROOT / "tests" / "reference" / "harmonising"
R = {
    name: float(v) for name, v in list(csv.reader((CASE / "expected.csv").read_text().split()))[1:]
}
TWO = {"visits": "{v0: {baseline: true}, v1: Later}", "variables": "{trial: {type: text}}"}
PAINS = """vas: {range: [0, 100], better: lower}, nrs: {range: [0, 10], better: lower},
    sf: {range: [1, 5], better: higher}"""
RISK = "levels: [low, moderate, high], better: lower"
MAPPINGS = "{it: {kind: mappings, title: It, variable: z, cuts: [0.5]}}"


def common(options, rule, sources=PAINS):
    return TWO | {
        "outcomes": f"{{{sources}, z: {{{options}, harmonise: {{trial: trial, {rule}}}}}}}"
    }


def mapped(rule="", sources="u, {variable: x, mapping: regression}"):
    measures = "u: {range: [-0.594, 1]}, x: {range: [0, 24]}"
    return common("label: Z", f"sources: [{sources}], {rule}", measures)


def test_each_trial_takes_one_rescaled_source_for_everyone_and_every_visit(trial):
    trial.write(
        "data.csv",
        """id,arm,trial,vas_v0,vas_v1,nrs_v0,nrs_v1,sf_v0,sf_v1
1,a,A,40,30,9,9,,
2,c,A,55,,9,9,,
3,a,B,70,,6,4,1,1
4,c,C,,,,,2,5
5,a,D,10,,,3,,
6,a,E,,,,,,
7,a,,5,5,,,,
""",
    )
    plan = common("range: [0, 100], better: lower", "sources: [vas, nrs, sf]")
    data = trial.data(**plan)
    assert data.values("z", "v0") == pytest.approx([40, 55, 60, 75, nan, nan, nan], nan_ok=True)
    assert data.values("z", "v1") == pytest.approx([30, nan, 40, 0, 30, nan, nan], nan_ok=True)
    assert "'z' is missing for 1 participant with no trial." in trial.run(**plan).warnings
    table = trial.display("kind: instruments, trial: trial, columns: [z, vas]", **plan)
    assert grid(table) == [
        ["A", "2", "vas (n=2)", "vas (n=2)"],
        ["B", "1", "nrs (n=1)", "vas (n=1), baseline only"],
        ["C", "1", "sf (n=1)", "–"],
        ["D", "1", "nrs (n=1)", "vas (n=1), baseline only"],
        ["E", "1", "–", "–"],
    ]
    assert "In no trial, as trial is missing: 1." in notes(table)


def levels(trial, rows, better, rule):
    lines = [f"{at:02},a,{row}\n" for at, row in enumerate(rows.split())]
    trial.write("data.csv", "id,arm,trial,x_v0,x_v1\n" + "".join(lines))
    data = trial.data(**common(RISK, rule, f"x: {{better: {better}, bands: {{a: 0, b: 3, c: 5}}}}"))
    return ["".join((each or ".")[0] for each in data.values("z", v)) for v in ("v0", "v1")]


SIX = "A,1,6 A,2,2.5 A,3,2.6 A,4,4.5 A,5,4.6 A,6,"


@pytest.mark.parametrize(
    ("rows", "better", "rule", "expected"),
    [
        (SIX, "lower", "sources: x", ["llmmhh", "hlmmh."]),  # the tertiles are 2.5 and 4.5
        (SIX, "higher", "sources: x", ["hhmmll", "lmmll."]),
        (SIX, "lower", "sources: {variable: x, cuts: [2, 6]}", ["lmmmmh", "hmmmm."]),
        (SIX, "higher", "sources: {variable: x, cuts: [2, 6]}", ["hmmmml", "lmmmm."]),
        (SIX, "higher", "sources: x.band", ["hhmmll", "lhhmm."]),
        ("A,1, A,1, A,1, A,1, A,1, A,2,", "lower", "sources: x", ["lllllh", "......"]),
        ("A,1, A,2, A,3, B,4, B,5, B,6,", "lower", "sources: x", ["lmhlmh", "......"]),
        (
            "A,1, A,2, A,3, B,4, B,5, B,6,",
            "lower",
            "sources: x, quantiles: pooled",
            ["llmmhh", "......"],
        ),
        ("A,,1 A,,2 A,,3", "lower", "sources: x", ["...", "..."]),
    ],
)
def test_levels_by_cuts_and_tertiles(trial, rows, better, rule, expected):
    assert levels(trial, rows, better, rule) == expected


def test_the_published_equations_give_their_check_values():
    scores = np.array([[50.0, 50], [35, 45]])
    assert lawrence_fleishman(scores) == pytest.approx([0.84210, 0.61216], abs=5e-6)
    assert franks(scores) == pytest.approx([0.83646, 0.56883], abs=5e-6)


def test_a_published_mapping_is_capped_and_fills_only_trials_without_the_target(trial):
    rows = "1,a,A,50,50,0.8,50,50,0.9\n2,a,A,35,45,0.6,35,45,\n3,a,B,35,45,,75,60,\n"
    trial.write("data.csv", "id,arm,trial,p_v0,m_v0,u_v0,p_v1,m_v1,u_v1\n" + rows)
    rule = "sources: [u, {variable: [p, m], mapping: lawrence-fleishman}]"
    plan = common("label: Z", rule, "u: {range: [-0.594, 1]}, p: P, m: M")
    data = trial.data(**plan)
    assert data.values("z", "v0") == pytest.approx([0.8, 0.6, 0.61216], abs=5e-6)
    assert data.values("z", "v1") == pytest.approx([0.9, nan, 1], nan_ok=True)
    first = grid(trial.run(displays=MAPPINGS, **plan).report.displays[0])[0]
    # The errors are 0.0421, 0.01216 and -0.0579, and the observed squares add up to 0.04667.
    assert first[1:] == ["1", "2", "3", "−0.001", "0.037", "0.042", "0.887", "Used in 1 trial"]


def test_a_trial_without_the_target_takes_rs_regression(trial):
    trial.write("data.csv", (CASE / "data.csv").read_text())
    data = trial.data(**mapped())
    alone = data.values("trial") == "D"
    expected = np.minimum(R["b0"] + R["b1"] * data.values("x", "v1")[alone], 1)
    assert data.values("z", "v1")[alone] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("margin", [-0.001, 0.001])
def test_a_mapping_under_the_threshold_is_not_used_and_the_report_says_so(trial, margin):
    trial.write("data.csv", (CASE / "data.csv").read_text())
    plan = mapped(f"min_r2: {R['r2'] + margin}")
    run, data = trial.run(displays=MAPPINGS, **plan), trial.data(**plan)
    refused = margin > 0
    assert np.isnan(data.values("z", "v0")[data.values("trial") == "D"]).all() == refused
    assert any("That leaves D out" in each for each in run.warnings) == refused
    use = "Not used: R² too low" if refused else "Used in 1 trial"
    assert grid(run.report.displays[0])[0][-1] == use


def test_a_regression_in_one_trial_cannot_be_validated(trial):
    text = (CASE / "data.csv").read_text()
    trial.write("data.csv", text.replace(",B,", ",A,").replace(",C,", ",A,"))
    assert "used without validation, as only one trial" in str(trial.run(**mapped()).warnings)
    assert "is not used, as only one trial" in str(trial.run(**mapped("min_r2: 0")).warnings)


def test_the_methods_and_dictionary_describe_the_rule(trial):
    plan = common(RISK, "sources: [{variable: sf, cuts: [2, 4]}, nrs]")
    run = trial.run("shell", displays="{it: {kind: dictionary, title: It}}", **plan)
    rule = "from sf (high under 2, moderate from 2, low from 4); nrs (tertiles)."
    assert rule in " ".join(block.text for block in run.report.passages["methods"])
    assert rule in grid(run.report.displays[0])[-1][1]


NUMBER = "range: [0, 100], better: lower"


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (common(NUMBER, "sources: vaz"), "Did you mean 'vas'"),
        (common(NUMBER, "sources: z"), "derived from itself"),
        (common("better: lower", "sources: vas"), "Give 'z' a `range`"),
        (common("range: [0, 1]", "sources: vas"), "Give 'z' a `better`"),
        (common(NUMBER, "sources: x", "x: {range: [0, 1]}"), "Give 'x' a `better`"),
        (common(NUMBER, "sources: [[vas, nrs]]"), "only a `mapping` takes several"),
        (common(NUMBER, "sources: vas, min_r2: 0.5"), "this is for mappings"),
        (common(RISK, "sources: {variable: nrs, cuts: [6, 3]}"), "give 2 in rising order"),
        (common(RISK, "sources: {variable: nrs, cuts: [3, 30]}"), "outside the range"),
        (common(RISK, "sources: x", "x: {levels: [a, b], better: lower}"), "has 2 levels"),
        (mapped(sources="{variable: x, mapping: regression}"), "predicts the first source"),
        (mapped(sources="u, {variable: x, mapping: franks}"), "takes two variables"),
        (mapped(sources="u, x, {variable: x, mapping: regression}"), "nothing is rescaled"),
    ],
)
def test_a_faulty_rule_is_reported(trial, plan, message):
    assert message in trial.error(**plan)
