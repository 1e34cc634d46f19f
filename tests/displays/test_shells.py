"""A shell is the final display with the numbers left out."""

import re
from dataclasses import fields, is_dataclass

import pytest

from sapreport import load_plan
from sapreport.displays.table import Cell, Table
from sapreport.modes import Mode
from sapreport.pipeline import prepare
from tests.trials import BLUES, MEMPHIS, grid

FROM_THE_DATA = ("recruitment", "tipping")  # its months; its range of deltas
NUMBER = r"(?:[<>−]?\d+(?:\.\d+)?|NE|–|Yes|No)[*†‡§¶‖]*"


def assert_same_layout(shell, final):
    if shell is None and not isinstance(final, str):  # nothing to draw
        return
    assert type(shell) is type(final)
    if isinstance(shell, str):
        pattern = re.escape(shell).replace("XX", NUMBER).replace(r"n=\.\.", r"n=\d+")
        assert final in ("NE", "–") or re.fullmatch(pattern + "[*†‡§¶‖]*", final), (shell, final)
    elif isinstance(shell, tuple):
        if not shell and not any(isinstance(each, str | Cell) for each in final):
            return
        for pair in zip(shell, final, strict=True):
            assert_same_layout(*pair)
    elif is_dataclass(shell):
        for field in fields(shell):
            if field.name != "marks":  # the data add footnotes
                assert_same_layout(getattr(shell, field.name), getattr(final, field.name))
    else:
        assert shell == final


def assert_shells_match(plan, filled):
    shell = prepare(plan, Mode.SHELL).report
    assert shell.values.keys() == filled.report.values.keys()
    for blank, full in zip(shell.displays, filled.report.displays, strict=True):
        assert (blank.label, blank.title) == (full.label, full.title)
        has_samples = isinstance(blank.body, Table) and "X" in [r[0].strip() for r in grid(blank)]
        if not has_samples and plan.displays[blank.id].kind not in FROM_THE_DATA:
            assert_same_layout(blank.body, full.body)


@pytest.mark.parametrize("folder", [BLUES, MEMPHIS], ids=lambda folder: folder.name)
def test_shell_and_final_differ_only_in_their_numbers(folder, blues_data):
    plan = load_plan(folder)
    filled = (
        prepare(plan, Mode.FINAL, blues_data) if folder == BLUES else prepare(plan, Mode.SIMULATED)
    )
    assert_shells_match(plan, filled)


def test_a_shell_reads_no_data_and_holds_no_numbers(trial):
    trial.write("data.csv", "\0 not data")
    run = trial.run("shell", analyses="{m: {method: mmrm, outcomes: y}}")
    assert list(run.results) == []
    assert run.report.values["m.y.v1"] == "XX (95% CI XX to XX)"
    assert not any(re.search(r"\d", text.replace("95%", "")) for text in run.report.values.values())
