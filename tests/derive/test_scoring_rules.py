"""Rules for missing and skipped items: their arithmetic, checks, wording and simulation."""

from math import nan

import numpy as np
import pytest

from sapreport.derive.review import review
from sapreport.derive.scoring import contradicts_skips
from sapreport.derive.trial import TrialData
from sapreport.displays.scoring_rules import scoring_passage
from sapreport.plan.allowances import most_of
from sapreport.simulation.trial import simulate_trial
from tests.derive.forms import assert_scores, read_forms, sections
from tests.derive.test_catalogue import IBDQ_FROM_0, TELEPHONE, VAIZEY_YES_NO, numbers
from tests.trials import grid

# Made-up domains, for the arithmetic alone.
DOMAINS = f"""ukibdq: {{max_missing: 50%, scores: {{
    total: {{parts: [first, second, rest], max_missing: 4}},
    first: {{items: [1, 2, 3, 4]}}, second: {{items: [5, 6, 8]}},
    rest: {{items: {numbers(9, 31)}}}}}}}"""


@pytest.mark.parametrize(
    ("allowance", "items", "most"),
    [
        ("20%", 15, 3),
        ("20%", 14, 2),
        ("under 10%", 10, 0),
        ("under 10%", 11, 1),
        ("under 10%", 30, 2),
        ("33%", 3, 0),
        ("33.4%", 3, 1),
        ("29%", 100, 29),
        ("under 7%", 100, 6),
        ("100%", 4, 4),
        (2, 30, 2),
    ],
)
def test_a_share_is_exact_at_its_boundary(allowance, items, most):
    assert most_of(allowance, items) == most


def test_parts_are_pro_rated_apart_and_under_an_overall_limit(trial):
    rest = "1" * 12 + "4" + "1" * 10  # 23 items that score 1
    cases = [
        ("4444" + "232" + rest, 16 + 6 + 23),
        ("..43" + "232" + rest, 14 + 6 + 23),
        ("...3" + "232" + rest, nan),
        ("4444" + ".14" + rest, 16 + 12 + 23),
        ("4444" + "..4" + rest, nan),
        ("..43" + ".14" + "." + rest[1:], 14 + 12 + 23),
        ("..43" + ".14" + ".." + rest[2:], nan),
    ]
    assert_scores(trial, "ukibdq", DOMAINS, ["total"], cases)


def test_a_filled_in_item_is_capped_only_if_the_instrument_says_so(trial):
    own = """own: {name: Own, max_missing: 1, capped: %s, scores: {sum: {items: [1, 2, 3]}},
        items: [{names: [1, 2], codes: [0, 4]}, {names: 3, codes: [1, 2]}]}"""
    assert_scores(trial, "own", own % "true", ["sum"], [("44.", 10), ("00.", 1), (".42", 9)])
    assert_scores(trial, "own", own % "false", ["sum"], [("44.", 12), ("00.", 0)])


def test_the_general_rule_replaces_the_catalogues_but_not_the_plans(trial):
    own = "{name: Own, items: [{names: [1, 2], codes: [0, 1]}], scores: {sum: {items: [1, 2]}}}"
    plan = trial.plan(
        instruments=f"{{all: {{max_missing: 50%}}, phq9: {{max_missing: 1}}, own: {own}}}",
        questionnaires="{phq9: {}, mymop: {}, wemwbs: {}, own: {}}",
    )
    most = {name: plan.instrument(q).most_missing(s) for name, (q, s) in plan.scores().items()}
    assert most == {"phq9.total": 1, "mymop.profile": 2, "wemwbs.total": 7, "own.sum": 1}


def test_an_instrument_may_still_be_called_all(trial):
    own = (
        "all: {name: All, items: [{names: [1, 2], codes: [0, 1]}], scores: {sum: {items: [1, 2]}}}"
    )
    assert_scores(trial, "all", own, ["sum"], [("11", 2), ("1.", nan)])


