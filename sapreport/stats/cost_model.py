"""A linear mixed model that predicts costs in other trials.

It has a random intercept for each trial and for each arm within a trial, as R's
``lmer(y ~ x + (1 | trial) + (1 | trial:arm))``. A few trials say little about those two variances,
and often put one at zero, so predictions average over their posterior on a grid.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from sapreport.stats.inference import NotEstimable
from sapreport.stats.mixed.estimability import Flags, Floats, Integers, project

FEWEST_TRIALS = 3

# Ratios of a random effect's SD to the residual SD, closest together near 0, and their prior
# weights under a half-Cauchy distribution.
_STEPS = (np.arange(24) + 0.5) / 24
_SDS = np.tan(_STEPS**2 * np.pi / 2)
_RATIOS = np.stack(np.meshgrid(_SDS**2, _SDS**2), axis=-1).reshape(-1, 2)
_LOG_PRIOR = np.log(np.outer(_STEPS, _STEPS)).ravel()


@dataclass(frozen=True, eq=False)
class People:
    """Participants' predictors, with an intercept, and their trials and arms as integers."""

    design: Floats
    trial: Integers
    arm: Integers

    def __getitem__(self, who: Flags) -> "People":
        return People(self.design[who], self.trial[who], self.arm[who])

    def cells(self) -> tuple[Integers, Integers]:
        """Each participant's arm within a trial, and each of those arms' trial, counted from 0."""
        width = self.arm.max() + 1
        codes, cell = np.unique(self.trial * width + self.arm, return_inverse=True)
        return cell, np.unique(codes // width, return_inverse=True)[1]


class CostModel:
    """The generalised least-squares fit at each pair of variance ratios: trial, then arm.

    Raises
    ------
    NotEstimable
        If nothing is left from which to estimate a variance.
    """

    def __init__(self, y: Floats, people: People, ratios: Floats = _RATIOS) -> None:
        fit = project(y, people.design)
        self._ratios, self._df = ratios, len(y) - fit.space.rank
        self._transform = fit.space.transform
        products, log_size = _whitened(np.column_stack([fit.basis, fit.residuals]), people, ratios)
        self._information, score = products[:, :-1, :-1], products[:, :-1, -1]
        shift = np.linalg.solve(self._information, score[..., None])[..., 0]
        self._squares = products[:, -1, -1] - np.sum(score * shift, axis=1)
        self.coefficients = fit.coefficients + shift @ self._transform.T
        log_size += np.linalg.slogdet(self._information)[1]
        self.loglik = -(log_size + self._df * np.log(self._squares)) / 2
        """The restricted log-likelihood at each pair of ratios, apart from a constant."""

    def _posterior(self) -> Floats:
        return np.asarray(special.softmax(self.loglik + _LOG_PRIOR))

    def predict(self, people: People) -> Floats:
        """The expected costs of people in other trials."""
        return np.asarray(np.maximum(people.design @ (self._posterior() @ self.coefficients), 0))

    def draw(self, people: People, random: np.random.Generator) -> Floats:
        """Costs for people in other trials, with every parameter and random effect drawn anew.

        Each is from a gamma distribution with the model's mean and variance, so none is negative.
        """
        at = random.choice(len(self._ratios), p=self._posterior())
        sigma = np.sqrt(self._squares[at] / random.chisquare(self._df))
        root = np.linalg.cholesky(self._information[at])
        noise = self._transform @ np.linalg.solve(root.T, random.standard_normal(len(root)))
        cell, trial = people.cells()
        by_trial, by_arm = sigma * np.sqrt(self._ratios[at])
        shared = random.normal(0, by_trial, trial.max() + 1)[trial]
        shared += random.normal(0, by_arm, len(trial))
        mean = people.design @ (self.coefficients[at] + sigma * noise) + shared[cell]
        mean = np.maximum(mean, 1e-9 * sigma)
        return np.asarray(random.gamma((mean / sigma) ** 2, sigma**2 / mean))


def _whitened(columns: Floats, people: People, ratios: Floats) -> tuple[Floats, Floats]:
    """The columns' products through the inverse covariance matrix, and its log determinant."""
    cell, trial = people.cells()
    sizes = np.bincount(cell)
    means = np.column_stack([np.bincount(cell, column) / sizes for column in columns.T])
    within = columns - means[cell]
    of_trial, of_arm = ratios[:, :1], ratios[:, 1:]
    members = 1.0 * (trial == np.unique(trial)[:, None])
    precision = sizes / (1 + of_arm * sizes)
    inflation = 1 + of_trial * (precision @ members.T)
    weighted = precision[..., None] * means
    sums = members @ weighted
    shared = sums.swapaxes(1, 2) @ ((of_trial / inflation)[..., None] * sums)
    log_size = np.log1p(of_arm * sizes).sum(axis=1) + np.log(inflation).sum(axis=1)
    return within.T @ within + means.T @ weighted - shared, log_size


def predictive_power(y: Floats, people: People) -> float:
    """R-squared when each trial is predicted from the others, against those others' mean.

    Anyone in an arm that no other trial has is passed over.

    Raises
    ------
    NotEstimable
        If there are too few trials, or they share no arm.
    """
    trials = np.unique(people.trial)
    if len(trials) < FEWEST_TRIALS:
        raise NotEstimable(f"fewer than {FEWEST_TRIALS} trials have both costs and QALYs")
    errors = np.zeros(2)
    for trial in trials:
        others = people.trial != trial
        held = ~others & np.isin(people.arm, people.arm[others])
        predicted = CostModel(y[others], people[others]).predict(people[held])
        errors += np.sum((y[held] - predicted) ** 2), np.sum((y[held] - y[others].mean()) ** 2)
    if not errors[1]:
        raise NotEstimable("the trials with costs have no arm in common")
    return float(1 - errors[0] / errors[1])
