"""Descriptive results for data from several trials. The data say which trials there are."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from sapreport.analyses.summary import Group, Summary
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import is_among, is_missing, settled
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result, Results, contrast_id


@dataclass(frozen=True)
class Roster:
    """How many each trial has, in all and in each of its arms, under a display's `name`."""

    name: str
    trial: str

    def key(self, trial: str = "", arm: str = "") -> Key:
        """Where a count is. With no trial, it is of them all."""
        return Key(self.name, group=arm, variable=self.trial, level=trial)

    def group(self, plan: Plan, trial: str, arm: str = "") -> Group:
        """A trial's participants, or those of one of its arms."""
        split = (self.trial, plan.measures[self.trial].visits[0], trial)
        return Group((arm,) if arm else (), splits=(split,) if trial else ())

    def arms(self, results: Results) -> dict[str, list[str]]:
        """The trials that were found, each with its arms."""
        found: dict[str, list[str]] = {}
        for key in (result.key for result in results):
            if key.level and key == self.key(key.level, key.group):
                found.setdefault(key.level, []).extend(filter(None, [key.group]))
        return found

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        trials = data.trials(self.trial)
        placed = sum(int(members.sum()) for members in trials.values())
        yield from self.key().results(n=placed, n_trials=len(trials), missing=data.size - placed)
        for trial, members in trials.items():
            yield from self.key(trial).results(n=members.sum())
            for arm in data.plan.arms.levels:
                if size := np.sum(data.arm[members] == arm):
                    yield from self.key(trial, arm).results(n=size)


@dataclass(frozen=True)
class InEachTrial:
    """A summary in each trial and in all, and in each trial's arms if `by_arm`."""

    roster: Roster
    summary: Summary
    by_arm: bool

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        yield from self.summary.run(data, analysed)
        for trial, arms in self.roster.arms(Results(self.roster.run(data, analysed))).items():
            for arm in ("", *arms) if self.by_arm else ("",):
                group = self.roster.group(data.plan, trial, arm)
                yield from replace(self.summary, group=group).run(data, analysed)


@dataclass(frozen=True)
class Holdings:
    """How many in each trial have a measure at any visit, and its source if it is harmonised."""

    roster: Roster
    measure: str

    def key(self, trial: str) -> Key:
        """Where a trial's results are. `source` counts from 1, and is 0 for none."""
        return self.roster.key(trial)._replace(outcome=self.measure)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        measure = data.plan.measures[self.measure]
        seen = {visit: ~is_missing(data.values(measure.name, visit)) for visit in measure.visits}
        has = np.any(list(seen.values()), axis=0)
        later = [each for visit, each in seen.items() if visit != data.plan.baseline]
        for trial, members in data.trials(self.roster.trial).items():
            yield from self.key(trial).results(n=np.sum(has & members))
            if 0 < len(later) < len(seen):
                yield from self.key(trial).results(n_follow_up=np.sum(np.any(later, 0) & members))
            if measure.declared.harmonise and not measure.aspect:
                chosen = data.harmonised(measure.name).chosen
                yield from self.key(trial).results(source=chosen.get(trial, -1) + 1)


@dataclass(frozen=True)
class Links:
    """The participants and trials of each node, and the trials that have each pair of nodes."""

    roster: Roster
    nodes: tuple[str, ...]

    def key(self, *nodes: str, trial: str = "") -> Key:
        """Where the results of a node or a pair are. A pair has some for each of its trials."""
        group = contrast_id((nodes[0], nodes[1])) if nodes[1:] else nodes[0]
        return Key(self.roster.name, group=group, level=trial)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        trials, sizes = data.trials(self.roster.trial), {}
        for node in self.nodes:
            inside = is_among(data.arm, data.plan.arms.leaves(node))
            own = {trial: int(np.sum(inside & members)) for trial, members in trials.items()}
            sizes[node] = {trial: size for trial, size in own.items() if size}
            yield from self.key(node).results(n=sum(own.values()), n_trials=len(sizes[node]))
        for first, second in combinations(self.nodes, 2):
            shared = {
                t: n + sizes[second][t] for t, n in sizes[first].items() if t in sizes[second]
            }
            yield from self.key(first, second).results(n=sum(shared.values()), n_trials=len(shared))
            for trial, size in shared.items():
                yield from self.key(first, second, trial=trial).results(n=size)


@dataclass(frozen=True)
class Validation:
    """The accuracy of a measure's mappings, in all and between `cuts` of the observed values."""

    name: str
    measure: str
    cuts: tuple[float, ...]

    def key(self, source: int, band: int | None = None) -> Key:
        """Where the results are. Sources and bands are named by their positions from 1."""
        level = "" if band is None else f"band {band + 1}"
        return Key(self.name, self.measure, variable=f"source {source + 1}", level=level)

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        from sapreport.stats.mapping import accuracy

        common = data.harmonised(self.measure)
        for at, each in common.mappings.items():
            yield from self.key(at).results(
                each.cause,
                n=len(each.observed),
                n_participants=len(set(each.people)),
                n_trials=len(set(each.trials)),
                n_trials_mapped=list(common.chosen.values()).count(at),
                usable=each.is_usable,
                **each.accuracy,
                **{f"b{i}": b for i, b in enumerate(() if each.terms is None else each.terms)},
            )
            bands = np.searchsorted(self.cuts, settled(each.observed), side="right")
            for band in range(len(self.cuts) + 1):
                own = bands == band
                errors = accuracy(each.predicted[own], each.observed[own])
                cause = each.cause if own.any() else "no value is in this band"
                del errors["r2"]
                yield from self.key(at, band).results(cause, n=own.sum(), **errors)
