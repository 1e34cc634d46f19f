"""Simulates a questionnaire's items so that its scores have the plan's means and effects.

Each participant gets a true score, as a share of the score's range. Each item takes one of the
two values either side of that share, with the odds that make the share its expected value. The
ends of the range and skip rules would pull the mean away, so the true scores are centred wherever
it takes to make up for them.
"""

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod
from statistics import NormalDist

import numpy as np

from sapreport.derive.scoring import is_skipped, score_values
from sapreport.plan.expressions import Slot
from sapreport.plan.instruments import Instrument, Score
from sapreport.plan.layout import item_name
from sapreport.plan.operations import Array
from sapreport.plan.scopes import item_scope
from sapreport.simulation.cohort import Cohort
from sapreport.simulation.columns import mean_and_sd

Target = tuple[Array, dict[int, float]]
"""An item's true share of its range, and the values that its codes score."""

_ITEM_SPREAD = 0.2
_NOT_APPLICABLE_ABOVE = 0.85  # on a standard normal trait: about one in five
_DESCRIPTION_CHANGES = 0.05
_EQUIVALENT_CODE = 0.05
_EXCUSED = 0.1
_SCREENED_OUT_BELOW = 0.2  # of a score's range, where an unscored item decides its skip
_MOST_STATES = 100_000
_SHARES = np.linspace(0, 1, 21)
_TRIAL_FORMS = 300  # at each of those shares
_NORMAL = np.array([NormalDist().inv_cdf((step + 0.5) / 200) for step in range(200)])


def simulate_items(cohort: Cohort, name: str) -> Iterator[tuple[Slot, Array]]:
    """A questionnaire's items at each of its visits, with some forms part-filled."""
    plan, random = cohort.plan, cohort.random("items", name)
    instrument, visits = plan.instrument(name), plan.expand_visits(plan.questionnaires[name].visits)
    targets = _targets(cohort, name, visits)
    states = dict(_valued_states(cohort, name))
    opts_out = cohort.trait(f"{name} not applicable", visits)
    is_excused = {
        v: cohort.random("excused", name, v).random(cohort.size) < _EXCUSED for v in visits
    }
    for visit in visits:
        part_filled = random.random(cohort.size) < plan.simulation.missing
        sure_blank = random.integers(len(instrument.answers), size=cohort.size)
        form, blank = {}, {}
        for index, (item, answers) in enumerate(instrument.answers.items()):
            if answers.type == "text":
                form[item] = _descriptions(random, item, cohort.size)
            else:
                form[item] = states.get((item, visit), _codes(random, *targets[item, visit]))
            if answers.not_applicable:
                form[item][opts_out[visit] > _NOT_APPLICABLE_ABOVE] = answers.not_applicable[0]
            blank[item] = part_filled & ((sure_blank == index) | (random.random(cohort.size) < 0.1))
        _follow_skips(instrument, form)
        for item in instrument.excused if visit != plan.baseline else ():
            blank[item] |= is_excused[visit]
        for item, values in form.items():
            values[blank[item] | ~cohort.attends[visit]] = None
            yield (item_name(name, item), visit), values


def _valued_states(cohort: Cohort, name: str) -> Iterator[tuple[Slot, Array]]:
    """For a score with a tariff, the items of the state that is nearest to each true utility."""
    instrument, scores = cohort.plan.instrument(name), cohort.plan.scores()
    for measure in cohort.plan.measures.values():
        owner, score = scores.get(measure.declared.score or "", ("", Score(items=())))
        codes = [instrument.answers[item].codes for item in score.items if owner == name]
        if not (codes and score.tariff) or measure.aspect or prod(map(len, codes)) > _MOST_STATES:
            continue
        states = np.array(list(product(*codes)), dtype=float)
        plain = instrument.model_copy(update={"skips": ()})
        values = score_values(
            plain,
            Score(items=score.items, tariff=score.tariff),
            dict(zip(score.items, states.T, strict=True)),
        )
        worth, first = np.unique(values, return_index=True)
        mean, sd = mean_and_sd(cohort.distribution(measure.name), instrument.limits(score))
        for visit, trait in cohort.trait(measure.name, measure.visits).items():
            true = mean + cohort.effect(measure, visit) + sd * trait
            chosen = states[first[np.searchsorted((worth[1:] + worth[:-1]) / 2, true)]]
            yield from (((item, visit), chosen[:, at]) for at, item in enumerate(score.items))


def _follow_skips(instrument: Instrument, form: dict[str, Array]) -> None:
    """Blank the items that the form passes over. Later rules see them as the scorer will."""
    read = dict(form)
    for skip in instrument.skips:
        skipped = is_skipped(instrument, skip, read)
        for item in skip.items:
            read[item] = np.where(skipped, instrument.answers[item].lowest_code, read[item])
            form[item] = np.where(skipped, np.nan, form[item])


