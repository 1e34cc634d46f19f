"""The part of a plan that holds its sample size calculations."""

from dataclasses import fields
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from sapreport.plan.fields import Many, Options, Text
from sapreport.plan.sections import Alpha, Confidence
from sapreport.sizing.design import Design, ImpossibleDesign
from sapreport.sizing.formulae import solve

if TYPE_CHECKING:
    from sapreport.plan.checker import Checker
    from sapreport.plan.schema import Plan

SECTION = "sample_size"
Count = Annotated[int, Field(gt=1)]


class Stated(Options):
    """The figures that the SAP gives, to compare with those recomputed."""

    n_analysed: Count | None = None
    """The number to analyse in an arm."""
    n_per_arm: Count | None = None
    """The number to recruit to an arm."""
    n_total: Count | None = None
    """The number to recruit in all."""
    power: Annotated[float, Field(gt=0, lt=1)] | None = None
    """The power, as a proportion."""
    difference: Annotated[float, Field(gt=0)] | None = None
    """The detectable difference."""


class Observed(Options):
    """Where in this trial's data to find the SD, correlation and loss that are not given."""

    outcome: Text
    """A continuous outcome."""
    visit: str | None = None
    """A follow-up visit. The default is the outcome's last."""
    confidence: Confidence = 80
    """The level, in per cent, of the SD's one-sided upper limit."""

    def visit_in(self, plan: "Plan") -> str:
        """The visit meant."""
        return self.visit or plan.measures[self.outcome].visits[-1]


class Calculation(Options):
    """A sample size calculation. With `n`, it finds the power or the detectable difference."""

    label: str | None = None
    """What reports call it. The default is made from its name."""
    method: Literal["post", "change", "ancova"]
    """Follow-up means, changes from baseline, or follow-up adjusted for baseline."""
    difference: Many[float] = ()
    """The difference to detect, or several."""
    sd: float | None = None
    """The outcome's standard deviation at any one visit."""
    correlation: float | None = None
    """The correlation between baseline and follow-up."""
    power: float | None = None
    """The power wanted, as a proportion. The default is 0.8."""
    alpha: Alpha | None = None
    """The two-sided significance level, in place of the plan's."""
    loss: float | None = None
    """The proportion lost to follow-up. The default is none."""
    n: int | None = None
    """The number recruited to each arm, or to control if allocation is unequal."""
    ratio: float | None = None
    """The number in an intervention arm for each in control. The default is the plan's."""
    arms: int | None = None
    """The number of arms, for the total. The default is the plan's."""
    follow_ups: int = 1
    """The number of follow-ups that are averaged."""
    follow_up_correlation: float | None = None
    """The correlation between follow-ups, if it is not `correlation`."""
    outcomes: int = 1
    """The number of primary outcomes, which share `alpha` equally."""
    icc: float | None = None
    """The intraclass correlation."""
    cluster_size: float | None = None
    """The mean number analysed in a cluster."""
    clusters: int | None = None
    """The number of clusters in a clustered arm, in place of their size."""
    clustered: Literal["one", "both"] = "both"
    """Whether both arms are clustered, or only intervention."""
    distribution: Literal["normal", "t"] = "normal"
    """The basis of the test."""
    stated: Stated = Stated()
    """The SAP's own answers."""
    observed: Observed | None = None
    """Take the SD, correlation and loss from this trial's data, to size another trial."""

    @property
    def differences(self) -> dict[str, float | None]:
        """Each difference, by the `level` of its results: blank unless there are several."""
        if len(self.difference) > 1:
            return {f"{each:.10g}": each for each in self.difference}
        return {"": self.difference[0] if self.difference else None}

    @property
    def estimated(self) -> tuple[str, ...]:
        """The assumptions that come from the data."""
        wanted = ("sd", "loss") if self.method == "post" else ("sd", "correlation", "loss")
        return tuple(name for name in wanted if self.observed and getattr(self, name) is None)

    def design(self, plan: "Plan", difference: float | None = None) -> Design:
        """Its assumptions, with stand-ins for those that are `estimated`."""
        shares = plan.arms.ratio or (1,)
        defaults: dict[str, Any] = {
            "sd": 1,
            "correlation": 0 if "correlation" in self.estimated else None,
            "alpha": plan.conventions.alpha,
            "ratio": shares[0] / shares[-1],
            "arms": max(2, len(plan.arms.levels)),
        }
        own = {each.name: getattr(self, each.name) for each in fields(Design)}
        own["difference"] = difference
        return Design(**(defaults | {key: each for key, each in own.items() if each is not None}))


def check_sample_size(check: "Checker") -> None:
    """Check that each calculation can be done."""
    plan = check.plan
    if plan.sample_size and SECTION in plan.analyses:
        check.fail(f"an analysis is also called '{SECTION}'. Give it another name.")
    for name, calculation in plan.sample_size.items():
        here = check.at(name)
        _check_options(here, calculation)
        if calculation.observed:
            _check_observed(here.at("observed"), calculation, calculation.observed)
        for difference in calculation.differences.values():
            if here.is_clean:
                _check_design(here, calculation, calculation.design(plan, difference))


def _check_options(check: "Checker", calculation: Calculation) -> None:
    if calculation.sd is None and not calculation.observed:
        check.fail("'sd' is required, unless `observed` says where to find it. Add one of them.")
    if len(set(calculation.difference)) < len(calculation.difference):
        check.at("difference").fail("a difference is listed twice. Remove one.")
    if calculation.ratio is None and len(set((check.plan.arms.ratio or ())[:-1])) > 1:
        check.fail("the plan's intervention arms differ in size. Give `ratio` and `arms` here.")
    stated = [name for name, value in calculation.stated if value is not None]
    if stated and (calculation.observed or len(calculation.difference) > 1):
        check.at("stated").fail("this is for one difference, and not for `observed`. Remove it.")


def _check_observed(check: "Checker", calculation: Calculation, observed: Observed) -> None:
    plan, here = check.plan, check.at("outcome")
    if not here.one_of(observed.outcome, plan.outcomes, "an outcome"):
        return
    if not (measure := here.measure(observed.outcome, "continuous")):
        return
    follow_ups = [visit for visit in measure.visits if visit != plan.baseline]
    if not follow_ups:
        here.fail(f"'{measure.name}' is measured at no follow-up visit.")
    check.at("visit").one_of(observed.visit, follow_ups, "a follow-up visit of that outcome")
    if "correlation" in calculation.estimated and plan.baseline not in measure.visits:
        here.fail(f"'{measure.name}' has no baseline. Give `correlation`, or use `method: post`.")
    if not calculation.estimated:
        check.fail("nothing is left to take from the data. Remove this, or `sd`.")


def _check_design(check: "Checker", calculation: Calculation, design: Design) -> None:
    for option, message in design.mistakes():
        check.at(option).fail(message)
    if check.is_clean and not {"sd", "correlation"} & set(calculation.estimated):
        try:
            solve(design)
        except ImpossibleDesign as error:
            check.fail(str(error))
