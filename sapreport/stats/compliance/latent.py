"""The latent-class model of compliance, by maximum likelihood.

Class is observed in the intervention arm, so that arm is a logistic model times a linear mixed
model. Only the control arm, which has no clusters, is a mixture, and no quadrature is needed.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from sapreport.stats.compliance.likelihood import FLAT, Likelihood, maximise
from sapreport.stats.compliance.trial import ComplianceData
from sapreport.stats.inference import Estimate, NotConverged, NotEstimable
from sapreport.stats.mixed import causes
from sapreport.stats.mixed.estimability import Flags, Floats, Integers, column_space, project

# In units in which one participant carries information of about 1.
_SEPARATED = 1e-5
_UNDETERMINED = 1e3
_NO_VARIANCE = 1e-10


@dataclass(frozen=True)
class LatentClassFit:
    """A latent-class model at its maximum likelihood.

    Attributes
    ----------
    effect
        The effect in compliers, with a standard error from the observed information. Inference is
        normal, or with clusters t on one degree of freedom fewer than there are clusters.
    complier_share
        The mean fitted probability of complying, among those who add to the likelihood.
    separated
        Whether the maximum is a limit at which some of those probabilities are 0 or 1.
    """

    effect: Estimate
    loglik: float
    residual_variance: float
    cluster_variance: float
    complier_share: float
    separated: bool


def fit_latent_class(
    data: ComplianceData, predictors: Floats, slopes_by_class: bool = False
) -> LatentClassFit:
    """Fit a normal outcome with an intercept for each class and an effect in compliers only.

    Someone in the intervention arm who has no outcome still informs the model of the class. If
    everyone in that arm complied there is one class, and the effect is that of the offer.

    Parameters
    ----------
    predictors
        Shape (n, q), complete, with no intercept: the terms in the logit of complying.
    slopes_by_class
        Whether each class has its own coefficients for the covariates.

    Raises
    ------
    EstimationError
        If the data do not identify the effect, or no start reaches a maximum.
    """
    _check(data)
    likelihood, unit, (constant, weights) = _prepare(data, predictors, slopes_by_class)
    maxima = [maximise(likelihood, start) for start in _starts(likelihood)]
    best = max((each for each in maxima if each is not None), key=likelihood.value, default=None)
    if best is None:
        raise NotConverged("the search found no maximum of the likelihood")
    information, split = likelihood.derivatives(best)[1], likelihood.n_outcome
    curvatures, axes = np.linalg.eigh(information)
    se = math.sqrt((weights @ axes[: len(weights)]) ** 2 @ (1 / np.maximum(curvatures, FLAT)))
    if se > _UNDETERMINED:
        raise NotEstimable("the effect cannot be separated from other terms in the model")
    within, between = likelihood.variances(best)
    chances = expit(np.vstack([likelihood.known, likelihood.unknown]) @ best[split:])
    return LatentClassFit(
        effect=Estimate(
            float(constant + unit * weights @ best[: len(weights)]),
            unit * se,
            math.inf if data.cluster is None else data.n_clusters - 1.0,
        ),
        loglik=likelihood.loglik(best) - int(data.seen.sum()) * math.log(unit),
        residual_variance=within * unit**2,
        cluster_variance=between * unit**2 * (between > _NO_VARIANCE),
        complier_share=float(chances.mean()) if len(chances) else 1.0,
        separated=bool((np.linalg.eigvalsh(information[split:, split:]) < _SEPARATED).any()),
    )


def _check(data: ComplianceData) -> None:
    data.check()
    refused = data.offered & ~data.received
    if refused.any() and not refused[data.seen].any():  # only normality would tell classes apart
        raise NotEstimable("nobody who failed to comply has the outcome")
    if data.cluster is not None and data.n_clusters < 2:
        raise causes.too_few_clusters()


def _prepare(
    data: ComplianceData, predictors: Floats, slopes_by_class: bool
) -> tuple[Likelihood, float, tuple[float, Floats]]:
    """The likelihood free of units, the outcome's unit, and the effect's constant and weights."""
    has_classes = bool((data.offered & ~data.received).any())
    unknown = data.seen & ~data.offered & has_classes
    known = data.seen & ~unknown
    rows = np.concatenate([np.flatnonzero(who) for who in (known, unknown, unknown)])
    complies = np.concatenate(
        [(data.received | ~data.offered)[known], np.repeat([True, False], unknown.sum())]
    )
    design = _design(data, rows, complies, slopes_by_class)
    fit, sure = project(data.y[rows], design), int(known.sum())
    project(data.y[known], design[:sure])  # an exact fit here would leave the likelihood unbounded
    unit, root = float(np.linalg.norm(fit.residuals) / len(rows) ** 0.5), len(rows) ** 0.5
    columns = np.column_stack([fit.residuals / unit, fit.basis * root])
    loading = np.zeros(len(rows))
    if data.cluster is not None:
        _decorrelate(columns, loading, data.groups()[known], data.offered[known])
    classed = data.offered & has_classes
    terms = _class_terms(predictors, classed | unknown)
    likelihood = Likelihood(
        columns[:, 0],
        columns[:, 1:],
        loading,
        terms[classed],
        data.received[classed],
        terms[unknown],
    )
    effect = np.eye(design.shape[1])[2]
    return likelihood, unit, (fit.coefficients[2], fit.space.coordinates(effect) * root)


def _design(data: ComplianceData, rows: Integers, complies: Flags, slopes_by_class: bool) -> Floats:
    """Each class's intercept, the effect, then the covariates."""
    covariates = [data.covariates[rows]]
    if slopes_by_class:
        covariates = [covariates[0] * who[:, None] for who in (complies, ~complies)]
    return np.column_stack([complies, ~complies, data.received[rows], *covariates]).astype(float)


