"""The results of a cost-effectiveness analysis."""

from collections.abc import Iterator
from math import nan

import numpy as np

from sapreport.analyses.base import caveat, record
from sapreport.analyses.covariates import covariates
from sapreport.analyses.economics import keys
from sapreport.analyses.economics.completion import covariate_columns
from sapreport.analyses.economics.options import EconomicOptions
from sapreport.analyses.economics.values import values_of
from sapreport.analyses.pooled import Comparison, Pair
from sapreport.derive.economics import unit_costs
from sapreport.derive.trial import TrialData
from sapreport.errors import counted, listed
from sapreport.plan.operations import Array
from sapreport.results import Key, Result, contrast_id
from sapreport.stats import two_equations as joint
from sapreport.stats.inference import Estimate, EstimationError
from sapreport.stats.ols import fit_ols

Fits = list[joint.JointEffect] | str
"""The fit to each set, or the cause for there being none."""


class EconomicResults:
    """One analysis of one data set."""

    def __init__(self, name: str, method: EconomicOptions, data: TrialData) -> None:
        self.method, self.data, self.plan = method, data, data.plan
        self.key, self.values = Key(name, method.outcomes[0]), values_of(method, data)
        self.confidence = method.confidence_of(data.plan)

    def __iter__(self) -> Iterator[Result]:
        anyone = np.zeros(self.data.size, dtype=bool)
        for pair in self.method.contrasts_of(self.plan, self.key.outcome):
            found = self.method.analysed(self.data, self.key.outcome, "", pair)
            anyone |= found.included
            yield from self._comparison(pair, found)
            yield from self._trials(pair, found)
        yield from self._covariates(anyone)
        yield from self._cost_model(anyone)
        yield from self._unit_costs()
        yield from self._left_out()

    def _comparison(self, pair: Pair, found: Comparison) -> Iterator[Result]:
        key, values = self.key._replace(group=contrast_id(pair)), self.values
        fits, worth = self._two_equations(found), values.threshold
        effects = {
            key: (_sum(fits, -1, worth), values.net_benefit),
            key._replace(variable=keys.COST): (_sum(fits, 1, 0), values.cost),
            key._replace(variable=keys.QALYS): (_sum(fits, 0, 1), values.qalys),
            key._replace(level=keys.REGRESSION): (self._regression(found), values.net_benefit),
        }
        for own, (effect, sets) in effects.items():
            yield from record(own, effect, self.confidence)
            yield from self._means(own, sets, found)
            chance = _percent_positive(effect)
            chance = 100 - chance if own.variable == keys.COST else chance
            yield from own.results(str(effect), percent_better=chance)
        yield from key.results(
            n_imputed=(values.imputed & found.included).sum(),
            n_predicted=(values.predicted & found.included).sum(),
        )
        yield from self._plane(key, fits)
        for threshold in keys.curve_thresholds(worth, self.method.tabulated(self.plan)):
            effect = _sum(fits, -1, threshold)
            own = keys.at_threshold(key, threshold)
            yield from own.results(str(effect), **{keys.PROBABILITY: _percent_positive(effect)})

    def _design(self, found: Comparison, further: tuple[str, ...]) -> Array:
        """The side, an intercept for each trial, and the covariates."""
        who = found.included
        columns = covariate_columns(self.method, self.data, self.method.adjust + further, who)
        trials = found.trial[:, None] == np.arange(len(found.trials))
        return np.asarray(np.column_stack([found.side, trials, columns])[who])

    def _nobody(self) -> str:
        if not self.method.trial and self.values.left_out:
            return self.values.left_out[""]
        within = "no trial has" if self.method.trial else "there are not"
        return f"{within} participants with a cost and QALYs in both groups"

    def _two_equations(self, found: Comparison) -> Fits:
        if not found.trials:
            return self._nobody()
        method, who = self.method, found.included
        designs = [self._design(found, own) for own in (method.adjust_cost, method.adjust_qalys)]
        sets = zip(self.values.cost[:, who], self.values.qalys[:, who], strict=True)
        try:
            return [joint.fit_two_equations(outcomes, designs) for outcomes in sets]
        except EstimationError as error:
            return str(error)

    def _regression(self, found: Comparison) -> Estimate | str:
        if not found.trials:
            return self._nobody()
        design = self._design(found, self.method.all_covariates)
        side, sets = np.eye(design.shape[1])[0], self.values.net_benefit[:, found.included]
        try:
            return joint.pooled([fit_ols(y, design).contrast(side) for y in sets])
        except EstimationError as error:
            return str(error)

    def _means(self, key: Key, sets: Array, found: Comparison) -> Iterator[Result]:
        """Each side's mean and SD, averaged over the sets."""
        for name, side in (("first", 1), ("second", 0)):
            own = sets[:, found.included & (found.side == side)]
            mean = own.mean() if own.size else nan
            sd = np.sqrt(own.var(axis=1, ddof=1).mean()) if own.shape[1] > 1 else nan
            cause = "there is only one participant" if own.size else self._nobody()
            yield from key.results(cause, **{f"mean_{name}": mean, f"sd_{name}": sd})

    def _plane(self, key: Key, fits: Fits) -> Iterator[Result]:
        """The joint distribution of the increments, and their ratio where it means anything."""
        plane, icer = key._replace(variable=keys.PLANE), key._replace(variable=keys.ICER)
        if isinstance(fits, str):
            yield from plane.results(fits, correlation=nan, df=nan, radius=nan)
            yield from icer.results(fits, ratio=nan)
            return
        cost, qalys = joint.pooled_sum(fits, 1, 0), joint.pooled_sum(fits, 0, 1)
        df = min(cost.df, qalys.df)
        yield from plane.results(
            correlation=joint.pooled_covariance(fits)[0, 1] / (cost.se * qalys.se),
            df=df,
            radius=joint.ellipse_radius(df, self.confidence / 100),
        )
        if cost.estimate * qalys.estimate > 0:
            yield from icer.results(ratio=cost.estimate / qalys.estimate)
        elif cost.estimate == qalys.estimate:
            yield from icer.results("neither cost nor QALYs differ", ratio=nan)
        else:
            verdict = "dominant" if qalys.estimate > cost.estimate else "dominated"
            yield from icer.results(f"the first group is {verdict}", ratio=nan, **{verdict: 1})

    def _trials(self, pair: Pair, found: Comparison) -> Iterator[Result]:
        """The number analysed in each trial of a comparison, and a caveat on any that it lost."""
        if not self.method.trial:
            return
        key = self.key._replace(group=contrast_id(pair), variable=keys.TRIAL)
        for index, trial in enumerate(found.trials):
            who = found.trial == index
            yield from key._replace(level=trial).results(
                n=who.sum(), n_predicted=(who & self.values.predicted).sum()
            )
        possible = self.method.comparison(self.data, pair).trials
        if lost := [t for t in possible if t not in (*found.trials, *self.values.left_out)]:
            compared = " vs ".join(self.plan.arms.nodes[node] for node in pair)
            yield self._caveat(
                f"lost from {key.group}",
                f"Left out of {compared}, as one side has nobody with both a cost and QALYs: "
                f"{self._named(lost)}.",
            )

    def _named(self, trials: list[str]) -> str:
        return listed(self.method.trial_label(self.plan, trial) for trial in trials)

    def _caveat(self, id_: str, sentence: str) -> Result:
        return caveat(self.key.analysis, self.key.outcome, id_, sentence)

    def _left_out(self) -> Iterator[Result]:
        left_out = self.values.left_out if self.method.trial else {}
        for number, cause in enumerate(dict.fromkeys(left_out.values()), 1):
            trials = self._named([trial for trial in left_out if left_out[trial] == cause])
            yield self._caveat(f"left_out_{number}", f"Left out, as {cause}: {trials}.")
        eligible = self.method.eligible(self.data, self.key.outcome)
        if count := int((eligible & (self.method.trials(self.data)[0] < 0)).sum()):
            people = counted(count, "participant")
            yield self._caveat("no_trial", f"Left out, as their trial is not known: {people}.")

    def _cost_model(self, anyone: Array) -> Iterator[Result]:
        if not (found := self.values.validation):
            return
        predicted = self.values.predicted & anyone
        key = self.key._replace(variable=keys.COST_MODEL)
        yield from key.results(
            found.cause, r2=found.r2, n_trials=found.n_trials, passed=found.passed
        )
        if arms := [self.plan.arms.levels[arm] for arm in self.values.unpriced]:
            yield self._caveat(
                "unpriced",
                f"Costs cannot be predicted for {listed(arms, 'or')}, which no trial with costs "
                "has, so those participants are left out.",
            )
        trial, names = self.method.trials(self.data)
        if predicted.any():
            trials = self._named([names[index] for index in np.unique(trial[predicted])])
            sentence = f"Costs of care are predicted by the cost model, not observed, in {trials}."
            yield self._caveat(keys.COST_MODEL, sentence)
        elif not found.passed:
            cause = found.cause or "it did not predict well enough"
            yield self._caveat(keys.COST_MODEL, f"The cost model was not used, as {cause}.")

    def _covariates(self, anyone: Array) -> Iterator[Result]:
        """How many values of each covariate were filled in, and whether it could not be used."""
        for each in covariates(self.plan, self.method.all_covariates, self.key.outcome):
            key, missing = self.key._replace(variable=each.name), each.missing(self.data) & anyone
            yield from key.results(n_imputed=missing.sum(), n_imputed_analysed=missing.sum())
            columns = covariate_columns(self.method, self.data, [each.name], anyone)[anyone]
            if anyone.sum() > 1 and not np.ptp(columns, axis=0).any():
                yield from key.results(constant=1)

    def _unit_costs(self) -> Iterator[Result]:
        """The prices used, which a file may hold outside the plan."""
        total = self.plan.measures[self.method.net_benefit(self.plan).cost].declared.total_cost
        use = self.plan.measures[total.of].declared.resource_use if total else None
        for item, price in unit_costs(self.plan, use).items() if use else ():
            yield from self.key._replace(variable=item).results(unit_cost=price)


def _percent_positive(effect: Estimate | str) -> float:
    """The probability that an effect is above 0. It is never certain, so never prints as 100%."""
    if isinstance(effect, str):
        return nan
    return float(np.clip(100 * joint.chance_positive(effect), 1e-9, 100 - 1e-9))


def _sum(fits: Fits, of_cost: float, of_qalys: float) -> Estimate | str:
    return fits if isinstance(fits, str) else joint.pooled_sum(fits, of_cost, of_qalys)
