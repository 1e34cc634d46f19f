"""A blind run's data: the real ones, with a dummy allocation and stand-ins for what is hidden."""

from collections import ChainMap
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from sapreport.blinding.names import ALLOCATION, COLUMN, LOG, MEASURE, Part, models
from sapreport.blinding.reading import read_without, with_fingerprints
from sapreport.blinding.ties import Ties
from sapreport.data.dataset import Dataset, EventLog
from sapreport.data.read import Reading
from sapreport.data.sources import Given
from sapreport.data.streams import stream
from sapreport.data.tables import Origin
from sapreport.derive.examination import Examined, examine_reading
from sapreport.derive.trial import TrialData
from sapreport.errors import DataError, SapreportError
from sapreport.plan.layout import ARM, WHOLE, event_columns
from sapreport.plan.operations import Array, blank, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE
from sapreport.simulation.cohort import Cohort, allocate, are_simulated
from sapreport.simulation.columns import draw
from sapreport.simulation.on_demand import simulate_among
from sapreport.simulation.utilities import synthetic_value_set

_STAND_INS = "the simulated stand-ins"


@dataclass(frozen=True)
class _Dummies(Cohort):
    """The real participants, in dummy arms and on their own days of randomisation."""

    arms: Array = field(kw_only=True)
    days: Array = field(kw_only=True)
    seen: dict[str, Array] = field(kw_only=True)

    def random(self, *purpose: str) -> np.random.Generator:
        return super().random("stand-in", *purpose)

    @cached_property
    def arm(self) -> Array:
        return self.arms

    @cached_property
    def attends(self) -> dict[str, Array]:
        return Cohort(self.plan, self.seed).attends | self.seen

    @cached_property
    def randomised(self) -> Array:
        known = self.days[~np.isnan(self.days)]
        if not len(known):
            return Cohort(self.plan, self.seed).randomised
        return np.nan_to_num(self.days, nan=known.min())


def examine_blind(plan: Plan, given: Given, seed: int | None) -> Examined:
    """Read and check all that does not give the arm away, and make up the rest."""
    ties = Ties(plan)
    ties.check_usable()
    reading = with_fingerprints(plan, read_without(plan, given, {ALLOCATION, *ties.hidden}))
    simulated = are_simulated(reading.dataset.ids)
    try:
        reading = _completed(ties, reading, plan.seed if seed is None else seed)
    except DataError as error:
        errors = reading.findings.errors or list(error.problems)
        return Examined(None, errors, [], [], reading.hashes, simulated)
    checked = plan.model_copy(update={"checks": ties.safe_checks})
    found = examine_reading(checked, reading, seed, simulated)
    return replace(
        found,
        queries=[each for each in found.queries if each.file != _STAND_INS],
        summaries=[each for each in found.summaries if not each.startswith(f"In {_STAND_INS}")],
    )


def _completed(ties: Ties, reading: Reading, seed: int) -> Reading:
    plan, real = ties.plan, reading.dataset
    if not real.ids:
        raise DataError([])
    real = replace(real, values=real.values | {(ARM, ONCE): blank(len(real.ids), "categorical")})
    arms = real.values[ARM, ONCE] = _allocation(ties, real, seed)
    settings = plan.simulation.model_copy(update={"participants": len(arms), "trials": None})
    sized = plan.model_copy(update={"simulation": settings})
    cohort = _Dummies(sized, seed, arms=arms, days=_days(ties, real), seen=_seen(real))
    slots, logs = [(raw.name, raw.visit) for raw in ties.columns], ties.names(LOG)
    unread = {n: synthetic_value_set(plan, u) for n, u in plan.utilities.items()}
    known = replace(
        real,
        events={n: _with_columns(ties, cohort, n, log) for n, log in real.events.items()},
        value_sets=dict(ChainMap(real.value_sets, unread)),
    )
    substudies = {
        name: replace(members, arm=allocate(study.arms, len(members.arm), _random(seed, name)))
        for name, members in real.substudies.items()
        for study in [plan.substudies[name]]
    }
    made = simulate_among(cohort, known, slots, logs)
    dataset = replace(made, substudies=substudies, value_sets=real.value_sets)
    places = [*slots, *((name, WHOLE) for name in logs)]
    origins = reading.origins | dict.fromkeys(places, Origin(_STAND_INS))
    return replace(reading, dataset=dataset, origins=origins)


def _random(seed: int, *purpose: str) -> np.random.Generator:
    """Never the simulator's stream, which would find the true allocation of simulated files."""
    return stream(seed, ("dummy allocation", *purpose), simulating=False)


def _allocation(ties: Ties, real: Dataset, seed: int) -> Array:
    """In the plan's ratio within each trial, and to a trial's own arms if the plan lists them."""
    plan, size = ties.plan, len(real.ids)
    arms = allocate(plan.arms, size, _random(seed))
    if (variable := trial_variable(plan)) is None:
        return arms
    if Part(MEASURE, variable) in ties.hidden:
        raise SapreportError(
            f"{plan.path}: '{variable}' names each participant's trial, so a blind run must read "
            "it. Remove whatever ties it to an arm."
        )
    listed = plan.simulation.trials.each if plan.simulation.trials else {}
    data = TrialData(plan, replace(real, values=real.values | {(ARM, ONCE): arms.copy()}), seed)
    for name, who in data.trials(variable).items():
        only = listed[name].arms if name in listed else ()
        arms[who] = allocate(plan.arms, int(who.sum()), _random(seed, "trial", name), only)
    return arms


def trial_variable(plan: Plan) -> str | None:
    """The variable that names each participant's trial, in a plan that pools several."""

    def named() -> Iterator[object]:
        yield plan.simulation.trials and plan.simulation.trials.variable
        parts = [plan.analyses, plan.displays, plan.economics, plan.variables, plan.outcomes]
        yield from (getattr(each, "trial", None) for each in models(parts))

    return next((name for name in named() if isinstance(name, str) and name in plan.measures), None)


def _seen(real: Dataset) -> dict[str, Array]:
    """Who has any real value at each visit. Nobody else gets a stand-in there."""
    seen: dict[str, Array] = {}
    for (_, visit), values in real.values.items():
        if visit != ONCE:
            seen[visit] = ~is_missing(values) | seen.get(visit, False)
    return seen


def _days(ties: Ties, real: Dataset) -> Array:
    """Each participant's day 0, which stand-in dates follow."""
    plan = ties.plan
    names = [plan.data.tables[log].since for log in ties.names(LOG)]
    names += [plan.recruitment.variable] if plan.recruitment else []
    for name in filter(None, names):
        if Part(MEASURE, name) not in ties.hidden:
            return TrialData(plan, real).values(name)
    return blank(len(real.ids), "date")


def _with_columns(ties: Ties, cohort: Cohort, name: str, log: EventLog) -> EventLog:
    """A real log, with stand-ins for its marked columns. The order of its rows plays no part."""
    columns, hidden = dict(log.columns), ties.names(COLUMN)
    rest = (np.where(is_missing(each), "", each.astype(str)) for each in log.columns.values())
    rank = np.argsort(np.lexsort((*rest, log.day, log.participant)))
    for raw in event_columns(ties.plan, name):
        if (column := f"{name}.{raw.name}") in hidden:
            trait = cohort.random("events", column).standard_normal(len(rank))[rank]
            made = log.day if raw.type == "date" else draw(trait, raw, cohort.distribution(column))
            columns[raw.name] = made.copy()
    return replace(log, columns=columns)
