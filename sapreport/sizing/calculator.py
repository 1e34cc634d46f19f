"""The sample size calculator, as Python programs and the command use it."""

from collections.abc import Callable
from dataclasses import dataclass

from sapreport.errors import InputError, Problem
from sapreport.sizing.design import Design
from sapreport.sizing.formulae import solve
from sapreport.sizing.paragraph import paragraph


@dataclass(frozen=True)
class SampleSize:
    """The answer to a sample size calculation.

    Attributes
    ----------
    n_exact, n_per_arm
        The number to recruit to each arm, allowing for loss, before and after rounding up. With
        unequal allocation they are for the control arm.
    n_intervention, n_total
        The number to recruit to the intervention arm, and in all.
    n_analysed_exact, n_analysed
        How many of `n_exact` are left after loss, before and after rounding.
    power, difference
        As given, or as found.
    paragraph
        The calculation in words, for a protocol.
    """

    n_exact: float
    n_per_arm: int
    n_intervention: int
    n_total: int
    n_analysed_exact: float
    n_analysed: int
    power: float
    difference: float
    paragraph: str


def sample_size(
    method: str,
    *,
    sd: float,
    difference: float | None = None,
    correlation: float | None = None,
    power: float | None = None,
    alpha: float = 0.05,
    loss: float = 0,
    n: int | None = None,
    ratio: float = 1,
    arms: int = 2,
    follow_ups: int = 1,
    follow_up_correlation: float | None = None,
    outcomes: int = 1,
    icc: float | None = None,
    cluster_size: float | None = None,
    clusters: int | None = None,
    clustered: str = "both",
    distribution: str = "normal",
) -> SampleSize:
    """The size of a trial with a continuous outcome or, given `n`, its power or difference.

    By default it uses the normal formulae of Walters and others (Trials 2019;20:566). With
    ``"post"`` and ``distribution="t"`` it matches ``power.t.test`` in R.

    Parameters
    ----------
    method
        ``"post"`` compares follow-up means, ``"change"`` compares changes from baseline, and
        ``"ancova"`` adjusts for baseline.
    sd, difference
        The outcome's standard deviation at any one visit, and the difference to detect.
    correlation
        Between baseline and follow-up.
    power, alpha, loss
        Proportions. `power` is 0.8 unless it is given or is to be found; `alpha` is two-sided.
    n
        The number recruited to each arm, or to control if allocation is unequal.
    ratio, arms
        The number in an intervention arm for each in control, and the number of arms.
    follow_ups, follow_up_correlation
        How many follow-ups are averaged, and their correlation if it is not `correlation`.
    outcomes
        The number of primary outcomes, which share `alpha` equally.
    icc, cluster_size, clusters, clustered
        The intraclass correlation; either the mean number analysed in a cluster or the number of
        clusters in an arm; and whether ``"both"`` arms are clustered or ``"one"``, intervention.
    distribution
        ``"normal"`` or ``"t"``.

    Raises
    ------
    SapreportError
        If the assumptions are impossible, or no size can reach the power.
    """
    return calculate(Design(**locals()))


def calculate(design: Design, spell: Callable[[str], str] = str) -> SampleSize:
    """Solve a design. `spell` writes an option's name as the user would."""
    if mistakes := design.mistakes():
        raise InputError(Problem(spell(name), message) for name, message in mistakes)
    found = solve(design)
    return SampleSize(
        n_exact=float(found.n_exact),
        n_per_arm=found.n_per_arm,
        n_intervention=found.n_intervention,
        n_total=found.n_total,
        n_analysed_exact=float(found.n_analysed_exact),
        n_analysed=found.n_analysed,
        power=found.power,
        difference=found.difference,
        paragraph=paragraph(found),
    )
