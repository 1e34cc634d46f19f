"""Hierarchies of arms, awkward trials, and the displays of analyses that pool trials."""

import math

import numpy as np
import pandas as pd
import pytest

from sapreport import SapreportError
from sapreport.results import Key
from sapreport.simulation.trial import simulate_trial
from sapreport.stats.inference import Estimate
from sapreport.stats.meta.one_stage import Pool
from sapreport.stats.meta.polynomials import LINEAR, choose_powers
from sapreport.stats.meta.two_stage import prediction_interval
from tests.trials import Trial, grid, header, notes

ARMS = """{levels: {a: Aerobic, b: Balance, s: Sham, c: Usual care}, groups: {
    active: {label: Exercise, of: [a, b]}, any: {label: Any, of: [active, s]}}}"""
SECTIONS = {
    "arms": ARMS,
    "visits": "{v0: {label: Baseline, baseline: true}, v1: Month 1}",
    "variables": """{trial: {type: text}, age: Age, work: {label: Work, levels: [Full, Part, Nil]},
        old: {label: Old, when: age > 50}}""",
    "outcomes": """{y: {label: Score, better: lower},
        high: {label: High score, visits: follow-up, when: y > 20}}""",
}
SHARED = "outcomes: [y], trial: trial, adjust: [baseline], contrasts: [active vs c]"
META = f"method: meta_analysis, {SHARED}"
SCREEN = f"method: moderators, candidates: [age, work], always: [old], {SHARED}"


def people(*designs):
    """Twenty people in each arm of each trial."""
    cells = [(f"T{number}", arm) for number, arms in enumerate(designs, 1) for arm in arms]
    table = pd.DataFrame(cells * 20, columns=["trial", "arm"]).rename_axis("id")
    random, n, number = np.random.default_rng(4), len(table), table.trial.str[1:].astype(int)
    table["age"], table["y_v0"] = random.normal(50, 10, n), random.normal(14 + 2 * number, 5)
    table["work"] = random.choice(["Full", "Part", "Nil"], n)
    effect = (table.arm != "c") * (3 * np.sin(2 * number) - 2)
    table["y_v1"] = random.normal(10 + 0.5 * table.y_v0 + 2 * np.cos(number) + effect, 3)
    return table


@pytest.fixture
def pooled(tmp_path):
    def run(table, analysis=META, display=None, mode="final", **sections):
        table.to_csv(tmp_path / "people.csv")
        sections = SECTIONS | {"data": "{participants: {file: people.csv, id: id}}"} | sections
        displays = display and f"{{it: {{title: It, analysis: m, kind: {display}}}}}"
        return Trial(tmp_path).run(
            mode, analyses=f"{{m: {{{analysis}}}}}", displays=displays, **sections
        )

    return run


def at(run, level="", variable="", group="active vs c", outcome="y"):
    found = run.results.at(Key("m", outcome, "v1", group, variable, level))
    return {name: result.value for name, result in found.items()}


def least_squares(table):
    """The effect with an intercept for each trial, adjusted for baseline."""
    design = np.column_stack([table.arm != "c", table.y_v0, pd.get_dummies(table.trial)])
    return np.linalg.lstsq(design.astype(float), table.y_v1, rcond=None)[0][0]


def test_each_comparison_has_only_the_trials_with_both_its_groups(pooled):
    table = people("abc", "ac", "bs", "asc", "ab", "sc")
    run = pooled(table, META.replace("active vs c", "active vs c, active vs s, any vs c"))
    sizes = {
        group: [at(run, group=group)[each] for each in ("n_trials", "n_first", "n_second")]
        for group in ("active vs c", "active vs s", "any vs c")
    }
    assert sizes == {
        "active vs c": [3, 80, 60],
        "active vs s": [2, 40, 40],
        "any vs c": [4, 120, 80],
    }
    assert at(run, group="active")["n"] == 100
    assert sum(at(run, trial)["weight"] for trial in ("T1", "T2", "T4")) == pytest.approx(100)
    assert "make no comparison here are left out: T5." in " ".join(run.warnings)


@pytest.mark.parametrize(("count", "words"), [(1, "only one trial"), (2, "only two trials")])
def test_too_few_trials_have_a_common_effect(pooled, count, words):
    table = people(*["ac"] * count)
    run = pooled(table, display="meta_analysis")
    assert at(run)["estimate"] == pytest.approx(least_squares(table))
    assert math.isnan(at(run)["tau2"])
    assert math.isnan(at(run, "two_stage")["pi_low"])
    assert words in notes(run.report.displays[0])


