"""What the regressions on several trials share: their people, covariates and remarks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np
from pydantic import PrivateAttr

from sapreport.analyses.base import caveat, record
from sapreport.analyses.binary import usual_event
from sapreport.analyses.covariates import BASELINE, Covariate, baseline_label, covariates
from sapreport.analyses.pooled import Comparison, Pair, Pooled
from sapreport.derive.trial import TrialData
from sapreport.errors import counted, listed
from sapreport.plan.checker import Checker
from sapreport.plan.operations import Array, is_missing
from sapreport.plan.schema import Plan
from sapreport.plan.variables import Measure
from sapreport.results import Key, Result, contrast_id

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate
    from sapreport.stats.meta.one_stage import Pool

REMARK = "remark"
"""The variable of a result whose note says how a comparison departs from the plan."""
_MOST_NAMED = 4
NO_TRIAL = "no trial has anyone to analyse in both groups"
ONE_TRIAL = "There is only one trial, so the estimate is from its own regression."
_RATIOS = ("estimate", "ci_low", "ci_high", "pi_low", "pi_high", "shrunken", "between")


class PooledModel(Pooled):
    """A regression on several trials: linear for continuous outcomes, logistic for binary ones."""

    outcome_types = ("continuous", "categorical")

    complete_cases: bool = False
    """Whether to leave out those who lack a covariate, rather than fill it in."""
    event: str | None = None
    """The level of a binary outcome that counts as the event. The default is Yes or 1, or the
    one labelled Yes."""

    _binary: bool = PrivateAttr(False)

    @property
    def ratio(self) -> bool:  # type: ignore[override]
        """Whether its outcomes are binary, once it is `resolved`."""
        return self._binary

    def resolved(self, plan: Plan) -> Self:
        resolved, first = self.model_copy(), plan.measures.get(self.outcomes[0])
        resolved._binary = first is not None and first.type == "categorical"
        return resolved

    def event_of(self, measure: Measure) -> str | None:
        """The level of a binary outcome that is the event."""
        return self.event or usual_event(measure)

    def check(self, check: Checker) -> None:
        super().check(check)
        measures = [check.plan.measures[o] for o in self.outcomes if o in check.plan.outcomes]
        binary = [each for each in measures if each.type == "categorical"]
        if binary and any(each.type == "continuous" for each in measures):
            check.at("outcomes").fail("give binary and continuous outcomes an analysis each.")
        if self.event is not None and not binary:
            check.at("event").fail("this is for binary outcomes. Remove it.")
        for each in binary:
            here, name, levels = check.at("outcomes", each.name), each.name, each.levels
            if len(levels) != 2:
                here.fail(
                    f"'{name}' needs two levels, but has {len(levels)}. Derive one by `when`."
                )
            elif self.event_of(each) is None:
                choice = listed(levels, "or")
                here.fail(f"'{name}' has no level Yes or 1. Say whether `event` is {choice}.")
            check.at("event").one_of(self.event, levels, f"a level of '{name}'")

    def analysed(self, data: TrialData, outcome: str, visit: str, pair: Pair) -> Comparison:
        found = super().analysed(data, outcome, visit, pair)
        for each in covariates(data.plan, self.adjust, outcome) if self.complete_cases else ():
            found = found.among(~each.missing(data))
        return found

    def analyse(self, sample: "Sample") -> Iterable[Result]:
        """The results of one comparison at one visit."""
        return ()

    def run(self, name: str, data: TrialData) -> Iterator[Result]:
        plan = data.plan
        for outcome in self.outcomes:
            places, found = {}, list(self._omissions(Key(name, outcome), data))
            visits, pairs = self.visits_of(plan, outcome), self.contrasts_of(plan, outcome)
            for visit, pair in ((visit, pair) for visit in visits for pair in pairs):
                sample = self.sample(name, data, outcome, visit, pair)
                found += [*sample.remarks(), *self.analyse(sample)]
                words = [plan.visit_label(visit)] * (len(visits) > 1)
                words += [" vs ".join(plan.arms.nodes[node] for node in pair)] * (len(pairs) > 1)
                places[sample.key[2:4]] = ", ".join(words)
            yield from (_as_ratio(each) if self.ratio else each for each in found)
            yield from _caveats(found, places)
            yield from self._filled_in(Key(name, outcome), data)

    def sample(self, name: str, data: TrialData, outcome: str, visit: str, pair: Pair) -> "Sample":
        """Those analysed in one comparison at one visit."""
        key = Key(name, outcome, visit, contrast_id(pair))
        adjust = tuple(covariates(data.plan, self.adjust, outcome))
        people = self.analysed(data, outcome, visit, pair)
        return Sample(self, data, key, pair, people, adjust, self.trials(data)[0])

    def _omissions(self, key: Key, data: TrialData) -> Iterator[Result]:
        """Those who are in none of an outcome's comparisons, for want of a trial, arm or value."""
        plan, (trial, names) = data.plan, self.trials(data)
        eligible = self.eligible(data, key.outcome)
        if strays := int(np.sum(eligible & (trial < 0))):
            whom = counted(strays, "participant")
            yield remark(key, "no_trial", f"Left out, as they have no trial: {whom}.")
        pairs, visits = self.contrasts_of(plan, key.outcome), self.visits_of(plan, key.outcome)
        compared = {name for pair in pairs for name in self.comparison(data, pair).trials}
        seen = np.any([~is_missing(data.values(key.outcome, v)) for v in visits], axis=0)
        present = [names[at] for at in np.unique(trial[eligible]) if at >= 0 and self.trial]
        measured = {names[at] for at in np.unique(trial[eligible & seen]) if at >= 0}
        for id_, cause, trials in (
            ("no_arm", "that make no comparison here", [t for t in present if t not in compared]),
            (
                "no_outcome",
                "without this outcome",
                [t for t in present if t in compared - measured],
            ),
        ):
            if trials:
                labels = listed(self.trial_label(plan, each) for each in trials)
                yield remark(key, id_, f"Trials {cause} are left out: {labels}.")

    def _filled_in(self, key: Key, data: TrialData) -> Iterator[Result]:
        """How many of those analysed had each covariate filled in."""
        analysed = self.observed(data, key.outcome).any(axis=1)
        for each in () if self.complete_cases else covariates(data.plan, self.adjust, key.outcome):
            n = int(np.sum(each.missing(data) & analysed))
            yield from key._replace(variable=each.name).results(n_imputed=n, n_imputed_analysed=n)

    def with_covariates(self, plan: Plan, model: str) -> str:
        """The name of a model, followed by its covariates and any unusual event."""
        names = []
        for name in self.adjust:
            if name == BASELINE:
                names += baseline_label(plan, "outcome", self.outcomes)
            else:
                names += [each.label for each in covariates(plan, [name], self.outcomes[0])]
        measures = [plan.measures[outcome] for outcome in self.outcomes if self.ratio]
        events = list(dict.fromkeys(each.levels[self.event_of(each) or ""] for each in measures))
        asides = [f"event: {listed(events, 'or')}"] * (events not in ([], ["Yes"]))
        asides += [f"covariates: {'; '.join(names)}"] * bool(names)
        asides += ["complete cases"] * bool(names and self.complete_cases)
        return f"{model} ({'; '.join(asides)})" if asides else model

    def explain(self, plan: Plan) -> list[str]:
        sentences = [
            "Each comparison uses the trials that have participants to analyse in both its groups."
        ] * bool(self.trial)
        types = {c.measure.type for o in self.outcomes for c in covariates(plan, self.adjust, o)}
        if self.complete_cases:
            return sentences + ["Those who lack a covariate are left out."] * bool(types)
        if "continuous" in types:
            whom = "in that participant’s trial" if self.trial else "of everyone"
            sentences.append(f"A missing continuous covariate takes the mean {whom}.")
        if types - {"continuous"}:
            sentences.append("A missing categorical covariate is given a level of its own.")
        return sentences


