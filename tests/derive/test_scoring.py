"""Every expected score here is worked by hand from the instrument's rules."""

from math import nan

import pytest

from sapreport.plan.instruments import catalogue_names
from tests.derive.test_catalogue import CASES
from tests.derive.test_pain_catalogue import CASES as PAIN
from tests.trials import Trial

LOWEST_RAND = "55" + "1" * 17 + "565" + "611661161" + "11515"
MIXED_RAND = "23" + "1233221133" + "1221" + "211" + "2" + "3" + "4" + "123456123" + "4" + "1245"

# Instrument, the answers in form order (a dot is a blank), and the scores.
FORMS = [
    ("cpaq8", "00000000", {"total": 24, "willingness": 24, "engagement": 0}),
    ("cpaq8", "66600600", {"total": 48}),
    ("cpaq8", "12345601", {"total": 26, "willingness": 2 + 1 + 6 + 5, "engagement": 12}),
    ("cpaq8", "1234.601", {"total": nan, "willingness": nan, "engagement": 12}),
    ("hads", "1" * 14, {"anxiety": 15, "depression": 9}),
    ("hads", "41414414144141", {"anxiety": 0, "depression": 0}),
    ("hads", "14141141411414", {"anxiety": 21, "depression": 21}),
    ("hads", "12341234123412", {"anxiety": 3 + 1 + 3 + 2 + 0 + 1 + 3, "depression": 12}),
    ("hads", ".2341234123412", {"anxiety": nan, "depression": 1 + 3 + 2 + 0 + 2 + 3 + 1}),
    ("camsr", "141114411111", {"total": 12}),
    ("camsr", "123412341234", {"total": 1 + 3 + 3 + 4 + 1 + 3 + 2 + 4 + 10}),
    ("cpg_disability", "379", {"total": 190 / 3}),
    ("cpg_disability", "37.", {"total": nan}),
    ("pseq", "0123456012", {"total": 24}),
    ("sus", "5151515151", {"total": 100}),
    ("sus", "1515151515", {"total": 0}),
    ("sus", "4231524133", {"total": 2.5 * (3 + 3 + 2 + 4 + 4 + 3 + 3 + 4 + 2 + 2)}),
    ("showq", "115541151111", {"global": 100, "interference": 0, "active": "Yes"}),
    ("showq", "234222343245", {"global": (4 * 75 + 50 + 2 * 25 + 3 * 33.3 + 66.7 + 0) / 12}),
    ("showq", "264222343245", {"global": nan, "interference": 200 / 3, "active": "No"}),
    ("showq", "234222345245", {"global": nan, "active": "No"}),
    ("showq", "2.4222343245", {"global": nan, "active": "Yes"}),
    ("showq", "." * 12, {"global": nan, "interference": nan, "active": None}),
    ("rand36", LOWEST_RAND, dict.fromkeys(["physical_functioning", "role_physical"], 0)),
    ("rand36", LOWEST_RAND, dict.fromkeys(["role_emotional", "energy", "emotional_wellbeing"], 0)),
    ("rand36", LOWEST_RAND, dict.fromkeys(["social_functioning", "pain", "general_health"], 0)),
    ("rand36", MIXED_RAND, {"physical_functioning": 55, "role_physical": 50}),
    ("rand36", MIXED_RAND, {"role_emotional": 100 / 3, "energy": (100 + 20 + 0 + 40) / 4}),
    ("rand36", MIXED_RAND, {"emotional_wellbeing": (20 + 40 + 40 + 100 + 80) / 5}),
    ("rand36", MIXED_RAND, {"social_functioning": 75, "pain": (60 + 25) / 2}),
    ("rand36", MIXED_RAND, {"general_health": (75 + 0 + 75 + 75 + 0) / 5}),
    ("rand36", MIXED_RAND[:20] + "." + MIXED_RAND[21:], {"pain": 25}),
]


def scored(trial, instrument, answers, scores, **sections):
    items = [f"q{number}" for number in range(1, len(answers) + 1)]
    trial.write("data.csv", f"id,arm,{','.join(items)}\nP7,a,{','.join(answers)}\n")
    return {
        "visits": None,
        "questionnaires": f'{{{instrument}: {{column: "q{{item}}"}}}}',
        "variables": None,
        "outcomes": "{" + ", ".join(f"{s}: {{score: {instrument}.{s}}}" for s in scores) + "}",
    } | sections


