"""Makes a common measure, taking each trial's values from the first source that it has."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING

import numpy as np

from sapreport.derive.mapping import Mapped, mapped, over_visits
from sapreport.errors import counted, listed
from sapreport.plan import operations as op
from sapreport.plan.harmonise import Harmonise, Source
from sapreport.plan.operations import Array
from sapreport.plan.variables import Measure

if TYPE_CHECKING:
    from sapreport.derive.trial import TrialData


@dataclass(frozen=True)
class Harmonised:
    """A common measure at each visit, and the position of the source that each trial used."""

    values: dict[str, Array]
    chosen: dict[str, int]
    mappings: dict[int, Mapped]


def harmonised(data: "TrialData", measure: Measure, rule: Harmonise) -> Harmonised:
    """Bring every source to the common measure, and choose one for each trial."""
    trials, sources = data.trials(rule.trial), dict(enumerate(rule.sources))
    mappings = {at: mapped(data, measure, rule, s) for at, s in sources.items() if s.mapping}
    offered = {
        at: mappings[at].values if source.mapping else _converted(data, measure, rule, source)
        for at, source in sources.items()
        if not source.mapping or mappings[at].is_usable
    }
    values, chosen = np.full((len(measure.visits), data.size), np.nan), {}
    has_baseline = measure.visits[0] == data.plan.baseline
    for trial, members in trials.items():
        cover = {at: _cover(each[:, members], has_baseline) for at, each in offered.items()}
        if cover[best := max(cover, key=cover.__getitem__)]:
            chosen[trial], values[:, members] = best, offered[best][:, members]
    rows = [_levels(measure, row) if measure.levels else row for row in values]
    return Harmonised(dict(zip(measure.visits, rows, strict=True)), chosen, mappings)


def _cover(values: Array, has_baseline: bool) -> int:
    """3 if a trial has a baseline and follow-up, 2 for follow-up, 1 for a baseline, or else 0."""
    held = [not np.isnan(row).all() for row in values]
    return int(has_baseline and held[0]) + 2 * any(held[int(has_baseline) :])


def _levels(measure: Measure, positions: Array) -> Array:
    levels = dict(enumerate(measure.levels))
    return np.array([levels.get(position) for position in positions], dtype=object)


def _converted(data: "TrialData", measure: Measure, rule: Harmonise, source: Source) -> Array:
    """A source on the common scale, or as the positions of the common levels."""
    own = data.plan.measures[source.variable[0]]
    values, turned = over_visits(data, own.name, measure), data.plan.is_turned(own.name, measure)
    if rule.mappings:
        return values
    if not measure.levels:
        return _rescaled(values, own, measure, turned)
    if own.levels:
        positions = np.select(
            [values == level for level in own.levels], range(len(own.levels)), np.nan
        )
    elif source.cuts:
        positions = _positions(op.settled(values), np.array(source.cuts), "right")
    else:
        groups = data.trials(rule.trial if rule.quantiles == "within" else None)
        ranked, positions = op.settled(-values if turned else values), np.full(values.shape, np.nan)
        for members in groups.values():
            cuts = quantiles(
                ranked[0, members], len(measure.levels), data.plan.conventions.quartiles
            )
            if len(cuts):
                positions[:, members] = _positions(ranked[:, members], cuts, "left")
        return positions
    return len(measure.levels) - 1 - positions if turned else positions


def _rescaled(values: Array, own: Measure, measure: Measure, turned: bool) -> Array:
    (low, high), (start, end) = np.array([own.range, measure.range], dtype=float)
    along = high - values if turned else values - low
    return np.asarray(np.clip(start + along * (end - start) / (high - low), start, end))


def _positions(values: Array, cuts: Array, side: str) -> Array:
    above = values[..., None] >= cuts if side == "right" else values[..., None] > cuts
    return np.where(np.isnan(values), np.nan, above.sum(axis=-1))


def quantiles(values: Array, parts: int, definition: str) -> Array:
    """The Hyndman-Fan quantiles that make equal parts of the observed values, if there are any.

    Their ranks are exact fractions, since a third in floating point can fall either side of one.
    """
    ranked = np.sort(values[~np.isnan(values)])
    if not (n := len(ranked)):
        return ranked
    ranks = []
    for share in (Fraction(part, parts) for part in range(1, parts)):
        averaged = n * share + Fraction(1, 2) if (n * share).denominator == 1 else ceil(n * share)
        by_type = {"2": averaged, "6": (n + 1) * share, "7": (n - 1) * share + 1}
        ranks.append(float(by_type[definition]))
    return op.settled(np.interp(ranks, np.arange(1, n + 1), ranked))


def harmonising_queries(data: "TrialData") -> Iterator[str]:
    """Mappings that were set aside or not validated, and people whom a rule leaves out."""
    for measure in data.plan.measures.values():
        if not (rule := measure.declared.harmonise) or measure.aspect:
            continue
        if lost := data.size - sum(int(each.sum()) for each in data.trials(rule.trial).values()):
            yield f"'{measure.name}' is missing for {counted(lost, 'participant')} with no trial."
        for at, each in data.harmonised(measure.name).mappings.items():
            source = rule.sources[at]
            what = f"The {source.mapping} mapping of {listed(source.variable)} to '{measure.name}'"
            if not each.is_usable:
                why = each.cause or f"its R² in validation is under {rule.min_r2:g}"
                yield f"{what} is not used, as {why}.{_left_out(data, measure, rule, each)}"
            elif each.cause and at in data.harmonised(measure.name).chosen.values():
                yield f"{what} is used without validation, as {each.cause}."


def _left_out(data: "TrialData", measure: Measure, rule: Harmonise, unused: Mapped) -> str:
    chosen, names = data.harmonised(measure.name).chosen, data.plan.measures[rule.trial].levels
    left = [
        names.get(trial, trial)
        for trial, members in data.trials(rule.trial).items()
        if trial not in chosen and not np.isnan(unused.values[:, members]).all()
    ]
    return f" That leaves {listed(left)} out of every analysis of '{measure.name}'." * bool(left)
