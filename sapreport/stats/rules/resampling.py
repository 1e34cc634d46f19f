"""Residuals within trial and treatment, their permutations, and the P values that come of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from sapreport import parallel
from sapreport.stats.mixed.estimability import Flags, Floats, Integers

BLOCK = 50
"""The permutations that are drawn from one stream, and searched together."""
NEGLIGIBLE = 1e-9

Streams = Callable[[str], np.random.Generator]
Statistics = Callable[[Integers, Floats], list[Floats]]
"""Each search's statistic in a block of permuted treatments and residuals."""


@dataclass(frozen=True, eq=False)
class Design:
    """Each person's trial and treatment, numbered from 0, and covariates with no intercept."""

    trial: Integers
    arm: Integers
    covariates: Floats

    @cached_property
    def trials(self) -> int:
        return int(self.trial.max()) + 1

    @cached_property
    def cells(self) -> int:
        return self.trials * (int(self.arm.max()) + 1)

    def cell(self, arm: Integers) -> Integers:
        """A number for each treatment in each trial."""
        return arm * self.trials + self.trial

    def means(self, values: Floats, arm: Integers) -> Floats:
        """Each cell's mean, or 0 if it is empty."""
        cell = self.cell(arm)
        counts = np.bincount(cell, minlength=self.cells)
        return np.bincount(cell, values, self.cells) / np.maximum(counts, 1)

    def centred(self, values: Floats, arm: Integers) -> Floats:
        """Values less the means of their cells."""
        return values - self.means(values, arm)[self.cell(arm)]

    @cached_property
    def _scaled(self) -> tuple[Floats, Floats]:
        """The covariates that vary within cells, in like units: as they are, and centred."""
        columns = (self.covariates - self.covariates[0]).T
        columns = columns[columns.any(axis=1)]
        columns = columns / np.abs(columns).max(axis=1, keepdims=True)
        within = np.array([self.centred(each, self.arm) for each in columns]).reshape(columns.shape)
        varies = np.abs(within).max(axis=1) > NEGLIGIBLE
        return columns[varies].T, within[varies].T

    def adjusted(self, y: Floats) -> Floats:
        """Outcomes less what the covariates explain within cells, give or take a constant."""
        columns, within = self._scaled
        slopes = np.linalg.lstsq(within, self.centred(y - y[0], self.arm), rcond=NEGLIGIBLE)[0]
        return np.asarray(y - y[0] - columns @ slopes)

    def permuted(
        self, statistics: Statistics, residuals: Floats, count: int, streams: Streams
    ) -> Floats:
        """The `statistics` of `count` permutations, with a row for each search."""
        blocks = [
            (min(BLOCK, count - start), streams(f"permutations from {start}"))
            for start in range(0, count, BLOCK)
        ]
        return np.hstack([*parallel.spread(partial(self._block, statistics, residuals), blocks)])

    def _block(
        self, statistics: Statistics, residuals: Floats, block: tuple[int, np.random.Generator]
    ) -> Floats:
        return np.array(statistics(*self.shuffled(residuals, *block)))

    def shuffled(
        self, residuals: Floats, count: int, random: np.random.Generator
    ) -> tuple[Integers, Floats]:
        """Treatments shuffled within trials `count` times, with the residuals that go with them.

        People keep their covariates and their residual, which is rescaled from the SD of their
        own cell to that of their new one. So a spread that depends on either is kept.
        """
        spread = np.sqrt(self.means(residuals**2, self.arm))
        own = spread[self.cell(self.arm)]
        standard = np.divide(residuals, own, out=np.zeros(len(own)), where=own > 0)
        members = [np.flatnonzero(self.trial == trial) for trial in range(self.trials)]
        arm = np.tile(self.arm, (count, 1))
        for rows in members:
            arm[:, rows] = random.permuted(arm[:, rows], axis=1)
        values = standard * spread[self.cell(arm)]
        return arm, np.array([self.centred(*each) for each in zip(values, arm, strict=True)])

    def training(self, folds: int, streams: Streams) -> Flags:
        """Who is in each fold's training set. Folds are balanced by trial and treatment."""
        order = np.lexsort((streams("folds").random(len(self.arm)), self.cell(self.arm)))
        return np.asarray(np.argsort(order) % folds != np.arange(folds)[:, None])


def p_values(observed: Floats, permuted: Floats) -> tuple[Floats, Floats]:
    """Each search's own P value, and that adjusted for all by Westfall and Young's least P.

    `permuted` is searches by permutations. The data count as one more, and ties count against.
    """
    every = np.column_stack([observed, permuted])
    lowered = every - NEGLIGIBLE * np.abs(np.nan_to_num(every, neginf=0))
    below = [np.searchsorted(np.sort(row), at) for row, at in zip(every, lowered, strict=True)]
    as_large = every.shape[1] - np.array(below)
    adjusted = (as_large.min(axis=0) <= as_large[:, :1]).mean(axis=1)
    return as_large[:, 0] / every.shape[1], adjusted