@pytest.mark.parametrize(("instrument", "answers", "expected"), FORMS)
def test_scores(trial, instrument, answers, expected):
    data = trial.data(**scored(trial, instrument, answers, expected))
    assert {name: data.values(name)[0] for name in expected} == pytest.approx(expected, nan_ok=True)


def test_every_instrument_in_the_catalogue_is_tested():
    assert {form[0] for form in FORMS + CASES + PAIN} | {"mymop"} == set(catalogue_names())


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ("234222343245", "full"),
        ("264222343245", "full"),
        ("2" + "." * 11, "part"),
        ("." * 12, "none"),
    ],
)
def test_completion(trial, answers, expected):
    data = trial.data(**scored(trial, "showq", answers, ["global"]))
    assert data.values("global.completion")[0] == expected


def test_bands_start_at_their_lowest_score(trial):
    data = trial.data(**scored(trial, "hads", "14141111144131", ["anxiety", "depression"]))
    assert [data.values(name)[0] for name in ("anxiety", "depression")] == [10, 12]
    assert data.values("anxiety.band")[0] == "Doubtful case"
    assert data.values("depression.band")[0] == "Definite case"


def test_a_plan_can_override_a_rule(trial):
    answers, override = MIXED_RAND[:20] + "." + MIXED_RAND[21:], "{rand36: {max_missing: 0}}"
    data = trial.data(**scored(trial, "rand36", answers, ["pain"], instruments=override))
    assert data.column("pain").isna().all()


@pytest.mark.parametrize(("answers", "total"), [("3120", 7), ("31.0", 20 / 3), ("3..0", nan)])
def test_a_plan_can_add_an_instrument_that_is_pro_rated(trial, answers, total):
    own = """{own: {name: Own, items: [{names: [1, 2, 3, 4], codes: [0, 1, 2, 3]}], reverse: 2,
        max_missing: 1, scores: {sum: {items: [1, 2, 3, 4]}}}}"""
    data = trial.data(**scored(trial, "own", answers, ["sum"], instruments=own))
    assert data.values("sum")[0] == pytest.approx(total, nan_ok=True)


@pytest.mark.parametrize("code", ["0", "2.5", "5"])
def test_a_wrong_code_names_the_participant_item_and_value(trial, code):
    message = trial.error(**scored(trial, "hads", ["1", "1", code, *"1" * 11], ["anxiety"]))
    assert f"(participant P7): '{code}' is not a code of hads item 3" in message


@pytest.mark.parametrize(
    ("ratings", "descriptions", "profile"),
    [
        ("4,3,,5,2", "pain,sleep,,walking", 3.5),
        ("4,3,,5,2", " PAIN ,Sleep,,walking", 3.5),
        ("4,3,,5,2", "pain,mood,,walking", 11 / 3),
        ("4,3,6,5,2", "pain,sleep,new,walking", 3.5),
        ("4,3,,5,2", "pain,sleep,,", 3),
        ("4,,,,2", "pain,,,", 3),
        ("4,3,,5,2", "ache,sleep,,walking", nan),
        ("4,3,,5,", "pain,sleep,,walking", nan),
    ],
)
def test_mymop_counts_only_what_is_described_as_at_baseline(
    tmp_path, ratings, descriptions, profile
):
    items = ["symptom1", "symptom2", "symptom3", "activity", "wellbeing"]
    items += [f"{item}_text" for item in items[:4]]
    head = ",".join(f"mymop_{item}_{visit}" for visit in ("v0", "v1") for item in items)
    trial = Trial(tmp_path)
    row = f"1,a,6,5,,4,1,pain,sleep,,walking,{ratings},{descriptions}"
    trial.write("data.csv", f"id,arm,{head}\n{row}\n")
    data = trial.data(
        questionnaires="{mymop: {visits: [v0, v1]}}",
        variables=None,
        outcomes="{y: {score: mymop.profile}}",
    )
    assert data.values("y", "v0")[0] == 4
    assert data.values("y", "v1")[0] == pytest.approx(profile, nan_ok=True)
