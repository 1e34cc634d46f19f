"""The mixed model for repeated measures, by REML with unstructured residual covariance.

Matches ``mmrm(y ~ arm * visit + covariates + us(visit | id))`` in R, ``REPEATED visit / TYPE=UN``
in SAS and ``mixed ... || id:, noconstant residuals(unstructured, t(visit)) reml`` in Stata.
"""

from functools import partial
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING, Literal

import numpy as np

from sapreport.analyses.fitting import Fitting, Likelihood
from sapreport.analyses.linear import Cluster, DegreesOfFreedom, LinearMethod
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.operations import Array, is_among, is_missing
from sapreport.plan.registry import register
from sapreport.plan.schema import Plan
from sapreport.plan.variables import ONCE

if TYPE_CHECKING:
    from sapreport.stats.inference import Estimate
    from sapreport.stats.mixed import MixedFit, RandomEffects

_INFERENCE = {
    "normal": "the normal distribution",
    "satterthwaite": "the t distribution with Satterthwaite degrees of freedom",
    "kenward-roger": "Kenward-Roger standard errors and degrees of freedom",
}


@register
class Mmrm(LinearMethod):
    """A mixed model for repeated measures, with a mean for each arm at each follow-up visit."""

    pools_visits = True

    method: Literal["mmrm"]
    df: DegreesOfFreedom = "satterthwaite"
    """The basis of tests and intervals."""
    covariance_by_arm: bool = False
    """Whether each arm has its own residual covariance."""
    cluster: Cluster | None = None
    """A random intercept for clusters, such as therapists."""

    def fit(self, fitting: Fitting, covariates: Array) -> None:
        from sapreport.stats.inference import EstimationError
        from sapreport.stats.mixed import fit_mixed

        plan = fitting.data.plan
        design = repeated_design(fitting.in_arm, len(fitting.visits), covariates)
        groups = fitting.in_arm.argmax(axis=1) if self.covariance_by_arm else None
        random = self.random_effects(fitting)
        try:
            fit = fit_mixed(
                fitting.y,
                design,
                groups=groups,
                random=random,
                reml=fitting.reml,
                start=fitting.engine,
            )
        except EstimationError as error:
            visits = [plan.visit_label(visit) or "follow-up" for visit in fitting.visits]
            arms = [plan.arms.levels[arm] for arm in fitting.arms]
            fitting.fail(error.explain(visits, arms), fitting.visits)
            return
        fitting.engine = fit
        fitting.likelihoods[ONCE] = Likelihood(fit.loglik, fit.rank)
        if not fitting.reml:
            return
        for visit in fitting.visits:
            fitting.compare_arms(visit, partial(self._contrast, fitting, visit))
        variance = np.einsum("gtt->gt", fit.residual_covariance)
        variance = variance[0 if groups is None else np.minimum(groups, len(variance) - 1)]
        if random is not None and fit.random_covariance is not None:
            variance = variance + (np.asarray(random.cluster) >= 0)[:, None] * fit.random_covariance
        fitting.solved(fitting.visits, design @ np.nan_to_num(fit.coefficients), variance)
        self._record_fit(fitting, fit)

    def _contrast(self, fitting: Fitting, visit: str, given: Array) -> "Estimate":
        fit: MixedFit = fitting.engine
        arms, weights = len(fitting.arms), np.zeros(len(fit.coefficients))
        weights[fitting.visits.index(visit) * arms :][:arms] = given[:arms]
        weights[len(fitting.visits) * arms :][: len(given) - arms] = given[arms:]
        return fit.contrast(weights, df=self.df)

    def _clustered_arms(self, plan: Plan) -> tuple[str, ...]:
        assert self.cluster
        return self.cluster.arms or plan.measures[self.cluster.variable].arms

    def random_effects(self, fitting: Fitting) -> "RandomEffects | None":
        """The cluster intercepts. Someone with no cluster in a clustered arm is one alone."""
        from sapreport.stats.mixed import RandomEffects

        if self.cluster is None:
            return None
        data = fitting.data
        names = data.values(self.cluster.variable)
        clustered = is_among(data.arm, self._clustered_arms(data.plan)) & fitting.observed.any(
            axis=1
        )
        alone = clustered & is_missing(names)
        index = np.full(data.size, -1)
        index[clustered & ~alone] = np.unique(names[clustered & ~alone], return_inverse=True)[1]
        index[alone] = index.max() + 1 + np.arange(alone.sum())
        fitting.results += fitting.key().results(n_without_cluster=alone.sum())
        return RandomEffects(cluster=index, design=np.ones((*fitting.y.shape, 1)))

    def _record_fit(self, fitting: Fitting, fit: "MixedFit") -> None:
        fitting.results += fitting.key().results(n_obs=fit.n_obs, loglik=fit.loglik)
        if fit.random_covariance is not None:
            arms = self._clustered_arms(fitting.data.plan)
            fitting.results += fitting.key(group=arms[0] if len(arms) == 1 else "").results(
                n_clusters=fit.n_clusters, cluster_variance=fit.random_covariance[0, 0]
            )
        groups = fitting.arms if self.covariance_by_arm else ("",)
        pairs = list(combinations_with_replacement(enumerate(fitting.visits), 2))
        for group, matrix in zip(groups, fit.residual_covariance, strict=False):
            for (row, visit), (column, other) in pairs:
                value, note = matrix[row, column], "the data hold nothing to estimate it from"
                if row == column:
                    results = fitting.key(visit, group).results(note, residual_variance=value)
                else:
                    key = fitting.key(visit, group, "visit", other)
                    results = key.results(note, residual_covariance=value)
                fitting.results += results

    def check_model(self, check: Checker) -> None:
        super().check_model(check)
        if self.cluster is None:
            return
        here = check.at("cluster", "variable")
        if measure := here.measure(self.cluster.variable, "text", "categorical", "continuous"):
            noun = f"an arm in which '{measure.name}' is measured"
            check.at("cluster", "arms").each_of(self.cluster.arms, measure.arms, noun)
            if measure.visits != (ONCE,):
                here.fail(f"'{measure.name}' has `visits`, but a participant has one cluster.")

    def model_name(self, plan: Plan) -> str:
        name = "a mixed model for repeated measures"
        if self.covariance_by_arm:
            name += " with a covariance matrix for each arm"
        if self.cluster:
            arms = [plan.arms.levels[arm] for arm in self._clustered_arms(plan)]
            where = f" in {listed(arms)}" if len(arms) < len(plan.arms.levels) else ""
            if self.cluster.is_masked:
                where = " in one arm" if len(arms) == 1 else f" in {len(arms)} of the arms"
            label = plan.measures[self.cluster.variable].label
            name += f" {'and' if self.covariance_by_arm else 'with'} a random intercept"
            name += f" for {label}{where}"
        return name

    def explain(self, plan: Plan) -> list[str]:
        return [
            "The model has fixed effects of arm, visit and their interaction, and an unstructured "
            "residual covariance, and is fitted by restricted maximum likelihood.",
            "It uses everyone with the outcome at one or more follow-up visits, in the arm to "
            "which they were randomised, and assumes that other values are missing at random.",
            f"Tests and intervals use {_INFERENCE[self.df]}.",
            *super().explain(plan),
        ]


def repeated_design(in_arm: Array, visits: int, covariates: Array) -> Array:
    """A mean for each visit and arm, in that order, then covariates, which may vary by visit."""
    people, arms = in_arm.shape
    means = np.einsum("tv,na->ntva", np.eye(visits), in_arm).reshape(people, visits, visits * arms)
    if covariates.ndim == 2:
        covariates = np.repeat(covariates[:, None], visits, axis=1)
    return np.concatenate([means, covariates], axis=2)
