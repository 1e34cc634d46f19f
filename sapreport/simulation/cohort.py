"""The simulated participants: their arms, dates, attendance and correlated traits."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from sapreport.data.streams import stream
from sapreport.plan.expressions import EPOCH
from sapreport.plan.operations import Array
from sapreport.plan.schema import Plan
from sapreport.plan.sections import Arms
from sapreport.plan.simulation import Distribution
from sapreport.plan.variables import ONCE

ID_PREFIX = "SIMULATED-"
"""Marks the data as simulated, however the files are later copied or edited."""

_PER_ARM = 50
_OPENED = date(2020, 1, 1)
_LASTING_SHARE = 0.6  # of the correlation between neighbouring visits; the rest fades


def allocate(arms: Arms, size: int, random: np.random.Generator) -> Array:
    """A random allocation in the arms' ratio."""
    block = np.repeat(np.array(list(arms.levels), dtype=object), arms.ratio or 1)
    return random.permutation(np.resize(block, size))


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
        """Their days of randomisation, at about two every three days."""
        opened = (self.plan.recruitment and self.plan.recruitment.opened) or _OPENED
        span = min(max(3 * self.size // 2, 90), 1000)
        days = np.sort(self.random("randomised").integers(span, size=self.size))
        return np.asarray(days + (opened - EPOCH).days, dtype=float)

    @cached_property
    def attends(self) -> dict[str, Array]:
        """Who gives data at each visit. Dropout is for good; a missed visit is not."""
        settings, random = self.plan.simulation, self.random("attendance")
        follow_ups = self.plan.visit_words["follow-up"]
        leaving = random.random(self.size)
        attends = {self.plan.baseline or ONCE: np.ones(self.size, dtype=bool)}
        for index, visit in enumerate(follow_ups, 1):
            stays = leaving >= settings.dropout * index / len(follow_ups)
            attends[visit] = stays & (random.random(self.size) >= settings.missing)
        return {ONCE: np.ones(self.size, dtype=bool)} | attends

    def trait(self, name: str, visits: tuple[str, ...]) -> dict[str, Array]:
        """Standard normal values at each visit, correlated less as visits are further apart."""
        random, correlation = self.random("trait", name), self.plan.simulation.correlation
        lasting = _LASTING_SHARE * correlation
        carried = (correlation - lasting) / (1 - lasting)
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
