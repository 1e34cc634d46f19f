"""Draws from the posterior predictive distribution of a linear model, for many chains at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from sapreport.stats.inference import NotEstimable
from sapreport.stats.mixed.estimability import Floats

Streams = Sequence[np.random.Generator]
Bounds = tuple[float, float]
UNBOUNDED = (-np.inf, np.inf)

_NEGLIGIBLE = 1e-10
# Equally likely ratios of the cluster variance to the residual variance, under a half-Cauchy
# prior on the ratio of the standard deviations.
_RATIOS = np.tan((np.arange(400) + 0.5) / 400 * np.pi / 2) ** 2


class LinearDraws:
    """Bayesian linear regression with a flat prior, as ``mice.impute.norm`` in R.

    Parameters
    ----------
    y
        Shape (n,), with NaN for the values to draw.
    fixed
        Shape (n, p): the predictors that are the same in every chain, without an intercept.
        They may be constant or collinear.
    cluster
        Shape (n,): integers that give each cluster a random intercept, or -1 for no cluster.
    bounds
        The limits at which the normal distribution of each draw is truncated.
    """

    def __init__(
        self,
        y: Floats,
        fixed: Floats,
        cluster: NDArray[np.intp] | None = None,
        bounds: Bounds = UNBOUNDED,
    ) -> None:
        missing = np.isnan(y)
        self._seen = int((~missing).sum())
        self._order = np.argsort(missing, kind="stable")  # the observed rows come first
        self._centre = float(y[~missing].mean())
        self._y = y[~missing, None] - self._centre
        self._bounds = bounds
        intercept = np.full((len(y), 1), self._seen**-0.5)
        basis, rank = self._whitened(self._standardised(fixed[self._order]))
        self._basis, self._rank = np.hstack([intercept, basis]), 1 + rank
        self._members = np.empty((len(y), 0))
        if cluster is not None:
            self._members = 1.0 * (cluster[self._order, None] == np.unique(cluster[cluster >= 0]))

    def draw(self, varying: Floats, streams: Streams) -> Floats:
        """New values, shape (chains, missing), given further predictors, shape (chains, n, k).

        Raises
        ------
        NotEstimable
            If the observed values leave no residual degrees of freedom.
        """
        seen = self._seen
        design, rank = self._design(varying)
        df = seen - rank
        if df.min() < 1:
            raise NotEstimable("there are too few observed values")
        across = design[:, :seen].swapaxes(1, 2)
        residuals = self._y - design[:, :seen] @ (across @ self._y)
        if self._members.size:
            sigma, shared = self._cluster_effects(across, residuals, df, streams)
        else:
            sigma = _sigma(np.sum(residuals**2, axis=(1, 2)), df, streams)
            shared = np.zeros((*design.shape[:2], 1))
        coefficients = across @ (self._y - shared[:, :seen])
        coefficients += (sigma * _normals(streams, design.shape[2]))[..., None]
        means = (design[:, seen:] @ coefficients + shared[:, seen:])[..., 0] + self._centre
        if self._bounds == UNBOUNDED:
            return np.asarray(means + sigma * _normals(streams, means.shape[1]))
        shares = np.array([stream.random(means.shape[1]) for stream in streams])
        return truncated_normal(means, sigma, self._bounds, shares)

    def _design(self, varying: Floats) -> tuple[Floats, NDArray[np.intp]]:
        """Each chain's predictors, made orthonormal over the observed rows, and their rank."""
        own = self._standardised(varying[:, self._order])
        own -= self._basis @ (self._basis[: self._seen].T @ own[:, : self._seen])
        own, rank = self._whitened(own)
        common = np.broadcast_to(self._basis, (len(own), *self._basis.shape))
        return np.concatenate([common, own], axis=2), self._rank + rank

    def _standardised(self, columns: Floats) -> Floats:
        """Columns with mean 0 and length 1 over the observed rows. A constant one becomes 0."""
        centre = columns[..., : self._seen, :].mean(axis=-2, keepdims=True)
        centred = columns - centre
        length = np.linalg.norm(centred[..., : self._seen, :], axis=-2, keepdims=True)
        varies = length > 1e-12 * np.abs(centre) * self._seen**0.5
        return np.asarray(centred / np.where(varies, length, np.inf))

    def _whitened(self, columns: Floats) -> tuple[Floats, NDArray[np.intp]]:
        """Columns times the symmetric inverse root of their cross-products, and their rank."""
        observed = columns[..., : self._seen, :]
        sizes, axes = np.linalg.eigh(observed.swapaxes(-1, -2) @ observed)
        kept = sizes > _NEGLIGIBLE
        root = axes / np.sqrt(np.where(kept, sizes, np.inf))[..., None, :] @ axes.swapaxes(-1, -2)
        return columns @ root, kept.sum(axis=-1)

    def _cluster_effects(
        self, across: Floats, residuals: Floats, df: NDArray[np.intp], streams: Streams
    ) -> tuple[Floats, Floats]:
        """Draw the residual SD, shape (chains, 1), and each row's cluster effect.

        With the coefficients integrated out, the posterior of the variance ratio is its prior
        times the restricted likelihood. The ratio, the SD and the effects are each drawn given
        those before, so the draw is exact and owes nothing to the last cycle's.
        """
        members = self._members[: self._seen]
        explained = across @ members
        sizes, axes = np.linalg.eigh(members.T @ members - explained.swapaxes(1, 2) @ explained)
        sizes = np.maximum(sizes, 0)
        scores = (axes.swapaxes(1, 2) @ (members.T @ residuals))[..., 0]
        inflation = 1 + _RATIOS[:, None] * sizes[:, None]
        shrinkage = _RATIOS[:, None] / inflation
        squares = np.sum(residuals**2, axis=1) - (shrinkage @ scores[..., None] ** 2)[..., 0]
        squares = np.maximum(squares, np.finfo(float).tiny)
        loglik = -(np.log(inflation).sum(axis=2) + df[:, None] * np.log(squares)) / 2
        shares = np.array([stream.random() for stream in streams])
        drawn = np.arange(len(streams)), choose(special.softmax(loglik, axis=1), shares)
        sigma, variance = _sigma(squares[drawn], df, streams), shrinkage[drawn]
        noise = (_normals(streams, sizes.shape[1])[:, None] @ axes)[:, 0]
        effects = axes @ (variance * scores + sigma * np.sqrt(variance) * noise)[..., None]
        return sigma, self._members @ effects


