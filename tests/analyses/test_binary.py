from math import exp, isnan, sqrt

import pytest

from sapreport.results import Key
from tests import references
from tests.trials import grid, header, notes, value
from validation.agreement.binary import binary_run

Z = 1.959963984540054
METHODS = {"or": "logistic", "rr": "risk_ratio", "rd": "risk_difference"}
ONCE = {"visits": None, "variables": "{x: }", "outcomes": "{y: {label: Well, levels: [Yes, No]}}"}


def table(trial, active, control):
    """Each arm is a string of Y, N and - for missing."""
    words = {"Y": "Yes", "N": "No", "-": ""}
    people = [("a", each) for each in active] + [("c", each) for each in control]
    rows = [f"{n},{arm},{n % 3},{words[y]}\n" for n, (arm, y) in enumerate(people)]
    trial.write("data.csv", "id,arm,x,y\n" + "".join(rows))


def analyse(trial, options, **sections):
    return trial.run(analyses=f"{{m: {{outcomes: y, {options}}}}}", **ONCE | sections)


def effect(run):
    return run.results.at(Key("m", "y", "", "a vs c"))


def test_a_level_with_no_events_is_warned_of():
    run = binary_run()
    data = references.data("binary").dropna(subset="site_none_v1")
    west = f"perfectly for {(data.site == 'west').sum()} of the {len(data)} analysed at Month 1"
    assert any("'site_none'" in warning and west in warning for warning in run.warnings)


def test_a_two_by_two_table_gives_the_textbook_formulae(trial):
    table(trial, "Y" * 5 + "N" * 15 + "-" * 5, "Y" * 12 + "N" * 18)
    run = analyse(trial, "method: logistic")
    errors = {
        "or": sqrt(1 / 5 + 1 / 15 + 1 / 12 + 1 / 18),
        "rr": sqrt(1 / 5 - 1 / 20 + 1 / 12 - 1 / 30),
        "rd": 100 * sqrt(0.25 * 0.75 / 20 + 0.4 * 0.6 / 30),
    }
    expected = {
        "estimate": 0.5,
        "se": errors["or"],
        "ci_high": 0.5 * exp(Z * errors["or"]),
        "rr": 0.625,
        "rr_ci_low": 0.625 * exp(-Z * errors["rr"]),
        "rd": -15,
        "rd_ci_high": -15 + Z * errors["rd"],
    }
    assert {name: effect(run)[name].value for name in expected} == pytest.approx(expected)
    counts = {name: each.value for name, each in run.results.at(Key("m", "y", "", "a")).items()}
    assert counts == {"n": 20, "total": 25, "percent": 80, "n_events": 5, "percent_events": 25}
    assert effect(analyse(trial, "method: logistic, event: No"))["or"].value == pytest.approx(2)


def test_an_arm_with_no_events_has_only_a_risk_difference(trial):
    table(trial, "N" * 10, "YYYYNNNNNN")
    run = analyse(trial, "method: risk_difference")
    found = effect(run)
    assert (found["estimate"].value, found["se"].value) == pytest.approx((-40, 100 * sqrt(0.024)))
    for ratio in ("or", "or_p", "rr", "rr_ci_high"):
        assert isnan(found[ratio].value)
        assert found[ratio].note == "nobody in Active had the event (separation)"
    assert any("may be too narrow" in warning for warning in run.warnings)


def test_an_arm_with_nothing_but_events_keeps_its_risk_ratio(trial):
    table(trial, "Y" * 10, "YYYYNNNNNN")
    found = effect(analyse(trial, "method: risk_ratio"))
    assert (found["estimate"].value, found["se"].value) == pytest.approx((2.5, sqrt(1 / 4 - 0.1)))
    assert found["or"].note == "everyone in Active had the event (separation)"


@pytest.mark.parametrize(("control", "difference"), [("NNN", 0), ("YYY", -100)])
def test_a_difference_with_no_variance_has_no_interval(trial, control, difference):
    table(trial, "NNN", control)
    found = effect(analyse(trial, "method: risk_difference"))
    assert found["estimate"].value == difference
    assert all("separation" in found[name].note for name in ("se", "ci_low", "p"))


def test_an_empty_arm_and_a_covariate_that_is_the_arm(trial):
    table(trial, "---", "YNN")
    found = effect(analyse(trial, "method: logistic"))
    assert found["estimate"].note == "nobody in Active has this outcome"
    table(trial, "YYN", "YNN")
    run = analyse(trial, "method: logistic, adjust: x", variables="""{x: {when: 'arm == "a"'}}""")
    assert all("cannot be separated" in effect(run)[measure].note for measure in METHODS)