@dataclass(frozen=True, eq=False)
class Sample:
    """Those analysed in one comparison at one visit. `trial` numbers all the data's trials."""

    method: PooledModel
    data: TrialData
    key: Key
    pair: Pair
    people: Comparison
    adjust: tuple[Covariate, ...]
    trial: Array

    def having(self, candidate: Covariate) -> "Sample":
        """Those with a value of a variable, which is then not also a covariate."""
        others = tuple(each for each in self.adjust if each.measure is not candidate.measure)
        return replace(self, people=self.people.among(~candidate.missing(self.data)), adjust=others)

    def pool(self) -> "Pool":
        """Their outcomes and design."""
        from sapreport.stats.meta.one_stage import Pool

        rows, measure = self.people.included, self.data.plan.measures[self.key.outcome]
        y = self.data.values(measure.name, self.key.visit)[rows]
        y = (y == self.method.event_of(measure)).astype(float) if self.method.ratio else y
        columns = [column[rows] for each in self.adjust for column in self._columns(each)]
        design = np.column_stack([np.zeros((len(y), 0)), *columns])
        return Pool(y, self.people.side[rows], self.people.trial[rows], design, self.method.ratio)

    def _columns(self, covariate: Covariate) -> list[Array]:
        """A missing number takes its trial's mean, or that of all if the trial has none."""
        eligible = self.method.eligible(self.data, self.key.outcome)
        missing = covariate.missing(self.data)
        if not (eligible & ~missing).any():
            return []
        columns = covariate.columns(self.data, eligible, self.people.included)
        if covariate.measure.type == "continuous":
            for trial in np.unique(self.trial[self.people.included & missing]):
                if (known := (self.trial == trial) & eligible & ~missing).any():
                    columns[0][(self.trial == trial) & missing] = columns[0][known].mean()
        return columns

    def labels(self, trials: Iterable[str]) -> str:
        """Some trials, in words."""
        return listed(self.method.trial_label(self.data.plan, each) for each in trials)

    def record(self, key: Key, effect: "Estimate | Exception | str") -> list[Result]:
        """An effect's results, or the cause of there being none."""
        return record(key, effect, self.method.confidence_of(self.data.plan))

    def remarks(self) -> Iterator[Result]:
        """The trials that have the outcome but are left out, or are not adjusted as planned."""
        data, people = self.data, self.people
        everyone = self.method.comparison(data, self.pair)
        seen = everyone.included & ~is_missing(data.values(self.key.outcome, self.key.visit))
        measured = [everyone.trials[at] for at in np.unique(everyone.trial[seen])]
        if self.method.trial and (lost := [t for t in measured if t not in people.trials]):
            what = "the outcome" + " and covariates" * (
                self.method.complete_cases and bool(self.adjust)
            )
            sentence = f"Left out, as a group has nobody with {what}: {self.labels(lost)}."
            yield remark(self.key, "left_out", sentence)
        for each in self.adjust if people.trials else ():
            known = people.included & ~each.missing(data)
            having = {people.trials[at] for at in np.unique(people.trial[known])}
            if len(set(data.values(each.measure.name, each.visit)[known])) < 2:
                cause = "which did not vary" if having else "which nobody analysed has"
                yield remark(self.key, each.name, f"Not adjusted for {each.label}, {cause}.")
            elif lacking := [trial for trial in people.trials if trial not in having]:
                where = f"where nobody analysed has it: {self.labels(lacking)}"
                yield remark(self.key, each.name, f"Not adjusted for {each.label} {where}.")


