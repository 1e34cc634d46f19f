"""Size, power and detectable difference, for a comparison of two means.

The variances are those of Frison and Pocock (Stat Med 1992;11:1685-704) with one baseline. Power
counts only results in the direction of the difference, as in R's ``power.t.test``.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import NormalDist

from sapreport.sizing.design import MOST_PARTICIPANTS, Design, ImpossibleDesign

_NORMAL = NormalDist()
_SAME_UNITS = "Check that the difference and the SD are in the same units."
_HUGE_SHIFT = 1000  # standard errors, beyond which the noncentral t takes long to compute


@dataclass(frozen=True)
class Solution:
    """A design with its unknown found. Sizes are of the control arm unless they say otherwise."""

    design: Design
    difference: float
    power: float
    n_exact: float

    @property
    def n_per_arm(self) -> int:
        """The number to recruit."""
        return round_up(self.n_exact)

    @property
    def n_intervention(self) -> int:
        """The number to recruit to an intervention arm, which keeps the allocation ratio."""
        return round_up(self.design.ratio * self.n_per_arm)

    @property
    def n_total(self) -> int:
        """The number to recruit in all."""
        return self.n_per_arm + int(self.design.arms - 1) * self.n_intervention

    @property
    def n_analysed_exact(self) -> float:
        """The number left to analyse, before rounding."""
        return self.n_exact * (1 - self.design.loss)

    @property
    def n_analysed(self) -> int:
        """The number needed, rounded up, or the number left of a given size, rounded down."""
        exact = self.n_analysed_exact
        return round_up(exact) if self.design.n is None else -round_up(-exact)


def round_up(value: float) -> int:
    """The next whole number, but never because of an error in the last digits."""
    return math.ceil(float(f"{value:.11g}"))


def solve(design: Design) -> Solution:
    """Find a design's unknown. It must have no `mistakes`; it may still be `ImpossibleDesign`."""
    kept, difference, power = 1 - design.loss, design.difference, design.target
    analysed = _size(design) if design.n is None else design.n * kept
    _refuse_too_few(design, analysed)
    if difference is None:
        difference = design.sd * _least(lambda each: _power(design, analysed, each) >= power)
    elif design.n is not None:
        power = _power(design, analysed, abs(difference) / design.sd)
    return Solution(design, difference, power, design.n or analysed / kept)


def at_size(solution: Solution, n: int) -> Solution:
    """The power of the same design with another number recruited."""
    return solve(replace(solution.design, n=n, difference=solution.difference, power=None))


def variance_factor(design: Design) -> float:
    """The variance of what is analysed for each participant, as a multiple of the outcome's."""
    correlation = design.correlation or 0
    saved = {"post": 0, "change": 2 * correlation - 1, "ancova": correlation**2}
    return design.variance_of_mean - saved[design.method]


def cluster_size(design: Design, analysed: float) -> float:
    """The mean number analysed in a cluster, in a clustered arm with this many."""
    return max(1, analysed / design.clusters) if design.clusters else design.cluster_size or 1


def design_effect(design: Design, analysed: float) -> float:
    """What clustering multiplies the variance by, in a clustered arm with this many."""
    return 1 + (cluster_size(design, analysed) - 1) * (design.icc or 0)


def _arms(design: Design, analysed: float) -> list[tuple[float, float]]:
    """For intervention, then control: the variance of its mean, and its independent units."""
    arms = []
    for n, clustered in ((design.ratio * analysed, True), (analysed, design.clustered == "both")):
        effect, size = (design_effect(design, n), cluster_size(design, n)) if clustered else (1, 1)
        arms.append((variance_factor(design) * effect / n, n / size))
    return arms


def degrees_of_freedom(design: Design, analysed: float) -> float:
    """Those of the t test: from clusters if there are any, and Satterthwaite's if in one arm."""
    arms = _arms(design, analysed)
    if design.clustered == "both":
        covariates = design.method == "ancova" and design.icc is None
        return sum(units for _, units in arms) - 2 - covariates
    if any(units <= 1 for _, units in arms):
        return 0
    total = sum(variance for variance, _ in arms)
    return 1 / sum((variance / total) ** 2 / (units - 1) for variance, units in arms)


def _power(design: Design, analysed: float, effect_size: float) -> float:
    shift = effect_size / math.sqrt(sum(variance for variance, _ in _arms(design, analysed)))
    if design.distribution == "normal":
        return _NORMAL.cdf(shift + _NORMAL.inv_cdf(design.level / 2))
    from scipy import special

    if (df := degrees_of_freedom(design, analysed)) < 1:
        return 0
    critical = -float(special.stdtrit(df, design.level / 2))
    missed = float(special.nctdtr(df, shift, critical)) if shift < _HUGE_SHIFT else math.nan
    if math.isnan(missed):  # far into a tail, where only the error of the SD matters
        return float(special.chdtr(df, df * (shift / critical) ** 2))
    return 1 - missed


def _size(design: Design) -> float:
    assert design.difference is not None
    effect_size = abs(design.difference) / design.sd
    most = _power(design, MOST_PARTICIPANTS, effect_size)
    if most >= design.target:
        return _least(lambda analysed: _power(design, analysed, effect_size) >= design.target)
    if design.clusters and design.icc:
        raise ImpossibleDesign(
            f"no number of participants gives {100 * design.target:g}% power with "
            f"{design.clusters} clusters: however large they are, the power stays below "
            f"{round_up(1000 * most) / 10:g}%",
            "Use more clusters.",
        )
    raise ImpossibleDesign(
        f"an arm would need more than {MOST_PARTICIPANTS:,.0f} participants",
        _SAME_UNITS,
    )


def _refuse_too_few(design: Design, analysed: float) -> None:
    smallest = analysed * (min(design.ratio, 1) if design.clustered == "both" else design.ratio)
    if design.cluster_size and smallest / design.cluster_size <= 1:
        raise ImpossibleDesign(
            f"an arm of {smallest:.3g} would fit in one cluster of {design.cluster_size:g}",
            "Use smaller clusters, or give their number.",
        )
    if design.clusters and round_up(smallest) < design.clusters:
        raise ImpossibleDesign(
            f"an arm of {smallest:.3g} cannot fill {design.clusters} clusters",
            "Use fewer clusters.",
        )
    if design.distribution == "t" and degrees_of_freedom(design, analysed) < 1:
        raise ImpossibleDesign("too few are analysed for a t test", "Recruit more.")
    if analysed * min(design.ratio, 1) <= 1:
        remedy = _SAME_UNITS if design.n is None else "Recruit more."
        raise ImpossibleDesign("an arm would have no more than one participant to analyse", remedy)


def _least(is_enough: Callable[[float], bool]) -> float:
    """The least positive number that is enough, by bisection of its logarithm."""
    low, high = 1e-12, 1e12
    for _ in range(80):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high
