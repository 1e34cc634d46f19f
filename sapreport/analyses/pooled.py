"""The base of the methods that pool trials, and compare nodes of the treatment hierarchy."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sapreport.analyses.base import NOBODY, Method, percent
from sapreport.analyses.covariates import check_adjust
from sapreport.derive.trial import TrialData, naturally
from sapreport.errors import listed
from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Contrast, Many, Text
from sapreport.plan.operations import Array, is_among, is_missing
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result, contrast_id

Pair = tuple[str, str]
SIZES = ("n_trials", "n", "n_first", "n_second")
"""What `Pooled.counts` gives for each comparison at each visit."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """Who is in a comparison. Each array has an entry for every participant in the data.

    Attributes
    ----------
    included
        Whether they are in either node, in a trial that has both.
    side
        1 in the first node, and otherwise 0.
    trial
        Their trial's place in `trials`, or -1 if they are not included.
    trials
        The codes of the trials that have both nodes. Data from one trial have one blank code.
    """

    included: Array
    side: Array
    trial: Array
    trials: tuple[str, ...]

    def among(self, who: Array) -> "Comparison":
        """The comparison among some participants, in the trials that then still have both sides."""
        who, count = who & self.included, len(self.trials)
        sides = (np.bincount(self.trial[who & (self.side == s)], minlength=count) for s in (0, 1))
        kept = np.minimum(*sides) > 0
        places = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1)
        trial = np.where(who, places[self.trial], -1)
        names = tuple(name for name, keep in zip(self.trials, kept, strict=True) if keep)
        return Comparison(trial >= 0, self.side, trial, names)

    def sizes(self) -> dict[str, int]:
        """The numbers of trials and participants, under the names in `SIZES`."""
        n, first = int(self.included.sum()), int(self.side[self.included].sum())
        return dict(zip(SIZES, (len(self.trials), n, first, n - first), strict=True))


class Pooled(Method):
    """An analysis of one or more trials, in which each comparison is made within trials."""

    counted = "analysed at that time, in trials with both groups"

    trial: Text | None = None
    """The text or categorical variable that names each participant's trial, if there are many."""
    adjust: Many[str] = ()
    """The covariates. `baseline` is each outcome's own baseline."""
    contrasts: Many[Contrast] | None = None
    """The comparisons, each of two arms or groups of arms. The default is those under `arms`."""

    def check(self, check: Checker) -> None:
        plan, arms = check.plan, check.plan.arms
        nodes = arms.model_copy(update={"levels": arms.nodes, "contrasts": arms.pairs})
        widened = plan.model_copy(update={"arms": nodes, "measures": plan.measures})
        super().check(replace(check, plan=widened))
        for index, (first, second) in enumerate(self.contrasts or ()):
            shared = [f"'{arm}'" for arm in arms.leaves(first) if arm in arms.leaves(second)]
            if shared and first != second:
                check.at("contrasts", index).fail(
                    f"both sides have {listed(shared)}. Compare groups that share no arm."
                )
        check_trial_variable(check.at("trial"), self.trial)
        check_adjust(check.at("adjust"), self.adjust, self.outcomes)
        if self.trial in self.adjust:
            check.at("adjust").fail("the model always allows for the trial. Remove it here.")

    def arms_of(self, plan: Plan) -> dict[str, str]:
        compared = {node for pair in self.contrasts or plan.contrasts for node in pair}
        order = [node for side in zip(*self.contrasts or (), strict=True) for node in side]
        labels = plan.arms.nodes
        return {node: labels[node] for node in (*order, *labels) if node in compared & set(labels)}

    def contrasts_of(self, plan: Plan, outcome: str) -> tuple[Pair, ...]:
        arms = set(plan.measures[outcome].arms)
        return tuple(
            pair
            for pair in self.contrasts or plan.contrasts
            if all(arms.intersection(plan.arms.leaves(node)) for node in pair)
        )

    def arm_statistics_of(self, plan: Plan) -> tuple[str, ...]:
        return ("n",) if (self.contrasts or plan.contrasts)[1:] else super().arm_statistics_of(plan)

    def counts_of(self, plan: Plan, effect: Key, arm: str) -> dict[str, tuple[Key, str]] | None:
        if not (self.contrasts or plan.contrasts)[1:]:
            return None
        return self.sizes_at(plan, Key(*effect[:4]), arm)

    def sizes_at(self, plan: Plan, key: Key, node: str) -> dict[str, tuple[Key, str]]:
        """Which of the `SIZES` at a comparison's key counts a node, if the node is in it."""
        pair = next(p for p in self.contrasts or plan.contrasts if contrast_id(p) == key.group)
        names = dict(zip(("", *pair), SIZES[1:], strict=True))
        return {"n": (key, names[node])} if node in names else {}

    def trials(self, data: TrialData) -> tuple[Array, tuple[str, ...]]:
        """Each participant's trial as an index, or -1 for none, and the trials' codes."""
        if self.trial is None:
            return np.zeros(data.size, dtype=int), ("",)
        measure = data.plan.measures[self.trial]
        values = data.values(self.trial, measure.visits[0])
        names = tuple(measure.levels or sorted(set(values[~is_missing(values)]), key=naturally))
        places = {name: index for index, name in enumerate(names)}
        return np.array([places.get(value, -1) for value in values], dtype=int), names

    def trial_label(self, plan: Plan, trial: str) -> str:
        """What reports call a trial."""
        return plan.measures[self.trial].levels.get(trial, trial) if self.trial else trial

    def comparison(self, data: TrialData, pair: Pair) -> Comparison:
        """Those of the population who are in either node, in a trial that has both."""
        first, second = (is_among(data.arm, data.plan.arms.leaves(node)) for node in pair)
        trial, names = self.trials(data)
        everyone = Comparison((first | second) & (trial >= 0), first.astype(int), trial, names)
        return everyone.among(data.population(self.population))

    def analysed(self, data: TrialData, outcome: str, visit: str, pair: Pair) -> Comparison:
        """The comparison among those with an outcome at a visit. The counts follow this."""
        return self.comparison(data, pair).among(~is_missing(data.values(outcome, visit)))

    def observed(self, data: TrialData, outcome: str) -> Array:
        pairs = self.contrasts_of(data.plan, outcome)
        by_visit = [
            np.any([self.analysed(data, outcome, visit, pair).included for pair in pairs], axis=0)
            for visit in self.visits_of(data.plan, outcome)
        ]
        return np.column_stack(by_visit)

    def counts(self, name: str, data: TrialData) -> Iterator[Result]:
        """The size of each comparison, and the number in each node who are in any of its own."""
        for outcome in self.outcomes:
            pairs = self.contrasts_of(data.plan, outcome)
            possible = {p: self.comparison(data, p).included & data.applies(outcome) for p in pairs}
            seen: dict[str, dict[Pair, Array]] = {"": dict.fromkeys(pairs, np.array(False))}
            for visit in self.visits_of(data.plan, outcome):
                for pair in pairs:
                    found = self.analysed(data, outcome, visit, pair)
                    yield from Key(name, outcome, visit, contrast_id(pair)).results(
                        "", **found.sizes()
                    )
                    seen.setdefault(visit, {})[pair] = found.included
                    seen[""][pair] = seen[""][pair] | found.included
            for node in (*self.arms_of(data.plan), ""):
                total = _number(data, node, possible)
                for visit, by_pair in seen.items():
                    n = _number(data, node, by_pair)
                    key = Key(name, outcome, visit, node)
                    yield from key.results(NOBODY, n=n, total=total, percent=percent(n, total))


def _number(data: TrialData, node: str, by_pair: dict[Pair, Array]) -> int:
    """How many of a node are in any of its comparisons. A blank node is everyone."""
    who = np.any([each for pair, each in by_pair.items() if node in (*pair, "")], axis=0)
    return int(np.sum(who & is_among(data.arm, data.plan.arms.leaves(node)) if node else who))
