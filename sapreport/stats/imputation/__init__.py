"""Multiple imputation by chained equations, and the pooling of its results."""

from sapreport.stats.imputation.chains import Variable, impute
from sapreport.stats.imputation.pooling import Pooled, monte_carlo_errors, pool

__all__ = ["Pooled", "Variable", "impute", "monte_carlo_errors", "pool"]
