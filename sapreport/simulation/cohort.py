"""The simulated participants: their arms, dates, attendance and correlated traits."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from statistics import NormalDist

import numpy as np

from sapreport.data.streams import stream
from sapreport.plan.expressions import EPOCH
from sapreport.plan.operations import Array, is_among
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Arms
from sapreport.plan.simulation import ClusterEffect, Distribution
from sapreport.plan.traits import DROPOUT, Traits, persistence
from sapreport.plan.variables import ONCE

ID_PREFIX = "SIMULATED-"
"""Marks the data as simulated, however the files are later copied or edited."""

_PER_ARM = 50
_OPENED = date(2020, 1, 1)


def allocate(arms: Arms, size: int, random: np.random.Generator) -> Array:
    """A random allocation in the arms' ratio."""
    block = np.repeat(np.array(list(arms.levels), dtype=object), arms.ratio or 1)
    return random.permutation(np.resize(block, size))


def categories(trait: Array, levels: Collection[str], distribution: Distribution) -> Array:
    """The levels, or made-up names if there are none, in the order of a standard normal trait."""
    names = list(levels) or [f"group{number:02}" for number in range(1, distribution.values + 1)]
    rest = (1 - sum(distribution.shares.values())) / max(1, len(names) - len(distribution.shares))
    shares = np.cumsum([distribution.shares.get(name, rest) for name in names[:-1]])
    cuts = [NormalDist().inv_cdf(min(max(share, 1e-12), 1 - 1e-12)) for share in shares]
    return np.asarray(np.array(names, dtype=object)[np.searchsorted(cuts, trait)])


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
        target = self.plan.recruitment and self.plan.recruitment.target
        return self.plan.simulation.participants or target or _PER_ARM * len(self.plan.arms.levels)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """Their ids, which sort in order of randomisation."""
        return tuple(
            f"{ID_PREFIX}{number:0{len(str(self.size))}}" for number in range(1, self.size + 1)
        )

    @cached_property
    def arm(self) -> Array:
        """Their arms, in the plan's ratio."""
        return allocate(self.plan.arms, self.size, self.random("arm"))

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
        follow_ups = self.plan.visit_words["follow-up"]
        leaving = random.random(self.size)
        if settings.dropout_correlated_with:
            leaving = np.vectorize(NormalDist().cdf)(-self.trait(DROPOUT, (ONCE,))[ONCE])
        attends = {self.plan.baseline or ONCE: np.ones(self.size, dtype=bool)}
        for index, visit in enumerate(follow_ups, 1):
            stays = leaving >= settings.dropout * index / len(follow_ups)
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
        names, member = np.unique(clusters, return_inverse=True)
        effects = self.random("cluster", name).standard_normal(len(names))
        return cluster.icc * is_among(self.arm, measure.arms), effects[member]

    def _own_trait(self, name: str, visits: tuple[str, ...]) -> dict[str, Array]:
        """Values that owe nothing to others, correlated less as visits are further apart."""
        random, (lasting, carried) = self.random("trait", name), persistence(self.plan)
        person, passing = random.standard_normal((2, self.size))
        values = {}
        for visit in visits:
            passing = carried * passing + np.sqrt(1 - carried**2) * random.standard_normal(
                self.size
            )
            values[visit] = np.sqrt(lasting) * person + np.sqrt(1 - lasting) * passing
        return values

    def effect(self, distribution: Distribution, visits: tuple[str, ...], visit: str) -> Array:
        """What each participant's arm adds at one of a measure's `visits`."""
        follow_ups = [each for each in visits if each != self.plan.baseline]
        added = np.zeros(self.size)
        for arm, effects in distribution.effects.items() if visit in follow_ups else ():
            added[self.arm == arm] = effects[follow_ups.index(visit) % len(effects)]
        return added

    def distribution(self, name: str) -> Distribution:
        """The plan's settings for a variable."""
        return self.plan.simulation.variables.get(name, Distribution())
