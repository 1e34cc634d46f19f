"""The complier average causal effect, when the control arm has no access to the intervention.

`latent` fits the latent-class model by maximising its `likelihood`. `instrumental` is two-stage
least squares. Both take a `trial`.
"""

from sapreport.stats.compliance.instrumental import TwoStageFit, fit_two_stage
from sapreport.stats.compliance.latent import LatentClassFit, fit_latent_class
from sapreport.stats.compliance.trial import ComplianceData

__all__ = ["ComplianceData", "LatentClassFit", "TwoStageFit", "fit_latent_class", "fit_two_stage"]
