"""Journal styles: their files, and what they do to tables, figures and inline results."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sapreport import SapreportError, analyse, build
from sapreport.displays.journal import Journal, Rule
from sapreport.displays.page import Page
from sapreport.displays.restyle import Wording
from sapreport.fingerprints import file_hash
from sapreport.journals import FOLDER, load_style, shipped
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from sapreport.prerender import prerender
from sapreport.results import Key, Results
from tests.trials import DATA, grid, header, notes

STYLES = {name: load_style(name).journal for name in ("bmj", "lancet", "jama", "nejm")}
PLAN = {
    "analyses": "{main: {method: ancova, outcomes: y, alpha: 0.025, confidence: 97.5}}",
    "displays": """{
        tbl-base: {kind: summary, title: At 1.5 days, number: 12.1.3, rows: [age, sex]},
        tbl-main: {kind: effects, title: Effects, analysis: main},
        fig-main: {kind: forest, title: Effects, analysis: main}}""",
}
KEY = Key("summary", "y")


def printed(trial, journal, pattern, key=KEY, plan=None, **values):
    page = Page("it", plan or trial.plan(), Results(key.results(**values)), journal=journal)
    return page.cell(pattern, key).text


def styled(trial, name, mode=Mode.FINAL, **sections):
    return prepare(trial.plan(**PLAN | sections), mode, journal=STYLES[name]).report


def own_style(trial, text):
    trial.write("unit.yml", text)
    return load_style(trial.folder / "unit.yml").journal


@pytest.mark.parametrize(
    ("p", "expected"),
    [
        (0.0499, "0.0499 0·0499 .0499 0.0499"),
        (0.05, "0.05 0·050 .05 0.05"),
        (0.0504, "0.0504 0·0504 .0504 0.0504"),
        (0.046, "0.046 0·046 .046 0.046"),
        (0.0312, "0.03 0·031 .03 0.03"),
        (0.0996, "0.10 0·10 .10 0.10"),
        (0.00456, "0.005 0·0046 .005 0.005"),
        (0.001, "0.001 0·0010 .001 0.001"),
        (0.00096, "<0.001 0·0010 <.001 <0.001"),
        (0.00012, "<0.001 0·0001 <.001 <0.001"),
        (0.00005, "<0.001 <0·0001 <.001 <0.001"),
        (0.0, "<0.001 <0·0001 <.001 <0.001"),
        (0.99, "0.99 0·99 .99 0.99"),
        (0.9996, ">0.99 >0·99 >.99 >0.99"),
    ],
)
def test_p_values_at_the_boundaries(p, expected):
    assert [style.p_value(p, 0.05) for style in STYLES.values()] == expected.split()


@settings(derandomize=True, max_examples=200)
@given(st.floats(0, 1), st.sampled_from([0.05, 0.025, 0.05 / 3, 0.001, 5e-8]))
def test_a_printed_p_value_is_on_its_own_side_of_alpha(p, alpha):
    for value in (p, alpha * (0.95 + p / 10)):
        value = float(f"{value:.10g}")
        for style in STYLES.values():
            text = style.p_value(value, alpha)
            shown = float(text.lstrip("<>").replace("·", "."))
            assert (shown <= alpha if text[0] == "<" else shown < alpha) == (value < alpha)


@pytest.mark.parametrize("pattern", ["{ci_low} to {ci_high}", "{ci_low}, {ci_high}"])
@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (1.25, 3.4, ["1.3 to 3.4", "1·3–3·4", "1.3-3.4", "1.3 to 3.4"]),
        (-1.25, 3.4, ["−1.3 to 3.4", "−1·3 to 3·4", "−1.3 to 3.4", "−1.3 to 3.4"]),
        (-3.4, -1.2, ["−3.4 to −1.2", "−3·4 to −1·2", "−3.4 to −1.2", "−3.4 to −1.2"]),
        (-0.01, 3.4, ["0.0 to 3.4", "0·0–3·4", "0.0-3.4", "0.0 to 3.4"]),
    ],
)
def test_intervals(trial, pattern, low, high, expected):
    limits = {"plan": trial.plan(), "ci_low": low, "ci_high": high}
    assert [printed(trial, style, pattern, **limits) for style in STYLES.values()] == expected


def test_only_the_limits_of_an_interval_get_its_separator(trial):
    values = {"q1": 1, "q3": 2, "mean": 3, "sd": 4}
    text = printed(trial, STYLES["lancet"], "{q1:0}, {q3:2}; {mean}, {sd}; {q3}-{q1}", **values)
    assert text == "1–2·00; 3·0, 4·0; 2·0-1·0"


def test_thousands(trial):
    values = {"plan": trial.plan(), "n": 1234, "mean": -1234567.891}
    assert [printed(trial, style, "{n} {mean:5}", **values) for style in STYLES.values()] == [
        "1234 −1\u202f234\u202f567.89100",
        "1234 −1\u202f234\u202f567·89100",
        "1234 −1\u202f234\u202f567.89100",
        "1234 −1,234,567.89100",
    ]


def test_a_year_has_no_thousands(trial):
    style = own_style(trial, 'thousands: {separator: ",", from_digits: 4}')
    plan = trial.plan(variables="{born: {label: Year of birth}, weight: {label: Birth weight}}")
    assert [
        printed(trial, style, "{n}; {mean}", Key("summary", variable=name), plan, n=2000, mean=2000)
        for name in ("born", "weight")
    ] == ["2,000; 2000.0", "2,000; 2,000.0"]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("lancet", "At the 2.5% level, P<0.025.", "At the 2·5% level, p<0·025."),
        ("jama", "At P<0.05 or P below 0.1, but 0.5", "At P<.05 or P below .1, but 0.5"),
        ("nejm", "10000 resamples in 2016, 0.12345", "10,000 resamples in 2016, 0.12345"),
        ("lancet", "Table 7.1 and 12.1.3, 12.1.9a, v2.1", "Table 7.1 and 12.1.3, 12.1.9a, v2.1"),
        ("lancet", "0.5 for dose 2.5\nmg; Vitamin P", "0·5 for dose 2.5\nmg; Vitamin P"),
        ("lancet", "2.5 minus P (2.5%, P=0.2), 12.5", "2.5 minus P (2·5%, p=0·2), 12·5"),
        ("lancet", "P-value; 97.5% CI", "p-value; 97·5% CI"),
        ("jama", "Dose 2.5 mg, n (%); Women (%)", "Dose 2.5 mg, No. (%); Women (%)"),
    ],
)
def test_wording_spares_the_users_own(name, text, expected):
    assert Wording(STYLES[name], ["Dose 2.5 mg", "Vitamin P", "2.5", "P"])(text) == expected


def test_a_style_reaches_tables_figures_prose_and_inline_results(trial):
    arms = "{column: arm, levels: {a: 2.5 mg, c: Placebo}}"
    plain = trial.run(**PLAN, arms=arms).report
    report = styled(trial, "lancet", arms=arms)
    base, main, forest = report.displays
    assert base.caption == "Table 12.1.3. At 1.5 days"
    assert header(base) == [["2.5 mg\n(n=6)", "Placebo\n(n=6)"]]
    assert grid(base)[0] == ["Age, mean (SD)", "41·0 (8·3)", "40·7 (11·2)"]
    assert header(main)[-1][-2:] == ["Mean difference (97·5% CI)", "p value"]
    assert "2.5 mg minus Placebo" in notes(main)
    assert report.values["main.y.v1"] == plain.values["main.y.v1"].replace(".", "·")
    assert report.values["main.y.v1.p"].startswith("p=0·")
    assert "at the 2·5% level" in report.passages["methods"][-1].text
    row, before = (each.body.panels[0].rows[-1] for each in (forest, plain.displays[2]))
    assert "·" in row.after[0]
    assert row.point == before.point
    assert main.body.rows[-1].cells[-1].sources[0].statistic == "p"


def test_a_term_from_the_data_is_left_alone(trial):
    trial.write("events.csv", "id,day,term\n1,2024-01-03,Hb 7.5\n")
    data = """{participants: {file: data.csv, id: id},
        events: {file: events.csv, id: id, time: day, columns: {term: {type: text}}}}"""
    displays = "{it: {kind: harms, title: Harms, table: events, rows: [{by: term}]}}"
    (table,) = styled(trial, "lancet", data=data, displays=displays).displays
    assert grid(table) == [["Hb 7.5", "1", "1 (16·7)", "0", "0 (0·0)"]]


def test_the_dictionary_keeps_the_codes_of_the_data(trial):
    sections = {
        "variables": "{dose: {levels: {0.5: Half, 99999: Unknown}}}",
        "displays": "{it: {kind: dictionary, title: Dictionary}}",
    }
    (table,) = styled(trial, "lancet", Mode.SHELL, **sections).displays
    assert grid(table)[3][2].replace("\u00a0", " ") == "0.5 = Half; 99999 = Unknown"


def test_a_shell_has_the_style(trial):
    base, main, _ = styled(trial, "jama", Mode.SHELL).displays
    assert grid(base)[1][0] == "Sex, No. (%)"
    assert grid(main)[-1][-2] == "XX (XX-XX)"


def test_the_ticks_of_an_axis_have_the_style(trial):
    trial.write("data.csv", "id,arm,y_v0,y_v1\n1,a,.2,.1\n2,a,.3,.3\n3,c,.2,.4\n4,c,.1,.5\n")
    plan = trial.save(
        visits="{v0: {baseline: true}, v1: Later}",
        variables=None,
        displays="{it: {kind: violin, title: Scores, outcome: y}}",
    )
    (axes,) = analyse(plan, "final", journal="lancet").figure("it").axes
    assert "0·2" in [label.get_text() for label in axes.get_yticklabels()]


def test_marks_follow_the_style_in_reading_order(trial):
    displays = """{it: {kind: summary, title: It, rows: [age, sex], notes: [
        {text: Second., at: Sex, mark: "**"}, {text: First., at: [Age, Sex]},
        {text: Typed., mark: b}]}}"""
    (table,) = styled(trial, "jama", displays=displays).displays
    assert [row.label.marks for row in table.body.rows[:2]] == [("a",), ("a", "c")]
    marked = [(note.mark, note.text) for note in table.notes if note.mark]
    assert marked == [("b", "Typed."), ("a", "First."), ("c", "Second.")]


@pytest.mark.parametrize(("name", "mark", "raised"), [("jama", "a", "ᵃ"), ("bmj", "*", "*")])
def test_a_mark_in_a_figure_is_raised(trial, name, mark, raised):
    rows = [line.rsplit(",", 1)[0] + "," * (",a," in line) for line in DATA.splitlines()[1:]]
    rows = [row if row.endswith(",") and ",a," in row else f"{row},20" for row in rows]
    trial.write("data.csv", "\n".join([DATA.splitlines()[0], *rows]))
    forest = styled(trial, name).displays[2]
    assert forest.body.panels[0].rows[-1].after[0] == f"NE{raised}"
    assert forest.notes[-1].mark == mark


def test_a_style_with_no_rules_changes_nothing(trial):
    plan = trial.plan(**PLAN)
    plain, empty = (prepare(plan, Mode.FINAL, journal=each).report for each in (None, Journal()))
    assert empty == plain


def test_every_rule_that_ships_has_its_source_and_certainty():
    assert shipped() == sorted(STYLES)
    rules = [rule for style in STYLES.values() for _, rule in style if isinstance(rule, Rule)]
    assert len(rules) == 44
    assert all(rule.source and rule.certainty for rule in rules)


def test_a_style_extends_another(trial):
    trial.write("base.yml", "extends: lancet\np_limits: {floor: 0.001}")
    style = own_style(trial, 'extends: base.yml\ndecimal: ","')
    assert [style.p_value(p, 0.05) for p in (0.0005, 0.0312, 1)] == ["<0,001", "0,031", ">0,99"]
    assert (style.name, style.p_limits.source, style.p_text.letter) == ("unit", "", "p")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: U\np_limits:\n  flor: 0.01", "unit.yml:3: p_limits.flor: .* Did you mean 'floor'"),
        ("name: U\np_limits: {floor: 2}", "unit.yml:2: p_limits.floor: "),
        ("name: U\nextends: lancett", "unit.yml:2: extends: .* Did you mean 'lancet'"),
        ("extends: unit.yml", "unit.yml:1: extends: 'unit.yml' leads back"),
        ('extends: nejm\ndecimal: ","', "unit.yml:2: decimal: a comma cannot be both"),
        ('thousands: "."', "unit.yml:1: thousands.separator: write a comma"),
        ('intervals: {negative: "-"}', "unit.yml:1: intervals.negative: a dash"),
        ("footnotes: [a, a]", "unit.yml:1: footnotes.marks: list different"),
        ("supplement:\n  table: Table {n}", "unit.yml:1: supplement: two displays"),
        ("supplement: {table: Table}", "unit.yml:1: supplement.table: write a word"),
        ("a: [", "in the journal style:\n.*unit.yml:1: this is not valid YAML"),
        ("- a", "unit.yml:1: expected keys with values"),
    ],
)
def test_a_mistake_in_a_style_has_its_file_and_line(trial, text, message):
    with pytest.raises(SapreportError, match=message):
        own_style(trial, text)


def test_an_unknown_style_is_refused(trial):
    with pytest.raises(SapreportError, match=r"'jamma' is neither .* Did you mean 'jama'"):
        analyse(trial.save(), journal="jamma")


def test_a_folder_holds_one_style_and_the_same_results(trial):
    plan, out = trial.save(**PLAN), trial.folder / "out"

    def built(**options):
        build(plan, "final", out=out, **options)
        return json.loads((out / "manifest.json").read_text("utf-8"))

    plain = built(to="xlsx")
    with pytest.warns(match="Removed .* tables.xlsx"):
        lancet = built(to="results", journal="lancet")
    assert lancet["outputs"] == {"results.csv": plain["outputs"]["results.csv"]}
    assert lancet["journal"]["files"][0]["hash"] == file_hash(FOLDER / "lancet.yml")
    built(to="xlsx", journal="lancet")
    with pytest.warns(match="Removed .* tables.xlsx"):
        assert "journal" not in built(to="results")


def test_quarto_takes_the_style_from_the_environment_and_the_paper_from_the_plan(
    trial, monkeypatch
):
    trial.save(conventions="{paper: Letter}", analyses=PLAN["analyses"])
    trial.write("report.qmd", "Text")
    trial.write("unit.yml", "extends: lancet")
    monkeypatch.chdir(trial.folder)
    monkeypatch.setenv("QUARTO_PROJECT_DIR", str(trial.folder))
    monkeypatch.setenv("QUARTO_PROJECT_INPUT_FILES", "report.qmd")
    monkeypatch.setenv("SAPREPORT_JOURNAL", "unit.yml")
    prerender()
    bundle = json.loads(next(trial.folder.rglob("report.json")).read_text("utf-8"))
    assert bundle["values"]["main.y.v1"] == "XX (97·5% CI XX–XX)"
    assert "us-letter" in bundle["look"]["typst"]
