import csv
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sapreport.checking.stored import read_results
from sapreport.results import Key, Result, Results
from sapreport.spreadsheets import guarded, unguarded

EFFECT = Key("primary", "y", "v1", "a vs c")
OURS = [
    *EFFECT.results(estimate=-2.3456789012, ci_low=-4.6812345678, ci_high=-0.0101232346),
    *EFFECT.results(p=0.0491234567, df=math.inf),
    *Key("summary", group="a").results(n=200),
    *Key("summary", "y", "v1", "a").results("only one value", median=3.4, sd=math.nan),
]
HEADER = "analysis,outcome,visit,group,statistic,value\n"


@pytest.fixture
def against(run, tmp_path):
    def against(text, *options, ours=OURS):
        Results(ours).write(tmp_path / "results.csv")
        (tmp_path / "b.csv").write_text(text, encoding="utf-8")
        return run("compare", tmp_path, tmp_path / "b.csv", *options)

    return against


def effect(group="a vs c", **values):
    return HEADER + "".join(f"primary,y,v1,{group},{s},{v}\n" for s, v in values.items())


def test_a_file_from_r_with_semicolons_agrees(against):
    rows = [
        '\ufeff"";"Value";"statistic";"group";"analysis";"outcome";"visit";"level"',
        '"1";-2,3456789012;"estimate";"a vs c";"primary";"y";"v1";NA',
        '"2";-4,6812345678;"ci_low";"a vs c";"primary";"y";"v1";""',
        '"3";-1,01232346e-02;"ci_high";"a vs c";"primary";"y";"v1";.',
        '"4";,0491234567;"p";"a vs c";"primary";"y";"v1";" "',
        '"5";Inf;"df";"a vs c";"primary";"y";"v1";',
        '"6";200,0;"n";"a";"summary";NA;NA;NA',
        '"7";3,4;"median";"a";"summary";"y";"v1";NA',
        '"8";.;"sd";"a";"summary";"y";"v1";NA',
    ]
    code, said = against("\r\n".join(rows))
    assert code == 0
    assert "The files agree: 7 numbers" in said


def test_some_rows_agree_only_in_common(against):
    assert against(effect(p=0.0491234567))[0] == 1
    code, said = against(effect(p=0.0491234567), "--common")
    assert code == 0
    assert "Left out: 7 rows only in the first, 0 only in the second" in said


@pytest.mark.parametrize("text", [HEADER, effect("A vs C", p=1), HEADER + "summary,y,v1,a,sd,NA"])
def test_comparing_nothing_is_not_agreement(against, text):
    code, said = against(text, "--common")
    assert code == 1
    assert "Nothing was compared" in said


def test_differences_come_largest_first_with_changed_conclusions(against, tmp_path):
    text = effect(estimate=-2.3, ci_high=0.02, p=0.06, df="NA")
    code, said = against(text, "--common", "--out", out := tmp_path / "d.csv")
    rows = list(csv.DictReader(out.read_text().splitlines()))
    assert code == 1
    assert [row["statistic"] for row in rows[:4]] == ["ci_high", "p", "estimate", "df"]
    assert float(rows[1]["difference"]) == pytest.approx(0.0108765433)
    assert float(rows[1]["relative"]) == pytest.approx(0.0108765433 / 0.06)
    for words in ("P crosses 0.05", "changes sides of 0", "A value against a blank (1)"):
        assert words in said


def test_a_ratio_changes_sides_of_one(against):
    ours = EFFECT.results(estimate=2.02, ci_low=1.01, ci_high=4.04)
    assert "sides of 1" in against(effect(estimate=1.98, ci_low=0.99, ci_high=3.96), ours=ours)[1]
    assert "is reversed" in against(effect(estimate=0.495), ours=ours)[1]
    ours = EFFECT.results(estimate=2.02, ci_low=1.01, ci_high=3.03)
    assert "sides of" not in against(effect(estimate=2, ci_low=0.99, ci_high=3.01), ours=ours)[1]


def test_reversed_arms_are_pointed_out(against):
    assert "the estimate is reversed" in against(effect(estimate=2.346))[1]
    assert "has this as 'a vs c'" in against(effect("c vs a", estimate=2.346), "--common")[1]


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        (effect(estimate=-2.35), [], 1),
        (effect(estimate=-2.35), ["--rounded"], 0),
        (effect(estimate=-2.34), ["--rounded"], 1),
        (effect(estimate=-2.34), ["--tolerance", 0.003], 0),
        (effect(estimate=-2.34), ["--absolute", 0.006], 0),
        (effect(estimate=-2.34), ["--absolute", 0.005], 1),
        (effect(df=1e300), ["--tolerance", 0.5], 1),
        (HEADER + "summary,,,a,n,201", ["--tolerance", 0.1, "--rounded"], 1),
        (HEADER + "summary,y,v1,a,median,3\nsummary,y,v2,a,median,2.25", ["--rounded"], 1),
    ],
)
def test_tolerances(against, text, options, code):
    assert against(text, "--common", *options)[0] == code


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (effect(p=1) + "primary,y,v1,a vs c,p,1", "row 3: 'primary, y, v1, a vs c: p' is also in"),
        ("analysis,statistic,value,format\na,n,1,2", "this is format 2"),
        ("analysis,statistic,estimate\na,n,1", "there is no column 'value'"),
        (effect(p="<.0001"), "'<.0001' is not a number"),
        (effect(df='"1,234"'), "'1,234' is not a number"),
        ("", "the file is empty"),
    ],
)
def test_mistakes(against, text, message):
    code, said = against(text)
    assert code == 1
    assert message in said


def test_out_never_replaces_another_file(against, tmp_path):
    assert "did not write it" in against(effect(p=1), "--out", tmp_path / "b.csv")[1]
    assert (tmp_path / "b.csv").read_text() == effect(p=1)


def test_formulas_in_results_stay_text_and_read_back(tmp_path):
    key = Key("summary", group="-1", variable="+ve", level="=1+1")
    Results([Result(key, "n", -2.5, "@sum(A1)")]).write(path := tmp_path / "results.csv")
    assert path.read_text().splitlines()[1] == "summary,,,-1,+ve,'=1+1,n,-2.5,'@sum(A1),1"
    assert read_results(path).value((key, "n")) == -2.5


@given(st.text("'=+-@ \t1.a", max_size=5))
def test_guarding_can_be_undone(text):
    assert unguarded(guarded(text)) == text
    assert not guarded(text).lstrip().startswith(("=", "@"))
