"""Simulates the synthetic stand-in for a file of weights, and answers that suit it."""

import numpy as np

from sapreport.data.value_sets import SYNTHETIC, ValueSet
from sapreport.data.weights import QUESTION, RESPONSE, answer_names
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import item_name
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.variables import Weights
from sapreport.simulation.cohort import Cohort

_LOWEST, _HIGHEST = -45, 15  # about the constant, which suits a norm-based score
_USUAL, _SD = -12, 9


def _columns(plan: Plan, weights: Weights) -> list[str]:
    uses = [each for each in plan.utilities.values() if each.file == weights.file]
    return sorted({each.column for each in uses if isinstance(each, Weights)})


def _scorings(plan: Plan, weights: Weights, column: str) -> dict[str, dict[int, float]]:
    """Made-up weights. The columns share out the items, so that each can have its own mean."""
    answers, columns = plan.instrument(weights.questionnaire).answers, _columns(plan, weights)
    own = list(answers)[columns.index(column) :: len(columns)]
    return {
        item: dict(zip(codes, np.linspace(_LOWEST, _HIGHEST, len(codes)) / len(own), strict=True))
        for item in own
        if (codes := answers[item].codes)
    }


def _column(plan: Plan, weights: Weights, column: str) -> list[float]:
    scorings, answers = (
        _scorings(plan, weights, column),
        plan.instrument(weights.questionnaire).answers,
    )
    return [
        round(scorings.get(item, {}).get(code, 0), 3)
        for item, each in answers.items()
        for code in each.codes
    ]


def synthetic_weights(plan: Plan, weights: Weights) -> ValueSet:
    """A weight for every answer."""
    names = answer_names(plan.instrument(weights.questionnaire))
    values = np.reshape(_column(plan, weights, weights.column), (-1, 1, 1))
    return ValueSet({name: row for row, name in enumerate(names)}, values, (), True)


def weight_columns(plan: Plan, weights: Weights) -> dict[str, list[str]]:
    """A stand-in as its file has it, with every column that the plan uses."""
    answers = plan.instrument(weights.questionnaire).answers
    rows = [(item, str(code)) for item, each in answers.items() for code in each.codes]
    return {
        QUESTION: [item for item, _ in rows],
        RESPONSE: [code for _, code in rows],
        **{c: [f"{w:.3f}" for w in _column(plan, weights, c)] for c in _columns(plan, weights)},
        SYNTHETIC: ["not real weights"] * len(rows),
    }


def choose_answers(cohort: Cohort, name: str, weights: Weights, values: dict[Slot, Array]) -> None:
    """Change the items answered so that the score has the plan's mean and effects."""
    distribution, measure = cohort.distribution(name), cohort.plan.measures[name]
    mean = _USUAL if distribution.mean is None else distribution.mean - weights.constant
    for visit, trait in cohort.trait(name, measure.visits).items():
        true = mean + cohort.effect(measure, visit) + (distribution.sd or _SD) * trait
        scorings = _scorings(cohort.plan, weights, weights.column)
        # Items with few answers go first, so that the finer ones can make up for their rounding.
        for done, item in enumerate(sorted(scorings, key=lambda item: len(scorings[item]))):
            codes, worth = np.array(list(scorings[item].items())).T
            nearest = np.abs(true[:, None] / (len(scorings) - done) - worth).argmin(axis=1)
            true = true - worth[nearest]
            answers = values[item_name(weights.questionnaire, item), visit]
            np.copyto(answers, codes[nearest], where=np.isin(answers, codes))