def test_the_effects_table_and_forest_plot(trial):
    table(trial, "Y" * 5 + "N" * 15, "Y" * 12 + "N" * 18)
    sections = ONCE | {"analyses": "{m: {method: risk_difference, outcomes: y}}"}
    display = trial.display("kind: effects, analysis: m", **sections)
    assert header(display)[-1][-2] == "Risk difference, percentage points (95% CI)"
    assert grid(display)[0][-2:] == ["−15.0 (−40.8 to 10.8)", "0.255"]
    sections["analyses"] = "{m: {method: logistic, outcomes: y, event: No}}"
    display = trial.display("kind: forest, analysis: m", **sections)
    assert display.body.ratio
    assert display.body.panels[0].rows[0].after == ("2.00 (0.57 to 6.97)",)
    assert "from logistic regression (event: No), with no covariates." in notes(display)


SWAT = {
    "substudies": "{leaflet: {label: Leaflets, file: swat.csv, "
    "arms: {column: leaflet, levels: {b: Brief, s: Standard}}}}"
}


@pytest.fixture
def swat(trial):
    """Within each host arm the leaflets' odds are equal. Participant 16 had no leaflet."""
    table(trial, "YYYYNN" + "YYN", "YNN" + "YNN" + "-Y")
    leaflets = "bbbbbbsss" + "bbbsssb"
    rows = [f"{n},{each}\n" for n, each in enumerate(leaflets)]
    rows += [f"x{n},{each}\n" for n, each in enumerate("bbsssss")]
    trial.write("swat.csv", "id,leaflet\n" + "".join(rows))
    return trial


@pytest.mark.parametrize(
    ("options", "brief", "standard", "odds_ratio"),
    [
        ("", (5, 9, 10), (3, 6, 6), 5 / 4),
        ("adjust: arm", (5, 9, 10), (3, 6, 6), 1),
        ("not_in_trial: No", (5, 11, 12), (3, 11, 11), (5 / 6) / (3 / 8)),
    ],
)
def test_a_substudy_compares_its_own_arms(swat, options, brief, standard, odds_ratio):
    run = analyse(swat, f"method: logistic, substudy: leaflet, {options}", **SWAT)
    for arm, expected in (("b", brief), ("s", standard)):
        counts = [value(run, name, "m", "y", "", arm) for name in ("n_events", "n", "total")]
        assert tuple(counts) == expected
    assert value(run, "estimate", "m", "y", "", "b vs s") == pytest.approx(odds_ratio)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("event: Maybe", "'Maybe' is not a level of 'y'"),
        ("adjust: arm", "the model always has the arm"),
        ("not_in_trial: No", "Add `substudy`"),
        ("substudy: leaflets", "'leaflets' is not a substudy"),
        ("substudy: leaflet, contrasts: a vs c", "'a' is not an arm"),
        ("substudy: leaflet, not_in_trial: No, adjust: arm", "have no covariates"),
    ],
)
def test_mistakes_in_options(swat, options, message):
    analyses = f"{{m: {{method: logistic, outcomes: y, {options}}}}}"
    assert message in swat.error(analyses=analyses, **ONCE | SWAT)


@pytest.mark.parametrize(
    ("outcome", "message"),
    [
        ("{levels: [Yes, No, Maybe]}", "needs two levels"),
        ("{levels: [Dead, Alive]}", "whether `event` is Dead or Alive"),
        ("Score", "is continuous, but this needs categorical"),
    ],
)
def test_an_outcome_must_have_two_levels_and_an_event(trial, outcome, message):
    analyses = "{m: {method: logistic, outcomes: y}}"
    assert message in trial.error(analyses=analyses, outcomes=f"{{y: {outcome}}}")


def test_a_variable_can_be_an_outcome_at_no_visit(trial):
    run = trial.run(analyses="{m: {method: logistic, outcomes: sex, event: F}}")
    assert value(run, "estimate", "m", "sex", "", "a vs c") == pytest.approx((4 / 1) / (2 / 4))


def test_the_level_labelled_yes_is_the_event_if_no_code_is(trial):
    trial.write("data.csv", "id,arm,x,y\n1,a,0,1_y\n2,a,0,0_n\n3,a,0,0_n\n4,c,0,1_y\n5,c,0,0_n\n")
    run = analyse(trial, "method: risk_ratio", outcomes="{y: {levels: {0_n: No, 1_y: Yes}}}")
    assert effect(run)["estimate"].value == pytest.approx((1 / 3) / (1 / 2))
