"""Checks a variable or outcome that is harmonised from others."""

from sapreport.plan.checker import Checker
from sapreport.plan.harmonise import REGRESSION, Harmonise, Source
from sapreport.plan.variables import Measure, Type


def check_harmonise(check: Checker, rule: Harmonise, measure: Measure) -> None:
    """Check that each source can be brought to the common measure."""
    from sapreport.plan.check_trials import check_trial_variable  # it imports this module's caller

    check_trial_variable(check.at("trial"), rule.trial)
    if measure.type not in ("continuous", "categorical") or len(measure.levels) == 1:
        check.fail("this gives a number, or two or more `levels`. Correct `type` or `levels`.")
        return
    if rule.min_r2 is not None and not rule.mappings:
        check.at("min_r2").fail("this is for mappings. Give a source a `mapping`, or remove it.")
    if "quantiles" in rule.model_fields_set and not measure.levels:
        check.at("quantiles").fail(f"this is for levels. Give '{measure.name}' `levels`.")
    if not (measure.better or rule.mappings):
        check.fail(f"directions must agree. Give '{measure.name}' a `better`: lower or higher.")
    for index, source in enumerate(rule.sources):
        here = check.at("sources", index)
        if source in rule.sources[:index]:
            here.fail("this source is listed twice. Remove one.")
        owns = [_own(here, name, measure) for name in source.variable]
        if source.mapping:
            _check_mapping(here, source, measure, index)
        elif len(owns) > 1:
            here.fail("only a `mapping` takes several variables. Give each its own entry.")
        elif own := owns[0]:
            _check_conversion(here, rule, own, measure)
            _check_cuts(here.at("cuts"), source, own, measure)


def _own(check: Checker, name: str, measure: Measure) -> Measure | None:
    types: tuple[Type, ...] = ("continuous", "categorical") if measure.levels else ("continuous",)
    own = check.at(name).measure(name, *types)
    if own and not any(check.plan.standing_at(name, v) is not None for v in measure.visits):
        check.fail(f"'{name}' is measured at none of the visits of '{measure.name}'. Remove it.")
    return own


def _check_mapping(check: Checker, source: Source, measure: Measure, index: int) -> None:
    if measure.levels:
        check.fail("a mapping gives a number. Remove it, or the common measure's `levels`.")
    if not index:
        check.fail("a mapping predicts the first source. Put the measure that it predicts first.")
    if source.cuts:
        check.at("cuts").fail("this does not go with `mapping`. Remove one.")
    if source.mapping != REGRESSION and len(source.variable) != 2:
        check.fail("this equation takes two variables. Write them as [PCS, MCS].")


def _check_conversion(check: Checker, rule: Harmonise, own: Measure, measure: Measure) -> None:
    better = check.plan.direction(own.name)
    if rule.mappings:
        if measure.better and better and better != measure.better:
            check.fail(
                f"nothing is turned beside a mapping, but `better` differs for '{own.name}'."
            )
        target = check.plan.measures.get(rule.target)
        if target and own.range != target.range:
            check.fail(
                f"nothing is rescaled beside a mapping. Give this the range of '{target.name}'."
            )
        return
    if not better:
        check.fail(f"directions must agree. Give '{own.parent}' a `better`: lower or higher.")
    if own.levels and len(own.levels) != len(measure.levels):
        check.fail(
            f"'{own.name}' has {len(own.levels)} levels, but '{measure.name}' has "
            f"{len(measure.levels)}. Name a number and give its `cuts`, or regroup it with `cases`."
        )
    for each in () if measure.levels else (own, measure):
        if None in each.range or each.range[0] == each.range[1]:
            check.fail(f"rescaling needs both ends of a range. Give '{each.name}' a `range`.")


def _check_cuts(check: Checker, source: Source, own: Measure, measure: Measure) -> None:
    if not source.cuts:
        return
    (low, high), count = own.range, len(measure.levels) - 1
    if own.levels or not measure.levels:
        check.fail("cuts divide a number into the common measure's `levels`. Remove them.")
    elif len(source.cuts) != count or list(source.cuts) != sorted(set(source.cuts)):
        check.fail(f"give {count} in rising order: the lowest value of each band but the first.")
    elif (low is not None and source.cuts[0] <= low) or (
        high is not None and source.cuts[-1] > high
    ):
        check.fail(f"a band lies outside the range of '{own.name}'. Correct these.")
