"""Simulates health states, and the synthetic stand-in for the value set that scores them."""

from itertools import pairwise, product

import numpy as np

from sapreport.data.value_sets import SEXES, STATE, SYNTHETIC, UTILITY, ValueSet, stand_in
from sapreport.plan.expressions import Slot
from sapreport.plan.layout import item_name
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.variables import Utility, Weights
from sapreport.simulation.cohort import Cohort
from sapreport.simulation.weights import choose_answers, synthetic_weights, weight_columns

_MEAN, _SD = 0.7, 0.15
_AGES = (0, 35, 45, 55, 65)


def _states(plan: Plan, utility: Utility) -> list[str]:
    levels = [
        sorted(set(each.values())) for each in plan.dimensions(utility.questionnaire).values()
    ]
    return ["".join(f"{digit:g}" for digit in digits) for digits in product(*levels)]


def synthetic_value_set(plan: Plan, utility: Utility | Weights) -> ValueSet:
    """A value for every state. Its first band starts at birth, to suit any simulated age."""
    if isinstance(utility, Weights):
        return synthetic_weights(plan, utility)
    states, ages = _states(plan, utility), (*_AGES, np.inf) if utility.covariates else ()
    values = np.empty((len(states), *((len(SEXES), len(_AGES)) if ages else (1, 1))))
    for sex, band in np.ndindex(values.shape[1:]):
        values[:, sex, band] = stand_in(states, sex, band)
    return ValueSet({state: row for row, state in enumerate(states)}, values, ages, True)


def value_set_columns(
    plan: Plan, utility: Utility | Weights, table: ValueSet
) -> dict[str, list[str]]:
    """A stand-in as its file has it, with a warning on every row."""
    if isinstance(utility, Weights):
        return weight_columns(plan, utility)
    bands = [f"{low}_{end - 1}" for low, end in pairwise(_AGES)] + [f"{_AGES[-1]}_plus"]
    headers = [f"{sex}_{band}" for sex in SEXES for band in bands] if table.ages else [UTILITY]
    values = table.values.reshape(len(table.rows), -1).T
    return {
        STATE: list(table.rows),
        **{h: [f"{value:.3f}" for value in each] for h, each in zip(headers, values, strict=True)},
        SYNTHETIC: ["not a real value set"] * len(table.rows),
    }


def choose_states(cohort: Cohort, name: str, table: ValueSet, values: dict[Slot, Array]) -> None:
    """Change the items answered to those of the state nearest to each true utility."""
    plan, distribution = cohort.plan, cohort.distribution(name)
    if isinstance(use := plan.utilities[name], Weights):
        choose_answers(cohort, name, use, values)
        return
    measure, questionnaire = plan.measures[name], use.questionnaire
    worth, first = np.unique(table.values.mean(axis=(1, 2)).round(6), return_index=True)
    digits = np.array([list(map(int, state)) for state in table.rows])[first]
    mean, sd = _MEAN if distribution.mean is None else distribution.mean, distribution.sd or _SD
    for visit, trait in cohort.trait(name, measure.visits).items():
        true = mean + cohort.effect(measure, visit) + sd * trait
        states = digits[np.searchsorted((worth[1:] + worth[:-1]) / 2, true)]
        for index, (item, scoring) in enumerate(plan.dimensions(questionnaire).items()):
            codes = {digit: code for code, digit in scoring.items()}
            answers = values[item_name(questionnaire, item), visit]
            answered = np.isin(answers, list(scoring))
            answers[answered] = [codes[digit] for digit in states[answered, index]]