def _class_terms(predictors: Floats, used: Flags) -> Floats:
    """Uncorrelated columns that span an intercept and the predictors, for those `used`."""
    if not used.any():
        return np.empty((len(used), 0))
    terms = np.column_stack([np.ones(len(used)), predictors])
    return np.asarray(terms @ column_space(terms[used]).transform * used.sum() ** 0.5)


def _decorrelate(columns: Floats, loading: Floats, groups: Integers, clustered: Flags) -> None:
    """Reflect each cluster's rows, in place, so that the first alone holds the cluster's effect."""
    for group in np.unique(groups[clustered]):
        members = np.flatnonzero(groups == group)
        mirror = np.ones(len(members))
        mirror[0] += len(members) ** 0.5
        columns[members] -= np.outer(mirror, mirror @ columns[members]) * 2 / (mirror @ mirror)
        loading[members[0]] = len(members)


def _starts(likelihood: Likelihood) -> Iterator[Floats]:
    """Take the complying controls to be like the rest, or those with high or low outcomes."""
    y, design, terms = likelihood.y, likelihood.design, likelihood.known
    controls = len(likelihood.unknown)
    share = likelihood.complied.mean() if controls else 0.5
    slopes = np.linalg.lstsq(terms, np.full(len(terms), logit(share)))[0] if controls else []
    residuals = sum(np.split(y[len(y) - 2 * controls :], 2))
    ranks = (np.argsort(np.argsort(residuals)) + 0.5) / max(controls, 1)
    guesses = [np.full(controls, share), ranks > 1 - share, ranks < share]
    for guess in guesses if controls else guesses[:1]:
        chance = 0.01 + 0.98 * guess
        roots = np.sqrt(np.concatenate([np.ones(len(y) - 2 * controls), chance, 1 - chance]))
        coefficients = np.linalg.lstsq(design * roots[:, None], y * roots)[0]
        sd = np.linalg.norm((y - design @ coefficients) * roots) / np.linalg.norm(roots)
        for between in ([0.1 * sd], [sd]) if likelihood.loading.any() else ([],):
            yield np.concatenate([coefficients, [np.log(sd)], between, slopes])
