"""The correlation method on awkward data and in its tables and charts."""

import math

import numpy as np
import pytest

from sapreport.results import Key
from tests import references
from tests.trials import Trial, grid, header, notes, value
from validation.agreement.pooled import CORRELATION

DATA = references.data("correlation")
MANY = CORRELATION | {
    "analyses": "{all: {method: correlation, outcomes: [y, z], trial: trial}}",
    "populations": None,
}
ONE = "{all: {method: correlation, outcomes: [y], min_pairs: 4}}"


def many(trial, data=DATA):
    trial.write("data.csv", data.to_csv(index=False))
    return trial


def cause(prepared, *key, **named):
    result = prepared.results.at(Key("all", *key, **named))["estimate"]
    assert math.isnan(result.value)
    return result.note


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    displays = {
        "trials": "by: trial, columns: [outcomes, visits, n_baseline], headings: {Both: [y, z]}",
        "spread": "by: trial",
        "outcomes": "by: outcome, columns: {n_trials: Used in, range: null}",
        "means": "by: estimator",
        "each": "by: each",
    }
    charts = {"histogram": "by: null", "boxes": "by: trial", "time": "by: visit"}
    entries = [
        f"{name}: {{kind: {kind}, title: It, analysis: all, {options}}}"
        for kind, group in (("correlation", displays), ("correlation_chart", charts))
        for name, options in group.items()
    ]
    sections = CORRELATION | {"displays": f"{{{', '.join(entries)}}}"}
    trial = many(Trial(tmp_path_factory.mktemp("many")))
    return {mode: trial.run(mode, **sections) for mode in ("final", "shell")}


def display(prepared, name):
    return next(each for each in prepared.report.displays if each.id == name)


def from_r(variable, level=""):
    table = references.expected("correlation")
    rows = table.query("analysis == 'all' and outcome == '' and visit == ''")
    rows = rows[(rows.variable == variable) & (rows.level == level)]
    return dict(zip(rows.statistic, rows.value, strict=True))


def test_row_order_and_units_change_nothing(trial, shown):
    data = DATA.sample(frac=1, random_state=1)
    data[["z_v0", "z_v1", "z_v2", "z_v3"]] *= 1e-9
    again = many(trial, data).run(**MANY)
    for name in ("weighted", "clustered", "slope"):
        expected = value(shown["final"], "estimate", "all", variable=name)
        assert value(again, "estimate", "all", variable=name) == pytest.approx(expected, 1e-8)


def test_too_few_pairs_are_warned_of_and_counted_under_the_tables(shown):
    table = references.expected("correlation")
    few = table[(table.statistic == "n_pairs") & (table.value < 10)]
    first, words = few.iloc[0], "fewer than 10 participants have both values"
    assert cause(shown["final"], first.outcome, first.visit, level=first.level) == words
    assert any(words in warning for warning in shown["final"].warnings)
    for name in ("spread", "means", "time"):
        assert f"Left out: {len(few)} correlation" in notes(display(shown["final"], name))


def test_tables_print_what_r_gives(shown):
    final, first = shown["final"], from_r("correlations", "T1")
    spread = [f"{first[name]:.2f}" for name in ("mean", "median", "sd", "min", "max")]
    assert grid(display(final, "spread"))[0] == ["T1", *spread, "4"]
    assert grid(display(final, "trials"))[0][:3] == ["T1", "Both", "6 weeks; 6 months"]
    assert grid(display(final, "trials"))[1][2] == "6 weeks; 12 months"
    assert grid(display(final, "trials"))[3][2] == "6 weeks; 6, 12 months"
    assert header(display(final, "outcomes")) == [["Used in", "Score range"]]
    assert grid(display(final, "outcomes"))[:2] == [
        ["Pain", "7", "−5 to 200"],
        ["Mood", "6", "Unbounded"],
    ]
    mean = from_r("clustered")
    assert grid(display(final, "means"))[2][1:4] == [
        f"{mean['estimate']:.2f}",
        f"{mean['se']:.3f}",
        f"{mean['ci_low']:.2f} to {mean['ci_high']:.2f}",
    ]


def test_a_report_can_quote_them(shown):
    values, mean = shown["final"].report.values, from_r("clustered")
    assert values["all.clustered"] == (
        f"{mean['estimate']:.2f} (95% CI {mean['ci_low']:.2f} to {mean['ci_high']:.2f})"
    )
    assert values["all.correlations.median"] == f"{from_r('correlations')['median']:.2f}"
    assert values.keys() == shown["shell"].report.values.keys()


def test_a_table_of_estimates_refuses_it(trial):
    displays = "{it: {kind: estimates, title: It, rows: [{analysis: all}]}}"
    assert "compares no arms" in trial.error(analyses=ONE, displays=displays)


def test_a_shell_has_sample_trials_and_the_final_columns(shown):
    rows = [row[0] for row in grid(display(shown["shell"], "spread"))]
    assert rows == ["Trial X", "Trial Y", "Trial Z", "All"]
    assert "are samples" in notes(display(shown["shell"], "boxes"))
    for name in ("trials", "spread", "outcomes", "means", "each"):
        assert header(display(shown["shell"], name)) == header(display(shown["final"], name))


