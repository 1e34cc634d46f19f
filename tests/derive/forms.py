"""Scores forms that are written as strings, through a plan and a data file."""

import pytest


def sections(instrument, scores, rules):
    return {
        "visits": None,
        "variables": None,
        "instruments": f"{{{rules}}}",
        "questionnaires": f'{{{instrument}: {{column: "q{{item}}"}}}}',
        "outcomes": "{" + ", ".join(f"{s}: {{score: {instrument}.{s}}}" for s in scores) + "}",
    }


def read_forms(trial, instrument, forms, scores, rules=""):
    """The data of `forms`, each a string or list of answers in form order. A dot is a blank."""
    plan = sections(instrument, scores, rules)
    items = trial.plan(**plan).instruments[instrument].answers
    assert {len(form) for form in forms} == {len(items)}
    rows = [f"P{number:03},a,{','.join(map(str, form))}\n" for number, form in enumerate(forms)]
    trial.write("data.csv", f"id,arm,{','.join(f'q{item}' for item in items)}\n{''.join(rows)}")
    return trial.data(**plan)


def assert_scores(trial, instrument, rules, scores, cases):
    """Each case is a form, then what it should give for each of `scores`."""
    data = read_forms(trial, instrument, [form for form, *_ in cases], scores, rules)
    for row, (form, *expected) in enumerate(cases):
        found = [data.values(name)[row] for name in scores]
        assert found == pytest.approx(expected, nan_ok=True), form
