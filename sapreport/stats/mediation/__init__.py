"""A path model with one mediator, by full-information maximum likelihood.

`sample` reduces the data to sums for each pattern of missing values, `likelihood` maximises a
batch of such samples at once, and `fit` turns the maxima into paths and bootstrap draws.
"""

from sapreport.stats.mediation.fit import PATHS, MediationFit, fit_mediation

__all__ = ["PATHS", "MediationFit", "fit_mediation"]