def remark(key: Key, id_: str, sentence: str) -> Result:
    """A footnote on a comparison, on a variable in it (as `level`), or on a whole outcome."""
    return Result(key._replace(variable=REMARK, level=key.variable), id_, 1, sentence)


def _caveats(found: list[Result], places: dict[tuple[str, str], str]) -> Iterator[Result]:
    """Each remark once for the outcome, saying where it holds unless that is everywhere."""
    by_sentence: dict[str, list[Key]] = {}
    for result in found:
        if result.key.variable == REMARK and not result.key.level:
            by_sentence.setdefault(result.note, []).append(result.key)
    for number, (sentence, keys) in enumerate(by_sentence.items(), 1):
        where = [places[key[2:4]] for key in keys if key.group]
        named = "; ".join(where)
        if len(where) > _MOST_NAMED:
            named = f"in {len(where)} of this outcome’s {len(places)} fits"
        aside = f" ({named})" if 0 < len(where) < len(places) else ""
        yield caveat(*keys[0][:2], f"remark_{number}", f"{sentence[:-1]}{aside}.")


def _as_ratio(result: Result) -> Result:
    """A log odds ratio as an odds ratio. Standard errors and variances stay on the log scale."""
    if result.statistic not in _RATIOS or result.key.variable == REMARK:
        return result
    with np.errstate(over="ignore"):
        return replace(result, value=float(np.exp(result.value)))
