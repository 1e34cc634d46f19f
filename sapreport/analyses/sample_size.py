"""The results of a plan's sample size calculations, from its assumptions or from its data."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import nan

import numpy as np

from sapreport.analyses.base import NOBODY, percent
from sapreport.derive.trial import TrialData
from sapreport.plan.operations import is_among
from sapreport.plan.sample_size import SECTION
from sapreport.plan.schema import Plan
from sapreport.results import Key, Result, Results
from sapreport.sizing.design import Design, ImpossibleDesign
from sapreport.sizing.formulae import Solution, at_size, solve

UPPER, STATED = "upper", "stated"
"""The `variable` of results at the upper limit of an observed SD, and at the SAP's stated size."""

SIZES = ("n_exact", "n_per_arm", "n_intervention", "n_total", "n_analysed_exact", "n_analysed")
ANSWERS = (*SIZES, "percent_power", "difference")
ESTIMATES = {"sd": "sd", "correlation": "correlation", "loss": "percent_loss"}
"""The statistic that holds each assumption that the data can give."""

_PERFECT = 1 - 1e-9


def key_of(plan: Plan, name: str, level: str = "", variable: str = "") -> Key:
    """Where a calculation's results are. `level` is the difference, if there are several."""
    observed = plan.sample_size[name].observed
    source = (observed.outcome, observed.visit_in(plan)) if observed else ("", "")
    return Key(SECTION, *source, name, variable, level)


def planned(plan: Plan, name: str) -> dict[str, Solution]:
    """The solution for each difference, of a calculation that needs no data."""
    calculation = plan.sample_size[name]
    return {
        level: solve(calculation.design(plan, difference))
        for level, difference in calculation.differences.items()
    }


def planned_results(plan: Plan) -> Iterator[Result]:
    """The results of the calculations that need no data."""
    for name, calculation in plan.sample_size.items():
        for level, solution in () if calculation.observed else planned(plan, name).items():
            yield from _answers(key_of(plan, name, level), solution)
            if (size := calculation.stated.n_per_arm) and calculation.n is None:
                yield from _at_stated_size(key_of(plan, name, level, STATED), solution, size)


def _answers(key: Key, solution: Solution) -> list[Result]:
    sizes = {name: getattr(solution, name) for name in SIZES}
    power, difference = 100 * solution.power, solution.difference
    return key.results("", **sizes, percent_power=power, difference=difference)


def _at_stated_size(key: Key, solution: Solution, size: int) -> Iterator[Result]:
    """The power that the SAP's size gives, and the most loss that leaves the power wanted."""
    try:
        yield from key.results(percent_power=100 * at_size(solution, size).power)
    except ImpossibleDesign as error:
        yield from key.results(error.cause, percent_power=nan)
    spare = 100 * (1 - solution.n_analysed_exact / size)
    yield from key.results("it is too few with no loss", percent_loss=spare if spare >= 0 else nan)


@dataclass(frozen=True)
class SampleSizes:
    """Every calculation of the plan."""

    def run(self, data: TrialData, analysed: Results) -> Iterator[Result]:
        yield from planned_results(data.plan)
        for name, calculation in data.plan.sample_size.items():
            if calculation.observed:
                yield from _from_data(data, name)


def _from_data(data: TrialData, name: str) -> Iterator[Result]:
    plan, calculation = data.plan, data.plan.sample_size[name]
    seen = Results(_observe(data, name))
    yield from seen
    for variable in ("", UPPER) if "sd" in calculation.estimated else ("",):
        found = {**seen.at(key_of(plan, name)), **seen.at(key_of(plan, name, "", variable))}
        inputs = {option: found[ESTIMATES[option]] for option in calculation.estimated}
        for level, difference in calculation.differences.items():
            key = key_of(plan, name, level, variable)
            answer = _solved(calculation.design(plan, difference), inputs)
            if isinstance(answer, str):
                yield from key.results(answer, **dict.fromkeys(ANSWERS, nan))
            else:
                yield from _answers(key, answer)


def _solved(design: Design, inputs: dict[str, Result]) -> Solution | str:
    """The solution with the data's figures in place of the stand-ins, or why there is none."""
    if cause := next((each.note for each in inputs.values() if each.note), ""):
        return cause
    values = {option: each.value for option, each in inputs.items()}
    design = replace(
        design,
        sd=values.get("sd", design.sd),
        correlation=values.get("correlation", design.correlation),
        loss=values["loss"] / 100 if "loss" in values else design.loss,
    )
    if design.loss == 1:
        return "nobody has the outcome"
    if abs(values.get("correlation", 0)) > _PERFECT:
        return "follow-up is perfectly correlated with baseline"
    if design.mistakes():
        return "the observed correlation is impossible with that between follow-ups"
    try:
        return solve(design)
    except ImpossibleDesign as error:
        return error.cause


def _observe(data: TrialData, name: str) -> Iterator[Result]:
    """The figures that a calculation takes from the data. Withdrawal of consent counts as loss."""
    from sapreport.stats.inference import EstimationError
    from sapreport.stats.sample_size import pooled_correlation, pooled_sd

    plan, key, calculation = data.plan, key_of(data.plan, name), data.plan.sample_size[name]
    assert calculation.observed
    measure, values = plan.measures[key.outcome], data.values(key.outcome, key.visit)
    n, total = int((~np.isnan(values)).sum()), int(data.applies(key.outcome).sum())
    if not measure.declared.population:
        total += int(is_among(data.raw.withdrawn.arm, measure.arms).sum())
    yield from key.results(NOBODY, n=n, total=total, percent_loss=percent(total - n, total))
    try:
        cause, (sd, upper) = "", pooled_sd(values, data.arm, calculation.observed.confidence / 100)
    except EstimationError as error:
        cause, sd, upper = str(error), nan, nan
    yield from key.results(cause, sd=sd) + key._replace(variable=UPPER).results(cause, sd=upper)
    if plan.baseline and "correlation" in calculation.estimated:
        baseline = data.values(key.outcome, plan.baseline)
        try:
            yield from key.results(correlation=pooled_correlation(baseline, values, data.arm))
        except EstimationError as error:
            yield from key.results(str(error), correlation=nan)
