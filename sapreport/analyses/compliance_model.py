"""The complier average causal effects on one outcome: their arrays, fits and results."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import nan
from typing import TYPE_CHECKING

import numpy as np

from sapreport.analyses.base import caveat, record
from sapreport.analyses.covariates import covariates
from sapreport.analyses.one_visit import Terms, nobody_has
from sapreport.derive.trial import TrialData
from sapreport.errors import counted
from sapreport.plan.operations import Array, is_missing
from sapreport.results import Key, Result, contrast_id
from sapreport.stats.compliance import ComplianceData, fit_latent_class, fit_two_stage
from sapreport.stats.inference import EstimationError, NotEstimable

if TYPE_CHECKING:
    from sapreport.analyses.methods.cace import Cace

Pair = tuple[str, str]


@dataclass
class ComplianceModel:
    """Each intervention arm's comparison with the control arm, from those two arms alone."""

    name: str
    outcome: str
    method: "Cace"
    data: TrialData

    def __post_init__(self) -> None:
        data, method, outcome = self.data, self.method, self.outcome
        self.plan = plan = data.plan
        self.visit = method.visit_of(plan, outcome)
        self.confidence = method.confidence_of(plan)
        self.eligible = method.eligible(data, outcome)
        self.complied = method.compliance(data)
        self.seen = method.observed(data, outcome)[:, 0]
        self.informative = self.seen | (self.eligible & ~np.isnan(self.complied))
        self.terms = [Terms(data, self.eligible, who) for who in (self.informative, self.seen)]
        self.predictors = self.terms[0].columns(covariates(plan, method.predictors, outcome))
        self.covariates = self.terms[1].columns(covariates(plan, method.adjust, outcome))

    def key(self, group: str = "", level: str = "") -> Key:
        """The key of one of this outcome's results."""
        return Key(self.name, self.outcome, self.visit, group, level=level)

    def results(self, two_stage: str) -> Iterator[Result]:
        """The counts, and each comparison by both methods. `two_stage` is the second's level."""
        yield from self._filled_in()
        alone = 0
        for pair in self.method.contrasts_of(self.plan, self.outcome):
            rows = self.informative & ((self.data.arm == pair[0]) | (self.data.arm == pair[1]))
            trial = self._trial(pair[0], rows)
            yield from self._counts(pair, trial)
            yield from self._latent_class(pair, trial, self.predictors[rows])
            yield from self._two_stage(pair, trial, two_stage)
            if trial.cluster is not None:
                alone += int((trial.offered & trial.seen & (trial.cluster < 0)).sum())
        if self.method.cluster:
            yield from Key(self.name, self.outcome).results(n_without_cluster=alone)

    def _trial(self, arm: str, rows: Array) -> ComplianceData:
        cluster = None
        if self.method.cluster and arm in self.method.clustered_arms(self.plan):
            names = self.data.values(self.method.cluster.variable)[rows]
            cluster, named = np.full(len(names), -1), ~is_missing(names)
            cluster[named] = np.unique(names[named], return_inverse=True)[1]
        return ComplianceData(
            y=self.data.values(self.outcome, self.visit)[rows],
            offered=self.data.arm[rows] == arm,
            received=self.complied[rows] == 1,
            covariates=self.covariates[rows],
            cluster=cluster,
        )

    def _filled_in(self) -> Iterator[Result]:
        for terms in self.terms:
            for name, missing in terms.missing.items():
                key = Key(self.name, self.outcome, variable=name)
                yield from key.results(
                    n_imputed=missing.sum(), n_imputed_analysed=(missing & terms.analysed).sum()
                )
                if name in terms.constant:
                    yield from key.results(constant=1)

    def _counts(self, pair: Pair, trial: ComplianceData) -> Iterator[Result]:
        offered = self.eligible & (self.data.arm == pair[0])
        unknown = offered & np.isnan(self.complied)
        yield from self.key(pair[0]).results(
            n_complied=trial.received.sum(),
            n_not_complied=(trial.offered & ~trial.received).sum(),
            n_compliance_missing=unknown.sum(),
        )
        controls = self.eligible & (self.data.arm == pair[1])
        if treated := int((self.method.as_recorded(self.data)[controls] == 1).sum()):
            yield self._caveat(
                "controls_complied",
                pair,
                f"Compliance is recorded for {counted(treated, 'control')} and is ignored. If they "
                "had the intervention, the model's assumptions fail and the estimate is biased.",
            )
        if lost := int((unknown & ~np.isnan(self.data.values(self.outcome, self.visit))).sum()):
            yield self._caveat(
                "compliance_missing",
                pair,
                f"Leaves out {counted(lost, 'participant')} in {{arm}} with the outcome but no "
                "record of compliance.",
            )

    def _check(self, pair: Pair, *terms: Terms) -> None:
        """Raise `NotEstimable` for a cause that is best told in the plan's own words."""
        plan, label = self.plan, self.plan.measures[self.method.complied].label
        known = self.complied[self.eligible & (self.data.arm == pair[0]) & ~np.isnan(self.complied)]
        has_outcome = self.eligible & ~np.isnan(self.data.values(self.outcome, self.visit))
        causes = [
            nobody_has(self.data, self.outcome, self.visit, pair, has_outcome),
            f"nobody in {plan.arms.levels[pair[0]]} has a value of {label}" * (not len(known)),
            f"{label} has values other than 0 and 1" * (not np.isin(known, (0, 1)).all()),
            *(each.failure for each in terms),
        ]
        if any(causes):
            raise NotEstimable(next(filter(None, causes)))

    def _latent_class(self, pair: Pair, trial: ComplianceData, terms: Array) -> Iterator[Result]:
        key = self.key(contrast_id(pair))
        try:
            self._check(pair, *self.terms)
            fit = fit_latent_class(trial, terms, self.method.slopes_by_class)
        except EstimationError as error:
            yield from record(key, error, self.confidence)
            yield from key.results(str(error), complier_share=nan)
            return
        yield from record(key, fit.effect, self.confidence)
        yield from key.results(
            complier_share=fit.complier_share,
            loglik=fit.loglik,
            residual_variance=fit.residual_variance,
        )
        if trial.cluster is not None:
            yield from Key(self.name, self.outcome, group=pair[0]).results(
                n_clusters=trial.n_clusters, cluster_variance=fit.cluster_variance
            )
        if trial.received[trial.offered].all():
            sentence = "Everyone analysed in {arm} complied, so this is the effect of the offer."
            yield self._caveat("all_complied", pair, sentence)
        if fit.separated:
            sentence = (
                "The predictors separate compliers from non-compliers in part or all of the "
                "comparison of {arm}, so some probabilities of complying are estimated at 0 or 1."
            )
            yield self._caveat("separation", pair, sentence)

    def _two_stage(self, pair: Pair, trial: ComplianceData, level: str) -> list[Result]:
        key = self.key(contrast_id(pair), level)
        try:
            self._check(pair, self.terms[1])
            fit = fit_two_stage(trial)
        except EstimationError as error:
            return record(key, error, self.confidence) + key.results(str(error), se_robust=nan)
        return record(key, fit.effect, self.confidence) + key.results(se_robust=fit.se_robust)

    def _caveat(self, id_: str, pair: Pair, sentence: str) -> Result:
        sentence = sentence.replace("{arm}", self.plan.arms.levels[pair[0]])
        return caveat(self.name, self.outcome, f"{id_}.{pair[0]}", sentence)
