"""QALYs, costs and net benefit against cases worked by hand."""

import hashlib
from math import inf, nan

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from sapreport.derive.horizon import cost_weights, utility_weights

PLAN = {
    "visits": "{v0: {baseline: true}, v1: {day: 73}, v2: {day: 219}, v3: {day: 365}}",
    "economics": "{died: died, trial: study}",
    "variables": """{study: {type: text}, died: Day of death,
        gp: {visits: follow-up, range: [0, 20]}, scan: {visits: follow-up},
        care: {resource_use: {items: {gp: 40, scan: 100.5}, missing: -9}}}""",
    "outcomes": """{u: {range: [-0.6, 1]}, q: {qalys: u},
        cost: {total_cost: {of: care, intervention: {a: 300}}},
        nmb: {net_benefit: {cost: cost, qalys: q}}}""",
}
DATA = """\
id,arm,study,died,u_v0,u_v1,u_v2,u_v3,gp_v1,scan_v1,gp_v2,scan_v2,gp_v3,scan_v3
1,a,A,,0.5,0.7,0.9,-0.1,1,2,3,,,0
2,c,A,,1,1,1,1,1,-9,0,0,0,0
3,c,A,,0.5,,0.5,0.5,1,,,,1,
4,a,A,146,0.4,0.6,,,2,,1,,5,
5,c,A,146,0.4,0.6,0.9,,2,,,,,
6,c,B,,0.2,,0.8,0.6,,,2,,1,
7,a,C,,0.2,0.4,,,1,1,,,,
8,c,C,30,0.2,,,,1,,,,,
9,c,,,1,1,1,1,1,1,1,1,1,1
"""


def changed(section, old, new):
    assert old in PLAN[section]
    return PLAN | {section: PLAN[section].replace(old, new)}


@pytest.fixture
def economic(trial):
    trial.write("data.csv", DATA)
    return trial


def same(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-12)


def test_qalys_use_the_visits_of_each_trial_and_stop_at_death(economic):
    first = 0.6 * 0.2 + 0.8 * 0.4 + 0.4 * 0.4
    died = 0.5 * 0.2 + 0.3 * 0.2
    two_visits = 0.5 * 0.6 + 0.7 * 0.4
    same(economic.data(**PLAN).values("q"), [first, 1, nan, died, died, two_visits, nan, nan, nan])


def test_blanks_are_zero_unless_coded_missing_or_all_blank(economic):
    data = economic.data(**PLAN)
    same(data.values("care", "v1"), [241, nan, 40, 80, 80, nan, 140.5, 40, 140.5])
    same(data.values("care", "v2"), [120, 0, nan, 40, nan, 80, nan, nan, 140.5])
    same(data.values("care", "v3"), [0, 0, 40, 0, 0, 40, nan, nan, 140.5])
    same(data.values("cost"), [661, nan, nan, 420, nan, 120, nan, nan, nan])
    same(data.values("nmb")[[0, 3, 5]], [18000 - 661, 4800 - 420, 17400 - 120])
    assert np.isnan(data.values("scan", "v1")[1])


def test_a_short_trial_counts_only_if_the_plan_carries_it_forward(economic):
    data = economic.data(**changed("economics", "{", "{carry_forward: 292, "))
    same(data.values("q")[6:8], [0.3 * 0.2 + 0.4 * 0.8, 0.1 * 30 / 365])
    same(data.values("cost")[6:8], [300 + 5 * 140.5, 40])


def test_a_visit_coded_missing_for_a_whole_trial_is_not_skipped(economic):
    economic.write("data.csv", DATA.replace("0.8,0.6,,,", "0.8,0.6,-9,-9,"))
    assert np.isnan(economic.data(**PLAN).values("cost")[5])


def test_one_trial_needs_no_settings(economic):
    data = economic.data(**PLAN | {"economics": None})
    same(data.values("q")[[0, 3, 5, 8]], [0.6, nan, nan, 1])


@pytest.mark.parametrize(
    ("days", "death", "utility_days", "shares"),
    [
        ([100, 400], inf, 70 + 265 * (0.8 - 0.6 * 265 / 600), [1, 265 / 300]),
        ([100, 400], 380, 70 + 265 * (0.8 - 0.8 * 265 / 560), [1, 265 / 280]),
        ([100, 350], inf, 70 + 125 + 15 * 0.2, [1, 265 / 250]),
        ([100, 350], 360, 70 + 125 + 10 * 0.1, [1, 260 / 250]),
        ([100, 350], 500, 70 + 125 + 15 * 0.2, [1, 265 / 250]),
        ([100, 365], 100, 30, [1, 0]),
        ([100, 365], 0, 0, [0, 0]),
        ([365, 730], inf, 0.7 * 365, [1, 0]),
    ],
)
def test_the_horizon_and_death(days, death, utility_days, shares):
    weights = utility_weights(np.array([0.0, *days]), np.array([death]), 365)
    same(weights @ [0.6, 0.8, 0.2], [utility_days / 365])
    same(cost_weights(np.array(days, dtype=float), np.array([death]), 365), [shares])