def test_answers_that_contradict_a_skip_are_found(trial):
    data = read_forms(trial, "cuditr", ["0.......", "00000000", "0..1....", "11111110"], ["total"])
    found = contradicts_skips(data.plan.instrument("cuditr"), data.answers("cuditr", ""))
    assert list(found) == [False, False, True, False]
    assert "answers from 1 participant to items that should have been" in " ".join(review(data))
    assert list(data.values("total.completion")) == ["full", "full", "part", "full"]


def test_one_item_serves_as_a_number_a_category_and_a_population(trial):
    trial.write("data.csv", "id,arm,q1,q2,q3,q4\n1,a,0,0,0,0\n2,a,7,0,0,0\n3,c,,0,0,0\n")
    plan = sections("pain_nrs", [], "") | {
        "outcomes": "{now: {score: pain_nrs.current, bands: {None: 0, Some: 1}}}",
        "populations": "{in_pain: now > 0}",
    }
    data = trial.data(**plan)
    assert list(data.values("now")) == pytest.approx([0, 7, nan], nan_ok=True)
    assert list(data.values("now.band")) == ["None", "Some", None]
    assert list(data.population("in_pain")) == [False, True, False]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("panss: {max_missing: 0.2}", "panss.max_missing: '0.2' is not a number or share of items"),
        ("panss: {max_missing: 120%}", "'120%' is not a number or share"),
        ("panss: {max_missing: under 0%}", "'under 0%' is not a number or share"),
        ("all: {max_missing: few}", "instruments.all.max_missing: 'few' is not"),
        ("all: {capped: true}", "all.capped: only `max_missing` and `impute` can be set"),
        ("panss: {excused: [N1]}", "'N1' is not a coded item. Did you mean 'n1'?"),
        ("panss: {skips: {when: qp9 == 1, items: p2}}", "'qp9' is not"),
        ("panss: {skips: {when: qp1 == 1, items: [p1, p2]}}", "item p1 decides this skip"),
        ("panss: {skips: {when: qp1 == 1, items: []}}", "name the items that are skipped"),
        ("panss: {scores: {total: {parts: [total]}}}", "'total' is not a score without"),
        ("panss: {scores: {positive: {items: [p1, p2, p3, p4, p5, p6]}}}", "item p7 is in no part"),
        ("panss: {scores: {positive: {items: [p1, n1, n2]}}}", "n1 and n2 are in several parts"),
    ],
)
def test_a_faulty_rule_is_reported(trial, rules, message):
    assert message in trial.error(**sections("panss", ["total"], rules))


@pytest.mark.parametrize(
    ("instrument", "score", "rules", "words"),
    [
        ("vsi", "total", "all: {max_missing: 20%}", "than 20% are missing (at most 3 of 15)"),
        ("ers", "total", "all: {max_missing: under 10%}", "if under 10% are missing (at most 2 of"),
        ("cdss", "total", "all: {max_missing: under 10%}", "missing if any item is missing"),
        ("panss", "total", "", "missing if any item is missing"),
        ("panss", "total", TELEPHONE, "0 of 7 in PANSS negative and 1 of 16 in PANSS general."),
        ("panss", "total", TELEPHONE, "if items n1, g4 and g5 are all blank, each takes the mean"),
        ("ukibdq", "total", DOMAINS, "1 of 3 in second, 11 of 23 in rest and 4 in all"),
        ("vaizey", "total", VAIZEY_YES_NO, "a filled-in item is kept within its own range"),
        ("cuditr", "total", "", "The form skips items 2 to 8 if item 1 is 0. Such blanks take"),
        ("assist", "tobacco", "", "items 2a, 3a, 4a, 6a, 7a if item 1a is 0, and items 3a, 4a if"),
        ("rome4_ibs", "met", "", "missing if the items answered do not settle it"),
        ("showq", "global", "", "scored only if “Sexually active” is Yes"),
    ],
)
def test_the_methods_and_the_dictionary_state_the_rule(trial, instrument, score, rules, words):
    plan = sections(instrument, [score], rules)
    assert words in list(scoring_passage(trial.plan(**plan)))[1].text
    rows = grid(trial.display("kind: dictionary", mode="shell", **plan))
    assert words in next(row[1] for row in rows if row[0].strip() == score)


