"""The counts of a CONSORT diagram, checked to add up."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sapreport.analyses.base import analysis_of
from sapreport.derive.trial import TrialData
from sapreport.errors import SapreportError
from sapreport.plan.operations import Array, is_among, is_missing
from sapreport.plan.variables import ONCE
from sapreport.results import Key, Result, Results

NO_DATA, OUTSIDE_POPULATION, NO_REASON = "no_data", "outside_population", "(not recorded)"


@dataclass(frozen=True)
class Reasons:
    """Those who have one of these levels of a variable."""

    variable: str
    levels: tuple[str, ...]

    def parts(self, data: TrialData, visit: str = ONCE) -> dict[str, Array]:
        """Who has each level, at `visit` if the variable is repeated."""
        values = data.values(self.variable, data.plan.measures[self.variable].visit_for(visit))
        return {level: is_among(values, [level]) for level in self.levels}


@dataclass(frozen=True)
class Flow:
    """The counts for one diagram. Each is keyed by its step (as `variable`), arm and visit.

    Stopping treatment takes nobody out of follow-up or analysis: those depend only on the data.
    Those who withdrew consent are randomised, allocated and withdrawn, and in no other count.
    """

    name: str
    outcome: str | None
    analysis: str | None
    visits: tuple[str, ...]
    visit: str | None
    not_received: Reasons | None
    discontinued: Reasons | None
    followed_up: Reasons | None
    lost: Reasons | None

    def key(self, step: str, arm: str = "", visit: str = "", level: str = "") -> Key:
        """Where a count is."""
        return Key(self.name, "", visit, arm, step, level)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        yield from self._enrolment(data)
        steps = list(self._steps(data))
        counts: dict[Key, int] = {}
        for arm in data.plan.arms.levels:
            in_arm = data.arm == arm
            for step, visit, level, who in steps:
                counts[self.key(step, arm, visit, level)] = int((who & in_arm).sum())
            if data.plan.withdrawn:
                counts[self.key("withdrawn", arm)] = int((data.raw.withdrawn.arm == arm).sum())
                counts[self.key("allocated", arm)] += counts[self.key("withdrawn", arm)]
            if self.analysis and self.outcome:
                pooled = analysis_of(data.plan, self.analysis).pools_visits
                key = Key(self.analysis, self.outcome, "" if pooled else self.visit or "", arm)
                counts[self.key("analysed", arm)] = int(analysed.at(key)["n"].value)
        self._check_sums(counts, data)
        for key, count in counts.items():
            yield from key.results(n=count)

    def _enrolment(self, data: TrialData) -> Iterator[Result]:
        log, reasons = data.plan.data.screening, data.raw.screened
        if log and reasons is not None:
            yield from self.key("assessed").results(n=len(reasons))
            yield from self.key("not_randomised").results(n=(~is_missing(reasons)).sum())
            for code in log.reasons:
                yield from self.key("not_randomised", level=code).results(n=(reasons == code).sum())
        yield from self.key("randomised").results(n=data.randomised)

    def _steps(self, data: TrialData) -> Iterator[tuple[str, str, str, Array]]:
        """Each count's step, visit and level, with who it counts."""
        everyone = data.population(None)
        yield "allocated", "", "", everyone
        if self.not_received:
            parts = self.not_received.parts(data)
            yield from _step("not_received", "", parts)
            unknown = self._unknown(data, self.not_received)
            yield "received", "", "", ~_any(parts) & ~unknown
            yield "receipt_unknown", "", "", unknown
        if self.discontinued:
            yield from _step("discontinued", "", self.discontinued.parts(data))
        for visit in self.visits:
            yield from self._follow_up(data, visit)
        if self.analysis and self.outcome:
            method = analysis_of(data.plan, self.analysis)
            observed, eligible = (
                method.observed(data, self.outcome),
                method.eligible(data, self.outcome),
            )
            if not method.pools_visits:
                observed = observed[
                    :, [method.visits_of(data.plan, self.outcome).index(self.visit)]
                ]
            parts = {NO_DATA: eligible & ~observed.any(axis=1), OUTSIDE_POPULATION: ~eligible}
            yield from _step("not_analysed", "", parts)

    def _unknown(self, data: TrialData, reasons: Reasons) -> Array:
        """A blank means "no reason" only where every level is a reason; otherwise, unknown."""
        measure = data.plan.measures[reasons.variable]
        blank = is_missing(data.values(measure.name, measure.visits[0]))
        return blank & (len(reasons.levels) < len(measure.levels))

    def _follow_up(self, data: TrialData, visit: str) -> Iterator[tuple[str, str, str, Array]]:
        if self.followed_up:
            parts = self.followed_up.parts(data, visit)
            yield from _step("followed_up", visit, parts)
            followed = _any(parts)
        else:
            assert self.outcome
            followed = ~is_missing(data.values(self.outcome, visit))
            yield "followed_up", visit, "", followed
        parts = {}
        if self.lost and visit == self.visit:
            parts = {level: who & ~followed for level, who in self.lost.parts(data, visit).items()}
            parts[NO_REASON] = ~followed & ~_any(parts)
        yield from _step("lost", visit, parts) if parts else [("lost", visit, "", ~followed)]

    def _check_sums(self, counts: dict[Key, int], data: TrialData) -> None:
        sums = [(visit, ["followed_up", "lost"]) for visit in self.visits]
        if self.not_received:
            sums.append(("", ["received", "not_received", "receipt_unknown"]))
        if self.analysis:
            sums.append(("", ["analysed", "not_analysed"]))
        for arm in data.plan.arms.levels:
            allocated = counts[self.key("allocated", arm)]
            for visit, steps in sums:
                parts = {step: counts[self.key(step, arm, visit)] for step in steps}
                if data.plan.withdrawn:
                    parts["withdrawn"] = counts[self.key("withdrawn", arm)]
                if sum(parts.values()) != allocated:
                    found = " + ".join(f"{count} {step}" for step, count in parts.items())
                    raise SapreportError(
                        f"{self.name}: the counts of arm '{arm}' do not add up: {found} is not the "
                        f"{allocated} allocated. Check whom analysis '{self.analysis}' leaves out."
                    )


def _any(parts: dict[str, Array]) -> Array:
    return np.asarray(np.any(list(parts.values()), axis=0))


def _step(step: str, visit: str, parts: dict[str, Array]) -> list[tuple[str, str, str, Array]]:
    return [(step, visit, level, who) for level, who in ({"": _any(parts)} | parts).items()]
