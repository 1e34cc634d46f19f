"""The likelihood of the latent-class model, with its derivatives and the search for a maximum.

The parameters are the outcome's coefficients, the log of the residual SD, the SD between clusters
if there are any, and the coefficients of the logit of complying. The SD between clusters may take
either sign, so that a variance of zero is an ordinary maximum rather than a boundary.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit

from sapreport.stats.mixed.estimability import Flags, Floats

FLAT = 1e-8
"""The least curvature that is used. A penalty this slight keeps the logit's coefficients finite
under separation, and otherwise moves the estimates by about 1e-10."""
_CONVERGED = 1e-10
_NOT_CONCAVE = -1e-6
_LONGEST_STEP = 5.0
_MOST_STEPS, _MOST_HALVINGS = 300, 40


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Independent normal rows, and a logistic model of the class.

    Attributes
    ----------
    y, design
        The rows whose class is known, then the others as compliers, then as non-compliers.
    loading
        The multiple of the variance between clusters that is in each row's variance.
    known, complied
        The predictors of those whose class is known, and that class.
    unknown
        The predictors of those whose class is not.
    """

    y: Floats
    design: Floats
    loading: Floats
    known: Floats
    complied: Flags
    unknown: Floats

    @property
    def n_outcome(self) -> int:
        """How many of the parameters are those of the outcome's model."""
        return int(self.design.shape[1] + 1 + self.loading.any())

    def variances(self, parameters: Floats) -> tuple[float, float]:
        """The residual variance and the variance between clusters."""
        log_sd, *between = parameters[self.design.shape[1] : self.n_outcome]
        return float(np.exp(2 * log_sd)), float(sum(between) ** 2)

    def loglik(self, parameters: Floats) -> float:
        """The log-likelihood."""
        with np.errstate(all="ignore"):
            return self._expectation(parameters)[0]

    def value(self, parameters: Floats) -> float:
        """The log-likelihood less the penalty, which is what is maximised."""
        return self.loglik(parameters) - FLAT * float((parameters[self.n_outcome :] ** 2).sum()) / 2

    def derivatives(self, parameters: Floats) -> tuple[Floats, Floats]:
        """The score, and the observed information by Louis's formula."""
        split, slopes = self.n_outcome, parameters[self.n_outcome :]
        posterior = self._expectation(parameters)[1]
        sure = len(self.y) - 2 * len(posterior)
        weights = np.concatenate([np.ones(sure), posterior, 1 - posterior])
        scores, outcome_information = self._outcome_derivatives(parameters, weights)
        predictors = np.vstack([self.known, self.unknown])
        prior = expit(predictors @ slopes)
        surprise = np.concatenate([self.complied, posterior]) - prior
        information = FLAT * np.eye(len(parameters))
        information[:split, :split] = outcome_information
        information[split:, split:] += predictors.T * (prior * (1 - prior)) @ predictors
        gaps = np.column_stack([np.subtract(*np.split(scores[sure:], 2)), self.unknown])
        information -= gaps.T * (posterior * (1 - posterior)) @ gaps
        return np.concatenate(
            [weights @ scores, surprise @ predictors - FLAT * slopes]
        ), information

    def _errors(self, parameters: Floats) -> tuple[Floats, Floats]:
        """Each row's residual and variance."""
        within, between = self.variances(parameters)
        fitted = self.design @ parameters[: self.design.shape[1]]
        return self.y - fitted, within + between * self.loading

    def _expectation(self, parameters: Floats) -> tuple[float, Floats]:
        """The log-likelihood, and the chance that each person of unknown class is a complier."""
        residual, variance = self._errors(parameters)
        density = -(np.log(2 * np.pi * variance) + residual**2 / variance) / 2
        sure, slopes = len(self.y) - 2 * len(self.unknown), parameters[self.n_outcome :]
        logit, (complier, other) = self.unknown @ slopes, np.split(density[sure:], 2)
        total = density[:sure].sum()
        total += np.logaddexp(complier + log_expit(logit), other + log_expit(-logit)).sum()
        total += log_expit(np.where(self.complied, 1, -1) * (self.known @ slopes)).sum()
        return float(total), expit(logit + complier - other)

    def _outcome_derivatives(self, parameters: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """Each row's score for the outcome's model, and the weighted sum of their information."""
        design, size = self.design, self.design.shape[1]
        residual, variance = self._errors(parameters)
        within = np.full(len(self.y), self.variances(parameters)[0])
        # The first and second derivatives of each row's variance.
        first, second = [2 * within], [4 * within]
        if self.loading.any():
            first.append(2 * self.loading * parameters[size + 1])
            second.append(2 * self.loading)
        slopes, pull = np.column_stack(first), residual / variance
        by_variance = (pull**2 - 1 / variance) / 2
        curvature = (pull**2 - 0.5 / variance) / variance
        mixed = design.T * (weights * pull / variance) @ slopes
        spread = slopes.T * (weights * curvature) @ slopes
        spread -= np.diag(np.array(second) @ (weights * by_variance))
        information = np.block(
            [[design.T * (weights / variance) @ design, mixed], [mixed.T, spread]]
        )
        return np.column_stack([design * pull[:, None], slopes * by_variance[:, None]]), information


def maximise(likelihood: Likelihood, start: Floats) -> Floats | None:
    """A local maximum by Newton's method, turned uphill where need be, or None for no maximum."""
    parameters, height = start, likelihood.value(start)
    for _ in range(_MOST_STEPS):
        score, information = likelihood.derivatives(parameters)
        if not np.isfinite(information).all():
            return None
        curvatures, axes = np.linalg.eigh(information)
        step = axes @ (score @ axes / np.maximum(np.abs(curvatures), FLAT))
        if score @ step < _CONVERGED:
            last = parameters + step
            best = last if likelihood.value(last) > height - _CONVERGED else parameters
            return best if curvatures[0] > _NOT_CONCAVE else None
        step /= max(1, np.linalg.norm(step) / (_LONGEST_STEP + np.linalg.norm(parameters)))
        for _ in range(_MOST_HALVINGS):
            if (reached := likelihood.value(parameters + step)) >= height:
                break
            step /= 2
        else:
            return None
        parameters, height = parameters + step, reached
    return None
