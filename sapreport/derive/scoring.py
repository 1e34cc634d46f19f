"""Scores a questionnaire from its items' codes, by the rules of its instrument."""

from collections.abc import Mapping

import numpy as np

from sapreport.derive.item_imputation import Completions, item_values
from sapreport.plan.instruments import Instrument, Score, Skip, Tariff
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.scopes import item_scope, score_scope

Answers = Mapping[str, Array]
"""Each item's codes or text, one entry a participant."""


def counted_answers(instrument: Instrument, answers: Answers, baseline: Answers) -> Answers:
    """The answers, without those whose description is not the one given at baseline.

    Descriptions match whatever their case and outer spaces, and two blanks match.
    """
    kept = dict(answers)
    for item, description in instrument.described_by.items():
        now, then = (
            [(text or "").strip().casefold() for text in form[description]]
            for form in (answers, baseline)
        )
        kept[item] = np.where(np.array(now) == np.array(then), answers[item], np.nan)
    return kept


def is_skipped(instrument: Instrument, skip: Skip, answers: Answers) -> Array:
    """Whose answers meet a skip's condition. One that a blank leaves undecided is not met."""
    condition = item_scope(instrument, tuple(instrument.answers)).compile(skip.when, "condition")
    return np.asarray(condition.evaluate(lambda slot: answers[slot[0]]) == 1)


def after_skips(instrument: Instrument, answers: Answers) -> Answers:
    """The answers, with the lowest code for each blank that a skip rule accounts for.

    An answer is never overruled. If a skipped item has one above its lowest, the skip was not
    followed, and its blanks stay missing.
    """
    filled = dict(answers)
    for skip in instrument.skips:
        followed = is_skipped(instrument, skip, filled) & ~_any_raised(instrument, skip, filled)
        for item in skip.items:
            lowest = instrument.answers[item].lowest_code
            filled[item] = np.where(followed & np.isnan(filled[item]), lowest, filled[item])
    return filled


def contradicts_skips(instrument: Instrument, answers: Answers) -> Array:
    """Who has an answer above the lowest to an item that their other answers skip."""
    filled = after_skips(instrument, answers)
    faults = [
        is_skipped(instrument, skip, filled) & _any_raised(instrument, skip, filled)
        for skip in instrument.skips
    ]
    return np.asarray(np.any(faults, axis=0))


def _any_raised(instrument: Instrument, skip: Skip, answers: Answers) -> Array:
    scorings = {item: instrument.answers[item].scoring for item in skip.items}
    raised = [item_values(s, answers[item]) > min(s.values()) for item, s in scorings.items()]
    return np.asarray(np.any(raised, axis=0))


def score_values(
    instrument: Instrument, score: Score, answers: Answers, completions: Completions | None = None
) -> Array:
    """The score, Yes or No as 1 or 0, or a case's position. It is missing with no item answered."""
    answers = after_skips(instrument, answers)
    if score.when:
        condition = item_scope(instrument, score.items).compile(score.when, "condition")
        values = condition.evaluate(lambda slot: answers[slot[0]])
    elif score.cases:
        values = _classified(instrument, score, answers, completions)
    elif score.tariff:
        values = _valued(instrument, score, score.tariff, answers)
    else:
        values = _combined(instrument, score, answers)
    if completions and instrument.most_imputed(score):
        values = completions.fill(values, lambda forms: score_values(instrument, score, forms))
    exists = _answered(score, answers) > 0
    if score.only_if:
        exists &= score_values(instrument, instrument.scores[score.only_if], answers) == 1
    return np.where(exists, values, np.nan)


def as_levels(score: Score, values: Array) -> Array:
    """What `score_values` gives, with a category's levels in place of their numbers."""
    if not score.levels:
        return values
    levels = dict(enumerate(score.cases or ("No", "Yes")))
    return np.array([levels.get(value) for value in values], dtype=object)


def _classified(
    instrument: Instrument, score: Score, answers: Answers, completions: Completions | None
) -> Array:
    def fetch(slot: tuple[str, str]) -> Array:
        return score_values(instrument, instrument.scores[slot[0]], answers, completions)

    scope, size = score_scope(instrument), len(answers[score.items[0]])
    values = np.full(size, np.nan)
    for position, condition in enumerate((score.cases or {}).values()):
        values[np.isnan(values) & (scope.compile(condition, "condition").evaluate(fetch) == 1)] = (
            position
        )
    return values


def _valued(instrument: Instrument, score: Score, tariff: Tariff, answers: Answers) -> Array:
    own = [item_values(instrument.scoring(score, item), answers[item]) for item in score.items]
    levels = [item_values(instrument.answers[item].scoring, answers[item]) for item in score.items]
    once = sum(size * (np.max(levels, axis=0) >= level) for level, size in tariff.once.items())
    return np.asarray(np.round(1 + np.sum(own, axis=0) - once, 12) + 0.0)


def completion(score: Score, answers: Answers) -> Array:
    """Whether ``none``, ``part`` or the ``full`` set of a score's items is answered."""
    answered = _answered(score, answers)
    levels = np.array(["none", "part", "full"], dtype=object)
    return np.asarray(levels[(answered > 0).astype(int) + (answered == len(score.items))])


def _answered(score: Score, answers: Answers) -> Array:
    return np.asarray(np.sum([~is_missing(answers[item]) for item in score.items], axis=0))


def _combined(instrument: Instrument, score: Score, answers: Answers) -> Array:
    values = {
        item: item_values(instrument.scoring(score, item), answers[item]) for item in score.items
    }
    parts = instrument.parts(score)
    enough = [_has_enough(instrument, each, answers, values) for each in (score, *parts)]
    total = sum(_pro_rated_sum(instrument, score, part, values) for part in parts)
    divisor = len(score.items) if score.combine == "mean" else 1
    return np.where(np.all(enough, axis=0), total * score.multiply / divisor, np.nan)


def _has_enough(instrument: Instrument, score: Score, answers: Answers, values: Answers) -> Array:
    """Whether the items that have values meet a score's rule for missing items."""
    missing = np.isnan([values[item] for item in score.items])
    enough = missing.sum(axis=0) <= instrument.most_missing(score)
    if instrument.excused:
        is_excused = np.isnan([answers[item] for item in instrument.excused]).all(axis=0)
        others = missing[[item not in instrument.excused for item in score.items]]
        enough = np.where(is_excused, ~others.any(axis=0), enough)
    required = missing[[item in score.required for item in score.items]]
    return np.asarray(enough & ~missing.all(axis=0) & ~required.any(axis=0))


def _pro_rated_sum(instrument: Instrument, score: Score, part: Score, values: Answers) -> Array:
    """The sum of a part's items, each missing one taking the mean of the rest."""
    rows = np.array([values[item] for item in part.items])
    mean = np.nansum(rows, axis=0) / np.maximum((~np.isnan(rows)).sum(axis=0), 1)
    for row, item in zip(rows, part.items, strict=True):
        possible = instrument.scoring(score, item).values()
        filled = np.clip(mean, min(possible), max(possible)) if instrument.capped else mean
        np.copyto(row, filled, where=np.isnan(row))
    return np.asarray(rows.sum(axis=0))
