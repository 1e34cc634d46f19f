"""A sample size calculation in words, for a protocol or a report."""

import math
from collections.abc import Iterator

from sapreport.formatting import MINUS, number, percentage
from sapreport.sizing.design import Design
from sapreport.sizing.formulae import (
    Solution,
    cluster_size,
    design_effect,
    round_up,
    variance_factor,
)


def given(value: float) -> str:
    """An assumption as it was typed."""
    return f"{value:.10g}".replace("-", MINUS)


def per_cent(share: float) -> str:
    """An assumed proportion as a percentage."""
    return f"{100 * share:.6g}%"


def places(value: float) -> int:
    """The decimal places that show three significant digits."""
    return max(0, 2 - math.floor(math.log10(abs(value))))


def paragraph(solution: Solution) -> str:
    """The assumptions, the method and the answer."""
    design = solution.design
    spread = f"The standard deviation of the outcome is taken to be {given(design.sd)}"
    if design.method != "post":
        spread += (
            " at baseline and at follow-up, and the correlation between them to be "
            f"{given(design.correlation or 0)}"
        )
    sentences = [f"The calculation is for {analysis(design)}.", f"{spread}."]
    if design.follow_ups > 1:
        between = given(design.between_follow_ups)
        sentences.append(f"Any two follow-ups are taken to have a correlation of {between}.")
    if design.method != "post" or design.follow_ups > 1:
        factor = f"{variance_factor(design):.3g}"
        times = "the same as" if factor == "1" else f"{factor} times"
        sentences.append(f"The variance is then {times} that of a single follow-up alone.")
    return " ".join([*sentences, *_clustering(solution), testing(design), *_answer(solution)])


def analysis(design: Design) -> str:
    """What is compared, to complete "The calculation is for ..."."""
    outcome = "the outcome at follow-up"
    if design.follow_ups > 1:
        outcome = f"the mean outcome over {design.follow_ups} follow-ups"
    return {
        "post": f"a comparison of {outcome}, with no adjustment for baseline",
        "change": f"a comparison of the change from baseline to {outcome}",
        "ancova": f"an analysis of covariance of {outcome}, adjusted for its baseline",
    }[design.method]


def testing(design: Design) -> str:
    """A sentence on the test."""
    basis = "the normal approximation" if design.distribution == "normal" else "the t distribution"
    each = design.level if design.outcomes == 1 else float(f"{design.level:.4g}")
    level = f"two-sided at the {per_cent(each)} level"
    if design.outcomes > 1:
        level = (
            f"of each of {design.outcomes} primary outcomes is {level} "
            f"({per_cent(design.alpha)} overall, by Bonferroni's correction)"
        )
    else:
        level = f"is {level}"
    pairs = " of each comparison of two arms" if design.arms > 2 else ""
    return f"The test {level}, and the power{pairs} is based on {basis}."


def clustered_arms(design: Design) -> str:
    """Where the clusters are."""
    if design.clustered == "both":
        return "each arm"
    return f"{'the' if design.arms == 2 else 'each'} intervention arm"


def _clustering(solution: Solution) -> Iterator[str]:
    design = solution.design
    if design.icc is None:
        return
    analysed = design.ratio * solution.n_analysed_exact
    size, effect = cluster_size(design, analysed), number(design_effect(design, analysed), 2)
    clusters = f"clusters with a mean of {given(size)} analysed"
    if design.clusters:
        clusters = f"{design.clusters} clusters"
        if design.ratio != 1 and design.clustered == "both":
            control = number(design_effect(design, solution.n_analysed_exact), 2)
            effect += f" for intervention and {control} for control"
        else:
            clusters += f" with a mean of {number(size, 1).removesuffix('.0')} analysed"
    yield (
        f"Participants in {clustered_arms(design)} are in {clusters}; an intraclass correlation "
        f"of {given(design.icc)} gives a design effect of {effect}"
        f"{' there' if design.clustered == 'one' else ''}."
    )


def _answer(solution: Solution) -> Iterator[str]:
    design, loss = solution.design, per_cent(solution.design.loss)
    difference, power = given(solution.difference), per_cent(solution.power)
    if design.unknown == "power":
        power = f"{percentage(min(100 * solution.power, 99.999))}%"
    if design.unknown == "difference":
        difference = number(solution.difference, places(solution.difference))
    standardised = given(float(f"{abs(solution.difference) / design.sd:.2g}"))
    unit = f"standard deviation{'s' * (standardised != '1')}"
    aim = f"{power} power to detect a difference of {difference}"
    aim += f" ({standardised} {unit})" if design.sd != 1 else ""
    if design.n is not None:
        lost = f" and {loss} loss to follow-up" if design.loss else ""
        yield f"With {_recruited(solution, exact=False)}{lost}, the trial has {aim}."
        return
    if design.loss:
        arm = "each arm" if design.ratio == 1 else "the control arm"
        yield (
            f"For {aim}, {solution.n_analysed} participants must be analysed in {arm} "
            f"({unrounded(solution.n_analysed_exact)} before rounding up)."
        )
        yield f"Allowing for {loss} loss to follow-up, the trial needs {_recruited(solution)}."
    else:
        yield f"For {aim}, the trial needs {_recruited(solution)}."
    if design.cluster_size:
        first, control = (
            round_up(share * solution.n_analysed_exact / design.cluster_size)
            for share in (design.ratio, 1)
        )
        where = clustered_arms(design)
        if design.clustered == "both" and first != control:
            where = f"{_intervention(design)} and {control} in the control arm"
        yield f"That takes {first} clusters in {where}."


def unrounded(size: float) -> str:
    """A size to two decimal places, or to as many as show why it rounds up as it does."""
    texts = (number(size, decimals) for decimals in range(2, 12))
    return next((each for each in texts if round_up(float(each)) == round_up(size)), given(size))


def short_of(power: float, wanted: float) -> str:
    """A power in per cent to one decimal place, or to as many as show that it falls short."""
    texts = [number(power, decimals) for decimals in range(1, 5)]
    return next((each for each in texts if float(each) < wanted - 1e-9), texts[0])


def _intervention(design: Design) -> str:
    return "the intervention arm" if design.arms == 2 else "each intervention arm"


def _recruited(solution: Solution, exact: bool = True) -> str:
    design, total = solution.design, f"{solution.n_total} in all"
    before = f"{unrounded(solution.n_exact)} before rounding up"
    if design.ratio == 1:
        each = f"{solution.n_per_arm} participants in each arm"
        each = each if design.arms == 2 else each.replace("each arm", f"each of {design.arms} arms")
    else:
        each = (
            f"{solution.n_intervention} participants in {_intervention(design)} and, in the ratio "
            f"{given(design.ratio)}:1, {solution.n_per_arm} in the control arm"
        )
    return f"{each} ({before}), {total}" if exact else f"{each} ({total})"