def test_the_dictionary_names_no_item_that_is_not_read(trial):
    rows = grid(trial.display("kind: dictionary", "shell", **sections("ukibdq", ["total"], "")))
    assert "  q1 to q6, q8 to q31" in [row[0] for row in rows]


def simulated(trial, score, rules="", settings="", size=4000):
    instrument = score.partition(".")[0]
    plan = trial.plan(
        instruments=f"{{{rules}}}",
        questionnaires=f"{{{instrument}: {{visits: [v0, v1]}}}}",
        outcomes=f"{{y: {{score: {score}}}}}",
        simulation=f"{{participants: {size}, dropout: 0, missing: 0, variables: {{{settings}}}}}",
    )
    return TrialData(plan, simulate_trial(plan, 1))


@pytest.mark.parametrize(
    ("score", "rules", "mean", "sd", "effect"),
    [
        ("audit.total", "", 7, 6, -3),
        ("cuditr.total", "", 8, 6, -3),
        ("assist.cannabis", "", 8, 7, -3),
        ("psyrats.hallucinations", "", 8, 10, -3),
        ("panss.total", TELEPHONE, 65, 15, -6),
        ("ukibdq.total", IBDQ_FROM_0, 64, 14, -5),
        ("vaizey.total", VAIZEY_YES_NO, 9, 5, -2),
    ],
)
def test_simulated_scores_have_the_planned_mean_and_effect(trial, score, rules, mean, sd, effect):
    settings = f"y: {{mean: {mean}, sd: {sd}, effects: {{a: {effect}}}}}"
    data = simulated(trial, score, rules, settings)
    for arm, planned in (("c", mean), ("a", mean + effect)):
        values = data.values("y", "v1")[data.arm == arm]
        assert values.mean() == pytest.approx(planned, abs=3 * values.std() / len(values) ** 0.5)


def test_simulated_forms_follow_the_skips(trial):
    data = simulated(trial, "assist.cannabis", settings="y: {mean: 6, sd: 7}", size=300)
    answers = data.answers("assist", "v1")
    never, not_lately = answers["1c"] == 0, answers["2c"] == 0
    assert min(never.sum(), not_lately.sum()) > 10
    assert (np.isnan(answers["7c"]) == never).all()
    assert (np.isnan(answers["4c"]) == (never | not_lately)).all()
    assert not data.values("y", "v1")[never].any()


def test_excused_items_are_now_and_then_blank_together_after_baseline(trial):
    data = simulated(trial, "panss.total", TELEPHONE, size=300)
    before, after = (
        np.isnan([data.answers("panss", visit)[item] for item in ("n1", "g4", "g5")]).sum(axis=0)
        for visit in ("v0", "v1")
    )
    assert (set(before), set(after)) == ({0}, {0, 3})
    assert 15 < (after == 3).sum() < 45


def test_a_code_that_scores_as_another_does_is_simulated_rarely(trial):
    data = simulated(trial, "ukibdq.total", IBDQ_FROM_0, "y: {mean: 40}", size=300)
    codes = data.answers("ukibdq", "v0")["1"]
    assert 0 < (codes == 999).sum() < (codes == 0).sum() / 5


def test_a_plans_whole_definition_takes_nothing_from_a_catalogue_entry_of_its_name(trial):
    own = "{name: Mine, items: [{names: [1, 2], codes: [0, 1]}], scores: {sum: {items: [1, 2]}}}"
    plan = trial.plan(instruments=f"{{phq9: {own}}}", questionnaires="{phq9: }")
    assert list(plan.instruments["phq9"].scores) == ["sum"]
    assert not plan.instruments["phq9"].citation
