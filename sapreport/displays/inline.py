"""The results that a report's prose may quote, by dotted name, formatted as in the tables."""

from collections.abc import Iterator
from itertools import product

from sapreport.analyses.base import Method, Request, analysis_of
from sapreport.analyses.recruitment import OVERALL, Randomised, RecruitmentCounts
from sapreport.analyses.sample_size import SampleSizes
from sapreport.analyses.summary import (
    CONTINUOUS,
    COUNTS,
    Size,
    standard_groups,
    standard_summaries,
)
from sapreport.displays.decisions import decisions
from sapreport.displays.journal import Journal
from sapreport.displays.page import NOT_CALLED_FOR, NOT_ESTIMABLE, Page, is_p_value, p_in_prose
from sapreport.displays.patterns import statistics
from sapreport.displays.sample_size import sample_size_values
from sapreport.plan.schema import Plan
from sapreport.results import Key, Results, contrast_id

Entry = tuple[tuple[str, ...], str, Key]
"""The parts of a name, the pattern that it shows, and where its results are."""

_IN_WORDS = {NOT_ESTIMABLE: "not estimable", NOT_CALLED_FOR: "not run"}


def standard_requests(plan: Plan) -> list[Request]:
    """What every build computes, whether or not a display shows it."""
    requests: list[Request] = [*map(Size, standard_groups(plan)), *standard_summaries(plan)]
    requests += [Randomised()] if plan.withdrawn else []
    requests += [SampleSizes()] if plan.sample_size else []
    return requests + ([RecruitmentCounts()] if plan.recruitment else [])


def inline_values(
    plan: Plan, results: Results | None, journal: Journal | None = None
) -> dict[str, str]:
    """Every name that a report may use, with its text. The plan alone decides the names."""
    page = Page("the report", plan, results, journal=journal)
    values = {}
    for parts, pattern, key in (*_counts(plan), *_summaries(plan), *_effects(plan)):
        name = ".".join(filter(None, parts))
        if results is not None and not results.at(key).keys() >= set(statistics(pattern)):
            continue  # a plugin's method need not give every statistic
        text = page.cell(pattern, key).text
        if is_p_value(parts[-1]) and pattern == f"{{{parts[-1]}}}" and text not in _IN_WORDS:
            text = p_in_prose(text)
        values[name] = _IN_WORDS.get(text, text)
    return values | decisions(page) | sample_size_values(page)


def _each(
    parts: tuple[str, ...], key: Key, default: str, names: tuple[str, ...]
) -> Iterator[Entry]:
    yield parts, default, key
    for name in names:
        yield (*parts, name), f"{{{name}}}", key


def _counts(plan: Plan) -> Iterator[Entry]:
    for group in standard_groups(plan):
        yield ("n", group.id), "{n}", Size(group).key
        for count in ("randomised", "withdrawn") if plan.withdrawn else ():
            yield ("n", count, group.id), "{n}", Randomised.key(count, group.id)
    if plan.recruitment:
        yield ("recruitment", "days"), "{days}", OVERALL


def _summaries(plan: Plan) -> Iterator[Entry]:
    for summary in standard_summaries(plan):
        parts, arm = ("summary", summary.name, summary.visit), summary.group.id
        levels = plan.measures[summary.name].levels
        if levels:
            yield from list(_each((*parts, arm), summary.key(), "", COUNTS))[1:]
        else:
            yield from _each((*parts, arm), summary.key(), "{mean} (SD {sd})", CONTINUOUS + COUNTS)
        for level in levels:
            key = summary.key(level)
            yield from _each((*parts, level, arm), key, "{n} ({percent}%)", ("n", "percent"))


def _effects(plan: Plan) -> Iterator[Entry]:
    for name in plan.analyses:
        method = analysis_of(plan, name)
        yield from _quotable(plan, name, method)
        for outcome in method.outcomes:
            visits = method.visits_of(plan, outcome)
            for visit in ("", *visits):
                for arm in ("", *method.arms_of(plan)):
                    yield (name, outcome, visit, arm, "n"), "{n}", Key(name, outcome, visit, arm)
            for visit, effect in product(visits, method.effects_of(plan, outcome)):
                yield from _comparisons(plan, method, Key(name, outcome, visit, "", *effect))


def _quotable(plan: Plan, name: str, method: Method) -> Iterator[Entry]:
    estimate = f"{{estimate}} ({method.confidence_of(plan):g}% CI {{ci_low}} to {{ci_high}})"
    for key, names in method.quotable(name, plan).items():
        entries = list(_each(key, key, estimate, names))
        yield from entries if "estimate" in names else entries[1:]


def _comparisons(plan: Plan, method: Method, effect: Key) -> Iterator[Entry]:
    interval = f"{method.confidence_of(plan):g}% CI {{ci_low}} to {{ci_high}}"
    pairs = method.contrasts_of(plan, effect.outcome)
    for pair in pairs:
        key = effect._replace(group=contrast_id(pair))
        for which in ("-vs-".join(pair), *([""] if len(pairs) == 1 else [])):
            parts = (*effect, which)
            yield from _each(parts, key, f"{{estimate}} ({interval})", method.statistics_of(plan))
            yield (*parts, "ci"), interval, key
