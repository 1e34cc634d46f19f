"""Fills a form's few blank items from its other items, and from others' forms in the same trial."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from sapreport.plan.allowances import most_of
from sapreport.plan.instruments import FEWEST_DONORS, Instrument, Score
from sapreport.plan.operations import Array


@dataclass(frozen=True)
class Completions:
    """Several completions of the forms at `rows`: all the forms of one, then of the next."""

    rows: Array
    sets: int
    answers: Mapping[str, Array]

    def fill(self, values: Array, score: Callable[[Mapping[str, Array]], Array]) -> Array:
        """`values`, with each missing one that can be scored as the mean of its completions."""
        filled, own = values.copy(), values[self.rows]
        means = score(self.answers).reshape(self.sets, len(self.rows)).mean(axis=0)
        filled[self.rows] = np.where(np.isnan(own), means, own)
        return filled


def item_values(scoring: dict[int, float], codes: Array) -> Array:
    """What each code scores. A blank or not-applicable one has no value."""
    return np.select([codes == code for code in scoring], list(scoring.values()), np.nan)


def complete_forms(
    instrument: Instrument,
    answers: Mapping[str, Array],
    trials: Mapping[str, Array],
    random: Callable[..., np.random.Generator],
) -> Completions:
    """Draw the blank items of each form that has few enough of them.

    `answers` are those after any skips, `trials` says who is in each trial, and `random` gives a
    generator for the name of a trial and of an item.
    """
    from sapreport.stats.imputation.matching import matched_donors

    assert instrument.impute
    items, sets = instrument.scored_items, instrument.impute.imputations
    codes = np.array([answers[item] for item in items], dtype=float)
    blanks = np.isnan(codes).sum(axis=0)
    usable = blanks <= min(most_of(instrument.impute.max_missing, len(items)), len(items) - 1)
    rows = np.flatnonzero(usable & (blanks > 0))
    drawn = {item: np.tile(answers[item][rows], (sets, 1)) for item in instrument.answers}
    values = np.array([item_values(_scoring(instrument, item), answers[item]) for item in items])
    for trial, members in trials.items():
        people = np.flatnonzero(members & usable)
        centred = _centred(values[:, people])
        for at, item in enumerate(items):
            blank, valued = np.isnan(codes[at, people]), ~np.isnan(values[at, people])
            if blank.any() and valued.sum() >= FEWEST_DONORS:
                used, predictors = people[blank | valued], _predictors(instrument, item, centred)
                y, stream = values[at, used], random(trial, item)
                donors = matched_donors(y, predictors[blank | valued], sets, stream)
                drawn[item][:, np.searchsorted(rows, people[blank])] = codes[at, used[donors]]
    return Completions(rows, sets, {item: each.ravel() for item, each in drawn.items()})


def _scale(instrument: Instrument, item: str) -> Score:
    """The shortest scale of several items that holds an item."""
    scales = [s for s in instrument.scores.values() if item in s.items and s.is_scale]
    return min(scales, key=lambda score: len(score.items), default=Score(items=(item,)))


def _scoring(instrument: Instrument, item: str) -> dict[int, float]:
    """An item's values in its scale, as shares of their range."""
    scoring = instrument.scoring(_scale(instrument, item), item)
    width = (max(scoring.values()) - min(scoring.values())) or 1
    return {code: value / width for code, value in scoring.items()}


def _mean(values: Array, axis: int) -> Array:
    """The mean of the values that are there, or 0 if none is."""
    counts = (~np.isnan(values)).sum(axis=axis)
    return np.asarray(np.nansum(values, axis=axis) / np.maximum(counts, 1))


def _centred(values: Array) -> Array:
    """Each item less its mean, so that a form's mean does not depend on which items it lacks."""
    return np.asarray(values - _mean(values, axis=1)[:, None])


def _predictors(instrument: Instrument, item: str, centred: Array) -> Array:
    """Each form's mean over the other items of this item's scale, and over the remaining items."""
    items = np.array(instrument.scored_items)
    in_scale = np.isin(items, _scale(instrument, item).items)
    return np.column_stack([_mean(centred[m], 0) for m in (in_scale & (items != item), ~in_scale)])
