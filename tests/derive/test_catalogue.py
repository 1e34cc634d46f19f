"""Scores worked by hand, at each end of the range and either side of the limit on blanks."""

from math import nan

import pytest

from tests.derive.forms import assert_scores, read_forms

FIFTH = "all: {max_missing: 20%}"
TENTH = "all: {max_missing: under 10%}"


def numbers(first, last, without=()):
    return [number for number in range(first, last + 1) if number not in without]


IBDQ_FROM_0 = f"""{FIFTH}, ukibdq: {{max_missing: 4, items: [
    {{names: {numbers(1, 31, (6, 7, 21))}, codes: [0, 1, 2, 3, 999], values: [1, 2, 3, 4, 1]}},
    {{names: [6, 21], codes: [0, 1, 2, 3], values: [1, 2, 3, 4]}}]}}"""
VAIZEY_YES_NO = f"""{FIFTH}, vaizey: {{items: [
    {{names: [solid, liquid, gas, lifestyle], codes: [0, 1, 2, 3, 4]}},
    {{names: [pad, medicine], codes: [0, 1], values: [0, 2]}},
    {{names: hold, codes: [0, 1], values: [4, 0]}}]}}"""
CONTROL_YES_NO = f"""{FIFTH}, ibd_control: {{scores: {{vas: {{multiply: 10}}}}, items: [
    {{names: 1, codes: [1, 0, 2], values: [2, 0, 1]}},
    {{names: 2, codes: [1, 0, 2, 999], values: [2, 0, 1, 1]}}, {{names: 3, codes: [0, 1, 2]}},
    {{names: [4, 5, 6, 7, 8, 9], codes: [1, 0, 2], values: [0, 2, 1]}},
    {{names: 10, codes: {numbers(0, 10)}}}]}}"""
CBRQ_FROM_1 = f"""{FIFTH}, cbrq: {{max_missing: 33%,
    items: [{{names: {numbers(1, 13)}, codes: [1, 2, 3, 4, 5]}}],
    scores: {{all_or_nothing: {{range: [5, 25]}}, avoidance: {{range: [8, 40]}}}}}}"""
QPR_FROM_1 = f"""{TENTH}, qpr: {{items: [{{names: {numbers(1, 15)}, codes: [1, 2, 3, 4, 5]}}],
    scores: {{total: {{range: [15, 75]}}}}}}"""
TELEPHONE = f"{TENTH}, panss: {{excused: [n1, g4, g5]}}"


def form(length, usual, **others):
    """The usual answer throughout, but for others at places counted from 1, as `at3=...`."""
    return [others.get(f"at{place}", usual) for place in range(1, length + 1)]


def ismi(usual, turned):
    return [turned if item in (7, 14, 24, 26, 27) else usual for item in range(1, 30)]


def assist(tobacco, drug):
    """Questions 1 to 7 for tobacco, which has no question 5, and for the other nine alike."""
    return "".join(own.strip() + other * 9 for own, other in zip(tobacco, drug, strict=True))


TOTAL = ["total"]
DRUGS = ["alcohol", "cannabis", "cocaine", "amphetamines", "inhalants", "sedatives"]
DRUGS += ["hallucinogens", "opioids", "other"]