def test_a_prediction_interval_is_no_narrower_than_the_confidence_interval():
    # t is 12.706 on 1 df and 2.228 on 10.
    assert prediction_interval(Estimate(0, 1, 1), 0, 12, 0.95)[1] == pytest.approx(12.706, abs=1e-3)
    assert prediction_interval(Estimate(0, 3, 11), 16, 12, 0.95)[1] == pytest.approx(
        11.14, abs=0.01
    )


def test_trials_without_the_outcome_are_named(pooled):
    table = people(*["ac"] * 6)
    table.loc[(table.trial == "T1") | (table.trial + table.arm == "T2c"), "y_v1"] = None
    table.loc[table.trial == "T3", "trial"] = None
    run = pooled(table, display="forest")
    assert (at(run)["n_trials"], at(run)["n"]) == (3, 120)
    for words in ("this outcome are left out: T1", "the outcome: T2", "no trial: 40 participants"):
        assert words in notes(run.report.displays[0])


def test_a_missing_baseline_takes_its_own_trials_mean(pooled):
    table = people("ac", "ac")
    table.loc[:9, "y_v0"] = None
    filled = table.fillna({"y_v0": table.groupby("trial").y_v0.transform("mean")})
    run = pooled(table, display="meta_analysis")
    assert at(run)["estimate"] == pytest.approx(least_squares(filled))
    assert "replaced by the mean: Score at baseline (10)" in notes(run.report.displays[0])
    complete = at(pooled(table, f"{META}, complete_cases: true"))
    assert complete["estimate"] == pytest.approx(least_squares(table.dropna()))
    assert complete["n"] == 70


def test_a_trial_that_lacks_a_covariate(pooled):
    table = people(*["ac"] * 4)
    table.loc[table.trial == "T2", "y_v0"] = None
    run, means = pooled(table), table.groupby(["trial", "arm"]).y_v1.mean()
    assert at(run, "T2")["estimate"] == pytest.approx(means["T2", "a"] - means["T2", "c"])
    assert "Score at baseline where nobody analysed has it: T2." in " ".join(run.warnings)
    run = pooled(table, f"{META}, complete_cases: true")
    assert at(run)["n_trials"] == 3
    assert "nobody with the outcome and covariates: T2." in " ".join(run.warnings)


def test_identical_trials_are_a_singular_fit(pooled):
    table = pd.concat([people("ac").assign(trial=name) for name in "PQRS"], ignore_index=True)
    run = pooled(table.rename_axis("id"))
    assert at(run)["estimate"] == pytest.approx(least_squares(table))
    assert at(run)["tau2"] == at(run, "two_stage")["tau2"] == 0
    assert "singular" in " ".join(run.warnings)


def test_a_trial_with_no_events_in_an_arm_counts_in_one_stage_only(pooled):
    table = people(*["ac"] * 5)
    table.loc[table.trial + table.arm == "T2a", "y_v1"] = 0
    analysis = META.replace("[y]", "[high]").replace("baseline", "age")
    run = pooled(table, analysis, "trial_forest")
    assert [at(run, level, outcome="high")["n_trials"] for level in ("", "two_stage")] == [5, 4]
    assert math.isnan(at(run, "T2", outcome="high")["estimate"])
    assert run.report.displays[0].body.ratio
    assert "no estimate of their own: T2" in notes(run.report.displays[0])


@pytest.mark.parametrize("outcome", ["y", "high"])
@pytest.mark.parametrize("analysis", [META, SCREEN])
@pytest.mark.parametrize("value", [None, 7])
def test_an_outcome_that_is_absent_or_constant_is_not_estimable(pooled, analysis, outcome, value):
    analysis = analysis.replace("[y]", f"[{outcome}]").replace("baseline", "y")
    run = pooled(people(*["ac"] * 4).assign(y_v1=value), analysis, analysis[8:].split(",")[0])
    found = [r for r in run.results if r.statistic in ("estimate", "shrunken", "tau2", "p_overall")]
    assert found
    assert all(math.isnan(result.value) and result.note for result in found)


def test_units_and_row_order_change_nothing(pooled):
    table = people(*["ac"] * 6)
    table["y_v1"] += 0.2 * (table.arm == "a") * table.age
    other = table.assign(y_v1=table.y_v1 * 1e-6, age=table.age * 1e5 + 1e8).iloc[::-1]
    screen = SCREEN.replace(", always: [old]", "")
    plain, scaled = (at(pooled(each, screen), variable="age") for each in (table, other))
    assert plain["shrunken"] > 0
    for name, factor in (("estimate", 1e11), ("shrunken", 1e11), ("p_overall", 1)):
        assert scaled[name] * factor == pytest.approx(plain[name], rel=1e-5)


