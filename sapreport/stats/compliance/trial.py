"""The two arms that a complier average causal effect compares."""

from dataclasses import dataclass

import numpy as np

from sapreport.stats.inference import NotEstimable
from sapreport.stats.mixed.estimability import Flags, Floats, Integers, is_constant, project


@dataclass(frozen=True, eq=False)
class ComplianceData:
    """A row for each participant.

    Attributes
    ----------
    y
        The outcome, with NaN for missing.
    offered
        Who is in the intervention arm.
    received
        Who is in the intervention arm and complied.
    covariates
        Shape (n, p), complete, with no intercept. Columns may be constant or collinear.
    cluster
        Each participant's cluster, counted from 0, or -1 for none. It is read only in the
        intervention arm, where someone with none is a cluster alone.
    """

    y: Floats
    offered: Flags
    received: Flags
    covariates: Floats
    cluster: Integers | None = None

    @property
    def seen(self) -> Flags:
        """Who has the outcome."""
        return ~np.isnan(self.y)

    @property
    def n_clusters(self) -> int:
        """The clusters in which somebody has the outcome, not counting those who have none."""
        if self.cluster is None:
            return 0
        return len(np.unique(self.cluster[self.offered & self.seen & (self.cluster >= 0)]))

    def groups(self) -> Integers:
        """A number for each cluster and for each participant who is in none."""
        alone = -1 - np.arange(len(self.y))
        if self.cluster is None:
            return alone
        return np.where(self.offered & (self.cluster >= 0), self.cluster, alone)

    def check(self) -> None:
        """Raise `NotEstimable` unless randomisation identifies an effect among compliers."""
        seen = self.seen
        if not (self.received & seen).any():
            raise NotEstimable(
                "nobody who complied has the outcome" if self.received.any() else "nobody complied"
            )
        if self.offered[seen].all():
            raise NotEstimable("nobody in the control arm has the outcome")
        if is_constant(self.y[seen]):
            raise NotEstimable("the outcome does not vary")
        design = np.column_stack([np.ones(len(seen)), self.offered, self.covariates])[seen]
        project(self.y[seen], design).space.coordinates(np.eye(design.shape[1])[1])
