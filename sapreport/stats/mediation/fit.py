"""The paths of a fitted mediation model, with their standard errors and bootstrap draws."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from sapreport.parallel import spread
from sapreport.stats.inference import Estimate, NotConverged, NotEstimable
from sapreport.stats.mediation.likelihood import derivatives, loglik, maximise, solve
from sapreport.stats.mediation.sample import Sample
from sapreport.stats.mixed.estimability import Floats

PATHS = ("a", "b", "direct", "indirect", "total")

# With few complete cases the likelihood can have a maximum for each sign of the correlation.
_STARTING_CORRELATIONS = (0.0, 0.5, -0.5, 0.9, -0.9)
_VALUES_IN_A_BATCH = 2_000_000
# A resample does not determine a contrast whose variance is this many times that in the data.
_UNDETERMINED = 1e5


@dataclass(frozen=True, eq=False)
class MediationFit:
    """A mediation model at its maximum likelihood."""

    _sample: Sample
    _parameters: Floats
    _covariance: Floats
    loglik: float

    @property
    def residual_variances(self) -> tuple[float, float]:
        """Those of the mediator, and of the outcome given the mediator."""
        first, between, second = self._parameters[-3:]
        sample = self._sample
        return first * sample.mediator.unit**2, (
            second - between**2 / first
        ) * sample.outcome.unit**2

    def paths(self, weights: ArrayLike) -> dict[str, Estimate]:
        """Each of `PATHS` for a contrast of the design's coefficients, with normal inference.

        Standard errors are from the observed information, by the delta method.

        Raises
        ------
        NotEstimable
            If the design does not determine the contrast for both variables.
        """
        values = self._values(self._parameters[None], weights)[0]
        a, b = values[:2]
        by_a, by_total = self._contrasts(weights)[1]
        by_b, variance = np.zeros_like(by_a), self._parameters[-3]
        by_b[-3:-1] = -b / variance, self._units / variance
        by_indirect = b * by_a + a * by_b
        slopes = np.array([by_a, by_b, by_total - by_indirect, by_indirect, by_total])
        errors = np.sqrt(((slopes @ self._covariance) * slopes).sum(axis=1))
        if not errors.all():
            raise NotEstimable("both paths through the mediator are exactly zero")
        return {
            path: Estimate(float(value), float(se), math.inf)
            for path, value, se in zip(PATHS, values, errors, strict=True)
        }

    def resample(self, contrasts: Sequence[ArrayLike], seed: int, resamples: range) -> Floats:
        """The paths in bootstrap resamples, shape (contrasts, resamples, paths).

        A resample's participants depend only on `seed` and its number, so a range may be split in
        any way. Paths are NaN where the resample has no maximum or does not determine them.
        """
        batch = max(1, min(250, _VALUES_IN_A_BATCH // self._sample.rows.size))
        batches = [resamples[at : at + batch] for at in range(0, len(resamples), batch)]
        return np.concatenate([*spread(partial(self._refit, contrasts, seed), batches)], axis=1)

    def _refit(self, contrasts: Sequence[ArrayLike], seed: int, resamples: range) -> Floats:
        times = _times_drawn(self._sample.size, seed, resamples)
        sums = self._sample.sums(times)
        parameters, converged = maximise(sums, np.tile(self._parameters, (len(times), 1)))
        found = np.flatnonzero(converged)
        information = derivatives(sums[found], parameters[found])[2]
        draws = np.full((len(contrasts), len(times), len(PATHS)), np.nan)
        for own, weights in zip(draws, contrasts, strict=True):
            # Path a, the total effect, and the residual covariance that path b rests on.
            slopes = np.vstack([self._contrasts(weights)[1], np.eye(len(self._parameters))[-2]]).T
            solutions, solved = solve(information, np.tile(slopes, (len(found), 1, 1)))
            variances = (solutions * slopes).sum(axis=1)
            usual = (self._covariance @ slopes * slopes).sum(axis=0)
            kept = found[solved & (variances < _UNDETERMINED * usual).all(axis=1)]
            own[kept] = self._values(parameters[kept], weights)
        return draws

    @property
    def _units(self) -> float:
        """The units of the path from mediator to outcome."""
        return self._sample.outcome.unit / self._sample.mediator.unit

    def _contrasts(self, weights: ArrayLike) -> tuple[Floats, Floats]:
        """The a path and the total effect, as constants and weights on the parameters."""
        sample, contrast = self._sample, np.asarray(weights, dtype=float)
        constants, slopes = np.zeros(2), np.zeros((2, len(self._parameters)))
        for at, equation in enumerate((sample.mediator, sample.outcome)):
            own = np.flatnonzero(sample.equation == at)
            constants[at], slopes[at, own] = equation.contrast(contrast)
        return constants, slopes

    def _values(self, parameters: Floats, weights: ArrayLike) -> Floats:
        constants, slopes = self._contrasts(weights)
        a, total = (constants + (parameters[:, None] * slopes).sum(axis=2)).T
        b = self._units * parameters[:, -2] / parameters[:, -3]
        return np.column_stack([a, b, total - a * b, a * b, total])


def fit_mediation(mediator: ArrayLike, outcome: ArrayLike, design: ArrayLike) -> MediationFit:
    """Fit ``mediator ~ design`` and ``outcome ~ mediator + design``, with independent errors.

    Matches lavaan's ``sem(missing = "ml", fixed.x = TRUE, information = "observed")``.

    Parameters
    ----------
    mediator, outcome
        Shape (n,), with NaN for missing. A row that has either is used.
    design
        Shape (n, p), complete, with its own intercept. Columns may be constant or collinear.

    Raises
    ------
    EstimationError
        If the likelihood has no maximum, or none was found.
    """
    sample = Sample(*(np.asarray(each, dtype=float) for each in (mediator, outcome, design)))
    starts = np.zeros((len(_STARTING_CORRELATIONS), len(sample.equation) + 3))
    starts[:, -3:] = [(1, correlation, 1) for correlation in _STARTING_CORRELATIONS]
    sums = sample.sums(np.ones((1, sample.size)))[np.zeros(len(starts), dtype=np.intp)]
    parameters, converged = maximise(sums, starts)
    if not converged.any():
        raise NotConverged("the search found no maximum of the likelihood")
    heights = np.where(converged, loglik(sums, parameters), -np.inf)
    best = int(heights.argmax())
    covariance = np.linalg.inv(derivatives(sums, parameters)[1][best])
    scaling = sum(each.n * math.log(each.unit) for each in (sample.mediator, sample.outcome))
    return MediationFit(sample, parameters[best], covariance, float(heights[best] - scaling))


def _times_drawn(size: int, seed: int, resamples: range) -> Floats:
    generators = (np.random.default_rng([seed, number]) for number in resamples)
    counts = [np.bincount(each.integers(size, size=size), minlength=size) for each in generators]
    return np.array(counts, dtype=float)