def test_a_variable_that_differs_only_between_trials_is_no_moderator(pooled):
    table = people(*["ac"] * 6)
    table["age"] = table.trial.str[1:].astype(int) * 10.1
    table["work"] = table.work.replace("Part", "Full")
    run = pooled(table, SCREEN, "moderators")
    assert math.isnan(at(run, variable="age")["p_overall"])
    assert at(run, variable="age")["forward"] == 0
    assert at(run, variable="old")["forward"] == 1
    assert math.isnan(at(run, "Part", "work")["estimate"])
    assert at(run, variable="work")["p_overall"] == pytest.approx(at(run, "Nil", "work")["p"])


def test_a_logistic_model_finds_a_curve_only_where_there_is_one():
    random, index = np.random.default_rng(1), np.arange(2000)
    x, noise = random.uniform(-2, 2, 2000), random.logistic(size=2000)
    for predictor, terms in ((x, 1), (x**2 - 1, 2)):
        y = (predictor > noise).astype(float)
        powers = choose_powers(Pool(y, index % 2, index % 5, np.zeros((2000, 0)), True), x)
        assert (len(powers), powers == LINEAR) == (terms, terms == 1)


@pytest.mark.parametrize(
    ("analysis", "kind", "last"),
    [
        (META, "meta_analysis", "  Month 1"),
        (SCREEN, "moderators", "  Old: Yes vs No"),
        (f"method: prognostic, candidates: [age, work], {SHARED}", "prognostic", "    Nil vs Full"),
    ],
)
def test_a_shell_has_the_final_tables_rows_and_columns(pooled, analysis, kind, last):
    runs = [pooled(people(*["ac"] * 6), analysis, kind, mode) for mode in ("shell", "final")]
    shell, final = (run.report.displays[0] for run in runs)
    assert header(shell) == header(final)
    assert [row[0] for row in grid(shell)] == [row[0] for row in grid(final)]
    assert grid(final)[-1][0] == last
    assert (grid(shell)[1][1:3], grid(final)[1][1:3]) == (["XX", "XX"], ["6", "240"])
    assert runs[0].report.values.keys() == runs[1].report.values.keys()


def test_the_forest_plot_has_each_trial_and_the_pooled_rows(pooled):
    run = pooled(people("abc", "ac", "bc", "sc"), display="trial_forest")
    [panel] = run.report.displays[0].body.panels
    assert [(row.label.split("\n")[0], row.before, row.shape) for row in panel.rows[1:]] == [
        ("T1", ("40", "20"), "square"),
        ("T2", ("20", "20"), "square"),
        ("T3", ("20", "20"), "square"),
        ("Two-stage", ("80", "60"), "diamond"),
        ("One-stage", ("80", "60"), "diamond"),
        ("95% prediction interval", (), "line"),
    ]
    assert panel.rows[-1].point.low == at(run)["pi_low"]
    assert panel.favours == ("Favours Exercise", "Favours Usual care")


def variables(settings):
    trials = "{variable: trial, each: {T: {participants: 9}}}"
    return {"simulation": f"{{trials: {trials}, variables: {{y: {settings}}}}}"}


@pytest.mark.parametrize(
    ("sections", "words"),
    [
        ({"arms": ARMS.replace("[a, b]", "[a, any]")}, "puts 'active' inside itself"),
        ({"arms": ARMS.replace("[a, b]", "[a, z]")}, "'z' is not an arm or a group"),
        ({"arms": ARMS.replace("any:", "c:")}, "'c' is already an arm"),
        ({"arms": ARMS.replace("Exercise", "Sham")}, "labelled 'Sham'"),
        ({"analysis": META.replace("vs c", "vs any")}, "both sides have 'a' and 'b'"),
        ({"analysis": META.replace("[y]", "[y, high]")}, "an analysis each"),
        ({"analysis": META.replace("trial: trial", "trial: age")}, "'age' is continuous"),
        ({"analysis": SCREEN.replace("[old]", "[high]")}, "not measured at baseline"),
        ({"display": "moderators"}, "not a `moderators` analysis"),
        (variables("{effect_sd: 1}"), "varies the `effects`"),
        (variables("{effects: {a: 1}, effects_times: {a: 'y[\"v1\"]'}}"), "after baseline"),
    ],
)
def test_mistakes(pooled, sections, words):
    with pytest.raises(SapreportError, match=words):
        pooled(people("ac"), **sections)