# Instrument, the plan's rules, the scores, and forms with what they give. The UK-IBDQ's reversed
# item 21 is at place 20, as it has no item 7.
# fmt: off
CASES = [
    ("ukibdq", "", TOTAL, [
        (form(30, 1, at6=4, at20=4), 30), (form(30, 4, at6=1, at20=1), 120),
        ("...." + "2" * 26, 54 * 30 / 26), ("....." + "2" * 25, nan)]),
    ("ukibdq", IBDQ_FROM_0, TOTAL, [
        ("0" * 30, 36), ("3" * 30, 114),
        (form(30, 0, at6=3, at20=3), 30), (form(30, 3, at6=0, at20=0), 120),
        (form(30, 3, at1=999, at30=999), 108),
        ("...." + "1" * 26, 54 * 30 / 26), ("....." + "1" * 25, nan)]),
    ("pain_nrs", FIFTH, ["current", "least", "worst", "average"], [
        ("0000", 0, 0, 0, 0), ([10] * 4, 10, 10, 10, 10), ("318.", 3, 1, 8, nan)]),
    ("vaizey", "", TOTAL, [("0000000", 0), ("4444224", 24), ("123420.", nan)]),
    ("vaizey", VAIZEY_YES_NO, TOTAL, [
        ("0000001", 0), ("4444110", 24), ("1234100", 16), ("1234.10", 16 + 2),
        ("4444.10", 24), ("1100.01", 2 + 2 / 6), (".444110", 20 + 20 / 6), ("..44110", nan)]),
    ("ibdf", f"{FIFTH}, ibdf: {{max_missing: 0}}", TOTAL, [
        ("0000", 0), ("4444", 16), ("2413", 10), ("241.", nan)]),
    ("ibd_control", "", ["total", "vas", "stability"], [
        ("0" * 10, 0, 0, 0), ([2] * 9 + [100], 16, 100, 2), (".211111115", nan, 5, 1)]),
    ("ibd_control", CONTROL_YES_NO, ["total", "vas", "stability"], [
        ("0021111110", 0, 0, 2), ([*"110000000", 10], 16, 100, 0),
        (form(10, 2, at2=999), 8, 20, 2), (".11000022.", 12 * 8 / 7, nan, 1),
        ("...0000227", nan, 70, nan)]),
    ("eq5d5l", TENTH, ["mobility", "self_care", "usual_activities", "pain", "anxiety"], [
        ("12345", 1, 2, 3, 4, 5), ("5432.", 5, 4, 3, 2, nan)]),
    ("bipq", FIFTH, TOTAL, [
        (form(8, 0, at3=10, at4=10, at7=10), 0), (form(8, 10, at3=0, at4=0, at7=0), 80),
        ("12345678", 1 + 2 + 7 + 6 + 5 + 6 + 3 + 8), (".2345678", 37 * 8 / 7), ("..345678", nan)]),
    ("semcd", "", TOTAL, [("..3456", 4.5), ("...456", nan)]),
    ("semcd", FIFTH, TOTAL, [("111111", 1), ([10] * 6, 10), (".23456", 4), ("..3456", nan)]),
    ("cbrq", "", ["all_or_nothing", "avoidance"], [("0" * 13, 0, 0), ("4" * 13, 20, 32)]),
    ("cbrq", CBRQ_FROM_1, ["all_or_nothing", "avoidance"], [
        ("1" * 13, 5, 8), ("5" * 13, 25, 40), ("1111555522252", 25, 12),
        ("..11.45522242", 18 * 5 / 4, 10 * 8 / 6), ("...1..5522242", nan, nan)]),
    ("phq9", f"{FIFTH}, phq9: {{max_missing: 2}}", TOTAL, [
        ("0" * 9, 0), ("3" * 9, 27), ("120311201", 11), ("1203112..", 90 / 7), ("120311...", nan)]),
    ("vsi", FIFTH, TOTAL, [
        ("6" * 15, 0), ("1" * 15, 75), ("..." + "123456" * 2, 30 * 15 / 12),
        ("...." + "1" * 11, nan)]),
    ("rome4_ibs", FIFTH, ["met"], [
        ("11111", "Yes"), ("11101", "Yes"), ("11011", "Yes"), ("10111", "Yes"), ("11.11", "Yes"),
        ("00000", "No"), ("01111", "No"), ("11110", "No"), ("11001", "No"), ("0....", "No"),
        ("100.1", "No"), ("110.1", None), ("1111.", None), (".....", None)]),
    ("panss", TELEPHONE, ["total", "positive", "negative", "general"], [
        ("1" * 30, 30, 7, 7, 16), ("7" * 30, 210, 49, 49, 112),
        ("1111111" + "2222222" + "." + "5" * 15, 101, 7, 14, 80),
        ("1111111" + "2222222" + ".." + "5" * 14, nan, 7, 14, nan),
        (".111111" + "2222222" + "5" * 16, nan, nan, 14, 80),
        # By telephone: alone, then with a further blank in one subscale or another.
        ("1111111" + ".222225" + "555..55555555556", 7 + 17.5 + 568 / 7, 7, 17.5, 568 / 7),
        ("1111111" + ".222222" + "555..5555555555.", nan, 7, 14, nan),
        (".111111" + ".222222" + "555..55555555555", nan, nan, 14, 80),
        # With only some of the three blank, the general rule holds.
        ("1111111" + ".222222" + "5" * 16, nan, 7, nan, 80),
        ("1111111" + "2222222" + "555.555555555555", 101, 7, 14, 80),
        ("1111111" + "2222222" + "555..55555555555", nan, 7, 14, nan),
        ("." * 30, nan, nan, nan, nan)]),
    ("psyrats", TENTH, ["hallucinations", "delusions"], [
        ("0" * 17, 0, 0), ("4" * 17, 44, 24), (".0123401234" + "123412", 22, 13),
        ("..123401234" + ".23412", nan, nan)]),
    ("cdss", TENTH, TOTAL, [("0" * 9, 0), ("3" * 9, 27), ("012301230", 12), (".12301230", nan)]),
    ("psp", TENTH, TOTAL, [([1], 1), ([100], 100), (".", nan)]),
    ("pcpw", TENTH, ["criticism", "warmth"], [
        ("1" * 7, 1, 1), ([10] * 7, 10, 10), ("1234579", 2.5, 7), (".23457.", nan, nan)]),
    ("qpr", "", TOTAL, [("0" * 15, 0), ("4" * 15, 60), ("." + "4" * 14, nan)]),
    ("qpr", QPR_FROM_1, TOTAL, [
        ("1" * 15, 15), ("5" * 15, 75), ("." + "25" * 7, 52.5), (".." + "5" * 13, nan)]),
    ("wemwbs", "", TOTAL, [("..." + "3" * 11, 42), ("...." + "3" * 10, nan)]),
    ("wemwbs", TENTH, TOTAL, [
        ("1" * 14, 14), ("5" * 14, 70), (".4" + "3" * 12, 40 * 14 / 13), (".." + "3" * 12, nan)]),
    ("ismi", f"{TENTH}, ismi: {{max_missing: 100%}}", TOTAL, [
        (ismi(1, 4), 1), (ismi(4, 1), 4), ("1" * 29, (24 + 20) / 29),
        (form(29, ".", at7=2), 3), ("." * 29, nan)]),
    ("audit", TENTH, TOTAL, [
        ("0" * 10, 0), ("4" * 10, 40), ("1234012324", 22), ("123.012324", nan),
        ("0.......02", 2), ("0.......0.", nan), ("200.....00", 2), ("210.....00", nan)]),
    ("cuditr", TENTH, ["total", "frequency"], [
        ("0" * 8, 0, 0), ("4" * 8, 32, 4), ("12340122", 15, 1), ("1234012.", nan, 1),
        ("0.......", 0, 0), ("00..0...", 0, 0), (".0000000", nan, nan), ("." * 8, nan, nan),
        ("01000002", 3, 0), ("01......", nan, 0)]),
    ("assist", TENTH, ["tobacco", *DRUGS], [
        (assist("3000 00", "3000000"), 0, *[0] * 9), (assist("3667 66", "3667866"), 31, *[39] * 9),
        (assist("3456 33", "3456733"), 21, *[28] * 9), (assist("0... ..", "0......"), *[0] * 10),
        (assist("30.. 33", "30...30"), 6, *[3] * 9), (assist("3... ..", "345.733"), *[nan] * 10),
        (assist("30.. .3", ".456733"), nan, *[28] * 9)]),
    ("dudite", TENTH, ["positive", "negative", "readiness"], [
        ("0" * 34 + "20000020", 0, 0, 0), ("4" * 34 + "02222202", 68, 68, 16),
        ("." + "12" * 8 + "." + "3" * 16 + "0" * 8, 25.5, 51, 4),
        (".." + "1" * 15 + ".." + "3" * 15 + "." + "0" * 7, nan, nan, nan)]),
    ("ers", TENTH, TOTAL, [
        ("1" * 9 + "4" * 9 + "1" * 9 + "4", 28), ("4" * 9 + "1" * 9 + "4" * 9 + "1", 112),
        (".." + "1" * 26, (16 + 40) * 28 / 26), ("..." + "1" * 25, nan)]),
    ("qfq", TENTH, ["ease", "fit", "acceptability", "helpfulness"], [
        ("11111711177711717117", 1, 1, 1, 1), ("77777177711177171771", 7, 7, 7, 7),
        ("12345671234567123456", (5 + 2 + 2 + 5) / 4, 21 / 6, 28 / 6, (4 + 3 + 2 + 5) / 4),
        ("..34.67123.567123456", nan, nan, nan, nan)]),
]
# fmt: on


