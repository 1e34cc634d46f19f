"""How strongly a candidate for an imputation model is related to an outcome."""

import numpy as np

from sapreport.stats.imputation.chains import Variable
from sapreport.stats.mixed.estimability import Floats, is_constant


def correlation(candidate: Variable, y: Floats) -> float:
    """The size of a correlation among those who have both values, or NaN if either is constant.

    It is Pearson's for a continuous candidate. For a categorical one it is the correlation
    ratio, the root of R² from ``lm(y ~ factor(candidate))``, which is Pearson's for two levels.
    """
    both = ~candidate.missing & ~np.isnan(y)
    x, y = candidate.values[both], y[both]
    if len(y) < 3 or is_constant(x) or is_constant(y):
        return np.nan
    if candidate.scale == "continuous":
        return abs(float(np.corrcoef(x, y)[0, 1]))
    codes = np.unique(x, return_inverse=True)[1]
    means = np.bincount(codes, y) / np.bincount(codes)
    return float(means[codes].std() / y.std())