def simulated(folder, trials, settings):
    simulation = f"""{{missing: 0, dropout: 0, trials: {{variable: trial, each: {{{trials}}}}},
        variables: {{y: {{mean: 50, sd: 0.001, {settings}}}}}}}"""
    values = simulate_trial(Trial(folder).plan(**SECTIONS, simulation=simulation), 1).values
    return pd.DataFrame({"_".join(filter(None, slot)): each for slot, each in values.items()})


def test_simulated_trials_have_their_own_arms_means_and_effects(tmp_path):
    trials = [f"T{n}: {{participants: 4, arms: [{'ab'[n % 2]}, c]}}" for n in range(200)]
    table = simulated(
        tmp_path, ", ".join(trials), "trial_sd: 5, effects: {active: -4}, effect_sd: 2"
    )
    assert sorted(table.arm[table.trial == "T1"]) == ["b", "b", "c", "c"]
    change = (table.y_v1 - table.y_v0).groupby([table.arm != "c", table.trial]).mean()
    assert abs(change[False]).max() < 0.01
    assert (change[True].mean(), change[True].std()) == pytest.approx((-4, 2), abs=0.4)
    assert table.groupby("trial").y_v0.mean().std() == pytest.approx(5, abs=0.7)


def test_simulated_effects_may_be_moderated_or_confined(tmp_path):
    table = simulated(
        tmp_path,
        "T1: {participants: 80}, T2: {participants: 8, without: [work]}",
        "effects: {active: 1, a: 3, s: 2}, effects_times: {a: age > 50, s: (age - 50) / 10}",
    )
    a, b, s = (table.arm == arm for arm in "abs")
    expected = 50 + b + a * (1 + 3 * (table.age > 50)) + s * (table.age - 50) / 5
    assert table.y_v1.to_numpy() == pytest.approx(expected.to_numpy(), abs=0.01)
    assert (table.work.isna() == (table.trial == "T2")).all()


@pytest.mark.parametrize("kind", ["meta_analysis", "trial_forest"])
@pytest.mark.parametrize("trials", [1, 4, 12, 13])
def test_normal_limits_are_footnoted_when_trials_are_few(pooled, kind, trials):
    [display] = pooled(people(*["ac"] * trials), META, kind).report.displays
    assert ("too narrow with so few trials" in notes(display)) == (trials in (4, 12))


def test_a_forest_of_two_stage_results_says_that_normal_limits_are_narrow(pooled):
    [display] = pooled(people(*["ac"] * 4), META, "forest, level: two_stage").report.displays
    assert "too narrow if trials are few" in notes(display)


def test_hartung_knapp_limits_are_footnoted_only_when_they_are_the_narrower(pooled):
    varied, analysis = people(*["ac"] * 4), f"{META}, hartung_knapp: true"
    assert "narrow" not in notes(pooled(varied, analysis, "meta_analysis").report.displays[0])
    alike = pd.concat([people("ac").assign(trial=name) for name in "PQRS"], ignore_index=True)
    alike.loc[alike.trial + alike.arm == "Pa", "y_v1"] += 0.1
    run = pooled(alike.rename_axis("id"), analysis, "meta_analysis")
    assert "narrower than normal ones" in notes(run.report.displays[0])


def test_a_forest_footnotes_only_the_fits_that_it_shows(pooled):
    table = people("ac", "ac", "ac", "bc", "bc")
    analysis = META.replace("active vs c", "a vs c, b vs c")
    [display] = pooled(table, analysis, "forest, contrasts: a vs c").report.displays
    assert "only two trials" not in notes(display)
    [display] = pooled(table, analysis, "forest, contrasts: b vs c").report.displays
    assert "only two trials" in notes(display)


def test_a_candidate_from_one_trial_is_not_said_to_have_random_effects(pooled):
    table = people(*["ac"] * 5)
    assert "only one trial" not in notes(pooled(table, SCREEN, "moderators").report.displays[0])
    table.loc[table.trial != "T1", "work"] = None
    assert "only one trial" in notes(pooled(table, SCREEN, "moderators").report.displays[0])


def test_a_repeated_warning_is_given_once(tmp_path):
    people("ac", "asc").to_csv(tmp_path / "people.csv")
    several = META.replace("active vs c", "a vs c, s vs c")
    run = Trial(tmp_path).run(
        analyses=f"{{m: {{{META}}}, k: {{{META}}}, o: {{{several}}}}}",
        data="{participants: {file: people.csv, id: id}}",
        **SECTIONS,
    )
    [warning] = (each for each in run.warnings if "only two trials" in each)
    assert warning.startswith(
        "Analyses 'm' and 'k', outcome 'y'; analysis 'o', outcome 'y' (Aerobic vs Usual care): "
    )
    assert warning.endswith("allows for no heterogeneity.")