@pytest.mark.parametrize(
    ("instrument", "rules", "scores", "cases"), CASES, ids=[case[0] for case in CASES]
)
def test_scores(trial, instrument, rules, scores, cases):
    assert_scores(trial, instrument, rules, scores, cases)


def test_each_substance_is_scored_and_skipped_by_its_own_items(trial):
    skipped, weekly = assist("0... ..", "0......"), assist("3456 33", "3456733")
    letters = "abcdefghij" * 4 + "bcdefghij" + "abcdefghij" * 2
    cases = [
        (
            [(weekly if each == letter else skipped)[at] for at, each in enumerate(letters)],
            *[(28 if index else 21) * (other == index) for other in range(10)],
        )
        for index, letter in enumerate("abcdefghij")
    ]
    assert_scores(trial, "assist", TENTH, ["tobacco", *DRUGS], cases)


def test_the_phq9s_bands_start_at_every_fifth_point(trial):
    totals = [4, 5, 9, 10, 14, 15, 19, 20]
    forms = [f"{'3' * (total // 3)}{total % 3}".ljust(9, "0") for total in totals]
    bands = ["None or minimal", *["Mild"] * 2, *["Moderate"] * 2, *["Moderately severe"] * 2]
    assert list(read_forms(trial, "phq9", forms, TOTAL).values("total.band")) == [*bands, "Severe"]
