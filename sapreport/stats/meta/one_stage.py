"""One model of all the trials' participants, linear or logistic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from sapreport.stats.inference import Estimate, EstimationError, NotEstimable
from sapreport.stats.logistic import LogisticFit, fit_logistic
from sapreport.stats.meta.mixed_logistic import MixedLogisticFit, fit_mixed_logistic
from sapreport.stats.mixed import MixedFit, RandomEffects, fit_mixed
from sapreport.stats.mixed.estimability import Flags, Floats, Integers
from sapreport.stats.ols import OlsFit, fit_ols

FEWEST_TRIALS = 3
"""The fewest trials whose variances and covariance are estimated."""
_SINGULAR = 1e-8


@dataclass(frozen=True, eq=False)
class Pool:
    """Participants with an outcome, in trials that are numbered from 0 and have both sides.

    `side` is 1 or 0, and `covariates` has a row each and no intercept.
    """

    y: Floats
    side: Integers
    trial: Integers
    covariates: Floats
    binary: bool = False

    @property
    def trials(self) -> int:
        return int(self.trial.max(initial=-1)) + 1

    @property
    def members(self) -> Floats:
        """An indicator of each trial."""
        return np.eye(self.trials)[self.trial]

    @property
    def cells(self) -> Floats:
        """An indicator of each side of each trial."""
        return np.asarray(np.eye(2 * self.trials)[2 * self.trial + self.side])

    def within(self, values: Floats, known: Flags | None = None) -> Floats:
        """Columns less their trials' means. Rows that are not `known` take those means."""
        centred = np.zeros(values.shape)
        for trial in range(self.trials):
            if (rows := (self.trial == trial) & (True if known is None else known)).any():
                shifted = values[rows] - values[rows][0]  # so that a constant leaves exactly 0
                centred[rows] = shifted - shifted.mean(axis=0)
        return centred

    def fit_fixed(self, design: Floats) -> OlsFit | LogisticFit:
        """An ordinary regression of the outcome."""
        return fit_logistic(self.y, design) if self.binary else fit_ols(self.y, design)

    def own_effect(self, trial: int) -> Estimate:
        """The treatment effect in one trial, from a regression in that trial alone."""
        rows = self.trial == trial
        design = np.column_stack([self.side, np.ones(len(rows)), self.covariates])[rows]
        fit = replace(self, y=self.y[rows]).fit_fixed(design)
        return fit.contrast(np.eye(design.shape[1])[0])


@dataclass(frozen=True, eq=False)
class OneStage:
    """A fit whose first `width` terms are the caller's own.

    `failure` says why the trials are not random, if they were meant to be.
    """

    fit: MixedFit | MixedLogisticFit | OlsFit | LogisticFit
    width: int
    failure: str = ""

    @property
    def between(self) -> Floats | None:
        """The covariance of the trials' intercepts and treatment effects, if they are random."""
        fit = self.fit
        return fit.random_covariance if isinstance(fit, MixedFit | MixedLogisticFit) else None

    @property
    def is_singular(self) -> bool:
        """Whether a variance is zero or the correlation is perfect."""
        if self.between is None:
            return False
        low, high = np.linalg.eigvalsh(self.between)
        return bool(low <= _SINGULAR * high)

    def term(self, index: int) -> Estimate:
        """One coefficient."""
        return self.fit.contrast(np.eye(self.width)[index])

    def joint_p(self, indexes: Sequence[int]) -> tuple[float, int]:
        """Wald's test that those of some coefficients which can be estimated are 0, with its df.

        It is lmerTest's ``contestMD`` for a linear model, and a chi-squared test for a logistic.
        """
        found, cause = {}, NotEstimable("it has the same value for everyone analysed")
        for index in indexes:
            try:
                found[index] = self.term(index)
            except NotEstimable as error:
                cause = error
        if not found:
            raise cause
        rows = np.eye(self.width)[list(found)] / max(each.se for each in found.values())
        sums = np.array([[self.fit.contrast(a + b).se ** 2 for a in rows] for b in rows])
        covariance = (sums - np.add.outer(np.diag(sums), np.diag(sums)) / 4) / 2
        parts = [self.fit.contrast(axis @ rows) for axis in np.linalg.eigh(covariance)[1].T]
        total, count = sum((each.estimate / each.se) ** 2 for each in parts), len(parts)
        df = _denominator([each.df for each in parts])
        p = (
            special.chdtrc(count, total)
            if math.isinf(df)
            else special.fdtrc(count, df, total / count)
        )
        return float(p), count


def _denominator(dfs: list[float]) -> float:
    """Fai and Cornelius's df for the mean square of independent t statistics."""
    if math.isinf(max(dfs)) or np.ptp(dfs) < 1e-8:
        return max(dfs)
    if min(dfs) <= 2:
        return 2
    mean = sum(df / (df - 2) for df in dfs)
    return 2 * mean / (mean - len(dfs))


def fit_one_stage(pool: Pool, terms: Floats, fixed: Floats, random: bool = True) -> OneStage:
    """Fit ``y ~ terms + side + covariates + (1 + side | trial)``, by REML if it is linear.

    With too few trials, or if that model cannot be fitted, the `fixed` columns stand in for the
    random effects. The coefficient of side follows those of the terms.

    Raises
    ------
    EstimationError
        If neither model can be fitted.
    """
    if not len(pool.y):
        raise NotEstimable("there are no observations")
    design = np.column_stack([terms, pool.side, np.ones(len(pool.y)), pool.covariates])
    failure = ""
    if random and pool.trials >= FEWEST_TRIALS:
        try:
            return OneStage(_fit_random(pool, design), design.shape[1])
        except EstimationError as error:
            failure = str(error)
    design = np.column_stack([design, fixed])
    return OneStage(pool.fit_fixed(design), design.shape[1], failure)


def _fit_random(pool: Pool, design: Floats) -> MixedFit | MixedLogisticFit:
    if pool.binary:
        return fit_mixed_logistic(pool.y, design, pool.side, pool.trial)
    effects = np.column_stack([np.ones(len(pool.y)), pool.side])
    random = RandomEffects(pool.trial, effects[:, None])
    return fit_mixed(pool.y[:, None], design[:, None], random=random)


def pooled_effect(pool: Pool) -> tuple[Estimate, OneStage]:
    """The mean treatment effect, or the common one if the trials cannot be random.

    A mixed logistic model's has t limits on one df fewer than the trials, as normal ones are
    too narrow with the usual number of trials.
    """
    model = fit_one_stage(pool, np.zeros((len(pool.y), 0)), pool.members)
    effect = model.term(0)
    if isinstance(model.fit, MixedLogisticFit):
        effect = replace(effect, df=pool.trials - 1)
    return effect, model


def fit_interaction(pool: Pool, columns: Floats) -> OneStage:
    """The interactions of treatment with some columns, within trials and then between them.

    The terms are each column's within-trial interaction and then each one's between-trial
    interaction. Each trial has a fixed intercept and treatment effect if the trials' means
    would leave too few df for random ones.
    """
    within, side = pool.within(columns), pool.side[:, None]
    means = (pool.members.T @ columns / pool.members.sum(axis=0)[:, None])[pool.trial]
    terms = np.column_stack([side * within, side * means, within, means])
    return fit_one_stage(pool, terms, pool.cells, pool.trials >= FEWEST_TRIALS + columns.shape[1])