def test_charts_hold_every_correlation_and_the_model_s_line(shown):
    final, overall = shown["final"], from_r("correlations")
    scatter, boxes = display(final, "time").body, display(final, "boxes").body
    assert len(scatter.points[0].points) == overall["n_correlations"]
    assert sum(n for *_, n in display(final, "histogram").body.bins) == overall["n_correlations"]
    assert boxes.reference == pytest.approx(overall["median"])
    assert boxes.clusters[0][1][1].spread.mean == pytest.approx(
        from_r("correlations", "T2")["mean"]
    )
    x, y = scatter.curves[0].points[-1]
    assert x == pytest.approx(365 / 30.4375)
    assert y == pytest.approx(from_r("intercept")["estimate"] + x * from_r("slope")["estimate"])


def test_one_trial_needs_no_variable_and_no_days(trial):
    table = trial.display("kind: correlation, analysis: all", analyses=ONE)
    r = np.corrcoef([20, 25, 18, 27, 24, 29, 19, 33], [11, 14, 15, 19, 21, 29, 18, 31])[0, 1]
    assert grid(table)[2][:4] == ["  Month 2", "8", f"{r:.2f}", f"{((1 - r * r) / 6) ** 0.5:.3f}"]
    means = trial.display("kind: correlation, analysis: all, by: estimator", analyses=ONE)
    assert [row[0] for row in grid(means)] == [
        "Mean, unweighted",
        "Mean, weighted by inverse variance",
    ]


def test_a_set_of_one_trial_has_no_clustered_mean_and_a_plain_slope(trial):
    sections = MANY | {
        "displays": "{it: {kind: correlation, title: It, analysis: all, by: estimator}}"
    }
    prepared = many(trial, DATA[DATA.trial == "T4"]).run(**sections)
    assert cause(prepared, variable="clustered") == "there is only one trial"
    assert "months of follow-up, which takes them to be" in notes(prepared.report.displays[0])


def test_constant_and_perfect_values_are_named(trial):
    data = DATA.assign(y_v1=7.0, z_v2=2 * DATA.z_v0 + 1)
    prepared = many(trial, data).run(**MANY)
    assert "do not vary" in cause(prepared, "y", "v1", level="T1")
    assert value(prepared, "estimate", "all", "z", "v2", level="T1") == 1
    assert "infinite weight" in cause(prepared, variable="weighted")


@pytest.mark.parametrize(
    "options",
    [
        *(f"kind: correlation, by: {by}" for by in ("each", "trial", "visit", "estimator")),
        *(f"kind: correlation_chart, by: {by}" for by in ("null", "trial", "visit")),
    ],
)
def test_no_correlations_sink_no_display(trial, options):
    shown = many(trial, DATA.head(6)).display(f"analysis: all, {options}", **MANY)
    assert "fewer than 10 participants" in notes(shown)


def test_declared_trials_keep_their_rows_and_those_in_none_are_counted(trial):
    data = DATA[DATA.trial.isin(["T1", "T2"])].assign(age=lambda d: 20 + d.id)
    data.loc[data.id <= 3, ["trial", "y_v0"]] = [None, 50]
    variables = "{trial: {levels: {T2: Second, T1: First, T9: Ninth}}, age: Age}"
    table = many(trial, data).display(
        "kind: correlation, analysis: all, by: trial, columns: [n_correlations, age]",
        **MANY | {"variables": variables},
    )
    assert grid(table)[:3] == [
        ["Second", "4", "61 to 125"],
        ["First", "4", "24 to 60"],
        ["Ninth", "0", "NE"],
    ]
    assert "Pain. Left out, as they have no trial: 3 participants." in notes(table)


def test_the_methods_and_the_flow_diagram_do_not_take_it_for_a_comparison(trial):
    analyses = ONE[:-1] + ", main: {method: ancova, outcomes: [y], visits: [v2]}}"
    displays = "{flow: {kind: consort, title: Flow}}"
    plan = trial.plan(analyses=analyses, displays=displays)
    assert plan.displays["flow"].analysis_name(plan) == "main"
    blocks = trial.run("shell", analyses=ONE).report.passages["methods"]
    text = " ".join(block.text for block in blocks)
    assert "with arms pooled" in text
    assert "The comparison" not in text
    assert "mixed model" not in text


@pytest.mark.parametrize(
    ("analysis", "shown_as", "message"),
    [
        ("trial: age", None, "'age' is continuous, but this needs text or categorical"),
        ("contrasts: [a vs c]", None, "compares no arms"),
        ("visits: [v0]", None, "Remove the baseline"),
        ("min_pairs: 3", None, "greater than or equal to 4"),
        ("", "kind: correlation, by: trial", "Give it a `trial`"),
        ("", "kind: correlation, by: visit, columns: [meen]", "Did you mean 'mean'"),
        ("", "kind: correlation, columns: [mean]", "by trial, outcome or visit"),
        ("", "kind: correlation_chart, by: visit", "Give each a `day`"),
        ("", "kind: effects", "`kind: correlation`"),
        ("", "kind: forest", "`kind: correlation`"),
        ("", "kind: consort", "does not compare the trial's arms"),
    ],
)
def test_mistakes(trial, analysis, shown_as, message):
    analyses = f"{{all: {{method: correlation, outcomes: [y], {analysis}}}}}"
    displays = shown_as and f"{{it: {{title: It, analysis: all, {shown_as}}}}}"
    assert message in trial.error(analyses=analyses, displays=displays)
