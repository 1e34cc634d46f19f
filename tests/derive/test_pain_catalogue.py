"""Instruments for pain, disability and distress, worked by hand, and scoring with no plan."""

from math import nan

import numpy as np
import pytest

from sapreport import SapreportError
from sapreport.derive.forms import catalogue_instrument, score_instrument
from tests.derive.forms import assert_scores, read_forms

TOTAL, DASS = ["total"], ["depression", "anxiety", "stress"]
PRO_RATED = "all: {max_missing: under 30%}"
ZUNG_TURNED = (2, 6, 7, 12, 14, 16, 18, 20, 21, 23)


def keyed(length, usual, turned, items):
    return "".join(turned if item in items else usual for item in range(1, length + 1))


def cycling(length):
    return "".join(str(item % 4) for item in range(1, length + 1))


def zung(total):
    scored = f"{'3' * (total // 3)}{total % 3}".ljust(23, "0")
    return "".join(str(3 - int(v)) if at in ZUNG_TURNED else v for at, v in enumerate(scored, 1))


# fmt: off
CASES = [
    ("cpg_pain", "", ["total", "current", "worst", "average"], [
        ("000", 0, 0, 0, 0), ([10] * 3, 100, 10, 10, 10), ("285", 50, 2, 8, 5),
        (".85", nan, nan, 8, 5)]),
    ("ffbhr", "", TOTAL, [
        ("0" * 12, 0), ("2" * 12, 100), ("222111111000", 50), ("." + "2" * 11, nan)]),
    ("odi", PRO_RATED, TOTAL, [("..22222222", 40), ("...2222222", nan)]),
    ("odi", "", TOTAL, [
        ("0" * 10, 0), ("5" * 10, 100), ("2222221111", 32), ("2222222.11", 1600 / 45),
        ("3" + "." * 9, 60), ("." * 10, nan)]),
    ("pdi", PRO_RATED, TOTAL, [
        ("0" * 7, 0), ([10] * 7, 70), ("..12345", 21), ("...2345", nan)]),
    ("psfs", "", TOTAL, [("00000", 0), ([10] * 5, 10), ("348..", 5), (".....", nan)]),
    ("rmdq", "", TOTAL, [("0" * 24, 0), ("1" * 24, 24), ("." + "1" * 23, nan)]),
    ("rmdq", PRO_RATED, TOTAL, [
        ("." * 7 + "1" * 10 + "0" * 7, 240 / 17), ("." * 8 + "1" * 16, nan)]),
    ("troublesomeness", "", TOTAL, [("1", 1), ("6", 6), (".", nan)]),
    ("mcgill", "", ["total", "sensory", "affective"], [
        ("0" * 15, 0, 0, 0), ("3" * 15, 45, 33, 12), ("1" * 11 + "2223", 20, 11, 9),
        ("1" * 11 + ".223", nan, 11, nan)]),
    ("bdi", "", TOTAL, [("0" * 21, 0), ("3" * 21, 63), ("." + "1" * 20, nan)]),
    ("cesd", PRO_RATED, TOTAL, [
        (keyed(20, "0", "3", (4, 8, 12, 16)), 0), (keyed(20, "3", "0", (4, 8, 12, 16)), 60),
        ("0" * 20, 12), ("." * 5 + "0" * 15, 12), ("." * 6 + "0" * 14, nan)]),
    ("dass21", "", DASS, [
        ("0" * 21, 0, 0, 0), ("3" * 21, 42, 42, 42), (cycling(21), 18, 24, 20),
        ("." + "1" * 20, 14, 14, nan)]),
    ("dass42", "", DASS, [
        ("0" * 42, 0, 0, 0), ("3" * 42, 42, 42, 42), (cycling(42), 21, 19, 23),
        ("1" * 41 + ".", nan, 14, 14)]),
    ("mzdi", "", TOTAL, [
        (keyed(23, "0", "3", ZUNG_TURNED), 0), (keyed(23, "3", "0", ZUNG_TURNED), 69),
        ("0" * 23, 30), ("." + "0" * 22, nan)]),
    ("mspq", "", TOTAL, [("0" * 13, 0), ("3" * 13, 39), ("." + "0" * 12, nan)]),
    ("dram", "", ["mzdi", "mspq", "type"], [
        (zung(0) + "0" * 13, 0, 0, "Normal"), (zung(16) + "3" * 13, 16, 39, "Normal"),
        (zung(17) + "1" * 11 + "00", 17, 11, "At risk"),
        (zung(33) + "1" * 12 + "0", 33, 12, "Distressed-somatic"),
        (zung(34) + "." * 13, 34, nan, "Distressed-depressive"),
        (zung(20) + "." * 13, 20, nan, None), ("." * 23 + "3" * 13, nan, 39, None)]),
    ("albpsq", "", TOTAL, [("0" * 21, 0), ([10] * 21, 210), ("." + "1" * 20, nan)]),
    ("albpsq_fear", PRO_RATED, TOTAL, [("000", 0), ([10] * 3, 30), (".55", nan)]),
    ("bbq", "", TOTAL, [("5" * 9, 9), ("1" * 9, 45), ("123451234", 29), ("." + "1" * 8, nan)]),
    ("fabq", "", ["physical", "work"], [
        ("0" * 11, 0, 0), ("6" * 11, 24, 42), ("12340123456", 10, 21), ("1234.123456", 10, nan)]),
    ("tsk", "", TOTAL, [
        (keyed(17, "1", "4", (4, 8, 12, 16)), 17), (keyed(17, "4", "1", (4, 8, 12, 16)), 68),
        ("1" * 17, 29), ("." + "1" * 16, nan)]),
    ("csq", "", ["catastrophising", "coping"], [
        ("000000666666", 0, 36), ("666666000000", 36, 0), ("012345.11111", 15, nan)]),
    ("prss", "", ["catastrophising", "coping"], [
        ("05" * 9, 45, 0), ("50" * 9, 0, 45), (".2" + "12" * 8, 18, nan)]),
    ("ses", "", ["affective", "sensory"], [
        ("1" * 24, 14, 10), ("4" * 24, 56, 40), ("2" * 24, 28, 20), ("2" * 23 + ".", 28, nan)]),
    ("eq5d3l", PRO_RATED, ["utility", "anxiety"], [
        ("11111", 1, 1), ("11221", 0.76, 1), ("12321", 0.329, 1), ("33221", -0.037, 1),
        ("33333", -0.594, 3), ("22222", 0.516, 2), (".1112", nan, 2)]),
    # The published examples of the SF-36, in the six scales that RAND scores alike.
    ("rand36", "", ["physical_functioning", "role_physical", "energy", "social_functioning",
                    "role_emotional", "emotional_wellbeing"], [
        ("432333322333111111133345645644433434", 85, 0, 45, 50, 0, 72),
        ("322333333333222222211125622662555151", 95, 100, 85, 100, 100, 88),
        ("551111111122111111156..2.56125211535", 10, 0, 40 / 3, 0, 0, 15)]),
    ("sf12", "", ["pain"], [("111111111111", 5), ("533222256665", 1), ("1111111.1111", nan)]),
]
# fmt: on