def choose(probabilities: Floats, shares: Floats) -> NDArray[np.intp]:
    """For each row of probabilities, the category in which a uniform random share falls."""
    return np.asarray((probabilities.cumsum(axis=1)[:, :-1] < shares[:, None]).sum(axis=1))


def truncated_normal(mean: Floats, sd: Floats, bounds: Bounds, shares: Floats) -> Floats:
    """Quantiles of a normal distribution within bounds, however far the mean lies outside them."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        low, high = ((bound - mean) / sd for bound in bounds)
        side = np.where(low > 0, -1.0, 1.0)  # only the lower tail keeps its precision
        logs = np.logaddexp(
            special.log_ndtr(side * low) + np.log1p(-shares),
            special.log_ndtr(side * high) + np.log(shares),
        )
        values = mean + side * sd * special.ndtri_exp(logs)
    return np.asarray(np.clip(np.where(np.isfinite(values), values, mean), *bounds))


def _sigma(squares: Floats, df: NDArray[np.intp], streams: Streams) -> Floats:
    draws = [stream.chisquare(each) for stream, each in zip(streams, df, strict=True)]
    return np.asarray(np.sqrt(squares / draws)[:, None])


def _normals(streams: Streams, size: int) -> Floats:
    return np.array([stream.standard_normal(size) for stream in streams])