def _deciding_items(instrument: Instrument, score: Score | None = None) -> list[str]:
    """The items that decide a score's skips, or any skip."""
    scope = item_scope(instrument, tuple(instrument.answers))
    skips = instrument.skips_of(score) if score else instrument.skips
    return sorted({item for s in skips for item, _ in scope.compile(s.when, "condition").reads})


def _targets(cohort: Cohort, name: str, visits: tuple[str, ...]) -> dict[Slot, Target]:
    instrument = cohort.plan.instrument(name)
    targets = {
        (item, visit): (np.clip(0.5 + trait / 6, 0, 1), answers.scoring)
        for visit, trait in cohort.trait(name, visits).items()
        for item, answers in instrument.answers.items()
    }
    scores = {key: score for key, (owner, score) in cohort.plan.scores().items() if owner == name}
    scored = [
        (measure, scores[measure.declared.score], cohort.distribution(measure.name))
        for measure in cohort.plan.measures.values()
        if measure.declared.score in scores and measure.type == "continuous"
    ]
    # Where scores share items the last has its way. Those with effects go last, but for a
    # planned mean of an item that decides a skip, since it says how many the rest apply to.
    deciding = set(_deciding_items(instrument))
    scored.sort(
        key=lambda each: (
            each[2].mean is not None and deciding.issuperset(each[1].items),
            bool(each[2].effects),
            each[2].mean is not None,
            -len(each[1].items),
        )
    )
    for measure, score, distribution in scored:
        low, high = instrument.limits(score)
        mean, sd = mean_and_sd(distribution, (low, high))
        width = (high - low) or 1
        means = _mean_shares(cohort.random("skips", measure.name), instrument, score)
        for visit, trait in cohort.trait(measure.name, measure.visits).items():
            wanted = (mean + cohort.effect(measure, visit) - low) / width
            share = np.clip(_centre(wanted, sd / width, means) + sd / width * trait, 0, 1)
            targets |= {
                (item, visit): target for item, target in _aimed(instrument, score, share).items()
            }
    return targets


def _aimed(instrument: Instrument, score: Score, share: Array) -> Mapping[str, Target]:
    """The targets of a score's items, and of any others that decide its skips."""
    screening = np.minimum(share / _SCREENED_OUT_BELOW, 1)
    return {
        item: (screening, instrument.answers[item].scoring)
        for item in _deciding_items(instrument, score)
        if not any(item in other.items for other in instrument.scores.values())
    } | {item: (share, instrument.scoring(score, item)) for item in score.items}


def _mean_shares(random: np.random.Generator, instrument: Instrument, score: Score) -> Array:
    """The mean score at each of `_SHARES`, as a share. Only skips make the two differ."""
    skips = instrument.skips_of(score)
    if not skips or score.only_if:
        return _SHARES
    instrument = instrument.model_copy(update={"skips": tuple(skips), "excused": ()})
    share = np.repeat(_SHARES, _TRIAL_FORMS)
    others = {
        item: (share, instrument.answers[item].scoring)
        for item in (*_deciding_items(instrument), *(item for s in skips for item in s.items))
    }
    targets = others | dict(_aimed(instrument, score, share))
    form = {item: _codes(random, *target) for item, target in targets.items()}
    _follow_skips(instrument, form)
    scores = score_values(instrument, score, form).reshape(len(_SHARES), -1)
    low, high = instrument.limits(score)
    return np.maximum.accumulate((np.nanmean(scores, axis=1) - low) / ((high - low) or 1))


def _centre(wanted: Array, sd: float, means: Array) -> Array:
    """Where to centre true shares with this SD, for the scores to have the `wanted` mean."""
    centres = np.linspace(-3 * sd, 1 + 3 * sd, 301)
    reached = np.interp(centres[:, None] + sd * _NORMAL, _SHARES, means).mean(axis=1)
    return np.asarray(np.interp(wanted, reached, centres))


def _codes(random: np.random.Generator, share: Array, scoring: dict[int, float]) -> Array:
    """Codes whose values average `share` of their range. Of equals, the first is the usual."""
    values, first = np.unique(list(scoring.values()), return_index=True)
    room = np.minimum(_ITEM_SPREAD, np.minimum(share, 1 - share))
    wanted = values[0] + (share + random.uniform(-room, room)) * (values[-1] - values[0])
    position = np.interp(wanted, values, np.arange(len(values)))
    chosen = (position + random.random(len(share))).astype(int)
    codes = np.array(list(scoring), dtype=float)[first[chosen]]
    for index, (code, value) in enumerate(scoring.items()):
        if index not in first:
            codes[(values[chosen] == value) & (random.random(len(share)) < _EQUIVALENT_CODE)] = code
    return np.asarray(codes)


def _descriptions(random: np.random.Generator, item: str, size: int) -> Array:
    """Mostly one description throughout, in either case, and now and then another."""
    usual = f"Simulated {item.replace('_', ' ')}"
    options = np.array([usual, usual.lower(), "Simulated other"], dtype=object)
    same = (1 - _DESCRIPTION_CHANGES) / 2
    return random.choice(options, size=size, p=[same, same, _DESCRIPTION_CHANGES])