@pytest.mark.parametrize(
    ("instrument", "rules", "scores", "cases"), CASES, ids=[case[0] for case in CASES]
)
def test_scores(trial, instrument, rules, scores, cases):
    assert_scores(trial, instrument, rules, scores, cases)


def test_the_bdis_bands(trial):
    forms = [f"{'3' * (total // 3)}{total % 3}".ljust(21, "0") for total in (9, 10, 18, 19, 29, 30)]
    bands = ["None or minimal", *["Mild to moderate"] * 2, *["Moderate to severe"] * 2, "Severe"]
    assert list(read_forms(trial, "bdi", forms, TOTAL).values("total.band")) == bands


def test_an_instrument_is_scored_with_no_plan():
    items = {item: [2, 2, None] for item in range(1, 9)} | {9: [0, 0, nan], 10: [0, None, None]}
    assert score_instrument("odi", items)["total"] == pytest.approx([32, 1600 / 45, nan], nan_ok=1)
    strict = catalogue_instrument("odi", max_missing=0)
    assert np.isnan(score_instrument(strict, items)["total"][1])
    zeros = dict.fromkeys(catalogue_instrument("dram").answers, (0,))
    assert list(score_instrument("dram", zeros)["type"]) == ["At risk"]


@pytest.mark.parametrize(
    ("name", "items", "message"),
    [
        ("cpg_pian", {}, "Did you mean 'cpg_pain'"),
        ("cpg_pain", {1: [1], 2: [1]}, "Add 3"),
        ("cpg_pain", {1: [1], 2: [1], 3: [11]}, "Item 3 .* is 11"),
        ("cpg_pain", {1: [1], 2: [1], 3: ["x"]}, "holds text"),
        ("cpg_pain", {1: [1], 2: [1], 3: [1, 2]}, "differ in length"),
    ],
)
def test_scoring_with_no_plan_refuses_what_it_cannot_score(name, items, message):
    with pytest.raises(SapreportError, match=message):
        score_instrument(name, items)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("eq5d3l: {scores: {utility: {tariff: {items: {pain: [0, 1]}}}}}", "'pain' 3 decrements"),
        ("eq5d3l: {scores: {utility: {multiply: 2}}}", "does not go with `tariff`"),
        ("dram: {scores: {type: {cases: {Low: mzd < 3}}}}", "Did you mean 'mzdi'"),
    ],
)
def test_a_faulty_tariff_or_case_is_reported(trial, rules, message):
    assert message in trial.error(instruments=f"{{{rules}}}")
