"""Logistic, multinomial and proportional-odds models, and draws of missing categories from them.

These are fitted once for each chain and cycle, with weights, which statsmodels' multinomial and
ordinal models do not take.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from sapreport.stats.imputation.linear import choose
from sapreport.stats.inference import NotConverged
from sapreport.stats.mixed.estimability import Floats

Codes = NDArray[np.intp]

_STEPS, _PLAIN_STEPS, _HALVINGS = 100, 15, 30


@dataclass(frozen=True)
class Model(ABC):
    """A model of codes from 0 to ``levels - 1``, on predictors without an intercept."""

    levels: int
    y: Codes
    x: Floats
    weights: Floats

    @abstractmethod
    def start(self) -> Floats:
        """Parameters from which to search."""

    @abstractmethod
    def probabilities(self, parameters: Floats, x: Floats) -> Floats:
        """Each row's probability of each level."""

    @abstractmethod
    def derivatives(self, parameters: Floats) -> tuple[Floats, Floats]:
        """The score and the observed information."""

    def loglik(self, parameters: Floats) -> float:
        """The weighted log-likelihood."""
        own = self.probabilities(parameters, self.x)[np.arange(len(self.y)), self.y]
        return float(self.weights @ np.log(own)) if own.min() > 0 else -np.inf

    def fit(self, steps: int = _STEPS) -> tuple[Floats, Floats]:
        """The maximum-likelihood parameters by Newton's method, and their covariance.

        Raises
        ------
        NotConverged
            If the search has not ended in so many steps, as under perfect prediction.
        """
        parameters = self.start()
        loglik = self.loglik(parameters)
        for _ in range(steps):
            score, information = self.derivatives(parameters)
            sizes, axes = np.linalg.eigh(information)
            if sizes[0] <= 1e-12 * sizes[-1]:
                break
            covariance = axes / sizes @ axes.T
            step = covariance @ score
            if np.abs(step).max() < 1e-7:
                return parameters + step, covariance
            for _ in range(_HALVINGS):
                if (reached := self.loglik(parameters + step)) >= loglik - 1e-9:
                    parameters, loglik = parameters + step, reached
                    break
                step /= 2
        raise NotConverged("the model of the categories did not converge")

    def augmented(self) -> "Model":
        """The model with the pseudo-observations of White, Daniel and Royston (2010).

        For predictors with mean 0 and SD 1, each level is seen one SD either side of each
        predictor's mean. The new rows weigh as much together as p + 1 participants.
        """
        count = self.x.shape[1]
        points = np.repeat(np.vstack([np.eye(count), -np.eye(count)]), self.levels, axis=0)
        return type(self)(
            self.levels,
            np.append(self.y, np.tile(np.arange(self.levels), 2 * count)),
            np.vstack([self.x, points]),
            np.append(self.weights, np.full(len(points), (count + 1) / len(points))),
        )


class Multinomial(Model):
    """R's ``nnet::multinom``, and with two levels ``glm(family = binomial)``.

    The parameters are an intercept and slopes for each level in turn against the first.
    """

    def start(self) -> Floats:
        totals = np.bincount(self.y, self.weights)
        slopes = np.zeros((self.levels - 1, self.x.shape[1]))
        return np.column_stack([np.log(totals[1:] / totals[0]), slopes]).ravel()

    def probabilities(self, parameters: Floats, x: Floats) -> Floats:
        table = parameters.reshape(self.levels - 1, -1)
        logits = np.vstack([np.zeros(len(x)), table[:, :1] + table[:, 1:] @ x.T])
        return np.asarray(special.softmax(logits, axis=0).T)

    def derivatives(self, parameters: Floats) -> tuple[Floats, Floats]:
        design = np.column_stack([np.ones(len(self.x)), self.x])
        weighted, width = design * self.weights[:, None], design.shape[1]
        chances = self.probabilities(parameters, self.x)[:, 1:]
        score = ((self.y[:, None] == np.arange(1, self.levels)) - chances).T @ weighted
        spread = (chances[:, :, None] * design[:, None]).reshape(len(design), -1)
        information = -(spread.T * self.weights) @ spread
        for start in range(0, score.size, width):
            block = slice(start, start + width)
            information[block, block] += weighted.T @ spread[:, block]
        return score.ravel(), information


class Ordinal(Model):
    """The proportional-odds model of R's ``MASS::polr``: the slopes, then the thresholds."""

    def start(self) -> Floats:
        below = np.bincount(self.y, self.weights).cumsum()
        return np.append(np.zeros(self.x.shape[1]), special.logit(below[:-1] / below[-1]))

    def _cumulative(self, parameters: Floats, x: Floats) -> Floats:
        slopes, thresholds = np.split(parameters, [x.shape[1]])
        edges = np.concatenate([[-np.inf], thresholds, [np.inf]])
        return np.asarray(special.expit(edges - (x @ slopes)[:, None]))

    def probabilities(self, parameters: Floats, x: Floats) -> Floats:
        return np.diff(self._cumulative(parameters, x), axis=1)

    def derivatives(self, parameters: Floats) -> tuple[Floats, Floats]:
        cumulative, rows = self._cumulative(parameters, self.x), np.arange(len(self.y))
        own = cumulative[rows, self.y + 1] - cumulative[rows, self.y]
        scores = np.zeros((len(rows), len(parameters)))
        curvature = np.zeros((len(parameters), len(parameters)))
        for sign, edge in ((1, self.y + 1), (-1, self.y)):
            below = cumulative[rows, edge]
            slope = sign * below * (1 - below) / own
            design = np.hstack([-self.x, edge[:, None] == np.arange(1, self.levels)])
            scores += slope[:, None] * design
            curvature += (design.T * (self.weights * slope * (1 - 2 * below))) @ design
        return self.weights @ scores, (scores.T * self.weights) @ scores - curvature


def draw_categories(y: Floats, x: Floats, ordered: bool, stream: np.random.Generator) -> Floats:
    """New codes for the NaNs of `y`, from among those observed.

    The parameters are drawn from the normal approximation to their posterior, as in mice's
    ``logreg`` and Stata's ``mi impute logit``, ``mlogit`` and ``ologit``. The data are augmented
    only where they predict a level perfectly.
    """
    seen = ~np.isnan(y)
    levels, codes = np.unique(y[seen], return_inverse=True)
    if len(levels) == 1:
        return np.full((~seen).sum(), levels[0])
    x = _informative(x, seen)
    model = (Ordinal if ordered else Multinomial)(len(levels), codes, x[seen], np.ones(len(codes)))
    try:
        parameters, covariance = model.fit(_PLAIN_STEPS)
    except NotConverged:
        parameters, covariance = model.augmented().fit()
    parameters += np.linalg.cholesky(covariance) @ stream.standard_normal(len(parameters))
    if ordered:
        parameters[x.shape[1] :].sort()
    chances = model.probabilities(parameters, x[~seen])
    return np.asarray(levels[choose(chances, stream.random(len(chances)))])


def _informative(x: Floats, seen: NDArray[np.bool_]) -> Floats:
    """The columns that vary independently over the observed rows, standardised over those."""
    x = x[:, np.ptp(x[seen], axis=0) > 1e-12 * np.abs(x[seen]).max(axis=0)]
    x = (x - x[seen].mean(axis=0)) / x[seen].std(axis=0)
    novel = np.abs(np.diag(np.linalg.qr(x[seen], mode="r"))) > 1e-5 * np.sqrt(seen.sum())
    return np.asarray(x[:, np.flatnonzero(novel)])
