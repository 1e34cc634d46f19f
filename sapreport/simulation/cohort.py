"""The simulated participants: their arms, dates, attendance and correlated traits."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from statistics import NormalDist

import numpy as np

from sapreport.data.streams import stream
from sapreport.derive.trial import TrialData
from sapreport.plan.expressions import EPOCH
from sapreport.plan.operations import Array, is_among
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Arms
from sapreport.plan.simulation import ClusterEffect, Distribution, SimulatedTrial
from sapreport.plan.traits import DROPOUT, Traits, persistence
from sapreport.plan.variables import ONCE, Measure
from sapreport.simulation.moderation import before_treatment, multipliers
from sapreport.simulation.several import lacking, resized

ID_PREFIX = "SIMULATED-"
"""Marks the data as simulated, however the files are later copied or edited."""

_PER_ARM = 50
_OPENED = date(2020, 1, 1)


def are_simulated(ids: Iterable[str]) -> bool:
    """Whether these are the ids of simulated participants."""
    return all(id_.startswith(ID_PREFIX) for id_ in ids)


def allocate(
    arms: Arms, size: int, random: np.random.Generator, only: Collection[str] = ()
) -> Array:
    """A random allocation in the arms' ratio, to all of them or `only` to some."""
    block = np.repeat(np.array(list(arms.levels), dtype=object), arms.ratio or 1)
    return random.permutation(np.resize(block[is_among(block, only or arms.levels)], size))


def categories(trait: Array, levels: Collection[str], distribution: Distribution) -> Array:
    """The levels, or made-up names if there are none, in the order of a standard normal trait."""
    names = list(levels) or [f"group{number:02}" for number in range(1, distribution.values + 1)]
    rest = (1 - sum(distribution.shares.values())) / max(1, len(names) - len(distribution.shares))
    shares = np.cumsum([distribution.shares.get(name, rest) for name in names[:-1]])
    cuts = [NormalDist().inv_cdf(min(max(share, 1e-12), 1 - 1e-12)) for share in shares]
    return np.asarray(np.array(names, dtype=object)[np.searchsorted(cuts, trait)])


def _with_correlation(plan: Plan, correlation: float | None) -> Plan:
    if correlation is None:
        return plan
    settings = plan.simulation.model_copy(update={"correlation": correlation})
    return plan.model_copy(update={"simulation": settings})


