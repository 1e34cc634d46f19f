"""Questionnaire scores against forms worked out from their rules, and published examples."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests import references
from tests.derive import test_catalogue, test_pain_catalogue, test_scoring
from tests.derive.forms import read_forms
from tests.trials import Trial
from validation.agreement.harness import Check, absolute, relative

TABLES = references.SHARED / "instruments"
BY_AGE_AND_SEX = ", age: age, sex: {variable: sex, male: M, female: F}"
UTILITIES = {
    ("eq5d5l_to_3l_dsu_uk.csv", BY_AGE_AND_SEX): {
        ("12345", "F", 30): 0.067,
        ("24112", "F", 50): 0.761,
        ("23421", "M", 65): 0.60885463,
    },
    ("eq5d5l_crosswalk_uk.csv", ""): {
        ("11221", "", ""): 0.795,
        ("44525", "", ""): 0.004,
        ("55555", "", ""): -0.594,
    },
}
SF12_FORMS = ["411112243565", "521211136424", "511111156611"]
SF12 = {
    ("pcs", 56.57706): [18.3673, 37.2196, 23.99938],
    ("mcs", 60.75781): [63.0920, 26.8279, 19.06444],
}


def worked_forms():
    """The forms that the catalogue's tests hold, and their scores."""
    cases = test_catalogue.CASES + test_pain_catalogue.CASES
    for instrument, form, scores in test_scoring.FORMS:
        cases.append((instrument, "", list(scores), [(form, *scores.values())]))
    for instrument, rules, scores, forms in cases:
        with TemporaryDirectory() as folder:
            answers = [form for form, *_ in forms]
            data = read_forms(Trial(Path(folder)), instrument, answers, scores, rules)
        for row, (form, *theirs) in enumerate(forms):
            ours = [data.values(name)[row] for name in scores]
            yield from relative(1e-6).each((instrument, form), ours, theirs)


def scored(instrument, columns, rows, outcome, column="q{item}", variables=None):
    with TemporaryDirectory() as folder:
        trial = Trial(Path(folder))
        lines = [f"{at},a,{','.join(map(str, row))}\n" for at, row in enumerate(rows)]
        trial.write("data.csv", f"id,arm,{columns}\n{''.join(lines)}")
        return trial.data(
            visits=None,
            variables=variables,
            questionnaires=f"{{q: {{instrument: {instrument}, column: '{column}'}}}}",
            outcomes=f"{{y: {{{outcome}}}}}",
        ).values("y")


def utilities():
    columns = "mobility,self_care,usual_activities,pain,anxiety,sex,age"
    for (file, keys), cases in UTILITIES.items():
        rows = [(*state, sex, age) for state, sex, age in cases]
        outcome = f"utility: {{questionnaire: q, file: '{TABLES / file}'{keys}}}"
        ours = scored("eq5d5l", columns, rows, outcome, "{item}", "{age: , sex: {levels: [F, M]}}")
        yield from absolute(5e-4).each(file, ours, cases.values())


def sf12():
    columns, file = ",".join(f"q{at}" for at in range(1, 13)), TABLES / "sf12v1_weights.csv"
    for (name, constant), theirs in SF12.items():
        keys = f"questionnaire: q, file: '{file}', column: {name}, constant: {constant}"
        ours = scored("sf12", columns, SF12_FORMS, f"weights: {{{keys}}}")
        yield from absolute(5e-5).each(name, ours, theirs)


NONE = "**No outside software.**"
# fmt: off
CHECKS = [
    Check((), "Scoring: the catalogue, except MYMOP",
          f"{NONE} Scores worked out from each instrument's rules", "Made-up forms", worked_forms),
    Check((), "Scoring: EQ-5D-5L utilities", f"{NONE} Published check values",
          "UK crosswalk and DSU tables", utilities, "instruments/eq5d5l_to_3l_dsu_uk.csv"),
    Check((), "Scoring: SF-12 summaries", f"{NONE} Published examples", "Version 1 weights",
          sf12, "instruments/sf12v1_weights.csv"),
]
# fmt: on