def test_unit_costs_from_a_file(economic):
    plan = changed("variables", "{gp: 40, scan: 100.5}", "[gp, scan], file: prices.csv")
    assert "prices.csv: there is no such file" in economic.error(**plan)
    economic.write("prices.csv", "item,unit_cost\ngp,free\n")
    error = economic.error(**plan)
    assert "'free' is not a cost" in error
    assert "0 rows for 'scan'" in error
    economic.write("prices.csv", "item,unit_cost,source\nscan,10,x\nother,1,y\ngp,7,z\n")
    assert economic.data(**plan).values("care", "v1")[0] == 27
    digest = hashlib.sha256((economic.folder / "prices.csv").read_bytes()).hexdigest()
    assert economic.run(**plan).inputs["prices.csv"] == digest


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("-0.1,1,2", "-0.1,-1,2", "'gp' at visit 'v1' is -1, which is below"),
        ("-0.1,1,2", "-0.1,1,-2", "'scan' at visit 'v1' is negative"),
        ("4,a,A,146", "4,a,A,-1", "'died' is before randomisation"),
    ],
)
def test_impossible_values_stop_the_build(economic, old, new, message):
    economic.write("data.csv", DATA.replace(old, new))
    assert message in economic.error(**PLAN)


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (changed("visits", "{day: 73}", "Soon"), "needs the time of visit 'v1'"),
        (changed("visits", "365", "300"), "last measured on day 300"),
        (changed("variables", "gp: 40", "gp: null"), "'gp' has no unit cost"),
        (changed("variables", "gp: 40", "gpp: 40"), "Did you mean 'gp'"),
        (changed("variables", "missing: -9", "missing: 0"), "0 is a quantity"),
        (changed("variables", "Day of death", "{expr: q * 365}"), "derived from itself"),
        (changed("outcomes", "{a: 300}", "{b: 300}"), "'b' is not an arm"),
        (changed("outcomes", "qalys: q}", "qalys: u}"), "'u' has visits"),
        (changed("outcomes", "{qalys: u}", "{qalys: gp}"), "at baseline"),
        (changed("outcomes", "{qalys: u}", "{qalys: u, visits: v3}"), "Remove `visits`"),
    ],
)
def test_mistakes_in_the_plan(economic, plan, message):
    assert message in economic.error(mode="shell", **plan)


@pytest.mark.parametrize(
    ("cell", "plan"),
    [
        (".a", PLAN),
        ("99", changed("variables", "[0, 20]", "[0, 20], missing: 99")),
        ("99", PLAN | {"data": "{participants: {file: data.csv, missing: 99}}"}),
        ("NA", changed("variables", "[0, 20]", "[0, 20], missing: NA")),
        (".a", changed("variables", ", missing: -9", "")),
    ],
)
def test_an_item_marked_as_missing_is_not_no_use(economic, cell, plan):
    economic.write("data.csv", DATA.replace("1,-9,0", f"{cell},1,."))
    data = economic.data(**plan)
    same(data.values("care", "v1")[:2], [241, nan])
    same(data.values("gp", "v1")[:2], [1, nan])
    same(data.values("care", "v2")[1], 0)


@pytest.mark.parametrize("suffix", ["dta", "sav"])
def test_a_file_s_own_missing_values_are_not_no_use(economic, suffix):
    table = pd.read_csv(economic.folder / "data.csv").replace(-9, 1.0).fillna({"study": ""})
    path, mark = economic.folder / f"data.{suffix}", "a" if suffix == "dta" else 77.0
    table["gp_v1"] = [1.0, mark, nan, *table["gp_v1"][3:].astype(float)]
    table.loc[2, "scan_v1"] = 2
    if suffix == "dta":
        pyreadstat.write_dta(table, path, missing_user_values={"gp_v1": [mark]})
    else:
        pyreadstat.write_sav(table, path, missing_ranges={"gp_v1": [mark]})
    plan = PLAN | {"data": f"{{participants: {{file: {path.name}}}}}"}
    same(economic.data(**plan).values("care", "v1")[:3], [241, nan, 201])
    blind = economic.run("blind", **plan)
    assert not any(np.isinf(each.value) for each in blind.results)
