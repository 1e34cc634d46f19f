"""Seemingly unrelated regressions of two outcomes, and their pooling over imputed data sets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from sapreport.stats.imputation import pool
from sapreport.stats.inference import Estimate, NotEstimable
from sapreport.stats.mixed.estimability import Floats, is_constant, project


@dataclass(frozen=True, eq=False)
class JointEffect:
    """An effect on each of two outcomes, with their covariance matrix and residual df."""

    estimates: Floats
    covariance: Floats
    df: Floats

    def combined(self, weights: Floats) -> Estimate:
        """A weighted sum of the two, on the smaller df of those that it involves."""
        se = math.sqrt(weights @ self.covariance @ weights)
        return Estimate(float(weights @ self.estimates), se, float(self.df[weights != 0].min()))


def fit_two_equations(outcomes: Sequence[Floats], designs: Sequence[Floats]) -> JointEffect:
    """The coefficient of each design's first column, by two-step generalised least squares.

    Matches R's ``systemfit(method = "SUR")``. The designs have their own intercepts, and may have
    constant or collinear columns.

    Raises
    ------
    NotEstimable
        If either effect, or the covariance of the residuals, is not determined.
    """
    if len(outcomes[0]) > 1 and any(map(is_constant, outcomes)):
        raise NotEstimable("one of the two outcomes does not vary")
    fits = [project(y, design) for y, design in zip(outcomes, designs, strict=True)]
    df = np.array([len(fit.residuals) - fit.space.rank for fit in fits], dtype=float)
    sds = np.array([np.linalg.norm(fit.residuals) for fit in fits]) / np.sqrt(df)
    scaled = [fit.residuals / sd for fit, sd in zip(fits, sds, strict=True)]
    rho = float(scaled[0] @ scaled[1] / np.sqrt(df.prod()))
    if 1 - rho**2 < 1e-10:
        raise NotEstimable("the residuals of the two outcomes are perfectly correlated")
    # On orthonormal designs, GLS is a small correction to the two least-squares fits.
    first, second = (fit.basis for fit in fits)
    overlap = -rho * first.T @ second
    information = np.block([[np.eye(len(overlap)), overlap], [overlap.T, np.eye(len(overlap.T))]])
    score = -rho * np.concatenate([scaled[1] @ first, scaled[0] @ second])
    one, two = (fit.space.coordinates(np.eye(len(fit.coefficients))[0]) for fit in fits)
    contrasts = sds[:, None] * np.block([[one, 0 * two], [0 * one, two]])
    solved = np.linalg.solve(information, contrasts.T)
    estimates = np.array([fit.coefficients[0] for fit in fits]) + score @ solved
    return JointEffect(estimates, (1 - rho**2) * contrasts @ solved, df)


def pooled(sets: Sequence[Estimate]) -> Estimate:
    """The estimate by Rubin's rules, or the only one."""
    return sets[0] if len(sets) == 1 else pool(sets).effect


def pooled_sum(sets: Sequence[JointEffect], *weights: float) -> Estimate:
    """A weighted sum of the two effects. Its variance agrees with `pooled_covariance`."""
    return pooled([each.combined(np.array(weights)) for each in sets])


def pooled_covariance(sets: Sequence[JointEffect]) -> Floats:
    """The covariance matrix of the two effects by Rubin's rules."""
    within = np.mean([each.covariance for each in sets], axis=0)
    if len(sets) == 1:
        return np.asarray(within)
    between = np.cov([each.estimates for each in sets], rowvar=False)
    return np.asarray(within + (1 + 1 / len(sets)) * between)


def chance_positive(effect: Estimate) -> float:
    """The probability that an effect is above 0: one less its one-sided P value."""
    return float(special.stdtr(effect.df, effect.estimate / effect.se))


def ellipse_radius(df: float, level: float) -> float:
    """The radius, in standard errors, of a joint confidence region for two effects."""
    return math.sqrt(2 * special.fdtri(2, df, level))


def standard_draws(correlation: float, df: float, size: int, random: np.random.Generator) -> Floats:
    """Shape (size, 2): draws from the bivariate t distribution with unit scales."""
    one, other = random.standard_normal((2, size)) / np.sqrt(random.chisquare(df, size) / df)
    return np.column_stack([one, correlation * one + math.sqrt(1 - correlation**2) * other])
