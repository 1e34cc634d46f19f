"""Looks up a health state in a value set, or a form's answers in a file of weights."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from sapreport.data.value_sets import ValueSet
from sapreport.data.weights import answer_name
from sapreport.derive.item_imputation import item_values
from sapreport.errors import counted
from sapreport.plan import operations as op
from sapreport.plan.operations import Array
from sapreport.plan.variables import Measure, Sex, Utility, Weights

if TYPE_CHECKING:
    from sapreport.derive.trial import TrialData


def utilities(data: "TrialData", measure: Measure, visit: str) -> Array:
    """The utilities at a visit, missing where an item is, or an age that the value set needs."""
    utility, table = data.plan.utilities[measure.name], data.raw.value_sets[measure.name]
    if isinstance(utility, Weights):
        return _weighted(data, utility, table, visit)
    states = _states(data, measure.name, visit)
    known = ~op.is_missing(states)
    band, male = np.zeros(data.size, dtype=int), np.ones(data.size)
    faults = {}
    if utility.age and utility.sex:
        age = op.settled(_at(data, utility.age, visit))
        known &= ~np.isnan(age)
        band = np.searchsorted(table.ages, age, side="right") - 1
        male = _male_share(utility.sex, _at(data, utility.sex.variable, visit))
        outside = known & ((age < table.ages[0]) | (age >= table.ages[-1]))
        faults = {
            at: _age_fault(utility, table, age[at]) for at in np.flatnonzero(outside).tolist()
        }
    when = f" at visit '{visit}'" if visit else ""
    for at in np.flatnonzero(known & ~op.is_among(states, table.rows)).tolist():
        faults[at] = (
            f"the state {states[at]} of '{utility.questionnaire}'{when} is not in {utility.file}. "
            "Check that the file is whole, and is this questionnaire's value set."
        )
    data.refuse(faults)
    rows = np.array([table.rows[state] for state in states[known]], dtype=int)
    by_sex, values = table.values[rows, :, band[known]], op.blank(data.size, "continuous")
    values[known] = male[known] * by_sex[:, 0] + (1 - male[known]) * by_sex[:, -1]
    return values


def _weighted(data: "TrialData", weights: Weights, table: ValueSet, visit: str) -> Array:
    answers, total = (
        data.answers(weights.questionnaire, visit),
        np.full(data.size, weights.constant),
    )
    for item, group in data.plan.instrument(weights.questionnaire).answers.items():
        if own := {c: table.values[table.rows[answer_name(item, c)], 0, 0] for c in group.codes}:
            total += item_values(own, answers[item])
    return total


def _states(data: "TrialData", name: str, visit: str) -> Array:
    """Each state, such as 11213, or None if an item has no level or the measure does not apply."""
    questionnaire = data.plan.utilities[name].questionnaire
    answers, states = data.answers(questionnaire, visit), op.blank(data.size, "text")
    dimensions = data.plan.dimensions(questionnaire)
    for at in np.flatnonzero(data.applies(name)):
        digits = [scoring.get(answers[item][at]) for item, scoring in dimensions.items()]
        if None not in digits:
            states[at] = "".join(f"{digit:g}" for digit in digits)
    return states


def _at(data: "TrialData", name: str, visit: str) -> Array:
    return data.values(name, data.plan.measures[name].visit_for(visit))


def _male_share(sex: Sex, levels: Array) -> Array:
    """The weight of the male value: 1, 0, or a half for any other or a missing level."""
    return np.select([op.is_among(levels, sex.male), op.is_among(levels, sex.female)], [1, 0], 0.5)


def _age_fault(utility: Utility, table: ValueSet, age: float) -> str:
    low, end = table.ages[0], table.ages[-1]
    limit = f"below the lowest age, {low:g}," if age < low else f"above the highest, {end - 1:g},"
    return f"'{utility.age}' is {age:g}, {limit} in {utility.file}. Correct the data or the file."


def synthetic_notice(use: Utility | Weights) -> str:
    """What a report says of a value set or weights that simulation made up."""
    if isinstance(use, Weights):
        return f"Weighted scores are from a synthetic stand-in for {use.file}, not real weights."
    return f"Utilities are from a synthetic stand-in for {use.file}, not from a real value set."


def utility_queries(data: "TrialData") -> Iterator[str]:
    """Any synthetic value set, and counts of those whose missing age or sex changed a utility."""
    for name, utility in data.plan.utilities.items():
        if data.raw.value_sets[name].is_synthetic:
            yield synthetic_notice(utility)
        if isinstance(utility, Weights) or not utility.covariates:
            continue
        no_age, no_sex = np.zeros((2, data.size), dtype=bool)
        for visit in data.plan.measures[name].visits:
            answered = ~op.is_missing(_states(data, name, visit))
            age, sex = (op.is_missing(_at(data, each, visit)) for each in utility.covariates)
            no_age |= answered & age
            no_sex |= answered & ~age & sex
        results = ("is missing", "is the mean of the male and female values")
        for who, lacking, result in zip((no_age, no_sex), utility.covariates, results, strict=True):
            if who.any():
                people = counted(int(who.sum()), "participant")
                yield f"'{name}' {result} for {people} with a health state but no '{lacking}'."