@dataclass(frozen=True)
class Cohort:
    """Everyone in a simulated trial."""

    plan: Plan
    seed: int

    def random(self, *purpose: str) -> np.random.Generator:
        """A stream for one purpose, so that adding a variable changes no other."""
        return stream(self.seed, purpose, simulating=True)

    @cached_property
    def size(self) -> int:
        """The number randomised."""
        return sum(trial.participants for trial in self.trials.values())

    @cached_property
    def trials(self) -> dict[str, SimulatedTrial]:
        """The plan's trials by name, or else its one trial under a blank."""
        settings = self.plan.simulation
        if settings.trials:
            return resized(settings.trials.each, settings.participants)
        target = self.plan.recruitment and self.plan.recruitment.target
        size = settings.participants or target or _PER_ARM * len(self.plan.arms.levels)
        return {"": SimulatedTrial.model_construct(participants=size)}

    def by_trial(self, values: Iterable[object], dtype: type = float) -> Array:
        """Each participant's value, given one for each trial."""
        sizes = [trial.participants for trial in self.trials.values()]
        return np.repeat(np.array(list(values), dtype=dtype), sizes, axis=0)

    def trial_names(self, variable: str) -> Array | None:
        """Each participant's trial, if this is the variable that names it."""
        trials = self.plan.simulation.trials
        return (
            self.by_trial(trials.each, object) if trials and trials.variable == variable else None
        )

    def lacks(self, name: str) -> Array:
        """Whose trial does not measure an outcome or a questionnaire's item."""
        return self.by_trial((name in names for names in self._lacking), bool)

    @cached_property
    def _lacking(self) -> list[set[str]]:
        return [lacking(self.plan, trial) for trial in self.trials.values()]

    @cached_property
    def _has_visit(self) -> dict[str, Array]:
        """Whose trial has each follow-up visit."""
        own = [self.plan.expand_visits(trial.visits) for trial in self.trials.values()]
        follow_ups = self.plan.visit_words["follow-up"]
        return {v: self.by_trial((v in each for each in own), bool) for v in follow_ups}

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """Their ids, which sort in order of randomisation."""
        return tuple(
            f"{ID_PREFIX}{number:0{len(str(self.size))}}" for number in range(1, self.size + 1)
        )

    @cached_property
    def arm(self) -> Array:
        """Their arms, in the plan's ratio within each trial."""
        random, arms, trials = self.random("arm"), self.plan.arms, self.trials.values()
        return np.concatenate([allocate(arms, t.participants, random, t.arms) for t in trials])

    @cached_property
    def randomised(self) -> Array:
        """Their days of randomisation: by default, about two every three days."""
        opened = (self.plan.recruitment and self.plan.recruitment.opened) or _OPENED
        length = self.plan.simulation.recruitment_days
        span = length or min(max(3 * self.size // 2, 90), 1000)
        days = np.sort(self.random("randomised").integers(span, size=self.size))
        if length:
            days[-1], days[0] = length - 1, 0
        return np.asarray(days + (opened - EPOCH).days, dtype=float)

    @cached_property
    def attends(self) -> dict[str, Array]:
        """Who gives data at each visit. Dropout is for good; a missed visit is not."""
        settings, random = self.plan.simulation, self.random("attendance")
        leaving = random.random(self.size)
        if settings.dropout_correlated_with:
            leaving = np.vectorize(NormalDist().cdf)(-self.trait(DROPOUT, (ONCE,))[ONCE])
        attends = {self.plan.baseline or ONCE: np.ones(self.size, dtype=bool)}
        held = np.cumsum(list(self._has_visit.values()), axis=0)
        for index, (visit, has) in zip(held, self._has_visit.items(), strict=True):
            stays = has & (leaving >= settings.dropout * index / np.maximum(held[-1], 1))
            attends[visit] = stays & (random.random(self.size) >= settings.missing)
        return {ONCE: np.ones(self.size, dtype=bool)} | attends

    def trait(self, name: str, visits: tuple[str, ...]) -> dict[str, Array]:
        """Standard normal values at each visit, with the plan's correlations and clustering."""
        values = self._own_trait(name, visits)
        if self._traits.correlations(name):
            values = {visit: self._correlated(name, visit, own) for visit, own in values.items()}
        if cluster := self.distribution(name).cluster:
            share, shared = self._cluster_effect(name, cluster)
            for visit in set(visits) - {self.plan.baseline}:
                values[visit] = np.sqrt(1 - share) * values[visit] + np.sqrt(share) * shared
        return values

    @cached_property
    def _traits(self) -> Traits:
        return Traits(self.plan)

    def _correlated(self, name: str, visit: str, own: Array) -> Array:
        total = np.zeros(self.size)
        for (other, at), weight in sorted(self._traits.weights(name, visit).items()):
            if other == name:
                total += weight * own
            else:
                total += weight * self._own_trait(other, self.plan.measures[other].visits)[at]
        return total

    def _cluster_effect(self, name: str, cluster: ClusterEffect) -> tuple[Array, Array]:
        """Each participant's share of variance between clusters, and their cluster's effect."""
        measure = self.plan.measures[cluster.variable]
        [trait] = self.trait(measure.name, measure.visits).values()
        clusters = categories(trait, measure.levels, self.distribution(measure.name))
        trials = self.trial_names(measure.name)
        names, member = np.unique(clusters if trials is None else trials, return_inverse=True)
        effects = self.random("cluster", name).standard_normal(len(names))
        return cluster.icc * is_among(self.arm, measure.arms), effects[member]

    def _own_trait(self, name: str, visits: tuple[str, ...]) -> dict[str, Array]:
        """Values that owe nothing to others, correlated less as visits are further apart."""
        random, (lasting, carried) = self.random("trait", name), self._persistence
        person, passing = random.standard_normal((2, self.size))
        values = {}
        for visit in visits:
            kept = np.where(self._has_visit.get(visit, True), carried, 1)
            passing = kept * passing + np.sqrt(1 - kept**2) * random.standard_normal(self.size)
            values[visit] = np.sqrt(lasting) * person + np.sqrt(1 - lasting) * passing
        return values

    @cached_property
    def _persistence(self) -> Array:
        """`persistence` for each participant, by their trial's correlation."""
        plans = (_with_correlation(self.plan, each.correlation) for each in self.trials.values())
        return self.by_trial(map(persistence, plans)).T

    def effect(self, measure: Measure, visit: str) -> Array:
        """What each participant's trial and arm add to a measure's mean at one of its visits."""
        distribution = self.distribution(measure.name)
        follow_ups = [each for each in measure.visits if each != self.plan.baseline]
        added = self._between_trials(distribution.trial_sd, "trial", measure.name)
        for node, effects in distribution.effects.items() if visit in follow_ups else ():
            own = np.full(self.size, effects[follow_ups.index(visit) % len(effects)])
            if node in distribution.effects_times:
                own *= multipliers(self._before_treatment, distribution.effects_times[node])
            own += self._between_trials(distribution.effect_sd, "effect", measure.name, node)
            added += own * np.isin(self.arm, self.plan.arms.leaves(node))
        return added

    def _between_trials(self, sd: float, *purpose: str) -> Array:
        """A normal deviation that those in a trial share."""
        if not sd:
            return np.zeros(self.size)
        return self.by_trial(self.random(*purpose).normal(0, sd, len(self.trials)))

    @cached_property
    def _before_treatment(self) -> TrialData:
        return before_treatment(self.plan, self.seed)

    def distribution(self, name: str) -> Distribution:
        """The plan's settings for a variable."""
        return self.plan.simulation.variables.get(name, Distribution())
