from math import isnan, sqrt

import pytest

from tests.trials import grid, header, notes, value

ONCE = {
    "visits": None,
    "variables": "{sex: {label: Sex, levels: {F: Female, M: Male, X: Other}}, age: }",
    "outcomes": "{y: {label: Well, levels: [Yes, No]}}",
}


def write(trial):
    """Each string has Y, N and - for missing. Nobody is X, and two have no sex."""
    cells = {"a,F": "YYYN-", "c,F": "YNNNN", "a,M": "NNNN", "c,M": "YYNN", "a,": "Y", "c,": "N"}
    words = {"Y": "Yes", "N": "No", "-": ""}
    rows = [f"{who},{words[y]}" for who, outcomes in cells.items() for y in outcomes]
    trial.write(
        "data.csv", "id,age,arm,sex,y\n" + "".join(f"{n},40,{r}\n" for n, r in enumerate(rows))
    )


def analyses(method, moderator="sex"):
    return (
        f"{{m: {{method: {method}, outcomes: y}}, "
        f"s: {{method: subgroups, analysis: m, moderators: {moderator}}}}}"
    )


def test_sparse_subgroups_give_what_they_can_and_say_why_not(trial):
    write(trial)
    run = trial.run(analyses=analyses("risk_difference"), **ONCE)
    at = ("s", "y", "", "a vs c", "sex")
    assert value(run, "estimate", *at, "F") == pytest.approx(75 - 20)
    assert value(run, "se", *at, "F") == pytest.approx(sqrt(75 * 25 / 4 + 20 * 80 / 5))
    assert value(run, "estimate", *at, "M") == pytest.approx(-50)
    assert isnan(value(run, "rr", *at, "M"))
    assert isnan(value(run, "estimate", *at, "X"))
    assert any("perfectly for 4 of the 17 analysed" in warning for warning in run.warnings)


def test_the_table_counts_events_and_its_shell_has_the_same_rows(trial):
    write(trial)
    options = {"analyses": analyses("risk_ratio"), **ONCE}
    final = trial.display("kind: subgroups, analysis: s", **options)
    assert ["    Female", "4", "5", "3 (75.0)", "1 (20.0)"] in [row[:5] for row in grid(final)]
    assert "nobody in Active had the event in the subgroup Male" in notes(final)
    assert "Left out for want of the moderator: Sex (2)" in notes(final)
    shell = trial.display("kind: subgroups, analysis: s", "shell", **options)
    assert header(shell) == header(final)
    assert [row[0] for row in grid(shell)][1:] == [row[0] for row in grid(final)][1:]


@pytest.mark.parametrize(("method", "ratio"), [("logistic", True), ("risk_difference", False)])
def test_only_ratios_are_drawn_on_a_log_axis(trial, method, ratio):
    write(trial)
    plot = trial.display("kind: forest, analysis: s", analyses=analyses(method), **ONCE)
    assert plot.body.ratio is ratio


def test_a_continuous_moderator_is_told_to_take_bands(trial):
    assert "age.band" in trial.error(analyses=analyses("logistic", "age"), **ONCE)
