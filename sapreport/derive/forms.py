"""Scores an instrument from arrays of its items, with no plan."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from sapreport.data.streams import stream
from sapreport.derive import scoring
from sapreport.derive.item_imputation import complete_forms
from sapreport.errors import SapreportError, listed, suggest
from sapreport.plan.instruments import Instrument, catalogue_names, with_catalogue
from sapreport.plan.operations import Array


def catalogue_instrument(name: str, **changes: Any) -> Instrument:
    """One of the catalogue's instruments, with any changes as a plan would write them."""
    if name not in catalogue_names():
        raise SapreportError(f"'{name}' is not an instrument. {suggest(name, catalogue_names())}")
    try:
        return Instrument.model_validate(with_catalogue({name: changes}, {})[name])
    except ValidationError as error:
        first = error.errors()[0]
        raise SapreportError(f"{name}.{first['loc'][0]}: {first['msg']}") from None


def score_instrument(
    instrument: str | Instrument, items: Mapping[Any, ArrayLike], seed: int = 1
) -> dict[str, Array]:
    """Every score of an instrument, by name, with an entry for each form.

    Parameters
    ----------
    instrument
        A name in the catalogue, or a definition such as `catalogue_instrument` gives.
    items
        Each item's codes by its name or number, with NaN or None for a blank. Descriptions are not
        compared with baseline.
    seed
        The seed of any imputation, for which the forms are taken as one trial's at one visit.

    Returns
    -------
    Numbers with NaN for missing, or the levels of a categorical score with None for missing.

    Raises
    ------
    SapreportError
        If an item is absent, or has a code that it does not take.
    """
    rules = catalogue_instrument(instrument) if isinstance(instrument, str) else instrument
    answers, completions = _answers(rules, {str(k): v for k, v in items.items()}), None
    if rules.impute and rules.scored_items:
        everyone = {"": np.ones(len(answers[rules.scored_items[0]]), dtype=bool)}
        completions = complete_forms(
            rules,
            scoring.after_skips(rules, answers),
            everyone,
            lambda *purpose: stream(seed, purpose, simulating=False),
        )
    return {
        name: scoring.as_levels(score, scoring.score_values(rules, score, answers, completions))
        for name, score in rules.scores.items()
    }


def _answers(instrument: Instrument, items: Mapping[str, ArrayLike]) -> dict[str, Array]:
    coded = {name: each for name, each in instrument.answers.items() if each.type == "coded"}
    if absent := [name for name in coded if name not in items]:
        raise SapreportError(f"{instrument.name} needs more items. Add {listed(absent)}.")
    answers = {}
    for name, group in coded.items():
        valid, what = group.codes + group.not_applicable, f"Item {name} of {instrument.name}"
        try:
            codes = answers[name] = np.asarray(items[name], dtype=float).ravel()
        except (TypeError, ValueError):
            raise SapreportError(f"{what} holds text. Give its codes as numbers.") from None
        if len(wrong := codes[~np.isin(codes, valid) & ~np.isnan(codes)]):
            raise SapreportError(
                f"{what} is {wrong[0]:g}, but its codes are {listed(map(str, valid))}. Recode it."
            )
    if len(sizes := {len(codes) for codes in answers.values()}) > 1:
        raise SapreportError(f"The items of {instrument.name} differ in length. Give one a form.")
    return {name: np.full(max(sizes), None) for name in instrument.answers} | answers
